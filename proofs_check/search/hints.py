"""Guesses for the hinted rules: factored forms, divisors that simplify a slope, and centres."""

from collections.abc import Iterator
from fractions import Fraction
from math import prod
from typing import Any

from proofs_check.checker.proof import read_hint
from proofs_check.checker.reductions import MINUS, PLUS
from proofs_check.checker.regions import Region
from proofs_check.search.sampling import likely_signs
from theory.algebra.calculus import differentiate
from theory.algebra.normal_form import Field, is_zero
from theory.algebra.rational_functions import Element, by_powers
from theory.language.names import IMPLICIT
from theory.language.numerals import rational_text
from theory.language.tree import (
    HALF,
    ONE,
    ZERO,
    Expr,
    T,
    exp,
    fold,
    log,
    number,
    rebuild,
    substitute,
    walk,
)

LONGEST = 250  # nodes
_MOST_ZEROS = 4


def written(hint: Expr) -> Any:
    """The JSON that ``read_hint`` reads."""

    def visit(node: Expr, args: list[Any]) -> Any:
        return rational_text(node.value) if node.is_number else [node.op, *args]

    return fold(hint, visit)


def as_hint(expression: Expr) -> Expr:
    """The tree that the checker will read."""
    return read_hint(written(expression))


def length(expression: Expr) -> int:
    """The number of nodes, with repeats."""
    return fold(expression, lambda _, inner: 1 + sum(inner))


def is_for_calculus(expression: Expr) -> bool:
    """Whether it is a short elementary function of t."""
    ops = expression.ops
    return "t" in ops and not IMPLICIT & ops and length(expression) <= LONGEST


def factored(expression: Expr, region: Region) -> Expr | None:
    """The normal form as a product, unless it has only one factor."""
    field = Field(region.ranges)
    constant, factors = field.factors(field(expression))
    if sum(abs(times) for _, times in factors) < 2:
        return None
    powers = (plainly(field.tree(factor), region) ** times for factor, times in factors)
    return prod(powers, start=number(constant))


def splits(expression: Expr, region: Region) -> bool:
    """Whether factoring does more than to clear denominators and exponentials."""
    field = Field(region.ranges)
    factors = field.factors(field(expression))[1]
    return sum(times for f, times in factors if times > 0 and not field.strict_sign(f)) != 1


def has_denominator(expression: Expr, region: Region) -> bool:
    """Whether it has one that depends on t, other than an exponential."""
    field = Field(region.ranges)
    below = field.polynomial(field(expression).den)
    return any(field.atoms[place].kind != "exp" for place in varying(field, below))


def multiplier(expression: Expr, gap: Expr, region: Region) -> Expr | None:
    """The ratio of the two, if it is simple. Where roots hide that, their slopes show it."""
    if IMPLICIT & gap.ops:
        return None
    field = Field(region.ranges)
    element = field(expression)
    if len((ratio := element / field(gap)).num) < len(element.num):
        return field.tree(ratio)
    ratio = field(differentiate(expression)) / field(differentiate(gap))
    return None if element - ratio * field(gap) else field.tree(ratio)


def deflated(expression: Expr, centre: Expr, region: Region) -> Expr | None:
    """For (t - c) g, where a polynomial factor of g vanishes at c: a product with (t - c)² in it.

    Factoring does not see that t - √n divides t² - n.
    """
    if expression.op != "mul" or expression.args[0] is not T - centre or "pow" not in centre.ops:
        return None
    field = Field(region.ranges)
    slope = field(expression.args[1])
    for factor, times in field.factors(slope)[1]:
        places = varying(field, factor)
        is_polynomial = times > 0 and [field.atoms[p].tree for p in places] == [T]
        if is_polynomial and not field(substitute(field.tree(factor), {T: centre})):
            terms = (
                field.tree(field.polynomial(c)) * T**i * centre ** (k - 1 - i)
                for (k,), c in by_powers(factor.num, places).items()
                for i in range(k)
            )
            return (
                (T - centre) ** 2 * sum(terms, ZERO) * plainly(field.tree(slope / factor), region)
            )
    return None


def plainly(expression: Expr, region: Region) -> Expr:
    """The normal form writes exp(x/2) as a root, and log|x| by a square. Both are harder to use."""

    def visit(node: Expr, args: list[Expr]) -> Expr:
        if node.op == "pow" and args[0].op == "exp" and not args[1].is_integer:
            return exp(args[1] * args[0].args[0])
        if node.op == "log" and args[0].op == "pow" and args[0].args[1].value == 2:
            base = args[0].args[0]
            if (signs := likely_signs(region, base)) in (PLUS, MINUS):
                return 2 * log(base * min(signs))
        return rebuild(node, args)

    return fold(expression, visit)


