"""Formulas as a mathematician would write them: logarithms and powers combined, and factored.

The normal form splits log(10/9) into three logarithms, and (1 - 1/n)^n into two powers. Where such
atoms only ever occur together, a new generator takes their place. Nothing rests on this module: a
form is used only if the normal form shows it to equal the original.
"""

from fractions import Fraction
from functools import cache
from itertools import permutations
from math import gcd, lcm

from theory.algebra.normal_form import Field, is_zero
from theory.algebra.rational_functions import GENERATORS, Element, Polynomial, by_powers
from theory.algebra.rationals import to_fmpq, to_fraction
from theory.errors import OutOfReachError
from theory.language.intervals import DEFAULT_RANGES, POSITIVE
from theory.language.tree import (
    HALF,
    ONE,
    ZERO,
    E,
    Expr,
    N,
    bit_size,
    exp,
    fold,
    log,
    number,
    rebuild,
    walk,
)
from theory.reading.formulas import expand

_RANGES = {**DEFAULT_RANGES, "depth": POSITIVE}
_LONGEST, _HIGHEST_POWER, _LONGEST_POWER_BITS = 6000, 12, 64


def tidied(expression: Expr) -> Expr:
    return Tidier([expression])(expression)


def with_values(expression: Expr, values: dict[Expr, Expr]) -> Expr:
    """Like ``substitute``, but 0.999^1000 is not multiplied out."""

    def visit(node: Expr, args: list[Expr]) -> Expr:
        value = rebuild(node, args)
        is_long = node.op in ("pow", "rpow") and bit_size(value.value) > _LONGEST_POWER_BITS
        return Expr("pow", *args) if is_long else value

    return fold(expression, visit, dict(values))


def _shortest(forms: list[Expr]) -> Expr:
    return min(forms, key=lambda form: len(str(form)))


def _sum(terms: list[Expr]) -> Expr:
    """In their order and without brackets. It opens with a plus, or else is minus such a sum."""
    terms = [x for term in terms for x in _addends(term)]
    first = next((x for x in terms if not (x.op == "neg" or x.value < 0)), None)
    if first is None:
        return -sum((-x for x in terms), ZERO)
    terms.remove(first)
    return sum(terms, first)


def _addends(term: Expr) -> list[Expr]:
    if term.op not in ("add", "sub"):
        return [term]
    return [*_addends(term.args[0]), term.args[1] if term.op == "add" else -term.args[1]]


