"""Which derivation gives which name."""

from collections.abc import Callable
from functools import cache, partial

from theory.derivation import first_moments as first
from theory.derivation import second_moments as second
from theory.derivation.steps import Step

_DERIVATIONS: dict[str, Callable[[], list[Step]]] = {
    "alpha": first.derive_alpha,
    "mu": first.derive_mu,
    "Gamma_inv": first.derive_Gamma_inv,
    "B_ccd": first.derive_B_ccd,
    "B_rpcd": first.derive_B_rpcd,
    "B_rcd": first.derive_B_rcd,
    "h": first.derive_h,
    "gamma": first.derive_gamma,
    "beta": first.derive_beta,
    "q": first.derive_q,
    "rho_ccd": first.derive_rho_ccd,
    "rho_ccd_inf": first.derive_rho_ccd_inf,
    "rho_rpcd": first.derive_rho_rpcd,
    "rho_rcd": first.derive_rho_rcd,
    "s": first.derive_s,
    "g": first.derive_g,
    "s_tilde": second.derive_s_tilde,
    "ms_rpcd": partial(second.derive_mean_square_rate, "m"),
    "ms_rcd": partial(second.derive_mean_square_rate, "k"),
    **{matrix: partial(second.derive_moment_matrix, matrix) for matrix in "SG"},
    **{f"norm_{matrix}": partial(second.derive_norm, matrix) for matrix in "SGQ"},
    **{f"perp_{matrix}": partial(second.derive_perpendicular, matrix) for matrix in "SGQ"},
    **{
        f"{letter}_{place}": partial(second.derive_moment_entry, letter, place)
        for letter in "mk"
        for place in ("11", "12", "21", "22")
    },
}


@cache
def steps_of(name: str) -> list[Step]:
    return _DERIVATIONS[name]()
