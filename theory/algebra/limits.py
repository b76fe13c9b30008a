"""Limits in one variable, proved by expanding the expression in powers of the distance X.

Each subexpression f is written as

    f = exp(G) (Σ c X^a + O(X^(last + ε))),   for some ε > 0,

where the sum has the powers a <= last, and ``last`` is raised on demand. The *scale* G is a finite
series that is unbounded, or none. A coefficient c may involve the *depth* L = -log X, but grows and
falls more slowly than any power of X. Its own sign and limit come from expanding it in turn, in
1/L. What is left is free of the variable, and every sign needed of it is required of ``Signs``.
"""

from __future__ import annotations

from dataclasses import dataclass
from fractions import Fraction
from functools import cache
from math import floor, lcm
from typing import Protocol

from theory.algebra import series
from theory.algebra.cyclic_roots import W, cyclic_rate, lambert
from theory.algebra.normal_form import Field, is_zero
from theory.algebra.rational_functions import Element
from theory.algebra.rationals import to_fraction
from theory.algebra.series import Series, scaled, total
from theory.deadline import check_time
from theory.errors import OutOfReachError
from theory.language.intervals import DEFAULT_RANGES, POSITIVE, UNIT
from theory.language.tree import INFINITY, ONE, ZERO, Expr, exp, log, number, substitute
from theory.lazy import lazy

X, DEPTH = Expr("distance"), Expr("depth")
_RANGES = {**DEFAULT_RANGES, "y": UNIT, "z": POSITIVE, X.op: UNIT, DEPTH.op: POSITIVE}
_MAX_CANCELLED, _MAX_STEPS, _MAX_LEVELS = 16, 24, 4
_NOUGHT = Fraction(0)


@dataclass(frozen=True)
class Approach:
    """``variable`` tends to ``point``: to infinity, to 0 from above, or to 1 from below."""

    variable: Expr
    point: Expr

    def swap(self, x: Expr) -> Expr:
        """From the variable to its distance from the point, and back."""
        return {INFINITY: 1 / x, ZERO: x, ONE: 1 - x}[self.point]

    def localised(self, expression: Expr) -> Expr:
        return substitute(expression, {self.variable: self.swap(X)})


class Signs(Protocol):
    """Knowledge of quantities that do not involve the limit's variable."""

    def likely_sign(self, value: Expr) -> int:
        """A guess, or 0 for none. Nothing rests on it."""

    def require(self, value: Expr, relation: str) -> None:
        """Returns if ``value relation 0``, and otherwise raises OutOfReachError."""


