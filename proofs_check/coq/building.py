"""Running Coq on the project, from its sources alone, and reading what it answers."""

import re
import shutil
import subprocess
from collections.abc import Callable, Sequence
from concurrent.futures import Future, ThreadPoolExecutor, wait
from dataclasses import dataclass
from graphlib import TopologicalSorter
from pathlib import Path
from tempfile import TemporaryDirectory

from proofs_check.coq.project import OPTIONS, Sources, check_file, home_of, required_by
from proofs_check.coq.theorems import coq_name, kind_of
from theory.errors import NoCoqError

_MOST_SECONDS, _BAR = 1200, 20
_INSTALL = (
    "On Debian or Ubuntu: apt install coq libcoq-coquelicot libcoq-interval. "
    "With opam: opam install coq-coquelicot coq-interval."
)


class _RejectedError(Exception):
    pass


@dataclass(frozen=True)
class Answer:
    """The theorem is checked if there is no ``fault``."""

    axioms: list[str]
    fault: str = ""


def coq_version() -> str:
    if not shutil.which("coqc"):
        raise NoCoqError(f"Coq is not installed. {_INSTALL}")
    with TemporaryDirectory() as folder:
        try:
            _compile(
                Path(folder), "Probe", "Require Coquelicot.Rcomplements Interval.Missing.Stdlib."
            )
        except _RejectedError as error:
            raise NoCoqError(f"Coquelicot or Interval does not load: {error} {_INSTALL}") from None
        return _run(Path(folder), "--print-version").split()[0]


def _run(folder: Path, *arguments: str) -> str:
    try:
        done = subprocess.run(
            ["coqc", *arguments], cwd=folder, capture_output=True, check=False,
            encoding="utf-8", errors="replace", timeout=_MOST_SECONDS,
        )  # fmt: skip
    except (OSError, subprocess.TimeoutExpired) as error:
        raise _RejectedError(str(error)) from None
    if done.returncode:
        last = done.stderr[max(done.stderr.rfind('File "'), 0) :]
        raise _RejectedError(" ".join(last.split())[:300] or f"Coq ended with {done.returncode}.")
    return done.stdout


def _compile(folder: Path, module: str, text: str) -> str:
    (folder / f"{module}.v").write_text(text, encoding="utf-8")
    return _run(folder, *OPTIONS, f"{module}.v")


def verify(
    identifiers: Sequence[str], modules: Sources, processes: int, progress: Callable[[str], None]
) -> dict[str, Answer]:
    """Compile what these theorems need, in a new folder. A fault costs only what rests on it."""
    homes = {x: home_of(x, modules) for x in identifiers}
    checks = {
        f"Check{home}": check_file([x for x in homes if homes[x] == home], modules)
        for home in dict.fromkeys(filter(None, homes.values()))
    }
    with TemporaryDirectory() as folder:
        results = _built(Path(folder), list(checks), modules | checks, processes, progress)
    return {
        x: _answer(x, results[f"Check{home}"], modules) if home else Answer([], "It has no proof.")
        for x, home in homes.items()
    }


def _built(
    folder: Path,
    goals: list[str],
    modules: Sources,
    processes: int,
    progress: Callable[[str], None],
) -> dict[str, Future[str]]:
    needs: dict[str, list[str]] = {}
    for module in (pending := list(goals)):
        if module not in needs:
            needs[module] = [x for x in required_by(modules[module]) if x in modules]
            pending += needs[module]
    order, results = TopologicalSorter(needs), dict[str, Future[str]]()

    def build(module: str) -> str:
        for needed in needs[module]:
            results[needed].result()  # its fault is this one's too
        return _compile(folder, module, modules[module])

    order.prepare()
    pool, running = ThreadPoolExecutor(processes), dict[Future[str], str]()
    try:
        while order.is_active():
            for module in order.get_ready():
                results[module] = pool.submit(build, module)
                running[results[module]] = module
            done = len(results) - len(running)
            bar = ("#" * (_BAR * done // len(needs))).ljust(_BAR, "-")
            progress(f"[{bar}] {done}/{len(needs)} {next(iter(running.values()))}.v")
            order.done(*map(running.pop, wait(running, return_when="FIRST_COMPLETED").done))
    finally:
        pool.shutdown(cancel_futures=True)
    return results


def _answer(identifier: str, result: Future[str], modules: Sources) -> Answer:
    try:
        sections = re.split(r"^Theorem (\w+)\n", result.result(), flags=re.M)
    except _RejectedError as error:
        return Answer([], str(error))
    printed = dict(zip(sections[1::2], sections[2::2], strict=True)).get(coq_name(identifier), "")
    heading, _, listing = printed.strip().partition("\n")
    if heading not in ("Axioms:", "Closed under the global context"):
        return Answer([], "Coq's list of its axioms was not understood.")
    axioms = sorted(re.findall(r"^\S+", listing, re.M))  # their types are indented
    foreign = [axiom for axiom in axioms if not kind_of(axiom) or axiom.split(".")[0] in modules]
    return Answer(axioms, f"It assumes {', '.join(foreign)}." if foreign else "")
