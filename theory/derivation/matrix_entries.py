"""The derived matrices, written out at a concrete size."""

from functools import cache

from theory.derivation.results import Formulas, derived
from theory.language.tree import Expr, N, substitute
from theory.reading.formulas import expand

_ONES = Expr("ones")


def entry_formulas(name: str, formulas: Formulas = derived) -> list[Expr]:
    """For the entry (i, j) below, on and above the diagonal."""
    formula = formulas(name)
    if formula.op == "matrix":
        return list(formula.args)
    ones = {_ONES: 1, Expr("transpose", _ONES): 1}  # it is a combination of I and 11'
    return [substitute(formula, {Expr("I"): diagonal, **ones}) for diagonal in (0, 1, 0)]


def entries_at(name: str, size: int, formulas: Formulas = derived) -> list[list[Expr]]:
    """The rows, as elementary expressions in t."""
    parts = [substitute(expand(x, formulas), {N: size}) for x in entry_formulas(name, formulas)]
    return rows_of(parts, size, size)


def rows_of(parts: list[Expr], height: int, width: int) -> list[list[Expr]]:
    """From the formulas for the entry (i, j) below, on and above the diagonal."""

    @cache
    def entry(part: Expr, i: int, j: int) -> Expr:
        return substitute(part, {Expr("i"): i, Expr("j"): j})

    def at(i: int, j: int) -> Expr:
        part = parts[(i <= j) + (i < j)]
        return entry(part, i * ("i" in part.ops), j * ("j" in part.ops))

    return [[at(i, j) for j in range(1, width + 1)] for i in range(1, height + 1)]
