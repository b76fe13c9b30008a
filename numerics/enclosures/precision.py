"""A working precision for Arb that leaves the caller's settings as they were."""

import os
from collections.abc import Iterator
from contextlib import contextmanager
from threading import RLock

from flint import ctx

_LOCK = RLock()


def _renew_lock() -> None:
    global _LOCK
    _LOCK = RLock()


if hasattr(os, "register_at_fork"):  # the thread that holds it does not live on in a child
    os.register_at_fork(after_in_child=_renew_lock)


@contextmanager
def working_precision(bits: int, series_length: int = 10) -> Iterator[None]:
    """python-flint has no private contexts, so its settings are borrowed under a lock."""
    with _LOCK:
        saved = ctx.prec, ctx.cap
        try:
            ctx.prec, ctx.cap = bits, series_length
            yield
        finally:
            ctx.prec, ctx.cap = saved


def doubling(first: int, last: int) -> Iterator[int]:
    """Precisions from ``first`` up to and including ``last``."""
    while first < last:
        yield first
        first *= 2
    yield last
