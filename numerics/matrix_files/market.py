"""Matrix Market files.

The entries are read here rather than by ``scipy.io.mmread``, which takes 1,5 or 1/2 for 1 and
doubles the entries of a symmetric file that lists both triangles.
"""

from collections.abc import Iterator
from itertools import islice
from typing import Any

from numerics.matrix_files.limits import require_entries, require_few_comments, require_shape
from numerics.matrix_files.listings import from_triplets, listed_numbers, unpacked
from numerics.matrix_files.plain_text import Line, Text
from theory.errors import InputError

_QUALIFIERS = (
    ("coordinate", "array"),
    ("real", "double", "integer", "unsigned-integer"),
    ("general", "symmetric", "hermitian"),
)


def read_market(file: Text, start: int, notes: list[str]) -> Any:
    """The banner comes after ``start`` other lines."""

    def body(skip: int) -> Iterator[Line]:
        return islice(_uncommented(islice(file.lines(), start + 1, None)), skip, None)

    layout, _, symmetry = _banner(*next(islice(file.lines(), start, None)))
    place, text = next(body(0), (0, ""))
    if not place:
        raise InputError("The Matrix Market file has no line with the sizes.")
    sizes, listed, general = text.split(), layout == "coordinate", symmetry == "general"
    if len(sizes) != 2 + listed or not all(s.isdecimal() and len(s) < 100 for s in sizes):
        wanted = "rows, columns and entries" if listed else "rows and columns"
        raise InputError(f"Line {place}: expected the numbers of {wanted}, not '{text:.40}'.")
    n, subject = int(sizes[0]), f"The matrix declared on line {place}"
    require_shape((n, int(sizes[1])), subject)
    count = int(sizes[2]) if listed else n * n if general else n * (n + 1) // 2
    require_entries(count, subject)
    places, columns = listed_numbers(lambda: body(1), 3 if listed else 1, count, subject)
    if listed:
        return from_triplets(places, columns, n, 1, not general, notes)
    return columns[0].reshape(n, n).T if general else unpacked(columns[0], n, lower=False)


def _uncommented(lines: Iterator[Line]) -> Iterator[Line]:
    skipped = 0
    for line in lines:
        if "%" not in line[1] and "#" not in line[1]:
            yield line
        elif line[1].lstrip()[0] in "%#":
            require_few_comments(skipped := skipped + 1)
        else:
            yield line[0], line[1].partition("%")[0]


def _banner(place: int, text: str) -> list[str]:
    words = text.lower().lstrip("% \t").split()[2:]
    if len(words) != len(_QUALIFIERS):
        raise InputError(
            f"Line {place}: expected a banner like "
            "'%%MatrixMarket matrix coordinate real symmetric'."
        )
    for word, known in zip(words, _QUALIFIERS, strict=True):
        if word not in known:
            raise InputError(
                f"Line {place}: a real positive definite matrix is declared "
                f"{' or '.join(known)}, not '{word:.40}'."
            )
    return words
