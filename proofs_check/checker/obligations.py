"""What has to be shown for a proposition in n and t to hold, and the check that it was.

``verify`` is the only way to a ``proved`` scalar statement. It rests on the rules in ``proof``.
"""

from dataclasses import dataclass, replace

from proofs_check.checker.proof import InvalidProofError, Proof, signs_shown
from proofs_check.checker.regions import Region
from theory.errors import OutOfReachError
from theory.reading.formulas import Condition
from theory.reading.propositions import Domain, Link, Proposition


@dataclass(frozen=True)
class Obligation:
    """A link of the statement, or a condition for it or for a clause to have a value."""

    goal: Link | Condition
    domain: Domain

    def __str__(self) -> str:
        return f"{self.goal.statement} for {self.domain}"


def obligations(proposition: Proposition) -> list[Obligation]:
    """In order: the domain's clauses have values, the statement has one, and each link holds."""
    domain = proposition.domain
    rectangle = replace(domain, constraints=())
    conditions = {
        (need.statement, place): Obligation(need, place)
        for links, place in ((domain.clauses, rectangle), (proposition.links, domain))
        for link in links
        for side in link.sides
        for need in side.needs
    }
    return [*conditions.values(), *(Obligation(link, domain) for link in proposition.links)]


def verify(proposition: Proposition, proofs: list[Proof]) -> None:
    """Raise InvalidProofError unless the proposition holds, if only for want of any point."""
    needed = obligations(proposition)
    if len(proofs) != len(needed):
        raise InvalidProofError(f"{len(needed)} proofs are needed, but {len(proofs)} are given")
    for obligation, proof in zip(needed, proofs, strict=True):
        goal, domain = obligation.goal, obligation.domain
        try:
            signs = signs_shown(goal.gap, Region.of(domain), domain, proof)
        except (OutOfReachError, InvalidProofError) as error:
            raise InvalidProofError(f"in the proof of {goal.statement}, {error}") from None
        except (ArithmeticError, LookupError, TypeError, ValueError, AttributeError):
            raise InvalidProofError(f"the proof of {goal.statement} has a malformed step") from None
        if not signs <= goal.signs:
            raise InvalidProofError(f"the proof does not show {obligation}")
