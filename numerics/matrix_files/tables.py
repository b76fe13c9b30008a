"""A square table, with whatever title and labels surround the numbers."""

import re
from collections import Counter
from collections.abc import Iterable, Sequence
from typing import Any

import numpy as np

from numerics.matrix_files.limits import require_entries, require_shape
from numerics.matrix_files.plain_text import Row, decimal_mark, entry_type, is_number, values_of
from theory.errors import InputError


def read_table(delimiter: str, rows: list[Row], notes: list[str]) -> Any:
    whole = rows
    rows, margin = without_margin(_without_captions(rows, notes))
    rows, labels = _without_labels(rows, notes)
    width = _usual_width(rows)
    require_entries(width * len(rows), "The table")
    for line, cells in rows:
        if len(cells) != width:
            other = next(line for line, cells in rows if len(cells) == width)
            raise InputError(
                f"The table is not square: line {line} has {len(cells)} "
                f"{'entry' if len(cells) == 1 else 'entries'}, but line {other} has {width}."
            )
    require_shape((len(rows), width))
    if width == 1 and (labels or sum(bool(re.search(r"\d", "".join(c))) for _, c in whole) > 1):
        raise InputError(f"There is no table, but only one number amid text, on line {rows[0][0]}.")
    mark, kind = mark_of(rows, delimiter), entry_type(width)
    matrix: Any = np.empty((width, width), kind)
    for k, row in enumerate(rows):
        matrix[k] = values_of(row, mark, kind, 1 + margin + labels)
    return matrix


def mark_of(rows: Iterable[Row], delimiter: str) -> str:
    """Semicolons come from the locales in which 1.234 may be a whole number."""
    return decimal_mark(rows, usual=None if delimiter == ";" else ".")


def without_margin(rows: list[Row]) -> tuple[list[Row], int]:
    """And how many empty columns there were on the left."""
    margin = min(next(k for k, cell in enumerate(cells) if cell) for _, cells in rows)
    return [(line, cells[margin:]) for line, cells in rows], margin


def note_captions(rows: list[Row], notes: list[str]) -> None:
    if skipped := [str(line) for line, _ in rows]:
        where = f"line {skipped[0]}" if len(skipped) == 1 else f"lines {', '.join(skipped[:8])}"
        notes.append(f"The text on {where} was taken for a title or labels.")


def _usual_width(rows: list[Row]) -> int:
    counts = Counter(len(cells) for _, cells in rows)
    return max(counts, key=lambda width: (counts[width], width))


def is_text(cell: str) -> bool:
    return bool(cell) and not is_number(cell)


def _without_captions(rows: list[Row], notes: list[str]) -> list[Row]:
    """Drop what stands above and below the numbers: titles, column names and footers."""
    numeric = [row for row in rows if any(map(is_number, row[1][1:] or row[1]))]
    width = _usual_width(numeric) if numeric else 0

    def is_caption(cells: Sequence[str]) -> bool:
        words, numbers = sum(map(is_text, cells[1:])), sum(map(is_number, cells[1:]))
        if is_text(cells[0]):
            return words >= numbers or (words > 0 and len(cells) != width)
        return words > numbers and not (is_number(cells[0]) and len(cells) == width)

    first = next((k for k, (_, cells) in enumerate(rows) if not is_caption(cells)), -1)
    if first < 0:
        found = f" Line {rows[-1][0]} begins with '{rows[-1][1][0]:.40}'." if rows else ""
        raise InputError(f"There is no table of numbers.{found}")
    last = next(k for k in reversed(range(len(rows))) if not is_caption(rows[k][1]))

    def is_spare(cells: Sequence[str]) -> bool:
        """Words and then a number, like "Table 3", in a row that a square does not need."""
        needed = width - is_text(rows[(first + last) // 2][1][0])
        return is_text(cells[0]) and len(cells) != width and last - first >= max(needed, 1)

    while is_spare(rows[first][1]):
        first += 1
    while is_spare(rows[last][1]):
        last -= 1
    note_captions(rows[:first] + rows[last + 1 :], notes)
    return rows[first : last + 1]


def counts_up(cells: Sequence[str]) -> bool:
    """Whether these are the labels 0, 1, 2, ... or 1, 2, 3, ..."""
    if len(cells) < 2 or not all(re.fullmatch(r"\d{1,9}(\.0*(e\+00)?)?", cell) for cell in cells):
        return False
    return cells[0][0] in "01" and all(
        float(cell) == k for k, cell in enumerate(cells, int(cells[0][0]))
    )


def _without_labels(rows: list[Row], notes: list[str]) -> tuple[list[Row], int]:
    """The entries, and how many columns were dropped on their left.

    Numbers along both edges are labels only if they count up. With any others, the table looks just
    like a symmetric matrix that has lost its first entry.
    """
    (line, top), rest = rows[0], rows[1:]
    side = [cells[0] for _, cells in rest]
    size, width = len(rest), _usual_width(rest or rows)
    cornered = size > 0 and len(top) == width == size + 1 and not is_number(top[0])
    over_names = not top[0] and all(map(is_text, side))
    if (cornered and (counts_up(top[1:]) or over_names)) or (
        len(top) == size and width - size in (0, 1) and counts_up(top)
    ):
        notes.append(f"The numbers on line {line} were taken for column labels.")
        rows = rest
    elif cornered and list(top[1:]) == side:
        raise InputError(
            f"Line {line}, column 1: the cell is {repr(top[0][:40]) if top[0] else 'empty'}. Give "
            "its number, or if the first row and column are labels, remove them."
        )
    side, size = [cells[0] for _, cells in rows], len(rows)
    counted = width == size + 1 and (counts_up(side) or any(map(is_text, side)))
    labels = int(counted or (width > 1 and all(map(is_text, side))))
    if labels:
        notes.append("The first column was taken for row labels.")
    end = labels + size
    beyond = [cells[end:] for _, cells in rows if len(cells) > end]
    if size > 1 and beyond and not any(is_number(cell) for cells in beyond for cell in cells):
        notes.append("The text to the right of the numbers was taken for labels or remarks.")
        return [(line, cells[labels:end]) for line, cells in rows], labels
    return [(line, cells[labels:]) for line, cells in rows], labels


def whole_numbers(cells: Sequence[str]) -> list[int]:
    """Sizes or indices, which some programs write as floats. Empty if a cell is anything else."""
    if not all(re.fullmatch(r"\d{1,18}(\.\d*)?([eE]\+\d\d?)?", cell) for cell in cells):
        return []
    values = [float(cell) for cell in cells]
    return list(map(int, values)) if all(map(float.is_integer, values)) else []
