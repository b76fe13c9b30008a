"""What must hold for an expression to have a value.

The names themselves are defined for every integer n >= 2 and 0 < t < 1: that is part of
the claims ``derived-*``. So only what the user wrote around them gives rise to conditions.
"""

from collections.abc import Mapping
from dataclasses import dataclass

from theory.derivation.formulas import Formulas, derived
from theory.errors import InputError
from theory.language.names import QUANTITIES
from theory.language.tree import HALF, ZERO, Expr, N, Operand, Statement, substitute, walk
from theory.reading.expansion import expand


@dataclass(frozen=True)
class Condition:
    """``expression relation 0``. If it fails, ``fault`` says what went wrong."""

    expression: Expr
    relation: str
    fault: str

    @property
    def statement(self) -> Statement:
        return Statement((self.expression, ZERO), (self.relation,))


def conditions(
    expression: Expr, point: Mapping[Expr, Operand] | None = None, formulas: Formulas = derived
) -> list[Condition]:
    """Sufficient conditions, inner ones first: each has a value once those before it hold.

    At a given ``point`` it is known which exponents are plainly integers. Any other power needs a
    positive base, or for a rational exponent one that is not negative. A size that is not plainly
    an integer is refused.
    """
    differentiated = {
        inner for node in walk(expression) if node.op == "diff" for inner in walk(node.args[0])
    }

    def varies(node: Expr, part: Expr) -> bool:
        return node in differentiated and "t" in expand(part, formulas).ops

    def value_of(node: Expr, part: Expr) -> Expr:
        expanded = expand(part, formulas)
        return expanded if varies(node, part) else substitute(expanded, point or {})

    found = []
    for node in walk(expression):
        if node.op == "div":
            found.append(_non_zero(node.args[1], node))
        elif node.op == "log":
            found.append(Condition(node.args[0], ">", f"{node} needs a positive argument"))
        elif node.op in ("pow", "sqrt"):
            exponent = HALF if node.op == "sqrt" else value_of(node, node.args[1])
            found += _power(node, exponent, smooth=varies(node, node.args[0]))
        elif node.op in QUANTITIES:
            for parameter, given in zip(QUANTITIES[node.op].arguments, node.args, strict=False):
                if parameter == "n" and not is_integer_valued(value_of(node, given)):
                    raise InputError(f"In {node}, the size {given} is not plainly an integer.")
                found += _argument(node, parameter, given)
    return list({(c.expression, c.relation): c for c in found}.values())


def _non_zero(divisor: Expr, quotient: Expr) -> Condition:
    """A power vanishes where its base does, and the base may show that by changing sign."""
    while divisor.op == "pow" and divisor.args[1].is_integer and divisor.args[1].value > 0:
        divisor = divisor.args[0]
    return Condition(divisor, "!=", f"division by zero in {quotient}")


def _power(node: Expr, exponent: Expr, smooth: bool) -> list[Condition]:
    base = node.args[0]
    if exponent.is_integer:
        return [_non_zero(base, node)] if exponent.value < 0 else []
    if exponent.is_number and exponent.value > 0 and not smooth:
        return [Condition(base, ">=", f"{node} is a root of a negative number")]
    return [Condition(base, ">", f"{node} is taken to have a value only where {base} is positive")]


def _argument(call: Expr, parameter: str, given: Expr) -> list[Condition]:
    if parameter == "n":
        return [Condition(given - 2, ">=", f"{call} needs a size of at least 2")]
    fault = f"{call} needs its first argument strictly between 0 and 1"
    return [Condition(given, ">", fault), Condition(1 - given, ">", fault)]


def is_integer_valued(size: Expr) -> bool:
    return all(
        node.op in ("n", "i", "j", "k", "l")
        or node.is_integer
        or node.op in ("add", "sub", "mul", "neg")
        or (node.op == "pow" and (node.args[1] is N or node.args[1].value > 0))
        for node in walk(size)
    )
