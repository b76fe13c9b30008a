"""Between our trees and ordinary SymPy objects. No text is ever handed to SymPy."""

import math
import operator
from fractions import Fraction
from functools import partial, reduce
from typing import Any

import sympy

from theory.errors import InputError
from theory.language.functions import DEFINED
from theory.language.tree import HALF, ONE, E, Expr, Statement, fold, number

n = sympy.Symbol("n", integer=True, positive=True)
t = sympy.Symbol("t", positive=True)

_LEAVES = {
    "n": n,
    "t": t,
    "E": sympy.E,
    "pi": sympy.pi,
    "oo": sympy.oo,
    **{index: sympy.Symbol(index, integer=True, positive=True) for index in "ijk"},
}
_OPERATIONS = {
    "add": operator.add,
    "sub": operator.sub,
    "mul": operator.mul,
    "div": operator.truediv,
    "pow": operator.pow,
    "rpow": operator.pow,
    "neg": operator.neg,
    "exp": sympy.exp,
    "log": sympy.log,
    "sqrt": sympy.sqrt,
    "abs": sympy.Abs,
    "max": sympy.Max,
    "min": sympy.Min,
}


def is_huge_power(node: Expr) -> bool:
    """SymPy would multiply it out, and cannot be interrupted while it does."""
    return node.op == "pow" and abs(node.args[1].value) > 10**4


def to_sympy(expression: Expr) -> Any:
    def convert(node: Expr, args: list[Any]) -> Any:
        if node.is_number:
            return sympy.Rational(node.value.numerator, node.value.denominator)
        if not args:
            return _LEAVES[node.op] if node.op in _LEAVES else sympy.Symbol(node.op, positive=True)
        if is_huge_power(node) and args[0].is_number:
            return sympy.Pow(*args, evaluate=False)
        return (_OPERATIONS.get(node.op) or sympy.Function(node.op))(*args)

    return fold(expression, convert)


def from_sympy(value: Any) -> Expr:
    """The tree of a SymPy expression. Symbols are known by their names alone."""
    if isinstance(value, sympy.Rational):
        return number(Fraction(int(value.p), int(value.q)))
    if isinstance(value, sympy.Float):
        if value._prec == 53 and math.isfinite(value) and float(value):
            return number(Fraction(repr(float(value))))  # as the same float would read in text
        return from_sympy(sympy.Rational(value))
    if value in (sympy.E, sympy.pi, sympy.oo):
        return E if value is sympy.E else Expr(str(value))
    if isinstance(value, sympy.Symbol) and value.name.isidentifier():
        return Expr(value.name)
    if isinstance(value, sympy.Add):
        terms = sorted(value.as_ordered_terms(), key=lambda term: term.could_extract_minus_sign())
        return reduce(_sum, map(from_sympy, terms))
    if isinstance(value, sympy.Mul | sympy.Pow):
        return _product(value)
    if isinstance(value, sympy.Derivative):
        variables = map(from_sympy, value.variables)
        return reduce(lambda inner, v: Expr("diff", inner, v), variables, from_sympy(value.expr))
    if isinstance(value, sympy.Max | sympy.Min):
        return reduce(partial(Expr, type(value).__name__.lower()), map(from_sympy, value.args))
    if isinstance(value, sympy.Abs):
        return Expr("abs", from_sympy(value.args[0]))
    is_defined = isinstance(value, sympy.Function) and type(value).__name__ in DEFINED
    if is_defined or isinstance(value, sympy.exp | sympy.log | sympy.core.function.AppliedUndef):
        return Expr(type(value).__name__, *map(from_sympy, value.args))
    raise InputError(f"The expression language has no counterpart of SymPy's '{value}'.")


def floats_in(value: Any) -> list[Fraction]:
    """Each float of a SymPy object, as it is read."""
    return sorted(from_sympy(x).value for x in value.atoms(sympy.Float))


def _product(value: Any) -> Expr:
    if value.is_Mul and value.args[0].is_Number and value.args[0] < 0:
        return -from_sympy(sympy.Mul(-value.args[0], *value.args[1:], evaluate=False))
    above, below = ONE, ONE
    for factor in sorted(value.args if value.is_Mul else [value], key=sympy.count_ops):
        if factor.is_Rational:
            above, below = _join(above, number(int(factor.p))), _join(below, number(int(factor.q)))
        elif not factor.is_Pow:
            above = _join(above, from_sympy(factor))
        elif factor.exp.is_Number and factor.exp < 0:
            below = _join(below, _power(factor.base, -factor.exp))
        else:
            above = _join(above, _power(factor.base, factor.exp))
    return above if below is ONE else Expr("div", above, below)


def _sum(a: Expr, b: Expr) -> Expr:
    return Expr("sub", a, -b) if b.op == "neg" or b.value < 0 else Expr("add", a, b)


def _join(a: Expr, b: Expr) -> Expr:
    """A product in which no factor but 1 is dropped, since it may be undefined."""
    return b if a is ONE else a if b is ONE else Expr("mul", a, b)


def _power(base: Any, exponent: Any) -> Expr:
    base, exponent = from_sympy(base), from_sympy(exponent)
    if exponent in (HALF, ONE):
        return base if exponent is ONE else Expr("sqrt", base)
    return Expr("pow", base, exponent)


def statement_from_sympy(value: Any) -> Statement:
    if not isinstance(value, sympy.Rel):
        raise InputError(
            f"Expected a SymPy relation, but got '{value}'. SymPy decides some relations as it "
            "builds them, not always rightly: pass text, or build it with evaluate=False."
        )
    relation = "=" if value.rel_op == "==" else value.rel_op
    return Statement((from_sympy(value.lhs), from_sympy(value.rhs)), (relation,))
