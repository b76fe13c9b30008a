"""Enclosures that have been proposed, and then checked."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from fractions import Fraction

import numpy as np
from flint import arb, fmpq_mat

from numerics.analysis.contraction import Contraction, Rates
from numerics.analysis.exchanges import MOST_GROUPS, group_labels
from numerics.certified.check import LARGEST_SIZE, NAMES, Checker, Enclosure
from numerics.certified.counts import MOST_STEPS, Grouped, Rows, signed_squares, steps_needed
from numerics.certified.cyclic import MOST_BITS
from numerics.certified.proposals import estimate, greatest
from numerics.enclosures.precision import doubling, working_precision
from theory.algebra.rationals import to_fmpq
from theory.errors import OutOfReachError

#: Any matrix is within reach up to this size.
ANY_MATRIX = 14
#: Below this, the gaps and the numbers of epochs would leave the range of floats.
_LEAST_MU = 1e-250
REACH = (
    f"rates are certified for any matrix up to n = {ANY_MATRIX}, for two groups of exchangeable "
    f"coordinates up to n = {LARGEST_SIZE}, and for three groups up to about n = 100"
)


@dataclass(frozen=True)
class Certified:
    """``Checker(rows, labels)`` confirms ``rates`` at a precision of ``bits``.

    The floats are not certified: each rate or the reason why it is left out, and the extreme
    eigenvalues after scaling.
    """

    labels: list[int]
    bits: int
    rates: dict[str, Enclosure]
    approximations: Rates
    mu: float
    L: float


def enclose_rate(name: str, rows: Rows, bits: int) -> arb:
    """A ball of radius at most about 2^-bits around a rate. norm_S is that of the unscaled matrix.

    >>> rows = [[Fraction(1 if i == j else "3/5") for j in range(3)] for i in range(3)]
    >>> enclose_rate("ms_rpcd", rows, 60).str(15, radius=False)
    '0.290927897604165'
    """
    found = certify(rows, math.ceil(bits * math.log10(2)), [name], scaled=name != "norm_S")
    if name not in found.rates:
        raise OutOfReachError(found.approximations[name])
    with working_precision(found.bits):
        return arb(to_fmpq(found.rates[name].low)).union(arb(to_fmpq(found.rates[name].high)))


def certify(
    rows: Rows,
    digits: int,
    names: Sequence[str] = NAMES,
    scaled: bool = True,
    progress: Callable[[str], None] = lambda _: None,
) -> Certified:
    """Decimal enclosures, with that many significant digits of each rate and of 1 - rate."""
    labels = _labels(rows, scaled)
    mu, top, scale = _spectrum(rows, labels)
    # No gap is far below μ, and no rate but the cyclic one far below (1 - μ)².
    places = max(digits, 15) + 4 + _zeros(scale) + 2 * len(str(len(rows)))
    first = 64 + 6 * places + 4 * _zeros(mu) + 3 * len(rows)
    for bits in doubling(first, min(4 * first, MOST_BITS)) if first <= MOST_BITS else ():
        with working_precision(bits):
            checker, rates, floats = Checker(rows, labels, scaled), {}, Rates()
            for name in names:
                progress(name)
                try:
                    rates[name], floats[name] = _proposal(checker, name, digits, places)
                except OutOfReachError as error:
                    floats[name] = str(error)
                    continue
                if not checker.confirms(name, rates[name]):
                    # A pivot can vanish at a round lower end, which no precision would decide.
                    low, high, witness = rates[name]
                    rates[name] = Enclosure(max(2 * low - high, Fraction(0)), high, witness)
                    if not checker.confirms(name, rates[name]):
                        break
            else:
                return Certified(labels, bits, rates, floats, float(mu), float(top))
    raise OutOfReachError(f"no enclosure was confirmed within the limit of {MOST_BITS:,} bits")


def _labels(rows: Rows, scaled: bool) -> list[int]:
    """The groups, unless single coordinates are cheaper, since floats then guide the search."""
    n = len(rows)
    if n > LARGEST_SIZE:
        raise OutOfReachError(REACH)
    squares, numbers = signed_squares(rows), {"0": 0}

    def numbered(x: object) -> int:
        size = numbers.setdefault(str(x).lstrip("-"), len(numbers))
        return -size if str(x).startswith("-") else size

    matrix = np.array([list(map(numbered, row)) for row in squares])
    kinds = None if scaled else np.array([numbered(to_fmpq(rows[i][i])) for i in range(n)])
    labels = group_labels(matrix, n if n <= ANY_MATRIX else MOST_GROUPS, kinds=kinds)
    steps = steps_needed(np.bincount(np.abs(labels))[1:].tolist()) if labels else math.inf
    if labels is None or steps > MOST_STEPS:
        raise OutOfReachError(REACH)
    is_worth_it = steps * max(labels) ** 2 < 8 * steps_needed([1] * n)
    return labels if is_worth_it else list(range(1, n + 1))


def _spectrum(rows: Rows, labels: list[int]) -> tuple[arb, arb, arb]:
    """μ, L, and the lesser of μ and (1 - μ)², each to the accuracy of a float."""
    for bits in doubling(256, MOST_BITS // 2):
        with working_precision(bits):
            matrix, error = Grouped(rows, labels), arb(2) ** (-bits // 2)
            if matrix.is_diagonal:
                return arb(1), arb(1), arb(1)
            mu, least = -greatest(-matrix.gram, error), error * 2**60
            if mu < -least:
                raise OutOfReachError(
                    "the matrix is not positive definite, since scaled to unit diagonal it has "
                    f"the eigenvalue {mu.str(3, radius=False)}"
                )
            if mu < least and not fmpq_mat([list(map(to_fmpq, row)) for row in rows]).det():
                raise OutOfReachError("the matrix is singular, and so not positive definite")
            if abs(mu) + least < _LEAST_MU:
                raise OutOfReachError(f"the matrix is within {_LEAST_MU} of a singular one")
            if mu > least and 1 - mu > least:
                return mu, greatest(matrix.gram, error), mu.min((1 - mu) ** 2)
    raise OutOfReachError("the matrix is within 1e-1200 of a diagonal one")


def _zeros(number: arb) -> int:
    """About how many zeros follow the decimal point."""
    return max(0, math.floor(-float(number.mid().log()) / math.log(10)))


def _proposal(
    checker: Checker, name: str, digits: int, places: int
) -> tuple[Enclosure, Contraction]:
    """The estimate, good to that many ``places``, rounded outwards and in floats."""
    if checker.matrix.is_diagonal and checker.power(name) == 1:
        return Enclosure(Fraction(0), Fraction(0)), Contraction.from_value(0)
    error = arb(10) ** -(places + 1)
    value, witness = estimate(checker, name, error)
    scale = 10 ** min(places, digits + 2 + _zeros(abs(value).min(abs(1 - value)) + error))
    low, high = ((value + 2 * sign * error) * scale for sign in (-1, 1))
    below, above = int(low.mid().floor().unique_fmpz()), int(high.mid().ceil().unique_fmpz())
    enclosure = Enclosure(Fraction(max(below, 0), scale), Fraction(above, scale), witness)
    rate, gap = (float(x) if abs(x) > error else 0.0 for x in (value, 1 - value))
    return enclosure, Contraction(rate, gap)
