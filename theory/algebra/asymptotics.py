"""Exact limits and series in one variable, read off the germ."""

from collections.abc import Callable
from dataclasses import dataclass
from fractions import Fraction
from math import floor

from theory.algebra.germs import Expander, Germ, Terms
from theory.algebra.taylor import Taylor
from theory.derivation.formulas import IMPLICIT
from theory.errors import OutOfReachError
from theory.language.intervals import DEFAULT_RANGES, UNIT
from theory.language.tree import ONE, ZERO, Expr, Statement, exp, log, substitute, walk
from theory.reading.expansion import cyclic_defect

INFINITY = Expr("oo")
_X = Expr("distance")
_RANGES = {**DEFAULT_RANGES, "distance": UNIT, "y": UNIT, **{f"rate_{k}": UNIT for k in range(9)}}


@dataclass(frozen=True)
class Approach:
    """``variable`` tends to ``point``: to infinity, to 0 from above, or to 1 from below."""

    variable: Expr
    point: Expr

    @property
    def distance(self) -> Expr:
        """The positive quantity that tends to zero."""
        return self._swap(self.variable)

    def _swap(self, x: Expr) -> Expr:
        return {INFINITY: 1 / x, ZERO: x, ONE: 1 - x}[self.point]

    def localised(self, expression: Expr) -> Expr:
        return substitute(expression, {self.variable: self._swap(_X)})


@dataclass(frozen=True)
class Term:
    """``coefficient * distance^power * (-log distance)^logs``."""

    power: Fraction
    logs: int
    coefficient: Expr


@dataclass(frozen=True)
class Asymptotics:
    """It holds for those values of the other variable at which the ``assumptions`` hold."""

    leading: Term
    series: tuple[Term, ...] | None
    assumptions: tuple[Statement, ...]

    @property
    def limit(self) -> Expr | None:
        """None if it is infinite: then its sign is that of the leading coefficient."""
        scale = (-self.leading.power, self.leading.logs)
        return None if scale > (0, 0) else ZERO if scale < (0, 0) else self.leading.coefficient


def asymptotics(
    expression: Expr, approach: Approach, order: int, likely_sign: Callable[[Expr], int]
) -> Asymptotics:
    """For an elementary expression. Raises OutOfReachError if it has no power-log expansion.

    ``likely_sign`` guesses signs (0 for none). Each guess that is used becomes an assumption.
    """
    local, limiting_rates = _with_rate_series(approach.localised(expression), order + 2)
    guesses: dict[Expr, int] = {}
    expander = Expander((_X,), _RANGES, False, lambda x: guesses.setdefault(x, likely_sign(x)))
    germ, taylor = expander(local), expander.taylor[_X]
    if expander.parameters:
        raise OutOfReachError("the expression has no expansion in powers and logarithms")

    def term(power: Fraction, logs: int, coefficient: Expr) -> Term:
        if any(op.startswith("rest_") for op in coefficient.ops):
            raise OutOfReachError("too many orders of the cyclic rate cancel")
        return Term(power, logs, substitute(coefficient, limiting_rates))

    top = _leading(germ.num, taylor)
    bottom = _leading(germ.den, taylor) if germ.den else Term(Fraction(0), 0, ONE)
    leading = term(
        top.power - bottom.power, top.logs - bottom.logs, top.coefficient / bottom.coefficient
    )
    terms = [
        term(power + k, logs, taylor.field.tree(coefficient))
        for ((power, logs),), part in (() if germ.den else germ.num)
        for k in range(min(floor(order - power), order + 20) + 1)
        if (coefficient := taylor(part, k))
    ]
    needs = [(bottom.coefficient, "!="), *_analytic_if(germ.num + (germ.den or ()), taylor)]
    needs += [(value * sign, ">") for value, sign in guesses.items() if sign]
    assumptions = tuple(
        Statement((substitute(value, limiting_rates), ZERO), (relation,))
        for value, relation in dict.fromkeys(needs)
        if not (value.is_number and value.value > 0)
    )
    series = None if germ.den else tuple(sorted(terms, key=lambda t: (t.power, -t.logs)))
    return Asymptotics(leading, series, assumptions)


