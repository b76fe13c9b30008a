"""What a search adds to the findings that a proof has left open."""

from concurrent.futures import Executor
from dataclasses import replace
from typing import Any

import numpy as np

from proofs_check.audit.judge import Finding
from proofs_check.hunt.floats import MOVING
from proofs_check.hunt.running import Hunt, Record
from proofs_check.hunt.trials import Place, sizes_of
from proofs_check.search.isolation import Progress
from proofs_check.verdicts import Verdict
from theory.reading.propositions import Proposition

#: Entries of a vector or matrix in a sentence. The JSON has them all.
_MOST_SHOWN = 16


def hunted(
    links: list[Proposition],
    findings: list[Finding],
    seconds: float,
    progress: Progress,
    seed: int = 0,
    trials: int | None = None,
    executor: Executor | None = None,
) -> list[Finding]:
    """The findings on ``links``, after a search on the open ones that depend on a matrix."""
    places, findings = [], list(findings)
    for place, (link, finding) in enumerate(zip(links, findings, strict=True)):
        moves = (link.links[0].variables | link.domain.variables) & MOVING
        if finding.verdict is Verdict.PROVED or not moves or trials == 0:
            continue
        if sizes_of(link):
            places.append(place)
        else:
            findings[place] = _noted(
                finding, "No search was made: the domain's sizes are too large."
            )
    if not places:
        return findings
    hunt = Hunt([links[place] for place in places], seed, trials, seconds)
    hunt.run(executor, progress)
    records = dict(zip(places, hunt.records, strict=True))
    return [_after(x, records[k], hunt) if k in records else x for k, x in enumerate(findings)]


def _noted(finding: Finding, *sentences: str, **changes: Any) -> Finding:
    return replace(finding, note=f"{finding.note}\n{' '.join(sentences)}", **changes)


def _after(finding: Finding, record: Record, hunt: Hunt) -> Finding:
    least = min(record.least.values(), key=lambda place: place.margin.value, default=None)
    search = {
        "seed": hunt.seed,
        "trials": record.trials,
        "matrices": record.matrices,
        "sizes": sorted(record.least),
        "least": least and _as_json(least),
        "margins": {str(n): record.least[n].margin.value for n in sorted(record.least)},
        "interrupted": hunt.was_interrupted,
    }
    if record.refutation:
        return replace(record.refutation, search=search)
    effort = f"{record.trials:,} whole trial{'s' * (record.trials != 1)} with seed {hunt.seed}"
    notes = ["The search was interrupted."] if hunt.was_interrupted else []
    if any(other.refutation for other in hunt.records):
        notes.append("The search stopped when it refuted another relation.")
    if least is None:
        cause = "it has no value" if record.undefined else record.obstacle
        cause = cause or ("none met the conditions" if record.trials else "time ran out")
        notes.append(f"In {effort}, the search evaluated it on no matrix: {cause}.")
        verdict = Verdict.UNDECIDED if record.undefined else finding.verdict
        return _noted(finding, *notes, verdict=verdict, search=search)
    low, high = min(record.least), max(record.least)
    sizes = f"n from {low} to {high}" if low < high else f"n = {low}"
    margin, noise = least.margin
    notes += [
        f"In {effort}, the search tried {record.matrices:,} matrices, with {sizes}.",
        f"The least margin, in floating point, was {margin:.3g}"
        f"{', which rounding could make 0' * (abs(margin) <= noise)}.",
        f"It was at {_described(least)}.",
    ]
    if record.undefined:
        notes.append(f"On {record.undefined:,} more, floating point gave it no value.")
    if record.is_suspect:
        notes.append("So it probably fails, but that was not confirmed rigorously.")
    elif least.margin.is_negative:
        notes.append("In rigorous arithmetic it holds there.")
    is_tie = margin <= noise and 0 not in record.link.links[0].signs
    is_clear = finding.verdict is Verdict.TESTED or not (finding.is_doubtful or is_tie)
    held = is_clear and not record.is_suspect and not record.undefined
    verdict = Verdict.TESTED if held else Verdict.UNDECIDED
    return _noted(finding, *notes, verdict=verdict, search=search)


def _described(place: Place) -> str:
    def shown(value: Any) -> str:
        if isinstance(value, tuple):
            return f"[{', '.join(map(shown, value))}]"
        return f"{float(value):.6g}"

    short = {name: x for name, x in place.values.items() if np.size(x) <= _MOST_SHOWN}
    given = "".join(f", {name} = {shown(x)}" for name, x in short.items())
    return f"n = {place.matrix.n}{given}, where {place.matrix.described(shown)}"


def _as_json(place: Place) -> dict[str, Any]:
    values = {name: np.array(x, dtype=float).tolist() for name, x in place.values.items()}
    matrix = {"n": place.matrix.n, "groups": list(place.matrix.sizes)}
    return {"margin": place.margin.value, **matrix, "A": place.matrix.full().tolist(), **values}
