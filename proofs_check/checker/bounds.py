"""Bounds that may be infinite, for the parts of a germ that are not analytic."""

from fractions import Fraction
from typing import NamedTuple

from flint import arb

from numerics.enclosures.balls import ball, power
from numerics.enclosures.cyclic_rate import cyclic_rate
from theory.errors import OutOfReachError


class Bounds(NamedTuple):
    """Exact numbers with low <= value <= high. None stands for no bound."""

    low: arb | None
    high: arb | None

    @property
    def sign(self) -> int:
        if self.low is not None and self.low > 0:
            return 1
        return -1 if self.high is not None and self.high < 0 else 0

    def plus(self, other: "Bounds") -> "Bounds":
        low, high = (
            None if a is None or b is None else a + b for a, b in zip(self, other, strict=True)
        )
        return outward(low, high)

    def negated(self) -> "Bounds":
        return outward(*(None if end is None else -end for end in (self.high, self.low)))

    def times_positive(self, factor: "Bounds") -> "Bounds":
        """The product with a factor that is known to be positive."""
        least = arb(0) if factor.low is None or factor.low < 0 else factor.low

        def scaled(end: arb | None, away_from_zero: bool) -> arb | None:
            by = factor.high if away_from_zero else least
            return None if end is None or by is None else end * by

        return outward(
            scaled(self.low, self.low is not None and self.low < 0),
            scaled(self.high, self.high is not None and self.high > 0),
        )

    def over(self, divisor: "Bounds") -> "Bounds":
        if divisor.sign < 0:
            return self.negated().over(divisor.negated())
        if divisor.sign == 0 or divisor.low is None:
            return Bounds(None, None)
        least = arb(0) if divisor.high is None else 1 / divisor.high
        return self.times_positive(outward(least, 1 / divisor.low))


def outward(low: arb | None, high: arb | None) -> Bounds:
    return Bounds(
        low.lower() if low is not None and low.is_finite() else None,
        high.upper() if high is not None and high.is_finite() else None,
    )


def monomial_bounds(exponent: Fraction, logs: int, low: Fraction, high: Fraction) -> Bounds:
    """x^exponent (-log x)^logs for low <= x <= high, where 0 < x < 1."""

    def value(depth: arb) -> arb:  # depth = -log x
        return (-ball(exponent) * depth).exp() * power(depth, arb(logs))

    shallow, deep = -ball(high).log(), -ball(low).log() if low else None
    values = [value(shallow), arb(0) if deep is None else value(deep)]
    unbounded = deep is None and (-exponent, logs) > (0, 0)
    if unbounded:
        values.pop()
    if exponent * logs > 0:
        turn = ball(logs / exponent)
        if not (turn < shallow or (deep is not None and turn > deep)):
            values.append(value(turn))
    if not all(map(arb.is_finite, values)):
        raise OutOfReachError("a box reaches too close to 1")
    return Bounds(min(map(arb.lower, values)), None if unbounded else max(map(arb.upper, values)))


def parameter_ball(op: str, arguments: list[Bounds], exponent: Fraction) -> arb:
    """A ball around an increasing function's values, wherever the function is defined."""
    low, high = arguments[0]
    positive = low if low is not None and low > 0 else None
    if op == "rho_ccd":
        ends = _cyclic_rates(positive, high, arguments[1])
    elif high is None:
        raise OutOfReachError("a part is neither analytic nor bounded")
    elif op == "exp":
        ends = arb(0) if low is None else low.exp(), high.exp()
    elif op == "log":
        ends = arb.nan() if positive is None else positive.log(), high.log()
    else:
        ends = (
            arb(0) if positive is None else power(positive, ball(exponent)),
            power(high, ball(exponent)),
        )
    if not all(map(arb.is_finite, ends)):
        raise OutOfReachError("a part is neither analytic nor bounded")
    return ends[0].union(ends[1])


def _cyclic_rates(low: arb | None, high: arb | None, step: Bounds) -> tuple[arb, arb]:
    """The rate lies in (0, 1) and grows with t. ``step`` bounds 1/n, which lies in [0, 1/2]."""
    least = step.low if step.low is not None and step.low > 0 else arb(0)
    most = step.high if step.high is not None and step.high < 0.5 else arb(0.5)
    below = arb.nan() if low is None else cyclic_rate(low, most, least)
    above = arb.nan() if high is None else cyclic_rate(high, least, most)
    return below if below.is_finite() else arb(0), above if above.is_finite() else arb(1)
