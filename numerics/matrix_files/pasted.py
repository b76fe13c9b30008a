"""Matrices as people paste them: from Python, NumPy, JSON, MATLAB, Mathematica, R or LaTeX.

Only names and calls that leave a matrix as it is may stand around it. Nothing is evaluated.
"""

import json
import math
import re
from collections.abc import Iterator
from itertools import islice
from typing import Any

from numerics.matrix_files import latex
from numerics.matrix_files.choices import Choices, named
from numerics.matrix_files.limits import MAX_LATEX, MAX_LINE, MAX_PARTS, MAX_PASTED, require_within
from numerics.matrix_files.literals import UNSIGNED, literal_matrix, require_complete
from numerics.matrix_files.plain_text import Text
from theory.errors import InputError

#: Brackets within brackets, a bracket that stays open at the end of a row, or a call on a list.
_SIGN = re.compile(
    r"[\[{(]\s*+(?:[\[{(]|(?:data ?= ?)?c\(|\d++, ?\d++, ?\[|['\"][-\d., ]++;)"
    r"|\[[^][\n\r;]*+[;\n\r]"
)
_COMMENTS = re.compile(r"\n(?:```|//).*|#.*|%(?<![^\s;,\[]%).*|\(\*[^*]*+\*\)")
_PROMPTS = re.compile(
    r"\n(?:>>>?|julia>|(?:In|Out) ?\[\d+\](?://\w+)?:?=?|(?: +\.\.\.:|\.\.\.)(?= +[][]))"
)
_CONSTRUCTORS = (
    r"(?:as)?array|Array|(?:as)?matrix|mat|[tT]ensor|DataFrame|(?:Immutable|Mutable)?(?:Dense)?Matrix"
    r"|MatrixForm|SparseArray|sparse|full|double|sym|N|(?:cs[rc]|coo)_(?:matrix|array)"
)
_HEAD = re.compile(
    r"\s*(?:([A-Za-z_][\w.]*+) *(?::=|=|<-|:)\s*)?"
    rf"(?:(?:\w++\.)*(?:{_CONSTRUCTORS})[(\[]\s*(?:(?:QQ|ZZ|RR|RDF), *)?)*"
    r"(?:(?:Float|Int)(?:32|64))?(?=[\[{(])"
)
_TAIL = re.compile(
    r"(?:[\s)\]',]|\.T\b|\.'|// ?MatrixForm|shape=\([\d, ]+\)"
    r"|(?:dtype|device|requires_grad|grad_fn)=[\w.':\"<>]++)*+"
)
_DICTIONARY = re.compile(r"""(?:\s|```.*|//.*)*+(?:\w+ *= *|\[\s*)?\{\s*["']""")
_KEY = re.compile(r"""["']([^"'\n]{0,200})["']\s*:\s*(?:(?:\w+\.)?array\()?(?=\[\s*\[)""")
_OBJECTS = re.compile(r'\s*(?:\[|\{\s*"[^"]*"\s*:)\s*\{\s*"')
_ROW = re.compile(r"[\s,;]*+(?:(?:array|list)\()?[\[{(]([^][{}()]*+)[]})](?:(?<=\])\))?")
#: All the entries in one list, with the sizes: from R, and from SymPy.
_FLAT = [
    re.compile(
        r"\b(?:matrix|structure)\(\s*+(?:data ?= ?)?c\((?P<cells>[^()]*+)\)(?P<sizes>(?:\s*+,\s*+"
        r"(?:(?:n(?:row|col) ?= ?)?\d++L?|byrow ?= ?[A-Z]++|\.?[dD]im ?= ?c\([\dL, ]++\)))++)\s*+\)"
    ),
    re.compile(r"(?<=Matrix\()(?P<sizes>\d++, ?\d++), ?\[(?P<cells>[^][()]*+)\]"),
]
#: The spellings of a number or of rows, each with its plain form.
_SPELLINGS = [
    ("bind(", r"\b(?:[rc]bind|c)\(", "("),
    ("matrix(", r"""(?<=matrix\()(["'])([-\d.,; ]++)\1""", r"[\2]"),
    ("(", r"\b(?:\w++\.)?(?:Rational|Fraction|f?mpq)\((-?\d+), ?(\d+)\)", r"\1/\2"),
    ("Rational[", r"\bRational\[(-?\d+), ?(\d+)\]", r"\1/\2"),
    (
        "(",
        r"\b(?:\w++\.)?(?:float\d*|u?int\d*(?=\(-?\d+\))|mpf|Decimal|S|Float|Fraction|Rational"
        rf"""|Integer(?=\(-?\d+\)))\((["']?)(-?{UNSIGNED}(?:/\d+)?)\1\)""",
        r"\2",
    ),
    ("-(", r"-\((\d+/\d+)\)", r"-\1"),
    ("`", r"(?<=[\d.])`[\d.]*", ""),
    ("*^", r"(?<=[\d.])\*\^", "e"),
    ("/", r"(?<=[\d.]) ?//? ?(?=[\d.])", "/"),
]
#: A line of words, an import, or a call that only shows a matrix.
_HARMLESS = re.compile(
    r"\s*(?:from .* import .*|(?:p?print|disp|display)\(\w+\)"
    r"|[^\W\d](?:[\w\s.,:'\")]|\b-\b| \()*+)\s*"
)


