"""``check``, ``show`` and ``list_claims``."""

import os
from collections.abc import Callable

from proofs_check.audit.results import Audit, ClaimResult, audit_of
from proofs_check.claims.catalogue import CLAIMS, PAPER, Catalogue


def check(
    *prefixes: str,
    claims: str | os.PathLike[str] | None = None,
    timeout: float = 30,
    processes: int = 1,
    formal: bool = False,
    progress: Callable[[str], None] | None = None,
) -> Audit:
    """Judge the claims whose ids start with one of ``prefixes``, or all of them.

    They are the paper's, or those in the TOML file ``claims``, which get ``timeout`` seconds each.
    With more than one of ``processes``, a script needs the usual ``__main__`` guard. With
    ``formal``, Coq runs too, and proves some of the paper's claims that are otherwise only tested.

    >>> check("lemma-4.2", "b-rpcd-printed").totals
    {'proved': 2, 'checked': 0, 'tested': 0, 'refuted': 1, 'undecided': 0}
    """
    catalogue = _catalogue(claims, timeout)
    return audit_of(catalogue, catalogue.select(prefixes), timeout, processes, formal, progress)


def show(
    identifier: str,
    *,
    claims: str | os.PathLike[str] | None = None,
    timeout: float = 30,
    progress: Callable[[str], None] | None = None,
) -> ClaimResult:
    """Judge the one claim with this id, of the paper or of the file ``claims``.

    >>> show("b-rpcd-printed").correction
    'b-rpcd'
    """
    catalogue = _catalogue(claims, timeout)
    chosen = [catalogue.named(identifier).id]
    return audit_of(catalogue, chosen, timeout, progress=progress)[identifier]


def list_claims(*, errata: bool = False) -> dict[str, str]:
    """The title of each claim, by id, without judging any. ``errata`` keeps the known misprints."""
    return {claim.id: claim.title for claim in CLAIMS.values() if claim.erratum or not errata}


def _catalogue(claims: str | os.PathLike[str] | None, timeout: float) -> Catalogue:
    if claims is None:
        return PAPER
    from proofs_check.interface.api.claim_files import read_claims

    return read_claims(claims, timeout)
