"""The matrices of one coordinate update and of one cyclic epoch, entry by entry."""

from dataclasses import dataclass
from functools import cache

import sympy

from theory.derivation.exponential_sums import FIELD, Term, at, i, j, k, n, power, summed, u
from theory.lazy import lazy

alpha = u - 1

# A = (1 + alpha) I - alpha 11'. The update sets x_i to PULL times the sum of the other entries.
A_DIAGONAL = (1 + alpha) - alpha
A_OFF_DIAGONAL = -alpha
PULL = -A_OFF_DIAGONAL / A_DIAGONAL


@dataclass(frozen=True)
class Sums:
    """All that an average over permutations needs to know about a matrix T."""

    trace: Term
    total: Term  # 1'T1
    row_squares: Term  # |T1|^2
    column_squares: Term  # |T'1|^2
    squares: Term  # tr(T'T)


@dataclass(frozen=True)
class Entries:
    """The entry (i, j) of an n by n matrix for i > j, i = j (in terms of i) and i < j."""

    lower: Term
    diagonal: Term
    upper: Term

    @lazy
    def row_sum(self) -> Term:
        return summed(self.lower, j, 1, i - 1) + self.diagonal + summed(self.upper, j, i + 1, n)

    @lazy
    def column_sum(self) -> Term:
        above, below = summed(self.upper, i, 1, j - 1), summed(self.lower, i, j + 1, n)
        return above + at(self.diagonal, i, j) + below

    @lazy
    def sums(self) -> Sums:
        squared = Entries(self.lower**2, self.diagonal**2, self.upper**2)
        return Sums(
            trace=summed(self.diagonal, i, 1, n),
            total=summed(self.row_sum, i, 1, n),
            row_squares=summed(self.row_sum**2, i, 1, n),
            column_squares=summed(self.column_sum**2, j, 1, n),
            squares=summed(squared.row_sum, i, 1, n),
        )


@cache
def gamma_inverse() -> Entries:
    """Column j solves Γz = e_j. Its partial sums obey σ(m) = σ(m-1) + PULL σ(m-1), σ(j) = 1."""
    sigma, m = sympy.Function("sigma"), sympy.Symbol("m", integer=True)
    recurrence = sigma(m) - sigma(m - 1) - PULL.as_expr() * sigma(m - 1)
    solution = sympy.rsolve(recurrence, sigma(m), {sigma(0): 1})
    partial_sum = FIELD(solution.subs(u.as_expr() ** m, power(k).as_expr()))  # σ(j + k)
    return Entries(PULL * at(partial_sum, k, i - j - 1), 1 / A_DIAGONAL, FIELD(0))


@cache
def cyclic_epoch() -> Entries:
    """Γ⁻¹N', where column j of N' holds minus the off-diagonal entry of A above row j."""
    inverse = gamma_inverse()
    lower = -A_OFF_DIAGONAL * summed(inverse.lower, j, 1, j - 1)
    return Entries(lower, at(lower, j, i), -A_OFF_DIAGONAL * inverse.row_sum)


@cache
def single_update() -> Sums:
    """The map that updates one coordinate: the identity, but for a row (0, PULL, ..., PULL)."""
    others = n - 1
    return Sums(
        trace=others,
        total=others * PULL + others,
        row_squares=(others * PULL) ** 2 + others,
        column_squares=others * (1 + PULL) ** 2,
        squares=others * PULL**2 + others,
    )
