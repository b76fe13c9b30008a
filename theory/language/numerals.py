"""Exact numbers as text, and back."""

from decimal import Decimal
from fractions import Fraction


def digits_of(integer: int) -> str:
    """Like ``str``, which refuses integers of more than 4,300 digits."""
    return str(Decimal(integer))


def rational_text(value: Fraction) -> str:
    """The exact value, in a short form such as ``7``, ``1/3``, ``1.718`` or ``1e-30``."""
    fraction = digits_of(value.numerator)
    if value.denominator != 1:
        fraction += f"/{digits_of(value.denominator)}"
    if len(fraction) <= 6 and value.denominator < 10 and value.denominator != 5:
        return fraction
    places = value.denominator.bit_length()
    scaled, remainder = divmod(abs(value.numerator) * 10**places, value.denominator)
    if remainder:
        return fraction
    padded = digits_of(scaled)
    digits = padded.rstrip("0")
    exponent = len(padded) - len(digits) - places
    sign = "-" if value < 0 else ""
    plain = format(Decimal(f"{digits}e{exponent}"), "f")
    decimal = sign + (plain if len(plain) <= len(digits) + 7 else f"{digits}e{exponent}")
    return decimal if len(decimal) <= max(len(fraction), 4) else fraction
