"""The spectral radius of cyclic descent.

The epoch map is far from normal. For the band (-0.05, -0.1, 1, -0.1, -0.05) at n = 600 the radius
is 0.103, yet a backward stable solver gives about 0.14. So a computed eigenvalue counts
only together with its condition number. Where no off-diagonal entry is positive, as in that band,
a bisection needs no eigenvector and does not suffer from this.
"""

import math
from typing import Any

import numpy as np
from scipy import sparse
from scipy.linalg import eig, solve_triangular
from scipy.sparse.csgraph import connected_components, depth_first_order

from numerics.analysis.contraction import ACCURACY, EPSILON, Array, Contraction
from numerics.matrix_files.validation import symmetric_factors

_WORK = 1e10  # in units of n³ for each eigenvalue decomposition
_HUGE = 1e100  # in a factorisation; beside anything smaller, what underflows is negligible
_ILL_CONDITIONED = "the eigenvalue is too ill-conditioned for floating point"
_NEAR_ONE = "floating point does not tell it from 1"


def is_consistently_ordered(matrix: Any) -> bool:
    """Whether there are levels such that each entry a_ij with i < j leads one level up.

    Then the radius is the square of Jacobi's, which is 1 - μ (Young's theorem).
    """
    n = matrix.shape[0]
    if matrix.nnz - n > n * n // 2:  # the entries join even levels to odd ones
        return False
    upper = sparse.triu(matrix, 1, format="coo")
    _, firsts = np.unique(connected_components(matrix, directed=False)[1], return_index=True)
    rows, columns = np.r_[upper.row, firsts], np.r_[upper.col, np.full(len(firsts), n)]
    rooted = sparse.csr_array((np.ones(len(rows)), (rows, columns)), shape=(n + 1, n + 1))
    order, parents = depth_first_order(rooted, n, directed=False)
    levels = np.zeros(n + 1, dtype=int)
    for node in order[1:]:
        levels[node] = levels[parents[node]] + (1 if node > parents[node] else -1)
    return bool((levels[upper.col] - levels[upper.row] == 1).all())


def spectral_radius(matrix: Array, rounding: float) -> Contraction | str:
    """A diagonal similarity keeps the splitting, and can make the eigenvalue well conditioned."""
    given = matrix
    for _ in range(int(np.clip(_WORK / len(matrix) ** 3, 1, 30))):
        epoch = -solve_triangular(matrix, np.triu(matrix, 1), lower=True)
        values, left, right = eig(epoch, left=True)
        top = abs(values).argmax()
        radius, y, x = abs(values[top]), left[:, top], right[:, top]
        # To first order, relative errors of size ε in the entries move the eigenvalue by this much.
        residual = np.linalg.norm(epoch @ x - values[top] * x)
        shift = EPSILON * (abs(y) @ abs(epoch) @ abs(x)) + residual
        if shift <= abs(np.vdot(y, x)) * (ACCURACY / 100 * min(radius, 1 - radius) + rounding):
            return Contraction.from_value(radius) if 1 - radius > 4 * rounding else _NEAR_ONE
        scale = np.sqrt((abs(x) + 1e-12) / (abs(y) + 1e-12))
        matrix = matrix * scale / scale[:, None]
    if (np.triu(given, 1) > 0).any():
        return _ILL_CONDITIONED
    return bisected_radius(sparse.csr_array(given), rounding)


def bisected_radius(matrix: Any, rounding: float) -> Contraction | str:
    """For a sparse A = I - L - L' with L >= 0 strictly lower triangular.

    ρ < λ exactly if I - L - L'/λ is a nonsingular M-matrix, since that is a regular splitting. And
    it is one exactly if its pivots are positive, in any order of elimination. Only a pivot can lose
    digits to cancellation, and a diagonal similarity changes none of them.
    """
    lower, upper = sparse.tril(matrix, format="csc"), sparse.triu(matrix, 1, format="csc")
    # Of -log ρ. No submatrix has a larger radius, and one of size 2 has the square of its entry.
    low, high = 0.0, -2 * math.log(-upper.data.min())
    while high - low > 1e-13 * min(high, 1) + 4 * EPSILON * max(high, 1):
        middle = (low + high) / 2
        below = _has_positive_pivots(lower + upper * math.exp(middle)) if middle < 700 else None
        if below is None:
            return _ILL_CONDITIONED
        low, high = (middle, high) if below else (low, middle)
    return Contraction(math.exp(-high), -math.expm1(-high)) if high > 4 * rounding else _NEAR_ONE


def _has_positive_pivots(matrix: Any) -> bool | None:
    """None if the entries grow out of range before the first pivot that is not positive."""
    try:
        factors = symmetric_factors(matrix)
    except RuntimeError:  # a pivot is zero or, after an overflow, is not a number
        return None
    upper = factors.U
    on_diagonal = np.argsort(factors.perm_r) == np.argsort(factors.perm_c)
    good = on_diagonal & (upper.diagonal() > 0)
    steps = len(good) if good.all() else int(good.argmin())
    parts = (factors.L[: steps + 1, :steps], upper[:steps, : steps + 1])
    return bool(good.all()) if all((abs(part.data) < _HUGE).all() for part in parts) else None
