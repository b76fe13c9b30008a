"""Matrices of symbolic size, given by one formula below, one on and one above the diagonal."""

from __future__ import annotations

from dataclasses import dataclass

from proofs_check.symbolic.index_sums import INDICES, Indexed
from theory.algebra.normal_form import Field
from theory.algebra.rational_functions import Element
from theory.errors import OutOfReachError
from theory.language.tree import ONE, Expr, N
from theory.lazy import lazy

i, j, k = INDICES


def _sum(term: Indexed, index: Expr, first: Expr, last: Expr) -> Indexed:
    divisors: list[Element] = []
    total = term.summed(index, first, last, divisors)
    if not all(map(term.field.strict_sign, set(divisors))):
        raise OutOfReachError("the ratio of a geometric sum may be 1")
    return total


@dataclass(frozen=True)
class Entries:
    """``lower`` and ``upper`` are in i and j. ``diagonal`` is in i."""

    lower: Indexed
    diagonal: Indexed
    upper: Indexed

    @classmethod
    def with_eigenvalues(cls, field: Field, on_ones: Element, perpendicular: Element) -> Entries:
        off = (on_ones - perpendicular) / field(N)
        return cls(*(Indexed.term(field, entry) for entry in (off, off + perpendicular, off)))

    @property
    def parts(self) -> tuple[Indexed, Indexed, Indexed]:
        return self.lower, self.diagonal, self.upper

    def __add__(self, other: Entries) -> Entries:
        return Entries(*(a + b for a, b in zip(self.parts, other.parts, strict=True)))

    def scaled(self, factor: Element | int) -> Entries:
        return Entries(*(part.scaled(factor) for part in self.parts))

    def transposed(self) -> Entries:
        return Entries(self.upper.swapped(), self.diagonal, self.lower.swapped())

    def __matmul__(self, other: Entries) -> Entries:
        left, right = self.lower.at(j, k), other.upper.at(i, k)
        outer = self.upper.at(j, k) * other.lower.at(i, k)
        diagonal = (
            _sum((left * right).at(j, i), k, ONE, i - 1)
            + self.diagonal * other.diagonal
            + _sum(outer.at(j, i), k, i + 1, N)
        )
        upper = other.transposed()._lower_of_product(self.transposed()).swapped()
        return Entries(self._lower_of_product(other), diagonal, upper)

    def _lower_of_product(self, other: Entries) -> Indexed:
        """For i > j the sum over k splits into k < j, k = j, j < k < i, k = i and k > i."""
        before, after = self.lower.at(j, k), self.upper.at(j, k)
        above, below = other.upper.at(i, k), other.lower.at(i, k)
        return (
            _sum(before * above, k, ONE, j - 1)
            + self.lower * other.diagonal.at(i, j)
            + _sum(before * below, k, j + 1, i - 1)
            + self.diagonal * other.lower
            + _sum(after * below, k, i + 1, N)
        )

    @lazy
    def trace(self) -> Element:
        return _sum(self.diagonal, i, ONE, N).constant

    def entry(self, row: Expr, column: Expr) -> Indexed:
        """For numbers ``row`` and ``column`` that are at most n."""
        part = self.parts[(row.value <= column.value) + (row.value < column.value)]
        return part.at(i, row).at(j, column)

    def eigenvalues(self) -> tuple[Element, Element] | None:
        """On the vector of ones and across it, if the matrix is a combination of I and 11'."""
        if not all(part.is_constant for part in self.parts) or (self.lower + -self.upper).terms:
            return None
        diagonal, off = self.diagonal.constant, self.lower.constant
        return diagonal + off * self.lower.field(N - 1), diagonal - off
