"""The referee of mutants that survive: dense matrices in mpmath, with numerical limits.

It uses neither the symbolic calculus, the prover nor ball arithmetic, and draws its own cases.
"""

from fractions import Fraction
from typing import Any

import numpy as np

from numerics.dense import Array
from proofs_check.concrete.interpreter import Instance
from proofs_check.concrete.trials import try_link
from proofs_check.search.cases import cases, instances
from proofs_check.search.limits import position
from tests.plain_mpmath import approximate, private_context
from theory.errors import OutOfReachError
from theory.language.tree import INFINITY, Expr, number, substitute

_TOLERANCE = 1e-25


class Approximate:
    def __init__(self, tie: int | None) -> None:
        self.tie = tie  # the sign given to a difference below the tolerance
        self.context = private_context(70)
        self._precise = private_context(900)  # formulas cancel near their limits

    def number(self, value: Fraction | int) -> Any:
        return self.context.mpf(value.numerator) / value.denominator

    def elementary(self, constant: Expr) -> Any:
        return self._real(approximate(constant, {}, self._precise))

    def _real(self, value: Any) -> Any:
        if value.imag or not self.context.isfinite(value):
            raise OutOfReachError("a value is undefined")
        return self.context.mpf(value)

    def function(self, name: str, *args: Any) -> Any:
        if name == "max":
            return max(args)
        return self._real(getattr(self.context, "power" if name == "pow" else name)(*args))

    def limit(self, formula, approach) -> Expr:
        near, nearer = (
            self.elementary(
                substitute(formula.value, {approach.variable: position(approach, depth)})
            )
            for depth in (30, 60)
        )
        if abs(nearer) > 1.5 * abs(near) > 1:
            return INFINITY * (1 if nearer > 0 else -1)
        return number(Fraction(str(self.context.chop(nearer, 1e-45))))

    def _matrix(self, matrix: Array) -> Any:
        return self.context.matrix(matrix.tolist())

    def inverse(self, matrix: Array) -> Array:
        return np.array((self._matrix(matrix) ** -1).tolist(), dtype=object)

    def root(self, matrix: Array) -> Array:
        values, vectors = self.context.eigsy(self._matrix(matrix))
        roots = self.context.diag([self.function("sqrt", value) for value in values])
        return np.array((vectors * roots * vectors.T).tolist(), dtype=object)

    def eigenvalues(self, matrix: Array) -> list[tuple[Any, Any]]:
        if all(self.sign(entry) == self.tie for entry in (matrix - matrix.T).flat):
            values = self.context.eigsy(self._matrix(matrix), eigvals_only=True)
        else:
            try:
                values = self.context.eig(self._matrix(matrix), right=False)
            except RuntimeError as error:
                raise OutOfReachError(str(error)) from None
        return [(value.real, abs(value)) for value in values]

    def rate(self, name, rows):
        raise OutOfReachError("the referee lists every order")

    def sign(self, value: Any) -> int | None:
        return self.tie if abs(value) < _TOLERANCE else 1 if value > 0 else -1


# For large n or extreme t, a true strict inequality may hold by less than the tolerance.
_STRICT, _LENIENT = Approximate(tie=0), Approximate(tie=None)


def referee(link, claim) -> str | None:
    """None if the relation holds in every case that has a value, and there are some."""
    domain = link.domain
    matrices = instances(domain, samples=9, seed=1)
    if domain.setting.is_invariant:
        span = domain.ranges[domain.setting.parameter]
        weights = {span.low + (span.high - span.low) * Fraction(k, 50) for k in (1, 25, 49)}
        sizes = claim.sizes or (6, 9, 12, 40, 1000)
        matrices += [Instance(domain.setting, n, t) for n in sizes for t in sorted(weights)]
    passed, variables = 0, link.links[0].variables | domain.variables
    for matrix in (m for m in matrices if not claim.sizes or m.n in claim.sizes):
        arithmetic = _STRICT if matrix.n <= 4 else _LENIENT
        trial = try_link(link, cases([matrix], variables, domain, many=True), arithmetic)
        if trial.counterexample:
            return f"it fails at {trial.counterexample}"
        passed += len(trial.passed)
    return None if passed else "it could not be evaluated"
