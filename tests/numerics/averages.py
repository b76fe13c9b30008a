"""Averages over all orders of the family, from the update alone, at sizes where n! is too many."""

from fractions import Fraction
from itertools import combinations

import numpy as np
from flint import fmpq, fmpq_mat

from numerics import dense


def exact(matrix):
    return fmpq_mat([[fmpq(*Fraction(x).as_integer_ratio()) for x in row] for row in matrix])


def fractions(matrix):
    return np.array([[Fraction(int(x.p), int(x.q)) for x in row] for row in matrix.tolist()])


def _over_subsets(A, start, step):
    """The mean over the orders of a set is the mean, over its members, of one step on the rest."""
    maps, means = [exact(T) for T in dense.coordinate_maps(A)], {frozenset(): exact(start)}
    for size in range(1, len(A) + 1):
        means = {
            subset: sum((step(maps[i], means[subset - {i}]) for i in subset), 0 * maps[0]) / size
            for subset in map(frozenset, combinations(range(len(A)), size))
        }
    return fractions(*means.values())


def mean_epoch(A):
    """E[T] over all orders, exactly."""
    return _over_subsets(A, dense.identity_like(A), lambda T, rest: T * rest)


def epoch_moment(A, weight):
    """E[T' W T] over all orders, exactly."""
    return _over_subsets(A, weight, lambda T, rest: T.transpose() * rest * T)


def affine_epochs(A, x):
    """One row for each order i -> ai + b modulo a prime n: where its epoch takes x, in floats.

    These orders put each pair of places at each pair of coordinates equally often. On the family,
    an entry of T or of T' W T depends on no more than that, so their mean is that of all orders.
    """
    n = len(A)
    a, b = (grid.ravel() for grid in np.mgrid[1:n, 0:n])
    states = np.tile(x, (len(a), 1))
    for place in range(n):
        i = (a * place + b) % n
        states[np.arange(len(a)), i] -= np.einsum("ij,ij->i", A[i], states) / A[i, i]
    return states
