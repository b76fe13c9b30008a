"""What callers may pass for an expression, a statement, n and t."""

import math
import re
import warnings
from collections.abc import Callable, Iterator
from decimal import Decimal
from fractions import Fraction
from functools import partial
from numbers import Integral, Real
from typing import Any, TypeAlias, TypeVar

from flint import arb, fmpq, fmpz

from numerics.enclosures.balls import enclose, sign_at, value_at
from numerics.enclosures.precision import working_precision
from proofs_check.interface.api.pasted_latex import looks_like_latex, plain_form
from proofs_check.interface.formula_cache import cached
from theory.algebra.rationals import to_fraction
from theory.errors import InputError, OutOfReachError
from theory.language.functions import by_definitions
from theory.language.names import SCALARS
from theory.language.numerals import rational_text
from theory.language.parser import (
    MAX_LENGTH,
    USER,
    parse_expression,
    parse_statement,
    parse_statements,
)
from theory.language.tree import Expr, N, Statement, T, bit_size, fold, number, substitute, walk
from theory.reading.formulas import expand
from theory.reading.meanings import vocabulary_of
from theory.reading.propositions import Proposition, Setting, read, read_domain

#: Text in the expression language, a SymPy object, or a Python or NumPy number.
Input: TypeAlias = Any
Parsed = TypeVar("Parsed", Expr, Statement, list[Statement])

MAX_SIZE_DIGITS = 2000
#: Of all the numbers in one text together.
MAX_NUMBER_BITS = 400_000
#: The largest product of a simple fraction's numerator and denominator.
_SIMPLE = 10**7


def _is_sympy(value: object) -> bool:
    """By its class alone, since SymPy may be absent, or half imported by another thread."""
    return any(c.__module__ == "sympy.core.basic" for c in type(value).__mro__)


def _exact_binary(value: Any) -> Expr | None:
    """A number of mpmath or FLINT, exactly as it is."""
    if isinstance(value, fmpz | fmpq):
        return number(to_fraction(fmpq(value)))
    if isinstance(value, arb):
        if not (value.is_exact() and value.is_finite()):
            raise InputError(f"The ball {value} is not one number. Pass its midpoint, x.mid().")
        mantissa, exponent = map(int, value.man_exp())
    elif hasattr(value, "_mpf_"):
        negative, mantissa, exponent, _ = map(int, value._mpf_)
        if exponent and not mantissa:
            raise InputError(f"Expected a finite number, but got {value}.")
        mantissa *= (-1) ** negative
    else:
        return None
    if abs(exponent) > MAX_NUMBER_BITS:
        return mantissa * Expr("pow", number(2), number(exponent))
    return number(mantissa * Fraction(2) ** exponent)


def float_remark(*values: Input) -> str:
    """Says how each float was read that looks meant for a simple fraction, and is not that."""
    pairs = dict.fromkeys(pair for value in values for pair in _rounded_fractions(value))
    return " ".join(
        f"A float was read as {rational_text(taken)}, not as {meant}. "
        f"For that, write Rational({meant.numerator}, {meant.denominator}), or pass text."
        for taken, meant in pairs
    )


