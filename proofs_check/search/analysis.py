"""Proofs by calculus, for what boxes cannot close: layers, and equality at an irrational point.

Differentiating removes a layer's exponential or logarithm, and Taylor's theorem about a critical
point removes the zero there. Samples choose the steps, and the search by boxes ends each branch.
"""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from fractions import Fraction
from functools import partial

from proofs_check.checker.proof import Proof
from proofs_check.checker.reductions import Signs, by_algebra, by_isolating, outermost_functions
from proofs_check.checker.regions import Point, Region
from proofs_check.search.conditions import by_multipliers, given
from proofs_check.search.hints import (
    LONGEST,
    as_exponentials,
    as_hint,
    factored,
    has_denominator,
    is_for_calculus,
    length,
    quotients,
    regrouped,
    roots,
    special_points,
    splits,
)
from proofs_check.search.large_sizes import for_large_sizes, is_for_large_sizes
from proofs_check.search.sampling import inside, likely_signs, probe
from proofs_check.search.steps import (
    FAILURES,
    MANY_BOXES,
    Solver,
    about,
    applied,
    as_product,
    by_cut,
    compared,
    first_proof,
    from_size,
    in_new_variable,
)
from proofs_check.search.strategy import Search, StuckError
from proofs_check.search.subgoal import Found, Subgoal
from proofs_check.search.variables import (
    edge_variables,
    first_crossed_size,
    inner_variables,
    is_promising,
    tidied,
)
from theory.algebra.calculus import differentiate
from theory.algebra.normal_form import is_zero
from theory.algebra.polynomial_sign import ANY_SIGN
from theory.deadline import check_time
from theory.language.names import IMPLICIT
from theory.language.tree import ONE, Expr, T, number, substitute
from theory.reading.propositions import Domain

_LONGEST_SUM = 3000  # nodes
_MOST_GOALS = 400
_MOST_STEPS = 3
_MOST_CHANGES = 3
_FEW_BOXES = 12
_NARROWINGS = _FEW_SIZES = 8
_SIMPLE = sorted({Fraction(k, m) for m in range(2, 6) for k in range(1, m)})


def by_analysis(expression: Expr, allowed: Signs, domain: Domain) -> Iterator[Proof | None]:
    """The outcomes of searches with ever more steps of calculus in a row."""
    if is_for_calculus(expression):
        goal = Subgoal(expression, allowed, Region.of(domain))
        with suppress(*FAILURES):
            for plans in _plans(goal, domain):
                yield first_proof(plans, goal)


def _plans(goal: Subgoal, domain: Domain) -> Iterator[list[Solver]]:
    """For each number of steps: in t, and in the variables that the statement suggests.

    A variable that makes the expression longer is one step behind the others.
    """
    expression, region, edges = goal.expression, goal.region, domain.constraints
    analysis = _Analysis(Search(replace(domain, constraints=()), lambda _: None))
    holds_everywhere = likely_signs(region, expression) <= goal.allowed
    inner = [
        change
        for change in (inner_variables(expression, region) if holds_everywhere else ())
        if likely_signs(Region(region.n), change.outer) <= goal.allowed
    ]
    first = first_crossed_size(region, edges)
    crossed = region.parts("n", Fraction(first - 1))[-1]
    along_edges = list(edge_variables(expression, crossed, edges))
    side = partial(given, edges, partial(analysis.solve, 1))
    short = [change for change in inner[:_MOST_CHANGES] if is_promising(change, expression)]
    long = [change for change in inner[:_MOST_CHANGES] if change not in short]
    for steps in range(1, _MOST_STEPS + 2):
        solve, lagging = (partial(analysis.solve, min(k, _MOST_STEPS)) for k in (steps, steps - 1))
        plans: list[Solver] = [side] if edges and steps == 1 else []
        plans += [partial(in_new_variable, change, side, solve) for change in short]
        plans += [solve] if holds_everywhere else []
        for change in along_edges if steps <= _MOST_STEPS else ():
            changed = partial(in_new_variable, change, side, partial(analysis.thoroughly, steps))
            plans.append(partial(from_size, first, changed, Search(domain, lambda _: None)))
        plans += [partial(by_multipliers, edges, solve)] if edges and steps == 1 else []
        yield plans + [partial(in_new_variable, change, side, lagging) for change in long]


