"""Branch and bound over a domain, with reductions where cutting alone is not enough."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from fractions import Fraction
from functools import partial
from math import ceil

from proofs_check.checker.domain import Domain, Point, Region, difference
from proofs_check.checker.patches import Patch, X, patch_of
from proofs_check.checker.proof import Proof
from proofs_check.checker.reductions import (
    Ask,
    Signs,
    by_algebra,
    by_factors,
    by_isolating,
    by_terms,
    outermost_functions,
)
from proofs_check.search.boxes import (
    best_cut,
    depth_of,
    enclosed,
    fails_at_edge,
    has_root,
    is_awkward,
    needs_blow_up,
)
from proofs_check.search.sampling import few_points, inside, probe, simplest_fraction
from theory.deadline import check_time
from theory.errors import OutOfReachError
from theory.polynomial_sign import ANY_SIGN
from theory.text import rational_text
from theory.tree import SIGNS, Expr, N, T

_MAX_DEPTH = 160
_MAX_NESTED_REDUCTIONS = 4
_MAX_BLOW_UPS = 6
_FINEST = 70_000  # bits

Found = tuple[Signs, Proof]


class CounterexampleError(Exception):
    def __init__(self, point: Point) -> None:
        self.point = point


class StuckError(Exception):
    """The budget, or the depth, ran out."""


class Search:
    """The search for one obligation's proof. It remembers its finds from one round to the next."""

    def __init__(self, domain: Domain, progress: Callable[[Region], None]) -> None:
        self.domain, self.progress = domain, progress
        self.open_region = domain.region
        self._budget = 0
        self._nesting = 0
        self._eager = False
        self._found: dict[tuple[Expr, Region], Found] = {}

    def run(self, expression: Expr, allowed: Signs, budget: int, eager: bool) -> Proof:
        """One round, of at most ``budget`` boxes. If ``eager``, reductions come before cuts."""
        self._budget, self._eager = budget, eager
        return self._solve(expression, allowed, self.domain.region, _ENDS, 0)[1]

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

    def _solve(
        self,
        expression: Expr,
        allowed: Signs,
        region: Region,
        anchors: frozenset[Fraction],
        depth: int,
    ) -> Found:
        known = self._found.get((expression, region))
        if known is None or not known[0] <= allowed:
            self._spend(depth)
            if not self._nesting:
                self.open_region = region
                self.progress(region)
            known = self._directly(expression, allowed, region, anchors, depth) or self._indirectly(
                expression, allowed, region, anchors, depth
            )
            self._found[expression, region] = known
        return known

    def _directly(
        self,
        expression: Expr,
        allowed: Signs,
        region: Region,
        anchors: frozenset[Fraction],
        depth: int,
    ) -> Found | None:
        found = _one_step(expression, allowed, region, anchors, depth == 0)
        if found:
            return found
        for index, constraint in enumerate(self.domain.constraints):
            violated = ANY_SIGN - SIGNS[constraint.relations[0]]
            if outside := _one_step(difference(constraint), violated, region, anchors, False):
                return frozenset(), {"rule": "exclude", "constraint": index, "parts": [outside[1]]}
        return None

    def _indirectly(
        self,
        expression: Expr,
        allowed: Signs,
        region: Region,
        anchors: frozenset[Fraction],
        depth: int,
    ) -> Found:
        self._look_for_counterexample(expression, allowed, region)
        anchors |= _new_anchors(expression, region, self.domain.region)
        patch = _patch(expression, region, anchors)
        if self._wants_reduction(expression, region, patch, depth):
            roots = self._eager or depth > 6 or (depth == 0 and self._nesting > 0)
            factor = depth == self._nesting == 0 and (self._eager or _has_rate(expression))
            anchor = patch[0] if patch else None
            for proof, rule in _reductions(expression, region, anchor, depth == 0, roots, factor):
                with self._side_attempt():
                    return self._reduce(expression, proof, rule, allowed, region)
        if patch and needs_blow_up(patch[1]):
            with self._side_attempt():
                signs, proof = self._blow_up(patch[1], allowed, depth, 1)
                return signs, {**proof, "anchor": rational_text(patch[0])}
        if self.domain.constraints and not {"n", "t"} <= expression.ops:
            guide = expression + N + T  # a constraint may need cuts that the expression does not
            along, at = _cut(guide, allowed, region, anchors, _patch(guide, region, anchors))
        else:
            along, at = _cut(expression, allowed, region, anchors, patch)
        parts = region.parts(along, at)
        for part in parts:  # so that a long descent in one part does not hide a fault in the other
            self._look_for_counterexample(expression, allowed, part)
        found = [self._solve(expression, allowed, part, anchors, depth + 1) for part in parts]
        return _joined({"rule": "cut", "along": along, "at": rational_text(at)}, found)

    def _look_for_counterexample(self, expression: Expr, allowed: Signs, region: Region) -> None:
        t = inside(region.t)
        for point in {Point(region.first, t), Point(region.last or 4 * region.first, t)}:
            sign = probe(expression, point)
            if sign is not None and sign not in allowed and point in self.domain:
                raise CounterexampleError(point)

    def _wants_reduction(
        self, expression: Expr, region: Region, patch: tuple[Fraction, Patch] | None, depth: int
    ) -> bool:
        if self._nesting >= _MAX_NESTED_REDUCTIONS:
            return False
        if depth == 0 and (self._eager or _has_rate(expression) or _is_built_on_square(expression)):
            return True
        if depth == 0 and self._nesting and has_root(expression):
            return True
        if depth in (2, 4, 6) and _has_rate(expression):
            return True
        if patch is None or all(side.low for side in patch[1].sides):
            return False
        if depth not in (0, 1, 3, 6) or not is_awkward(patch[1]):
            return depth == 9
        return self._eager or depth == 6 or fails_at_edge(patch[1])

    def _reduce(
        self,
        expression: Expr,
        proof: Proof,
        rule: Callable[[Ask], Signs],
        allowed: Signs,
        region: Region,
    ) -> Found:
        """Apply a reduction twice: with the signs that samples suggest, and then with proofs."""
        parts: list[Proof] = []

        def likely(part: Expr) -> Signs:
            points = (point for point in few_points(region) if point in self.domain)
            return (
                frozenset(sign for p in points if (sign := probe(part, p)) is not None) or ANY_SIGN
            )

        def proved(part: Expr) -> Signs:
            signs, proof = ANY_SIGN, {"rule": "nothing"}
            seen = likely(part)
            if part is expression:
                raise StuckError
            if not {-1, 1} <= seen:
                signs, proof = self._solve(part, seen | (allowed & {0}), region, _ENDS, 0)
            parts.append(proof)
            return signs

        if not rule(likely) <= allowed or not (signs := rule(proved)) <= allowed:
            raise StuckError
        return signs, {**proof, "parts": parts}

    def _blow_up(self, patch: Patch, allowed: Signs, depth: int, count: int) -> Found:
        if count > _MAX_BLOW_UPS:
            raise StuckError
        found = [self._on_patch(sector, allowed, depth + 1, count) for sector in patch.sectors()]
        return _joined({"rule": "blow-up"}, found)

    def _on_patch(self, patch: Patch, allowed: Signs, depth: int, blow_ups: int) -> Found:
        self._spend(depth)
        if found := enclosed(patch):
            if found[0] not in allowed:
                raise StuckError
            return frozenset({found[0]}), found[1]
        if needs_blow_up(patch):
            return self._blow_up(patch, allowed, depth, blow_ups + 1)
        side, at = best_cut(patch)
        if depth_of(at) > _FINEST:
            raise StuckError
        halves = [
            self._on_patch(h, allowed, depth + 1, blow_ups) for h in patch.halves(side.axis, at)
        ]
        return _joined({"rule": "halve", "along": side.axis.op, "at": rational_text(at)}, halves)


