"""The search for counterexamples among general matrices."""

import json
import os
import signal
import subprocess
import sys
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor
from fractions import Fraction
from multiprocessing import get_context
from random import Random
from unittest.mock import Mock

import numpy as np
import pytest
from distributed import Client, LocalCluster
from scipy.linalg import eigvalsh
from tblib import pickling_support

import proofs_check as rpcd
from numerics import dense
from numerics.enclosures.precision import working_precision
from proofs_check.claims.model import Claim, Setting
from proofs_check.concrete.interpreter import Instance, Interpreter
from proofs_check.concrete.trials import RIGOROUS, try_link
from proofs_check.hunt import floats, running, trials
from proofs_check.hunt.matrices import draw_kind
from proofs_check.search.isolation import CAN_FORK, within
from theory.deadline import OutOfTimeError
from theory.language.names import FOR_ANY_MATRIX

BOUND = "max((1 - 1/n)^n, (1 - mu/n)^(2*n))"
CONJECTURE = f"ms_rpcd <= {BOUND}"


def link(statement, setting=Setting.UNIT, where=""):
    return Claim("", "", (), statement, setting, where).links[0]


def search(statement=CONJECTURE, where="", setting="unit", **options):
    return rpcd.prove(statement, where, setting=setting, **{"trials": 4} | options)


def matrix_of(outcome):
    return np.array([[float(Fraction(x)) for x in row] for row in outcome.counterexample["A"]])


@pytest.mark.slow
@pytest.mark.parametrize("effort", [{"trials": 60}, {"trials": None, "timeout": 600}])
def test_the_bound_on_the_objective_fails_at_n_8(effort):
    outcome = search(f"norm_G <= {BOUND}", **effort)
    A = matrix_of(outcome)
    assert (outcome.verdict, outcome.counterexample["n"], set(A.diagonal())) == (
        "refuted",
        "8",
        {1},
    )
    growth = eigvalsh(dense.second_moment(dense.permutation_maps(A), A), A)[-1]
    assert growth > (1 - eigvalsh(A)[0] / 8) ** 16 + 1e-9


@pytest.mark.parametrize(
    ("statement", "where", "setting", "fails"),
    [
        ("norm(B_ccd) < 1.5", "mu >= 1/10", "unit", lambda A: eigvalsh(A)[0] >= 0.1
            and np.linalg.norm(dense.cyclic_map(A), 2) >= 1.5),
        ("L < 0.9*n", "n >= 40", "unit", lambda A: len(A) >= 40 and eigvalsh(A)[-1] >= 36),
        ("trace(D)/n < 2000*mu + 3000", "L < 10^5", "general", lambda A: A.trace() > 6000),
    ],
)  # fmt: skip
def test_a_find_lies_in_the_domain_and_fails_there(statement, where, setting, fails):
    outcome = search(statement, where, setting, trials=40)
    assert outcome.verdict == "refuted"
    assert outcome.search["matrices"]
    assert fails(matrix_of(outcome))


def test_the_vector_is_searched_too():
    outcome = search("norm(B_ccd*x)^2 <= 3*norm(x)^2", "n = 6", trials=10)
    x = np.array([float(Fraction(entry)) for entry in outcome.counterexample["x"]])
    assert np.sum((dense.cyclic_map(matrix_of(outcome)) @ x) ** 2) > 3 * x @ x
    assert outcome.search["matrices"]


@pytest.fixture(scope="module")
def alone():
    return search(trials=6, seed=3).as_json()


def test_what_survives_is_tested_and_says_on_what(alone):
    found, least = alone["search"], alone["search"]["least"]
    A = np.array(least["A"])
    n, rate = len(A), rpcd.analyze(A).rates["ms_rpcd"].value
    assert (alone["verdict"], found["trials"], found["seed"]) == ("tested", 6, 3)
    assert least["margin"] == min(found["margins"].values())
    assert least["margin"] == pytest.approx((1 - eigvalsh(A)[0] / n) ** (2 * n) - rate, abs=1e-11)
    for words in (f"{found['matrices']:,} matrices", f"{least['margin']:.3g}", f"at n = {n}"):
        assert words in alone["evidence"]
    assert search(trials=2, seed=1).search["least"] != search(trials=2, seed=2).search["least"]


@pytest.mark.parametrize("setting", [Setting.UNIT, Setting.GENERAL])
def test_the_floats_agree_with_rigorous_arithmetic(setting):
    for seed in range(6):
        kind = draw_kind(Random(seed), 3, setting is Setting.UNIT)
        matrix = kind.matrix(np.random.default_rng(seed).uniform(-1, 1, kind.dimension))
        exact = Instance(setting, 3, rows=tuple(map(tuple, matrix.rounded(Fraction).full())))
        for term in floats.BY_GROUPS:
            with working_precision(320):
                truth = float(Interpreter(exact, RIGOROUS)(term, {}))
            assert floats.FloatInterpreter(setting, matrix)(term, {}) == pytest.approx(truth)


