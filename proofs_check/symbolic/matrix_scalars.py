"""Scalars made from matrices: traces, entries, norms and spectral radii.

For the paper's family they are computed. For a general A they are symbols.
"""

from collections.abc import Callable
from typing import TypeAlias

from proofs_check.symbolic.entries import Entries, i, j, k
from proofs_check.symbolic.family import family_for
from proofs_check.symbolic.goals import MU, Goals
from proofs_check.symbolic.matrix_polynomials import MatrixPolynomial, Word
from proofs_check.symbolic.scalars import larger, modulus
from theory.algebra.normal_form import Field, is_zero
from theory.errors import OutOfReachError
from theory.language.intervals import NON_NEGATIVE
from theory.language.tree import ONE, SIGNS, Expr, N, substitute
from theory.reading.formulas import expand
from theory.reading.meanings import COLUMN, SCALAR
from theory.reading.propositions import Setting

#: Letters whose value is arbitrary or random.
FREE = frozenset({"x", "x'", "e", "e'", "P", "P'", "B", "B'"})
L = Expr("L_")
#: For a general A: each symbol, with what it measures of which matrix.
Unknowns: TypeAlias = dict[Expr, tuple[str, MatrixPolynomial]]


def is_formally_zero(polynomial: MatrixPolynomial) -> bool:
    """A scalar equals its transpose, so scalars are compared in symmetric form."""
    whole = polynomial + polynomial.transposed() if polynomial.shape == SCALAR else polynomial
    return all(is_zero(expand(coefficient)) for _, coefficient in whole.terms)


