"""A limit on processor time for code that keeps none itself."""

import signal
import sys
from contextlib import contextmanager


class CutOff(BaseException):
    """Not an Exception, so that no handler in the product takes it for its own."""


@contextmanager
def cut_off_after(seconds):
    def interrupt(*_):
        raise CutOff

    hook = sys.unraisablehook
    sys.unraisablehook = lambda event: event.exc_type is CutOff or hook(event)
    previous = signal.signal(signal.SIGVTALRM, interrupt)
    signal.setitimer(signal.ITIMER_VIRTUAL, seconds, 0.2)  # again, if a finaliser swallowed it
    try:
        yield
    finally:
        signal.setitimer(signal.ITIMER_VIRTUAL, 0)
        signal.signal(signal.SIGVTALRM, previous)
        sys.unraisablehook = hook
