"""What has to be shown for a statement to hold on a domain, and the check that it was."""

from dataclasses import dataclass, replace

from proofs_check.checker.domain import Domain, Point, difference, single_links
from proofs_check.checker.proof import InvalidProofError, Proof, signs_shown
from theory.errors import OutOfReachError
from theory.language.tree import SIGNS, Expr, Statement
from theory.reading.definedness import conditions


@dataclass(frozen=True)
class Obligation:
    """One relation. ``guards`` is set if it only ensures that those expressions have values."""

    goal: Statement
    domain: Domain
    guards: tuple[Expr, ...] = ()

    def __str__(self) -> str:
        return f"{self.goal} for {self.domain}"


def obligations(statement: Statement, domain: Domain) -> list[Obligation]:
    """In order: the domain's clauses are defined, the statement is, and each link holds."""
    rectangle = replace(domain, constraints=())
    sides = [
        (term, place)
        for chains, place in ((domain.clauses, rectangle), ((statement,), domain))
        for chain in chains
        for term in chain.terms
    ]
    found: dict[tuple[Statement, Domain], Obligation] = {}
    for term, place in sides:
        for condition in conditions(term):
            goal = condition.statement
            found.setdefault((goal, place), Obligation(goal, place, (term,)))
    return [*found.values(), *(Obligation(link, domain) for link in single_links([statement]))]


def verify(
    statement: Statement, domain: Domain, witness: Point | None, proofs: list[Proof]
) -> None:
    """Raise InvalidProofError unless the domain holds the witness and the statement holds on it."""
    needed = obligations(statement, domain)
    if len(proofs) != len(needed):
        raise InvalidProofError(f"{len(needed)} proofs are needed, but {len(proofs)} are given")
    for obligation, proof in zip(needed, proofs, strict=True):
        goal, place = obligation.goal, obligation.domain
        try:
            signs = signs_shown(difference(goal), place.region, place, proof)
        except (OutOfReachError, InvalidProofError) as error:
            raise InvalidProofError(f"in the proof of {goal}, {error}") from None
        except (ArithmeticError, LookupError, TypeError, ValueError, AttributeError):
            raise InvalidProofError(f"the proof of {goal} has a malformed step") from None
        if not signs <= SIGNS[goal.relations[0]]:
            raise InvalidProofError(f"the proof does not show {obligation}")
    if witness is not None and witness not in domain:
        raise InvalidProofError(
            "the point that should show the domain not to be empty is outside it"
        )