def read_pasted(file: Text, choices: Choices) -> Any:
    """None if the text holds no such matrix."""
    is_latex = "\\begin" in file.opening and latex.BEGIN.search(file.opening)
    if not (
        is_latex or _OBJECTS.match(file.opening) or _SIGN.search(_COMMENTS.sub("", file.opening))
    ):
        return None
    require_within(
        file.length, MAX_LATEX if is_latex else MAX_PASTED, "The pasted matrix", "characters"
    )
    text = "".join(["\n", *file.pieces()]).replace("\r\n", "\n").replace("\r", "\n")
    if is_latex:
        return latex.read_latex(text, choices)
    if _OBJECTS.match(text) and len(text) < MAX_LINE and (rows := _object_rows(text)):
        return literal_matrix(rows, _cells, choices.notes)
    others: list[str] = []
    if _DICTIONARY.match(text):
        keys = islice(_KEY.finditer(text), 100)
        found = [(key[1], _entry(text, key.end())) for key in keys]
    else:
        found, others = _assignments(_PROMPTS.sub("\n", _COMMENTS.sub("", text)))
    del text
    matrices = named((name, rows) for name, body in found if (rows := _rows(body)))
    if not matrices:
        for statement in others:
            if _SIGN.search(statement):
                raise _not_evaluated(statement)
        return None
    shapes = {
        name: (len(rows), max(len(_cells(row)) for row in (rows[0], rows[-1])))
        for name, rows in matrices.items()
    }
    name = choices.square(shapes)
    for statement in others:
        target, equals, _ = statement.partition("=")
        changes = re.search(rf"\b{re.escape(name)}\b", target) or _SIGN.search(statement)
        if changes if equals else not _HARMLESS.fullmatch(statement):
            raise _not_evaluated(statement)
    choices.notes += ["The text around the matrix was passed over."] * bool(others)
    return literal_matrix(matrices[name], _cells, choices.notes)


def _object_rows(text: str) -> list[str]:
    """JSON as pandas writes it: an object for each row or column, all with the same keys."""
    try:
        outer = json.loads(text, parse_float=str, parse_int=str)
    except (ValueError, RecursionError):
        return []
    rows = list(outer.values() if isinstance(outer, dict) else outer)
    if not all(isinstance(row, dict) and list(row) == list(rows[0]) for row in rows):
        return []
    plain = all(isinstance(cell, str) and "," not in cell for row in rows for cell in row.values())
    return [",".join(row.values()) for row in rows] if plain else []


def _not_evaluated(statement: str) -> InputError:
    return InputError(
        f"'{' '.join(statement[:200].split()):.60}' is more than a matrix of numbers, and nothing "
        "is evaluated. Give the matrix alone."
    )


