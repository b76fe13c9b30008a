"""Exponential polynomials in the indices i, j and k, and their sums by telescoping."""

from __future__ import annotations

from collections.abc import Iterable
from fractions import Fraction
from functools import lru_cache
from typing import TypeAlias

from theory.algebra.normal_form import Field
from theory.algebra.rational_functions import Element
from theory.errors import OutOfReachError
from theory.language.tree import ZERO, Expr, fold

INDICES = (Expr("i"), Expr("j"), Expr("k"))
#: For each index m, the (d, z) of m^d z^m.
Key: TypeAlias = tuple[tuple[int, Element], ...]


class Indexed:
    """A sum of terms ``coefficient * Π m^d z^m``. Every ratio z is positive."""

    def __init__(self, field: Field, terms: Iterable[tuple[Key, Element]] = ()) -> None:
        self.field = field
        merged: dict[Key, Element] = {}
        for key, coefficient in terms:
            merged[key] = merged[key] + coefficient if key in merged else coefficient
        self.terms = {key: coefficient for key, coefficient in merged.items() if coefficient}

    @classmethod
    def term(cls, field: Field, value: Element, **factors: tuple[int, Element]) -> Indexed:
        plain = (0, field.lift(1))
        return cls(field, [(tuple(factors.get(m.op, plain) for m in INDICES), value)])

    @classmethod
    def of(cls, field: Field, expression: Expr) -> Indexed:
        def visit(node: Expr, args: list[Indexed | None]) -> Indexed | None:
            if node in INDICES:
                return cls.term(field, field.lift(1), **{node.op: (1, field.lift(1))})
            if all(arg is None for arg in args):
                return None
            a, b = (
                cls.term(field, field(node.args[p])) if args[p] is None else args[p]
                for p in (0, -1)
            )
            assert a is not None
            assert b is not None
            match node.op:
                case "add" | "sub":
                    return a + (b if node.op == "add" else -b)
                case "neg":
                    return -a
                case "mul":
                    return a * b
                case "div":
                    return a.scaled(field.lift(1) / b.constant)
                case "pow" | "rpow" if args[0] is None:
                    return b.as_exponent_of(a.constant)
                case "pow" if node.args[1].is_integer and 0 <= node.args[1].value <= 8:
                    return a ** int(node.args[1].value)
            raise OutOfReachError(f"'{node}' is not an exponential polynomial in its indices")

        return fold(expression, visit) or cls.term(field, field(expression))

    @property
    def is_constant(self) -> bool:
        return all(d == 0 and z.is_one for key in self.terms for d, z in key)

    @property
    def constant(self) -> Element:
        if not self.is_constant:
            raise OutOfReachError("an index occurs where it cannot be handled")
        return sum(self.terms.values(), self.field.lift(0))

    def __add__(self, other: Indexed) -> Indexed:
        return Indexed(self.field, [*self.terms.items(), *other.terms.items()])

    def scaled(self, factor: Element | Fraction | int) -> Indexed:
        return Indexed(self.field, [(key, value * factor) for key, value in self.terms.items()])

    def __neg__(self) -> Indexed:
        return self.scaled(-1)

    def __mul__(self, other: Indexed) -> Indexed:
        return Indexed(
            self.field,
            [
                (tuple((d + e, z * w) for (d, z), (e, w) in zip(p, q, strict=True)), a * b)
                for p, a in self.terms.items()
                for q, b in other.terms.items()
            ],
        )

    def __pow__(self, exponent: int) -> Indexed:
        return (
            self * self ** (exponent - 1)
            if exponent
            else Indexed.term(self.field, self.field.lift(1))
        )

    def as_exponent_of(self, base: Element) -> Indexed:
        """base^self, where self is linear in the indices, with integer slopes."""
        field, offset, ratios = self.field, self.field.lift(0), {}
        for key, value in self.terms.items():
            used = [(m, d, z) for m, (d, z) in zip(INDICES, key, strict=True) if d or not z.is_one]
            slope = value.constant
            if not used:
                offset = value
            elif (
                [(d, z.constant) for _, d, z in used] == [(1, 1)]
                and slope
                and slope.denominator == 1
            ):
                ratios[used[0][0].op] = (0, base ** int(slope))
            else:
                raise OutOfReachError("an exponent is not linear in its indices")
        value = _power(field, base, offset)
        return Indexed.term(field, value, **ratios)

    def at(self, index: Expr, value: Indexed | Expr) -> Indexed:
        """With ``value`` in place of the index."""
        value = value if isinstance(value, Indexed) else Indexed.of(self.field, value)
        place, plain = INDICES.index(index), (0, self.field.lift(1))
        groups: dict[tuple[int, Element], list[tuple[Key, Element]]] = {}
        for key, coefficient in self.terms.items():
            rest = (*key[:place], plain, *key[place + 1 :])
            groups.setdefault(key[place], []).append((rest, coefficient))
        total = Indexed(self.field)
        for (degree, ratio), terms in groups.items():
            part = Indexed(self.field, terms)
            part = part * value**degree if degree else part
            total += part if ratio.is_one else part * value.as_exponent_of(ratio)
        return total

    def swapped(self) -> Indexed:
        """With i and j exchanged."""
        return Indexed(self.field, [((j, i, k), value) for (i, j, k), value in self.terms.items()])

    def summed(self, index: Expr, first: Expr, last: Expr, divisors: list[Element]) -> Indexed:
        """The sum, for last >= first - 1. It holds where the appended ``divisors`` are not zero.

        The loop ends only when F(m+1) - F(m) equals the summand, so the result is confirmed.
        """
        place = INDICES.index(index)
        antidifference, remainder = Indexed(self.field), self
        while remainder.terms:
            top = max(key[place][0] for key in remainder.terms)
            pieces = []
            for key, coefficient in remainder.terms.items():
                degree, ratio = key[place]
                if degree == top and ratio.is_one:
                    raised = (*key[:place], (degree + 1, ratio), *key[place + 1 :])
                    pieces.append((raised, coefficient / (degree + 1)))
                elif degree == top:
                    divisors.append(ratio - 1)
                    pieces.append((key, coefficient / (ratio - 1)))
            piece = Indexed(self.field, pieces)
            antidifference += piece
            remainder += piece + -piece.at(index, index + 1)
        return antidifference.at(index, last + 1) + -antidifference.at(index, first)

    def tree(self) -> Expr:
        total = ZERO
        for key, coefficient in self.terms.items():
            term = self.field.tree(coefficient)
            for index, (degree, ratio) in zip(INDICES, key, strict=True):
                term *= index**degree * (1 if ratio.is_one else self.field.tree(ratio) ** index)
            total += term
        return total


@lru_cache(maxsize=1024)
def _power(field: Field, base: Element, exponent: Element) -> Element:
    if field.strict_sign(base) != 1:
        raise OutOfReachError("the base of a power is not evidently positive")
    whole = exponent.constant
    return field.exp(exponent * field.log(base)) if whole is None else field.power(base, whole)
