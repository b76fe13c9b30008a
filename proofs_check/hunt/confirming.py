"""From a place where the margin seems negative to a counterexample in simple rationals."""

from collections.abc import Callable, Container
from contextlib import suppress
from fractions import Fraction
from functools import partial
from typing import Any

from proofs_check.audit.judge import Finding, refuted_at
from proofs_check.concrete.interpreter import Instance, Values
from proofs_check.concrete.trials import try_link
from proofs_check.hunt.floats import MOVING, FloatInterpreter, Margin
from proofs_check.hunt.matrices import Matrix
from proofs_check.hunt.trials import REALS, Place, margin_at, may_fail
from proofs_check.search.isolation import Progress
from proofs_check.verdicts import Verdict
from theory.language.numerals import rational_text
from theory.reading.propositions import Proposition

_DENOMINATORS = (1, 2, 4, 10, 20, *(10**places for places in range(2, 17)))


def confirm(link: Proposition, place: Place, _: Progress) -> Finding:
    """The rigorous verdict at the place: refuted, checked if the floats misled, or undecided."""
    verdict = Verdict.UNDECIDED
    for denominator in _DENOMINATORS:
        rounding = partial(_nearest, denominator)
        matrix = place.matrix.rounded(rounding)
        values = _changed(place.values, {*MOVING, *REALS}, rounding)
        margin = _margin(link, matrix, values)
        is_as_bad = margin and (
            margin.is_negative if place.margin.is_negative else may_fail(link, margin)
        )
        if not is_as_bad and denominator != _DENOMINATORS[-1]:
            continue
        instance = Instance(link.domain.setting, matrix.n, rows=tuple(map(tuple, matrix.full())))
        trial = try_link(link, [(instance, values)])
        if trial.counterexample:
            shown = matrix.described(lambda x: rational_text(Fraction(x)))
            return refuted_at(link, trial.counterexample, shown)
        verdict = Verdict.CHECKED if trial.passed else Verdict.UNDECIDED
    return Finding(link.statement, verdict, "")


def _nearest(denominator: int, value: float) -> Fraction:
    return Fraction(round(Fraction(value) * denominator), denominator)


def _changed(values: Values, names: Container[str], change: Callable[[Any], Any]) -> Values:
    def changed(value: Any) -> Any:
        return tuple(map(changed, value)) if isinstance(value, tuple) else change(value)

    return {name: changed(x) if name in names else x for name, x in values.items()}


def _margin(link: Proposition, matrix: Matrix, values: Values) -> Margin | None:
    floats = Matrix(matrix.sizes, matrix.diagonal.astype(float), matrix.entries.astype(float))
    with suppress(ArithmeticError, ValueError):
        at = FloatInterpreter(link.domain.setting, floats)
        margin = margin_at(link, at, _changed(values, MOVING, float))
        return margin if isinstance(margin, Margin) else None
    return None
