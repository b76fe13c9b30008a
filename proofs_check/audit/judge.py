"""The verdict on one claim's own statement, link by link."""

from dataclasses import dataclass, field
from typing import Any

from proofs_check.claims.model import Claim, Method
from proofs_check.concrete.instances import Instance, instances
from proofs_check.concrete.trials import Trial, describe_case, try_link
from proofs_check.search.strategy import CounterexampleError
from proofs_check.symbolic.goals import Evidence
from proofs_check.symbolic.links import prove_entrywise_at, prove_link
from proofs_check.verdicts import Verdict
from theory.errors import InputError, OutOfReachError
from theory.language.tree import Statement

_SAMPLES = 12
_WEAKEST_FIRST = (
    Verdict.REFUTED,
    Verdict.UNDECIDED,
    Verdict.TESTED,
    Verdict.CHECKED,
    Verdict.PROVED,
)


def weakest(verdicts: list[Verdict]) -> Verdict:
    return min(verdicts, key=_WEAKEST_FIRST.index)


@dataclass(frozen=True)
class Finding:
    """The verdict on one link of a chain."""

    link: Statement
    verdict: Verdict
    note: str
    counterexample: dict[str, Any] | None = None
    evidence: Evidence = field(default_factory=Evidence)


def judge_link(link: Statement, claim: Claim) -> Finding:
    if claim.method is Method.SIMULATION:
        from proofs_check.audit.observations import judge_observation

        return Finding(link, *judge_observation(link, claim))
    scope = claim.scope
    if claim.method is Method.INSTANCES:
        listed = [Instance(scope.setting, n, scope.domain.region.t.low) for n in claim.sizes]
        return _by_trial(link, try_link(link, scope, listed, many=True), claim)
    if claim.method is Method.SAMPLES:
        return _by_trial(link, try_link(link, scope, instances(scope, _SAMPLES), many=True), claim)
    trial = try_link(link, scope, instances(scope))
    return _by_trial(link, trial, claim) if trial.counterexample else _by_proof(link, trial, claim)


def _by_trial(link: Statement, trial: Trial, claim: Claim) -> Finding:
    if trial.counterexample:
        return Finding(
            link, Verdict.REFUTED, describe_case(trial.counterexample), trial.counterexample
        )
    if trial.unclear or not trial.passed or (trial.ties and claim.method is Method.INSTANCES):
        return Finding(
            link, Verdict.UNDECIDED, "Some cases had no value, or were too close to call."
        )
    if claim.method is Method.INSTANCES:
        return Finding(link, Verdict.CHECKED, f"Decided in ball arithmetic for {_sizes(claim)}.")
    return Finding(link, Verdict.TESTED, f"It held in {trial.passed} cases with n from 2 to 4.")


def _sizes(claim: Claim) -> str:
    return f"n = {', '.join(map(str, claim.sizes))}"


def _by_proof(link: Statement, trial: Trial, claim: Claim) -> Finding:
    scope, evidence = claim.scope, Evidence(set(claim.facts))
    try:
        if claim.method is Method.ENTRIES:
            for size in claim.sizes:
                prove_entrywise_at(link, scope, size, evidence)
        else:
            prove_link(link, scope, evidence)
    except CounterexampleError as found:
        suspects, reason = (
            [Instance(scope.setting, *found.point)],
            f"it seems to fail at {found.point}",
        )
    except (OutOfReachError, InputError) as error:
        suspects, reason = instances(scope, _SAMPLES), str(error)
    else:
        return _shown(link, trial, claim, evidence)
    again = try_link(link, scope, suspects, many=True)
    if again.counterexample:
        return _by_trial(link, again, claim)
    return Finding(link, Verdict.UNDECIDED, f"Not proved: {reason.rstrip('.')}.")


def _shown(link: Statement, trial: Trial, claim: Claim, evidence: Evidence) -> Finding:
    boxes = sum(certificate.boxes for certificate in evidence.certificates)
    how = (
        f"certificates with {boxes} {'box' if boxes == 1 else 'boxes'}"
        if boxes
        else "exact algebra"
    )
    agreed = f" Direct evaluation agrees in {trial.passed} cases." if trial.passed else ""
    if claim.method is Method.ENTRIES:
        return Finding(
            link,
            Verdict.CHECKED,
            f"For {_sizes(claim)} and all t, by {how}.{agreed}",
            None,
            evidence,
        )
    return Finding(link, Verdict.PROVED, f"By {how}.{agreed}", None, evidence)
