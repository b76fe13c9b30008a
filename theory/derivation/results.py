"""The derived formula of each name. That it is right is the claim ``derived-NAME``."""

from collections.abc import Callable
from functools import cache
from typing import TypeAlias

from theory.language.tree import Expr

Formulas: TypeAlias = Callable[[str], Expr]


@cache
def derived(name: str) -> Expr:
    from theory.derivation.index import steps_of  # it imports SymPy, which is slow
    from theory.derivation.steps import conclusion

    return conclusion(steps_of(name))
