"""Any term of the language at one point: by a formula if there is one, else on the dense matrix."""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from functools import cache
from typing import TypeAlias, TypeVar

from numerics.enclosures.balls import require_needs, sign_at, value_at
from numerics.enclosures.evaluation import (
    Digits,
    digits_at,
    elementary_digits,
    require_digits,
    require_variables,
)
from numerics.high_precision import Evaluator
from numerics.second_opinion import confirm
from proofs_check.interface.api.arguments import (
    Input,
    as_expression,
    as_point,
    constant_of,
    is_formula,
)
from proofs_check.interface.formula_cache import cached
from theory.deadline import OutOfTimeError, time_limit
from theory.derivation.matrix_entries import entries_at, rows_of
from theory.errors import InputError, OutOfReachError
from theory.language.functions import by_definitions
from theory.language.names import FOR_ANY_DELTA, FOR_ANY_MATRIX, MATRICES, SCALARS
from theory.language.notation import paper_expression
from theory.language.tree import DELTA, HALF, Expr, N, T, fold, number, rebuild, substitute, walk
from theory.reading.formulas import ELEMENTARY, Formula, applied, expand, formula_of
from theory.reading.meanings import SCALAR, Shape, is_infinite, meaning_of, shape_of, variables_of
from theory.reading.propositions import Setting

Point: TypeAlias = dict[Expr, Expr]
V = TypeVar("V")
#: For finding a formula, and again for the dense matrix.
MAX_SECONDS = 30
_OF_LARGE_DELTA = SCALARS.keys() - {*FOR_ANY_DELTA}
_CYCLIC_RADIUS = Expr("rho", Expr("B_ccd"))
#: On the ones and across them. Each name stands for its formula, which holds for δ < 1 too.
#: The rules for matrices find the same, but have to import SymPy.
EIGENVALUES = {
    "rho(B_rcd)": ("1 - mu/n", "1 - (1 + alpha)/n"),
    "rho(B_rpcd)": ("rho_rpcd", "rho_rpcd - n*beta"),
    **{f"norm({matrix})": (f"norm_{matrix}", f"perp_{matrix}") for matrix in "SGQ"},
}
_RADII = {meaning_of(paper_expression(k), Setting.DELTA): v for k, v in EIGENVALUES.items()}


def on_either_half(item: Input) -> tuple[Expr, Setting]:
    """A term of the paper's family, or else one with a limit in δ, which needs δ < 1."""
    return read_on_either_half(as_expression, item)


def read_on_either_half(read: Callable[[Input, Setting], V], item: Input) -> tuple[V, Setting]:
    try:
        return read(item, Setting.FAMILY), Setting.FAMILY
    except InputError:
        with suppress(InputError):
            return read(item, Setting.DELTA), Setting.DELTA
        raise


def shape(term: Expr) -> Shape:
    return shape_of(meaning_of(term, Setting.FAMILY))


def _is_small_delta(point: Point) -> bool:
    return T in point and sign_at(point[T], {}) == -1


def point_for(
    term: Expr,
    n: Input = None,
    t: Input = None,
    alpha: Input = None,
    delta: Input = None,
    *,
    real_n: bool = False,
) -> Point:
    """For δ < 1, a term such as mu is the same at every size, and so needs no n."""
    if n is None and delta is not None:
        with suppress(InputError):
            constant_of("delta", delta, {})  # it must not refer to n either
            variables = variables_of(meaning_of(term, Setting.DELTA), Setting.DELTA)
            if "n" not in variables and _is_small_delta(point := as_point(2, t, alpha, delta)):
                return point
    return as_point(n, t, alpha, delta, real_n)


def has_formula(term: Expr, point: Point) -> bool:
    """Whether it is a formula in n and t, with names whose derivations hold at the point."""
    names = {node.op for node in walk(term) if not node.args}
    return is_formula(term) and not (names & _OF_LARGE_DELTA and _is_small_delta(point))


def formula_digits(term: Expr, point: Point, digits: int) -> Digits:
    """For a term that ``has_formula``: Arb's digits, once mpmath agrees."""
    found, anywhere = digits_at(term, point, digits, cached), {N: number(2), T: HALF, **point}
    confirm(found, digits, formula_of(term, cached, anywhere).value, Evaluator(anywhere))
    return found


