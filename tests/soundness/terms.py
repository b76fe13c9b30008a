"""The campaign's own trees. They print as the product's text, and never simplify."""

import ast
import re
from decimal import Decimal
from fractions import Fraction
from functools import lru_cache
from typing import NamedTuple

#: The signs of ``left - right`` that each relation allows.
SIGNS = {"<": {-1}, "<=": {-1, 0}, "=": {0}, "!=": {-1, 1}, ">=": {0, 1}, ">": {1}}

_BINDING = {",": 0, **dict.fromkeys(SIGNS, 1), "+": 2, "-": 2, "*": 3, "/": 3, "neg": 4, "^": 5}
_PYTHON = {
    ast.Add: "+", ast.Sub: "-", ast.Mult: "*", ast.Div: "/", ast.Pow: "^", ast.Lt: "<",
    ast.LtE: "<=", ast.Eq: "=", ast.NotEq: "!=", ast.GtE: ">=", ast.Gt: ">",
}  # fmt: skip


class Term(NamedTuple):
    """A numeral or a name, or an operation on ``args``. Relations and commas are operations."""

    op: str
    args: tuple = ()

    def __str__(self):
        op, args = self
        if op == "neg":
            return "-" + args[0]._within(5)
        if op == "'":
            return args[0]._within(6) + "'"
        if op == "^":
            return f"{args[0]._within(6)}^{args[1]._within(6)}"
        if op in _BINDING and op != ",":
            level, spaced = _BINDING[op], op if op in "*/" else f" {op} "
            return args[0]._within(level) + spaced + args[1]._within(level + 1)
        listed = ", ".join(map(str, args))
        return listed if op == "," else f"{op}({listed})" if args else op

    def _within(self, level):
        return f"({self})" if _BINDING.get(self.op, 6) < level else str(self)

    def walk(self):
        yield self
        for arg in self.args:
            yield from arg.walk()


def rational(text):
    """Python's own conversion stops at 4,300 digits."""
    top, _, bottom = text.partition("/")
    return Fraction(Decimal(top)) / Fraction(Decimal(bottom or 1))


def number(value):
    top, bottom = (Term(str(Decimal(abs(part)))) for part in Fraction(value).as_integer_ratio())
    top = Term("neg", (top,)) if value < 0 else top
    return top if bottom.op == "1" else Term("/", (top, bottom))


@lru_cache(maxsize=4096)
def read(text):
    """The tree of a text, by Python's grammar, which has the same precedences."""
    text = re.sub(r"(?<![<>!])=", "==", text.strip().replace("^", "**").replace("'", ".T"))
    quoted = re.sub(r"(?<!\w)\d+(\.\d+)?(e[-+]?\d+)?", r'"\g<0>"', text)
    return _converted(ast.parse(quoted, mode="eval").body)


def _converted(node):
    match node:
        case ast.Constant(leaf) | ast.Name(leaf):
            return Term(leaf)
        case ast.BinOp(left, op, right) | ast.Compare(left, [op], [right]):
            op, args = _PYTHON[type(op)], (left, right)
        case ast.UnaryOp(ast.USub(), inner):
            op, args = "neg", (inner,)
        case ast.Attribute(inner):
            op, args = "'", (inner,)
        case ast.Call(ast.Name(op), args):
            pass
        case ast.Tuple(args):
            op = ","
    return Term(op, tuple(map(_converted, args)))
