"""Proofs by calculus, for what boxes cannot close: layers, and equality at an irrational point.

Differentiating removes a layer's exponential or logarithm, and Taylor's theorem about a critical
point removes the zero there. Samples choose the steps, and the search by boxes ends each branch.
"""

from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import replace
from fractions import Fraction
from functools import lru_cache, partial

from proofs_check.checker.hinted import by_comparing, by_taylor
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
from proofs_check.search.hints import factored, length, quotients, regrouped, roots, written
from proofs_check.search.reducing import Reduction
from proofs_check.search.sampling import few_points, inside, layer_points, probe
from proofs_check.search.strategy import CounterexampleError, Search, StuckError
from proofs_check.search.subgoal import Found, Subgoal
from theory.algebra.calculus import differentiate
from theory.algebra.normal_form import is_zero
from theory.algebra.polynomial_sign import ANY_SIGN
from theory.deadline import check_time
from theory.errors import InputError, OutOfReachError
from theory.language.names import IMPLICIT
from theory.language.numerals import rational_text
from theory.language.tree import ONE, Expr, T, number, substitute
from theory.reading.propositions import Domain

_LONGEST, _LONGEST_SUM = 250, 3000  # nodes
_MOST_GOALS = 400
_MOST_STEPS = 3
_FEW_BOXES, _MANY_BOXES = 12, 300
_NARROWINGS = 8
_FAILURES = (StuckError, CounterexampleError, OutOfReachError, InputError, ZeroDivisionError)
_RULES_OF_SIGNS = {"terms": by_terms, "factor": by_factors}

Solver = Callable[[Subgoal], Found]


def by_analysis(expression: Expr, allowed: Signs, domain: Domain) -> Proof | None:
    """A proof for the domain's whole rectangle, if a few steps of calculus give one."""
    if length(expression) > _LONGEST or IMPLICIT & expression.ops or "t" not in expression.ops:
        return None
    analysis = _Analysis(Search(replace(domain, constraints=()), lambda _: None))
    goal = Subgoal(expression, allowed, Region.of(domain))
    for steps in range(1, _MOST_STEPS + 1) if _likely(goal.region, expression) <= allowed else ():
        with suppress(*_FAILURES):
            return analysis.solve(steps, goal)[1]
    return None


def by_regrouping(expression: Expr, allowed: Signs, domain: Domain) -> Proof | None:
    """A proof for a sum of products whose factors each keep a sign, though their terms do not.

    A discriminant (a - d)² + 4bc can come so close to zero in a layer that no box closes.
    """
    if length(expression) > _LONGEST_SUM or IMPLICIT & expression.ops:
        return None
    boxes = partial(Search(domain, lambda _: None).attempt, budget=_MANY_BOXES, eager=False)
    if (hint := regrouped(expression)) is not expression:
        with suppress(*_FAILURES):
            goal = Subgoal(expression, allowed, Region.of(domain))
            return _as_product("terms", hint, boxes, goal)[1]
    return None


@lru_cache(maxsize=4096)
def _likely(region: Region, expression: Expr) -> Signs:
    """The signs at some samples. Where one has no value, any sign is possible."""
    seen: set[int] = set()
    for point in (*few_points(region), *layer_points(region)):
        if {-1, 1} <= seen:
            return ANY_SIGN
        if (sign := probe(expression, point)) is not None:
            seen.add(sign)
    return frozenset(seen) or ANY_SIGN


def _applied(reduction: Reduction, solve: Solver, goal: Subgoal) -> Found:
    """Apply a rule twice: with the signs that samples suggest, and then with proofs."""
    (step, rule), parts = reduction, list[Proof]()
    # Taylor's remainder vanishes at the centre, which the samples miss.
    zero = {0} if step["rule"] == "taylor" else goal.allowed & {0}

    def proved(part: Expr) -> Signs:
        seen, signs, proof = _likely(goal.region, part), ANY_SIGN, {"rule": "nothing"}
        if seen != ANY_SIGN:
            signs, proof = solve(Subgoal(part, seen | zero, goal.region))
        parts.append(proof)
        return signs

    if not rule(partial(_likely, goal.region)) <= goal.allowed:
        raise StuckError
    if not (signs := rule(proved)) <= goal.allowed:
        raise StuckError
    return signs, {**step, "parts": parts}


