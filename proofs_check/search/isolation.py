"""A time limit that holds: the work runs in a process of its own, which can be killed.

Our own loops watch the clock, but one call into FLINT or SymPy can outlast any limit.
"""

import gc
import os
import pickle
import queue
import signal
import subprocess
import sys
import threading
import traceback
import warnings
from collections.abc import Callable, Iterator
from concurrent.futures import ProcessPoolExecutor
from contextlib import contextmanager, suppress
from math import ceil
from time import monotonic
from typing import IO, Any, TypeAlias, TypeVar

from theory.deadline import OutOfTimeError
from theory.derivation.results import CHAINS
from theory.errors import OutOfReachError

Result = TypeVar("Result")
Progress: TypeAlias = Callable[[str], None]

#: Seconds past its own limit, in which a search can still say what is open.
GRACE = 0.6
#: Elsewhere a new interpreter is started, which takes longer.
CAN_FORK = sys.platform == "linux"
_START = "import pickle, sys; sys.path[:] = pickle.load(sys.stdin.buffer); import {0}; {0}._main()"


def within(
    seconds: float, work: Callable[[Progress], Result], progress: Progress | None = None
) -> Result:
    """The result of ``work``, which can be pickled. Raises what it raises, or OutOfTimeError."""
    messages: queue.SimpleQueue[tuple[str, Any]] = queue.SimpleQueue()
    with (_forked if CAN_FORK else _started)(seconds, work) as stream:
        threading.Thread(target=_receive, args=(stream, messages), daemon=True).start()
        kind, content = messages.get()  # the clock starts when the process is ready
        deadline = monotonic() + seconds
        while kind in ("ready", "progress"):
            if kind == "progress" and progress:
                progress(content)
            try:
                kind, content = messages.get(
                    timeout=min(max(deadline - monotonic(), 0), threading.TIMEOUT_MAX)
                )
            except queue.Empty:
                raise OutOfTimeError from None
    if kind == "error":
        raise content
    return content


@contextmanager
def process_pool(processes: int) -> Iterator[ProcessPoolExecutor]:
    """Its workers ignore Ctrl-C, and are killed at the end: shutting down would wait for them."""
    ignore_interrupts = (signal.SIGINT, signal.SIG_IGN)
    pool = ProcessPoolExecutor(processes, initializer=signal.signal, initargs=ignore_interrupts)
    try:
        yield pool
    finally:
        for worker in list(pool._processes.values()):
            worker.kill()
        pool.shutdown(cancel_futures=True)


def _receive(stream: IO[bytes], messages: queue.SimpleQueue[tuple[str, Any]]) -> None:
    with stream, suppress(EOFError, OSError, pickle.UnpicklingError):
        while True:
            messages.put(pickle.load(stream))
    messages.put(("error", OutOfReachError("its process ended early, perhaps for want of memory")))


def _serve(seconds: float, work: Callable[[Progress], Any], stream: IO[bytes]) -> None:
    def send(kind: str, content: Any) -> None:
        stream.write(pickle.dumps((kind, content)))
        stream.flush()

    signal.signal(signal.SIGINT, signal.SIG_IGN)  # the parent ends this process
    if hasattr(signal, "alarm"):  # unless the parent is killed first
        signal.signal(signal.SIGALRM, signal.SIG_DFL)
        signal.alarm(min(ceil(seconds) + 5, 10**8))
    send("ready", None)
    try:
        send("result", work(lambda text: send("progress", text)))
    except RecursionError:
        send("error", OutOfReachError("a formula is nested too deep"))
    except Exception as error:
        if not isinstance(error, ValueError | OutOfReachError | OutOfTimeError):
            error.add_note(traceback.format_exc())
        # Dask makes tracebacks and causes part of a pickle, and ours can be too deep for one.
        error.__cause__ = error.__context__ = None
        send("error", error.with_traceback(None))


@contextmanager
def _forked(seconds: float, work: Callable[[Progress], Any]) -> Iterator[IO[bytes]]:
    reading, writing = os.pipe()
    with warnings.catch_warnings(action="ignore", category=DeprecationWarning):  # about threads
        child = os.fork()
    if not child:
        try:
            gc.freeze()  # a collection would copy the parent's heap, which can outlast the limit
            os.close(reading)
            _serve(seconds, work, os.fdopen(writing, "wb"))
        finally:
            os._exit(0)
    os.close(writing)
    try:
        yield os.fdopen(reading, "rb")
    finally:
        with suppress(ProcessLookupError, ChildProcessError):
            os.kill(child, signal.SIGKILL)
            os.waitpid(child, 0)


@contextmanager
def _started(seconds: float, work: Callable[[Progress], Any]) -> Iterator[IO[bytes]]:
    command = [sys.executable, "-P", "-c", _START.format(__name__)]
    child = subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE)
    assert child.stdin is not None
    assert child.stdout is not None
    try:
        with child.stdin:
            child.stdin.write(pickle.dumps(sys.path) + pickle.dumps((seconds, work, CHAINS)))
        yield child.stdout
    finally:
        child.kill()
        child.wait()


def _main() -> None:
    seconds, work, chains = pickle.load(sys.stdin.buffer)
    CHAINS.update(chains)
    _serve(seconds, work, sys.stdout.buffer)
