"""``limit``: an exact limit, a series, and a table of the approach."""

from __future__ import annotations

import re
from contextlib import suppress
from dataclasses import dataclass, field, replace
from functools import partial
from itertools import islice
from typing import Any, TypeAlias

from numerics.enclosures.balls import sign_at, value_at
from numerics.enclosures.evaluation import digits_at, elementary_digits
from proofs_check.interface.api.arguments import (
    Input,
    as_expression,
    as_point,
    as_setting,
    float_remark,
    is_formula,
)
from proofs_check.interface.api.lowered import formula_near
from proofs_check.search.limits import Found, Values, branches, find_limit, position
from theory.algebra.limits import Approach
from theory.algebra.normal_form import Field, is_zero
from theory.deadline import OutOfTimeError, time_limit
from theory.errors import InputError, OutOfReachError
from theory.language.intervals import DEFAULT_RANGES
from theory.language.names import QUANTITIES
from theory.language.parser import MAX_DEPTH, MAX_LENGTH, parse_expression
from theory.language.tree import (
    DELTA,
    HALF,
    INFINITY,
    ONE,
    ZERO,
    Expr,
    N,
    Statement,
    T,
    number,
    replaced,
    substitute,
    walk,
)
from theory.reading.formulas import expand, formula_of, in_delta
from theory.reading.meanings import SCALAR, meaning_of, shape_of, variables_of
from theory.reading.propositions import Setting
from theory.typesetting.latex import decimal_latex, to_latex
from theory.typesetting.series_forms import abbreviated
from theory.typesetting.short_forms import CORNERS, by_roots
from theory.typesetting.views import Display, Typeset, array, where

Row: TypeAlias = dict[str, str | None]
MAX_ORDER = 12
_RESULTS, _DEPTHS = ("value", "gap"), (1, 2, 3, 4, 6, 9, 12)
#: A row of the table is left blank rather than waited for. The cancellation is in bits.
_ROW_SECONDS, _ROW_CANCELLATION = 2, 4000
_APPROACHES = {"n->oo": Approach(N, INFINITY)} | {
    f"{x}->{end}": Approach(x, end) for x in (T, DELTA) for end in (ZERO, ONE)
}


