"""One triangle of a symmetric matrix, written as rows with blanks in the other."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from numerics.matrix_files.limits import require_entries
from numerics.matrix_files.literals import require_complete
from numerics.matrix_files.plain_text import Row, entry_type, is_number, values_of
from numerics.matrix_files.tables import counts_up, is_text, mark_of, note_captions, without_margin
from theory.errors import InputError

_BLANKS = ("", "-")
_HEADINGS = 3  # titles and labels that hold numbers


def read_triangle(delimiter: str, rows: list[Row], notes: list[str]) -> Any:
    """None if the rows have another shape."""
    numeric = [k for k, (_, cells) in enumerate(rows) if any(map(is_number, cells))]
    if not numeric or len(numeric) > _HEADINGS + max(len(cells) for _, cells in rows):
        return None
    first, end = numeric[0], numeric[-1] + 1
    for start in range(first, min(first + _HEADINGS + 1, end - 1)):
        body, margin = without_margin(rows[start:end])
        side = [cells[0] for _, cells in body]
        headings = [cells for _, cells in rows[first:start]]
        repeated = any(_repeats(cells, side) for cells in headings)
        labelled = all(map(is_text, side)) or counts_up(side) or repeated
        for labels in range(1 + labelled):
            found = _entries([(line, cells[labels:]) for line, cells in body])
            if found and all(
                _is_heading(cells, len(body)) or (labels and _repeats(cells, side))
                for cells in headings
            ):
                captions = rows[:start] + rows[end:]
                _require_all_rows(captions, len(body), margin + labels, bool(labels), delimiter)
                note_captions(captions, notes)
                notes += ["The first column was taken for row labels."] * labels
                notes.append("The file holds one triangle, which was mirrored.")
                return _filled(*found, delimiter, margin + labels)
    return None


def _entries(rows: list[Row]) -> tuple[list[Row], list[int], list[int]] | None:
    """The entries of each row, the column where they belong, and the blanks on their left."""
    n = len(rows)
    for starts, blanks, lengths in (
        ([0] * n, [0] * n, range(1, n + 1)),
        (range(n), range(n), range(n, 0, -1)),
        (range(n), [0] * n, range(n, 0, -1)),
    ):
        spans = list(zip(rows, blanks, lengths, strict=True))
        if all(
            len(cells) >= left + length
            and cells[left] not in _BLANKS
            and all(cell in _BLANKS for cell in (*cells[:left], *cells[left + length :]))
            for (_, cells), left, length in spans
        ):
            entries = [(line, cells[left : left + length]) for (line, cells), left, length in spans]
            return entries, list(starts), list(blanks)
    return None


def _repeats(cells: Sequence[str], side: list[str]) -> bool:
    """Numbers that fill both edges are labels, since a triangle's entries fill only one."""
    filled, n = [cell for cell in cells if cell], len(side)
    return filled[-n:] == side and len(set(side)) == n and not any(map(is_number, filled[:-n]))


def _is_heading(cells: Sequence[str], n: int) -> bool:
    filled = [cell for cell in cells if cell]
    if len(filled) in (n, n + 1) and counts_up(filled[-n:]) and not is_number("".join(filled[:-n])):
        return True
    return is_text(filled[0]) and sum(map(is_number, filled)) < max(n - 1, 2)


def _require_all_rows(
    captions: list[Row], n: int, indent: int, labelled: bool, delimiter: str
) -> None:
    """A triangle that has lost its longest row, or its diagonal, looks like a smaller one."""
    names = {cell for _, cells in captions if sum(map(bool, cells)) > 1 for cell in cells}
    for line, cells in captions:
        require_complete(" ".join(cells))
        columns = len(cells) - indent
        wider = columns == n + 1 if delimiter == " " else columns > n
        if wider or (labelled and len(cells) == indent and cells[-1] in names):
            raise InputError(
                f"Line {line} suggests a larger matrix than the triangle of {n} rows. Give every "
                "row with its diagonal entry, or remove that line."
            )


def _filled(
    rows: list[Row], starts: list[int], blanks: list[int], delimiter: str, indent: int
) -> Any:
    n = len(rows)
    require_entries(n * n, "The table")
    mark, kind = mark_of(rows, delimiter), entry_type(n)
    matrix: Any = np.empty((n, n), kind)
    for k, row in enumerate(rows):
        span = slice(starts[k], starts[k] + len(row[1]))
        matrix[k, span] = matrix[span, k] = values_of(row, mark, kind, 1 + indent + blanks[k])
    return matrix
