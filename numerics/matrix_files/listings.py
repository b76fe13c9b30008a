"""Entries that are listed one after another: as triplets, or packed without their indices."""

from collections.abc import Callable, Iterator
from contextlib import suppress
from itertools import islice
from typing import Any

import numpy as np
from scipy import sparse

from numerics.matrix_files.cells import split_cells
from numerics.matrix_files.entries import nearest_float
from numerics.matrix_files.limits import LARGEST_EXACT, MAX_ENTRIES, require_within
from numerics.matrix_files.plain_text import Line, values_of
from numerics.matrix_files.tables import mark_of
from theory.errors import InputError

#: Lines at a time. A matrix whose exact entries are kept fits in the first batch.
_BATCH = LARGEST_EXACT**2 + 2
_floats = np.vectorize(nearest_float, otypes=[float])


def listed_numbers(
    lines: Callable[[], Iterator[Line]],
    width: int,
    count: int | None,
    subject: str,
    delimiter: str = " ",
) -> tuple[Any, list[Any]]:
    """The numbers of the lines, and the columns: values, after any indices.

    ``lines`` starts a pass over them, and ``count`` is how many a header has declared.
    """
    most = MAX_ENTRIES if count is None else count
    parts: list[list[Any]] = [[] for _ in range(width + 1)]
    found, rest, mark = 0, lines(), None
    while found <= most and (batch := list(islice(rest, _BATCH))):
        if mark is None and any(map(_has_mark, batch)):
            marked = filter(_has_mark, islice(lines(), most + _BATCH))
            mark = mark_of(((line[0], split_cells(line, delimiter)) for line in marked), delimiter)
        exact = not found and len(batch) < _BATCH
        numbers, found = _numbers(batch, width, mark or ".", delimiter, exact), found + len(batch)
        places = np.array([line for line, _ in batch], np.int32)
        columns = [places, *_indices(numbers[:, :-1], places).T, numbers[:, -1]]
        if width == 3 and found <= most and len(batch) == _BATCH:  # without reading on
            _require_distinct(*columns[:3])
        for part, column in zip(parts, columns, strict=True):
            part.append(column.copy())
    if count is not None and found != count:
        follow = "more" if next(rest, None) else found
        raise InputError(f"{subject} has {count} entries, but {follow} lines follow.")
    require_within(found, MAX_ENTRIES, subject, "entries")
    if not found:
        raise InputError(f"{subject} is empty.")
    places, *columns = (np.concatenate(parts.pop(0)) for _ in range(width + 1))
    return places, columns


def _has_mark(line: Line) -> bool:
    return "." in line[1] or "," in line[1]


def _numbers(batch: list[Line], width: int, mark: str, delimiter: str, exact: bool) -> Any:
    if not exact and mark == ".":
        with suppress(ValueError):
            texts = [text for _, text in batch]
            numbers = np.loadtxt(texts, ndmin=2, comments=None, delimiter=delimiter.strip() or None)
            if numbers.shape == (len(batch), width):
                return numbers
    rows = [(line[0], split_cells(line, delimiter)) for line in batch]
    for line, cells in rows:
        if len(cells) != width:
            wanted = "a row, a column and a value" if width > 1 else "one value"
            raise InputError(f"Line {line}: expected {wanted}, not '{' '.join(cells):.40}'.")
    return np.array([values_of(row, mark, object if exact else float) for row in rows])


def _indices(numbers: Any, places: Any) -> Any:
    indices = _floats(numbers) if numbers.dtype == object else numbers
    if not (whole := (indices == np.floor(indices)).all(axis=1)).all():
        raise InputError(f"Line {places[whole.argmin()]}: the row and the column must be integers.")
    return indices.clip(-1, 2**31 - 1).astype(np.int32)


def from_triplets(
    places: Any, triplets: list[Any], n: int, base: int, symmetric: bool, notes: list[str]
) -> Any:
    """Indices count from ``base``. If ``symmetric``, an entry stands for its mirror image too."""
    rows, columns, values = triplets[0] - base, triplets[1] - base, triplets[2]
    if not (valid := (np.minimum(rows, columns) >= 0) & (np.maximum(rows, columns) < n)).all():
        raise InputError(
            f"Line {places[valid.argmin()]}: the row and the column must be integers "
            f"from {base} to {n - 1 + base}."
        )
    count = len(values)
    # Each entry holds its position in the list, raised so that it prevails over a mirror image.
    at = sparse.csr_array(
        (np.arange(count, 2 * count, dtype=np.int32) + 1, (rows, columns)), (n, n)
    )
    if at.nnz < count:
        _require_distinct(places, rows, columns)
    if symmetric:
        images = at.T.tocsr()
        images.data -= count
        at = at.maximum(images)
        if at.nnz < 2 * count - np.count_nonzero(rows == columns):
            notes.append("The symmetric file lists entries in both triangles. Each counts once.")
    at.data -= 1
    at.data %= count
    if n > LARGEST_EXACT:
        values = _floats(values) if values.dtype == object else values
        return sparse.csr_array((values[at.data], at.indices, at.indptr), (n, n))
    matrix = np.zeros((n, n), values.dtype)
    matrix[at.tocoo().coords] = values[at.data]
    return matrix


def _require_distinct(places: Any, rows: Any, columns: Any) -> None:
    keys = rows.astype(np.int64) * 2**32 + columns
    ordered = np.sort(keys)
    if (repeated := ordered[1:] == ordered[:-1]).any():
        first, second = places[keys == ordered[repeated.argmax()]][:2]
        raise InputError(
            f"Lines {first} and {second} give the same entry. Remove one, or add them up."
        )


def unpacked(values: Any, n: int, lower: bool) -> Any:
    """The symmetric matrix whose lower or upper triangle is listed by rows."""
    matrix, triangle = np.zeros((n, n), values.dtype), np.tri(n, dtype=bool)
    triangle = triangle if lower else triangle.T
    matrix[triangle] = matrix.T[triangle] = values
    return matrix
