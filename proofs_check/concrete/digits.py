"""Confirmed digits of a term that has no closed form, from the dense matrix."""

from typing import Any

import numpy as np
from flint import arb, fmpq

from numerics.enclosures.digits import round_ball
from numerics.enclosures.evaluation import Digits, elementary_digits, unconfirmed
from numerics.enclosures.precision import working_precision
from proofs_check.concrete.arithmetic import Rigorous
from proofs_check.concrete.interpreter import Instance, Interpreter
from theory.algebra.rationals import to_fraction
from theory.errors import OutOfReachError
from theory.language.tree import Expr, bit_size, number
from theory.reading.propositions import Setting


def dense_digits(
    meaning: Expr, setting: Setting, n: Expr, parameter: Expr, digits: int
) -> list[list[Digits]]:
    """The rows of its value. A scalar has one entry."""
    if not parameter.is_number:
        raise OutOfReachError(
            f"no closed form was found, and the dense matrix needs a rational {setting.parameter}"
        )
    instance = Instance(setting, int(n.value), parameter.value)
    first = int(3.33 * digits) + 128 + 2 * bit_size(parameter.value)
    for bits in (first, 4 * first, 4 * first + 4096):
        with working_precision(bits):
            values = _values(meaning, instance)
            texts = [_confirmed(value, digits) for value in values.flat]
        if all(texts):
            break
    found = [text or _unconfirmed(x, digits) for text, x in zip(texts, values.flat, strict=True)]
    rows: list[list[Digits]] = np.array(found, dtype=object).reshape(values.shape).tolist()
    return rows


def _values(meaning: Expr, instance: Instance) -> Any:
    try:
        return np.atleast_2d(np.asarray(Interpreter(instance, Rigorous())(meaning, {}), object))
    except ZeroDivisionError:
        raise OutOfReachError("a divisor is zero, or a matrix has no inverse") from None
    except OutOfReachError as error:
        raise OutOfReachError(f"no closed form was found, and {error}") from None


def _confirmed(value: Any, digits: int) -> Digits | None:
    if isinstance(value, arb) and not value.is_zero():
        text = round_ball(value, digits)
        return Digits(text) if text else None
    exact = 0 if isinstance(value, arb) else to_fraction(fmpq(value))
    return elementary_digits(number(exact), {}, digits)


def _unconfirmed(value: arb, digits: int) -> Digits:
    try:
        return unconfirmed(value, digits)
    except OutOfReachError:
        raise OutOfReachError("the dense matrix does not give that many digits") from None
