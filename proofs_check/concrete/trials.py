"""Trying a relation on concrete cases. A case counts only if it is shown to lie in the domain."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from fractions import Fraction
from functools import lru_cache
from typing import Any, TypeAlias

import numpy as np
from flint import fmpq, fmpq_mat

from numerics.enclosures.precision import working_precision
from proofs_check.concrete.arithmetic import BITS, Arithmetic, Rigorous
from proofs_check.concrete.interpreter import Instance, Interpreter, Values
from theory.algebra.rationals import to_fmpq
from theory.errors import InputError
from theory.language.numerals import rational_text
from theory.language.tree import Expr
from theory.reading.propositions import Domain, Link, Proposition, Setting

#: A matrix, and values for the other variables.
Case: TypeAlias = tuple[Instance, Values]
RIGOROUS = Rigorous()


@dataclass
class Trial:
    """The sizes of the cases that ``passed``, and how many did so only to 25 places (``ties``).

    ``unclear`` cases lay in the domain, but had no value or were such ties in a strict relation.
    Each has the values of its variables, and the cause.
    """

    passed: list[int] = field(default_factory=list)
    unclear: list[tuple[dict[str, Any], str]] = field(default_factory=list)
    ties: int = 0
    counterexample: dict[str, Any] | None = None


@dataclass(frozen=True)
class _Comparison:
    holds: bool | None  # None if there is no value, or no telling
    is_tie: bool = False
    shown: dict[str, str] = field(default_factory=dict)
    cause: str = "it is too close to call"


@lru_cache(maxsize=128)
def _interpreter(instance: Instance, arithmetic: Arithmetic) -> Interpreter:
    return Interpreter(instance, arithmetic)


@lru_cache(maxsize=128)
def _is_of(instance: Instance, setting: Setting) -> bool:
    """A symmetric A is positive definite if det(xI + A) has only positive coefficients."""
    if instance.rows is None or instance.setting is not setting:
        return instance.setting is setting
    A, n = fmpq_mat([list(map(to_fmpq, row)) for row in instance.rows]), instance.n
    if setting.is_invariant or A.nrows() != n or A.transpose() != A:
        return False
    if setting is Setting.UNIT and any(A[i, i] != 1 for i in range(n)):
        return False
    return all(coefficient > 0 for coefficient in (-A).charpoly().coeffs())


def lies_in(case: Case, domain: Domain, arithmetic: Arithmetic = RIGOROUS) -> bool:
    """Whether that is shown, for every condition as it was given."""
    given = case[0].values | case[1]
    if not all(given[name] in span for name, span in domain.ranges.items() if name in given):
        return False
    if not _is_of(case[0], domain.setting):
        return False
    results = (_compared(clause, case, arithmetic) for clause in domain.clauses)
    return all(result.holds and not result.is_tie for result in results)


def try_link(
    proposition: Proposition, cases: Iterable[Case], arithmetic: Arithmetic = RIGOROUS
) -> Trial:
    """Stops at the first counterexample, which names the variables of the link and the domain."""
    (link,), trial = proposition.links, Trial()
    named = link.variables | proposition.domain.variables
    for case in cases:
        if ("A" in named and not case[0].rows) or not lies_in(case, proposition.domain, arithmetic):
            continue
        result = _compared(link, case, arithmetic)
        trial.ties += result.is_tie
        if result.holds:
            trial.passed.append(case[0].n)
            continue
        values = (case[0].values | case[1]).items()
        given = {k: _as_text(v) for k, v in values if k in named and v is not None}
        if result.holds is False:
            trial.counterexample = given | result.shown
            break
        trial.unclear.append((given, result.cause))
    return trial


def _compared(link: Link, case: Case, arithmetic: Arithmetic) -> _Comparison:
    value_of = _interpreter(case[0], arithmetic).side
    try:
        with working_precision(BITS):
            return _compare(
                value_of(link.left, case[1]), link, value_of(link.right, case[1]), arithmetic
            )
    except (ArithmeticError, InputError) as error:
        return _Comparison(None, cause=str(error).rstrip(".") or "a divisor is zero")


def _compare(a: Any, link: Link, b: Any, arithmetic: Arithmetic) -> _Comparison:
    """Matrices are compared entry by entry, but differ as soon as one entry does."""
    if isinstance(a, Expr) or isinstance(b, Expr):  # infinite
        return _Comparison(a is b if link.relation == "=" else None, shown=_sides(a, b))
    lefts, rights = np.broadcast_arrays(np.asarray(a, dtype=object), np.asarray(b, dtype=object))
    signs = {at: arithmetic.sign(lefts[at] - rights[at]) for at in np.ndindex(lefts.shape)}
    if link.relation == "!=" and any(signs.values()):
        return _Comparison(True)
    is_tie = (
        None in signs.values()
    )  # balls that agree to 25 places may be equal: they refute nothing
    failing = [at for at, sign in signs.items() if sign is not None and sign not in link.signs]
    if failing and not (is_tie and link.relation == "!="):
        at = failing[0]
        entry = {"entry": str(tuple(index + 1 for index in at))} if at else {}
        return _Comparison(False, shown=entry | _sides(lefts[at], rights[at]))
    return _Comparison(None if is_tie and 0 not in link.signs else True, is_tie)


def _sides(left: Any, right: Any) -> dict[str, str]:
    def shown(value: Any) -> str:
        is_short = isinstance(value, fmpq) and value.height_bits() < 200 and len(str(value)) < 30
        return str(value) if is_short or isinstance(value, Expr) else f"{float(value):.10g}"

    return {"left": shown(left), "right": shown(right)}


def _as_text(value: Any) -> Any:
    return (
        list(map(_as_text, value)) if isinstance(value, tuple) else rational_text(Fraction(value))
    )
