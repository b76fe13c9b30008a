"""What ``evaluate`` returns: a value, a matrix of values, or a table of them."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Any

import mpmath

from numerics.high_precision import private_context
from numerics.second_opinion import binary_ends
from theory.errors import InputError
from theory.language.notation import paper_expression
from theory.language.numerals import digits_of
from theory.language.parser import parse_expression
from theory.language.tree import Expr, bit_size, number
from theory.typesetting.latex import decimal_latex, to_latex
from theory.typesetting.views import Display, Typeset, array

_LARGEST_SHOWN_FRACTION = 200  # bits


@dataclass(frozen=True, repr=False)
class Value(Typeset):
    """A value whose decimal ``text`` is correctly rounded.

    ``exact`` is the value itself, if it is known to be rational. If not even the sign could be
    found, ``text`` is None and ``note`` says what is known.
    """

    expression: str
    text: str | None
    exact: Fraction | None
    note: str
    _tree: Expr = field(compare=False)

    @property
    def is_known(self) -> bool:
        return self.text is not None

    def __str__(self) -> str:
        return self.text or self.note

    def __repr__(self) -> str:
        if self.text is None:
            return f"{self.expression}: {self.note}"
        equation = " = ".join(filter(None, (self.expression, self._fraction(), self.text)))
        return f"{equation}\n{self.note}".strip()

    def __float__(self) -> float:
        return float(self._digits())

    def _digits(self) -> str:
        if self.text is None:
            raise InputError(self.note)
        return self.text

    def _fraction(self) -> str | None:
        exact = self.exact
        if exact is None or exact.denominator == 1 or bit_size(exact) > _LARGEST_SHOWN_FRACTION:
            return None
        return f"{digits_of(exact.numerator)}/{digits_of(exact.denominator)}"

    def _parts(self) -> list[Display | str]:
        formula = to_latex(self._tree) + (f" = {decimal_latex(self.text)}" if self.text else "")
        if self.exact is not None and self._fraction():
            formula += rf"\quad\text{{(exactly }}{to_latex(number(self.exact))}\text{{)}}"
        return [Display(formula), self.note]

    def _binary(self) -> Any:
        return binary_ends(self._digits(), int(3.33 * len(self._digits())) + 20)[0]

    def to_mpmath(self) -> Any:
        """An ``mpf`` in a context of its own, which carries all the digits."""
        return +private_context(len(self._digits()) + 5).make_mpf(self._binary())

    def to_sympy(self) -> Any:
        """A SymPy ``Rational`` if the value is exact, and else a ``Float``."""
        import sympy

        if self.exact is not None:
            return sympy.Rational(*self.exact.as_integer_ratio())
        return sympy.Float(mpmath.mp.make_mpf(self._binary()), len(self._digits()))

    def as_json(self) -> dict[str, Any]:
        return {
            "expression": self.expression,
            "value": self.text,
            "exact": self._fraction(),
            "note": self.note,
        }


@dataclass(frozen=True, repr=False)
class MatrixValue(Typeset):
    """A matrix or a vector at one point. ``rows`` has a ``Value`` for each entry."""

    name: str
    rows: list[list[Value]]

    @property
    def is_known(self) -> bool:
        return all(entry.is_known for row in self.rows for entry in row)

    def __repr__(self) -> str:
        return self.text(80)

    def text(self, width: int | None = None) -> str:
        """In aligned columns, as many at a time as fit in ``width`` characters."""
        cells = [[entry.text or "?" for entry in row] for row in self.rows]
        size, column = len(cells[0]), max(len(cell) for row in cells for cell in row) + 2
        count = size if width is None else max(1, width // column)
        blocks = []
        for first in range(0, size, count):
            last = min(first + count, size)
            span = f"columns {first + 1} to {last}" if last > first + 1 else f"column {last}"
            heading = f"{self.name} =" if count >= size else f"{self.name}, {span}:"
            blocks.append(f"{heading}\n{columns(['', *row[first:last]] for row in cells)}")
        return "\n\n".join([*blocks, *self._notes()])

    def _notes(self) -> list[str]:
        return _notes(entry for row in self.rows for entry in row)

    def _parts(self) -> list[Display | str]:
        entries = array([decimal_latex(entry.text or "?") for entry in row] for row in self.rows)
        return [
            Display(rf"{to_latex(paper_expression(self.name))} = \left[{entries}\right]"),
            *self._notes(),
        ]

    def to_mpmath(self) -> Any:
        """An ``mpmath.matrix``, whose entries carry all the digits."""
        return mpmath.matrix([[mpmath.mp.make_mpf(x._binary()) for x in row] for row in self.rows])

    def to_numpy(self) -> Any:
        import numpy as np

        return np.array([[float(entry) for entry in row] for row in self.rows])

    def __array__(self, dtype: Any = None, copy: bool | None = None) -> Any:
        return self.to_numpy().astype(dtype or float)

    def to_sympy(self) -> Any:
        """A SymPy ``Matrix``, with a ``Rational`` wherever the entry is known exactly."""
        import sympy

        return sympy.Matrix([[entry.to_sympy() for entry in row] for row in self.rows])

    def as_json(self) -> dict[str, Any]:
        return {
            "expression": self.name,
            "value": [[entry.text for entry in row] for row in self.rows],
            "exact": [[entry._fraction() for entry in row] for row in self.rows],
            "note": next((entry.note for row in self.rows for entry in row if entry.note), ""),
        }


@dataclass(frozen=True, repr=False)
class Table(Typeset):
    """The ``values`` of an expression, one for each of the ``points`` of a range."""

    expression: str
    points: list[dict[str, str]]
    values: list[Value]

    @property
    def is_known(self) -> bool:
        return all(value.is_known for value in self.values)

    def __repr__(self) -> str:
        rows = zip(self.points, self.values, strict=True)
        cells = [[*self.points[0], self.expression], *([*p.values(), str(v)] for p, v in rows)]
        return "\n\n".join([columns(cells), *_notes(v for v in self.values if v.is_known)])

    def _parts(self) -> list[Display | str]:
        heading = [
            *(to_latex(Expr(name)) for name in self.points[0]),
            to_latex(self.values[0]._tree),
        ]
        rows = (
            [
                *map(_label_latex, point.values()),
                decimal_latex(value.text or "?"),
            ]
            for point, value in zip(self.points, self.values, strict=True)
        )
        return [
            Display(array([heading, *rows], has_heading=True)),
            *_notes(self.values),
        ]

    def as_json(self) -> dict[str, Any]:
        rows = [
            point | value.as_json() for point, value in zip(self.points, self.values, strict=True)
        ]
        return {
            "expression": self.expression,
            "table": [{k: v for k, v in row.items() if k != "expression"} for row in rows],
        }


def _label_latex(text: str) -> str:
    """A decimal stays one, though its tree would be typeset as 1/2."""
    return text if text.replace(".", "").isdigit() else to_latex(parse_expression(text))


def _notes(values: Iterable[Value]) -> list[str]:
    return list(dict.fromkeys(value.note for value in values if value.note))


def columns(rows: Iterable[Sequence[str]]) -> str:
    cells = list(rows)
    widths = [max(map(len, column)) for column in zip(*cells, strict=True)]
    return "\n".join("  ".join(map(str.ljust, row, widths)).rstrip() for row in cells)
