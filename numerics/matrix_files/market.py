"""Matrix Market files.

The entries are read here rather than by ``scipy.io.mmread``, which takes 1,5 or 1/2 for 1 and
doubles the entries of a symmetric file that lists both triangles.
"""

from contextlib import suppress
from typing import Any

import numpy as np
from scipy import sparse

from numerics.matrix_files.limits import LARGEST_EXACT, require_entries, require_shape
from numerics.matrix_files.plain_text import Line, decimal_mark, value_of
from theory.errors import InputError

_QUALIFIERS = (
    ("coordinate", "array"),
    ("real", "double", "integer"),
    ("general", "symmetric", "hermitian"),
)


def read_market(lines: list[Line], notes: list[str]) -> Any:
    layout, _, symmetry = _banner(*lines[0])
    body = [line for line in lines[1:] if not line[1].lstrip().startswith(("%", "#"))]
    if not body:
        raise InputError("The Matrix Market file has no line with the sizes.")
    (place, text), entries = body[0], body[1:]
    sizes, listed, general = text.split(), layout == "coordinate", symmetry == "general"
    if len(sizes) != 2 + listed or not all(s.isdecimal() and len(s) < 100 for s in sizes):
        wanted = "rows, columns and entries" if listed else "rows and columns"
        raise InputError(f"Line {place}: expected the numbers of {wanted}, not '{text:.40}'.")
    n, subject = int(sizes[0]), f"The matrix declared on line {place}"
    require_shape((n, int(sizes[1])), subject)
    count = int(sizes[2]) if listed else n * n if general else n * (n + 1) // 2
    require_entries(count, subject)
    if len(entries) != count:
        raise InputError(f"{subject} has {count} entries, but {len(entries)} lines follow.")
    if not count:
        raise InputError(f"{subject} is empty.")
    numbers = _numbers(entries, 3 if listed else 1, object if n <= LARGEST_EXACT else float)
    if listed:
        return _from_coordinates(numbers, entries, n, general, notes)
    if general:
        return numbers.reshape(n, n).T
    matrix, upper = np.zeros((n, n), numbers.dtype), np.triu_indices(n)
    matrix[upper] = matrix.T[upper] = numbers[:, 0]
    return matrix


def _banner(place: int, text: str) -> list[str]:
    words = text.lower().lstrip("% \t").split()[2:]
    if len(words) != len(_QUALIFIERS):
        raise InputError(
            f"Line {place}: expected a banner like "
            "'%%MatrixMarket matrix coordinate real symmetric'."
        )
    for word, known in zip(words, _QUALIFIERS, strict=True):
        if word not in known:
            raise InputError(
                f"Line {place}: a real positive definite matrix is declared "
                f"{' or '.join(known)}, not '{word:.40}'."
            )
    return words


def _numbers(entries: list[Line], width: int, kind: type) -> Any:
    with suppress(ValueError):
        numbers = np.loadtxt([text for _, text in entries], ndmin=2, comments="%")
        if kind is float and numbers.shape == (len(entries), width):
            return numbers
    rows = [(place, text.partition("%")[0].split()) for place, text in entries]
    for place, cells in rows:
        if len(cells) != width:
            wanted = "a row, a column and a value" if width > 1 else "one value"
            raise InputError(f"Line {place}: expected {wanted}, not '{' '.join(cells):.40}'.")
    mark = decimal_mark(rows, usual=".")
    return np.array(
        [[value_of(c, mark, place, k) for k, c in enumerate(cells, 1)] for place, cells in rows],
        kind,
    )


def _from_coordinates(
    numbers: Any, entries: list[Line], n: int, general: bool, notes: list[str]
) -> Any:
    indices, values = numbers[:, :2].astype(float), numbers[:, 2]
    valid = ((indices >= 1) & (indices <= n) & (indices == np.floor(indices))).all(axis=1)
    if not valid.all():
        place = entries[int(valid.argmin())][0]
        raise InputError(f"Line {place}: the row and the column must be integers from 1 to {n}.")
    rows, columns = indices.T.astype(np.int64) - 1
    keys = rows * n + columns
    order = np.argsort(keys, kind="stable")
    if (repeated := np.diff(keys[order]) == 0).any():
        first, second = (entries[k][0] for k in order[repeated.argmax() :][:2])
        raise InputError(
            f"Lines {first} and {second} give the same entry. Remove one, or add them up."
        )
    if not general:
        alone = ~np.isin(columns * n + rows, keys)
        if (~alone & (rows != columns)).any():
            notes.append("The symmetric file lists entries in both triangles. Each counts once.")
        rows, columns = np.r_[rows, columns[alone]], np.r_[columns, rows[alone]]
        values = np.r_[values, values[alone]]
    if values.dtype == object:
        matrix = np.zeros((n, n), object)
        matrix[rows, columns] = values
        return matrix
    return sparse.coo_array((values, (rows, columns)), shape=(n, n))
