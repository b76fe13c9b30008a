"""Guesses for the rule ``substitute``: a variable in which a layer, or an edge, stands still."""

from collections.abc import Iterator
from contextlib import suppress
from fractions import Fraction
from functools import partial, reduce
from itertools import combinations
from typing import NamedTuple

from proofs_check.checker.proof import read_span
from proofs_check.checker.regions import Point, Region
from proofs_check.search.hints import as_hint, is_for_calculus, length, plainly, roots, varying
from proofs_check.search.sampling import likely_signs, probe
from theory.algebra.calculus import differentiate
from theory.algebra.normal_form import Field, is_zero
from theory.algebra.rational_functions import Element, by_powers
from theory.deadline import check_time
from theory.errors import OutOfReachError
from theory.language.intervals import POSITIVE, Interval
from theory.language.tree import ONE, Expr, T, exp, fold, log, rebuild, substitute, walk
from theory.reading.propositions import Link

_NEW = Expr("v")  # stands for a part, until t is gone
_FUNCTIONS = ("exp", "log", "rpow", "pow")
_MARGIN = Fraction(1, 10**30)
_MOST_SIZES = 40


class Change(NamedTuple):
    """The expression is ``outer`` at t = ``inner``, which lies between the ``ends``."""

    outer: Expr
    inner: Expr
    ends: tuple[str, str] = ("0", "1")

    @property
    def span(self) -> Interval:
        return read_span(*self.ends)


def inner_variables(expression: Expr, region: Region) -> list[Change]:
    """Changes to a part of the expression that shorten it, or rid it of n. The best come first."""
    found: dict[Expr, Change] = {}
    for part in _parts(expression):
        inner, back = _onto_unit(part, region)
        if change := _rewritten(expression, region, part, back, Change(T, inner)):
            found.setdefault(change.outer, change)
    simpler = (c for c in found.values() if _is_simpler(c, expression))
    return sorted(simpler, key=lambda change: _cost(change.outer))


def is_promising(change: Change, expression: Expr) -> bool:
    """Whether it parts n from t, or at least does not lengthen the functions of t."""
    before, after = _cost(expression), _cost(change.outer)
    return after[0] < before[0] or after[2] <= before[2]


def edge_variables(expression: Expr, region: Region, edges: tuple[Link, ...]) -> Iterator[Change]:
    """Changes that map the t that meet two of the conditions, or one, onto a fixed interval."""
    rooms = [
        (edge.gap if 1 in edge.signs else -edge.gap, 0 in edge.signs)
        for edge in edges
        if is_for_calculus(edge.gap) and len(edge.signs - {0}) == 1
    ]
    pairs = [*combinations(rooms, 2), *((room, _room_left(room[0], region)) for room in rooms)]
    for (below, has_low), (above, has_high) in pairs:
        low, high = Fraction(has_low, 2), 1 - Fraction(has_high, 4)
        with suppress(OutOfReachError, ZeroDivisionError):
            inner = low + (high - low) * below / tidied(below + above, region)
            change = Change(T, inner, (str(low), str(high)))
            if found := _rewritten(expression, region, inner, T, change):
                yield found


def first_crossed_size(region: Region, edges: tuple[Link, ...]) -> int:
    """The least n at which each condition seems to hold at one end of t and fail at the other."""
    ends = _near_ends(region)
    gaps = [edge.gap for edge in edges if {"n", "t"} <= edge.gap.ops]
    for n in range(region.first, region.first + _MOST_SIZES):
        if n in region.n and all({probe(g, Point(n, t)) for t in ends} == {-1, 1} for g in gaps):
            return n
    return region.first


def _near_ends(region: Region) -> tuple[Fraction, Fraction]:
    assert region.t.high is not None
    return region.t.low + _MARGIN, region.t.high - _MARGIN


def _room_left(room: Expr, region: Region) -> tuple[Expr, bool]:
    """How far the room is below its value at the end of t where it is large, or 1 if it has none.

    Also whether that can be zero.
    """
    span, rise = region.t, substitute(room, {T: _near_ends(region)[1]}) - room
    rises = probe(rise, Point(region.first, _near_ends(region)[0])) == 1
    end, is_closed = (span.high, span.has_high) if rises else (span.low, span.has_low)
    assert end is not None
    most = substitute(room, {T: end})
    if probe(most, Point(region.first, end)) is None:
        return ONE, False
    return most - room, is_closed


