"""Epochs against PyAMG's indexed Gauss-Seidel, and the cost of all the figures.

Run ``python tests/benchmarks/bench_descent.py``. It needs about 2 GB, for the peer's copy of the
dense matrix. Times are CPU times, the best of several turns taken alternately with the peer.
"""

import json
import os
import subprocess
import sys
import tempfile
import time

import numpy as np
from pyamg.gallery import poisson
from pyamg.relaxation.relaxation import gauss_seidel_indexed
from scipy import sparse

from numerics.descent import sparse as general
from numerics.descent.family import Family
from numerics.descent.methods import Method
from numerics.descent.runs import run

COMPILE = """
import time, numpy as np
from numerics.descent.family import Family
from numerics.descent.methods import Method
from numerics.descent.runs import run
from numerics.descent.sparse import Sparse
times = []
for problem in (Family.of(2, 0.5), Sparse.of(np.eye(2))):
    before = time.process_time()
    run(problem, Method.RPCD, np.ones(2), 1)
    times.append(time.process_time() - before)
print(times)
"""

FIGURES = """
import sys, time, proofs_check
proofs_check.figures(sys.argv[1])
with open("/proc/self/status") as status:
    peak = next(int(line.split()[1]) for line in status if line.startswith("VmHWM"))
print([time.process_time(), peak / 1024])
"""


def best_times(*tasks, turns=7):
    times = np.empty((turns, len(tasks)))
    for turn, place in np.ndindex(times.shape):
        before = time.process_time()
        tasks[place]()
        times[turn, place] = time.process_time() - before
    return times.min(axis=0)


def in_new_process(code, cache, *arguments):
    environment = {**os.environ, "NUMBA_CACHE_DIR": cache, "XDG_CACHE_HOME": cache}
    command = [sys.executable, "-c", code, *arguments]
    return json.loads(subprocess.check_output(command, env=environment))


def row(work, ours, peer, target):
    print(f"{work:<42}{ours * 1e3:>9.3f}{peer * 1e3:>10.3f}{peer / ours:>10.2f}{target:>8}")


def on_the_family(n=10_000, t=0.5, epochs=1000):
    values = np.full((n, n), -t / (n - 1))
    np.fill_diagonal(values, 1)
    columns, starts = np.tile(np.arange(n, dtype=np.int32), n), n * np.arange(n + 1, dtype=np.int32)
    matrix = sparse.csr_array((values.ravel(), columns, starts), shape=(n, n))
    rng, problem = np.random.default_rng(0), Family.of(n, t)
    ours, peer = best_times(
        lambda: run(problem, Method.RPCD, np.ones(n), epochs),
        lambda: gauss_seidel_indexed(matrix, np.ones(n), np.zeros(n), rng.permutation(n)),
    )
    row(f"family, n = {n}: recorded RPCD epoch", ours / epochs, peer, 1000)


def on_a_sparse_matrix(name, matrix, epochs=10):
    """First the bare sweep on one order. Then a whole epoch: shuffle, sweep, ‖x‖² and f(x)."""
    matrix = sparse.csr_array(matrix)
    n, rng, problem = matrix.shape[0], np.random.default_rng(0), general.Sparse.of(matrix)
    order, zero = rng.permutation(n).astype(np.int32), np.zeros(n)

    def our_sweeps():
        x = np.ones(n)
        for _ in range(epochs):
            general.sweep(*problem.rows, x, order.view(np.uint32))

    def peer_epochs():
        x = np.ones(n)
        for _ in range(epochs):
            gauss_seidel_indexed(matrix, x, zero, rng.permutation(n))
            np.einsum("i,i", x, x), np.einsum("i,i", x, matrix @ x)

    times = best_times(
        our_sweeps,
        lambda: gauss_seidel_indexed(matrix, np.ones(n), zero, order, iterations=epochs),
        lambda: run(problem, Method.RPCD, np.ones(n), epochs),
        peer_epochs,
    )
    row(f"{name}: sweep", *times[:2] / epochs, 1)
    row(f"{name}: recorded RPCD epoch", *times[2:] / epochs, 1)


def scattered(n, per_row):
    half = sparse.random_array((n, n), density=per_row / (2 * n), rng=np.random.default_rng(0))
    return sparse.diags_array((half + half.T).sum(axis=1) + 1) - half - half.T


def main():
    print(f"{'work':<42}{'ours, ms':>9}{'PyAMG, ms':>10}{'ratio':>10}{'target':>8}")
    on_the_family()
    on_a_sparse_matrix("100 x 100 grid", poisson((100, 100)), epochs=100)
    on_a_sparse_matrix("500 x 500 grid", poisson((500, 500)), epochs=4)
    on_a_sparse_matrix("n = 20000, 50 a row", scattered(20_000, 50))
    with tempfile.TemporaryDirectory() as cache:
        for state in ("compiling", "loading compiled code"):
            family, other = in_new_process(COMPILE, cache)
            print(f"{state}: {family:.1f} s for the family, then {other:.1f} s for any matrix")
    with tempfile.TemporaryDirectory() as cache:
        for state in ("empty caches", "full caches"):
            seconds, megabytes = in_new_process(FIGURES, cache, os.path.join(cache, "figures"))
            print(f"all figures, {state}: {seconds:.1f} s, {megabytes:.0f} MB (target 60 s, 1 GB)")


if __name__ == "__main__":
    main()
