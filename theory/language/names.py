"""The names that users can write, with their meanings and their typeset forms."""

from collections.abc import Iterable
from dataclasses import dataclass
from difflib import get_close_matches


@dataclass(frozen=True)
class Name:
    """A named quantity. ``arguments`` are what it takes when called, as in ``s(t, n)``."""

    name: str
    meaning: str
    latex: str
    arguments: tuple[str, ...] = ("t", "n")


def _table(*names: Name) -> dict[str, Name]:
    return {entry.name: entry for entry in names}


def _method(symbol: str, method: str) -> str:
    return rf"{symbol}_{{\mathrm{{{method}}}}}"


_CCD, _RPCD, _RCD = (_method("B", method) for method in ("CCD", "RPCD", "RCD"))

VARIABLES = _table(
    Name("n", "size of the matrix, an integer from 2 up", "n", ()),
    Name("t", "off-diagonal weight of a row, between 0 and 1", "t", ()),
)

SCALARS = _table(
    Name("alpha", "minus the off-diagonal entry of A: t/(n-1)", r"\alpha"),
    Name("mu", "smallest eigenvalue of A: 1 - t, or delta if delta < 1", r"\mu"),
    Name("h", "sum of the entries of Gamma_inv", "h"),
    Name("gamma", "mean off-diagonal entry of Gamma_inv", r"\gamma"),
    Name("beta", "off-diagonal entry of B_rpcd", r"\beta"),
    Name("q", "derivative of rho_rpcd in t", "q"),
    Name("rho_ccd", "spectral radius per epoch, cyclic order", rf"\rho({_CCD})"),
    Name("rho_rpcd", "spectral radius per epoch, random permutations", rf"\rho({_RPCD})"),
    Name("rho_rcd", "spectral radius per epoch, sampling with replacement", rf"\rho({_RCD})^{{n}}"),
    Name("norm_S", "bound per epoch on RPCD's mean squared distance", r"\lVert S\rVert"),
    Name("norm_G", "bound per epoch on RPCD's mean objective", r"\lVert G\rVert"),
    Name("norm_Q", "bound per iteration on RCD's mean squared distance", r"\lVert Q\rVert"),
    Name("s", "speed-up of RPCD over RCD, by the spectral radii", "s"),
    Name("s_tilde", "speed-up of RPCD over RCD, by norm_S and norm_Q", r"\tilde{s}"),
    Name("g", "limit of s as t -> 1", "g", ("n",)),
    Name("ms_rpcd", "exact mean-square rate per epoch of RPCD", _method(r"\mathrm{ms}", "RPCD")),
    Name("ms_rcd", "exact mean-square rate per epoch of RCD", _method(r"\mathrm{ms}", "RCD")),
    Name("rho_ccd_inf", "limit of rho_ccd as n -> oo", r"\rho_{\infty}", ("t",)),
)

MATRICES = _table(
    Name("Gamma_inv", "inverse of the lower triangle of A", r"\Gamma^{-1}", ()),
    Name("B_ccd", "epoch map of cyclic descent", _CCD, ()),
    Name("B_rpcd", "expected epoch map of RPCD", _RPCD, ()),
    Name("B_rcd", "expected iteration map of RCD", _RCD, ()),
    Name("S", "E[T'T] for RPCD's epoch map T", "S", ()),
    Name("G", "S in the inner product of A", "G", ()),
)

#: Intermediate results of the derivations. Users see them typeset, but cannot write them.
AUXILIARIES = _table(
    Name("perp_S", "eigenvalue of S orthogonal to the ones", r"\lambda_{\perp}(S)"),
    Name("perp_G", "eigenvalue of G orthogonal to the ones", r"\lambda_{\perp}(G)"),
    Name("perp_Q", "eigenvalue of Q orthogonal to the ones", r"\lambda_{\perp}(Q)"),
    *(
        Name(f"{letter}_{place}", f"entry of {method}'s moment matrix", f"{letter}_{{{place}}}")
        for letter, method in (("m", "RPCD"), ("k", "RCD"))
        for place in (11, 12, 21, 22)
    ),
)

QUANTITIES = SCALARS | AUXILIARIES

#: Names that are roots of an equation, and so have no formula.
IMPLICIT = frozenset({"rho_ccd", "rho_ccd_inf"})

#: The names whose formulas hold for A = δI + (1-δ)11' with δ < 1 too.
FOR_ANY_DELTA = ("alpha", "h", "gamma", "beta", "ms_rpcd", "ms_rcd")

#: What names mean for any A. For δ < 1, some of their formulas would give the wrong eigenvalue.
FOR_ANY_MATRIX = {
    "mu": "lambda_min(A)",
    "ms_rpcd": "moment_rate(T_pi)",
    "ms_rcd": "moment_rate(T_i)^n",
    "rho_ccd": "rho(B_ccd)",
    "rho_rpcd": "rho(B_rpcd)",
    "rho_rcd": "rho(B_rcd)^n",
    **{f"norm_{matrix}": f"norm({matrix})" for matrix in "SGQ"},
    "s": "log(rho_rpcd)/(n*log(rho(B_rcd)))",
    "s_tilde": "log(norm_S)/(n*log(norm_Q))",
}


def suggestion(word: str, known: Iterable[str]) -> str:
    """A sentence that offers the nearest of ``known``, or nothing."""
    by_lower_case = {name.lower(): name for name in sorted(known)}
    nearest = get_close_matches(word.lower(), by_lower_case, n=1)
    return f" Did you mean '{by_lower_case[nearest[0]]}'?" if nearest else ""
