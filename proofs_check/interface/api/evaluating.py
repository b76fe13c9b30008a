"""``evaluate`` and ``mpmath_function``: values to any precision."""

import math
import re
from collections.abc import Callable
from fractions import Fraction
from itertools import product
from typing import Any

import mpmath

from numerics.enclosures.evaluation import (
    MAX_CANCELLATION,
    Digits,
    require_digits,
    require_variables,
)
from numerics.high_precision import Evaluator
from proofs_check.interface.api.arguments import (
    Input,
    as_expression,
    as_point,
    constant_of,
    float_remark,
    is_formula,
)
from proofs_check.interface.api.point_values import (
    PointValues,
    formula_digits,
    has_formula,
    on_either_half,
    point_for,
    shape,
)
from proofs_check.interface.api.values import MatrixValue, Table, Value
from proofs_check.interface.formula_cache import cached
from theory.errors import InputError, OutOfReachError
from theory.language.names import MATRICES
from theory.language.numerals import decimal_text, fraction_text
from theory.language.tree import Expr, N, number
from theory.reading.formulas import formula_of
from theory.reading.meanings import SCALAR, meaning_of, variables_of
from theory.reading.propositions import Setting

MAX_MATRIX, MAX_MATRIX_DIGITS, MAX_ROWS = 200, 10**7, 10_000


def evaluate(
    expression: Input,
    n: Input = None,
    t: Input = None,
    *,
    alpha: Input = None,
    delta: Input = None,
    digits: int = 25,
) -> Any:
    """The ``Value`` of an expression. Arb confirms each of its ``digits``, and mpmath agrees.

    Give at most one of t, alpha = t/(n-1) and delta = 1 + alpha. For delta < 1, the radii
    and norms are those of that matrix. The expression may be in the whole language: a matrix or a
    vector gives a ``MatrixValue``. What has no formula, such as ``norm(B_ccd)``, is computed on the
    dense matrix for n <= 12, exactly or by Arb. Its ``note`` says if mpmath could not follow.

    A range such as "2..10" or "0.1..0.9..0.2", with the step last, gives a ``Table``. If a
    parameter is an array or a list, they are broadcast and the result is a NumPy array of floats,
    correct to rounding, with nan where the expression is undefined.

    >>> evaluate("gamma", n=3, t="1/2", digits=10)
    gamma = 13/96 = 0.1354166667
    >>> evaluate("B_rcd", n=2, t="1/2", digits=2)
    B_rcd =
      0.50  0.25
      0.25  0.50
    >>> evaluate("max(rho_ccd, trace(B_rcd)/n)", n=3, delta="1/2", digits=3).text
    '0.667'
    """
    given = {"n": n, "t": t, "alpha": alpha, "delta": delta}
    is_array = any(
        isinstance(p, list | tuple | range) or getattr(p, "ndim", 0) for p in given.values()
    )
    is_table = any(isinstance(p, str) and ".." in p for p in given.values())
    tree, setting = on_either_half(expression)
    if setting is Setting.DELTA:
        raise InputError('A limit in delta is found by `limit`, with "delta->0" or "delta->1".')
    if shape(tree) != SCALAR:
        if is_array or is_table:
            raise InputError("A matrix is evaluated at one point, not over a range.")
        return _matrix(tree, as_point(**given), digits)
    if is_array:
        from proofs_check.interface.api.arrays import evaluate_arrays

        return evaluate_arrays(tree, tuple(given.values()))
    if is_table:
        return _table(tree, {k: v for k, v in given.items() if v is not None}, digits)
    return _value(tree, point_for(tree, **given), digits, float_remark(expression, *given.values()))


def _value(tree: Expr, point: dict[Expr, Expr], digits: int, remark: str = "") -> Value:
    if has_formula(tree, point):
        found = formula_digits(tree, point, digits)
    else:
        ((found,),) = PointValues(point).digits(tree, digits)
    return Value(str(tree), found.text, found.exact, f"{found.note} {remark}".strip(), tree)


def _matrix(tree: Expr, point: dict[Expr, Expr], digits: int) -> MatrixValue:
    require_digits(digits)
    if len(point) < 2 and str(tree) in MATRICES:
        raise InputError(f"'{tree}' depends on n and t: give both a value.")
    require_variables(tree, point)
    if (size := int(point[N].value)) > MAX_MATRIX:
        raise InputError(f"A matrix is evaluated up to n = {MAX_MATRIX}.")
    if size ** sum(shape(tree)) * digits > MAX_MATRIX_DIGITS:
        raise InputError(f"A matrix may have {MAX_MATRIX_DIGITS:,} digits in all. Ask for fewer.")
    name, rows = str(tree), PointValues(point).digits(tree, digits)

    def value(found: Digits, *place: int) -> Value:
        entry = Expr("entry", tree, *map(number, place))
        return Value(f"an entry of {name}", found.text, found.exact, found.note, entry)

    return MatrixValue(
        name, [[value(x, i, j) for j, x in enumerate(row, 1)] for i, row in enumerate(rows, 1)]
    )


