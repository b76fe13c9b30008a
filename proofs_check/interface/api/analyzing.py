"""``analyze``: the paper's questions, asked of any positive definite matrix."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace
from numbers import Integral, Real
from typing import TYPE_CHECKING, Any

from proofs_check.interface.api.analysis_results import Analysis, Rate
from proofs_check.interface.extras import require_extra
from theory.errors import InputError, OutOfReachError
from theory.language.names import suggestion

if TYPE_CHECKING:
    from numerics.analysis.all_rates import AllRates
    from numerics.analysis.contraction import Contraction
    from numerics.matrix_files import LoadedMatrix

__all__ = ["Analysis", "Rate", "analyze"]

MOST_DIGITS = 200
_METHODS = ("auto", "exact", "estimate")
_ORDERS = ("ccd", "rpcd", "rcd")


def analyze(
    matrix: Any,
    *,
    tolerance: float = 1e-6,
    method: str = "auto",
    seed: int = 0,
    certify: bool = False,
    digits: int | None = None,
    layout: str | None = None,
    variable: str | None = None,
    progress: Callable[[str], None] | None = None,
) -> Analysis:
    """The rates of CCD, RPCD and RCD on a symmetric positive definite matrix.

    ``matrix`` is a path, a NumPy or SciPy array, or a list of rows. It is scaled to unit diagonal.
    RPCD's rates are exact up to n = 16, on the paper's family, and up to n = 200 for two groups of
    exchangeable coordinates. Else they are estimated from orders drawn with ``seed``.
    ``method="exact"`` goes on to n = 20, and ``method="estimate"`` samples at any size. Epochs are
    counted until the error's norm shrinks by ``tolerance``.

    With ``certify``, each rate gets a rigorous ``enclosure`` of that many ``digits`` (15 by
    default), and the findings are proved. This reaches n = 14, and n = 200 for two groups.

    Where a file can be read in two ways, ``layout`` says how its numbers are arranged, and
    ``variable`` which of its matrices is meant.

    >>> result = analyze([[4, 1, 0], [1, 3, 1], [0, 1, 2]])
    >>> result.rates["rho_ccd"], result.ordering_holds
    (0.25000000000 (exact), True)
    >>> result = analyze([[4, 1, 0], [1, 3, 1], [0, 1, 2]], certify=True, digits=4)
    >>> result.rates["ms_rpcd"].enclosure
    ('0.146767', '0.146768')
    """
    if not (isinstance(tolerance, Real) and 0 < float(tolerance) < 1):
        raise InputError(f"The tolerance must lie strictly between 0 and 1, not {tolerance!r}.")
    if method not in _METHODS:
        hint = suggestion(str(method), _METHODS)
        raise InputError(f"The method must be auto, exact or estimate, not {method!r}.{hint}")
    if not (isinstance(seed, Integral) and seed >= 0):
        raise InputError(f"The seed must be an integer from 0 up, not {seed!r}.")
    if certify and method == "estimate":
        raise InputError("An estimate cannot be certified. Leave out one of the two options.")
    if digits is not None and not certify:
        raise InputError("The digits are those of certified rates, so they need --certify.")
    if digits is not None and not (isinstance(digits, Integral) and 1 <= digits <= MOST_DIGITS):
        raise InputError(f"The digits must be an integer from 1 to {MOST_DIGITS}, not {digits!r}.")
    require_extra("experiments", "Analysing a matrix")
    from threadpoolctl import threadpool_limits

    from numerics.matrix_files import load_matrix
    from numerics.matrix_files.validation import unit_diagonal

    loaded = load_matrix(matrix, layout=layout, variable=variable, exact=certify)
    from numerics.analysis.all_rates import all_rates  # a refusal need not wait for Numba

    # The products are small, and BLAS threads that wait for one another cost more than they save.
    with threadpool_limits(1, "blas"):
        scaled, report = unit_diagonal(loaded.matrix), progress or (lambda _: None)
        if certify:
            return _certified(loaded, scaled, int(digits or 15), float(tolerance), report)
        found = all_rates(scaled, method, int(seed), report)
    return _judged(found, loaded.matrix.shape[0], float(tolerance), loaded.notes)


def _certified(
    loaded: LoadedMatrix,
    scaled: Any,
    digits: int,
    tolerance: float,
    progress: Callable[[str], None],
) -> Analysis:
    """Each finding comes from the enclosures alone."""
    from numerics.analysis.all_rates import AllRates, row_dominance
    from numerics.analysis.contraction import EPSILON
    from numerics.analysis.family import family_alpha
    from numerics.certified import check, counts, enclosing, records
    from proofs_check.interface.api.certificates import certificate_of_rates

    n, rows = scaled.shape[0], loaded.exact
    try:
        if rows is None:
            raise OutOfReachError(enclosing.REACH)
        found = enclosing.certify(rows, digits, progress=progress)
    except OutOfReachError as error:
        raise InputError(f"This matrix of size {n} cannot be certified: {error}.") from None
    extremes, rates = (found.mu, found.L, row_dominance(scaled)), found.rates
    sizes = {abs(x) for i, row in enumerate(counts.signed_squares(rows)) for x in row[:i]}
    alpha = family_alpha(scaled) if len(sizes) <= 1 else None
    floats = AllRates(*extremes, alpha, EPSILON * found.mu, found.approximations)
    result = _judged(floats, n, tolerance, loaded.notes)
    means = {order: rates.get(f"rho_{order}") for order in _ORDERS}
    squares = {order: rates.get(f"ms_{order}") for order in _ORDERS}
    if cyclic := means["ccd"]:
        squares["ccd"] = check.Enclosure(cyclic.low**2, cyclic.high**2)
    bound, rate = check.conjectured_bound(n, rates["rho_rcd"]), rates["ms_rpcd"]
    return replace(
        result,
        _margins=(float(bound.low - rate.high), float(bound.high - rate.low)),
        rates={
            name: replace(rate, enclosure=records.decimals(rates[name]))
            for name, rate in result.rates.items()
        },
        fastest={
            criterion: tuple(
                order
                for order, rate in of.items()
                if not any(check.is_below(other, rate) for other in of.values())
            )
            for criterion, of in (("mean", means), ("mean_square", squares))
        },
        ordering_holds=check.ordering_holds(rates),
        conjecture_holds=check.conjecture_holds(n, rates),
        certificate=certificate_of_rates(records.written(rows, found.labels, found.bits, rates)),
    )


def _judged(found: AllRates, n: int, tolerance: float, notes: list[str]) -> Analysis:
    from numerics.analysis import comparisons

    rates, rounding = found.rates, found.rounding
    bounds = {
        "rpcd": comparisons.rpcd_bound(found.mu, found.L),
        "rcd": comparisons.rcd_bound(n, found.mu),
        "conjecture": comparisons.conjectured_bound(n, found.mu),
    }
    means, cyclic = {order: rates[f"rho_{order}"] for order in _ORDERS}, rates["rho_ccd"]
    squares = {"ccd": cyclic if isinstance(cyclic, str) else cyclic.squared()}
    squares |= {order: rates[f"ms_{order}"] for order in _ORDERS[1:]}
    if rounding > 1e-6 * found.mu:
        notes = [*notes, f"The matrix is nearly singular: rounding moves a rate by {rounding:.0e}."]
    return Analysis(
        n=n,
        mu=found.mu,
        L=found.L,
        dominance=found.dominance,
        alpha=found.alpha,
        tolerance=tolerance,
        rates={
            name: _rate(rate, tolerance, of_square=not name.startswith("rho"))
            for name, rate in rates.items()
            if not isinstance(rate, str)
        },
        omitted={name: reason for name, reason in rates.items() if isinstance(reason, str)},
        bounds={name: _rate(bound, tolerance, of_square=True) for name, bound in bounds.items()},
        fastest={
            "mean": comparisons.contenders(means, rounding),
            "mean_square": comparisons.contenders(squares, rounding),
        },
        ordering_holds=comparisons.is_increasing(list(means.values()), rounding),
        conjecture_holds=comparisons.is_increasing(
            [rates["ms_rpcd"], bounds["conjecture"]], rounding
        ),
        notes=tuple(notes),
        _rounding=rounding,
    )


def _rate(rate: Contraction, tolerance: float, of_square: bool) -> Rate:
    gaps, epochs = rate.gap_interval, rate.epochs(tolerance, 2 if of_square else 1)
    if gaps is None:
        return Rate(rate.value, rate.gap, "exact", None, epochs)
    return Rate(rate.value, rate.gap, "estimate", (1 - gaps[1], 1 - gaps[0]), epochs)
