"""From bytes to lines, and from the ways people write a number to its value."""

import codecs
import re
import unicodedata
from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from fractions import Fraction
from itertools import chain, compress
from typing import IO, Any, TypeAlias

import numpy as np

from numerics.matrix_files.entries import fraction, nearest_float
from numerics.matrix_files.limits import LARGEST_EXACT, MAX_CELLS, MAX_LINE, require_within
from theory.errors import InputError

#: A line's number in the file, and its text or its cells.
Line: TypeAlias = tuple[int, str]
Row: TypeAlias = tuple[int, Sequence[str]]

OTHER_FORMATS = "Save it as Matrix Market, CSV, xlsx, .npy, .npz or .mat."

_MARKS = (
    ((codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE), "utf-32"),
    ((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE), "utf-16"),
)
_PLAIN = str.maketrans(
    dict.fromkeys("−–‐‑", "-")
    | dict.fromkeys("\xa0\u2009\u202f\u3000", " ")
    | dict.fromkeys("\ufeff\u200b\u200e\u200f\x1a", "")
    | {chr(code + 0xFEE0): chr(code) for code in range(0x21, 0x7F)}  # full-width forms
    | {"⁄": "/", "’": "'"}
)
_DIGITS = r"(?:\d[\d.,]*(?:[ ']\d{3}[\d.,]*)*|[.,]\d+)(?:[ed][+-]?\d+)?"
_NUMBER = re.compile(
    rf"[+-]?(?:{_DIGITS}(?: ?//? ?{_DIGITS}|%)?|(?:\d+ ?)?[¼-¾⅐-⅞]|\d+ \d+/\d+|nan|inf|infinity)",
    re.I,
)
_LITERAL = re.compile(r"-?\d+(?:\.\d*)?(?:[eE][+-]?\d+)?")
_GROUPED = {
    mark: re.compile(rf"[+-]?[1-9]\d{{0,2}}(?:[{mark}]\d{{3}})+") for mark in (".", ",", " '")
}
_OTHER = {".": ",", ",": "."}


class Text:
    """A text file, which is decoded afresh for each pass and is never held whole.

    ``opening`` is its first megabyte, which tells the format.
    """

    def __init__(self, file: IO[bytes]) -> None:
        self._file, self._encoding = file, _encoding(file.read(400))
        self.length, self.opening, feeds, returns = 0, "", 0, 0
        for piece in self.pieces():
            self.length += len(piece)
            self.opening = self.opening or (re.sub(r"\r+\n?", "\n", piece) if piece.strip() else "")
            feeds, returns = feeds + piece.count("\n"), returns + piece.count("\r")
            require_within(feeds or returns, MAX_CELLS, "The file", "lines")
        if not self.opening:
            raise InputError("The file is empty.")

    def pieces(self) -> Iterator[str]:
        decoder = codecs.getincrementaldecoder(self._encoding)("replace")
        place, padded = 0, False
        while self._file.seek(place) == place and (data := self._file.read(1 << 20)):
            place += len(data)
            whole = decoder.decode(data, final=len(data) < 1 << 20)
            piece = whole.rstrip("\0")
            if "\0" in piece or (padded and piece):
                raise InputError(
                    f"The file is neither text nor a known binary format. {OTHER_FORMATS}"
                )
            padded = padded or len(piece) < len(whole)
            yield plain(piece)

    def lines(self) -> Iterator[Line]:
        """The lines that are not blank."""
        number, rest = 1, ""
        for piece in chain(self.pieces(), [None]):
            text = rest + (piece or "")
            end = len(text) if piece is None else 1 + _last_line_end(text)
            lines, rest = text[:end].replace("\r\r\n", "\n").splitlines(), text[end:]
            require_within(len(rest), MAX_LINE, f"Line {number + len(lines)}", "characters")
            yield from compress(enumerate(lines, number), map(str.strip, lines))
            number += len(lines)


def plain(text: str) -> str:
    """With ASCII for typeset minus signs, spaces and digits."""
    return text if text.isascii() and "\x1a" not in text else text.translate(_PLAIN)


def _last_line_end(text: str) -> int:
    """A carriage return near the end may still be followed by its line feed."""
    feed = text.rfind("\n")
    return feed if feed >= 0 else text.rfind("\r", 0, -2)


