"""Compilation to machine code, kept on disk where that is possible."""

from collections.abc import Callable
from typing import Any

from numba import njit


def compiled(*, reorder_sums: bool = False) -> Callable[[Callable[..., Any]], Any]:
    """``reorder_sums`` lets a reduction use vector instructions."""
    options = {"nogil": True, "error_model": "numpy", "fastmath": reorder_sums and {"reassoc"}}

    def decorate(function: Callable[..., Any]) -> Any:
        try:
            return njit(cache=True, **options)(function)
        except RuntimeError:  # Numba has found no folder that it may write to
            return njit(**options)(function)

    return decorate
