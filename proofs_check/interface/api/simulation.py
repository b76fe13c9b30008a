"""The result of ``simulate``."""

from __future__ import annotations

import math
import sys
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

import numpy as np

from numerics.descent.methods import Array, Method

if TYPE_CHECKING:
    from numerics.descent.runs import Runs

_SHOWN_STEPS = 10
#: A relative standard error beyond this means that a handful of runs make up the mean.
_UNRELIABLE = 0.5


@dataclass(frozen=True, repr=False, eq=False)
class Simulation:
    """Means over the runs. Entry k of each array is for the iterate after k epochs, from 0 on.

    ``distance_squared`` is ‖x‖² and ``objective`` is f(x), as the nearest floats. Their ``log10_``
    forms stay accurate outside the range of floats, and are -inf only where the value is zero.
    Their ``_rse`` forms are the relative standard errors of the means, and None for a single run.
    """

    method: str
    problem: str
    n: int
    start: str
    epochs: int
    runs: int
    seed: int
    distance_squared: Array
    objective: Array
    log10_distance_squared: Array
    log10_objective: Array
    distance_squared_rse: Array | None
    objective_rse: Array | None
    notes: tuple[str, ...]

    def _heading(self) -> str:
        runs = "one run" if self.runs == 1 else f"mean of {self.runs} runs"
        return (
            f"{self.method} on {self.problem}, n = {self.n}\n"
            f"start: {self.start}, seed {self.seed}, {runs}"
        )

    def _rows(self) -> list[list[str]]:
        """A heading, then round epochs and the last one."""
        steps = (digit * 10**k for k in range(9) for digit in (1, 2, 5))
        step = next(step for step in steps if self.epochs <= step * _SHOWN_STEPS)
        rows = [["epoch", "distance_squared", "objective"]]
        for k in [*range(0, self.epochs, step), self.epochs]:
            distance = _cell(self.log10_distance_squared, self.distance_squared_rse, k)
            rows.append([str(k), distance, _cell(self.log10_objective, self.objective_rse, k)])
        return rows

    def _remarks(self) -> list[str]:
        legend = [] if self.runs == 1 else ["In brackets: the standard error of the mean."]
        return [*legend, *self.notes]

    def __repr__(self) -> str:
        rows = self._rows()
        first, second = (max(len(row[column]) for row in rows) for column in (0, 1))
        table = "\n".join(f"{k:>{first}}  {a:<{second}}  {b}" for k, a, b in rows)
        return "\n\n".join(filter(None, (self._heading(), table, "\n".join(self._remarks()))))

    def _repr_markdown_(self) -> str:
        heading, *rows = (f"| {' | '.join(row)} |" for row in self._rows())
        table = "\n".join([heading, "|--:|---|---|", *rows])
        return "\n\n".join([self._heading().replace("\n", "; "), table, *self._remarks()])

    def as_json(self) -> dict[str, Any]:
        """JSON has no infinity, so null stands for it."""
        return {key: _plain(value) for key, value in vars(self).items()}


def _plain(value: Any) -> Any:
    if isinstance(value, np.ndarray):
        return [entry if math.isfinite(entry) else None for entry in value.tolist()]
    return list(value) if isinstance(value, tuple) else value


def _cell(logarithms: Array, errors: Array | None, epoch: int) -> str:
    logarithm = float(logarithms[epoch])
    if logarithm == -math.inf:
        return "0"
    whole = math.floor(logarithm)
    digits, carry = f"{10 ** (logarithm - whole):.5e}".split("e")
    text = f"{digits}e{whole + int(carry):+03d}"
    return text if errors is None else f"{text} ({errors[epoch]:.2%})"


def simulation_of(
    found: Runs, method: Method, problem: str, n: int, start: str, seed: int, notes: list[str]
) -> Simulation:
    (runs, length), series = (
        found.objective.mantissa.shape,
        (found.distance_squared, found.objective),
    )
    means = [values.mean() for values in series]
    floats, logarithms = [mean.floats() for mean in means], [mean.log10() for mean in means]
    errors = [values.relative_standard_error() if runs > 1 else None for values in series]
    for array in (*floats, *logarithms, *errors):
        if array is not None:
            array.setflags(write=False)
    outside = np.isfinite(logarithms) & (np.isinf(floats) | np.less(floats, sys.float_info.min))
    if outside.any():
        notes = [
            *notes,
            f"Values leave the range of floats at epoch {outside.any(axis=0).argmax()}. The fields "
            "log10_distance_squared and log10_objective stay accurate.",
        ]
    if errors[0] is not None and (doubtful := errors[0] > _UNRELIABLE).any():
        notes = [
            *notes,
            f"At epoch {doubtful.argmax()} a few runs make up the mean. From there on it may lie "
            "far below the expectation, which rare slow runs dominate.",
        ]
    return Simulation(
        method=str(method),
        problem=problem,
        n=n,
        start=start,
        epochs=length - 1,
        runs=runs,
        seed=seed,
        distance_squared=floats[0],
        objective=floats[1],
        log10_distance_squared=logarithms[0],
        log10_objective=logarithms[1],
        distance_squared_rse=errors[0],
        objective_rse=errors[1],
        notes=tuple(notes),
    )
