"""Epochs in O(n) time and memory for A = (1+α)I − α11ᵀ.

Exact line search sets a coordinate to α times the sum of the others, so it is enough to keep
the running sum.
"""

from dataclasses import dataclass

import numpy as np

from numerics.descent.compiling import compiled
from numerics.descent.methods import Array
from numerics.descent.orders import draw_order
from numerics.descent.scaling import renormalise, sums

#: The running sum is recomputed once this fraction of Σ|x| is all that is left of it.
_CANCELLED = 2.0**-10


@compiled()
def sweep(alpha: float, x: Array, order: Array, total: float, mass: float) -> None:
    """Update the coordinates in ``order``. ``total`` and ``mass`` are the ``sums`` of x.

    The change in the sum is kept apart from ``total``, so that small steps are not rounded away.
    """
    change, floor = 0.0, mass * _CANCELLED
    for i in order:
        old = x[i]
        mass -= abs(old)
        if mass < floor:
            x[i] = old = 0.0
            total, mass = sums(x)
            change, floor = 0.0, (mass + abs(alpha * total)) * _CANCELLED
        x[i] = new = alpha * ((total - old) + change)
        change = (change - old) + new
        mass += abs(new)


@compiled(reorder_sums=True)
def _scatter(x: Array, centre: float) -> float:
    result = 0.0
    for i in range(len(x)):
        result += (x[i] - centre) ** 2
    return result


@compiled()
def _epochs(
    alpha: float,
    on_ones: float,
    across: float,
    x: Array,
    order: Array,
    rule: int,
    state: Array,
    record: Array,
) -> None:
    total, mass, shift = renormalise(x)
    for epoch in range(len(record)):
        if epoch:
            draw_order(order, rule, state)
            sweep(alpha, x, order, total, mass)
            total, mass, shift = renormalise(x)
        # Split along the eigenspaces, the objective is a sum of positive terms.
        along, scatter = total * total / len(x), _scatter(x, total / len(x))
        record[epoch, 0] = along + scatter
        record[epoch, 1] = (on_ones * along + across * scatter) / 2
        record[epoch, 2] = shift


@dataclass(frozen=True)
class Family:
    """``on_ones`` = 1 − t and ``across`` = 1 + α are the eigenvalues, each rounded on its own."""

    n: int
    alpha: float
    on_ones: float
    across: float

    @classmethod
    def of(cls, n: int, t: float) -> "Family":
        return cls(n, t / (n - 1), 1 - t, 1 + t / (n - 1))

    @property
    def work(self) -> int:
        return self.n

    @property
    def objective_exponent(self) -> int:
        return 0

    def working_copy(self, start: Array) -> Array:
        return np.array(start, dtype=float)

    def advance(self, x: Array, order: Array, rule: int, state: Array, record: Array) -> None:
        _epochs(self.alpha, self.on_ones, self.across, x, order, rule, state, record)
