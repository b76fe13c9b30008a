"""Correctly rounded decimal digits, from an exact number or from a ball."""

from decimal import Context, Decimal
from fractions import Fraction

from flint import arb, fmpz

from theory.language.numerals import digits_of


def round_exact(value: Fraction, digits: int) -> str:
    """Rounded to the nearest, and a tie to the even digit."""
    if not value:
        return "0"
    context = Context(prec=digits, Emin=-(10**17), Emax=10**17)
    rounded = context.divide(Decimal(value.numerator), Decimal(value.denominator))
    figures = "".join(map(str, rounded.as_tuple().digits)).ljust(digits, "0")
    return _write(value < 0, figures, rounded.adjusted())


def round_ball(value: arb, digits: int) -> str | None:
    """The digits, if every point of the ball rounds to them."""
    if not (value.is_finite() and (value > 0 or value < 0)):
        return None
    size, unit = abs(value), fmpz(10) ** (digits - 1)
    exponent = decimal_exponent(size)
    scaled = size * ((digits - 1 - exponent) * arb.const_log10()).exp()
    nearest = None if (scaled + 0.5).is_integer() else (scaled + 0.5).floor().unique_fmpz()
    # Just below a power of ten the digits are ten times finer, hence the narrow margin.
    if nearest is None or nearest > 10 * unit or not 25 * (scaled - unit) > -1:
        return None
    if nearest == 10 * unit:
        nearest, exponent = unit, exponent + 1
    return _write(value < 0, str(nearest), exponent)


def decimal_exponent(size: arb) -> int:
    """About the floor of log10."""
    return int((size.mid().log() / arb.const_log10()).mid().floor().mid().fmpz())


def _write(negative: bool, figures: str, exponent: int) -> str:
    if 0 <= exponent < len(figures):
        body = f"{figures[: exponent + 1]}.{figures[exponent + 1 :]}".rstrip(".")
    elif -5 <= exponent < 0:
        body = "0." + "0" * (-exponent - 1) + figures
    else:
        mantissa = f"{figures[0]}.{figures[1:]}".rstrip(".")
        body = f"{mantissa}e{'-' if exponent < 0 else '+'}{digits_of(abs(exponent))}"
    return "-" * negative + body
