"""Means over all orders, in balls, for a matrix whose coordinates fall into exchangeable groups.

Let F(S) be the mean of T'WT over the orders of the set S. The first coordinate of such an order is
uniform on S, so F(S) is the mean over i in S of T_i' F(S - i) T_i. It depends only on how many
coordinates of each group are in S. With one coordinate to a group, the matrix is any matrix.

A matrix that the exchanges keep is held in *reduced* form: a block for the unit vectors that are
constant in one group, and then one eigenvalue for each group of two or more, which belongs to the
vectors that sum to zero in it. Reduction keeps sums, products, transposes and definiteness.
"""

from collections.abc import Callable, Sequence
from fractions import Fraction
from math import prod
from typing import NamedTuple, TypeAlias

from flint import arb, arb_mat, fmpq

from theory.algebra.rationals import to_fmpq
from theory.deadline import check_time
from theory.errors import InputError, OutOfReachError

Rows: TypeAlias = Sequence[Sequence[Fraction]]

#: The subsets of 14 coordinates take 114,688 steps.
MOST_STEPS = 120_000


def diagonal(entries: Sequence[arb | int]) -> arb_mat:
    return arb_mat([[x * (i == j) for j in range(len(entries))] for i, x in enumerate(entries)])


def steps_needed(sizes: Sequence[int]) -> int:
    states = prod(m + 1 for m in sizes)
    return sum(states // (m + 1) * m for m in sizes)


def signed_squares(rows: Rows) -> list[list[fmpq]]:
    """c|c| for each entry c of the matrix scaled to unit diagonal, which is rational."""
    a, n = [list(map(to_fmpq, row)) for row in rows], len(rows)
    if not n or any(len(row) != n for row in a) or a != list(map(list, zip(*a, strict=True))):
        raise InputError("the matrix is not square and symmetric")
    if any(a[i][i] <= 0 for i in range(n)):
        raise InputError("the matrix is not positive definite")
    return [[x * abs(x) / (a[i][i] * a[j][j]) for j, x in enumerate(a[i])] for i in range(n)]


class _Step(NamedTuple):
    """The update of one of the coordinates that are left in a group. See ``Grouped._step``."""

    group: int
    mean: arb_mat
    noise: arb_mat
    variance: arb_mat
    square: arb_mat


class Grouped:
    """The matrix, scaled to unit diagonal, in balls of the working precision.

    Coordinate i is in group ``abs(labels[i])``, counted from 1, and has its sign changed if the
    label is negative. Needs: an entry then depends only on its two groups, which is checked here.
    """

    def __init__(self, rows: Rows, labels: Sequence[int]) -> None:
        squares, groups = signed_squares(rows), [abs(label) - 1 for label in labels]
        self.n, self.k = n, k = len(rows), len(set(groups))
        if len(groups) != n or set(groups) != set(range(k)):
            raise InputError("the groups do not fit the matrix")
        self.sizes = [groups.count(g) for g in range(k)]
        if steps_needed(self.sizes) > MOST_STEPS:
            raise OutOfReachError(f"the mean over all orders takes more than {MOST_STEPS:,} steps")
        between: dict[tuple[int, int], fmpq] = {}
        for i, j in ((i, j) for i in range(n) for j in range(n) if i != j):
            square = squares[i][j] if labels[i] * labels[j] > 0 else -squares[i][j]
            if between.setdefault((groups[i], groups[j]), square) != square:
                raise InputError("the coordinates of a group are not exchangeable")
        self.is_diagonal = not any(between.values())
        self.shared = [g for g in range(k) if self.sizes[g] > 1]
        self.coupling = diagonal([1] * k)  # a coordinate that is alone keeps this 1
        for place, square in between.items():
            self.coupling[place] = arb(abs(square)).sqrt() * (1 if square > 0 else -1)
        self._roots = diagonal([arb(m).sqrt() for m in self.sizes])
        #: The entries that determine a symmetric reduced matrix, and how often a row stands in it.
        self.places = [(g, h) for g in range(k) for h in range(g, k)]
        self.places += [(j, j) for j in range(k, k + len(self.shared))]
        self.multiplicities = [1] * k + [self.sizes[g] - 1 for g in self.shared]
        self.identity = diagonal([1] * len(self.multiplicities))
        self.gram = self.reduced(self.coupling, [1 - self.coupling[g, g] for g in range(k)])
        # The state is each group's sum s, and for each group of two or more the sum u and the norm
        # r of the coordinates that are left. At the start of an epoch u = s.
        self._unit = diagonal([1] * (k + 2 * len(self.shared))).tolist()
        self._sums = arb_mat(self._unit[:k])
        copied = [*range(k), *self.shared, *[None] * len(self.shared)]
        self._start = arb_mat([[int(g == h) for h in range(k)] for g in copied])
        self._steps = [[self._step(g, m + 1) for m in range(self.sizes[g])] for g in range(k)]

    def reduced(self, on_sums: arb_mat, on_squares: Sequence[arb]) -> arb_mat:
        """Of the form s' on_sums s + on_squares' p, for each group's sum s and sum of squares p."""
        block = self._roots * on_sums * self._roots
        form = diagonal([*on_squares, *(on_squares[g] for g in self.shared)])
        for g, h in ((g, h) for g in range(self.k) for h in range(self.k)):
            form[g, h] += block[g, h]
        return form

    def symmetric(self, entries: Sequence[arb | int]) -> arb_mat:
        """The reduced matrix with these entries at ``places``."""
        form = 0 * self.identity
        for (i, j), entry in zip(self.places, entries, strict=True):
            form[i, j] = form[j, i] = entry
        return form

    def _parts(self, form: arb_mat) -> tuple[arb_mat, list[arb]]:
        """The inverse of ``reduced``. The square of a coordinate that is alone is its sum's."""
        on_squares, roots = [arb(0)] * self.k, self._roots.inv()
        for j, g in enumerate(self.shared, self.k):
            on_squares[g] = form[j, j]
        return roots * (self._block(form) - diagonal(on_squares)) * roots, on_squares

    def _block(self, form: arb_mat) -> arb_mat:
        return arb_mat([row[: self.k] for row in form.tolist()[: self.k]])

    def _step(self, g: int, left: int) -> _Step:
        """Let c be the coupling within g, and x = u/left + ξ the coordinate that is drawn.

        Then ξ has the mean 0 and the ``variance`` r²/left - (u/left)². The update turns x into
        cx - coupling[g]·s, with the mean ``square``. So (s, u) moves to its ``mean`` minus ξ times
        the ``noise``. The mean of r² shrinks by 1 - 1/left.
        """
        total, pull = arb_mat([self._unit[g]]), arb_mat([self.coupling.tolist()[g]]) * self._sums
        mean = arb_mat(self._unit) - total.transpose() * pull
        if g not in self.shared:
            return _Step(g, mean, 0 * total, 0 * mean, 0 * mean)
        j, c = self.k + self.shared.index(g), self.coupling[g, g]
        rest, norm = arb_mat([self._unit[j]]), arb_mat([self._unit[j + len(self.shared)]])
        drawn, noise = rest / left, (1 - c) * total + rest
        mean -= noise.transpose() * drawn + (1 - arb(fmpq(left - 1, left)).sqrt()) * _outer(norm)
        variance = _outer(norm) / left - _outer(drawn)
        return _Step(g, mean, noise, variance, _outer(c * drawn - pull) + c * c * variance)

    def _average(self, at_end: arb_mat, before: Callable[[arb_mat, _Step], arb_mat]) -> arb_mat:
        """Go back through the epoch. Each layer holds the means with one more coordinate left."""
        layer = {(0,) * self.k: at_end}
        for total in range(1, self.n + 1):
            sums: dict[tuple[int, ...], arb_mat] = {}
            for counts, later in layer.items():
                check_time()
                for g, m in enumerate(counts):
                    if m < self.sizes[g]:
                        more = (*counts[:g], m + 1, *counts[g + 1 :])
                        term = before(later, self._steps[g][m])
                        term = term * (m + 1) if m else term
                        sums[more] = sums[more] + term if more in sums else term
            layer = {counts: value / total for counts, value in sums.items()}
        return layer[tuple(self.sizes)]

    def after_epoch(self, form: arb_mat) -> arb_mat:
        """E[T'WT] for RPCD. In mid-epoch it is a form in (s, u), plus multiples of each r².

        A coordinate that has been updated is final, so its square is counted at that step.
        """
        on_sums, on_squares = self._parts(form)

        def before(later: arb_mat, step: _Step) -> arb_mat:
            now = step.mean.transpose() * later * step.mean
            if self.sizes[step.group] == 1:
                return now
            spread = (step.noise * later * step.noise.transpose())[0, 0]
            return now + step.variance * spread + step.square * on_squares[step.group]

        whole = self._average(self._sums.transpose() * on_sums * self._sums, before)
        on_norms = [arb(0)] * self.k
        for j, g in enumerate(self.shared, self.k + len(self.shared)):
            on_norms[g] = whole[j, j]
        return self.reduced(self._start.transpose() * whole * self._start, on_norms)

    def after_update(self, form: arb_mat) -> arb_mat:
        """E[T'WT] for one update of RCD, which is W - (WA + AW - A diag(W) A)/n."""
        (on_sums, on_squares), a = self._parts(form), self.gram
        entries = self.reduced(0 * on_sums, [on_sums[g, g] + p for g, p in enumerate(on_squares)])
        return form - (form * a + a * form - a * entries * a) / self.n

    def mean_inverse(self) -> arb_mat:
        """E[Γ⁻¹] for RPCD, where T = I - Γ⁻¹A.

        The mean of the sums gives its block. Its diagonal is all ones, which gives the rest.
        """
        sums = self._average(self._sums, lambda later, step: later * step.mean) * self._start
        roots = self._roots.inv()
        block = (diagonal([1] * self.k) - roots * sums * self._roots) * self._block(self.gram).inv()
        rest = [(self.sizes[g] - block[g, g]) / (self.sizes[g] - 1) for g in self.shared]
        return self.symmetric([block[place] for place in self.places if place[0] < self.k] + rest)


def _outer(row: arb_mat) -> arb_mat:
    return row.transpose() * row
