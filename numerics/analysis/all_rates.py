"""All the rates of one matrix, each by the best method that its size and structure allow."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np

from numerics.analysis import cyclic, large_sparse, replacement, subsets
from numerics.analysis.contraction import EPSILON, Array, Contraction, Rates
from numerics.analysis.estimates import Sampler
from numerics.analysis.family import family_alpha, family_eigenvalues, family_rates
from numerics.analysis.grouped_rates import grouped_rates, groups_of
from numerics.analysis.sampled_orders import Triangles
from numerics.analysis.spectrum import extreme_eigenvalues
from numerics.certified.check import LARGEST_SIZE as LARGEST_GROUPED
from numerics.certified.check import NAMES
from theory.errors import InputError

#: Up to this size a matrix is diagonalised, and its second moments fit in memory.
LARGEST_DENSE = 2000


@dataclass(frozen=True)
class AllRates:
    """``alpha`` is set if the closed forms were used. ``rounding`` is a gap's absolute error."""

    mu: float
    L: float
    dominance: float
    alpha: float | None
    rounding: float
    rates: Rates


def all_rates(matrix: Any, method: str, seed: int, progress: Callable[[str], None]) -> AllRates:
    """For a sparse positive definite matrix with unit diagonal."""
    n, dominance = matrix.shape[0], row_dominance(matrix)
    alpha = None if method == "estimate" and n > 1 else family_alpha(matrix)
    if alpha is None and method == "exact" and n > LARGEST_GROUPED:
        raise _too_large(n)
    progress("eigenvalues")
    if alpha is not None:
        mu, top = sorted(family_eigenvalues(n, alpha))
    elif n > LARGEST_DENSE:
        mu, top = extreme_eigenvalues(matrix, dominance)
    else:
        eigenvalues, vectors = np.linalg.eigh(matrix.toarray())
        mu, top = float(eigenvalues[0]), float(eigenvalues[-1])
    rounding = EPSILON * (top + math.sqrt(min(n, LARGEST_DENSE))) * 16
    if mu <= (0 if alpha is not None else 25 * rounding):
        raise InputError(
            "The matrix is not positive definite to working precision: scaled to unit diagonal, "
            f"its smallest eigenvalue is {mu:.1e}, and rounding moves it by up to {rounding:.0e}."
        )
    groups = None
    if alpha is None and method != "estimate" and subsets.USUAL_SIZE < n <= LARGEST_GROUPED:
        groups = groups_of(matrix.toarray(), mu, rounding)
        if groups is None and method == "exact" and n > subsets.LARGEST_SIZE:
            raise _too_large(n)
    rates: Rates = dict.fromkeys(
        NAMES, f"second moments are dense, and are computed up to n = {LARGEST_DENSE}"
    )
    rates["rho_rcd"] = Contraction.repeated(mu / n, n)
    if alpha is not None:
        rounding *= mu if alpha > 0 else 1  # the paper's formulas keep the digits of a small gap
        return AllRates(mu, top, dominance, alpha, rounding, rates | family_rates(n, alpha))
    progress("cyclic order")
    if cyclic.is_consistently_ordered(matrix):
        rates["rho_ccd"] = Contraction.from_gap(mu).squared()
    elif n <= LARGEST_DENSE:
        rates["rho_ccd"] = cyclic.spectral_radius(matrix.toarray(), rounding)
    else:
        rates["rho_ccd"] = large_sparse.cyclic_rate(matrix)
    generator = np.random.default_rng(seed)
    if n > LARGEST_DENSE:
        progress("random permutations")
        rates["rho_rpcd"] = large_sparse.permutation_rate(matrix, mu, top, generator, rounding)
    else:
        root = np.sqrt(eigenvalues)[:, None] * vectors.T
        progress("sampling with replacement")
        rates["ms_rcd"] = replacement.mean_square_rate(eigenvalues, root)
        progress("random permutations")
        if groups is not None:
            rates |= grouped_rates(groups, mu, rounding)
        else:
            rates |= _permutation_rates(matrix, root, method, generator, rounding)
    return AllRates(mu, top, dominance, None, rounding, rates)


def _too_large(n: int) -> InputError:
    return InputError(
        f"The exact average over all orders reaches n = {subsets.LARGEST_SIZE}, or n = "
        f"{LARGEST_GROUPED} for two groups of exchangeable coordinates, "
        f"but this matrix has n = {n}."
    )


def row_dominance(matrix: Any) -> float:
    beside = abs(matrix)
    beside.setdiag(0)
    return float(beside.sum(axis=1).max())


def _permutation_rates(
    matrix: Any, root: Array, method: str, generator: np.random.Generator, rounding: float
) -> Rates:
    if method == "exact" or (method == "auto" and len(root) <= subsets.USUAL_SIZE):
        return subsets.exact_rates(matrix.toarray(), root)
    sampler = Sampler(matrix.toarray(), root, Triangles(matrix), generator, rounding)
    return sampler.first_moment_rates() | {"ms_rpcd": sampler.mean_square_rate()}
