"""Judging in other processes: many of our claims at once, or a user's within a time limit."""

import sys
import warnings
from collections.abc import Iterator
from concurrent.futures import Executor, as_completed
from concurrent.futures.process import BrokenProcessPool
from functools import partial
from importlib import import_module
from math import inf
from time import monotonic
from typing import NamedTuple, TypeAlias

from proofs_check.audit.judge import Finding, judge_freely, judge_link
from proofs_check.claims.catalogue import CLAIMS, ancestors
from proofs_check.claims.model import Claim, Method, Setting
from proofs_check.search.isolation import GRACE, Progress, process_pool, within
from proofs_check.verdicts import Verdict, weakest
from theory.deadline import OutOfTimeError
from theory.derivation.results import CHAINS, chains_of
from theory.errors import OutOfReachError
from theory.language.names import MATRICES, QUANTITIES
from theory.language.tree import Statement
from theory.reading.propositions import Proposition

Judged: TypeAlias = tuple[str, list[Finding]]
Chains: TypeAlias = dict[str, tuple[Statement, ...]]

#: Neighbouring claims share most of their matrix products and certificates.
_NEIGHBOURS = 8
#: Seconds kept back for each later link.
_RESERVE = 2
_DECIDED = (Verdict.PROVED, Verdict.REFUTED)


class Search(NamedTuple):
    """How to look for a counterexample. Unless it ``is_timed``, it ends after its ``trials``."""

    seed: int = 0
    trials: int | None = None
    executor: Executor | None = None
    is_timed: bool = True


def judge_claim(identifier: str) -> Judged:
    claim = CLAIMS[identifier]
    return identifier, [judge_link(link, claim) for link in claim.links]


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
    from proofs_check.hunt.findings import hunted  # a proof need not wait for SciPy

    seed, trials, executor, is_timed = search
    seconds = end - monotonic() if is_timed else inf
    return hunted(claim.links, findings, seconds, progress, seed, trials, executor)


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


def judge_claims(chosen: list[str], processes: int) -> Iterator[Judged]:
    """The chosen claims and all that they use, in any order. A lost worker's are missing."""
    if processes < 2 or len(chosen) < 3 * _NEIGHBOURS:
        yield from map(judge_claim, _with_ancestors(chosen))
        return
    if "sympy" in sys.modules:  # wait, if another thread is half way through importing it
        import_module("sympy")
    try:
        with process_pool(processes) as pool:
            # One worker derives the names for all, while the others take claims that need none.
            deriving = pool.submit(_derive_all)
            early = [claim for claim in chosen if _needs_no_names(claim)]
            tasks = [pool.submit(_judge_all, group, {}) for group in _groups(early)]
            CHAINS.update(deriving.result())
            later = [claim for claim in _with_ancestors(chosen) if claim not in early]
            later.sort(key=lambda claim: CLAIMS[claim].setting is Setting.FAMILY)  # slowest first
            tasks += [pool.submit(_judge_all, group, CHAINS) for group in _groups(later)]
            for task in as_completed(tasks):
                yield from task.result()
    except BrokenProcessPool:
        warnings.warn("A worker process was lost. The rest is judged in this one.", stacklevel=1)


def _with_ancestors(chosen: list[str]) -> list[str]:
    if len(chosen) == len(CLAIMS):
        return chosen
    needed = {*chosen, *ancestors(*chosen)}
    return [identifier for identifier in CLAIMS if identifier in needed]


def _needs_no_names(identifier: str) -> bool:
    claim = CLAIMS[identifier]
    if claim.method is Method.SIMULATION:
        return not any(QUANTITIES.keys() & x.ops for chain in claim.statements for x in chain.terms)
    return not claim.setting.is_invariant


def _groups(identifiers: list[str]) -> list[list[str]]:
    return [identifiers[k : k + _NEIGHBOURS] for k in range(0, len(identifiers), _NEIGHBOURS)]


def _derive_all() -> Chains:
    return {name: chains_of(name) for name in QUANTITIES | MATRICES}


def _judge_all(identifiers: list[str], chains: Chains) -> list[Judged]:
    CHAINS.update(chains)
    return list(map(judge_claim, identifiers))
