"""Proving one relation in the paper's notation."""

from collections import defaultdict
from dataclasses import replace
from itertools import product

from proofs_check.checker.domain import Region
from proofs_check.claims.model import Scope
from proofs_check.search.strategy import CounterexampleError
from proofs_check.symbolic.entries import Entries
from proofs_check.symbolic.goals import Evidence, Goals
from proofs_check.symbolic.lowering import Lowering
from proofs_check.symbolic.matrix_polynomials import MATRIX, SCALAR, MatrixPolynomial, Word
from proofs_check.symbolic.matrix_scalars import FREE, MU, L, is_formally_zero
from proofs_check.symbolic.scalars import by_one_binomial
from theory.algebra.normal_form import is_zero
from theory.errors import OutOfReachError
from theory.language.intervals import NON_NEGATIVE
from theory.language.names import QUANTITIES
from theory.language.notation import free_variables, paper_expression, written_out
from theory.language.tree import ONE, SIGNS, ZERO, Expr, Statement, fold, number, substitute, walk
from theory.reading.definedness import is_integer_valued

_X = Expr("x")
_NOT_RATIONAL = frozenset({"sqrt", "log", "abs", "max", "norm", "rho", "lambda_min", "lambda_max"})
#: For each kind of trajectory, the mean over one step, and that step.
_STEPS = {"x_rcd": ("mean_i", "T_i*x"), "x_rpcd": ("mean_P", "T_pi*x")}


def prove_link(link: Statement, scope: Scope, evidence: Evidence) -> None:
    """Returns if the link holds on the whole scope.

    Raises CounterexampleError where the prover refutes it, and otherwise OutOfReachError.
    """
    left, right = map(written_out, link.terms)
    if "eta" in left.ops | right.ops and (
        link.relations != ("=",) or _NOT_RATIONAL & (left.ops | right.ops)
    ):
        raise OutOfReachError("only identities between rational functions extend to every η")
    try:
        _prove(left, link.relations[0], right, Lowering(Goals(scope, evidence)))
    except ZeroDivisionError:
        raise OutOfReachError("a divisor vanishes identically") from None


def _prove(left: Expr, relation: str, right: Expr, lower: Lowering) -> None:
    if left.op == "mean":
        _by_induction(left.args[0], relation, right, lower)
        return
    a, b = lower(left), lower(right)
    if any("oo" in coefficient.ops for _, coefficient in a.terms + b.terms):
        if relation != "=" or a != b:
            raise OutOfReachError("an infinite limit is not the one claimed")
        return
    gap = a if right is ZERO else a - b
    if a.is_plain and b.is_plain and relation != "=" and lower.measures.invariant:
        recognised = lower.measures.family.recognised
        _scalar(recognised(a.plain) - recognised(b.plain), relation, lower)
    elif gap.is_plain:
        _scalar(gap.plain, relation, lower)
    elif relation == "=":
        _identity(gap, lower)
    elif relation == "!=":
        raise OutOfReachError("matrices are not shown to differ")
    elif gap.shape != SCALAR:
        lower.measures.require_entries(lower.measures.entries(gap), relation)
    elif relation in ("<=", ">="):
        _quadratic_form(gap if relation == ">=" else gap.scaled(-1), lower)
    else:
        raise OutOfReachError("a quadratic form vanishes at x = 0")


def _scalar(gap: Expr, relation: str, lower: Lowering) -> None:
    family = lower.measures.family
    gap = by_one_binomial(gap, family, lower.goals)
    if lower.measures.invariant and relation == "=" and family.vanishes(family.element(gap)):
        return
    in_alpha_alone = "alpha" in gap.ops and not gap.ops & (QUANTITIES.keys() - {"alpha"} | {"t"})
    if in_alpha_alone and family.field.signs(family.element(gap)) <= SIGNS[relation]:
        return
    lower.goals.prove(gap, relation)


def _identity(gap: MatrixPolynomial, lower: Lowering) -> None:
    if is_formally_zero(gap):
        return
    whole = gap + gap.transposed() if gap.shape == SCALAR else gap
    groups: dict[tuple[Word, Word], list[tuple[Word, Expr]]] = defaultdict(list)
    for word, coefficient in whole.terms:
        before, core, after = _around_core(word)
        groups[before, after].append((core, coefficient))
    for terms in groups.values():
        if not lower.measures.family.is_zero(
            lower.measures.entries(replace(gap, terms=tuple(terms)))
        ):
            raise OutOfReachError("the two sides have different normal forms")


