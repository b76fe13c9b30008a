"""Closed forms at a point or near a limit, from the rules that prove claims for symbolic n."""

from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass, field, replace
from fractions import Fraction

from numerics.enclosures.balls import sign_at
from proofs_check.search.for_claims import Prover
from proofs_check.symbolic.goals import WIDEST, Evidence, Goals
from proofs_check.symbolic.lowering import Lowering
from theory.algebra.limits import Approach
from theory.deadline import OutOfTimeError, time_limit
from theory.errors import OutOfReachError
from theory.language.intervals import Interval
from theory.language.tree import SIGNS, Expr
from theory.reading.formulas import symbols_of
from theory.reading.propositions import Setting

_SECONDS = 5


@dataclass(frozen=True)
class _GoalsAtPoint(Goals):
    """A sign that depends on the ``point`` alone is read off a ball, with no search for a proof."""

    point: Mapping[Expr, Expr] = field(default_factory=dict)

    def _without(self, *variables: str) -> "_GoalsAtPoint":
        return replace(self, point={x: v for x, v in self.point.items() if x.op not in variables})

    def rebinding(self, **ranges: Interval) -> Goals:
        return Goals.rebinding(self._without(*ranges), **ranges)

    def around(self, variable: str) -> Goals:
        return Goals.around(self._without(variable), variable)

    def _sign(self, scalar: Expr) -> int | None:
        value = self._value(scalar)
        is_fixed = symbols_of(value) <= {x.op for x in self.point} and "max" not in value.ops
        return sign_at(value, self.point, 1 << 15) if is_fixed else None

    def require(self, scalar: Expr, relation: str) -> None:
        if (sign := self._sign(scalar)) is None:
            super().require(scalar, relation)
        elif sign not in SIGNS[relation]:
            raise OutOfReachError(f"that would need {scalar} {relation} 0")

    def likely_signs(self, scalar: Expr) -> set[int | None]:
        return super().likely_signs(scalar) if (sign := self._sign(scalar)) is None else {sign}


class _GoalsNearEnd(_GoalsAtPoint):
    """A maximum stays, unless its larger side is soon proved. An expansion can tell it later."""

    def likely_signs(self, scalar: Expr) -> set[int | None]:
        signs = super().likely_signs(scalar)
        with suppress(OutOfTimeError), time_limit(1):
            if any(signs <= {0, side} and self.shows(scalar * side, ">=") for side in (1, -1)):
                return signs
        return {1, -1}


def _lowering(
    setting: Setting, point: Mapping[Expr, Expr], kind: type[_GoalsAtPoint] = _GoalsAtPoint
) -> Lowering:
    goals: Goals = kind(setting, WIDEST, Prover(_SECONDS), Evidence(), point=point)
    for variable, value in point.items():
        goals = goals.assuming(variable - value, "=")
    return Lowering(goals)


def scalar_formula(meaning: Expr, setting: Setting, point: Mapping[Expr, Expr]) -> Expr:
    """In n and the setting's parameter. Only a limit can be infinite."""
    lower = _lowering(setting, point)
    try:
        return _elementary(lower.limit(meaning) if meaning.op == "limit" else lower.scalar(meaning))
    except ZeroDivisionError:
        raise OutOfReachError("a divisor vanishes identically") from None


def entry_formulas(meaning: Expr, setting: Setting, point: Mapping[Expr, Expr]) -> list[Expr]:
    """For the entry (i, j) below, on and above the diagonal. A vector fills a whole matrix."""
    lower = _lowering(setting, point)
    try:
        parts = lower.matrices.entries(lower(meaning)).parts
    except ZeroDivisionError:
        raise OutOfReachError("a divisor vanishes identically") from None
    return [_elementary(lower.matrices.family.outside(part.tree())) for part in parts]


def formula_near(
    meaning: Expr, setting: Setting, point: Mapping[Expr, Expr], path: Approach
) -> tuple[Expr, int]:
    """A formula that equals the scalar within 10^-depth of the end, and that depth.

    The range is narrowed until the scalar is shown to have a value on it. Maxima may remain.
    """
    lower, causes = _lowering(setting, point, _GoalsNearEnd), []
    for depth in (0, 1, 3, 6, 12):
        near = lower.goals.assuming(path.swap(path.variable) - Fraction(1, 10**depth), "<=")
        try:
            with time_limit(_SECONDS):
                return _elementary(lower.under(near).scalar(meaning), "max"), depth
        except (OutOfReachError, OutOfTimeError, ZeroDivisionError) as error:
            causes.append(str(error) or "it took too long")
    raise OutOfReachError(min(causes, key=len))


def _elementary(formula: Expr, *allowed: str) -> Expr:
    if left := formula.ops & {"max", "binomial"} - {*allowed}:
        raise OutOfReachError(f"the closed form still has '{min(left)}'")
    return formula
