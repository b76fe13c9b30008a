"""The derived matrices, written out at a concrete size."""

from functools import cache

from theory.derivation.results import Formulas, derived
from theory.language.tree import Expr, N, substitute
from theory.reading.formulas import expand

_ONES = Expr("ones")


def entries_at(name: str, size: int, formulas: Formulas = derived) -> list[list[Expr]]:
    """The rows, as elementary expressions in t."""
    formula = formulas(name)
    if formula.op == "matrix":
        parts = list(formula.args)
    else:  # a combination of I and 11', and every entry of 11' is 1
        ones = {_ONES: 1, Expr("transpose", _ONES): 1}
        parts = [substitute(formula, {Expr("I"): diagonal, **ones}) for diagonal in (0, 1, 0)]
    parts = [substitute(expand(part, formulas), {N: size}) for part in parts]

    @cache
    def entry(part: Expr, i: int, j: int) -> Expr:
        return substitute(part, {Expr("i"): i, Expr("j"): j})

    def at(i: int, j: int) -> Expr:
        part = parts[(i <= j) + (i < j)]
        return entry(part, i * ("i" in part.ops), j * ("j" in part.ops))

    return [[at(i, j) for j in range(1, size + 1)] for i in range(1, size + 1)]
