"""Rates per epoch on the paper's family, measured from runs, with confidence intervals."""

import math
from collections.abc import Sequence
from functools import cache
from itertools import islice
from typing import NamedTuple

import numpy as np
from flint import arb

from numerics.descent.batches import iterates
from numerics.descent.methods import Array, Method
from numerics.enclosures.precision import working_precision

LEVEL = 0.999
RUNS = 48
#: Few enough that RCD, which misses a coordinate with probability e^-epochs, still misses many.
MEAN_EPOCHS = 3
#: Late enough that all runs of RCD have visited every coordinate: RUNS n e^-20 is tiny.
SLOPE_EPOCHS = (20, 40)
#: Allowed for rounding, since a run of CCD has no other error.
_ROUNDING = 1e-9


class Estimate(NamedTuple):
    """The ends of a confidence interval at ``LEVEL``."""

    low: float
    high: float


@cache
def student_quantile(level: float, freedom: int) -> float:
    """The q with P(|T| <= q) = level, from P(|T| > q) = I_x(ν/2, 1/2) at x = ν/(ν + q²)."""
    low, high = 0.0, 1.0
    with working_precision(128):
        for _ in range(50):
            x = (low + high) / 2
            tail = float(arb(x).beta_lower(arb(freedom / 2), arb(0.5), regularized=1))
            low, high = (x, high) if tail < 1 - level else (low, x)
    return math.sqrt(freedom * (1 - low) / low)


def _mean_with_margin(samples: Array) -> tuple[Array, Array]:
    """Student's interval for the mean of each column."""
    runs, mean = len(samples), samples.mean(axis=0)
    margin = _ROUNDING * abs(mean)
    if runs > 1:
        margin += student_quantile(LEVEL, runs - 1) * samples.std(axis=0, ddof=1) / math.sqrt(runs)
    return mean, margin


def _generator(method: Method, n: int, purpose: int, seed: int) -> np.random.Generator:
    return np.random.default_rng([seed, purpose, list(Method).index(method), n])


def mean_rates(method: Method, n: int, weights: Sequence[float], seed: int) -> list[Estimate]:
    """For each t in ``weights``, the rate at which 1ᵀE[x] falls from the start 1.

    For RCD and RPCD, E[x] stays a multiple of 1, so this is the rate of ‖E[x]‖ and estimates
    the spectral radius per epoch. For CCD it is an average over the first epochs.
    """
    alpha = np.array(weights) / (n - 1)
    start = np.ones((RUNS if method.is_random else 1, n, len(alpha)))
    epochs = iterates(method, alpha, start, _generator(method, n, 0, seed))
    last = next(islice(epochs, MEAN_EPOCHS, None))
    mean, margin = _mean_with_margin(np.einsum("rnc->rc", last) / n)
    ends = np.maximum([mean - margin, mean + margin], 0) ** (1 / MEAN_EPOCHS)
    return [Estimate(*pair) for pair in ends.T.tolist()]


def slope_rates(
    method: Method, n: int, weights: Sequence[float], seed: int
) -> tuple[list[Estimate], list[Estimate]]:
    """The rate at which a run's ‖x‖ falls over ``SLOPE_EPOCHS``, as a geometric mean over runs.

    The first list is for the start 1, and the second for a standard normal start in each run.
    """
    rng, count = _generator(method, n, 1, seed), len(weights)
    start = np.ones((RUNS, n, 2 * count))
    start[:, :, count:] = rng.standard_normal((RUNS, n, 1))
    first, last = SLOPE_EPOCHS
    epochs = iterates(method, np.tile(weights, 2) / (n - 1), start, rng)
    before, after = (
        np.log(np.einsum("rnc,rnc->rc", x, x)) / 2
        for x in islice(epochs, first, last + 1, last - first)
    )
    mean, margin = _mean_with_margin((after - before) / (last - first))
    found = [Estimate(*pair) for pair in np.exp([mean - margin, mean + margin]).T.tolist()]
    return found[:count], found[count:]
