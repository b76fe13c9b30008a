"""Branch and bound over a domain, with reductions where cutting alone is not enough."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from dataclasses import replace

from proofs_check.checker.patches import Patch
from proofs_check.checker.proof import Proof
from proofs_check.checker.reductions import Signs
from proofs_check.checker.regions import Point, Region
from proofs_check.search.boxes import best_cut, enclosed, needs_blow_up
from proofs_check.search.reducing import Reduction, reductions
from proofs_check.search.sampling import few_points, inside, probe, seems_inside
from proofs_check.search.subgoal import Found, Subgoal
from theory.algebra.polynomial_sign import ANY_SIGN
from theory.deadline import check_time
from theory.errors import OutOfReachError
from theory.language.numerals import rational_text
from theory.language.tree import Expr, N, T, bit_size
from theory.reading.propositions import Domain

_MAX_DEPTH = 160
_MAX_BLOW_UPS = 6
_FINEST_CUT = 70_000  # bits


class CounterexampleError(Exception):
    def __init__(self, point: Point) -> None:
        self.point = point


class StuckError(Exception):
    """The budget, or the depth, ran out."""


class Search:
    """The search for one obligation's proof. It remembers its finds from one round to the next.

    ``open_regions`` are those that the latest round has not closed, the one in hand last.
    """

    def __init__(self, domain: Domain, progress: Callable[[Region], None]) -> None:
        self.domain, self.progress, self.whole = domain, progress, Region.of(domain)
        self.open_regions = [self.whole]
        self._budget = self._nesting = 0
        self._eager = False
        self._found: dict[tuple[Expr, Region], Found] = {}

    def run(self, expression: Expr, allowed: Signs, budget: int, eager: bool) -> Proof:
        """One round, of at most ``budget`` boxes. If ``eager``, reductions come before cuts."""
        return self.attempt(Subgoal(expression, allowed, self.whole), budget, eager)[1]

    def attempt(self, goal: Subgoal, budget: int, eager: bool) -> Found:
        """A round on any part of the domain, which also returns the signs that were shown."""
        self._budget, self._eager, self.open_regions = budget, eager, [goal.region]
        return self._solve(goal)

    def _spend(self, depth: int) -> None:
        check_time()
        self._budget -= 1
        if self._budget < 0 or depth > _MAX_DEPTH:
            raise StuckError

    @contextmanager
    def _side_attempt(self) -> Iterator[None]:
        """An attempt that may fail, and may use half of the remaining budget."""
        reserved = self._budget // 2
        self._budget, self._nesting = self._budget - reserved, self._nesting + 1
        try:
            with suppress(StuckError, CounterexampleError, OutOfReachError, ZeroDivisionError):
                yield
        finally:
            self._budget, self._nesting = self._budget + reserved, self._nesting - 1

    def _solve(self, goal: Subgoal) -> Found:
        key = goal.expression, goal.region
        if key not in self._found or not self._found[key][0] <= goal.allowed:
            self._spend(goal.depth)
            self.progress(goal.region)
            self._found[key] = goal.in_one_step() or self._excluded(goal) or self._indirectly(goal)
        return self._found[key]

    def _excluded(self, goal: Subgoal) -> Found | None:
        for index, constraint in enumerate(self.domain.constraints):
            violated = ANY_SIGN - constraint.signs
            outside = Subgoal(constraint.gap, violated, goal.region, goal.anchors, depth=1)
            if found := outside.in_one_step():
                return frozenset(), {"rule": "exclude", "constraint": index, "parts": [found[1]]}
        return None

    def _indirectly(self, goal: Subgoal) -> Found:
        self._look_for_counterexample(goal)
        goal = goal.with_zeros_as_anchors(self.whole)
        for reduction in reductions(goal, self._eager, self._nesting):
            with self._side_attempt():
                return self._reduce(goal, reduction)
        if goal.patch and needs_blow_up(goal.patch):
            with self._side_attempt():
                signs, proof = self._blow_up(goal.patch, goal.allowed, goal.depth, 1)
                return signs, goal.anchored(proof)
        return self._by_cutting(goal)

    def _by_cutting(self, goal: Subgoal) -> Found:
        guide = goal
        if self.domain.constraints and not {"n", "t"} <= goal.expression.ops:
            guide = replace(goal, expression=goal.expression + N + T)  # constraints need cuts too
        cut = guide.cut()
        if cut is None or bit_size(cut[1]) > _FINEST_CUT:
            raise StuckError
        parts = [replace(goal, region=r, depth=goal.depth + 1) for r in goal.region.parts(*cut)]
        for part in parts:  # so that a long descent in one part does not hide a fault in the other
            self._look_for_counterexample(part)
        regions = [goal.region] if self._nesting else self.open_regions
        below, found = len(regions) - 1, []
        for place, part in enumerate(parts):
            regions[below:] = [later.region for later in reversed(parts[place:])]
            found.append(self._solve(part))
        return joined({"rule": "cut", "along": cut[0], "at": rational_text(cut[1])}, found)

    def _look_for_counterexample(self, goal: Subgoal) -> None:
        region, t = goal.region, inside(goal.region.t)
        for point in (Point(region.first, t), Point(region.last or 4 * region.first, t)):
            sign = probe(goal.expression, point)
            if sign is not None and sign not in goal.allowed and seems_inside(point, self.domain):
                raise CounterexampleError(point)

    def _reduce(self, goal: Subgoal, reduction: Reduction) -> Found:
        """Apply a reduction twice: with the signs that samples suggest, and then with proofs."""
        (step, rule), parts = reduction, list[Proof]()
        points = [point for point in few_points(goal.region) if seems_inside(point, self.domain)]

        def likely(part: Expr) -> Signs:
            signs = (probe(part, point) for point in points)
            return frozenset(sign for sign in signs if sign is not None) or ANY_SIGN

        def proved(part: Expr) -> Signs:
            if part is goal.expression:
                raise StuckError
            seen, signs, proof = likely(part), ANY_SIGN, {"rule": "nothing"}
            if not {-1, 1} <= seen:
                signs, proof = self._solve(Subgoal(part, seen | (goal.allowed & {0}), goal.region))
            parts.append(proof)
            return signs

        if not rule(likely) <= goal.allowed or not (signs := rule(proved)) <= goal.allowed:
            raise StuckError
        return signs, {**step, "parts": parts}

    def _blow_up(self, patch: Patch, allowed: Signs, depth: int, count: int) -> Found:
        if count > _MAX_BLOW_UPS:
            raise StuckError
        found = [self._on_patch(sector, allowed, depth + 1, count) for sector in patch.sectors()]
        return joined({"rule": "blow-up"}, found)

    def _on_patch(self, patch: Patch, allowed: Signs, depth: int, blow_ups: int) -> Found:
        self._spend(depth)
        if found := enclosed(patch):
            if found[0] not in allowed:
                raise StuckError
            return frozenset({found[0]}), found[1]
        if needs_blow_up(patch):
            return self._blow_up(patch, allowed, depth, blow_ups + 1)
        side, at = best_cut(patch)
        if bit_size(at) > _FINEST_CUT:
            raise StuckError
        halves = patch.halves(side.axis, at)
        proofs = [self._on_patch(half, allowed, depth + 1, blow_ups) for half in halves]
        return joined({"rule": "halve", "along": side.axis.op, "at": rational_text(at)}, proofs)


def joined(step: Proof, found: list[Found]) -> Found:
    signs: Signs = frozenset().union(*(signs for signs, _ in found))
    return signs, {**step, "parts": [proof for _, proof in found]}
