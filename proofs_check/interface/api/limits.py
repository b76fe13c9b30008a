"""``limit``: an exact limit, a series, and a table of the approach."""

from __future__ import annotations

import re
from contextlib import suppress
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Any

from numerics.enclosures.evaluation import digits_at, elementary_digits
from proofs_check.interface.api.arguments import Input, as_expression, as_point
from proofs_check.search.limits import Values, find_limit, position, where_defined
from theory.algebra.limits import Approach
from theory.derivation.sympy_bridge import to_sympy
from theory.errors import InputError, OutOfReachError
from theory.language.tree import INFINITY, ONE, ZERO, Expr, N, T, number
from theory.reading.formulas import expand, formula_of
from theory.typesetting.latex import to_latex

MAX_ORDER = 12
_APPROACHES = {"n->oo": Approach(N, INFINITY), "t->0": Approach(T, ZERO), "t->1": Approach(T, ONE)}
#: Where a variable that is left free is tried. The table uses the first value.
_SAMPLES = {
    N: (10, 2, 3, 1000),
    T: tuple(map(Fraction, ("1/2", "1/100", "3/10", "7/10", "99/100"))),
}


@dataclass(frozen=True, repr=False)
class Limit:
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
    _trees: tuple[Expr, Expr | None, Expr | None] = field(compare=False)

    def __repr__(self) -> str:
        series = f"\nseries: {self.series} + ..." if self.series else ""
        return f"{self.expression} -> {self.limit or '?'} as {self.approach}{series}\n{self.note}"

    def _repr_latex_(self) -> str | None:
        expression, value, series = self._trees
        if value is None or not self.confirmed:
            return None
        approach = _APPROACHES[self.approach]
        head = to_latex(Expr("limit", expression, approach.variable, approach.point))
        tail = (
            ""
            if series is None
            else rf",\qquad {to_latex(expression)} = {to_latex(series)} + \cdots"
        )
        return rf"$\displaystyle {head} = {to_latex(value)}{tail}$"

    def to_sympy(self, series: bool = False) -> Any:
        """The limit, or the series, as a SymPy expression. None if there is none."""
        tree = self._trees[2 if series else 1]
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
    tree, key, fixed = as_expression(expression), _approach_key(approach), as_point(n, t)
    path = _APPROACHES[key]
    if path.variable in fixed:
        raise InputError(f"{path.variable} is the variable of the limit, so it takes no value.")
    if not (isinstance(order, int) and 0 <= order <= MAX_ORDER):
        raise InputError(f"The order must be an integer from 0 to {MAX_ORDER}, not {order}.")
    other = T if path.variable is N else N
    free = other not in fixed and other.op in expand(tree).ops
    samples = (
        [{other: number(v)} for v in _SAMPLES[other]]
        if free
        else [{other: number(_SAMPLES[other][0])} | fixed]
    )
    samples = where_defined(tree, path, samples)
    found = find_limit(formula_of(tree, point=fixed), path, fixed, samples, order)
    value, series = found.value, found.series
    finite = value is not None and "oo" not in value.ops
    is_number = value is not None and finite and not {"n", "t"} & expand(value).ops
    shown = {other: samples[0][other]} if other.op in expand(tree).ops else {}
    return Limit(
        expression=str(tree),
        approach=key,
        limit=None if value is None else str(value),
        series=None if series is None else str(series),
        value=digits_at(value, {}, 25).text if value is not None and is_number else None,
        confirmed=value is not None,
        note=found.note,
        proved=found.is_proved,
        assumptions=list(map(str, found.assumptions)),
        table=[
            _row(tree, value if finite else None, path, shown, d) for d in (1, 2, 3, 4, 6, 9, 12)
        ],
        _trees=(tree, value, series),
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
    tree: Expr, value: Expr | None, path: Approach, fixed: Values, depth: int
) -> dict[str, str | None]:
    at = position(path, depth)
    point = {**fixed, path.variable: at}
    written = (
        f"1e{depth}"
        if path.variable is N
        else f"1e-{depth}"
        if path.point is ZERO
        else f"1-1e-{depth}"
    )
    row: dict[str, str | None] = {str(symbol): str(v) for symbol, v in fixed.items()}
    row |= {str(path.variable): written, "value": None, "gap": None}
    with suppress(InputError, OutOfReachError):
        row["value"] = digits_at(tree, {N: 2, T: Fraction(1, 2), **point}, 16).text
        if value is not None:
            row["gap"] = elementary_digits(
                formula_of(tree, point=point).value - expand(value), point, 4
            ).text
    return row
