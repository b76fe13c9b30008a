"""The smallest eigenvalue of a positive definite operator on symmetric matrices.

Each application is costly and a very good diagonal preconditioner is known, which is the case for
Davidson's method. SciPy's solvers stop by an absolute residual or take no preconditioner; here the
eigenvalue may be 1e-10 and is wanted to relative accuracy.
"""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from numerics.analysis.contraction import EPSILON, Array

_KEPT_AT_RESTART = 3
_BASIS_ENTRIES = 24_000_000


@dataclass(frozen=True)
class LowestModes:
    """The lowest Ritz values and matrices. An eigenvalue is within ``error`` of the first."""

    values: Array
    matrices: Array
    error: float
    converged: bool


def lowest_modes(
    operator: Callable[[Array], Array], diagonal: Array, tolerance: float, steps: int
) -> LowestModes:
    """``diagonal * X`` approximates ``operator(X)``.

    The operators here are a multiple of the identity minus a map that keeps the cone of positive
    semidefinite matrices. By the Perron-Frobenius theorem for cones the wanted eigenmatrix is in
    that cone, so the positive definite start cannot be orthogonal to it.
    """
    n, weights = len(diagonal), 1 / diagonal.ravel()
    capacity = max(2 * _KEPT_AT_RESTART, min(40, _BASIS_ENTRIES // n**2))
    basis, images = np.empty((2, capacity, n * n))
    projected = np.empty((capacity, capacity))
    direction, size = np.diag(diagonal.diagonal() ** -2.0).ravel(), 0
    for _ in range(steps):
        basis[size] = direction / np.linalg.norm(direction)
        images[size] = operator(basis[size].reshape(n, n)).ravel()
        size += 1
        projected[size - 1, :size] = basis[:size] @ images[size - 1]
        values, mixes = np.linalg.eigh(projected[:size, :size], UPLO="L")
        lowest, kept = float(values[0]), mixes[:, :_KEPT_AT_RESTART].T
        matrices = kept @ basis[:size]
        residual = kept[0] @ images[:size] - lowest * matrices[0]
        direction = weights * residual
        error = float(np.sqrt(abs(lowest) * (residual @ direction)))
        converged = error <= max(tolerance * min(lowest, abs(1 - lowest)), 4 * EPSILON)
        if converged or 2 * size >= n * (n + 1):
            return LowestModes(values[: len(kept)], matrices.reshape(-1, n, n), error, True)
        if size == capacity:
            size = len(kept)
            basis[:size], images[:size] = matrices, kept @ images
            projected[:size, :size] = np.diag(values[:size])
        for _ in range(2):
            direction -= (basis[:size] @ direction) @ basis[:size]
            direction = (direction.reshape(n, n) + direction.reshape(n, n).T).ravel()
    return LowestModes(values[: len(kept)], matrices.reshape(-1, n, n), error, False)


def mean_square_diagonal(losses: Array) -> Array:
    """1 - b_k b_l for the eigenvalues b = 1 - losses of E[T]: X - E[TXT'] but for T's variance."""
    return np.maximum(np.add.outer(losses, losses) - np.outer(losses, losses), EPSILON)
