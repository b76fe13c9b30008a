"""The five derived quantities and the eight parts of Propositions 4.1 to 4.4, one test for each.

Each is held against matrices built from the update: exactly up to n = 10, and in floats beyond.
"""

import math
from fractions import Fraction
from functools import cache, partial
from types import SimpleNamespace

import mpmath
import numpy as np
import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st

from numerics import dense
from proofs_check import evaluate
from tests.numerics.averages import affine_epochs, epoch_moment, exact, fractions, mean_epoch
from tests.plain_mpmath import approximate
from tests.strategies import sizes, weights
from theory.derivation.results import derived
from theory.language.tree import Expr, N, T
from theory.reading.formulas import expand

few = settings(max_examples=max(4, settings().max_examples // 10))
exact_sizes, short_weights = st.integers(2, 10), weights(6)
primes = st.sampled_from([11, 23, 53, 97, 101, 103])
seeds = st.integers(0, 2**32)
TEN, LARGE, LARGEST = (10, Fraction(3, 7)), (101, Fraction(3, 7)), (500, Fraction(3, 7))
NUMPY = SimpleNamespace(mpf=lambda x: 1.0 * x, exp=np.exp, log=np.log)
close = partial(np.testing.assert_allclose, rtol=1e-10, atol=1e-12)


def family(n, t):
    return dense.family(n, t / (n - 1))


@cache
def expected_epoch(n, t):
    return mean_epoch(family(n, t))


@cache
def moment(n, t, of_value):
    A = family(n, t)
    return epoch_moment(A, A if of_value else dense.identity_like(A))


def value(expression, n, t):
    return evaluate(expression, n, t).exact


def matrix(name, n, t):
    return np.array([[entry.exact for entry in row] for row in evaluate(name, n, t).rows])


def floats(name, n, t):
    return evaluate(name, n, t).to_numpy()


def by_formula(name, n, t):
    """The derived formulas for the entries, on all of them at once: ``evaluate`` stops at 200."""
    point = {N: n, T: float(t), Expr("i"): np.c_[1 : n + 1], Expr("j"): np.r_[1 : n + 1]}
    lower, diagonal, upper = (approximate(expand(x), point, NUMPY) for x in derived(name).args)
    return np.where(np.tri(n, k=-1), lower, np.where(np.eye(n), diagonal, upper))


def radius(B):
    """Of a matrix aI + b11', whose eigenvalues are a + nb and a."""
    assert len(set(B.diagonal())) == len(set(B[~np.eye(len(B), dtype=bool)])) == 1
    return max(abs(B[0].sum()), abs(B[0, 0] - B[0, 1]))


def start(n, seed):
    """It has weight both along the ones and across them."""
    return np.random.default_rng(seed).integers(-50, 100, n)


def dense_speed_up(n, t):
    with mpmath.workdps(150):
        rpcd, rcd = (
            mpmath.log(mpmath.mpf(x.numerator) / x.denominator)
            for x in map(
                radius, (expected_epoch(n, t), dense.mean(dense.coordinate_maps(family(n, t))))
            )
        )
        return rpcd / (n * rcd)


def is_positive(text, n, t=None):
    shown = evaluate(text, n, t, digits=5).text
    return shown != "0" and not shown.startswith("-")


def test_the_shortcuts_average_over_all_orders():
    A = family(5, Fraction(2, 3))
    maps, x = list(dense.permutation_maps(A)), start(5, 0)
    assert (mean_epoch(A) == dense.mean(maps)).all()
    assert (epoch_moment(A, A) == dense.second_moment(maps, A)).all()
    ends = affine_epochs(A.astype(float), x.astype(float))
    close(ends.mean(axis=0), (dense.mean(maps) @ x).astype(float))
    close((ends**2).sum(axis=1).mean(), float(dense.mean((T @ x) @ (T @ x) for T in maps)))


@few
@given(st.integers(2, 500), short_weights)
@example(*LARGEST)
def test_gamma_inverse(n, t):
    close(by_formula("Gamma_inv", n, t), np.linalg.inv(np.tril(family(n, float(t)))))


@few
@given(st.integers(2, 500), short_weights)
@example(*LARGEST)
def test_b_ccd(n, t):
    close(by_formula("B_ccd", n, t), dense.cyclic_map(family(n, float(t))))


@few
@given(st.integers(2, 60), short_weights)
@example(60, Fraction(3, 7))
def test_gamma(n, t):
    inverse = fractions(exact(np.tril(family(n, t))).inv())
    assert value("gamma", n, t) == (inverse.sum() - inverse.trace()) / (n * (n - 1))


@few
@given(exact_sizes, primes, short_weights, seeds)
@example(10, *LARGE, 0)
def test_b_rpcd(n, prime, t, seed):
    assert (matrix("B_rpcd", n, t) == expected_epoch(n, t)).all()
    assert value("rho_rpcd", n, t) == radius(expected_epoch(n, t))
    x = start(prime, seed).astype(float)
    close(
        floats("B_rpcd", prime, t) @ x,
        affine_epochs(family(prime, float(t)), x).mean(axis=0),
        atol=1e-9,
    )


def hold_against_affine_orders(name, weight, prime, t, seed):
    """The matrix on a random start, and its norm on the ones."""
    A = family(prime, float(t))
    x, ones = start(prime, seed).astype(float), np.ones(prime)
    ends = [affine_epochs(A, y) for y in (x, ones)]
    means = [((states @ weight) * states).sum(axis=1).mean() for states in ends]
    close(x @ weight @ floats(name, prime, t) @ x, means[0], rtol=1e-7)
    close(float(evaluate(f"norm_{name}", prime, t)), means[1] / weight.sum(), rtol=1e-7)


@few
@given(exact_sizes, primes, short_weights, seeds)
@example(10, *LARGE, 0)
def test_norm_of_s(n, prime, t, seed):
    assert (matrix("S", n, t) == moment(n, t, False)).all()
    assert value("norm_S", n, t) == radius(moment(n, t, False))
    hold_against_affine_orders("S", np.eye(prime), prime, t, seed)


@few
@given(exact_sizes, primes, short_weights, seeds)
@example(10, *LARGE, 0)
def test_norm_of_g(n, prime, t, seed):
    G = fractions(exact(family(n, t)).inv() * exact(moment(n, t, True)))  # the factors commute
    assert (matrix("G", n, t) == G).all()
    assert value("norm_G", n, t) == radius(G)
    hold_against_affine_orders("G", family(prime, float(t)), prime, t, seed)


@few
@given(exact_sizes, sizes, short_weights, short_weights)
@example(10, 10**18, Fraction(3, 7), Fraction(1, 2))
def test_proposition_4_1_i_speed_up_decreases(n, large, t, other):
    low, high = (t * other, t)
    assert dense_speed_up(n, low) > dense_speed_up(n, high)
    assert abs(evaluate("s", n, t, digits=60).to_mpmath() / dense_speed_up(n, t) - 1) < 1e-15
    assert is_positive(f"s({low}, n) - s", large, high)


@few
@given(exact_sizes, sizes, st.integers(1, 40))
@example(10, 10**18, 12)
def test_proposition_4_1_ii_speed_up_is_unbounded(n, large, depth):
    """ρ(B_RPCD) < t and ρ(B_RCD)^n > 1/4 make s at least log(1/t)/log(4)."""
    t = Fraction(1, 10**depth)
    assert dense_speed_up(n, t) > depth * math.log(10, 4)
    assert is_positive("s + log(t)/log(4)", large, t)


@few
@given(st.integers(2, 9), sizes)
@example(9, 10**18)
def test_proposition_4_1_iii_limit_rises_to_e_minus_1(n, large):
    limits = [dense_speed_up(size, 1 - Fraction(1, 10**12)) for size in (2, n, n + 1)]
    assert limits[0] == pytest.approx(1.5, abs=1e-11)
    assert limits[1] == pytest.approx(float(evaluate("g", n)), abs=1e-11)
    assert limits[0] <= limits[1] < limits[2] < math.e - 1
    gaps = ["g(n + 1) - g", "E - 1 - g", "g - (E - 1 - 1/n)"]
    assert all(is_positive(gap, large) for gap in gaps)


@few
@given(exact_sizes, sizes, st.integers(1, 999).map(lambda k: Fraction(k, 1000)), weights())
@example(10, 10**18, Fraction(3, 7), Fraction(1, 10**300))
def test_proposition_4_2_order_of_the_radii(n, large, t, extreme):
    A = family(n, t)
    cyclic = max(abs(root) for root, _ in exact(dense.cyclic_map(A)).charpoly().complex_roots())
    replacement = radius(dense.mean(dense.coordinate_maps(A))) ** n
    assert float(cyclic) < radius(expected_epoch(n, t)) < replacement
    assert float(cyclic) == pytest.approx(float(evaluate("rho_ccd", n, t)), rel=1e-12)
    assert is_positive("rho_rpcd - rho_ccd", large, extreme)
    assert is_positive("rho_rcd - rho_rpcd", large, extreme)


def hold_bound(rate, weight, step, n, t, seed, count):
    """``step`` takes W to E[T' W T]. The ones attain the bound in the first step."""
    later, factor = weight, value(rate, n, t) ** count
    for _ in range(count):
        later = step(later)
    x = start(n, seed).astype(object)
    assert x @ later @ x <= factor * (x @ weight @ x)
    assert count > 1 or later.sum() == factor * weight.sum()


def rcd_step(A):
    maps = [exact(T) for T in dense.coordinate_maps(A)]

    def step(weight):
        W = exact(weight)
        return fractions(sum((T.transpose() * W * T for T in maps), 0 * W) / len(A))

    return step


@few
@given(st.integers(2, 30), short_weights, seeds, st.integers(1, 8))
@example(30, Fraction(3, 7), 0, 1)
def test_proposition_4_3_distance(n, t, seed, count):
    A = family(n, t)
    hold_bound("1 - 2*mu/n + mu^2/n", dense.identity_like(A), rcd_step(A), n, t, seed, count)


@few
@given(st.integers(2, 30), short_weights, seeds, st.integers(1, 8))
@example(30, Fraction(3, 7), 0, 1)
def test_proposition_4_3_value(n, t, seed, count):
    A = family(n, t)
    hold_bound("1 - mu/n", A, rcd_step(A), n, t, seed, count)


@few
@given(exact_sizes, short_weights, seeds, st.integers(1, 3))
@example(*TEN, 0, 2)
def test_proposition_4_4_distance(n, t, seed, count):
    A = family(n, t)
    hold_bound("norm_S", dense.identity_like(A), partial(epoch_moment, A), n, t, seed, count)


@few
@given(exact_sizes, short_weights, seeds, st.integers(1, 3))
@example(*TEN, 0, 2)
def test_proposition_4_4_value(n, t, seed, count):
    A = family(n, t)
    hold_bound("norm_G", A, partial(epoch_moment, A), n, t, seed, count)
