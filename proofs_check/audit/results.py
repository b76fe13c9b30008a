"""Verdicts on claims, with what they rest on and what follows from them."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from typing import Any

from proofs_check.audit.consequences import consequences, describe_faults
from proofs_check.audit.coverage import coverage
from proofs_check.audit.formal import with_coq
from proofs_check.audit.judge import Finding
from proofs_check.audit.own_claims import Search, judge_in_time
from proofs_check.audit.workers import judge_claim, judge_claims
from proofs_check.claims.catalogue import Catalogue, abbreviations_in
from proofs_check.claims.facts import FACTS
from proofs_check.claims.inventory import DEFINITIONS, items_at, place_of, section_of
from proofs_check.claims.model import Claim, Fault, Method
from proofs_check.coq.results import Formal, by_coq
from proofs_check.verdicts import Verdict, weakest
from theory.typesetting.characters import in_ascii
from theory.typesetting.latex import aligned, to_latex
from theory.typesetting.views import Display, Typeset, markdown_text, where


@dataclass(frozen=True, repr=False)
class ClaimResult(Typeset):
    """One claim, with the verdict that this run computed.

    ``links`` has the verdict on each relation of the statement. ``uses`` are the ids of the
    claims that our proof rests on, and ``facts`` the textbook facts. An erratum also has a
    ``fault``, the id of its ``correction``, and ``consequences`` for the paper's results. It may
    be one that ``follows_from`` another. If Coq ran and has a theorem for the claim, ``formal``
    says what it found. A claim from a file has the ``group`` "file", and the file as its ``place``.
    """

    id: str
    title: str
    group: str
    section: str
    place: str
    labels: list[str]
    statement: list[str]
    domain: str
    method: str
    verdict: Verdict
    expected: Verdict
    uses: list[str]
    facts: dict[str, str]
    reading: str
    links: list[dict[str, str]]
    counterexample: dict[str, Any] | None
    correction: str | None
    fault: str | None
    remark: str | None
    consequences: list[str]
    follows_from: str | None
    _claim: Claim = field(compare=False)
    _findings: list[Finding] = field(compare=False)
    _catalogue: Catalogue = field(compare=False)
    formal: str | None = None

    def __repr__(self) -> str:
        return f"<{self.id}: {self.verdict}. {self.title} ({self.place})>"

    def latex(self) -> str:
        """The statement, as the body of a display."""
        return aligned(list(self._claim.statements))

    def to_latex(self) -> str:
        """For a document that loads amsmath and amssymb."""
        return in_ascii(super().to_latex())

    def _details(self) -> dict[str, str]:
        """What every view says besides the statement and its links. Empty fields are left out."""
        fields = {
            "domain": self.domain,
            "reading": self.reading,
            "method": self.method,
            "formal": self.formal,
            "fault": self.fault and f"{self.fault.capitalize()}. {self.remark}",
            "follows from": self.follows_from,
            "so": "\n".join(self.consequences),
            "uses": ", ".join(self.uses),
            "used by": ", ".join(self._catalogue.used_by(self.id)),
            "facts": "\n".join(self.facts.values()),
        }
        return {name: text for name, text in fields.items() if text}

    def _parts(self) -> list[Display | str]:
        return [
            f"{self.id} is {self.verdict}: {self.title} ({self.place}).",
            Display(self.latex()),
            *where(abbreviations_in(self._claim)),
            *(f"{name.capitalize()}: {text}" for name, text in self._details().items()),
            *(f"Link {k}, {x['verdict']}: {x['evidence']}" for k, x in enumerate(self.links, 1)),
        ]

    def as_json(self) -> dict[str, Any]:
        return {key: value for key, value in vars(self).items() if not key.startswith("_")}


@dataclass(frozen=True, repr=False)
class Audit:
    """The results of ``check``. Iterate over it, or index it by a claim's id."""

    claims: list[ClaimResult]
    _all: dict[str, ClaimResult] = field(compare=False)
    _catalogue: Catalogue = field(compare=False)
    formal: Formal | None = None

    def __iter__(self) -> Iterator[ClaimResult]:
        return iter(self.claims)

    def __getitem__(self, identifier: str) -> ClaimResult:
        """One of the claims asked for, or one that they rest on or refer to."""
        return self._all[identifier]

    @property
    def as_expected(self) -> bool:
        is_sound = self.formal is None or bool(self.formal)
        return is_sound and all(result.verdict is result.expected for result in self.claims)

    @property
    def errata(self) -> list[ClaimResult]:
        return [result for result in self.claims if result.verdict is Verdict.REFUTED]

    @property
    def faults(self) -> list[ClaimResult]:
        """The errata by weight, less those that follow from others or that the paper notes."""
        distinct = [r for r in self.errata if r._claim.erratum and r._claim.erratum.is_distinct]
        return [result for fault in Fault for result in distinct if result.fault == fault]

    def _faults_in_words(self) -> str:
        return describe_faults([r.id for r in self.faults], lambda claim: self[claim].verdict)

    @property
    def totals(self) -> dict[str, int]:
        counts = Counter(result.verdict for result in self.claims)
        return {str(verdict): counts[verdict] for verdict in Verdict}

    @property
    def coverage(self) -> dict[str, Any]:
        """For each kind of item in the paper, how many are covered, and with what verdicts."""
        return coverage({identifier: result.verdict for identifier, result in self._all.items()})

    def __repr__(self) -> str:
        totals = ", ".join(f"{count} {verdict}" for verdict, count in self.totals.items() if count)
        return f"<{self._count()}: {totals}>"

    def _count(self) -> str:
        return f"{len(self.claims)} {'claim' if len(self.claims) == 1 else 'claims'}"

    def _repr_markdown_(self) -> str:
        rows = [
            f"| {markdown_id(r.id)} | {markdown_text(r.place)} | {r.verdict} "
            f"| {markdown_text(r.title)} |"
            for r in self.claims
        ]
        return "\n".join(
            [
                repr(self)[1:-1],
                "",
                "| claim | place | verdict | title |",
                "|---|---|---|---|",
                *rows,
            ]
        )

    def as_json(self) -> dict[str, Any]:
        definitions = [
            {"title": title, "place": place_of((line,)), "labels": _labels((line,))}
            for line, title in DEFINITIONS.items()
            if not self._catalogue.own
        ]
        return {
            "as_expected": self.as_expected,
            "totals": self.totals,
            "coverage": self.coverage,
            "faults": [result.id for result in self.faults],
            "claims": [result.as_json() for result in self.claims],
            "definitions": definitions,
            "formal": None if self.formal is None else self.formal.as_json(),
        }


