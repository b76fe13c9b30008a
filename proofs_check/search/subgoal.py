"""One node of the search: the signs wanted of an expression on a region."""

from __future__ import annotations

from contextlib import suppress
from dataclasses import dataclass, replace
from fractions import Fraction
from math import ceil

from proofs_check.checker.patches import Patch, X, patch_of
from proofs_check.checker.proof import Proof
from proofs_check.checker.reductions import Signs, by_algebra
from proofs_check.checker.regions import Point, Region
from proofs_check.search.boxes import best_cut, enclosed
from proofs_check.search.sampling import inside, probe, simplest_fraction
from theory.errors import OutOfReachError
from theory.language.numerals import rational_text
from theory.language.tree import Expr
from theory.lazy import lazy

Found = tuple[Signs, Proof]
_ENDS = frozenset({Fraction(0), Fraction(1)})


@dataclass(frozen=True)
class Subgoal:
    """``anchors`` are the values of t about which the expression may have to be expanded."""

    expression: Expr
    allowed: Signs
    region: Region
    anchors: frozenset[Fraction] = _ENDS
    depth: int = 0

    @lazy
    def _ends(self) -> tuple[Fraction, Fraction]:
        assert self.region.t.high is not None
        return self.region.t.low, self.region.t.high

    @lazy
    def anchor(self) -> Fraction:
        low, high = self._ends
        return min(sorted(self.anchors), key=lambda a: max(low - a, a - high, 0))

    @lazy
    def patch(self) -> Patch | None:
        """The region seen from the nearest anchor. None if it must first be cut."""
        low, high = self._ends
        if "t" in self.expression.ops and low < high and {low, high} <= self.anchors:
            return None
        try:
            return patch_of(self.expression, self.region, self.anchor)
        except OutOfReachError:
            return None

    def anchored(self, proof: Proof) -> Proof:
        return {**proof, "anchor": rational_text(self.anchor)}

    def _sign_at_first_size(self) -> int | None:
        return probe(self.expression, Point(self.region.first, inside(self.region.t)))

    def in_one_step(self) -> Found | None:
        """By a value, by algebra or by one enclosure."""
        special = self.region.specialised(self.expression)
        if not {"n", "t"} & special.ops:
            sign = self._sign_at_first_size()
            wanted = sign is not None and sign in self.allowed
            return (frozenset({sign or 0}), {"rule": "value"}) if wanted else None
        is_new = self.depth == 0 or special is not self.expression
        is_small = self.depth == 0 and not {"log", "exp"} & special.ops and special.depth < 12
        if is_small or (is_new and 0 in self.allowed and not self._sign_at_first_size()):
            with suppress(OutOfReachError, ZeroDivisionError):
                if (signs := by_algebra(self.expression, self.region)) <= self.allowed:
                    return signs, {"rule": "algebra"}
        found = enclosed(self.patch) if self.allowed - {0} and self.patch else None
        if found and found[0] in self.allowed:
            return frozenset({found[0]}), self.anchored(found[1])
        return None

    def with_zeros_as_anchors(self, whole: Region) -> Subgoal:
        """Add simple values of t in the region's closure where the expression seems to vanish."""
        low, high = self._ends
        if low == high or "t" not in self.expression.ops:
            return self
        outer = (whole.t.low, whole.t.high)
        candidates = {t for t in (low, high) if t in outer or t.denominator < 64}
        candidates.add(simplest_fraction(low, high, 10**6) or low)
        size = self.region.last or self.region.first + 10**9

        def vanishes(t: Fraction) -> bool:
            return not probe(self.expression, Point(size, t))

        zeros = set(filter(vanishes, candidates - self.anchors))
        if not zeros or vanishes((low + 2 * high) / 3):
            return self
        return replace(self, anchors=self.anchors | zeros)

    def cut(self) -> tuple[str, Fraction] | None:
        """The kind of cut to make, and where. None if the region is a single point."""
        (low, high), first, last = self._ends, self.region.first, self.region.last
        by_size = first != last and "n" in self.expression.ops
        by_weight = low < high and "t" in self.expression.ops
        if by_size and self.allowed == {0} and last is not None:
            return "n", Fraction((first + last) // 2)
        if by_size and (
            last == first + 1 or (0 in self.allowed and self._sign_at_first_size() == 0)
        ):
            return "n", Fraction(first)
        if by_weight and (within := [a for a in self.anchors if a in self.region.t]):
            return "point", min(within)
        if self.patch is None:
            if by_weight:
                return "t", (low + high) / 2
            return None if first == last else ("n", Fraction(first))
        side, at = best_cut(self.patch)
        if side.axis is X:
            return "t", self.anchor + at if self.anchor <= low else self.anchor - at
        return "n", Fraction(min(max(ceil(1 / at) - 1, first), (last or 1 / at) - 1))
