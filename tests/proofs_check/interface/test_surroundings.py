"""Time limits hold, and threads, profilers, lost processes and stray files do no harm."""

import cProfile
import os
import subprocess
import sys
from functools import partial

import pytest

import proofs_check as rpcd
from proofs_check.interface.api import certificates
from proofs_check.search import isolation
from theory.deadline import OutOfTimeError
from theory.errors import OutOfReachError

HARD = "(1+t)^2400 > (1+t/2)^2400 + t^2399*n/(n+1)"


@pytest.fixture
def python(tmp_path):
    def python(code, **environment):
        return subprocess.run(
            [sys.executable, "-c", code], cwd=tmp_path, env=os.environ | environment,
            capture_output=True, text=True, timeout=200, check=False,
        )  # fmt: skip

    return python


def never_end(_):
    while True:
        pass


def end_with(status, _):
    os._exit(status)


@pytest.mark.parametrize("forks", sorted({isolation.CAN_FORK, False}))
def test_work_that_ignores_the_clock_is_stopped(forks, monkeypatch):
    monkeypatch.setattr(isolation, "CAN_FORK", forks)
    with pytest.raises(OutOfTimeError):
        isolation.within(0.1, never_end)
    with pytest.raises(OutOfReachError, match="ended early"):
        isolation.within(60, partial(end_with, 1))
    assert rpcd.recheck(rpcd.prove("rho_rpcd < t").certificate)


def test_a_time_limit_is_reported_as_one():
    outcome = rpcd.prove(HARD, timeout=0.3)
    assert outcome.verdict == "undecided"
    assert "time limit" in outcome.evidence
    assert "empty" not in outcome.evidence


@pytest.mark.skipif(not isolation.CAN_FORK, reason="the patch reaches only a forked process")
def test_a_recheck_that_runs_out_of_time_says_so(monkeypatch):
    certificate = rpcd.prove("t < 1").certificate
    monkeypatch.setattr(certificates, "verify", lambda _, proofs: never_end(proofs))
    result = rpcd.recheck(certificate, timeout=0.1)
    assert (result.valid, result.finished) == (False, False)
    assert "time limit" in result.reason


def test_the_limits_on_input_cover_conditions_and_certificates():
    huge = "n < (1e20000)^30*(1e20000)^30*(1e20000)^30*" + "*".join(["1e20000"] * 7)
    with pytest.raises(rpcd.InputError, match="bits in all"):
        rpcd.prove("n > 1", huge)
    assert "bits in all" in rpcd.recheck(rpcd.prove("n > 1").certificate | {"where": huge}).reason


def test_a_profiler_may_run():
    with cProfile.Profile():
        profiler = sys.getprofile()
        assert rpcd.limit("log(log(1/t))/log(t)", "t->0").limit == "0"
        assert sys.getprofile() is profiler


def test_check_survives_a_lost_worker_and_a_held_lock(python):
    done = python("""if True:
        import multiprocessing, threading, time
        import proofs_check as rpcd
        from proofs_check.claims.catalogue import CLAIMS
        from numerics.enclosures.precision import working_precision

        def hold_then_kill():
            with working_precision(64):
                while len(workers := multiprocessing.active_children()) < 2:
                    time.sleep(0.01)
            workers[0].kill()

        threading.Thread(target=hold_then_kill).start()
        print(rpcd.check(*list(CLAIMS)[:24], processes=2).as_expected)
    """)
    assert (done.stdout, "worker process was lost" in done.stderr) == ("True\n", True)


def test_evaluate_while_sympy_is_half_imported(python):
    done = python("""if True:
        import sys, types
        import proofs_check as rpcd
        sys.modules["sympy"] = types.ModuleType("sympy")
        print(rpcd.evaluate("t*n", n=3, t=0.5).exact)
    """)
    assert done.stdout == "3/2\n"


@pytest.mark.parametrize("file", ["theory.py", "numerics/__init__.py"])
def test_a_file_that_hides_our_package_is_named(file, python, run, tmp_path):
    (tmp_path / file).parent.mkdir(exist_ok=True)
    (tmp_path / file).touch()
    assert file in python("import proofs_check as rpcd; rpcd.evaluate('1')").stderr
    done = run("eval", "1")
    assert (done.returncode, file in done.stderr, "Traceback" in done.stderr) == (2, True, False)


def test_arguments_are_not_file_patterns_on_windows(python, tmp_path):
    (tmp_path / "2025").mkdir()
    done = python("""if True:
        import os, sys, types, typer.core
        from proofs_check.interface.cli import main
        typer.core.os = types.SimpleNamespace(**vars(os) | {"name": "nt"})
        sys.argv[1:] = ["eval", "2**5", "--digits", "2"]
        main()
    """)
    assert done.stdout.strip().endswith("32")


def test_a_truncated_cache_of_machine_code_is_rebuilt(python, tmp_path):
    (tmp_path / "kernel.py").write_text(
        "from numerics.descent.compiling import compiled\ntwice = compiled()(lambda x: 2 * x)"
    )
    for _ in range(2):
        done = python("import kernel; print(kernel.twice(4))", NUMBA_CACHE_DIR=str(tmp_path))
        assert done.stdout == "8\n"
        files = list(tmp_path.rglob("*.nb[ic]"))
        assert files
        for file in files:
            file.write_bytes(file.read_bytes()[:40])