def _as_product(name: str, product: Expr, solve: Solver, goal: Subgoal) -> Found:
    """Rewrite the goal as an equal product, and use the rule of signs with that name."""
    hint = written(product)
    product = read_hint(hint)
    signs: Reduction = {"rule": name}, partial(_RULES_OF_SIGNS[name], product, goal.region)
    if product is goal.expression:
        return _applied(signs, solve, goal)

    def solve_part(part: Subgoal) -> Found:
        return _applied(signs, solve, part) if part.expression is product else solve(part)

    rule = partial(by_comparing, goal.expression, product)
    return _applied(({"rule": "compare", "with": hint}, rule), solve_part, goal)


def _about(centre: Expr, order: int, solve: Solver, goal: Subgoal) -> Found:
    step = {"rule": "taylor", "centre": written(centre), "order": order}
    rule = partial(by_taylor, goal.expression, goal.region, read_hint(step["centre"]), order)
    return _applied((step, rule), solve, goal)


def _critical_points(expression: Expr, region: Region) -> list[Expr]:
    """Those with a formula, which seem to lie in the region for every n."""
    low, high = region.t.low, region.t.high
    assert high is not None
    found = dict.fromkeys(roots(differentiate(expression), region))
    inner = {root: _likely(region, (root - low) * (high - root)) for root in found}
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
            with suppress(*_FAILURES):
                return self._found.setdefault(goal, method(goal))
        raise StuckError

    def _methods(self, goal: Subgoal, steps: int, is_new: bool) -> Iterator[Solver]:
        expression, region = goal.expression, goal.region
        same, deeper = partial(self.solve, steps), partial(self.solve, steps - 1)
        yield partial(
            _applied, ({"rule": "algebra"}, lambda _: by_algebra(expression, region)), same
        )
        yield partial(self._boxes.attempt, budget=1, eager=False)
        if expression.op in ("mul", "div", "exp", "rpow", "pow"):
            yield partial(_as_product, "terms", expression, same)
        product = factored(expression, region)
        if product and length(product) <= 2 * _LONGEST:
            yield partial(_as_product, "factor", product, same)
        if is_new:
            budget = _FEW_BOXES if "t" in expression.ops else _MANY_BOXES
            yield partial(self._boxes.attempt, budget=budget, eager=True)
        if not steps or "t" not in expression.ops or length(expression) > _LONGEST:
            return
        ends = [number(end) for end in (region.t.low, region.t.high) if end is not None]
        for divisor, quotient in quotients(expression, region):
            critical = _critical_points(quotient, region)
            zeros = [c for c in critical if is_zero(substitute(quotient, {T: c}), region.ranges)]
            for centre in zeros or (*ends, *critical):
                yield partial(self._divided, divisor, partial(_about, centre, 1, deeper), deeper)
            for centre in zeros:
                near = partial(self._near, centre, deeper, _NARROWINGS)
                yield partial(self._divided, divisor, near, deeper)
        for index in range(len(outermost_functions(region.specialised(expression)))):
            rule = partial(by_isolating, expression, region, index)
            yield partial(_applied, ({"rule": "isolate", "function": index}, rule), deeper)

    @staticmethod
    def _divided(divisor: Expr, method: Solver, solve: Solver, goal: Subgoal) -> Found:
        """Use the method on the quotient."""
        if divisor is ONE:
            return method(goal)
        # by_terms would take a quotient apart again, so it is hidden under a negation.
        quotient = read_hint(written(-(goal.expression / divisor)))

        def solve_part(part: Subgoal) -> Found:
            return method(part) if part.expression is quotient else solve(part)

        return _as_product("terms", -divisor * quotient, solve_part, goal)

    def _near(self, centre: Expr, solve: Solver, narrowings: int, goal: Subgoal) -> Found:
        """Taylor's theorem close to a zero of even order, and boxes away from it."""
        region, order, derivative = goal.region, 1, differentiate(goal.expression)
        while order < 8 and is_zero(substitute(derivative, {T: centre}), region.ranges):
            order, derivative = order + 1, differentiate(derivative)
        with suppress(*_FAILURES):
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
        step = {"rule": "cut", "along": "t", "at": rational_text(at)}
        return found[0][0] | found[1][0], {**step, "parts": [proof for _, proof in found]}
