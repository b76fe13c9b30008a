"""``prove`` and ``recheck``."""

from __future__ import annotations

import json
import math
import os
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Any

from proofs_check.checker.certificate import (
    Recheck,
    certificate_of,
    check_certificate,
    read_certificate,
)
from proofs_check.checker.domain import Point, domain_of
from proofs_check.checker.proof import count_boxes
from proofs_check.interface.api.arguments import Input, as_clauses, as_statement
from proofs_check.search.prover import decide
from proofs_check.sides import sides_at
from proofs_check.verdicts import Verdict
from theory.errors import InputError
from theory.files import write_whole
from theory.language.parser import parse_statements
from theory.language.tree import Statement
from theory.typesetting.latex import to_latex


@dataclass(frozen=True, repr=False)
class Outcome:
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

    def _repr_latex_(self) -> str:
        where = r",\ ".join(map(to_latex, parse_statements(self.domain)))
        verdict = rf"\textbf{{{self.verdict}}}\text{{ for }}"
        return rf"$\displaystyle {to_latex(self._tree)}\qquad {verdict}{where}$"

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
    if not (isinstance(timeout, int | float) and 0 < timeout < math.inf):
        raise InputError(f"The timeout must be a positive number of seconds, not {timeout}.")
    tree, domain = as_statement(statement), domain_of(as_clauses(where))
    decision = decide(tree, domain, timeout, progress or (lambda _: None))
    evidence, counterexample, certificate = decision.reason, None, None
    sides: tuple[str, ...] = ()
    if decision.verdict is Verdict.PROVED and decision.point:
        certificate = certificate_of(tree, domain, decision.point, decision.proofs)
        boxes = sum(map(count_boxes, decision.proofs))
        method = f"ball arithmetic on {boxes} {'boxes' if boxes > 1 else 'box'}"
        evidence = f"By {method if boxes else 'exact algebra'}, confirmed by the checker."
    elif decision.verdict is Verdict.REFUTED and decision.point and decision.link:
        counterexample, sides = decision.point, tuple(map(str, decision.link.terms))
        evidence = f"At {decision.point}, {sides_at(decision.link, decision.point)}."
    return Outcome(
        str(tree), str(domain), decision.verdict, evidence, counterexample, sides, certificate, tree
    )


def recheck(certificate: str | os.PathLike[str] | Mapping[str, Any]) -> Recheck:
    """Validate a certificate, given as a path or as JSON data, without any search."""
    if isinstance(certificate, Mapping):
        return check_certificate(dict(certificate))
    return check_certificate(read_certificate(certificate))
