"""Harwell–Boeing and Rutherford–Boeing files. SciPy reads only their unsymmetric kind."""

import re
from collections.abc import Iterator
from typing import Any

import numpy as np

from numerics.matrix_files.limits import DECLARED, require_entries, require_shape
from numerics.matrix_files.listings import from_triplets
from numerics.matrix_files.plain_text import Line, Text, entry_type, values_of
from theory.errors import InputError

#: The line with the type and the sizes, and the start of the line with the formats.
HEADER = re.compile(r"^ *([RCIPQ][SUHZR][AE])((?: +\d{1,18}){3,4})\s*\(", re.I | re.M)
#: As in (16I5), (1P,4E20.12), (1P5D16.9) and (3ES25.16E3).
_FORMAT = re.compile(
    r"\((?:(-?\d)P,?)?(\d{0,3})\(?(?:E[SN]?|[IDFG])([1-9]\d?)(?:\.(\d+))?(?:E\d)?\)"
)
_BARE_EXPONENT = re.compile(r"(?<=[\d.])(?=[-+]\d{3}$)")  # Fortran writes 1.0-100 for 1.0E-100
_CUT_SHORT = "The file is cut short: it has fewer numbers than its header says."


def read_boeing(text: Text, notes: list[str]) -> Any:
    lines, counts = text.lines(), ""
    place, line = next(lines)
    while not (header := HEADER.match(line + "(")):
        counts, (place, line) = line, next(lines, (0, ""))
        if not place:
            raise InputError("The Harwell–Boeing header is damaged: line 3 must give the sizes.")
    kind, (n, width, count, *_) = header[1].upper(), map(int, header[2].split())
    if kind[0] not in "RI" or kind[1] == "Z" or kind[2] != "A":
        raise InputError(
            f"Line {place}: the type is {kind}. A definite matrix is real or integer, and must be "
            "assembled, as in RSA."
        )
    require_shape((n, width), DECLARED)
    require_entries(count, DECLARED)
    place, line = next(lines, (place, ""))
    formats = _FORMAT.findall(line.upper().replace(" ", ""))
    if len(formats) < 3 or line.count(")(") + len(re.findall(r"\) +\(", line)) >= len(formats):
        raise InputError(f"Line {place}: expected three formats like (16I5) (16I5) (4E20.12).")
    if any(word.strip("0") for word in counts.split()[4:]):
        next(lines, None)  # it describes the right-hand sides, which come last
    starts = _block(lines, n + 1, formats[0], int)[1]
    if starts[0] != 1 or starts[-1] != count + 1 or (np.diff(starts) < 0).any() or not count:
        raise InputError(f"The column pointers must rise from 1 to {count + 1}.")
    places, rows = _block(lines, count, formats[1], int)
    values = _block(lines, count, formats[2], entry_type(n))[1]
    columns = np.repeat(np.arange(1, n + 1, dtype=np.int32), np.diff(starts))
    return from_triplets(places, [rows, columns, values], n, 1, kind[1] in "SH", notes)


def _block(lines: Iterator[Line], count: int, form: tuple[str, ...], kind: type) -> tuple[Any, Any]:
    """The next numbers, and the line of each."""
    scale, per_line, width, decimals = (int(part or 0) for part in form)
    places = np.empty(count, np.int32)
    full: set[int] = set()  # the lengths of the lines before the last
    numbers: Any = np.empty(count, np.int32 if kind is int else kind)
    for start in range(0, count, per_line or 1):
        place, line = next(lines, (0, ""))
        if not place:
            raise InputError(_CUT_SHORT)
        wanted, cells = min(per_line or 1, count - start), line.split()
        if len(cells) != wanted or max(map(len, cells)) > width:  # the columns touch
            cells = [line[k * width : (k + 1) * width].strip() for k in range(wanted)]
        try:
            if kind is not int:
                cells = [_literal(cell, scale, decimals, place) for cell in cells]
                numbers[start : start + wanted] = values_of((place, cells), ".", kind)
            elif all(cell.isdecimal() and len(cell) < 10 for cell in cells):
                numbers[start : start + wanted] = cells
            else:
                raise InputError(f"Line {place}: expected {wanted} indices, not '{line:.40}'.")
        except InputError:
            usual = max(full) / (per_line or 1) if full else width
            is_short = len(line.rstrip()) < wanted * usual
            if (is_short or kind is int or start + wanted < count) and not next(lines, None):
                raise InputError(_CUT_SHORT) from None
            raise
        places[start : start + wanted] = place
        if start + wanted < count:
            full.add(len(line.rstrip()))
    for used in (width, width - 1):  # SciPy's columns are one narrower than it declares
        if full == {per_line * used} and len(line.rstrip()) < wanted * used:
            raise InputError(f"Line {place}: the file is cut short within its last number.")
    return places, numbers


def _literal(cell: str, scale: int, decimals: int, place: int) -> str:
    """Fortran would shift the point of a number without one, and programs in C would not."""
    cell = _BARE_EXPONENT.sub("E", cell.upper().replace("D", "E").replace("E ", "E+"))
    if cell.strip("+-0.") and ((decimals and "." not in cell) or (scale and "E" not in cell)):
        raise InputError(f"Line {place}: '{cell}' lacks the point or the exponent of its format.")
    return cell
