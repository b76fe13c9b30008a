"""The two tools that every proof relies on: the normal form and the Taylor models."""

from fractions import Fraction

import pytest
from flint import arb
from hypothesis import given
from hypothesis import strategies as st

from numerics.enclosures.balls import ball, power
from numerics.enclosures.cyclic_rate import cyclic_rate
from numerics.enclosures.precision import working_precision
from numerics.enclosures.taylor_model import Shape
from proofs_check.checker.bounds import monomial_bounds
from theory.algebra.normal_form import is_zero
from theory.errors import OutOfReachError
from theory.language.intervals import DEFAULT_RANGES
from theory.language.parser import parse_expression
from theory.reading.formulas import expand


@pytest.mark.parametrize(
    ("text", "zero"),
    [
        ("sqrt(n^2 + 2*n*t + t^2) - n - t", True),
        ("(1 + alpha)^n - (1 + alpha)*(1 + alpha)^(n - 1)", True),
        ("log(t*n/6) - log(t) - log(n/2) + log(3)", True),
        ("4^n - (2^n)^2", True),
        ("sqrt(8) - 2*sqrt(2)", True),
        ("exp(log(t)) - t", True),
        ("sqrt((t - 1/2)^2) - (t - 1/2)", False),
        ("sqrt((t - 1/2)^2) + (t - 1/2)", False),
        ("exp(log((t - 1/2)^2)/2) - (t - 1/2)", False),
        ("sqrt((n - 3)^2) - (n - 3)", False),
        ("log(t + n) - log(t) - log(n)", False),
    ],
)
def test_normal_form(text, zero):
    assert is_zero(expand(parse_expression(text)), DEFAULT_RANGES) is zero


unit = st.integers(-100, 100).map(lambda k: Fraction(k, 100))


@given(st.integers(1, 9), unit, unit)
def test_models_enclose_a_function_with_a_removable_singularity(order, u, v):
    shape, radius, centre = Shape(order, 2), Fraction(1, 8), Fraction(1, 2)
    with working_precision(128, shape.length):
        x, y = shape.variable(0, Fraction(0), radius), shape.variable(1, centre, radius)
        one = shape.constant(arb(1))
        quotient = ((x * y).exp() - one).over(0).scaled(ball(1 / radius))
        model = (quotient + one).log() * (y + x).inverse + (one + y).power(Fraction(-3, 2))
        a, b = ball(radius * u), ball(centre + radius * v)
        value = (((a * b).expm1() / a if u else b) + 1).log() / (a + b) + (1 + b) ** -1.5
        low, high = model.restricted([(u, Fraction(0)), (v, Fraction(0))]).bounds()
        assert low <= value <= high
        assert high - low < 200 * 0.5**order
        low, high = model.bounds()
        assert low <= value <= high


@pytest.mark.parametrize("operation", [lambda m: m.inverse, lambda m: m.log()])
def test_models_refuse_a_zero_in_their_disc(operation):
    shape = Shape(8, 1)
    with working_precision(64, shape.length), pytest.raises(OutOfReachError):
        operation(shape.variable(0, Fraction(1, 2), Fraction(1, 2)))


@given(st.integers(-4, 4), st.integers(-3, 3), st.integers(0, 60), st.integers(1, 90))
def test_monomial_bounds_hold(halves, logs, depth, percent):
    exponent, high = Fraction(halves, 2), Fraction(percent, 100)
    with working_precision(128):
        low_bound, high_bound = monomial_bounds(exponent, logs, Fraction(0), high)
        x = ball(high * Fraction(2, 3) ** depth)
        value = x ** ball(exponent) * (-x.log()) ** logs
        assert not value < low_bound
        assert high_bound is None or not value > high_bound


def test_a_ball_around_zero_can_be_squared():
    assert power(arb(0, 1), arb(2)).is_finite()


@pytest.mark.parametrize("n", [2, 3, 10, 1000])
def test_the_cyclic_rate_solves_its_equation_and_is_tight(n):
    with working_precision(200):
        step = 1 / arb(n)
        rate = cyclic_rate(arb(1) / 3, step, step)
        r = rate**step
        assert (r ** (n - 1) - sum(r**k for k in range(n - 1)) / (3 * (n - 1))).contains(0)
        assert rate.rel_accuracy_bits() > 180
        below, above = (
            cyclic_rate(arb(1) / 3, arb(0.5), arb(0)),
            cyclic_rate(arb(1) / 3, arb(0), arb(0.5)),
        )
        assert below < rate < above
