"""The four rules for choosing coordinates."""

from enum import StrEnum
from typing import Any, TypeAlias

import numpy as np

Array: TypeAlias = np.ndarray[Any, np.dtype[Any]]


class Method(StrEnum):
    CCD = "ccd"  # 1, ..., n in every epoch
    CCD_PI = "ccd-pi"  # one permutation, the same in every epoch
    RCD = "rcd"  # n independent uniform draws
    RPCD = "rpcd"  # a new uniform permutation in every epoch

    @property
    def is_random(self) -> bool:
        return self in (Method.RCD, Method.RPCD)
