"""Elementary expressions in plain mpmath at a fixed precision, as a reference for tests."""

import operator
from fractions import Fraction

from numerics.high_precision import cyclic_rate, private_context
from theory.language.tree import fold

__all__ = ["approximate", "private_context"]


def approximate(expression, point, context):
    def convert(value):
        if isinstance(value, Fraction):
            return context.mpf(value.numerator) / value.denominator
        return context.mpf(value)

    operations = {
        **{name: getattr(operator, name) for name in ("add", "sub", "mul", "pow", "neg")},
        "div": operator.truediv,
        "rpow": operator.pow,
        "exp": context.exp,
        "log": context.log,
        "E": lambda: +context.e,
        "pi": lambda: +context.pi,
        "rho_ccd": lambda t, n: cyclic_rate(context, t, n),
        "rho_ccd_inf": lambda t: -t / context.lambertw(-t * context.exp(-t), -1).real,
    }
    return fold(
        expression,
        lambda node, args: convert(node.value) if node.is_number else operations[node.op](*args),
        {symbol: convert(value) for symbol, value in point.items()},
    )
