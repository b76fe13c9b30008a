"""Rules that take an expression as a hint. They do not even assume that it has a value."""

from collections.abc import Iterator

from proofs_check.checker.reductions import (
    PLUS,
    Ask,
    Signs,
    numbers_unasked,
    product_signs,
    sum_signs,
)
from proofs_check.checker.regions import Region
from theory.algebra.calculus import differentiate
from theory.algebra.polynomial_sign import ANY_SIGN
from theory.errors import OutOfReachError
from theory.language.intervals import Interval
from theory.language.tree import SIGNS, Expr, T, substitute, walk
from theory.reading.propositions import Link

_ENTIRE = ("num", "E", "pi", "n", "t", "add", "sub", "mul", "neg", "exp")
_ORDERS = range(1, 9)


def _smoothness(expression: Expr) -> Iterator[tuple[Expr, Signs]]:
    """Where these parts have these signs, the expression is analytic in t.

    Inner parts come first, so each has a value once those before it have their signs.
    """
    for node in walk(expression):
        if node.op == "div":
            yield node.args[1], SIGNS["!="]
        elif node.op == "pow" and node.args[1].is_integer:
            if node.args[1].value < 0:
                yield node.args[0], SIGNS["!="]
        elif node.op in ("log", "pow", "rpow"):
            yield node.args[0], PLUS
        elif node.op not in _ENTIRE:
            raise OutOfReachError(f"{node} is not known to be smooth")


def by_comparing(expression: Expr, other: Expr, ask: Ask) -> Signs:
    """If g has a value, then f = (f - g) + g, and so f has the signs of that sum.

    Needs: g has a value, which this rule asks for itself.
    """
    ask = numbers_unasked(ask)
    if not all(ask(part) <= signs for part, signs in _smoothness(other)):
        return ANY_SIGN
    return sum_signs(ask(expression - other), ask(other))


def by_taylor(expression: Expr, region: Region, centre: Expr, order: int, ask: Ask) -> Signs:
    """f(t) has the signs of a sum of (t - c)^j f⁽ʲ⁾(c) for j < k, and of (x - c)^k f⁽ᵏ⁾(x).

    This is Taylor's theorem of order k. Unless t = c = x, Lagrange's point x is strictly between
    c and t. So x lies in the region, and x - c has the sign of t - c.
    Needs: c is free of t, has a value, and lies in the closure of the region's interval; f is
    smooth on the region and at c. This rule asks for all of them itself, and ``ask`` must
    answer for the whole region, since the domain's conditions may exclude x.
    """
    ask, span = numbers_unasked(ask), region.t
    if "t" in centre.ops or type(order) is not int or order not in _ORDERS or span.high is None:
        return ANY_SIGN
    smooth = list(_smoothness(expression))
    needs = [
        *_smoothness(centre),
        (centre - span.low, SIGNS[">="]),
        (span.high - centre, SIGNS[">="]),
        *((substitute(part, {T: centre}), signs) for part, signs in smooth),
        *smooth,
    ]
    if not all(ask(part) <= signs for part, signs in needs):
        return ANY_SIGN
    total, derivative = SIGNS["="], expression
    for power in range(order):
        term = (T - centre) ** power * substitute(derivative, {T: centre})
        total, derivative = sum_signs(total, ask(term)), differentiate(derivative)
    return sum_signs(total, ask((T - centre) ** order * derivative))


def by_assuming(expression: Expr, condition: Link, multiplier: Expr, ask: Ask) -> Signs:
    """Where a condition holds, its gap g has its signs, and f = (f - mg) + mg for any m.

    Needs: m has a value, which this rule asks for itself, and the condition is one of the domain.
    """
    ask = numbers_unasked(ask)
    if not all(ask(part) <= signs for part, signs in _smoothness(multiplier)):
        return ANY_SIGN
    rest = ask(expression - multiplier * condition.gap)
    return sum_signs(rest, product_signs(ask(multiplier), condition.signs))


def by_substituting(
    expression: Expr, outer: Expr, inner: Expr, span: Interval, ask: Ask, ask_on_span: Ask
) -> Signs:
    """If f(n, t) = h(n, u) for a u(n, t) in the span, then f has only signs that h has there.

    Needs: u has a value and lies in the span; h has a value on the span; the two sides are equal.
    This rule asks for all of them itself. ``ask_on_span`` must answer for the region's n and every
    t of the span, since the domain's conditions speak of t and not of u.
    """
    ask, ask_on_span = numbers_unasked(ask), numbers_unasked(ask_on_span)
    if span.is_empty or span.high is None:
        return ANY_SIGN
    needs = [
        *_smoothness(inner),
        (inner - span.low, SIGNS[">=" if span.has_low else ">"]),
        (span.high - inner, SIGNS[">=" if span.has_high else ">"]),
        (expression - substitute(outer, {T: inner}), SIGNS["="]),
    ]
    if not all(ask(part) <= signs for part, signs in needs):
        return ANY_SIGN
    if not all(ask_on_span(part) <= signs for part, signs in _smoothness(outer)):
        return ANY_SIGN
    return ask_on_span(outer)