def as_exponentials(expression: Expr) -> Expr:
    """With exp(b log a) for aᵇ. Algebra relates the slope b aᵇ⁻¹ to it only if it sees a > 0."""

    def visit(node: Expr, args: list[Expr]) -> Expr:
        return exp(args[1] * log(args[0])) if node.op == "rpow" else rebuild(node, args)

    return fold(expression, visit)


def regrouped(expression: Expr) -> Expr:
    """The same sum of products, in which the rule for terms leaves each factor whole.

    That rule takes a sum apart, but not its negation.
    """
    if expression.op == "add":
        return regrouped(expression.args[0]) + regrouped(expression.args[1])

    def hidden(node: Expr) -> tuple[Expr, int]:
        """With each sum negated, and how many there are."""
        if node.op not in ("mul", "div"):
            return (-node, 1) if node.op == "add" else (node, 0)
        (a, k), (b, m) = map(hidden, node.args)
        return rebuild(node, [a, b]), k + m

    product, sums = hidden(expression)
    return product / (-1) ** sums


def varying(field: Field, element: Element) -> list[int]:
    return [p for p in field.places(element.num) if "t" in field.atoms[p].tree.ops]


def quotients(expression: Expr, region: Region) -> list[tuple[Expr, Expr]]:
    """Pairs of a divisor and the quotient, whose slope has lost a term or a logarithm.

    This is the step of Rolle's method for counting zeros. The simplest slopes come first.
    """
    field = Field(region.ranges)
    element = field(expression)
    scale = ONE  # the exponentials below, which belong to every term
    for factor, times in field.factors(field.polynomial(element.den))[1]:
        if (atom := field.atom_of(factor)) and atom.kind == "exp":
            scale *= atom.tree**-times
    places = [p for p in varying(field, element) if field.atoms[p].kind != "symbol"]
    divisors, zeros = [ONE], _double_zero(expression, region)
    divisors.append(zeros)
    for powers, polynomial in by_powers(element.num, places).items():
        atoms = [(field.atoms[p], k) for p, k in zip(places, powers, strict=True)]
        growth = prod((atom.tree**k for atom, k in atoms if atom.kind != "log"), start=scale)
        divisors += [growth, growth * zeros, growth * field.tree(field.polynomial(polynomial))]
    distinct: dict[Element, Expr] = {}  # but for a factor without t
    for divisor in divisors:
        distinct.setdefault(field(differentiate(divisor) / divisor), plainly(divisor, region))
    pairs = [(d, as_exponentials(expression) / d) for d in distinct.values()]

    def complexity(pair: tuple[Expr, Expr]) -> tuple[int, int]:
        slope = field(differentiate(pair[1]))
        factors = [f for f, times in field.factors(slope)[1] if times > 0]
        return max((len(by_powers(f.num, places)) for f in factors), default=0), len(slope.num)

    return sorted(pairs, key=complexity)


def _double_zero(expression: Expr, region: Region) -> Expr:
    """If the expression vanishes at both ends it is not monotone: the factor for the lower end."""
    low, high, order = region.t.low, region.t.high, 0
    if high is not None and is_zero(substitute(expression, {T: high}), region.ranges):
        while order < _MOST_ZEROS and is_zero(substitute(expression, {T: low}), region.ranges):
            expression, order = differentiate(expression), order + 1
    return (T - low) ** order


def roots(expression: Expr, region: Region) -> Iterator[Expr]:
    """Candidates for the t at which a factor vanishes, where it is a binomial or a quadratic."""
    field = Field(region.ranges)
    for factor, times in field.factors(field(expression))[1]:
        places = varying(field, factor)
        if times < 0 or len(places) != 1:
            continue
        atom = field.atoms[places[0]]
        terms = {k: field.polynomial(c) for (k,), c in by_powers(factor.num, places).items()}
        for level in _levels(field, terms):
            if atom.argument is None:
                yield level
            else:
                inverse = {"exp": log(level), "log": exp(level)}.get(atom.kind, level**atom.index)
                argument = field.tree(atom.argument)
                if atom.kind == "log" and likely_signs(region, argument) == MINUS:
                    argument = -argument
                yield from roots(argument - inverse, region)


def special_points(expression: Expr, region: Region) -> Iterator[Expr]:
    """Candidates for the t at which a logarithm, an exponent or the base of a power vanishes."""
    for node in walk(expression):
        if node.op in ("log", "rpow", "exp", "pow") and "t" in node.args[0].ops:
            yield from roots(node.args[0] - int(node.op in ("log", "rpow")), region)


def _levels(field: Field, terms: dict[int, Element]) -> list[Expr]:
    """Roots of the polynomial with these coefficients."""
    if len(terms) == 2 and 0 in terms:
        return [field.tree(-terms[0] / terms[max(terms)]) ** Fraction(1, max(terms))]
    if terms.keys() == {0, 1, 2}:
        middle = -terms[1] / (terms[2] * 2)
        radius = field.tree(middle * middle - terms[0] / terms[2]) ** HALF
        return [field.tree(middle) - radius, field.tree(middle) + radius]
    return []
