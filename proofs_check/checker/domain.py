"""Where a statement is claimed: a rectangle of n and t, and any further constraints."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass, replace
from fractions import Fraction
from math import ceil, floor
from typing import NamedTuple

from numerics.enclosures.balls import sign_at
from theory.algebra.normal_form import Field
from theory.algebra.rational_functions import by_powers
from theory.errors import InputError, OutOfReachError
from theory.language.intervals import DEFAULT_RANGES, UNIT, Interval
from theory.language.numerals import rational_text
from theory.language.tree import SIGNS, Expr, N, Operand, Statement, T, substitute, walk
from theory.reading.expansion import expand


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


@dataclass(frozen=True)
class Region:
    """The integers n from ``first`` to ``last`` (None for no end), and the t of an interval."""

    first: int = 2
    last: int | None = None
    t: Interval = UNIT

    @property
    def is_empty(self) -> bool:
        return self.t.is_empty or (self.last is not None and self.last < self.first)

    @property
    def ranges(self) -> dict[str, Interval]:
        last = None if self.last is None else Fraction(self.last)
        return {"n": Interval(Fraction(self.first), last, True, last is not None), "t": self.t}

    def __contains__(self, point: Point) -> bool:
        return point.n in self.ranges["n"] and point.t in self.t

    def __str__(self) -> str:
        return ", ".join(interval.describe(name) for name, interval in self.ranges.items())

    def specialised(self, expression: Expr) -> Expr:
        """The expression, with each variable that has only one value here replaced by it."""
        fixed: dict[Expr, Operand] = {
            Expr(name): span.low for name, span in self.ranges.items() if span.low == span.high
        }
        return substitute(expression, fixed) if fixed else expression

    def narrowed(self, variable: str, signs: frozenset[int], bound: Fraction) -> Region:
        """The part where ``variable - bound`` has one of ``signs``, which must be adjacent."""
        region, closed = self, 0 in signs
        if variable == "t":
            t = self.t if -1 in signs else self.t.above(bound, closed)
            return replace(self, t=t if 1 in signs else t.below(bound, closed))
        if -1 not in signs:
            region = replace(
                region, first=max(self.first, ceil(bound) if closed else floor(bound) + 1)
            )
        if 1 not in signs:
            last = floor(bound) if closed else ceil(bound) - 1
            region = replace(region, last=last if self.last is None else min(self.last, last))
        return region

    def parts(self, cut: str, at: Fraction) -> list[Region]:
        """Parts that together cover the region."""
        variable, relations = _CUTS[cut]
        parts = (self.narrowed(variable, SIGNS[relation], at) for relation in relations)
        return [part for part in parts if not part.is_empty]


_CUTS = {"n": ("n", ("<=", ">")), "t": ("t", ("<=", ">=")), "point": ("t", ("<", "=", ">"))}


@dataclass(frozen=True)
class Domain:
    """``clauses`` is what was asked for. ``constraints`` are those that ``region`` leaves over."""

    region: Region = Region()
    constraints: tuple[Statement, ...] = ()
    clauses: tuple[Statement, ...] = ()

    def __str__(self) -> str:
        return ", ".join(map(str, (self.region, *self.constraints)))

    def __contains__(self, point: Point) -> bool:
        return point in self.region and all(
            sign_at(difference(c), point.values, 1 << 13) in SIGNS[c.relations[0]]
            for c in self.constraints
        )


def difference(link: Statement) -> Expr:
    """Left side minus right side, as an elementary expression."""
    left, right = link.terms
    return expand(left) - expand(right)


def single_links(statements: Iterable[Statement]) -> list[Statement]:
    return [Statement((a, b), (r,)) for statement in statements for a, r, b in statement.links()]


def domain_of(clauses: Iterable[Statement]) -> Domain:
    """The default domain, narrowed by the clauses."""
    clauses = tuple(clauses)
    region, constraints = Region(), []
    for link in single_links(clauses):
        bound = _as_bound(link)
        if bound is None:
            constraints.append(link)
        else:
            region = region.narrowed(*bound)
    if region.is_empty:
        raise empty_domain(clauses)
    return Domain(region, tuple(constraints), clauses)


def empty_domain(clauses: Iterable[Statement]) -> InputError:
    asked = ", ".join(map(str, clauses))
    return InputError(f"The domain is empty: no integer n >= 2 and 0 < t < 1 satisfy {asked}.")


def _as_bound(link: Statement) -> tuple[str, frozenset[int], Fraction] | None:
    """The link as a rational bound on n or on t, if it is one."""
    field, gap = Field(DEFAULT_RANGES), difference(link)
    if any(node.op == "pow" and abs(node.args[1].value) > 64 for node in walk(gap)):
        return None  # too costly to expand, and it serves as a constraint just as well
    try:
        element = field(gap)
    except (OutOfReachError, ZeroDivisionError):
        return None
    places, sign = field.places(element.num), field.strict_sign(field.polynomial(element.den))
    if link.relations == ("!=",) or not sign or len(places) != 1:
        return None
    variable = field.atoms[places[0]].tree
    terms = {k: field.polynomial(c).constant for (k,), c in by_powers(element.num, places).items()}
    slope = terms.get(1)
    if variable not in (N, T) or not slope or max(terms) > 1:
        return None
    direction = sign if slope > 0 else -sign
    signs = frozenset(direction * allowed for allowed in SIGNS[link.relations[0]])
    return variable.op, signs, -(terms.get(0) or 0) / slope
