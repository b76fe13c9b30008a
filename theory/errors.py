"""The ways in which a request can fail."""


class InputError(ValueError):
    """The input is malformed, undefined or past a stated limit. The message names the cause."""


class OutOfReachError(ArithmeticError):
    """A method does not apply, or would be too costly. This says nothing about the truth."""


class DisagreementError(RuntimeError):
    """Two independent evaluations of the same value differ, so something is broken."""


class NoCoqError(InputError):
    """Coq or one of its libraries is not installed."""
