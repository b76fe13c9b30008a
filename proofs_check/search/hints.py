"""Guesses for the hinted rules: factored forms, divisors that simplify a slope, and centres."""

from collections.abc import Iterator
from fractions import Fraction
from math import prod
from typing import Any

from proofs_check.checker.regions import Region
from theory.algebra.calculus import differentiate
from theory.algebra.normal_form import Field
from theory.algebra.rational_functions import Element, by_powers
from theory.language.names import IMPLICIT
from theory.language.numerals import rational_text
from theory.language.tree import HALF, ONE, Expr, exp, fold, log, number, rebuild

LONGEST = 250  # nodes


def written(hint: Expr) -> Any:
    """The JSON that ``read_hint`` reads."""

    def visit(node: Expr, args: list[Any]) -> Any:
        return rational_text(node.value) if node.is_number else [node.op, *args]

    return fold(hint, visit)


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
    powers = (_unrooted(field.tree(factor)) ** times for factor, times in factors)
    return prod(powers, start=number(constant))


def _unrooted(expression: Expr) -> Expr:
    """The normal form writes exp(x/2) as a root, which is harder to enclose and differentiate."""

    def visit(node: Expr, args: list[Expr]) -> Expr:
        if node.op == "pow" and args[0].op == "exp" and not args[1].is_integer:
            return exp(args[1] * args[0].args[0])
        return rebuild(node, args)

    return fold(expression, visit)


def regrouped(expression: Expr) -> Expr:
    """The same sum of products, in which the rule for terms leaves each factor whole.

    That rule takes a sum apart, but not its negation.
    """
    if expression.op == "add":
        return regrouped(expression.args[0]) + regrouped(expression.args[1])

    def factors(node: Expr) -> list[Expr]:
        return [f for arg in node.args for f in factors(arg)] if node.op == "mul" else [node]

    found = factors(expression)
    sums = sum(factor.op == "add" for factor in found)
    hidden = (-factor if factor.op == "add" else factor for factor in found)
    return prod(hidden, start=ONE) / (-1) ** sums if sums else expression


def varying(field: Field, element: Element) -> list[int]:
    return [p for p in field.places(element.num) if "t" in field.atoms[p].tree.ops]


def quotients(expression: Expr, region: Region) -> list[tuple[Expr, Expr]]:
    """Pairs of a divisor and the quotient, whose slope has lost a term or a logarithm.

    This is the step of Rolle's method for counting zeros. The simplest slopes come first.
    """
    field = Field(region.ranges)
    element = field(expression)
    places = [p for p in varying(field, element) if field.atoms[p].kind != "symbol"]
    divisors = [ONE]
    for powers, polynomial in by_powers(element.num, places).items():
        atoms = [(field.atoms[p], k) for p, k in zip(places, powers, strict=True)]
        growth = prod((atom.tree**k for atom, k in atoms if atom.kind != "log"), start=ONE)
        divisors += [growth, growth * field.tree(field.polynomial(polynomial))]
    useful = [d for d in dict.fromkeys(map(_unrooted, divisors)) if d is ONE or "t" in d.ops]
    pairs = [(d, expression / d) for d in useful]

    def complexity(pair: tuple[Expr, Expr]) -> tuple[int, int]:
        slope = field(differentiate(pair[1]))
        factors = [f for f, times in field.factors(slope)[1] if times > 0]
        return max((len(by_powers(f.num, places)) for f in factors), default=0), len(slope.num)

    return sorted(pairs, key=complexity)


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
                yield from roots(field.tree(atom.argument) - inverse, region)


def _levels(field: Field, terms: dict[int, Element]) -> list[Expr]:
    """Roots of the polynomial with these coefficients."""
    if len(terms) == 2 and 0 in terms:
        return [field.tree(-terms[0] / terms[max(terms)]) ** Fraction(1, max(terms))]
    if terms.keys() == {0, 1, 2}:
        middle = -terms[1] / (terms[2] * 2)
        radius = field.tree(middle * middle - terms[0] / terms[2]) ** HALF
        return [field.tree(middle) - radius, field.tree(middle) + radius]
    return []
