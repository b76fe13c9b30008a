"""What callers may pass to ``simulate``, and its limits."""

from fractions import Fraction
from numbers import Integral
from typing import Any

import numpy as np

from numerics.descent.methods import Array, Method
from numerics.enclosures.evaluation import elementary_digits
from proofs_check.interface.api.arguments import Input, as_point
from theory.errors import InputError
from theory.language.names import suggestion
from theory.language.tree import N, T

MAX_SIZE = 50_000_000
MAX_EPOCHS = 1_000_000
MAX_RUNS = 100_000
MAX_RECORDS = 10_000_000  # runs times epochs
MAX_WORK = 10**11  # that, times the entries that an epoch reads
#: An epoch may shrink x by t², and that has to be a float.
MIN_WEIGHT = 1e-100
#: An epoch changes x by about the smallest eigenvalue, and that has to stand out from rounding.
MIN_EIGENVALUE = 1e-12
MAX_DIAGONAL_RATIO = 1e100


def as_method(method: object) -> Method:
    name = str(method).strip().lower().replace("_", "-").replace("π", "pi")
    known = list(map(str, Method))
    if name not in known:
        hint = suggestion(name, known)
        raise InputError(f"Unknown method '{method}'. The methods are {', '.join(known)}.{hint}")
    return Method(name)


def _count(name: str, value: Any, least: int, most: int) -> int:
    whole = isinstance(value, Integral) or (isinstance(value, float) and value.is_integer())
    if isinstance(value, bool) or not whole or not least <= value <= most:
        raise InputError(f"{name} must be an integer from {least} to {most:,}, not {value!r}.")
    return int(value)


def as_counts(epochs: object, runs: object, seed: object) -> tuple[int, int, int]:
    return (
        _count("The number of epochs", epochs, 0, MAX_EPOCHS),
        _count("The number of runs", runs, 1, MAX_RUNS),
        _count("The seed", seed, 0, 2**64 - 1),
    )


def require_affordable(work: int, epochs: int, runs: int) -> None:
    if runs * epochs > MAX_RECORDS:
        raise InputError(f"Runs times epochs is {runs * epochs:,}. The limit is {MAX_RECORDS:,}.")
    if (total := work * max(epochs, 1) * runs) > MAX_WORK:
        raise InputError(
            f"The runs would read {total:.3g} entries, {work:,} in each epoch. "
            f"The limit is {MAX_WORK:.0e}: ask for fewer epochs or runs."
        )


def as_family(
    n: Input = None, t: Input = None, alpha: Input = None, delta: Input = None
) -> tuple[int, str, tuple[float, float, float]]:
    """n, t as text, and the floats nearest to α and to the eigenvalues 1 − t and 1 + α."""
    point = as_point(n, t, alpha, delta)
    if N not in point or T not in point:
        raise InputError("Give n and one of t, alpha and delta, or else a matrix.")
    size, weight = int(point[N].value), point[T]
    if size > MAX_SIZE:
        raise InputError(f"To simulate, n must be at most {MAX_SIZE:,}, not {n}.")
    step, on_ones, across = (
        float(elementary_digits(value, {}, 20).text or 0)
        for value in (weight / (size - 1), 1 - weight, 1 + weight / (size - 1))
    )
    if abs(step) * (size - 1) < MIN_WEIGHT * (1 - 1e-15):
        raise InputError(f"To simulate in floats, |t| must be at least {MIN_WEIGHT:g}.")
    if min(on_ones, across) < MIN_EIGENVALUE:
        name = "1 - t" if on_ones < across else "delta"
        raise InputError(f"To simulate in floats, {name} must be at least {MIN_EIGENVALUE:g}.")
    text = str(weight)
    return size, text if len(text) <= 20 else f"{step * (size - 1):.15g}", (step, on_ones, across)


def require_comparable_diagonal(diagonal: Array) -> None:
    least, most = float(diagonal.min()), float(diagonal.max())
    if Fraction(most) > Fraction(least) * Fraction(MAX_DIAGONAL_RATIO):
        raise InputError(
            f"The diagonal ranges from {least:.3g} to {most:.3g}. To simulate in floats, "
            f"the ratio must be at most {MAX_DIAGONAL_RATIO:g}: rescale the variables."
        )


def start_kind(start: object) -> str:
    if not isinstance(start, str):
        return "given"
    if start not in ("ones", "random"):
        raise InputError(f"Unknown start '{start}'. It may be 'ones' or 'random'.")
    return start


def _as_array(value: Any, name: str, n: int, kinds: str, entries: str) -> Array:
    try:
        array = np.asarray(value)
    except ValueError:  # rows of different lengths
        array = np.asarray(None)
    if array.shape != (n,) or array.dtype.kind not in kinds:
        raise InputError(f"The {name} must be a vector of n = {n} {entries}.")
    return array


def as_vector(start: Any, n: int) -> Array:
    vector = _as_array(start, "start", n, "iuf", "real numbers").astype(float)
    if not np.isfinite(vector).all():
        place = int(np.argmin(np.isfinite(vector)))
        raise InputError(f"The start must be finite, but start[{place}] is {vector[place]}.")
    return vector


def as_order(order: Any, method: Method, n: int) -> Array | None:
    if order is None:
        return None
    if method is not Method.CCD_PI:
        raise InputError(f"An order can be given for ccd-pi only, not for {method}.")
    array = _as_array(order, "order", n, "iu", "integers")
    missing = np.setdiff1d(np.arange(n), array)
    if len(missing):
        raise InputError(
            f"The order must be a permutation of 0 to {n - 1}, but lacks {missing[0]}."
        )
    return array
