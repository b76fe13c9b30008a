"""A working precision for Arb that leaves the caller's settings as they were."""

from collections.abc import Iterator
from contextlib import contextmanager
from threading import RLock

from flint import ctx

_LOCK = RLock()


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
