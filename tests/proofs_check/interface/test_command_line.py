import json
import os
import signal
import subprocess
import sys
import time

import pytest

from proofs_check.interface.cli.views import show_audit

POINT = ("--n", "3", "--t", "1/2")


@pytest.mark.parametrize(
    ("args", "status", "expected"),
    [
        (("eval", "gamma", *POINT, "--digits", "5"), 0, {"value": "0.13542", "exact": "13/96"}),
        (("eval", "-t", "--n", "10^6", "--t", "0.25", "--digits", "2"), 0, {"value": "-0.25"}),
        (("eval", "t", "--n", "1e3", "--alpha", "0.9/999", "--digits", "1"), 0, {"value": "0.9"}),
        (("eval", "log(1 + exp(-n))", "--n", "1e18"), 3, {"value": None}),
        (("limit", "g", "n->oo", "--order", "0"), 0, {"limit": "E - 1", "series": "E - 1"}),
        (
            ("prove", "s > 1.58", "--where", "n>=3"),
            0,
            {"verdict": "proved", "counterexample": None},
        ),
        (
            ("prove", "g < 1.718"),
            1,
            {"verdict": "refuted", "counterexample": {"n": "1275", "t": "1/2"}},
        ),
        # It fails only at an irrational t, so no machine is fast enough to decide it.
        (("prove", "t*log(t) > -1/e", "--timeout", "0.5"), 3, {"verdict": "undecided"}),
        (("show", "b-rpcd-printed"), 0, {"verdict": "refuted", "correction": "b-rpcd"}),
        (("check", "lemma-A"), 0, {"as_expected": True}),
        (("latex", "2t"), 0, {"latex": "2 t"}),
    ],
    ids=lambda value: " ".join(value[:2]) if isinstance(value, tuple) else "",
)
def test_json_and_exit_status(run, args, status, expected):
    done = run(*args, "--json")
    assert (done.returncode, done.stderr) == (status, "")
    assert json.loads(done.stdout).items() >= {"format": 1, **expected}.items()


@pytest.mark.parametrize(
    "args",
    [
        ("eval", "s", "--n", "2.5", "--t", "1/2"),
        ("eval", "s", *POINT, "--alpha", "0.1"),
        ("eval", "__import__('os').system('true')", *POINT),
        ("eval", "9^9^9^9"),
        ("limit", "9^9^9^9", "t->0"),
        ("prove", "9^9^9^9 > 1"),
        ("eval", "(" * 10_000 + "t" + ")" * 10_000, *POINT),
        ("eval", "s", *POINT, "--digit", "3"),
        ("prove", "s > 1", "--where", "n < 2"),
        ("prove", "s > 1", "--certificate", "missing/proof.json"),
        ("prove", "s > 1", "--timeout", "nan"),
        ("recheck", "missing.json"),
        ("show", "prop-4.1"),
        ("check", "nothing"),
        ("latex", "B_ccd", "--n", "1000"),
    ],
    ids=lambda args: " ".join(args)[:30],
)
def test_bad_input_gets_one_message(run, args):
    done = run(*args)
    assert (done.returncode, done.stdout, done.stderr.count("Error: ")) == (2, "", 1)
    assert "Traceback" not in done.stderr


def test_a_certificate_from_one_process_is_valid_in_another(run, tmp_path):
    assert run("prove", "norm_S < norm_Q^n", "--certificate", "proof.json").returncode == 0
    assert json.loads(run("recheck", "proof.json", "--json").stdout)["valid"]
    path = tmp_path / "proof.json"
    path.write_text(path.read_text().replace("norm_S <", "2*norm_S <"))
    assert run("recheck", "proof.json").returncode == 1


def test_a_refutation_leaves_an_old_certificate_alone(run, tmp_path):
    (tmp_path / "proof.json").write_text("old")
    assert "No certificate" in run("prove", "t > 1", "--certificate", "proof.json").stderr
    assert (tmp_path / "proof.json").read_text() == "old"


def test_a_locale_without_unicode(run):
    done = run("show", "splitting", PYTHONIOENCODING="ascii", NO_COLOR="1")
    assert done.returncode == 0
    assert done.stdout.isascii()
    assert "\x1b" not in done.stdout
    assert "(1+alpha)I - alpha11'" in run("show", "alpha-range", PYTHONIOENCODING="ascii").stdout


def test_help_and_a_cached_evaluation_import_nothing_heavy(run):
    def imported(*args):
        log = run(*args, PYTHONPROFILEIMPORTTIME="1").stderr
        return {line.rpartition("|")[2].strip() for line in log.splitlines()}

    assert "typer" in imported("--help")
    assert not imported("--help") & {"sympy", "numpy", "flint", "lark", "rich"}
    run("eval", "s", *POINT)
    assert not imported("eval", "s", *POINT) & {"sympy", "numpy"}
    assert "Examples:" in run("--help").stdout


@pytest.mark.skipif(os.name != "posix", reason="it sends a POSIX signal")
def test_ctrl_c_ends_cleanly(tmp_path):
    command = [sys.executable, "-X", "importtime", "-m", "proofs_check", "check"]
    with subprocess.Popen(command, stderr=subprocess.PIPE, text=True, cwd=tmp_path) as process:
        next(
            line
            for line in process.stderr
            if line.endswith("audit.results\n") or "claims.catalogue" in line
        )
        time.sleep(0.5)
        process.send_signal(signal.SIGINT)
        assert "Traceback" not in process.stderr.read()
    assert process.returncode == 130


@pytest.mark.skipif(os.name != "posix", reason="it is about a POSIX signal")
@pytest.mark.parametrize("args", [["--version"], ["names"], ["names", "--json"]])
def test_output_that_nobody_reads_ends_quietly(args):
    reading, writing = os.pipe()
    os.close(reading)
    command = [sys.executable, "-m", "proofs_check", *args]
    done = subprocess.run(command, stdout=writing, stderr=subprocess.PIPE, check=False)
    os.close(writing)
    assert (done.returncode, done.stderr) == (-signal.SIGPIPE, b"")


_WRITE_TO_A_LOST_WORKER = """
import os, sys, proofs_check
from proofs_check.interface.cli import main

def names():
    reading, writing = os.pipe()
    os.close(reading)
    try:
        os.write(writing, b"a task")
    except BrokenPipeError:
        return {"it": "went on"}

proofs_check.names, sys.argv = names, ["rpcd", "names", "--json"]
main()
"""


def test_a_broken_pipe_to_a_worker_does_not_end_the_command():
    command = [sys.executable, "-c", _WRITE_TO_A_LOST_WORKER]
    assert "went on" in subprocess.run(command, capture_output=True, text=True, check=True).stdout


@pytest.mark.xdist_group("audit")
def test_the_default_check_fits_one_screen(audit, capsys, monkeypatch):
    monkeypatch.setenv("COLUMNS", "80")
    show_audit(audit, everything=False, with_coverage=True)
    lines = capsys.readouterr().out.splitlines()
    assert len(lines) <= 25
    assert max(map(len, lines)) <= 80
    assert "The paper has 15 distinct faults: 2 gaps in proofs, 4 missing" in " ".join(lines)
    graver = [result.id for result in audit.faults if result.fault != "slip of the pen"]
    assert all(any(identifier in line for line in lines) for identifier in graver)