def _depths(text: str, start: int) -> Iterator[tuple[int, int]]:
    """The end of each bracket, and the depth after it."""
    depth = 0
    for count, match in enumerate(re.compile(r"[][(){}]").finditer(text, start)):
        require_within(count, 4 * MAX_PARTS, "The pasted matrix", "brackets")
        depth += 1 if match[0] in "[({" else -1
        yield match.end(), depth
    if depth > 0:
        require_complete(text[-100:])
        raise InputError("The text is cut short: a bracket is never closed.")


def _group(text: str, start: int) -> str:
    """From the bracket at ``start`` to its partner."""
    return text[start : next(end for end, depth in _depths(text, start) if not depth)]


def _entry(text: str, start: int) -> str:
    """The value of a key in an object."""
    group = _group(text, start)
    if not re.compile(r"\)?\s*[,}]").match(text, start + len(group)):
        raise _not_evaluated(text[start : start + 200])
    return group


def _assignments(text: str) -> tuple[list[tuple[str | None, str]], list[str]]:
    """The name and the brackets of each literal, and the other statements."""
    for sign, spelling, plain in _SPELLINGS:
        text = re.sub(spelling, plain, text) if sign in text else text
    for flat in _FLAT:
        text = flat.sub(_folded, text)
    found, others = [], []
    for statement in _statements(re.sub(r"=\s+", "= ", text)):
        head = _HEAD.match(statement)
        body = _group(statement, head.end()) if head else ""
        if head and _TAIL.fullmatch(statement, head.end() + len(body)):
            found.append((head[1], body))
        elif statement.strip():
            others.append(statement)
    return found, others


def _folded(flat: re.Match[str]) -> str:
    """As a list of rows. For a symmetric matrix, it is the same whether rows or columns run on."""
    cells, sizes = _cells(flat["cells"]), re.findall(r"\d+", flat["sizes"])
    n = math.isqrt(len(cells))
    if n * n != len(cells) or set(sizes) != {str(n)}:
        raise InputError(f"The {len(cells)} entries do not fill a square of the size given.")
    return f"[[{'], ['.join(','.join(cells[k : k + n]) for k in range(0, n * n, n or 1))}]]"


def _statements(text: str) -> Iterator[str]:
    """Semicolons and line ends part them, except within brackets."""
    start = place = 0
    boundary = re.compile(r"[\n;][\s;]*|[\[({]|\Z")
    for count in range(4 * MAX_PARTS):
        require_within(count, MAX_PARTS, "The pasted text", "statements")
        match = boundary.search(text, place)
        if match and match[0] in ("[", "(", "{"):
            place = match.start() + len(_group(text, match.start()))
        elif match:
            yield text[start : match.start()]
            start = place = match.end()
            if not match[0]:
                return


def _rows(body: str) -> list[str]:
    """The text of each row. There is none for a vector."""
    inner = body[1:-1].strip()
    if not re.match(r"(?:(?:array|list)\()?[\[{(]", inner):
        joined = re.sub(r"\.\.\. *\n", " ", inner)  # MATLAB's continuation
        rows = [row for row in re.split(r"[;\n]", joined, maxsplit=MAX_PARTS) if row.strip(" \t,")]
        if len(rows) < 2 or all(len(_cells(row)) == 1 for row in rows):
            return []
        require_complete(joined)
        return rows
    require_complete(inner)
    rows, place = [], 0
    while match := _ROW.match(inner, place):
        rows.append(match[1])
        place = match.end()
    if rest := inner[place:].strip(" \t\n,;"):
        raise _not_evaluated(rest)
    return rows


def _cells(row: str) -> list[str]:
    require_within(len(row), MAX_LINE, "A row", "characters")
    cells = row.strip().removesuffix(",").split("," if "," in row.rstrip(", \t\n") else None)
    return [cell.strip(" \t\n\"'") for cell in cells]
