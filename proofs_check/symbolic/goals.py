"""Relations between scalars, settled by the normal form or by a certificate."""

from __future__ import annotations

from dataclasses import dataclass, field, replace
from functools import lru_cache

from proofs_check.checker.domain import Domain
from proofs_check.checker.proof import Proof, count_boxes
from proofs_check.claims.model import Scope, Setting
from proofs_check.search.prover import Decision, decide
from proofs_check.search.sampling import few_points, probe
from proofs_check.search.strategy import CounterexampleError
from proofs_check.symbolic.family import DELTA, RATE, R
from proofs_check.symbolic.matrix_polynomials import MatrixPolynomial
from proofs_check.verdicts import Verdict
from theory.algebra.normal_form import Field, is_zero
from theory.errors import InputError, OutOfReachError
from theory.language.intervals import NON_NEGATIVE, POSITIVE, Interval
from theory.language.tree import SIGNS, ZERO, Expr, N, Operand, Statement, T, log, substitute, walk
from theory.reading.expansion import expand

_SECONDS = 120
_IN_DELTA = {1 + T / (N - 1): DELTA, T / (N - 1): DELTA - 1, T: (DELTA - 1) * (N - 1)}
_Z, _Y = Expr("z"), Expr("y")


@dataclass(frozen=True)
class Certified:
    """A relation between scalars whose proof passed the certificate checker."""

    statement: Statement
    domain: Domain
    proofs: list[Proof]

    @property
    def boxes(self) -> int:
        return sum(map(count_boxes, self.proofs))


@dataclass
class Evidence:
    """What a proof rested on."""

    facts: set[str] = field(default_factory=set)
    certificates: list[Certified] = field(default_factory=list)
    unknowns: dict[Expr, tuple[str, MatrixPolynomial]] = field(default_factory=dict)


@lru_cache(maxsize=4096)
def _decided(statement: Statement, domain: Domain) -> Decision:
    """Proved or refuted. A failure is raised, so that running out of time is not remembered."""
    try:
        decision = decide(statement, domain, _SECONDS, may_be_empty=True)
    except InputError as error:
        raise OutOfReachError(str(error)) from None
    if decision.verdict is Verdict.UNDECIDED:
        raise OutOfReachError(decision.reason)
    return decision


class Goals:
    """Proves scalar relations within one claim's scope. Failure is an OutOfReachError."""

    def __init__(self, scope: Scope, evidence: Evidence) -> None:
        self.scope, self.evidence = scope, evidence
        self.ranges: dict[str, Interval] = {
            **scope.domain.region.ranges,
            **scope.ranges,
            "mu_": POSITIVE,
            "choose": NON_NEGATIVE,
            "A_ii": POSITIVE,
        }
        if "identity-theorem" in evidence.facts:  # then one interval of η speaks for all
            self.ranges["eta"] = POSITIVE

    def in_n_and_t(self, scalar: Expr) -> Expr:
        """The scalar in the prover's variables. For δ < 1 the prover's t stands for δ."""
        if self.scope.setting is not Setting.DELTA:
            return substitute(scalar, {R**N: RATE, R: RATE ** (1 / N)})
        scalar = substitute(expand(scalar), _IN_DELTA)
        # δ^n is not analytic at δ = 0. Taking out a fixed power shows that it is negligible there.
        first, powers = self.scope.domain.region.first - 1, {}
        algebra = Field({"n": self.ranges["n"], "delta": self.ranges["t"]})
        for node in walk(scalar):
            if node.op == "exp" or (node.op == "pow" and "n" in node.args[1].ops):
                slope = (algebra.log(algebra(node)) / algebra(N * log(DELTA))).constant
                if slope is not None:
                    powers[node] = (DELTA**first * DELTA ** (N - first)) ** slope
        return substitute(substitute(scalar, powers), {DELTA: T})

    def likely_signs(self, scalar: Expr) -> set[int | None]:
        elementary = expand(self.in_n_and_t(scalar))
        if "max" in elementary.ops or not self._is_plain(elementary):
            return {None}
        points = (p for p in few_points(self.scope.domain.region) if p in self.scope.domain)
        return {probe(elementary, point) for point in points}

    @staticmethod
    def _is_plain(scalar: Expr) -> bool:
        return all(
            x.args or x.is_number or x.op in ("n", "t", "E", "pi") for x in walk(expand(scalar))
        )

    def require(self, scalar: Expr, relation: str) -> None:
        """A side condition: if it is false, the proof fails but the claim is not refuted."""
        try:
            self.prove(scalar, relation)
        except CounterexampleError as found:
            raise OutOfReachError(f"a side condition fails at {found.point}") from None

    def prove(self, scalar: Expr, relation: str) -> None:
        """``scalar relation 0``. Raises CounterexampleError if that is false."""
        if relation == "!=" and scalar.op == "pow" and scalar.args[1].is_integer:
            scalar = scalar.args[0]
        scalar = self.in_n_and_t(scalar)
        if self._is_evident(scalar, relation):
            return
        if not {"y", "z"} & scalar.ops:
            self._by_cases(scalar, relation, self.scope.domain)
            return
        try:
            for form in self._in_unit_interval(scalar):
                self._by_cases(form, relation, Domain())
        except CounterexampleError:
            raise OutOfReachError("it fails for some y or z") from None

    def _is_evident(self, scalar: Expr, relation: str) -> bool:
        elementary = expand(scalar)
        if relation == "!=" and any(is_zero(elementary - x) for x in self.scope.nonzero):
            return True
        if self._is_plain(elementary) and relation != "=" and elementary.depth > 6:
            return False  # the prover's own rules serve better
        try:
            algebra = Field(self.ranges, positive_bases=True)
            return algebra.signs(algebra(elementary)) <= SIGNS[relation]
        except (OutOfReachError, ZeroDivisionError):
            return False

    def _in_unit_interval(self, scalar: Expr) -> list[Expr]:
        """A scalar in 0 < y < 1 or in z, but not in t, as scalars in 0 < t < 1."""
        if len({"t", "y", "z"} & expand(scalar).ops) > 1:
            raise OutOfReachError("the prover handles one real variable")
        if "y" in scalar.ops:
            return [substitute(scalar, {_Y: T})]
        span = self.ranges["z"]
        values: list[Operand] = [span.low - 1 + 1 / T, *([span.low] if span.has_low else [])]
        return [substitute(scalar, {_Z: value}) for value in values]

    def _by_cases(self, scalar: Expr, relation: str, domain: Domain) -> None:
        choice = next((node for node in walk(scalar) if node.op == "max"), None)
        if choice is not None:
            for a, b in (choice.args, choice.args[::-1]):
                narrower = replace(
                    domain, constraints=(*domain.constraints, Statement((a, b), (">=",)))
                )
                self._by_cases(substitute(scalar, {choice: a}), relation, narrower)
            return
        if not self._is_plain(scalar):
            raise OutOfReachError("exact algebra does not settle it")
        statement = Statement((scalar, ZERO), (relation,))
        decision = _decided(statement, domain)
        if decision.verdict is Verdict.REFUTED and decision.point:
            raise CounterexampleError(decision.point)
        self.evidence.certificates.append(Certified(statement, domain, decision.proofs))
