"""RPCD's averages in floats, for a matrix whose coordinates fall into exchangeable groups.

An order then matters only through how many coordinates of each group are left, so the recursion
over subsets becomes one over counts. With one coordinate to a group, the matrix is any matrix.

A symmetric matrix that the exchanges keep is held in *reduced* form: a block that acts on the
vectors which are constant in each group, and then one eigenvalue for each group of two or more,
which belongs to the vectors that sum to zero in it.
"""

from collections.abc import Callable
from dataclasses import dataclass
from functools import lru_cache
from typing import NamedTuple

import numpy as np
from scipy.linalg import eigvalsh

from numerics.analysis.contraction import Array
from theory.lazy import lazy


class _Layer(NamedTuple):
    """All the steps between the counts of one total and those of the next, sorted by the latter."""

    source: Array
    group: Array
    kind: Array  # which (group, count) pair the step is
    chance: Array
    starts: Array


@lru_cache(maxsize=8)
def _layers(sizes: tuple[int, ...]) -> list[_Layer]:
    offsets, before, layers = np.cumsum((0, *sizes)), {(0,) * len(sizes): 0}, []
    for total in range(1, sum(sizes) + 1):
        after: dict[tuple[int, ...], list[tuple[int, int, int, int]]] = {}
        for counts, place in before.items():
            for g, m in enumerate(counts):
                if m < sizes[g]:
                    step = place, g, offsets[g] + m, m + 1
                    after.setdefault((*counts[:g], m + 1, *counts[g + 1 :]), []).append(step)
        source, group, kind, count = np.concatenate(list(after.values())).T
        starts = np.cumsum([0, *map(len, after.values())])[:-1]
        layers.append(_Layer(source, group, kind, (count / total)[:, None, None], starts))
        before = {counts: place for place, counts in enumerate(after)}
    return layers


