"""Proving one relation in the paper's notation, by the rule that fits its shape."""

from collections import defaultdict
from contextlib import suppress
from itertools import product

from proofs_check.symbolic.goals import MU, WIDEST, Evidence, Goals, Search
from proofs_check.symbolic.lowering import Lowering
from proofs_check.symbolic.matrix_polynomials import MatrixPolynomial, Word
from proofs_check.symbolic.matrix_scalars import FREE, L, is_formally_zero
from proofs_check.symbolic.principles import by_identity_theorem, by_induction
from proofs_check.symbolic.scalars import by_one_binomial
from theory.algebra.normal_form import Field
from theory.errors import OutOfReachError
from theory.language.names import QUANTITIES
from theory.language.tree import ONE, SIGNS, ZERO, Expr, N, number, substitute
from theory.reading.meanings import MATRIX, SCALAR, is_infinite, shape_of
from theory.reading.propositions import Domain, Proposition

_OPENING, _CLOSING = ("x'", "P"), ("x", "P'")


def prove(proposition: Proposition, search: Search, size: int | None = None) -> Evidence:
    """Returns if the links hold on the whole domain, which may be empty. Else OutOfReachError.

    With a ``size``, they are inequalities between matrices, shown entry by entry for that n alone.
    """
    try:
        lower = _assuming(proposition.domain, search)
        for link in proposition.links:
            if size is not None:
                _entry_by_entry(link.left, link.relation, link.right, lower, size)
            elif "eta" in link.variables and link.relation == "=":
                by_identity_theorem(link.left, link.right, lower, _prove)
            else:
                _prove(link.left, link.relation, link.right, lower)
    except ZeroDivisionError:
        raise OutOfReachError("a divisor vanishes identically") from None
    return lower.goals.evidence


def _assuming(domain: Domain, search: Search) -> Lowering:
    """Every clause is shown to have a value. Those between fixed scalars become hypotheses."""
    goals = Goals(domain.setting, WIDEST | domain.ranges, search, Evidence())
    lower = Lowering(goals)
    for clause in domain.clauses:
        gap = _gap(clause.left, clause.right, lower)
        if gap.is_plain and clause in domain.constraints:
            goals = goals.assuming(gap.plain, clause.relation)
    return lower.under(goals)


def _gap(left: Expr, right: Expr, lower: Lowering) -> MatrixPolynomial:
    return lower(left) if right is ZERO else lower(left) - lower(right)


def _prove(left: Expr, relation: str, right: Expr, lower: Lowering) -> None:
    if left.op == "mean":
        by_induction(left.args[0], relation, right, lower, _prove)
    elif is_infinite(left) or is_infinite(right):
        a, b = (lower.limit(side) if side.op == "limit" else side for side in (left, right))
        if relation != "=" or a is not b:
            raise OutOfReachError("an infinite limit is not the one claimed")
    elif lower(left).is_plain and lower(right).is_plain:
        _scalar(lower.scalar(left), relation, lower.scalar(right), lower)
    elif (gap := _gap(left, right, lower)).is_plain:
        _scalar(gap.plain, relation, ZERO, lower)
    elif relation == "=":
        _identity(gap, lower)
    elif gap.shape != SCALAR and relation == "!=":
        _some_entry(gap, lower)
    elif gap.shape != SCALAR:
        lower.matrices.require_entries(lower.matrices.entries(gap), relation)
    elif relation in ("<=", ">="):
        _quadratic_form(gap if relation == ">=" else gap.scaled(-1), lower)
    else:
        raise OutOfReachError("a quadratic form vanishes at x = 0")


def _scalar(left: Expr, relation: str, right: Expr, lower: Lowering) -> None:
    """The family's own algebra, in α, is tried before the prover."""
    family, is_invariant = lower.matrices.family, lower.setting.is_invariant
    if is_invariant and relation != "=":
        left, right = family.recognised(left), family.recognised(right)
    gap = by_one_binomial(left - right, family, lower.goals)
    if is_invariant and relation == "=" and family.vanishes(family.element(gap)):
        return
    in_alpha_alone = gap.ops & {"t", *QUANTITIES} == {"alpha"}
    if not (in_alpha_alone and family.field.signs(family.element(gap)) <= SIGNS[relation]):
        lower.goals.require(gap, relation)


