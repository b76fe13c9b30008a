"""Rigorous arithmetic: rationals for as long as possible, and then balls."""

from collections.abc import Mapping
from fractions import Fraction
from typing import Any, Protocol

import numpy as np
from flint import acb, acb_mat, arb, arb_mat, fmpq, fmpq_mat

from numerics.dense import Array, identity_like
from numerics.enclosures.balls import enclose, power, sign_at, sign_of
from theory.algebra.asymptotics import INFINITY, Approach, asymptotics
from theory.algebra.rational_functions import to_fmpq
from theory.errors import OutOfReachError
from theory.language.tree import Expr, Operand, signum, substitute

BITS = 320


class Arithmetic(Protocol):
    """What the interpreter needs from a number system."""

    def __hash__(self) -> int: ...
    def number(self, value: Fraction | int) -> Any: ...
    def elementary(self, expression: Expr, point: Mapping[Expr, Operand]) -> Any: ...
    def function(self, name: str, *args: Any) -> Any: ...
    def limit(
        self, expression: Expr, approach: Approach, point: Mapping[Expr, Operand]
    ) -> Expr: ...
    def inverse(self, matrix: Array) -> Array: ...
    def root(self, matrix: Array) -> Array: ...
    def eigenvalues(self, matrix: Array) -> list[tuple[Any, Any]]: ...
    def sign(self, value: Any) -> int | None: ...


def _is_exact(matrix: Array) -> bool:
    return all(isinstance(entry, fmpq | int) for entry in matrix.flat)


def _array(matrix: Any) -> Array:
    return np.array(matrix.tolist(), dtype=object)


class Rigorous:
    """Needs a working precision of ``BITS``. A sign of None means: too close to zero to tell."""

    def number(self, value: Fraction | int) -> Any:
        return to_fmpq(value)

    def elementary(self, expression: Expr, point: Mapping[Expr, Operand]) -> Any:
        constant = substitute(expression, point)
        return to_fmpq(constant.value) if constant.is_number else enclose(constant)

    def function(self, name: str, *args: Any) -> Any:
        exact = all(isinstance(arg, fmpq) for arg in args)
        if name == "max":
            return max(args) if exact else arb(args[0]).max(arb(args[1]))
        if name == "pow" and exact and args[1].q == 1 and abs(args[1]) < 1000:
            return args[0] ** int(args[1].p)
        if name == "sqrt" and exact and args[0].p.is_square() and args[0].q.is_square():
            return fmpq(args[0].p.isqrt(), args[0].q.isqrt())
        return power(*map(arb, args)) if name == "pow" else getattr(arb(args[0]), name)()

    def limit(self, expression: Expr, approach: Approach, point: Mapping[Expr, Operand]) -> Expr:
        others = {
            symbol: value for symbol, value in point.items() if symbol is not approach.variable
        }
        found = asymptotics(
            substitute(expression, others), approach, 0, lambda x: sign_at(x, {}) or 0
        )
        if found.limit is not None:
            return found.limit
        if not (sign := sign_at(found.leading.coefficient, {})):
            raise OutOfReachError("the sign of an infinite limit is not known")
        return INFINITY * sign

    def inverse(self, matrix: Array) -> Array:
        return _array((fmpq_mat if _is_exact(matrix) else arb_mat)(matrix.tolist()).inv())

    def root(self, matrix: Array) -> Array:
        """Newton's iteration gives X. If X is positive definite, |X - √A|² <= |X² - A|."""
        if not (_is_exact(matrix) and (matrix == matrix.T).all()):
            raise OutOfReachError("only rational symmetric matrices have roots here")
        target = arb_mat(matrix.tolist())
        root, inverse = target, arb_mat(identity_like(matrix).tolist())
        for _ in range(24):
            root, inverse = ((root + inverse.inv()) / 2).mid(), ((inverse + root.inv()) / 2).mid()
        root = ((root + root.transpose()) / 2).mid()
        rows = _array(root)
        if not all(arb_mat(rows[:m, :m].tolist()).det() > 0 for m in range(1, len(rows) + 1)):
            raise OutOfReachError("a matrix is not positive definite")
        error = sum(map(abs, (root * root - target).entries()), arb(0))
        return rows + arb(0, error.abs_upper().sqrt().upper())

    def eigenvalues(self, matrix: Array) -> list[tuple[Any, Any]]:
        """The real part and the modulus of each."""
        if not _is_exact(matrix):
            values = acb_mat(matrix.tolist()).eig(multiple=True, nonstop=True)
            return [(value.real, abs(value)) for value in values]
        found = []
        for factor, _ in fmpq_mat(matrix.tolist()).charpoly().factor()[1]:
            roots = (
                [-factor[0] / factor[1]]
                if factor.degree() == 1
                else [r for r, _ in factor.complex_roots()]
            )
            found += [(root.real if isinstance(root, acb) else root, abs(root)) for root in roots]
        return found

    def sign(self, value: Any) -> int | None:
        if isinstance(value, fmpq | int):
            return signum(value)
        sign = sign_of(value)
        if sign is None and not value.rad() < 1e-25:
            raise OutOfReachError("a value is undefined or too imprecise")
        return sign
