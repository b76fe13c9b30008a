"""Taylor models in one or two variables u and v, with rigorous remainders.

A model stands for a function f = p + r that is analytic on the unit polydisc. The polynomial p
has ball coefficients, and the coefficients of r add up, in absolute value, to at most ``error``.
That norm is submultiplicative, bounds the values, and does not grow when a function that vanishes
at u = 0 is divided by u. The last property is what a plain interval remainder lacks.
"""

from __future__ import annotations

from dataclasses import dataclass
from fractions import Fraction
from functools import cache, lru_cache
from math import comb

from flint import arb, arb_mat, arb_poly, arb_series, fmpq, fmpq_mat

from numerics.enclosures.balls import ball
from theory.algebra.rationals import to_fmpq
from theory.errors import OutOfReachError
from theory.lazy import lazy

_ZERO, _ONE = arb(0), arb(1)


@dataclass(frozen=True)
class Shape:
    """Polynomials up to total degree ``order``, in ``dimension`` variables.

    Putting u = z^(order+1) and v = z^(order+2) turns truncation by total degree into truncation
    of a series in z, so that Arb does each operation in one call.
    """

    order: int
    dimension: int

    @lazy
    def stride(self) -> int:
        return self.order + 1 if self.dimension == 2 else 1

    @lazy
    def length(self) -> int:
        return (self.order + 1) * self.stride

    @lazy
    def any_signs(self) -> arb_series:
        """A factor between -1 and 1 for each of the places that one total degree takes up."""
        return arb_series([arb(0, 1)] * self.stride, prec=self.length)

    @lazy
    def places(self) -> dict[tuple[int, int], int]:
        """Where the coefficient of each u^i v^j lies."""
        degrees = range(self.order + 1)
        return {
            (d - j, j): d * self.stride + j for d in degrees for j in range(min(d + 1, self.stride))
        }

    def model(self, coefficients: dict[tuple[int, int], arb], error: arb | int = 0) -> Model:
        packed = [0] * (1 + max(map(self.places.__getitem__, coefficients), default=0))
        for exponents, coefficient in coefficients.items():
            packed[self.places[exponents]] = coefficient
        return Model(self, arb_series(packed, prec=self.length), arb(error))

    def constant(self, value: arb) -> Model:
        return self.model({(0, 0): value})

    def variable(self, axis: int, centre: Fraction, radius: Fraction) -> Model:
        return self.model({(0, 0): ball(centre), (1 - axis, axis): ball(radius)})


