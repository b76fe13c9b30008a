"""The value of an expression in the paper's notation, on one concrete matrix."""

from dataclasses import dataclass
from fractions import Fraction
from functools import reduce
from itertools import permutations, product
from math import comb
from typing import Any

import numpy as np
from flint import fmpq

from numerics import dense
from numerics.dense import Array
from proofs_check.concrete.arithmetic import Arithmetic, Rows
from proofs_check.concrete.formulas import constant_of
from theory.algebra.rationals import to_fraction
from theory.deadline import check_time
from theory.errors import OutOfReachError
from theory.language.names import QUANTITIES
from theory.language.tree import DELTA, HALF, Expr, N, Operand, T, number, walk
from theory.lazy import lazy
from theory.reading.binders import SCALAR_LEAVES
from theory.reading.formulas import ELEMENTARY
from theory.reading.meanings import is_infinite, meaning_of, variables_of
from theory.reading.propositions import Setting

Values = dict[str, Any]
LARGEST_MATRIX = 12
MOST_ORDERS, _MOST_TERMS, _LARGEST_SPELLED_OUT = 5, 2000, 100
#: These have a value on matrices whose orders are too many to list.
_RATES = {
    meaning_of(Expr(name), Setting.GENERAL): name
    for name in ("rho_rpcd", "ms_rpcd", "ms_rcd", "norm_S", "norm_G")
}
_UNBINDING = (ELEMENTARY - {"diff"}) | {"transpose", "norm", "f", "abs", "trace", "x_rcd", "x_rpcd"}


@dataclass(frozen=True)
class Instance:
    """A matrix of the setting. One of the two families is given by ``parameter``, its t or δ."""

    setting: Setting
    n: int
    parameter: Fraction | None = None
    rows: Rows | None = None

    @property
    def values(self) -> Values:
        return {"n": self.n, self.setting.parameter: self.rows or self.parameter}

    @property
    def t(self) -> Fraction | None:
        if self.setting is Setting.DELTA and self.parameter is not None:
            return (self.parameter - 1) * (self.n - 1)
        return self.parameter


def _is_array(value: Any) -> bool:
    return isinstance(value, np.ndarray)


def _acts_on_iterates(node: Expr) -> bool:
    """No operation around an iterate may bind a variable, which its count could involve."""
    return node.op in _UNBINDING or not {"x_rcd", "x_rpcd"} & node.ops


