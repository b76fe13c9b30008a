"""The concrete cases at which a claim is tried, the simplest first."""

import random
from collections.abc import Iterator
from dataclasses import dataclass
from fractions import Fraction
from functools import cache
from itertools import permutations, product
from typing import Any

from flint import fmpq_mat

from proofs_check.checker.domain import Point
from proofs_check.claims.model import Scope, Setting
from theory.algebra.rational_functions import to_fmpq
from theory.language.numerals import rational_text

Rows = tuple[tuple[Fraction, ...], ...]
LARGEST_MATRIX = 12


@dataclass(frozen=True)
class Instance:
    """A matrix. One of the two families is given by ``parameter``, its t or δ."""

    setting: Setting
    n: int
    parameter: Fraction | None = None
    rows: Rows | None = None

    @property
    def t(self) -> Fraction | None:
        if self.setting is Setting.DELTA and self.parameter is not None:
            return (self.parameter - 1) * (self.n - 1)
        return self.parameter

    def as_json(self) -> dict[str, Any]:
        found: dict[str, Any] = {"n": str(self.n)}
        if self.parameter is not None:
            found["t" if self.setting is Setting.FAMILY else "delta"] = rational_text(
                self.parameter
            )
        return found if self.rows is None else found | {"A": as_text(self.rows)}


def as_text(value: Any) -> Any:
    return (
        [as_text(item) for item in value]
        if isinstance(value, tuple)
        else rational_text(Fraction(value))
    )


def _rows(text: str) -> Rows:
    return tuple(tuple(map(Fraction, row.split())) for row in text.split(";"))


_UNIT = ["1 1/2; 1/2 1", "1 1/2 0; 1/2 1 1/2; 0 1/2 1", "1 0; 0 1", "1 -99/100; -99/100 1"]
_MORE_UNIT = ["1 1/100; 1/100 1", "1 99/100 99/100; 99/100 1 99/100; 99/100 99/100 1"]
_GENERAL = ["1 1; 1 2", "2 1 0; 1 1 1/2; 0 1/2 3"]
_POINTS = [(2, "1/2"), (3, "1/2"), (2, "1/50"), (3, "9/10")]
_MORE_POINTS = list(product((2, 3, 4), ("1/1000", "1/10", "1/3", "3/4", "999/1000")))
_LARGE_POINTS = list(product((6, 9, 12, 40), ("1/1000", "1/5", "1/2", "99/100")))


@cache
def _random_matrices(unit: bool, count: int, seed: int) -> list[Rows]:
    generator, found = random.Random(seed), list[Rows]()
    while len(found) < count:
        n = 2 + len(found) % 3
        upper = {
            (a, b): Fraction(generator.randint(-19, 19), 20) for b in range(n) for a in range(b)
        }
        scale = [
            Fraction(1 if unit else generator.randint(1, 9), 1 if unit else 3) for _ in range(n)
        ]
        rows = tuple(
            tuple(scale[a] * scale[b] * upper.get((min(a, b), max(a, b)), 1) for b in range(n))
            for a in range(n)
        )
        minors = ([list(map(to_fmpq, row[:m])) for row in rows[:m]] for m in range(1, n + 1))
        if all(fmpq_mat(minor).det() > 0 for minor in minors):
            found.append(rows)
    return found


def instances(scope: Scope, samples: int = 0, seed: int = 0, large: bool = False) -> list[Instance]:
    """A few fixed matrices, and with ``samples`` many more. ``large`` allows n > 4."""
    setting = scope.setting
    if not setting.is_invariant:
        texts = [
            *(_GENERAL if setting is Setting.GENERAL else ()),
            *_UNIT,
            *(_MORE_UNIT if samples else ()),
        ]
        matrices = [*map(_rows, texts), *_random_matrices(setting is Setting.UNIT, samples, seed)]
        return [
            Instance(setting, len(rows), rows=rows)
            for rows in matrices
            if len(rows) in scope.domain.region.ranges["n"]
        ]
    listed = (
        _POINTS + (_MORE_POINTS if samples else []) + (_LARGE_POINTS if samples and large else [])
    )
    points = (Point(n, Fraction(t)) for n, t in listed)
    return [Instance(setting, *point) for point in points if point in scope.domain]


def assignments(variables: list[str], scope: Scope, n: int, many: bool) -> Iterator[dict[str, Any]]:
    """Values for the variables other than the matrix."""
    if n > LARGEST_MATRIX:  # only counts and real numbers can be tried
        if set(variables) & set("xMPi"):
            return iter(())
        n = LARGEST_MATRIX
    vectors = [(1,) * n, (1,) + (0,) * (n - 1), tuple((-2) ** a for a in range(n))]
    if many:
        vectors += [
            tuple((-1) ** a for a in range(n)),
            (0,) * (n - 1) + (1,),
            (1, -1) + (0,) * (n - 2),
        ]
    options: dict[str, list[Any]] = {
        "x": vectors,
        "M": [tuple(tuple((a + 1) ** 2 * (b + 2) - 3 * b * b for b in range(n)) for a in range(n))],
        "P": list(permutations(range(1, n + 1))) if "P" in variables else [],
        "i": list(range(1, n + 1)) if "i" in variables else [],
        "j": list(range(min(n, 5) + 1)),
        "k": [0, 1, 2, 3][: 4 if many and n < 4 else 3],
        "l": [0, 1, 2][: 3 if n < 4 else 2],
        "eta": [2, -1, 0, Fraction(1, 2)],
        "y": [Fraction(1, 2), Fraction(1, 10), Fraction(9, 10)],
        "z": [1, 2, Fraction(1, 10), Fraction(7, 2), 100],
    }
    allowed = (
        [
            value
            for value in options[name]
            if name not in scope.ranges or value in scope.ranges[name]
        ]
        for name in variables
    )
    return (dict(zip(variables, values, strict=True)) for values in product(*allowed))
