"""Limits and series written for people."""

from contextlib import suppress
from fractions import Fraction

import sympy

from theory.algebra.limits import DEPTH, Approach
from theory.algebra.normal_form import Field, is_zero
from theory.algebra.rational_functions import by_powers
from theory.derivation.sympy_bridge import from_sympy, to_sympy
from theory.errors import InputError
from theory.language.intervals import DEFAULT_RANGES
from theory.language.tree import INFINITY, ONE, ZERO, Expr, N, log, number, substitute, walk
from theory.reading.formulas import expand

_LONGEST_TIDIED = 4000
_SHRINK, _POWER = Expr("shrink"), Expr("power")


def tidied(expression: Expr) -> Expr:
    """The shortest of SymPy's rewritings that the normal form confirms, or the name g(n)."""
    if (
        expression.is_number
        or INFINITY.op in expression.ops
        or len(str(expression)) > _LONGEST_TIDIED
    ):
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


def series_tree(terms: dict[Fraction, Expr], approach: Approach) -> Expr | None:
    """The series in the approach's own variable, or None if it cannot be written."""
    if any("lambert" in coefficient.ops for coefficient in terms.values()):
        return None
    large = approach.point is INFINITY
    base = approach.variable if large else approach.swap(approach.variable)

    def written(power: Fraction, logs: int, coefficient: Expr) -> Expr:
        coefficient = substitute(tidied(coefficient), {DEPTH: log(base) if large else -log(base)})
        sign = 1 if large else (-1) ** logs
        if coefficient.op == "neg" or coefficient.value < 0:
            coefficient, sign = -coefficient, -sign
        if coefficient.is_number:
            above, below = map(number, coefficient.value.as_integer_ratio())
        else:
            above, below = coefficient.args if coefficient.op == "div" else (coefficient, ONE)
        power = -power if large else power
        above *= log(base) ** logs * base ** max(power, Fraction(0))
        return sign * (above / (below * base ** max(-power, Fraction(0))))

    parts = (written(power, *part) for power in sorted(terms) for part in _by_logs(terms[power]))
    return sum(parts, ZERO)


def _by_logs(coefficient: Expr) -> list[tuple[int, Expr]]:
    """The coefficient of each power of the depth, the highest first, if it is a polynomial."""
    field = Field(DEFAULT_RANGES)
    places, element = field.places(field(DEPTH).num), field(coefficient)
    below = field.polynomial(element.den)
    parts = [
        (k, field.tree(field.polynomial(c) / below))
        for (k,), c in by_powers(element.num, places).items()
    ]
    is_polynomial = not any(DEPTH.op in part.ops for _, part in parts)
    return sorted(parts, key=lambda part: -part[0]) if is_polynomial else [(0, coefficient)]
