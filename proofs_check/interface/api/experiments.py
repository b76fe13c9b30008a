"""``simulate``."""

from __future__ import annotations

import os
from collections.abc import Callable
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np

from proofs_check.interface.api import run_arguments as read
from proofs_check.interface.api.arguments import Input
from proofs_check.interface.api.simulation import Simulation, simulation_of
from proofs_check.interface.extras import require_extra
from theory.errors import InputError

if TYPE_CHECKING:
    from numerics.descent.runs import Problem

__all__ = ["Simulation", "simulate"]


def simulate(
    n: Input = None,
    t: Input = None,
    *,
    alpha: Input = None,
    delta: Input = None,
    matrix: Any = None,
    layout: str | None = None,
    variable: str | None = None,
    method: str = "rpcd",
    epochs: int = 20,
    runs: int = 1,
    seed: int = 0,
    start: Any = "ones",
    order: Any = None,
    progress: Callable[[str], None] | None = None,
) -> Simulation:
    """Minimise f(x) = xᵀAx/2 by coordinate descent with exact line search.

    A is the paper's matrix, given by n and one of t, alpha and delta, or else ``matrix``: a file,
    a NumPy array or a SciPy sparse array, with ``layout`` and ``variable`` as in ``analyze``.
    ``method`` is "ccd", "ccd-pi", "rcd" or "rpcd".
    ``start`` is "ones", "random" (standard normal) or a vector, and is the same in all runs.
    ``order`` is the permutation of 0, ..., n-1 for "ccd-pi", by default a random one. Whatever is
    random is a function of ``seed``.

    >>> simulate(2, "1/2", method="ccd", epochs=2).distance_squared.tolist()
    [2.0, 0.3125, 0.01953125]
    """
    rule = read.as_method(method)
    epochs, runs, seed = read.as_counts(epochs, runs, seed)
    require_extra("experiments", "Simulating")
    problem, description, notes = _problem((n, t, alpha, delta), matrix, layout, variable)
    if runs > 1 and not rule.is_random:
        notes.append(f"Every run of {rule} is the same, so only one was made.")
        runs = 1
    read.require_affordable(problem.work, epochs, runs)
    permutation = read.as_order(order, rule, problem.n)

    from numerics.descent.runs import random_start, run

    kind = read.start_kind(start)
    if kind == "given":
        first = read.as_vector(start, problem.n)
    else:
        first = np.broadcast_to(1.0, problem.n) if kind == "ones" else random_start(problem.n, seed)
    found = run(problem, rule, first, epochs, runs, seed, permutation, progress)
    return simulation_of(found, rule, description, problem.n, kind, seed, notes)


def _problem(
    parameters: tuple[Input, ...], matrix: Any, layout: str | None, variable: str | None
) -> tuple[Problem, str, list[str]]:
    if matrix is None:
        if layout is not None or variable is not None:
            raise InputError("A layout or a variable can be chosen only with a matrix.")
        n, t, (alpha, on_ones, across) = read.as_family(*parameters)

        from numerics.descent.family import Family

        value = f"t = {t}" if alpha > 0 else f"delta = {across:.15g}"
        return Family(n, alpha, on_ones, across), f"the paper's matrix with {value}", []
    if any(parameter is not None for parameter in parameters):
        raise InputError("Give either a matrix, or n and t, but not both.")

    from numerics.matrix_files import load_matrix

    loaded = load_matrix(matrix, layout=layout, variable=variable)
    read.require_comparable_diagonal(loaded.matrix.diagonal())

    from numerics.descent.sparse import Sparse

    name = Path(matrix).name if isinstance(matrix, str | os.PathLike) else "the given matrix"
    return Sparse.of(loaded.matrix), name, list(loaded.notes)
