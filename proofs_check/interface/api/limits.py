"""``limit``: an exact limit, a series, and a table of the approach."""

from __future__ import annotations

import re
from contextlib import suppress
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Any

from numerics.enclosures.balls import value_at
from numerics.enclosures.evaluation import digits_at, elementary_digits
from proofs_check.interface.api.arguments import (
    Input,
    as_expression,
    as_point,
    float_remark,
    is_formula,
)
from proofs_check.interface.api.lowered import formula_near
from proofs_check.search.limits import Found, Values, find_limit, position, where_defined
from theory.algebra.limits import Approach
from theory.algebra.normal_form import Field
from theory.deadline import OutOfTimeError, time_limit
from theory.errors import InputError, OutOfReachError
from theory.language.intervals import DEFAULT_RANGES
from theory.language.parser import parse_expression
from theory.language.tree import HALF, INFINITY, ONE, ZERO, Expr, N, Statement, T, number
from theory.reading.formulas import expand, formula_of
from theory.reading.propositions import Setting
from theory.typesetting.latex import decimal_latex, to_latex
from theory.typesetting.series_forms import abbreviated
from theory.typesetting.views import Display, Typeset, array, where

MAX_ORDER = 12
#: A row of the table is left blank rather than waited for. The cancellation is in bits.
_ROW_SECONDS, _ROW_CANCELLATION = 2, 4000
_APPROACHES = {"n->oo": Approach(N, INFINITY), "t->0": Approach(T, ZERO), "t->1": Approach(T, ONE)}
#: Where a variable that is left free is tried. The table uses the first value.
_SAMPLES = {
    N: (10, 2, 3, 1000),
    T: tuple(map(Fraction, ("1/2", "1/100", "3/10", "7/10", "99/100"))),
}


@dataclass(frozen=True, repr=False)
class Limit(Typeset):
    """``limit`` and ``series`` are text in the expression language, or None if none was found.

    ``value`` has the limit's digits if it is a number. A limit that is found is ``confirmed``. It
    is ``proved``, or is exact under ``assumptions``, or only agrees numerically, and ``note`` says
    which, or why none was found. ``table`` has rows of n, t, value and gap.
    """

    expression: str
    approach: str
    limit: str | None
    series: str | None
    value: str | None
    confirmed: bool
    note: str
    table: list[dict[str, str | None]]
    proved: bool
    assumptions: list[str]
    _tree: Expr = field(compare=False)
    _found: Found = field(compare=False)

    def __repr__(self) -> str:
        return "\n".join(
            [
                f"{self.expression} -> {self.limit or '?'} as {self.approach}",
                *self._series_lines(),
                self.note,
            ]
        )

    def _series_lines(self) -> list[str]:
        """One term to a line, and then the names of the repeated parts."""
        if not self._found.terms:
            return []
        terms, meanings = abbreviated(self._found.terms)
        signed = [f"- {-x}" if x.op == "neg" or x.value < 0 else f"+ {x}" for x in terms[1:]]
        definitions = [f"{name} = {part}" for name, part in meanings.items()]
        named = [f"{'' if place else 'where':8}{line}" for place, line in enumerate(definitions)]
        return [f"series: {terms[0]}", *(f"      {line}" for line in (*signed, "+ ...")), *named]

    def _parts(self) -> list[Display | str]:
        approach, found = _APPROACHES[self.approach], self._found
        head = to_latex(Expr("limit", self._tree, approach.variable, approach.point))
        head += " = " + ("?" if found.value is None else to_latex(found.value))
        if self.value and self.value != self.limit:
            head += f" = {decimal_latex(self.value)}"
        if found.assumptions:
            head += r"\quad\text{assuming }" + r",\ ".join(map(to_latex, found.assumptions))
        return [Display(head), *self._series_displays(), self._table_display(), self.note]

    def _series_displays(self) -> list[Display | str]:
        if not self._found.terms:
            return []
        terms, meanings = abbreviated(self._found.terms)
        rows = [f"{to_latex(self._tree)} &= {to_latex(terms[0])}"]
        rows += [rf"&\quad {to_latex(Expr('_') + term)[1:]}" for term in terms[1:]]
        series = "\\begin{aligned}\n" + " \\\\\n".join(rows) + " + \\cdots\n\\end{aligned}"
        definitions = [Statement(pair, ("=",)) for pair in meanings.items()]
        return [Display(series), *where(definitions)]

    def _table_cells(self) -> list[list[str]]:
        names = [name for name in self.table[0] if any(row[name] for row in self.table)]
        return [names, *([row[name] or "-" for name in names] for row in self.table)]

    def _table_display(self) -> Display:
        names, *rows = self._table_cells()
        heading = [name if name in "nt" else rf"\text{{{name}}}" for name in names]
        cells = [
            [
                to_latex(parse_expression(x)) if name in "nt" else decimal_latex(x)
                for name, x in zip(names, row, strict=True)
            ]
            for row in rows
        ]
        return Display(array([heading, *cells], has_heading=True))

    def to_sympy(self, series: bool = False) -> Any:
        """The limit, or the series, as a SymPy expression. None if there is none."""
        from theory.derivation.sympy_bridge import to_sympy

        terms = self._found.terms
        tree = (sum(terms, ZERO) if terms else None) if series else self._found.value
        return None if tree is None else to_sympy(expand(tree))

    def as_json(self) -> dict[str, Any]:
        return {key: value for key, value in vars(self).items() if not key.startswith("_")}


