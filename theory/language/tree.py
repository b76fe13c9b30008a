"""Expression trees.

We keep our own trees because SymPy rewrites as it builds: ``t/t`` becomes 1 and a relation may
become ``False``, before anyone has asked where it is defined. ``Expr(...)`` and ``replaced`` build
exactly what they are told, so a written tree stays as it is until ``theory.reading`` has read it.

Python's operators are for computing with values after that. They drop zeros and ones, and obey one
law: wherever the operation has a value, the result has the same value.
"""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from fractions import Fraction
from functools import lru_cache
from typing import Any, TypeAlias, TypeVar
from weakref import WeakValueDictionary

from theory.language.numerals import rational_text

V = TypeVar("V")
Operand: TypeAlias = "Expr | int | Fraction"

_LARGEST_FOLDED_POWER_BITS = 20_000
_NO_VALUE = Fraction(0)
_INTERNED: WeakValueDictionary[tuple[Any, ...], Expr] = WeakValueDictionary()


class Expr:
    """A number (``op == "num"``), a symbol (no ``args``), or an operation on ``args``.

    Equal trees are the same object, so comparing and hashing cost nothing.
    """

    __slots__ = ("__weakref__", "args", "depth", "is_integer", "is_number", "op", "ops", "value")
    op: str
    args: tuple[Expr, ...]
    value: Fraction  # 0 unless it is a number
    is_number: bool
    is_integer: bool
    depth: int
    ops: frozenset[str]  # every symbol and operation that occurs in the tree

    def __new__(cls, op: str, *args: Expr, value: Fraction = _NO_VALUE) -> Expr:
        key = (op, args) if value is _NO_VALUE else value.as_integer_ratio()
        node = _INTERNED.get(key)
        if node is None:
            node = super().__new__(cls)
            node.op, node.args, node.value = op, args, value
            node.is_number = op == "num"
            node.is_integer = node.is_number and value.denominator == 1
            node.depth = 1 + max([arg.depth for arg in args], default=0)
            node.ops = _union(op, *[arg.ops for arg in args])
            node = _INTERNED.setdefault(key, node)
        return node

    def __reduce__(self) -> tuple[Any, ...]:
        if self.is_number:
            return number, (self.value,)
        return Expr, (self.op, *self.args)

    def __repr__(self) -> str:
        """Text that the parser reads back."""
        return fold(self, _print)[0]

    def __neg__(self) -> Expr:
        if self.is_number:
            return number(-self.value)
        return self.args[0] if self.op == "neg" else Expr("neg", self)

    def __add__(self, other: Operand) -> Expr:
        other = number(other)
        if self.is_number and other.is_number:
            return number(self.value + other.value)
        if self is ZERO or other is ZERO:
            return other if self is ZERO else self
        if other.op == "neg" or (other.is_number and other.value < 0):
            return Expr("sub", self, -other)
        return Expr("add", self, other)

    def __sub__(self, other: Operand) -> Expr:
        return ZERO if self is other else self + -number(other)

    def __mul__(self, other: Operand) -> Expr:
        other = number(other)
        if self.is_number and other.is_number:
            return number(self.value * other.value)
        constant, rest = (self, other) if self.is_number else (other, self)
        if constant is ZERO or constant is ONE:
            return rest if constant is ONE else ZERO
        if constant is _MINUS_ONE:
            return -rest
        return Expr("mul", self, other)

    def __truediv__(self, other: Operand) -> Expr:
        other = number(other)
        if other is ZERO:
            return Expr("div", self, other)
        if self.is_number and other.is_number:
            return number(self.value / other.value)
        return self if other is ONE or self is ZERO else Expr("div", self, other)

    def __pow__(self, other: Operand) -> Expr:
        other = number(other)
        if other is ZERO or other is ONE:
            return self if other is ONE else ONE
        if self.is_number and other.is_integer and (self.value or other.value > 0):
            cost = bit_size(self.value) * abs(other.value)
            if cost <= _LARGEST_FOLDED_POWER_BITS:
                return number(self.value ** int(other.value))
        return Expr("pow", self, other)

    def __radd__(self, other: Operand) -> Expr:
        return number(other) + self

    def __rsub__(self, other: Operand) -> Expr:
        return number(other) - self

    def __rmul__(self, other: Operand) -> Expr:
        return number(other) * self

    def __rtruediv__(self, other: Operand) -> Expr:
        return number(other) / self


@lru_cache(maxsize=4096)
def _union(op: str, *others: frozenset[str]) -> frozenset[str]:
    """Trees are many, but these sets are few, so they are shared."""
    return frozenset((op,)).union(*others)


def number(value: Operand) -> Expr:
    """The tree of a rational number. A tree is returned as it is."""
    if isinstance(value, Expr):
        return value
    return _INTERNED.get(value.as_integer_ratio()) or Expr("num", value=Fraction(value))


def signum(value: Any) -> int:
    """-1, 0 or 1, for an exact number. A ball needs ``numerics.enclosures.balls.sign_of``."""
    return (value > 0) - (value < 0)


