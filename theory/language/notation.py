"""The paper's notation: the users' language plus matrices, sums, limits and expectations.

Claims and derivation steps are written in it. ``docs/language.md`` gives the meanings.
"""

from functools import cache

from theory.language.names import AUXILIARIES
from theory.language.parser import USER, Vocabulary, parse_expression, parse_statement
from theory.language.tree import Expr, Statement

#: Symbols that stand for an expression: their LaTeX, and that expression.
ABBREVIATIONS = {
    "N": ("N", "D - Gamma"),
    "L": ("L", "lambda_max(A)"),
    "r": ("r", "rho_ccd^(1/n)"),
    "Gamma_inv": (r"\Gamma^{-1}", "Gamma^(-1)"),
    "B_rpcd": (r"B_{\mathrm{RPCD}}", "mean_P(T_pi)"),
    "B_rcd": (r"B_{\mathrm{RCD}}", "mean_i(T_i)"),
    "Q": ("Q", "mean_i(T_i'*T_i)"),
    "S": ("S", "mean_P(T_pi'*T_pi)"),
    "G": ("G", "mean_P(A^(-1/2)*T_pi'*A*T_pi*A^(-1/2))"),
    # Appendix B
    "rho_1": (r"\rho_{1}", "-log(1 - (1 - t)/n*h)"),
    "rho_2": (r"\rho_{2}", "-n*log(1 - (1 - t)/n)"),
    "h_0": ("h(0)", "limit(h, t, 0)"),
    "h_1": ("h(1)", "limit(h, t, 1)"),
    "q_0": ("q_{0}", "1/2 + 2/3*t"),
    "q_1": ("q_{1}", "(h_1 - 2*(n - 1)*(1 - t))/n"),
    "t_hat": (r"\hat{t}", "1 - (6*h_1 - 7*n)/(4*(2*n - 3))"),
    "h_bar": (r"\bar{h}", "(1 - t)*h_0 + t*h_1"),
    "y_bar": (r"\bar{y}", "1 - (1 - t)/n*h_bar"),
    "z_bar": (r"\bar{z}", "-log(max(y_bar, 1/E))*max(y_bar, 1/E)"),
    "t_star": (
        "t_{*}",
        "-1/2*((2*n - h_1)/(h_1 - n)) + 1/2*sqrt(((2*n - h_1)/(h_1 - n))^2 + 4/E*(n/(h_1 - n)))",
    ),
    "g_bar": (r"\bar{g}", "(1 + 1/z)^z + 1/(z + 1) - 1"),
    # Appendix E, whose γ is not that of Lemma 4.2
    "tau_2": (r"\tau_{2}", "(ones'*B_ccd'*B_ccd*ones - trace(B_ccd'*B_ccd))/(n*(n - 1))"),
    "tau_1": (r"\tau_{1}", "trace(B_ccd'*B_ccd)/n - tau_2"),
    "gamma_E": (r"\gamma_{\mathrm{E}}", "sqrt(1 + alpha)"),
    "sigma": (r"\sigma", "(gamma_E - sqrt(mu))/n"),
    "c": ("c", "Gamma_inv*ones"),
    "c_i": ("c_{i}", "(1 + alpha)^(i - 1)"),
    "c_1": (r"\lVert c\rVert_{1}", "ones'*c"),
    "c_2": (r"\lVert c\rVert_{2}", "norm(c)"),
}

#: Quantities that are measured by simulation. ``rho_hat`` is the rate per epoch of the mean iterate
#: from the start 1, and ``s_hat`` the speed-up that follows from it. ``r_ones`` and ``r_random``
#: are the rates of a run's own norm, from the start 1 and from a random start.
MEASURED = {"s_hat": r"\hat{s}"} | {
    f"{name}_{method.lower()}": rf"\hat{{{letter}}}_{{\mathrm{{{method}}}}}{start}"
    for name, letter, start in (
        ("rho_hat", r"\rho", ""),
        ("r_ones", "r", r"^{\mathbf{1}}"),
        ("r_random", "r", r"^{\mathrm{random}}"),
    )
    for method in ("CCD", "RPCD", "RCD")
}

#: Each symbol, with its LaTeX.
SYMBOLS = {
    **{letter: letter for letter in "ADIMPijkxyz"},
    "ones": r"\mathbf{1}",
    "e_i": "e_{i}",
    "e_1": "e_{1}",
    "Gamma": r"\Gamma",
    "B_ccd": r"B_{\mathrm{CCD}}",
    "B_pi": r"B_{\mathrm{CCD}\text{-}\pi}",
    "T_pi": r"T_{\pi}",
    "T_i": "T_{i}",
    "A_ii": "A_{ii}",
    "l": r"\ell",
    "eta": r"\eta",
    "delta": r"\delta",
    "oo": r"\infty",
    **MEASURED,
    **{name: latex for name, (latex, _) in ABBREVIATIONS.items()},
}

#: Each function, with its parameters and its LaTeX. ``#name`` stands for a parameter.
FUNCTIONS: dict[str, tuple[tuple[str, ...], str]] = {
    "transpose": (("M",), ""),
    "trace": (("M",), r"\operatorname{tr}\left(#M\right)"),
    "norm": (("M",), r"\left\lVert #M\right\rVert"),
    "rho": (("M",), r"\rho\left(#M\right)"),
    "lambda_min": (("M",), r"\lambda_{\min}\left(#M\right)"),
    "lambda_max": (("M",), r"\lambda_{\max}\left(#M\right)"),
    "entry": (("M", "i", "j"), r"\left[#M\right]_{#i,#j}"),
    "matrix": (
        ("lower", "diagonal", "upper"),
        r"\left[\begin{array}{ll}#lower & i>j\\ #diagonal & i=j\\ #upper & i<j\end{array}\right]",
    ),
    "vector": (("entry",), r"\left(#entry\right)_{i=1}^{n}"),
    "f": (("x",), r"f\left(#x\right)"),
    "mean_P": (("x",), r"\mathbb{E}_{\pi}\left[#x\right]"),
    "mean_i": (("x",), r"\mathbb{E}_{i}\left[#x\right]"),
    "mean": (("x",), r"\mathbb{E}\left[#x\right]"),
    "x_rcd": (("k",), r"x_{\mathrm{RCD}}^{#k}"),
    "x_rpcd": (("l",), r"x_{\mathrm{RPCD}}^{[#l]}"),
    "moment_rate": (("T",), r"\rho\left(\mathbb{E}\left[#T\otimes #T\right]\right)"),
    "sum": (("index", "first", "last", "x"), r"\sum_{#index=#first}^{#last}#x"),
    "binomial": (("a", "b"), r"\binom{#a}{#b}"),
    "limit": (("x", "variable", "point"), r"\lim_{#variable\to #point}#x"),
    "at": (("x", "variable", "point"), r"\left.#x\right|_{#variable=#point}"),
    "max": (("a", "b"), r"\max\left\{#a,\ #b\right\}"),
    "min": (("a", "b"), r"\min\left\{#a,\ #b\right\}"),
    "abs": (("x",), r"\left|#x\right|"),
}

PAPER = Vocabulary(
    USER.symbols | {*SYMBOLS, *AUXILIARIES},
    {**USER.functions, **{name: parameters for name, (parameters, _) in FUNCTIONS.items()}},
)


@cache
def paper_statement(text: str) -> Statement:
    return parse_statement(text, PAPER)


@cache
def paper_expression(text: str) -> Expr:
    return parse_expression(text, PAPER)
