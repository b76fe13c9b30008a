"""From bytes to lines, and from the ways people write a number to its value."""

import codecs
import re
import unicodedata
from collections.abc import Iterable
from fractions import Fraction
from typing import TypeAlias

from numerics.matrix_files.entries import fraction
from theory.errors import InputError

#: A line's number in the file, and its text or its cells.
Line: TypeAlias = tuple[int, str]
Row: TypeAlias = tuple[int, list[str]]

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
    rf"[+-]?(?:{_DIGITS}(?: ?/ ?{_DIGITS})?|(?:\d+ ?)?[¼-¾⅐-⅞]|\d+ \d+/\d+|nan|inf|infinity)", re.I
)
_GROUPED = {
    mark: re.compile(rf"[+-]?[1-9]\d{{0,2}}(?:[{mark}]\d{{3}})+") for mark in (".", ",", " '")
}
_OTHER = {".": ",", ",": "."}


def numbered_lines(data: bytes) -> list[Line] | None:
    """The lines that are not blank, or None if this is not text."""
    text = _decoded(data).rstrip("\0")
    if "\0" in text:
        return None
    text = text.translate(_PLAIN).replace("\r\r\n", "\n")
    return [(k, line) for k, line in enumerate(text.splitlines(), 1) if line.strip()]


def _decoded(data: bytes) -> str:
    for marks, encoding in _MARKS:
        if data.startswith(marks):
            return data.decode(encoding, "replace")
    even, odd = data[:400:2], data[1:400:2]
    if odd and abs(even.count(0) - odd.count(0)) > len(odd) / 2:  # ASCII has one zero byte of two
        return data.decode("utf-16-be" if even.count(0) > odd.count(0) else "utf-16-le", "replace")
    # Code pages agree on ASCII. Any other byte spoils its cell, which matters only in a number.
    return data.decode("utf-8", "replace")


def is_number(cell: str) -> bool:
    return _NUMBER.fullmatch(cell) is not None


def decimal_mark(rows: Iterable[Row], usual: str | None) -> str:
    """The file's decimal mark. If only cells like 1.234 have a mark, it must be the usual one."""
    doubtful = None
    for line, cells in rows:
        for cell in cells:
            mark = "." if cell.rfind(".") > cell.rfind(",") else ","
            if mark not in cell or not is_number(cell):
                continue
            if not _GROUPED[mark].fullmatch(cell):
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


def value_of(cell: str, mark: str, line: int, column: int) -> str | Fraction:
    """The cell as Python would write it, or as a fraction. Nothing is rounded."""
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
    if text[-1].isnumeric() and not text[-1].isdecimal():
        part = Fraction(unicodedata.numeric(text[-1])).limit_denominator(10)
        return fraction(text[:-1] or 0) + part
    if mixed := re.fullmatch(r"(\d+) (\d+/\d+)", text):
        return fraction(mixed[1]) + fraction(mixed[2])
    if "/" in text:
        top, bottom = (fraction(_magnitude(part.strip(), mark)) for part in text.split("/"))
        return top / bottom
    whole, point, rest = text.lower().replace("d", "e").partition(mark)
    if _GROUPED[_OTHER[mark]].fullmatch(whole) or _GROUPED[" '"].fullmatch(whole):
        whole = re.sub(r"\D", "", whole)
    literal = whole + ("." if point else "") + rest
    float(literal)  # a stray mark is a ValueError
    if _OTHER[mark] in whole:
        raise ValueError(text)
    return literal
