"""SymPy's proposal for a limit that has no exact expansion. It is sometimes wrong."""

import sympy

from theory.algebra.limits import Approach, X
from theory.derivation.sympy_bridge import from_sympy, is_huge_power, to_sympy
from theory.errors import InputError, OutOfReachError
from theory.language.names import IMPLICIT
from theory.language.tree import INFINITY, Expr, N, T, substitute, walk


def proposed_limit(expression: Expr, approach: Approach) -> Expr:
    local = approach.localised(expression)
    if any(is_huge_power(x) or (x.op in IMPLICIT and X.op in x.ops) for x in walk(local)):
        raise OutOfReachError("SymPy knows neither huge powers nor the cyclic rate")
    # SymPy knows positive symbols but not intervals, so n > 1 and 0 < t < 1 are built in.
    size, odds = Expr("size"), Expr("odds")
    local = substitute(local, {N: size + 1, T: 1 / (1 + odds)})
    try:
        value = sympy.limit(to_sympy(local), to_sympy(X), 0, "+")
        if value == -sympy.oo:
            return -INFINITY
        restored = {to_sympy(size): to_sympy(N - 1), to_sympy(odds): to_sympy(1 / T - 1)}
        return from_sympy(value.subs(restored))
    except (InputError, NotImplementedError, ValueError, TypeError, sympy.PoleError):
        raise OutOfReachError("no closed form was found") from None
