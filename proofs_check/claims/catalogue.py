"""All the claims, and the graph that they form."""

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


def claim_named(identifier: str) -> Claim:
    if identifier not in CLAIMS:
        longer = [other for other in CLAIMS if other.startswith(identifier)]
        hint = (
            f" Ids that start so: {', '.join(longer[:6])}."
            if longer
            else suggestion(identifier, CLAIMS)
        )
        raise InputError(f"There is no claim '{identifier}'.{hint} 'rpcd check --all' lists them.")
    return CLAIMS[identifier]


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
