"""One trial: a kind of matrix is drawn, and SciPy's optimisers minimise the margin over it.

A trial depends only on the statement, the seed and its number, and so on no clock and no worker.
"""

from __future__ import annotations

import math
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass, field
from fractions import Fraction
from random import Random
from typing import Any

import numpy as np
from scipy.optimize import differential_evolution, minimize
from threadpoolctl import threadpool_limits

from numerics.certified.check import LARGEST_SIZE
from numerics.dense import Array
from proofs_check.concrete.interpreter import LARGEST_MATRIX, MOST_ORDERS, Instance, Values
from proofs_check.hunt.floats import BY_GROUPS, MOVING, UNDEFINED, FloatInterpreter, Margin
from proofs_check.hunt.matrices import Kind, Matrix, draw_kind
from proofs_check.search.cases import cases
from theory.deadline import OutOfTimeError, time_limit
from theory.errors import OutOfReachError
from theory.language.tree import Expr, fold
from theory.reading.meanings import variables_of
from theory.reading.propositions import Proposition, Setting

_POPULATION, _GENERATIONS, _STEPS = 20, 10, 25
#: The objective outside the domain starts here, and grows with the distance from it.
_OUTSIDE = 1e12
#: The real variables, as functions on [-1, 1].
REALS: dict[str, Callable[[float], float]] = {
    "eta": lambda p: 100 * p**5,
    "y": lambda p: 0.5 + 0.4999 * p,
    "z": lambda p: 10 ** (3 * p - 1),
}


@dataclass(frozen=True, eq=False)
class Place:
    margin: Margin
    matrix: Matrix
    values: Values


@dataclass
class Result:
    """How many matrices lay in the domain, and on how many more the statement had no value.

    ``obstacle`` says why yet others could not be evaluated.
    """

    n: int
    matrices: int = 0
    undefined: int = 0
    obstacle: str = ""
    least: Place | None = None
    point: Array = field(default_factory=lambda: np.empty(0))
    is_complete: bool = False

    @property
    def fails(self) -> bool:
        return self.least is not None and self.least.margin.is_negative


def sizes_of(link: Proposition) -> range:
    """The sizes in the domain at which the statement can be evaluated, and a failure confirmed."""

    def largest(node: Expr, inner: list[int]) -> int:
        if node.op in ("mean_P", "x_rpcd") or node is Expr("moment_rate", Expr("T_pi")):
            return MOST_ORDERS
        if node.op == "moment_rate":  # its matrix has n² rows
            return LARGEST_MATRIX
        is_dense = not inner and variables_of(node, Setting.UNIT) & {*MOVING, "P", "i"}
        return max(LARGEST_MATRIX, least) if is_dense else min(inner, default=LARGEST_SIZE)

    span, known = link.domain.ranges["n"], dict.fromkeys(BY_GROUPS, LARGEST_SIZE)
    least = int(span.low)
    sides = (x for part in (*link.links, *link.domain.clauses) for x in (part.left, part.right))
    reaches = (fold(side, largest, known) for side in sides)
    most = min(LARGEST_SIZE, span.high or LARGEST_SIZE, *reaches)
    return range(least, int(most) + 1)


def may_fail(link: Proposition, margin: Margin) -> bool:
    """Also by a hair, or by a tie in a strict relation."""
    return margin.value < 0 or (margin.value <= margin.noise and 0 not in link.links[0].signs)


def margin_at(link: Proposition, at: FloatInterpreter, values: Values) -> Margin | float:
    """The margin, or outside the domain how far outside. Its very edge counts as outside."""
    distance = 0.0
    for clause in link.domain.clauses:
        value, noise = at.margin(clause, values)
        needed = noise if clause.variables & MOVING or 0 not in clause.signs else -noise
        distance += max(needed - value, 0)
    return distance or at.margin(link.links[0], values)


