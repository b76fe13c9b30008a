"""The cyclic rate, near the end of an approach, in terms of roots that can be expanded.

``root(defect, start, slope)`` is the zero of ``defect``, as a function of W, that ``start``
approximates. The defect's derivative stays away from 0 there, so any y near ``start`` is within
O(defect(y)) of it. ``slope`` approximates that derivative; a poor one only slows convergence.
"""

from collections.abc import Callable

from theory.algebra.calculus import cyclic_defect, differentiate
from theory.errors import OutOfReachError
from theory.language.tree import HALF, INFINITY, ONE, ZERO, Expr, exp, log, substitute

W = Expr("root_variable")


def cyclic_rate(
    t: Expr, n: Expr | None, limit: Callable[[Expr], Expr], positive: Callable[[Expr], None]
) -> Expr:
    """rho_ccd(t, n), or with no n rho_ccd_inf(t). ``positive`` raises unless a value is so."""
    weight, size = limit(t), INFINITY if n is None else limit(n)
    if size is not INFINITY and size is not n:
        raise OutOfReachError("the size of the cyclic rate neither stays nor grows")
    if weight is ONE:
        return exp(-_decay(t, n, -2 * log(t), -HALF))
    if weight is ZERO and n is None:  # with v = -log ρ, the equation is v/(exp(v) - 1) = t
        return t / (t + Expr("decay", t))
    if weight is ZERO and n is size:
        return exp(-_decay(t, n, n / (n - 1) * log((n - 1) / t), (1 - n) / n))
    positive(weight)
    positive(1 - weight)
    start = Expr("rho_ccd_inf", weight) if size is INFINITY else Expr("rho_ccd", weight, size)
    at_end = cyclic_defect(W, weight, None if size is INFINITY else size)
    # The root is simple. The defect's limit at the start is 0, in a form that algebra cannot see.
    defect = cyclic_defect(W, t, n)
    zero = limit(substitute(defect, {W: start}))
    return Expr("root", defect - zero, start, substitute(differentiate(at_end, W), {W: start}))


def _decay(t: Expr, n: Expr | None, start: Expr, slope: Expr) -> Expr:
    """v = -log ρ solves log T(v) = log t, and for all v > 0 the slope of log T is below -1/4."""
    weight = W / (exp(W) - 1) if n is None else (n - 1) * (1 - exp(-W / n)) / (exp(W - W / n) - 1)
    return Expr("root", log(weight) - log(t), start, slope)


def lambert(large: Expr) -> Expr:
    """The v > 1 with v - log v = ``large``. Up to O(t), ``decay(t)`` is that for -log t."""
    return Expr("root", W - log(W) - large, large, ONE)
