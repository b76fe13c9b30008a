"""CSV, TSV and space-separated text, with whatever title and labels surround the numbers."""

import csv
import re
from collections import Counter
from contextlib import suppress
from typing import Any

import numpy as np

from numerics.matrix_files.limits import require_entries
from numerics.matrix_files.spelling import Line, Row, decimal_mark, is_number, value_of
from theory.errors import InputError

_BRACKETS = str.maketrans("", "", "[]")
_QUOTED = re.compile(r'"[^"]*"')
_SPACED_DECIMAL_COMMAS = re.compile(r"\d +[+-]?\d+,\d|\d,\d+(?:[eE][+-]?\d+)? +[+-]?\d")


def read_table(lines: list[Line], notes: list[str]) -> Any:
    delimiter, rows = _split(lines)
    rows = _without_labels(_without_captions(rows, notes), notes)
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
    return np.array([_values(row, mark) for row in rows])


def _values(row: Row, mark: str) -> Any:
    line, cells = row
    if mark == "." and "_" not in "".join(cells):
        with suppress(ValueError):
            return np.array(cells, dtype=float)
    return [value_of(cell, mark, line, column) for column, cell in enumerate(cells, 1)]


def _split(lines: list[Line]) -> tuple[str, list[Row]]:
    lines = [
        (k, text.translate(_BRACKETS).rstrip("; \t"))
        for k, text in lines
        if not re.match(r'\s*(#(?![,;\t]|[A-Z/0]+[!?]|N/A)|%|"?sep=)', text)
    ]
    delimiter = _delimiter([text for _, text in lines if re.search(r"\d", text)])
    rows = []
    for line, text in lines:
        text = " ".join(text.split()) if delimiter == " " else text
        try:
            read = next(csv.reader([text], delimiter=delimiter, skipinitialspace=True))
        except csv.Error as error:
            raise InputError(f"Line {line}: {error}.") from None
        cells = [cell.strip() for cell in read]
        while cells and not cells[-1]:
            cells.pop()
        if any(cell.strip("-:=") for cell in cells):
            rows.append((line, cells))
    return delimiter, rows


def _delimiter(texts: list[str]) -> str:
    """The first candidate that most lines have. A comma may also be the decimal mark."""
    sample = [_QUOTED.sub("x", text[:2000]).strip() for text in texts[-50:]]
    sample = [text for text in sample if not _is_prose(text)] or sample
    for delimiter in ";\t|,":
        if 2 * sum(delimiter in text for text in sample) > len(sample):
            if delimiter == "," and any(map(_SPACED_DECIMAL_COMMAS.search, sample)):
                return "," if all("/" in text or "." in text for text in sample) else " "
            aligned = delimiter == "\t" and any(
                re.search(r"\S\t *\t|\d +-?\d+\.", t) for t in sample
            )
            return " " if aligned and _is_rectangular(sample) else delimiter
    return " "


def _is_prose(text: str) -> bool:
    return re.search(r"(?<![\w.])\d[\d.,/eE+-]*\"?[\s,;|]*$|[,;\t|] *[\"x+.\d-]", text) is None


def _is_rectangular(texts: list[str]) -> bool:
    return len({len(text.split()) for text in texts}) == 1


def _usual_width(rows: list[Row]) -> int:
    counts = Counter(len(cells) for _, cells in rows)
    return max(counts, key=lambda width: (counts[width], width))


def _is_text(cell: str) -> bool:
    return bool(cell) and not is_number(cell)


def _without_captions(rows: list[Row], notes: list[str]) -> list[Row]:
    """Drop what stands above and below the numbers: titles, column names and footers."""
    numeric = [row for row in rows if any(map(is_number, row[1][1:] or row[1]))]
    if not numeric:
        found = f" Line {rows[-1][0]} begins with '{rows[-1][1][0]:.40}'." if rows else ""
        raise InputError(f"There is no table of numbers.{found}")
    width = _usual_width([row for row in numeric if len(row[1]) > 1] or numeric)

    def is_caption(cells: list[str]) -> bool:
        words, numbers = sum(map(_is_text, cells[1:])), sum(map(is_number, cells[1:]))
        if _is_text(cells[0]):
            return words >= numbers or (words > 0 and len(cells) != width)
        return words > numbers and not (is_number(cells[0]) and len(cells) == width)

    kept = [k for k, (_, cells) in enumerate(rows) if not is_caption(cells)]
    if not kept:
        raise InputError(f"There is no table of numbers. Line {numeric[0][0]} is mostly text.")
    first, last = kept[0], kept[-1]
    while first < last and _is_text(rows[first][1][0]) and len(rows[first][1]) != width:
        if _is_text(rows[last][1][0]) and last - first + 1 < width:
            break  # it is needed to make the table square, so it is a faulty row
        first += 1
    if skipped := [str(line) for line, _ in rows[:first] + rows[last + 1 :]]:
        where = f"line {skipped[0]}" if len(skipped) == 1 else f"lines {', '.join(skipped[:8])}"
        notes.append(f"The text on {where} was taken for a title or labels.")
    rows = rows[first : last + 1]
    while all(len(cells) > 1 and not cells[0] for _, cells in rows):
        rows = [(line, cells[1:]) for line, cells in rows]
    return rows


def _counts_up(cells: list[str]) -> bool:
    """Whether these are the labels 0, 1, 2, ... or 1, 2, 3, ..."""
    if len(cells) < 2 or not all(re.fullmatch(r"\d{1,9}(\.0*(e\+00)?)?", cell) for cell in cells):
        return False
    return [float(cell) for cell in cells] in (list(range(k, k + len(cells))) for k in (0, 1))


def _without_labels(rows: list[Row], notes: list[str]) -> list[Row]:
    """Numbers are taken for labels only if the table is square without them and not with them."""
    top, rest = rows[0][1], rows[1:]
    side = [cells[0] for _, cells in rest]
    size, width = len(rest), _usual_width(rest or rows)
    cornered = len(top) == width == size + 1 and (
        (not top[0] and (top[1:] == side or _counts_up(top[1:]) or all(map(_is_text, side))))
        or (_is_text(top[0]) and top[1:] == side)
    )
    cornered = cornered and (size > 1 or not top[0])
    named_rows = bool(rest) and all(map(_is_text, side)) and size + 1 == width
    if (
        cornered
        or (len(top) == size and width in (size, size + 1) and _counts_up(top))
        or (named_rows and _counts_up(top[1:]))
    ):
        notes.append(f"The numbers on line {rows[0][0]} were taken for column labels.")
        rows = rest
    side = [cells[0] for _, cells in rows]
    extra = width == len(rows) + 1
    if width > 1 and (
        cornered
        or (extra and (_counts_up(side) or any(map(_is_text, side))))
        or all(map(_is_text, side))
    ):
        notes.append("The first column was taken for row labels.")
        return [(line, cells[1:]) for line, cells in rows]
    return rows
