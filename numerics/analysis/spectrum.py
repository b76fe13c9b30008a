"""The extreme eigenvalues of a matrix too large to diagonalise."""

from typing import Any

import numpy as np
from scipy import sparse
from scipy.linalg import eigvalsh
from scipy.sparse.linalg import ArpackNoConvergence, LinearOperator, eigsh

from numerics.analysis.contraction import EPSILON
from numerics.matrix_files.validation import is_dense, symmetric_factors


def extreme_eigenvalues(matrix: Any, dominance: float) -> tuple[float, float]:
    """μ and L of a sparse positive definite matrix with unit diagonal."""
    n = matrix.shape[0]
    if is_dense(matrix):
        values = eigvalsh(matrix.toarray().T, overwrite_a=True, check_finite=False)
        return float(values[0]), float(values[-1])
    disc = 1 - dominance * (1 + 1e-10) - 1e-14  # below Gershgorin's bound
    mirrored = 2 * sparse.eye_array(n) - matrix
    return _lowest(matrix, max(disc, 0)), 2 - _lowest(mirrored, disc)


def _lowest(matrix: Any, below: float) -> float:
    """Lanczos on the shifted inverse. In a cluster, bisection first moves the shift closer."""
    n, above = matrix.shape[0], 1.0
    identity, start = sparse.eye_array(n), np.random.default_rng(0).standard_normal(n)
    while above - below > 4 * EPSILON * max(1, abs(below)):
        solve = symmetric_factors(matrix - below * identity).solve
        inverse = LinearOperator((n, n), solve, dtype=float)
        try:
            return below + 1 / float(eigsh(inverse, 1, v0=start, tol=1e-12, maxiter=5)[0][0])
        except ArpackNoConvergence:
            for _ in range(7):
                middle = (below + above) / 2
                definite = _is_definite(matrix - middle * identity)
                below, above = (middle, above) if definite else (below, middle)
    return below


def _is_definite(matrix: Any) -> bool:
    try:
        factors = symmetric_factors(matrix)
    except RuntimeError:  # singular
        return False
    return bool((factors.perm_r == factors.perm_c).all() and (factors.U.diagonal() > 0).all())
