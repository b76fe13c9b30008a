"""The five verdicts."""

from collections.abc import Iterable
from enum import StrEnum


class Verdict(StrEnum):
    """What was shown about a statement. Each member equals its lower-case name as a string."""

    PROVED = "proved"
    CHECKED = "checked"
    TESTED = "tested"
    REFUTED = "refuted"
    UNDECIDED = "undecided"

    def __repr__(self) -> str:
        return repr(self.value)


MEANINGS = {
    Verdict.PROVED: "Holds everywhere, by algebra, a certificate or Coq, as does all it uses.",
    Verdict.CHECKED: "Decided rigorously, but only for the listed n.",
    Verdict.TESTED: "Survived sampling or simulation.",
    Verdict.REFUTED: "Has a counterexample, confirmed in exact or ball arithmetic.",
    Verdict.UNDECIDED: "None of these was reached, for it or for a claim that it uses.",
}


def weakest(verdicts: Iterable[Verdict]) -> Verdict:
    order = (Verdict.REFUTED, Verdict.UNDECIDED, Verdict.TESTED, Verdict.CHECKED, Verdict.PROVED)
    return min(verdicts, key=order.index)
