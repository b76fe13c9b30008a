"""A term on the dense matrix in mpmath's intervals: the second opinion on FLINT and Arb.

No verdict rests on it. mpmath has no intervals for eigenvalues or roots of matrices, so those are
computed at the midpoints, and widened by what perturbation theory allows.
"""

from fractions import Fraction
from itertools import chain
from typing import Any

import numpy as np
from mpmath import MPIntervalContext, libmp

from numerics.dense import Array
from numerics.enclosures.evaluation import Digits
from numerics.high_precision import (
    Evaluator,
    interval_exp,
    interval_log,
    is_narrow,
    private_context,
)
from numerics.second_opinion import require_overlap
from proofs_check.concrete.arithmetic import Rigorous
from proofs_check.concrete.interpreter import Instance, Interpreter, Values
from theory.deadline import OutOfTimeError
from theory.errors import DisagreementError, OutOfReachError
from theory.language.tree import Expr

_MOST_DIGITS, _FIRST_BITS, _MOST_BITS = 50, 512, 4096
#: For a matrix that is not symmetric. At a multiple eigenvalue, each bit costs further steps.
_QR_BITS = 256
#: ``moment_rate`` needs the eigenvalues of a matrix with n² rows.
_LARGEST_MOMENTS = 4
_NONE = "mpmath gives no second opinion: {}."


def confirm_dense(rows: list[list[Digits]], digits: int, meaning: Expr, instance: Instance) -> str:
    """Raise DisagreementError unless mpmath agrees. If it has no opinion, return why not."""
    if "moment_rate" in meaning.ops and instance.n > _LARGEST_MOMENTS:
        return _NONE.format(f"moment_rate takes too long above n = {_LARGEST_MOMENTS}")
    wanted = int(3.33 * min(digits, _MOST_DIGITS))
    for bits, is_wary in ((_FIRST_BITS, False), (_MOST_BITS, True)):
        try:
            values = np.ravel(_InIntervals(instance, _Intervals(bits, is_wary))(meaning, {}))
            pairs = [(x, y._mpi_) for x, y in zip(chain(*rows), values, strict=True) if x.text]
            for found, ends in pairs:
                require_overlap(found, digits, ends)
            if all(found.exact == 0 or is_narrow(ends, wanted) for found, ends in pairs):
                return ""
            cause = "it does not reach that many digits"
        except DisagreementError:
            if is_wary:
                raise
        except (OutOfReachError, OutOfTimeError) as error:
            cause = str(error) or "it takes too long"
    return _NONE.format(cause)


class _InIntervals(Interpreter):
    def _constant(self, node: Expr, values: Values) -> Expr:
        """An index, an exponent or the formula of a limit has to be exact."""
        return Interpreter(self.instance, Rigorous())._constant(node, values)


class _Intervals(Rigorous):
    """Unless it ``is_wary``, it takes eigenvalues to be as well conditioned as symmetric ones."""

    def __init__(self, bits: int, is_wary: bool) -> None:
        self._iv, self._mp = MPIntervalContext(), private_context(libmp.prec_to_dps(bits) + 10)
        self._iv.prec, self._bits, self._is_wary = bits, bits, is_wary

    def number(self, value: Fraction | int) -> Any:
        return self._iv.mpf(value.numerator) / value.denominator

    def elementary(self, constant: Expr) -> Any:
        return self._iv.make_mpf(Evaluator({}).ends(constant, self._bits, self._bits))

    def function(self, name: str, *args: Any) -> Any:
        a, b = args[0], args[-1]
        if name == "max":
            return self._iv.mpf([max(a.a, b.a), max(a.b, b.b)])
        if name == "sqrt":
            return self._iv.sqrt(abs(a))
        if name != "pow":
            return self._iv.make_mpf(
                {"exp": interval_exp, "log": interval_log}[name](a._mpi_, self._bits)
            )
        if b == (whole := self._mp.nint(self._middle(b))):
            return a**b
        size = self.function("exp", b * self.function("log", abs(a)))
        return self._around(0, size) if whole in b and not a >= 0 else size

    def inverse(self, matrix: Array) -> Array:
        """By Gauss and Jordan."""
        size = len(matrix)
        rows = np.hstack([matrix, np.eye(size, dtype=object) * self._iv.one])
        for k in range(size):
            pivot = k + int(np.argmax([abs(self._middle(x)) for x in rows[k:, k]]))
            rows[[k, pivot]] = rows[[pivot, k]]
            unit = rows[k] / rows[k, k]
            rows = rows - np.outer(rows[:, k], unit)
            rows[k] = unit
        return rows[:, size:]

    def root(self, matrix: Array) -> Array:
        """For positive definite A and B, |√A - √B|² <= |A - B|."""
        middle, _, error = self._centred(matrix)
        values, vectors = self._mp.eigsy(middle)
        root = vectors * self._mp.diag([self._mp.sqrt(abs(x)) for x in values]) * vectors.T
        return np.array([[self._around(x, error**0.5) for x in row] for row in root.tolist()])

    def eigenvalues(self, matrix: Array) -> list[tuple[Any, Any]]:
        """By Elsner's bound, a relative change ε moves those of n rows by about ε^(1/n) at most."""
        if any(all(x == 0 for x in np.triu(side, 1).flat) for side in (matrix, matrix.T)):
            return [(x, abs(x)) for x in matrix.diagonal()]
        (middle, size, error), count = self._centred(matrix), len(matrix)
        if all(0 in gap for gap in (matrix - matrix.T).flat):
            values = self._mp.eigsy(middle, eigvals_only=True)
        else:
            try:
                with self._mp.workprec(_QR_BITS + 30):
                    values = self._mp.eig(middle, right=False)
            except RuntimeError:
                raise OutOfReachError("its eigenvalues do not converge") from None
            error += self._mp.ldexp(size, -_QR_BITS)
            if self._is_wary:
                error = 4 * count * self._mp.root(error * size ** (count - 1), count)
        return [(self._around(x.real, error), self._around(abs(x), error)) for x in values]

    def _centred(self, matrix: Array) -> tuple[Any, Any, Any]:
        """The midpoints, a bound on the norm, and one on their error, rounding included."""
        size = self._middle(abs(matrix).sum().b)
        if not self._mp.isfinite(size):
            raise OutOfReachError("too many digits cancel")
        width = self._middle(np.sum([x.delta for x in matrix.flat]).b)
        middle = self._mp.matrix([list(map(self._middle, row)) for row in matrix])
        return middle, size, 2 * width + self._mp.ldexp(size, -self._bits)

    def _middle(self, x: Any) -> Any:
        return self._mp.make_mpf(libmp.mpi_mid(x._mpi_, self._mp.prec))

    def _around(self, centre: Any, radius: Any) -> Any:
        return self._iv.mpf([-1, 1]) * radius + centre
