"""Which reductions are worth trying on a goal.

They are costly, so each is tried on the whole region, and again only at a few depths.
"""

from collections.abc import Callable, Iterator
from dataclasses import replace
from fractions import Fraction
from functools import partial
from math import floor

from numerics.enclosures.balls import enclose
from proofs_check.checker.hinted import by_comparing
from proofs_check.checker.proof import Proof, read_hint
from proofs_check.checker.reductions import (
    Ask,
    Signs,
    by_factors,
    by_isolating,
    by_terms,
    outermost_functions,
)
from proofs_check.search.boxes import fails_at_edge, has_root, is_awkward
from proofs_check.search.hints import is_for_calculus, written
from proofs_check.search.subgoal import Subgoal
from theory.language.names import IMPLICIT
from theory.language.tree import Expr, substitute, walk

Reduction = tuple[Proof, Callable[[Ask], Signs]]
_MAX_NESTING = 4
_STEPS = 32  # of a rounded exponent, in each unit


def reductions(goal: Subgoal, eager: bool, nesting: int) -> Iterator[Reduction]:
    """``nesting`` counts the reductions that this goal is already part of."""
    if nesting >= _MAX_NESTING or not _is_promising(goal, eager, nesting):
        return
    expression, region, whole = goal.expression, goal.region, goal.depth == 0
    if whole and expression.op in ("add", "mul", "div", "pow", "rpow", "exp"):
        yield {"rule": "terms"}, partial(by_terms, expression, region)
    for other in () if whole or nesting else _with_rational_powers(expression):
        hint = written(other)
        yield {"rule": "compare", "with": hint}, partial(by_comparing, expression, read_hint(hint))
    roots_too = eager or goal.depth > 6 or (whole and nesting > 0)
    for index, function in enumerate(outermost_functions(region.specialised(expression))):
        patch = replace(goal, expression=function).patch
        if (
            IMPLICIT & function.ops
            or (roots_too and has_root(function))
            or (patch and is_awkward(patch))
        ):
            proof = {"rule": "isolate", "function": index}
            yield proof, partial(by_isolating, expression, region, index)
    if whole and not nesting and (eager or IMPLICIT & expression.ops):
        yield {"rule": "factor"}, partial(by_factors, expression, region)


def _with_rational_powers(expression: Expr) -> Iterator[Expr]:
    """With an irrational exponent rounded down, and up: an enclosure cannot rank t^√2 beside t."""
    for node in walk(expression) if is_for_calculus(expression) else ():
        if node.op == "rpow" and "t" in node.args[0].ops and not {"n", "t"} & node.args[1].ops:
            base, exponent = node.args
            if abs(steps := float(enclose(exponent * _STEPS, {}))) < _STEPS**2:
                for rounded in (floor(steps), floor(steps) + 1):
                    yield substitute(expression, {node: base ** Fraction(rounded, _STEPS)})


def _is_promising(goal: Subgoal, eager: bool, nesting: int) -> bool:
    expression, patch, depth = goal.expression, goal.patch, goal.depth
    if depth in (0, 2, 4, 6) and IMPLICIT & expression.ops:
        return True
    if depth == 0 and (
        eager or _is_built_on_square(expression) or (nesting and has_root(expression))
    ):
        return True
    if patch is None or all(side.low for side in patch.sides):
        return False
    if depth not in (0, 1, 3, 6) or not is_awkward(patch):
        return depth == 9
    return eager or depth == 6 or fails_at_edge(patch)


def _is_built_on_square(expression: Expr) -> bool:
    if expression.op in ("add", "div"):
        return any(map(_is_built_on_square, expression.args))
    return expression.op == "pow" and expression.args[1].value in (2, Fraction(1, 2))
