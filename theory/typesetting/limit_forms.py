"""Limits and series written for people, and SymPy's proposal where there is no exact expansion."""

from contextlib import suppress
from fractions import Fraction
from functools import reduce
from operator import add

import sympy

from theory.algebra.asymptotics import Approach, Term, vanishes_in_the_limit
from theory.algebra.normal_form import is_zero
from theory.derivation.formulas import IMPLICIT
from theory.derivation.sympy_bridge import from_sympy, to_sympy
from theory.errors import InputError, OutOfReachError
from theory.language.intervals import DEFAULT_RANGES
from theory.language.tree import ONE, ZERO, Expr, N, T, log, substitute, walk
from theory.reading.expansion import expand

_LONGEST_TIDIED = 4000
_SHRINK, _POWER = Expr("shrink"), Expr("power")


def tidied(expression: Expr) -> Expr:
    """The shortest of SymPy's rewritings that the normal form confirms, or the name g(n)."""
    if expression.is_number or len(str(expression)) > _LONGEST_TIDIED:
        return expression
    if "n" in expression.ops and _agree(name := Expr("g", N), expression):
        return name
    # Powers and logarithms of n and n - 1 only ever occur through 1 - 1/n.
    n, shrink, power = to_sympy(N), to_sympy(_SHRINK), to_sympy(_POWER)
    value = to_sympy(expression).subs(sympy.log(n - 1), shrink + sympy.log(n))
    value = sympy.expand_power_exp(
        value.replace(sympy.exp, lambda x: sympy.exp(sympy.expand_mul(x)))
    )
    value = value.subs(sympy.exp(n * shrink), power)
    base, candidates = 1 - 1 / N, [expression]
    for rewrite in (sympy.expand, sympy.factor, sympy.together):
        with suppress(InputError, sympy.PolynomialError):
            form = from_sympy(rewrite(value))
            powers = {
                x: base ** (x.args[1] * N)
                for x in walk(form)
                if x.args[:1] == (_POWER,) and x.op == "pow"
            }
            candidates.append(substitute(form, {**powers, _POWER: base**N, _SHRINK: log(base)}))
    ranked = sorted(candidates, key=lambda form: (form is expression, len(str(form))))
    return next(form for form in ranked if form is expression or _agree(form, expression))


def _agree(form: Expr, expression: Expr) -> bool:
    return is_zero(expand(form) - expression, DEFAULT_RANGES)


def series_tree(terms: tuple[Term, ...], approach: Approach) -> Expr:
    large = approach.distance.op == "div"

    def written(term: Term) -> Expr:
        coefficient, sign = tidied(term.coefficient), 1
        if coefficient.op == "neg" or coefficient.value < 0:
            coefficient, sign = -coefficient, -1
        if coefficient.is_number:
            above, below = map(ONE.__mul__, coefficient.value.as_integer_ratio())
        else:
            above, below = coefficient.args if coefficient.op == "div" else (coefficient, ONE)
        base, power = (approach.variable, -term.power) if large else (approach.distance, term.power)
        sign *= 1 if large else (-1) ** term.logs
        above *= log(base) ** term.logs * base ** max(power, Fraction(0))
        value = above / (below * base ** max(-power, Fraction(0)))
        return value if sign > 0 else -value

    return reduce(add, map(written, terms), ZERO)


def proposed_limit(expression: Expr, approach: Approach) -> Expr:
    """SymPy's answer, which is sometimes wrong: the caller has to confirm it numerically."""
    if any(node.op == "pow" and abs(node.args[1].value) > 10**4 for node in walk(expression)):
        raise OutOfReachError("SymPy would multiply out a huge power, and cannot be interrupted")
    leading = {}
    for node in (node for node in walk(expression) if node.op in IMPLICIT):
        t, n = node.args[0], node.args[-1]
        if approach.variable.op not in node.ops:
            continue
        if approach.variable is not T or not vanishes_in_the_limit(approach.localised(t)):
            raise OutOfReachError("the cyclic rate has no known form here")
        # To leading order, as its argument tends to 0.
        leading[node] = (t / (n - 1)) ** (1 + 1 / (n - 1)) if node.op == "rho_ccd" else -t / log(t)
    # SymPy knows positive symbols but not intervals, so n > 1 and 0 < t < 1 are built in.
    size, odds = Expr("size"), Expr("odds")
    local = approach.localised(substitute(expression, leading))
    local = substitute(local, {N: size + 1, T: 1 / (1 + odds)})
    try:
        value = sympy.limit(to_sympy(local), to_sympy(Expr("distance")), 0, "+")
        if value == -sympy.oo:
            return -Expr("oo")
        restored = {to_sympy(size): to_sympy(N - 1), to_sympy(odds): to_sympy(1 / T - 1)}
        return from_sympy(value.subs(restored))
    except (InputError, NotImplementedError, ValueError, TypeError, sympy.PoleError):
        raise OutOfReachError("no closed form was found") from None
