"""Judging many claims at once, in several processes."""

import multiprocessing
import signal
from collections.abc import Iterator

from proofs_check.audit.judge import Finding, judge_link
from proofs_check.claims.catalogue import CLAIMS

#: Neighbouring claims share most of their matrix products and certificates.
_NEIGHBOURS = 6


def judge_claim(identifier: str) -> tuple[str, list[Finding]]:
    claim = CLAIMS[identifier]
    return identifier, [judge_link(link, claim) for link in claim.links]


def judge_claims(identifiers: list[str], processes: int) -> Iterator[tuple[str, list[Finding]]]:
    """In any order. A claim's own findings depend on no other claim's."""
    if processes < 2 or len(identifiers) < 4 * _NEIGHBOURS:
        yield from map(judge_claim, identifiers)
        return
    ignore_interrupts = (signal.SIGINT, signal.SIG_IGN)  # the parent ends the workers
    with multiprocessing.Pool(processes, signal.signal, ignore_interrupts) as pool:
        yield from pool.imap_unordered(judge_claim, identifiers, _NEIGHBOURS)
