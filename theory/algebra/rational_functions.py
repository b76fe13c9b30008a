"""Quotients of polynomials, in FLINT. A ``Field`` gives their generators a meaning."""

from __future__ import annotations

from collections import defaultdict
from fractions import Fraction
from typing import Any, TypeAlias

from flint import fmpq, fmpq_mpoly_ctx

from theory.algebra.rationals import to_fmpq, to_fraction
from theory.deadline import check_time
from theory.errors import OutOfReachError

Polynomial: TypeAlias = Any  # flint.fmpq_mpoly
RING = fmpq_mpoly_ctx.get(("v", 48), "lex")
GENERATORS, _ONE = RING.gens(), RING.constant(1)
MAX_DEGREE = 2500
_MAX_WORK = 3_000_000  # term-by-term products in one multiplication
_MAX_BITS = 2_000_000


class Quotients:
    """Makes the elements. A subclass may know relations between the generators."""

    def __init__(self) -> None:
        self._constants: dict[Fraction | int, Element] = {}

    def lift(self, value: Element | Fraction | int) -> Element:
        if isinstance(value, Element):
            return value
        if value not in self._constants:
            self._constants[value] = self.polynomial(RING.constant(to_fmpq(value)))
        return self._constants[value]

    def polynomial(self, polynomial: Polynomial) -> Element:
        return Element(self, polynomial, _ONE)

    def quotient(self, num: Polynomial, den: Polynomial) -> Element:
        """``num / den`` in lowest terms."""
        if den.is_zero():
            raise ZeroDivisionError
        if den.is_one():
            return self.polynomial(num)
        if not (common := num.gcd(den)).is_one():
            num, den = num / common, den / common
        if (lead := den.leading_coefficient()) != 1:
            num, den = num / lead, den / lead
        return Element(self, num, den)


class Element:
    """A quotient of coprime polynomials, with a monic denominator."""

    __slots__ = ("_hash", "den", "field", "num")

    def __init__(self, field: Quotients, num: Polynomial, den: Polynomial) -> None:
        self.field, self.num, self.den, self._hash = field, num, den, 0

    def __bool__(self) -> bool:
        return not self.num.is_zero()

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Element) and self.num == other.num and self.den == other.den

    def __hash__(self) -> int:
        if not self._hash:
            self._hash = hash((len(self.num), self.num.total_degree(), self.den.total_degree()))
        return self._hash

    @property
    def is_one(self) -> bool:
        return bool(self.num.is_one() and self.den.is_one())

    @property
    def constant(self) -> Fraction | None:
        if not (self.den.is_one() and is_constant(self.num)):
            return None
        return to_fraction(self.num.leading_coefficient()) if self else Fraction(0)

    def __add__(self, other: Element | Fraction | int) -> Element:
        other = self.field.lift(other)
        if not (self and other):
            return self or other
        if self.den == other.den:
            return self.field.quotient(self.num + other.num, self.den)
        common = self.den.gcd(other.den)
        mine, theirs = self.den / common, other.den / common
        total = _times(self.num, theirs) + _times(other.num, mine)
        return self.field.quotient(total, _times(self.den, theirs))

    def __neg__(self) -> Element:
        return Element(self.field, -self.num, self.den)

    def __sub__(self, other: Element | Fraction | int) -> Element:
        return self + -other

    def __mul__(self, other: Element | Fraction | int) -> Element:
        other = self.field.lift(other)
        if self.is_one or not other:
            return other
        if other.is_one or not self:
            return self
        if other.den.is_one() and is_constant(other.num):
            return Element(self.field, self.num * other.num, self.den)
        return self.field.quotient(_times(self.num, other.num), _times(self.den, other.den))

    def __truediv__(self, other: Element | Fraction | int) -> Element:
        other = self.field.lift(other)
        return self.field.quotient(_times(self.num, other.den), _times(self.den, other.num))

    def __pow__(self, exponent: int) -> Element:
        if exponent < 0:
            return (self.field.lift(1) / self) ** -exponent
        for part in (self.num, self.den):
            bits = max((c.height_bits() - 1 for c in part.coeffs()), default=0)
            if part.total_degree() * exponent > MAX_DEGREE or bits * exponent > _MAX_BITS:
                raise OutOfReachError("a power is too large for exact algebra")
        result = self if exponent else self.field.lift(1)
        for bit in bin(exponent)[3:]:
            result = result * result * self if bit == "1" else result * result
        return result


def is_constant(polynomial: Polynomial) -> bool:
    """FLINT's own test lists the degree of every generator, which takes several times as long."""
    return len(polynomial) <= 1 and polynomial.total_degree() <= 0


def _times(a: Polynomial, b: Polynomial) -> Polynomial:
    check_time()
    if len(a) * len(b) > _MAX_WORK:
        raise OutOfReachError("the expression is too large for exact algebra")
    return a * b


def by_powers(polynomial: Polynomial, places: list[int]) -> dict[tuple[int, ...], Polynomial]:
    """The coefficient of each monomial in the generators at ``places``."""
    groups: dict[tuple[int, ...], dict[tuple[int, ...], fmpq]] = defaultdict(dict)
    for exponents, coefficient in polynomial.terms():
        rest = list(exponents)
        for place in places:
            rest[place] = 0
        groups[tuple(int(exponents[place]) for place in places)][tuple(rest)] = coefficient
    return {powers: RING.from_dict(terms) for powers, terms in groups.items()}
