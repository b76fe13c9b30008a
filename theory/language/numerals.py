"""Exact numbers as text, and back."""

from decimal import Decimal
from fractions import Fraction


def digits_of(integer: int) -> str:
    """Like ``str``, which refuses integers of more than 4,300 digits."""
    return str(Decimal(integer))


def fraction_text(value: Fraction) -> str:
    below = "" if value.denominator == 1 else f"/{digits_of(value.denominator)}"
    return digits_of(value.numerator) + below


def decimal_text(value: Fraction) -> str | None:
    """None if its decimals never end."""
    places = value.denominator.bit_length()
    scaled, remainder = divmod(abs(value.numerator) * 10**places, value.denominator)
    if remainder or not scaled:
        return None if remainder else "0"
    padded = digits_of(scaled)
    digits = padded.rstrip("0")
    exponent = len(padded) - len(digits) - places
    sign = "-" if value < 0 else ""
    plain = format(Decimal(f"{digits}e{exponent}"), "f")
    return sign + (plain if len(plain) <= len(digits) + 7 else f"{digits}e{exponent}")


def rational_text(value: Fraction) -> str:
    """The exact value, in a short form such as ``7``, ``1/3``, ``1.718`` or ``1e-30``."""
    fraction = fraction_text(value)
    if len(fraction) <= 6 and value.denominator < 10 and value.denominator != 5:
        return fraction
    decimal = decimal_text(value)
    return decimal if decimal and len(decimal) <= max(len(fraction), 4) else fraction
