"""Intervals with exact ends."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from fractions import Fraction
from math import ceil, floor

from theory.language.numerals import rational_text
from theory.language.tree import Expr, Operand, number


@dataclass(frozen=True)
class Interval:
    """The reals from ``low`` to ``high``, which is None for infinity. Ends are open unless said."""

    low: Fraction
    high: Fraction | None
    has_low: bool = False
    has_high: bool = False

    def __contains__(self, value: Fraction | int) -> bool:
        above = value > self.low or (self.has_low and value == self.low)
        below = self.high is None or value < self.high or (self.has_high and value == self.high)
        return above and below

    @property
    def is_empty(self) -> bool:
        if self.high is None or self.low < self.high:
            return False
        return not (self.low == self.high and self.has_low and self.has_high)

    @property
    def is_point(self) -> bool:
        return self.low == self.high and not self.is_empty

    def narrowed(self, signs: frozenset[int], bound: Fraction) -> "Interval":
        """The part where ``value - bound`` has one of ``signs``, which must be adjacent."""
        span, closed = self, 0 in signs
        if -1 not in signs and (bound > self.low or (bound == self.low and not closed)):
            span = replace(span, low=bound, has_low=closed)
        if 1 not in signs and (
            self.high is None or bound < self.high or (bound == self.high and not closed)
        ):
            span = replace(span, high=bound, has_high=closed)
        return span

    def integers(self) -> "Interval":
        """The smallest interval that holds the same integers."""
        first = Fraction(ceil(self.low) if self.has_low else floor(self.low) + 1)
        if self.high is None:
            return Interval(first, None, has_low=True)
        last = Fraction(floor(self.high) if self.has_high else ceil(self.high) - 1)
        return Interval(first, last, True, True)

    def describe(self, variable: str) -> str:
        """The interval as a statement about ``variable``."""
        low = rational_text(self.low)
        if self.high is None:
            return f"{variable} {'>=' if self.has_low else '>'} {low}"
        if self.is_point:
            return f"{variable} = {low}"
        left, right = ("<=" if closed else "<" for closed in (self.has_low, self.has_high))
        return f"{low} {left} {variable} {right} {rational_text(self.high)}"


POSITIVE = Interval(Fraction(0), None)
NON_NEGATIVE = Interval(Fraction(0), None, has_low=True)
SIZES = Interval(Fraction(2), None, has_low=True)
UNIT = Interval(Fraction(0), Fraction(1))
FROM_ONE = Interval(Fraction(1), None, has_low=True)
DEFAULT_RANGES = {"n": SIZES, "t": UNIT}


def ranges_around(point: Mapping[Expr, Operand]) -> dict[str, Interval]:
    """Those default ranges in which the point evidently lies. For δ < 1, t is negative."""
    values = {symbol.op: number(value) for symbol, value in point.items()}
    return {
        name: span
        for name, span in DEFAULT_RANGES.items()
        if name in values and values[name].is_number and values[name].value in span
    }
