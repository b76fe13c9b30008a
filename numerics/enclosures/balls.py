"""Rigorous enclosures of elementary expressions at a point, in Arb's ball arithmetic."""

from collections.abc import Mapping
from fractions import Fraction
from functools import lru_cache

from flint import arb

from numerics.enclosures.cyclic_rate import cyclic_modulus, cyclic_rate
from numerics.enclosures.precision import doubling, working_precision
from theory.algebra.normal_form import is_zero
from theory.algebra.rationals import to_fmpq
from theory.deadline import check_time
from theory.derivation.results import Formulas, derived
from theory.errors import InputError, OutOfReachError
from theory.language.intervals import ranges_around
from theory.language.tree import Expr, Operand, bit_size, fold, signum, substitute, walk
from theory.reading.formulas import Formula, formula_of

#: No exponential may have an argument beyond 2 to this power.
MAX_EXPONENT_BITS = 2048


def ball(value: Fraction | int) -> arb:
    return arb(to_fmpq(value))


def sign_of(value: arb) -> int | None:
    """None where the ball does not decide."""
    return 1 if value > 0 else -1 if value < 0 else 0 if value.is_zero() else None


def enclose(expression: Expr, point: Mapping[Expr, Fraction | int] | None = None) -> arb:
    """A ball around the value at the working precision, provided that there is a value."""
    return fold(
        expression, apply_to_balls, {symbol: ball(v) for symbol, v in (point or {}).items()}
    )


def apply_to_balls(node: Expr, args: list[arb]) -> arb:
    check_time()
    match node.op, args:
        case "num", _:
            return ball(node.value)
        case "E", _:
            return arb.const_e()
        case "pi", _:
            return arb.pi()
        case "add", [a, b]:
            return a + b
        case "sub", [a, b]:
            return a - b
        case "mul", [a, b]:
            return a * b
        case "div", [a, b]:
            return a / b
        case "neg", [a]:
            return -a
        case "exp", [a]:
            return _exp(a)
        case "log", [a]:
            return a.log()
        case (("pow" | "rpow"), [a, b]):
            return power(a, b)
        case "rho_ccd", [t, n]:
            return cyclic_rate(t, 1 / n, 1 / n)
        case "cyclic_modulus", [delta, n]:
            return cyclic_modulus(delta, n)
        case "rho_ccd_inf", [t]:
            return cyclic_rate(t, arb(0), arb(0))
    raise OutOfReachError(f"'{node.op}' has no numerical value")


def _exp(x: arb) -> arb:
    if x.is_finite() and x.abs_lower() > arb((1, MAX_EXPONENT_BITS)):
        raise OutOfReachError(f"a power lies beyond exp(2^{MAX_EXPONENT_BITS}) or its inverse")
    return x.exp()


def power(base: arb, exponent: arb) -> arb:
    if not base.is_finite():
        return arb.nan()
    if exponent.is_zero():
        return arb(1)
    if base > 0:
        if exponent.is_integer() and abs(exponent) < 2**16:
            return base ** exponent.unique_fmpz()
        return _exp(exponent * base.log())
    if base < 0:
        if not exponent.is_integer():
            return arb.nan()
        return power(-base, exponent) * (1 if (exponent / 2).is_integer() else -1)
    if not exponent > 0:
        return arb.nan()
    # Arb gives nan for a power of a ball around zero.
    return base if base.is_zero() else arb(0, power(base.abs_upper(), exponent).upper())


@lru_cache(maxsize=1024)
def input_bits(expression: Expr) -> int:
    """The size of the largest number in the expression: a first guess of what cancels."""
    return max((bit_size(node.value) for node in walk(expression) if node.is_number), default=1)


def sign_at(
    expression: Expr, point: Mapping[Expr, Operand], most_bits: int = 1 << 17
) -> int | None:
    """The exact sign at a point where the expression is defined, or None if it is not found."""
    constant = substitute(expression, point)
    if constant.is_number:
        return signum(constant.value)
    for attempt, bits in enumerate(doubling(128, most_bits)):
        with working_precision(bits):
            sign = sign_of(enclose(constant))
        if sign is not None:
            return sign
        if attempt == 2 and (is_zero(constant) or is_zero(expression, ranges_around(point))):
            return 0
    return None


def value_at(written: Expr, point: Mapping[Expr, Operand], formulas: Formulas = derived) -> Expr:
    """The elementary value of a written scalar, for use at this point, where it has one.

    Raises InputError if it has none, and OutOfReachError if that is not known.
    """
    formula = formula_of(written, formulas, point)
    require_needs(formula, point)
    return formula.value


def require_needs(formula: Formula, point: Mapping[Expr, Operand]) -> None:
    for need in formula.needs:
        sign = sign_at(need.gap, point)
        if sign is None:
            raise OutOfReachError(f"{need.written} cannot be told from zero")
        if sign not in need.signs:
            raise InputError(f"Undefined: {need.fault}.")
