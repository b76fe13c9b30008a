"""The cells of a matrix that is written in a language. They are matched, and never evaluated."""

import re
from collections.abc import Callable
from contextlib import suppress
from typing import Any

import numpy as np

from numerics.matrix_files.entries import nearest_float
from numerics.matrix_files.limits import require_entries, require_shape
from numerics.matrix_files.plain_text import entry_type, value_of
from theory.errors import InputError

UNSIGNED = r"(?:\d++\.?\d*+|\.\d++)(?:[eEdD][-+]?\d++)?"
_NUMBER = re.compile(rf"[-+]?(?:{UNSIGNED}(?:/{UNSIGNED})?|nan|inf|infinity)", re.I)
_ELLIPSIS = re.compile(r"\.\.\.|[…⋮⋯⋱]|:\t:|\\[cvdl]?dots|<<\d+>>|\\\[Ellipsis\]")


def require_complete(text: str) -> None:
    if match := _ELLIPSIS.search(text):
        raise InputError(
            f"The matrix is cut short with '{match[0].expandtabs(1)}', so entries are missing. "
            "Write it out in full: in NumPy, use numpy.savetxt or numpy.save."
        )


def _values(cells: list[str], row: int, n: int) -> Any:
    if entry_type(n) is float and "_" not in "".join(cells):
        with suppress(ValueError):
            return np.array(cells, float)
    values = []
    for column, cell in enumerate(cells, 1):
        try:
            values.append(value_of(cell if _NUMBER.fullmatch(cell) else "", ".", row, column))
        except InputError:
            fault = f"'{cell:.40}', not a decimal or a fraction" if cell else "blank"
            raise InputError(f"The entry in row {row}, column {column} is {fault}.") from None
    kind = entry_type(n)
    return np.array(values if kind is object else list(map(nearest_float, values)), kind)


def literal_matrix(rows: list[str], split: Callable[[str], list[str]], notes: list[str]) -> Any:
    """From rows that are all full, or that grow or shrink by one entry as a triangle's do."""
    n = len(rows)
    require_shape((n, n))
    first = len(split(rows[0]))
    if all(len(split(row)) == first for row in rows[1:2] + rows[-1:]):
        require_shape((n, first))
    require_entries(n * n, "The matrix")
    triangle = n > 1 and {first, len(split(rows[-1]))} == {1, n}
    matrix: Any = np.empty((n, n), entry_type(n))
    for k, row in enumerate(rows):
        span = range(n) if not triangle else range(k + 1) if first == 1 else range(k, n)
        if len(cells := split(row)) != len(span):
            raise InputError(
                f"The matrix is not square: it has {n} rows, but row {k + 1} has {len(cells)} "
                f"{'entry' if len(cells) == 1 else 'entries'}."
            )
        matrix[k, span.start : span.stop] = values = _values(cells, k + 1, n)
        if triangle:
            matrix[span.start : span.stop, k] = values
    notes += ["The file holds one triangle, which was mirrored."] * triangle
    return matrix
