"""Iteration matrices built by applying the coordinate update, and nothing else.

This is the third witness, so it imports nothing of ours. Arrays of floats stay floats; arrays of
exact numbers or balls (``dtype=object``) stay so.
"""

from collections.abc import Iterable, Iterator
from itertools import permutations
from typing import Any, TypeAlias

import numpy as np

Array: TypeAlias = np.ndarray[Any, np.dtype[Any]]


def identity_like(matrix: Array) -> Array:
    one = matrix[0, 0] ** 0
    return np.eye(len(matrix), dtype=int).astype(matrix.dtype) * one


def family(n: int, alpha: Any) -> Array:
    """The paper's matrix: ones on the diagonal, and -alpha elsewhere."""
    return np.array([[alpha**0 if i == j else -alpha for j in range(n)] for i in range(n)])


def update(matrix: Array, x: Array, i: int) -> Array:
    """Exact line search along coordinate i, for each column of x."""
    result = x.copy()
    result[i] = x[i] - matrix[i] @ x / matrix[i, i]
    return result


def sweep(matrix: Array, order: Iterable[int]) -> Array:
    """The linear map of updating the coordinates in ``order``."""
    result = identity_like(matrix)
    for i in order:
        result = update(matrix, result, i)
    return result


def cyclic_map(matrix: Array) -> Array:
    return sweep(matrix, range(len(matrix)))


def permutation_maps(matrix: Array) -> Iterator[Array]:
    """RPCD's epoch map for each of the n! orders."""
    return (sweep(matrix, order) for order in permutations(range(len(matrix))))


def coordinate_maps(matrix: Array) -> Iterator[Array]:
    """RCD's iteration map for each of the n coordinates."""
    return (sweep(matrix, [i]) for i in range(len(matrix)))


def mean(values: Iterable[Any]) -> Any:
    total, count = 0, 0
    for value in values:
        total, count = total + value, count + 1
    return total / count


def second_moment(maps: Iterable[Array], weight: Array) -> Array:
    """E[T' W T]."""
    return mean(step.T @ weight @ step for step in maps)


def moment_operator(maps: Iterable[Array]) -> Array:
    """E[T ⊗ T], whose spectral radius is the mean-square rate."""
    return mean(np.kron(step, step) for step in maps)
