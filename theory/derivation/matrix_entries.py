"""The derived matrices, written out at a concrete size."""

from theory.derivation.results import Formulas, derived
from theory.language.tree import Expr, N, substitute
from theory.reading.formulas import expand

_ONES = Expr("ones")


def entries_at(name: str, size: int, formulas: Formulas = derived) -> list[list[Expr]]:
    """The rows, as elementary expressions in t."""
    formula = formulas(name)

    def entry(i: int, j: int) -> Expr:
        if formula.op == "matrix":
            value = formula.args[(i <= j) + (i < j)]
        else:  # a combination of I and 11', and every entry of 11' is 1
            value = substitute(
                formula, {Expr("I"): int(i == j), _ONES: 1, Expr("transpose", _ONES): 1}
            )
        return substitute(expand(value, formulas), {N: size, Expr("i"): i, Expr("j"): j})

    return [[entry(i, j) for j in range(1, size + 1)] for i in range(1, size + 1)]