def _table(tree: Expr, given: dict[str, Input], digits: int) -> Table:
    ranges = [_range(name, value) for name, value in given.items()]
    if math.prod(map(len, ranges)) > MAX_ROWS:
        raise InputError(f"A table may have {MAX_ROWS:,} rows.")
    points = [dict(zip(given, values, strict=True)) for values in product(*ranges)]
    return Table(str(tree), points, [_row(tree, point, digits) for point in points])


def _row(tree: Expr, given: dict[str, Input], digits: int) -> Value:
    """A row with no value says why, and leaves the others as they are."""
    point = point_for(tree, **given)
    require_digits(digits)
    require_variables(tree, point)
    try:
        return _value(tree, point, digits)
    except InputError as error:
        return Value(str(tree), None, None, str(error), tree)


def _range(name: str, text: Input) -> list[str]:
    """Without a step, it is 1 for n, and else the last decimal place or the common denominator.

    The values are all decimals, or all fractions if the range was written with one.
    """
    if not (isinstance(text, str) and ".." in text):
        return [str(as_expression(text))]
    parts = [constant_of(name, part, {}) for part in text.split("..")]
    if len(parts) > 3 or not all(part.is_number for part in parts):
        raise InputError(
            f"A range is FIRST..LAST or FIRST..LAST..STEP, in rationals, not '{text}'."
        )
    first, last, *steps = (part.value for part in parts)
    places = max(map(len, re.findall(r"(?<=\d\.)\d+", text)), default=0)
    step = (
        steps[0]
        if steps
        else Fraction(
            1, 1 if name == "n" else math.lcm(10**places, first.denominator, last.denominator)
        )
    )
    if step <= 0 or first > last or (last - first) / step >= MAX_ROWS:
        raise InputError(f"The range '{text}' must rise, in fewer than {MAX_ROWS:,} steps.")
    values = [first + k * step for k in range((last - first) // step + 1)]
    decimals = [] if "/" in text else list(filter(None, map(decimal_text, values)))
    return decimals if len(decimals) == len(values) else list(map(fraction_text, values))


def mpmath_function(expression: Input) -> Callable[..., Any]:
    """A scalar as a function ``f(n=..., t=...)`` that computes in mpmath.

    As in ``evaluate``, ``alpha`` or ``delta`` may stand for t, and the scalar may be in the whole
    language. It must have a closed form, as ``trace(S)`` does.

    Its value is right to mpmath's working precision at the time of the call, which it leaves as it
    was. So it can be handed to ``findroot``, ``limit``, ``diff`` and ``quad``. For their sake, n
    may be any real number above 1, unless it is the size of a matrix or the end of a sum. A lone
    positional argument is t, unless the expression has n.

    >>> import mpmath
    >>> s = mpmath_function("s")
    >>> mpmath.nstr(mpmath.findroot(lambda t: s(n=10, t=t) - 2, 0.5), 10)
    '0.5199997853'
    """
    tree = as_expression(expression, Setting.FAMILY)
    if shape(tree) != SCALAR:
        raise InputError(f"This needs a scalar, which {tree} is not. Use evaluate.")
    has_size = "n" in variables_of(meaning_of(tree, Setting.FAMILY), Setting.FAMILY)

    def function(*values: Input, **named: Input) -> Any:
        places = "t" if len(values) == 1 and not has_size else "nt"
        given = dict(zip(places, values, strict=False)) | named
        if len(given) < len(values) + len(named) or given.keys() - {"n", "t", "alpha", "delta"}:
            raise InputError("The function takes n, and one of t, alpha and delta, each once.")
        try:
            return _in_mpmath(tree, point_for(tree, **given, real_n=True))
        except OutOfReachError as error:
            hint = "" if is_formula(tree) else " This needs a closed form, and evaluate does not."
            raise InputError(f"Cannot evaluate: {error}.{hint}") from None

    return function


def _in_mpmath(tree: Expr, point: dict[Expr, Expr]) -> Any:
    require_variables(tree, point)
    evaluator = Evaluator(point)

    def value(elementary: Expr, bits: int) -> Any:
        return mpmath.mp.make_mpf(evaluator.value(elementary, bits, bits + MAX_CANCELLATION))

    bits = mpmath.mp.prec
    if not has_formula(tree, point):
        return value(PointValues(point).closed_form(tree), bits)
    formula = formula_of(tree, cached, {N: point[N]} if N in point and point[N].is_integer else {})
    for need in formula.needs:
        if int(mpmath.sign(value(need.gap, 8))) not in need.signs:
            raise InputError(f"Undefined: {need.fault}.")
    return value(formula.value, bits)
