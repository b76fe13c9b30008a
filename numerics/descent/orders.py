"""The coordinates of an epoch, drawn inside the compiled loop.

The generator is SplitMix64 (Steele, Lea and Flood), whose state is one word. Bounded integers
come from Lemire's multiplication with rejection, so they are exactly uniform.
"""

import numpy as np

from numerics.descent.compiling import compiled
from numerics.descent.methods import Array, Method

KEEP, SAMPLE, SHUFFLE = range(3)
RULES = {Method.CCD: KEEP, Method.CCD_PI: KEEP, Method.RCD: SAMPLE, Method.RPCD: SHUFFLE}

_STRIDE = np.uint64(0x9E3779B97F4A7C15)
_FIRST_MIX, _SECOND_MIX = np.uint64(0xBF58476D1CE4E5B9), np.uint64(0x94D049BB133111EB)
_HALF, _LOW_HALF = np.uint64(32), np.uint64(0xFFFFFFFF)


@compiled()
def mixed(word: np.uint64) -> np.uint64:
    word = (word ^ (word >> np.uint64(30))) * _FIRST_MIX
    word = (word ^ (word >> np.uint64(27))) * _SECOND_MIX
    return word ^ (word >> np.uint64(31))


@compiled()
def below(bound: np.uint64, word: np.uint64) -> tuple[np.uint64, np.uint64]:
    """A uniform integer from 0 to ``bound`` - 1 < 2^32, and the generator's next state."""
    while True:
        word += _STRIDE
        product = (mixed(word) >> _HALF) * bound
        low = product & _LOW_HALF
        if low >= bound or low >= (np.uint64(1) << _HALF) % bound:
            return product >> _HALF, word


@compiled()
def draw_order(order: Array, rule: int, state: Array) -> None:
    """Overwrite the last epoch's ``order`` with the next one's, and advance ``state``."""
    word = state[0]
    if rule == SAMPLE:
        for k in range(len(order)):
            order[k], word = below(np.uint64(len(order)), word)
    elif rule == SHUFFLE:
        for k in range(1, len(order)):
            j, word = below(np.uint64(k + 1), word)
            order[k], order[j] = order[j], order[k]
    state[0] = word
