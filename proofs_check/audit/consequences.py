"""What an erratum means for the paper's four propositions, read off the claim graph."""

from collections.abc import Callable

from proofs_check.claims.catalogue import CLAIMS, HEADLINES, ancestors, dependants
from proofs_check.claims.model import Fault
from proofs_check.verdicts import Verdict


def consequences(identifier: str, verdict_of: Callable[[str], Verdict]) -> list[str]:
    erratum, found = CLAIMS[identifier].erratum, []
    if erratum:
        found.append(
            f"The corrected claim, {erratum.correction}, is {verdict_of(erratum.correction)}."
        )
    affected = [headline for headline in HEADLINES if headline in dependants(identifier)]
    if not affected:
        found.append("The paper's proofs of its four propositions do not use this.")
    for headline in affected:
        verdict = verdict_of(headline)
        if verdict is not Verdict.PROVED:
            found.append(f"{headline} rests on this in the paper, and is {verdict}.")
        else:
            found.append(f"{headline} stands, {_route(identifier, headline, verdict_of)}.")
    return found


def _route(identifier: str, headline: str, verdict_of: Callable[[str], Verdict]) -> str:
    erratum, ours = CLAIMS[identifier].erratum, ancestors(headline)
    if erratum and erratum.correction in ours:
        return f"by the paper's argument with {erratum.correction} in place of this step"
    own = [
        used
        for used in ours
        if used in CLAIMS and not CLAIMS[used].lines and "derived-" not in used
    ]
    mended = (
        erratum
        and erratum.fault is not Fault.GAP
        and verdict_of(erratum.correction) is Verdict.PROVED
    )
    if own:
        detour = f"by another route, through {' and '.join(own)}"
        return f"{detour}; this step itself is mended by its correction" if mended else detour
    return "by a proof that does not use this step"
