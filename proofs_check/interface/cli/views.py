"""Results as people read them in a terminal."""

from __future__ import annotations

from collections.abc import Callable
from pathlib import Path
from typing import TYPE_CHECKING

from rich.padding import Padding
from rich.text import Text

from proofs_check.interface.cli.terminal import coloured, console, table

if TYPE_CHECKING:
    from proofs_check import Audit, ClaimResult, Formal, Limit, Outcome


def show_audit(audit: Audit, everything: bool, with_coverage: bool) -> None:
    from proofs_check.audit.coverage import describe_coverage

    screen = console()
    totals = [Text.assemble(f"{count} ", coloured(v)) for v, count in audit.totals.items() if count]
    screen.print(Text.assemble(f"{audit._count()}: ", Text(", ").join(totals)))
    if everything:
        for group, heading in (_GROUPS | {"file": audit._catalogue.source}).items():
            _list(heading, [result for result in audit if result.group == group], _titled)
    else:
        _propositions(audit)
        _faults(audit)
    if with_coverage:
        screen.print("", *describe_coverage(audit.coverage), sep="\n")
    if audit.formal is not None:
        _coq_summary(audit.formal)
    surprises = [result for result in audit if result.verdict is not result.expected]
    _list("Not the expected verdict", surprises, _surprise)
    if audit.as_expected:
        more = "" if everything else ", --all every claim"
        command = "rpcd show ID --claims FILE" if audit._catalogue.own else "rpcd show ID"
        screen.print(f"All as expected. '{command}' gives the evidence{more}.")


_GROUPS = {"paper": "The paper", "beyond": "Beyond the paper", "derivation": "Our derivations"}


def _heading(text: str) -> None:
    console().print(Text(f"\n{text}", style="bold"))


def _titled(result: ClaimResult) -> str:
    return result.title if result.section == "beyond" else f"{result.place}: {result.title}"


def _surprise(result: ClaimResult) -> str:
    """For a user's claim, enough to act on from the log of a CI run."""
    if result.group != "file":
        return _titled(result)
    notes = [link["evidence"] for link in result.links if link["verdict"] == result.verdict]
    return " ".join([f"Expected {result.expected}.", *(result.consequences or notes[:1])])


def _list(heading: str, results: list[ClaimResult], text: Callable[[ClaimResult], str]) -> None:
    if results:
        rows = table("id", "verdict", "claim", show_header=False)
        for result in results:
            rows.add_row(result.id, coloured(result.verdict), text(result))
        _heading(heading)
        console().print(rows)


def _propositions(audit: Audit) -> None:
    rows = table("proposition", "printed", "verdict", "claim")
    for result in audit:
        if result.id.startswith("prop-"):
            rows.add_row(result.id, result.place.split()[1], coloured(result.verdict), result.title)
    console().print("", rows, sep="")


def _faults(audit: Audit) -> None:
    """The slips of the pen are only counted."""
    console().print(f"\n{audit._faults_in_words()} The graver ones:")
    rows = table("gist", "id", show_header=False)
    for result in audit.faults:
        if (erratum := result._claim.erratum) and erratum.gist:
            rows.add_row(erratum.gist, result.id)
    console().print(rows)


def show_claim(result: ClaimResult) -> None:
    from proofs_check.claims.catalogue import abbreviations_in

    screen, rows = console(), table("field", "text", show_header=False)
    screen.print(
        Text.assemble((result.id, "bold"), "  ", coloured(result.verdict), f"\n{result.title}\n")
    )
    fields = {
        "place": result.place + (f" [{', '.join(result.labels)}]" if result.labels else ""),
        "statement": "\n".join(result.statement),
        "where": "\n".join(map(str, abbreviations_in(result._claim))),
        **result._details(),
    }
    for name, text in fields.items():
        if text:
            rows.add_row(Text(name, style="bold"), text)
    screen.print(rows, Text("\nLink by link", style="bold"), sep="")
    for link in result.links:
        screen.print(Text.assemble(coloured(link["verdict"]), "  ", link["relation"]))
        screen.print(Padding(link["evidence"], (0, 0, 0, 4), expand=False))


def show_formal(result: Formal, out: Path | None) -> None:
    if result.coq:
        rows = table("theorem", "Coq, axioms", "statement")
        for theorem in (*result.theorems, *result.lemmas):
            kinds = "".join(kind[0].upper() for kind in theorem.assumes.split(", "))
            state = Text(f"checked {kinds}", "green") if theorem.checked else Text("FAILED", "red")
            rows.add_row(theorem.id, state, theorem.title)
        console().print(rows, f"\n{_AXIOMS}", sep="")
    _coq_summary(result)
    if out:
        print(f"In {out}, read Statements.v, and build with")
        print("  coq_makefile -f _CoqProject -o Makefile && make")
    else:
        print("--out DIR keeps the project, with the statements in Statements.v.")


_AXIOMS = (
    "Axioms: C classical logic, E extensionality, P primitive numbers, R the reals,\n"
    "N none. --json names each."
)


def _coq_summary(result: Formal) -> None:
    print(repr(result))
    for theorem in (*result.theorems, *result.lemmas) if result.coq else ():
        if not theorem.checked:
            print(f"  {theorem.id}: {theorem.note}")


def show_limit(result: Limit) -> None:
    screen = console()
    print(f"limit of {result.expression} as {result.approach}: {result.limit or 'not found'}")
    if result._needs_digits():
        print(f"value:  {result.value}")
    for line in result._series_lines():
        print(line)
    heading, *cells = result._table_cells()
    rows = table(*heading)
    for row in cells:
        rows.add_row(*row)
    screen.print("", rows, f"\n{result.note}", sep="")


def show_outcome(outcome: Outcome) -> None:
    screen = console()
    screen.print(
        Text.assemble(coloured(outcome.verdict), f": {outcome.statement} for {outcome.domain}"),
        soft_wrap=True,
    )
    screen.print(outcome.evidence, soft_wrap=not screen.is_terminal)


def show_names(names: dict[str, str]) -> None:
    rows = table("name", "meaning")
    for name, meaning in names.items():
        rows.add_row(name, meaning)
    console().print(rows)
