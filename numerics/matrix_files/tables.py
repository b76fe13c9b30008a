"""CSV, TSV and space-separated text, with whatever title and labels surround the numbers."""

import csv
import re
from collections import Counter
from contextlib import suppress
from typing import Any

import numpy as np

from numerics.matrix_files.limits import LARGEST_EXACT, require_entries
from numerics.matrix_files.plain_text import Line, Row, decimal_mark, is_number, value_of
from theory.errors import InputError

#: As Python prints an array, and as R prints the labels [1,] and [,1].
_BRACKETS = re.compile(r"\[,(\d+)\]|\[(\d+),\]|[][]")
#: Not a header that starts with the label #, nor a spreadsheet's error value.
_COMMENT = re.compile(r'\s*(#(?![,;\t]|[A-Z/0]+[!?]|N/A)|%|"?sep=)')
_QUOTED = re.compile(r'"[^"]*"')


def read_table(lines: list[Line], notes: list[str]) -> Any:
    delimiter, rows = _split(lines)
    rows, margin = _without_captions(rows, notes), 0
    while all(len(cells) > 1 and not cells[0] for _, cells in rows):
        rows, margin = [(line, cells[1:]) for line, cells in rows], margin + 1
    rows, labels = _without_labels(rows, notes)
    width = _usual_width(rows)
    require_entries(width * len(rows), "The table")
    # Semicolons come from the locales in which 1.234 may be a whole number.
    mark = decimal_mark(rows, usual=None if delimiter == ";" else ".")
    for line, cells in rows:
        if len(cells) != width:
            other = next(line for line, cells in rows if len(cells) == width)
            raise InputError(
                f"The table is not square: line {line} has {len(cells)} "
                f"{'entry' if len(cells) == 1 else 'entries'}, but line {other} has {width}."
            )
    kind = object if width <= LARGEST_EXACT else float
    return np.array([_values(row, mark, 1 + margin + labels, kind) for row in rows], kind)


def _values(row: Row, mark: str, first_column: int, kind: type) -> Any:
    line, cells = row
    if kind is float and mark == "." and "_" not in "".join(cells):
        with suppress(ValueError):
            return np.array(cells, dtype=float)
    return [value_of(cell, mark, line, k) for k, cell in enumerate(cells, first_column)]


def _split(lines: list[Line]) -> tuple[str, list[Row]]:
    lines = [
        (k, _BRACKETS.sub(r"\1\2", text).rstrip(",; \t"))
        for k, text in lines
        if not _COMMENT.match(text)
    ]
    delimiter, rows = _delimiter([text for _, text in lines]), []
    for line, text in lines:
        text = " ".join(text.split()) if delimiter == " " else text
        try:
            read = next(csv.reader([text], delimiter=delimiter, skipinitialspace=True))
        except csv.Error as error:
            raise InputError(f"Line {line}: {error}.") from None
        cells = [cell.strip() for cell in read]
        while cells and not cells[-1]:
            cells.pop()
        if any(cell.strip("-:=") for cell in cells):  # not a rule under the header
            rows.append((line, cells))
    return delimiter, rows


def _delimiter(texts: list[str]) -> str:
    """The first candidate that sets numbers apart. A space is one too, and wins if it does better.

    That tells the decimal commas of "4,5 1,25" from the delimiters of "4,5, 1,25".
    """
    sample = [
        _QUOTED.sub("0", text)[:2000].strip() for text in texts[-50:] if re.search(r"\d", text)
    ]
    spaced = [text.split() for text in sample]
    for delimiter in ";|\t,":
        split = [[cell.strip() for cell in text.split(delimiter)] for text in sample]
        numeric = [k for k, cells in enumerate(split) if any(map(is_number, cells[1:]))]
        if len(numeric) < min(2, len(sample)):
            continue
        widths = {len(spaced[k]) for k in numeric}
        if delimiter in ";|" or len(widths) != 1 or widths == {1}:
            return delimiter
        faults, by_space = (
            sum(_faults(way[k], delimiter) for k in numeric) for way in (split, spaced)
        )
        return " " if by_space < faults else delimiter
    return " "


def _faults(cells: list[str], delimiter: str) -> int:
    """Between commas, "5 100" is more likely the halves of two numbers than one number."""
    return sum(
        not is_number(cell) or (delimiter == "," and " " in cell and "/" not in cell)
        for cell in cells
    )


def _usual_width(rows: list[Row]) -> int:
    counts = Counter(len(cells) for _, cells in rows)
    return max(counts, key=lambda width: (counts[width], width))


def _is_text(cell: str) -> bool:
    return bool(cell) and not is_number(cell)


def _without_captions(rows: list[Row], notes: list[str]) -> list[Row]:
    """Drop what stands above and below the numbers: titles, column names and footers."""
    numeric = [row for row in rows if any(map(is_number, row[1][1:] or row[1]))]
    width = _usual_width(numeric) if numeric else 0

    def is_caption(cells: list[str]) -> bool:
        words, numbers = sum(map(_is_text, cells[1:])), sum(map(is_number, cells[1:]))
        if _is_text(cells[0]):
            return words >= numbers or (words > 0 and len(cells) != width)
        return words > numbers and not (is_number(cells[0]) and len(cells) == width)

    first = next((k for k, (_, cells) in enumerate(rows) if not is_caption(cells)), -1)
    if first < 0:
        found = f" Line {rows[-1][0]} begins with '{rows[-1][1][0]:.40}'." if rows else ""
        raise InputError(f"There is no table of numbers.{found}")
    last = next(k for k in reversed(range(len(rows))) if not is_caption(rows[k][1]))

    def is_spare(cells: list[str]) -> bool:
        """Words and then a number, like "Table 3", in a row that a square does not need."""
        needed = width - _is_text(rows[(first + last) // 2][1][0])
        return _is_text(cells[0]) and len(cells) != width and last - first >= max(needed, 1)

    while is_spare(rows[first][1]):
        first += 1
    while is_spare(rows[last][1]):
        last -= 1
    if skipped := [str(line) for line, _ in rows[:first] + rows[last + 1 :]]:
        where = f"line {skipped[0]}" if len(skipped) == 1 else f"lines {', '.join(skipped[:8])}"
        notes.append(f"The text on {where} was taken for a title or labels.")
    return rows[first : last + 1]


def _counts_up(cells: list[str]) -> bool:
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
    over_names = not top[0] and all(map(_is_text, side))
    if (cornered and (_counts_up(top[1:]) or over_names)) or (
        len(top) == size and width - size in (0, 1) and _counts_up(top)
    ):
        notes.append(f"The numbers on line {line} were taken for column labels.")
        rows = rest
    elif cornered and top[1:] == side:
        raise InputError(
            f"Line {line}, column 1: the cell is {f'{top[0]!r:.40}' if top[0] else 'empty'}. Give "
            "its number, or if the first row and column are labels, remove them."
        )
    side, size = [cells[0] for _, cells in rows], len(rows)
    counted = width == size + 1 and (_counts_up(side) or any(map(_is_text, side)))
    labels = int(counted or (width > 1 and all(map(_is_text, side))))
    if labels:
        notes.append("The first column was taken for row labels.")
    end = labels + size
    beyond = [cell for _, cells in rows for cell in cells[end:]]
    if size > 1 and beyond and not any(map(is_number, beyond)):
        notes.append("The text to the right of the numbers was taken for labels or remarks.")
        return [(line, cells[labels:end]) for line, cells in rows], labels
    return [(line, cells[labels:]) for line, cells in rows], labels
