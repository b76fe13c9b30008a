"""Relations between scalars, shown under hypotheses by the normal form or by a certificate."""

from __future__ import annotations

from contextlib import suppress
from dataclasses import dataclass, field, replace
from functools import lru_cache
from typing import Protocol

from proofs_check.checker.obligations import verify
from proofs_check.checker.proof import InvalidProofError, Proof
from proofs_check.symbolic.elimination import bounds_of, follows
from theory.algebra.normal_form import Field
from theory.errors import OutOfReachError
from theory.language.intervals import FROM_ONE, NON_NEGATIVE, POSITIVE, UNIT, Interval
from theory.language.tree import (
    DELTA,
    SIGNS,
    ZERO,
    Expr,
    N,
    Statement,
    T,
    log,
    signum,
    substitute,
    walk,
)
from theory.reading.formulas import expand, in_delta, symbols_of
from theory.reading.propositions import (
    RANGES,
    Domain,
    Proposition,
    Ranges,
    Setting,
    narrowed,
    read,
    relation_of,
)

#: The least and the largest eigenvalue of a general A, any of them, and its diagonal entry i.
MU, L, EIGENVALUE, A_II = Expr("mu_"), Expr("L_"), Expr("lambda_"), Expr("A_ii")
#: The norm of x. It serves only to record that x is not zero.
LENGTH = Expr("length")
#: The ranges of all symbols before any hypothesis.
WIDEST = {
    **RANGES,
    "i": FROM_ONE,
    **dict.fromkeys((A_II.op, MU.op, L.op, EIGENVALUE.op), POSITIVE),
    **dict.fromkeys(("choose", LENGTH.op), NON_NEGATIVE),
}
#: What is not negative, by the spectral theorem. With a unit diagonal the eigenvalues add up to n.
_OF_THE_SPECTRUM = {
    Setting.GENERAL: (L - MU, A_II - MU, L - A_II),
    Setting.UNIT: (L - MU, 1 - MU, L - 1, N - L - (N - 1) * MU, (N - 1) * L + MU - N),
}


class Search(Protocol):
    """Whatever finds proofs. It is not trusted."""

    def __hash__(self) -> int: ...

    def proofs(self, proposition: Proposition) -> list[Proof]:
        """Raises OutOfReachError if it finds none."""

    def likely_signs(self, proposition: Proposition) -> set[int | None]:
        """Of the left side minus the right."""


@dataclass(frozen=True)
class Certified:
    """A relation between scalars whose proof passed the certificate checker."""

    proposition: Proposition
    proofs: list[Proof]


@lru_cache(maxsize=4096)
def _certified(proposition: Proposition, search: Search) -> Certified:
    proofs = search.proofs(proposition)
    try:
        verify(proposition, proofs)
    except InvalidProofError as error:
        raise OutOfReachError(str(error)) from None
    return Certified(proposition, proofs)


@dataclass
class Evidence:
    """What a proof rested on."""

    facts: set[str] = field(default_factory=set)
    certificates: list[Certified] = field(default_factory=list)


