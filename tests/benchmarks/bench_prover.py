"""One proof for all n, against z3 and SymPy at each n: ``python tests/benchmarks/bench_prover.py``.

At fixed n these statements say that a polynomial has no root in (0, 1). The peers are handed that
polynomial with its zeros at 0 and 1 divided out, and only their decision is timed.
"""

import multiprocessing
import subprocess
import sys
import time

import sympy
import z3
from flint import fmpq_poly

from proofs_check.checker.regions import difference
from theory.algebra.rationals import to_fmpq
from theory.language.parser import parse_statement
from theory.language.tree import N, T, fold, substitute

STATEMENTS = ("rho_rpcd < rho_rcd", "norm_G < rho_rcd", "norm_S < norm_Q^n")
PATIENCE = 20  # seconds


def polynomial(statement, n):
    """The integer coefficients of the numerator, the lowest first."""
    t, one = fmpq_poly([0, 1]), fmpq_poly([1])

    def visit(node, args):
        if node.is_number:
            return one * to_fmpq(node.value), one
        (a, b), (c, d) = args[0], args[-1]
        top, bottom = {
            "add": lambda: (a * d + c * b, b * d),
            "sub": lambda: (a * d - c * b, b * d),
            "mul": lambda: (a * c, b * d),
            "div": lambda: (a * d, b * c),
            "neg": lambda: (-a, b),
            "pow": lambda: (a ** int(node.args[1].value), b ** int(node.args[1].value)),
        }[node.op]()
        return top // top.gcd(bottom), bottom // top.gcd(bottom)

    top, _ = fold(substitute(difference(parse_statement(statement)), {N: n}), visit, {T: (t, one)})
    for end in (0, 1):
        while top(end) == 0:
            top //= t - end
    return [int(c) for c in top.numer().coeffs()]


def by_sympy(coefficients):
    assert sympy.Poly(coefficients[::-1], sympy.Symbol("t")).count_roots(0, 1) == 0


def by_z3(coefficients):
    t, solver = z3.Real("t"), z3.SolverFor("QF_NRA")
    value = z3.RealVal(0)
    for coefficient in reversed(coefficients):
        value = value * t + coefficient
    solver.add(t > 0, t < 1, value == 0)
    assert solver.check() == z3.unsat


def timed(peer, coefficients):
    start = time.perf_counter()
    peer(coefficients)
    return time.perf_counter() - start


def peer_seconds(peer, statement, sizes):
    """The total, or None once it passes PATIENCE."""
    total = 0.0
    with multiprocessing.Pool(1) as pool:
        for n in sizes:
            job = pool.apply_async(timed, (peer, polynomial(statement, n)))
            try:
                total += job.get(PATIENCE - total + 0.1)
            except multiprocessing.TimeoutError:
                return None
    return total


def main():
    sys.set_int_max_str_digits(0)
    for statement in STATEMENTS:
        start = time.perf_counter()
        subprocess.run(
            [sys.executable, "-m", "proofs_check", "prove", statement],
            check=True,
            capture_output=True,
        )
        ours = time.perf_counter() - start
        print(f"{statement}\n  rpcd prove, every n, whole process: {ours:.2f} s")
        for peer in (by_z3, by_sympy):
            times = [
                peer_seconds(peer, statement, sizes) for sizes in ([10], [50], [200], range(2, 201))
            ]
            shown = [f"> {PATIENCE}" if x is None else f"{x:.3f}" for x in times]
            ratio = f"{'> ' * (times[-1] is None)}{(times[-1] or PATIENCE) / ours:.1f}"
            print(
                f"  {peer.__name__[3:]}, n = 10, 50, 200, 2..200: "
                f"{', '.join(shown)} s; {ratio} times ours",
                flush=True,
            )


if __name__ == "__main__":
    main()
