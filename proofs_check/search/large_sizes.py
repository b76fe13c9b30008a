"""Proofs for large n, where a function's argument has a root or a logarithm of n in it.

An enclosure knows that n^(1/n) or log(1 + 1/√n) has a limit, but not how fast it gets there. So the
function gives way to a polynomial bound, or else 1/√n or 1/log(n) becomes the variable.
"""

from collections.abc import Iterable, Iterator
from contextlib import suppress
from fractions import Fraction
from functools import lru_cache, partial
from math import lcm
from typing import NamedTuple

from proofs_check.checker.patches import Y
from proofs_check.checker.reductions import by_isolating, outermost_functions
from proofs_check.checker.regions import Region
from proofs_check.search.hints import LONGEST, as_hint, length
from proofs_check.search.sampling import likely_signs
from proofs_check.search.steps import (
    FAILURES,
    Solver,
    applied,
    as_product,
    compared,
    from_size,
    in_new_variable,
)
from proofs_check.search.strategy import Search, StuckError
from proofs_check.search.subgoal import Found, Subgoal
from proofs_check.search.variables import Change
from theory.algebra.calculus import differentiate
from theory.algebra.germs import Expander, Germ, Monomial, Parameter
from theory.algebra.normal_form import Field
from theory.algebra.taylor import without_over
from theory.errors import OutOfReachError
from theory.language.intervals import UNIT
from theory.language.names import IMPLICIT
from theory.language.tree import HALF, ONE, ZERO, Expr, N, T, exp, log, substitute, walk
from theory.reading.propositions import Domain, Setting

_FIRST_SIZES = (16, 2**10, 2**30)
_SMALL = ("0", "1/2")
_LARGE_LOG = -log(T)  # as of log(n), whose logarithm has no series
_MOST_STEPS, _MOST_GOALS, _MOST_BOXES, _HIGHEST_ORDER = 4, 60, 60, 5


class _Form(NamedTuple):
    """A function is ``shift + scale * shape`` at t = ``small``, which is positive."""

    shift: Expr
    scale: Expr
    shape: Expr
    small: Expr


def is_for_large_sizes(expression: Expr) -> bool:
    """Whether it is short and elementary, and has such a function."""
    ops = expression.ops
    is_short = "n" in ops and not IMPLICIT & ops and length(expression) <= LONGEST
    return is_short and _is_slow(expression)


def for_large_sizes(region: Region, boxes: Search) -> list[Solver]:
    """Methods that use bounds from ever larger n on, and boxes before it."""
    sizes = dict.fromkeys(max(size, region.first) for size in _FIRST_SIZES)
    return [
        partial(from_size, first, partial(_Bounding().solve, _MOST_STEPS), boxes)
        for first in sizes
        if first in region.n
    ]


def _expanded(expression: Expr) -> tuple[Germ, list[Parameter]]:
    """The germ as n grows, and the parts of it that an enclosure can only bound."""
    expander = Expander((Y,), {"y": UNIT, "t": UNIT})
    return expander(substitute(expression, {N: 1 / Y})), expander.parameters


@lru_cache(maxsize=256)
def _is_slow(expression: Expr) -> bool:
    """Whether a part that can only be bounded has a root or a logarithm of n in its argument."""
    with suppress(OutOfReachError):
        germs = (germ for parameter in _expanded(expression)[1] for germ in parameter.arguments)
        terms = (term for germ in germs for term in germ.num + (germ.den or ()))
        return any(logs or power.denominator > 1 for ((power, logs),), _ in terms)
    return False


def _in_sizes(terms: Iterable[tuple[Monomial, Expr]]) -> Expr:
    """The sum of the terms, written in n. Raises OutOfReachError if one has a parameter."""
    total = ZERO
    for ((power, logs),), part in terms:
        if any(op.startswith("parameter") for op in part.ops):
            raise OutOfReachError("a term has no formula")
        total += substitute(without_over(part), {Y: 1 / N}) * log(N) ** logs / N**power
    return total


def _form(function: Expr, region: Region) -> _Form:
    """The function's main part, split from a remainder that vanishes as n grows."""
    argument = function.args[0]
    if function.op == "rpow":
        argument = function.args[1] * log(argument)
    germ = _expanded(argument)[0]
    terms = sorted(germ.num, key=lambda term: [(power, -logs) for power, logs in term[0]])
    if germ.den or not terms:
        raise StuckError
    if function.op in ("exp", "rpow"):
        main = _in_sizes(term for term in terms if term[0][0][0] <= 0)
        form = _Form(ZERO, exp(main), exp(T), argument - main)
    elif function.op == "pow":
        main, power = _in_sizes(terms[:1]), function.args[1]
        form = _Form(ZERO, main**power, (1 + T) ** power, argument / main - 1)
    elif len(terms) > 1:
        main = _in_sizes(terms[:1])
        form = _Form(log(main), ONE, log(1 + T), argument / main - 1)
    else:
        form = _Form(ZERO, ONE, _LARGE_LOG, 1 / argument)
    if likely_signs(region, form.small) == {-1}:
        form = form._replace(shape=substitute(form.shape, {T: -T}), small=-form.small)
    if likely_signs(region, form.small * (HALF - form.small)) != {1}:
        raise StuckError
    return form


