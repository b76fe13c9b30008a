"""Rules that get an expression's signs from algebra, or from the signs of simpler expressions.

Each states a lemma about the points of a region where the expression has a value. Whatever else it
needs, it gets from ``ask``, which returns the possible signs of an expression on the same region.
"""

from collections.abc import Callable
from fractions import Fraction
from functools import lru_cache
from typing import TypeAlias

from proofs_check.checker.regions import Region
from theory.algebra.calculus import cyclic_defect
from theory.algebra.normal_form import Field
from theory.algebra.polynomial_sign import ANY_SIGN
from theory.algebra.rational_functions import Element, by_powers
from theory.errors import OutOfReachError
from theory.language.intervals import NON_NEGATIVE, POSITIVE, UNIT
from theory.language.tree import Expr, exp, fold, log, signum

Signs: TypeAlias = frozenset[int]
Ask: TypeAlias = Callable[[Expr], Signs]

PLUS, MINUS = frozenset({1}), frozenset({-1})
_EXPONENTIALS = ("exp", "rpow")
#: The functions that the rules know, with their values. A "pow" among them is a root.
_VALUES = {
    "exp": POSITIVE,
    "rpow": POSITIVE,
    "pow": NON_NEGATIVE,
    "log": None,
    "rho_ccd": UNIT,
    "rho_ccd_inf": UNIT,
}


def product_signs(a: Signs, b: Signs) -> Signs:
    return frozenset(p * q for p in a for q in b)


def sum_signs(a: Signs, b: Signs) -> Signs:
    return frozenset().union(*(ANY_SIGN if p * q < 0 else {p or q} for p in a for q in b))


def numbers_unasked(ask: Ask) -> Ask:
    return lambda x: frozenset({signum(x.value)}) if x.is_number else ask(x)


@lru_cache(maxsize=1024)
def by_algebra(expression: Expr, region: Region) -> Signs:
    """A normal form that is zero, or whose coefficients agree in sign, has that sign."""
    field = Field(region.ranges)
    return field.signs(field(region.specialised(expression)))


def by_factors(expression: Expr, region: Region, ask: Ask) -> Signs:
    """A product has the product of its factors' signs, and a divisor is not zero.

    The factors are polynomials in n, t and the outermost functions. Asks for each one's signs.
    """
    expression, field = region.specialised(expression), Field(region.ranges)
    atoms = {f: field.opaque(f, _VALUES[f.op]) for f in outermost_functions(expression)}
    constant, factors = field.factors(fold(expression, field.apply, atoms))
    signs = field.signs(field.lift(constant))
    for factor, times in sorted(factors, key=lambda entry: str(field.tree(entry[0]))):
        own = field.signs(factor)
        if len(own) > 1:
            own &= ask(field.tree(factor))
        signs = product_signs(signs, frozenset(s ** abs(times) for s in own if s or times > 0))
    return signs


def by_terms(expression: Expr, region: Region, ask: Ask) -> Signs:
    """The rules of signs for sums and products, on the expression as it stands.

    An exponential is positive. A root or an even power is not negative, and is positive if its
    base is not zero, which is asked unless it is a summand. Asks for the signs of all else.
    """
    ask = numbers_unasked(ask)

    def signs(node: Expr, is_summand: bool = False) -> Signs:
        match node.op, node.args:
            case "add", (a, b):
                return sum_signs(signs(a, True), signs(b, True))
            case "mul", (a, b):
                return product_signs(signs(a), signs(b))
            case "div", (a, b):
                return product_signs(signs(a), signs(b) - {0})
            case (("exp" | "rpow"), _):
                return PLUS
            case "pow", (a, b) if b.is_number and b.value % 2 != 1:
                may_vanish = is_summand or 0 in ask(a)
                return PLUS | {0} if may_vanish else PLUS
        return ask(node)

    return signs(region.specialised(expression))


def _is_arithmetic(node: Expr) -> bool:
    is_whole_power = node.op == "pow" and node.args[1].is_integer
    return is_whole_power or node.op in ("add", "sub", "mul", "div", "neg")


def outermost_functions(expression: Expr) -> list[Expr]:
    """The functions of which the expression is a rational combination, from left to right."""

    def visit(node: Expr, inner: list[list[Expr]]) -> list[Expr]:
        if _is_arithmetic(node) or not inner:
            return list(dict.fromkeys(function for found in inner for function in found))
        if node.op not in _VALUES or (node.op == "pow" and not node.args[1].is_number):
            raise OutOfReachError(f"the rules do not know the function {node}")
        return [node]

    return fold(expression, visit)


def by_isolating(expression: Expr, region: Region, index: int, ask: Ask) -> Signs:
    """If the expression is a (w^k - b) for one of its functions w, it has the product's signs.

    Asks for the signs of a, which must not vanish, and inverts w to compare it with b.
    """
    expression, ask = region.specialised(expression), numbers_unasked(ask)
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
    outer = ask(field.tree(leading / field.polynomial(element.den)))
    if 0 in outer:  # then b may have no value
        return ANY_SIGN
    return product_signs(outer, _compare(function, k, field.tree(-rest / leading), ask))


def _compare(function: Expr, k: int, level: Expr, ask: Ask) -> Signs:
    """The signs of function^k - level."""
    if function.op == "log":
        return ask(function.args[0] - exp(level)) if k == 1 else ANY_SIGN
    signs = ask(level)
    if function.op == "pow":
        return _compare_root(function, k, level, signs, ask)
    if 1 not in signs:  # the remaining functions are positive
        return PLUS
    if signs != PLUS:
        return ANY_SIGN
    if function.op in _EXPONENTIALS:
        return ask(k * _log_of(function) - _log_of(level))
    return _compare_rate(function, level, Fraction(1, k), ask)


def _compare_root(root: Expr, k: int, level: Expr, signs: Signs, ask: Ask) -> Signs:
    """Raising to the root's index keeps the order if level >= 0, and else can show w > level."""
    if signs <= MINUS:
        return PLUS
    base, exponent = root.args
    index = exponent.value.denominator
    raised = ask(base ** (k * index * exponent) - level**index)
    return raised if -1 not in signs or raised == PLUS else ANY_SIGN


def _log_of(positive: Expr) -> Expr:
    """The logarithm, with exponentials taken out. A positive number's cofactor is positive."""
    match positive.op, positive.args:
        case "exp", (exponent,):
            return exponent
        case "rpow", (base, exponent):
            return exponent * log(base)
        case "pow", (base, exponent) if base.op in _EXPONENTIALS:
            return exponent * _log_of(base)
        case (("mul" | "div"), (a, b)) if a.op in _EXPONENTIALS or b.op in _EXPONENTIALS:
            return _log_of(a) + _log_of(b) if positive.op == "mul" else _log_of(a) - _log_of(b)
    return log(positive)


def _compare_rate(rate: Expr, level: Expr, root: Fraction, ask: Ask) -> Signs:
    """A cyclic rate is below 1. Against a bound in (0, 1), the equation that defines it decides."""
    room, bound = ask(1 - level), level**root
    if 1 not in room:
        return MINUS
    if room != PLUS:
        return ANY_SIGN
    if rate.op == "rho_ccd":
        return ask(-cyclic_defect(bound, *rate.args))
    return ask(rate.args[0] - bound * log(bound) / (bound - 1))
