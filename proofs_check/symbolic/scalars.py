"""Sums and maxima of scalars, in closed form. Side conditions are proved on the way."""

from contextlib import suppress

from proofs_check.symbolic.family import Family
from proofs_check.symbolic.goals import Goals
from proofs_check.symbolic.index_sums import INDICES
from theory.algebra.calculus import differentiate
from theory.algebra.normal_form import is_zero
from theory.algebra.rational_functions import Element
from theory.errors import OutOfReachError
from theory.language.tree import ONE, ZERO, Expr, N, substitute, walk
from theory.reading.formulas import expand

_Z = Expr("z")


def _settled_sign(value: Expr, goals: Goals) -> int:
    """1 if the value is proved never negative, -1 if never positive, and else 0."""
    signs = goals.likely_signs(value)
    if signs == {None}:  # there are no samples to go by
        for sign in (1, -1):
            with suppress(OutOfReachError):
                goals.require(value * sign, ">=")
                return sign
    sign = 1 if signs <= {0, 1} else -1 if signs <= {0, -1} else 0
    if sign:
        goals.require(value * sign, ">=")
    return sign


def larger(a: Expr, b: Expr, goals: Goals) -> Expr:
    """The larger one, if it is the same everywhere. Otherwise the prover will take cases."""
    return {1: a, -1: b, 0: Expr("max", a, b)}[_settled_sign(a - b, goals)]


def modulus(value: Expr, goals: Goals) -> Expr:
    return {1: value, -1: -value, 0: Expr("max", value, -value)}[_settled_sign(value, goals)]


def sum_of(term: Expr, index: Expr, first: Expr, last: Expr, family: Family, goals: Goals) -> Expr:
    """By telescoping. Needs: last >= first - 1, and that no geometric ratio but 1 itself is 1."""
    goals.require(last - first + 1, ">=")
    if "binomial" in term.ops:
        return family.outside(_binomial_sum(term, index, first, last, family, goals))
    divisors: list[Element] = []
    total = family.indexed(term).summed(index, first, last, divisors)
    for divisor in set(divisors):
        goals.require(family.outside(family.field.tree(divisor)), "!=")
    return family.outside(total.tree())


def _offset(value: Expr, family: Family) -> int:
    constant = family.element(value).constant
    if constant is None or constant.denominator != 1 or abs(constant) > 4:
        raise OutOfReachError("a binomial sum is not within a few terms of a whole row")
    return int(constant)


def _binomial_sum(
    term: Expr, index: Expr, first: Expr, last: Expr, family: Family, goals: Goals
) -> Expr:
    """Σ C(n, m) m^d z^m over a whole row is (z d/dz)^d (1+z)^n. Missing ends are taken off."""
    goals.evidence.facts.add("binomial-theorem")
    binomials = [node for node in walk(term) if node.op == "binomial"]
    weights = {
        b: substitute(term, {other: int(other is b) for other in binomials}) for b in binomials
    }
    if not is_zero(expand(term - sum((b * weight for b, weight in weights.items()), ZERO))):
        raise OutOfReachError("a sum is not linear in its binomial coefficients")
    total, place = ZERO, INDICES.index(index)
    for binomial, weight in weights.items():
        shift = _offset(binomial.args[1] - index, family)
        summand = family.indexed(weight).at(index, index - shift)
        for key, coefficient in summand.terms.items():
            if any(d or not z.is_one for d, z in key[:place] + key[place + 1 :]):
                raise OutOfReachError("a binomial sum has a second index")
            row = (1 + _Z) ** N
            for _ in range(key[place][0]):
                row = _Z * differentiate(row, _Z)
            total += family.field.tree(coefficient) * substitute(
                row, {_Z: family.field.tree(key[place][1])}
            )
        for m in range(_offset(first + shift, family)):
            total -= _choose(m) * summand.at(index, ZERO + m).tree()
        for m in range(_offset(N - last - shift, family)):
            total -= _choose(m) * summand.at(index, N - m).tree()
    return total


def _choose(m: int) -> Expr:
    """C(n, m) as a polynomial in n, which vanishes for n < m as it should."""
    return _choose(m - 1) * (N - m + 1) / m if m else ONE


def by_one_binomial(scalar: Expr, family: Family, goals: Goals) -> Expr:
    """Express each C(n, m + c) through the lowest, C(n, m), known only not to be negative."""
    binomials = [node for node in walk(scalar) if node.op == "binomial"]
    if not binomials:
        return scalar
    lowest = min(binomials, key=lambda b: _offset(b.args[1] - binomials[0].args[1], family)).args[1]
    goals.require(lowest, ">=")
    replacements = {}
    for binomial in binomials:
        value = Expr("choose")
        for step in range(_offset(binomial.args[1] - lowest, family)):
            value *= (N - lowest - step) / (lowest + step + 1)
        replacements[binomial] = value
    return substitute(scalar, replacements)
