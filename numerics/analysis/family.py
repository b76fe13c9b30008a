"""Recognising A = (1 + α)I - α11', and its rates in closed form."""

import cmath
import math
from fractions import Fraction
from typing import Any

import numpy as np

from numerics.analysis.contraction import EPSILON, Contraction, Rates
from numerics.analysis.cyclic import spectral_radius
from numerics.dense import family
from numerics.enclosures.evaluation import digits_at
from theory.language.parser import parse_expression
from theory.language.tree import N, T

_DERIVED = ("rho_ccd", "rho_rpcd", "ms_rpcd", "ms_rcd", "norm_S", "norm_G")


def family_alpha(matrix: Any) -> float | None:
    """α, if the sparse matrix is in the family after changing the signs of some coordinates."""
    n = matrix.shape[0]
    if matrix.nnz == n:
        return 0.0
    if matrix.nnz < n * n:
        return None
    dense = matrix.toarray()
    size = float(np.median(abs(dense[0, 1:])))
    for alpha in (size, -size):
        signs = np.r_[1, np.sign(-alpha * dense[0, 1:])]
        deviation = dense * signs * signs[:, None] + alpha
        np.fill_diagonal(deviation, 0)
        # The rounding of a scaling, or that of 13 printed digits if it is nothing beside μ.
        allowed = min(1e-12 * size, 1e-10 * min(family_eigenvalues(n, alpha)) / n)
        if abs(deviation).max() <= max(8 * EPSILON * size, allowed):
            return alpha
    return None


def family_eigenvalues(n: int, alpha: float) -> tuple[float, float]:
    """Along the ones, and orthogonal to them."""
    return float(1 - (n - 1) * Fraction(alpha)), 1 + alpha


def family_rates(n: int, alpha: float) -> Rates:
    if alpha == 0:  # one visit solves a coordinate, and RCD misses it with chance (1 - 1/n)^n
        solved: Rates = dict.fromkeys(_DERIVED, Contraction.from_value(0))
        return solved | {"ms_rcd": Contraction.repeated(1 / n, n)}
    if alpha > 0:
        return {name: _derived(name, n, alpha) for name in _DERIVED}
    return {
        "rho_ccd": _cyclic_rate(n, alpha),
        "ms_rpcd": _derived("ms_rpcd", n, alpha),
        "ms_rcd": _derived("ms_rcd", n, alpha),
        **_averaged_rates(n, alpha),
    }


def _derived(name: str, n: int, alpha: float) -> Contraction:
    point = {N: Fraction(n), T: (n - 1) * Fraction(alpha)}
    value, gap = (digits_at(parse_expression(e), point, 20).text for e in (name, f"1 - {name}"))
    return Contraction(float(value or 0), float(gap or 0))


def _averaged_rates(n: int, alpha: float) -> Rates:
    """The rates that need only the means of Γ⁻¹ and of Γ⁻ᵀΓ⁻¹ over all orders.

    Averaging keeps the trace and the sum of the entries, and leaves A's two eigenspaces. The
    Toeplitz matrix Γ⁻¹ has the row sums (1 + α)^k, and the first column 1, α, α(1 + α), ...
    """
    sums = (1 + alpha) ** np.arange(n)
    squares = n + np.arange(n - 1, 0, -1) @ (alpha * sums[:-1]) ** 2
    first, second = (
        np.array([along, (trace - along) / (n - 1)])
        for along, trace in ((sums.mean(), n), ((sums**2).mean(), squares))
    )
    spectrum = np.array(family_eigenvalues(n, alpha))
    losses = spectrum * first
    return {
        "rho_rpcd": Contraction.from_gap(min(losses.min(), 2 - losses.max())),
        "norm_S": Contraction.from_gap((2 * losses - spectrum**2 * second).min()),
        "norm_G": Contraction.from_gap((spectrum * second).min()),
    }


def _cyclic_rate(n: int, alpha: float) -> Contraction | str:
    """For δ = 1 + α < 1. The eigenvalues are r^n, where r^(n-1) (r - δ) = 1 - δ and r ≠ 1.

    As |r - δ| grows with the argument of r, the largest root is the one of least argument, with
    (n-1) arg r + arg(r - δ) = 2π. For n >= 16, solving for the first r is a contraction.
    """
    if n < 16:
        return spectral_radius(family(n, alpha), 4 * n * EPSILON)
    delta, log_root = 1 + alpha, 2j * math.pi / n
    for _ in range(200):
        # r - δ = r (1 - δ) (1 + z), which keeps the digits of 1 - |r| when δ is small.
        z = delta / alpha * complex(np.expm1(-log_root))
        modulus = math.log1p(2 * z.real + abs(z) ** 2) / 2
        log_root = complex(-modulus, 2 * math.pi - cmath.phase(1 + z)) / n
    return Contraction(math.exp(-modulus), -math.expm1(-modulus))