def _polynomials(shape: Expr) -> Iterator[Expr]:
    """Taylor's polynomials, and each with its last term doubled, which errs on the other side."""
    total, derivative = substitute(shape, {T: 0}), shape
    field = Field({})
    for order in range(1, _HIGHEST_ORDER + 1):
        derivative = differentiate(derivative) / order
        term = field.tree(field(substitute(derivative, {T: 0}))) * T**order
        yield from (total + term, total + 2 * term)
        total += term


def _by_variable(goal: Subgoal) -> Found:
    """Take 1/log(n) for t if that leaves no n, or else a root of 1/n that clears the others."""
    inner, outer = 1 / log(N), substitute(goal.expression, {log(N): 1 / T})
    if "n" in outer.ops:
        powers = (node.args[1] for node in walk(goal.expression) if node.op == "pow")
        index = lcm(*(power.value.denominator for power in powers))
        if index == 1:
            raise StuckError
        inner, outer = N ** Fraction(-1, index), substitute(goal.expression, {N: T**-index})
    for high in (Fraction(1, 2**k) for k in (4, 2, 1)):
        if likely_signs(goal.region, high - inner) == {1}:
            change = Change(as_hint(outer), as_hint(inner), ("0", str(high)))
            return in_new_variable(change, _by_boxes, _by_boxes, goal)
    raise StuckError


class _Bounding:
    def __init__(self) -> None:
        self._goals_left = _MOST_GOALS

    def solve(self, steps: int, goal: Subgoal) -> Found:
        """With at most that many functions bounded or inverted in a row."""
        if found := goal.in_one_step():
            return found
        self._goals_left -= 1
        if self._goals_left < 0:
            raise StuckError
        if not _is_slow(goal.expression):
            return _by_boxes(goal)
        for method in self._methods(goal, partial(self.solve, steps - 1)) if steps else ():
            with suppress(*FAILURES):
                return method(goal)
        if steps == _MOST_STEPS:  # a round of boxes has failed on this one
            raise StuckError
        return _by_boxes(goal)

    def _methods(self, goal: Subgoal, deeper: Solver) -> Iterator[Solver]:
        expression, region = goal.expression, goal.region
        slow = {i: f for i, f in enumerate(outermost_functions(expression)) if _is_slow(f)}
        if "t" not in expression.ops and "n" not in substitute(expression, {log(N): T}).ops:
            yield _by_variable
        for function in slow.values():
            yield partial(_bounded, function, deeper)
        for index, function in slow.items():
            if function.op != "log":  # that would only bring back an exponential
                rule = partial(by_isolating, expression, region, index)
                yield partial(applied, ({"rule": "isolate", "function": index}, rule), deeper)
        if "t" not in expression.ops:
            yield _by_variable


def _by_boxes(goal: Subgoal) -> Found:
    domain = Domain(Setting.FAMILY, tuple(goal.region.ranges.items()))
    return Search(domain, lambda _: None).attempt(goal, _MOST_BOXES, eager=False)


def _bounded(function: Expr, solve: Solver, goal: Subgoal) -> Found:
    """Put the first bound that seems to keep the goal true in the place of the function."""
    expression, region = goal.expression, goal.region
    form = _form(function, region)
    for estimate in (ZERO, 1 / T) if form.shape is _LARGE_LOG else _polynomials(form.shape):
        bound = form.shift + form.scale * substitute(estimate, {T: form.small})
        other = as_hint(substitute(expression, {function: bound}))
        seen = likely_signs(region, other) | likely_signs(region, expression - other)
        if seen - {0} <= goal.allowed:
            break
    else:
        raise StuckError
    # by_terms would take the error apart, so it is hidden under a negation.
    error = Change(as_hint(-(form.shape - estimate)), as_hint(form.small), _SMALL)
    hidden = substitute(error.outer, {T: error.inner})
    factor = -(form.scale * _slope(expression, function, bound, region))
    product = hidden / (1 / factor) if factor.is_number else hidden * factor  # -1 would unhide it

    def solve_factor(part: Subgoal) -> Found:
        if part.expression is hidden:
            return in_new_variable(error, solve, _by_boxes, part)
        return solve(part)

    def solve_part(part: Subgoal) -> Found:
        if part.expression is expression - other:
            return as_product("terms", product, solve_factor, part)
        return solve(part)

    return compared(other, solve_part, goal)


def _slope(expression: Expr, function: Expr, bound: Expr, region: Region) -> Expr:
    """The difference quotient of the expression, between the function and its bound."""
    field, old, new = Field(region.ranges), Expr("v"), Expr("w")
    rise = substitute(expression, {function: old}) - substitute(expression, {function: new})
    return substitute(field.tree(field(rise / (old - new))), {old: function, new: bound})
