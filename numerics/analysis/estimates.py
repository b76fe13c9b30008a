"""RPCD's rates from sampled orders, with confidence intervals.

Each gap 1 - rate is the least eigenvalue of the mean of a random symmetric operator D. Two
independent samples of orders, each order paired with its reverse, bracket it:

* The least eigenvalue of the first sample's mean is at most that sample's mean of v'Dv for the
  true eigenvector v. So it errs low, but for the noise of a mean of scalars.
* For the eigenvector w found there, the true mean of w'Dw is at least the gap. So the second
  sample's mean of w'Dw errs high, but for the noise of a mean of scalars.

Close or equal eigenvalues widen the bracket and do not break it. D is formed from Γ⁻¹ and never
by subtracting from the identity, so the noise shrinks with the gap.
"""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from scipy.special import stdtrit

from numerics.analysis.contraction import Array, Contraction, Rates
from numerics.analysis.davidson import lowest_modes, mean_square_diagonal
from numerics.analysis.sampled_orders import Triangles

CONFIDENCE = 0.99
#: Pairs of orders in the first sample. With fewer, a mean is too far from normal.
FEWEST_PAIRS, MOST_PAIRS = 16, 4000

# Work is counted in operations and not in seconds, so that a seed fixes the result.
_WORK = 1e10
_STEPS = 30
#: The true eigenvector may be near any of the lowest few, and their noise may differ.
_RIVALS = 6


@dataclass(frozen=True)
class _Bracket:
    low: float
    centre: float
    high: float


@dataclass(frozen=True)
class Sampler:
    """Estimates for ``matrix`` = root' root. ``rounding`` widens every interval."""

    matrix: Array
    root: Array
    triangles: Triangles
    generator: np.random.Generator
    rounding: float
    most_pairs: int = MOST_PAIRS

    def norms(self) -> Rates:
        """The rates that need only the means of Γ⁻¹ and Γ⁻ᵀΓ⁻¹."""
        a, root, triangles = self.matrix, self.root, self.triangles
        count = max(FEWEST_PAIRS, self._affordable(5 * triangles.n))
        orders = triangles.draw(count, self.generator)
        first = triangles.mean_inverse(orders)
        second = triangles.mean_congruence(orders, np.eye(len(a)))
        losses, modes = np.linalg.eigh(root @ first @ root.T)
        slow = self._lowest(losses, modes, count, root.T, lambda v, r, z: _dots(r, z))
        # E[T] may have negative eigenvalues too, and their gap is 2 - loss.
        swinging = self._lowest(
            2 - losses[::-1], modes[:, ::-1], count, root.T, lambda v, r, z: 2 - _dots(r, z)
        )
        energy = self._lowest(
            *np.linalg.eigh(root @ second @ root.T), count, root.T, lambda v, r, z: _dots(z, z)
        )
        distance = self._lowest(
            *np.linalg.eigh(first @ a + a @ first - a @ second @ a),
            count,
            a,
            lambda v, r, z: _dots(2 * v - z, z),
        )
        return {
            "rho_rpcd": self._rate(slow, swinging),
            "norm_S": self._rate(distance, contracts=False),
            "norm_G": self._rate(energy),
        }

    def mean_square_rate(self) -> Contraction | str:
        """With K = I - T in energy coordinates, D maps X to KX + XK' - KXK'."""
        triangles = self.triangles
        count = self._affordable(4 * triangles.n * _STEPS / 4)
        if 4 * count < FEWEST_PAIRS:
            return (
                "too few orders can be sampled at this size; it lies between rho_rpcd^2 and norm_G"
            )
        count = max(count, FEWEST_PAIRS)
        orders = triangles.draw(count, self.generator)
        losses, basis = np.linalg.eigh(self.root @ triangles.mean_inverse(orders) @ self.root.T)
        root, sums = basis.T @ self.root, np.add.outer(losses, losses)

        def loss(x: Array) -> Array:
            return sums * x - root @ triangles.mean_congruence(orders, root.T @ x @ root) @ root.T

        modes = lowest_modes(loss, mean_square_diagonal(losses), tolerance=1e-4, steps=_STEPS)
        if modes.error > modes.values[0] / 100 + self.rounding:
            return "the eigenvalue iteration did not converge"
        rivals = 1 + int((modes.values[1:2] < 1.05 * modes.values[0]).sum())
        fresh = triangles.draw(4 * count, self.generator)
        samples = [self._square_losses(fresh, root, x) for x in modes.matrices[:rivals]]
        found = _bracket(modes.values[:rivals], count, np.transpose(samples))
        return self._rate(_Bracket(found.low - modes.error, found.centre, found.high))

    def _affordable(self, solves: float) -> int:
        return int(min(self.most_pairs, _WORK / (solves * self.triangles.cost)))

    def _lowest(
        self,
        values: Array,
        vectors: Array,
        count: int,
        to_gradient: Array,
        form: Callable[[Array, Array, Array], Array],
    ) -> _Bracket:
        """``form`` gives v'Dv from a vector v, the gradient r there, and the step z = Γ⁻¹r."""
        v, solve = vectors[:, :_RIVALS], self.triangles.solve
        r, fresh = to_gradient @ v, self.triangles.draw(4 * count, self.generator)
        samples = [
            (form(v, r, solve(batch, r)) + form(v, r, solve(batch[:, ::-1], r))) / 2
            for batch in self.triangles.batches(fresh, _RIVALS)
        ]
        return _bracket(values[:_RIVALS], count, np.concatenate(samples))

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

    def _rate(self, *ends: _Bracket, contracts: bool = True) -> Contraction | str:
        """The rate whose gap is the least of ``ends``."""
        low = min(1, *(end.low for end in ends)) - self.rounding
        high = min(1, min(end.high for end in ends) + self.rounding)
        if contracts and low <= 0:
            return "the sampled orders do not tell it from 1"
        gap = min(high, *(end.centre for end in ends))
        return Contraction(1 - gap, gap, (low, high))


def _dots(left: Array, right: Array) -> Array:
    return (left * right).sum(axis=-2)


def _bracket(values: Array, count: int, fresh: Array) -> _Bracket:
    """From the lowest eigenvalues of a mean of ``count``, and fresh values of their forms."""
    spread = stdtrit(count - 1, (1 + CONFIDENCE) / 2) * fresh.std(axis=0, ddof=1)
    mean = float(fresh[:, 0].mean())
    low = float((values - spread / np.sqrt(count)).min())
    high = mean + float(spread[0] / np.sqrt(len(fresh)))
    # To second order the two biases are opposite and equal.
    centre = (float(values[0]) + mean) / 2
    return _Bracket(min(low, centre), centre, max(high, centre))