class Model:
    __slots__ = ("_inverse", "_majorant", "error", "series", "shape")

    def __init__(self, shape: Shape, series: arb_series, error: arb) -> None:
        assert series.prec >= shape.length, "the working series length is too short"
        if not error.is_finite():
            raise OutOfReachError("a remainder is unbounded")
        self.shape, self.series, self.error = shape, series, error.abs_upper()
        self._majorant: arb_poly | None = None
        self._inverse: Model | None = None

    def _coefficients(self) -> dict[tuple[int, int], arb]:
        packed = self.series.coeffs()
        return {at: packed[place] for at, place in self.shape.places.items() if place < len(packed)}

    @property
    def majorant(self) -> arb_poly:
        """Its coefficient of each degree bounds the sum of the absolute values of ours."""
        if self._majorant is None:
            # At the last place of a degree, this product adds its coefficients with any signs.
            sums, stride = self.series * self.shape.any_signs, self.shape.stride
            assert sums.prec >= self.shape.length, "the working series length is too short"
            last_places = range(stride - 1, sums.length(), stride)
            self._majorant = arb_poly([sums[place].abs_upper() for place in last_places])
        return self._majorant

    def __add__(self, other: Model) -> Model:
        return Model(self.shape, self.series + other.series, self.error + other.error)

    def __neg__(self) -> Model:
        return Model(self.shape, -self.series, self.error)

    def __sub__(self, other: Model) -> Model:
        return Model(self.shape, self.series - other.series, self.error + other.error)

    def scaled(self, factor: arb) -> Model:
        return Model(self.shape, self.series * factor, self.error * factor.abs_upper())

    def _product_error(self, other: Model) -> arb:
        ours, theirs = self.majorant, other.majorant
        dropped = (ours * theirs).right_shift(self.shape.order + 1)(_ONE)
        return dropped + ours(_ONE) * other.error + self.error * (theirs(_ONE) + other.error)

    def __mul__(self, other: Model) -> Model:
        if other.series.length() <= 1 and other.error.is_zero():
            return self.scaled(other.series[0])
        if self.series.length() <= 1 and self.error.is_zero():
            return other.scaled(self.series[0])
        return Model(self.shape, self.series * other.series, self._product_error(other))

    def _defect(self, inverse: Model) -> arb:
        """Given that the polynomial part of ``self * inverse`` is 1, bound 1/(that product) - 1."""
        residual = self._product_error(inverse)
        if not residual < 1:
            raise OutOfReachError("a divisor or a logarithm's argument may vanish")
        return residual / (1 - residual)

    @property
    def inverse(self) -> Model:
        if self._inverse is None:
            if not (self.series[0] > 0 or self.series[0] < 0):
                raise OutOfReachError("a divisor may vanish")
            guess = Model(self.shape, self.series.inv(), _ZERO)
            guess.error = (guess.majorant(_ONE) * self._defect(guess)).abs_upper()
            self._inverse = guess
        return self._inverse

    def exp(self) -> Model:
        """The remainder is majorised by that of exp applied to the majorant."""
        varying = self.majorant.coeffs()[1:]
        kept = arb_series([0, *varying], prec=self.shape.order + 1).exp()
        dropped = (sum(varying) + self.error).exp() - sum(kept.coeffs())
        return Model(self.shape, self.series.exp(), self.series[0].exp() * dropped)

    def log(self) -> Model:
        """If f exp(-p) = 1 + r, then log f - p = log(1 + r), whose norm is below |r|/(1 - |r|)."""
        if not self.series[0] > 0:
            raise OutOfReachError("a logarithm's argument may not be positive")
        guess = Model(self.shape, self.series.log(), arb(0))
        return Model(self.shape, guess.series, self._defect((-guess).exp()))

    def power(self, exponent: Fraction) -> Model:
        if exponent.denominator > 1:
            return self.log().scaled(ball(exponent)).exp()
        if exponent < 0:
            return self.inverse.power(-exponent)
        result = self if exponent else self.shape.constant(_ONE)
        for bit in bin(int(exponent))[3:]:
            result = result * result * self if bit == "1" else result * result
        return result

    def over(self, axis: int) -> Model:
        """f/u or f/v, for an f that is known to vanish where that variable does."""
        shifted = {
            (i - 1 + axis, j - axis): coefficient
            for (i, j), coefficient in self._coefficients().items()
            if (i, j)[axis]
        }
        return self.shape.model(shifted, self.error)

    def _matrix(self) -> arb_mat:
        matrix = arb_mat(self.shape.order + 1, self.shape.stride)
        for exponents, coefficient in self._coefficients().items():
            matrix[exponents] = coefficient
        return matrix

    def restricted(self, windows: list[tuple[Fraction, Fraction]]) -> Model:
        """The model after each u becomes centre + radius u, with |centre| + radius <= 1."""
        if all(window == (0, 1) for window in windows):
            return self
        matrix = arb_mat(_shift(self.shape.order, *windows[0])) * self._matrix()
        if self.shape.dimension == 2:
            matrix *= arb_mat(_shift(self.shape.order, *windows[1])).transpose()
        return self.shape.model({(i, j): matrix[i, j] for i, j in self.shape.places}, self.error)

    def bounds(self) -> tuple[arb, arb]:
        """Exact bounds on the values for real u and v in [-1, 1], by the Bernstein coefficients."""
        change = arb_mat(_bernstein(self.shape.order))
        matrix = change * self._matrix()
        values = (matrix * change.transpose() if self.shape.dimension == 2 else matrix).entries()
        if not all(map(arb.is_finite, values)):
            raise OutOfReachError("a coefficient is unbounded")
        low, high = min(map(arb.lower, values)), max(map(arb.upper, values))
        return (low - self.error).lower(), (high + self.error).upper()


@lru_cache(maxsize=1024)
def _shift(order: int, centre: Fraction, radius: Fraction) -> fmpq_mat:
    """Column k holds the coefficients of (centre + radius u)^k."""
    c, r, degrees = to_fmpq(centre), to_fmpq(radius), range(order + 1)
    return fmpq_mat(
        [[comb(k, i) * r**i * c ** (k - i) if i <= k else 0 for k in degrees] for i in degrees]
    )


@cache
def _bernstein(order: int) -> fmpq_mat:
    """From coefficients in u to Bernstein coefficients on [-1, 1], by way of u = 2w - 1."""
    degrees = range(order + 1)
    on_unit = fmpq_mat([[fmpq(comb(i, k), comb(order, k)) for k in degrees] for i in degrees])
    return on_unit * _shift(order, Fraction(-1), Fraction(2))
