"""RPCD's rates from sampled orders, each paired with its reverse.

Each gap 1 - rate is the least eigenvalue of the mean of a random symmetric operator D. It is formed
from Γ⁻¹ and never by subtracting from the identity, so the noise shrinks with the gap. For a
vector with the gradient r, an epoch takes the step z = Γ⁻¹r and lowers x'Ax by z'z.
"""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from numerics.analysis.brackets import FEWEST, FRESH, RIVALS, Bracket, bracket, estimated_rate
from numerics.analysis.contraction import Array, Contraction, Rates
from numerics.analysis.davidson import lowest_modes, mean_square_diagonal
from numerics.analysis.sampled_orders import Triangles, dots

MOST_PAIRS = 4000

# Work is counted in operations and not in seconds, so that a seed fixes the result.
_WORK = 5e9
_STEPS = 30


@dataclass(frozen=True)
class Sampler:
    """Estimates for ``matrix`` = root' root. ``rounding`` widens every interval."""

    matrix: Array
    root: Array
    triangles: Triangles
    generator: np.random.Generator
    rounding: float
    most_pairs: int = MOST_PAIRS

    def first_moment_rates(self) -> Rates:
        """The rates that need only the means of Γ⁻¹ and Γ⁻ᵀΓ⁻¹."""
        a, root, triangles, rounding = self.matrix, self.root, self.triangles, self.rounding
        count = max(FEWEST, self._affordable(solves=5))
        orders = triangles.draw(count, self.generator)
        first = triangles.mean_inverse(orders)
        second = triangles.mean_congruence(orders, np.eye(len(a)))

        def lowest(
            values: Array, vectors: Array, to_gradient: Array, form: Callable[..., Array]
        ) -> Bracket:
            v, fresh = vectors[:, :RIVALS], triangles.draw(FRESH * count, self.generator)
            r = to_gradient @ v
            return bracket(
                values[:RIVALS], count, triangles.forms(fresh, r, lambda z: form(v, r, z))
            )

        losses, modes = np.linalg.eigh(root @ first @ root.T)
        slow = lowest(losses, modes, root.T, lambda v, r, z: dots(r, z))
        # E[T] may have negative eigenvalues too, and their gap is 2 - loss.
        swinging = lowest(2 - losses[::-1], modes[:, ::-1], root.T, lambda v, r, z: 2 - dots(r, z))
        losses, modes = np.linalg.eigh(root @ second @ root.T)
        energy = lowest(losses, modes, root.T, lambda v, r, z: dots(z, z))
        losses, modes = np.linalg.eigh(first @ a + a @ (first - second @ a))
        distance = lowest(losses, modes, a, lambda v, r, z: dots(2 * v - z, z))
        return {
            "rho_rpcd": estimated_rate(slow, swinging, rounding=rounding),
            "norm_S": estimated_rate(distance, rounding=rounding, contracts=False),
            "norm_G": estimated_rate(energy, rounding=rounding),
        }

    def mean_square_rate(self) -> Contraction | str:
        """With K = I - T in energy coordinates, D maps X to KX + XK' - KXK'."""
        triangles, count = self.triangles, self._affordable(solves=_STEPS)
        if 8 * count < FEWEST:
            return "sampling would take too long at this size; it is between rho_rpcd^2 and norm_G"
        count = max(count, FEWEST)
        orders = triangles.draw(count, self.generator)
        losses, basis = np.linalg.eigh(self.root @ triangles.mean_inverse(orders) @ self.root.T)
        root, sums = basis.T @ self.root, np.add.outer(losses, losses)

        def loss(x: Array) -> Array:
            return sums * x - root @ triangles.mean_congruence(orders, root.T @ x @ root) @ root.T

        modes = lowest_modes(loss, mean_square_diagonal(losses), tolerance=1e-4, steps=_STEPS)
        if modes.error > modes.values[0] / 100 + self.rounding:
            return "the eigenvalue iteration did not converge"
        rivals = 1 + int((modes.values[1:2] < 1.05 * modes.values[0]).sum())
        fresh = triangles.draw(FRESH * count, self.generator)
        samples = [self._square_losses(fresh, root, x) for x in modes.matrices[:rivals]]
        found = bracket(modes.values[:rivals], count, np.transpose(samples), modes.error)
        return estimated_rate(found, rounding=self.rounding)

    def _affordable(self, solves: int) -> int:
        """How many pairs, if each takes so many solves with a square right-hand side."""
        return int(min(self.most_pairs, _WORK / (solves * self.triangles.n * self.triangles.cost)))

    def _square_losses(self, orders: Array, root: Array, x: Array) -> Array:
        """<X, DX> = 2 tr(Γ⁻¹R'X²R) - tr(Γ⁻ᵀYΓ⁻¹Y) with Y = R'XR, which reversal keeps."""
        solve, half = self.triangles.solve, x @ root
        square, y = half.T @ half, root.T @ half
        samples = [
            2 * np.einsum("sii->s", solve(batch, square))
            - np.einsum("sij,sji->s", solve(batch[:, ::-1], y), solve(batch, y))
            for batch in self.triangles.batches(orders, len(x))
        ]
        return np.concatenate(samples)
