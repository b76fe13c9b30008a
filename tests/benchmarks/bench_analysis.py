"""Speed of ``analyze``, and with --coverage how often its intervals hold the exact rate.

Run as ``python tests/benchmarks/bench_analysis.py``. Times are CPU seconds.
"""

import argparse
import json
import os
import subprocess
import sys
import tempfile
import time
from fractions import Fraction
from itertools import permutations
from pathlib import Path

import numpy as np
from flint import arb_mat, ctx

from numerics import dense
from numerics.analysis import subsets
from numerics.certified.enclosing import enclose_rate
from proofs_check import analyze, recheck

ROOT = Path(__file__).resolve().parents[2]
sys.path.insert(0, str(ROOT))

from tests.numerics.test_analysis_cases import KINDS, radius, wishart  # noqa: E402

SAMPLED = ("rho_rpcd", "ms_rpcd", "norm_S", "norm_G")


def best_time(work, repeats):
    times = []
    for _ in range(repeats):
        start = time.process_time()
        result = work()
        times.append(time.process_time() - start)
    return min(times), result


def order_by_order(matrix):
    """The definition: one solve and one Kronecker product for each order."""
    n, maps = len(matrix), []
    for order in permutations(range(n)):
        place = np.argsort(order)
        maps.append(np.eye(n) - np.linalg.solve(matrix * (place[:, None] >= place), matrix))
    return radius(dense.moment_operator(maps))


def all_orders_at_once(matrix):
    """The same, with every sweep in one array and the sum of products as one matrix product."""
    n = len(matrix)
    orders = np.array(list(permutations(range(n))))
    maps, each = np.tile(np.eye(n), (len(orders), 1, 1)), np.arange(len(orders))
    for coordinates in orders.T:
        maps[each, coordinates] -= (matrix[coordinates, None] @ maps)[:, 0]
    flat = maps.reshape(len(orders), -1)
    moments = (flat.T @ flat / len(orders)).reshape(n, n, n, n)
    return radius(moments.transpose(0, 2, 1, 3).reshape(n * n, -1))


def against_all_orders():
    matrix = wishart(8, np.random.default_rng(0))

    def by_subsets():
        return subsets.mean_square_rate(np.linalg.cholesky(matrix).T).value

    first, _ = best_time(by_subsets, 1)
    ours, value = best_time(by_subsets, 20)
    print(f"compiling or loading the kernel: {first - ours:.2f} s")
    print(f"exact ms_rpcd, n = 8: {1e3 * ours:.2f} ms (target: 100 times faster than NumPy)")
    for peer, repeats in ((order_by_order, 1), (all_orders_at_once, 3)):
        theirs, expected = best_time(lambda peer=peer: peer(matrix), repeats)
        print(
            f"  NumPy, {peer.__name__.replace('_', ' ')}: {1e3 * theirs:.0f} ms, "
            f"ratio {theirs / ours:.0f}, difference {abs(value - expected):.0e}"
        )


def one_form_in_balls(matrix):
    """E[T'AT] order by order, which is the least that a rigorous script has to do for norm_G."""
    with ctx.workprec(128):
        form = arb_mat(matrix.tolist())
        updates = [arb_mat(update.tolist()) for update in dense.coordinate_maps(matrix)]
        total = 0 * form
        for first, *others in permutations(updates):
            for update in others:
                first = update * first
            total += first.transpose() * form * first
        return total


def two_groups(n):
    members = np.arange(n) % 2
    matrix = np.array([[0.3, 0.1], [0.1, 0.2]])[np.ix_(members, members)]
    np.fill_diagonal(matrix, 1)
    return matrix


