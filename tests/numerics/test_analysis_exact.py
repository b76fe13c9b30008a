"""Rates labelled exact, against the definitions and against independent computations."""

from pathlib import Path

import numpy as np
import pytest
from flint import arb_mat, ctx

pytest.importorskip("numba")
sparse = pytest.importorskip("scipy.sparse")

from scipy.linalg import toeplitz  # noqa: E402

from numerics import dense  # noqa: E402
from numerics.analysis import cyclic, large_sparse, spectrum, subsets  # noqa: E402
from proofs_check import analyze, evaluate  # noqa: E402
from tests.numerics.test_analysis_cases import KINDS, brute_force, radius, scaled  # noqa: E402

SHARED = Path(__file__).parents[3] / "shared" / "matrices"


def exact_values(analysis):
    assert {rate.method for rate in analysis.rates.values()} == {"exact"}
    return {name: rate.value for name, rate in analysis.rates.items()}


@pytest.mark.parametrize("n", [4, 5, 6])
@pytest.mark.parametrize("kind", KINDS)
def test_all_rates_agree_with_all_orders(kind, n):
    matrix = kind(n, np.random.default_rng(n))
    assert exact_values(analyze(matrix)) == pytest.approx(brute_force(matrix), abs=1e-11)


def test_reference_matrix_of_size_four():
    upper = np.zeros((4, 4))
    upper[np.triu_indices(4, 1)] = [-0.754, 0.816, -0.783, -0.858, 0.771, -0.696]
    rate = analyze(np.eye(4) + upper + upper.T).rates["ms_rpcd"]
    assert rate.value == pytest.approx(0.75576074074, abs=5e-12)


@pytest.mark.skipif(not SHARED.is_dir(), reason="the collection of real matrices is absent")
def test_reference_values_of_a_beam():
    values = exact_values(analyze(SHARED / "LFAT5.mtx"))
    expected = {
        "rho_ccd": 0.97391098093,
        "rho_rpcd": 0.98014103004,
        "rho_rcd": 0.98694903322,
        "ms_rpcd": 0.96068679608,
    }
    assert {name: values[name] for name in expected} == pytest.approx(expected, abs=5e-12)


@pytest.mark.parametrize("alpha", [0.19, 0.01, 0, -0.02, -0.5, -0.999])
def test_the_family_is_recognised_after_scaling(alpha):
    scale, matrix = np.array([1, -3, 0.7, 1e5, -1e-3, 11]), dense.family(6, float(alpha))
    result = analyze(matrix * scale * scale[:, None])
    assert result.alpha == pytest.approx(alpha, rel=1e-14)
    assert exact_values(result) == pytest.approx(brute_force(matrix), abs=1e-12)
    assert [result.mu, result.L] == pytest.approx(np.linalg.eigvalsh(matrix)[[0, -1]])


def test_a_matrix_near_the_family_is_not_in_it():
    matrix = dense.family(5, 0.2)
    matrix[1, 3] = matrix[3, 1] = -0.2 + 1e-9
    assert analyze(matrix).alpha is None
    matrix[1, 3] = matrix[3, 1] = 0.2
    assert analyze(matrix).alpha is None


def test_the_family_at_the_papers_size():
    result = analyze(dense.family(1000, 0.9 / 999))
    for name, value in exact_values(result).items():
        assert value == pytest.approx(float(evaluate(name, 1000, "0.9")), rel=1e-13)
    assert result.ordering_holds


@pytest.mark.parametrize("alpha", [0.08, -0.6])
def test_subsets_agree_with_the_closed_forms_beyond_brute_force(alpha):
    matrix = dense.family(12, alpha)
    closed = analyze(matrix).rates
    for name, rate in subsets.exact_rates(matrix, np.linalg.cholesky(matrix).T).items():
        assert rate.value == pytest.approx(closed[name].value, abs=1e-12)


@pytest.mark.parametrize("n", [16, 60])
@pytest.mark.parametrize("delta", [0.001, 0.5, 0.999])
def test_cyclic_rate_below_delta_one(n, delta):
    matrix = dense.family(n, delta - 1)
    expected = radius(dense.cyclic_map(matrix))
    assert analyze(matrix).rates["rho_ccd"].value == pytest.approx(expected, abs=1e-12)


@pytest.mark.slow
def test_cyclic_rate_of_a_map_far_from_normal():
    """Floats miss the third digit. Perron's root lies between the ratios (Bx)_i/x_i."""
    n = 200
    matrix = toeplitz(np.r_[1, -0.1, -0.05, np.zeros(n - 3)])
    power = dense.cyclic_map(matrix)
    for _ in range(24):  # products of nonnegative matrices lose no digits
        power = power @ power
        power /= power.max()
    x = power[:, -1].tolist()
    with ctx.workprec(200):
        image = arb_mat(np.tril(matrix).tolist()).solve(
            arb_mat((-np.triu(matrix, 1)).tolist()) * arb_mat(n, 1, x)
        )
    ratios = [float(image[i, 0]) / x[i] for i in range(n)]
    assert max(ratios) - min(ratios) < 1e-12
    assert cyclic.spectral_radius(matrix, 1e-14).value == pytest.approx(ratios[0], abs=1e-10)


def test_cyclic_rate_that_floats_cannot_reach_is_left_out(monkeypatch):
    monkeypatch.setattr(cyclic, "_WORK", 0)
    matrix = toeplitz(np.r_[1, 0.1, -0.05, np.zeros(197)])
    assert "ill-conditioned" in cyclic.spectral_radius(matrix, 1e-14)


def test_consistent_ordering_depends_on_the_order():
    ring = toeplitz([1, -0.3, 0, -0.3])
    red_black = ring[np.ix_([0, 2, 1, 3], [0, 2, 1, 3])]
    assert not cyclic.is_consistently_ordered(sparse.csr_array(ring))
    assert cyclic.is_consistently_ordered(sparse.block_diag([red_black] * 2, format="csr") != 0)
    for matrix in (ring, red_black):
        expected = radius(dense.cyclic_map(matrix))
        assert analyze(matrix).rates["rho_ccd"].value == pytest.approx(expected, abs=1e-13)


def test_sparse_methods_agree_with_dense_ones():
    line = toeplitz(np.r_[1, 1, np.zeros(14)])
    matrix = scaled(9 * np.eye(256) - np.kron(line, line))
    stored = sparse.csr_array(matrix)
    expected = np.linalg.eigvalsh(matrix)[[0, -1]]
    assert spectrum.extreme_eigenvalues(stored, 1) == pytest.approx(expected, abs=1e-13)
    expected = radius(dense.cyclic_map(matrix))
    assert large_sparse.cyclic_rate(stored).value == pytest.approx(expected, abs=1e-12)
    assert "no positive off-diagonal entry" in large_sparse.cyclic_rate(abs(stored))


def test_extreme_eigenvalues_in_a_cluster():
    n = 5000
    matrix = sparse.diags_array([-0.1, 1, -0.1], offsets=[-1, 0, 1], shape=(n, n), format="csr")
    reach = 0.2 * np.cos(np.pi / (n + 1))
    found = spectrum.extreme_eigenvalues(matrix, dominance=0.9)  # a loose bound, so it must bisect
    assert found == pytest.approx((1 - reach, 1 + reach), abs=1e-13)
