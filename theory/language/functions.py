"""Functions that are defined by others. Reading replaces each, so no rule needs to know it."""

from collections.abc import Callable
from functools import partial

from theory.language.tree import ONE, Expr, fold, number

_add, _sub, _div, _mul = (partial(Expr, op) for op in ("add", "sub", "div", "mul"))
_exp, _log, _neg, _sqrt = (partial(Expr, op) for op in ("exp", "log", "neg", "sqrt"))
_TWO = number(2)

#: Each has a value exactly where its definition has one.
DEFINED: dict[str, Callable[..., Expr]] = {
    "logb": lambda x, b: _div(_log(x), _log(b)),
    "log2": lambda x: Expr("logb", x, _TWO),
    "log10": lambda x: Expr("logb", x, number(10)),
    "log1p": lambda x: _log(_add(ONE, x)),
    "expm1": lambda x: _sub(_exp(x), ONE),
    "sinh": lambda x: _div(_sub(_exp(x), _exp(_neg(x))), _TWO),
    "cosh": lambda x: _div(_add(_exp(x), _exp(_neg(x))), _TWO),
    "tanh": lambda x: _div(Expr("sinh", x), Expr("cosh", x)),
    "coth": lambda x: _div(Expr("cosh", x), Expr("sinh", x)),
    "sech": lambda x: _div(ONE, Expr("cosh", x)),
    "csch": lambda x: _div(ONE, Expr("sinh", x)),
    "asinh": lambda x: _log(_add(x, _sqrt(_add(Expr("pow", x, _TWO), ONE)))),
    "acosh": lambda x: _log(_add(x, _mul(_sqrt(_sub(x, ONE)), _sqrt(_add(x, ONE))))),
    "atanh": lambda x: _div(_sub(_log(_add(ONE, x)), _log(_sub(ONE, x))), _TWO),
}


def by_definitions(written: Expr) -> Expr:
    """The tree without these functions, and otherwise exactly as it is."""

    def visit(node: Expr, args: list[Expr]) -> Expr:
        if node.op in DEFINED:
            return by_definitions(DEFINED[node.op](*args))
        return Expr(node.op, *args) if args else node

    return fold(written, visit) if DEFINED.keys() & written.ops else written
