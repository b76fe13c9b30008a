"""The reference's numbers and matrices: fractions while they last, and then mpmath."""

import operator
from fractions import Fraction
from functools import reduce
from math import comb, isqrt

import mpmath
import numpy as np

mp = mpmath.mp.clone()
ZERO, ONE = Fraction(0), Fraction(1)


class UndefinedError(Exception):
    """The expression certainly has no value."""


class UnknownError(Exception):
    """The reference cannot tell, and so accuses nobody."""


def is_exact(a):
    return all(isinstance(entry, Fraction) for entry in np.ravel(a))


def rounded(a):
    if np.ndim(a):
        return np.vectorize(rounded, otypes=[object])(a)
    return mp.mpf(a.numerator) / a.denominator if isinstance(a, Fraction) else a


def sign(a):
    if not isinstance(a, Fraction) and mp.mag(a) < -mp.prec // 2:
        raise UnknownError
    return (a > 0) - (a < 0)


def integer(a):
    if not isinstance(a, Fraction) or a.denominator != 1:
        raise UnknownError
    return int(a)


def array(rows):
    return np.array([[Fraction(entry) for entry in row] for row in rows], dtype=object)


def identity(n):
    return array(np.eye(n, dtype=int).tolist())


def mixed(operation):
    """The operation, on fractions if both operands are exact."""
    return lambda a, b: operation(*(a, b) if is_exact(a) and is_exact(b) else map(rounded, (a, b)))


add, subtract = mixed(operator.add), mixed(operator.sub)


@mixed
def multiply(a, b):
    if not (np.ndim(a) and np.ndim(b)):
        return np.multiply(a, b, dtype=object)
    product = a @ b
    return product[0, 0] if product.size == 1 else product


def mean(values):
    return multiply(reduce(add, values), Fraction(1, len(values)))


def power(base, exponent):
    if np.ndim(base):
        return _matrix_power(base, exponent)
    if is_exact(exponent) and exponent.denominator == 1:
        if exponent < 0 and not sign(base):
            raise UndefinedError
        small = is_exact(base) and abs(exponent) * bits(base) < 50_000
        return (base if small else rounded(base)) ** int(exponent)
    if sign(base) <= 0:
        if not is_exact(exponent):
            raise UnknownError
        if base < 0 or exponent < 0:
            raise UndefinedError
        return ZERO
    if is_exact(base) and is_exact(exponent) and exponent.denominator == 2:
        root = Fraction(isqrt(base.numerator), isqrt(base.denominator))
        if root * root == base:
            return power(root, 2 * exponent)
    return exp(multiply(exponent, log(base)))


def bits(fraction):
    return max(part.bit_length() for part in fraction.as_integer_ratio())


def exp(a):
    if mp.mag(rounded(a)) > 5000:
        raise UnknownError
    return ONE if is_exact(a) and not a else mp.exp(rounded(a))


def log(a):
    if sign(a) <= 0:
        raise UndefinedError
    return ZERO if is_exact(a) and a == 1 else mp.log(rounded(a))


def binomial(a, b):
    if not 0 <= integer(a) < 10**6:
        raise UnknownError
    return Fraction(comb(int(a), int(b)) if integer(b) >= 0 else 0)


def _inverse(matrix):
    n = len(matrix)
    rows = np.hstack([matrix, identity(n) if is_exact(matrix) else rounded(identity(n))])
    for a in range(n):
        pivot = max(range(a, n), key=lambda b: abs(rows[b, a]))
        rows[[a, pivot]] = rows[[pivot, a]]
        rows[a] = rows[a] * power(rows[a, a], -ONE)
        for b in set(range(n)) - {a}:
            rows[b] = rows[b] - rows[a] * rows[b, a]
    return rows[:, n:]


def _matrix_power(base, exponent):
    if is_exact(exponent) and exponent.denominator == 1 and abs(exponent) < 50:
        factor = _inverse(base) if exponent < 0 else base
        return reduce(multiply, [factor] * abs(int(exponent)), identity(len(base)))
    if (base != base.T).any():
        raise UnknownError
    values, vectors = mp.eigsy(mp.matrix(rounded(base).tolist()))
    scaled = vectors * mp.diag([power(value, exponent) for value in values]) * vectors.T
    return np.array(scaled.tolist(), dtype=object)


def eigenvalues(matrix):
    with mp.extraprec(mp.prec):  # a multiple eigenvalue loses digits
        try:
            return mp.eig(mp.matrix(rounded(matrix).tolist()), right=False)
        except RuntimeError:
            raise UnknownError from None


def norm(matrix):
    gram = multiply(matrix.T, matrix)
    return power(max(map(abs, eigenvalues(gram))) if np.ndim(gram) else gram, ONE / 2)
