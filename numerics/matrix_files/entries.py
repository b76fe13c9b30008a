"""An entry as it was given, and its two values: the nearest float, and the exact fraction.

A reader of text leaves each entry of a small matrix as a literal such as "1.25e3", or as a
``Fraction``. Both values come from that one entry, so they cannot disagree.
"""

import math
from decimal import Decimal
from fractions import Fraction
from typing import Any

import numpy as np

from numerics.matrix_files.limits import MAX_DIGITS
from theory.errors import InputError

_TOO_LONG = f"has more than {MAX_DIGITS:,} digits when it is written out"


def nearest_float(entry: Any) -> float:
    if isinstance(entry, str) and "/" in entry:
        entry = fraction(entry)
    try:
        return float(entry)
    except OverflowError:
        return math.inf if entry > 0 else -math.inf


def fraction(entry: Any) -> Fraction:
    """The exact value, or a ``ValueError`` that completes the sentence "The entry ..."."""
    if isinstance(entry, np.generic):
        entry = entry.real if isinstance(entry, np.inexact) else entry.item()
    if isinstance(entry, bytes):
        entry = entry.decode()
    if isinstance(entry, str):
        top, slash, bottom = entry.partition("/")
        return _decimal(top) / _decimal(bottom) if slash else _decimal(top)
    if isinstance(entry, Decimal):
        return _decimal(entry)
    if hasattr(entry, "rad") and entry.rad() != 0:
        raise ValueError("is a ball with a positive radius")
    if hasattr(entry, "_mpf_") and not callable(entry):  # mpmath's constants are callable
        sign, mantissa, exponent, _ = entry._mpf_
        return _binary(-mantissa if sign else mantissa, exponent)
    if hasattr(entry, "denominator"):
        return Fraction(int(entry.numerator), int(entry.denominator))
    if hasattr(entry, "as_integer_ratio"):
        return Fraction(*entry.as_integer_ratio())
    raise ValueError("is not a rational number")


def _decimal(written: str | Decimal) -> Fraction:
    try:
        number = Decimal(written)
    except ArithmeticError:
        raise ValueError("is not a number within range") from None
    if not number.is_finite():
        raise ValueError("is not finite")
    if number and max(abs(number.adjusted()), len(number.as_tuple().digits)) > MAX_DIGITS:
        raise ValueError(_TOO_LONG)
    return Fraction(number) if number else Fraction(0)


def _binary(mantissa: Any, exponent: Any) -> Fraction:
    if abs(exponent) > MAX_DIGITS * math.log2(10):
        raise ValueError(_TOO_LONG)
    return int(mantissa) * Fraction(2) ** int(exponent)


def exact_rows(array: Any) -> list[list[Fraction]]:
    """The exact mean of a dense matrix and its transpose."""
    values = np.empty(array.shape, object)
    for (i, j), entry in np.ndenumerate(array):
        try:
            values[i, j] = fraction(entry)
        except ValueError as error:
            raise InputError(
                f"The entry in row {i + 1}, column {j + 1} {error}, so it cannot be taken exactly."
            ) from None
    return ((values + values.T) / 2).tolist()
