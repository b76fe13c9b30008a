"""The recursion over counts, against the mean over every order."""

import numpy as np
import pytest
from scipy.linalg import eigvalsh

from numerics import dense
from numerics.analysis.groups import Groups


def radius(matrix):
    return abs(np.linalg.eigvals(matrix)).max()


@pytest.mark.parametrize("sizes", [(5,), (2, 3), (1, 4), (2, 1, 2), (2, 2, 2), (1, 1, 1, 1)])
def test_counts_give_the_mean_over_all_orders(sizes):
    k, generator = len(sizes), np.random.default_rng(sizes)
    entries, weights = generator.uniform(-0.1, 0.1, (k, k)), generator.uniform(1, 3, k)
    groups = Groups(sizes, entries + entries.T)
    A, W = groups.spread(np.ones(k), groups.coupling), groups.spread(weights, entries @ entries.T)
    epochs, updates = list(dense.permutation_maps(A)), dense.coordinate_maps(A)
    form = entries @ entries.T, weights - (entries @ entries.T).diagonal()
    found = groups.radius(groups.after_epoch), groups.radius(groups.after_update)
    assert found == pytest.approx([radius(dense.moment_operator(x)) for x in (epochs, updates)])
    assert groups.mean_radius() == pytest.approx(radius(dense.mean(epochs)))
    assert groups.growth(*form) == pytest.approx(eigvalsh(dense.second_moment(epochs, W), W)[-1])
