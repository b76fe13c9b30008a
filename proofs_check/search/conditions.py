"""Proofs that use a condition g ≥ 0 through a multiplier m ≥ 0, so that f - mg ≥ 0 everywhere.

This needs no formula for the condition's edge. Where f and g do not bend the right way for it, the
logarithms of the ratios of their sides often do.
"""

from collections.abc import Iterator
from contextlib import suppress
from functools import partial
from itertools import product

from proofs_check.checker.hinted import by_assuming
from proofs_check.checker.reductions import (
    PLUS,
    Signs,
    by_isolating,
    outermost_functions,
    product_signs,
)
from proofs_check.checker.regions import Region
from proofs_check.search.hints import as_hint, is_for_calculus, multiplier, roots, written
from proofs_check.search.sampling import likely_signs
from proofs_check.search.steps import FAILURES, Known, Solver, about, applied, compared
from proofs_check.search.strategy import StuckError
from proofs_check.search.subgoal import Found, Subgoal
from proofs_check.search.variables import tidied
from theory.algebra.calculus import differentiate
from theory.language.tree import Expr, T, exp, log, substitute
from theory.reading.propositions import Link


def given(conditions: tuple[Link, ...], solve: Solver, goal: Subgoal) -> Found:
    """Use a condition of whose gap the goal is a multiple, or else do without conditions."""
    for index, condition in enumerate(conditions):
        with suppress(*FAILURES):
            if times := multiplier(goal.expression, condition.gap, goal.region):
                rule = partial(by_assuming, goal.expression, condition, as_hint(times))
                step = {"rule": "assume", "constraint": index, "times": written(times)}
                return applied((step, rule), solve, goal)
    if not likely_signs(goal.region, goal.expression) <= goal.allowed:
        raise StuckError
    return solve(goal)


def by_multipliers(conditions: tuple[Link, ...], solve: Solver, goal: Subgoal) -> Found:
    """Take Lagrange's multiplier at a zero of a condition, or else of the goal."""
    region, side = goal.region, partial(given, conditions, solve)
    for condition in (c for c in conditions if is_for_calculus(c.gap)):
        centres = [*_zeros(condition.gap, region)] or [*_zeros(goal.expression, region)]
        forms = (_forms(gap, region) for gap in (goal.expression, condition.gap))
        for centre, f, g in product(centres, *forms):
            with suppress(*FAILURES):
                times = tidied(substitute(differentiate(f) / differentiate(g), {T: centre}), region)
                rest = partial(_turning, centre, solve)
                method = partial(_less_multiple, as_hint(times), g, condition.signs, side, rest)
                if f is not goal.expression:
                    method = partial(_by_logarithm, f, method, side)
                return method(goal)
    raise StuckError


def _sides(gap: Expr, region: Region) -> tuple[Expr, ...]:
    """Two terms that seem positive and whose difference is the gap, if it is written so."""
    if gap.op == "neg":
        return _sides(-gap, region)[::-1]
    if gap.op in ("add", "sub"):
        left, right = gap.args[0], gap.args[1] if gap.op == "sub" else -gap.args[1]
        for a, b in ((left, right), (-right, -left)):
            if likely_signs(region, a) == likely_signs(region, b) == PLUS:
                return a, b
    return ()


def _forms(gap: Expr, region: Region) -> list[Expr]:
    """The gap, and the logarithm of the ratio of its sides."""
    sides = _sides(gap, region)
    return [gap, as_hint(log(sides[0] / sides[1]))] if sides else [gap]


def _zeros(gap: Expr, region: Region) -> Iterator[Expr]:
    """Those with a formula that seem to lie in the region."""
    low, high = region.t.low, region.t.high
    assert high is not None
    for root in roots(gap, region):
        if -1 not in likely_signs(region, (root - low) * (high - root)):
            yield tidied(root, region)


def _less_multiple(
    times: Expr, gap: Expr, signs: Signs, side: Solver, solve_rest: Solver, goal: Subgoal
) -> Found:
    """Split off a multiple of a form of the gap."""
    multiple = as_hint(times * gap)
    known = {multiple: product_signs(likely_signs(goal.region, times), signs)}

    def solve(part: Subgoal) -> Found:
        if part.expression is multiple and gap.op == "log":
            return _isolated(gap, {gap.args[0] - 1: signs}, side, part)
        return (solve_rest if part.expression is goal.expression - multiple else side)(part)

    return compared(multiple, solve, goal, known)


def _turning(centre: Expr, solve: Solver, goal: Subgoal) -> Found:
    """For a goal whose slope vanishes at the centre, where the solver might not look."""
    with suppress(*FAILURES):
        return about(centre, 2, solve, goal)
    return solve(goal)


def _by_logarithm(logarithm: Expr, solve: Solver, side: Solver, goal: Subgoal) -> Found:
    """The goal is a positive multiple of exp(logarithm) - 1."""
    growth = exp(logarithm)
    other = as_hint(_sides(goal.expression, goal.region)[1] * (growth - 1))

    def solve_part(part: Subgoal) -> Found:
        if part.expression is other:
            return _isolated(growth, {logarithm: goal.allowed}, solve_part, part)
        return (solve if part.expression is logarithm else side)(part)

    return compared(other, solve_part, goal, {other: goal.allowed})


def _isolated(function: Expr, known: Known, solve: Solver, goal: Subgoal) -> Found:
    functions = outermost_functions(goal.region.specialised(goal.expression))
    if function not in functions:
        raise StuckError
    index = functions.index(function)
    rule = partial(by_isolating, goal.expression, goal.region, index)
    return applied(({"rule": "isolate", "function": index}, rule), solve, goal, known)
