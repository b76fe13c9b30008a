"""The behaviour of an expression where one or two coordinates tend to zero.

An expression is rewritten, exactly, as a quotient of sums of terms

    x^a (-log x)^l  y^b (-log y)^m  A(x, y),

with each A analytic up to the edges x = 0 and y = 0. Wherever an A vanishes along an edge, the
order is found by exact algebra and moved into the monomial. That is how removable singularities
and equalities at an end of the domain are dealt with, without cutting off a margin.

A part that has no such form (t^n, say) becomes a *parameter*: a symbol about which the algebra
assumes nothing, to be bounded numerically later.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from fractions import Fraction
from typing import TypeAlias

from theory.algebra.normal_form import Field
from theory.algebra.taylor import Taylor, without_over
from theory.errors import OutOfReachError
from theory.language.intervals import Interval
from theory.language.tree import ONE, ZERO, Expr, exp, fold, log, number

MAX_VANISHING = 16
_MAX_TERMS = 80

#: For each singular coordinate x, the (a, l) of x^a (-log x)^l.
Monomial: TypeAlias = tuple[tuple[Fraction, int], ...]
Terms: TypeAlias = tuple[tuple[Monomial, Expr], ...]


@dataclass(frozen=True)
class Germ:
    """``num / den``. The denominator is None unless it has several terms or a logarithm."""

    num: Terms
    den: Terms | None = None


@dataclass(frozen=True)
class Parameter:
    """``symbol`` stands for ``op`` of the ``arguments``: exp, log, a power, or the cyclic rate."""

    symbol: Expr
    op: str
    arguments: tuple[Germ, ...]
    exponent: Fraction


class Expander:
    """Germs about ``axes = 0``. The axes, and other symbols, lie in their ``ranges``.

    With ``rough``, roots of analytic parts become parameters too. That copes with a root whose
    argument touches zero, as where two eigenvalues cross.

    An order of vanishing needs to hold only near one point of an edge: where the part is analytic,
    it then holds along the edge. ``local_sign`` gives signs at such a point.
    """

    def __init__(
        self,
        axes: tuple[Expr, ...],
        ranges: Mapping[str, Interval],
        rough: bool = False,
        local_sign: Callable[[Expr], int] | None = None,
    ) -> None:
        self.axes, self.rough = axes, rough
        self.field = Field(ranges)
        local = Field(ranges, local_sign)
        self.taylor = {axis: Taylor(local, axis) for axis in axes}
        self.parameters: list[Parameter] = []
        self.unit: Monomial = tuple((Fraction(0), 0) for _ in axes)
        self._known: dict[Expr, Germ] = {}

    def __call__(self, expression: Expr) -> Germ:
        try:
            return fold(expression, self._apply, self._known)
        except ZeroDivisionError:
            raise OutOfReachError("a divisor vanishes identically") from None

    def _apply(self, node: Expr, args: list[Germ]) -> Germ:
        match node.op, args:
            case _, [] if node in self.axes:
                return Germ(((self._along(node, Fraction(1), 0), ONE),))
            case _, []:
                return self._analytic(node)
            case "neg", [a]:
                return _negated(a)
            case "add", [a, b]:
                return self._add(a, b)
            case "sub", [a, b]:
                return self._add(a, _negated(b))
            case "mul", [a, b]:
                return self._multiply(a, b)
            case "div", [a, b]:
                return self._multiply(a, self._inverse(b))
            case "exp", [a]:
                return self._exp(a)
            case "log", [a]:
                return self._log(a)
            case "pow", [a, _] if node.args[1].is_number:
                return self._power(a, node.args[1].value)
            case "rpow", [a, b]:
                return self._exp(self._multiply(b, self._log(a)))
            case "rho_ccd", [t, n]:
                return self._analytic(self._parameter("rho_ccd", t, self._inverse(n)))
            case "rho_ccd_inf", [t]:
                return self._analytic(self._parameter("rho_ccd", t, Germ(())))
        raise OutOfReachError(f"'{node.op}' has no expansion here")

    def _along(self, axis: Expr, power: Fraction, logs: int) -> Monomial:
        return tuple((power, logs) if other is axis else (Fraction(0), 0) for other in self.axes)

    def _analytic(self, part: Expr) -> Germ:
        return Germ(() if part is ZERO else ((self.unit, part),))

    def _divided_out(self, monomial: Monomial, part: Expr) -> Terms:
        """The term, with the exact order of vanishing along each edge moved into the monomial."""
        orders = []
        for axis, (power, logs) in zip(self.axes, monomial, strict=True):
            order = 0
            while part is ZERO or not self.taylor[axis](part, 0):
                if part is ZERO or (order in (0, 4) and self._vanishes(part, axis, order)):
                    return ()
                if order == MAX_VANISHING:
                    raise OutOfReachError(f"a part vanishes beyond order {MAX_VANISHING}")
                part, order = Expr("over", part, axis), order + 1
            orders.append((power + order, logs))
        return ((tuple(orders), part),)

    def _vanishes(self, part: Expr, axis: Expr, order: int) -> bool:
        """Whether the part is zero everywhere. The full normal form is costly, so it comes late.

        Local signs must play no part here: a dropped term is never checked to be analytic.
        """
        if order == 0 and axis.op in part.ops:
            return False
        try:
            return not self.field(without_over(part))
        except OutOfReachError:
            return False

    def _collected(self, terms: Iterable[tuple[Monomial, Expr]]) -> Terms:
        """Terms whose monomials differ by whole powers are added into one."""
        classes: dict[Monomial, list[tuple[Monomial, Expr]]] = {}
        for term in terms:
            classes.setdefault(tuple((a % 1, logs) for a, logs in term[0]), []).append(term)
        if len(classes) > _MAX_TERMS:
            raise OutOfReachError("the expansion has too many terms")
        result: Terms = ()
        for members in classes.values():
            lowest = tuple(map(min, zip(*(monomial for monomial, _ in members), strict=True)))
            total = sum((self._absorbed(m, part, lowest) for m, part in members), ZERO)
            result += self._divided_out(lowest, total) if len(members) > 1 else (members[0],)
        return result

    def _absorbed(self, monomial: Monomial, part: Expr, lowest: Monomial) -> Expr:
        for axis, (power, _), (base, _) in zip(self.axes, monomial, lowest, strict=True):
            part *= axis ** (power - base)
        return part

    def _product(self, a: Terms | None, b: Terms | None) -> Terms | None:
        if a is None or b is None:
            return b if a is None else a
        return self._collected(
            (tuple((p + q, k + m) for (p, k), (q, m) in zip(left, right, strict=True)), f * g)
            for left, f in a
            for right, g in b
        )

    def _add(self, a: Germ, b: Germ) -> Germ:
        if a.den == b.den:
            return Germ(self._collected(a.num + b.num), a.den)
        left, right = self._product(a.num, b.den) or (), self._product(b.num, a.den) or ()
        return Germ(self._collected(left + right), self._product(a.den, b.den))

    def _multiply(self, a: Germ, b: Germ) -> Germ:
        return Germ(self._product(a.num, b.num) or (), self._product(a.den, b.den))

    def _single(self, germ: Germ) -> tuple[Monomial, Expr] | None:
        """The one term of a germ that is a product of powers and an analytic part."""
        if germ.den is None and len(germ.num) == 1 and not any(logs for _, logs in germ.num[0][0]):
            return germ.num[0]
        return None

    def _inverse(self, germ: Germ) -> Germ:
        if not germ.num:
            raise ZeroDivisionError
        top = Germ(germ.den or ((self.unit, ONE),))
        if single := self._single(Germ(germ.num)):
            monomial, part = single
            return self._multiply(top, Germ(((tuple((-a, 0) for a, _ in monomial), 1 / part),)))
        return Germ(top.num, germ.num)

    def _power(self, germ: Germ, exponent: Fraction) -> Germ:
        if exponent < 0:
            return self._inverse(self._power(germ, -exponent))
        if not germ.num:
            return germ if exponent else self._analytic(ONE)
        if single := self._single(germ):
            monomial, part = single
            if self.rough and exponent.denominator > 1:
                part = self._parameter("pow", self._analytic(part), exponent=exponent)
            else:
                part **= exponent
            return Germ(((tuple((a * exponent, 0) for a, _ in monomial), part),))
        if exponent.denominator > 1 or exponent > MAX_VANISHING:
            if exponent.denominator == 1:
                raise OutOfReachError("a power is too high to expand")
            return self._analytic(self._parameter("pow", germ, exponent=exponent))
        result = self._analytic(ONE)
        for _ in range(int(exponent)):
            result = self._multiply(result, germ)
        return result

    def _log(self, germ: Germ) -> Germ:
        single = self._single(germ)
        if single is None:
            return self._analytic(self._parameter("log", germ))
        monomial, part = single
        edges = tuple(
            (self._along(axis, Fraction(0), 1), number(-power))
            for axis, (power, _) in zip(self.axes, monomial, strict=True)
            if power
        )
        return Germ(edges + self._divided_out(self.unit, log(part)))

    def _exp(self, germ: Germ) -> Germ:
        if germ.den is not None:
            return self._analytic(self._parameter("exp", germ))
        powers, smooth, wild = dict.fromkeys(self.axes, Fraction(0)), ZERO, []
        bare_logs = {self._along(axis, Fraction(0), 1): axis for axis in self.axes}
        for monomial, part in germ.num:
            if all(a >= 0 and a.denominator == 1 and not logs for a, logs in monomial):
                smooth += self._absorbed(monomial, part, self.unit)
            elif monomial in bare_logs and part.is_number:
                powers[bare_logs[monomial]] -= part.value
            else:
                wild.append((monomial, part))
        part = exp(smooth) * (self._parameter("exp", Germ(tuple(wild))) if wild else ONE)
        return Germ(((tuple((power, 0) for power in powers.values()), part),))

    def _parameter(self, op: str, *arguments: Germ, exponent: Fraction = Fraction(1)) -> Expr:
        symbol = Expr(f"parameter_{len(self.parameters)}")
        self.parameters.append(Parameter(symbol, op, arguments, exponent))
        return symbol


def _negated(germ: Germ) -> Germ:
    return Germ(tuple((monomial, -part) for monomial, part in germ.num), germ.den)
