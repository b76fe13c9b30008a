"""Confidence intervals, against the exact average over all orders."""

import numpy as np
import pytest

pytest.importorskip("numba")
sparse = pytest.importorskip("scipy.sparse")

from scipy.stats import binom  # noqa: E402

from numerics.analysis import estimates, large_sparse, subsets  # noqa: E402
from numerics.analysis.brackets import CONFIDENCE, FEWEST  # noqa: E402
from numerics.analysis.sampled_orders import Triangles  # noqa: E402
from numerics.dense import family  # noqa: E402
from proofs_check import analyze  # noqa: E402
from tests.numerics.test_analysis_cases import KINDS, graph, ill_conditioned, wishart  # noqa: E402


def covers(rate, gap):
    low, high = rate.gap_interval
    return low <= gap <= high


def assert_coverage(hits):
    """No more misses than the stated confidence explains, but for one chance in a thousand."""
    assert hits.count(False) <= binom.isf(1e-3, len(hits), 1 - CONFIDENCE)


def sampler_for(matrix, rng, pairs):
    root, triangles = np.linalg.cholesky(matrix).T, Triangles(sparse.csr_array(matrix))
    return estimates.Sampler(matrix, root, triangles, rng, 1e-14, pairs)


def test_coverage_with_the_fewest_orders():
    hits = {}
    for number, kind in enumerate(KINDS):
        rng = np.random.default_rng(number)
        for _ in range(20):
            sampler = sampler_for(kind(8, rng), rng, FEWEST)
            exact = subsets.exact_rates(sampler.matrix, sampler.root)
            rates = sampler.first_moment_rates() | {"ms_rpcd": sampler.mean_square_rate()}
            for name, rate in rates.items():
                hits.setdefault(name, []).append(covers(rate, exact[name].gap))
    assert len(hits) == 4
    for found in hits.values():
        assert_coverage(found)


def test_a_tiny_gap_is_estimated_to_relative_accuracy():
    matrix = ill_conditioned(10, np.random.default_rng(0))
    exact, estimated = analyze(matrix).rates, analyze(matrix, method="estimate").rates
    for name in ("rho_rpcd", "ms_rpcd", "norm_G"):
        (low, high), truth = estimated[name].interval, exact[name]
        assert estimated[name].method == "estimate"
        assert truth.gap < 1e-6
        assert low <= truth.value <= high
        assert high - low < truth.gap / 20


@pytest.mark.parametrize("alpha", [0.99 / 59, -0.7])
def test_intervals_hold_the_closed_forms_beyond_the_reach_of_subsets(alpha):
    matrix = family(60, alpha)
    exact, sampler = analyze(matrix).rates, sampler_for(matrix, np.random.default_rng(0), 40)
    rates = sampler.first_moment_rates() | {"ms_rpcd": sampler.mean_square_rate()}
    for name, rate in rates.items():
        assert covers(rate, exact[name].gap), name


def test_coverage_without_dense_matrices():
    """Copies of one block have that block's rate, however they are interleaved."""
    hits = []
    for seed in range(4):
        rng = np.random.default_rng(seed)
        block = (graph if seed % 2 else wishart)(8, rng)
        exact, order = analyze(block), rng.permutation(400)
        matrix = sparse.block_diag([sparse.csr_array(block)] * 50, format="csr")[order][:, order]
        rate = large_sparse.permutation_rate(matrix, exact.mu, exact.L, rng, 1e-14)
        hits.append(covers(rate, exact.rates["rho_rpcd"].gap))
    assert_coverage(hits)


@pytest.mark.parametrize("n", [9, 520])
def test_triangular_solves_apply_the_coordinate_updates(n):
    """The larger size is solved by BLAS."""
    rng = np.random.default_rng(n)
    matrix = wishart(n, rng)
    triangles, epoch = Triangles(sparse.csr_array(matrix)), np.eye(n)
    orders = triangles.draw(1, rng)
    for i in orders[0]:
        epoch[i] -= matrix[i] @ epoch
    assert abs(np.eye(n) - triangles.solve(orders, matrix)[0] - epoch).max() < 1e-12


def test_the_seed_fixes_an_estimate():
    matrix = wishart(4, np.random.default_rng(0))
    first, again, other = (analyze(matrix, method="estimate", seed=s) for s in (1, 1, 2))
    assert first == again != other


def test_what_cannot_be_sampled_enough_is_left_out(monkeypatch):
    monkeypatch.setattr(estimates, "_WORK", 0)
    result = analyze(wishart(17, np.random.default_rng(0)))
    assert list(result.omitted) == ["ms_rpcd"]
    assert "ms_rpcd" not in result.rates
    assert result.conjecture_holds is result.conjecture_margin is result.epochs["rpcd"] is None
    assert "rpcd" in result.fastest["mean_square"]
    assert "Left out (ms_rpcd): sampling would take too long" in repr(result)