def _around_core(word: Word) -> tuple[Word, Word, Word]:
    """The word as (free letters, the rest, free letters)."""
    start = next((place for place, letter in enumerate(word) if letter not in _OPENING), len(word))
    end = len(word)
    while end > start and word[end - 1] in _CLOSING:
        end -= 1
    return word[:start], word[start:end], word[end:]


_OPENING, _CLOSING = ("x'", "P"), ("x", "P'")


def _quadratic_form(form: MatrixPolynomial, lower: Lowering) -> None:
    """x'Wx >= 0 for all x, through the eigenvalues of W."""
    if any(word[:1] + word[-1:] != ("x'", "x") or FREE & set(word[1:-1]) for word, _ in form.terms):
        raise OutOfReachError("this is not a quadratic form in x")
    matrix = form.like([(word[1:-1], coefficient) for word, coefficient in form.terms], MATRIX)
    lower.goals.evidence.facts.add("spectral-theorem")
    if lower.measures.invariant:
        eigenvalues = lower.measures.entries(matrix + matrix.transposed()).eigenvalues()
        if eigenvalues is None:
            raise OutOfReachError("the eigenvalues of this form are not known")
        for value in eigenvalues:
            lower.goals.require(lower.measures.family.for_sign(value), ">=")
    elif not _bounded_by_norm(matrix, lower):
        _polynomial_in_A(matrix, lower)


def _bounded_by_norm(matrix: MatrixPolynomial, lower: Lowering) -> bool:
    """Whether the matrix is c V (|M| I - M) V, with c > 0 and V = I or the root of A."""
    for symbol, (kind, inner) in lower.measures.unknowns.items():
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
    lower.goals.ranges |= dict.fromkeys(("excess", "room"), NON_NEGATIVE)
    value = sum((c * eigenvalue ** (len(w) // 2) for w, c in matrix.terms), ZERO)
    lower.goals.require(substitute(value, {L: eigenvalue + Expr("room")}), ">=")


def _by_induction(inner: Expr, relation: str, bound: Expr, lower: Lowering) -> None:
    """E φ(x after m steps) <= c^m φ(x), or E (x after m steps) = C^m x, from the case m = 1."""
    trajectories = [node for node in walk(inner) if node.op in _STEPS]
    if len(trajectories) != 1 or bound.op != "mul" or bound.args[0].op != "pow" or "x" in inner.ops:
        raise OutOfReachError("this is not a geometric bound on a mean")
    if {"mean_i", "mean_P", "vector", "matrix", "sum"} & inner.ops:
        raise OutOfReachError("an inner index would capture the random step")
    (trajectory,), ((factor, exponent), start) = trajectories, (bound.args[0].args, bound.args[1])

    def measured(state: Expr) -> Expr:
        return fold(
            inner, lambda node, args: Expr(node.op, *args) if args else node, {trajectory: state}
        )

    mean, step = _STEPS[trajectory.op]
    count = trajectory.args[0]
    fixed = not {"x", "k", "l", "P", "i"} & (free_variables(factor) | free_variables(start) - {"x"})
    if measured(_X) is not start or not fixed or not all(map(is_integer_valued, (exponent, count))):
        raise OutOfReachError("the two sides do not measure the same thing")
    lower.goals.require(exponent, ">=")
    lower.goals.evidence.facts.add("tower-property")
    if relation == "<=":
        lower.goals.require(lower(factor).plain, ">=")
        if not is_zero(count - exponent):  # further steps only help, if they contract
            lower.goals.require(count - exponent, ">=")
            lower.goals.require(1 - lower(factor).plain, ">=")
            _prove(start, ">=", ZERO, lower)
    elif relation != "=" or start is not _X or not is_zero(count - exponent):
        raise OutOfReachError("the two sides do not count the same steps")
    try:
        _prove(
            Expr(mean, measured(paper_expression(step))),
            relation,
            Expr("mul", factor, start),
            lower,
        )
    except CounterexampleError:
        raise OutOfReachError("the bound fails for one step") from None


def prove_entrywise_at(link: Statement, scope: Scope, size: int, evidence: Evidence) -> None:
    """An inequality between matrices at one size, for all t, entry by entry."""
    lower = Lowering(Goals(scope, evidence))
    left, right = (lower(written_out(term)) for term in link.terms)
    entries: Entries = lower.measures.entries(left if link.terms[1] is ZERO else left - right)
    at_size = replace(scope, domain=replace(scope.domain, region=Region(size, size)))
    for row, column in product(map(number, range(1, size + 1)), repeat=2):
        Goals(at_size, evidence).prove(entries.entry(row, column).tree(), link.relations[0])
