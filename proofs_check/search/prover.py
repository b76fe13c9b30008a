"""Deciding a statement: search, then have the checker confirm what was found."""

import re
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from itertools import chain

from numerics.enclosures.balls import sign_at
from numerics.enclosures.digits import round_exact
from numerics.enclosures.evaluation import require_defined
from proofs_check.checker.domain import Domain, Point, Region, difference, empty_domain
from proofs_check.checker.obligations import Obligation, obligations, verify
from proofs_check.checker.proof import Proof, read_rational
from proofs_check.checker.reductions import Signs
from proofs_check.search.sampling import extreme_points, few_points, many_points, probe
from proofs_check.search.strategy import CounterexampleError, Search, StuckError
from proofs_check.verdicts import Verdict
from theory.deadline import OutOfTimeError, time_limit
from theory.derivation.formulas import derived
from theory.errors import InputError, OutOfReachError
from theory.language.tree import ONE, SIGNS, ZERO, Expr, Statement, bit_size

Progress = Callable[[str], None]

#: Each round's budget of boxes, and whether it tries reductions first.
_ROUNDS = ((160, False), (300, True), (800, False), (2000, True), (10**4, False), (10**6, True))


@dataclass(frozen=True)
class Decision:
    """``point`` is the counterexample, or for a proof any point of the domain."""

    verdict: Verdict
    point: Point | None = None
    proofs: list[Proof] = field(default_factory=list)
    link: Statement | None = None  # the relation that fails or is left open
    reason: str = ""


def decide(
    statement: Statement,
    domain: Domain,
    seconds: float,
    progress: Progress = lambda _: None,
    may_be_empty: bool = False,
) -> Decision:
    """Raises InputError if the domain is empty or the statement is undefined somewhere on it.

    ``may_be_empty`` is for one case of a larger proof, which need not occur.
    """
    needed = obligations(statement, domain)
    prover = _Prover(progress, may_be_empty)
    try:
        with time_limit(seconds):
            return prover.decide(statement, domain, needed)
    except OutOfTimeError:
        return prover.undecided(f"the time limit of {seconds:g} s was reached")
    except (OutOfReachError, RecursionError) as error:
        return prover.undecided(str(error) if isinstance(error, OutOfReachError) else "too deep")


class _Prover:
    def __init__(self, progress: Progress, may_be_empty: bool) -> None:
        self.progress, self.may_be_empty = progress, may_be_empty
        self.current: tuple[Obligation, Search] | None = None

    def undecided(self, cause: str) -> Decision:
        if self.current is None:
            return Decision(Verdict.UNDECIDED, reason=f"Nothing was shown: {cause}.")
        obligation, search = self.current
        need = f", needed for {obligation.guards[0]} to be defined," if obligation.guards else ""
        *waiting, in_hand = search.open_regions
        reason = f"{obligation.goal}{need} is open: {cause}."
        reason += f" The search stopped in the region {_brief(in_hand)}."
        if waiting:
            more = f"; and {len(waiting) - 3} smaller regions" if len(waiting) > 3 else ""
            reason += f" Not yet examined: {'; '.join(map(_brief, waiting[:3]))}{more}."
        return Decision(Verdict.UNDECIDED, link=obligation.goal, reason=reason)

    def decide(self, statement: Statement, domain: Domain, needed: list[Obligation]) -> Decision:
        proofs: list[Proof] = []
        unsure: Decision | None = None
        for index, obligation in enumerate(needed):
            try:
                if not obligation.guards:  # a plain fault in a later link should not have to wait
                    for later in needed[index:]:
                        obligation = later
                        _try_points(later, few_points(domain.region))
                    obligation = needed[index]
                if unsure is None:
                    proofs.append(self._prove(obligation))
            except CounterexampleError as found:
                point = _simplified(obligation, found.point)
                if not obligation.guards:
                    return self._refuted(statement, obligation, point)
                _require_defined(obligation.guards, point)
                unsure = self.undecided(
                    f"it fails at {point}, though the statement has a value there"
                )
            except StuckError:
                unsure = self.undecided("no method applies")
        if unsure is not None:
            return unsure
        witness = None if self.may_be_empty else self._witness(domain)
        self.progress("checking the proof")
        verify(statement, domain, witness, proofs)
        return Decision(Verdict.PROVED, witness, proofs)

    def _prove(self, obligation: Obligation) -> Proof:
        goal, region = obligation.goal, obligation.domain.region
        expression, allowed = difference(goal), SIGNS[goal.relations[0]]

        def report(at: Region) -> None:
            self.progress(f"{goal}: {at}")

        search = Search(obligation.domain, report)
        self.current = obligation, search
        for index, (budget, eager) in enumerate(_ROUNDS):
            try:
                return search.run(expression, allowed, budget, eager)
            except StuckError:
                if index < 2:
                    _try_points(obligation, (many_points, extreme_points)[index](region))
                if index == 0 and obligation.guards and goal.relations == ("!=",):
                    _refuse_sign_change(obligation, expression)
        raise StuckError

    def _witness(self, domain: Domain) -> Point:
        """A point of the domain is a counterexample to 1 < 0, and a proof shows there is none."""
        absurd = Obligation(Statement((ONE, ZERO), ("<",)), domain)
        try:
            _try_points(absurd, few_points(domain.region))
            self._prove(absurd)
        except CounterexampleError as found:
            return found.point
        except (StuckError, OutOfTimeError):
            self.current = None
            raise OutOfReachError("no point of the domain was found, so it may be empty") from None
        raise empty_domain(domain.clauses)

    def _refuted(self, statement: Statement, obligation: Obligation, point: Point) -> Decision:
        """Confirm the counterexample from scratch, in exact or ball arithmetic."""
        goal, domain = obligation.goal, obligation.domain
        _require_defined(
            chain(*(clause.terms for clause in domain.clauses), statement.terms), point
        )
        sign = sign_at(difference(goal), point.values, 1 << 20)
        if sign is None or sign in SIGNS[goal.relations[0]] or point not in domain:
            return self.undecided(f"a likely counterexample, {point}, was not confirmed")
        return Decision(Verdict.REFUTED, point, link=goal)


