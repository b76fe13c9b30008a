"""The paper's notation: the users' language plus matrices, sums, limits and expectations.

Claims and derivation steps are written in it. ``docs/architecture.md`` gives the meanings.
"""

from functools import cache

from theory.names import AUXILIARIES
from theory.parser import USER, Vocabulary, parse_expression, parse_statement
from theory.tree import Expr, Statement

#: Each symbol, with its LaTeX.
SYMBOLS = {
    **{letter: letter for letter in "ADGILMNPQSijkruxyz"},
    "ones": r"\mathbf{1}",
    "e_i": "e_{i}",
    "e_1": "e_{1}",
    "Gamma": r"\Gamma",
    "Gamma_inv": r"\Gamma^{-1}",
    "B_ccd": r"B_{\mathrm{CCD}}",
    "B_pi": r"B_{\mathrm{CCD}\text{-}\pi}",
    "B_rpcd": r"B_{\mathrm{RPCD}}",
    "B_rcd": r"B_{\mathrm{RCD}}",
    "T_pi": r"T_{\pi}",
    "T_i": "T_{i}",
    "A_ii": "A_{ii}",
    "l": r"\ell",
    "eta": r"\eta",
    "delta": r"\delta",
    "oo": r"\infty",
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
    "part": (("v", "i"), r"\left[#v\right]_{#i}"),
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