_ENDS = frozenset({Fraction(0), Fraction(1)})


def _joined(step: Proof, found: list[Found]) -> Found:
    signs: Signs = frozenset().union(*(signs for signs, _ in found))
    return signs, {**step, "parts": [proof for _, proof in found]}


def _one_step(
    expression: Expr, allowed: Signs, region: Region, anchors: frozenset[Fraction], first: bool
) -> Found | None:
    special = region.specialised(expression)
    if not {"n", "t"} & special.ops:
        sign = probe(special, Point(region.first, region.t.low))
        return (
            (frozenset({sign}), {"rule": "value"}) if sign is not None and sign in allowed else None
        )
    may_vanish = 0 in allowed and (first or special is not expression)
    if (may_vanish and probe(special, Point(region.first, inside(region.t))) in (0, None)) or (
        first and not {"log", "exp"} & special.ops and special.depth < 12
    ):
        with suppress(OutOfReachError, ZeroDivisionError):
            if (signs := by_algebra(expression, region)) <= allowed:
                return signs, {"rule": "algebra"}
    patch = _patch(expression, region, anchors) if allowed - {0} else None
    if patch and (found := enclosed(patch[1])) and found[0] in allowed:
        return frozenset({found[0]}), {**found[1], "anchor": rational_text(patch[0])}
    return None


