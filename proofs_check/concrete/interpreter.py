"""The value of an expression in the paper's notation, on one concrete matrix."""

from fractions import Fraction
from functools import cached_property, reduce
from itertools import permutations, product
from math import comb
from typing import Any

import numpy as np

from numerics import dense
from numerics.dense import Array
from proofs_check.claims.model import Setting
from proofs_check.concrete.arithmetic import Arithmetic
from proofs_check.concrete.formulas import as_formula, as_integer, as_rational
from proofs_check.concrete.instances import LARGEST_MATRIX, Instance
from theory.deadline import check_time
from theory.errors import OutOfReachError
from theory.language.names import QUANTITIES
from theory.language.notation import free_variables
from theory.language.tree import HALF, Expr, N, Operand, T, walk

Values = dict[str, Any]
_MOST_ORDERS, _MOST_PATHS = 5, 2000


def _is_array(value: Any) -> bool:
    return isinstance(value, np.ndarray)


class Interpreter:
    """Scalars are numbers of the given arithmetic. Matrices and columns are 2-D arrays of them."""

    def __init__(self, instance: Instance, arithmetic: Arithmetic) -> None:
        self.instance, self.arithmetic, self.n = instance, arithmetic, instance.n
        self._known: dict[tuple[Any, ...], Any] = {}

    @cached_property
    def A(self) -> Array:
        if self.instance.rows is not None:
            return self._array(self.instance.rows)
        if self.n > LARGEST_MATRIX or self.instance.t is None:
            raise OutOfReachError("the matrix is too large to form")
        return dense.family(self.n, self.arithmetic.number(self.instance.t / (self.n - 1)))

    def _array(self, rows: Any) -> Array:
        return np.array([[self.arithmetic.number(x) for x in row] for row in rows], dtype=object)

    def __call__(self, node: Expr, values: Values) -> Any:
        """``node`` has no abbreviations. ``values`` gives its free variables."""
        if "trajectory" in values and {"x_rcd", "x_rpcd"} & node.ops:
            return self._value(node, values)
        key = (node, *(values[name] for name in sorted(free_variables(node))))
        if key not in self._known:
            self._known[key] = self._value(node, values)
        return self._known[key]

    def _value(self, node: Expr, values: Values) -> Any:
        check_time()
        if node.op in ("diff", "at", "limit", "r", "t", "oo") or node.op in QUANTITIES:
            return self._formula(node, values)
        if not node.args:
            return self._leaf(node, values)
        first, last = node.args[0], node.args[-1]
        indices = range(1, self.n + 1)
        match node.op:
            case "mean_i":
                return dense.mean(self(first, values | {"i": i}) for i in indices)
            case "mean_P":
                return dense.mean(self(first, values | {"P": order}) for order in self._orders())
            case "mean":
                return self._mean_over_paths(first, values)
            case "x_rcd" | "x_rpcd":
                return values["trajectory"]
            case "moment_rate":
                cases = (
                    [{"P": p} for p in self._orders()]
                    if first.op == "T_pi"
                    else [{"i": i} for i in indices]
                )
                return self._measure(
                    "rho", dense.moment_operator(self(first, case) for case in cases)
                )
            case "sum":
                start, stop = (self._integer(end, values) for end in node.args[1:3])
                terms = (self(last, values | {first.op: m}) for m in range(start, stop + 1))
                return sum(terms, self.arithmetic.number(0))
            case "vector":
                return np.array([[self(first, values | {"i": i})] for i in indices], dtype=object)
            case "matrix":
                cells = [
                    self(node.args[(i <= j) + (i < j)], values | {"i": i, "j": j})
                    for i, j in product(indices, indices)
                ]
                return np.array(cells, dtype=object).reshape(self.n, self.n)
            case "entry":
                row, column = (self._integer(index, values) for index in node.args[1:])
                if not {row, column} <= set(indices):
                    raise OutOfReachError("an entry lies outside the matrix")
                return self(first, values)[row - 1, column - 1]
            case "binomial":
                top, bottom = (self._integer(arg, values) for arg in node.args)
                return self.arithmetic.number(comb(top, bottom) if min(top, bottom) >= 0 else 0)
            case "pow" if first.op == "norm" and last.value == 2:  # so that it stays rational
                return self._measure("squared norm", self(first.args[0], values))
            case "pow" | "sqrt" if _is_array(base := self(first, values)):
                exponent = HALF if node.op == "sqrt" else last
                return self._matrix_power(base, as_rational(exponent, self._point(values)))
        result = self._operation(node.op, [self(arg, values) for arg in node.args])
        return result[0, 0] if _is_array(result) and result.shape == (1, 1) else result

    def _orders(self) -> list[tuple[int, ...]]:
        if self.n > _MOST_ORDERS:
            raise OutOfReachError("there are too many orders")
        return list(permutations(range(1, self.n + 1)))

    def _point(self, values: Values) -> dict[Expr, Operand]:
        point: dict[Expr, Operand] = {
            Expr(k): v for k, v in values.items() if isinstance(v, int | Fraction)
        }
        return point | {N: self.n} | ({} if self.instance.t is None else {T: self.instance.t})

    def _integer(self, node: Expr, values: Values) -> int:
        return as_integer(node, self._point(values))

    def _formula(self, node: Expr, values: Values) -> Any:
        if node.op == "mu" and self.instance.setting is not Setting.FAMILY:
            return (
                self._measure("lambda_min", self.A)
                if self.instance.rows
                else self._leaf(Expr("delta"), values)
            )
        point = self._point(values)
        formula = as_formula(node, point, self.arithmetic)
        return formula if "oo" in formula.ops else self.arithmetic.elementary(formula, point)

    def _leaf(self, node: Expr, values: Values) -> Any:
        name, number = node.op, self.arithmetic.number
        if (
            node.is_number
            or name in ("n", "E", "pi")
            or isinstance(values.get(name), int | Fraction)
        ):
            return self.arithmetic.elementary(node, self._point(values))
        if name == "delta" and self.instance.t is not None:
            return number(1 + self.instance.t / (self.n - 1))
        if name == "x":
            return self._array([values[name]]).T
        if name == "M":
            return self._array(values[name])
        A, identity = self.A, dense.identity_like(self.A)
        i, order = values.get("i", 1) - 1, [place - 1 for place in values.get("P", ())]
        return {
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
        }[name]()

    def _mean_over_paths(self, inner: Expr, values: Values) -> Any:
        """The exact expectation, over every sequence of random choices."""
        (trajectory,) = (node for node in walk(inner) if node.op in ("x_rcd", "x_rpcd"))
        count = self._integer(trajectory.args[0], values)
        if trajectory.op == "x_rcd":
            maps = [self(Expr("T_i"), {"i": i + 1}) for i in range(self.n)]
        else:
            maps = [self(Expr("T_pi"), {"P": order}) for order in self._orders()]
        if count < 0 or len(maps) ** count > _MOST_PATHS:
            raise OutOfReachError("the number of steps is negative or too large")
        states = [self(Expr("x"), values)]
        for _ in range(count):
            states = [step @ state for step, state in product(maps, states)]
        return dense.mean(self(inner, values | {"trajectory": state}) for state in states)

    def _matrix_power(self, base: Array, exponent: Fraction) -> Array:
        if exponent.denominator > 2 or abs(exponent) > 50:
            raise OutOfReachError("this power of a matrix is not formed")
        base = self.arithmetic.inverse(base) if exponent < 0 else base
        base = self.arithmetic.root(base) if exponent.denominator == 2 else base
        return reduce(np.matmul, [base] * abs(exponent.numerator), dense.identity_like(self.A))

    def _operation(self, op: str, args: list[Any]) -> Any:
        a, b = args[0], args[-1]
        if any(isinstance(arg, Expr) for arg in args):
            raise OutOfReachError("there is no arithmetic with infinity")
        if op in ("add", "sub") and np.shape(a) != np.shape(b):
            raise OutOfReachError("terms of different shapes are added")
        if op in ("div", "max", "abs", "log", "exp", "sqrt", "pow") and _is_array(b):
            raise OutOfReachError("a scalar is needed where there is a matrix")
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
                return a / b
            case "transpose":
                return a.T if _is_array(a) else a
            case "f":
                return a.T @ self.A @ a / 2
            case "trace" | "norm" | "rho" | "lambda_min" | "lambda_max":
                return self._measure(op, a)
        return self.arithmetic.function(op, *args)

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
