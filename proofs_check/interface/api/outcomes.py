"""What ``prove`` returns."""

from __future__ import annotations

import json
import os
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Any

from proofs_check.checker.regions import Point
from proofs_check.interface.files import write_whole
from proofs_check.verdicts import Verdict
from theory.errors import InputError
from theory.language.parser import parse_statements
from theory.language.tree import Statement
from theory.typesetting.latex import to_latex
from theory.typesetting.views import Display, Typeset


@dataclass(frozen=True, repr=False)
class Outcome(Typeset):
    """What ``prove`` found: ``proved``, ``refuted``, ``undecided``, or for a general A ``tested``.

    ``counterexample`` is an exact (n, t) for formulas in n and t, and otherwise a dictionary of
    exact strings. ``sides`` are those of the relation that fails there. ``certificate`` is JSON
    data, and ``evidence`` says whether it covers the whole proof. ``search`` is JSON data on the
    search for a counterexample, if there was one.
    """

    statement: str
    domain: str
    verdict: Verdict
    evidence: str
    counterexample: tuple[int, Fraction] | dict[str, Any] | None
    sides: tuple[str, ...]
    certificate: dict[str, Any] | None
    _tree: Statement = field(compare=False)
    _is_formula: bool = field(default=True, compare=False)
    search: dict[str, Any] | None = None

    def __bool__(self) -> bool:
        """True only if proved. False does not mean refuted."""
        return self.verdict is Verdict.PROVED

    def __repr__(self) -> str:
        return f"{self.verdict}: {self.statement} for {self.domain}\n{self.evidence}"

    def _parts(self) -> list[Display | str]:
        if not self._is_formula:
            return [
                Display(to_latex(self._tree)),
                f"{self.verdict} for {self.domain}",
                self.evidence,
            ]
        where = r",\ ".join(map(to_latex, parse_statements(self.domain)))
        verdict = rf"\textbf{{{self.verdict}}}\text{{ for }}"
        return [Display(rf"{to_latex(self._tree)}\qquad {verdict}{where}"), self.evidence]

    def save(self, path: str | os.PathLike[str]) -> None:
        """Write the certificate, for ``recheck``."""
        if self.certificate is None:
            raise InputError(f"There is no certificate: {self._why_no_certificate()}.")
        write_whole(path, json.dumps(self.certificate, indent=1) + "\n")

    def _why_no_certificate(self) -> str:
        return "the evidence says why" if self else f"the statement is {self.verdict}"

    def as_json(self) -> dict[str, Any]:
        case = self.counterexample
        return {
            "statement": self.statement,
            "domain": self.domain,
            "verdict": self.verdict,
            "counterexample": Point(*case).as_json() if isinstance(case, tuple) else case,
            "evidence": self.evidence,
            "search": self.search,
        }
