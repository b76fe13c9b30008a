"""Derivatives, limits and values at a point need a formula, not just a number."""

from collections.abc import Mapping
from fractions import Fraction

from proofs_check.concrete.arithmetic import Arithmetic
from theory.algebra.asymptotics import INFINITY, Approach
from theory.errors import OutOfReachError
from theory.language.tree import ONE, ZERO, Expr, N, Operand, T, fold, rebuild, substitute
from theory.reading.expansion import expand


def as_rational(node: Expr, point: Mapping[Expr, Operand]) -> Fraction:
    value = substitute(node, point)
    if not value.is_number:
        raise OutOfReachError(f"{node} is not a rational number")
    return value.value


def as_integer(node: Expr, point: Mapping[Expr, Operand]) -> int:
    value = as_rational(node, point)
    if value.denominator != 1:
        raise OutOfReachError(f"{node} is not an integer")
    return int(value)


def as_formula(scalar: Expr, point: Mapping[Expr, Operand], arithmetic: Arithmetic) -> Expr:
    """An elementary expression with the same value at ``point``, and the same derivatives in t."""

    def visit(node: Expr, args: list[Expr]) -> Expr:
        match node.op, args:
            case "r", []:
                return expand(Expr("rho_ccd")) ** (1 / N)
            case "at", [inner, variable, value]:
                return substitute(inner, {variable: value})
            case "limit", [inner, variable, end]:
                if (variable, end) not in ((N, INFINITY), (T, ZERO), (T, ONE)):
                    raise OutOfReachError("limits are taken at the ends of the domain")
                return arithmetic.limit(inner, Approach(variable, end), point)
        return expand(rebuild(node, args))

    return fold(scalar, visit)
