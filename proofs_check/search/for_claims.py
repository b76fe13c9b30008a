"""The prover, as the symbolic rules call it. They check whatever it returns."""

from dataclasses import dataclass

from proofs_check.checker.proof import Proof
from proofs_check.checker.regions import Point, Region
from proofs_check.search.prover import propose
from proofs_check.search.sampling import few_points, probe, seems_inside
from proofs_check.verdicts import Verdict
from theory.errors import InputError, OutOfReachError
from theory.reading.propositions import Proposition


class SuspectError(OutOfReachError):
    """A step fails at ``point``. So the claim may fail there too, but that is not shown."""

    def __init__(self, point: Point) -> None:
        super().__init__(f"a step fails at n = {point.n}")  # its t may stand for another variable
        self.point = point


@dataclass(frozen=True)
class Prover:
    seconds: float = 120

    def proofs(self, proposition: Proposition) -> list[Proof]:
        try:
            decision = propose(proposition, self.seconds)
        except InputError as error:
            raise OutOfReachError(str(error)) from None
        if decision.verdict is Verdict.PROVED:
            return decision.proofs
        raise SuspectError(decision.point) if decision.point else OutOfReachError(decision.reason)

    def likely_signs(self, proposition: Proposition) -> set[int | None]:
        (link,), domain = proposition.links, proposition.domain
        points = (point for point in few_points(Region.of(domain)) if seems_inside(point, domain))
        return {probe(link.gap, point) for point in points}
