"""Exact Taylor coefficients of an analytic expression about ``variable = 0``.

Besides the elementary operations there is ``over(f, v)``: the analytic function f/v, for an f
that vanishes where the variable v does.
"""

from collections.abc import Iterable
from fractions import Fraction

from theory.algebra.normal_form import Field
from theory.algebra.rational_functions import Element
from theory.errors import OutOfReachError
from theory.language.tree import Expr, fold, rebuild


def without_over(expression: Expr) -> Expr:
    return fold(expression, lambda node, a: a[0] / a[1] if node.op == "over" else rebuild(node, a))


class Taylor:
    """Coefficients in normal form, as functions of the other symbols, computed on demand."""

    def __init__(self, field: Field, variable: Expr) -> None:
        self.field, self.variable = field, variable
        self._known: dict[Expr, list[Element]] = {}

    def __call__(self, node: Expr, order: int) -> Element:
        known = self._known.setdefault(node, [])
        while len(known) <= order:
            known.append(self._coefficient(node, len(known)))
        return known[order]

    def _sum(self, terms: Iterable[Element]) -> Element:
        return sum(terms, self.field.lift(0))

    def _coefficient(self, node: Expr, k: int) -> Element:
        if node is self.variable:
            return self.field.lift(int(k == 1))
        if k > 0 and self.variable.op not in node.ops:
            return self.field.lift(0)
        if node.op == "over":
            f, v = node.args
            return self(f, k + 1) if v is self.variable else self(f, k) / self.field(v)
        if k == 0:
            return self.field.apply(node, [self(arg, 0) for arg in node.args])
        a, b = node.args[0], node.args[-1]
        match node.op:
            case "add" | "sub" | "neg":
                return self.field.apply(node, [self(arg, k) for arg in node.args])
            case "mul":
                return self._sum(self(a, j) * self(b, k - j) for j in range(k + 1))
            case "div":
                known = self._sum(self(node, j) * self(b, k - j) for j in range(k))
                return (self(a, k) - known) / self(b, 0)
            case "exp":
                return self._sum(self(a, j) * self(node, k - j) * j for j in range(1, k + 1)) / k
            case "log":
                known = self._sum(self(node, j) * self(a, k - j) * j for j in range(1, k))
                return (self(a, k) - known / k) / self(a, 0)
            case "pow" if b.is_number:
                return self._power(node, a, b.value, k)
        raise OutOfReachError(f"'{node.op}' has no Taylor series here")

    def _power(self, node: Expr, base: Expr, exponent: Fraction, k: int) -> Element:
        if exponent.denominator == 1 and exponent > 0:  # the base may vanish, so do not divide
            half = exponent // 2
            return self(Expr("mul", base**half, base ** (exponent - half)), k)
        weights = ((j, (exponent + 1) * j - k) for j in range(1, k + 1))
        total = self._sum(self(base, j) * self(node, k - j) * weight for j, weight in weights)
        return total / (self(base, 0) * k)
