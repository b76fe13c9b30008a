"""A written scalar, read as a formula: its value, and what must hold for it to have one.

``applied`` makes both, one operation at a time and from the same arguments, so the two cannot
disagree. It is the only source of ``rpow``, whose base the algebra may take to be positive.

The names are smooth for every integer n >= 2 and 0 < t < 1: that is part of the claims
``derived-*``. So only what is written around them gives rise to conditions.
"""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from functools import cache, lru_cache

from theory.algebra.calculus import differentiate
from theory.derivation.results import Formulas, derived
from theory.errors import InputError, OutOfReachError
from theory.language.functions import by_definitions
from theory.language.names import IMPLICIT, QUANTITIES
from theory.language.tree import (
    DELTA,
    HALF,
    SIGNS,
    ZERO,
    E,
    Expr,
    N,
    Operand,
    Statement,
    T,
    exp,
    fold,
    rebuild,
    rpow,
    substitute,
    walk,
)

_TOTAL = frozenset({"add", "sub", "mul", "neg", "exp", "max", "diff"})
#: The operations that a formula may be written with.
ELEMENTARY = _TOTAL | {"div", "log", "sqrt", "pow", "rpow", *QUANTITIES}
INTEGER_VARIABLES = frozenset("nijkl")


@dataclass(frozen=True)
class Condition:
    """``gap``, the value of ``written``, must stand in ``relation`` to 0 for ``node`` to exist."""

    written: Expr
    gap: Expr
    relation: str
    node: Expr
    _fault: str

    @property
    def statement(self) -> Statement:
        return Statement((self.written, ZERO), (self.relation,))

    @property
    def signs(self) -> frozenset[int]:
        return SIGNS[self.relation]

    @property
    def fault(self) -> str:
        return self._fault.format(node=self.node, part=self.written)


@dataclass(frozen=True)
class Formula:
    """Where the ``needs`` hold, ``written`` equals ``value``, which has no names or derivatives.

    The needs are sufficient, and inner ones come first: each has a value once those before it hold.
    """

    written: Expr
    value: Expr
    needs: tuple[Condition, ...]

    def at(self, point: Mapping[Expr, Operand]) -> "Formula":
        """With values for some of the variables."""
        needs = tuple(replace(need, gap=substitute(need.gap, point)) for need in self.needs)
        return Formula(self.written, substitute(self.value, point), needs)


def formula_of(
    written: Expr, formulas: Formulas = derived, point: Mapping[Expr, Operand] | None = None
) -> Formula:
    """Read a scalar. For use at one ``point`` only, (-1)^n and g(n/2) can be read too."""
    return _formula_of(by_definitions(written), formulas, tuple((point or {}).items()))


@lru_cache(maxsize=4096)
def _formula_of(
    written: Expr, formulas: Formulas, point: tuple[tuple[Expr, Operand], ...]
) -> Formula:
    varying: dict[Expr, set[str]] = {}
    for node in walk(written) if "diff" in written.ops else ():
        for inner in walk(node.args[0]) if node.op == "diff" else ():
            varying.setdefault(inner, set()).add(node.args[1].op)
    values: dict[Expr, Expr] = {}
    needs: dict[tuple[Expr, str], Condition] = {}

    def visit(node: Expr, _: list[Expr]) -> Expr:
        value, own = applied(node, values.__getitem__, varying.get(node, set()), dict(point))
        needs.update({(need.written, need.relation): need for need in own})
        return _unfolded(value, formulas) if node.op in QUANTITIES or node.op == "diff" else value

    return Formula(written, fold(written, visit, values), tuple(needs.values()))


