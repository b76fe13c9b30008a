"""What Coq checked in one run."""

from collections.abc import Callable, Iterable
from dataclasses import asdict, dataclass
from typing import Any

from proofs_check.claims.catalogue import CLAIMS
from proofs_check.coq.building import Answer, coq_version, verify
from proofs_check.coq.project import sources
from proofs_check.coq.theorems import LEMMAS, THEOREMS, kind_of


@dataclass(frozen=True)
class Theorem:
    """One theorem, under its claim's ``id``. If it is not ``checked``, ``note`` says why."""

    id: str
    title: str
    checked: bool
    axioms: list[str]
    note: str

    @property
    def assumes(self) -> str:
        """Its axioms, by kind."""
        return ", ".join(sorted({kind_of(axiom) or axiom for axiom in self.axioms})) or "none"


@dataclass(frozen=True, repr=False)
class Formal:
    """What Coq checked in this run. It is true only if that is all the theorems and lemmas.

    ``coq`` is the version that ran. If there was none, ``note`` says what to install.
    """

    theorems: list[Theorem]
    lemmas: list[Theorem]
    coq: str | None
    note: str = ""

    def __bool__(self) -> bool:
        return all(theorem.checked for theorem in (*self.theorems, *self.lemmas))

    def __repr__(self) -> str:
        count = sum(theorem.checked for theorem in self.theorems)
        failed = "".join(f" The lemma {x.id} failed." for x in self.lemmas if not x.checked)
        summary = f"Coq {self.coq} checked {count} of {len(self.theorems)} theorems.{failed}"
        return self.note or summary

    def as_json(self) -> dict[str, Any]:
        return asdict(self)


def by_coq(claims: Iterable[str], processes: int, progress: Callable[[str], None] | None) -> Formal:
    """For those of the claims that have a theorem."""
    version, wanted = coq_version(), [claim for claim in claims if claim in THEOREMS]
    answers = verify([*wanted, *LEMMAS], sources(), processes, progress or (lambda _: None))
    return _formal(answers, version)


def without_coq(reason: str) -> Formal:
    return _formal(
        dict.fromkeys((*THEOREMS, *LEMMAS), Answer([], "Coq did not run.")), None, reason
    )


def _formal(answers: dict[str, Answer], version: str | None, note: str = "") -> Formal:
    found = [
        Theorem(x, _title(x), not answer.fault, answer.axioms, answer.fault)
        for x, answer in answers.items()
    ]
    lemmas = [theorem for theorem in found if theorem.id in LEMMAS]
    return Formal([theorem for theorem in found if theorem not in lemmas], lemmas, version, note)


def _title(identifier: str) -> str:
    if claim := CLAIMS.get(identifier):
        return claim.erratum.gist.rstrip(".") if claim.erratum else claim.title
    return LEMMAS[identifier]
