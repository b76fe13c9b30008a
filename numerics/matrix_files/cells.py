"""From lines to rows of cells."""

import csv
import re
from collections import deque
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import chain, pairwise
from typing import Any

from numerics.matrix_files.displays import (
    COLUMNS,
    FACTOR,
    labelled_blocks,
    numbered_blocks,
    unstacked,
)
from numerics.matrix_files.limits import MAX_CELLS, MAX_PARTS, require_few_comments, require_within
from numerics.matrix_files.plain_text import Line, Row, is_number
from theory.errors import InputError

#: YAML's dashes, R's labels [1,] and [,1], the brackets of Python and SymPy, and Julia's zero.
_PRINTED = [
    (re.compile(r"^\s*+- (?=\[[^][;]*+\]\s*$)"), ""),
    (re.compile(r"\[,(\d+)\]|\[(\d+),\]"), r"No.\1\2"),
    (re.compile(r"[][⎡-⎦]"), ""),
    (re.compile(r"(?<!\S)⋅(?!\S)"), "0"),
]
_UNCLOSED = re.compile(r"\s*+[\[⎡-⎣][^]⎤-⎦]*+")
#: Not a header that starts with the label #, nor a spreadsheet's error value.
_COMMENT = re.compile(r'\s*(#(?![,;\t]|[A-Z/0]+[!?]|N/A)|%|```|"?sep=)')
_QUOTED = re.compile(r'"[^"]*"')
_THOUSANDS = re.compile(r"[-+]?\d{1,3}(?:\.\d{3}){2,}")
_LAST_FIELD = re.compile(r"\.(\d+)([ED][-+]\d\d)?$", re.I)
_AT_HAND = 8


@dataclass(frozen=True)
class LongRow(Sequence[str]):
    """The cells of a long row. A string for each cell of a large table would not fit in memory.

    All rows share one buffer, which goes back to the system in one piece.
    """

    buffer: bytearray
    place: slice
    head: list[str]
    span: range

    def __len__(self) -> int:
        return len(self.span)

    def __getitem__(self, index: Any) -> Any:
        at = self.span[index]
        if isinstance(at, range):
            return LongRow(self.buffer, self.place, self.head, at)
        return self.head[at] if at < _AT_HAND else self._all()[at]

    def __iter__(self) -> Iterator[str]:
        start, stop = self.span.start, self.span.stop
        rest = max(start, _AT_HAND)
        later = (self._all()[rest:stop] for _ in range(stop > rest))  # split only when reached
        return chain(self.head[start:stop], chain.from_iterable(later))

    def _all(self) -> list[str]:
        return self.buffer[self.place].decode().split("\0")


def uncommented(lines: Iterable[Line]) -> Iterator[Line]:
    """And without brackets, a common factor, or delimiters at the end."""
    skipped, unclosed = 0, 0
    for line, text in lines:
        if _COMMENT.match(text):
            text = ""
        elif ("*" in text or "×" in text) and FACTOR.match(text):
            require_within(line, 100, "The text down to the common factor", "lines")
            text = ""
        elif "[" in text or "]" in text or not text.isascii():
            unclosed = line if _UNCLOSED.fullmatch(text) else 0
            for pattern, replacement in _PRINTED:
                text = pattern.sub(replacement, text)
        if (text := text.rstrip(",; \t")) and not text.isspace():
            yield line, text
        else:
            require_few_comments(skipped := skipped + 1)
    if unclosed:
        raise InputError(f"The text is cut short: the bracket on line {unclosed} is never closed.")


def split_rows(lines: Callable[[], Iterable[Line]]) -> tuple[str, list[Row]]:
    """The delimiter, and the rows that hold anything. ``lines`` starts a pass over the text."""
    last: deque[str] = deque(maxlen=50)
    in_blocks = False
    for count, (_, text) in enumerate(uncommented(unstacked(lines())), 1):
        require_within(count, MAX_PARTS, "The table", "rows")
        last.append(text)
        in_blocks = in_blocks or bool(COLUMNS.fullmatch(text))
    delimiter, texts = delimiter_of(list(last)), uncommented(unstacked(lines()))
    joined = numbered_blocks(list(texts)) if in_blocks else texts
    rows = filled_rows((line[0], split_cells(line, delimiter)) for line in joined)
    return delimiter, labelled_blocks(rows)


def filled_rows(found: Iterable[tuple[int, list[str]]]) -> list[Row]:
    rows: list[Row] = []
    total, buffer = 0, bytearray()
    for line, cells in found:
        require_within(total := total + len(cells), MAX_CELLS, "The table", "cells")
        while cells and not cells[-1]:
            cells.pop()
        if not any(cell.strip("-:=+") for cell in cells):  # a rule under the header
            continue
        if len(cells) <= _AT_HAND:
            rows.append((line, cells))
        else:
            start = len(buffer)
            buffer += "\0".join(cells).encode()
            place = slice(start, len(buffer))
            rows.append((line, LongRow(buffer, place, cells[:_AT_HAND], range(len(cells)))))
    return rows


def split_cells(line: Line, delimiter: str) -> list[str]:
    number, text = line
    if '"' not in text:
        if delimiter == " ":
            return _fortran_fields(text) or text.replace(" | ", " ", 1).split()
        return list(map(str.strip, text.split(delimiter)))
    text = " ".join(text.split()) if delimiter == " " else text
    try:
        cells = next(csv.reader([text], delimiter=delimiter, skipinitialspace=True))
    except csv.Error as error:
        raise InputError(f"Line {number}: {error}.") from None
    return list(map(str.strip, cells))


def _fortran_fields(text: str) -> list[str] | None:
    """Columns that touch: all have the same number of decimals, and they end at equal steps."""
    if text.count(".") <= len(text.split()) or not (last := _LAST_FIELD.search(text)):
        return None
    decimals, exponent = len(last[1]), r"[ED][-+]\d\d" if last[2] else ""
    field = re.compile(rf"\s*+([-+]?\d*+\.\d{{{decimals}}}{exponent})", re.I)
    fields, ends = [], [0]
    while match := field.match(text, ends[-1]):
        fields.append(match[1])
        ends.append(match.end())
    if ends[-1] < len(text):
        return None
    if all(text[end] in "-+ \t" for end in ends[1:-1]):  # a sign always starts a number
        return fields
    steps = {after - before for before, after in pairwise(ends[1:])}
    grouped = decimals == 3 and not exponent and any(map(_THOUSANDS.fullmatch, text.split()))
    return fields if len(steps) == 1 and not grouped else None


def delimiter_of(texts: list[str]) -> str:
    """The first candidate that sets numbers apart. A space is one too, and wins if it does better.

    That tells the decimal commas of "4,5 1,25" from the delimiters of "4,5, 1,25".
    """
    sample = [_QUOTED.sub("0", text)[:2000].strip() for text in texts if re.search(r"\d", text)]
    spaced = [text.split() for text in sample]
    if all(cells[1:2] == ["|"] and all(map(is_number, cells[2:])) for cells in spaced):
        return " "  # Stata sets only the labels apart by a bar
    for delimiter in ";|\t,":
        split = [[cell.strip() for cell in text.split(delimiter)] for text in sample]
        numeric = [k for k, cells in enumerate(split) if any(map(is_number, cells[1:]))]
        # In a triangle of size 2, which may follow its size, only one row has a delimiter.
        lone = len(numeric) == 1 and len(sample) < 4 and all(map(is_number, chain(*split)))
        if len(numeric) < min(2, len(sample)) and not lone:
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
