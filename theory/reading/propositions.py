"""A statement, its setting and its conditions, read once into one value: a ``Proposition``."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, replace
from enum import Enum
from typing import TypeAlias

from theory.algebra.normal_form import Field
from theory.algebra.rational_functions import by_powers
from theory.errors import InputError, OutOfReachError
from theory.language.intervals import DEFAULT_RANGES, NON_NEGATIVE, POSITIVE, UNIT, Interval
from theory.language.names import QUANTITIES
from theory.language.tree import SIGNS, Expr, Statement, bit_size, signum, walk
from theory.lazy import lazy
from theory.reading.formulas import INTEGER_VARIABLES, Formula, formula_of, in_delta, symbols_of

Ranges: TypeAlias = Mapping[str, Interval]
#: What each scalar variable ranges over, unless a condition narrows it. η is any real number.
RANGES = {
    **DEFAULT_RANGES,
    "delta": UNIT,
    "y": UNIT,
    "z": POSITIVE,
    **dict.fromkeys("jkl", NON_NEGATIVE),
}


class Setting(Enum):
    """Which matrices A a statement is about."""

    FAMILY = "A = (1+α)I − α11ᵀ"
    DELTA = "A = δI + (1−δ)11ᵀ"
    UNIT = "every positive definite A with unit diagonal"
    GENERAL = "every symmetric positive definite A"

    @property
    def is_invariant(self) -> bool:
        """Whether relabelling the coordinates leaves A as it is."""
        return self in (Setting.FAMILY, Setting.DELTA)

    @property
    def parameter(self) -> str:
        """The variable that determines the matrix, given n."""
        return {Setting.FAMILY: "t", Setting.DELTA: "delta"}.get(self, "A")


@dataclass(frozen=True)
class Link:
    """One relation: ``statement`` as it was written, and the meaning of each side."""

    statement: Statement
    left: Expr
    relation: str
    right: Expr
    variables: frozenset[str]

    def __repr__(self) -> str:
        return repr(self.statement)

    @property
    def signs(self) -> frozenset[int]:
        return SIGNS[self.relation]

    @lazy
    def sides(self) -> tuple[Formula, Formula]:
        """Raises OutOfReachError unless both are formulas in n and t."""
        if not symbols_of(self.left) | symbols_of(self.right) <= {"n", "t", *QUANTITIES}:
            raise OutOfReachError(f"{self} is not a relation between scalars in n and t")
        return formula_of(self.left), formula_of(self.right)

    @lazy
    def gap(self) -> Expr:
        return self.sides[0].value - self.sides[1].value


@dataclass(frozen=True)
class Domain:
    """The points of ``ranges`` where the ``constraints`` hold, which is where the ``clauses`` do.

    The clauses are the conditions as they were given, and must have values on all of the ranges.
    """

    setting: Setting
    bounds: tuple[tuple[str, Interval], ...]
    constraints: tuple[Link, ...] = ()
    clauses: tuple[Link, ...] = ()

    @lazy
    def ranges(self) -> dict[str, Interval]:
        return dict(self.bounds)

    @property
    def variables(self) -> frozenset[str]:
        return frozenset().union(*(clause.variables for clause in self.clauses))

    def __str__(self) -> str:
        shown = (self.ranges[x].describe(x) for x in ("n", self.setting.parameter) if x != "A")
        return ", ".join((*shown, *map(str, self.constraints)))


@dataclass(frozen=True)
class Proposition:
    """Everywhere on the domain, each link has a value and holds."""

    statement: Statement
    links: tuple[Link, ...]
    domain: Domain

    def __repr__(self) -> str:
        return repr(self.statement)

    def link_by_link(self) -> list[Proposition]:
        return [replace(self, statement=link.statement, links=(link,)) for link in self.links]


LinkReader: TypeAlias = Callable[[Expr, str, Expr], Link]


def relation_of(left: Expr, relation: str, right: Expr) -> Link:
    """A link between scalars in n and t. ``meanings.link_of`` reads the paper's whole notation."""
    parts = [
        x
        for side in map(formula_of, (left, right))
        for x in (side.value, *(c.gap for c in side.needs))
    ]
    variables = frozenset().union(*(part.ops for part in (left, right, *parts))) & {"n", "t"}
    return Link(Statement((left, right), (relation,)), left, relation, right, variables)


def read(statement: Statement, domain: Domain, link: LinkReader = relation_of) -> Proposition:
    return Proposition(statement, tuple(link(*parts) for parts in statement.links()), domain)


def read_domain(
    conditions: Iterable[Statement] = (),
    setting: Setting = Setting.FAMILY,
    link: LinkReader = relation_of,
) -> Domain:
    """Raises InputError if the conditions that are bounds leave nothing."""
    clauses = tuple(link(*parts) for chain in conditions for parts in chain.links())
    ranges, constraints = dict(RANGES), []
    for clause in clauses:
        narrower = _narrowed_by(clause, ranges)
        if narrower is None:
            constraints.append(clause)
        ranges = narrower or ranges
    domain = Domain(setting, tuple(ranges.items()), tuple(constraints), clauses)
    if any(span.is_empty for span in ranges.values()):
        raise empty_domain(domain)
    return domain


def empty_domain(domain: Domain) -> InputError:
    whole = Domain(domain.setting, tuple(RANGES.items()))
    asked = ", ".join(map(str, domain.clauses))
    return InputError(f"The domain is empty: nothing with {whole} satisfies {asked}.")


def _narrowed_by(clause: Link, ranges: dict[str, Interval]) -> dict[str, Interval] | None:
    try:
        gap = formula_of(clause.left).value - formula_of(clause.right).value
    except OutOfReachError:
        return None
    if not symbols_of(clause.left) | symbols_of(clause.right) <= {*RANGES, *QUANTITIES}:
        return None
    gap = in_delta(gap) if "delta" in clause.variables else gap
    return narrowed(ranges, gap, clause.relation, RANGES)


def narrowed(ranges: Ranges, gap: Expr, relation: str, known: Ranges) -> dict[str, Interval] | None:
    """The ranges where ``gap relation 0``, if that is a rational bound on one variable.

    If gap = (a v + b)/d with d > 0 on the ``known`` ranges, it has the sign of a (v + b/a).
    """
    field, nodes = Field(known), walk(gap)
    powers = [(abs(x.args[1].value), bit_size(x.args[0].value)) for x in nodes if x.op == "pow"]
    if relation == "!=" or any(power > 64 or power * bits > 200_000 for power, bits in powers):
        return None  # a high power is costly to expand, and serves as a constraint just as well
    try:
        element = field(gap)
        if any(x.op == "rpow" and field.strict_sign(field(x.args[0])) != 1 for x in nodes):
            return None  # it may have no value
    except (OutOfReachError, ZeroDivisionError):
        return None
    places, below = field.places(element.num), field.strict_sign(field.polynomial(element.den))
    if not below or len(places) != 1 or (name := field.atoms[places[0]].tree.op) not in ranges:
        return None
    terms = {k: field.polynomial(c).constant for (k,), c in by_powers(element.num, places).items()}
    slope, offset = terms.get(1), terms.get(0) or 0
    if not slope or max(terms) > 1:
        return None
    signs = frozenset(below * signum(slope) * sign for sign in SIGNS[relation])
    span = ranges[name].narrowed(signs, -offset / slope)
    return {**ranges, name: span.integers() if name in INTEGER_VARIABLES else span}
