"""Expectations of matrix polynomials over a random coordinate or a random permutation."""

from collections.abc import Hashable

from proofs_check.symbolic.goals import A_II
from proofs_check.symbolic.matrix_polynomials import FREE, MatrixPolynomial, Word
from proofs_check.symbolic.matrix_scalars import MatrixScalars
from theory.algebra.normal_form import is_zero
from theory.errors import OutOfReachError
from theory.language.tree import ONE, Expr, N, substitute
from theory.reading.meanings import MATRIX

_OF_PERMUTATION = ("P", "P'", "B", "B'")


def mean_over_coordinates(
    polynomial: MatrixPolynomial, matrices: MatrixScalars
) -> MatrixPolynomial:
    """The A_ii^m e_i e_i' add up to D^m, so the A_ii^m e_i'W e_i add up to the trace of W D^m."""
    terms: list[tuple[Word, Expr]] = []
    for word, coefficient in polynomial.terms:
        places = [place for place, letter in enumerate(word) if letter in ("e", "e'")]
        plain, diagonal = _by_diagonal(coefficient)
        if not places and not diagonal:
            terms.append((word, plain))
        elif not places:
            trace = matrices.of("trace", polynomial.like([(diagonal, ONE)], MATRIX))
            terms.append((word, plain * trace / N))
        elif len(places) == 1 and not diagonal:  # the e_i add up to the ones
            ones = "ones" if word[places[0]] == "e" else "ones'"
            terms.append(((*word[: places[0]], ones, *word[places[0] + 1 :]), plain / N))
        elif len(places) == 2 and word[places[0] : places[1] + 1] == ("e", "e'"):
            terms.append((word[: places[0]] + diagonal + word[places[1] + 1 :], plain / N))
        elif len(places) == 2 and (word[0], word[-1]) == ("e'", "e"):
            inner = polynomial.like([(word[1:-1] + diagonal, ONE)], MATRIX)
            terms.append(((), plain * matrices.of("trace", inner) / N))
        else:
            raise OutOfReachError("the random coordinate occurs in a way that is not averaged")
    return polynomial.like(terms)


def _by_diagonal(coefficient: Expr) -> tuple[Expr, Word]:
    """c and the word D^m, if the coefficient is c A_ii^m with a c that is the same for all i."""
    if not coefficient.ops & {"i", A_II.op}:
        return coefficient, ()
    plain = substitute(coefficient, {A_II: 1})
    for m in () if "i" in coefficient.ops else (0, -1, -2, 1, 2):
        if is_zero(coefficient - plain * A_II**m):
            return plain, ("D",) * m + ("d",) * -m
    raise OutOfReachError("a coefficient depends on the random coordinate")


def _chance(prescribed: int) -> Expr:
    """(n - k)!/n!, the share of permutations with k prescribed values."""
    return _chance(prescribed - 1) / (N - prescribed + 1) if prescribed else ONE


def mean_over_permutations(
    polynomial: MatrixPolynomial, matrices: MatrixScalars
) -> MatrixPolynomial:
    terms: list[tuple[Word, Expr]] = []
    for short, coefficient in polynomial.terms:
        word = _balanced(short)
        places = [place for place, letter in enumerate(word) if letter in _OF_PERMUTATION]
        if not places:
            terms.append((word, coefficient))
            continue
        before, random, after = (
            word[: places[0]],
            word[places[0] : places[-1] + 1],
            word[places[-1] + 1 :],
        )
        averaged = _averaged(random, polynomial, matrices)
        terms += [(before + middle + after, coefficient * weight) for middle, weight in averaged]
    return polynomial.like(terms)


def _balanced(word: Word) -> Word:
    """Put back a permutation that a neighbouring vector of ones has absorbed."""
    if ("P" in word) == ("P'" in word):
        return word
    slots = [
        p + (letter == "ones'") for p, letter in enumerate(word) if letter in ("ones", "ones'")
    ]
    if "P" in word:
        slot, missing = min((p for p in slots if p > word.index("P")), default=None), "P'"
    else:
        slot, missing = max((p for p in slots if p <= word.index("P'")), default=None), "P"
    return word if slot is None else (*word[:slot], missing, *word[slot:])


def _averaged(
    random: Word, like: MatrixPolynomial, matrices: MatrixScalars
) -> list[tuple[Word, Expr]]:
    """Entry (a, b) of P M P' is any given entry of M with the chance that counting gives."""
    inner = random[1:-1]
    if (random[0], random[-1]) != ("P", "P'") or set(inner) & FREE - set(_OF_PERMUTATION):
        raise OutOfReachError("only conjugates P M P' are averaged")
    if set(inner) & set(_OF_PERMUTATION):
        return [((_unknown_mean(random, like),), ONE)]
    matrices.goals.evidence.facts.add("counting")
    matrix = like.like([(inner, ONE)], MATRIX)
    trace, total = matrices.of("trace", matrix), matrices.total(matrix)
    diagonal, off = _chance(1) * trace, _chance(2) * (total - trace)
    return [((), diagonal - off), (("ones", "ones'"), off)]


def _unknown_mean(random: Word, like: MatrixPolynomial) -> Hashable:
    """A letter for the mean, such that the mean of the transpose is the transposed letter."""
    flipped = like.like([(random, ONE)], MATRIX).transposed().terms
    if len(flipped) == 1 and flipped[0][1] is ONE and repr(flipped[0][0]) < repr(random):
        return ("mean'", flipped[0][0])
    return ("symmetric mean" if flipped == ((random, ONE),) else "mean", random)
