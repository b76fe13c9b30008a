"""All the claims, and the graph that they form."""

import re
from collections import ChainMap
from collections.abc import Iterable, Mapping
from graphlib import TopologicalSorter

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
#: In each setting, the claim which shows that a name's formula means what the name says.
_MEANINGS = {
    Setting.FAMILY: {name: derivations.derivation_id(name) for name in SCALARS},
    Setting.DELTA: {
        **dict.fromkeys(("h", "gamma", "beta"), "delta-mean-epoch"),
        **dict.fromkeys(("ms_rpcd", "ms_rcd"), "delta-mean-square"),
    },
}
_MOST_LISTED = 12


class Catalogue:
    """The paper's claims, and any ``own`` claims of a user, from the file named ``source``.

    The ``listed`` claims are those that a check is about: the user's, if there are any.
    """

    def __init__(self, own: Iterable[Claim] = (), source: str = "") -> None:
        self.own, self.source = {claim.id: claim for claim in own}, source
        self.claims: Mapping[str, Claim] = ChainMap(self.own, CLAIMS)
        self.listed = self.own or CLAIMS
        self._uses: dict[str, tuple[str, ...]] = {}

    def group(self, identifier: str) -> str:
        return "file" if identifier in self.own else GROUPS[identifier]

    def place(self, identifier: str) -> str:
        return self.source if identifier in self.own else place_of(CLAIMS[identifier].lines)

    def named(self, identifier: str) -> Claim:
        if identifier not in self.claims:
            raise self._unknown(identifier)
        return self.claims[identifier]

    def select(self, prefixes: tuple[str, ...]) -> list[str]:
        for prefix in prefixes:
            if not any(identifier.startswith(prefix) for identifier in self.listed):
                raise self._unknown(prefix)
        return [identifier for identifier in self.listed if identifier.startswith(prefixes or "")]

    def _unknown(self, identifier: str) -> InputError:
        """An error that lists the claims it could mean."""
        words = identifier.strip().lower()
        if words.endswith(".toml"):
            return InputError(f"'{identifier}' is no id. A file of claims goes after --claims.")
        printed = re.compile(rf"(?<![\w.]){re.escape(words.strip('()'))}(?![\w.])")
        meant = [
            f"\n  {known}: {claim.title} ({self.place(known)})"
            for known, claim in self.listed.items()
            if words
            and (
                known.lower().startswith(words)
                or printed.search(f"{known} {self.place(known).partition(', after')[0]}".lower())
            )
        ]
        more = f"\n  and {len(meant) - _MOST_LISTED} more" if len(meant) > _MOST_LISTED else ""
        hint = (
            f" It could mean:{''.join(meant[:_MOST_LISTED])}{more}\n"
            if meant
            else f"{suggestion(identifier, self.listed)} "
        )
        place, option = (f" in {self.source}", "--claims FILE") if self.own else ("", "--all")
        return InputError(
            f"There is no claim '{identifier}'{place}.{hint}'rpcd check {option}' lists them."
        )

    def uses(self, identifier: str) -> tuple[str, ...]:
        """The claim's own ``uses``, and the claim behind each name whose meaning it relies on."""
        if identifier not in self._uses:
            claim = self.claims[identifier]
            if self.group(identifier) == "derivation":
                own = identifier.removeprefix(derivations.derivation_id(""))
                mentioned = derived(own).ops - {own}
            else:
                mentioned = claim.mentioned
            meanings = _MEANINGS.get(claim.setting, {})
            used = [*claim.uses, *(meanings[x] for x in meanings if x in mentioned)]
            used = [x for x in used if x != identifier or x in claim.uses]
            self._uses[identifier] = tuple(dict.fromkeys(used))
        return self._uses[identifier]

    def used_by(self, identifier: str) -> list[str]:
        return [other for other in self.listed if identifier in self.uses(other)]

    def ancestors(self, *identifiers: str) -> list[str]:
        """All that the proofs of these claims rest on, depth first."""
        found: dict[str, None] = {}
        pending = [used for identifier in identifiers for used in self.uses(identifier)][::-1]
        while pending:
            if (used := pending.pop()) not in found:
                found[used] = None
                pending += self.uses(used)[::-1]
        return list(found)

    def with_ancestors(self, chosen: list[str]) -> list[str]:
        """Each claim comes after all that it uses."""
        graph = {x: self.uses(x) for x in (*chosen, *self.ancestors(*chosen))}
        return list(TopologicalSorter(graph).static_order())


PAPER = Catalogue()
ancestors = PAPER.ancestors


def dependants(identifier: str) -> list[str]:
    """All that the paper's own argument derives from the claim."""
    later = CLAIMS[identifier].step_of
    return list(dict.fromkeys(d for step in later for d in (step, *dependants(step))))


def abbreviations_in(claim: Claim) -> list[Statement]:
    """The definition of each abbreviation that the statement needs."""
    found: dict[str, Statement] = {}
    pending = [term for chain in claim.statements for term in chain.terms]
    for term in pending:
        for name in ABBREVIATIONS:
            if name in term.ops and name not in found and name != "Gamma_inv":
                pending.append(meaning := paper_expression(ABBREVIATIONS[name][1]))
                found[name] = Statement((Expr(name), meaning), ("=",))
    return list(found.values())