def test_floats_alone_refute_nothing(monkeypatch):
    monkeypatch.setattr(floats.FloatInterpreter, "margin", lambda *_: floats.Margin(-1, 0))
    outcome = search(trials=1)
    assert outcome.verdict == "tested"
    assert "In rigorous arithmetic it holds there" in outcome.evidence


def test_a_find_that_is_not_confirmed_is_not_called_tested(monkeypatch):
    monkeypatch.setattr(running, "within", Mock(side_effect=OutOfTimeError))
    outcome = search("L < 0.9*n", "n >= 40", trials=10)
    assert (outcome.verdict, outcome.counterexample) == ("undecided", None)
    assert "not confirmed" in outcome.evidence


@pytest.mark.parametrize(
    ("statement", "where", "verdict"),
    [
        ("ms_rpcd < ms_rcd", "n = 14", "tested"),
        ("rho_rpcd < rho_rpcd", "n = 13", "undecided"),
        ("1/(L - 1) > 0", "", "undecided"),
        ("log(L - 2) < ms_rpcd + 9", "n = 14", "undecided"),
        ("ms_rpcd < ms_rcd", "n >= 201", "undecided"),
        ("ms_rpcd < 0", "mu > 2", "undecided"),
        ("sqrt(5/2 - L)*0 <= L*ms_rcd", "", "undecided"),
        ("norm(sqrt(Gamma)) <= 100", "n >= 13", "undecided"),
        ("L^(n^2) < 10^300", "n = 20", "refuted"),
        ("L/1e12 <= 0.5*n/1e12", "n >= 40", "refuted"),
        ("norm(I - eta*A) <= 1", "eta > 0.3, eta <= 1/3, n = 13", "refuted"),
    ],
)
@pytest.mark.filterwarnings("error::RuntimeWarning")
def test_only_what_held_clearly_is_tested(statement, where, verdict):
    assert search(statement, where, trials=2).verdict == verdict


@pytest.mark.parametrize(
    ("rows", "setting", "counts"),
    [
        (((1, 2), (2, 1)), Setting.UNIT, False),
        (((1, 1), (1, 1)), Setting.UNIT, False),
        (((-1, 0), (0, -1)), Setting.GENERAL, False),
        (((2, 1), (0, 2)), Setting.GENERAL, False),
        (((2, 1), (1, 2)), Setting.UNIT, False),
        (((2, 1), (1, 2)), Setting.GENERAL, True),
    ],
)
def test_a_matrix_outside_the_setting_is_no_counterexample(rows, setting, counts):
    trial = try_link(link("trace(A) > 9", setting), [(Instance(setting, 2, rows=rows), {})])
    assert bool(trial.counterexample) == counts


@pytest.mark.parametrize(
    ("statement", "where", "sizes"),
    [
        (CONJECTURE, "", range(2, 201)),
        ("rho_ccd < rho_rpcd", "n >= 3", range(3, 13)),
        ("trace(S) < L", "", range(2, 6)),
        ("L < 2", "trace(B_rpcd) > 0, n >= 6", range(0)),
        ("trace(A^2) > n", "n >= 30", range(30, 31)),
        ("moment_rate(T_i) < 0.9", "n >= 60", range(0)),
    ],
)
def test_sizes_stop_where_a_find_could_not_be_confirmed(statement, where, sizes):
    assert trials.sizes_of(link(statement, where=where)) == sizes


def test_ctrl_c_keeps_the_best_so_far():
    def interrupt(line):
        if "matrices" in line:
            raise KeyboardInterrupt

    outcome = search(trials=None, timeout=600, progress=interrupt)
    assert (outcome.verdict, outcome.search["interrupted"]) == ("tested", True)
    assert outcome.search["least"] == search(trials=1).search["least"]


_CTRL_C_IN_A_TRIAL = """
import os, signal, sys
from proofs_check.hunt import trials
from proofs_check.interface.cli import main

def minimize(*args, **options):
    os.kill(os.getpid(), signal.SIGINT)

trials.minimize = minimize
main()
"""


@pytest.mark.skipif(os.name != "posix", reason="it sends a POSIX signal")
@pytest.mark.slow
def test_ctrl_c_in_the_middle_of_a_trial(tmp_path):
    def interrupted(*args):
        command = [sys.executable, "-c", _CTRL_C_IN_A_TRIAL, *args, "--json"]
        done = subprocess.run(command, capture_output=True, text=True, cwd=tmp_path, check=False)
        assert (done.returncode, done.stderr.strip()) == (128 + signal.SIGINT, "")
        return done.stdout

    assert json.loads(interrupted("prove", CONJECTURE, "--setting", "unit"))["search"]["matrices"]
    claim = f'[[claim]]\nid = "a"\nsetting = "unit"\nstatement = "{CONJECTURE}"'
    (tmp_path / "mine.toml").write_text(claim, encoding="utf-8")
    assert not interrupted("check", "--claims", "mine.toml")


