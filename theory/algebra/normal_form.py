"""Exact algebra: every expression becomes a quotient of polynomials in symbols and atoms.

An atom is an exponential, a logarithm, a radical or an unknown function. The form is *sound*: an
expression whose numerator is the zero polynomial vanishes wherever it is defined and its symbols
are in their ranges. It is not complete: a zero may go unnoticed.

Every rule keeps one invariant: a denominator is non-zero wherever the expression is defined.
"""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from fractions import Fraction
from functools import lru_cache, reduce
from itertools import groupby
from operator import mul
from typing import Any

from flint import fmpz

from theory.algebra.polynomial_sign import polynomial_signs
from theory.algebra.rational_functions import (
    GENERATORS,
    MAX_DEGREE,
    RING,
    Element,
    Polynomial,
    Quotients,
    by_powers,
)
from theory.algebra.rationals import to_fraction
from theory.errors import OutOfReachError
from theory.language.intervals import NON_NEGATIVE, POSITIVE, UNIT, Interval
from theory.language.names import IMPLICIT
from theory.language.tree import HALF, ONE, ZERO, E, Expr, exp, fold, log, number

_MAX_FACTORED_TERMS, _MAX_FACTORED_DEGREE = 3000, 150
_SMALL_MULTIPLE = 64


@dataclass(frozen=True)
class Atom:
    """A generator: ``exp(argument)``, ``log|argument|``, ``argument^(1/index)`` or a symbol."""

    kind: str
    tree: Expr
    range: Interval | None = None
    argument: Element | None = None
    index: int = 1


