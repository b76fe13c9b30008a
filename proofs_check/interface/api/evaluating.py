"""``evaluate``: values to any precision, and arrays of floats for plotting."""

from __future__ import annotations

from dataclasses import dataclass, field
from decimal import Decimal
from fractions import Fraction
from typing import Any

from numerics.enclosures.evaluation import Digits, digits_at
from proofs_check.interface.api.arguments import Input, as_expression, as_point, require_valid_names
from proofs_check.interface.formula_cache import cached
from theory.errors import InputError
from theory.language.numerals import digits_of
from theory.language.tree import Expr, bit_size
from theory.typesetting.latex import decimal_latex, to_latex

_LARGEST_SHOWN_FRACTION = 200  # bits


@dataclass(frozen=True, repr=False)
class Value:
    """A value whose decimal ``text`` is correctly rounded.

    ``exact`` is the value itself, if it is known to be rational. If not even the sign could be
    found, ``text`` is None and ``note`` says what is known.
    """

    expression: str
    text: str | None
    exact: Fraction | None
    note: str
    _tree: Expr = field(compare=False)

    def __str__(self) -> str:
        return self.text or self.note

    def __repr__(self) -> str:
        if self.text is None:
            return f"{self.expression}: {self.note}"
        return " = ".join(filter(None, (self.expression, self._fraction(), self.text)))

    def __float__(self) -> float:
        return float(self._digits())

    def _digits(self) -> str:
        if self.text is None:
            raise InputError(self.note)
        return self.text

    def _fraction(self) -> str | None:
        exact = self.exact
        if exact is None or exact.denominator == 1 or bit_size(exact) > _LARGEST_SHOWN_FRACTION:
            return None
        return f"{digits_of(exact.numerator)}/{digits_of(exact.denominator)}"

    def _repr_latex_(self) -> str | None:
        return self.text and rf"$\displaystyle {to_latex(self._tree)} = {decimal_latex(self.text)}$"

    def to_mpmath(self) -> Any:
        """An ``mpf`` in a context of its own, which carries all the digits."""
        from numerics.high_precision import private_context

        context, (mantissa, _, exponent) = (
            private_context(len(self._digits()) + 5),
            self._digits().partition("e"),
        )
        top, bottom = Fraction(Decimal(mantissa)).as_integer_ratio()
        return context.mpf(top) / bottom * context.mpf(10) ** int(exponent or 0)

    def to_sympy(self) -> Any:
        """A SymPy ``Rational`` if the value is exact, and else a ``Float``."""
        import sympy

        if self.exact is not None:
            return sympy.Rational(*self.exact.as_integer_ratio())
        value = self.to_mpmath()
        return sympy.Float(value, value.context.dps - 5)

    def as_json(self) -> dict[str, Any]:
        return {
            "expression": self.expression,
            "value": self.text,
            "exact": self._fraction(),
            "note": self.note,
        }


def value_of(expression: Expr, digits: Digits) -> Value:
    return Value(str(expression), digits.text, digits.exact, digits.note, expression)


def evaluate(
    expression: Input,
    n: Input = None,
    t: Input = None,
    *,
    alpha: Input = None,
    delta: Input = None,
    digits: int = 25,
) -> Any:
    """The ``Value`` of an expression, with every one of ``digits`` digits confirmed.

    Give at most one of t, alpha = t/(n-1) and delta = 1 + alpha. If any of the parameters is an
    array or a list, they are broadcast and the result is a NumPy array of floats, correct to
    rounding, with nan where the expression is undefined.

    >>> evaluate("gamma", n=3, t="1/2", digits=10)
    gamma = 13/96 = 0.1354166667
    """
    tree = as_expression(expression)
    parameters = (n, t, alpha, delta)
    if any(isinstance(p, list | tuple | range) or getattr(p, "ndim", 0) for p in parameters):
        from proofs_check.interface.api.arrays import evaluate_arrays

        return evaluate_arrays(tree, parameters)
    if not isinstance(digits, int):
        raise InputError(f"The number of digits must be an integer, not {digits!r}.")
    point = as_point(*parameters)
    require_valid_names(tree, point)
    return value_of(tree, digits_at(tree, point, digits, cached))
