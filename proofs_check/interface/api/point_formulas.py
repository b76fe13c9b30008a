"""Closed forms that hold at one point, from the rules that prove claims for symbolic n."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace

from numerics.enclosures.balls import sign_at
from proofs_check.search.for_claims import Prover
from proofs_check.symbolic.goals import WIDEST, Evidence, Goals
from proofs_check.symbolic.lowering import Lowering
from theory.errors import OutOfReachError
from theory.language.intervals import Interval
from theory.language.tree import SIGNS, Expr
from theory.reading.formulas import symbols_of
from theory.reading.propositions import Setting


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


def _lowering(setting: Setting, point: Mapping[Expr, Expr]) -> Lowering:
    fixed = {x.op: Interval(v.value, v.value, True, True) for x, v in point.items() if v.is_number}
    return Lowering(_GoalsAtPoint(setting, WIDEST | fixed, Prover(5), Evidence(), point=point))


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


def _elementary(formula: Expr) -> Expr:
    if left := formula.ops & {"max", "binomial"}:
        raise OutOfReachError(f"the closed form still has '{min(left)}'")
    return formula
