"""Sums in closed form, for terms that are polynomial in the indices and in u^index.

Here u is the ratio of the forward-substitution recurrence. The power u^index is a generator of
its own, so all arithmetic is that of SymPy's rational function field.
"""

from typing import Any, TypeAlias

from sympy import QQ
from sympy.polys.fields import field

Term: TypeAlias = Any  # an element of FIELD

FIELD, u, n, i, j, k, u_n, u_i, u_j, u_k = field("u, n, i, j, k, u_n, u_i, u_j, u_k", QQ)
POWER_OF = {n: u_n, i: u_i, j: u_j, k: u_k}


def power(index: Term) -> Term:
    """u^index, for an index that is linear in n, i, j and k with integer coefficients."""
    linear = FIELD(index).numer
    result = u ** int(linear.coeff(1))
    for variable, generator in POWER_OF.items():
        result *= generator ** int(linear.coeff(variable.numer))
    return result


def split(term: Term, *generators: Term) -> dict[tuple[int, ...], Term]:
    """The coefficients of a Laurent polynomial in ``generators``, by their exponents."""
    places = [FIELD.gens.index(generator) for generator in generators]

    def grouped(polynomial: Any) -> dict[tuple[int, ...], Any]:
        groups: dict[tuple[int, ...], Any] = {}
        for monomial, coefficient in polynomial.terms():
            rest = tuple(0 if place in places else e for place, e in enumerate(monomial))
            groups.setdefault(tuple(monomial[p] for p in places), {})[rest] = coefficient
        return {exponents: FIELD.ring.from_dict(terms) for exponents, terms in groups.items()}

    ((shift, denominator),) = grouped(FIELD(term).denom).items()
    return {
        tuple(e - s for e, s in zip(exponents, shift, strict=True)): FIELD.new(part, denominator)
        for exponents, part in grouped(FIELD(term).numer).items()
    }


def at(term: Term, variable: Term, index: Term) -> Term:
    """The term with ``index`` in place of ``variable``."""
    total = FIELD(0)
    for (degree, rate), coefficient in split(term, variable, POWER_OF[variable]).items():
        total += coefficient * (FIELD(index) ** degree if degree else 1) * power(index) ** rate
    return total


def summed(term: Term, variable: Term, first: Term, last: Term) -> Term:
    """The sum from ``first`` to ``last``, by telescoping. It needs ``last >= first - 1``."""
    generator = POWER_OF[variable]
    antidifference, remainder = FIELD(0), FIELD(term)
    while remainder:
        (degree, rate), coefficient = max(split(remainder, variable, generator).items())
        if rate:
            piece = coefficient * variable**degree * generator**rate / (u**rate - 1)
        else:
            piece = coefficient * variable ** (degree + 1) / (degree + 1)
        antidifference += piece
        remainder -= at(piece, variable, variable + 1) - piece
    return at(antidifference, variable, last + 1) - at(antidifference, variable, first)