def _cost(expression: Expr) -> tuple[bool, int, int]:
    """Whether n and t meet inside a function, and the number and length of the functions of t."""
    functions = [
        node
        for node in walk(expression)
        if node.op in _FUNCTIONS and "t" in node.ops and not node.args[-1].is_integer
    ]
    return any("n" in node.ops for node in functions), len(functions), sum(map(length, functions))


def _is_simpler(change: Change, expression: Expr) -> bool:
    """A variable that takes up several functions may remove a zero that has no formula in t."""
    before, after = _cost(expression), _cost(change.outer)
    return after < before or (after[:2] == before[:2] and _cost(change.inner)[1] > 0)


def _parts(expression: Expr) -> list[Expr]:
    """The functions of t, their arguments, and the products with an exponential in them."""
    found = []
    for node in walk(expression):
        if node.op in _FUNCTIONS:
            found += [*node.args, node]
        elif node.op in ("mul", "div") and {"exp", "rpow"} & node.ops:
            found.append(node)
    return [part for part in dict.fromkeys(found) if "t" in part.ops and part is not T]


def _onto_unit(part: Expr, region: Region) -> tuple[Expr, Expr]:
    """A function of the part with values in (0, 1), and the part where t is that value."""
    odds = T / (1 - T)
    if likely_signs(region, part) == {-1}:
        return part / (part - 1), -odds
    if likely_signs(region, part) != {1}:
        return exp(part) / (1 + exp(part)), log(odds)
    if likely_signs(region, part - 1) == {-1}:
        return part, T
    if likely_signs(region, part - 1) == {1}:
        return 1 / part, 1 / T
    return part / (1 + part), odds


def _rewritten(
    expression: Expr, region: Region, part: Expr, value: Expr, change: Change
) -> Change | None:
    """The change with an ``outer`` that fits, given the part's value in the new variable."""
    inner = as_hint(change.inner)
    with suppress(OutOfReachError, ZeroDivisionError):
        for form in _without_t(substitute(expression, {part: _NEW}), region, part):
            check_time()
            if "t" not in form.ops:
                outer = tidied(substitute(form, {_NEW: value}), Region(region.n, change.span))
                if is_zero(expression - substitute(outer, {T: inner}), region.ranges):
                    return Change(as_hint(outer), inner, change.ends)
    return None


def _without_t(expression: Expr, region: Region, part: Expr) -> Iterator[Expr]:
    """Attempts to remove t, given that the part equals the new symbol.

    They solve for t, take off a multiple of that equation, or solve it for a function of t.
    """
    yield expression
    for root in roots(part - _NEW, region):
        yield substitute(expression, {T: root})
    is_positive = likely_signs(region, part) == {1}
    field = Field(region.ranges | ({_NEW.op: POSITIVE} if is_positive else {}))
    element = field(expression)
    if slope := field(differentiate(part)):
        yield field.tree(element - field(differentiate(expression)) / slope * field(part - _NEW))
    plain, logarithmic = field(part - _NEW), field(log(part) - log(_NEW))
    for equations in ([plain], [logarithmic], [plain, logarithmic]):
        yield field.tree(reduce(partial(_eliminated, field), equations, element))


def _eliminated(field: Field, element: Element, zero: Element) -> Element:
    """Solve ``zero`` for the last function of t in which it is linear, and put that in."""
    for place in reversed(varying(field, zero)):
        terms = by_powers(zero.num, [place])
        if terms.keys() == {(0,), (1,)}:
            root = -field.polynomial(terms[0,]) / field.polynomial(terms[1,])
            top, bottom = (
                sum((field.polynomial(c) * root**k for (k,), c in side.items()), field.lift(0))
                for side in (by_powers(element.num, [place]), by_powers(element.den, [place]))
            )
            return top / bottom
    return element


def tidied(expression: Expr, region: Region) -> Expr:
    """Each part in its normal form, where that parts n from t, loses one, or is shorter."""
    field = Field(region.ranges)

    def visit(node: Expr, args: list[Expr]) -> Expr:
        plain = rebuild(node, args)
        forms = plain, plainly(field.tree(field(plain)), region)
        return min(
            forms, key=lambda form: (_cost(form)[0], len(form.ops & {"n", "t"}), length(form))
        )

    return fold(expression, visit)
