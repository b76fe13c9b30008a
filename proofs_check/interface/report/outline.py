"""What the report says, and in which order."""

import platform
from importlib.metadata import version
from itertools import groupby

from proofs_check.audit.consequences import HEADINGS
from proofs_check.audit.coverage import describe_coverage
from proofs_check.audit.results import Audit, ClaimResult
from proofs_check.claims.catalogue import CLAIMS, HEADLINES, abbreviations_in, ancestors
from proofs_check.claims.facts import FACTS
from proofs_check.claims.inventory import DEFINITIONS, SECTIONS, heading_of, place_of
from proofs_check.claims.model import Claim
from proofs_check.coq.results import Formal
from proofs_check.interface.report.blocks import (
    Block,
    Card,
    Filter,
    Heading,
    Line,
    Mathematics,
    Paragraph,
    Picture,
    Reference,
    Table,
    references,
)
from proofs_check.interface.report.graph import graph_of
from proofs_check.interface.report.monotonicity import proof_of_monotonicity
from proofs_check.verdicts import MEANINGS, Verdict

TITLE = "A machine check of “Randomness and Permutations in Coordinate Descent Methods”"

#: Of a graph that is drawn. The width is in its pixels.
_MOST_EDGES, _PAGE_WIDTH = 60, 690
_NOTATION = (
    "Equation numbers are the paper's. x is an arbitrary vector, which is also the starting point "
    "of the iterates, and P is the matrix of an order π. T with the subscript π is the map of one "
    "epoch in that order, and with the subscript i the map that updates coordinate i. An index in "
    "square brackets counts epochs. Inequalities between matrices are meant entry by entry."
)


def outline(audit: Audit, pictures: list[Picture]) -> list[Block]:
    return [
        *_summary(audit),
        Heading("Errata"),
        *errata(audit),
        Heading("How the propositions rest on their steps"),
        Paragraph(["Each box rests on those below it. The derivations of the names are left out."]),
        *(
            graph_of(_proposition(audit[ids[0]]), [*ids, *ancestors(*ids)], audit)
            for ids in (list(group) for _, group in groupby(HEADLINES, key=lambda i: i[:8]))
        ),
        Heading("A proof of Proposition 4.1(i)"),
        *proof_of_monotonicity(audit),
        *([Heading("Figures")] if pictures else []),
        *pictures,
        *_claims(audit),
        Heading("Definitions"),
        Paragraph(["These assert nothing, so they have no verdict."]),
        Table(
            ["place", "what is defined"],
            [[[place_of((x,))], [text]] for x, text in DEFINITIONS.items()],
        ),
        *_closing(FACTS),
    ]


def outline_of_file(audit: Audit) -> list[Block]:
    """A user's claims in full. Of the paper's claims that they rest on, only the verdicts."""
    rows: list[list[Line]] = [[[Reference(r.id)], [r.verdict], [r.title]] for r in audit]
    borrowed = [audit[x] for x in audit._catalogue.ancestors(*(r.id for r in audit)) if x in CLAIMS]
    facts = {name: text for result in (*audit, *borrowed) for name, text in result.facts.items()}
    blocks: list[Block] = [
        Heading("Summary"),
        Table(["claim", "verdict", "title"], rows),
        _totals(audit),
        *_surprises(audit),
        *_dependencies(audit),
        Heading("All claims"),
        Paragraph(["The notation is that of arXiv 1803.08200. ", _NOTATION]),
        Filter(audit.totals),
        *map(_card, audit),
    ]
    if borrowed:
        blocks += [
            Heading("What they rest on"),
            Paragraph(["The command rpcd show ID gives each in full."]),
        ]
        blocks += [
            Card(r.id, r.verdict, r.title, _paragraphs(_graph_lines(r)), is_target=True)
            for r in borrowed
        ]
    return [*blocks, *_closing(facts)]


def _dependencies(audit: Audit) -> list[Block]:
    """The graph, if there is one and it fits a page. Each claim lists what it uses anyway."""
    pairs = [(r.id, used) for r in audit for used in r.uses if audit[used].group != "derivation"]
    if not 0 < len(pairs) <= _MOST_EDGES:
        return []
    members = [member for pair in pairs for member in pair]
    graph = graph_of("Each box rests on those below it.", members, audit)
    return [graph] if max(graph.width, graph.height) <= _PAGE_WIDTH else []


def _proposition(result: ClaimResult) -> str:
    return f"Proposition {result.id[5:8]} (printed as {result.place.split()[1]})"


def _summary(audit: Audit) -> list[Block]:
    standing = sum(audit[headline].verdict is Verdict.PROVED for headline in HEADLINES)
    headlines: list[list[Line]] = [
        [[Reference(r.id)], [r.verdict], [f"{r.title}. {r.place}."]]
        for r in map(audit.__getitem__, HEADLINES)
    ]
    return [
        Heading("Summary"),
        Paragraph([
            "The paper is by Gürbüzbalaban, Ozdaglar, Vanli and Wright (arXiv 1803.08200). "
            f"Of the {len(HEADLINES)} parts of its four propositions, {standing} are proved "
            f"here for every n ≥ 2. {audit._faults_in_words()} We number the propositions 4.1 to "
            "4.4; the printed numbers are given beside ours."
        ]),
        Table(["claim", "verdict", "statement, and place in the paper"], headlines),
        _totals(audit),
        Paragraph([" ".join(describe_coverage(audit.coverage))], "Coverage"),
        *_surprises(audit),
    ]  # fmt: skip


def _totals(audit: Audit) -> Table:
    rows: list[list[Line]] = [[[v], [str(audit.totals[v])], [MEANINGS[v]]] for v in Verdict]
    return Table(["verdict", "claims", "meaning"], rows)


