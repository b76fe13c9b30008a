"""Octave's text files, in which comments such as "# rows: 4" describe each variable."""

import re
from collections.abc import Iterator
from itertools import islice, takewhile
from typing import Any

import numpy as np

from numerics.matrix_files.cells import split_rows
from numerics.matrix_files.choices import Choices, named
from numerics.matrix_files.limits import (
    DECLARED,
    MAX_PARTS,
    require_entries,
    require_shape,
    require_within,
)
from numerics.matrix_files.listings import from_triplets, listed_numbers
from numerics.matrix_files.plain_text import Line, Text
from numerics.matrix_files.tables import read_table, whole_numbers
from theory.errors import InputError

HEADER = re.compile(r"^[#%] name: .*\s+[#%] type: ", re.M)
_KEY = re.compile(r"[#%] (\w+): (.*)")


def read_octave(text: Text, choices: Choices) -> Any:
    variables = named((keys["name"], keys) for keys in _headers(text) if "matrix" in keys["type"])
    shapes = {name: tuple(whole_numbers(keys["shape"].split())) for name, keys in variables.items()}
    name = choices.square(shapes)
    keys, shape = variables[name], shapes[name]
    require_shape(shape, DECLARED)
    n, kind = shape[0], keys["type"]

    def body() -> Iterator[Line]:
        lines = (line for line in text.lines() if line[0] > int(keys["end"]))
        return takewhile(lambda line: line[1][0] not in "#%", lines)

    if "complex" in kind or "permutation" in kind:
        raise InputError(f"'{name}' is a {kind}. Save it as a real matrix, full or sparse.")
    if "sparse" in kind:
        (count,) = whole_numbers([keys.get("nnz", "")]) or [0]
        require_entries(count, DECLARED)
        return from_triplets(*listed_numbers(body, 3, count, DECLARED), n, 1, False, choices.notes)
    if "diagonal" in kind:
        places, (values,) = listed_numbers(body, 1, n, DECLARED)
        return from_triplets(places, [np.arange(n), np.arange(n), values], n, 0, False, [])
    require_entries(n * n, DECLARED)
    if "ndims" in keys:
        return listed_numbers(body, 1, n * n, DECLARED)[1][0].reshape(n, n).T
    matrix = read_table(*split_rows(body), choices.notes)
    if len(matrix) != n:
        raise InputError(f"{DECLARED} has {n} rows, but {len(matrix)} follow.")
    return matrix


def _headers(text: Text) -> list[dict[str, str]]:
    """The keys of each variable, with its shape and the last line of its header."""
    headers: list[dict[str, str]] = []
    lines, count = text.lines(), 0
    for place, line in lines:
        if line[0] not in "#%":
            continue
        require_within(count := count + 1, MAX_PARTS, "The file", "lines of headers")
        if not (match := _KEY.fullmatch(line.strip())):
            continue
        key, value = match.groups()
        if key == "name":
            headers.append({"type": "", "shape": ""})
        if headers and key not in ("shape", "end"):
            keys = headers[-1]
            keys[key] = value
            if key == "ndims":
                place, keys["shape"] = next(islice(lines, 1), (place, ""))
            elif key in ("rows", "columns"):
                keys["shape"] += f" {value}"
            keys["end"] = str(place)
    return headers
