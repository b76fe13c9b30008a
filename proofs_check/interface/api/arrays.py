"""Evaluation over arrays of parameters, for plotting."""

from contextlib import suppress
from fractions import Fraction
from typing import Any

import numpy as np

from numerics.enclosures.balls import enclose, sign_of
from numerics.enclosures.digits import round_ball
from numerics.enclosures.evaluation import Digits, require_variables
from numerics.enclosures.precision import working_precision
from numerics.high_precision import Evaluator
from numerics.second_opinion import confirm
from proofs_check.interface.api.arguments import Input
from proofs_check.interface.api.point_values import (
    PointValues,
    formula_digits,
    has_formula,
    point_for,
)
from proofs_check.interface.formula_cache import cached
from theory.errors import InputError, OutOfReachError
from theory.language.tree import Expr, N, T, bit_size
from theory.reading.formulas import Formula, formula_of

#: At how many points, evenly spread, mpmath repeats the quick route. It is 4 to 20 times slower.
_COMPARED = 5


def evaluate_arrays(expression: Expr, parameters: tuple[Input, ...]) -> np.ndarray[Any, Any]:
    try:
        grids = np.broadcast_arrays(*(np.asarray(value, dtype=object) for value in parameters))
    except ValueError:
        raise InputError("The parameters' arrays do not broadcast to one shape.") from None
    formula = None
    with suppress(InputError):  # then whether a size is an integer is decided point by point
        formula = formula_of(expression, cached) if has_formula(expression, {}) else None
    values = np.empty(grids[0].shape)
    compared = {k * (values.size - 1) // (_COMPARED - 1) for k in range(_COMPARED)}
    for place, index in enumerate(np.ndindex(values.shape)):
        n, t, alpha, delta = (grid[index] for grid in grids)
        value = None
        if formula and alpha is delta is None and (point := _plain_point(n, t)):
            require_variables(expression, point)
            value = _quickly(formula, point, place in compared)
        values[index] = _carefully(expression, n, t, alpha, delta) if value is None else value
    return values


def _plain_point(n: Input, t: Input) -> dict[Expr, Fraction | int] | None:
    """The common case, without a trip through the parser."""
    point: dict[Expr, Fraction | int] = {}
    if isinstance(n, int | float) and 2 <= n < 2**53 and n == int(n):
        point[N] = int(n)
    if isinstance(t, float) and 0 < t < 1:
        point[T] = Fraction(str(t))
    return point if len(point) == (n is not None) + (t is not None) else None


def _quickly(formula: Formula, point: dict[Expr, Fraction | int], compare: bool) -> float | None:
    bits = 128 + 4 * sum(bit_size(Fraction(value)) for value in point.values())
    with working_precision(bits), suppress(OutOfReachError):
        if all(sign_of(enclose(need.gap, point)) in need.signs for need in formula.needs):
            value = enclose(formula.value, point)
            if value.rel_accuracy_bits() >= 60:
                if compare:
                    found = Digits(round_ball(value, 15), bits=bits)
                    confirm(found, 15, formula.value, Evaluator(point))
                return float(value)
    return None


def _carefully(expression: Expr, *parameters: Input) -> float:
    # As text, so that the thirds on a grid do not each get a warning.
    texts = (str(x) if isinstance(x, float) and np.isfinite(x) else x for x in parameters)
    point = point_for(expression, *texts)
    require_variables(expression, point)
    values = PointValues(point)
    values.require_meaning(expression)
    try:
        if has_formula(expression, point):
            digits = formula_digits(expression, point, 20)
        else:
            ((digits,),) = values.digits(expression, 20)
    except InputError:
        return np.nan
    return float(digits.text) if digits.text else digits.nearest_float