def _require_defined(terms: Iterable[Expr], point: Point) -> None:
    for term in terms:
        try:
            require_defined(term, point.values, derived)
        except InputError as error:
            fault = str(error).removeprefix("Undefined: ")
            raise InputError(f"The statement is undefined at {point}: {fault}") from None


def _fails(expression: Expr, allowed: Signs, domain: Domain, point: Point) -> bool:
    sign = probe(expression, point)
    return sign is not None and sign not in allowed and point in domain


def _try_points(obligation: Obligation, points: Iterable[Point]) -> None:
    expression, allowed = difference(obligation.goal), SIGNS[obligation.goal.relations[0]]
    for point in points:
        if _fails(expression, allowed, obligation.domain, point):
            raise CounterexampleError(point)


def _simplified(obligation: Obligation, point: Point) -> Point:
    """A counterexample that is easier to read: a simple t, and n as small as bisection finds."""
    expression, allowed = difference(obligation.goal), SIGNS[obligation.goal.relations[0]]
    domain = obligation.domain
    simple = (
        Point(n, p.t) for n in (domain.region.first, point.n) for p in few_points(domain.region)
    )
    point = next(
        (p for p in dict.fromkeys(simple) if _fails(expression, allowed, domain, p)), point
    )
    holds = domain.region.first - 1
    while point.n - holds > 1 and point.n.bit_length() < 70 and bit_size(point.t) < 4000:
        middle = Point((holds + point.n) // 2, point.t)
        if _fails(expression, allowed, domain, middle):
            point = middle
        else:
            holds = middle.n
    return point


def _refuse_sign_change(obligation: Obligation, divisor: Expr) -> None:
    """A divisor is continuous in t, so one that takes both signs has a zero."""
    if obligation.domain.constraints:
        return
    seen: dict[tuple[int, int | None], Point] = {}
    for point in many_points(obligation.domain.region):
        sign = probe(divisor, point)
        seen[point.n, sign] = point
        if sign and (other := seen.get((point.n, -sign))):
            raise InputError(
                f"The statement is undefined somewhere between {other} and {point}: "
                f"the divisor {obligation.goal.terms[0]} changes sign there."
            )


def _brief(region: Region) -> str:
    """The region, with the long numbers that come of many cuts rounded."""

    def rounded(match: re.Match[str]) -> str:
        return f"~{round_exact(read_rational(match[0]), 16)}" if len(match[0]) > 20 else match[0]

    return re.sub(r"[0-9][0-9./e-]*", rounded, str(region))
