"""Numerical evidence that an expression tends to zero. It is never a proof."""

from contextlib import suppress

from flint import arb

from numerics.enclosures.balls import enclose
from numerics.enclosures.precision import doubling, working_precision
from theory.algebra.limits import X
from theory.errors import OutOfReachError
from theory.language.tree import Expr, exp, number, substitute

#: The distances are exp(-depth). The last two make even 1/log small, if nothing cancels there.
_DEPTHS = (2, 5, 8, 10, 50, 500, 5000, 10**15, 10**30)
_MOST_BITS = 1 << 16


def tends_to_zero(gap: Expr, sign: int | None = None) -> bool:
    """Whether the gap, in the distance X, ends below 1e-15 and is still falling fast.

    A gap that shrinks towards a constant fails that. If ``sign`` is given, it must have it too.
    """
    values = []
    for depth in _DEPTHS:
        with suppress(OutOfReachError):
            values.append(_value(substitute(gap, {X: exp(number(-depth))})))
    if len(values) < 2:
        return False
    before, last = values[-2:]
    with working_precision(64):
        is_falling = abs(last) * 10**6 < abs(before) or _is_tiny(last)
        return bool(is_falling and abs(last) < 1e-15 and (sign is None or last * sign > 0))


def _is_tiny(value: arb) -> bool:
    return bool(value.abs_upper() < arb((1, -_MOST_BITS // 4)))


def _value(constant: Expr) -> arb:
    for bits in doubling(256, _MOST_BITS):
        with working_precision(bits):
            value = enclose(constant)
        if value.is_finite() and (value.rel_accuracy_bits() > 20 or _is_tiny(value)):
            return value
    raise OutOfReachError("too many digits cancel")