@pytest.mark.skipif(not CAN_FORK, reason="a local function cannot be sent to a new interpreter")
def test_an_error_with_a_deep_cause_leaves_its_process_when_dask_is_loaded():
    def descend(depth):
        return descend(depth - 1) if depth else 1 / 0

    def work(_):
        try:
            descend(600)
        except ZeroDivisionError as error:
            raise rpcd.InputError("the message") from error

    pickling_support.install(rpcd.InputError, ZeroDivisionError)  # as importing Dask does
    with pytest.raises(rpcd.InputError, match="the message"):
        within(30, work)


def test_threads_give_the_same_result(alone):
    with ThreadPoolExecutor(2) as executor:
        assert search(trials=6, seed=3, executor=executor).as_json() == alone


def test_a_pool_that_breaks_gives_the_same_result(alone):
    def break_pool(line):
        for worker in list((pool._processes or {}).values()) if "matrices" in line else ():
            worker.kill()

    pool = ProcessPoolExecutor(1, get_context("spawn"))
    with pool, pytest.warns(UserWarning, match="lost a trial"):
        assert search(trials=6, seed=3, executor=pool, progress=break_pool).as_json() == alone


@pytest.mark.slow
def test_a_cluster_gives_the_same_result_when_a_worker_is_lost(alone, run):
    options = {"host": "127.0.0.1", "dashboard_address": None, "threads_per_worker": 1}
    with LocalCluster(n_workers=2, **options) as cluster, Client(cluster) as client:
        workers, lost = list(client.run(os.getpid).values()), []

        def lose_a_worker(line):
            if "matrices" in line and not lost:
                lost.append(workers[0])
                os.kill(workers[0], getattr(signal, "SIGKILL", signal.SIGTERM))

        executor = client.get_executor(pure=False)
        outcome = search(trials=6, seed=3, executor=executor, progress=lose_a_worker)
        assert (outcome.as_json(), len(lost)) == (alone, 1)
        flags = ["--trials", "6", "--seed", "3", "--scheduler", cluster.scheduler_address]
        done = run("prove", CONJECTURE, "--setting", "unit", "--json", *flags)
    assert (done.returncode, done.stderr) == (3, "")
    assert json.loads(done.stdout) == {"format": 1, **alone}


@pytest.mark.parametrize(
    ("options", "words"),
    [({"seed": -1}, "seed"), ({"trials": 2.5}, "trials"), ({"executor": 4}, "Executor")],
)
def test_bad_options_are_named(options, words):
    with pytest.raises(rpcd.InputError, match=words):
        search(**options)


@pytest.mark.parametrize("flags", [[" "], ["nonsense://"], ["x", "--processes", "2"]])
def test_a_bad_scheduler_gets_one_message(run, flags):
    done = run("prove", CONJECTURE, "--setting", "unit", "--scheduler", *flags)
    assert (done.returncode, done.stderr.count("\n")) == (2, 1)
    assert "scheduler" in done.stderr


@pytest.mark.parametrize(
    ("statement", "where", "n", "beside"),
    [
        ("rho_ccd <= 1 - mu/n", "", 100, "1/2"),
        ("trace(A^2) <= 30*n", "", 118, "1/2"),
        ("entry(A, 1, 2) != -1/40 + (n - 21)^2", "mu = 1/2", 21, "-1/40"),
    ],
)
def test_equal_entries_refute_beyond_the_search(statement, where, n, beside):
    case = search(statement, where, trials=None, timeout=300).counterexample
    assert (case.keys(), case["n"], case["A"][0]) == (
        {"n", "A"},
        str(n),
        ["1", *[beside] * (n - 1)],
    )


def test_a_matrix_too_large_to_list_refutes_what_the_search_does_not(monkeypatch):
    monkeypatch.setattr(running, "count", lambda: iter(range(2)))
    outcome = search("trace(A^2) <= 300*n", trials=None, timeout=300)
    n, delta = (Fraction(outcome.counterexample[name]) for name in ("n", "delta"))
    assert (outcome.verdict, outcome.search["trials"]) == ("refuted", 2)
    assert 1 + (n - 1) * (1 - delta) ** 2 > 300


@pytest.mark.parametrize("name", sorted(FOR_ANY_MATRIX))
def test_a_name_means_in_the_family_what_it_means_for_any_matrix(name):
    assert rpcd.prove(f"{name} = {FOR_ANY_MATRIX[name]}", timeout=300)
