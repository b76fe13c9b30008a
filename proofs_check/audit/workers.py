"""Judging many of our claims at once, in other processes."""

import gc
import sys
import warnings
from collections.abc import Iterator
from concurrent.futures import as_completed
from concurrent.futures.process import BrokenProcessPool
from importlib import import_module
from typing import TypeAlias

from proofs_check.audit.judge import Finding, judge_link
from proofs_check.claims.catalogue import CLAIMS, ancestors
from proofs_check.claims.model import Method, Setting
from proofs_check.search.isolation import process_pool
from theory.derivation.results import CHAINS, chains_of
from theory.language.names import MATRICES, QUANTITIES
from theory.language.tree import Statement

Judged: TypeAlias = tuple[str, list[Finding]]
Chains: TypeAlias = dict[str, tuple[Statement, ...]]

#: Neighbouring claims share most of their matrix products and certificates.
_NEIGHBOURS = 8


def judge_claim(identifier: str) -> Judged:
    claim = CLAIMS[identifier]
    return identifier, [judge_link(link, claim) for link in claim.links]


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
    gc.disable()  # nearly all that a worker builds stays in use, and it ends with the check
    CHAINS.update(chains)
    return list(map(judge_claim, identifiers))
