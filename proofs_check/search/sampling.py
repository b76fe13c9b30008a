"""Points at which to try a statement: simple ones first, then the ends and huge n."""

from collections.abc import Iterator
from fractions import Fraction
from functools import lru_cache
from itertools import pairwise
from math import ceil, floor

from numerics.enclosures.balls import enclose, input_bits, sign_at, sign_of
from numerics.enclosures.precision import working_precision
from proofs_check.checker.regions import Point, Region
from theory.algebra.normal_form import is_zero
from theory.algebra.polynomial_sign import ANY_SIGN
from theory.deadline import check_time
from theory.errors import OutOfReachError
from theory.language.intervals import Interval
from theory.language.tree import Expr, bit_size, substitute
from theory.reading.propositions import Domain

_HALVINGS = 48
_SHARES = [
    Fraction(k, m) for k, m in ((1, 2), (1, 10), (9, 10), (1, 4), (3, 4), (1, 100), (99, 100))
]


@lru_cache(maxsize=20_000)
def probe(expression: Expr, point: Point) -> int | None:
    """The sign at a point, if it comes cheaply."""
    bits = 128 + 6 * (point.n.bit_length() + bit_size(point.t)) + 2 * input_bits(expression)
    try:
        with working_precision(bits):
            sign = sign_of(enclose(expression, point.values))
        if sign is None and {"rpow", "n"} <= expression.ops and _is_huge(point):
            with working_precision(2 * bits + 1024):
                return sign_of(enclose(substitute(expression, point.values)))
        return sign_at(expression, point.values, 2 * bits + 1024) if sign is None else sign
    except OutOfReachError:
        return None


def _is_huge(point: Point) -> bool:
    """Whether tⁿ is too long for exact algebra to find a zero quickly."""
    return point.n * bit_size(point.t) > 2000


def seems_inside(point: Point, domain: Domain) -> bool:
    """For a point of the domain's rectangle. ``Point.lies_in`` is the rigorous test."""
    return all(
        probe(constraint.gap, point) in constraint.signs for constraint in domain.constraints
    )


def simplest_between(low: Fraction, high: Fraction) -> Fraction:
    """A short fraction or decimal strictly between two numbers of [0, 1]."""
    guess = simplest_fraction(low, high, 12)
    if guess is not None:
        return guess
    places = int(0.301 * (floor(1 / (high - low)).bit_length() - 1))
    for scale in (10**k for k in range(places, places + 400)):
        candidate = Fraction(ceil(high * scale) - 1, scale)
        if candidate > low:
            return candidate if low else Fraction(1, scale)
    return (low + high) / 2


def simplest_fraction(low: Fraction, high: Fraction, largest: int) -> Fraction | None:
    """The fraction strictly between with the least denominator, if that is at most ``largest``."""
    p, q, r, s = 1, 0, 0, 1  # the answer is (p x + r)/(q x + s) for the simplest x in between
    while q <= largest:
        whole = floor(low)
        if whole + 1 < high:
            found = Fraction(p * (whole + 1) + r, q * (whole + 1) + s)
            return found if found.denominator <= largest else None
        p, q, r, s = p * whole + r, q * whole + s, p, q
        low, high = 1 / (high - whole), 1 / (low - whole) if low > whole else 1 / (high - whole) + 2
    return None


def inside(span: Interval) -> Fraction:
    assert span.high is not None
    return span.low if span.low == span.high else simplest_between(span.low, span.high)


def _weights(span: Interval, depths: tuple[int, ...], shares: int) -> list[Fraction]:
    assert span.high is not None
    low, high, width = span.low, span.high, span.high - span.low
    if not width:
        return [low]
    weights = [inside(span), *(low + width * share for share in _SHARES[:shares]), low, high]
    for depth in depths:
        margin = width * Fraction(2, 10**depth)
        weights += [simplest_between(low, low + margin), simplest_between(high - margin, high)]
    return [t for t in dict.fromkeys(weights) if t in span]


def _sizes(region: Region, exponents: tuple[int, ...], small: int) -> list[int]:
    sizes = [*range(region.first, region.first + small), *(10**k for k in exponents)]
    sizes += [10 * region.first, region.last or region.first]
    return sorted({n for n in sizes if n in region.n})


def few_points(region: Region) -> Iterator[Point]:
    weights = _weights(region.t, (3, 40), 2)
    return (Point(n, t) for n in _sizes(region, (18,), 2) for t in weights)


def many_points(region: Region) -> Iterator[Point]:
    weights = _weights(region.t, (3, 6, 12, 30, 100, 300), len(_SHARES))
    yield from (Point(n, t) for n in _sizes(region, (1, 2, 3, 6, 18, 60), 4) for t in weights)
    assert region.t.high is not None
    evenly = (region.t.low + (region.t.high - region.t.low) * Fraction(k, 40) for k in range(1, 40))
    yield from (Point(n, t) for t in dict.fromkeys(evenly) for n in _sizes(region, (9,), 1))


def layer_points(region: Region) -> Iterator[Point]:
    """Points where n t, n t², n (1 - t) or log(t)/n is of order one."""
    for n in _sizes(region, (2,), 1)[:3]:
        near = [Fraction(k, 4 * n) for k in (1, 3, 6, 12, 40)]
        weights = [*near, *(1 - t for t in near), Fraction(1, 2 ** min(n, 200))]
        yield from (Point(n, t) for t in weights if t in region.t)


def crossings(curve: Expr, region: Region) -> Iterator[Point]:
    """Points just on either side of where the curve changes sign, in a layer or outside one."""
    assert region.t.high is not None
    low, width = region.t.low, region.t.high - region.t.low
    for n in _sizes(region, (18,), 1) if width else ():
        depths = [Fraction(1, 2**k) for k in range(1, n.bit_length() + 8, 1 + n.bit_length() // 32)]
        grid = sorted({low + width * share for depth in depths for share in (depth, 1 - depth)})
        for left, right in pairwise(Point(n, t) for t in grid):
            check_time()
            if {sign := probe(curve, left), probe(curve, right)} == {-1, 1}:
                for _ in range(_HALVINGS):
                    middle = Point(n, (left.t + right.t) / 2)
                    left, right = (
                        (middle, right) if probe(curve, middle) == sign else (left, middle)
                    )
                yield from (left, right)


def extreme_points(region: Region) -> Iterator[Point]:
    yield from (
        Point(n, t) for n in _sizes(region, (300, 2000), 1) for t in _weights(region.t, (), 3)
    )
    yield from (
        Point(n, t) for n in _sizes(region, (3,), 1) for t in _weights(region.t, (1000, 5000), 0)
    )


@lru_cache(maxsize=4096)
def likely_signs(region: Region, expression: Expr) -> frozenset[int]:
    """The signs at some samples. Where one has no value, any sign is possible."""
    seen: set[int] = set()
    for place, point in enumerate((*few_points(region), *layer_points(region))):
        if {-1, 1} <= seen:
            return ANY_SIGN
        sign = probe(expression, point)
        if not sign and not place and is_zero(expression, region.ranges):
            return frozenset({0})  # a zero is costly to confirm at every sample
        if sign is not None:
            seen.add(sign)
    return frozenset(seen) or ANY_SIGN
