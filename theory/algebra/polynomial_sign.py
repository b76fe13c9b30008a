"""The sign of a polynomial on a box, where its coefficients show it.

Each variable is mapped onto (0, ∞). If all coefficients then agree in sign, so do the values.
"""

from collections.abc import Sequence
from functools import lru_cache
from math import prod
from typing import Any

from flint import fmpq, fmpq_mpoly_ctx

from theory.algebra.rationals import to_fmpq
from theory.language.intervals import Interval
from theory.language.tree import signum

ANY_SIGN = frozenset({-1, 0, 1})
_MAX_TERMS = 20_000


def polynomial_signs(polynomial: Any, ranges: Sequence[Interval | None]) -> frozenset[int]:
    """A set that holds every sign taken while generator ``k`` stays in ``ranges[k]``."""
    if polynomial.is_constant():
        return frozenset({signum(polynomial.leading_coefficient())})
    degrees = {
        place: int(d) for place, d in enumerate(polynomial.degrees()[: len(ranges)]) if d > 0
    }
    intervals = tuple(interval for place in degrees if (interval := ranges[place]))
    if len(intervals) < len(degrees) or prod(d + 1 for d in degrees.values()) > _MAX_TERMS:
        return ANY_SIGN
    terms = tuple((tuple(int(e[p]) for p in degrees), c.p, c.q) for e, c in polynomial.terms())
    return _signs(terms, intervals)


@lru_cache(maxsize=4096)
def _signs(terms: tuple[Any, ...], intervals: tuple[Interval, ...]) -> frozenset[int]:
    ring = fmpq_mpoly_ctx.get(("v", len(intervals)), "lex")
    mapped = polynomial = ring.from_dict({exponents: fmpq(p, q) for exponents, p, q in terms})
    for place, interval in enumerate(intervals):
        mapped = _onto_half_line(mapped, place, interval)
    signs = frozenset(1 if coefficient > 0 else -1 for coefficient in mapped.coeffs())
    if len(signs) != 1:
        return ANY_SIGN
    # By continuity the sign on a closed face is the same or zero.
    faces = (
        polynomial.subs({place: to_fmpq(end)})
        for place, span in enumerate(intervals)
        for end, belongs in ((span.low, span.has_low), (span.high, span.has_high))
        if belongs and end is not None
    )
    return signs if all(polynomial_signs(f, intervals) == signs for f in faces) else signs | {0}


def _onto_half_line(polynomial: Any, place: int, interval: Interval) -> Any:
    """Substitute ``low + v``, or ``low + width/(1 + v)`` and clear the denominator."""
    ring = polynomial.context()

    def replaced(target: Any, value: Any) -> Any:
        return target.compose(*(value if k == place else g for k, g in enumerate(ring.gens())))

    v = ring.gen(place)
    if interval.high is None:
        return replaced(polynomial, v + to_fmpq(interval.low))
    scaled = replaced(polynomial, to_fmpq(interval.low) + v * to_fmpq(interval.high - interval.low))
    degree = scaled.degrees()[place]
    reversed_terms = {
        (*e[:place], degree - e[place], *e[place + 1 :]): c for e, c in scaled.terms()
    }
    return replaced(ring.from_dict(reversed_terms), v + 1)