def limit(
    expression: Input, approach: str, *, n: Input = None, t: Input = None, order: int = 3
) -> Limit:
    """The limit as "n->oo", "t->0" or "t->1". The other variable is fixed, or stays a symbol.

    >>> limit("g", "n->oo", order=2).series
    'E - 1 + (1 - E/2)/n - E/(24*n^2)'
    """
    written = as_expression(expression, Setting.FAMILY)
    key, fixed = _approach_key(approach), as_point(n, t)
    path = _APPROACHES[key]
    if path.variable in fixed:
        raise InputError(f"{path.variable} is the variable of the limit, so it takes no value.")
    if not (isinstance(order, int) and 0 <= order <= MAX_ORDER):
        raise InputError(f"The order must be an integer from 0 to {MAX_ORDER}, not {order}.")
    tree, nearest = (written, 0) if is_formula(written) else formula_near(written, path, fixed)
    depths = [depth for depth in (1, 2, 3, 4, 6, 9, 12) if depth >= nearest]
    other = T if path.variable is N else N
    free = other not in fixed and other.op in expand(tree).ops
    samples = (
        [{other: number(v)} for v in _SAMPLES[other]]
        if free
        else [{other: number(_SAMPLES[other][0])} | fixed]
    )
    samples = where_defined(tree, path, samples)
    found = find_limit(formula_of(tree, point=fixed), path, fixed, samples, order)
    value = found.value
    finite = value is not None and "oo" not in value.ops
    is_number = value is not None and finite and not {"n", "t"} & expand(value).ops
    shown = {other: samples[0][other]} if other.op in expand(tree).ops else {}
    return Limit(
        expression=str(written),
        approach=key,
        limit=None if value is None else str(value),
        series=str(sum(found.terms, ZERO)) if found.terms else None,
        value=digits_at(value, {}, 25).text if value is not None and is_number else None,
        confirmed=value is not None,
        note=f"{found.note} {float_remark(expression)}".strip(),
        proved=found.is_proved,
        assumptions=list(map(str, found.assumptions)),
        table=[_row(tree, value if finite else None, path, shown, d) for d in depths],
        _tree=written,
        _found=found,
    )


def _approach_key(text: str) -> str:
    key = re.sub(r"\s", "", str(text)).replace("→", "->").lower()
    key = re.sub(r"\+?(∞|inf(inity|ty)?)$", "oo", key)
    key = {"t->0+": "t->0", "t->1-": "t->1"}.get(key, key)
    if key not in _APPROACHES:
        raise InputError(
            f'The approach must be "n->oo", "t->0" or "t->1", not "{text}". '
            "In a shell, put it in quotes, because > redirects the output."
        )
    return key


def _row(
    tree: Expr, limit: Expr | None, path: Approach, fixed: Values, depth: int
) -> dict[str, str | None]:
    point = {N: number(2), T: HALF, **fixed, path.variable: position(path, depth)}
    written = {INFINITY: f"1e{depth}", ZERO: f"1e-{depth}", ONE: f"1-1e-{depth}"}[path.point]
    row: dict[str, str | None] = {str(symbol): str(v) for symbol, v in fixed.items()}
    row |= {str(path.variable): written, "value": None, "gap": None}
    with suppress(InputError, OutOfReachError, OutOfTimeError), time_limit(_ROW_SECONDS):
        value = value_at(tree, point)
        row["value"] = elementary_digits(value, point, 16, _ROW_CANCELLATION).text
        if limit is not None:
            row["gap"] = _gap(formula_of(tree).value - expand(limit), point)
    return row


def _gap(gap: Expr, point: Values) -> str | None:
    """In 1 - 0.9^n the gap is far below what any precision shows, but algebra leaves it alone."""
    if text := elementary_digits(gap, point, 4, _ROW_CANCELLATION).text:
        return text
    field = Field(DEFAULT_RANGES)
    return elementary_digits(field.tree(field(gap)), point, 4, _ROW_CANCELLATION).text
