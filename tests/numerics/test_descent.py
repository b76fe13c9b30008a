"""The kernels against PyAMG, exact arithmetic and the derived rates."""

import math
from collections import Counter
from fractions import Fraction
from itertools import islice, permutations, product

import numpy as np
import pytest
from pyamg.gallery import poisson
from pyamg.relaxation.relaxation import gauss_seidel_indexed
from scipy import sparse, stats

import proofs_check as rpcd
from numerics import dense
from numerics.descent import batches, family, orders, runs
from numerics.descent import sparse as general
from numerics.descent.compiling import compiled
from numerics.descent.family import Family
from numerics.descent.methods import Method
from numerics.descent.scaling import Scaled, sums
from numerics.high_precision import private_context

pytestmark = pytest.mark.xdist_group("descent")  # so that the kernels are compiled once


def drawn_orders(method, n, seed):
    """The coordinates that the first run with this seed visits, epoch by epoch."""
    state = runs.generator_states(1, seed)[0]
    order = runs.random_order(n, seed) if method is Method.CCD_PI else np.arange(n, dtype=np.uint32)
    while True:
        orders.draw_order(order, orders.RULES[method], state)
        yield order.copy()


def badly_scaled(n):
    rng = np.random.default_rng(5)
    factor = rng.standard_normal((n, n + 2)) * 10.0 ** rng.integers(-3, 4, (n, 1))
    return factor @ factor.T


def on_family(n, t):
    return dense.family(n, t / (n - 1)), Family.of(n, t)


def on_matrix(matrix):
    return matrix, general.Sparse.of(matrix)


PROBLEMS = {
    "family": lambda: on_family(37, 0.9),
    "smallest": lambda: on_family(2, 0.5),
    "delta below one": lambda: on_family(20, -12.0),
    "grid": lambda: on_matrix(poisson((6, 7))),
    "dense": lambda: on_matrix(badly_scaled(12)),
}


@pytest.mark.parametrize("method", Method)
@pytest.mark.parametrize("name", PROBLEMS)
def test_iterates_agree_with_pyamg_on_the_same_coordinates(name, method):
    matrix, problem = PROBLEMS[name]()
    matrix, start = sparse.csr_array(matrix), 3 * runs.random_start(problem.n, 1)
    found = runs.run(problem, method, start, 6, seed=4)
    theirs, ours = start.copy(), problem.working_copy(start)
    for epoch, order in enumerate(islice(drawn_orders(method, problem.n, 4), 6), 1):
        gauss_seidel_indexed(matrix, theirs, np.zeros(problem.n), order)
        if isinstance(problem, Family):
            family.sweep(problem.alpha, ours, order, *sums(ours))
        else:
            general.sweep(*problem.rows, ours, order)
        expected = problem.working_copy(theirs)
        np.testing.assert_allclose(ours, expected, rtol=0, atol=1e-12 * abs(expected).max())
        distance, objective = theirs @ theirs, theirs @ matrix @ theirs / 2
        assert found.distance_squared.floats()[0, epoch] == pytest.approx(distance, 1e-11, 0)
        assert found.objective.floats()[0, epoch] == pytest.approx(objective, 1e-11, 0)


def test_the_numpy_batches_agree_with_the_dense_update():
    rng, n, alpha = np.random.default_rng(0), 7, np.array([0.001, 0.1, 0.16])
    x, repeats = rng.standard_normal((4, n, 3)), rng.integers(n, size=(4, n))
    cyclic, sampled = (
        batches.sweep_in_order(alpha, x),
        batches.sweep_with_repeats(alpha, x, repeats),
    )
    for run, column in product(range(4), range(3)):
        matrix, start = dense.family(n, alpha[column]), x[run, :, column]
        for found, order in ((cyclic, range(n)), (sampled, repeats[run])):
            expected = dense.sweep(matrix, order) @ start
            np.testing.assert_allclose(found[run, :, column], expected, rtol=0, atol=1e-14)


def test_the_generator_is_splitmix64():
    first_outputs_for_seed_0 = [0xE220A8397B1DCDAF, 0x6E789E6AA1B965F4, 0x06C45D188009454F]
    states = (np.uint64(k * 0x9E3779B97F4A7C15 % 2**64) for k in (1, 2, 3))
    assert list(map(orders.mixed, states)) == first_outputs_for_seed_0