def bit_size(value: Fraction) -> int:
    return max(map(int.bit_length, value.as_integer_ratio()))


ZERO, ONE, HALF = number(0), number(1), number(Fraction(1, 2))
_MINUS_ONE = number(-1)
N, T, ALPHA, DELTA, MU, E, INFINITY = map(Expr, ("n", "t", "alpha", "delta", "mu", "E", "oo"))


def exp(x: Expr) -> Expr:
    return ONE if x is ZERO else Expr("exp", x)


def log(x: Expr) -> Expr:
    return ZERO if x is ONE else Expr("log", x)


def rpow(base: Expr, exponent: Expr) -> Expr:
    """exp(exponent * log(base)). Unlike a ``pow``, it has a value only for a positive base."""
    return base**exponent if exponent.is_number else Expr("rpow", base, exponent)


_TIDY: dict[str, Callable[..., Expr]] = {
    "add": Expr.__add__,
    "sub": Expr.__sub__,
    "mul": Expr.__mul__,
    "div": Expr.__truediv__,
    "pow": Expr.__pow__,
    "rpow": rpow,
    "neg": Expr.__neg__,
    "exp": exp,
    "log": log,
}


def rebuild(node: Expr, args: list[Expr]) -> Expr:
    """The operation of ``node`` on new arguments, tidied."""
    if not args:
        return node
    return _TIDY[node.op](*args) if node.op in _TIDY else Expr(node.op, *args)


def fold(root: Expr, visit: Callable[[Expr, list[V]], V], known: dict[Expr, V] | None = None) -> V:
    """Compute a value from the leaves up. ``known`` supplies values, and receives the new ones."""
    known = {} if known is None else known
    stack = [] if root in known else [root]
    while stack:
        node = stack[-1]
        values = []
        for arg in node.args:
            if arg not in known:
                stack.append(arg)
                break
            values.append(known[arg])
        else:
            known[node] = visit(node, values)
            stack.pop()
    return known[root]


def walk(root: Expr) -> list[Expr]:
    """Each distinct subtree once, arguments first."""
    seen: dict[Expr, None] = {}
    fold(root, lambda *_: None, seen)
    return list(seen)


def replaced(root: Expr, replacements: Mapping[Expr, Expr]) -> Expr:
    """Replace subtrees, all at once, and change nothing else."""
    return fold(root, lambda node, args: Expr(node.op, *args) if args else node, dict(replacements))


def substitute(root: Expr, replacements: Mapping[Expr, Operand]) -> Expr:
    """Replace subtrees, all at once, and compute with the new values."""
    return fold(root, rebuild, {old: number(new) for old, new in replacements.items()})


#: How tightly a printed expression binds.
SUM, PRODUCT, POWER, ATOM = range(4)
_OPERATORS = {
    "add": (" + ", SUM),
    "sub": (" - ", SUM),
    "mul": ("*", PRODUCT),
    "div": ("/", PRODUCT),
}


def _print(node: Expr, args: list[tuple[str, int]]) -> tuple[str, int]:
    def operand(index: int, level: int) -> str:
        text, binding = args[index]
        signed_right = index == 1 and text.startswith("-")
        return f"({text})" if binding < level or signed_right else text

    if node.is_number:
        text = rational_text(node.value)
        return text, PRODUCT if "/" in text or node.value < 0 else ATOM
    if not args:
        return node.op, ATOM
    if node.op in _OPERATORS:
        sign, level = _OPERATORS[node.op]
        return operand(0, level) + sign + operand(1, level + 1), level
    if node.op == "neg":
        return "-" + operand(0, PRODUCT), PRODUCT
    if node.op in ("pow", "rpow"):
        return f"{operand(0, ATOM)}^{operand(1, ATOM)}", POWER
    if node.op == "transpose":
        return operand(0, ATOM + node.args[0].is_number) + "'", ATOM  # 2' is not read
    name = "log" if node.op == "logb" else node.op
    return f"{name}({', '.join(text for text, _ in args)})", ATOM


#: The signs of ``left - right`` that each relation allows.
SIGNS: dict[str, frozenset[int]] = {
    "<": frozenset({-1}),
    "<=": frozenset({-1, 0}),
    "=": frozenset({0}),
    "!=": frozenset({-1, 1}),
    ">=": frozenset({0, 1}),
    ">": frozenset({1}),
}
#: The relation that holds exactly where the given one fails.
OPPOSITE = {a: b for a in SIGNS for b in SIGNS if SIGNS[b] == {-1, 0, 1} - SIGNS[a]}


@dataclass(frozen=True, repr=False)
class Statement:
    """A chain of relations, such as ``3/2 <= g < E - 1``."""

    terms: tuple[Expr, ...]
    relations: tuple[str, ...]

    def links(self) -> list[tuple[Expr, str, Expr]]:
        return list(zip(self.terms, self.relations, self.terms[1:], strict=False))

    def __repr__(self) -> str:
        return repr(self.terms[0]) + "".join(f" {r} {b!r}" for _, r, b in self.links())
