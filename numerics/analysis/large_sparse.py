"""The rates of the mean iterate, for a sparse matrix too large to hold as a dense one."""

import warnings
from functools import partial
from typing import Any

import numpy as np
from scipy import sparse
from scipy.linalg import cho_factor, cho_solve
from scipy.sparse.linalg import ArpackError, LinearOperator, eigs, lobpcg

from numerics.analysis.brackets import FEWEST, FRESH, RIVALS, Bracket, bracket, estimated_rate
from numerics.analysis.contraction import ACCURACY, Array, Contraction
from numerics.analysis.cyclic import bisected_radius
from numerics.analysis.sampled_orders import Triangles, dots
from numerics.matrix_files.validation import is_dense, row_blocks, symmetric_factors

MOST_NONZEROS = 500_000
_WORK = 3e6  # pairs of orders times nonzeros
_STEPS = 40
_ROUNDING = 1e-13


def cyclic_rate(matrix: Any) -> Contraction | str:
    """Arnoldi's method takes one factorisation. Where it fails, a bisection takes fifty."""
    if np.count_nonzero(matrix.data > 0) > matrix.shape[0]:
        return "at this size it needs a consistent ordering, or no positive off-diagonal entry"
    try:
        return _confirmed_rate(matrix) or bisected_radius(matrix, _ROUNDING)
    except MemoryError:
        return "there is not enough memory to factorise the matrix"


def _confirmed_rate(matrix: Any) -> Contraction | None:
    """Where no off-diagonal entry is positive, P = A⁻¹N' is nonnegative and ρ = τ/(1 + τ).

    τ is P's spectral radius. It lies between the least and the greatest of the ratios (Px)_i/x_i
    for any positive x (Collatz and Wielandt), which confirms what Arnoldi's method proposes.
    """
    n = matrix.shape[0]
    blocks = [-sparse.triu(block, 1 + start, format="csr") for start, block in row_blocks(matrix)]
    if is_dense(matrix):
        factor = cho_factor(matrix.toarray().T, overwrite_a=True, check_finite=False)
        solve = partial(cho_solve, factor, check_finite=False)
    else:
        solve = symmetric_factors(matrix).solve
    operator = LinearOperator(
        (n, n), lambda x: solve(np.concatenate([block @ x for block in blocks])), dtype=float
    )
    try:
        x = operator @ abs(eigs(operator, 1, v0=np.ones(n), maxiter=20)[1][:, 0])
    except ArpackError:
        return None
    coupled = np.diff(matrix.indptr) > 1  # any other coordinate is solved in one step
    if (x[coupled] > 0).all():
        ratios = (operator @ x)[coupled] / x[coupled]
        if np.ptp(ratios) <= ACCURACY * ratios.min():
            return Contraction.from_gap(1 / (1 + np.median(ratios)))
    return None


def permutation_rate(
    matrix: Any, mu: float, top: float, generator: np.random.Generator, rounding: float
) -> Contraction | str:
    """rho_rpcd from the lowest eigenvalues of R mean(Γ⁻¹) R', which is applied and never formed."""
    if matrix.nnz > MOST_NONZEROS:
        return f"at this size it is estimated only up to {MOST_NONZEROS:,} nonzeros"
    triangles, factors = Triangles(matrix), symmetric_factors(matrix)
    root = (factors.L @ sparse.diags_array(np.sqrt(factors.U.diagonal()))).tocsr()[factors.perm_r].T
    count = int(np.clip(_WORK / matrix.nnz, FEWEST, 200))
    orders = triangles.draw(count, generator)

    def loss(y: Array) -> Array:
        """In units of μ."""
        return root @ triangles.mean_solution(orders, root.T @ y) / mu

    def precondition(y: Array) -> Array:
        """μ (RR')⁻¹, which leaves only the conditioning of mean(Γ⁻¹)."""
        return mu * (root @ factors.solve(factors.solve(root.T @ y)))

    start = precondition(precondition(generator.standard_normal((triangles.n, RIVALS))))
    with warnings.catch_warnings(action="ignore"):  # the residual is judged below
        values, vectors = lobpcg(
            loss, np.linalg.qr(start)[0], M=precondition, tol=1e-3, maxiter=_STEPS, largest=False
        )
    residual = loss(vectors[:, :1]) - values[0] * vectors[:, :1]
    error = float(np.sqrt(abs(values[0] * dots(residual, precondition(residual))[0])))
    if not error < values[0] / 100:
        return "the eigenvalue iteration did not converge"
    r = root.T @ vectors
    fresh = triangles.forms(triangles.draw(FRESH * count, generator), r, lambda z: dots(r, z))
    # If v'Tv = -c for a unit vector, the step z has (1 + c)² <= z'Az <= L z'z <= L (1 - c²). So
    # the gap of a negative eigenvalue is at least 2/(L + 1).
    swinging = Bracket(2 / (top + 1), 1, 1)
    return estimated_rate(
        bracket(mu * values, count, fresh, mu * error), swinging, rounding=rounding
    )
