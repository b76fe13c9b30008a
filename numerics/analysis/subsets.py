"""Exact averages over all n! orders, by dynamic programming over the 2^n subsets.

Let F(S) be the mean of TXT' over the orders of the set S. The last coordinate of such an order is
uniform on S and the others are in uniform order, so F(S) is the mean over i in S of
T_i F(S - i) T_i'. Only the sets of two sizes are held at a time.
"""

from functools import lru_cache
from math import comb

import numpy as np

from numerics.analysis.contraction import ACCURACY, Array, Contraction, Rates
from numerics.analysis.davidson import lowest_modes, mean_square_diagonal
from numerics.descent.compiling import compiled

#: Exact by default, and exact on request. Time and memory more than double with each size.
USUAL_SIZE, LARGEST_SIZE = 16, 20


def exact_rates(matrix: Array, root: Array) -> Rates:
    """RPCD's rates for the dense ``matrix`` = root' root."""
    identity = np.eye(len(matrix))
    first, turned = _in_eigenbasis_of_mean(root)
    distance = _average(identity, matrix, identity, both_sides=True)
    energy = _average(identity, turned, turned, both_sides=True)
    return {
        "rho_rpcd": Contraction.from_value(abs(first).max()),
        "ms_rpcd": _mean_square_rate(first, turned),
        "norm_S": Contraction.from_value(abs(np.linalg.eigvalsh(distance)[-1])),
        "norm_G": Contraction.from_value(abs(np.linalg.eigvalsh(energy)[-1])),
    }


def mean_square_rate(root: Array) -> Contraction | str:
    """ρ(E[T ⊗ T]) alone."""
    return _mean_square_rate(*_in_eigenbasis_of_mean(root))


def mean_square_map(root: Array, form: Array) -> Array:
    """E[T' form T] in the energy coordinates."""
    return _average(form, root.T, root.T, both_sides=True)


def _in_eigenbasis_of_mean(root: Array) -> tuple[Array, Array]:
    """The eigenvalues of E[T], and as rows the directions of the projections in its eigenbasis."""
    values, basis = np.linalg.eigh(_average(np.eye(len(root)), root.T, root.T, both_sides=False))
    return values, root.T @ basis


def _mean_square_rate(first: Array, directions: Array) -> Contraction | str:
    def loss(x: Array) -> Array:
        return x - _average(x, directions, directions, both_sides=True)

    modes = lowest_modes(loss, mean_square_diagonal(1 - first), tolerance=1e-11, steps=150)
    if not (modes.converged or modes.error <= ACCURACY * modes.values[0]):
        return "the eigenvalue iteration did not converge"
    return Contraction.from_gap(modes.values[0])


def _average(start: Array, along: Array, across: Array, both_sides: bool) -> Array:
    """E[T start T'] or E[T start], for the steps T_i = I - along[i] across[i]'."""
    n = len(start)
    layers = np.empty((2, comb(n, n // 2), n * n))
    layers[0, 0] = start.ravel()
    along, across = np.ascontiguousarray(along), np.ascontiguousarray(across)
    _climb(layers, along, across, *_subsets(n), both_sides)
    return layers[n % 2, 0].reshape(n, n).copy()


@lru_cache(maxsize=1)
def _subsets(n: int) -> tuple[Array, Array, Array]:
    """The bit masks by size, their sizes, and the place of each mask among those of its size."""
    sizes = np.bitwise_count(np.arange(1 << n)).astype(np.int64)
    masks = np.argsort(sizes, kind="stable")
    places = np.empty_like(masks)
    places[masks] = np.arange(1 << n) - np.searchsorted(sizes[masks], sizes[masks])
    return masks, sizes, places


@compiled(reorder_sums=True)
def _climb(
    layers: Array,
    along: Array,
    across: Array,
    masks: Array,
    sizes: Array,
    places: Array,
    both_sides: bool,
) -> None:
    """With w = F'q, a step gives F - pw' on one side, and F - pw' - wp' + (q'w)pp' on both."""
    n = len(along)
    images, chosen = np.empty((n, n)), np.empty((n, n))
    for mask in masks[1:]:
        size = sizes[mask]
        total, count = layers[size % 2, places[mask]], 0
        total[:] = 0
        for i in range(n):
            if not mask >> i & 1:
                continue
            before = layers[1 - size % 2, places[mask ^ (1 << i)]]
            for k in range(n * n):
                total[k] += before[k]
            w, square = images[count], before.reshape(n, n)
            w[:] = 0
            for j in range(n):
                weight = across[i, j]
                for k in range(n):
                    w[k] += weight * square[j, k]
            half = 0.0
            if both_sides:
                for k in range(n):
                    half += across[i, k] * w[k] / 2
            for k in range(n):
                w[k] -= half * along[i, k]
                chosen[count, k] = along[i, k]
            count += 1
        change = chosen[:count].T @ images[:count]
        for j in range(n):
            for k in range(n):
                lost = change[j, k] + change[k, j] if both_sides else change[j, k]
                total[j * n + k] = (total[j * n + k] - lost) / size
