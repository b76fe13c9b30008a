"""Rigorous arithmetic: rationals for as long as possible, and then balls."""

from fractions import Fraction
from typing import Any, Protocol, TypeAlias

import numpy as np
from flint import acb, acb_mat, arb, arb_mat, fmpq, fmpq_mat

from numerics.dense import Array, identity_like
from numerics.enclosures.balls import enclose, power, sign_of
from proofs_check.concrete.formulas import exact_limit
from theory.algebra.limits import Approach
from theory.algebra.rationals import to_fmpq
from theory.errors import OutOfReachError
from theory.language.tree import Expr, signum
from theory.reading.formulas import Formula

BITS = 320
Rows: TypeAlias = tuple[tuple[Fraction, ...], ...]


class Arithmetic(Protocol):
    """What the interpreter needs from a number system."""

    def __hash__(self) -> int: ...
    def number(self, value: Fraction | int) -> Any: ...
    def elementary(self, constant: Expr) -> Any: ...
    def function(self, name: str, *args: Any) -> Any: ...
    def limit(self, formula: Formula, approach: Approach) -> Expr: ...
    def inverse(self, matrix: Array) -> Array: ...
    def root(self, matrix: Array) -> Array: ...
    def eigenvalues(self, matrix: Array) -> list[tuple[Any, Any]]: ...
    def rate(self, name: str, rows: Rows) -> Any: ...
    def sign(self, value: Any) -> int | None: ...


def _finite(value: Any) -> arb:
    if not arb(value).is_finite():
        raise OutOfReachError("a value is undefined or too imprecise")
    return arb(value)


def _is_exact(matrix: Array) -> bool:
    return all(isinstance(entry, fmpq | int) for entry in matrix.flat)


def _array(matrix: Any) -> Array:
    return np.array(matrix.tolist(), dtype=object)


class Rigorous:
    """Needs a working precision of ``BITS``. A sign of None means: too close to zero to tell."""

    def number(self, value: Fraction | int) -> Any:
        return to_fmpq(value)

    def elementary(self, constant: Expr) -> Any:
        return to_fmpq(constant.value) if constant.is_number else _finite(enclose(constant))

    def function(self, name: str, *args: Any) -> Any:
        exact = all(isinstance(arg, fmpq) for arg in args)
        match name, args:
            case "max", (a, b):
                return max(args) if exact else _finite(a).max(_finite(b))
            case "pow", (a, b) if exact and b.q == 1 and abs(b) < 1000:
                return a ** int(b.p)
            case "pow", (a, b) if arb(b).is_integer() or a >= 0:
                return _finite(power(_finite(a), _finite(b)))
            case "sqrt", (a,) if exact and a.p.is_square() and a.q.is_square():
                return fmpq(a.p.isqrt(), a.q.isqrt())
            case (("sqrt" | "exp" | "log"), (a,)):
                return _finite(getattr(arb(a), name)())
        raise OutOfReachError(f"'{name}' may have no value here")

    def limit(self, formula: Formula, approach: Approach) -> Expr:
        return exact_limit(formula, approach)

    def inverse(self, matrix: Array) -> Array:
        return _array((fmpq_mat if _is_exact(matrix) else arb_mat)(matrix.tolist()).inv())

    def root(self, matrix: Array) -> Array:
        """Newton's iteration gives X. If X and A are positive definite, |X - √A|² <= |X² - A|."""
        if not (_is_exact(matrix) and (matrix == matrix.T).all()):
            raise OutOfReachError("only rational symmetric matrices have roots here")
        target = arb_mat(matrix.tolist())
        root, inverse = target, arb_mat(identity_like(matrix).tolist())
        for _ in range(24):
            root, inverse = ((root + inverse.inv()) / 2).mid(), ((inverse + root.inv()) / 2).mid()
        root = ((root + root.transpose()) / 2).mid()
        rows = _array(root)
        sizes = range(1, len(rows) + 1)
        if not all(arb_mat(x[:m, :m].tolist()).det() > 0 for x in (matrix, rows) for m in sizes):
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

    def rate(self, name: str, rows: Rows) -> Any:
        """One of the means over all orders, by a certified enclosure."""
        from numerics.certified.enclosing import enclose_rate

        return enclose_rate(name, rows, BITS // 3)

    def sign(self, value: Any) -> int | None:
        if isinstance(value, fmpq | int):
            return signum(value)
        sign = sign_of(_finite(value))
        if sign is None and not value.rad() < 1e-25:
            raise OutOfReachError("a value is too imprecise")
        return sign
