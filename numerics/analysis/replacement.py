"""The mean-square rate of sampling with replacement, which needs no average over orders."""

import numpy as np

from numerics.analysis.contraction import ACCURACY, Array, Contraction
from numerics.analysis.davidson import lowest_modes

_WORK = 4e11  # in units of n³ for each step


def mean_square_rate(eigenvalues: Array, root: Array) -> Contraction | str:
    """ρ(E[T ⊗ T]) per epoch, where root root' = diag(eigenvalues).

    With u_i the columns of ``root``, n(X - E[T_i X T_i']) = ΛX + XΛ - Σ (u_i'Xu_i) u_i u_i'. The
    last term is at most half of the others, so these precondition it to within a factor of two.
    """
    n, sums = len(root), np.add.outer(eigenvalues, eigenvalues)

    def loss(x: Array) -> Array:
        """A quarter, which is at most 1/2: the solver is then accurate relative to it."""
        return (sums * x - (root * np.einsum("ki,ki->i", root, x @ root)) @ root.T) / 4

    steps = int(min(2000, _WORK / n**3))
    modes = lowest_modes(loss, sums / 4, tolerance=1e-11, steps=steps)
    if not (modes.converged or modes.error <= ACCURACY * modes.values[0]):
        return f"the eigenvalue iteration did not converge in {steps} steps"
    return Contraction.repeated(4 * float(modes.values[0]) / n, n)
