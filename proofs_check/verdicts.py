"""The five verdicts."""

from enum import StrEnum


class Verdict(StrEnum):
    """What was shown about a statement. Each member equals its lower-case name as a string."""

    #: It holds on the whole domain, by exact algebra or a certificate, and so does all it uses.
    PROVED = "proved"
    #: It was decided rigorously, but only for the listed n.
    CHECKED = "checked"
    #: It survived sampling or simulation.
    TESTED = "tested"
    #: It has a counterexample, confirmed in exact or ball arithmetic.
    REFUTED = "refuted"
    #: None of these was reached within the budget.
    UNDECIDED = "undecided"

    def __repr__(self) -> str:
        return repr(self.value)
