"""Elementary expressions in mpmath, at a fixed precision and with no guarantee.

This is the second opinion: it shares no arithmetic with the ball enclosures or the provers.
"""

import operator
from collections.abc import Mapping
from fractions import Fraction
from typing import Any

from mpmath import MPContext

from theory.language.tree import Expr, fold


def private_context(digits: int) -> Any:
    context = MPContext()
    context.dps = digits
    return context


def approximate(expression: Expr, point: Mapping[Expr, Any], context: Any) -> Any:
    def convert(value: Any) -> Any:
        if isinstance(value, Fraction):
            return context.mpf(value.numerator) / value.denominator
        return context.mpf(value)

    operations = {
        "add": operator.add,
        "sub": operator.sub,
        "mul": operator.mul,
        "div": operator.truediv,
        "pow": operator.pow,
        "rpow": operator.pow,
        "neg": operator.neg,
        "exp": context.exp,
        "log": context.log,
        "E": lambda: +context.e,
        "pi": lambda: +context.pi,
        "rho_ccd": lambda t, n: _cyclic_rate(context, t, n),
        "rho_ccd_inf": lambda t: -t / context.lambertw(-t * context.exp(-t), -1).real,
    }
    return fold(
        expression,
        lambda node, args: convert(node.value) if node.is_number else operations[node.op](*args),
        {symbol: convert(value) for symbol, value in point.items()},
    )


def _cyclic_rate(context: Any, t: Any, n: Any) -> Any:
    """r^n, where r = exp(-v/n) solves r^(n-1) (1 - r) = α (1 - r^(n-1))."""

    def defect(v: Any) -> Any:
        return context.log((1 - n) * context.expm1(-v / n) / context.expm1(v - v / n) / t)

    start = -context.log(t)
    return context.exp(-context.findroot(defect, (start, 2 * start), solver="secant", verify=False))