def _patch(
    expression: Expr, region: Region, anchors: frozenset[Fraction]
) -> tuple[Fraction, Patch] | None:
    """The region seen from the nearest anchor. None if it must first be cut."""
    low, high = region.t.low, region.t.high
    assert high is not None
    anchor = min(sorted(anchors), key=lambda a: max(low - a, a - high, 0))
    if "t" in expression.ops and low in anchors and high in anchors and low < high:
        return None
    try:
        return anchor, patch_of(expression, region, anchor)
    except OutOfReachError:
        return None


def _new_anchors(expression: Expr, region: Region, whole: Region) -> frozenset[Fraction]:
    """Simple values of t in the region's closure at which the expression seems to vanish."""
    low, high = region.t.low, region.t.high
    if high is None or low == high or "t" not in expression.ops:
        return frozenset()
    candidates = {t for t in (low, high) if t in (whole.t.low, whole.t.high) or t.denominator < 64}
    candidates.add(simplest_fraction(low, high, 10**6) or low)
    size = region.last or region.first + 10**9

    def vanishes(t: Fraction) -> bool:
        if probe(expression, Point(size, t)) in (0, None):
            return probe(expression, Point(size, (low + 2 * high) / 3)) not in (0, None)
        return False

    return frozenset(filter(vanishes, candidates - _ENDS))


def _reductions(
    expression: Expr,
    region: Region,
    anchor: Fraction | None,
    whole: bool,
    roots: bool,
    factor: bool,
) -> Iterator[tuple[Proof, Callable[[Ask], Signs]]]:
    """The reductions worth trying. A function is isolated if it is awkward near the anchor."""
    if whole and expression.op in ("add", "mul", "div", "pow", "exp"):
        yield {"rule": "terms"}, partial(by_terms, expression, region)
    for index, function in enumerate(outermost_functions(region.specialised(expression))):
        patch = None if anchor is None else _patch(function, region, frozenset({anchor}))
        if (
            _has_rate(function)
            or (roots and has_root(function))
            or (patch and is_awkward(patch[1]))
        ):
            proof = {"rule": "isolate", "function": index}
            yield proof, partial(by_isolating, expression, region, index)
    if factor:
        yield {"rule": "factor"}, partial(by_factors, expression, region)


def _is_built_on_square(expression: Expr) -> bool:
    if expression.op in ("add", "div"):
        return any(map(_is_built_on_square, expression.args))
    return expression.op == "pow" and expression.args[1].value in (2, Fraction(1, 2))


def _has_rate(expression: Expr) -> bool:
    return bool({"rho_ccd", "rho_ccd_inf"} & expression.ops)


def _cut(
    expression: Expr,
    allowed: Signs,
    region: Region,
    anchors: frozenset[Fraction],
    patch: tuple[Fraction, Patch] | None,
) -> tuple[str, Fraction]:
    low, high = region.t.low, region.t.high
    assert high is not None
    by_size = region.first != region.last and "n" in expression.ops
    by_weight = low < high and "t" in expression.ops
    if allowed == {0} and by_size and region.last is not None:
        return "n", Fraction((region.first + region.last) // 2)
    if by_size and (
        region.last == region.first + 1
        or (0 in allowed and probe(expression, Point(region.first, inside(region.t))) == 0)
    ):
        return "n", Fraction(region.first)
    if by_weight and (within := [anchor for anchor in anchors if anchor in region.t]):
        return "point", min(within)
    if patch is None:
        if by_weight:
            return "t", (low + high) / 2
        if region.first != region.last:
            return "n", Fraction(region.first)
        raise StuckError
    anchor, (side, at) = patch[0], best_cut(patch[1])
    if depth_of(at) > _FINEST:
        raise StuckError
    if side.axis is X:
        return "t", anchor + at if anchor <= low else anchor - at
    return "n", Fraction(min(max(ceil(1 / at) - 1, region.first), (region.last or 1 / at) - 1))
