"""A claim is data. Its verdict is computed elsewhere, on each run."""

from collections.abc import Callable
from dataclasses import dataclass, field
from enum import Enum, StrEnum
from functools import cached_property

from proofs_check.checker.domain import Domain, domain_of, single_links
from proofs_check.verdicts import Verdict
from theory.language.intervals import NON_NEGATIVE, POSITIVE, UNIT, Interval
from theory.language.notation import PAPER, free_variables, paper_statement
from theory.language.parser import parse_statements
from theory.language.tree import Expr, Statement, T, substitute


class Setting(Enum):
    """Which matrices A a claim is about."""

    FAMILY = "A = (1+α)I − α11ᵀ"
    DELTA = "A = δI + (1−δ)11ᵀ"
    UNIT = "every positive definite A with unit diagonal"
    GENERAL = "every symmetric positive definite A"

    @property
    def is_invariant(self) -> bool:
        return self in (Setting.FAMILY, Setting.DELTA)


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
    SLIP = "slip of the pen"
    HYPOTHESIS = "missing hypothesis"
    GAP = "gap in a proof"


@dataclass(frozen=True)
class Erratum:
    """Marks a claim that is stated as printed and expected to be refuted."""

    fault: Fault
    correction: str  # the id of the corrected claim
    remark: str


_RANGES = {**dict.fromkeys("jkl", NON_NEGATIVE), "y": UNIT, "z": POSITIVE}
_MEANINGS = {
    "x": "every vector x", "M": "every matrix M", "P": "every permutation",
    "i": "every coordinate i", "eta": "every real eta",
}  # fmt: skip


@dataclass(frozen=True)
class Scope:
    """All that a statement is quantified over. For δ < 1, the domain's t stands for δ."""

    setting: Setting
    domain: Domain
    ranges: dict[str, Interval] = field(hash=False)  # of the other variables
    nonzero: tuple[Expr, ...]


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
    statement: str | tuple[str, ...] | Callable[[], tuple[str, ...]]
    setting: Setting = Setting.FAMILY
    where: str = ""
    method: Method = Method.PROOF
    sizes: tuple[int, ...] = ()
    uses: tuple[str, ...] = ()
    facts: tuple[str, ...] = ()
    step_of: tuple[str, ...] = ()
    reading: str = ""  # how the printed text was understood, where that needs saying
    misprint: str = ""  # a typing error that any reader would read through, and the claim does
    erratum: Erratum | None = None

    @property
    def expected(self) -> Verdict:
        return Verdict.REFUTED if self.erratum else _BEST_VERDICT[self.method]

    @cached_property
    def statements(self) -> tuple[Statement, ...]:
        texts = self.statement() if callable(self.statement) else self.statement
        return tuple(map(paper_statement, (texts,) if isinstance(texts, str) else texts))

    @property
    def links(self) -> list[Statement]:
        return single_links(self.statements)

    @cached_property
    def variables(self) -> list[str]:
        return sorted(
            {v for chain in self.statements for x in chain.terms for v in free_variables(x)}
        )

    @cached_property
    def scope(self) -> Scope:
        ranges, nonzero, clauses = dict(_RANGES), [], []
        for link in single_links(parse_statements(self.where, PAPER) if self.where else ()):
            (left, right), (relation,) = link.terms, link.relations
            if relation == "!=":
                nonzero.append(left - right)
            elif left.op in ranges and relation == ">=" and right.is_number:
                ranges[left.op] = ranges[left.op].above(right.value, inclusive=True)
            else:
                in_t = tuple(substitute(term, {Expr("delta"): T}) for term in link.terms)
                clauses.append(Statement(in_t, link.relations))
        return Scope(self.setting, domain_of(clauses), ranges, tuple(nonzero))

    @property
    def domain(self) -> str:
        region, parts = self.scope.domain.region, [self.setting.value]
        parts.append(region.ranges["n"].describe("n"))
        if self.setting.is_invariant:
            parts.append(region.t.describe("t" if self.setting is Setting.FAMILY else "delta"))
        parts += map(str, self.scope.domain.constraints)
        for name in self.variables:
            kind = "" if name in "yz" else "integer "
            parts.append(_MEANINGS.get(name) or kind + self.scope.ranges[name].describe(name))
        return ", ".join([*parts, *(f"{value} != 0" for value in self.scope.nonzero)])
