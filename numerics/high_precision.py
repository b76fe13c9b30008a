"""Elementary expressions in mpmath, right to a wanted precision in spite of cancellation.

Two runs that agree prove little, since both may have lost everything: log(1 + 1e-500) is 0 in each.
So values are carried as mpmath's intervals, whose width shows what has cancelled, and the precision
rises until little has. No context is involved, so the caller's precision stays as it is.

This shares no arithmetic with the balls, which makes it their second opinion. No verdict rests on
it: mpmath does not guarantee its intervals.
"""

from collections.abc import Mapping
from functools import partial
from itertools import product
from typing import Any, TypeAlias

from mpmath import MPContext, libmp

from theory.algebra.normal_form import is_zero
from theory.errors import OutOfReachError
from theory.language.intervals import ranges_around
from theory.language.tree import Expr, Operand, fold, number, substitute

__all__ = ["Evaluator", "cyclic_rate", "private_context"]

#: mpmath's raw numbers for the two ends.
Ends: TypeAlias = tuple[Any, Any]
_ANY: Ends = (libmp.fninf, libmp.finf)
_UNIT: Ends = (libmp.fzero, libmp.fone)
_BINARY = {"add": libmp.mpi_add, "sub": libmp.mpi_sub, "mul": libmp.mpi_mul, "div": libmp.mpi_div}
_LARGEST_EXPONENT = libmp.from_man_exp(1, 2100)


def private_context(digits: int) -> Any:
    context = MPContext()
    context.dps = digits
    return context


class Evaluator:
    """Values at one point, of expressions that have a value there. They share their parts."""

    def __init__(self, point: Mapping[Expr, Operand]) -> None:
        self._point = point
        self._known: dict[int, dict[Expr, Ends]] = {}

    def value(self, expression: Expr, bits: int, most_bits: int) -> Any:
        """mpmath's raw number, rounded to ``bits``. OutOfReachError if ``most_bits`` do not do."""
        ends = self.ends(expression, bits, min(8 * bits + 512, most_bits))
        if not is_narrow(ends, bits):  # a zero never resolves, however many bits there are
            constant = substitute(expression, self._point)
            if is_zero(constant) or is_zero(expression, ranges_around(self._point)):
                return libmp.fzero
            ends = self.ends(expression, bits, most_bits)
        if not is_narrow(ends, bits):
            raise OutOfReachError(f"it is too large or too small, or over {most_bits} bits cancel")
        return libmp.mpi_mid(ends, bits)

    def ends(self, expression: Expr, bits: int, most_bits: int) -> Ends:
        """An interval around the value: good to ``bits``, or the best that ``most_bits`` give."""
        working = bits + 40
        while not is_narrow(ends := self._at(expression, working), bits) and working < most_bits:
            working *= 2
        return ends

    def _at(self, expression: Expr, bits: int) -> Ends:
        visit = partial(_apply, bits)
        if bits not in self._known:
            self._known[bits] = {x: fold(number(v), visit) for x, v in self._point.items()}
        return fold(expression, visit, self._known[bits])


def is_narrow(ends: Ends, bits: int) -> bool:
    width = libmp.mpf_shift(libmp.mpi_delta(ends, 20), bits + 4)
    return ends[0] != libmp.fninf and bool(libmp.mpf_le(width, libmp.mpf_abs(ends[0])))


def _apply(bits: int, node: Expr, args: list[Ends]) -> Ends:
    if _ANY in args:
        return _ANY
    match node.op, args:
        case "num", _:
            top, bottom = node.value.as_integer_ratio()
            ends = tuple(libmp.from_rational(top, bottom, bits, way) for way in "fc")
        case (("E" | "pi"), _):
            constant = libmp.mpf_e if node.op == "E" else libmp.mpf_pi
            ends = constant(bits, "f"), constant(bits, "c")
        case op, [a, b] if op in _BINARY:
            ends = _BINARY[op](a, b, bits)
        case "neg", [a]:
            ends = libmp.mpi_neg(a)
        case "exp", [a]:
            ends = interval_exp(a, bits)
        case "log", [a]:
            ends = interval_log(a, bits)
        case "pow", [a, _] if node.args[1].is_integer:
            ends = libmp.mpi_pow_int(a, int(node.args[1].value), bits)
        case (("pow" | "rpow"), [a, b]):
            ends = interval_exp(libmp.mpi_mul(b, interval_log(a, bits), bits), bits)
        case (("rho_ccd" | "rho_ccd_inf"), [t, *n]):
            ends = _cyclic_rates(t, n[0] if n else None, bits)
        case "cyclic_modulus", [delta, n]:
            ends = _cyclic_moduli(delta, n, bits)
        case _:
            raise OutOfReachError(f"'{node.op}' has no numerical value")
    is_finite = not {libmp.fninf, libmp.finf, libmp.fnan} & set(ends)
    return (ends[0], ends[1]) if is_finite else _ANY


