"""Scalars made from a general A: symbols, with what the spectral theorem says of them."""

from collections.abc import Hashable
from contextlib import suppress
from math import prod
from typing import TypeAlias

from proofs_check.symbolic.goals import EIGENVALUE, MU, Goals, L
from proofs_check.symbolic.matrix_polynomials import (
    FREE,
    ROWS,
    MatrixPolynomial,
    Word,
    is_formally_zero,
)
from theory.errors import OutOfReachError
from theory.language.tree import ONE, ZERO, Expr, N, substitute
from theory.reading.meanings import MATRIX
from theory.reading.propositions import Setting

#: Each symbol, with what it measures of which matrix.
Unknowns: TypeAlias = dict[Expr, tuple[str, MatrixPolynomial]]
_SQUARED_LENGTHS: dict[Word, Expr] = {("ones'", "ones"): N, ("e1'", "e1"): ONE}


def exponent_of(word: Word) -> Expr | None:
    """The p for which the word is A^p, if there is one."""
    return ONE * (word.count("H") - word.count("h")) / 2 if set(word) <= {"H", "h"} else None


def on_eigenvalue(matrix: MatrixPolynomial) -> Expr | None:
    """p(λ), if the matrix is p(A) for a sum p of powers."""
    value = ZERO
    for word, coefficient in matrix.terms:
        if (exponent := exponent_of(word)) is None:
            return None
        value += coefficient * EIGENVALUE**exponent
    return value


def on_spectrum(goals: Goals) -> Goals:
    """For a statement about every λ from μ to L."""
    goals.evidence.facts.add("spectral-theorem")
    return goals.assuming(EIGENVALUE - MU, ">=").assuming(L - EIGENVALUE, ">=")


def extremes(matrix: MatrixPolynomial, goals: Goals) -> tuple[Expr, Expr] | None:
    """If p(λ) lies between p(μ) and p(L), then these are the extreme eigenvalues of p(A)."""
    if (value := on_eigenvalue(matrix)) is None:
        return None
    first, last = (substitute(value, {EIGENVALUE: end}) for end in (MU, L))
    for low, high in ((first, last), (last, first)):
        with suppress(OutOfReachError):
            on_spectrum(goals).require(value - low, ">=")
            on_spectrum(goals).require(high - value, ">=")
            return low, high
    return None


def _ends(exponent: Expr) -> tuple[Expr, Expr]:
    """The least and the largest eigenvalue of A^p."""
    return (MU**exponent, L**exponent) if exponent.value > 0 else (L**exponent, MU**exponent)


class General:
    """What it records in ``goals.lemmas`` rests on no hypothesis."""

    def __init__(self, goals: Goals, unknowns: Unknowns) -> None:
        self.goals, self.unknowns = goals, unknowns
        self.is_unit = goals.setting is Setting.UNIT

    def unknown(self, kind: str, polynomial: MatrixPolynomial) -> Expr:
        """Needs: the matrix depends on nothing that a mean or a sum may bind."""
        bound = {"A_ii", "i", "j", "k"}
        if any(FREE & set(word) or bound & c.ops for word, c in polynomial.terms):
            raise OutOfReachError("a measure of a random or indexed matrix is not formed")
        for symbol, (other_kind, other) in self.unknowns.items():
            is_alike = kind == other_kind and polynomial.shape == other.shape
            if is_alike and is_formally_zero(polynomial - other):
                return symbol
        symbol = Expr(f"unknown_{len(self.unknowns)}")
        self.unknowns[symbol] = kind, polynomial
        if kind in ("norm", "rho"):
            self.goals.norms.add(symbol.op)
        return symbol

    def measure(self, kind: str, matrix: MatrixPolynomial) -> Expr:
        """A norm, a radius or an extreme real part. W and W' have the same, and none exceeds |W|.

        The norm is subadditive and submultiplicative.
        """
        transposed = matrix.transposed()
        is_known = any(known == (kind, transposed) for known in self.unknowns.values())
        symbol = self.unknown(kind, transposed if is_known else matrix)
        if not all(c.is_number for _, c in matrix.terms):  # others may need a hypothesis to exist
            return symbol
        if kind != "norm":
            norm = self.measure("norm", matrix)
            return self._between(-norm, symbol, norm)
        if not any(set(ROWS) & set(word) for word, _ in matrix.terms):
            sizes = (abs(c.value) * prod(map(self._norm, w), start=ONE) for w, c in matrix.terms)
            self.goals.lemmas[sum(sizes, ZERO) - symbol] = None
        return symbol

    def _norm(self, letter: Hashable) -> Expr:
        """Of a square letter that is not random."""
        if (exponent := exponent_of((letter,))) is not None:
            return _ends(exponent)[1]
        return self.unknown("norm", self._matrix(("M" if letter == "M'" else letter,)))

    def _matrix(self, word: Word) -> MatrixPolynomial:
        return MatrixPolynomial.of(self.goals.setting, MATRIX, [(word, ONE)])

    def _between(self, low: Expr, symbol: Expr, high: Expr) -> Expr:
        self.goals.evidence.facts.add("spectral-theorem")
        self.goals.lemmas.update(dict.fromkeys((symbol - low, high - symbol)))
        return symbol

    def value(self, product: MatrixPolynomial) -> Expr:
        """Of one word. v'A^p v/v'v lies between the extreme eigenvalues of A^p."""
        ((word, _),), symbol = product.terms, self.unknown("value", product)
        length = _SQUARED_LENGTHS.get((word[0], word[-1]))
        if length is None or (exponent := exponent_of(word[1:-1])) is None:
            return symbol
        low, high = _ends(exponent)
        return self._between(length * low, symbol, length * high)

    def trace(self, word: Word) -> Expr:
        """Of square letters, which may be rotated. That of A^p is a sum of n eigenvalues.

        With a unit diagonal their mean is 1 for p = 1, so Jensen's inequality bounds the others.
        """
        rotations = [self._matrix(word[at:] + word[:at]).terms[0][0] for at in range(len(word))]
        least = min(rotations, key=lambda other: (len(other), repr(other)), default=())
        if len(least) < len(word):
            return self.trace(least)
        least = ("H", "H") if least in (("D",), ("Gamma",)) else least
        exponent = exponent_of(least)
        if exponent is ZERO or (exponent is ONE and self.is_unit):
            return N
        symbol = self.unknown("trace", self._matrix(least))
        if exponent is None:
            return symbol
        if self.is_unit:
            self.goals.lemmas[N - symbol if 0 < exponent.value < 1 else symbol - N] = None
        low, high = _ends(exponent)
        return self._between((N - 1) * low + high, symbol, low + (N - 1) * high)

    def entry(self, word: Word, row: int, column: int) -> Expr:
        """The eigenvalues of a principal block of A^p lie between the extreme ones of A^p."""
        if word in (("D",), ("Gamma",)):
            is_kept = row == column or (word == ("Gamma",) and row > column)
            return self.entry(("H", "H"), row, column) if is_kept else ZERO
        exponent = exponent_of(word)
        if exponent is None:
            return self.unknown(f"entry {row} {column}", self._matrix(word))
        has_unit_diagonal = exponent is ONE and self.is_unit
        if exponent is ZERO or (has_unit_diagonal and row == column):
            return ONE if row == column else ZERO
        symbol = self.unknown(f"entry {min(row, column)} {max(row, column)}", self._matrix(word))
        low, high = _ends(exponent)
        if row == column:
            return self._between(low, symbol, high)
        if has_unit_diagonal:
            self._between(low - 1, symbol, 1 - low)
        return self._between((low - high) / 2, symbol, (high - low) / 2)
