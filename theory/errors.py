"""The two ways a request can fail that are not bugs."""


class InputError(ValueError):
    """The input is malformed, undefined or past a stated limit. The message names the cause."""


class OutOfReachError(ArithmeticError):
    """A method does not apply, or would be too costly. This says nothing about the truth."""
