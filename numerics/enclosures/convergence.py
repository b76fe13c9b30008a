"""Numerical evidence that an expression tends to zero."""

from collections.abc import Mapping
from fractions import Fraction
from itertools import pairwise

from flint import arb

from numerics.enclosures.balls import enclose
from numerics.enclosures.precision import doubling, working_precision
from theory.algebra.asymptotics import Approach
from theory.errors import OutOfReachError
from theory.language.tree import Expr, Operand, substitute

_DEPTHS = (5, 20, 80, 320)


def position(approach: Approach, depth: int) -> Fraction:
    """The variable's value at distance 10^-depth."""
    distance = Fraction(1, 10**depth)
    return substitute(approach.distance, {approach.variable: distance}).value


def tends_to_zero(
    gap: Expr, approach: Approach, fixed: Mapping[Expr, Operand], sign: int | None = None
) -> bool:
    """Whether the gap shrinks by a third or more each time the distance goes to its 4th power.

    Even 1/log does that. If ``sign`` is given, the gap must have it too.
    """
    sizes = []
    for depth in _DEPTHS:
        constant = substitute(gap, {**fixed, approach.variable: position(approach, depth)})
        value = arb.nan()
        for bits in doubling(256 + 16 * depth, 1 << 16):
            with working_precision(bits):
                try:
                    value = enclose(constant)
                except OutOfReachError:
                    return False
            if value.rel_accuracy_bits() > 20 or value.abs_upper() < arb((1, -2000)):
                break
        if not value.is_finite() or (sign is not None and not value * sign > 0):
            return False
        sizes.append(value.abs_upper())
    with working_precision(64):
        return all(b < arb((1, -2000)) or 3 * b < 2 * a for a, b in pairwise(sizes))