def _surprises(audit: Audit) -> list[Block]:
    """What Coq found, if it ran, and the verdicts that were not expected."""
    surprises = [result.id for result in audit if result.verdict is not result.expected]
    formal = [] if audit.formal is None else [_formal(audit.formal)]
    return [*formal, *_paragraphs({"Not the expected verdict": references(surprises)})]


def _formal(formal: Formal) -> Paragraph:
    checked = references([theorem.id for theorem in formal.theorems if theorem.checked])
    return Paragraph([repr(formal), " They concern " * bool(checked), *checked], "Formal proofs")


def errata(audit: Audit) -> list[Block]:
    blocks: list[Block] = [
        Paragraph([
            "Each statement is transcribed as printed and given its fairest reading. The "
            "counterexample is the simplest that was tried, confirmed in exact or ball arithmetic."
        ])
    ]  # fmt: skip
    for fault, heading in HEADINGS.items():
        blocks.append(Heading(heading, 2))
        blocks += [_erratum(result, audit) for result in audit.faults if result.fault == fault]
    blocks.append(Heading("Refuted as printed, but no further fault", 2))
    blocks += [_erratum(result, audit) for result in audit.errata if result not in audit.faults]
    blocks.append(Heading("Misprints that are read through", 2))
    for claim in sorted((c for c in CLAIMS.values() if c.misprint), key=lambda c: c.lines):
        blocks.append(
            Paragraph([f"{claim.misprint} See ", Reference(claim.id), "."], place_of(claim.lines))
        )
    return blocks


def _erratum(result: ClaimResult, audit: Audit) -> Card:
    assert result.correction
    correction = audit[result.correction]
    failing = next(finding for finding in result._findings if finding.counterexample)
    source: Line = (
        [" It follows from ", Reference(result.follows_from), "."] if result.follows_from else []
    )
    blocks: list[Block] = [
        Paragraph([f"{result.place}. {result.reading}".strip()], "As printed"),
        Mathematics([failing.link]),
        *_where(result._claim),
        Paragraph([failing.note], "Counterexample"),
        Paragraph([result.remark or "", *source]),
        Paragraph(
            [Reference(correction.id), " is ", correction.verdict, f" for {correction.domain}."],
            "Corrected",
        ),
        Mathematics(list(CLAIMS[correction.id].statements)),
        *(Paragraph([sentence], "Consequence") for sentence in result.consequences[1:]),
    ]
    return Card(result.id, result.verdict, result.title, blocks, is_target=False)


def _claims(audit: Audit) -> list[Block]:
    blocks: list[Block] = [Heading("All claims"), Paragraph([_NOTATION]), Filter(audit.totals)]
    of_paper = sorted((r for r in audit if r.group == "paper"), key=lambda r: CLAIMS[r.id].lines[0])
    for section in SECTIONS:
        if cards := [_card(result) for result in of_paper if result.section == section.name]:
            blocks += [Heading(heading_of(section), 2), *cards]
    for group, heading in (("beyond", "Beyond the paper"), ("derivation", "Our derivations")):
        blocks += [Heading(heading, 2), *(_card(r) for r in audit if r.group == group)]
    return blocks


def _where(claim: Claim) -> list[Block]:
    abbreviations = abbreviations_in(claim)
    return [Paragraph(["where"]), Mathematics(abbreviations)] if abbreviations else []


def _card(result: ClaimResult) -> Card:
    blocks = [Mathematics(list(result._claim.statements)), *_where(result._claim)]
    lines: dict[str, Line] = {
        "Place": [result.place] if result.section != "beyond" else [],
        "Expected": [str(result.expected)] if result.verdict is not result.expected else [],
        "Domain": [result.domain],
        "Reading": [result.reading] if result.reading else [],
        "Evidence": _evidence(result),
        "So": [*result.consequences] if result.group == "file" else [],
        "Formal proof": [result.formal] if result.formal else [],
        "Correction": references([result.correction] if result.correction else []),
        "Textbook facts": [", ".join(result.facts)] if result.facts else [],
        **_graph_lines(result),
    }
    return Card(result.id, result.verdict, result.title, blocks + _paragraphs(lines), True)


def _graph_lines(result: ClaimResult) -> dict[str, Line]:
    used_by = result._catalogue.used_by(result.id)
    return {"Uses": references(result.uses), "Used by": references(used_by)}


def _paragraphs(lines: dict[str, Line]) -> list[Block]:
    return [Paragraph(line, label) for label, line in lines.items() if line]


def _evidence(result: ClaimResult) -> Line:
    """Link by link, with neighbours that have the same evidence taken together."""
    if len(result.links) == 1:
        return [result.links[0]["evidence"]]
    line: Line = []
    numbered = enumerate(result.links, start=1)
    for (verdict, note), run in groupby(numbered, lambda e: (e[1]["verdict"], e[1]["evidence"])):
        first, *others = (number for number, _ in run)
        line.append(f"Links {first}–{others[-1]}" if others else f"Link {first}")
        line.append(f", {verdict}: {note[0].lower()}{note[1:]} ")
    return line


def _closing(facts: dict[str, str]) -> list[Block]:
    packages = ("rpcd-verify", "sympy", "mpmath", "numpy", "python-flint", "lark")
    versions = [f"{name} {version(name)}" for name in packages] + [
        f"Python {platform.python_version()}"
    ]
    return [
        *([Heading("Textbook facts")] if facts else []),
        *(Paragraph([text], name) for name, text in facts.items()),
        Heading("Versions"),
        Paragraph([f"Every verdict was computed for this report, by {', '.join(versions)}."]),
    ]