class MatrixScalars:
    def __init__(
        self, goals: Goals, lower: Callable[[str], MatrixPolynomial], unknowns: Unknowns
    ) -> None:
        self.goals, self.lower, self.unknowns = goals, lower, unknowns
        self.invariant = goals.setting.is_invariant
        self.family = family_for(goals.setting)

    def entries(self, polynomial: MatrixPolynomial) -> Entries:
        if not self.invariant:
            raise OutOfReachError("the entries of a general matrix are not known")
        return self.family.combination(polynomial.terms)

    def closed(self, polynomial: MatrixPolynomial) -> MatrixPolynomial:
        """With each 1 by 1 word that has a fixed value replaced by that value."""
        if polynomial.shape != SCALAR or polynomial.is_plain:
            return polynomial
        fixed = [(word, c) for word, c in polynomial.terms if word and not FREE & set(word)]
        others: list[tuple[Word, Expr]] = [term for term in polynomial.terms if term not in fixed]
        if self.invariant and fixed:
            value = self.family.scalar(self.family.combination(fixed).diagonal.constant)
            return polynomial.like([*others, ((), value)])
        values = [
            ((), c * self._unknown("value", polynomial.like([(word, ONE)]))) for word, c in fixed
        ]
        return polynomial.like([*others, *values])

    def is_symmetric(self, matrix: MatrixPolynomial) -> bool:
        gap = matrix - matrix.transposed()
        return is_formally_zero(gap) or (self.invariant and self.family.is_zero(self.entries(gap)))

    def total(self, matrix: MatrixPolynomial) -> Expr:
        ones = self.lower("ones")
        return self.closed(ones.transposed() * matrix * ones).plain

    def _unknown(self, kind: str, polynomial: MatrixPolynomial) -> Expr:
        if any(FREE & set(word) or {"A_ii", "i"} & c.ops for word, c in polynomial.terms):
            raise OutOfReachError("a measure of a random matrix is not formed")
        for symbol, (other_kind, other) in self.unknowns.items():
            if (
                kind == other_kind
                and polynomial.shape == other.shape
                and is_formally_zero(polynomial - other)
            ):
                return symbol
        symbol = Expr(f"unknown_{len(self.unknowns)}")
        self.unknowns[symbol] = kind, polynomial
        if kind in ("norm", "rho"):
            self.goals.norms.add(symbol.op)
        return symbol

    def of(self, kind: str, polynomial: MatrixPolynomial) -> Expr:
        if kind == "norm" and polynomial.shape == COLUMN:
            return self.closed(polynomial.transposed() * polynomial).plain ** (ONE / 2)
        if not self.invariant:
            return self._general(kind, polynomial)
        entries = self.entries(polynomial)
        if kind == "trace":
            return self.family.scalar(entries.trace)
        eigenvalues = entries.eigenvalues()
        if eigenvalues is None:
            return self._perron_root(kind, polynomial, entries)
        self.goals.evidence.facts.add("spectral-theorem")
        a, b = map(self.family.scalar, eigenvalues)
        if kind == "lambda_min":
            return -larger(-a, -b, self.goals)
        if kind != "lambda_max":
            a, b = modulus(a, self.goals), modulus(b, self.goals)
        return larger(a, b, self.goals)

    def _general(self, kind: str, polynomial: MatrixPolynomial) -> Expr:
        if polynomial == self.lower("A"):
            if kind in ("lambda_min", "lambda_max"):
                return MU if kind == "lambda_min" else L
            if kind == "trace" and self.goals.setting is Setting.UNIT:
                return N
        if kind == "rho" and self.is_symmetric(polynomial):
            self.goals.evidence.facts.add("spectral-theorem")
            kind = "norm"
        return self._unknown(kind, polynomial)

    def _perron_root(self, kind: str, polynomial: MatrixPolynomial, entries: Entries) -> Expr:
        """r^n, if the matrix is non-negative and (r, r², ...) is an eigenvector for r^n."""
        if kind == "rho" and self.goals.setting is Setting.FAMILY:
            vector, rate = self.lower("vector(r^i)"), Expr("rho_ccd")
            if self.family.is_zero(self.entries(polynomial * vector - vector.scaled(rate))):
                self.require_entries(entries, ">=")
                self.goals.evidence.facts.add("perron-frobenius")
                return rate
        raise OutOfReachError("the eigenvalues of this matrix are not known")

    def entry(self, matrix: MatrixPolynomial, row: Expr, column: Expr) -> Expr:
        first = self.goals.ranges["n"].low
        if not all(p.is_integer and 1 <= p.value <= first for p in (row, column)):
            raise OutOfReachError("an entry lies outside the smallest matrix")
        return self.family.scalar(self.entries(matrix).entry(row, column).constant)

    def require_entries(self, entries: Entries, relation: str) -> None:
        """Every entry satisfies ``relation 0``. The larger index is the smaller, plus 1, plus k."""
        parts = (entries.lower.at(i, j + k + 1), entries.diagonal, entries.upper.at(j, i + k + 1))
        for part in parts:
            if part.is_constant:
                self.goals.require(self.family.scalar(part.constant), relation)
                continue
            counts = dict.fromkeys("ijk", NON_NEGATIVE)
            field = Field(self.family.field.ranges | counts)
            from_zero = substitute(part.tree(), {i: i + 1, j: j + 1})
            if not field.signs(field(from_zero)) <= SIGNS[relation]:
                raise OutOfReachError("the sign of an entry is not evident")

    def moment_rate(self, step: Expr) -> Expr:
        """The larger eigenvalue of W ↦ E[T'WT] on the span of the two projections."""
        mean = {"T_pi": "mean_P", "T_i": "mean_i"}[step.op]
        columns = []
        for projection in ("(ones*ones'/n)", "(I - ones*ones'/n)"):
            image = self.lower(f"{mean}({step}'*{projection}*{step})")
            columns.append(self.entries(image).eigenvalues())
        match columns:
            case [(a, c), (b, d)]:
                self.goals.evidence.facts.add("positive-maps")
                p, q, r, s = (self.family.scalar(entry) for entry in (a, b, c, d))
                return (p + s + Expr("sqrt", (p - s) ** 2 + 4 * q * r)) / 2
        raise OutOfReachError("the second moments do not stay in the span of I and 11'")