def _identity(gap: MatrixPolynomial, lower: Lowering) -> None:
    """A sum of terms U C V vanishes if, for each pair of free factors U, V, the C add up to 0."""
    if is_formally_zero(gap):
        return
    whole = gap + gap.transposed() if gap.shape == SCALAR else gap
    groups: dict[tuple[Word, Word], list[tuple[Word, Expr]]] = defaultdict(list)
    for word, coefficient in whole.terms:
        start = next((place for place, x in enumerate(word) if x not in _OPENING), len(word))
        end = len(word)
        while end > start and word[end - 1] in _CLOSING:
            end -= 1
        groups[word[:start], word[end:]].append((word[start:end], coefficient))
    for terms in groups.values():
        if not lower.matrices.family.is_zero(lower.matrices.entries(gap.like(terms))):
            raise OutOfReachError("the two sides have different normal forms")


def _some_entry(gap: MatrixPolynomial, lower: Lowering) -> None:
    """A matrix is not zero if one of its entries is not."""
    for row, column in product(map(number, (1, 2)), repeat=2):
        with suppress(OutOfReachError):
            lower.goals.require(lower.matrices.entry(gap, row, column), "!=")
            return
    raise OutOfReachError("no entry is shown to differ throughout")


def _entry_by_entry(left: Expr, relation: str, right: Expr, lower: Lowering, size: int) -> None:
    if shape_of(left) == SCALAR or relation == "!=":
        raise OutOfReachError("this is not a relation between all entries of two matrices")
    entries, family = lower.matrices.entries(_gap(left, right, lower)), lower.matrices.family
    at_size, algebra = lower.goals.assuming(N - size, "="), Field(family.field.ranges)
    for row, column in product(map(number, range(1, size + 1)), repeat=2):
        value = algebra(substitute(entries.entry(row, column).tree(), {N: size}))
        at_size.require(family.outside(algebra.tree(value)), relation)


def _quadratic_form(form: MatrixPolynomial, lower: Lowering) -> None:
    """x'Wx >= 0 for all x, if no eigenvalue of W + W' is negative."""
    if any(word[:1] + word[-1:] != ("x'", "x") or FREE & set(word[1:-1]) for word, _ in form.terms):
        raise OutOfReachError("this is not a quadratic form in x")
    matrix = form.like([(word[1:-1], coefficient) for word, coefficient in form.terms], MATRIX)
    lower.goals.evidence.facts.add("spectral-theorem")
    if lower.setting.is_invariant:
        eigenvalues = lower.matrices.entries(matrix + matrix.transposed()).eigenvalues()
        if eigenvalues is None:
            raise OutOfReachError("the eigenvalues of this form are not known")
        for value in eigenvalues:
            lower.goals.require(lower.matrices.family.for_sign(value), ">=")
    elif not _bounded_by_norm(matrix, lower):
        _polynomial_in_A(matrix, lower)


def _bounded_by_norm(matrix: MatrixPolynomial, lower: Lowering) -> bool:
    """Whether the matrix is c V (|M| I - M) V, with c > 0 and V = I or the root of A."""
    for symbol, (kind, inner) in lower.matrices.unknowns.items():
        for root, scale in product(("I", "A^(1/2)"), (ONE, ONE / 2)) if kind == "norm" else ():
            side = lower.text(root)
            model = side * (lower.text("I").scaled(symbol) - inner) * side
            if is_formally_zero(matrix - model.scaled(scale)):
                return True
    return False


def _polynomial_in_A(matrix: MatrixPolynomial, lower: Lowering) -> None:
    """p(A) is positive semidefinite if p(λ) >= 0 for every λ from μ to L."""
    if any(set(word) - {"H"} or len(word) % 2 for word, _ in matrix.terms):
        raise OutOfReachError("the form is not a polynomial in A")
    eigenvalue = MU + Expr("excess")
    value = sum((c * eigenvalue ** (len(w) // 2) for w, c in matrix.terms), ZERO)
    lower.goals.require(substitute(value, {L: eigenvalue + Expr("room")}), ">=")
