"""The radius of cyclic descent where its eigenvector is out of the range of floats."""

import numpy as np
import pytest
from flint import arb, ctx
from scipy import sparse

from numerics import dense
from numerics.analysis import cyclic, large_sparse


def band(n):
    return sparse.diags_array(
        [-0.05, -0.1, 1, -0.1, -0.05], offsets=range(-2, 3), shape=(n, n), format="csr"
    )


def is_above_the_radius(value, n):
    """Whether the pivots of λ(I - L) - L' are all positive, in balls and in the natural order."""
    with ctx.workprec(4 * n):
        row = [-0.05 * arb(value), -0.1 * arb(value), arb(value), arb(-0.1), arb(-0.05)]
        first, second = row[2:], row[1:]
        for _ in range(n):
            if not first[0] > 0:
                assert first[0] < 0
                return False
            p, q = second[0] / first[0], row[0] / first[0]
            first, second = (
                [second[1] - p * first[1], second[2] - p * first[2], second[3]],
                [row[1] - q * first[1], row[2] - q * first[2], row[3], row[4]],
            )
    return True


def test_a_long_band():
    value = large_sparse.cyclic_rate(band(2100)).value
    assert is_above_the_radius(value + 1e-13, 2100)
    assert not is_above_the_radius(value - 1e-13, 2100)


def test_the_dense_method_falls_back_on_it(monkeypatch):
    expected = cyclic.spectral_radius(band(100).toarray(), 1e-14).value
    monkeypatch.setattr(cyclic, "_WORK", 0)
    found = cyclic.spectral_radius(band(100).toarray(), 1e-14).value
    assert found == pytest.approx(expected, abs=1e-11)


@pytest.mark.parametrize("density", [0.1, 0.3, 1])
def test_random_matrices(density):
    weights = np.triu(sparse.random_array((14, 14), density=density, rng=1).toarray(), 1)
    weights += weights.T
    matrix = np.eye(14) - 0.9 * weights / np.linalg.norm(weights, 2)
    expected = abs(np.linalg.eigvals(dense.cyclic_map(matrix))).max()
    stored = sparse.csr_array(matrix)
    assert cyclic.bisected_radius(stored, 1e-14).value == pytest.approx(expected, abs=1e-12)
    assert large_sparse.cyclic_rate(stored).value == pytest.approx(expected, abs=1e-9)


def test_an_overflow_gives_no_value():
    ring = band(3000).tolil()
    ring[0, -1] = ring[-1, 0] = -0.1
    assert "ill-conditioned" in cyclic.bisected_radius(sparse.csr_array(ring), 1e-14)