def certified():
    matrix = wishart(8, np.random.default_rng(0))
    rows = [list(map(Fraction, row)) for row in matrix.tolist()]
    ours, _ = best_time(lambda: enclose_rate("norm_G", rows, 50), 3)
    theirs, _ = best_time(lambda: one_form_in_balls(matrix), 1)
    print(f"certified norm_G, n = 8: {ours:.3f} s, ratio {theirs / ours:.0f} to Arb order by order")
    matrix = two_groups(200)
    ours, _ = best_time(lambda: analyze(matrix), 1)
    theirs, _ = best_time(lambda: analyze(matrix, method="estimate"), 1)
    print(f"exact rates, two groups, n = 200: {ours:.2f} s, ratio {theirs / ours:.0f} to sampling")
    print("all seven rates, certified to 15 digits")
    for matrix in (*(wishart(n, np.random.default_rng(0)) for n in (8, 12)), two_groups(200)):
        finding, result = best_time(lambda matrix=matrix: analyze(matrix, certify=True), 1)
        start = sum(os.times()[:4])
        assert recheck(result.certificate)
        checking = sum(os.times()[:4]) - start
        print(f"  n = {len(matrix):<4} {finding:5.1f} s, and {checking:4.1f} s to recheck")


def whole_command(path):
    start = time.perf_counter()
    command = [sys.executable, "-m", "proofs_check", "analyze", str(path), "--json"]
    with subprocess.Popen(command, stdout=subprocess.PIPE) as process:
        result = json.load(process.stdout)
        usage = os.wait4(process.pid, 0)[2]
    megabytes = usage.ru_maxrss >> (20 if sys.platform == "darwin" else 10)
    print(
        f"  {path.name:16} n = {result['n']:<4} {usage.ru_utime + usage.ru_stime:5.1f} s CPU "
        f"{time.perf_counter() - start:5.1f} s wall {megabytes:5} MB, "
        f"left out: {', '.join(result['omitted']) or 'nothing'}",
        flush=True,
    )


def limits(matrices):
    print("rpcd analyze (limits: 60 s, and 4 GB for n = 16)")
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "dense.npy"
        np.save(path, wishart(16, np.random.default_rng(0)))
        whole_command(path)
    if not matrices.is_dir():
        print(f"  no real matrices: '{matrices}' is not a folder")
    for path in sorted(matrices.glob("*.mtx")):
        whole_command(path)


def coverage(trials, pairs):
    """A new matrix and new orders in each trial, against the average over all orders."""
    from scipy import sparse

    from numerics.analysis.estimates import Sampler
    from numerics.analysis.sampled_orders import Triangles

    print(f"{pairs} pairs of orders: covered/given, and median half-width over the gap")
    print(f"{'':16}" + "".join(f"{name:>20}" for name in SAMPLED))
    for number, kind in enumerate(KINDS):
        found = {name: [] for name in SAMPLED}
        for trial in range(trials):
            rng = np.random.default_rng([number, trial])
            matrix = kind(10, rng)
            exact, root = analyze(matrix).rates, np.linalg.cholesky(matrix).T
            sampler = Sampler(matrix, root, Triangles(sparse.csr_array(matrix)), rng, 1e-14, pairs)
            rates = sampler.first_moment_rates() | {"ms_rpcd": sampler.mean_square_rate()}
            for name, rate in rates.items():
                if not isinstance(rate, str):
                    (low, high), gap = rate.gap_interval, exact[name].gap
                    found[name].append((low <= gap <= high, (high - low) / 2 / abs(gap)))
        cells = [
            f"{sum(hit for hit, _ in rows)}/{len(rows)} {np.median([w for _, w in rows]):.0e}"
            for rows in found.values()
        ]
        print(f"{kind.__name__:16}" + "".join(f"{cell:>20}" for cell in cells), flush=True)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--matrices", type=Path, default=ROOT.parent / "shared" / "matrices")
    parser.add_argument("--coverage", type=int, metavar="TRIALS", help="for each kind of matrix")
    parser.add_argument("--pairs", type=int, default=16, help="of orders, in the first sample")
    options = parser.parse_args()
    if options.coverage:
        coverage(options.coverage, options.pairs)
    else:
        against_all_orders()
        certified()
        limits(options.matrices)
