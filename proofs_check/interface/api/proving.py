"""``prove``."""

from __future__ import annotations

import json
import os
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from fractions import Fraction
from functools import partial
from typing import Any

from numerics.enclosures.balls import value_at
from numerics.enclosures.evaluation import elementary_digits
from proofs_check.checker.regions import Point
from proofs_check.interface.api.arguments import (
    Input,
    conditions_text,
    derive_names_in,
    float_remark,
    proposition_of,
    require_seconds,
    statement_text,
)
from proofs_check.interface.api.certificates import certificate_of
from proofs_check.interface.files import write_whole
from proofs_check.search.isolation import Progress, within
from proofs_check.search.prover import count_boxes, decide
from proofs_check.verdicts import Verdict
from theory.deadline import OutOfTimeError, time_limit
from theory.errors import InputError, OutOfReachError
from theory.language.parser import parse_statement, parse_statements
from theory.language.tree import Statement
from theory.reading.propositions import Link, read_domain
from theory.typesetting.latex import to_latex
from theory.typesetting.views import Display, Typeset

#: Seconds in which a search that is out of time can still say what is open.
_GRACE = 0.6


@dataclass(frozen=True, repr=False)
class Outcome(Typeset):
    """What ``prove`` found: ``proved``, ``refuted`` or ``undecided``.

    ``counterexample`` is an exact (n, t), and ``sides`` are those of the relation that fails there.
    ``certificate`` is a proof as JSON data.
    """

    statement: str
    domain: str
    verdict: Verdict
    evidence: str
    counterexample: tuple[int, Fraction] | None
    sides: tuple[str, ...]
    certificate: dict[str, Any] | None
    _tree: Statement = field(compare=False)

    def __bool__(self) -> bool:
        """True only if proved. False does not mean refuted."""
        return self.verdict is Verdict.PROVED

    def __repr__(self) -> str:
        return f"{self.verdict}: {self.statement} for {self.domain}\n{self.evidence}"

    def _parts(self) -> list[Display | str]:
        where = r",\ ".join(map(to_latex, parse_statements(self.domain)))
        verdict = rf"\textbf{{{self.verdict}}}\text{{ for }}"
        return [Display(rf"{to_latex(self._tree)}\qquad {verdict}{where}"), self.evidence]

    def save(self, path: str | os.PathLike[str]) -> None:
        """Write the certificate, for ``recheck``."""
        if self.certificate is None:
            raise InputError(f"There is no certificate: the statement is {self.verdict}.")
        write_whole(path, json.dumps(self.certificate, indent=1) + "\n")

    def as_json(self) -> dict[str, Any]:
        return {
            "statement": self.statement,
            "domain": self.domain,
            "verdict": self.verdict,
            "counterexample": self.counterexample and Point(*self.counterexample).as_json(),
            "evidence": self.evidence,
        }


def prove(
    statement: Input,
    where: Input = None,
    *,
    timeout: float = 30,
    progress: Callable[[str], None] | None = None,
) -> Outcome:
    """Decide a statement for every integer n >= 2 and 0 < t < 1 that satisfy ``where``.

    A proof has passed the certificate checker. ``progress`` is called with a line of text from
    time to time. An empty domain, or a statement undefined somewhere on it, is an ``InputError``.

    >>> prove("s > 1.58", where="n >= 3").verdict
    'proved'
    """
    require_seconds(timeout)
    text, conditions = statement_text(statement), conditions_text(where)
    derive_names_in(f"{text} {conditions}")
    try:
        outcome = within(timeout + _GRACE, partial(_outcome, text, conditions, timeout), progress)
    except (OutOfTimeError, OutOfReachError) as error:
        cause = str(error) or f"the time limit of {timeout:g} s was reached"
        domain = ", ".join(filter(None, (str(read_domain()), conditions)))
        outcome = Outcome(
            text,
            domain,
            Verdict.UNDECIDED,
            f"Nothing was shown: {cause}.",
            None,
            (),
            None,
            parse_statement(text),
        )
    return replace(outcome, evidence=f"{outcome.evidence} {float_remark(statement)}".strip())


def _outcome(statement: str, conditions: str, timeout: float, progress: Progress) -> Outcome:
    proposition = proposition_of(statement, conditions)
    decision = decide(proposition, timeout, progress)
    evidence, counterexample, certificate = decision.reason, None, None
    sides: tuple[str, ...] = ()
    if decision.verdict is Verdict.PROVED and decision.point:
        certificate = certificate_of(proposition, conditions, decision.point, decision.proofs)
        boxes = sum(map(count_boxes, decision.proofs))
        method = f"ball arithmetic on {boxes} {'boxes' if boxes > 1 else 'box'}"
        evidence = f"By {method if boxes else 'exact algebra'}, confirmed by the checker."
    elif decision.verdict is Verdict.REFUTED and decision.point and decision.link:
        counterexample, sides = decision.point, tuple(map(str, decision.link.statement.terms))
        named = decision.link.variables | proposition.domain.variables
        place = ", ".join(f"{k} = {v}" for k, v in decision.point.as_json().items() if k in named)
        failure = _failure(decision.link, decision.point)
        evidence = f"At {place}, {failure}." if place else f"{failure[0].upper()}{failure[1:]}."
    shown, domain = proposition.statement, str(proposition.domain)
    return Outcome(
        str(shown), domain, decision.verdict, evidence, counterexample, sides, certificate, shown
    )


def _failure(link: Link, point: Point) -> str:
    """How the relation fails at the point, in words."""
    try:
        with time_limit(_GRACE / 2):
            left, right = (value_at(side.written, point.values) for side in link.sides)
            a, b, gap = (
                elementary_digits(x, point.values, 12) for x in (left, right, left - right)
            )
    except (OutOfReachError, OutOfTimeError):
        return f"the relation {link} is false"
    if gap.exact == 0:
        return f"both sides of {link} equal {a.text}"
    sides = f"the sides of {link} are {a.text} and {b.text}"
    return sides if a.text != b.text else f"{sides}, with left - right = {gap.text}"
