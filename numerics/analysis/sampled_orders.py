"""Solving with Γ, the lower triangle of A in a given order, for many orders at once.

An epoch maps x to x - Γ⁻¹Ax, and the reversed order has the triangle Γ'.
"""

from collections.abc import Callable, Iterator
from typing import Any

import numpy as np
from scipy import sparse
from scipy.linalg import solve_triangular

from numerics.analysis.contraction import Array
from numerics.descent.compiling import compiled

_BATCH_ENTRIES = 1 << 16
#: How many more operations BLAS does in a given time than a loop over a sparse row.
_BLAS_ADVANTAGE = 5
#: The cost of copying, transposing and adding one entry of a solution, in such operations.
_HANDLING = 12


class Triangles:
    """The triangles of one sparse matrix with unit diagonal."""

    def __init__(self, matrix: Any) -> None:
        self.n = n = int(matrix.shape[0])
        self._beside = sparse.csr_array(matrix - sparse.eye_array(n))
        by_blas = n * n / _BLAS_ADVANTAGE + 8 * _HANDLING * n
        self._dense = matrix.toarray() if by_blas < matrix.nnz else None
        #: Operations for one order and one right-hand side.
        self.cost = min(matrix.nnz, by_blas) / 2 + _HANDLING * n

    def draw(self, count: int, generator: np.random.Generator) -> Array:
        orders = np.tile(np.arange(self.n, dtype=np.int32), (count, 1))
        return generator.permuted(orders, axis=1, out=orders)

    def batches(self, orders: Array, columns: int) -> Iterator[Array]:
        step = max(1, _BATCH_ENTRIES // (self.n * columns))
        return (orders[k : k + step] for k in range(0, len(orders), step))

    def solve(self, orders: Array, sides: Array) -> Array:
        """Γ⁻¹ sides for each order. ``sides`` is one matrix, or one for each order."""
        result = np.empty((len(orders), *sides.shape[-2:]))
        result[:] = sides
        if self._dense is not None and sides.shape[-1] > self.n // 8:
            for order, x in zip(orders, result, strict=True):
                triangle = self._dense.take(order, 0).take(order, 1)
                x[order] = solve_triangular(triangle, x[order], lower=True, check_finite=False)
        else:
            rows = self._beside
            _substitute(rows.indptr, rows.indices, rows.data, np.ascontiguousarray(orders), result)
        return result

    def forms(self, orders: Array, sides: Array, form: Callable[[Array], Array]) -> Array:
        """For each order, the mean of form(Γ⁻¹ sides) over it and its reverse."""
        pairs = [
            form(self.solve(batch, sides)) + form(self.solve(batch[:, ::-1], sides))
            for batch in self.batches(orders, sides.shape[1])
        ]
        return np.concatenate(pairs) / 2

    def mean_solution(self, orders: Array, sides: Array) -> Array:
        """The mean of Γ⁻¹ sides over the orders and their reverses."""
        total = np.zeros(sides.shape)
        for batch in self.batches(orders, sides.shape[1]):
            for way in (batch, batch[:, ::-1]):
                total += _summed(self.solve(way, sides))
        return total / (2 * len(orders))

    def mean_inverse(self, orders: Array) -> Array:
        """The mean of Γ⁻¹ over the orders and their reverses, which is symmetric."""
        identity, total = np.eye(self.n), np.zeros((self.n, self.n))
        for batch in self.batches(orders, self.n):
            total += _summed(self.solve(batch, identity))
        return (total + total.T) / (2 * len(orders))

    def mean_congruence(self, orders: Array, middle: Array) -> Array:
        """The mean of Γ⁻¹ middle Γ⁻ᵀ over the orders and their reverses."""
        total = np.zeros((self.n, self.n))
        for batch in self.batches(orders, self.n):
            for way in (batch, batch[:, ::-1]):
                total += _summed(self.solve(way, self.solve(way, middle).mT))
        return (total + total.T) / (4 * len(orders))


def dots(left: Array, right: Array) -> Array:
    """Inner products, column by column."""
    return (left * right).sum(axis=-2)


def _summed(stack: Array) -> Array:
    return stack[0] if len(stack) == 1 else stack.sum(axis=0)


@compiled()
def _substitute(starts: Array, columns: Array, entries: Array, orders: Array, x: Array) -> None:
    for sample in range(len(orders)):
        done = np.zeros(orders.shape[1], dtype=np.bool_)
        for i in orders[sample]:
            row = x[sample, i]
            for place in range(starts[i], starts[i + 1]):
                if done[columns[place]]:
                    entry, earlier = entries[place], x[sample, columns[place]]
                    for k in range(len(row)):
                        row[k] -= entry * earlier[k]
            done[i] = True
