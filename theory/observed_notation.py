"""Symbols for quantities that are measured by simulation.

``rho_hat`` is the rate per epoch of the mean iterate from the start 1, and ``s_hat`` the speed-up
that follows from it. ``r_ones`` and ``r_random`` are the rates of a run's own norm, from the start
1 and from a random start.
"""

_METHODS = ("ccd", "rpcd", "rcd")

SYMBOLS: dict[str, str] = {
    "s_hat": r"\hat{s}",
    **{f"rho_hat_{m}": rf"\hat{{\rho}}_{{\mathrm{{{m.upper()}}}}}" for m in _METHODS},
    **{f"r_ones_{m}": rf"\hat{{r}}_{{\mathrm{{{m.upper()}}}}}^{{\mathbf{{1}}}}" for m in _METHODS},
    **{
        f"r_random_{m}": rf"\hat{{r}}_{{\mathrm{{{m.upper()}}}}}^{{\mathrm{{random}}}}"
        for m in _METHODS
    },
}
