"""One claim for each derived name: every step holds, and its formula is defined."""

from functools import partial

from proofs_check.claims.model import Claim
from theory.derivation.results import chains_of
from theory.language.names import MATRICES, SCALARS


def derivation_id(name: str) -> str:
    return f"derived-{name}"


CLAIMS = [
    Claim(
        derivation_id(name), f"Derivation of {name}: {entry.meaning}", (), partial(chains_of, name)
    )
    for name, entry in (SCALARS | MATRICES).items()
]