class Expansion:
    """Expansions of elementary expressions in X that have values for all small X > 0."""

    def __init__(self, signs: Signs, level: int = 0) -> None:
        if level > _MAX_LEVELS:
            raise OutOfReachError("logarithms are nested too deep")
        self._signs, self._level = signs, level
        self.field = Field(_RANGES, self._sign)
        self._one, self._grain = self.field.lift(1), 1  # all powers so far are multiples of 1/grain
        self._terms: dict[Expr, tuple[Fraction, Series]] = {}
        self._plain, self._shape = cache(self._in_plain_operations), cache(self._shape_of)
        self._valuation = cache(self._valuation_of)

    def limit(self, node: Expr) -> Expr:
        """A value that is free of X, or oo or -oo."""
        if X.op not in node.ops:
            return node
        scale = self._scale(node)
        if scale and self._sign_of(scale[min(scale)]) > 0 and self.limit(1 / node) is ZERO:
            return INFINITY * self.sign(node)
        terms = self.terms(node, _NOUGHT)
        if terms and min(terms) < 0:
            return INFINITY * self._sign_of(terms[min(terms)])
        return self._slower_limit(terms[_NOUGHT]) if terms else ZERO

    def sign(self, node: Expr) -> int:
        """The sign that the expression keeps for all small X."""
        return 0 if self._valuation(node) is None else self._sign_of(self._leading(node))

    def require(self, node: Expr, relation: str) -> None:
        """Returns if ``node relation 0`` for all small X. The relation is >, >= or !=."""
        if X.op not in node.ops:
            self._signs.require(node, relation)
        elif self._valuation(node) is not None:
            self._require(self._leading(node), "!=" if relation == "!=" else ">")
        elif relation != ">=":
            raise OutOfReachError("a part that must not vanish does so identically")

    def terms(self, node: Expr, last: Fraction, scale: Series | None = None) -> Series:
        """The terms of node/exp(scale), up to the power ``last``."""
        if self._scale(node) != (scale or {}):
            self._require_negligible(node, last, scale or {})
            return {}
        if node not in self._terms or self._terms[node][0] < last:
            check_time()
            self._terms[node] = last, self._expanded(node, last)
        return {a: c for a, c in self._terms[node][1].items() if a <= last}

    def tree(self, terms: Series) -> Expr:
        """The sum of the terms, as an expression in X."""
        whole = sum((self.field.tree(c) * X**power for power, c in terms.items()), ZERO)
        return substitute(whole, {DEPTH: -log(X)})

    # Coefficients

    @lazy
    def _slower(self) -> Expansion:
        return Expansion(self._signs, self._level + 1)

    def _in_depth(self, value: Expr) -> Expr:
        return substitute(value, {DEPTH: 1 / X})

    def _slower_limit(self, c: Element) -> Expr:
        value = self.field.tree(c)
        return self._slower.limit(self._in_depth(value)) if DEPTH.op in value.ops else value

    def _require(self, c: Element, relation: str) -> None:
        sign, value = self.field.strict_sign(c), self.field.tree(c)
        if sign > 0 or (sign and relation == "!="):
            return
        if DEPTH.op in value.ops:
            self._slower.require(self._in_depth(value), relation)
        else:
            self._signs.require(value, relation)

    def _sign(self, value: Expr) -> int:
        """1 or -1, which has then been shown, or 0 if it is not known."""
        try:
            if DEPTH.op in value.ops:
                return self._slower.sign(self._in_depth(value))
            if sign := self._signs.likely_sign(value):
                self._signs.require(value * sign, ">")
        except OutOfReachError:
            return 0
        return sign

    def _sign_of(self, c: Element) -> int:
        if sign := self.field.strict_sign(c) or self._sign(self.field.tree(c)):
            return sign
        raise OutOfReachError(f"it depends on the sign of {self.field.tree(c)}")

    # Scales and leading powers

    def _scale(self, node: Expr) -> Series:
        return self._shape(node)[0]

    def _valuation_of(self, node: Expr) -> Fraction | None:
        """The lowest power of node/exp(scale), or None if the node is zero."""
        (scale, start), extra = self._shape(node), _NOUGHT
        if start is None:
            return None
        self._grain = lcm(self._grain, start.denominator)
        while not (terms := self.terms(node, start + extra, scale)):
            if extra == 2 and is_zero(node, _RANGES):
                return None
            if extra > _MAX_CANCELLED:
                raise OutOfReachError("too many orders cancel")
            doubled = 2 * extra or Fraction(1, self._grain)
            extra = min(doubled, Fraction(floor(extra) + 1))
        return min(terms)

    def _leading(self, node: Expr) -> Element:
        if (lowest := self._valuation(node)) is None:
            raise OutOfReachError("a part that must not vanish does so identically")
        return self.terms(node, lowest, self._scale(node))[lowest]

    def _shape_of(self, whole: Expr) -> tuple[Series, Fraction | None]:
        """The scale, and a power from which to look for the lowest. It is None for a zero."""
        node = self._plain(whole)
        if X.op not in node.ops:
            return {}, _NOUGHT if self.field(node) else None
        if node is X:
            return {}, Fraction(1)
        a, b = node.args[0], node.args[-1]
        match node.op:
            case "add" | "sub" | "neg":
                faster = total(self._scale(b), scaled(self._scale(a), -1))
                top = self._scale(b if faster and self._sign_of(faster[min(faster)]) > 0 else a)
                starts = [self._shape(x)[1] for x in (a, b) if self._scale(x) == top]
                return top, min((start for start in starts if start is not None), default=_NOUGHT)
            case "mul":
                p, q = self._valuation(a), self._valuation(b)
                return total(
                    self._scale(a), self._scale(b)
                ), None if p is None or q is None else p + q
            case "pow":
                self.require(a, "!=" if b.is_integer else ">")
                return scaled(self._scale(a), b.value), b.value * (self._valuation(a) or 0)
            case "exp":
                return self._exponent_split(a)[:2]
        return {}, _NOUGHT

    def _exponent_split(self, exponent: Expr) -> tuple[Series, Fraction, Element]:
        """G, p and c such that exponent = G - p L + c + O(X^ε), with c = o(L)."""
        scale = self.terms(exponent, _NOUGHT)
        c, depth = scale.pop(_NOUGHT, self._one * 0), self.field(DEPTH)
        limit = self._slower_limit(c / depth) if DEPTH.op in self.field.tree(c).ops else ZERO
        if INFINITY.op in limit.ops:
            return total(scale, {_NOUGHT: c}), _NOUGHT, c * 0
        slope = self.field(limit)
        whole = divmod(slope.num, slope.den)[0]  # its constant term, so that t^(n+1) is t t^n
        power = -to_fraction(whole[(0,) * whole.context().nvars()])
        return total(scale, {_NOUGHT: (slope + power) * depth}), power, c - slope * depth

    def _require_negligible(self, node: Expr, last: Fraction, scale: Series) -> None:
        """exp(D) X^v is O(X^(last + ε)) if v - lim D/L > last, where D is the excess in scale."""
        if (lowest := self._valuation(node)) is None:
            return
        excess = total(self._scale(node), scaled(scale, -1))
        if min(excess) < 0:
            self._require(-excess[min(excess)], ">")
        elif (slope := self._slower_limit(excess[_NOUGHT] / self.field(DEPTH))) is INFINITY:
            raise OutOfReachError("a part grows faster than any power")
        elif slope is not -INFINITY:
            self._require(-self.field(slope) + (lowest - last), ">")

    # Terms

    def _in_plain_operations(self, node: Expr) -> Expr:
        if X.op not in node.ops or node is X:
            return node
        a, b = node.args[0], node.args[-1]
        match node.op:
            case "div":
                return Expr("mul", a, Expr("pow", b, number(-1)))
            case "pow" if b.is_integer and 2 <= b.value <= 64:  # the base may vanish
                return Expr("mul", a ** (b.value // 2), a ** (b.value - b.value // 2))
            case "pow" if b.is_number and b.value > 0 and self._valuation(a) is None:
                return ZERO
            case "pow" | "rpow" if not b.is_number or b.value.denominator > 64:
                return exp(b * log(a))
            case "rho_ccd" | "rho_ccd_inf":
                size = b if node.op == "rho_ccd" else None
                return self._plain(cyclic_rate(a, size, self.limit, lambda x: self.require(x, ">")))
            case "lambert":
                return lambert(a)
        return node

    def _expanded(self, whole: Expr, last: Fraction) -> Series:
        (scale, start), node = self._shape(whole), self._plain(whole)
        if start is None:
            return {}
        if X.op not in node.ops or node is X:
            return {start: self._one if node is X else self.field(node)}
        a, b = node.args[0], node.args[-1]
        match node.op:
            case "neg":
                return scaled(self.terms(a, last, scale), -1)
            case "add" | "sub":
                second = scaled(self.terms(b, last, scale), 1 if node.op == "add" else -1)
                return total(self.terms(a, last, scale), second)
            case "mul":
                left, right = (self._relative(x, last - start) for x in (a, b))
                return series.product(left, right, last)
            case "pow":
                c, small = self._factored(a, last - start)
                power = series.power_of(small, b.value, last - start, self._one)
                return scaled(power, self.field.power(c, b.value), start)
            case "exp":
                small = {p: c for p, c in self.terms(a, last - start).items() if p > 0}
                factor = self.field.exp(self._exponent_split(a)[2])
                return scaled(series.exp_of(small, last - start, self._one), factor, start)
            case "log":
                self.require(a, ">")
                c, small = self._factored(a, last)
                constant = self.field.log(c) - self.field(DEPTH) * (self._valuation(a) or 0)
                varying = series.log_of(small, last, self._one)
                return total(self._scale(a), {_NOUGHT: constant}, varying)
            case "root":
                return self._root(node, last)
            case "decay" if last <= 0 and not self.terms(a, _NOUGHT):
                large = self.terms(-log(a), _NOUGHT)
                if large.keys() == {0}:
                    return {_NOUGHT: self.field(Expr("lambert", self.field.tree(large[_NOUGHT])))}
        raise OutOfReachError("the expression has no such expansion")

    def _root(self, node: Expr, last: Fraction) -> Series:
        """Newton's steps with a fixed slope, until the defect has no terms up to ``last``."""
        defect, y, slope = node.args
        for _ in range(_MAX_STEPS):
            self.require(y, ">")
            if not (miss := self.terms(substitute(defect, {W: y}), last)):
                return self.terms(y, last)
            y -= self.tree(miss) / slope
        raise OutOfReachError("the series of the cyclic rate converges too slowly")

    def _relative(self, node: Expr, orders: Fraction) -> Series:
        """The terms up to ``orders`` beyond the lowest."""
        return self.terms(
            node, (self._valuation(node) or 0) + max(orders, _NOUGHT), self._scale(node)
        )

    def _factored(self, node: Expr, orders: Fraction) -> tuple[Element, Series]:
        """c and e such that the node is exp(G) c X^v (1 + e). The caller shows that c is not 0."""
        terms = self._relative(node, orders)
        lowest = min(terms)
        c = terms.pop(lowest)
        return c, scaled(terms, self._one / c, -lowest)
