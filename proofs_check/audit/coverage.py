"""How much of the paper the claims cover, and with which verdicts."""

from collections import Counter
from collections.abc import Mapping
from typing import Any

from proofs_check.claims.catalogue import CLAIMS
from proofs_check.claims.inventory import (
    DEFINITIONS,
    DISPLAYS,
    ENVIRONMENTS,
    EQUATIONS,
    Item,
    place_of,
)
from proofs_check.verdicts import Verdict, weakest

_KINDS = {"environments": ENVIRONMENTS, "equations": EQUATIONS, "displays": DISPLAYS}
_WORDS = {
    "environments": "theorems and figures",
    "equations": "equations",
    "displays": "other displays",
}


def coverage(verdicts: Mapping[str, Verdict]) -> dict[str, Any]:
    """An item has the weakest verdict of its claims, and none unless all of those were judged."""
    found: dict[str, Any] = {kind: _of_kind(items, verdicts) for kind, items in _KINDS.items()}
    lines = {line for claim in CLAIMS.values() for line in claim.lines}
    found["text_lines"] = sum(not any(x in item for item in (*EQUATIONS, *DISPLAYS)) for x in lines)
    return found


def _of_kind(items: tuple[Item, ...], verdicts: Mapping[str, Verdict]) -> dict[str, Any]:
    asserting = [claim for claim in CLAIMS.values() if not claim.by_definition]
    defining = {*DEFINITIONS, *(x for c in CLAIMS.values() if c.by_definition for x in c.lines)}
    ids = {item: [c.id for c in asserting if any(x in item for x in c.lines)] for item in items}
    others = [item for item in items if not ids[item]]
    missing = [item for item in others if not any(line in item for line in defining)]
    judged = (claims for claims in ids.values() if claims and verdicts.keys() >= set(claims))
    counts = Counter(weakest(verdicts[claim] for claim in claims) for claims in judged)
    return {
        "total": len(items),
        "claimed": len(items) - len(others),
        "verdicts": {str(verdict): counts[verdict] for verdict in Verdict},
        "definitions": len(others) - len(missing),
        "missing": [item.name or place_of((item.first,)) for item in missing],
    }


def describe_coverage(found: dict[str, Any]) -> list[str]:
    """One sentence for each kind of item."""
    sentences = []
    for kind, words in _WORDS.items():
        counts = found[kind]["verdicts"] | {"definitions": found[kind]["definitions"]}
        counts["missing"] = len(found[kind]["missing"])
        parts = ", ".join(f"{count} {name}" for name, count in counts.items() if count)
        sentences.append(f"{found[kind]['total']} {words}: {parts}.")
    return sentences
