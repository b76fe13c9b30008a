"""Coordinate descent descends, on every positive definite A.

An update minimises f along a coordinate, so it does not raise f, and it lowers f unless that entry
of Ax is zero. So an epoch lowers f at every x but 0, and so does a random update on average. As f
is convex, their mean maps do too. Such a map has a norm below 1, for the norm √f.
"""

from typing import NamedTuple

from proofs_check.symbolic.goals import LENGTH
from proofs_check.symbolic.lowering import Lowering
from proofs_check.symbolic.matrix_polynomials import is_formally_zero
from theory.errors import OutOfReachError
from theory.language.tree import ONE, Expr, number, walk
from theory.reading.formulas import is_integer_valued
from theory.reading.meanings import MATRIX, SCALAR, meaning_of, shape_of

_X, _UPDATE, _EPOCH = Expr("x"), Expr("T_i"), Expr("T_pi")
_MAPS = (_UPDATE, _EPOCH, Expr("B_ccd"), Expr("mean_i", _UPDATE), Expr("mean_P", _EPOCH))


class Estimate(NamedTuple):
    term: Expr
    is_strict: bool


class _Steps(NamedTuple):
    """A map or a kind of run, taken so many ``times`` from ``start``."""

    method: Expr
    times: Expr
    start: Expr


def follows_more_steps(low: Expr, high: Expr, lower: Lowering) -> bool:
    """Whether both are f after like steps, the first after no fewer. Then it is no larger."""
    more, fewer = _steps_before(low, lower), _steps_before(high, lower)
    if not (more and fewer and more._replace(times=fewer.times) == fewer):
        return False
    lower(more.start)  # this shows that it has a value
    lower.goals.evidence.facts.add("gauss-seidel")
    return lower.goals.shows(more.times - fewer.times, ">=")


def after_descent(term: Expr, lower: Lowering) -> Estimate | None:
    """A bound from above. The term has a value wherever the bound has one."""
    if found := _of_objective(term, lower) or _of_rate(term, lower):
        lower.goals.evidence.facts.add("gauss-seidel")
    return found


def _of_objective(term: Expr, lower: Lowering) -> Estimate | None:
    """f is at most what it was before the last steps. One step may also be written as x'W'AWx."""
    if steps := _steps_before(term, lower):
        is_strict = steps.start is _X and lower.goals.shows(LENGTH, ">")
        return Estimate(Expr("f", steps.start), is_strict and _contracts(steps, lower))
    for method in _maps_in(term) if shape_of(term) == SCALAR and "x" in term.ops else ():
        after = Expr("f", Expr("mul", method, _X))
        if is_formally_zero(lower(term) - lower(after).scaled(2)):
            return Estimate(Expr("mul", number(2), Expr("f", _X)), False)
    return None


def _of_rate(term: Expr, lower: Lowering) -> Estimate | None:
    """A rate is at most 1, and so are its powers.

    B_pi is similar to T_pi. The map W ↦ E[T'WT] keeps semidefiniteness and takes A to less than A,
    which bounds its radius and G. The norm of A^(1/2) W A^(-1/2) is that of W, for the norm √f.
    """
    if term.op == "pow" and lower.goals.shows(_count(term.args[1], lower), ">"):
        term = term.args[0]
    if term.op == "moment_rate" or term is Expr("rho", Expr("B_pi")):
        return Estimate(ONE, True)
    if term.op not in ("rho", "norm") or shape_of(matrix := term.args[0]) != MATRIX:
        return None
    if matrix is meaning_of(Expr("G"), lower.setting):
        return Estimate(ONE, True)
    steps = _last_steps(Expr("mul", matrix, _X), lower)
    if term.op == "rho" and steps and steps.start is _X:
        return Estimate(ONE, _contracts(steps, lower))
    for method in _maps_in(matrix):
        similar = lower.text("A^(1/2)") * lower(method) * lower.text("A^(-1/2)")
        if is_formally_zero(lower(matrix) - similar):
            return Estimate(ONE, method is not _UPDATE)
    return None


def _maps_in(term: Expr) -> list[Expr]:
    return [node for node in walk(term) if node in _MAPS]


def _steps_before(term: Expr, lower: Lowering) -> _Steps | None:
    """If the term is f after some steps, or the mean of f over runs."""
    if term.op == "mean" and term.args[0].op == "f":
        run = term.args[0].args[0]
        if run.op in ("x_rcd", "x_rpcd"):
            return _Steps(Expr(run.op), _count(run.args[0], lower), _X)
    return _last_steps(term.args[0], lower) if term.op == "f" else None


def _last_steps(product: Expr, lower: Lowering) -> _Steps | None:
    """The leftmost factor, if it is a power of one of the maps."""
    if product.op != "mul":
        return None
    first, rest = product.args
    if steps := _last_steps(first, lower):
        return steps._replace(start=Expr("mul", steps.start, rest))
    method, count = first.args if first.op == "pow" else (first, ONE)
    return _Steps(method, _count(count, lower), rest) if method in _MAPS else None


def _count(written: Expr, lower: Lowering) -> Expr:
    if not is_integer_valued(count := lower.scalar(written)):
        raise OutOfReachError("a number of steps is not plainly an integer")
    lower.goals.require(count, ">=")
    return count


def _contracts(steps: _Steps, lower: Lowering) -> bool:
    return steps.method is not _UPDATE and lower.goals.shows(steps.times, ">")
