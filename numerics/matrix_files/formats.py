"""Which reader a file needs. The content tells, since file names are often wrong."""

import os
from contextlib import ExitStack, suppress
from itertools import islice
from typing import IO, Any

from numerics.matrix_files import boeing, matlab, octave
from numerics.matrix_files.arrays import read_npy, read_npz
from numerics.matrix_files.cells import split_rows
from numerics.matrix_files.choices import Choices
from numerics.matrix_files.containers import opened_zip, spooled, unpacked, unzipped
from numerics.matrix_files.displays import scaled
from numerics.matrix_files.layouts import read_plain
from numerics.matrix_files.limits import reading, require_bytes
from numerics.matrix_files.market import read_market
from numerics.matrix_files.pasted import read_pasted
from numerics.matrix_files.plain_text import OTHER_FORMATS, Text
from numerics.matrix_files.tables import read_table
from numerics.matrix_files.validation import is_valid
from numerics.matrix_files.workbooks import read_workbook
from theory.errors import InputError

_UNREAD = {
    b"\x89HDF": "an HDF5 file",
    b"\xd0\xcf\x11\xe0": "an old or encrypted Excel workbook",
    b"Octave-1-": "in Octave's binary format",
    **{bytes([0x80, protocol]): "a pickle, which could run code" for protocol in range(2, 6)},
}
_LAYERS = 3  # as in .mtx.gz within .tar.gz


def read_file(path: str | os.PathLike[str], choices: Choices) -> Any:
    try:
        with ExitStack() as stack:
            file: IO[bytes] = stack.enter_context(open(path, "rb"))
            if not os.path.isfile(path):  # a pipe can be read only once
                file = stack.enter_context(spooled(file))
            for _ in range(_LAYERS + 1):
                require_bytes(file.seek(0, os.SEEK_END))
                file.seek(0)
                head = file.read(512)
                file.seek(0)
                if head.startswith((b"PK\x03\x04", b"PK\x05\x06")):
                    with reading("zip"), opened_zip(file) as archive:
                        if "xl/workbook.xml" in archive.namelist():
                            return read_workbook(file, archive, choices)
                        if any(name.endswith(".npy") for name in archive.namelist()):
                            return read_npz(file, archive, choices)
                        if {"mimetype", "[Content_Types].xml"} & set(archive.namelist()):
                            raise InputError("Of office files, only xlsx is read. Save it as that.")
                        inner: IO[bytes] | None = unzipped(archive, choices)
                else:
                    inner = unpacked(file, head, choices)
                if inner is None:
                    return _read(file, head, choices)
                file = stack.enter_context(inner)
    except OSError as error:
        raise InputError(f"Cannot read the file: {error.strerror}.") from None
    raise InputError(f"The file is packed more than {_LAYERS} times over. Unpack it first.")


def _read(file: IO[bytes], head: bytes, choices: Choices) -> Any:
    if head.startswith(b"\x93NUMPY"):
        return read_npy(file)
    if head[124:128] in (b"\x00\x01IM", b"\x01\x00MI"):
        return matlab.read_version_5(file, "<" if head[126:128] == b"IM" else ">", choices)
    if head[124:128] in (b"\x00\x02IM", b"\x02\x00MI"):
        raise InputError("MATLAB's format 7.3 is not read. Save the matrix with the option -v7.")
    if matlab.is_version_4(head):
        return matlab.read_version_4(file, choices)
    for magic, kind in _UNREAD.items():
        if head.startswith(magic):
            raise InputError(f"The file is {kind}. {OTHER_FORMATS}")
    return _read_text(Text(file), choices)


def _read_text(text: Text, choices: Choices) -> Any:
    filled = (line for line in text.opening.splitlines() if line.strip())
    for start, line in enumerate(islice(filled, 20)):
        if line.lstrip("% \t").lower().startswith("matrixmarket") and "%" in line:
            return read_market(text, start, choices.notes)
    if boeing.HEADER.search(text.opening[:1000]):
        return boeing.read_boeing(text, choices.notes)
    if choices.layout not in (None, "triangle"):
        return read_plain(text, choices)
    notes, chosen = list(choices.notes), choices.variable
    try:
        reader = octave.read_octave if octave.HEADER.search(text.opening) else read_pasted
        matrix = reader(text, choices)
    except InputError:
        with suppress(InputError):  # a table may have brackets in its title or its labels
            table = read_table(*split_rows(text.lines), notes)
            if chosen is None and _stands_alone(text) and len(table) > 1 and is_valid(table):
                choices.notes[:] = notes
                return scaled(table, text.opening, choices.notes)
        raise
    return read_plain(text, choices) if matrix is None else matrix


def _stands_alone(text: Text) -> bool:
    """Rows within brackets that span lines belong to a program, which may go on to change them."""
    lines = text.opening.splitlines()
    return all(sum(map(line.count, "([{")) == sum(map(line.count, ")]}")) for line in lines)
