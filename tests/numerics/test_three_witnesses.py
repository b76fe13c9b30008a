"""The derived formulas, their mpmath values, and matrices built from the update alone."""

from fractions import Fraction

import numpy as np
import pytest
from hypothesis import example, given
from hypothesis import strategies as st

from numerics import dense
from proofs_check import derive, evaluate
from tests.plain_mpmath import approximate, private_context
from tests.strategies import weights
from theory.derivation.matrix_entries import entries_at
from theory.language.parser import parse_expression
from theory.language.tree import N, T, substitute
from theory.reading.formulas import expand

EPSILON = np.finfo(float).eps
small = st.integers(2, 4)


def family(n, t):
    return dense.family(n, t / (n - 1))


def exact(text, n, t):
    return substitute(expand(parse_expression(text)), {N: n, T: t}).value


def inverse(matrix):
    import sympy

    return np.array(sympy.Matrix(matrix).inv().applyfunc(sympy.Rational).tolist(), dtype=object)


def radius(matrix):
    """The spectral radius, and a first-order bound on its rounding error."""
    values, right = np.linalg.eig(matrix)
    left_values, left = np.linalg.eig(matrix.T)
    v, w = right[:, np.argmax(abs(values))], left[:, np.argmax(abs(left_values))]
    return max(abs(values)), 8 * len(matrix) * EPSILON * np.linalg.norm(matrix) / abs(w @ v)


@given(small, weights(40))
@example(5, Fraction(1, 3))
def test_matrices_and_rational_quantities_agree_exactly(n, t):
    A = family(n, t)
    identity, maps = dense.identity_like(A), list(dense.permutation_maps(A))
    lower_inverse = inverse(np.tril(A))
    S, Q = (
        dense.second_moment(maps, identity),
        dense.second_moment(dense.coordinate_maps(A), identity),
    )
    matrices = {
        "Gamma_inv": lower_inverse,
        "B_ccd": dense.cyclic_map(A),
        "B_rpcd": dense.mean(maps),
        "B_rcd": dense.mean(dense.coordinate_maps(A)),
        "S": S,
        "G": inverse(A) @ dense.second_moment(maps, A),  # all three factors commute
    }
    for name, matrix in matrices.items():
        derived = [
            [substitute(entry, {T: t}).value for entry in row] for row in entries_at(name, n)
        ]
        assert derived == matrix.tolist(), name

    def norm(matrix):
        return max(abs(matrix[0].sum()), abs(matrix[0, 0] - matrix[0, 1]))

    scalars = {
        "alpha": -A[0, 1],
        "mu": A[0].sum(),
        "h": lower_inverse.sum(),
        "gamma": (lower_inverse.sum() - n) / (n * (n - 1)),
        "beta": matrices["B_rpcd"][0, 1],
        "rho_rpcd": norm(matrices["B_rpcd"]),
        "rho_rcd": norm(matrices["B_rcd"]) ** n,
        "norm_S": norm(S),
        "norm_G": norm(matrices["G"]),
        "norm_Q": norm(Q),
    }
    context = private_context(250)  # up to t^-4 = 10^160 cancels
    for name, value in scalars.items():
        assert exact(name, n, t) == value, name
        floating = approximate(expand(parse_expression(name)), {N: n, T: t}, context)
        assert abs(floating * int(value.denominator) / int(value.numerator) - 1) < 1e-60, name


@given(small, weights(12))
def test_irrational_quantities_agree_to_their_conditioning(n, t):
    A = family(n, t)
    maps, steps = list(dense.permutation_maps(A)), list(dense.coordinate_maps(A))
    for name, matrix in {
        "rho_ccd": dense.cyclic_map(A),
        "ms_rpcd": dense.moment_operator(maps),
        "ms_rcd^(1/n)": dense.moment_operator(steps),
    }.items():
        value, error = radius(matrix.astype(float))
        assert abs(float(evaluate(name, n, t)) - value) <= error, name

    context, identity = private_context(100), dense.identity_like(A)

    def log_of(matrix):
        value = matrix[0].sum()
        return context.log(context.mpf(value.numerator) / value.denominator)

    ratios = {
        "s": log_of(dense.mean(maps)) / (n * log_of(dense.mean(steps))),
        "s_tilde": log_of(dense.second_moment(maps, identity))
        / (n * log_of(dense.second_moment(steps, identity))),
    }
    for name, value in ratios.items():
        assert abs(evaluate(name, n, t, digits=60).to_mpmath() / value - 1) < 1e-58, name


@pytest.mark.parametrize("n", [2, 3, 4])
def test_q_and_g_are_slopes_of_the_dense_radius(n):
    step = Fraction(1, 10**30)

    def slope(t):
        below, above = (
            dense.mean(dense.permutation_maps(family(n, x)))[0].sum() for x in (t - step, t + step)
        )
        return (above - below) / (2 * step)

    assert abs(slope(Fraction(1, 3)) - exact("q", n, Fraction(1, 3))) < step**2
    assert abs(slope(Fraction(1)) - exact("g", n, Fraction(1, 2))) < step**2


def test_the_misprinted_diagonal():
    assert (
        str(
            derive("B_rpcd")
            .to_sympy(3)[0, 0]
            .subs(derive("mu").to_sympy().free_symbols.pop(), "1/2")
        )
        == "13/192"
    )