@dataclass(frozen=True)
class Groups:
    """A has ones on its diagonal, and elsewhere ``coupling[g, h]`` between the groups g and h."""

    sizes: tuple[int, ...]
    coupling: Array

    @lazy
    def _shared(self) -> Array:
        """The groups of two or more."""
        return np.flatnonzero(np.array(self.sizes) > 1)

    def spread(self, diagonal: Array, coupling: Array) -> Array:
        """The full matrix with these entries."""
        members = np.repeat(np.arange(len(self.sizes)), self.sizes)
        full = coupling[np.ix_(members, members)]
        np.fill_diagonal(full, diagonal[members])
        return full

    def reduced(self, on_sums: Array, on_squares: Array) -> Array:
        """Of the form s' on_sums s + on_squares' p, for each group's sum s and sum of squares p."""
        k, root = len(self.sizes), np.sqrt(self.sizes)
        diagonal = np.concatenate([on_squares, on_squares[..., self._shared]], axis=-1)
        result = diagonal[..., None] * np.eye(diagonal.shape[-1])
        result[..., :k, :k] += root[:, None] * on_sums * root
        return result

    @lazy
    def gram(self) -> Array:
        """A, reduced."""
        return self.reduced(self.coupling, 1 - self.coupling.diagonal())

    def mean_radius(self) -> float:
        """ρ(E[T]), where T = I - Γ⁻¹A and Γ is A's triangle in the epoch's order."""
        k, sizes = len(self.sizes), np.array(self.sizes)
        sums = np.zeros((1, k, k))  # of the solution of Γd = b, for b the indicator of each group
        for source, group, _, chance, starts in _layers(self.sizes):
            sums = sums[source]
            entry = np.eye(k)[group] - np.einsum("sh,shb->sb", self.coupling[group], sums)
            sums[np.arange(len(group)), group] += entry
            sums = np.add.reduceat(chance * sums, starts)
        pairs = np.outer(sizes, sizes) - np.diag(sizes)
        coupling = (sums[0] - np.diag(sizes)) / np.maximum(pairs, 1)  # E[Γ⁻¹] has a unit diagonal
        inverse = self.reduced(coupling, 1 - coupling.diagonal())
        return float(abs(1 - np.linalg.eigvals(inverse @ self.gram)).max())

    def after_epoch(self, on_sums: Array, on_squares: Array) -> Array:
        """E[T'WT], reduced, for a stack of forms W that are given as in ``reduced``.

        In mid-epoch, the mean of W at the end is z'Qz + a'p, and a term in the finished squares.
        Here z has the sums s, and then the sums u of the coordinates that are left, and p has the
        sums of their squares. One of m that are left has the mean u/m and the mean square p/m.
        """
        k, shared, count = len(self.sizes), self._shared, len(on_sums)
        step, picked, result, noise, kept, left = self._steps
        forms = np.zeros((1, count, k + len(shared), k + len(shared)))
        alone = np.array(self.sizes) == 1
        forms[0, :, :k, :k] = on_sums + (on_squares * alone)[:, None] * np.eye(k)
        finished, weights = (on_squares * ~alone).T, np.zeros((1, k, count))
        for source, group, kind, chance, starts in _layers(self.sizes):
            later, weights, maps = forms[source], weights[source], step[kind, None]
            forms = maps.mT @ later @ maps
            if len(shared):
                variance = np.einsum("scij,sij->sc", later, noise[kind])
                variance += kept[kind] * finished[group]
                forms += finished[group, :, None, None] * result[kind, None]
                forms -= variance[..., None, None] * picked[kind, None]
                own = np.arange(len(group)), group
                weights[own] += (variance - weights[own]) / left[kind]
            forms = np.add.reduceat(chance[..., None] * forms, starts)
            weights = np.add.reduceat(chance * weights, starts)
        at_start = np.eye(k)[np.r_[:k, shared]]  # u = s
        return self.reduced(at_start.T @ forms[0] @ at_start, weights[0].T)

    @lazy
    def _steps(self) -> tuple[Array, ...]:
        """For each group and number left: the mean map of z, and what the variance adds."""
        k, shared = len(self.sizes), self._shared
        group = np.repeat(np.arange(k), self.sizes)
        left = np.concatenate([np.arange(1, m + 1) for m in self.sizes])[:, None]
        unit = np.eye(k + len(shared))
        total, rest = unit[group], np.zeros((len(group), len(unit)))
        rest[:, k:] = group[:, None] == shared
        own = self.coupling.diagonal()[group, None]
        alone = np.array(self.sizes)[group, None] == 1
        picked = rest / left
        change = -self.coupling[group] @ unit[:k] - (1 - own) * (picked + alone * total)
        noise = rest + (1 - own) * ~alone * total

        def outer(a: Array, b: Array) -> Array:
            return a[:, :, None] * b[:, None, :]

        step = unit + outer(total, change) - outer(rest, picked)
        squares = (outer(x, x) for x in (picked, picked + change, noise))
        return step, *squares, own**2, left

    def growth(self, on_sums: Array, on_squares: Array) -> float:
        """The most that an epoch multiplies the mean of a positive definite form by."""
        (later,) = self.after_epoch(on_sums[None], on_squares[None])
        return float(eigvalsh(later, self.reduced(on_sums, on_squares), check_finite=False)[-1])

    def after_update(self, on_sums: Array, on_squares: Array) -> Array:
        """The same for one update of RCD: W - (WA + AW - A diag(W) A)/n."""
        forms, gram = self.reduced(on_sums, on_squares), self.gram
        diagonal = self.reduced(0 * on_sums, on_sums.diagonal(0, 1, 2) + on_squares)
        return forms - (forms @ gram + gram @ forms - gram @ diagonal @ gram) / sum(self.sizes)

    def radius(self, after: Callable[[Array, Array], Array]) -> float:
        """Of a map of forms. It is positive, so it has a dominant form that the exchanges keep."""
        k, shared = len(self.sizes), self._shared
        rows, columns = np.triu_indices(k)
        count = len(rows) + len(shared)
        on_sums, on_squares = np.zeros((count, k, k)), np.zeros((count, k))
        on_sums[np.arange(len(rows)), rows, columns] = 1
        on_sums[np.arange(len(rows)), columns, rows] = 1
        on_squares[np.arange(len(rows), count), shared] = 1
        zero_sum = np.arange(k, k + len(shared))
        entries = (..., np.r_[rows, zero_sum], np.r_[columns, zero_sum])
        before = self.reduced(on_sums, on_squares)[entries]
        later = after(on_sums, on_squares)[entries]
        return float(abs(np.linalg.eigvals(np.linalg.solve(before, later))).max())