def interval_log(x: Ends, bits: int) -> Ends:
    """The argument is known not to be negative, whatever rounding has made of it."""
    low, high = (end if libmp.mpf_sign(end) > 0 else libmp.fzero for end in x)
    return _widened(libmp.mpi_log((low, high), bits), bits)


def interval_exp(x: Ends, bits: int) -> Ends:
    """An end of -inf, which is the logarithm of 0, gives 0."""
    if any(end != libmp.fninf and libmp.mpf_gt(libmp.mpf_abs(end), _LARGEST_EXPONENT) for end in x):
        return _ANY
    return _widened(libmp.mpi_exp(x, bits), bits)


def _widened(ends: Ends, bits: int) -> Ends:
    """mpmath rounds an approximation, so for a tiny x both ends of exp(x) can be 1 + x."""
    unit = libmp.from_man_exp(1, 1 - bits)
    return libmp.mpi_mul(
        ends, (libmp.mpf_sub(libmp.fone, unit), libmp.mpf_add(libmp.fone, unit)), bits
    )


def _cyclic_rates(t: Ends, n: Ends | None, bits: int) -> Ends:
    """Over the ends of t and of n. A root counts only if the defect changes sign about it."""
    context = private_context(libmp.prec_to_dps(bits) + 30)
    weights, sizes = set(map(context.make_mpf, t)), set(map(context.make_mpf, n or ()))
    if not all(0 < x < 1 for x in weights) or not all(x > 1 for x in sizes):
        return _UNIT
    depths = []
    for weight, size in product(weights, sizes or [None]):
        v, defect = _cyclic_depth(context, weight, size), partial(_defect, context, weight, size)
        slack = context.ldexp(1 + v, 8 - bits)
        if not (slack < v and defect(v - slack) > 0 > defect(v + slack)):
            return _UNIT
        depths += [v - slack, v + slack]
    return interval_exp(((-max(depths))._mpf_, (-min(depths))._mpf_), bits)


def _cyclic_moduli(delta: Ends, n: Ends, bits: int) -> Ends:
    """For δ < 1: |exp(v)|, where r = exp(v/n) solves r^(n-1) (r - δ) = 1 - δ after one turn."""
    context = private_context(libmp.prec_to_dps(bits) + 30)
    low, high = map(context.make_mpf, delta)
    if not 0 < low <= high < 1 or n[0] != n[1]:
        return _UNIT
    size, turn = context.make_mpf(n[0]), 2j * context.pi

    def rate(d: Any) -> Any:
        def defect(v: Any) -> Any:
            return v - v / size + context.log((context.expm1(v / size) + (1 - d)) / (1 - d)) - turn

        if size == 2:
            return (1 - d) ** 2
        start = turn - defect(turn).real * size / (size - 1)
        v = context.findroot(defect, (start, start - 0.125j), verify=False, maxsteps=60)
        return context.exp(v.real)

    rates, slack = [rate(d) for d in {low, high}], context.ldexp(1, 8 - bits)
    return (min(rates) * (1 - slack))._mpf_, (max(rates) * (1 + slack))._mpf_


def cyclic_rate(context: Any, t: Any, n: Any) -> Any:
    """r^n, where r = exp(-v/n) solves r^(n-1) (1 - r) = α (1 - r^(n-1)). None stands for n = ∞."""
    return context.exp(-_cyclic_depth(context, t, n))


def _cyclic_depth(context: Any, t: Any, n: Any) -> Any:
    start, defect = -context.log(t), partial(_defect, context, t, n)
    return context.findroot(defect, (start, 2 * start), solver="secant", verify=False, maxsteps=60)


def _defect(context: Any, t: Any, n: Any, v: Any) -> Any:
    """It falls as v grows, and is zero at the root."""
    if n is None:
        return context.log(v / context.expm1(v) / t)
    return context.log((1 - n) * context.expm1(-v / n) / context.expm1(v * (n - 1) / n) / t)
