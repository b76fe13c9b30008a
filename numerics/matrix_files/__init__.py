"""Users' matrices, from files as people save them and from arrays."""

from __future__ import annotations

import os
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

import numpy as np

from numerics.matrix_files.choices import Choices
from numerics.matrix_files.entries import exact_rows
from numerics.matrix_files.formats import read_file
from numerics.matrix_files.limits import LARGEST_EXACT
from numerics.matrix_files.validation import as_array, mirrored, validated
from theory.errors import InputError

__all__ = ["LoadedMatrix", "load_matrix"]


@dataclass(frozen=True)
class LoadedMatrix:
    """A symmetric positive definite ``csr_array`` of floats, and what was assumed to get it.

    ``exact`` holds the same matrix without rounding, if that was asked for and n <= 200. It may
    then be singular or barely indefinite, which its user must decide.
    """

    matrix: Any
    notes: list[str]
    exact: list[list[Fraction]] | None = None


def load_matrix(
    source: Any, *, layout: str | None = None, variable: str | None = None, exact: bool = False
) -> LoadedMatrix:
    """Read and validate a path, an array or matrix, or a nested list. Nothing is scaled.

    ``layout`` says how the numbers are arranged, and ``variable`` which of a file's matrices is
    meant. They are needed only where a refusal asks for them.
    """
    choices = Choices(layout, None if variable is None else str(variable))
    is_path = isinstance(source, str | os.PathLike)
    try:
        return _loaded(read_file(source, choices) if is_path else source, choices, exact)
    except InputError as error:
        message = f"{error} {choices.others}".strip()
    except MemoryError:
        message = "There is not enough memory to read and check the matrix."
    raise InputError(f"In '{source}': {message}" if is_path else message)


def _loaded(source: Any, choices: Choices, exact: bool) -> LoadedMatrix:
    choices.require_used()
    array = mirrored(as_array(source)) if choices.layout == "triangle" else as_array(source)
    exact = exact and array.shape[0] <= LARGEST_EXACT
    matrix = validated(array, choices.notes, close_calls=exact)
    if not exact:
        return LoadedMatrix(matrix, choices.notes)
    dense = array if isinstance(array, np.ndarray) else array.toarray()
    return LoadedMatrix(matrix, choices.notes, exact_rows(dense))
