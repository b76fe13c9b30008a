"""One claim for each derived name: every step holds, and its formula is defined."""

from functools import partial

from proofs_check.claims.model import Claim
from theory.language.names import MATRICES, SCALARS


def derivation_id(name: str) -> str:
    return f"derived-{name}"


def _chains(name: str) -> tuple[str, ...]:
    from theory.derivation.index import steps_of

    return tuple(step.chain for step in steps_of(name))


CLAIMS = [
    Claim(derivation_id(name), f"Derivation of {name}: {entry.meaning}", (), partial(_chains, name))
    for name, entry in (SCALARS | MATRICES).items()
]