class Field(Quotients):
    """The normal forms over symbols with known ``ranges``. Other symbols are any real number.

    ``local_sign`` may give signs at one point (0 if unknown), so that absolute values can be
    resolved. Identities then hold only near that point.
    """

    def __init__(
        self,
        ranges: Mapping[str, Interval] | None = None,
        local_sign: Callable[[Expr], int] | None = None,
    ) -> None:
        super().__init__()
        self._local_sign = local_sign
        self.ranges = {"pi": Interval(Fraction(3), Fraction(4)), **(ranges or {})}
        self.atoms: list[Atom] = []
        self._radicals: list[tuple[int, int]] = []  # the place and index of each
        self._places: dict[object, int] = {}
        self._known: dict[Expr, Element] = {}

    def __call__(self, expression: Expr) -> Element:
        return fold(expression, self.apply, self._known)

    def apply(self, node: Expr, args: list[Element]) -> Element:
        match node.op, args:
            case "num", _:
                return self.lift(node.value)
            case "E", []:
                return self.exp(self.lift(1))
            case _, []:
                return self._generator(node, Atom("symbol", node, self.ranges.get(node.op)))
            case "neg", [a]:
                return -a
            case "add", [a, b]:
                return a + b
            case "sub", [a, b]:
                return a - b
            case "mul", [a, b]:
                return a * b
            case "div", [a, b]:
                return a / b
            case "exp", [a]:
                return self.exp(a)
            case "log", [a]:
                return self.log(a)
            case (("pow" | "rpow"), [a, b]) if (exponent := b.constant) is not None:
                return self.power(a, exponent)
            case (("pow" | "rpow"), [a, b]) if node.op == "rpow" or self.strict_sign(a) == 1:
                return self.exp(b * self.log(a))
            case "rho_ccd", [t, n] if n.constant == 2:
                return t * t  # at n = 2 the equation for r is linear: r = alpha = t
        tree = Expr(node.op, *map(self.tree, args))
        rate = UNIT if node.op in IMPLICIT else None
        return self._generator(tree, Atom("function", tree, rate))

    def opaque(self, expression: Expr, values: Interval | None = None) -> Element:
        """The expression as one symbol, known only to lie in ``values``, unless it is a number."""
        if expression.is_number:
            return self.lift(expression.value)
        return self._generator(("opaque", expression), Atom("symbol", expression, values))

    def quotient(self, num: Polynomial, den: Polynomial) -> Element:
        """``num / den``, with the power of each radical brought below its index."""
        if self._radicals:
            above, below = num.degrees(), den.degrees()
            for place, index in self._radicals:
                if above[place] >= index or below[place] >= index:
                    return self._lowered(num, place) / self._lowered(den, place)
        return super().quotient(num, den)

    def _lowered(self, polynomial: Polynomial, place: int) -> Element:
        atom, total = self.atoms[place], self.lift(0)
        assert atom.argument is not None
        for (degree,), coefficient in by_powers(polynomial, [place]).items():
            whole, rest = divmod(degree, atom.index)
            total += self.polynomial(coefficient * GENERATORS[place] ** rest) * atom.argument**whole
        return total

    def _generator(self, key: object, atom: Atom) -> Element:
        if key not in self._places:
            if len(self.atoms) == len(GENERATORS):
                raise OutOfReachError("the expression has too many distinct functions")
            self._places[key] = len(self.atoms)
            if atom.kind == "radical":
                self._radicals.append((len(self.atoms), atom.index))
            self.atoms.append(atom)
        return self.polynomial(GENERATORS[self._places[key]])

    def places(self, polynomial: Polynomial) -> list[int]:
        """Which generators occur."""
        degrees = polynomial.degrees()
        return [place for place in range(len(self.atoms)) if degrees[place] > 0]

    def signs(self, element: Element) -> frozenset[int]:
        """The signs that the element may take, as far as its coefficients show."""
        ranges = [atom.range for atom in self.atoms]
        below = polynomial_signs(element.den, ranges) - {0}
        return frozenset(a * b for a in polynomial_signs(element.num, ranges) for b in below)

    def strict_sign(self, element: Element) -> int:
        """1 or -1 where that is evident, else 0."""
        signs = self.signs(element)
        return min(signs) if len(signs) == 1 else 0

    def _sign(self, element: Element) -> int:
        sign = self.strict_sign(element)
        return sign or (self._local_sign(self.tree(element)) if self._local_sign else 0)

    def factors(self, element: Element) -> tuple[Fraction, list[tuple[Element, int]]]:
        """A constant, and factors with integer exponents: irreducible, unless they are huge."""
        constant, found = _factored(element)
        return constant, [(self.polynomial(factor), times) for factor, times in found]

    def atom_of(self, element: Element) -> Atom | None:
        """The atom, if the element is nothing but one."""
        if element.den.is_one() and len(places := self.places(element.num)) == 1:
            return self.atoms[places[0]] if element.num == GENERATORS[places[0]] else None
        return None

    def log(self, element: Element) -> Element:
        """``log|element|``. With the bars, splitting over factors needs no knowledge of signs."""
        if not element:
            raise ZeroDivisionError
        constant, factors = self.factors(element)
        total = self.lift(0)
        for factor, times in factors + self._primes(constant):
            atom = self.atom_of(factor)
            if atom and atom.argument and atom.kind == "exp":
                total += atom.argument * times
            elif atom and atom.argument and atom.kind == "radical":
                total += self.log(atom.argument) * Fraction(times, atom.index)
            else:
                sign = self._sign(factor)
                tree = log(self.tree(factor * sign)) if sign else HALF * log(self.tree(factor) ** 2)
                values = POSITIVE if self.strict_sign(factor * sign - 1) > 0 else None
                total += self._generator(tree, Atom("log", tree, values, factor)) * times
        return total

    def _primes(self, constant: Fraction) -> list[tuple[Element, int]]:
        """Factors of ``|constant|``. A large cofactor may stay composite, which is still sound."""
        return [
            (self.lift(int(prime)), side * int(times))
            for part, side in ((abs(constant.numerator), 1), (constant.denominator, -1))
            for prime, times in (
                fmpz(part).factor_smooth(16, 0) if part.bit_length() < 4000 else [(part, 1)]
            )
        ]

    def exp(self, element: Element) -> Element:
        """A product with one factor for each term of the exponent, so that sums split."""
        result = self.lift(1)
        functions = [p for p in self.places(element.num) if self.atoms[p].kind != "symbol"]
        for powers, coefficient in by_powers(element.num, functions).items():
            pairs = zip(functions, powers, strict=True)
            monomial = reduce(mul, (GENERATORS[p] ** k for p, k in pairs), RING.constant(1))
            part = super().quotient(coefficient, element.den)
            whole, rest = divmod(part.num, part.den)
            for top, bottom in ((whole, RING.constant(1)), (rest, part.den)):
                for exponents, multiple in top.terms():
                    unit = super().quotient(RING.term(exp_vec=exponents) * monomial, bottom)
                    result *= self._exp_term(unit, to_fraction(multiple))
        return result

    def _exp_term(self, unit: Element, multiple: Fraction) -> Element:
        atom = self.atom_of(unit)
        small = max(abs(multiple.numerator), multiple.denominator) <= _SMALL_MULTIPLE
        if atom and atom.argument and atom.kind == "log" and (small or multiple.denominator == 1):
            sign = self._sign(atom.argument)
            if sign or multiple % 2 == 0:
                return self.power(atom.argument * (sign or 1), multiple)
        if not small:
            unit, multiple = unit * abs(multiple), multiple / abs(multiple)
        argument = self.tree(unit)
        tree = E if argument is ONE else exp(argument)
        values = POSITIVE if -1 in self.signs(unit) else Interval(Fraction(1), None, has_low=True)
        return self.power(self._generator(tree, Atom("exp", tree, values, unit)), multiple)

    def power(self, base: Element, exponent: Fraction) -> Element:
        """A rational power. Unless the exponent is an integer, the base is not negative."""
        if exponent.denominator == 1 or not base:
            return base**exponent.numerator
        if exponent.denominator > MAX_DEGREE:
            raise OutOfReachError("a root's index is too large for exact algebra")
        constant, factors = self.factors(base)
        result, rest = self.lift(1), base
        for factor, times in factors + self._primes(constant):
            leaves_root = (exponent * times).denominator == 1
            if sign := self._sign(factor) if leaves_root else self.strict_sign(factor):
                rest /= (factor * sign) ** times
                result *= self._radical(factor * sign, exponent * times, POSITIVE)
        if rest.constant == 1:
            return result
        return result * self._radical(rest, exponent, NON_NEGATIVE)

    def _radical(self, base: Element, exponent: Fraction, values: Interval) -> Element:
        index = exponent.denominator
        if index == 1:
            return base**exponent.numerator
        whole, rest = divmod(exponent.numerator, index)
        tree = Expr("pow", self.tree(base), number(Fraction(1, index)))
        root = self._generator(tree, Atom("radical", tree, values, base, index))
        return base**whole * root**rest

    def tree(self, element: Element) -> Expr:
        """An expression for the element, grouped by powers of its atoms.

        Powers such as n^n and (n-1)^n are put back under one exponential: alone, each is huge.
        """
        places = sorted({*self.places(element.num), *self.places(element.den)})
        powers = [
            p for p in places if self.atoms[p].kind == "exp" and "log" in self.atoms[p].tree.ops
        ]
        if len(powers) < 2:
            return self._grouped(element.num) / self._grouped(element.den)
        common = max(by_powers(element.den, powers))

        def recombined(polynomial: Polynomial) -> Expr:
            total = ZERO
            for exponents, coefficient in sorted(by_powers(polynomial, powers).items()):
                steps = zip(powers, exponents, common, strict=True)
                argument = sum(((k - c) * self.atoms[p].tree.args[0] for p, k, c in steps), ZERO)
                total += self._grouped(coefficient) * exp(argument)
            return total

        return recombined(element.num) / recombined(element.den)

    def _grouped(self, polynomial: Polynomial) -> Expr:
        """Nested by powers of each generator, the last one outermost."""
        places = self.places(polynomial)[::-1]

        def nested(terms: list[tuple[list[int], Any]], depth: int) -> Expr:
            if depth == len(places):
                return number(to_fraction(terms[0][1])) if terms else ZERO
            variable, groups = self.atoms[places[depth]].tree, groupby(terms, lambda x: x[0][depth])
            return sum((nested(list(group), depth + 1) * variable**k for k, group in groups), ZERO)

        return nested(sorted(([int(e[p]) for p in places], c) for e, c in polynomial.terms()), 0)


@lru_cache(maxsize=2048)
def _factored(element: Element) -> tuple[Fraction, list[tuple[Polynomial, int]]]:
    """The factors do not depend on what the generators mean, so all fields share them."""
    constant, found = Fraction(1), []
    for part, side in ((element.num, 1), (element.den, -1)):
        small = len(part) <= _MAX_FACTORED_TERMS and part.total_degree() <= _MAX_FACTORED_DEGREE
        content, factors = part.factor() if small else part.factor_squarefree()
        constant *= to_fraction(content) ** side
        found += [(factor, side * int(times)) for factor, times in factors]
    return constant, found


def is_zero(expression: Expr, ranges: Mapping[str, Interval] | None = None) -> bool:
    """Whether the normal form shows the expression to vanish wherever it is defined."""
    try:
        return not Field(ranges)(expression)
    except (OutOfReachError, ZeroDivisionError):
        return False
