"""Proving one relation in the paper's notation, by the rule that fits its shape."""

from collections import defaultdict
from contextlib import suppress
from itertools import product

from proofs_check.symbolic.estimates import by_estimate
from proofs_check.symbolic.forms import excludes_origin, is_root, require_positive, squared
from proofs_check.symbolic.goals import LENGTH, WIDEST, Evidence, Goals, Search
from proofs_check.symbolic.lowering import Lowering
from proofs_check.symbolic.matrix_polynomials import (
    MatrixPolynomial,
    Word,
    is_formally_zero,
    vanishes_in_triangles,
)
from proofs_check.symbolic.principles import by_identity_theorem, by_induction
from proofs_check.symbolic.scalars import by_one_binomial
from theory.algebra.normal_form import Field
from theory.errors import OutOfReachError
from theory.language.names import QUANTITIES
from theory.language.tree import SIGNS, ZERO, Expr, N, number, substitute
from theory.reading.meanings import SCALAR, is_infinite, shape_of
from theory.reading.propositions import Domain, Proposition

_OPENING, _CLOSING = ("x'", "P"), ("x", "P'")
_MIRRORED = {"<": ">", "<=": ">=", ">": "<", ">=": "<=", "=": "=", "!=": "!="}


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
        gap = _gap(*_without_roots(clause.left, clause.right, lower), lower)
        if gap.is_plain and clause in domain.constraints:
            goals = goals.assuming(gap.plain, clause.relation)
        elif excludes_origin(gap, clause.relation, lower):
            goals = goals.assuming(LENGTH, ">")
    return lower.under(goals)


def _without_roots(left: Expr, right: Expr, lower: Lowering) -> tuple[Expr, Expr]:
    """Scalars that are not negative compare as their squares do."""
    if shape_of(left) == SCALAR and (is_root(left) or is_root(right)):
        return squared(left, lower), squared(right, lower)
    return left, right


def _gap(left: Expr, right: Expr, lower: Lowering) -> MatrixPolynomial:
    return lower(left) if right is ZERO else lower(left) - lower(right)


def _prove(left: Expr, relation: str, right: Expr, lower: Lowering) -> None:
    """An estimate gives something away, so it is the last resort."""
    left, right = _without_roots(left, right, lower)
    try:
        _by_shape(left, relation, right, lower)
    except OutOfReachError as error:
        if relation in (">", ">="):
            left, relation, right = right, _MIRRORED[relation], left
        if relation in ("<", "<="):
            with suppress(OutOfReachError):
                return by_estimate(left, relation, right, lower, _prove)
        raise error


def _by_shape(left: Expr, relation: str, right: Expr, lower: Lowering) -> None:
    if left.op == "mean":
        by_induction(left.args[0], relation, right, lower, _prove)
    elif right.op == "mean":
        by_induction(right.args[0], _MIRRORED[relation], left, lower, _prove)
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
    elif relation in (">", ">="):
        require_positive(gap, relation, lower)
    elif relation in ("<", "<="):
        require_positive(gap.scaled(-1), _MIRRORED[relation], lower)
    else:
        raise OutOfReachError("a form in x is not shown to avoid zero")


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
    if not lower.setting.is_invariant and vanishes_in_triangles(whole):
        return
    groups: dict[tuple[Word, Word], list[tuple[Word, Expr]]] = defaultdict(list)
    for word, coefficient in whole.terms:
        start = next((place for place, x in enumerate(word) if x not in _OPENING), len(word))
        end = len(word)
        while end > start and word[end - 1] in _CLOSING:
            end -= 1
        groups[word[:start], word[end:]].append((word[start:end], coefficient))
    for terms in groups.values():
        middle = gap.like(terms)
        if lower.matrices.is_indexed(middle):
            for value in lower.matrices.eigenvalues(middle):
                _scalar(value, "=", ZERO, lower)
        elif not lower.matrices.family.is_zero(lower.matrices.entries(middle)):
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
