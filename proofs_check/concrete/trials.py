"""Trying a relation on concrete cases."""

from collections.abc import Iterable
from dataclasses import dataclass
from functools import lru_cache
from typing import Any

import numpy as np
from flint import fmpq

from numerics.enclosures.precision import working_precision
from proofs_check.claims.model import Scope
from proofs_check.concrete.arithmetic import BITS, Arithmetic, Rigorous
from proofs_check.concrete.instances import Instance, as_text, assignments
from proofs_check.concrete.interpreter import Interpreter
from theory.errors import OutOfReachError
from theory.language.notation import free_variables, written_out
from theory.language.tree import SIGNS, ZERO, Expr, Statement

RIGOROUS = Rigorous()


@dataclass(frozen=True)
class Trial:
    """``passed`` cases agreed with the relation, ``ties`` of them only to 25 places.

    ``unclear`` cases had no value, or were such ties in a strict inequality.
    """

    passed: int
    unclear: int
    ties: int = 0
    counterexample: dict[str, Any] | None = None


@lru_cache(maxsize=128)
def _interpreter(instance: Instance, arithmetic: Arithmetic) -> Interpreter:
    return Interpreter(instance, arithmetic)


def try_link(
    link: Statement,
    scope: Scope,
    instances: Iterable[Instance],
    many: bool = False,
    arithmetic: Arithmetic = RIGOROUS,
) -> Trial:
    """Stops at the first counterexample. Matrices are compared entry by entry."""
    left, right = map(written_out, link.terms)
    variables = sorted(free_variables(left) | free_variables(right))
    passed = unclear = ties = 0
    with working_precision(BITS):
        for instance in instances:
            value_of = _interpreter(instance, arithmetic)
            for values in assignments(variables, scope, instance.n, many):
                try:
                    a, b = value_of(left, values), value_of(right, values)
                    holds, detail = _compare(a, link.relations[0], b, right is ZERO, arithmetic)
                except (ArithmeticError, ValueError, KeyError, AttributeError, TypeError):
                    holds, detail = None, {}  # ill-formed or undefined here
                if holds is False:
                    given = {name: as_text(value) for name, value in values.items()}
                    return Trial(passed, unclear, ties, instance.as_json() | given | detail)
                passed, unclear = passed + (holds is True), unclear + (holds is None)
                ties += bool(detail)
    return Trial(passed, unclear, ties)


def _compare(
    a: Any, relation: str, b: Any, against_zero: bool, arithmetic: Arithmetic
) -> tuple[bool | None, dict[str, str]]:
    if isinstance(a, Expr) or isinstance(b, Expr):  # infinite
        return (a is b if relation == "=" else None), {"left": _shown(a), "right": _shown(b)}
    if np.shape(a) != np.shape(b) and not against_zero:
        raise OutOfReachError("the sides have different shapes")
    lefts, rights = np.broadcast_arrays(np.asarray(a, dtype=object), np.asarray(b, dtype=object))
    tied = False
    for place in np.ndindex(lefts.shape):
        sign = arithmetic.sign(lefts[place] - rights[place])
        if sign is None:  # balls that agree to 25 places count as equal, but refute nothing
            tied = True
        elif sign not in SIGNS[relation]:
            entry = {"entry": str(tuple(index + 1 for index in place))} if place else {}
            return False, entry | {"left": _shown(lefts[place]), "right": _shown(rights[place])}
    if tied:
        return (True if 0 in SIGNS[relation] else None), {"tie": ""}
    return True, {}


def _shown(value: Any) -> str:
    if isinstance(value, Expr) or (isinstance(value, fmpq) and len(str(value)) < 30):
        return str(value)
    return f"{float(value):.10g}"


def describe_case(case: dict[str, Any]) -> str:
    """A counterexample in words."""

    def shown(value: Any) -> str:
        return f"[{', '.join(map(shown, value))}]" if isinstance(value, list) else str(value)

    given = ", ".join(
        f"{k} = {shown(v)}" for k, v in case.items() if k not in ("entry", "left", "right")
    )
    entry = f" in entry {case['entry']}" if "entry" in case else ""
    return f"At {given}, the two sides are {case['left']} and {case['right']}{entry}."
