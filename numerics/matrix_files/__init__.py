"""Users' matrices, from files as people save them and from arrays. This needs SciPy."""

from __future__ import annotations

import gzip
import os
import zlib
from dataclasses import dataclass
from fractions import Fraction
from pathlib import Path
from typing import Any

import numpy as np

from numerics.matrix_files.arrays import read_mat, read_npy, read_npz
from numerics.matrix_files.entries import exact_rows
from numerics.matrix_files.limits import LARGEST_EXACT, MAX_BYTES
from numerics.matrix_files.market import read_market
from numerics.matrix_files.plain_text import numbered_lines
from numerics.matrix_files.tables import read_table
from numerics.matrix_files.validation import as_array, mirrored, validated
from theory.errors import InputError

__all__ = ["LoadedMatrix", "load_matrix"]

_UNREAD = {
    b"\x89HDF": "an HDF5 file",
    b"\xd0\xcf\x11\xe0": "an Excel workbook",
    b"BZh9": "compressed by bzip2",
    b"\xfd7zXZ": "compressed by xz",
    **{bytes([0x80, protocol]): "a pickle, which could run code" for protocol in range(2, 6)},
}
_FORMATS = "Save it as Matrix Market, CSV, .npy, .npz or .mat."


@dataclass(frozen=True)
class LoadedMatrix:
    """A symmetric positive definite ``csr_array`` of floats, and what was assumed to get it.

    ``exact`` holds the same matrix without rounding, if that was asked for and n <= 200.
    """

    matrix: Any
    notes: list[str]
    exact: list[list[Fraction]] | None = None


def load_matrix(
    source: Any, *, layout: str | None = None, variable: str | None = None, exact: bool = False
) -> LoadedMatrix:
    """Read and validate a path, an array or matrix, or a nested list. Nothing is scaled.

    ``layout`` says how the numbers are arranged, and ``variable`` which of a file's matrices is
    meant. They are needed only where a refusal asks for them.
    """
    if layout not in (None, "triangle"):
        raise InputError(f"The layout must be triangle, not {layout!r}.")
    notes: list[str] = []
    if not isinstance(source, str | os.PathLike):
        return _loaded(source, layout, exact, notes)
    try:
        return _loaded(_parsed(_content(Path(source)), variable, notes), layout, exact, notes)
    except InputError as error:
        raise InputError(f"In '{source}': {error}") from None


def _loaded(source: Any, layout: str | None, exact: bool, notes: list[str]) -> LoadedMatrix:
    array = mirrored(as_array(source)) if layout == "triangle" else as_array(source)
    matrix = validated(array, notes)
    if not exact or array.shape[0] > LARGEST_EXACT:
        return LoadedMatrix(matrix, notes)
    dense = array if isinstance(array, np.ndarray) else array.toarray()
    return LoadedMatrix(matrix, notes, exact_rows(dense))


def _content(path: Path) -> bytes:
    try:
        with path.open("rb") as file:
            stream = gzip.GzipFile(fileobj=file) if file.peek(2)[:2] == b"\x1f\x8b" else file
            data = stream.read(MAX_BYTES + 1)
    except (gzip.BadGzipFile, EOFError, zlib.error):
        raise InputError("The gzip data is damaged or cut short.") from None
    except OSError as error:
        raise InputError(f"Cannot read the file: {error.strerror}.") from None
    if len(data) > MAX_BYTES:
        raise InputError(f"The content is larger than the limit of {MAX_BYTES >> 20} MiB.")
    return data


def _parsed(data: bytes, variable: str | None, notes: list[str]) -> Any:
    """The content tells the format, since file names are often wrong."""
    if data.startswith(b"\x93NUMPY"):
        return read_npy(data)
    if data.startswith((b"PK\x03\x04", b"PK\x05\x06")):
        return read_npz(data, variable, notes)
    if data[124:128] in (b"\x00\x01IM", b"\x01\x00MI", b"\x00\x02IM", b"\x02\x00MI"):
        return read_mat(data, variable, notes)
    for magic, kind in _UNREAD.items():
        if data.startswith(magic):
            raise InputError(f"The file is {kind}. {_FORMATS}")
    if data[257:262] == b"ustar":
        raise InputError("The file is a tar archive. Unpack it, and give the matrix's file.")
    lines = numbered_lines(data)
    if lines is None:
        raise InputError(f"The file is neither text nor a known binary format. {_FORMATS}")
    if not lines:
        raise InputError("The file is empty.")
    for start, (_, line) in enumerate(lines[:20]):
        if line.lstrip("% \t").lower().startswith("matrixmarket") and "%" in line:
            return read_market(lines[start:], notes)
    return read_table(lines, notes)
