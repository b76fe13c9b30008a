"""What callers may pass for an expression, a statement, n and t."""

import math
import sys
from decimal import Decimal
from fractions import Fraction
from numbers import Integral, Real
from typing import Any, TypeAlias

from numerics.enclosures.balls import enclose, sign_at, value_at
from numerics.enclosures.precision import working_precision
from proofs_check.interface.formula_cache import cached
from theory.errors import InputError, OutOfReachError
from theory.language.names import FOR_ANY_DELTA, SCALARS
from theory.language.parser import parse_expression, parse_statement, parse_statements
from theory.language.tree import Expr, N, T, number, substitute, walk
from theory.reading.formulas import expand
from theory.reading.propositions import Proposition, read, read_domain

#: Text in the expression language, a SymPy object, or a Python or NumPy number.
Input: TypeAlias = Any

MAX_SIZE_DIGITS = 2000


def _is_sympy(value: object) -> bool:
    sympy = sys.modules.get("sympy")  # if it was never imported, this cannot be one of its objects
    return sympy is not None and isinstance(value, sympy.Basic)


def _require_moderate(written: Expr) -> None:
    """Refuse a constant past the limit on powers, as 9^9^9^9 is, before it costs any work."""
    for node in walk(written):
        if node.op in ("pow", "exp") and not node.ops & {"n", "t", "diff", *SCALARS}:
            try:
                with working_precision(64):
                    enclose(expand(node))
            except OutOfReachError as error:
                raise InputError(f"Cannot evaluate {node}: {error}.") from None


def as_expression(value: Input) -> Expr:
    if isinstance(value, str):
        _require_moderate(written := parse_expression(value))
        return written
    if _is_sympy(value):
        from theory.derivation.sympy_bridge import from_sympy

        return as_expression(str(from_sympy(value)))  # the parser checks names and limits
    if isinstance(value, Integral | Fraction):
        return number(value if isinstance(value, Fraction) else int(value))
    if isinstance(value, Real | Decimal) and math.isfinite(value):
        return parse_expression(str(value))  # 0.1 means one tenth, as it does in text
    raise InputError(f"Expected text, a finite number or a SymPy expression, but got {value!r}.")


def proposition_of(statement: str, where: str) -> Proposition:
    """What the two texts say. A certificate is made for, and checked against, this one reading."""
    chain, conditions = parse_statement(statement), parse_statements(where) if where.strip() else []
    for term in (term for written in (chain, *conditions) for term in written.terms):
        _require_moderate(term)
    return read(chain, read_domain(conditions))


def statement_text(value: Input) -> str:
    """As a certificate will hold it."""
    return str(parse_statement(_text(value)))


def conditions_text(value: Input) -> str:
    """As a certificate will hold them."""
    if value is None or (isinstance(value, str) and not value.strip()):
        return ""
    if isinstance(value, list | tuple):
        return ", ".join(filter(None, map(conditions_text, value)))
    if _is_sympy(value) and type(value).__name__ == "And":
        return conditions_text(value.args)
    return ", ".join(map(str, parse_statements(_text(value))))


def _text(relation: Input) -> str:
    if isinstance(relation, str):
        return relation
    from theory.derivation.sympy_bridge import statement_from_sympy

    return str(statement_from_sympy(relation))


def _constant(name: str, value: Input, point: dict[Expr, Expr]) -> Expr:
    """A parameter's value. It may refer to the parameters in ``point``."""
    try:
        given = as_expression(value)
        constant = substitute(expand(given, cached), point)
        if {"n", "t"} & constant.ops:
            raise InputError(f"'{given}' is not a number.")
        value_at(given, {N: 2, T: Fraction(1, 2), **point}, cached)
    except (InputError, OutOfReachError) as error:
        raise InputError(f"In the value of {name}: {error}") from None
    return constant


def _is_positive(value: Expr) -> bool:
    try:
        return sign_at(value, {}) == 1
    except OutOfReachError as error:
        raise InputError(f"Cannot evaluate: {error}.") from None


def as_point(
    n: Input = None, t: Input = None, alpha: Input = None, delta: Input = None
) -> dict[Expr, Expr]:
    """Exact values of those of n and t that are given, checked against the domain."""
    point: dict[Expr, Expr] = {}
    if n is not None:
        size = _constant("n", n, point)
        if not size.is_integer or not 2 <= size.value <= 10**MAX_SIZE_DIGITS:
            raise InputError(f"n must be an integer from 2 to 10^{MAX_SIZE_DIGITS}, not {size}.")
        point[N] = size
    given = {k: v for k, v in {"t": t, "alpha": alpha, "delta": delta}.items() if v is not None}
    if len(given) > 1:
        raise InputError(f"Give only one of {' and '.join(given)}: each determines the other.")
    for name, value in given.items():
        weight = _constant(name, value, point)
        if name != "t":
            if N not in point:
                raise InputError(f"{name} determines t only together with n. Give n too.")
            weight = (weight if name == "alpha" else weight - 1) * (point[N] - 1)
        lowest = 1 - point[N] if name == "delta" else number(0)
        if not (
            _is_positive(weight - lowest) and _is_positive(1 - weight) and _is_positive(weight**2)
        ):
            raise InputError(f"{_RANGES[name]}, not {as_expression(value)}.")
        point[T] = weight
    return point


_RANGES = {
    "t": "t must lie strictly between 0 and 1",
    "alpha": "alpha must lie strictly between 0 and 1/(n-1)",
    "delta": "delta must lie strictly between 0 and n/(n-1) and differ from 1",
}


def require_valid_names(expression: Expr, point: dict[Expr, Expr]) -> None:
    """Refuse, for delta < 1, the names that are derived for the paper's family only."""
    barred = expression.ops & SCALARS.keys() - set(FOR_ANY_DELTA)
    if barred and T in point and not _is_positive(point[T]):
        valid = ", ".join(FOR_ANY_DELTA)
        raise InputError(
            f"{min(barred)} is derived for delta > 1 only. For delta < 1 there are {valid}."
        )
