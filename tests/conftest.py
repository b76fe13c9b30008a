import os
import shutil
import signal
import subprocess
import sys
from itertools import count
from pathlib import Path

import pytest
from hypothesis import HealthCheck, settings
from hypothesis.internal.conjecture import providers

import proofs_check as rpcd
from proofs_check.interface.api import proving
from proofs_check.search import isolation
from theory import deadline

ROOT = Path(__file__).parents[1]

_COMMON = {"deadline": None, "suppress_health_check": list(HealthCheck), "database": None}
settings.register_profile("quick", max_examples=30, derandomize=True, **_COMMON)
settings.register_profile("thorough", max_examples=1000, **_COMMON)
settings.load_profile("quick")  # `pytest --hypothesis-profile thorough` overrides this
# Hypothesis draws constants from the modules imported so far, so one seed would give other cases
# in another order of tests.
providers.is_local_module_file = lambda _: False
# A job in the background starts with Ctrl-C ignored, and would hand that on to the commands.
signal.signal(signal.SIGINT, signal.default_int_handler)


def program(*names):
    """A user may lack TeX, a browser or Coq, but CI must not."""
    found = next(filter(None, map(shutil.which, names)), None)
    if found is None:
        (pytest.fail if os.environ.get("CI") else pytest.skip)(f"{names[0]} is not installed")
    return found


@pytest.fixture(scope="session", autouse=True)
def _private_cache(tmp_path_factory):
    os.environ["XDG_CACHE_HOME"] = str(tmp_path_factory.mktemp("cache"))


@pytest.fixture(scope="session")
def audit():
    """The full check. Tests that use it share the group 'audit', so that it runs once."""
    return rpcd.check()


@pytest.fixture
def counted_time(monkeypatch):
    """A second is 1,000 looks at the clock, so ``prove`` stops at one place on every machine."""
    if not isolation.CAN_FORK:
        pytest.skip("the patch reaches only a forked process")
    looks = count()
    monkeypatch.setattr(deadline, "monotonic", lambda: next(looks) / 1000)
    monkeypatch.setattr(proving, "GRACE", 600)


@pytest.fixture
def run(tmp_path):
    """Runs the command in a process of its own, outside the checkout."""

    def run(*args, **environment):
        return subprocess.run(
            [sys.executable, "-m", "proofs_check", *args],
            capture_output=True, encoding="utf-8", cwd=tmp_path, check=False, timeout=300,
            env={**os.environ, "COLUMNS": "80", "PYTHONUTF8": "1", **environment},
        )  # fmt: skip

    return run


@pytest.fixture
def compile_latex():
    """Returns the text of the log, having checked that there is a PDF with no overfull line."""
    pdflatex = program("pdflatex")

    def compile_latex(path):
        command = [pdflatex, "-interaction=nonstopmode", "-halt-on-error", path.name]
        done = subprocess.run(command, cwd=path.parent, capture_output=True, check=False)
        log = path.with_suffix(".log").read_text(encoding="latin-1")
        assert done.returncode == 0, log[-2000:]
        assert path.with_suffix(".pdf").exists()
        assert "Overfull" not in log
        assert "Missing character" not in log
        return log

    return compile_latex


@pytest.fixture(scope="module")
def browser():
    from playwright.sync_api import sync_playwright

    path = program("chromium", "chromium-browser", "google-chrome")
    quiet = ["--disable-background-networking", "--disable-component-update", "--disable-sync"]
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=path, args=quiet)
