"""Scalars made from a general A: symbols, with what the spectral theorem says of them."""

from collections.abc import Hashable
from contextlib import suppress
from itertools import combinations
from math import gcd, prod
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
from theory.language.intervals import NON_NEGATIVE, POSITIVE
from theory.language.tree import ONE, ZERO, Expr, N, substitute
from theory.reading.meanings import MATRIX
from theory.reading.propositions import Setting

#: Each symbol, with what it measures of which matrix.
Unknowns: TypeAlias = dict[Expr, tuple[str, MatrixPolynomial]]


def _halves(word: Word) -> int:
    return word.count("H") - word.count("h")


def exponent_of(word: Word) -> Expr | None:
    """The p for which the word is A^p, if there is one."""
    return ONE * _halves(word) / 2 if set(word) <= {"H", "h"} else None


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
            self.goals.signed[symbol.op] = NON_NEGATIVE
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

    def _moment(self, kind: str, word: Word, total: Expr, is_diagonal: bool) -> Expr:
        """m(p) = Σ w λ^p for the word A^p, where the weights w >= 0 add up to m(0), the total.

        m(q)/m(p) lies between the extreme λ^(q-p), and m and log m are convex, by Hölder.
        If m adds up diagonal entries and those of A are 1, then m(1) = m(0).
        """
        known = {0: total, 2: total} if is_diagonal and self.is_unit else {0: total}
        if _halves(word) in known:
            return total
        symbol = self.unknown(f"moment {kind}", self._matrix(word))
        self.goals.signed[symbol.op] = POSITIVE
        for other, (other_kind, matrix) in self.unknowns.items():
            if other_kind == f"moment {kind}":
                known[_halves(matrix.terms[0][0])] = other
        moments = sorted(known.items())
        for (p, a), (q, b) in combinations(moments, 2):
            low, high = _ends(ONE * (q - p) / 2)
            self._between(low * a, b, high * a)
        for (p, a), (q, b), (r, c) in combinations(moments, 3):
            u, v = (r - q) // gcd(r - q, q - p), (q - p) // gcd(r - q, q - p)
            self.goals.lemmas[u * a + v * c - (u + v) * b] = None
            self.goals.lemmas[a**u * c**v - b ** (u + v)] = None
        return symbol

    def value(self, product: MatrixPolynomial) -> Expr:
        """Of one word. v'A^p v is a moment, whose weights are v's squared components."""
        ((word, _),) = product.terms
        if (word[0], word[-1]) == ("ones'", "ones") and exponent_of(word[1:-1]) is not None:
            return self._moment("ones", word[1:-1], N, is_diagonal=False)
        if (word[0], word[-1]) == ("e1'", "e1") and not set(ROWS) & set(word[1:]):
            return self.entry(word[1:-1], 1, 1)
        return self.unknown("value", product)

    def trace(self, word: Word) -> Expr:
        """Of square letters, which may be rotated or transposed. That of A^p is a moment."""
        mirrored = self._matrix(word).transposed().terms
        words = [word, mirrored[0][0]] if len(mirrored) == 1 and mirrored[0][1] is ONE else [word]
        turned = (w[at:] + w[:at] for w in words for at in range(len(w)))
        rotations = [self._matrix(w).terms[0][0] for w in turned]
        least = min(rotations, key=lambda other: (len(other), repr(other)), default=())
        if len(least) < len(word):
            return self.trace(least)
        if least in (("H", "H", "d"), ("Gamma", "d")):  # its diagonal entries are 1
            return N
        least = ("H", "H") if least in (("D",), ("Gamma",)) else least
        exponent = exponent_of(least)
        if exponent is None:
            return self.unknown("trace", self._matrix(least))
        if (symbol := self._moment("trace", least, N, is_diagonal=True)) is N:
            return N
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
        if row == column:
            return self._moment(f"entry {row}", word, ONE, is_diagonal=True)
        if exponent is ZERO:
            return ZERO
        symbol = self.unknown(f"entry {min(row, column)} {max(row, column)}", self._matrix(word))
        low, high = _ends(exponent)
        if exponent is ONE and self.is_unit:
            self._between(low - 1, symbol, 1 - low)
        return self._between((low - high) / 2, symbol, (high - low) / 2)
