"""Lines of row, column and value, with no banner to say so."""

import re
from collections.abc import Iterator
from itertools import islice
from typing import Any

import numpy as np

from numerics.matrix_files.cells import delimiter_of, split_cells, uncommented
from numerics.matrix_files.entries import nearest_float
from numerics.matrix_files.limits import require_entries, require_shape
from numerics.matrix_files.listings import from_triplets, listed_numbers
from numerics.matrix_files.plain_text import Line, Text, is_number
from numerics.matrix_files.tables import note_captions, whole_numbers
from theory.errors import InputError

#: As SciPy prints a sparse matrix.
_PAIR = re.compile(r"\s*\((\d+), ?(\d+)\)\s+")


def _is_data(cells: list[str]) -> bool:
    """A triplet with a spoilt first cell must not pass for a title."""
    return any(map(is_number, cells[:1])) or (len(cells) == 3 and all(map(is_number, cells[1:])))


class Triplets:
    """The first lines of a text, and its two readings as triplets."""

    def __init__(self, text: Text) -> None:
        self._text = text
        head = list(islice(self._lines(0), 50))
        self._delimiter = delimiter_of([text for _, text in head])
        rows = [(line[0], split_cells(line, self._delimiter)) for line in head]
        self._skip = next((k for k, (_, c) in enumerate(rows) if _is_data(c)), len(rows))
        self._captions, self._rows = rows[: self._skip], rows[self._skip :]

    def _lines(self, skip: int) -> Iterator[Line]:
        lines = uncommented(self._text.lines())
        if self._text.opening.count("(") > 1:
            lines = ((k, _PAIR.sub(r"\1 \2 ", text, 1)) for k, text in lines)
        return islice(lines, skip, None)

    def layouts(self) -> list[str]:
        """Those that the first lines allow."""
        fits = [len(cells) == 3 and bool(whole_numbers(cells[:2])) for _, cells in self._rows[:4]]
        if len(fits) < 2 or not all(fits[1:]):
            return []
        return ["sized-triplets"] * bool(self._sizes()) + ["triplets"] * fits[0]

    def _sizes(self) -> tuple[int, int | None] | None:
        """From n; n n; n count; n n count; or CHOLMOD's n n count and a sign for the triangle."""
        cells = self._rows[0][1] if self._rows else []
        numbers = whole_numbers(cells[:3] if cells[3:] in (["-1"], ["0"], ["1"]) else cells)
        match numbers:
            case [n] | [n, _] if numbers[-1] == n:
                return n, None
            case [n, count] | [n, _, count] if len(numbers) == 2 or numbers[1] == n:
                listed = [whole_numbers(cells[:2]) for _, cells in self._rows[1:]]
                # The entry (1, 1) is no size line, since later indices exceed it.
                return (n, count) if len(numbers) == 2 or max(sum(listed, [0])) <= n else None
        return None

    def read(self, sized: bool, notes: list[str]) -> Any:
        """The diagonal of a definite matrix is full, so the least index tells where they start."""
        n, count, subject = None, None, "The list of triplets"
        if sized:
            if not (sizes := self._sizes()):
                raise InputError("The first line of numbers does not give the size of a square.")
            (n, count), subject = sizes, f"The matrix declared on line {self._rows[0][0]}"
            require_shape((n, n), subject)
            require_entries(count or 0, subject)
        places, triplets = listed_numbers(
            lambda: self._lines(self._skip + sized), 3, count, subject, self._delimiter
        )
        rows, columns, values = triplets
        base = int(min(rows.min(), columns.min()) > 0)
        n = n or int(max(rows.max(), columns.max())) + 1 - base
        require_shape((n, n))
        if rows[-1] == columns[-1] == n and nearest_float(values[-1]) == 0:  # for spconvert
            places, triplets = places[:-1], [column[:-1] for column in triplets]
        one_triangle = bool((rows <= columns).all() or (rows >= columns).all())
        matrix = from_triplets(places, triplets, n, base, one_triangle, notes)
        if len(missing := np.setdiff1d(np.arange(base, n + base), rows[rows == columns])):
            raise InputError(f"There is no triplet for row {missing[0]}, column {missing[0]}.")
        note_captions(list(self._captions), notes)
        notes.append(
            f"The lines were taken for triplets of row, column and value, counted from {base}"
            + (f", after the sizes on line {self._rows[0][0]}." if sized else ".")
            + " They fill one triangle, which was mirrored." * (one_triangle and len(rows) > n)
        )
        return matrix
