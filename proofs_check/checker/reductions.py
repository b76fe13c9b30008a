"""Rules that get an expression's signs from the signs of simpler ones.

Each takes ``ask``, which returns the possible signs of an expression on the same region.
"""

from collections.abc import Callable
from fractions import Fraction
from itertools import product as product_of_sets
from typing import TypeAlias

from proofs_check.checker.domain import Region
from theory.algebra.normal_form import Field
from theory.algebra.polynomial_sign import ANY_SIGN
from theory.algebra.rational_functions import Element, by_powers
from theory.language.intervals import NON_NEGATIVE, POSITIVE, UNIT, Interval
from theory.language.tree import Expr, exp, fold, log, signum
from theory.reading.expansion import cyclic_defect

Signs: TypeAlias = frozenset[int]
Ask: TypeAlias = Callable[[Expr], Signs]

_ARITHMETIC = ("add", "sub", "mul", "div", "neg")
PLUS, MINUS = frozenset({1}), frozenset({-1})


def product(a: Signs, b: Signs) -> Signs:
    return frozenset(p * q for p in a for q in b)


def by_algebra(expression: Expr, region: Region) -> Signs:
    """What the normal form shows: that it is zero, or that its coefficients agree in sign."""
    field = Field(region.ranges, positive_bases=True)  # an earlier obligation shows that
    return field.signs(field(region.specialised(expression)))


def by_factors(expression: Expr, region: Region, ask: Ask) -> Signs:
    """Factor the expression as a rational function of n, t and its outermost functions."""
    expression, field = region.specialised(expression), Field(region.ranges)
    atoms = {f: field.opaque(f, _range_of(f)) for f in outermost_functions(expression)}
    constant, factors = field.factors(fold(expression, field.apply, atoms))
    signs = field.signs(field.lift(constant))
    for factor, times in sorted(factors, key=lambda entry: str(field.tree(entry[0]))):
        own = field.signs(factor)
        if len(own) > 1:
            own &= ask(field.tree(factor))
        signs = product(signs, frozenset(s ** abs(times) for s in own if s or times > 0))
    return signs


def by_terms(expression: Expr, region: Region, ask: Ask) -> Signs:
    """The rules of signs, on the expression as it is written: a square plus a product, say."""

    def signs(node: Expr, summand: bool = False) -> Signs:
        a, b = (node.args[0], node.args[-1]) if node.args else (node, node)
        if node.op == "add":
            pairs = product_of_sets(signs(a, True), signs(b, True))
            return frozenset().union(*(ANY_SIGN if p * q < 0 else {p or q} for p, q in pairs))
        if node.op in ("mul", "div"):
            return product(signs(a), signs(b) - ({0} if node.op == "div" else set()))
        if _is_exponential(node):
            return PLUS
        if node.op == "pow" and not (b.is_integer and b.value % 2):
            return frozenset({0, 1}) if summand or 0 in signs_of(a) else PLUS
        return signs_of(node)

    signs_of = _asking_only_variables(ask)
    return signs(region.specialised(expression))


def _is_exponential(node: Expr) -> bool:
    return node.op == "exp" or (node.op == "pow" and not node.args[1].is_number)


def _range_of(function: Expr) -> Interval | None:
    if _is_exponential(function):
        return POSITIVE
    return {"pow": NON_NEGATIVE, "log": None}.get(function.op, UNIT)


def _log_of(positive: Expr) -> Expr:
    """The logarithm, with exponentials taken out of it."""
    if _is_exponential(positive):
        return positive.args[-1] * (1 if positive.op == "exp" else log(positive.args[0]))
    if positive.op == "pow" and _is_exponential(positive.args[0]):
        return positive.args[1] * _log_of(positive.args[0])
    if positive.op in ("mul", "div") and any(map(_is_exponential, positive.args)):
        left, right = map(_log_of, positive.args)
        return left + right if positive.op == "mul" else left - right
    return log(positive)


def _is_arithmetic(node: Expr) -> bool:
    return node.op in _ARITHMETIC or (node.op == "pow" and node.args[1].is_integer)


def outermost_functions(expression: Expr) -> list[Expr]:
    """The functions of which the expression is a rational combination, from left to right."""

    def visit(node: Expr, inner: list[list[Expr]]) -> list[Expr]:
        if _is_arithmetic(node):
            return list(dict.fromkeys(function for found in inner for function in found))
        return [node] if inner else []

    return fold(expression, visit)


def by_isolating(expression: Expr, region: Region, index: int, ask: Ask) -> Signs:
    """Write the expression as a (w^k - b) for one of its functions w, and invert that function."""
    expression = region.specialised(expression)
    function, field = outermost_functions(expression)[index], Field(region.ranges)

    def visit(node: Expr, args: list[Element | None]) -> Element | None:
        """Parts without w stay whole (None), so that a and b keep the statement's grouping."""
        if node is function:
            return field.opaque(node)
        if not _is_arithmetic(node) or all(arg is None for arg in args):
            return None
        whole = [field.opaque(n) if a is None else a for n, a in zip(node.args, args, strict=True)]
        return field.apply(node, whole)

    places = field.places(field.opaque(function).num)
    element = fold(expression, visit)
    assert element is not None
    parts = by_powers(element.num, places)
    rest = field.polynomial(parts.pop((0,))) if (0,) in parts else field.lift(0)
    if len(parts) != 1:
        return ANY_SIGN
    (k,) = max(parts)
    leading = field.polynomial(parts[k,])
    ask = _asking_only_variables(ask)
    outer = ask(field.tree(leading / field.polynomial(element.den)))
    if 0 in outer:  # then b may have no value
        return ANY_SIGN
    return product(outer, _compare(function, k, field.tree(-rest / leading), ask))


def _asking_only_variables(ask: Ask) -> Ask:
    return lambda x: frozenset({signum(x.value)}) if x.is_number else ask(x)


def _compare(function: Expr, k: int, level: Expr, ask: Ask) -> Signs:
    """The signs of function^k - level."""
    base, exponent = function.args[0], function.args[-1]
    if function.op == "log":
        return ask(base - exp(level)) if k == 1 else ANY_SIGN
    signs = ask(level)
    if function.op == "pow" and exponent.is_number:  # a root, which may be zero
        if signs <= MINUS:
            return PLUS
        index = exponent.value.denominator
        raised = ask(base ** (k * index * exponent) - level**index)
        return raised if -1 not in signs or raised == PLUS else ANY_SIGN  # w > |level| is enough
    if 1 not in signs:  # the other functions are positive
        return PLUS
    if signs != PLUS:
        return ANY_SIGN
    if function.op in ("exp", "pow"):
        return ask(k * _log_of(function) - _log_of(level))
    return _compare_rate(function, level, Fraction(1, k), ask)


def _compare_rate(rate: Expr, level: Expr, root: Fraction, ask: Ask) -> Signs:
    """The signs of rate - level^root, for a positive level and a cyclic rate, which is below 1."""
    room, bound = ask(1 - level), level**root
    if 1 not in room:
        return MINUS
    if room != PLUS:
        return ANY_SIGN
    if rate.op == "rho_ccd":
        return ask(-cyclic_defect(bound, *rate.args))
    return ask(rate.args[0] - bound * log(bound) / (bound - 1))