class PointValues:
    def __init__(self, point: Point) -> None:
        self._given, self._point = point, {N: number(2), T: HALF, **point}
        self._constant = cache(self._find_constant)

    def require_meaning(self, term: Expr) -> None:
        names = {node.op for node in walk(term) if not node.args}
        barred = names & _OF_LARGE_DELTA - FOR_ANY_MATRIX.keys()
        if barred and _is_small_delta(self._point):
            name = min(barred)
            raise InputError(f"{name} ({SCALARS[name].meaning}) has a meaning for delta > 1 only.")
        binders = [x for x in walk(term) if x.op in ("limit", "at") and x.args[1] is T]
        if binders and _is_small_delta(self._point):
            raise InputError(f"In {binders[0]}, t lies between 0 and 1, which needs delta > 1.")

    def digits(self, term: Expr, digits: int) -> list[list[Digits]]:
        """The rows of its value. A scalar has one entry."""
        require_digits(digits)
        require_variables(term, self._given)
        self.require_meaning(term)
        term, evaluator, constants = by_definitions(term), Evaluator(self._point), dict(self._point)

        @cache
        def confirmed(entry: Expr) -> Digits:
            found = elementary_digits(fold(entry, _with_powers, constants), {}, digits)
            confirm(found, digits, entry, evaluator)
            return found

        try:
            try:
                with time_limit(MAX_SECONDS):
                    rows = [[self._constant(term)]] if shape(term) == SCALAR else self._rows(term)
            except (OutOfReachError, OutOfTimeError):
                return self._dense(term, digits)
            return [list(map(confirmed, row)) for row in rows]
        except OutOfReachError as error:
            raise InputError(f"Cannot evaluate: {error}.") from None

    def closed_form(self, scalar: Expr) -> Expr:
        """An elementary constant with its value, or OutOfReachError. No dense matrix is formed."""
        self.require_meaning(scalar)
        try:
            with time_limit(MAX_SECONDS):
                return self._constant(by_definitions(scalar))
        except OutOfTimeError:
            raise OutOfReachError(f"it takes more than {MAX_SECONDS} seconds") from None

    def _require_whole_size(self, scalar: Expr) -> None:
        if not self._point[N].is_integer:
            raise InputError(f"{scalar} has a value only if n is an integer.")

    def _read(self, term: Expr) -> tuple[Expr, Setting, Point]:
        """Its meaning, on the half of the family where the point lies, with n and the parameter."""
        meaning, n, t = meaning_of(term, Setting.FAMILY), self._point[N], self._point[T]
        if "t" not in variables_of(meaning, Setting.FAMILY):
            return meaning, Setting.FAMILY, {N: n, T: HALF}
        if _is_small_delta(self._point):
            return meaning_of(term, Setting.DELTA), Setting.DELTA, {N: n, DELTA: 1 + t / (n - 1)}
        return meaning, Setting.FAMILY, self._point

    def _find_constant(self, scalar: Expr) -> Expr:
        """An elementary constant with its value. InputError if it is shown to have none."""
        if is_infinite(scalar):
            raise InputError("The value is infinite, so it has no digits.")
        if scalar is DELTA:
            return substitute(1 + T / (N - 1), self._point)
        if has_formula(scalar, self._point):
            return substitute(value_at(scalar, self._point, cached), self._point)
        if scalar.op in ("max", "min", "abs"):
            a, b = self._constant(scalar.args[0]), self._constant(scalar.args[-1])
            if scalar.op == "min":
                return -_larger(-a, -b)
            return _larger(a, -b if scalar.op == "abs" else b)
        is_operation = scalar.args and scalar.op in ELEMENTARY - {"diff"}
        if is_operation and all(shape(arg) == SCALAR for arg in scalar.args):
            value, needs = applied(scalar, self._constant, set(), {})
            require_needs(Formula(scalar, value, tuple(needs)), {})
            return substitute(expand(value, cached), self._point)
        meaning, setting, point = self._read(scalar)
        if meaning is _CYCLIC_RADIUS and setting is Setting.DELTA:
            self._require_whole_size(scalar)
            return Expr("cyclic_modulus", point[DELTA], point[N])
        if meaning in _RADII:
            a, b = (
                substitute(expand(paper_expression(x), cached), self._point)
                for x in _RADII[meaning]
            )
            return _larger(_larger(a, -a), _larger(b, -b))
        if meaning is not scalar and not scalar.args:
            return self._constant(meaning)
        from proofs_check.interface.api.lowered import scalar_formula  # slow to import

        self._require_whole_size(scalar)
        formula = scalar_formula(meaning, setting, point)
        return self._constant(formula) if is_infinite(formula) else self._checked(formula, point)

    def _checked(self, formula: Expr, point: Point) -> Expr:
        """A closed form may divide by zero at a point where the term itself has a value."""
        value = formula_of(formula, cached).at(_with_t(point))
        try:
            require_needs(value, {})
        except InputError:
            raise OutOfReachError("the closed form has no value here") from None
        return value.value

    def _rows(self, term: Expr) -> list[list[Expr]]:
        size = int(self._point[N].value)
        if term.op in MATRICES:
            return entries_at(term.op, size, cached)
        from proofs_check.interface.api.lowered import entry_formulas  # slow to import

        meaning, setting, point = self._read(term)
        parts = [self._checked(part, point) for part in entry_formulas(meaning, setting, point)]
        return rows_of(parts, *(size if is_long else 1 for is_long in shape(term)))

    def _dense(self, term: Expr, digits: int) -> list[list[Digits]]:
        from proofs_check.concrete.digits import dense_digits  # these import NumPy
        from proofs_check.concrete.in_mpmath import confirm_dense
        from proofs_check.concrete.interpreter import Instance

        meaning, setting, point = self._read(term)
        n, parameter = point[N], point[Expr(setting.parameter)]
        try:
            with time_limit(MAX_SECONDS):
                rows = dense_digits(meaning, setting, n, parameter, digits)
        except OutOfTimeError:
            raise OutOfReachError(f"it takes more than {MAX_SECONDS} seconds") from None
        with time_limit(MAX_SECONDS):
            note = confirm_dense(
                rows, digits, meaning, Instance(setting, int(n.value), parameter.value)
            )
        return [[replace(x, note=x.note or note) for x in row] for row in rows]


def _with_t(point: Point) -> Point:
    return point if T in point else {**point, T: (point[DELTA] - 1) * (point[N] - 1)}


def _with_powers(node: Expr, args: list[Expr]) -> Expr:
    """The algebra writes b^k as exp(k log b), which would hide that the value is rational."""
    if node.op == "exp" and args[0].op == "mul":
        for count, other in (args[0].args, args[0].args[::-1]):
            if count.is_integer and other.op == "log":
                return other.args[0] ** count
    return rebuild(node, args)


def _larger(a: Expr, b: Expr) -> Expr:
    """The last form also serves for two values that cannot be told apart."""
    sign = sign_at(a - b, {}, 1 << 13)
    if sign is None:
        return (a + b + ((a - b) ** 2) ** HALF) / 2
    return a if sign > 0 else b
