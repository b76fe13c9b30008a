"""Sums of products of matrices, as words over an alphabet, with the rules that shorten them.

The rules hold for every symmetric positive definite A of any size, unless marked otherwise.
"""

from __future__ import annotations

from collections.abc import Hashable, Iterable
from dataclasses import dataclass
from functools import reduce
from typing import TypeAlias

from proofs_check.symbolic.goals import A_II
from theory.algebra.normal_form import is_zero
from theory.deadline import check_time
from theory.errors import OutOfReachError
from theory.language.tree import ONE, ZERO, Expr, N
from theory.reading.formulas import expand
from theory.reading.meanings import MATRIX, SCALAR, Shape
from theory.reading.propositions import Setting

#: A letter is a string, or a tuple that starts with a string. A trailing ' is a transpose.
#: H is the square root of A, h its inverse, K is Γ⁻¹, d is D⁻¹, and B is the map B_pi.
Word: TypeAlias = tuple[Hashable, ...]
#: Letters whose value is arbitrary or random.
FREE = frozenset({"x", "x'", "e", "e'", "P", "P'", "B", "B'"})
#: The letters that are rows, but for those that are given by a formula.
ROWS = ("x'", "e'", "e1'", "ones'")

_INVERSES = {"H": "h", "Gamma": "K", "Gamma'": "K'", "D": "d", "P": "P'"}
_INVERSES |= {inverse: letter for letter, inverse in _INVERSES.items()}
_SYMMETRIC = ("H", "h", "D", "d", "symmetric mean")
_MOST_WORDS = 2000

_RULES: dict[Word, tuple[Expr, Word]] = {
    **dict.fromkeys(_INVERSES.items(), (ONE, ())),
    **dict.fromkeys((("e'", "e"), ("e'", "ones"), ("ones'", "e")), (ONE, ())),
    **dict.fromkeys((("e1'", "e1"), ("e1'", "ones"), ("ones'", "e1")), (ONE, ())),
    ("e'", "H", "H", "e"): (A_II, ()),
    ("ones'", "ones"): (N, ()),
    ("H", "H", "e1"): (ONE, ("Gamma", "e1")),  # the first column of A lies in its lower triangle
    **{(p, "ones"): (ONE, ("ones",)) for p in ("P", "P'")},
    **{("ones'", p): (ONE, ("ones'",)) for p in ("P", "P'")},
}
_UNIT_DIAGONAL = {("D",): (ONE, ()), ("d",): (ONE, ()), ("e'", "H", "H", "e"): (ONE, ())}
#: A combination of I and 11' commutes with every permutation, and so do its powers.
_COMMUTING = {
    **{(h, "P"): (ONE, ("P", h)) for h in "Hh"},
    **{("P'", h): (ONE, (h, "P'")) for h in "Hh"},
}
_RULES_OF: dict[Setting, dict[Word, tuple[Expr, Word]]] = {
    setting: _RULES
    | ({} if setting is Setting.GENERAL else _UNIT_DIAGONAL)
    | (_COMMUTING if setting.is_invariant else {})
    for setting in Setting
}


def _shortened(word: Word, setting: Setting) -> tuple[Expr, Word]:
    rules = _RULES_OF[setting]
    for start in range(len(word)):
        for end in range(start + 1, min(start + 4, len(word)) + 1):
            if word[start:end] in rules:
                factor, middle = rules[word[start:end]]
                more, result = _shortened(word[:start] + middle + word[end:], setting)
                return factor * more, result
    inner = word[1:-1]
    if setting.is_invariant and word[:1] + word[-1:] == ("P", "P'") and set(inner) <= {"H", "h"}:
        return ONE, inner
    return ONE, word