def _leading(terms: Terms, taylor: Taylor) -> Term:
    if not terms:
        return Term(Fraction(0), 0, ZERO)
    ((power, logs),), part = min(terms, key=lambda term: (term[0][0][0], -term[0][0][1]))
    return Term(power, logs, taylor.field.tree(taylor(part, 0)))


def _analytic_if(terms: Terms, taylor: Taylor) -> list[tuple[Expr, str]]:
    """What makes every part analytic at distance zero."""
    needs = []
    for node in (node for _, part in terms for node in walk(part)):
        if node.op == "div":
            needs.append((taylor(node.args[1], 0), "!="))
        elif node.op == "log" or (node.op == "pow" and not node.args[1].is_integer):
            needs.append((taylor(node.args[0], 0), ">"))
    return [(taylor.field.tree(value), relation) for value, relation in needs]


def vanishes_in_the_limit(local: Expr, whole_power: bool = False) -> bool:
    """Whether a localised expression is a positive power of the distance times an analytic part."""
    expander = Expander((_X,), _RANGES)
    match expander(local):
        case Germ([([(power, 0)], _)], None) if not expander.parameters:
            return power > 0 and (power.denominator == 1 or not whole_power)
    return False


def _coefficient(expression: Expr, power: int) -> Expr:
    expander = Expander((_X,), _RANGES)
    taylor = expander.taylor[_X]
    for ((lowest, logs),), part in expander(expression).num:
        if not logs and lowest <= power and not expander.parameters:
            return taylor.field.tree(taylor(part, int(power - lowest)))
    return ZERO


def _with_rate_series(local: Expr, order: int) -> tuple[Expr, dict[Expr, Expr]]:
    """Replace cyclic rates by their series, found order by order from the implicit equation.

    The remainder is an unknown multiple of the next power, so a result that needs it shows that.
    """
    replacements: dict[Expr, Expr] = {}
    limiting: dict[Expr, Expr] = {}
    for node in walk(local):
        if node.op not in IMPLICIT:
            continue
        t, n = node.args[0], node.args[1] if node.op == "rho_ccd" else None
        grows = n is not None and _X.op in n.ops
        rate = Expr(f"rate_{len(replacements)}")
        if n is not None and grows and _X.op not in t.ops and _coefficient(n, -1) is not ZERO:
            limiting[rate] = Expr("rho_ccd_inf", t)
            series = _for_large_n(rate, t, n, order)
        elif not grows and _X.op in t.ops and vanishes_in_the_limit(1 - t, whole_power=True):
            series = _near_one(t, n, order)
        elif _X.op not in node.ops:
            limiting[rate], replacements[node] = node, rate
            continue
        else:
            raise OutOfReachError("the cyclic rate has no power series here")
        replacements[node] = series + Expr(f"rest_{len(replacements)}") * _X ** (order + 1)
    first = {value: symbol for symbol, value in reversed(limiting.items())}
    merged = substitute(substitute(local, replacements), {s: first[v] for s, v in limiting.items()})
    return merged, limiting


def _for_large_n(limit: Expr, t: Expr, n: Expr, order: int) -> Expr:
    """At n = ∞ the defect's slope in the rate is (t - rate)/rate²."""
    series = limit
    for k in range(1, order + 1):
        series -= _coefficient(cyclic_defect(series, t, n), k) * limit**2 / (t - limit) * _X**k
    return series


def _near_one(t: Expr, n: Expr | None, order: int) -> Expr:
    """With rate = exp(-v), the equation is log T(v) = log t, and log T has slope -1/2 at v = 0."""
    v = -2 * log(t)
    for k in range(2, order + 1):
        weight = (
            v / (exp(v) - 1) if n is None else (n - 1) * (1 - exp(-v / n)) / (exp(v - v / n) - 1)
        )
        v += 2 * _coefficient(log(weight) - log(t), k) * _X**k
    return exp(-v)
