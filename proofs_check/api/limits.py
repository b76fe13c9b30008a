"""``limit``: an exact limit, a series, and a table of the approach."""

from __future__ import annotations

import re
from contextlib import suppress
from dataclasses import dataclass, field
from fractions import Fraction
from functools import partial
from itertools import product
from typing import Any

from numerics.balls import sign_at
from numerics.convergence import position, tends_to_zero
from numerics.evaluation import digits_at, elementary_digits, require_defined
from proofs_check.api.arguments import Input, as_expression, as_point
from proofs_check.checker.domain import domain_of
from proofs_check.search.prover import decide
from proofs_check.verdicts import Verdict
from theory.asymptotics import INFINITY, Approach, Asymptotics, asymptotics
from theory.deadline import OutOfTimeError, interrupted_after, time_limit
from theory.definedness import conditions
from theory.errors import InputError, OutOfReachError
from theory.expansion import expand
from theory.latex import to_latex
from theory.limit_forms import proposed_limit, series_tree, tidied
from theory.sympy_bridge import to_sympy
from theory.tree import ONE, SIGNS, ZERO, Expr, N, Statement, T, number, substitute

Values = dict[Expr, Expr]

MAX_ORDER = 12
_SECONDS = 15
_APPROACHES = {"n->oo": Approach(N, INFINITY), "t->0": Approach(T, ZERO), "t->1": Approach(T, ONE)}
#: Where a variable that is left free is tried. The table uses the first value.
_SAMPLES = {
    N: (10, 2, 3, 1000),
    T: tuple(map(Fraction, ("1/2", "1/100", "3/10", "7/10", "99/100"))),
}


