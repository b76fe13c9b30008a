"""Steps of a proof by hints. Each applies one rule, and hands its parts to a solver."""

from collections.abc import Callable, Iterable
from contextlib import suppress
from dataclasses import replace
from fractions import Fraction
from functools import partial

from proofs_check.checker.hinted import by_comparing, by_substituting, by_taylor
from proofs_check.checker.proof import Proof, read_hint
from proofs_check.checker.reductions import Signs, by_factors, by_terms
from proofs_check.search.hints import as_hint, deflated, written
from proofs_check.search.reducing import Reduction
from proofs_check.search.sampling import likely_signs
from proofs_check.search.strategy import CounterexampleError, Search, StuckError, joined
from proofs_check.search.subgoal import Found, Subgoal
from proofs_check.search.variables import Change
from theory.algebra.polynomial_sign import ANY_SIGN
from theory.errors import InputError, OutOfReachError
from theory.language.numerals import rational_text
from theory.language.tree import SIGNS, Expr

MANY_BOXES = 300
FAILURES = (StuckError, CounterexampleError, OutOfReachError, InputError, ZeroDivisionError)
_RULES_OF_SIGNS = {"terms": by_terms, "factor": by_factors}

Solver = Callable[[Subgoal], Found]
Known = dict[Expr, Signs] | None


def applied(reduction: Reduction, solve: Solver, goal: Subgoal, known: Known = None) -> Found:
    """Apply a rule twice: with the signs that samples suggest, and then with proofs.

    Samples ignore the domain's conditions, so a part whose signs rest on them must be ``known``.
    """
    (step, rule), parts = reduction, list[Proof]()
    # Taylor's remainder vanishes at the centre, which the samples miss.
    zero = {0} if step["rule"] == "taylor" else goal.allowed & {0}
    wanted = dict(known or {})

    def likely(part: Expr) -> Signs:
        return wanted.setdefault(part, likely_signs(goal.region, part))

    def proved(part: Expr) -> Signs:
        signs, proof = ANY_SIGN, {"rule": "nothing"}
        if likely(part) != ANY_SIGN:
            signs, proof = solve(Subgoal(part, likely(part), goal.region))
        parts.append(proof)
        return signs

    if not rule(likely) <= goal.allowed:
        raise StuckError
    # A part may vanish if the rule can bear it. The last, such as that remainder, needs it most.
    for part, seen in reversed(list(wanted.items())) if zero else ():
        wanted[part] = seen | zero
        if step["rule"] != "factor" and not rule(likely) <= goal.allowed:
            wanted[part] = seen
    if not (signs := rule(proved)) <= goal.allowed:
        raise StuckError
    return signs, {**step, "parts": parts}


def compared(other: Expr, solve: Solver, goal: Subgoal, known: Known = None) -> Found:
    """Put another expression in the goal's place, and show the sign of their difference."""
    hint = written(other)
    rule = partial(by_comparing, goal.expression, read_hint(hint))
    return applied(({"rule": "compare", "with": hint}, rule), solve, goal, known)


def as_product(name: str, product: Expr, solve: Solver, goal: Subgoal) -> Found:
    """Rewrite the goal as an equal product, and use the rule of signs with that name."""
    product = as_hint(product)
    signs: Reduction = {"rule": name}, partial(_RULES_OF_SIGNS[name], product, goal.region)
    if product is goal.expression:
        return applied(signs, solve, goal)

    def solve_part(part: Subgoal) -> Found:
        return applied(signs, solve, part) if part.expression is product else solve(part)

    return compared(product, solve_part, goal)


def about(centre: Expr, order: int, solve: Solver, goal: Subgoal) -> Found:
    """Apply Taylor's theorem."""
    step = {"rule": "taylor", "centre": written(centre), "order": order}
    rule = partial(by_taylor, goal.expression, goal.region, read_hint(step["centre"]), order)

    def solve_part(part: Subgoal) -> Found:
        if product := order == 1 and deflated(part.expression, centre, part.region):
            with suppress(*FAILURES):
                return as_product("factor", product, solve, part)
        return solve(part)

    return applied((step, rule), solve_part, goal)


def in_new_variable(change: Change, solve_side: Solver, solve: Solver, goal: Subgoal) -> Found:
    """Prove the goal in the new variable."""
    (outer, inner, (low, high)), parts = change, list[Proof]()
    there = replace(goal.region, t=change.span)
    if not likely_signs(there, outer) <= goal.allowed:
        raise StuckError

    def ask(part: Expr) -> Signs:
        seen = likely_signs(goal.region, part)
        wanted = seen if len(seen) == 1 else SIGNS[">="]  # a bound, which a condition may give
        signs, proof = solve_side(Subgoal(part, wanted, goal.region))
        parts.append(proof)
        return signs

    def ask_there(part: Expr) -> Signs:
        wanted = goal.allowed if part is outer else likely_signs(there, part) - {0}
        signs, proof = solve(Subgoal(part, wanted, there))
        parts.append(proof)
        return signs

    signs = by_substituting(goal.expression, outer, inner, change.span, ask, ask_there)
    if not signs <= goal.allowed:
        raise StuckError
    hints = {"outer": written(outer), "inner": written(inner), "from": low, "to": high}
    return signs, {"rule": "substitute", **hints, "parts": parts}


def from_size(first: int, solve: Solver, search: Search, goal: Subgoal) -> Found:
    """Leave the smaller n to the search by boxes."""
    if first == goal.region.first:
        return solve(goal)
    boxes = partial(search.attempt, budget=MANY_BOXES, eager=False)
    return by_cut("n", Fraction(first - 1), (boxes, solve), goal)


def by_cut(along: str, at: Fraction, solvers: tuple[Solver, Solver], goal: Subgoal) -> Found:
    """A solver for each side. The upper one comes first, since large n fail more often."""
    below, above = (replace(goal, region=part) for part in goal.region.parts(along, at))
    found = solvers[1](above)
    step = {"rule": "cut", "along": along, "at": rational_text(at)}
    return joined(step, [solvers[0](below), found])


def first_proof(methods: Iterable[Solver], goal: Subgoal) -> Proof | None:
    for method in methods:
        with suppress(*FAILURES):
            return method(goal)[1]
    return None
