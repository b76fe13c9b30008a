"""The exact entries of a matrix are those that were written or stored."""

from decimal import Decimal
from fractions import Fraction

import flint
import mpmath
import numpy as np
import pytest
import sympy
from scipy import sparse

from numerics.matrix_files import load_matrix
from theory.errors import InputError

TENTH, THIRD = Fraction(1, 10), Fraction(1, 3)


@pytest.mark.parametrize(
    ("entry", "value"),
    [
        (0.1, Fraction(0.1)),
        (np.float32(0.1), Fraction(13421773, 2**27)),
        ("0.1", TENTH),
        ("-1/3", -THIRD),
        ("0e999999999", 0),
        (Decimal("0.1"), TENTH),
        (THIRD, THIRD),
        (sympy.Rational(1, 3), THIRD),
        (sympy.Float(0.1), Fraction(0.1)),
        (mpmath.mpf(-0.1), Fraction(-0.1)),
        (flint.fmpq(1, 3), THIRD),
        (flint.fmpz(1), 1),
        (flint.arb(0.1), Fraction(0.1)),
    ],
)
def test_entries_in_memory(entry, value):
    loaded = load_matrix([[2**60 + 1, entry], [entry, 2.5]], exact=True)
    assert loaded.exact == [[2**60 + 1, value], [value, 2.5]]
    assert loaded.matrix[0, 1] == float(value)


@pytest.mark.parametrize(
    "kind", [mpmath.matrix, sympy.Matrix, flint.fmpz_mat, flint.fmpq_mat, flint.arb_mat, np.array]
)
def test_matrices_in_memory(kind):
    assert load_matrix(kind([[2, -1], [-1, 3]]), exact=True).exact == [[2, -1], [-1, 3]]


@pytest.mark.parametrize(
    "entry", [sympy.sqrt(2), sympy.pi, mpmath.pi, flint.arb(1, 0.1), "1e-999999999", "1e999999999"]
)
def test_entries_without_an_exact_value(entry):
    with pytest.raises(InputError, match="row 1, column 2"):
        load_matrix([[9, entry], [entry, 9]], exact=True)


@pytest.mark.parametrize(
    "text",
    [
        "1 1/3;0,1\n1e-1;1⅓",
        "%%MatrixMarket matrix array real symmetric\n2 2\n4/3\n0.1\n4/3",
        "%%MatrixMarket matrix coordinate real symmetric\n2 2 3\n1 1 4/3\n2 1 .1\n2 2 4/3",
    ],
)
def test_text_is_exact_as_written(tmp_path, text):
    (tmp_path / "a").write_text(text, "utf-8")
    assert load_matrix(tmp_path / "a", exact=True).exact == [[4 * THIRD, TENTH], [TENTH, 4 * THIRD]]


def test_asymmetry_and_triangles():
    mean = load_matrix([[1, "0.1"], ["0.1000002", 1]], exact=True).exact
    assert mean[0][1] == mean[1][0] == Fraction("0.1000001")
    assert load_matrix([[1, "0.1"], [0, 1]], layout="triangle", exact=True).exact[1] == [TENTH, 1]


def test_only_small_matrices_are_kept_exactly():
    assert load_matrix(sparse.eye_array(3), exact=True).exact[1] == [0, 1, 0]
    assert load_matrix(sparse.eye_array(3)).exact is None
    assert load_matrix(sparse.eye_array(201), exact=True).exact is None
