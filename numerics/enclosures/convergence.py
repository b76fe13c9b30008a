"""Numerical evidence that an expression tends to zero. It is never a proof."""

from contextlib import suppress

from flint import arb

from numerics.enclosures.balls import MAX_EXPONENT_BITS, apply_to_balls
from numerics.enclosures.precision import doubling, working_precision
from theory.algebra.limits import X
from theory.errors import OutOfReachError
from theory.language.tree import Expr, exp, fold, number, substitute

#: The distances are exp(-depth). The last two make even 1/log small, if nothing cancels there.
_DEPTHS = (2, 5, 8, 10, 50, 500, 5000, 10**15, 10**30)
_MOST_BITS = 1 << 16


def depth_of_agreement(gap: Expr, sign: int | None = None) -> int:
    """The last depth with a value, if the gap in the distance X is below 1e-15 and falling fast.

    Else 0, as for a gap that shrinks towards a constant, or that lacks the given ``sign``.
    """
    values = {}
    for depth in _DEPTHS:
        with suppress(OutOfReachError):
            values[depth] = _value(substitute(gap, {X: exp(number(-depth))}))
    if len(values) < 2:
        return 0
    *_, before, last = values.values()
    with working_precision(64):
        is_falling = abs(last) * 10**6 < abs(before) or _is_tiny(last)
        agrees = is_falling and abs(last) < 1e-15 and (sign is None or last * sign > 0)
    return max(values) if agrees else 0


def _is_tiny(value: arb) -> bool:
    return bool(value.abs_upper() < arb((1, -_MOST_BITS // 4)))


def _underflowing(node: Expr, args: list[arb]) -> arb:
    """An exponential that is too small to hold becomes a ball about 0, so that no depth is lost."""
    if node.op == "exp" and args[0] < -arb((1, MAX_EXPONENT_BITS)):
        return arb(0, arb((1, -(2**MAX_EXPONENT_BITS))))
    return apply_to_balls(node, args)


def _value(constant: Expr) -> arb:
    for bits in doubling(256, _MOST_BITS):
        with working_precision(bits):
            value = fold(constant, _underflowing)
        if value.is_finite() and (value.rel_accuracy_bits() > 20 or _is_tiny(value)):
            return value
    raise OutOfReachError("too many digits cancel")