def by_regrouping(expression: Expr, allowed: Signs, domain: Domain) -> Proof | None:
    """A proof for a sum of products whose factors each keep a sign, though their terms do not.

    A discriminant (a - d)² + 4bc can come so close to zero in a layer that no box closes.
    """
    if length(expression) > _LONGEST_SUM or IMPLICIT & expression.ops:
        return None
    boxes = partial(Search(domain, lambda _: None).attempt, budget=MANY_BOXES, eager=False)
    if (hint := regrouped(expression)) is not expression:
        with suppress(*FAILURES):
            goal = Subgoal(expression, allowed, Region.of(domain))
            return as_product("terms", hint, boxes, goal)[1]
    return None


def _critical_points(expression: Expr, region: Region) -> dict[Expr, Signs]:
    """Those with a formula that seem to lie in the region for some n. -1 says: not for all."""
    low, high = region.t.low, region.t.high
    assert high is not None
    slope = differentiate(expression)
    simple = (t for t in _SIMPLE if t in region.t and not probe(slope, Point(region.first, t)))
    special = (
        c
        for c in special_points(expression, region)
        if is_zero(substitute(slope, {T: c}), region.ranges)
    )
    found = dict.fromkeys((*roots(slope, region), *map(number, simple), *special))
    inner = {root: likely_signs(region, (root - low) * (high - root)) for root in found}
    return {root: signs for root, signs in inner.items() if 1 in signs}


def _leaves_early(centre: Expr, region: Region) -> bool:
    """Whether the centre is inside the region, or outside it, for all but the first few n."""
    assert region.t.high is not None
    later = region.parts("n", Fraction(region.first + _FEW_SIZES))[-1]
    return likely_signs(later, (centre - region.t.low) * (region.t.high - centre)) != ANY_SIGN