def applied(
    node: Expr, value: Callable[[Expr], Expr], varying: set[str], point: Mapping[Expr, Operand]
) -> tuple[Expr, list[Condition]]:
    """The value of one operation, given the ``value`` of its parts, and what it needs.

    If it is differentiated, in the variables ``varying``, it has to be smooth in them.
    """
    args = list(map(value, node.args))

    def need(part: Expr, relation: str, fault: str) -> Condition:
        return Condition(part, value(part), relation, node, fault)

    def non_zero(divisor: Expr) -> Condition:
        """A power vanishes where its base does, and the base may show that by changing sign."""
        while divisor.op == "pow" and divisor.args[1].is_integer and divisor.args[1].value > 0:
            divisor = divisor.args[0]
        return need(divisor, "!=", "division by zero in {node}")

    def at_point(part: Expr) -> Expr:
        return part if varying & part.ops else substitute(part, point)

    def power(exponent: Expr) -> tuple[Expr, list[Condition]]:
        base, fixed = node.args[0], at_point(exponent)
        if fixed.is_integer:
            needs = [non_zero(base)] if fixed.value < 0 else []
        elif fixed.value > 0 and not varying & args[0].ops:
            needs = [need(base, ">=", "{node} is a root of a negative number")]
        else:
            needs = [
                need(base, ">", "{node} is taken to have a value only where {part} is positive")
            ]
        if args[0] is E and node.op != "sqrt":
            return exp(exponent), needs
        return rpow(args[0], fixed if fixed.is_number else exponent), needs

    def call() -> list[Condition]:
        needs = []
        for parameter, given in zip(QUANTITIES[node.op].arguments, node.args, strict=False):
            if parameter == "t":
                fault = "{node} needs its first argument strictly between 0 and 1"
                needs += [
                    need(given, ">", fault),
                    Condition(1 - given, 1 - value(given), ">", node, fault),
                ]
            elif not is_integer_valued(at_point(value(given))):
                raise InputError(f"In {node}, the size {given} is not plainly an integer.")
            else:
                fault = "{node} needs a size of at least 2"
                needs.append(Condition(given - 2, value(given) - 2, ">=", node, fault))
        return needs

    match node.op:
        case op if not args or op in _TOTAL:
            return rebuild(node, args), []
        case "div":
            return rebuild(node, args), [non_zero(node.args[1])]
        case "log":
            return rebuild(node, args), [
                need(node.args[0], ">", "{node} needs a positive argument")
            ]
        case "sqrt":
            return power(HALF)
        case "pow" | "rpow":
            return power(args[1])
        case op if op in QUANTITIES:
            return rebuild(node, args), call()
    raise OutOfReachError(f"'{node.op}' is not an operation of scalar formulas")


def symbols_of(scalar: Expr) -> set[str]:
    return {node.op for node in walk(scalar) if not node.args} - {"num", "E", "pi"}


def is_integer_valued(size: Expr) -> bool:
    """Whether it is plainly an integer: a polynomial in integers, or a power n of one."""
    return all(
        node.is_integer
        or node.op in INTEGER_VARIABLES
        or node.op in ("add", "sub", "mul", "neg")
        or (node.op in ("pow", "rpow") and (node.args[1] is N or node.args[1].value > 0))
        for node in walk(size)
    )


@lru_cache(maxsize=4096)
def expand(scalar: Expr, formulas: Formulas = derived) -> Expr:
    """A scalar that is known to have a value, with names written out and derivatives taken."""
    return fold(by_definitions(scalar), lambda node, args: _unfolded(rebuild(node, args), formulas))


def _unfolded(node: Expr, formulas: Formulas) -> Expr:
    if node.op in QUANTITIES:
        given = dict(zip(map(Expr, QUANTITIES[node.op].arguments), node.args, strict=False))
        if "t" in given.get(N, N).ops:
            raise InputError(f"In {node}, the size must be an integer, so it cannot involve t.")
        return _called(node.op, formulas, tuple(given.items()))
    if node.op == "diff":
        return differentiate(*node.args)
    return node.args[0] ** HALF if node.op == "sqrt" else node


@lru_cache(maxsize=1024)
def _called(name: str, formulas: Formulas, given: tuple[tuple[Expr, Expr], ...]) -> Expr:
    return substitute(_body(name, formulas), dict(given))


@cache
def _body(name: str, formulas: Formulas) -> Expr:
    if name in IMPLICIT:
        return Expr(name, *map(Expr, QUANTITIES[name].arguments))
    return formula_of(formulas(name), formulas).value


def in_delta(value: Expr) -> Expr:
    """A value in n and t, on the matrices δI + (1-δ)11', where t = (δ - 1)(n - 1)."""
    alpha = T / (N - 1)
    return substitute(value, {1 + alpha: DELTA, alpha: DELTA - 1, T: (DELTA - 1) * (N - 1)})
