"""Exact series in powers of a distance X that tends to zero from above.

A series is a finite sum of terms c X^a with rational a, each c an element of a field.
"""

from collections.abc import Callable
from fractions import Fraction
from typing import TypeAlias

from theory.algebra.rational_functions import Element
from theory.errors import OutOfReachError

#: The coefficient of each power. None of them is the zero element.
Series: TypeAlias = dict[Fraction, Element]
_MAX_TERMS = 120


def total(*parts: Series) -> Series:
    found: Series = {}
    for power, c in (term for part in parts for term in part.items()):
        found[power] = found[power] + c if power in found else c
    return {power: c for power, c in found.items() if c}


def scaled(series: Series, factor: Element | Fraction | int, shift: Fraction | int = 0) -> Series:
    """The series times factor X^shift."""
    return total({power + shift: c * factor for power, c in series.items()})


def product(a: Series, b: Series, last: Fraction) -> Series:
    """The terms of the product up to the power ``last``."""
    return total(*({p + q: c * d for q, d in b.items() if p + q <= last} for p, c in a.items()))


def _composed(
    small: Series, last: Fraction, one: Element, weight: Callable[[Fraction, Fraction], Fraction]
) -> Series:
    """The g = 1 + ... with a g_a = Σ weight(a, b) e_b g_(a-b), where e = ``small``."""
    found, pending = {Fraction(0): one}, {b for b in small if b <= last}
    while pending:
        a = min(pending)
        pending = (pending | {a + b for b in small if a + b <= last}) - {a}
        terms = (e * found[a - b] * (weight(a, b) / a) for b, e in small.items() if a - b in found)
        found[a] = sum(terms, one * 0)
        if len(found) > _MAX_TERMS:
            raise OutOfReachError("the series has too many terms")
    return total(found) if last >= 0 else {}


# In what follows e has positive powers only, and ' is X d/dX with the coefficients held fixed.


def exp_of(small: Series, last: Fraction, one: Element) -> Series:
    """g = exp(e), from g' = e' g."""
    return _composed(small, last, one, lambda _, b: b)


def power_of(small: Series, exponent: Fraction, last: Fraction, one: Element) -> Series:
    """g = (1 + e)^q, from (1 + e) g' = q e' g."""
    return _composed(small, last, one, lambda a, b: exponent * b - (a - b))


def log_of(small: Series, last: Fraction, one: Element) -> Series:
    """g = log(1 + e), from g' = e'/(1 + e)."""
    slope = {b: e * b for b, e in small.items()}
    inverse = power_of(small, Fraction(-1), last - min(small, default=0), one)
    return {a: c / a for a, c in product(slope, inverse, last).items()}