@pytest.mark.parametrize(
    ("method", "possible"),
    [(Method.RPCD, list(permutations(range(3)))), (Method.RCD, list(product(range(3), repeat=3)))],
)
def test_successive_orders_are_uniform_and_independent(method, possible):
    drawn = [tuple(order.tolist()) for order in islice(drawn_orders(method, 3, 0), 30_000)]
    counts = Counter(zip(drawn[::2], drawn[1::2], strict=True))
    assert set(drawn) == set(possible)
    assert stats.chisquare([counts[pair] for pair in product(possible, repeat=2)]).pvalue > 0.001


def test_bounded_integers_are_unbiased():
    # Without rejection, half the draws below 3 * 2^30 would be multiples of 3.
    word, residues = 0, Counter()
    for _ in range(3000):
        value, word = orders.below(np.uint64(3 << 30), np.uint64(word))
        residues[value % 3] += 1
    assert stats.chisquare([residues[k] for k in range(3)]).pvalue > 0.001


@pytest.mark.parametrize("method", [Method.CCD, Method.RCD, Method.RPCD])
@pytest.mark.parametrize(("n", "t"), [(2, 1e-100), (5, 1e-100), (4, 1e-9), (9, 0.3), (3, 0.999)])
def test_long_runs_follow_arithmetic_with_unbounded_exponents(n, t, method):
    context, epochs = private_context(40), 400
    alpha, x = context.mpf(t) / (n - 1), [context.one] * n
    expected = []
    for order in islice(drawn_orders(method, n, 2), epochs):
        for i in order.tolist():
            x[i] = alpha * context.fsum(x[:i] + x[i + 1 :])
        expected.append(float(context.log10(context.fdot(x, x))))
    for problem in (Family.of(n, t), general.Sparse.of(dense.family(n, t / (n - 1)))):
        found = runs.run(problem, method, np.ones(n), epochs, seed=2).distance_squared.log10()
        np.testing.assert_allclose(found[0, 1:], expected, rtol=1e-14, atol=1e-10)


@pytest.mark.parametrize("t", [0.01, 0.5, 0.999])
def test_the_cyclic_rate_holds_after_many_epochs(t):
    found = runs.run(Family.of(50, t), Method.CCD, np.ones(50), 100_000).objective.log10()[0]
    rate = float(rpcd.evaluate("2*log(rho_ccd)/log(10)", 50, t))
    assert (found[-1] - found[1000]) / 99_000 == pytest.approx(rate, rel=1e-11, abs=0)


@pytest.mark.parametrize("method", [Method.RCD, Method.RPCD])
def test_means_agree_with_the_exact_second_moments(method):
    n, t, epochs = 4, 0.8, 3
    matrix, problem = on_family(n, t)
    maps = dense.permutation_maps if method is Method.RPCD else dense.coordinate_maps
    start, weight = np.array([1.0, -2.0, 0.5, 3.0]), np.eye(n)
    for _ in range(epochs * (1 if method is Method.RPCD else n)):
        weight = dense.second_moment(maps(matrix), weight)
    found = runs.run(problem, method, start, epochs, 20_000).distance_squared
    error = found.relative_standard_error()[-1]
    assert error < 0.02
    assert found.mean().floats()[-1] == pytest.approx(start @ weight @ start, rel=3.3 * error)


def test_a_run_does_not_depend_on_how_it_is_cut_or_on_the_other_runs(monkeypatch):
    arguments = (Family.of(6, 0.001), Method.RPCD, np.ones(6), 50)
    whole = runs.run(*arguments, runs=3).objective
    monkeypatch.setattr(runs, "_WORK_PER_CALL", 42)
    pieces = runs.run(*arguments, runs=2).objective
    np.testing.assert_array_equal(pieces.log10(), whole.log10()[:2])
    assert whole.exponent.min() < -1000
    assert len(set(whole.log10()[:, -1])) == 3


def test_means_are_taken_across_different_exponents():
    values = Scaled(np.array([[1.0, 0.0], [1.0, 3.0]]), np.array([[-5000, 0], [-5001, -7000]]))
    expected = [Fraction(3, 4 * 2**5000), Fraction(3, 2 * 2**7000)]
    logarithms = [math.log10(q.numerator) - math.log10(q.denominator) for q in expected]
    np.testing.assert_allclose(values.mean().log10(), logarithms, rtol=1e-15)
    np.testing.assert_allclose(values.relative_standard_error(), [1 / 3, 1])
    assert values.mean().floats().tolist() == [0, 0]


def test_compiling_works_where_nothing_can_be_cached():
    def double(x):
        return 2 * x

    double.__code__ = double.__code__.replace(co_filename="<nowhere>")
    assert compiled()(double)(21) == 42