class Trial:
    def __init__(self, link: Proposition, seed: int, number: int) -> None:
        self.link, self.setting = link, link.domain.setting
        self.random, sizes = Random(f"{seed} {number}"), sizes_of(link)
        place = len(sizes)
        while place >= min(len(sizes), 2 + number):  # small sizes come first, and most often
            place = int(6 / (1 - self.random.random()) - 6)
        self.kind = draw_kind(self.random, sizes[place], self.setting is Setting.UNIT)
        self.variables = link.links[0].variables | link.domain.variables
        self.length = self.random.choice((1, 1, 1, 100, 0.01))  # of x and M, fixed for μ's reason
        # Drawn values are simple, as an exponent needs. Moved ones can meet narrow conditions.
        moved = self.variables if number % 3 < 2 else frozenset()
        self.reals = [name for name in REALS if name in moved]
        self.results = [Result(sizes[place])]

    def run(self, seconds: float) -> list[Result]:
        """What it found at each size. After a failure, it goes on to smaller matrices."""
        quietly, one_thread = np.errstate(all="ignore"), threadpool_limits(1, "blas")
        with suppress(OutOfTimeError), time_limit(seconds), quietly, one_thread:
            kind, (found,) = self.kind, self.results
            values = self._drawn_values(found.n)
            self._minimise(kind, values, found)
            while found.fails and not self.variables & {"x", "M", "P", "i"}:
                if not (smaller := self._smaller(kind, values, found.point)):
                    break
                kind, found = smaller
            self.results[0].is_complete = True
        return self.results

    def _drawn_values(self, n: int) -> Values:
        others = self.variables - MOVING - {"P", "i"}
        options = list(cases([Instance(self.setting, n)], others, self.link.domain, many=True))
        order = tuple(self.random.sample(range(1, n + 1), n))
        drawn = {"P": order, "i": self.random.randint(1, n)} | self.random.choice(options)[1]
        return {name: x for name, x in drawn.items() if name in self.variables}

    def _value(self, name: str, part: Array) -> Any:
        if name in REALS:
            return Fraction(REALS[name](float(part)))
        return _tuples((part * self.length / (np.linalg.norm(part) or 1)).tolist())

    def _smaller(self, kind: Kind, values: Values, start: Array) -> tuple[Kind, Result] | None:
        starts = dict.fromkeys(kind.smaller(), start) | dict.fromkeys(kind.splits())
        for other, point in starts.items():
            if sum(other.sizes) in self.link.domain.ranges["n"]:
                self.results.append(result := Result(sum(other.sizes)))
                self._minimise(other, values, result, point)
                if result.fails:
                    return other, result
        return None

    def _minimise(
        self, kind: Kind, values: Values, result: Result, start: Array | None = None
    ) -> None:
        n, first = result.n, None
        shapes: dict[str, tuple[int, ...]] = dict.fromkeys(self.reals, ())
        shapes |= {k: v for k, v in (("x", (n,)), ("M", (n, n))) if k in self.variables}
        ends = np.cumsum([kind.dimension, *map(math.prod, shapes.values())])

        def objective(point: Array) -> float:
            nonlocal first
            own, *rest = np.split(point, ends[:-1])
            matrix, given = kind.matrix(own), dict(values)
            for (name, shape), part in zip(shapes.items(), rest, strict=True):
                given[name] = self._value(name, part.reshape(shape))
            at = FloatInterpreter(self.setting, matrix, first)
            first = first or at
            try:
                margin = margin_at(self.link, at, given)
            except OutOfReachError as error:
                result.obstacle = str(error)
                return _OUTSIDE**2
            except UNDEFINED:
                result.undefined += 1
                return _OUTSIDE**2
            if not isinstance(margin, Margin):
                return _OUTSIDE * (1 + margin)
            result.matrices += 1
            if result.least is None or sum(margin) < sum(result.least.margin):
                result.least, result.point = Place(margin, matrix, given), point.copy()
            return margin.value

        cube = [(-1, 1)] * ends[-1]
        if start is None:
            generator = np.random.default_rng(self.random.getrandbits(64))
            population = generator.uniform(-1, 1, (_POPULATION, len(cube)))
            start = differential_evolution(
                objective, cube, init=population, maxiter=_GENERATIONS, rng=generator, polish=False
            ).x
        if _descend(objective, start) >= _OUTSIDE and result.least:  # that only reached the domain
            _descend(objective, result.point)


def _descend(objective: Callable[[Array], float], start: Array) -> float:
    """Returns the size of the objective at the start, by which it is scaled."""
    size, count = abs(objective(start)) or 1, len(start)
    options = {"maxfun": _STEPS * min(count + 1, 25), "eps": 1e-6}
    minimize(lambda x: objective(x) / size, start, bounds=[(-1, 1)] * count, options=options)
    return size


def _tuples(rows: list[Any]) -> tuple[Any, ...]:
    return tuple(_tuples(x) if isinstance(x, list) else x for x in rows)
