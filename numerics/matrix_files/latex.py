"""Matrices and tables in LaTeX."""

import re
from typing import Any

from numerics.matrix_files.cells import filled_rows
from numerics.matrix_files.choices import Choices, named
from numerics.matrix_files.layouts import read_rows
from numerics.matrix_files.limits import MAX_PARTS, require_within
from numerics.matrix_files.literals import UNSIGNED, literal_matrix, require_complete
from theory.errors import InputError

BEGIN = re.compile(
    r"\\begin\{((?:[pbBvV]?(?:small)?matrix)\*?|array|tabular)\}(?:\[[a-z]\])?"
    r"(?:(?<!matrix\})\s*\{(?:[^{}]|\{[^{}]*\})*+\})?"
)
_SPACING = re.compile(
    r"(?<!\\)\\[,;:! ]|~|\\h?phantom\{[^{}]*\}|\\(?:hline|(?:top|mid|bottom)rule|displaystyle)\b"
    r"|\\(?:left|right)(?:\\[{}]|[][().|])|\\cline\{[\d-]+\}"
)
#: What may stand next to a matrix without changing it, as a factor or a power would.
_BEFORE = re.compile(
    r"(?:(?:([A-Za-z]\w*)\}?\s*&?\s*:?)?=\s*&?|\$|\\[\[(]|\\begin\{[a-z]+\*?\}|"
    r"\\label\{[^{}]*\}|[:,]|\\q?quad|\A|\n\s*\n)\s*\Z"
)
_AFTER = re.compile(r"\s*(?:\Z|[$,.;]|\\[])\\]|\\(?:end|label|tag|q?quad|in|succ)\b)|\s*\n\s*\n")
_PART = rf"(?:\{{(-?{UNSIGNED})\}}|(\d))"
_FRACTION = re.compile(rf"([-+]?)\\(?:[dts]|nice)?frac ?{_PART} ?{_PART}")
_POWER = re.compile(r"(?:([-+]?[\d.]+) ?\\(?:times|cdot) ?|([-+]?))10\^(?:\{([-+]?\d+)\}|(\d))")
_FONT = re.compile(r"\\(?:mathbf|textbf|mathrm|text|num)\{([^{}]*)\}|\{([^{}]*)\}")


def read_latex(text: str, choices: Choices) -> Any:
    text = _SPACING.sub(" ", re.sub(r"(?<!\\)%.*", "", text))
    found: list[tuple[str | None, tuple[bool, bool, list[str]]]] = []
    end = 0
    while begin := BEGIN.search(text, end):
        require_within(len(found), MAX_PARTS, "The file", "matrices")
        closing = f"\\end{{{begin[1]}}}"
        if (stop := text.find(closing, begin.end())) < 0:
            raise InputError(f"The text is cut short: there is no {closing}.")
        before = _BEFORE.search(text[max(begin.start() - 200, 0) : begin.start()])
        end = stop + len(closing)
        alone = bool(before and _AFTER.match(text, end))
        pieces = re.split(
            r"\\\\(?:\s*\[[^][]*\])?|\\cr\b", text[begin.end() : stop], maxsplit=MAX_PARTS
        )
        rows = [row for row in pieces if row.strip()]
        found.append((before[1] if before else None, (begin[1] == "tabular", alone, rows)))
    matrices = named(found)
    shapes = {
        name: (len(rows),) * 2 if table else (len(rows), 1 + max(r.count("&") for r in ["", *rows]))
        for name, (table, _, rows) in matrices.items()
    }
    table, alone, rows = matrices[choices.square(shapes)]
    for row in rows:
        require_complete(row)
    if table:  # it may have labels, and its rows stand in for lines
        return read_rows("\t", filled_rows(enumerate(map(_cells, rows), 1)), choices)
    if not alone:
        raise InputError(
            "The matrix is part of a formula, and formulas are not evaluated. Give it alone, "
            "without a factor or a power."
        )
    return literal_matrix(rows, _cells, choices.notes)


def _cells(row: str) -> list[str]:
    require_within(row.count("&"), MAX_PARTS, "A row", "cells")
    return [_number(cell) for cell in row.replace("$", "").split("&")]


def _number(cell: str) -> str:
    """As plain text would have it. Anything unknown is left as it is, and then is no number."""
    cell = re.sub(r"^([-+]) ", r"\1", " ".join(cell.split()))
    if font := _FONT.fullmatch(cell):
        cell = font[1] or font[2] or ""
    if match := _FRACTION.fullmatch(cell):
        top, bottom = match[2] or match[3], match[4] or match[5]
        negative = [match[1], top[0], bottom[0]].count("-") % 2
        return f"{'-' * negative}{top.lstrip('-')}/{bottom.lstrip('-')}"
    if match := _POWER.fullmatch(cell):
        return f"{match[1] or match[2] + '1'}e{match[3] or match[4]}"
    return re.sub(r" ?/ ?", "/", cell)
