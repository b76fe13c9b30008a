"""``analyze``: the paper's questions, asked of any positive definite matrix."""

from __future__ import annotations

from collections.abc import Callable
from numbers import Integral, Real
from typing import TYPE_CHECKING, Any

from proofs_check.interface.api.analysis_results import Analysis, Rate
from proofs_check.interface.extras import require_extra
from theory.errors import InputError
from theory.language.names import suggestion

if TYPE_CHECKING:
    from numerics.analysis.all_rates import AllRates
    from numerics.analysis.contraction import Contraction

__all__ = ["Analysis", "Rate", "analyze"]

_METHODS = ("auto", "exact", "estimate")
_ORDERS = ("ccd", "rpcd", "rcd")


def analyze(
    matrix: Any,
    *,
    tolerance: float = 1e-6,
    method: str = "auto",
    seed: int = 0,
    layout: str | None = None,
    variable: str | None = None,
    progress: Callable[[str], None] | None = None,
) -> Analysis:
    """The rates of CCD, RPCD and RCD on a symmetric positive definite matrix.

    ``matrix`` is a path, a NumPy or SciPy array, or a list of rows. It is scaled to unit diagonal.
    RPCD's rates are exact up to n = 16 and on the paper's family, and else are estimated from
    orders drawn with ``seed``. ``method="exact"`` goes on to n = 20, and ``method="estimate"``
    samples at any size. Epochs are counted until the error's norm shrinks by ``tolerance``.
    Where a file can be read in two ways, ``layout`` says how its numbers are arranged, and
    ``variable`` which of its matrices is meant.

    >>> result = analyze([[4, 1, 0], [1, 3, 1], [0, 1, 2]])
    >>> result.rates["rho_ccd"], result.ordering_holds
    (0.25000000000 (exact), True)
    """
    if not (isinstance(tolerance, Real) and 0 < float(tolerance) < 1):
        raise InputError(f"The tolerance must lie strictly between 0 and 1, not {tolerance!r}.")
    if method not in _METHODS:
        hint = suggestion(str(method), _METHODS)
        raise InputError(f"The method must be auto, exact or estimate, not {method!r}.{hint}")
    if not (isinstance(seed, Integral) and seed >= 0):
        raise InputError(f"The seed must be an integer from 0 up, not {seed!r}.")
    require_extra("experiments", "Analysing a matrix")
    from threadpoolctl import threadpool_limits

    from numerics.matrix_files import load_matrix
    from numerics.matrix_files.validation import unit_diagonal

    loaded = load_matrix(matrix, layout=layout, variable=variable)
    from numerics.analysis.all_rates import all_rates  # a refusal need not wait for Numba

    # The products are small, and BLAS threads that wait for one another cost more than they save.
    with threadpool_limits(1, "blas"):
        scaled = unit_diagonal(loaded.matrix)
        found = all_rates(scaled, method, int(seed), progress or (lambda _: None))
    return _judged(found, loaded.matrix.shape[0], float(tolerance), loaded.notes)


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