class Interpreter:
    """Scalars are numbers of the given arithmetic. Matrices and columns are 2-D arrays of them."""

    def __init__(self, instance: Instance, arithmetic: Arithmetic) -> None:
        self.instance, self.arithmetic, self.n = instance, arithmetic, instance.n
        self._known: dict[tuple[Any, ...], Any] = {}

    @lazy
    def A(self) -> Array:
        if self.instance.rows is not None:
            return self._array(self.instance.rows)
        if self.n > LARGEST_MATRIX or self.instance.t is None:
            raise OutOfReachError(f"a dense matrix is formed up to n = {LARGEST_MATRIX} only")
        return dense.family(self.n, self.arithmetic.number(self.instance.t / (self.n - 1)))

    @property
    def _small_delta(self) -> Fraction | None:
        return self.instance.parameter if self.instance.setting is Setting.DELTA else None

    @lazy
    def _rows_for_rates(self) -> Rows | None:
        """A, if it is too large for its orders to be listed and may yet have certified rates."""
        if self._small_delta and LARGEST_MATRIX < self.n <= _LARGEST_SPELLED_OUT:
            beside, places = 1 - self._small_delta, range(self.n)
            return tuple(tuple(Fraction(1) if i == j else beside for j in places) for i in places)
        return self.instance.rows if self.n > MOST_ORDERS else None

    def _array(self, rows: Any) -> Array:
        return np.array([[self.arithmetic.number(x) for x in row] for row in rows], dtype=object)

    @lazy
    def _indices(self) -> range:
        return range(1, len(self.A) + 1)

    def __call__(self, node: Expr, values: Values) -> Any:
        if isinstance(value := self.side(node, values), Expr):
            raise OutOfReachError("there is no arithmetic with infinity")
        return value

    def side(self, node: Expr, values: Values) -> Any:
        """The value of a term that has been read, or oo or -oo. ``values`` gives its variables."""
        variables = variables_of(node, self.instance.setting)
        if "run" in variables:
            return self._value(node, values)
        key = (node, *(values.get(name) for name in sorted(variables)))
        if key not in self._known:
            self._known[key] = self._value(node, values)
        return self._known[key]

    def _value(self, node: Expr, values: Values) -> Any:
        check_time()
        if is_infinite(node):
            return node
        if node.is_number:
            return self.arithmetic.number(node.value)
        if node.op in ("diff", "at", "limit") or node.op in QUANTITIES or node.op in SCALAR_LEAVES:
            constant = self._constant(node, values)
            return constant if is_infinite(constant) else self.arithmetic.elementary(constant)
        if node in _RATES and (rows := self._rows_for_rates):
            return self.arithmetic.rate(_RATES[node], rows)
        if not node.args:
            return self._leaf(node, values)
        first, last = node.args[0], node.args[-1]
        match node.op:
            case "rho" if first.op == "B_ccd" and self.n > LARGEST_MATRIX and self._small_delta:
                return self.arithmetic.elementary(
                    Expr("cyclic_modulus", number(self._small_delta), number(self.n))
                )
            case "mean_i":
                return dense.mean(self(first, values | {"i": i}) for i in self._indices)
            case "mean_P":
                return dense.mean(self(first, values | {"P": order}) for order in self._orders())
            case "mean":
                return self._mean_over_paths(first, values)
            case "x_rcd" | "x_rpcd":
                return values["run"]
            case "moment_rate":
                cases = (
                    [{"P": p} for p in self._orders()]
                    if first.op == "T_pi"
                    else [{"i": i} for i in self._indices]
                )
                return self._measure(
                    "rho", dense.moment_operator(self(first, case) for case in cases)
                )
            case "sum":
                start, stop = (self._integer(end, values) for end in node.args[1:3])
                if stop - start > _MOST_TERMS:
                    raise OutOfReachError("a sum has too many terms")
                terms = (self(last, values | {first.op: m}) for m in range(start, stop + 1))
                return sum(terms, self.arithmetic.number(0))
            case "vector":
                return np.array(
                    [[self(first, values | {"i": i})] for i in self._indices], dtype=object
                )
            case "matrix":
                cells = [
                    self(node.args[(i <= j) + (i < j)], values | {"i": i, "j": j})
                    for i, j in product(self._indices, repeat=2)
                ]
                return np.array(cells, dtype=object).reshape(self.n, self.n)
            case "entry":
                row, column = (self._integer(index, values) for index in node.args[1:])
                if not {row, column} <= set(self._indices):
                    raise OutOfReachError("an entry lies outside the matrix")
                return self(first, values)[row - 1, column - 1]
            case "binomial":
                top, bottom = (self._integer(arg, values) for arg in node.args)
                if top < 0 or min(bottom, top - bottom) > _MOST_TERMS:
                    raise OutOfReachError("this binomial coefficient is not formed")
                return self.arithmetic.number(comb(top, bottom) if bottom >= 0 else 0)
            case "pow" if first.op == "norm" and last.value == 2:  # so that it stays rational
                return self._measure("squared norm", self(first.args[0], values))
            case "pow" | "sqrt" if _is_array(base := self(first, values)):
                exponent = HALF if node.op == "sqrt" else last
                return self._matrix_power(base, self._rational(exponent, values))
        result = self._operation(node.op, [self(arg, values) for arg in node.args])
        return result[0, 0] if _is_array(result) and result.shape == (1, 1) else result

    def _orders(self) -> list[tuple[int, ...]]:
        if self.n > MOST_ORDERS:
            raise OutOfReachError(f"all orders are listed up to n = {MOST_ORDERS} only")
        return list(permutations(range(1, self.n + 1)))

    def _constant(self, node: Expr, values: Values) -> Expr:
        if node.is_number or node.op in values:
            return number(values.get(node.op, node))

        def rational(part: Expr) -> Expr:
            if not isinstance(value := self(part, values), fmpq):
                raise OutOfReachError(f"{part} is not known exactly")
            return number(to_fraction(value))

        point: dict[Expr, Operand] = {
            Expr(k): v for k, v in values.items() if isinstance(v, int | Fraction)
        }
        point[N] = self.n
        if (t := self.instance.t) is not None:
            point |= {T: t, DELTA: 1 + t / (self.n - 1)}
        return constant_of(node, point, self.instance.setting, rational, self.arithmetic.limit)

    def _rational(self, node: Expr, values: Values) -> Fraction:
        if not (constant := self._constant(node, values)).is_number:
            raise OutOfReachError(f"{node} is not a rational number")
        return constant.value

    def _integer(self, node: Expr, values: Values) -> int:
        if (value := self._rational(node, values)).denominator != 1:
            raise OutOfReachError(f"{node} is not an integer")
        return int(value)

    def _leaf(self, node: Expr, values: Values) -> Any:
        name = node.op
        if name == "x":
            return self._array([values[name]]).T
        if name == "M":
            return self._array(values[name])
        A, identity = self.A, dense.identity_like(self.A)
        i, order = values.get("i", 1) - 1, [place - 1 for place in values.get("P", ())]
        if name in ("e_i", "A_ii", "T_i") and i + 1 not in self._indices:
            raise OutOfReachError("i is not a coordinate")
        makers = {
            "A": lambda: A,
            "I": lambda: identity,
            "D": lambda: A * identity,
            "Gamma": lambda: A * self._array(np.tri(self.n, dtype=int).tolist()),
            "ones": lambda: self._array([[1]] * self.n),
            "e_1": lambda: identity[:, :1],
            "e_i": lambda: identity[:, i : i + 1],
            "A_ii": lambda: A[i, i],
            "P": lambda: identity[:, order],
            "T_i": lambda: dense.sweep(A, [i]),
            "T_pi": lambda: dense.sweep(A, order),
            "B_ccd": lambda: dense.cyclic_map(A),
            "B_pi": lambda: dense.cyclic_map(A[np.ix_(order, order)]),
        }
        if name not in makers:
            raise OutOfReachError(f"{name} has no value on a concrete matrix")
        return makers[name]()

    def _mean_over_paths(self, inner: Expr, values: Values) -> Any:
        """The exact expectation, over every sequence of random choices."""
        trajectories = [node for node in walk(inner) if node.op in ("x_rcd", "x_rpcd")]
        if len(trajectories) != 1 or not all(map(_acts_on_iterates, walk(inner))):
            raise OutOfReachError("this is not the mean of a function of one iterate")
        (trajectory,) = trajectories
        count = self._integer(trajectory.args[0], values)
        if trajectory.op == "x_rcd":
            maps = [self(Expr("T_i"), {"i": i + 1}) for i in range(len(self.A))]
        else:
            maps = [self(Expr("T_pi"), {"P": order}) for order in self._orders()]
        if not 0 <= count < 64 or len(maps) ** count > _MOST_TERMS:
            raise OutOfReachError("the number of steps is negative or too large")
        states = [self(Expr("x"), values)]
        for _ in range(count):
            states = [step @ state for step, state in product(maps, states)]
        return dense.mean(self(inner, values | {"run": state}) for state in states)

    def _matrix_power(self, base: Array, exponent: Fraction) -> Array:
        if exponent.denominator > 2 or abs(exponent) > 50:
            raise OutOfReachError("this power of a matrix is not formed")
        base = self.arithmetic.inverse(base) if exponent < 0 else base
        base = self.arithmetic.root(base) if exponent.denominator == 2 else base
        return reduce(np.matmul, [base] * abs(exponent.numerator), dense.identity_like(self.A))

    def _operation(self, op: str, args: list[Any]) -> Any:
        a, b = args[0], args[-1]
        match op:
            case "add":
                return a + b
            case "sub":
                return a - b
            case "neg":
                return -a
            case "abs":
                return abs(a)
            case "mul":
                return a @ b if _is_array(a) and _is_array(b) else b * a if _is_array(b) else a * b
            case "div":
                if not (b > 0 or b < 0):
                    raise OutOfReachError("a divisor is zero, or cannot be told from it")
                return a / b
            case "transpose":
                return a.T if _is_array(a) else a
            case "f":
                return a.T @ self.A @ a / 2
            case "trace" | "norm" | "rho" | "lambda_min" | "lambda_max":
                return self._measure(op, a)
            case "max" | "pow" | "sqrt" | "exp" | "log":
                return self.arithmetic.function(op, *args)
        raise OutOfReachError(f"'{op}' may have no value here")

    def _measure(self, kind: str, matrix: Array) -> Any:
        function = self.arithmetic.function
        if kind == "trace":
            return matrix.trace()
        if kind == "norm":
            return function("sqrt", self._measure("squared norm", matrix))
        if kind == "squared norm":
            gram = matrix.T @ matrix
            return gram[0, 0] if len(gram) == 1 else self._measure("rho", gram)
        values = self.arithmetic.eigenvalues(matrix)
        sign = -1 if kind == "lambda_min" else 1
        candidates = [modulus if kind == "rho" else sign * real for real, modulus in values]
        return sign * reduce(lambda a, b: function("max", a, b), candidates)