@dataclass(frozen=True)
class Goals:
    """Proves relations for the points of ``ranges`` where each of ``hypotheses`` holds.

    Every scalar that it is given must have a value there. Failure is an OutOfReachError.
    ``signed`` collects the ranges of symbols that stand for a norm or the like, and ``lemmas``
    other scalars that are nowhere negative.
    """

    setting: Setting
    ranges: Ranges
    search: Search
    evidence: Evidence
    hypotheses: tuple[tuple[Expr, str], ...] = ()
    signed: dict[str, Interval] = field(default_factory=dict)
    lemmas: dict[Expr, None] = field(default_factory=dict)

    def assuming(self, scalar: Expr, relation: str) -> Goals:
        ranges = narrowed(self.ranges, self._value(scalar), relation, self.ranges)
        if ranges is None:
            return replace(self, hypotheses=(*self.hypotheses, (scalar, relation)))
        return replace(self, ranges=ranges)

    def rebinding(self, **ranges: Interval) -> Goals:
        """For the inside of a sum, a limit or a mean: what was known of its variables is void."""
        kept = tuple(h for h in self.hypotheses if not ranges.keys() & self._value(h[0]).ops)
        return replace(self, ranges={**self.ranges, **ranges}, hypotheses=kept)

    def around(self, variable: str) -> Goals:
        """For the inside of a derivative: a set that is open in the variable, and holds ours."""
        span = self.ranges.get(variable)
        if span and (span.has_low or span.has_high):
            return self.rebinding(**{variable: WIDEST[variable]})
        kept = (
            (scalar, relation)
            for scalar, relation in self.hypotheses
            if 0 not in SIGNS[relation] or variable not in self._value(scalar).ops
        )
        return replace(self, hypotheses=tuple(kept))

    def require(self, scalar: Expr, relation: str) -> None:
        """Returns if ``scalar relation 0``."""
        is_vacuous = any(span.is_empty for span in self.ranges.values())
        if is_vacuous or self._is_evident(scalar, relation):
            return
        choice = next((node for node in walk(scalar) if node.op == "max"), None)
        if choice is not None:
            for a, b in (choice.args, choice.args[::-1]):
                self.assuming(a - b, ">=").require(substitute(scalar, {choice: a}), relation)
            return
        try:
            propositions = self._for_prover(scalar, relation)
        except OutOfReachError:
            if self._follows(scalar, relation):
                return
            raise
        for proposition in propositions:
            self.evidence.certificates.append(_certified(proposition, self.search))

    def shows(self, scalar: Expr, relation: str) -> bool:
        with suppress(OutOfReachError):
            self.require(scalar, relation)
            return True
        return False

    def likely_signs(self, scalar: Expr) -> set[int | None]:
        try:
            return set().union(*map(self.search.likely_signs, self._for_prover(scalar, ">")))
        except OutOfReachError:
            return {None}

    def likely_sign(self, value: Expr) -> int:
        signs = self.likely_signs(value)
        return 1 if signs == {1} else -1 if signs == {-1} else 0

    def _value(self, scalar: Expr) -> Expr:
        return in_delta(expand(scalar)) if self.setting is Setting.DELTA else expand(scalar)

    def _algebra(self) -> Field:
        return Field({**self.ranges, **self.signed})

    def _follows(self, scalar: Expr, relation: str) -> bool:
        """From the hypotheses and the lemmas, by eliminating one symbol after another."""
        algebra, lemmas = self._algebra(), (*_OF_THE_SPECTRUM.get(self.setting, ()), *self.lemmas)
        goal = algebra(self._value(scalar))
        known = [
            bound
            for fact, holds in (*self.hypotheses, *((lemma, ">=") for lemma in lemmas))
            for bound in bounds_of(algebra(self._value(fact)), SIGNS[holds], algebra)
        ]
        if lemmas:
            self.evidence.facts.add("spectral-theorem")

        def has(sign: int, strictly: bool) -> bool:  # short chains first, since lemmas can be many
            return any(follows(goal * sign, strictly, known, algebra, depth) for depth in (1, 2, 3))

        if relation == "!=":
            return has(1, True) or has(-1, True)
        sides = (side for side in (1, -1) if -side not in SIGNS[relation])
        return all(has(side, 0 not in SIGNS[relation]) for side in sides)

    def _is_evident(self, scalar: Expr, relation: str) -> bool:
        """By the signs of its coefficients, or as a constant multiple of a hypothesis."""
        value = self._value(scalar)
        if symbols_of(value) <= {"n", "t", "delta"} and relation != "=" and value.depth > 6:
            return False  # the prover's own rules serve better
        algebra = self._algebra()
        try:
            element = algebra(value)
            if algebra.signs(element) <= SIGNS[relation]:
                return True
            for known, holds in self.hypotheses:
                ratio = (element / algebra(self._value(known))).constant
                if ratio and {signum(ratio) * sign for sign in SIGNS[holds]} <= SIGNS[relation]:
                    return True
        except (OutOfReachError, ZeroDivisionError):
            pass
        return False

    def _for_prover(self, scalar: Expr, relation: str) -> list[Proposition]:
        """The relation with its one real variable called t, which lies in (0, 1).

        It keeps the hypotheses that the prover can state. Fewer only make the goal stronger.
        """
        reals = symbols_of(self._value(scalar)) - {"n"}
        if reals == {"z"}:
            span = self.ranges["z"]
            values = [span.low - 1 + 1 / T, *([ZERO + span.low] if span.has_low else [])]
            return [
                self._posed(substitute(scalar, {Expr("z"): v}), relation, UNIT, []) for v in values
            ]
        real = min(reals, default="delta" if self.setting is Setting.DELTA else "t")
        if len(reals) > 1 or real not in ("t", "delta", "y") or "max" in scalar.ops:
            raise OutOfReachError("exact algebra does not settle it")
        usable = [
            (self._in_t(known, real), holds)
            for known, holds in self.hypotheses
            if symbols_of(self._value(known)) <= {"n", real} and "max" not in known.ops
        ]
        return [self._posed(self._in_t(scalar, real), relation, self.ranges[real], usable)]

    def _posed(
        self, scalar: Expr, relation: str, span: Interval, hypotheses: list[tuple[Expr, str]]
    ) -> Proposition:
        domain = Domain(Setting.FAMILY, (("n", self.ranges["n"]), ("t", span)))
        links = tuple(relation_of(x, r, ZERO) for x, r in hypotheses)
        domain = replace(domain, constraints=links, clauses=links)
        return read(Statement((scalar, ZERO), (relation,)), domain)

    def _in_t(self, scalar: Expr, real: str) -> Expr:
        if real == "t":
            return scalar
        value = self._value(scalar)
        return substitute(substitute(value, self._powers_of_delta(value)), {Expr(real): T})

    def _powers_of_delta(self, value: Expr) -> dict[Expr, Expr]:
        """δ^n is not analytic at δ = 0. Taking out a fixed power shows it to be negligible."""
        algebra, first, powers = Field(self.ranges), self.ranges["n"].low - 1, {}
        for node in walk(value) if "delta" in value.ops else ():
            if node.op in ("exp", "rpow"):
                slope = (algebra.log(algebra(node)) / algebra(N * log(DELTA))).constant
                if slope is not None:
                    powers[node] = (DELTA**first * DELTA ** (N - first)) ** slope
        return powers
