"""Compilation to machine code, kept on disk where that is possible."""

from collections.abc import Callable
from contextlib import suppress
from typing import Any

from numba import njit
from numba.core.caching import FunctionCache


class _ForgivingCache(FunctionCache):
    """A damaged file, such as one that a full disk cut short, only costs a new compilation."""

    def load_overload(self, signature: Any, context: Any) -> Any:
        try:
            return super().load_overload(signature, context)
        except Exception:  # unpickling can raise nearly anything
            self.flush()
            return None


def compiled(*, reorder_sums: bool = False) -> Callable[[Callable[..., Any]], Any]:
    """``reorder_sums`` lets a reduction use vector instructions."""
    options = {"nogil": True, "error_model": "numpy", "fastmath": reorder_sums and {"reassoc"}}

    def decorate(function: Callable[..., Any]) -> Any:
        dispatcher = njit(**options)(function)
        with suppress(RuntimeError):  # Numba has found no folder that it may write to
            dispatcher._cache = _ForgivingCache(function)
        return dispatcher

    return decorate
