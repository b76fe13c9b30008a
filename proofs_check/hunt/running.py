"""Many trials, here or on an executor. They are read in order, so no result depends on timing."""

import math
import warnings
from collections import deque
from collections.abc import Callable, Generator, Iterator
from concurrent.futures import Executor, Future, wait
from contextlib import closing
from dataclasses import dataclass, field
from functools import partial
from itertools import count, islice
from time import monotonic
from typing import TypeAlias

from proofs_check.audit.judge import Finding
from proofs_check.hunt.confirming import confirm
from proofs_check.hunt.trials import Place, Result, Trial, may_fail
from proofs_check.search.isolation import GRACE, Progress, within
from proofs_check.verdicts import Verdict
from theory.deadline import OutOfTimeError
from theory.errors import OutOfReachError
from theory.reading.propositions import Proposition

#: Trials that are submitted ahead of the one being waited for.
_AHEAD = 512
#: The share of the time that is kept for confirming a find, and the most that one may take.
_RESERVE, _LONGEST_CONFIRMATION = 0.1, 600


@dataclass
class Record:
    """What the trials of one link have shown. ``least`` has the least margin at each size."""

    link: Proposition
    trials: int = 0
    matrices: int = 0
    undefined: int = 0
    obstacle: str = ""
    least: dict[int, Place] = field(default_factory=dict)
    refutation: Finding | None = None
    is_suspect: bool = False  # a margin seemed negative, and was neither confirmed nor explained

    def add(self, results: list[Result]) -> None:
        self.trials += results[0].is_complete
        for result in results:
            self.matrices += result.matrices
            self.undefined += result.undefined
            self.obstacle = self.obstacle or result.obstacle
            if result.least:
                places = self.least.get(result.n, result.least), result.least
                self.least[result.n] = min(places, key=lambda place: place.margin.value)


Found: TypeAlias = tuple[Record, list[Result]]


class Hunt:
    """The links take turns. It ends at a refutation, after ``trials``, or after ``seconds``."""

    def __init__(
        self, links: list[Proposition], seed: int, trials: int | None, seconds: float
    ) -> None:
        self.records, self.seed, self.was_interrupted = list(map(Record, links)), seed, False
        self._numbers = iter(range(trials)) if trials is not None else count()
        self._end = monotonic() + seconds
        self._last_start = self._end - min(seconds * _RESERVE, 30)
        self._in_hand: Found | None = None

    def run(self, executor: Executor | None, progress: Progress) -> None:
        """Ctrl-C ends the search, and keeps what it has found."""
        try:
            with closing(self._on(executor) if executor else self._here()) as outcomes:
                for record, results in outcomes:
                    self._take(record, results)
                    if record.refutation:
                        return
                    least = min((x.margin.value for x in record.least.values()), default=math.nan)
                    progress(f"{record.matrices:,} matrices, least margin {least:.3g}")
            for record in self.records:
                places = (record.least[n] for n in sorted(record.least))
                if close := next((x for x in places if may_fail(record.link, x.margin)), None):
                    self._confirm(record, close)
        except KeyboardInterrupt:
            self.was_interrupted = True
            if self._in_hand:
                self._take(*self._in_hand)

    @property
    def _seconds(self) -> float:
        return self._last_start - monotonic()

    def _turns(self) -> Iterator[tuple[Record, int]]:
        for number in self._numbers:
            if self._seconds <= 0:
                return
            turn, place = divmod(number, len(self.records))
            yield self.records[place], turn

    def _run_here(self, record: Record, turn: int) -> Found:
        trial = Trial(record.link, self.seed, turn)
        self._in_hand = found = record, trial.results
        trial.run(self._seconds)
        self._in_hand = None
        return found

    def _here(self) -> Generator[Found]:
        return (self._run_here(record, turn) for record, turn in self._turns())

    def _on(self, executor: Executor) -> Generator[Found]:
        """A trial that the executor loses is run here."""
        turns, pending = self._turns(), deque[tuple[Record, int, Future[list[Result]]]]()
        try:
            while True:
                for record, turn in islice(turns, _AHEAD - len(pending)):
                    work = partial(_run, record.link, self.seed, turn, self._seconds)
                    pending.append((record, turn, _submit(executor, work)))
                while pending and not pending[0][2].done() and self._seconds > 0:
                    wait([pending[0][2]], min(self._seconds, 0.2))
                if not (pending and pending[0][2].done()):
                    return
                record, turn, future = pending.popleft()
                if cause := "it was cancelled" if future.cancelled() else future.exception():
                    warnings.warn(
                        f"The executor lost a trial, so it runs here: {cause}", stacklevel=1
                    )
                    yield self._run_here(record, turn)
                else:
                    yield record, future.result()
        finally:
            for _, _, future in pending:
                future.cancel()

    def _take(self, record: Record, results: list[Result]) -> None:
        """The last failure in a trial is its smallest."""
        record.add(results)
        if failing := [x.least for x in results if x.least and x.fails]:
            was_suspect, record.is_suspect = record.is_suspect, True  # Ctrl-C may come next
            record.is_suspect = not self._confirm(record, failing[-1]) or was_suspect

    def _confirm(self, record: Record, place: Place) -> bool:
        """Whether rigorous arithmetic settled it, one way or the other."""
        seconds = min(max(self._end - monotonic(), 0), _LONGEST_CONFIRMATION)
        try:
            found = within(seconds + GRACE, partial(confirm, record.link, place))
        except (OutOfTimeError, OutOfReachError):
            return False
        record.refutation = found if found.verdict is Verdict.REFUTED else None
        return found.verdict is not Verdict.UNDECIDED


def _run(link: Proposition, seed: int, turn: int, seconds: float) -> list[Result]:
    return Trial(link, seed, turn).run(seconds)


def _submit(executor: Executor, work: Callable[[], list[Result]]) -> Future[list[Result]]:
    try:
        return executor.submit(work)
    except (RuntimeError, OSError) as error:  # it is broken or closed
        failed = Future[list[Result]]()
        failed.set_exception(error)
        return failed
