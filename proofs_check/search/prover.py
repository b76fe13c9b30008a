"""Deciding a proposition in n and t: search, then have the checker confirm what was found."""

import re
from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from dataclasses import dataclass, field
from itertools import starmap

from numerics.enclosures.digits import round_exact
from proofs_check.checker.obligations import Obligation, obligations, verify
from proofs_check.checker.proof import Proof, read_rational
from proofs_check.checker.regions import Point, Region
from proofs_check.search.analysis import by_analysis, by_regrouping
from proofs_check.search.hints import is_for_calculus, length
from proofs_check.search.large_sizes import for_large_sizes, is_for_large_sizes
from proofs_check.search.sampling import (
    crossings,
    extreme_points,
    few_points,
    many_points,
    probe,
    seems_inside,
)
from proofs_check.search.steps import first_proof
from proofs_check.search.strategy import CounterexampleError, Search, StuckError
from proofs_check.search.subgoal import Subgoal
from proofs_check.verdicts import Verdict
from theory.algebra.calculus import differentiate
from theory.deadline import OutOfTimeError, time_limit
from theory.errors import InputError, OutOfReachError
from theory.language.tree import ONE, ZERO, Statement, bit_size
from theory.reading.formulas import Condition
from theory.reading.propositions import Link, Proposition, empty_domain, read

Progress = Callable[[str], None]

#: Each round's budget of boxes, and whether it tries reductions first.
_ROUNDS = ((160, False), (300, True), (800, False), (2000, True), (10**4, False), (10**6, True))
#: The boxes tried before the bounds for large n. More would chase n to ever costlier sizes.
_SHORT_ROUND = 24
_SHORT = 80  # nodes
_LONGEST_SHOWN = 200  # characters


@dataclass(frozen=True)
class Decision:
    """``point`` is the counterexample to ``link``, or for a proof any point of the domain."""

    verdict: Verdict
    point: Point | None = None
    proofs: list[Proof] = field(default_factory=list)
    link: Link | None = None
    reason: str = ""


def decide(
    proposition: Proposition, seconds: float, progress: Progress = lambda _: None
) -> Decision:
    """Raises InputError if the domain is empty or the statement is undefined somewhere on it."""
    prover = _Prover(proposition, progress)
    return prover.within(seconds, prover.confirmed)


def propose(proposition: Proposition, seconds: float) -> Decision:
    """Like ``decide``, for a caller that checks the proofs itself. The domain may be empty."""
    prover = _Prover(proposition, lambda _: None)
    return prover.within(seconds, prover.searched)


