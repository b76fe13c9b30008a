"""Writing a derived term as a mathematician would: around (1+α)^n, μ and h."""

from fractions import Fraction
from functools import cache, reduce
from operator import add, mul
from typing import Any

from theory.derivation.exponential_sums import FIELD, Term, n, split, u, u_i, u_j, u_n
from theory.derivation.iteration_matrices import alpha
from theory.derivation.permutation_average import A
from theory.language.tree import ALPHA, MU, ONE, ZERO, Expr, N, number, walk

_U = 1 + ALPHA
_INDICES = (N, Expr("i"), Expr("j"))
_LETTERS = (ALPHA, *_INDICES)


@cache
def grouped(term: Term) -> Expr:
    """The shortest of several groupings of the term."""
    term = FIELD(term)
    if split(term, u_i, u_j).keys() - {(0, 0)}:
        return _by_powers(term)
    if split(term, u_n).keys() - {(0,)}:
        return min(_by_geometric_sums(term), _by_powers(term), key=_size)
    return min(*_by_mu(term), _by_powers(term), 1 + _by_powers(term - 1), key=_size)


def _by_mu(term: Term) -> list[Expr]:
    """The term as a polynomial in μ, if it is one."""
    if term.denom.degree(u.numer) > 0:
        return []
    # The generator u is borrowed to stand for μ = 1 - (u - 1)(n - 1).
    old = 1 + (1 - u) / (n - 1)
    in_mu = sum((part * old**degree for (degree,), part in split(term, u).items()), FIELD(0))
    return [
        _sum([_product(part, MU**degree) for (degree,), part in sorted(split(in_mu, u).items())])
    ]


def by_powers(term: Term) -> Expr:
    """The term over one denominator, with its powers of 1 + α written out."""
    term = FIELD(term)
    return _by_powers(FIELD(term.numer)) / _by_powers(FIELD(term.denom))


def _size(expression: Expr) -> int:
    return sum(len(node.args) for node in walk(expression))


def _by_geometric_sums(term: Term) -> Expr:
    """In the basis 1, h = Σ u^k and Σ u^(2k), the sums taken over 0 <= k < n."""
    parts = split(term, u_n)
    basis = {
        (1,): (alpha, Expr("h")),
        (2,): (u**2 - 1, (_U ** (2 * N) - 1) / (ALPHA * (ALPHA + 2))),
    }
    if parts.keys() - {(0,), *basis}:
        return _by_powers(term)
    total = _product(sum(parts.values(), FIELD(0)), ONE)
    for exponent, (scale, written) in basis.items():
        if exponent in parts:
            total = _plus(total, _product(parts[exponent] * scale, written))
    return total


def _by_powers(term: Term) -> Expr:
    terms = []
    for rates, coefficient in sorted(split(term, u_n, u_i, u_j).items(), reverse=True):
        exponent = reduce(add, map(mul, rates, _INDICES))
        if exponent is not ZERO:
            spare = _lowest_degree(coefficient.numer) - _lowest_degree(coefficient.denom)
            coefficient, exponent = coefficient / u**spare, exponent + spare
        terms.append(_product(coefficient, _U**exponent))
    return _sum(terms)


def _lowest_degree(polynomial: Any) -> int:
    return min(monomial[0] for monomial in polynomial.monoms())


def _plus(a: Expr, b: Expr) -> Expr:
    return b + a if a.op == "neg" or a.value < 0 else a + b


def _sum(terms: list[Expr]) -> Expr:
    """Added up so that, where possible, the first sign is a plus."""
    return reduce(_plus, terms, ZERO)


def _product(coefficient: Term, last: Expr) -> Expr:
    """``coefficient * last``, the coefficient in factors and the sign outside."""
    if not coefficient:
        return ZERO
    constant, sides = Fraction(1), []
    for polynomial, side in ((coefficient.numer, 1), (coefficient.denom, -1)):
        content, factors = polynomial.factor_list()
        constant *= Fraction(int(content.numerator), int(content.denominator)) ** side
        written = []
        for factor, times in factors:
            sign, tree = _factor(factor)
            constant *= sign**times
            written.append((_size(tree), tree is not ALPHA, tree**times))
        sides.append([tree for *_, tree in sorted(written, key=lambda entry: entry[:2])])
    above = reduce(mul, sides[0], number(abs(constant.numerator)))
    below = reduce(mul, sides[1], number(constant.denominator))
    value = above * last / below if last.op != "div" else above / below * last
    return -value if constant < 0 else value


@cache
def _factor(polynomial: Any) -> tuple[int, Expr]:
    """A sign and a tree for an irreducible polynomial in u and the indices."""
    for sign in (1, -1):
        if FIELD(polynomial) == sign * A.on_ones:
            return sign, MU
    if FIELD(polynomial) == u:
        return 1, _U
    in_alpha = polynomial.compose(u.numer, u.numer + 1)
    if len(in_alpha) > 3 and in_alpha.degree(u.numer) and in_alpha.degree(n.numer):
        parts = sorted(split(FIELD(polynomial), n).items(), reverse=True)
        return 1, _sum([_product(part, N**degree) for (degree,), part in parts])
    terms = []
    for monomial, coefficient in in_alpha.terms():
        size = reduce(mul, map(pow, _LETTERS, monomial), number(abs(int(coefficient))))
        terms.append(size if coefficient > 0 else -size)
    return 1, _sum(terms)
