"""Holding the digits that Arb confirmed against mpmath's value."""

from decimal import Decimal

from mpmath import libmp

from numerics.enclosures.evaluation import Digits
from numerics.high_precision import Ends, Evaluator
from theory.errors import DisagreementError
from theory.language.tree import Expr


def binary_ends(text: str, bits: int, slack: int = 0) -> Ends:
    """A decimal of any length and exponent, give or take ``slack`` half units of its last place."""
    mantissa, _, exponent = text.partition("e")
    halves = 2 * int(Decimal(mantissa.replace(".", "")))
    power = int(Decimal(exponent or 0)) - len(mantissa.partition(".")[2])
    ends = tuple(libmp.from_man_exp(halves + side, -1) for side in (-slack, slack))
    return libmp.mpi_mul(ends, libmp.mpi_pow_int((libmp.ften, libmp.ften), power, bits), bits)


def confirm(found: Digits, digits: int, elementary: Expr, evaluator: Evaluator) -> None:
    """Raise DisagreementError unless mpmath's value can round to the digits."""
    if found.text is not None:
        most_bits = 0 if found.exact == 0 else 8 * found.bits
        require_overlap(found, digits, evaluator.ends(elementary, _bits(digits), most_bits))


def _bits(digits: int) -> int:
    return int(3.33 * digits) + 16


def require_overlap(found: Digits, digits: int, ends: Ends) -> None:
    """Raise DisagreementError unless some point between the ends rounds to the digits."""
    assert found.text is not None
    bits, is_zero, (low, high) = _bits(digits), found.exact == 0, ends
    least, most = binary_ends(found.text, bits + 16, slack=not is_zero)
    margin = libmp.mpf_shift(libmp.mpf_abs(most), -bits)  # mpmath's ends can miss by a last bit
    least, most = libmp.mpf_sub(least, margin), libmp.mpf_add(most, margin)
    if libmp.mpf_lt(high, least) or libmp.mpf_gt(low, most):
        raise DisagreementError(
            f"Arb gives {found.text}, but mpmath gives {libmp.to_str(low, digits + 2)}. "
            "Trust neither: this is a fault in rpcd-verify or in one of the two. Please report it."
        )
