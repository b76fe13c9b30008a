"""A confidence interval for the least eigenvalue of the mean of a random symmetric operator D.

Two independent samples bracket it:

* The least eigenvalue of the first sample's mean is at most that sample's mean of v'Dv for the
  true eigenvector v. So it errs low, but for the noise of a mean of scalars.
* For the eigenvector w found there, the true mean of w'Dw is at least the eigenvalue. So the second
  sample's mean of w'Dw errs high, but for the noise of a mean of scalars.

Close or equal eigenvalues widen the bracket and do not break it.
"""

from dataclasses import dataclass

import numpy as np
from scipy.special import stdtrit

from numerics.analysis.contraction import Array, Contraction

CONFIDENCE = 0.99
#: Student's quantile takes half of the misses allowed at each end. Skewness may take the rest.
_QUANTILE = 1 - (1 - CONFIDENCE) / 4
#: The least size of the first sample. With fewer, a mean is too far from normal.
FEWEST = 16
#: The size of the second sample, in units of the first.
FRESH = 4
#: The true eigenvector may be near any of the lowest few, and their noise may differ.
RIVALS = 6


@dataclass(frozen=True)
class Bracket:
    low: float
    centre: float
    high: float


def bracket(values: Array, count: int, fresh: Array, error: float = 0) -> Bracket:
    """From the lowest eigenvalues of a mean of ``count``, found to within ``error``.

    ``fresh`` has a row for each member of the second sample, and w'Dw for each eigenvector in it.
    """
    spread = stdtrit(count - 1, _QUANTILE) * fresh.std(axis=0, ddof=1)
    mean = float(fresh[:, 0].mean())
    low = float((values - spread / np.sqrt(count)).min()) - error
    high = mean + float(spread[0] / np.sqrt(len(fresh)))
    # To second order the two biases are opposite and equal.
    centre = (float(values[0]) + mean) / 2
    return Bracket(min(low, centre), centre, max(high, centre))


def estimated_rate(*ends: Bracket, rounding: float, contracts: bool = True) -> Contraction | str:
    """The rate whose gap is the least of ``ends``."""
    low = min(1, *(end.low for end in ends)) - rounding
    high = min(1, min(end.high for end in ends) + rounding)
    if contracts and low <= 0:
        return "the sampled orders do not tell it from 1"
    gap = min(high, *(end.centre for end in ends))
    return Contraction(1 - gap, gap, (low, high))
