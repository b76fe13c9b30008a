"""The sign of a polynomial on a box, where its coefficients show it.

Each variable is mapped onto (0, ∞). If all coefficients then agree in sign, so do the values.
"""

from collections.abc import Sequence
from fractions import Fraction
from typing import Any

from flint import fmpq

from theory.intervals import Interval

ANY_SIGN = frozenset({-1, 0, 1})
_MAX_TERMS = 50_000


def polynomial_signs(polynomial: Any, ranges: Sequence[Interval | None]) -> frozenset[int]:
    """A set that holds every sign taken while generator ``k`` stays in ``ranges[k]``."""
    if polynomial.is_constant():
        lead = polynomial.leading_coefficient()
        return frozenset({(lead > 0) - (lead < 0)})
    mapped, ends, size = polynomial, [], 1
    for place, degree in enumerate(polynomial.degrees()):
        if degree > 0:
            interval, size = ranges[place], size * (int(degree) + 1)
            if interval is None or size > _MAX_TERMS:
                return ANY_SIGN
            mapped = _onto_half_line(mapped, place, interval)
            closed = ((interval.low, interval.has_low), (interval.high, interval.has_high))
            ends += [(place, end) for end, belongs in closed if belongs and end is not None]
    signs = frozenset(1 if coefficient > 0 else -1 for coefficient in mapped.coeffs())
    if len(signs) != 1:
        return ANY_SIGN
    # By continuity the sign on a closed face is the same or zero.
    faces = (polynomial.subs({place: _exact(end)}) for place, end in ends)
    return signs if all(polynomial_signs(f, ranges) == signs for f in faces) else signs | {0}


def _exact(value: Fraction) -> fmpq:
    return fmpq(value.numerator, value.denominator)


def _onto_half_line(polynomial: Any, place: int, interval: Interval) -> Any:
    """Substitute ``low + v``, or ``low + width/(1 + v)`` and clear the denominator."""
    ring = polynomial.context()

    def replaced(target: Any, value: Any) -> Any:
        return target.compose(*(value if k == place else g for k, g in enumerate(ring.gens())))

    v = ring.gen(place)
    if interval.high is None:
        return replaced(polynomial, v + _exact(interval.low))
    scaled = replaced(polynomial, _exact(interval.low) + v * _exact(interval.high - interval.low))
    degree = scaled.degrees()[place]
    reversed_terms = {(*e[:place], degree - e[place], *e[place + 1 :]): c for e, c in scaled.terms()}
    return replaced(ring.from_dict(reversed_terms), v + 1)