@dataclass(frozen=True)
class MatrixPolynomial:
    setting: Setting
    shape: Shape
    terms: tuple[tuple[Word, Expr], ...]

    @classmethod
    def of(
        cls, setting: Setting, shape: Shape, terms: Iterable[tuple[Word, Expr]]
    ) -> MatrixPolynomial:
        merged: dict[Word, Expr] = {}
        for word, coefficient in terms:
            factor, short = _shortened(word, setting)
            merged[short] = merged.get(short, ZERO) + coefficient * factor
        return cls(setting, shape, tuple((w, c) for w, c in merged.items() if c is not ZERO))

    def like(
        self, terms: Iterable[tuple[Word, Expr]], shape: Shape | None = None
    ) -> MatrixPolynomial:
        return MatrixPolynomial.of(self.setting, self.shape if shape is None else shape, terms)

    @property
    def is_plain(self) -> bool:
        """Whether it is a scalar in which no letter is left."""
        return self.shape == SCALAR and all(not word for word, _ in self.terms)

    @property
    def plain(self) -> Expr:
        if not self.is_plain:
            raise OutOfReachError("a scalar is needed where there is a matrix or a random term")
        return self.terms[0][1] if self.terms else ZERO

    def __add__(self, other: MatrixPolynomial) -> MatrixPolynomial:
        if self.shape != other.shape:
            raise OutOfReachError("terms of different shapes are added")
        return self.like(self.terms + other.terms)

    def scaled(self, factor: Expr | int) -> MatrixPolynomial:
        return self.like((word, coefficient * factor) for word, coefficient in self.terms)

    def __sub__(self, other: MatrixPolynomial) -> MatrixPolynomial:
        return self + other.scaled(-1)

    def __mul__(self, other: MatrixPolynomial) -> MatrixPolynomial:
        if self.is_plain or other.is_plain:
            return other.scaled(self.plain) if self.is_plain else self.scaled(other.plain)
        if self.shape == other.shape == SCALAR:  # turned so that a form in x comes out as x'Wx
            left, right = self._turned("x"), other._turned("x'")
            return self.like((v + w, a * b) for v, a in left.terms for w, b in right.terms)
        if self.shape[1] != other.shape[0] or SCALAR in (self.shape, other.shape):
            raise OutOfReachError("factors of unfitting shapes are multiplied")
        terms = ((v + w, a * b) for v, a in self.terms for w, b in other.terms)
        return self.like(terms, (self.shape[0], other.shape[1]))

    def _turned(self, letter: str) -> MatrixPolynomial:
        """The same scalar, with the words that hold the letter transposed."""
        turned = self.like(term for term in self.terms if letter in term[0]).transposed()
        return self.like(term for term in self.terms if letter not in term[0]) + turned

    def transposed(self) -> MatrixPolynomial:
        terms: list[tuple[Word, Expr]] = []
        for word, coefficient in self.terms:
            partial: list[tuple[Word, Expr]] = [((), coefficient)]
            for letter in reversed(word):
                partial = [
                    (w + v, c * sign) for w, c in partial for v, sign in self.flipped(letter)
                ]
            terms += partial
        return self.like(terms, (self.shape[1], self.shape[0]))

    def flipped(self, letter: Hashable) -> list[tuple[Word, int]]:
        if letter == "Gamma":  # A = Γ + Γ' - D
            return [(("H", "H"), 1), (("D",), 1), (("Gamma",), -1)]
        name, *rest = letter if isinstance(letter, tuple) else (letter,)
        if name in _SYMMETRIC:
            return [((letter,), 1)]
        name = name[:-1] if name.endswith("'") else f"{name}'"
        return [(((name, *rest) if rest else name,), 1)]

    def power(self, exponent: int) -> MatrixPolynomial:
        if self.shape == SCALAR and exponent == 2:
            return self * self
        if self.shape != MATRIX or abs(exponent) > (24 if len(self.terms) == 1 else 4):
            raise OutOfReachError("only small powers of square matrices are formed")
        base = self if exponent >= 0 else self._inverse()
        return reduce(MatrixPolynomial.__mul__, [base] * abs(exponent), self.like([((), ONE)]))

    def _inverse(self) -> MatrixPolynomial:
        match self.terms:
            case [(word, coefficient)] if coefficient.is_number and set(word) <= _INVERSES.keys():
                return self.like([(tuple(_INVERSES[str(x)] for x in word[::-1]), 1 / coefficient)])
        raise OutOfReachError("the inverse of a sum is not formed")


def is_formally_zero(polynomial: MatrixPolynomial) -> bool:
    """A scalar equals its transpose, so scalars are compared in symmetric form."""
    whole = polynomial + polynomial.transposed() if polynomial.shape == SCALAR else polynomial
    return all(is_zero(expand(coefficient)) for _, coefficient in whole.terms)


def vanishes_in_triangles(polynomial: MatrixPolynomial) -> bool:
    """Whether it is zero with Γ + Γ' - D for each A, whose parts may cancel with their inverses."""
    parts: tuple[tuple[str, int], ...] = (("Gamma", 1), ("Gamma'", 1), ("D", -1))
    while True:
        check_time()
        terms: list[tuple[Word, Expr]] = []
        for word, c in polynomial.terms:
            at = next((at for at in range(len(word)) if word[at : at + 2] == ("H", "H")), None)
            if at is None:
                terms.append((word, c))
            else:
                terms += [((*word[:at], x, *word[at + 2 :]), c * sign) for x, sign in parts]
        if len(terms) == len(polynomial.terms):
            return all(is_zero(expand(c)) for _, c in terms)
        if len(terms) > _MOST_WORDS:
            return False
        polynomial = polynomial.like(terms)
