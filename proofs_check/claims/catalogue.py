"""All the claims, and the graph that they form."""

import re
from functools import cache

from proofs_check.claims import (
    appendix_b,
    appendix_c_d,
    appendix_e,
    beyond,
    derivations,
    section_2,
    section_3,
    section_4_1,
    section_4_2,
    section_5,
)
from proofs_check.claims.inventory import place_of
from proofs_check.claims.model import Claim, Setting
from theory.derivation.results import derived
from theory.errors import InputError
from theory.language.names import SCALARS, suggestion
from theory.language.notation import ABBREVIATIONS, paper_expression
from theory.language.tree import Expr, Statement

_OF_THE_PAPER = (
    section_2,
    section_3,
    section_4_1,
    section_4_2,
    section_5,
    appendix_b,
    appendix_c_d,
    appendix_e,
)

#: "paper" for the paper's assertions and their corrections. The rest are ours.
GROUPS = {
    **{
        claim.id: "paper" if claim.lines else "beyond"
        for part in _OF_THE_PAPER
        for claim in part.CLAIMS
    },
    **{claim.id: "beyond" for claim in beyond.CLAIMS},
    **{claim.id: "derivation" for claim in derivations.CLAIMS},
}
CLAIMS = {
    claim.id: claim for part in (*_OF_THE_PAPER, beyond, derivations) for claim in part.CLAIMS
}
HEADLINES = tuple(identifier for identifier in CLAIMS if identifier.startswith("prop-"))
_MOST_LISTED = 12


def claim_named(identifier: str) -> Claim:
    """An id that is not one gets an error that lists the claims it could mean."""
    if identifier in CLAIMS:
        return CLAIMS[identifier]
    words = identifier.strip().lower()
    printed = re.compile(rf"(?<![\w.]){re.escape(words.strip('()'))}(?![\w.])")
    meant = [
        f"\n  {claim.id}: {claim.title} ({place_of(claim.lines)})"
        for claim in CLAIMS.values()
        if words
        and (
            claim.id.lower().startswith(words)
            or printed.search(f"{claim.id} {place_of(claim.lines).partition(', after')[0]}".lower())
        )
    ]
    more = f"\n  and {len(meant) - _MOST_LISTED} more" if len(meant) > _MOST_LISTED else ""
    hint = (
        f" It could mean:{''.join(meant[:_MOST_LISTED])}{more}\n"
        if meant
        else f"{suggestion(identifier, CLAIMS)} "
    )
    raise InputError(f"There is no claim '{identifier}'.{hint}'rpcd check --all' lists them.")


def select(prefixes: tuple[str, ...]) -> list[Claim]:
    for prefix in prefixes:
        if not any(identifier.startswith(prefix) for identifier in CLAIMS):
            claim_named(prefix)
    return [claim for claim in CLAIMS.values() if claim.id.startswith(prefixes or "")]


@cache
def uses(identifier: str) -> tuple[str, ...]:
    """The claim's own ``uses``, and the derivation of each name whose meaning it relies on."""
    claim = CLAIMS[identifier]
    if GROUPS[identifier] == "derivation":
        own = identifier.removeprefix(derivations.derivation_id(""))
        mentioned = derived(own).ops - {own}
    else:
        links = (*claim.domain.clauses, *(link.links[0] for link in claim.links))
        mentioned = frozenset().union(*(link.left.ops | link.right.ops for link in links))
    names = (
        [name for name in SCALARS if name in mentioned] if claim.setting is Setting.FAMILY else []
    )
    return (*claim.uses, *map(derivations.derivation_id, names))


def used_by(identifier: str) -> list[str]:
    return [other for other in CLAIMS if identifier in uses(other)]


@cache
def ancestors(identifier: str) -> list[str]:
    """All that our proof of the claim rests on."""
    return list(dict.fromkeys(a for used in uses(identifier) for a in (used, *ancestors(used))))


def dependants(identifier: str) -> list[str]:
    """All that the paper's own argument derives from the claim."""
    later = CLAIMS[identifier].step_of
    return list(dict.fromkeys(d for step in later for d in (step, *dependants(step))))


def abbreviations_in(identifier: str) -> list[Statement]:
    """The definition of each abbreviation that the statement needs."""
    found: dict[str, Statement] = {}
    pending = [term for chain in CLAIMS[identifier].statements for term in chain.terms]
    for term in pending:
        for name in ABBREVIATIONS:
            if name in term.ops and name not in found and name != "Gamma_inv":
                pending.append(meaning := paper_expression(ABBREVIATIONS[name][1]))
                found[name] = Statement((Expr(name), meaning), ("=",))
    return list(found.values())
