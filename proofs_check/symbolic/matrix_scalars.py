"""Scalars made from matrices: traces, entries, norms and spectral radii.

For the paper's family they are computed. For a general A they are symbols.
"""

from collections.abc import Callable

from proofs_check.symbolic.entries import Entries, i, j, k
from proofs_check.symbolic.family import family_for
from proofs_check.symbolic.general import General, Unknowns, extremes
from proofs_check.symbolic.goals import Goals
from proofs_check.symbolic.matrix_polynomials import (
    FREE,
    ROWS,
    MatrixPolynomial,
    Word,
    is_formally_zero,
)
from proofs_check.symbolic.scalars import larger, modulus
from theory.algebra.normal_form import Field
from theory.errors import OutOfReachError
from theory.language.intervals import NON_NEGATIVE
from theory.language.tree import ONE, SIGNS, ZERO, Expr, N, substitute
from theory.reading.meanings import COLUMN, SCALAR
from theory.reading.propositions import Setting


def _counts_from_the_end(index: Expr) -> bool:
    """Whether it is n, or n less an integer."""
    return index is N or (index.op == "sub" and index.args[0] is N and index.args[1].is_integer)


class MatrixScalars:
    def __init__(
        self, goals: Goals, lower: Callable[[str], MatrixPolynomial], unknowns: Unknowns
    ) -> None:
        self.goals, self.lower, self.unknowns = goals, lower, unknowns
        self.invariant = goals.setting.is_invariant
        self.family = family_for(goals.setting)
        self.general = General(goals, unknowns)

    def is_explicit(self, polynomial: MatrixPolynomial) -> bool:
        """Whether A is known, or does not occur."""
        return self.invariant or all(set(word) <= {"ones", "ones'"} for word, _ in polynomial.terms)

    @staticmethod
    def is_indexed(polynomial: MatrixPolynomial) -> bool:
        """Whether a coefficient holds i, j or k, which ``entries`` keeps for its own use."""
        return any(c.ops & {"i", "j", "k"} for _, c in polynomial.terms)

    def eigenvalues(self, matrix: MatrixPolynomial) -> tuple[Expr, Expr]:
        """On the ones and across them. Combinations of I and 11' share their eigenvectors."""
        parts = [(matrix, ONE)]
        if self.is_indexed(matrix):
            parts = [(matrix.like([(word, ONE)]), c) for word, c in matrix.terms]
        on_ones = across = ZERO
        for part, weight in parts:
            if (pair := self.entries(part).eigenvalues()) is None:
                raise OutOfReachError("the eigenvalues of this matrix are not known")
            on_ones += weight * self.family.scalar(pair[0])
            across += weight * self.family.scalar(pair[1])
        return on_ones, across

    def entries(self, polynomial: MatrixPolynomial) -> Entries:
        if not self.is_explicit(polynomial):
            raise OutOfReachError("the entries of a general matrix are not known")
        return self.family.combination(polynomial.terms)

    def closed(self, polynomial: MatrixPolynomial) -> MatrixPolynomial:
        """With each 1 by 1 word that has a fixed value replaced by that value."""
        if polynomial.shape != SCALAR or polynomial.is_plain:
            return polynomial
        fixed = [(word, c) for word, c in polynomial.terms if word and not FREE & set(word)]
        others: list[tuple[Word, Expr]] = [term for term in polynomial.terms if term not in fixed]
        if self.invariant and fixed and not self.is_indexed(polynomial):
            return polynomial.like([*others, ((), self._computed(fixed))])
        values = [
            (
                (),
                c
                * (
                    self._computed([(word, ONE)])
                    if self.invariant
                    else self.general.value(polynomial.like([(word, ONE)]))
                ),
            )
            for word, c in fixed
        ]
        return polynomial.like([*others, *values])

    def _computed(self, terms: list[tuple[Word, Expr]]) -> Expr:
        return self.family.scalar(self.family.combination(terms).diagonal.constant)

    def is_symmetric(self, matrix: MatrixPolynomial) -> bool:
        gap = matrix - matrix.transposed()
        return is_formally_zero(gap) or (self.invariant and self.family.is_zero(self.entries(gap)))

    def total(self, matrix: MatrixPolynomial) -> Expr:
        ones = self.lower("ones")
        return self.closed(ones.transposed() * matrix * ones).plain

    def of(self, kind: str, polynomial: MatrixPolynomial) -> Expr:
        if kind == "norm" and polynomial.shape == COLUMN:
            return self.closed(polynomial.transposed() * polynomial).plain ** (ONE / 2)
        if kind == "trace":
            return self._trace(polynomial)
        if not self.is_explicit(polynomial):
            pair = extremes(polynomial, self.goals)
            if pair is None:
                return self._unknown(kind, polynomial)
            if kind in ("lambda_min", "lambda_max"):
                return pair[kind == "lambda_max"]
        elif self.is_indexed(polynomial) or self.entries(polynomial).eigenvalues():
            pair = self.eigenvalues(polynomial)
        else:
            return self._perron_root(kind, polynomial, self.entries(polynomial))
        self.goals.evidence.facts.add("spectral-theorem")
        a, b = pair
        if kind == "lambda_min":
            return -larger(-a, -b, self.goals)
        if kind != "lambda_max":
            a, b = modulus(a, self.goals), modulus(b, self.goals)
        return larger(a, b, self.goals)

    def _trace(self, matrix: MatrixPolynomial) -> Expr:
        """It is linear, and tr(UV) = tr(VU), which is a scalar if V starts with a row."""
        is_fixed = not any(FREE & set(word) for word, _ in matrix.terms)
        if self.invariant and is_fixed and not self.is_indexed(matrix):
            return self.family.scalar(self.entries(matrix).trace)
        total = ZERO
        for word, coefficient in matrix.terms:
            row = next((place for place, letter in enumerate(word) if letter in ROWS), None)
            if row is not None:
                value = self.closed(matrix.like([(word[row:] + word[:row], ONE)], SCALAR)).plain
            elif self.invariant:
                value = self.family.scalar(self.entries(matrix.like([(word, ONE)])).trace)
            else:
                value = self.general.trace(word)
            total += coefficient * value
        return total

    def _unknown(self, kind: str, polynomial: MatrixPolynomial) -> Expr:
        if kind == "rho" and self.is_symmetric(polynomial):
            self.goals.evidence.facts.add("spectral-theorem")
            kind = "norm"
        return self.general.measure(kind, polynomial)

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
        """Needs: both indices lie within 1 to n, and on a known side of the diagonal."""
        for index in (row, column):
            if not (index.is_integer or (self.invariant and _counts_from_the_end(index))):
                raise OutOfReachError(f"no rule takes {index} as the index of an entry")
            self.goals.require(index - 1, ">=")
            self.goals.require(N - index, ">=")
        if not self.invariant:
            place = int(row.value), int(column.value)
            return sum((c * self.general.entry(word, *place) for word, c in matrix.terms), ZERO)
        for part, relation in zip(self.entries(matrix).parts, (">", "=", "<"), strict=True):
            if self.goals.shows(row - column, relation):
                return self.family.scalar(part.at(i, row).at(j, column).constant)
        raise OutOfReachError("an entry is not shown to stay on one side of the diagonal")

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