def _encoding(head: bytes) -> str:
    for marks, encoding in _MARKS:
        if head.startswith(marks):
            return encoding
    even, odd = head[::2], head[1::2]
    if odd and abs(even.count(0) - odd.count(0)) > len(odd) / 2:  # ASCII has one zero byte of two
        return "utf-16-be" if even.count(0) > odd.count(0) else "utf-16-le"
    # Code pages agree on ASCII. Any other byte spoils its cell, which matters only in a number.
    return "utf-8"


def is_number(cell: str) -> bool:
    return len(cell) <= 1 << 17 and _NUMBER.fullmatch(cell) is not None


def decimal_mark(rows: Iterable[Row], usual: str | None) -> str:
    """The file's decimal mark. If only cells like 1.234 have a mark, it must be the usual one."""
    doubtful = None
    for line, cells in rows:
        joined = " ".join(cells)
        for cell in cells if "." in joined or "," in joined else ():
            mark = "." if cell.rfind(".") > cell.rfind(",") else ","
            if mark not in cell or not is_number(cell):
                continue
            if not _GROUPED[mark].fullmatch(cell.rstrip("%")):
                return mark
            if cell.count(mark) > 1:
                return _OTHER[mark]
            if mark != usual:
                doubtful = doubtful or (line, cell, mark)
    if doubtful:
        line, cell, mark = doubtful
        raise InputError(
            f"Line {line}: '{cell}' could be {cell.replace(mark, '')} or a decimal fraction. "
            f"Leave out separators of thousands, or write '{cell}0' for the fraction."
        )
    return "."


def entry_type(n: int) -> type:
    """Of the array that holds a matrix of size n: a small one keeps what was written."""
    return object if n <= LARGEST_EXACT else float


def values_of(row: Row, mark: str, kind: type, first_column: int = 1) -> Any:
    line, cells = row[0], list(row[1])
    if kind is float and mark == "." and "_" not in "".join(cells):
        with suppress(ValueError):
            return np.array(cells, float)
    values = [value_of(cell, mark, line, k) for k, cell in enumerate(cells, first_column)]
    return np.array(values if kind is object else list(map(nearest_float, values)), kind)


def value_of(cell: str, mark: str, line: int, column: int) -> str | Fraction:
    """The cell as Python would write it, or as a fraction. Nothing is rounded."""
    if mark == "." and _LITERAL.fullmatch(cell):
        return cell
    place = f"Line {line}, column {column}"
    if not cell:
        raise InputError(f"{place}: the cell is empty. Write 0 for a zero.")
    try:
        if is_number(cell):
            size = _magnitude(cell.lstrip("+-"), mark)
            return size if cell[0] != "-" else "-" + size if isinstance(size, str) else -size
    except ZeroDivisionError:
        raise InputError(f"{place}: '{cell:.40}' divides by zero.") from None
    except ValueError:
        raise InputError(
            f"{place}: '{cell:.40}' is not a number with '{mark}', the file's decimal mark."
        ) from None
    hint = " Save the file as UTF-8." if "\ufffd" in cell else ""
    raise InputError(f"{place}: '{cell:.40}' is not a number.{hint}")


def _magnitude(text: str, mark: str) -> str | Fraction:
    if text[-1] == "%":
        return fraction(_magnitude(text[:-1], mark)) / 100
    if text[-1].isnumeric() and not text[-1].isdecimal():
        part = Fraction(unicodedata.numeric(text[-1])).limit_denominator(10)
        return fraction(text[:-1] or 0) + part
    if mixed := re.fullmatch(r"(\d+) (\d+/\d+)", text):
        return fraction(mixed[1]) + fraction(mixed[2])
    if "/" in text:
        top, bottom = (fraction(_magnitude(part.strip(), mark)) for part in re.split("/+", text))
        return top / bottom
    whole, point, rest = text.lower().replace("d", "e").partition(mark)
    if _GROUPED[_OTHER[mark]].fullmatch(whole) or _GROUPED[" '"].fullmatch(whole):
        whole = re.sub(r"\D", "", whole)
    literal = whole + ("." if point else "") + rest
    float(literal)  # a stray mark is a ValueError
    if _OTHER[mark] in whole:
        raise ValueError(text)
    return literal
