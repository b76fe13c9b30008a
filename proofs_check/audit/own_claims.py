"""A user's claim, judged within a time limit: a proof if there is one, and else a search."""

from concurrent.futures import Executor
from contextlib import suppress
from dataclasses import replace
from functools import partial
from itertools import product
from math import inf
from time import monotonic
from typing import NamedTuple

from proofs_check.audit.families import refutation_in
from proofs_check.audit.judge import Finding, judge_freely
from proofs_check.claims.model import Claim
from proofs_check.search.isolation import GRACE, Progress, within
from proofs_check.verdicts import Verdict, weakest
from theory.deadline import OutOfTimeError
from theory.errors import InputError, OutOfReachError
from theory.reading.propositions import Proposition, Setting

#: Seconds kept back for each later link, and the most that a link gets in each of the families.
_RESERVE, _IN_A_FAMILY = 2, 10
_DECIDED = (Verdict.PROVED, Verdict.REFUTED)


class Search(NamedTuple):
    """How to look for a counterexample. Unless it ``is_timed``, it ends after its ``trials``."""

    seed: int = 0
    trials: int | None = None
    executor: Executor | None = None
    is_timed: bool = True


def judge_in_time(
    claim: Claim, timeout: float, progress: Progress, search: Search, every_link: bool
) -> list[Finding]:
    """A user's claim. For a general A, the time that the proofs leave goes to a search."""
    findings, end = list[Finding](), monotonic() + timeout
    for later, link in zip(range(len(claim.links) - 1, -1, -1), claim.links, strict=True):
        progress(str(link))
        findings.append(_in_time(link, later, end - monotonic(), timeout))
        if not every_link and findings[-1].verdict is Verdict.REFUTED:
            break
    if claim.setting.is_invariant or weakest(x.verdict for x in findings) in _DECIDED:
        return findings
    seed, trials, executor, is_timed = search
    failures = _in_a_family(claim, findings, (end - monotonic()) / 4) if trials is None else {}
    if not any("A" in (failure.counterexample or {}) for failure in failures.values()):
        from proofs_check.hunt.findings import hunted  # a proof need not wait for SciPy

        seconds = end - monotonic() if is_timed else inf
        findings = hunted(claim.links, findings, seconds, progress, seed, trials, executor)
    for place, failure in failures.items():  # one too large to list yields to the search's
        if findings[place].verdict is not Verdict.REFUTED:
            findings[place] = replace(failure, search=findings[place].search)
    return findings


def _in_a_family(claim: Claim, findings: list[Finding], seconds: float) -> dict[int, Finding]:
    """The first refutation, by its link's place. This reaches sizes that the search cannot."""
    unproved = [k for k, finding in enumerate(findings) if finding.verdict is not Verdict.PROVED]
    share = min(seconds / (2 * len(unproved)), _IN_A_FAMILY)
    for place, family in product(unproved if share > 0 else (), (Setting.DELTA, Setting.FAMILY)):
        with suppress(InputError, OutOfReachError, OutOfTimeError):
            if found := within(share, partial(refutation_in, family, claim.links[place], share)):
                return {place: found}
    return {}


def _in_time(link: Proposition, later: int, remaining: float, timeout: float) -> Finding:
    """The links share the time, and a hard one leaves some for the ``later`` ones."""
    seconds = max(remaining / (later + 1), remaining - _RESERVE * later)
    try:
        if seconds <= 0:
            raise OutOfTimeError
        return within(seconds + GRACE, partial(_judged, link, seconds))
    except (OutOfTimeError, OutOfReachError) as error:
        cause = str(error) or f"the time limit of {timeout:g} s was reached"
        return Finding(link.statement, Verdict.UNDECIDED, f"Not shown: {cause}.")


def _judged(link: Proposition, seconds: float, _: Progress) -> Finding:
    return judge_freely(link, float(f"{seconds:.3g}"))  # as its note will give it
