"""Many short runs on the paper's family at once, in NumPy alone.

Iterates have the shape (runs, n, columns). Each run has its own coordinates. Each column has
its own α and start, and shares the run's coordinates.
"""

from collections.abc import Iterator

import numpy as np

from numerics.descent.methods import Array, Method


def sweep_in_order(alpha: Array, x: Array) -> Array:
    """One epoch in the order 1, ..., n.

    The running sum obeys s_k = (1+α)(s_(k-1) − x_k), so s_k/(1+α)^k is a cumulative sum.
    """
    growth = np.exp(np.arange(x.shape[1])[:, None] * np.log1p(alpha))
    result = np.cumsum(x / growth, axis=1)
    np.subtract(np.einsum("rnc->rc", x)[:, None], result, out=result)
    result *= alpha * growth
    return result


def sweep_with_repeats(alpha: Array, x: Array, orders: Array) -> Array:
    """Update the coordinates ``orders[run]``, a step at a time in all runs together."""
    runs, n, columns = x.shape
    result, total = x.copy(), np.einsum("rnc->rc", x).ravel()
    # Seen as one opaque item, all the columns of a coordinate move in one step.
    item = np.dtype((np.void, x.itemsize * columns))
    rows = result.reshape(-1).view(item)
    moving, weights = np.empty(runs, item), np.tile(alpha, runs)
    values = moving.view(x.dtype)
    for places in np.ascontiguousarray(orders.T + n * np.arange(runs)):
        rows.take(places, out=moving, mode="clip")
        total -= values
        np.multiply(total, weights, out=values)
        total += values
        rows.put(places, moving)
    return result


def iterates(method: Method, alpha: Array, x: Array, rng: np.random.Generator) -> Iterator[Array]:
    """The iterates after 0, 1, 2, ... epochs, up to a relabelling of the coordinates.

    A is invariant under permutations, so RPCD is CCD on a vector that is shuffled before each
    epoch. Sums and norms do not notice the shuffle.
    """
    runs, n, columns = x.shape
    while True:
        yield x
        if method is Method.RCD:
            x = sweep_with_repeats(alpha, x, rng.integers(n, size=(runs, n)))
            continue
        if method is Method.RPCD:
            places = rng.permuted(np.arange(runs * n).reshape(runs, n), axis=1)
            x = x.reshape(-1, columns).take(places, axis=0)
        x = sweep_in_order(alpha, x)