def markdown_id(identifier: str) -> str:
    """As code, unless it would end the code or a table's cell."""
    return markdown_text(identifier) if set(identifier) & set("`|<$") else f"`{identifier}`"


def audit_of(
    catalogue: Catalogue,
    chosen: list[str],
    timeout: float,
    processes: int = 1,
    formal: bool = False,
    progress: Callable[[str], None] | None = None,
) -> Audit:
    """Judge the chosen claims and all that they use. ``timeout`` is for each of a user's own."""
    reached = catalogue.with_ancestors(chosen) if catalogue.own else chosen
    ours = [identifier for identifier in reached if identifier not in catalogue.own]
    run = _Run(catalogue, timeout, progress, by_coq(ours, processes, progress) if formal else None)
    for identifier, findings in judge_claims(ours, processes):
        run.findings[identifier] = findings
        catalogue.uses(identifier)  # read it now, while the workers are busy
        run.progress(f"{len(run.findings)} judged, {identifier}")
    for identifier in reached:  # in this order, a long chain of a user's needs no deep recursion
        run.result(identifier)
    return Audit([run.results[x] for x in chosen], run.results, catalogue, run.formal)


def _labels(lines: tuple[int, ...]) -> list[str]:
    section = section_of(lines)
    return [item.label for item in (*items_at(lines), *filter(None, [section])) if item.label]