class _Analysis:
    def __init__(self, boxes: Search) -> None:
        self._boxes, self._goals_left = boxes, _MOST_GOALS
        self._found: dict[Subgoal, Found] = {}
        self._failed: dict[Subgoal, int] = {}  # with how many steps

    def solve(self, steps: int, goal: Subgoal) -> Found:
        """With at most that many steps of calculus in a row."""
        if goal in self._found:
            return self._found[goal]
        self._goals_left -= 1
        if self._goals_left < 0 or self._failed.get(goal, -1) >= steps:
            raise StuckError
        is_new = goal not in self._failed
        self._failed[goal] = steps  # at once, so that no goal is reduced to itself
        for method in self._methods(goal, steps, is_new):
            check_time()
            with suppress(*FAILURES):
                return self._found.setdefault(goal, method(goal))
        raise StuckError

    def thoroughly(self, steps: int, goal: Subgoal) -> Found:
        """For a goal that no round of boxes has seen. It may be tight at an end, as n grows."""
        try:
            return self.solve(steps, goal)
        except StuckError:
            if steps > 1:
                raise
        anchored = replace(goal, anchors=goal.anchors | {goal.region.t.low})
        return self._boxes.attempt(anchored, MANY_BOXES, eager=False)

    def _methods(self, goal: Subgoal, steps: int, is_new: bool) -> Iterator[Solver]:
        expression, region = goal.expression, goal.region
        same, deeper = partial(self.solve, steps), partial(self.solve, steps - 1)
        yield partial(
            applied, ({"rule": "algebra"}, lambda _: by_algebra(expression, region)), same
        )
        if goal.allowed == {0}:
            return
        yield partial(self._boxes.attempt, budget=1, eager=False)
        if expression.op in ("mul", "div", "exp", "rpow", "pow"):
            yield partial(as_product, "terms", expression, same)
        if expression.op in ("mul", "div") and (whole := regrouped(expression)) is not expression:
            yield partial(as_product, "terms", whole, same)
        if "t" not in expression.ops and is_new:
            yield from self._in_sizes(goal, same)
        is_last = not steps or not is_for_calculus(expression)
        product = factored(expression, region)
        late: list[Solver] = []  # clearing a denominator may well undo a good grouping
        if product and length(product) <= 2 * LONGEST:
            if is_last or length(product) < length(expression) or splits(expression, region):
                yield partial(as_product, "factor", product, same)
            elif has_denominator(expression, region):
                late.append(partial(as_product, "factor", product, same))
        if is_new and "t" in expression.ops:
            yield partial(self._boxes.attempt, budget=_FEW_BOXES, eager=True)
        if is_last:
            return
        ends = [number(end) for end in (region.t.low, region.t.high) if end is not None]
        narrowing: list[Solver] = []  # the costliest, so it waits for every divisor
        for divisor, quotient in quotients(expression, region):
            found = _critical_points(quotient, region)
            critical = [c for c, signs in found.items() if -1 not in signs]
            if any(_leaves_early(c, region) for c in found.keys() - critical):
                yield partial(by_cut, "n", Fraction(region.first), (same, same))
            zeros = [c for c in critical if is_zero(substitute(quotient, {T: c}), region.ranges)]
            for centre in zeros or (*ends, *critical):
                yield partial(self._divided, divisor, partial(about, centre, 1, deeper), deeper)
            for centre in zeros:
                near = partial(self._near, centre, deeper)
                yield partial(self._divided, divisor, partial(near, 0), deeper)
                narrowing += [partial(self._divided, divisor, partial(near, _NARROWINGS), deeper)]
        yield from (*late, *narrowing)
        for index, function in enumerate(outermost_functions(region.specialised(expression))):
            if "t" in function.ops:
                rule = partial(by_isolating, expression, region, index)
                yield partial(applied, ({"rule": "isolate", "function": index}, rule), deeper)

    def _in_sizes(self, goal: Subgoal, solve: Solver) -> Iterator[Solver]:
        """For a value at an end or at a critical point, which is a function of n alone."""
        expression = goal.expression
        if length(plain := tidied(expression, goal.region)) < length(expression):
            yield partial(compared, plain, solve)
            return
        if is_for_large_sizes(expression):
            yield partial(self._boxes.attempt, budget=_FEW_BOXES, eager=False)
            yield from for_large_sizes(goal.region, self._boxes)
        yield partial(self._boxes.attempt, budget=MANY_BOXES, eager=True)

    @staticmethod
    def _divided(divisor: Expr, method: Solver, solve: Solver, goal: Subgoal) -> Found:
        """Use the method on the quotient."""
        if divisor is ONE:
            return method(goal)
        # by_terms would take a quotient apart again, so it is hidden under a negation.
        quotient = as_hint(-(as_exponentials(goal.expression) / divisor))

        def solve_part(part: Subgoal) -> Found:
            return method(part) if part.expression is quotient else solve(part)

        return as_product("terms", -divisor * quotient, solve_part, goal)

    def _near(self, centre: Expr, solve: Solver, narrowings: int, goal: Subgoal) -> Found:
        """Taylor's theorem close to a zero of even order, and boxes away from it."""
        region, order, derivative = goal.region, 1, differentiate(goal.expression)
        while order < 8 and is_zero(substitute(derivative, {T: centre}), region.ranges):
            order, derivative = order + 1, differentiate(derivative)
        with suppress(*FAILURES):
            return about(centre, order, solve, goal)
        if not narrowings or "n" in region.specialised(centre).ops:
            raise StuckError
        at: Fraction = inside(region.t)
        side = probe(centre - at, Point(region.first, at))
        near = partial(self._near, centre, solve, narrowings - 1)
        far = partial(self._boxes.attempt, budget=MANY_BOXES, eager=False)
        return by_cut("t", at, (near if side != 1 else far, near if side != -1 else far), goal)
