"""Rectangles of n and t, their parts, and their points."""

from __future__ import annotations

from dataclasses import dataclass, replace
from fractions import Fraction
from typing import NamedTuple

from numerics.enclosures.balls import sign_at, value_at
from theory.errors import OutOfReachError
from theory.language.intervals import SIZES, UNIT, Interval
from theory.language.numerals import rational_text
from theory.language.tree import SIGNS, Expr, N, Operand, T, substitute
from theory.lazy import lazy
from theory.reading.propositions import Domain, Link, Setting

_CUTS = {"n": ("n", ("<=", ">")), "t": ("t", ("<=", ">=")), "point": ("t", ("<", "=", ">"))}


class Point(NamedTuple):
    n: int
    t: Fraction

    @property
    def values(self) -> dict[Expr, Fraction | int]:
        return {N: self.n, T: self.t}

    def as_json(self) -> dict[str, str]:
        return {"n": rational_text(Fraction(self.n)), "t": rational_text(self.t)}

    def __str__(self) -> str:
        return ", ".join(f"{name} = {value}" for name, value in self.as_json().items())

    def decides(self, link: Link, most_bits: int = 1 << 13) -> bool | None:
        """Whether the link holds here, or None if unknown. With no value, it is an InputError."""
        left, right = (value_at(side.written, self.values) for side in link.sides)
        sign = sign_at(left - right, self.values, most_bits)
        return None if sign is None else sign in link.signs

    def lies_in(self, domain: Domain) -> bool:
        """Whether that is shown, for every condition as it was given."""
        return self in Region.of(domain) and all(map(self.decides, domain.clauses))


@dataclass(frozen=True)
class Region:
    """The integers n of one interval, whose ends are integers, and the t of another."""

    n: Interval = SIZES
    t: Interval = UNIT

    @classmethod
    def of(cls, domain: Domain) -> Region:
        if domain.setting is not Setting.FAMILY or not domain.variables <= {"n", "t"}:
            raise OutOfReachError("the domain is not one of n and t alone")
        return cls(domain.ranges["n"], domain.ranges["t"])

    @lazy
    def first(self) -> int:
        return int(self.n.low)

    @lazy
    def last(self) -> int | None:
        return None if self.n.high is None else int(self.n.high)

    @property
    def ranges(self) -> dict[str, Interval]:
        return {"n": self.n, "t": self.t}

    def __contains__(self, point: Point) -> bool:
        return point.n in self.n and point.t in self.t

    def __str__(self) -> str:
        return f"{self.n.describe('n')}, {self.t.describe('t')}"

    def specialised(self, expression: Expr) -> Expr:
        """The expression, with each variable that has only one value here replaced by it."""
        fixed: dict[Expr, Operand] = {
            Expr(name): span.low for name, span in self.ranges.items() if span.is_point
        }
        return substitute(expression, fixed) if fixed else expression

    def parts(self, cut: str, at: Fraction) -> list[Region]:
        """Parts that together cover the region."""
        variable, relations = _CUTS[cut]
        spans = (self.ranges[variable].narrowed(SIGNS[relation], at) for relation in relations)
        if variable == "n":
            spans = (span.integers() for span in list(spans))
        return [replace(self, **{variable: span}) for span in spans if not span.is_empty]
