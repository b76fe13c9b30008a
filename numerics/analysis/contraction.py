"""A rate together with its distance from 1, which is what matters on real matrices."""

from __future__ import annotations

import math
import sys
from dataclasses import dataclass
from typing import Any, TypeAlias

import numpy as np

Array: TypeAlias = np.ndarray[Any, np.dtype[Any]]

EPSILON = sys.float_info.epsilon
#: The error allowed in a computed rate, relative to the smaller of the rate and its gap.
ACCURACY = 1e-8


@dataclass(frozen=True)
class Contraction:
    """A factor per epoch. ``gap`` is 1 - ``value``; an estimate has an interval for the gap."""

    value: float
    gap: float
    gap_interval: tuple[float, float] | None = None

    @staticmethod
    def from_gap(gap: float) -> Contraction:
        gap = min(float(gap), 1.0)
        return Contraction(1 - gap, gap)

    @staticmethod
    def from_value(value: float) -> Contraction:
        return Contraction(float(value), 1 - float(value))

    @staticmethod
    def repeated(loss: float, times: int) -> Contraction:
        """(1 - loss)^times."""
        exponent = times * math.log1p(-loss) if loss < 1 else -math.inf
        return Contraction(math.exp(exponent), -math.expm1(exponent))

    def squared(self) -> Contraction:
        """For an exact rate."""
        return Contraction(self.value**2, self.gap * (1 + self.value))

    def gap_range(self, rounding: float) -> tuple[float, float]:
        """Where the gap lies, allowing for sampling, for the solvers and for rounding."""
        slack = rounding + ACCURACY * min(self.value, abs(self.gap))
        low, high = self.gap_interval or (self.gap, self.gap)
        return low - slack, high + slack

    def epochs(self, reduction: float, power: int) -> int | None:
        """The least k with value^k <= reduction^power."""
        if self.gap <= 0:
            return None
        if self.value <= 0:
            return 1
        decay = math.log1p(-self.gap) if self.gap < 0.5 else math.log(self.value)
        return math.ceil(power * math.log(reduction) / decay)


def is_below(first: Contraction, second: Contraction, rounding: float) -> bool | None:
    """Whether the first is the smaller factor, or None if they cannot be told apart."""
    (low, high), (other_low, other_high) = first.gap_range(rounding), second.gap_range(rounding)
    return True if low > other_high else False if high < other_low else None


#: By name, a rate or the reason why there is none.
Rates: TypeAlias = dict[str, Contraction | str]
