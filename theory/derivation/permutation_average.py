"""Averages of P M P' over all permutation matrices P."""

from dataclasses import dataclass
from functools import cache

import sympy

from theory.derivation.exponential_sums import FIELD, Term, n
from theory.derivation.iteration_matrices import A_DIAGONAL, A_OFF_DIAGONAL, Sums
from theory.lazy import lazy


@dataclass(frozen=True)
class Invariant:
    """A matrix with one value on the diagonal and another off it."""

    diagonal: Term
    off_diagonal: Term

    @lazy
    def on_ones(self) -> Term:
        """The eigenvalue of the vector of ones."""
        return self.diagonal + (n - 1) * self.off_diagonal

    @lazy
    def perpendicular(self) -> Term:
        """The eigenvalue of every vector whose entries sum to zero."""
        return self.diagonal - self.off_diagonal


A = Invariant(A_DIAGONAL, A_OFF_DIAGONAL)


@cache
def _chance(prescribed: int) -> Term:
    """The share of permutations that take given distinct values at ``prescribed`` places."""
    size = n.as_expr()
    return FIELD(sympy.combsimp(sympy.factorial(size - prescribed) / sympy.factorial(size)))


def average(trace: Term, total: Term) -> Invariant:
    """Entry (a, b) of P M P' is M at (π(a), π(b)): any diagonal, or any off-diagonal, entry."""
    return Invariant(_chance(1) * trace, _chance(2) * (total - trace))


def second_moment(sums: Sums, weight: Invariant) -> Invariant:
    """E[T' W T] over the relabellings T of a matrix, for W = a I + b 11'."""
    a, b = weight.perpendicular, weight.off_diagonal
    return average(
        trace=a * sums.squares + b * sums.column_squares,
        total=a * sums.row_squares + b * sums.total**2,
    )
