"""Seeded runs of a method, with ‖x‖² and the objective after every epoch."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Protocol

import numpy as np

from numerics.descent.methods import Array, Method
from numerics.descent.orders import RULES
from numerics.descent.scaling import Scaled

#: Compiled code does not see Ctrl-C, so it returns after about this many entries.
_WORK_PER_CALL = 20_000_000
_RUNS, _START, _ORDER = range(3)  # the independent streams of one seed


class Problem(Protocol):
    """A matrix on which to minimise xᵀAx/2."""

    @property
    def n(self) -> int: ...

    @property
    def work(self) -> int:
        """How many entries an epoch reads."""

    @property
    def objective_exponent(self) -> int:
        """Recorded objectives are to be multiplied by 2 to this power."""

    def working_copy(self, start: Array) -> Array:
        """The start, in the variables that ``advance`` works on."""

    def advance(self, x: Array, order: Array, rule: int, state: Array, record: Array) -> None:
        """Describe x in the first row of ``record``, and run an epoch for each further row.

        A row is ‖x‖², the objective, and the power of two by which x was just divided.
        """


@dataclass(frozen=True, eq=False)
class Runs:
    """One row for each run, and one column for each epoch from 0 on."""

    distance_squared: Scaled
    objective: Scaled


def _stream(seed: int, purpose: int) -> np.random.SeedSequence:
    return np.random.SeedSequence(seed, spawn_key=(purpose,))


def random_start(n: int, seed: int) -> Array:
    return np.random.default_rng(_stream(seed, _START)).standard_normal(n)


def random_order(n: int, seed: int) -> Array:
    return np.random.default_rng(_stream(seed, _ORDER)).permutation(np.arange(n, dtype=np.uint32))


def generator_states(runs: int, seed: int) -> Array:
    """One row for each run. Asking for more runs leaves the earlier ones as they were."""
    return _stream(seed, _RUNS).generate_state(runs, np.uint64).reshape(runs, 1)


def run(
    problem: Problem,
    method: Method,
    start: Array,
    epochs: int,
    runs: int = 1,
    seed: int = 0,
    order: Array | None = None,
    progress: Callable[[str], None] | None = None,
) -> Runs:
    """``order`` is the permutation of CCD-π. A method that draws nothing is run only once."""
    if method is Method.CCD_PI and order is None:
        order = random_order(problem.n, seed)
    runs = runs if method.is_random else 1
    record, stride = np.empty((runs, epochs + 1, 3)), max(1, _WORK_PER_CALL // problem.work)
    start_shift = int(np.frexp(max(start.max(), -start.min()))[1]) - 1
    start = np.ldexp(start, -start_shift) if start_shift else start
    for index, state in enumerate(generator_states(runs, seed)):
        x = problem.working_copy(start)
        current = np.arange(len(x), dtype=np.uint32) if order is None else order.astype(np.uint32)
        for first in range(0, max(epochs, 1), stride):
            if progress:
                progress(f"run {index + 1} of {runs}, epoch {first} of {epochs}")
            rows = record[index, first : first + stride + 1]
            shared = rows[0].copy()  # the last row of the call before
            problem.advance(x, current, RULES[method], state, rows)
            if first:
                rows[0, 2] += shared[2]
    exponent = 2 * (start_shift + np.cumsum(record[..., 2].astype(np.int64), axis=1))
    return Runs(
        Scaled(record[..., 0], exponent),
        Scaled(record[..., 1], exponent + problem.objective_exponent),
    )