class Tidier:
    """For several ``expressions`` that have values, so that all use the same combinations."""

    def __init__(self, expressions: list[Expr]) -> None:
        self._positive = [x.args[0] for e in expressions for x in walk(e) if x.op == "log"]
        self.field, self._form = Field(_RANGES, self._known_sign), cache(self._best_form)
        self._changes: list[tuple[int, Polynomial]] = []  # of generators, to be made in turn
        self._arguments: dict[int, Element] = {}  # of each new logarithm

    def __call__(self, expression: Expr) -> Expr:
        if expression.is_number or "oo" in expression.ops or len(str(expression)) > _LONGEST:
            return expression
        forms = [Expr("g", N)] if "n" in expression.ops else []
        try:
            forms.append(self._form(self._combined(self.field(expression))))
        except (OutOfReachError, ZeroDivisionError):
            return expression
        right = [form for form in forms if is_zero(expand(form) - expression, _RANGES)]
        best = _shortest(right or [expression])
        return expression if len(str(expression)) < 0.8 * len(str(best)) - 12 else best

    def _known_sign(self, value: Expr) -> int:
        signs = (s for s in (1, -1) for x in self._positive if is_zero(s * value - x, _RANGES))
        return next(signs, 0)

    # Combining atoms

    def _changed(self, element: Element, place: int, value: Polynomial) -> Element:
        images = [value if k == place else g for k, g in enumerate(GENERATORS)]
        return self.field.quotient(element.num.compose(*images), element.den.compose(*images))

    def _combined(self, element: Element) -> Element:
        for place, value in self._changes:
            element = self._changed(element, place, value)
        while change := self._joint_logarithm(element) or self._joint_power(element):
            self._changes.append(change)
            element = self._changed(element, *change)
        return element

    def _joint_logarithm(self, element: Element) -> tuple[int, Polynomial] | None:
        """Logarithms in which a factor has proportional derivatives enter it only as one sum."""
        for factor, _ in reversed(self.field.factors(element)[1]):
            logs = {p: x for p in self.field.places(factor.num) if (x := self._argument(p))}
            slopes = {p: self.field.polynomial(factor.num.derivative(p)) for p in logs}
            for pivot in (p for p in logs if p not in self._arguments):
                ratios = {p: r for p in logs if (r := (slopes[p] / slopes[pivot]).constant)}
                scale = Fraction(
                    lcm(*(r.denominator for r in ratios.values())),
                    gcd(*(r.numerator for r in ratios.values())),
                )
                if len(ratios) > 1 and all(
                    abs(r * scale) <= _HIGHEST_POWER for r in ratios.values()
                ):
                    return pivot, self._as_one_logarithm(
                        {p: int(r * scale) for p, r in ratios.items()}, pivot
                    )
        return None

    def _argument(self, place: int) -> Element | None:
        atom = self.field.atoms[place]
        is_plain_log = atom.kind == "log" and atom.tree.op == "log"
        return self.field(atom.tree.args[0]) if is_plain_log else self._arguments.get(place)

    def _as_one_logarithm(self, powers: dict[int, int], pivot: int) -> Polynomial:
        """The pivot's logarithm, in terms of a new one of the product, and the others."""
        product = self.field.lift(1)
        for place, power in powers.items():
            product *= (self._argument(place) or self.field.lift(1)) ** power
        way = -1 if self.field.strict_sign(product - 1) < 0 else 1
        joint = self.field.opaque(log(self._form(product**way)))
        self._arguments |= dict.fromkeys(self.field.places(joint.num), product**way)  # or log 1 = 0
        others = sum(GENERATORS[p] * power for p, power in powers.items() if p != pivot)
        return (joint.num * way - others) * to_fmpq(Fraction(1, powers[pivot]))

    def _joint_power(self, element: Element) -> tuple[int, Polynomial] | None:
        """If only the ratio of a^m and b^m enters the sums, it is (a/b)^m; a < b if evident."""
        places = {*self.field.places(element.num), *self.field.places(element.den)}
        powers = {p: parts for p in sorted(places) if (parts := self._as_power(p))}
        for (p, (a, m)), (q, (b, other)) in permutations(powers.items(), 2):
            if m == other and self.field.strict_sign(a - b) <= 0:
                is_small = self.field.strict_sign(a - b) < 0 < self.field.strict_sign(m)
                power = Expr("pow", self._form(a / b), self._form(m))
                ratio = self.field.opaque(power, DEFAULT_RANGES["t"] if is_small else POSITIVE)
                changed = self._changed(element, p, ratio.num * GENERATORS[q])
                if all(len(by_powers(part, [q])) == 1 for part in (changed.num, changed.den)):
                    return p, ratio.num * GENERATORS[q]
        return None

    def _as_power(self, place: int) -> tuple[Element, Element] | None:
        """The a and m of an atom exp(m log a)."""
        atom = self.field.atoms[place]
        if atom.kind != "exp" or atom.argument is None:
            return None
        logs = [(p, x) for p in self.field.places(atom.argument.num) if (x := self._argument(p))]
        if len(logs) != 1:
            return None
        return logs[0][1], atom.argument / self.field.polynomial(GENERATORS[logs[0][0]])

    # Choosing a form

    def _best_form(self, element: Element) -> Expr:
        """Multiplied out, factored, or collected by powers of one function."""
        if element.constant is not None:
            return number(element.constant)
        forms = []
        if len(element.den) == 1:
            forms.append(self._multiplied_out(element))
        constant, factors = self.field.factors(element)
        if sum(len(factor.num) > 1 and times > 0 for factor, times in factors) > 1:
            return self._factored(constant, factors)
        if len(factors) > 1 or abs(constant) != 1 or factors[0][1] != 1:
            forms.append(self._factored(constant, factors))
        functions = [p for p in self.field.places(element.num) if self.field.atoms[p].tree.args]
        for place in (p for p in functions[-2:] if element.den.degrees()[p] <= 0):
            if len(parts := by_powers(element.num, [place])) > 1:
                forms.append(self._collected(parts, place, element.den))
        return _shortest(forms)

    def _multiplied_out(self, element: Element) -> Expr:
        """For an element whose denominator is a monomial. The highest degree comes first."""
        (below,), terms = element.den.monoms(), []
        for above, coefficient in sorted(element.num.terms(), key=lambda term: -sum(term[0])):
            exponents = [int(a - b) for a, b in zip(above, below, strict=True)]
            terms.append(self._product(to_fraction(coefficient), exponents, []))
        return _sum(terms)

    def _collected(
        self, parts: dict[tuple[int, ...], Polynomial], place: int, den: Polynomial
    ) -> Expr:
        terms = []
        for (power,), part in sorted(parts.items(), reverse=True):
            element = self.field.quotient(part * GENERATORS[place] ** power, den)
            terms.append(
                self._factored(*self.field.factors(element)) if power else self._form(element)
            )
        return _sum(terms)

    def _factored(self, constant: Fraction, factors: list[tuple[Element, int]]) -> Expr:
        """Each factor is turned so as to be positive, where that is known."""
        exponents, brackets = [0] * len(GENERATORS), []
        for factor, times in factors:
            if len(factor.num) == 1:
                exponents[self.field.places(factor.num)[0]] += times
                continue
            way = self.field.strict_sign(factor) or self._known_sign(self.field.tree(factor)) or 1
            constant *= Fraction(way) ** times
            brackets.append((self._form(factor * way), times))
        return self._product(constant, exponents, brackets)

    def _product(
        self, constant: Fraction, exponents: list[int], brackets: list[tuple[Expr, int]]
    ) -> Expr:
        growth, parts, radicands = self.field.lift(0), [], ONE
        for place, times in ((p, k) for p, k in enumerate(exponents) if k):
            if rate := self._exponent_of(place):
                growth += rate * times
            elif (part := self._power(place, times))[0].op == "sqrt" and part[0].args[0].is_number:
                radicands *= part[0].args[0] ** part[1]
            else:
                parts.append(part)
        if radicands is not ONE:
            parts.insert(0, (Expr("sqrt", radicands), 1))
        if growth.constant in (1, -1):
            parts.append((E, int(growth.constant or 0)))
        elif growth:
            parts.append((exp(self._form(growth)), 1))
        above, below = number(abs(constant.numerator)), number(constant.denominator)
        symbols = [part for part in parts if not part[0].args]
        for base, times in symbols + brackets + [part for part in parts if part[0].args]:
            above, below = above * base ** max(times, 0), below * base ** max(-times, 0)
        return above / below if constant > 0 else -(above / below)

    def _exponent_of(self, place: int) -> Element | None:
        """The x of an atom that is exp(x), or a root of one, unless it is a power a^m."""
        atom = self.field.atoms[place]
        if atom.kind == "radical" and atom.argument and self.field.atom_of(atom.argument):
            inner = self._exponent_of(self.field.places(atom.argument.num)[0])
            return inner and inner / atom.index
        return atom.argument if atom.kind == "exp" and not self._as_power(place) else None

    def _power(self, place: int, times: int) -> tuple[Expr, int]:
        """A base and an integer exponent for this power of an atom."""
        atom, side = self.field.atoms[place], 1 if times > 0 else -1
        if parts := self._as_power(place):
            return Expr("pow", self._form(parts[0]), self._form(parts[1] * abs(times))), side
        if atom.kind == "symbol" and atom.tree.op == "pow":
            return Expr("pow", atom.tree.args[0], abs(times) * atom.tree.args[1]), side
        if atom.kind == "radical" and atom.argument:
            base, root = self._form(atom.argument), ONE * abs(times) / atom.index
            return Expr("sqrt", base) if root is HALF else Expr("pow", base, root), side
        if atom.kind == "log" and (argument := self._argument(place)):
            return log(self._form(argument)), times
        return atom.tree, times
