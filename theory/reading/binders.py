"""Limits, derivatives and values at a point: each needs its body as a formula, not as a number."""

from collections.abc import Callable
from dataclasses import replace

from theory.algebra.limits import Approach, Expansion
from theory.errors import OutOfReachError
from theory.language.names import QUANTITIES
from theory.language.tree import Expr, replaced
from theory.reading.formulas import ELEMENTARY, INTEGER_VARIABLES, Formula, formula_of
from theory.reading.meanings import SCALAR, shape_of, variables_of
from theory.reading.propositions import Setting

SCALAR_LEAVES = INTEGER_VARIABLES | {"num", "E", "pi", "t", "delta", "y", "z", "eta"}


def as_formula(
    body: Expr, varying: set[str], setting: Setting, value: Callable[[Expr], Expr]
) -> Expr:
    """The body of a limit, a derivative or an ``at``, in elementary operations alone.

    Any other part is replaced by its ``value``, which is right only if that part does not vary.
    """
    if body.op == "diff":
        inner, variable = body.args
        return Expr("diff", as_formula(inner, varying | {variable.op}, setting, value), variable)
    if body.op in SCALAR_LEAVES:
        return body
    is_foreign_name = body.op in QUANTITIES and varying and setting is not Setting.FAMILY
    if (
        body.op in ELEMENTARY
        and not is_foreign_name
        and all(shape_of(x) == SCALAR for x in body.args)
    ):
        return Expr(body.op, *(as_formula(arg, varying, setting, value) for arg in body.args))
    if varying & variables_of(body, setting):
        raise OutOfReachError(f"{body} is not known as a formula in {min(varying)}")
    return value(body)


def continued(formula: Formula, variable: Expr, point: Expr) -> Formula:
    """The formula at ``variable = point``, where the names may no longer have values.

    So what they stand for is read too, and adds its conditions to the formula's own.
    """
    there = formula_of(replaced(formula.value, {variable: point}))
    needs = list(there.needs)
    for need in formula.needs:
        gap = formula_of(replaced(need.gap, {variable: point}))
        needs += [*gap.needs, replace(need, gap=gap.value)]
    return replace(there, needs=tuple(needs))


def limit_of(formula: Formula, approach: Approach, expansion: Expansion) -> Expr:
    """The limit, once the formula is shown to have a value all the way to it."""
    try:
        for need in formula.needs:
            expansion.require(approach.localised(need.gap), need.relation)
        return expansion.limit(approach.localised(formula.value))
    except RecursionError:  # the limit on depth is for text, and a derived formula can exceed it
        raise OutOfReachError("the formula is nested too deep") from None