class _Prover:
    def __init__(self, proposition: Proposition, progress: Progress) -> None:
        self.proposition, self.domain, self.progress = proposition, proposition.domain, progress
        self.needed, self.region = obligations(proposition), Region.of(self.domain)
        self.current: tuple[Obligation, Search] | None = None
        self.has_tight_condition = False

    def within(self, seconds: float, work: Callable[[], Decision]) -> Decision:
        try:
            with time_limit(seconds):
                return work()
        except OutOfTimeError:
            return self._undecided(f"the time limit of {seconds:g} s was reached")
        except OutOfReachError as error:
            return self._undecided(str(error))
        except RecursionError:
            return self._undecided("the search went too deep")

    def confirmed(self) -> Decision:
        decision = self.searched()
        if decision.verdict is not Verdict.PROVED:
            return decision
        witness, self.current = self._witness(), None
        self.progress("checking the proof")
        verify(self.proposition, decision.proofs)
        return Decision(Verdict.PROVED, witness, decision.proofs)

    def searched(self) -> Decision:
        proofs: list[Proof] = []
        unsure: Decision | None = None
        for index, obligation in enumerate(self.needed):
            try:
                if isinstance(
                    obligation.goal, Link
                ):  # a plain fault in a later one should not wait
                    for later in self.needed[index:]:
                        obligation = later
                        _try_points(later, few_points(self.region))
                    obligation = self.needed[index]
                if unsure is None:
                    proofs.append(self._prove(obligation))
            except CounterexampleError as found:
                point = _simplified(obligation, found.point)
                self._require_values(point)
                if isinstance(obligation.goal, Link):
                    return self._refuted(obligation.goal, point)
                unsure = self._undecided(
                    f"it fails at {point}, though the statement has a value there"
                )
            except StuckError:
                unsure = self._undecided("no method applies")
        return unsure or Decision(Verdict.PROVED, proofs=proofs)

    def _undecided(self, cause: str) -> Decision:
        if self.current is None:
            return Decision(Verdict.UNDECIDED, reason=f"Nothing was shown: {cause}.")
        obligation, search = self.current
        goal, (*waiting, in_hand) = obligation.goal, search.open_regions
        need = f", needed for {goal.node} to be defined," if isinstance(goal, Condition) else ""
        shown = text if len(text := str(goal.statement)) <= _LONGEST_SHOWN else f"{text[:60]}..."
        reason = f"{shown}{need} is open: {cause}."
        reason += f" The search stopped in the region {_brief(in_hand)}."
        if waiting:
            more = f"; and {len(waiting) - 3} smaller regions" if len(waiting) > 3 else ""
            reason += f" Not yet examined: {'; '.join(map(_brief, waiting[:3]))}{more}."
        return Decision(Verdict.UNDECIDED, reason=reason)

    def _prove(self, obligation: Obligation) -> Proof:
        goal = obligation.goal
        shown = str(goal.statement)
        search = Search(obligation.domain, lambda at: self.progress(f"{shown}: {at}"))
        self.current = obligation, search
        for proof in self._attempts(obligation, search):
            if proof:
                return proof
        raise StuckError

    def _attempts(self, obligation: Obligation, search: Search) -> Iterator[Proof | None]:
        """Rounds of boxes take turns with samples and with the searches that need format 2."""
        goal, domain = obligation.goal, obligation.domain
        whole = Subgoal(goal.gap, goal.signs, self.region)

        def boxes(budget: int, eager: bool) -> Proof | None:
            with suppress(StuckError):
                return search.run(goal.gap, goal.signs, budget, eager)
            return None

        calculus, bounds = by_analysis(goal.gap, goal.signs, domain), []
        if is_for_large_sizes(goal.gap):
            yield boxes(_SHORT_ROUND, eager=False)
            bounds = for_large_sizes(self.region, Search(domain, lambda _: None))
            at_once = 1 if "t" in goal.gap.ops else len(bounds)  # calculus may serve better
            yield first_proof(bounds[:at_once], whole)
            del bounds[:at_once]
        elif isinstance(goal, Condition) and length(goal.gap) > _SHORT:  # such as a discriminant
            yield boxes(_SHORT_ROUND, eager=False)
            self.has_tight_condition = True
            yield by_regrouping(goal.gap, goal.signs, domain)
        elif self.has_tight_condition:  # a root that nearly vanishes is better isolated
            yield boxes(*_ROUNDS[1])
        yield boxes(*_ROUNDS[0])
        _try_points(obligation, many_points(self.region))
        if isinstance(goal, Condition) and not domain.constraints:
            _refuse_sign_change(goal, self.region)
        yield by_regrouping(goal.gap, goal.signs, domain)
        _try_points(obligation, _tightest_points(obligation, self.region))
        if "n" in goal.gap.ops and length(goal.gap) <= _SHORT:  # it may well have a layer
            yield next(calculus, None)
        yield boxes(*_ROUNDS[1])
        _try_points(obligation, extreme_points(self.region))
        yield next(calculus, None)
        yield first_proof(bounds, whole)
        yield from calculus
        yield from starmap(boxes, _ROUNDS[2:])

    def _witness(self) -> Point:
        """A point of the domain is a counterexample to 1 < 0, and a proof shows there is none."""
        absurd = Obligation(read(Statement((ONE, ZERO), ("<",)), self.domain).links[0], self.domain)
        try:
            _try_points(absurd, few_points(self.region))
            self._prove(absurd)
        except CounterexampleError as found:
            if found.point.lies_in(self.domain):
                return found.point
        except StuckError:
            pass
        else:
            raise empty_domain(self.domain)
        finally:
            self.current = None
        raise OutOfReachError("no point of the domain was found, so it may be empty")

    def _require_values(self, point: Point) -> None:
        try:
            for clause in self.domain.clauses:
                point.decides(clause)
            for link in self.proposition.links if point.lies_in(self.domain) else ():
                point.decides(link, 128)
        except InputError as error:
            fault = str(error).removeprefix("Undefined: ")
            raise InputError(f"The statement is undefined at {point}: {fault}") from None

    def _refuted(self, link: Link, point: Point) -> Decision:
        """Confirm the counterexample from scratch, in exact or ball arithmetic."""
        if point.lies_in(self.domain) and point.decides(link, 1 << 20) is False:
            return Decision(Verdict.REFUTED, point, link=link)
        return self._undecided(f"a likely counterexample, {point}, was not confirmed")


def _fails(obligation: Obligation, point: Point) -> bool:
    sign = probe(obligation.goal.gap, point)
    return (
        sign is not None
        and sign not in obligation.goal.signs
        and seems_inside(point, obligation.domain)
    )


def _try_points(obligation: Obligation, points: Iterable[Point]) -> None:
    for point in points:
        if _fails(obligation, point):
            raise CounterexampleError(point)


def _tightest_points(obligation: Obligation, region: Region) -> Iterator[Point]:
    """Where the gap turns, and at the edges of the conditions."""
    gap = obligation.goal.gap
    slopes = [differentiate(gap)] if is_for_calculus(gap) else []
    for curve in (*slopes, *(constraint.gap for constraint in obligation.domain.constraints)):
        yield from crossings(curve, region)


def _simplified(obligation: Obligation, point: Point) -> Point:
    """A counterexample that is easier to read: a simple t, and n as small as bisection finds."""
    region = Region.of(obligation.domain)
    simple = (Point(n, p.t) for n in (region.first, point.n) for p in few_points(region))
    point = next((p for p in dict.fromkeys(simple) if _fails(obligation, p)), point)
    holds = region.first - 1
    while point.n - holds > 1 and point.n.bit_length() < 70 and bit_size(point.t) < 4000:
        middle = Point((holds + point.n) // 2, point.t)
        if _fails(obligation, middle):
            point = middle
        else:
            holds = middle.n
    return point


def _refuse_sign_change(divisor: Condition, region: Region) -> None:
    """A divisor is continuous in t, so one that takes both signs has a zero."""
    seen: dict[tuple[int, int | None], Point] = {}
    for point in many_points(region) if divisor.relation == "!=" else ():
        sign = probe(divisor.gap, point)
        seen[point.n, sign] = point
        if sign and (other := seen.get((point.n, -sign))):
            raise InputError(
                f"The statement is undefined somewhere between {other} and {point}: "
                f"the divisor {divisor.written} changes sign there."
            )


def _brief(region: Region) -> str:
    """The region, with the long numbers that come of many cuts rounded."""

    def rounded(match: re.Match[str]) -> str:
        return f"~{round_exact(read_rational(match[0]), 16)}" if len(match[0]) > 20 else match[0]

    return re.sub(r"[0-9][0-9./e-]*", rounded, str(region))


def count_boxes(proof: Proof) -> int:
    return (proof["rule"] == "enclose") + sum(map(count_boxes, proof.get("parts", ())))
