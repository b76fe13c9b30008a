"""Inequalities shown by replacing a part of one side with a bound on it."""

from collections.abc import Callable
from contextlib import suppress
from typing import TypeAlias

from proofs_check.symbolic.descent import Estimate, after_descent, follows_more_steps
from proofs_check.symbolic.lowering import Lowering
from proofs_check.symbolic.principles import Prove
from theory.errors import OutOfReachError
from theory.language.tree import ZERO, Expr
from theory.reading.meanings import MATRIX, SCALAR, shape_of

#: It bounds a scalar from one side, and shows that the scalar has a value if the bound has one.
_Rule: TypeAlias = Callable[[Expr, Lowering], Estimate | None]
_MONOTONE = ("add", "sub", "neg", "mul", "div", "mean_i", "mean_P")


def by_estimate(low: Expr, relation: str, high: Expr, lower: Lowering, prove: Prove) -> None:
    """If a <= a', then a' < b gives a < b, and so does a' <= b if a < a'. Likewise for b, or <=."""
    if relation == "<=" and follows_more_steps(low, high, lower):
        return None
    for rule, side in ((after_descent, 1), (_by_squares, -1)):
        if above := _estimate(low, side, rule, lower):
            return prove(above.term, "<=" if above.is_strict else relation, high, lower)
        if below := _estimate(high, -side, rule, lower):
            return prove(low, "<=" if below.is_strict else relation, below.term, lower)
    raise OutOfReachError("no part has a known bound")


def _estimate(term: Expr, side: int, rule: _Rule, lower: Lowering) -> Estimate | None:
    """A bound on the same side (1) as the rule's bounds, or on the other (-1)."""
    with suppress(OutOfReachError):
        if side == 1 and (found := rule(term, lower)):
            return found
    inside = lower.over_coordinates() if term.op == "mean_i" else lower
    places = range(1 if term.op == "div" else len(term.args))
    for place in places if term.op in _MONOTONE else ():
        is_falling = term.op == "neg" or (term.op, place) == ("sub", 1)
        if found := _estimate(term.args[place], -side if is_falling else side, rule, inside):
            with suppress(OutOfReachError):
                return _put_back(found, term, place, inside)
    return None


def _put_back(found: Estimate, term: Expr, place: int, lower: Lowering) -> Estimate:
    """Needs: a factor or a divisor is not negative, and positive if the bound is to stay strict."""
    args, is_strict = list(term.args), found.is_strict
    args[place] = found.term
    if term.op in ("mul", "div"):
        lower.goals.require(factor := lower.scalar(args[1 - place]), ">=")
        is_strict = is_strict and lower.goals.shows(factor, ">")
    return Estimate(Expr(term.op, *args), is_strict)


def _by_squares(term: Expr, lower: Lowering) -> Estimate | None:
    """A semidefinite matrix has no negative eigenvalue, and tr(UV) = tr(VU)."""
    is_measure = term.op in ("trace", "lambda_min", "lambda_max")
    matrix = term.args[0] if is_measure else term
    factors = _factors(matrix)
    turns = range(len(factors) if term.op == "trace" and _are_square(factors) else 1)
    is_scalar = is_measure or shape_of(term) == SCALAR
    if not is_scalar or not any(_is_semidefinite(factors[at:] + factors[:at]) for at in turns):
        return None
    lower(matrix)  # this shows that it has a value
    return Estimate(ZERO, False)


def _is_semidefinite(factors: list[Expr]) -> bool:
    """A, D and I are. So is a sum or a mean of such matrices, and U'WU if W is."""
    match factors:
        case []:
            return True
        case [only] if only.op in ("add", "mean_i", "mean_P"):
            return all(_is_semidefinite(_factors(part)) for part in only.args)
        case [only]:
            return only.op in ("A", "D", "I")
    first, *middle, last = factors
    is_mirrored = first is Expr("transpose", last) or last is Expr("transpose", first)
    return is_mirrored and _are_square(middle) and _is_semidefinite(middle)


def _factors(term: Expr) -> list[Expr]:
    if term.op == "transpose" and term.args[0].op == "mul":
        return [Expr("transpose", x) for x in reversed(_factors(term.args[0]))]
    return [x for part in term.args for x in _factors(part)] if term.op == "mul" else [term]


def _are_square(factors: list[Expr]) -> bool:
    return all(shape_of(factor) == MATRIX for factor in factors)
