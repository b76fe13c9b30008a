"""Scalars made from matrices: traces, entries, norms and spectral radii.

For the paper's family they are computed. For a general A they are symbols.
"""

from collections.abc import Callable

from proofs_check.claims.model import Setting
from proofs_check.symbolic.entries import Entries, i, j, k
from proofs_check.symbolic.family import R, family_for
from proofs_check.symbolic.goals import Goals
from proofs_check.symbolic.matrix_polynomials import COLUMN, MATRIX, SCALAR, MatrixPolynomial, Word
from proofs_check.symbolic.scalars import larger, modulus
from theory.algebra.normal_form import Field, is_zero
from theory.errors import OutOfReachError
from theory.language.intervals import NON_NEGATIVE
from theory.language.tree import ONE, SIGNS, Expr, N, substitute
from theory.reading.expansion import expand

#: Letters whose value is arbitrary or random.
FREE = frozenset({"x", "x'", "e", "e'", "P", "P'", "B", "B'"})
MU, L = Expr("mu_"), Expr("L_")


def is_formally_zero(words: MatrixPolynomial) -> bool:
    """A scalar equals its transpose, so scalars are compared in symmetric form."""
    whole = words + words.transposed() if words.shape == SCALAR else words
    return all(is_zero(expand(coefficient)) for _, coefficient in whole.terms)


class MatrixScalars:
    def __init__(self, goals: Goals, lower: Callable[[str], MatrixPolynomial]) -> None:
        self.goals, self.lower = goals, lower
        self.invariant = goals.scope.setting.is_invariant
        self.family = family_for(goals.scope.setting)
        self.unknowns: dict[Expr, tuple[str, MatrixPolynomial]] = goals.evidence.unknowns

    def entries(self, words: MatrixPolynomial) -> Entries:
        if not self.invariant:
            raise OutOfReachError("the entries of a general matrix are not known")
        return self.family.combination(words.terms)

    def closed(self, words: MatrixPolynomial) -> MatrixPolynomial:
        """With each 1 by 1 word that has a fixed value replaced by that value."""
        if words.shape != SCALAR or words.is_plain:
            return words
        fixed = [(word, c) for word, c in words.terms if word and not FREE & set(word)]
        others: list[tuple[Word, Expr]] = [term for term in words.terms if term not in fixed]
        if self.invariant and fixed:
            value = self.family.scalar(self.family.combination(fixed).diagonal.constant)
            return words.like([*others, ((), value)])
        values = [((), c * self._unknown("value", words.like([(word, ONE)]))) for word, c in fixed]
        return words.like([*others, *values])

    def is_symmetric(self, matrix: MatrixPolynomial) -> bool:
        gap = matrix - matrix.transposed()
        return is_formally_zero(gap) or (self.invariant and self.family.is_zero(self.entries(gap)))

    def total(self, matrix: MatrixPolynomial) -> Expr:
        ones = self.lower("ones")
        return self.closed(ones.transposed() * matrix * ones).plain

    def _unknown(self, kind: str, words: MatrixPolynomial) -> Expr:
        if any(FREE & set(word) or {"A_ii", "i"} & c.ops for word, c in words.terms):
            raise OutOfReachError("a measure of a random matrix is not formed")
        for symbol, (other_kind, other) in self.unknowns.items():
            if (
                kind == other_kind
                and words.shape == other.shape
                and is_formally_zero(words - other)
            ):
                return symbol
        symbol = Expr(f"unknown_{len(self.unknowns)}")
        self.unknowns[symbol] = kind, words
        if kind in ("norm", "rho"):
            self.goals.ranges[symbol.op] = NON_NEGATIVE
        return symbol

    def of(self, kind: str, words: MatrixPolynomial) -> Expr:
        if kind == "norm" and words.shape == COLUMN:
            return self.closed(words.transposed() * words).plain ** (ONE / 2)
        if words.shape != MATRIX:
            raise OutOfReachError(f"{kind} needs a square matrix")
        if not self.invariant:
            return self._general(kind, words)
        entries = self.entries(words)
        if kind == "trace":
            return self.family.scalar(entries.trace())
        eigenvalues = entries.eigenvalues()
        if eigenvalues is None:
            return self._perron_root(kind, words, entries)
        self.goals.evidence.facts.add("spectral-theorem")
        a, b = map(self.family.scalar, eigenvalues)
        if kind == "lambda_min":
            return -larger(-a, -b, self.goals)
        if kind != "lambda_max":
            a, b = modulus(a, self.goals), modulus(b, self.goals)
        return larger(a, b, self.goals)

    def _general(self, kind: str, words: MatrixPolynomial) -> Expr:
        if words == self.lower("A"):
            if kind in ("lambda_min", "lambda_max"):
                return MU if kind == "lambda_min" else L
            if kind == "trace" and self.goals.scope.setting is Setting.UNIT:
                return N
        if kind == "rho" and self.is_symmetric(words):
            self.goals.evidence.facts.add("spectral-theorem")
            kind = "norm"
        return self._unknown(kind, words)

    def _perron_root(self, kind: str, words: MatrixPolynomial, entries: Entries) -> Expr:
        """r^n, if the matrix is non-negative and (r, r², ...) is an eigenvector for r^n."""
        if kind == "rho" and self.goals.scope.setting is Setting.FAMILY:
            vector = self.lower("vector(r^i)")
            if self.family.is_zero(self.entries(words * vector - vector.scaled(R**N))):
                self.require_entries(entries, ">=")
                self.goals.evidence.facts.add("perron-frobenius")
                return R**N
        raise OutOfReachError("the eigenvalues of this matrix are not known")

    def entry(self, matrix: MatrixPolynomial, row: Expr, column: Expr) -> Expr:
        first = self.goals.scope.domain.region.first
        if matrix.shape != MATRIX or not all(
            p.is_integer and 1 <= p.value <= first for p in (row, column)
        ):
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
        mean = {"T_pi": "mean_P", "T_i": "mean_i"}.get(step.op)
        columns = []
        for projection in ("(ones*ones'/n)", "(I - ones*ones'/n)") if mean else ():
            image = self.lower(f"{mean}({step}'*{projection}*{step})")
            columns.append(self.entries(image).eigenvalues())
        match columns:
            case [(a, c), (b, d)]:
                self.goals.evidence.facts.add("positive-maps")
                p, q, r, s = (self.family.scalar(entry) for entry in (a, b, c, d))
                return (p + s + Expr("sqrt", (p - s) ** 2 + 4 * q * r)) / 2
        raise OutOfReachError("the second moments do not stay in the span of I and 11'")
