"""The margin of a relation in floating point, on a matrix with groups."""

import math
from collections.abc import Callable
from fractions import Fraction
from typing import Any, NamedTuple, NoReturn

import numpy as np

from numerics.analysis.groups import Groups
from numerics.dense import Array
from proofs_check.concrete.arithmetic import Rigorous
from proofs_check.concrete.interpreter import Instance, Interpreter, Values
from proofs_check.hunt.matrices import Matrix
from theory.deadline import check_time
from theory.errors import OutOfReachError
from theory.language.notation import paper_expression
from theory.language.tree import Expr
from theory.lazy import lazy
from theory.reading.meanings import meaning_of, variables_of
from theory.reading.propositions import Link, Setting

#: The variables that are arrays of floats.
MOVING = frozenset({"A", "x", "M"})
UNDEFINED = (ValueError, FloatingPointError, ZeroDivisionError)
#: A margin below this share of the sides, or of 1, may be rounding alone.
_NOISE = 1e-10


def _spectrum(groups: Groups, diagonal: Array) -> Array:
    """Of the matrix with this diagonal."""
    entries = groups.coupling * np.sqrt(np.outer(diagonal, diagonal))
    return np.linalg.eigvalsh(groups.reduced(entries, diagonal - entries.diagonal()))


#: What the groups give at any size, from the matrix scaled to unit diagonal and its own diagonal.
_FORMULAS: dict[str, Callable[[Groups, Array], float]] = {
    "mu": lambda x, diagonal: _spectrum(x, diagonal)[0],
    "L": lambda x, diagonal: _spectrum(x, diagonal)[-1],
    "rho(B_rcd)": lambda x, _: 1 - np.linalg.eigvalsh(x.gram)[0] / sum(x.sizes),
    "rho_rpcd": lambda x, _: x.mean_radius(),
    "ms_rpcd": lambda x, _: x.radius(x.after_epoch),
    "ms_rcd": lambda x, _: x.radius(x.after_update) ** sum(x.sizes),
    "norm_G": lambda x, _: x.growth(x.coupling, 1 - x.coupling.diagonal()),
    "norm_S": lambda x, diagonal: x.growth(0 * x.coupling, 1 / diagonal),
}
BY_GROUPS = {meaning_of(paper_expression(k), Setting.UNIT): v for k, v in _FORMULAS.items()}


class Margin(NamedTuple):
    """By how much a relation holds. It is negative if the relation fails."""

    value: float
    noise: float

    @property
    def is_negative(self) -> bool:
        return self.value < -self.noise


def _overflow(*_: object) -> NoReturn:
    raise OutOfReachError("a value is too large for floating point")


class _Floats(Rigorous):
    def number(self, value: Fraction | int) -> Any:
        return float(value)

    def elementary(self, constant: Expr) -> Any:
        return float(super().elementary(constant))

    def function(self, name: str, *args: Any) -> Any:
        return max(args) if name == "max" else getattr(math, name)(*args)

    def inverse(self, matrix: Array) -> Array:
        return np.linalg.inv(matrix.astype(float))

    def root(self, matrix: Array) -> Array:
        matrix = matrix.astype(float)
        if abs(matrix - matrix.T).max() > _NOISE * abs(matrix).max():
            raise OutOfReachError("only symmetric matrices have roots here")
        values, vectors = np.linalg.eigh(matrix)
        return vectors * np.sqrt(values) @ vectors.T

    def eigenvalues(self, matrix: Array) -> list[tuple[Any, Any]]:
        values = np.linalg.eigvals(matrix.astype(float))
        return list(zip(values.real.tolist(), abs(values).tolist(), strict=True))


class FloatInterpreter(Interpreter):
    """A term with no moving variable is left to ``first``, which has then already computed it."""

    def __init__(self, setting: Setting, matrix: Matrix, first: Interpreter | None = None) -> None:
        super().__init__(Instance(setting, matrix.n), _Floats())
        self._matrix, self._first = matrix, first

    @lazy
    def A(self) -> Array:
        return self._matrix.full()

    @lazy
    def _groups(self) -> Groups:
        return self._matrix.scaled()

    def _array(self, rows: Any) -> Array:
        return np.array(rows, dtype=float)

    def _value(self, node: Expr, values: Values) -> Any:
        check_time()
        if node in BY_GROUPS:
            return float(BY_GROUPS[node](self._groups, self._matrix.diagonal))
        variables = variables_of(node, self.instance.setting)
        if self._first and not variables & MOVING and "run" not in variables:
            return self._first.side(node, values)
        return super()._value(node, values)

    def margin(self, link: Link, values: Values) -> Margin:
        """The least over the entries. Raises OutOfReachError, or else one of ``UNDEFINED``."""
        try:
            with np.errstate(all="raise", under="ignore", over="call", call=_overflow):
                left, right = (np.asarray(self(x, values), float) for x in (link.left, link.right))
                gap = right - left
        except OverflowError:
            _overflow()
        by_relation = {"<": gap.min(), ">": -gap.max(), "=": -abs(gap).max(), "!": abs(gap).max()}
        if not math.isfinite(value := float(by_relation[link.relation[0]])):
            _overflow()
        return Margin(value, _NOISE * float(max(1, abs(left).max(), abs(right).max())))
