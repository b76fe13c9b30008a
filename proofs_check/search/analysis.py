"""Proofs by calculus, for what boxes cannot close: layers, and equality at an irrational point.

Differentiating removes a layer's exponential or logarithm, and Taylor's theorem about a critical
point removes the zero there. Samples choose the steps, and the search by boxes ends each branch.
"""

from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import replace
from fractions import Fraction
from functools import partial

from proofs_check.checker.hinted import by_assuming, by_comparing, by_substituting, by_taylor
from proofs_check.checker.proof import Proof, read_hint
from proofs_check.checker.reductions import (
    Signs,
    by_algebra,
    by_factors,
    by_isolating,
    by_terms,
    outermost_functions,
)
from proofs_check.checker.regions import Point, Region
from proofs_check.search.hints import (
    LONGEST,
    factored,
    is_for_calculus,
    length,
    quotients,
    regrouped,
    roots,
    written,
)
from proofs_check.search.reducing import Reduction
from proofs_check.search.sampling import inside, likely_signs, probe
from proofs_check.search.strategy import CounterexampleError, Search, StuckError, joined
from proofs_check.search.subgoal import Found, Subgoal
from proofs_check.search.variables import (
    Change,
    edge_variables,
    first_crossed_size,
    inner_variables,
)
from theory.algebra.calculus import differentiate
from theory.algebra.normal_form import Field, is_zero
from theory.algebra.polynomial_sign import ANY_SIGN
from theory.deadline import check_time
from theory.errors import InputError, OutOfReachError
from theory.language.names import IMPLICIT
from theory.language.numerals import rational_text
from theory.language.tree import ONE, SIGNS, Expr, T, number, substitute
from theory.reading.propositions import Domain, Link

_LONGEST_SUM = 3000  # nodes
_MOST_GOALS = 400
_MOST_STEPS = 3
_MOST_CHANGES = 3
_FEW_BOXES, _MANY_BOXES = 12, 300
_NARROWINGS = 8
_SIMPLE = sorted({Fraction(k, m) for m in range(2, 6) for k in range(1, m)})
FAILURES = (StuckError, CounterexampleError, OutOfReachError, InputError, ZeroDivisionError)
_RULES_OF_SIGNS = {"terms": by_terms, "factor": by_factors}

Solver = Callable[[Subgoal], Found]


def by_analysis(expression: Expr, allowed: Signs, domain: Domain) -> Proof | None:
    """A proof by a few steps of calculus, in t or in a new variable, if they give one."""
    if not is_for_calculus(expression):
        return None
    goal = Subgoal(expression, allowed, Region.of(domain))
    for method in _plans(goal, domain):
        with suppress(*FAILURES):
            return method(goal)[1]
    return None


def _plans(goal: Subgoal, domain: Domain) -> Iterator[Solver]:
    """With ever more steps: in the variables that the expression or the conditions suggest."""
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
    side = partial(_given, edges, partial(analysis.solve, 1))
    if edges:
        yield side
    for steps in range(1, _MOST_STEPS + 1):
        for change in inner[:_MOST_CHANGES]:
            yield partial(in_new_variable, change, side, partial(analysis.solve, steps))
        if holds_everywhere:
            yield partial(analysis.solve, steps)
        for change in along_edges:
            changed = partial(in_new_variable, change, side, partial(analysis.thoroughly, steps))
            yield partial(from_size, first, changed, Search(domain, lambda _: None))


def _given(conditions: tuple[Link, ...], solve: Solver, goal: Subgoal) -> Found:
    """Use a condition of whose gap the goal is a multiple, or else do without conditions."""
    field = Field(goal.region.ranges)
    for index, condition in enumerate(conditions):
        with suppress(*FAILURES):
            element = field(goal.expression)
            ratio = element / field(condition.gap)
            if len(ratio.num) < len(element.num) and not IMPLICIT & condition.gap.ops:
                step = {"rule": "assume", "constraint": index, "times": written(field.tree(ratio))}
                rule = partial(by_assuming, goal.expression, condition, read_hint(step["times"]))
                return applied((step, rule), solve, goal)
    if not likely_signs(goal.region, goal.expression) <= goal.allowed:
        raise StuckError
    return solve(goal)


