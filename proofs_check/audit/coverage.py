"""How much of the paper the claims cover."""

from typing import Any

from proofs_check.claims.catalogue import CLAIMS
from proofs_check.claims.inventory import DEFINITIONS, DISPLAYS, ENVIRONMENTS, EQUATIONS, place_of


def coverage() -> dict[str, Any]:
    claimed = {line for claim in CLAIMS.values() for line in claim.lines}
    kinds = {"environments": ENVIRONMENTS, "equations": EQUATIONS, "displays": DISPLAYS}
    found: dict[str, Any] = {}
    for kind, items in kinds.items():
        others = [item for item in items if not any(line in item for line in claimed)]
        missing = [item for item in others if not any(line in item for line in DEFINITIONS)]
        found[kind] = {
            "total": len(items),
            "claimed": len(items) - len(others),
            "definitions": len(others) - len(missing),
            "missing": [item.name or place_of((item.first,)) for item in missing],
        }
    displayed = (*EQUATIONS, *DISPLAYS)
    found["text_lines"] = sum(not any(line in item for item in displayed) for line in claimed)
    return found


def describe_coverage(found: dict[str, Any]) -> str:
    words = {
        "environments": "theorems and figures",
        "equations": "numbered equations",
        "displays": "other displays",
    }
    parts = [
        f"{found[kind]['total'] - len(found[kind]['missing'])}/{found[kind]['total']} {word}"
        for kind, word in words.items()
    ]
    definitions = sum(found[kind]["definitions"] for kind in words)
    missing = [name for kind in words for name in found[kind]["missing"]]
    return (
        f"Covered: {', '.join(parts)} ({definitions} are definitions), and {found['text_lines']} "
        f"passages of running text.{' Missing: ' + ', '.join(missing) + '.' if missing else ''}"
    )
