"""Commands about claims. Each imports what it needs only when it runs."""

from pathlib import Path
from typing import Annotated

import typer
from typer import Argument, Option

import proofs_check as api
from proofs_check.interface.cli.app import (
    DEFAULT_PROCESSES,
    AsJson,
    AsLatex,
    Processes,
    WithCoq,
    app,
    examples,
)
from proofs_check.interface.cli.terminal import print_formatted, print_json, progress

Claims = Annotated[
    Path | None, Option(metavar="FILE", help="Your own claims, in TOML, instead of the paper's.")
]
Timeout = Annotated[float, Option(metavar="S", help="Seconds for each claim of that file.")]


@app.command(
    epilog=examples(
        "check", "check --all", "check prop-4.1 lemma --json", "check --claims mine.toml"
    )
)
def check(
    prefixes: Annotated[list[str] | None, Argument(help="Only the ids that start so.")] = None,
    everything: Annotated[bool, Option("--all", help="List every claim.")] = False,
    claims: Claims = None,
    timeout: Timeout = 30,
    processes: Processes = DEFAULT_PROCESSES,
    formal: WithCoq = False,
    as_json: AsJson = False,
) -> None:
    """Prove or refute the paper's claims, or your own.

    The exit status is 0 if every verdict is the expected one, and else 1.
    """
    with progress("Checking") as report:
        audit = api.check(
            *prefixes or (),
            claims=claims,
            timeout=timeout,
            processes=processes,
            formal=formal,
            progress=report,
        )
    if as_json:
        print_json(audit.as_json())
    else:
        from proofs_check.interface.cli.views import show_audit

        is_whole_paper = not (prefixes or claims)
        show_audit(audit, everything or not is_whole_paper, with_coverage=is_whole_paper)
    raise typer.Exit(0 if audit.as_expected else 1)


@app.command("formal", epilog=examples("formal", "formal --out proofs"))
def check_in_coq(
    out: Annotated[Path | None, Option(help="Keep the Coq project in this folder.")] = None,
    processes: Processes = DEFAULT_PROCESSES,
    as_json: AsJson = False,
) -> None:
    """Have Coq check the main results, from the update rule.

    The exit status is 0 if every theorem is checked, 1 if not, and 3 without Coq.
    """
    with progress("Coq") as report:
        result = api.formal(out, processes=processes, progress=report)
    if as_json:
        print_json(result.as_json() | {"out": out and str(out)})
    else:
        from proofs_check.interface.cli.views import show_formal

        show_formal(result, out)
    raise typer.Exit(0 if result else 1 if result.coq else 3)


@app.command(
    epilog=examples(
        "show prop-4.2", "show inequality-41-printed", "show lemma-1 --claims mine.toml"
    )
)
def show(
    claim: Annotated[str, Argument(help="A claim's id.")],
    claims: Claims = None,
    timeout: Timeout = 30,
    as_json: AsJson = False,
    as_latex: AsLatex = False,
) -> None:
    """Show one claim with its evidence."""
    with progress("Checking") as report:
        result = api.show(claim, claims=claims, timeout=timeout, progress=report)
    if not print_formatted(result, as_json, as_latex):
        from proofs_check.interface.cli.views import show_claim

        show_claim(result)


@app.command(epilog=examples("report --out report.html", "report --out report.tex"))
def report(
    out: Annotated[
        Path, Option(help="A .html or .tex file, or .md for the errata or your claims.")
    ],
    figures: Annotated[
        bool, Option(help="Include the figures, if their extra is installed.")
    ] = True,
    claims: Claims = None,
    timeout: Timeout = 30,
    processes: Processes = DEFAULT_PROCESSES,
    formal: WithCoq = False,
    as_json: AsJson = False,
) -> None:
    """Write the whole audit as a web page or a LaTeX note."""
    with progress("Checking") as status:
        audit = api.write_report(
            out,
            claims=claims,
            timeout=timeout,
            figures=figures,
            processes=processes,
            formal=formal,
            progress=status,
        )
    if as_json:
        print_json({"out": str(out), "as_expected": audit.as_expected, "totals": audit.totals})
    else:
        faults = "" if claims else f" and {len(audit.faults)} distinct faults"
        print(f"Wrote {out}, with {audit._count()}{faults}.")
    raise typer.Exit(0 if audit.as_expected else 1)