def in_new_variable(change: Change, solve_side: Solver, solve: Solver, goal: Subgoal) -> Found:
    """Prove the goal in the new variable."""
    (outer, inner, (low, high)), parts = change, list[Proof]()
    there = replace(goal.region, t=change.span)
    if not likely_signs(there, outer) <= goal.allowed:
        raise StuckError

    def ask(part: Expr) -> Signs:
        seen = likely_signs(goal.region, part)
        wanted = seen if len(seen) == 1 else SIGNS[">="]  # a bound, which a condition may give
        signs, proof = solve_side(Subgoal(part, wanted, goal.region))
        parts.append(proof)
        return signs

    def ask_there(part: Expr) -> Signs:
        wanted = goal.allowed if part is outer else likely_signs(there, part) - {0}
        signs, proof = solve(Subgoal(part, wanted, there))
        parts.append(proof)
        return signs

    signs = by_substituting(goal.expression, outer, inner, change.span, ask, ask_there)
    if not signs <= goal.allowed:
        raise StuckError
    hints = {"outer": written(outer), "inner": written(inner), "from": low, "to": high}
    return signs, {"rule": "substitute", **hints, "parts": parts}


def from_size(first: int, solve: Solver, search: Search, goal: Subgoal) -> Found:
    """Leave the smaller n to the search by boxes."""
    if first == goal.region.first:
        return solve(goal)
    small, large = (replace(goal, region=r) for r in goal.region.parts("n", Fraction(first - 1)))
    found = solve(large)
    step = {"rule": "cut", "along": "n", "at": str(first - 1)}
    return joined(step, [search.attempt(small, _MANY_BOXES, eager=False), found])


def by_regrouping(expression: Expr, allowed: Signs, domain: Domain) -> Proof | None:
    """A proof for a sum of products whose factors each keep a sign, though their terms do not.

    A discriminant (a - d)² + 4bc can come so close to zero in a layer that no box closes.
    """
    if length(expression) > _LONGEST_SUM or IMPLICIT & expression.ops:
        return None
    boxes = partial(Search(domain, lambda _: None).attempt, budget=_MANY_BOXES, eager=False)
    if (hint := regrouped(expression)) is not expression:
        with suppress(*FAILURES):
            goal = Subgoal(expression, allowed, Region.of(domain))
            return as_product("terms", hint, boxes, goal)[1]
    return None


def applied(reduction: Reduction, solve: Solver, goal: Subgoal) -> Found:
    """Apply a rule twice: with the signs that samples suggest, and then with proofs."""
    (step, rule), parts = reduction, list[Proof]()
    # Taylor's remainder vanishes at the centre, which the samples miss.
    zero = {0} if step["rule"] == "taylor" else goal.allowed & {0}

    def proved(part: Expr) -> Signs:
        seen, signs, proof = likely_signs(goal.region, part), ANY_SIGN, {"rule": "nothing"}
        if seen != ANY_SIGN:
            signs, proof = solve(Subgoal(part, seen | zero, goal.region))
        parts.append(proof)
        return signs

    if not rule(partial(likely_signs, goal.region)) <= goal.allowed:
        raise StuckError
    if not (signs := rule(proved)) <= goal.allowed:
        raise StuckError
    return signs, {**step, "parts": parts}


def as_product(name: str, product: Expr, solve: Solver, goal: Subgoal) -> Found:
    """Rewrite the goal as an equal product, and use the rule of signs with that name."""
    hint = written(product)
    product = read_hint(hint)
    signs: Reduction = {"rule": name}, partial(_RULES_OF_SIGNS[name], product, goal.region)
    if product is goal.expression:
        return applied(signs, solve, goal)

    def solve_part(part: Subgoal) -> Found:
        return applied(signs, solve, part) if part.expression is product else solve(part)

    rule = partial(by_comparing, goal.expression, product)
    return applied(({"rule": "compare", "with": hint}, rule), solve_part, goal)


def _about(centre: Expr, order: int, solve: Solver, goal: Subgoal) -> Found:
    step = {"rule": "taylor", "centre": written(centre), "order": order}
    rule = partial(by_taylor, goal.expression, goal.region, read_hint(step["centre"]), order)
    return applied((step, rule), solve, goal)


