"""The spectral radius of cyclic descent.

The epoch map is far from normal. For the band (-0.05, -0.1, 1, -0.1, -0.05) at n = 600 the radius
is 0.103, yet a backward stable solver gives about 0.14. So a computed eigenvalue counts
only together with its condition number.
"""

from typing import Any

import numpy as np
from scipy import sparse
from scipy.linalg import eig, solve_triangular
from scipy.sparse.csgraph import connected_components, depth_first_order

from numerics.analysis.contraction import ACCURACY, EPSILON, Array, Contraction

_WORK = 1e10  # in units of n³ for each eigenvalue decomposition
_NEAR_ONE = "floating point does not tell it from 1"


def is_consistently_ordered(matrix: Any) -> bool:
    """Whether there are levels such that each entry a_ij with i < j leads one level up.

    Then the radius is the square of Jacobi's, which is 1 - μ (Young's theorem).
    """
    n, upper = matrix.shape[0], sparse.triu(matrix, 1, format="coo")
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
    return "the eigenvalue is too ill-conditioned for floating point"
