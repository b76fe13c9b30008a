"""A scalar in the whole language, as a formula in n and t near the end of a limit."""

from fractions import Fraction

from proofs_check.search.for_claims import Prover
from proofs_check.symbolic.goals import WIDEST, Evidence, Goals
from proofs_check.symbolic.lowering import Lowering
from theory.algebra.limits import Approach
from theory.deadline import OutOfTimeError, time_limit
from theory.errors import InputError, OutOfReachError
from theory.language.names import QUANTITIES
from theory.language.tree import ZERO, Expr, N, T
from theory.reading.formulas import symbols_of
from theory.reading.meanings import SCALAR, meaning_of, shape_of, variables_of
from theory.reading.propositions import Setting

_SECONDS = 15


def formula_near(tree: Expr, path: Approach, fixed: dict[Expr, Expr]) -> tuple[Expr, int]:
    """A formula that equals the tree within 10^-depth of the end, and that depth.

    A maximum may change sides on the way, so the range is narrowed until one side has won.
    """
    meaning = meaning_of(tree, Setting.FAMILY)
    if shape_of(meaning) != SCALAR or variables_of(meaning, Setting.FAMILY) - {"n", "t"}:
        raise InputError(f"A limit is taken of a scalar in n and t, which {tree} is not.")
    goals = Goals(Setting.FAMILY, WIDEST, Prover(_SECONDS), Evidence())
    for variable, value in fixed.items():
        goals = goals.assuming(variable - value, "=")
    cause = "no side of a maximum is shown to win"
    for depth in (0, 1, 3, 6, 12):
        distance = 1 / N if path.variable is N else T if path.point is ZERO else 1 - T
        near = goals.assuming(distance - Fraction(1, 10**depth), "<=")
        try:
            with time_limit(_SECONDS / 3):
                formula = Lowering(near).scalar(meaning)
        except (OutOfReachError, OutOfTimeError, ZeroDivisionError) as error:
            cause = str(error) or "it took too long"
            continue
        if "max" not in formula.ops and symbols_of(formula) <= {"n", "t", *QUANTITIES}:
            return formula, depth
    raise InputError(f"No formula in n and t was found for {tree}: {cause}.")
