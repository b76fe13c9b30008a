"""A claim is data. Its verdict is computed elsewhere, on each run."""

from collections.abc import Callable
from dataclasses import dataclass
from enum import StrEnum

from proofs_check.verdicts import Verdict
from theory.language.notation import PAPER, paper_statement
from theory.language.parser import parse_statements
from theory.language.tree import Expr, Statement
from theory.lazy import lazy
from theory.reading.meanings import link_of
from theory.reading.propositions import Domain, Link, Proposition, Setting, read, read_domain

__all__ = ["Claim", "Erratum", "Fault", "Method", "Setting"]


class Method(StrEnum):
    """How a claim is judged. Every method first looks for a counterexample on small matrices."""

    PROOF = "exact algebra and certificates, for symbolic n"
    ENTRIES = "a certificate for each entry, at the listed n"
    INSTANCES = "ball arithmetic at the listed n"
    SAMPLES = "exact and ball arithmetic on sampled matrices"
    SIMULATION = "simulation, with confidence intervals"


_BEST_VERDICT = {
    Method.PROOF: Verdict.PROVED,
    Method.ENTRIES: Verdict.CHECKED,
    Method.INSTANCES: Verdict.CHECKED,
    Method.SAMPLES: Verdict.TESTED,
    Method.SIMULATION: Verdict.TESTED,
}


class Fault(StrEnum):
    """The kinds of erratum, the gravest first."""

    GAP = "gap in a proof"
    HYPOTHESIS = "missing hypothesis"
    SLIP = "slip of the pen"


@dataclass(frozen=True)
class Erratum:
    """Marks a claim that is stated as printed and expected to be refuted.

    It is no fault of its own if it ``follows_from`` another, or if the paper has ``noted`` it.
    """

    fault: Fault
    correction: str  # the id of the corrected claim
    remark: str
    gist: str = ""  # of a gap or a missing hypothesis, for a summary
    follows_from: str | None = None
    noted: bool = False

    @property
    def is_distinct(self) -> bool:
        return not (self.follows_from or self.noted)


_MEANINGS = {
    "x": "every vector x", "M": "every matrix M", "P": "every permutation",
    "i": "every coordinate i", "eta": "every real eta",
}  # fmt: skip


@dataclass(frozen=True)
class Claim:
    """One checkable assertion.

    ``lines`` are the lines of the paper's source that it covers, and are empty for a result of
    ours. ``uses`` are the claims that our proof rests on, besides the derivations of the names in
    the statement. ``step_of`` are the claims for which the paper's own argument needs this one.
    """

    id: str
    title: str
    lines: tuple[int, ...]
    statement: str | tuple[str, ...] | Callable[[], tuple[Statement, ...]]
    setting: Setting = Setting.FAMILY
    where: str | Domain = ""
    method: Method = Method.PROOF
    sizes: tuple[int, ...] = ()
    uses: tuple[str, ...] = ()
    facts: tuple[str, ...] = ()
    step_of: tuple[str, ...] = ()
    reading: str = ""  # how the printed text was understood, where that needs saying
    misprint: str = ""  # a typing error that any reader would read through, and the claim does
    erratum: Erratum | None = None
    by_definition: bool = False  # it restates a rule that proves it, so it counts as a definition
    expect: Verdict | None = None  # if not the best that the method can give

    @property
    def expected(self) -> Verdict:
        return self.expect or (Verdict.REFUTED if self.erratum else _BEST_VERDICT[self.method])

    @lazy
    def statements(self) -> tuple[Statement, ...]:
        if callable(texts := self.statement):
            return texts()
        return tuple(map(paper_statement, (texts,) if isinstance(texts, str) else texts))

    def _read_link(self, left: Expr, relation: str, right: Expr) -> Link:
        return link_of(self.setting, left, relation, right)

    @lazy
    def domain(self) -> Domain:
        if isinstance(self.where, Domain):
            return self.where
        return read_domain(
            parse_statements(self.where, PAPER) if self.where else (), self.setting, self._read_link
        )

    @lazy
    def links(self) -> list[Proposition]:
        """Each relation of the statement, read with the domain."""
        return [
            link
            for chain in self.statements
            for link in read(chain, self.domain, self._read_link).link_by_link()
        ]

    @property
    def mentioned(self) -> frozenset[str]:
        """The symbols and operations in the meaning of the statement and its conditions."""
        links = (*self.domain.clauses, *(link.links[0] for link in self.links))
        return frozenset().union(*(link.left.ops | link.right.ops for link in links))

    @property
    def described_domain(self) -> str:
        parts = [self.setting.value, str(self.domain)]
        variables = self.domain.variables.union(*(link.links[0].variables for link in self.links))
        for name in sorted(variables - {"n", self.setting.parameter}):
            kind = "" if name in "yz" else "integer "
            parts.append(_MEANINGS.get(name) or kind + self.domain.ranges[name].describe(name))
        return ", ".join(parts)
