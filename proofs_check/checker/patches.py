"""Local coordinates, in which the ends of the domain are the edges x = 0 and y = 0."""

from __future__ import annotations

from dataclasses import dataclass
from fractions import Fraction
from functools import lru_cache
from typing import NamedTuple

from proofs_check.checker.regions import Region
from theory.errors import OutOfReachError
from theory.language.tree import Expr, N, Operand, T, substitute

X, Y = Expr("x"), Expr("y")
#: A larger fixed n stays symbolic, since its powers would be too large for exact algebra.
_LARGEST_SUBSTITUTED_SIZE = 200
_HALF = Fraction(1, 2)


class Side(NamedTuple):
    axis: Expr
    low: Fraction
    high: Fraction

    @property
    def width(self) -> Fraction:
        return self.high - self.low


@dataclass(frozen=True)
class Patch:
    """An expression on a box within [0, 1)², less the edges x = 0 and y = 0."""

    expression: Expr
    sides: tuple[Side, ...]

    @property
    def is_corner(self) -> bool:
        return len(self.sides) == 2 and all(side.low == 0 for side in self.sides)

    def halves(self, axis: Expr, at: Fraction) -> list[Patch]:
        (cut,) = (side for side in self.sides if side.axis is axis)
        if not cut.low < at < cut.high:
            raise OutOfReachError("a cut lies outside its box")
        return [
            Patch(self.expression, tuple(half if side is cut else side for side in self.sides))
            for half in (cut._replace(high=at), cut._replace(low=at))
        ]

    def sectors(self) -> list[Patch]:
        """The triangles below and above the diagonal, each blown up into a box.

        A zero or a pole at the corner alone, as of x + y, is one along a whole edge there.
        """
        if not self.is_corner:
            raise OutOfReachError("only a corner can be blown up")
        x, y = self.sides
        below = substitute(self.expression, {Y: 2 * y.high / x.high * X * Y})
        above = substitute(self.expression, {X: 2 * x.high / y.high * X * Y})
        return [
            Patch(below, (x, y._replace(high=_HALF))),
            Patch(above, (x._replace(high=_HALF), y)),
        ]


def patch_of(expression: Expr, region: Region, anchor: Fraction) -> Patch:
    """The region in the coordinates x = |t - anchor| and y = 1/n, with y taken as real."""
    low, high = region.t.low, region.t.high
    assert high is not None
    change: dict[Expr, Operand] = {T: low, N: region.first}
    sides = []
    if low < high and "t" in expression.ops:
        if anchor in region.t or max(high - anchor, anchor - low) >= 1:
            raise OutOfReachError("the anchor is inside its region, or too far from it")
        change[T] = anchor + X if anchor <= low else anchor - X
        sides.append(Side(X, *sorted((abs(low - anchor), abs(high - anchor)))))
    substituted = region.last == region.first and region.first <= _LARGEST_SUBSTITUTED_SIZE
    if "n" in expression.ops and not substituted:
        change[N] = 1 / Y
        nearest = Fraction(0) if region.last is None else Fraction(1, region.last)
        sides.append(Side(Y, nearest, Fraction(1, region.first)))
    if not any(side.width for side in sides):
        raise OutOfReachError("a single point is not a patch")
    return Patch(_changed(expression, change[T], change[N]), tuple(sides))


@lru_cache(maxsize=256)
def _changed(expression: Expr, t: Operand, n: Operand) -> Expr:
    return substitute(expression, {T: t, N: n})