def _rounded_fractions(value: Input) -> Iterator[tuple[Fraction, Fraction]]:
    """SymPy computes with its floats as it builds, so they may be a few roundings off."""
    floats = []
    if is_symbolic := _is_sympy(value):
        from theory.derivation.sympy_bridge import floats_in

        floats = floats_in(value)
    elif isinstance(value, float) and math.isfinite(value):
        floats = [Fraction(str(value))]
    for taken in map(abs, floats):
        meant = taken.limit_denominator(_SIMPLE // 10)
        near = abs(taken - meant) < taken / 10**14 if is_symbolic else float(meant) == abs(value)
        is_simple = meant.denominator > 1 and meant.numerator * meant.denominator <= _SIMPLE
        if near and is_simple and meant != taken:
            yield taken, meant


def _parsed(parse: Callable[[str], Parsed], text: str) -> Parsed:
    """All of a user's text comes through here, and is held to the limits on its numbers."""
    try:
        parsed = parse(text)
    except InputError:
        if len(text) > MAX_LENGTH or not looks_like_latex(text):
            raise
        raise InputError(
            f"This is LaTeX, which is not read. {_in_plain_form(parse, text)}"
        ) from None
    chains = parsed if isinstance(parsed, list) else [parsed]
    terms = [x for item in chains for x in (item.terms if isinstance(item, Statement) else [item])]
    if sum(fold(term, _number_bits) for term in terms) > MAX_NUMBER_BITS:
        raise InputError(f"The numbers in one text may have {MAX_NUMBER_BITS:,} bits in all.")
    for node in (node for term in terms for node in walk(by_definitions(term))):
        if (
            node.op in ("pow", "exp")
            and is_formula(node)
            and not node.ops & {"n", "t", "diff", *SCALARS}
        ):
            try:
                with working_precision(64):
                    enclose(expand(node))
            except OutOfReachError as error:
                raise InputError(f"Cannot evaluate {node}: {error}.") from None
    return parsed


def _number_bits(node: Expr, inner: list[int]) -> int:
    return sum(inner) + (bit_size(node.value) if node.is_number else 0)


def _in_plain_form(parse: Callable[[str], object], text: str) -> str:
    try:
        plain = parse(plain_form(text))
    except InputError:
        return r"Write plain text, such as (1 - 1/n)^n for \left(1 - \frac{1}{n}\right)^{n}."
    return f"The plain form is: {', '.join(map(str, plain)) if isinstance(plain, list) else plain}"


def as_setting(name: str) -> Setting:
    if str(name).upper() not in Setting.__members__:
        raise InputError(f"The setting must be family, delta, unit or general, not '{name}'.")
    return Setting[name.upper()]


def _in(setting: Setting | None, parse: Callable[..., Parsed]) -> Callable[[str], Parsed]:
    """With no setting, the text must be a formula in n and t."""
    return partial(parse, vocabulary=vocabulary_of(setting)) if setting else parse


def is_formula(*terms: Expr) -> bool:
    """Whether they are formulas in n and t, which need none of the rules for matrices."""
    known = {*USER.symbols, *USER.functions, "num", "add", "sub", "mul", "div", "neg", "pow"}
    nodes = [node for term in terms for node in walk(term)]
    return all(x.op in known and (x.op != "diff" or x.args[1] is T) for x in nodes)


def as_expression(value: Input, setting: Setting | None = None) -> Expr:
    """With a ``setting``, it may be in the whole language."""
    if isinstance(value, str):
        return _parsed(_in(setting, parse_expression), value)
    if remark := float_remark(value):
        warnings.warn(remark, stacklevel=3)
    if _is_sympy(value):
        from theory.derivation.sympy_bridge import from_sympy

        return as_expression(str(from_sympy(value)), setting)  # the parser checks names and limits
    if (exact := _exact_binary(value)) is not None:
        return exact
    if isinstance(value, Integral | Fraction):
        return number(value if isinstance(value, Fraction) else int(value))
    if isinstance(value, Real | Decimal) and math.isfinite(value):
        return parse_expression(str(value))  # 0.1 means one tenth, as it does in text
    raise InputError(f"Expected text, a finite number or a SymPy expression, but got {value!r}.")


def proposition_of(statement: str, where: str) -> Proposition:
    """What the two texts say. A certificate is made for, and checked against, this one reading."""
    chain = _parsed(parse_statement, statement)
    conditions = _parsed(parse_statements, where) if where.strip() else []
    return read(chain, read_domain(conditions))


def require_seconds(timeout: float) -> None:
    if not (isinstance(timeout, int | float) and 0 < timeout < math.inf):
        raise InputError(f"The timeout must be a positive number of seconds, not {timeout}.")


def derive_names_in(text: str) -> None:
    """Outside any time limit, and in the caller's process, which then keeps the results."""
    for name in SCALARS.keys() & set(re.findall(r"[A-Za-z_]\w*", text)):
        expand(Expr(name))


def statement_text(value: Input, setting: Setting | None = None) -> str:
    """As a certificate will hold it."""
    return str(_parsed(_in(setting, parse_statement), _text(value)))


def conditions_text(value: Input, setting: Setting | None = None) -> str:
    """As a certificate will hold them."""
    if value is None or (isinstance(value, str) and not value.strip()):
        return ""
    if isinstance(value, list | tuple):
        return ", ".join(filter(None, (conditions_text(x, setting) for x in value)))
    if _is_sympy(value) and type(value).__name__ == "And":
        return conditions_text(value.args, setting)
    return ", ".join(map(str, _parsed(_in(setting, parse_statements), _text(value))))


def _text(relation: Input) -> str:
    if isinstance(relation, str):
        return relation
    from theory.derivation.sympy_bridge import statement_from_sympy

    if remark := float_remark(relation):
        warnings.warn(remark, stacklevel=4)
    return str(statement_from_sympy(relation))


def constant_of(name: str, value: Input, point: dict[Expr, Expr]) -> Expr:
    """A parameter's value. It may refer to the parameters in ``point``."""
    try:
        given = as_expression(value)
        if given.is_number:
            return given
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
    n: Input = None, t: Input = None, alpha: Input = None, delta: Input = None, real_n: bool = False
) -> dict[Expr, Expr]:
    """Exact values of those of n and t that are given, checked against the domain.

    With ``real_n``, n may be any real number above 1.
    """
    point: dict[Expr, Expr] = {}
    if n is not None:
        size = constant_of("n", n, point)
        if real_n and not _is_positive(size - 1):
            raise InputError(f"n must exceed 1, unlike {n}.")
        if not (real_n or (size.is_integer and 2 <= size.value <= 10**MAX_SIZE_DIGITS)):
            raise InputError(f"n must be an integer from 2 to 10^{MAX_SIZE_DIGITS}, not {size}.")
        point[N] = size
    given = {k: v for k, v in {"t": t, "alpha": alpha, "delta": delta}.items() if v is not None}
    if len(given) > 1:
        raise InputError(f"Give only one of {' and '.join(given)}: each determines the other.")
    for name, value in given.items():
        weight = constant_of(name, value, point)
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
