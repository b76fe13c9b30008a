"""The matrices that the search moves among, and how a trial chooses its kind."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from itertools import combinations_with_replacement, product
from random import Random
from typing import Any

import numpy as np

from numerics.analysis.groups import Groups
from numerics.dense import Array

#: The largest n for free matrices, three groups and two.
LARGEST_FREE, LARGEST_OF_THREE = 8, 24
#: Most margins shrink with μ whatever their sign, so a trial holds it above one of these.
_FLOORS = (0.75, 0.5, 0.25, 0.1, 1e-2, 1e-3, 1e-3, 1e-4)
_LOW_FLOOR = 1e-3


@dataclass(frozen=True, eq=False)
class Matrix:
    """Groups of exchangeable coordinates, with the ``entries`` within and between the groups."""

    sizes: tuple[int, ...]
    diagonal: Array
    entries: Array

    @property
    def n(self) -> int:
        return sum(self.sizes)

    def scaled(self) -> Groups:
        root = np.sqrt(self.diagonal)
        return Groups(self.sizes, self.entries / np.outer(root, root))

    def full(self) -> Array:
        return Groups(self.sizes, self.entries).spread(self.diagonal, self.entries)

    def rounded(self, rounding: Callable[[float], Any]) -> Matrix:
        each = np.vectorize(rounding, otypes=[object])
        return Matrix(self.sizes, each(self.diagonal), each(self.entries))

    def described(self, shown: Callable[[Any], str]) -> str:
        """In full if that is short, or if there are no groups."""

        def listed(values: Any) -> str:
            *others, last = map(shown, values)
            return f"{', '.join(others)} and {last}" if others else last

        if self.n <= 3 or max(self.sizes) == 1:
            rows = (f"[{', '.join(map(shown, row))}]" for row in self.full())
            return f"A = [{', '.join(rows)}]"
        own = "" if (self.diagonal == 1).all() else f"{listed(self.diagonal)} on the diagonal, "
        if len(self.sizes) == 1:
            return f"A has {own}{shown(self.entries[0, 0])} off the diagonal"
        entries = (
            f"{shown(self.entries[a - 1, b - 1])} "
            + (f"within group {a}" if a == b else f"between groups {a} and {b}")
            for a, b in combinations_with_replacement(range(1, len(self.sizes) + 1), 2)
            if a != b or self.sizes[a - 1] > 1
        )
        return f"A has groups of {listed(self.sizes)} coordinates, with {own}{', '.join(entries)}"


@dataclass(frozen=True)
class Kind:
    """A = floor I + (1 - floor) C, where C is the Gram matrix of unit vectors.

    A group's vectors are its centre, a point of the unit ball in ``rank`` dimensions, plus the
    vertices of a regular simplex. At full rank, that gives every C with these groups. For a general
    A, the groups are then scaled, and the geometric mean of their diagonal entries is ``scale``.
    """

    sizes: tuple[int, ...]
    rank: int
    floor: float
    scale: float | None

    @property
    def dimension(self) -> int:
        return len(self.sizes) * (self.rank + (self.scale is not None))

    def matrix(self, point: Array) -> Matrix:
        """For a point of the cube [-1, 1]^dimension."""
        k, sizes = len(self.sizes), np.array(self.sizes)
        centres = 1.2 * point[: k * self.rank].reshape(k, self.rank)  # so that the sphere is hit
        lengths = np.linalg.norm(centres, axis=1)
        centres = centres / np.maximum(lengths, np.where(sizes > 1, 1, 1e-300))[:, None]
        gram = centres @ centres.T
        gram = (gram + gram.T) / 2 - np.diag((1 - gram.diagonal()) / np.maximum(sizes - 1, 1))
        if self.scale is None:
            return Matrix(self.sizes, np.ones(k), (1 - self.floor) * gram)
        exponents = point[k * self.rank :]
        root = np.sqrt(self.scale) * 10 ** (exponents - exponents.mean())
        return Matrix(self.sizes, root**2, (1 - self.floor) * gram * np.outer(root, root))

    def smaller(self) -> Iterator[Kind]:
        """With one group halved, or else one less in it. A smaller n may need a smaller μ."""
        floors = self.floor, min(self.floor, _LOW_FLOOR)
        for halved, floor, (g, m) in product((True, False), floors, enumerate(self.sizes)):
            if m > 1:
                sizes = (*self.sizes[:g], m // 2 if halved else m - 1, *self.sizes[g + 1 :])
                yield replace(self, sizes=sizes, floor=floor)

    def splits(self) -> Iterator[Kind]:
        """One coordinate less, in two groups of which one is small."""
        n = sum(self.sizes) - 1
        for small in range(1, min(3, n // 2) + 1):
            yield replace(self, sizes=(small, n - small), rank=1, floor=_LOW_FLOOR)


def draw_kind(random: Random, n: int, is_unit: bool) -> Kind:
    most = 3 if n <= LARGEST_OF_THREE else 2
    if n <= LARGEST_FREE and random.random() < 0.4:
        sizes = [1] * n
    else:
        sizes = [n]
        for _ in range(min(random.choice((1, 2, 2, 2, 2, 3, 3)), most, n) - 1):
            whole = sizes.pop()
            part = max(1, round((whole / 2) ** random.random()))  # small groups are the commoner
            sizes += [part, whole - part]
        random.shuffle(sizes)
    rank = random.choice((1, min(2, len(sizes)), random.randint(1, len(sizes)), len(sizes)))
    rank += rank == 1 < len(sizes) == n  # unit vectors in one dimension cannot move
    scale = None if is_unit else random.choice((1, 1, 1, 100, 0.01))
    return Kind(tuple(sizes), rank, random.choice(_FLOORS), scale)
