"""Excel workbooks. A formula counts by the value that was saved with it."""

import re
import warnings
import zipfile
from collections.abc import Iterator
from contextlib import closing
from typing import IO, Any

from numerics.matrix_files.cells import filled_rows
from numerics.matrix_files.choices import Choices
from numerics.matrix_files.layouts import read_rows
from numerics.matrix_files.limits import (
    MAX_LINE,
    MAX_WORKBOOK,
    reading,
    require_bytes,
    require_within,
)
from numerics.matrix_files.plain_text import Row, is_number, plain
from theory.errors import InputError

#: A formula with no value after it, which would pass for an empty cell.
_UNCALCULATED = re.compile(rb"(?:</f>|<f [^<>]*/>)(?:<v ?/>|<v></v>)?</c>")
_EMPTY_TEXT = re.compile(rb'<c [^<>]*t="str"[^<>]*>(?:<f[^<>]*>[^<]*(?:</f>)?)')
_TAGS = 5_000_000  # two for each number


def read_workbook(file: IO[bytes], archive: zipfile.ZipFile, choices: Choices) -> Any:
    from openpyxl import load_workbook  # a quarter of a second that other files need not wait

    with reading("xlsx"), warnings.catch_warnings(action="ignore"):
        _require_readable(archive)
        with closing(load_workbook(file, read_only=True, data_only=True, keep_links=False)) as book:
            wanted = [s for s in book.worksheets if choices.variable in (None, s.title)]
            sheets = _sheets(wanted)
    numeric = [
        name
        for name, rows in sheets.items()
        if any(is_number(cell) for _, cells in rows for cell in cells)
    ]
    if not numeric and choices.variable is None:
        raise InputError("No sheet of the workbook holds numbers.")
    name = choices.among(book.sheetnames, numeric, "sheets with numbers")
    if len(sheets) > 1:
        choices.notes.append(f"The matrix was taken from '{name}', the only sheet with numbers.")
    return read_rows("\t", sheets[name], choices)


def _require_readable(archive: zipfile.ZipFile) -> None:
    require_bytes(sum(m.file_size for m in archive.infolist()), "The workbook", MAX_WORKBOOK)
    tags = 0
    for member in archive.infolist():
        data = archive.read(member)
        tags += data.count(b"<") - data.count(b"</")
        require_within(tags, _TAGS, "The workbook", "XML elements")
        if b"<sheetData" in data:
            require_within(max(map(len, data.split(b"<row"))), MAX_LINE, "A row", "characters")
        if _UNCALCULATED.search(_EMPTY_TEXT.sub(b"", data)):
            raise InputError(
                "The workbook has formulas that were never calculated. Open it in a spreadsheet "
                "program, and save it again."
            )


def _sheets(sheets: list[Any]) -> dict[str, list[Row]]:
    """A number becomes the shortest decimal that gives its float, which is what was typed."""
    cells = 0  # with the empty ones that openpyxl fills in

    def rows(sheet: Any) -> Iterator[tuple[int, list[str]]]:
        nonlocal cells
        sheet.reset_dimensions()  # some programs declare them wrongly
        for line, row in enumerate(sheet.iter_rows(values_only=True), 1):
            require_within(cells := cells + (len(row) or 1), _TAGS, "The workbook", "cells")
            yield line, ["" if cell is None else plain(str(cell)).strip() for cell in row]

    return {sheet.title: filled_rows(rows(sheet)) for sheet in sheets}