class _Run:
    def __init__(
        self,
        catalogue: Catalogue,
        timeout: float,
        progress: Callable[[str], None] | None,
        formal: Formal | None,
    ) -> None:
        self.catalogue, self.timeout = catalogue, timeout
        self.progress, self.formal = progress or (lambda _: None), formal
        self.findings: dict[str, list[Finding]] = {}
        self.results: dict[str, ClaimResult] = {}

    def result(self, identifier: str) -> ClaimResult:
        if identifier not in self.results:
            self.results[identifier] = result = self._judged(self.catalogue.claims[identifier])
            if identifier in self.catalogue.own:
                result.consequences.extend(self._held_back(result))
            elif result.verdict is Verdict.REFUTED:
                result.consequences.extend(consequences(identifier, self._verdict))
        return self.results[identifier]

    def _verdict(self, identifier: str) -> Verdict:
        return self.result(identifier).verdict

    def _held_back(self, result: ClaimResult) -> list[str]:
        """Why the verdict is weaker than that on the statement alone, if it is."""
        alone = weakest(finding.verdict for finding in result._findings)
        if alone is result.verdict:
            return []
        verdicts = {used: self._verdict(used) for used in result.uses}
        weak = [f"{used} is {v}" for used, v in verdicts.items() if v is not Verdict.PROVED]
        return [f"The statement alone is {alone}, but of the claims it uses, {', '.join(weak)}."]

    def _judged(self, claim: Claim) -> ClaimResult:
        catalogue, method = self.catalogue, claim.method
        uses = list(catalogue.uses(claim.id))
        # A claim is only as good as what it uses, but a refuted step refutes nothing further on.
        inherited = [
            Verdict.UNDECIDED if v is Verdict.REFUTED else v for v in map(self._verdict, uses)
        ]
        self.progress(claim.id)
        if claim.id in catalogue.own:
            findings = judge_in_time(claim, self.timeout, self.progress, Search(), every_link=True)
            if any(finding.search and finding.search["interrupted"] for finding in findings):
                raise KeyboardInterrupt
            if any(finding.verdict is Verdict.TESTED for finding in findings):
                method = Method.SAMPLES
        else:
            findings = self.findings.get(claim.id) or judge_claim(claim.id)[1]
        formal, findings, expected = with_coq(claim, findings, self.formal)
        used_facts = {fact for finding in findings for fact in finding.evidence.facts}
        section, erratum = section_of(claim.lines), claim.erratum
        return ClaimResult(
            id=claim.id,
            title=claim.title,
            group=catalogue.group(claim.id),
            section=section.name if section else "beyond",
            place=catalogue.place(claim.id),
            labels=_labels(claim.lines),
            statement=list(map(str, claim.statements)),
            domain=claim.described_domain,
            method=str(method),
            verdict=weakest([*(finding.verdict for finding in findings), *inherited]),
            expected=expected,
            uses=uses,
            facts={name: text for name, text in FACTS.items() if name in used_facts},
            reading=f"{claim.reading} {claim.misprint}".strip(),
            links=[
                {
                    "relation": str(f.link),
                    "latex": to_latex(f.link),
                    "verdict": f.verdict,
                    "evidence": f.note,
                }
                for f in findings
            ],
            counterexample=next((f.counterexample for f in findings if f.counterexample), None),
            correction=erratum.correction if erratum else None,
            fault=str(erratum.fault) if erratum else None,
            remark=erratum.remark if erratum else None,
            consequences=[],
            follows_from=erratum.follows_from if erratum else None,
            _claim=claim,
            _findings=findings,
            _catalogue=catalogue,
            formal=formal,
        )
