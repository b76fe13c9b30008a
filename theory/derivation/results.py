"""The derivation of each name. That it is right is the claim ``derived-NAME``."""

from collections.abc import Callable
from functools import cache
from typing import TypeAlias

from theory.language.tree import Expr, Statement, substitute

Formulas: TypeAlias = Callable[[str], Expr]
#: The chains of relations derived so far, by name. One process can hand them to another.
CHAINS: dict[str, tuple[Statement, ...]] = {}


def chains_of(name: str) -> tuple[Statement, ...]:
    if name not in CHAINS:
        from theory.derivation.index import steps_of  # it imports SymPy, which is slow

        CHAINS[name] = tuple(step.statement for step in steps_of(name))
    return CHAINS[name]


@cache
def derived(name: str) -> Expr:
    """The end of the last chain."""
    return substitute(chains_of(name)[-1].terms[-1], {})
