"""Start-up, evaluation and the full check: ``python tests/benchmarks/bench_commands.py``."""

import resource
import subprocess
import sys
import time
import timeit
from statistics import median

import proofs_check as rpcd

RPCD = [sys.executable, "-m", "proofs_check"]


def seconds(command, repeats=9):
    def once():
        start = time.perf_counter()
        subprocess.run(command, check=True, stdout=subprocess.DEVNULL)
        return time.perf_counter() - start

    return median(once() for _ in range(repeats))


def main():
    peer = seconds([sys.executable, "-c", "import sympy"])
    print(f"import sympy: {peer:.2f} s")
    for name in ("s", "ms_rpcd"):
        own = seconds([*RPCD, "eval", name, "--n", "1000", "--t", "1/2"])
        print(f"rpcd eval {name}: {own:.2f} s, {own / peer:.2f} times the import")
    print(f"rpcd --help: {seconds([*RPCD, '--help']):.2f} s")
    for name in ("s", "norm_S", "rho_ccd", "ms_rpcd"):
        small, large = (
            min(timeit.repeat(lambda n=n, name=name: rpcd.evaluate(name, n, "1/2"), number=10))
            for n in (10, 10**18)
        )
        print(f"evaluate {name}: n = 10^18 costs {large / small:.2f} times n = 10")
    for processes in (2, 1):
        # The peer is timed again beside each run, since the machine's speed drifts.
        command, ratios = [*RPCD, "check", "--processes", str(processes)], []
        for _ in range(3):
            wall = seconds(command, repeats=1)
            ratios.append(wall / seconds([sys.executable, "-c", "import sympy"], repeats=5))
        peak = resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss / 1024
        print(f"rpcd check --processes {processes}: {wall:.1f} s; largest process {peak:.0f} MB")
        spread = f"from {min(ratios):.1f} to {max(ratios):.1f}"
        print(f"    {median(ratios):.1f} times the import, {spread}")


if __name__ == "__main__":
    main()
