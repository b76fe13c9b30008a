"""How programs display a matrix: under a factor, in blocks of columns, or with tall fractions."""

import re
from collections.abc import Iterable, Iterator
from itertools import chain
from typing import Any

import numpy as np

from numerics.matrix_files.entries import fraction, nearest_float
from numerics.matrix_files.plain_text import Line, Row
from numerics.matrix_files.tables import counts_up, is_text
from theory.errors import InputError

#: "1.0e+03 *", or the Live Editor's "10^3 ×", whose exponent a copy may bring down to the line.
FACTOR = re.compile(
    r"^[ \t]*+(?:\w++ = *+)?(?:(\d{1,20}(?:[./]\d{1,20})?(?:e[-+]?\d{1,3})?) *+\*"
    r"|10\^?(-?[1-9]\d{0,2}) *+×)[ \t]*+$",
    re.M,
)
COLUMNS = re.compile(r"\s*Columns? (\d+)(?: (?:through|to|and) (\d+))?:?")
_BRACKETED = re.compile(r" *+[\[⎡-⎣](.*)[]⎤-⎦]\s*")
_BAR = re.compile(r"(?<!\S)[-─]{2,}+(?!\S)")


def scaled(matrix: Any, opening: str, notes: list[str]) -> Any:
    """Times the factor that stands above it in the text, if there is one."""
    if not (match := FACTOR.search(opening)):
        return matrix
    after_numbers = re.search(r"^[ \t]*+[-\d.][-+\de. \t,;]*+$", opening[: match.start()], re.M)
    if after_numbers or FACTOR.search(opening, match.end()):
        raise InputError(f"The factor '{match[0].strip():.40}' is not above the whole matrix.")
    written = match[1] or f"1e{match[2]}"
    notes.append(f"The entries were multiplied by {written}, the factor above them.")
    try:
        factor = fraction(written)
        if matrix.dtype != object:
            with np.errstate(all="ignore"):  # what is not finite is refused later
                return matrix * nearest_float(factor)
        return np.frompyfunc(fraction, 1, 1)(matrix) * factor
    except ZeroDivisionError:
        raise InputError(f"The factor {written} divides by zero.") from None
    except ValueError as error:
        raise InputError(f"An entry {error}.") from None


def unstacked(lines: Iterable[Line]) -> Iterator[Line]:
    """SymPy's ``pprint`` gives a row three lines if it has a fraction with a bar."""
    window: list[Line] = []
    for line in lines:
        window.append(line)
        if len(window) == 3 and (row := _with_fractions([text for _, text in window])):
            yield window[1][0], row
            window.clear()
        elif len(window) == 3:
            yield window.pop(0)
    yield from window


def _with_fractions(texts: list[str]) -> str | None:
    """The middle line, if the others hold a word above and below each bar, and nothing else."""
    inner = [match[1] for text in texts if (match := _BRACKETED.fullmatch(text))]
    if len(inner) < 3 or not (bars := [slice(*bar.span()) for bar in _BAR.finditer(inner[1])]):
        return None
    above, middle, below = inner
    if any([text[bar].strip() for bar in bars] != text.split() for text in (above, below)):
        return None
    fractions = map("/".join, zip(above.split(), below.split(), strict=True))
    return _BAR.sub(lambda _: next(fractions), middle)


def numbered_blocks(lines: list[Line]) -> list[Line]:
    """MATLAB and Octave show a wide matrix in blocks, under "Columns 1 through 7" and so on."""
    marks = [(k, m) for k, (_, text) in enumerate(lines) if (m := COLUMNS.fullmatch(text))]
    if len(marks) < 2 or not marks[0][1][2]:
        return lines
    n, column = marks[1][0] - marks[0][0] - 1, 1
    for block, (k, match) in enumerate(marks):
        if match[1] != str(column) or k != marks[0][0] + block * (n + 1):
            raise InputError(f"Line {lines[k][0]}: the blocks of columns do not fit together.")
        column = int((match[2] or match[1])[:9]) + 1
    blocks = [lines[k + 1 : k + 1 + n] for k, _ in marks]
    rows = [(row[0][0], " ".join(text for _, text in row)) for row in zip(*blocks, strict=False)]
    return lines[: marks[0][0]] + rows + lines[marks[-1][0] + 1 + n :]


def labelled_blocks(rows: list[Row]) -> list[Row]:
    """R and pandas head each block with its column labels, and repeat the row labels."""
    side = [cells[0] for _, cells in rows]
    ends = [k for k in range(2, len(rows) + 1) if side[k - 2 : k] == side[-2:]]
    if len(ends) < 2 or not 1 < (n := ends[1] - ends[0] - 1) < ends[0]:
        return rows
    if ends != list(range(ends[0], len(rows) + 1, n + 1)):
        return rows
    labels, widths = side[-n:], [sum(cell != "\\" for cell in rows[k - n - 1][1]) for k in ends]
    fits = sum(widths) == n and all(
        [(cells[0], len(cells) - 1) for _, cells in rows[k - n : k]] == [(x, width) for x in labels]
        for k, width in zip(ends, widths, strict=True)
    )
    if not fits or not (counts_up(labels) or all(map(is_text, labels))):
        return rows
    return rows[: ends[0] - n - 1] + [
        (rows[ends[0] - n + i][0], [label, *chain(*(rows[k - n + i][1][1:] for k in ends))])
        for i, label in enumerate(labels)
    ]