@dataclass(frozen=True, repr=False)
class Limit(Typeset):
    """``limit`` and ``series`` are text in the expression language, or None if none was found.

    ``value`` has the limit's digits if it is a number. A limit that is found is ``confirmed``. It
    is ``proved``, or is exact under ``assumptions``, or only agrees numerically, and ``note`` says
    which, or why none was found. ``table`` has rows of n, t or delta, value and gap.
    """

    expression: str
    approach: str
    limit: str | None
    series: str | None
    value: str | None
    confirmed: bool
    note: str
    table: list[Row]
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

    def _needs_digits(self) -> bool:
        return bool(self.value and self._found.value and not self._found.value.is_integer)

    def _series_lines(self) -> list[str]:
        """One term to a line, and then the names of the repeated parts."""
        if not self._found.terms:
            return []
        terms, meanings = abbreviated(self._found.terms)
        signed = [f"- {x[1:]}" if x.startswith("-") else f"+ {x}" for x in map(str, terms[1:])]
        definitions = [f"{name} = {part}" for name, part in meanings.items()]
        named = [f"{'' if place else 'where':8}{line}" for place, line in enumerate(definitions)]
        signed += ["+ ..."] * (not self._found.is_complete)
        return [f"series: {terms[0]}", *(f"      {line}" for line in signed), *named]

    def _parts(self) -> list[Display | str]:
        approach, found = _APPROACHES[self.approach], self._found
        head = to_latex(Expr("limit", self._tree, approach.variable, approach.point))
        head += " = " + ("?" if found.value is None else to_latex(found.value))
        if self.value and self._needs_digits():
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
        rows[-1] += "" if self._found.is_complete else r" + \cdots"
        series = "\\begin{aligned}\n" + " \\\\\n".join(rows) + "\n\\end{aligned}"
        definitions = [Statement(pair, ("=",)) for pair in meanings.items()]
        return [Display(series), *where(definitions)]

    def _table_cells(self) -> list[list[str]]:
        names = [name for name in self.table[0] if any(row[name] for row in self.table)]
        return [names, *([row[name] or "-" for name in names] for row in self.table)]

    def _table_display(self) -> Display:
        names, *rows = self._table_cells()
        heading = [rf"\text{{{x}}}" if x in _RESULTS else to_latex(Expr(x)) for x in names]
        cells = [
            [
                decimal_latex(x) if name in _RESULTS else to_latex(parse_expression(x))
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
    expression: Input,
    approach: str,
    *,
    n: Input = None,
    t: Input = None,
    delta: Input = None,
    setting: str | None = None,
    order: int = 3,
) -> Limit:
    """The limit as "n->oo", "t->0" or "t->1". The other variable is fixed, or stays a symbol.

    With "delta->0", "delta->1", a value for ``delta`` or the ``setting`` "delta", the matrix is
    A = δI + (1-δ)11' with 0 < δ < 1, and δ takes the place of t.

    >>> limit("g", "n->oo", order=2).series
    'E - 1 + (1 - E/2)/n - E/(24*n^2)'
    >>> limit("(1 - rho_rcd)/mu", "delta->0", n=3).series
    '1 - delta/3 + delta^2/27'
    """
    key, given = _approach_key(approach), {N: n, T: t, DELTA: delta}
    path, given = _APPROACHES[key], {x: v for x, v in given.items() if v is not None}
    half = _setting_of(setting, {path.variable, *given})
    written, parameter = as_expression(expression, half), Expr(half.parameter)
    if path.variable in given:
        raise InputError(f"{path.variable} is the variable of the limit, so it takes no value.")
    if not (isinstance(order, int) and 0 <= order <= MAX_ORDER):
        raise InputError(f"The order must be an integer from 0 to {MAX_ORDER}, not {order}.")
    meaning = meaning_of(written, half)
    if shape_of(meaning) != SCALAR or variables_of(meaning, half) - {"n", parameter.op}:
        raise InputError(f"A limit is taken of a scalar in n and {parameter}, unlike {written}.")

    def worded(text: str) -> str:
        return re.sub(r"\bt\b", parameter.op, text)

    try:
        found, table = _search(written, half, path, as_point(n, given.get(parameter)), order)
    except InputError as error:
        raise InputError(worded(str(error))) from None
    found = _readable(found.renamed(T, parameter))
    value = found.value
    is_number = value is not None and not {"oo", "n", parameter.op, *CORNERS} & expand(value).ops
    return Limit(
        expression=str(written),
        approach=key,
        limit=None if value is None else str(value),
        series=str(sum(found.terms, ZERO)) if found.terms else None,
        value=digits_at(value, {}, 25).text if value is not None and is_number else None,
        confirmed=value is not None,
        note=f"{worded(found.note)} {float_remark(expression, t, delta)}".strip(),
        proved=found.is_proved,
        assumptions=list(map(str, found.assumptions)),
        table=[{worded(name): cell for name, cell in row.items()} for row in table],
        _tree=written,
        _found=found,
    )


def _search(
    written: Expr, setting: Setting, asked: Approach, fixed: Values, order: int
) -> tuple[Found, list[Row]]:
    """The limit and its table. Here δ is called t, which has the same range."""
    path = Approach(N if asked.variable is N else T, asked.point)
    tree, nearest = written if setting is Setting.FAMILY else meaning_of(written, setting), 0
    if not is_formula(tree if setting is Setting.FAMILY else replaced(tree, {DELTA: T})):
        point = {x if x is N else Expr(setting.parameter): v for x, v in fixed.items()}
        try:
            tree, nearest = formula_near(meaning_of(written, setting), setting, point, asked)
        except OutOfReachError as error:
            raise InputError(f"No formula was found for {written}: {error}.") from None
    tree = tree if setting is Setting.FAMILY else _in_t(tree)
    found, sample = find_limit(tree, path, fixed, order)
    if found.terms and not nearest:
        found = replace(found, is_complete=_is_sum(tree, found.terms, fixed))
    finite = None if found.value is None or "oo" in found.value.ops else by_roots(found.value)
    shown = {x: value for x, value in sample.items() if x.op in expand(tree).ops}
    return found, [_row(tree, finite, path, shown, d) for d in _DEPTHS if d >= nearest]


def _is_sum(tree: Expr, terms: list[Expr], fixed: Values) -> bool:
    """Whether exact algebra shows that the series leaves no rest. A ball settles most cases."""
    with suppress(OutOfReachError, OutOfTimeError), time_limit(_ROW_SECONDS):
        rest = substitute(expand(by_roots(tree - sum(terms, ZERO))), fixed)
        return not sign_at(rest, {N: 3, T: HALF / 7}, 128) and is_zero(rest, DEFAULT_RANGES)
    return False


def _readable(found: Found) -> Found:
    """With as many terms as the parser reads in one expression."""
    terms = found.terms or []
    while len(str(whole := sum(terms, ZERO))) > MAX_LENGTH or whole.depth > MAX_DEPTH:
        terms = terms[:-1]
    if terms == (found.terms or []):
        return found
    note = f"{found.note} More of the series would be too long for one expression."
    return replace(found, note=note, terms=terms or None, is_complete=False)


def _in_t(scalar: Expr) -> Expr:
    """A scalar in n and δ, with its names written out and δ called t. Nothing is simplified."""
    names = [x for x in walk(scalar) if x.op in QUANTITIES and not x.args]
    return replaced(replaced(scalar, {x: in_delta(expand(x)) for x in names}), {DELTA: T})


def _setting_of(name: str | None, variables: set[Expr]) -> Setting:
    setting = as_setting(name or ("delta" if DELTA in variables else "family"))
    if not setting.is_invariant:
        raise InputError(f"A limit is taken in the setting family or delta, not {name}.")
    if foreign := variables - {N, Expr(setting.parameter)}:
        raise InputError(
            f"For {setting.value}, a limit is in n and {setting.parameter}, not {foreign.pop()}."
        )
    return setting


def _approach_key(text: str) -> str:
    key = re.sub(r"\s", "", str(text)).replace("→", "->").replace("δ", "delta").lower()
    key = re.sub(r"\+?(∞|inf(inity|ty)?)$", "oo", key)
    key = re.sub(r"(?<=>0)\+$|(?<=>1)-$", "", key)
    if key not in _APPROACHES:
        raise InputError(
            f'The approach must be "n->oo", "t->0", "t->1", "delta->0" or "delta->1" (from below), '
            f'not "{text}". In a shell, put it in quotes, because > redirects the output.'
        )
    return key


def _row(tree: Expr, limit: Expr | None, path: Approach, fixed: Values, depth: int) -> Row:
    point = {N: number(2), T: HALF, **fixed, path.variable: position(path, depth)}
    written = {INFINITY: f"1e{depth}", ZERO: f"1e-{depth}", ONE: f"1-1e-{depth}"}[path.point]
    row: Row = {str(symbol): str(v) for symbol, v in fixed.items()}
    row |= {str(path.variable): written, "value": None, "gap": None}
    with suppress(InputError, OutOfReachError, OutOfTimeError), time_limit(_ROW_SECONDS):
        sides = branches(tree, partial(sign_at, point=point, most_bits=_ROW_CANCELLATION))
        tree, *undecided = islice(sides, 2)
        if undecided:
            return row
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
