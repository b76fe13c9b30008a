"""Evaluation over arrays of parameters, for plotting."""

from contextlib import suppress
from fractions import Fraction
from typing import Any

import numpy as np

from numerics.enclosures.balls import enclose, sign_of
from numerics.enclosures.evaluation import digits_at, require_variables
from numerics.enclosures.precision import working_precision
from proofs_check.interface.api.arguments import Input
from proofs_check.interface.api.point_values import PointValues, has_formula, point_for
from proofs_check.interface.formula_cache import cached
from theory.errors import InputError, OutOfReachError
from theory.language.tree import Expr, N, T, bit_size
from theory.reading.formulas import Formula, formula_of


def evaluate_arrays(expression: Expr, parameters: tuple[Input, ...]) -> np.ndarray[Any, Any]:
    try:
        grids = np.broadcast_arrays(*(np.asarray(value, dtype=object) for value in parameters))
    except ValueError:
        raise InputError("The parameters' arrays do not broadcast to one shape.") from None
    formula = None
    with suppress(InputError):  # then whether a size is an integer is decided point by point
        formula = formula_of(expression, cached) if has_formula(expression, {}) else None
    values = np.empty(grids[0].shape)
    for index in np.ndindex(values.shape):
        n, t, alpha, delta = (grid[index] for grid in grids)
        value = None
        if formula and alpha is delta is None and (point := _plain_point(n, t)):
            require_variables(expression, point)
            value = _quickly(formula, point)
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


def _quickly(formula: Formula, point: dict[Expr, Fraction | int]) -> float | None:
    bits = 128 + 4 * sum(bit_size(Fraction(value)) for value in point.values())
    with working_precision(bits), suppress(OutOfReachError):
        if all(sign_of(enclose(need.gap, point)) in need.signs for need in formula.needs):
            value = enclose(formula.value, point)
            return float(value) if value.rel_accuracy_bits() >= 60 else None
    return None


def _carefully(expression: Expr, *parameters: Input) -> float:
    point = point_for(expression, *parameters)
    require_variables(expression, point)
    values = PointValues(point)
    values.require_meaning(expression)
    try:
        if has_formula(expression, point):
            digits = digits_at(expression, point, 20, cached)
        else:
            ((digits,),) = values.digits(expression, 20)
    except InputError:
        return np.nan
    return float(digits.text) if digits.text else digits.nearest_float
