"""Two rules that reduce a statement to a simpler one: induction, and the identity theorem."""

from collections.abc import Callable
from dataclasses import replace
from typing import TypeAlias

from proofs_check.symbolic.goals import WIDEST
from proofs_check.symbolic.lowering import Lowering
from theory.algebra.normal_form import is_zero
from theory.errors import OutOfReachError
from theory.language.notation import paper_expression
from theory.language.tree import ONE, ZERO, Expr, replaced, walk
from theory.reading.formulas import is_integer_valued
from theory.reading.meanings import SCALAR, shape_of, variables_of

Prove: TypeAlias = Callable[[Expr, str, Expr, Lowering], None]

_X, _ETA, _Z = Expr("x"), Expr("eta"), Expr("z")
#: For each kind of trajectory, the mean over one step, and that step.
_STEPS = {"x_rcd": ("mean_i", "T_i*x"), "x_rpcd": ("mean_P", "T_pi*x")}
#: The operations that may act on an iterate. None of them binds a variable.
_ON_ITERATES = ("add", "sub", "mul", "div", "neg", "pow", "transpose", "norm", "f", *_STEPS)
_POLYNOMIAL = frozenset({"add", "sub", "mul", "neg", "num", "eta"})


def by_induction(inner: Expr, relation: str, bound: Expr, lower: Lowering, prove: Prove) -> None:
    """If E φ(step x) <= c φ(x) for every x, and c >= 0, then E φ(x after m steps) <= c^m φ(x).

    More than m steps do too, if c <= 1 and φ >= 0, and so does ψ(x) for φ(x) if φ <= ψ.
    Likewise for >=, with exactly m steps, and E (step x) = C x gives C^m x.
    Needs: m is an integer >= 0, and neither c nor φ involves the step or the count.
    """
    random = [node for node in walk(inner) if _STEPS.keys() & node.ops]
    trajectories = [node for node in random if node.op in _STEPS]
    if len(trajectories) != 1 or any(node.op not in _ON_ITERATES for node in random):
        raise OutOfReachError("this is not the mean of a function of one iterate")
    (trajectory,), (factor, exponent, given) = trajectories, _geometric(bound)
    start = replaced(inner, {trajectory: _X})
    free = variables_of(factor, lower.setting) | (variables_of(start, lower.setting) - {"x"})
    if "x" in inner.ops or free & set("xklPi"):
        raise OutOfReachError("the two sides do not measure the same thing")
    if given is not start:
        if shape_of(start) != SCALAR:
            raise OutOfReachError("the two sides do not measure the same thing")
        prove(start, relation, given, lower)
    steps, promised = lower.scalar(trajectory.args[0]), lower.scalar(exponent)
    if not (is_integer_valued(steps) and is_integer_valued(promised)):
        raise OutOfReachError("a number of steps is not plainly an integer")
    lower.goals.require(promised, ">=")
    if relation == "<=":
        lower.goals.require(lower.scalar(factor), ">=")
        if not is_zero(steps - promised):
            lower.goals.require(steps - promised, ">=")
            lower.goals.require(1 - lower.scalar(factor), ">=")
            prove(start, ">=", ZERO, lower)
    elif not is_zero(steps - promised):
        raise OutOfReachError("the two sides do not count the same steps")
    elif relation == ">=":
        lower.goals.require(lower.scalar(factor), ">=")
    elif relation != "=" or start is not _X:
        raise OutOfReachError("this relation is not carried from step to step")
    lower.goals.evidence.facts.add("tower-property")
    mean, step = _STEPS[trajectory.op]
    after_one = Expr(mean, replaced(inner, {trajectory: paper_expression(step)}))
    prove(after_one, relation, Expr("mul", factor, start), lower)


def _geometric(bound: Expr) -> tuple[Expr, Expr, Expr]:
    """c, m and ψ such that the bound is c^m ψ. Only a scalar factor is moved to the front."""
    if bound.op != "mul":
        return ONE, ZERO, bound
    factor, rest = bound.args
    if "x" in factor.ops and shape_of(rest) == SCALAR:
        factor, rest = rest, factor
    if "x" in factor.ops:
        return ONE, ZERO, bound
    return (factor.args[0], factor.args[1], rest) if factor.op == "pow" else (factor, ONE, rest)


def by_identity_theorem(left: Expr, right: Expr, lower: Lowering, prove: Prove) -> None:
    """Rational functions of η that agree for almost all η > 0 agree wherever both have values.

    Needs: each side is rational in η and has a value on the domain. The positive η is called z. Of
    the hypotheses on η it keeps those that exclude the zeros of a polynomial.
    """
    goals = lower.goals
    if "z" in left.ops | right.ops:
        raise OutOfReachError("η and z occur together")
    for side in (left, right):
        _require_rational(side, lower)
    goals.evidence.facts.add("identity-theorem")
    generic = tuple(
        (replaced(scalar, {_ETA: _Z}), relation)
        for scalar, relation in goals.hypotheses
        if relation == "!=" and scalar.ops <= _POLYNOMIAL
    )
    positive = goals.rebinding(eta=WIDEST["z"], z=WIDEST["z"])
    positive = replace(positive, hypotheses=positive.hypotheses + generic)
    prove(replaced(left, {_ETA: _Z}), "=", replaced(right, {_ETA: _Z}), lower.under(positive))


def _require_rational(node: Expr, lower: Lowering) -> None:
    if node is _ETA or "eta" not in node.ops:
        return
    match node.op, node.args:
        case (("add" | "sub" | "mul" | "neg"), parts):
            pass
        case "div", parts:
            lower.scalar(Expr("div", ZERO, parts[1]))  # this shows that the divisor is not zero
        case "pow", (base, exponent) if "eta" not in exponent.ops and is_integer_valued(
            lower.scalar(exponent)
        ):
            parts = (base,)
            if lower.scalar(exponent).value < 0:
                lower.scalar(node)
            else:
                lower.goals.require(lower.scalar(exponent), ">=")
        case "diff", (body, variable) if variable is _ETA:
            parts = (body,)
        case "sum", (index, first, last, term) if "eta" not in first.ops | last.ops:
            parts, lower = (term,), lower.inside_sum(index, first, last, term)
        case _:
            raise OutOfReachError(f"{node} is not plainly a rational function of η")
    for part in parts:
        _require_rational(part, lower)
