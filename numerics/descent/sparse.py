"""Epochs in O(nonzeros) time for any symmetric positive definite matrix.

Exact line search commutes with a diagonal change of variables. So the work is done on
y = D^(1/2) x, where the diagonal is 1 and a step needs no division, and results are about x.
"""

from dataclasses import dataclass
from typing import Any

import numpy as np
from scipy.sparse import csr_array

from numerics.descent.compiling import compiled
from numerics.descent.methods import Array
from numerics.descent.orders import draw_order
from numerics.descent.scaling import renormalise


@compiled(reorder_sums=True)
def sweep(starts: Array, columns: Array, values: Array, y: Array, order: Array) -> None:
    """Update the coordinates in ``order``, given the off-diagonal entries row by row."""
    for i in order:
        new = 0.0
        for k in range(starts[i], starts[i + np.uint64(1)]):
            new -= values[k] * y[columns[k]]
        y[i] = new


@compiled()
def _measure(lower: tuple[Array, ...], weights: Array, y: Array) -> tuple[float, float]:
    """‖x‖² and the objective. By symmetry the entries below the diagonal are enough."""
    starts, columns, values = lower
    distance = objective = 0.0
    for i in range(len(y)):
        row = y[i] / 2
        for k in range(starts[i], starts[i + 1]):
            row += values[k] * y[columns[k]]
        distance += weights[i] * y[i] * y[i]
        objective += row * y[i]
    return distance, max(objective, 0.0)


@compiled()
def _epochs(
    rows: tuple[Array, Array, Array],
    lower: tuple[Array, Array, Array],
    weights: Array,
    y: Array,
    order: Array,
    rule: int,
    state: Array,
    record: Array,
) -> None:
    for epoch in range(len(record)):
        if epoch:
            draw_order(order, rule, state)
            sweep(rows[0], rows[1], rows[2], y, order)
        record[epoch, 2] = renormalise(y)[2]
        record[epoch, 0], record[epoch, 1] = _measure(lower, weights, y)


@dataclass(frozen=True, eq=False)
class Sparse:
    """A = 2^``objective_exponent`` R (I + C) R, with R = diag(``roots``).

    ``rows`` is C, and ``lower`` its lower triangle, as (row starts, columns, values).
    """

    rows: tuple[Array, Array, Array]
    lower: tuple[Array, Array, Array]
    roots: Array
    weights: Array  # 1/roots²
    objective_exponent: int

    @classmethod
    def of(cls, matrix: Any) -> "Sparse":
        matrix = csr_array(matrix)
        n, column = matrix.shape[0], matrix.indices
        row = np.repeat(np.arange(n, dtype=column.dtype), np.diff(matrix.indptr))
        exponent = int(np.frexp(matrix.diagonal().max())[1])
        diagonal = np.ldexp(matrix.diagonal(), -exponent)
        roots = np.sqrt(diagonal)
        values = np.ldexp(matrix.data, -exponent) / (roots[row] * roots[column])

        def part(kept: Array) -> tuple[Array, Array, Array]:
            # Unsigned indices spare the compiled code a test for negative ones.
            starts = np.concatenate(([0], np.cumsum(np.bincount(row[kept], minlength=n))))
            return starts.astype(np.uint32), column[kept].astype(np.uint32), values[kept]

        return cls(part(row != column), part(row > column), roots, 1 / diagonal, exponent)

    @property
    def n(self) -> int:
        return len(self.roots)

    @property
    def work(self) -> int:
        return self.n + len(self.rows[2])

    def working_copy(self, start: Array) -> Array:
        return start * self.roots

    def advance(self, x: Array, order: Array, rule: int, state: Array, record: Array) -> None:
        _epochs(self.rows, self.lower, self.weights, x, order, rule, state, record)