@dataclass(frozen=True, repr=False)
class Limit:
    """``limit`` and ``series`` are text in the expression language, or None if none was found.

    ``value`` has the limit's digits if it is a number. ``confirmed`` tells whether numbers bear
    the result out, and ``note`` says how, or why not. ``table`` has rows of n, t, value and gap.
    """

    expression: str
    approach: str
    limit: str | None
    series: str | None
    value: str | None
    confirmed: bool
    note: str
    table: list[dict[str, str | None]]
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
    samples = _where_defined(tree, path, samples)
    value, series, confirmed, note = _find(tree, path, fixed, samples, order)
    finite = value is not None and "oo" not in value.ops
    is_number = value is not None and finite and not {"n", "t"} & expand(value).ops
    shown = {other: samples[0][other]} if other.op in expand(tree).ops else {}
    return Limit(
        expression=str(tree),
        approach=key,
        limit=None if value is None else str(value),
        series=None if series is None else str(series),
        value=digits_at(value, {}, 25).text if value is not None and is_number else None,
        confirmed=confirmed,
        note=note,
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


def _find(
    tree: Expr, path: Approach, fixed: Values, samples: list[Values], order: int
) -> tuple[Expr | None, Expr | None, bool, str]:
    """The limit, the series, whether the limit is confirmed, and a note."""
    elementary = expand(tree)
    if obstacle := _obstacle(tree, path, samples):
        return None, None, False, f"No limit was found: {obstacle}."
    # A large n stays a symbol while expanding: its powers would be huge fractions.
    early = {symbol: value for symbol, value in fixed.items() if value.value <= 12}
    try:
        with time_limit(_SECONDS):
            guess = partial(_common_sign, samples=samples)
            found = asymptotics(substitute(elementary, early), path, order, guess)
    except (OutOfReachError, OutOfTimeError) as error:
        return _by_proposal(elementary, path, fixed, samples, str(error) or "it took too long")
    value, needs = _exact_limit(found, samples)
    if value is None:
        coefficient = tidied(found.leading.coefficient)
        return None, None, False, f"The limit depends on the sign of {coefficient}."
    value = substitute(value, fixed)
    if (where := _first_failure(elementary, value, path, samples)) is not None:
        return value, None, False, f"This limit could not be confirmed numerically{where}."
    note, series = "Exact, and confirmed numerically.", None
    if found.series is not None:
        series = substitute(series_tree(found.series, path), fixed)
        remainder = (elementary - expand(series)) / path.distance**order
        if (where := _first_failure(remainder, ZERO, path, samples)) is not None:
            note, series = f"{note} A series could not be confirmed{where}.", None
    if unproved := [need for need in needs if not _holds(need, fixed)]:
        shown = (f"{tidied(need.terms[0])} {need.relations[0]} 0" for need in unproved)
        note += f" It assumes that {' and '.join(dict.fromkeys(shown))}."
    return value, series, True, note


def _where_defined(tree: Expr, path: Approach, samples: list[Values]) -> list[Values]:
    """The samples at which there are values near the limit. If there is none, that is an error."""
    usable, errors = [], []
    for sample in samples:
        try:
            with suppress(OutOfReachError):
                require_defined(tree, {**sample, path.variable: position(path, 40)})
            usable.append(sample)
        except InputError as error:
            errors.append(error)
    if not usable:
        raise errors[0]
    return usable


def _obstacle(tree: Expr, path: Approach, samples: list[Values]) -> str | None:
    """A power such as (-1)^n has values, but no expansion."""
    for sample, condition in product(samples, conditions(tree)):
        near = {**sample, path.variable: number(position(path, 40))}
        with suppress(OutOfReachError):
            if sign_at(expand(condition.expression), near) not in SIGNS[condition.relation]:
                return f"the expansion requires {condition.statement}"
    return None


def _common_sign(expression: Expr, samples: list[Values]) -> int:
    """The sign that the expression has at every sample, or 0."""
    try:
        signs = {sign_at(expression, sample, 1024) for sample in samples}
    except OutOfReachError:
        return 0
    return 1 if signs == {1} else -1 if signs == {-1} else 0


def _exact_limit(found: Asymptotics, samples: list[Values]) -> tuple[Expr | None, list[Statement]]:
    needs = list(found.assumptions)
    if found.limit is not None:
        return tidied(found.limit), needs
    sign = _common_sign(found.leading.coefficient, samples)
    needs.append(Statement((found.leading.coefficient * sign, ZERO), (">",)))
    return {1: INFINITY, -1: -INFINITY}.get(sign), needs


def _holds(need: Statement, fixed: Values) -> bool:
    statement = Statement(
        tuple(substitute(tidied(term), fixed) for term in need.terms), need.relations
    )
    try:
        return decide(statement, domain_of(()), 2).verdict is Verdict.PROVED
    except InputError:
        return False


def _by_proposal(
    elementary: Expr, path: Approach, fixed: Values, samples: list[Values], cause: str
) -> tuple[Expr | None, None, bool, str]:
    try:
        with interrupted_after(_SECONDS):
            value = proposed_limit(substitute(elementary, fixed), path)
    except (OutOfReachError, OutOfTimeError):
        hint = f" Try a value for {next(iter(samples[0]))}." if len(samples) > 1 else ""
        return None, None, False, f"No limit was found: {cause}.{hint}"
    failure = _first_failure(elementary, value, path, samples)
    if failure is not None:
        return (
            None,
            None,
            False,
            f"SymPy proposes {value}, which could not be confirmed numerically{failure}.",
        )
    return (
        value,
        None,
        True,
        f"Proposed by SymPy, and confirmed numerically. There is no series: {cause}.",
    )


def _first_failure(
    elementary: Expr, value: Expr, path: Approach, samples: list[Values]
) -> str | None:
    """None if the numbers approach ``value`` at every sample. Else, where they do not."""
    sign = {INFINITY: 1, -INFINITY: -1}.get(value)
    gap = 1 / elementary if sign else elementary - expand(value)
    for sample in samples:
        if not tends_to_zero(gap, path, sample, sign):
            return "".join(f" at {k} = {v}" for k, v in sample.items() if len(samples) > 1)
    return None


def _row(
    tree: Expr, value: Expr | None, path: Approach, fixed: Values, depth: int
) -> dict[str, str | None]:
    at = position(path, depth)
    point = {**fixed, path.variable: number(at)}
    written = f"1e{depth}" if path.variable is N else f"1e-{depth}" if at < 0.5 else f"1-1e-{depth}"
    row: dict[str, str | None] = {str(symbol): str(v) for symbol, v in fixed.items()}
    row |= {str(path.variable): written, "value": None, "gap": None}
    with suppress(InputError, OutOfReachError):
        row["value"] = digits_at(tree, {N: 2, T: Fraction(1, 2), **point}, 16).text
        if value is not None:
            row["gap"] = elementary_digits(expand(tree) - expand(value), point, 4).text
    return row