def _critical_points(expression: Expr, region: Region) -> list[Expr]:
    """Those with a formula, which seem to lie in the region for every n."""
    low, high = region.t.low, region.t.high
    assert high is not None
    slope = differentiate(expression)
    simple = (t for t in _SIMPLE if t in region.t and not probe(slope, Point(region.first, t)))
    found = dict.fromkeys((*roots(slope, region), *map(number, simple)))
    inner = {root: likely_signs(region, (root - low) * (high - root)) for root in found}
    return [root for root, signs in inner.items() if 1 in signs and -1 not in signs]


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
        return self._boxes.attempt(anchored, _MANY_BOXES, eager=False)

    def _methods(self, goal: Subgoal, steps: int, is_new: bool) -> Iterator[Solver]:
        expression, region = goal.expression, goal.region
        same, deeper = partial(self.solve, steps), partial(self.solve, steps - 1)
        yield partial(
            applied, ({"rule": "algebra"}, lambda _: by_algebra(expression, region)), same
        )
        yield partial(self._boxes.attempt, budget=1, eager=False)
        if expression.op in ("mul", "div", "exp", "rpow", "pow"):
            yield partial(as_product, "terms", expression, same)
        if expression.op == "mul" and (whole := regrouped(expression)) is not expression:
            yield partial(as_product, "terms", whole, same)
        product = factored(expression, region)
        if product and length(product) <= 2 * LONGEST:
            yield partial(as_product, "factor", product, same)
        if is_new:
            budget = _FEW_BOXES if "t" in expression.ops else _MANY_BOXES
            yield partial(self._boxes.attempt, budget=budget, eager=True)
        if not steps or not is_for_calculus(expression):
            return
        ends = [number(end) for end in (region.t.low, region.t.high) if end is not None]
        narrowing: list[Solver] = []  # the costliest, so it waits for every divisor
        for divisor, quotient in quotients(expression, region):
            critical = _critical_points(quotient, region)
            zeros = [c for c in critical if is_zero(substitute(quotient, {T: c}), region.ranges)]
            for centre in zeros or (*ends, *critical):
                yield partial(self._divided, divisor, partial(_about, centre, 1, deeper), deeper)
            for centre in zeros:
                near = partial(self._near, centre, deeper)
                yield partial(self._divided, divisor, partial(near, 0), deeper)
                narrowing += [partial(self._divided, divisor, partial(near, _NARROWINGS), deeper)]
        yield from narrowing
        for index in range(len(outermost_functions(region.specialised(expression)))):
            rule = partial(by_isolating, expression, region, index)
            yield partial(applied, ({"rule": "isolate", "function": index}, rule), deeper)

    @staticmethod
    def _divided(divisor: Expr, method: Solver, solve: Solver, goal: Subgoal) -> Found:
        """Use the method on the quotient."""
        if divisor is ONE:
            return method(goal)
        # by_terms would take a quotient apart again, so it is hidden under a negation.
        quotient = read_hint(written(-(goal.expression / divisor)))

        def solve_part(part: Subgoal) -> Found:
            return method(part) if part.expression is quotient else solve(part)

        return as_product("terms", -divisor * quotient, solve_part, goal)

    def _near(self, centre: Expr, solve: Solver, narrowings: int, goal: Subgoal) -> Found:
        """Taylor's theorem close to a zero of even order, and boxes away from it."""
        region, order, derivative = goal.region, 1, differentiate(goal.expression)
        while order < 8 and is_zero(substitute(derivative, {T: centre}), region.ranges):
            order, derivative = order + 1, differentiate(derivative)
        with suppress(*FAILURES):
            return _about(centre, order, solve, goal)
        if not narrowings or "n" in region.specialised(centre).ops:
            raise StuckError
        at: Fraction = inside(region.t)
        side = probe(centre - at, Point(region.first, at))
        near = partial(self._near, centre, solve, narrowings - 1)
        far = partial(self._boxes.attempt, budget=_MANY_BOXES, eager=False)
        methods = (near if side != 1 else far, near if side != -1 else far)
        parts = [replace(goal, region=part) for part in region.parts("t", at)]
        found = [method(part) for method, part in zip(methods, parts, strict=True)]
        return joined({"rule": "cut", "along": "t", "at": rational_text(at)}, found)
