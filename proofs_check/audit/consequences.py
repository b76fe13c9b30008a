"""What an erratum means for the paper's four propositions, read off the claim graph."""

from collections import Counter
from collections.abc import Callable

from proofs_check.claims.catalogue import CLAIMS, GROUPS, HEADLINES, ancestors, dependants
from proofs_check.claims.inventory import place_of
from proofs_check.claims.model import Fault
from proofs_check.verdicts import Verdict

VerdictOf = Callable[[str], Verdict]
HEADINGS = {
    Fault.GAP: "Gaps in proofs",
    Fault.HYPOTHESIS: "Missing hypotheses",
    Fault.SLIP: "Slips of the pen",
}


def consequences(identifier: str, verdict_of: VerdictOf) -> list[str]:
    erratum, found = CLAIMS[identifier].erratum, []
    if erratum:
        verdict = verdict_of(erratum.correction)
        found.append(f"The corrected claim, {erratum.correction}, is {verdict}.")
    affected = [headline for headline in HEADLINES if headline in dependants(identifier)]
    if not affected:
        found.append("The paper's proofs of its four propositions do not use this.")
    for headline in affected:
        name = f"{headline} (printed as {place_of(CLAIMS[headline].lines).split()[1]})"
        if verdict_of(headline) is Verdict.PROVED:
            found.append(f"{name} stands, {_route(identifier, headline, verdict_of)}.")
        else:
            found.append(f"{name} rests on this in the paper, and is {verdict_of(headline)}.")
    return found


def _is_sound(step: str, verdict_of: VerdictOf) -> bool:
    """Whether a step of the paper's argument is proved, as printed or after a small correction."""
    erratum = CLAIMS[step].erratum
    if erratum and erratum.fault is not Fault.GAP:
        step = erratum.correction
    return verdict_of(step) is Verdict.PROVED


def _route(identifier: str, headline: str, verdict_of: VerdictOf) -> str:
    steps = [step for step in CLAIMS if headline in dependants(step)]
    unsound = [step for step in steps if not _is_sound(step, verdict_of)]
    if not unsound:
        return "by the paper's own argument with its corrections"
    ours = [used for used in ancestors(headline) if GROUPS[used] == "beyond"]
    route = f"by another route, through {', '.join(ours or CLAIMS[headline].uses)}"
    if identifier in unsound:
        return route
    return f"{route}: the correction mends this step, but the paper also needs {unsound[0]}"


def describe_faults(faults: list[str], verdict_of: VerdictOf) -> str:
    """The distinct faults, counted by weight, in two sentences."""
    errata = [erratum for fault in faults if (erratum := CLAIMS[fault].erratum)]
    counts = Counter(erratum.fault for erratum in errata)
    kinds = ", ".join(
        f"{counts[fault]} {HEADINGS[fault].lower()}" for fault in Fault if counts[fault]
    )
    mended = sum(verdict_of(erratum.correction) is Verdict.PROVED for erratum in errata)
    share = "Each has" if mended == len(errata) else f"Of these, {mended} have"
    return f"The paper has {len(errata)} distinct faults: {kinds}. {share} a proved correction."
