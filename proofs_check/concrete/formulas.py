"""Names, derivatives, limits and values at a point need a formula, not just a number."""

from collections.abc import Callable, Mapping
from typing import TypeAlias

from numerics.enclosures.balls import require_needs, sign_at
from theory.algebra.limits import Approach, Expansion
from theory.errors import OutOfReachError
from theory.language.tree import SIGNS, Expr, Operand, substitute
from theory.reading.binders import as_formula, continued, limit_of
from theory.reading.formulas import Formula, formula_of
from theory.reading.meanings import is_infinite
from theory.reading.propositions import Setting

Point: TypeAlias = Mapping[Expr, Operand]


class ConstantSigns:
    """The signs of constants, for limits in which no other variable is left."""

    def likely_sign(self, value: Expr) -> int:
        return sign_at(value, {}, 1 << 13) or 0

    def require(self, value: Expr, relation: str) -> None:
        if sign_at(value, {}, 1 << 13) not in SIGNS[relation]:
            raise OutOfReachError(f"that would need {value} {relation} 0")


def exact_limit(formula: Formula, approach: Approach) -> Expr:
    return limit_of(formula, approach, Expansion(ConstantSigns()))


def constant_of(
    scalar: Expr,
    point: Point,
    setting: Setting,
    rational: Callable[[Expr], Expr],
    limit: Callable[[Formula, Approach], Expr],
) -> Expr:
    """An elementary constant that equals the scalar at the point. Only a limit can be infinite.

    ``rational`` gives the value of a part that is no formula, such as a trace.
    """

    def value(part: Expr) -> Expr:
        if part.op not in ("limit", "at"):
            return rational(part)
        if is_infinite(constant := constant_of(part, point, setting, rational, limit)):
            raise OutOfReachError("there is no arithmetic with infinity")
        return constant

    if scalar.op not in ("limit", "at"):
        formula = formula_of(as_formula(scalar, set(), setting, value), point=point)
    else:
        body, variable, end = scalar.args
        others = {symbol: x for symbol, x in point.items() if symbol is not variable}
        formula = formula_of(as_formula(body, {variable.op}, setting, value), point=others).at(
            others
        )
        if scalar.op == "limit":
            return limit(formula, Approach(variable, end))
        formula = continued(formula, variable, constant_of(end, point, setting, rational, limit))
    require_needs(formula, point)
    return substitute(formula.value, point)
