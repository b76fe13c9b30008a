"""How bare numbers are arranged. Where two arrangements fit, the caller must choose."""

import math
import re
from collections.abc import Callable, Set
from contextlib import suppress
from functools import partial
from typing import Any, TypeAlias

import numpy as np

from numerics.matrix_files.cells import split_rows
from numerics.matrix_files.choices import LAYOUTS, Choices
from numerics.matrix_files.displays import scaled
from numerics.matrix_files.limits import require_entries
from numerics.matrix_files.listings import unpacked
from numerics.matrix_files.literals import require_complete
from numerics.matrix_files.plain_text import Row, Text, entry_type, is_number, values_of
from numerics.matrix_files.tables import mark_of, note_captions, read_table, whole_numbers
from numerics.matrix_files.triangles import read_triangle
from numerics.matrix_files.triplets import Triplets
from numerics.matrix_files.validation import is_valid
from theory.errors import InputError

#: Takes the notes. It returns None for another shape, and raises for its own with a fault.
Reader: TypeAlias = Callable[[list[str]], Any]
_PACKED = ("packed-lower", "packed-upper", "packed-full")


def read_plain(text: Text, choices: Choices) -> Any:
    triplets = Triplets(text)
    fitting = [choices.layout] if "triplets" in (choices.layout or "") else triplets.layouts()
    readers: dict[Any, Reader] = {k: partial(triplets.read, k != "triplets") for k in fitting}
    try:
        readers = _readers(*split_rows(text.lines), choices.layout) | readers
    except InputError:  # triplets may have more lines than a table
        if not readers or choices.layout not in (None, "triangle", *readers):
            raise
    try:
        return scaled(_decided(readers, choices), text.opening, choices.notes)
    except InputError:
        if gap := re.search(r"\d[\s,;]+(\.\.\.|[…⋯⋮]|:\t:)", text.opening):
            require_complete(gap[1])
        raise


def read_rows(delimiter: str, rows: list[Row], choices: Choices) -> Any:
    return _decided(_readers(delimiter, rows, choices.layout), choices)


def _readers(delimiter: str, rows: list[Row], chosen: str | None) -> dict[str, Reader]:
    readers: dict[str, Reader] = {
        "table": partial(read_table, delimiter, rows),
        "triangle": partial(read_triangle, delimiter, rows),
        "sized": partial(_sized, delimiter, rows),
    }
    return readers | {k: partial(_packed, k, k == chosen, delimiter, rows) for k in _PACKED}


def _decided(readers: dict[str, Reader], choices: Choices) -> Any:
    layout, notes = choices.layout, choices.notes
    if layout is None:
        return _unaided(readers, notes)
    matrix = readers[layout](notes) if layout in readers else None
    if matrix is None and layout == "triangle":  # the other triangle holds zeros
        return _unaided(readers, notes)
    if matrix is None:
        raise InputError(f"The numbers do not form {LAYOUTS[layout]}.")
    choices.layout = None
    return matrix


def _unaided(readers: dict[str, Reader], notes: list[str]) -> Any:
    """A square table that holds a definite matrix is read as such. Any other layout must fit alone.

    That a reading gives a definite matrix never makes it the one, since that would turn a faulty
    matrix into a different, sound one.
    """
    found: dict[str, tuple[Any, list[str]]] = {}
    faults: dict[str, str] = {}
    for layout, reader in readers.items():
        if _is_outranked(layout, found.keys()):
            continue
        remarks: list[str] = []
        try:
            if (matrix := reader(remarks)) is not None:
                found[layout] = (matrix, remarks)
        except InputError as error:
            faults[layout] = str(error)
    if "table" in found and len(found) > 1:
        rivals = [k for k in found if k != "table" and is_valid(found[k][0])]
        if rivals and is_valid(found["table"][0]):
            notes.append(f"The numbers were read as a square table, not as {_option(rivals[0])}.")
            rivals = []
        found = {layout: found[layout] for layout in ("table", *rivals)}
    if "triplets" in found and "sized-triplets" in faults:
        raise InputError(
            f"The numbers could be {', or '.join(map(_option, found))}, or "
            f"{_option('sized-triplets')} with this fault: {faults['sized-triplets']}"
        )
    if len(found) > 1:
        raise InputError(f"The numbers could be {', or '.join(map(_option, found))}. Choose one.")
    if not found:
        if "triangle" in faults:  # its shape fits, so the table's fault would only mislead
            raise InputError(faults["triangle"])
        others = (f"As {_option(k)}: {fault}" for k, fault in faults.items() if k != "table")
        raise InputError(" ".join([faults.get("table", ""), *others]).strip())
    ((matrix, remarks),) = found.values()
    notes += remarks
    return matrix


def _is_outranked(layout: str, found: Set[str]) -> bool:
    if layout == "triplets":  # a line that gives the size and counts the others is no entry
        return "sized-triplets" in found
    if layout in _PACKED:  # rows that have the shape of a matrix were not wrapped by chance
        return bool(found - set(_PACKED))
    return layout != "sized-triplets" and "table" in found


def _option(layout: str) -> str:
    return f"{LAYOUTS[layout]} (--layout {layout})"


def _sized(delimiter: str, rows: list[Row], notes: list[str]) -> Any:
    start, n = _size_line(rows)
    if n is None or not (rest := rows[start + 1 :]):
        return None
    note_captions(rows[:start], notes)
    notes.append(f"Line {rows[start][0]} was taken for the size.")
    matrix = read_triangle(delimiter, rest, notes)
    if matrix is None:
        with suppress(InputError):
            matrix = read_table(delimiter, rest, notes)
    if matrix is not None and len(matrix) != n:
        raise InputError(
            f"Line {rows[start][0]} gives the size {n}, but {len(matrix)} rows follow."
        )
    return matrix


def _size_line(rows: list[Row]) -> tuple[int, int | None]:
    """The first row that starts with a number, and n if that row is "n" or "n n"."""
    start = next((k for k, (_, cells) in enumerate(rows) if is_number(cells[0])), len(rows))
    sizes = whole_numbers(rows[start][1]) if rows[start:] and len(rows[start][1]) < 3 else []
    return start, sizes[0] if len(set(sizes)) == 1 else None


def _packed(layout: str, chosen: bool, delimiter: str, rows: list[Row], notes: list[str]) -> Any:
    """A list of numbers that may be wrapped anywhere, and may follow a size line.

    Without one it could be any vector, so it is read only if its layout was chosen.
    """
    (start, size), full = _size_line(rows), layout == "packed-full"
    for sized in (True, False) if size else (False,):
        body = rows[start + sized :]
        count = sum(len(cells) for _, cells in body)
        n = math.isqrt(count if full else 2 * count)
        if count and count == (n * n if full else n * (n + 1) // 2) and (n == size or not sized):
            if not (sized or chosen):
                if 1 < len(body) < count:  # neither one row nor one column
                    return None
                raise InputError(f"It would be {n} by {n}, and is read if you choose that.")
            if n < 3 and layout == "packed-upper" and not chosen:  # it is the lower one too
                return None
            require_entries(n * n, "The matrix")
            mark = mark_of(body, delimiter)
            values = np.concatenate([values_of(row, mark, entry_type(n)) for row in body])
            note_captions(rows[:start], notes)
            notes += [f"Line {rows[start][0]} was taken for the size."] * sized
            return values.reshape(n, n) if full else unpacked(values, n, layout == "packed-lower")
    return None
