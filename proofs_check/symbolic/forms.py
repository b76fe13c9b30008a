"""Inequalities in a free vector x: quadratic forms, and the norms whose squares they are."""

from contextlib import suppress
from itertools import product

from proofs_check.symbolic.general import exponent_of, on_eigenvalue, on_spectrum
from proofs_check.symbolic.goals import LENGTH, MU, L
from proofs_check.symbolic.lowering import Lowering
from proofs_check.symbolic.matrix_polynomials import (
    FREE,
    ROWS,
    MatrixPolynomial,
    Word,
    is_formally_zero,
)
from theory.algebra.normal_form import is_zero
from theory.errors import OutOfReachError
from theory.language.tree import ONE, OPPOSITE, ZERO, Expr, number
from theory.reading.formulas import expand
from theory.reading.meanings import MATRIX, SCALAR

_TWO = number(2)
_ARBITRARY = FREE | {"M", "M'"}
_OF_THE_DIAGONAL: dict[Word, tuple[Expr, Expr]] = {("D",): (MU, L), ("d",): (1 / L, 1 / MU)}


def is_root(side: Expr) -> bool:
    """Whether a factor is the norm of a vector, or the modulus of a scalar, that involves x."""
    if side.op in ("mul", "div"):
        return any(map(is_root, side.args))
    return side.op in ("norm", "abs") and "x" in side.ops


def squared(side: Expr, lower: Lowering) -> Expr:
    """The square of a product. Needs: no factor is negative, which this rule asks for itself."""
    if not is_root(side):
        lower.goals.require(lower.scalar(side), ">=")
        return Expr("pow", side, _TWO)
    if side.op in ("mul", "div"):
        return Expr(side.op, *(squared(factor, lower) for factor in side.args))
    return Expr("pow", side.args[0] if side.op == "abs" else side, _TWO)


def excludes_origin(gap: MatrixPolynomial, relation: str, lower: Lowering) -> bool:
    """Whether ``gap relation 0`` is shown to fail at x = 0, where each word with x vanishes."""
    rest = gap.like(term for term in gap.terms if not {"x", "x'"} & set(term[0]))
    if rest == gap or (rest.terms and not rest.is_plain):
        return False
    return lower.goals.shows(rest.plain if rest.terms else ZERO, OPPOSITE[relation])


def require_positive(gap: MatrixPolynomial, relation: str, lower: Lowering) -> None:
    """c + v'Wv >= 0 if c >= 0 and W + W' has no negative eigenvalue.

    It is positive if c is, or if v is x, which is not zero, and each eigenvalue is positive.
    As e_i is a unit vector, c + e_i'We_i is the form of cI + W.
    """
    constant = dict(gap.terms).get((), ZERO)
    form = gap.like((word, c) for word, c in gap.terms if word and not is_zero(expand(c)))
    if {(word[0], word[-1]) for word, _ in form.terms} == {("e'", "e")}:
        with suppress(OutOfReachError):
            whole = _peeled(form) + lower.text("I").scaled(constant)
            _require_definite(whole, relation, lower)
            return
    if lower.goals.shows(constant, relation):
        relation = ">="
    if relation == ">" or constant is not ZERO:
        lower.goals.require(constant, ">=")
    if relation == ">":
        if {(word[0], word[-1]) for word, _ in form.terms} != {("x'", "x")}:
            raise OutOfReachError("this is not a quadratic form in x")
        if not lower.goals.shows(LENGTH, ">"):
            raise OutOfReachError("a quadratic form vanishes at x = 0")
    inner = _peeled(form) if form.terms else form
    while relation == ">=" and any(_ARBITRARY & set(word) for word, _ in inner.terms):
        try:
            inner = _peeled(inner)
        except OutOfReachError:
            break
    if inner.shape == SCALAR:
        lower.goals.require(lower.matrices.closed(inner).plain, relation)
    else:
        _require_definite(inner, relation, lower)


def _peeled(form: MatrixPolynomial) -> MatrixPolynomial:
    """W, where the form is U'WU for one letter U. If W is semidefinite, then so is the form."""
    ends = {(word[0], word[-1]) if len(word) > 1 else () for word, _ in form.terms}
    match list(ends):
        case [(first, last)] if form.flipped(last) == [((first,), 1)]:
            shape = SCALAR if last in ROWS else MATRIX
            if isinstance(last, str):
                return form.like([(word[1:-1], c) for word, c in form.terms], shape)
    raise OutOfReachError("this is not a quadratic form in x")


def _require_definite(matrix: MatrixPolynomial, relation: str, lower: Lowering) -> None:
    """By the eigenvalues of W + W'. Those of p(A) are among the p(λ) with λ from μ to L."""
    if any(FREE & set(word) for word, _ in matrix.terms):
        raise OutOfReachError("this is not a quadratic form in x")
    lower.goals.evidence.facts.add("spectral-theorem")
    matrices, symmetric = lower.matrices, matrix + matrix.transposed()
    if matrices.is_explicit(matrix) and matrices.is_indexed(matrix):
        for value in matrices.eigenvalues(symmetric):
            lower.goals.require(value, relation)
    elif matrices.is_explicit(matrix):
        eigenvalues = matrices.entries(symmetric).eigenvalues()
        if eigenvalues is None:
            raise OutOfReachError("the eigenvalues of this form are not known")
        for element in eigenvalues:
            lower.goals.require(matrices.family.for_sign(element), relation)
    elif relation == ">" or not _bounded_by_norm(matrix, lower):
        if (on_each := on_eigenvalue(_without_diagonal(symmetric, lower))) is None:
            raise OutOfReachError("the form is not a polynomial in A")
        on_spectrum(lower.goals).require(on_each, relation)


def _without_diagonal(matrix: MatrixPolynomial, lower: Lowering) -> MatrixPolynomial:
    """One whose form is no larger. As μ <= A_ii <= L, UDU lies between μU² and LU², for U = A^p."""
    terms = []
    for word, c in matrix.terms:
        side, rest = word[: len(word) // 2], word[len(word) // 2 :]
        if rest[:1] in _OF_THE_DIAGONAL and rest[1:] == side and exponent_of(side) is not None:
            low, high = _OF_THE_DIAGONAL[rest[:1]]
            is_rising = lower.goals.shows(c, ">=")
            lower.goals.require(c, ">=" if is_rising else "<=")
            terms.append((side + side, c * (low if is_rising else high)))
        else:
            terms.append((word, c))
    return matrix.like(terms)


def _bounded_by_norm(matrix: MatrixPolynomial, lower: Lowering) -> bool:
    """Whether the matrix is |M|² I - M'M, or c V (|M| I - M) V with c > 0 and V = I or A^(1/2)."""
    identity = lower.text("I")
    for symbol, (kind, inner) in lower.matrices.unknowns.items():
        if kind != "norm":
            continue
        models = [identity.scaled(symbol**2) - inner.transposed() * inner]
        for side, scale in product((identity, lower.text("A^(1/2)")), (ONE, ONE / 2)):
            models.append((side * (identity.scaled(symbol) - inner) * side).scaled(scale))
        if any(is_formally_zero(matrix - model) for model in models):
            return True
    return False
