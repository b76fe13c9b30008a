"""Values of users' expressions, with every digit confirmed."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from fractions import Fraction

from flint import arb

from numerics.enclosures.balls import enclose, input_bits, value_at
from numerics.enclosures.digits import decimal_exponent, round_ball, round_exact
from numerics.enclosures.precision import doubling, working_precision
from theory.algebra.normal_form import Field
from theory.derivation.results import Formulas, derived
from theory.errors import InputError, OutOfReachError
from theory.language.intervals import ranges_around
from theory.language.tree import Expr, N, Operand, T, substitute
from theory.reading.meanings import meaning_of, variables_of
from theory.reading.propositions import Setting

MAX_DIGITS = 10_000
#: How many bits may cancel before the search for digits gives up.
MAX_CANCELLATION = 200_000


@dataclass(frozen=True)
class Digits:
    """``text`` is correctly rounded. If it is None, ``note`` says what is known instead.

    ``nearest_float`` is then nan, unless the value is known well enough to give one.
    """

    text: str | None
    exact: Fraction | None = None
    note: str = ""
    nearest_float: float = math.nan
    bits: int = 0  # the precision that it took


def require_digits(digits: int) -> None:
    if not isinstance(digits, int):
        raise InputError(f"The number of digits must be an integer, not {digits!r}.")
    if not 1 <= digits <= MAX_DIGITS:
        raise InputError(f"The number of digits must be from 1 to {MAX_DIGITS}, not {digits}.")


def require_variables(expression: Expr, point: Mapping[Expr, Operand]) -> None:
    variables = variables_of(meaning_of(expression, Setting.FAMILY), Setting.FAMILY)
    if "run" in variables:
        raise InputError(f"In '{expression}', a random iterate stands outside mean(...).")
    if free := variables - {"n", "t"}:
        raise InputError(f"'{expression}' has no one value, since {min(free)} is free in it.")
    if missing := variables - {symbol.op for symbol in point}:
        raise InputError(f"'{expression}' depends on {min(missing)}: give it a value.")


def digits_at(
    expression: Expr, point: Mapping[Expr, Operand], digits: int, formulas: Formulas = derived
) -> Digits:
    """The value of an expression in the users' language, to ``digits`` significant digits."""
    require_digits(digits)
    require_variables(expression, point)
    try:
        value = value_at(expression, {N: 2, T: Fraction(1, 2), **point}, formulas)
        return elementary_digits(value, point, digits)
    except OutOfReachError as error:
        raise InputError(f"Cannot evaluate: {error}.") from None


def elementary_digits(
    elementary: Expr,
    point: Mapping[Expr, Operand],
    digits: int,
    cancellation: int = MAX_CANCELLATION,
) -> Digits:
    """Raise the precision until a ball confirms the digits."""
    constant = substitute(elementary, point)
    needed = int(digits * 3.33) + 64
    first = needed + min(2 * input_bits(constant), 4096)
    value = arb.nan()
    for attempt, bits in enumerate(doubling(first, needed + cancellation)):
        if attempt == 2:  # zeros and ties never resolve in balls, so look for an exact value
            constant = _simplified(_simplified(elementary, point, constant), {}, constant)
        if constant.is_number:
            return Digits(round_exact(constant.value, digits), constant.value, bits=bits)
        with working_precision(bits):
            value = enclose(constant)
            text = round_ball(value, digits)
        if value.is_zero():
            return Digits(round_exact(Fraction(0), digits), Fraction(0), bits=bits)
        if text is not None:
            return Digits(text, bits=bits)
    return unconfirmed(value, digits)


def unconfirmed(value: arb, digits: int) -> Digits:
    """What can be said of a ball that does not decide the digits."""
    known = value.rel_accuracy_bits() > 60 or value.abs_upper() < arb((1, -1100))
    return Digits(None, None, _what_is_known(value, digits), float(value) if known else math.nan)


def _simplified(expression: Expr, point: Mapping[Expr, Operand], otherwise: Expr) -> Expr:
    field = Field(ranges_around(point))
    try:
        element = field(expression)
    except (OutOfReachError, ZeroDivisionError):
        return otherwise
    bits = max(c.height_bits() for c in (*element.num.coeffs(), *element.den.coeffs()))
    is_small = len(element.num) < 4 and bits <= MAX_CANCELLATION
    return substitute(field.tree(element), point) if is_small else otherwise


def _what_is_known(value: arb, digits: int) -> str:
    with working_precision(4 * digits + 4096):
        if not value.is_finite():
            raise OutOfReachError(f"more than {MAX_CANCELLATION} bits cancel")
        if value.contains(0):
            bound = decimal_exponent(value.abs_upper()) + 2
            return f"The value is below 1e{bound} in size. It may be zero, but that is not proved."
        nearby = round_ball(value, digits + 1)
    if nearby is None:
        raise OutOfReachError(f"more than {MAX_CANCELLATION} bits cancel")
    return f"To one more digit the value is {nearby}. Which way that rounds is not decided."
