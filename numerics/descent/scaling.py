"""Iterates and results that carry their own power of two.

The iteration is linear, so it commutes with scaling, and scaling by a power of two is exact. A
run is therefore the one that floats with an unbounded exponent would give.
"""

import math
from dataclasses import dataclass

import numpy as np

from numerics.descent.compiling import compiled
from numerics.descent.methods import Array

_BLOCK = 2048
_SLACK = 2.0**40


@compiled(reorder_sums=True)
def _block_sums(x: Array) -> tuple[float, float]:
    total = mass = 0.0
    for i in range(len(x)):
        total += x[i]
        mass += abs(x[i])
    return total, mass


@compiled()
def sums(x: Array) -> tuple[float, float]:
    """The sums of x and of |x|. Adding by blocks keeps the error from growing like n."""
    total = mass = 0.0
    for first in range(0, len(x), _BLOCK):
        block_total, block_mass = _block_sums(x[first : first + _BLOCK])
        total += block_total
        mass += block_mass
    return total, mass


@compiled()
def renormalise(x: Array) -> tuple[float, float, int]:
    """Divide x by 2^shift if it is far from unit size. Returns its ``sums``, and the shift."""
    total, mass = sums(x)
    if mass == 0 or 1 / _SLACK < mass < _SLACK:
        return total, mass, 0
    shift = max(math.frexp(mass)[1], -1000)
    factor = math.ldexp(1.0, -shift)
    for i in range(len(x)):
        x[i] *= factor
    return total * factor, mass * factor, shift


@dataclass(frozen=True, eq=False)
class Scaled:
    """The non-negative numbers ``mantissa`` * 2^``exponent``. The last axis is the epoch."""

    mantissa: Array
    exponent: Array

    def floats(self) -> Array:
        """The nearest floats: 0 below their range, and inf above it."""
        with np.errstate(under="ignore", over="ignore"):
            return np.ldexp(self.mantissa, np.clip(self.exponent, -5000, 5000).astype(np.int32))

    def log10(self) -> Array:
        """-inf only for a true zero."""
        with np.errstate(divide="ignore"):
            return np.log10(self.mantissa) + self.exponent * math.log10(2)

    def _aligned(self) -> tuple[Array, Array]:
        """The runs' values in a unit common to each epoch, and the exponent of that unit."""
        unit = np.where(self.mantissa > 0, self.exponent, self.exponent.min()).max(axis=0)
        return Scaled(self.mantissa, self.exponent - unit).floats(), unit

    def mean(self) -> "Scaled":
        values, unit = self._aligned()
        return Scaled(values.mean(axis=0), unit)

    def relative_standard_error(self) -> Array:
        """Of the mean over two runs or more. It is near 1 where one run makes up the mean."""
        values, _ = self._aligned()
        mean = values.mean(axis=0)
        with np.errstate(under="ignore"):
            spread = (values / np.where(mean > 0, mean, 1)).std(axis=0, ddof=1)
        return spread / math.sqrt(len(values))
