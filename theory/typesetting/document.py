"""Prose and displays for pdflatex, which knows neither Greek text nor overlong formulas."""

import re

from theory.language.tree import Statement
from theory.typesetting.latex import aligned

_PREAMBLE = r"""\documentclass[11pt]{article}
\usepackage[T1]{fontenc}
\usepackage{lmodern,amsmath,amssymb,graphicx,longtable}
\usepackage[a4paper,margin=24mm]{geometry}
\usepackage[hidelinks]{hyperref}
\setlength{\parindent}{0pt}
\setlength{\parskip}{0.5ex}
\setlength{\emergencystretch}{4em}
\setcounter{secnumdepth}{0}
% A display that is still too wide after line breaking is scaled to the text width.
\newcommand{\fit}[1]{\sbox0{$\displaystyle#1$}%
  \ifdim\wd0>\linewidth\resizebox{\linewidth}{!}{\usebox0}\else\usebox0\fi}
"""

_GREEK = {
    "α": "alpha", "β": "beta", "γ": "gamma", "δ": "delta", "ε": "varepsilon", "η": "eta",
    "λ": "lambda", "μ": "mu", "π": "pi", "ρ": "rho", "σ": "sigma", "τ": "tau", "Γ": "Gamma",
}  # fmt: skip
_MATH = {letter: f"\\{name}" for letter, name in _GREEK.items()} | {
    "s̃": r"\tilde{s}", "t̂": r"\hat{t}", "ḡ": r"\bar{g}", "ȳ": r"\bar{y}", "z̄": r"\bar{z}",
    "ℓ": r"\ell", "−": "-", "≤": r"\le", "≥": r"\ge", "≠": r"\ne", "≈": r"\approx", "→": r"\to",
    "↦": r"\mapsto", "∞": r"\infty", "‖": r"\|", "⊗": r"\otimes", "×": r"\times", "·": r"\cdot",
    "±": r"\pm", "∈": r"\in", "′": "{}'", "″": "{}''", "ᵀ": r"{}^{\mathsf{T}}", "⁺": "{}^{+}",
    "⁻¹": "{}^{-1}", "²": "{}^2", "³": "{}^3", "ⁿ": "{}^n", "₀": "{}_0", "₁": "{}_1", "₂": "{}_2",
    "₃": "{}_3", "½": r"\tfrac12", "<=": r"\le", ">=": r"\ge", "!=": r"\ne",
    "<": "<", ">": ">", "|": "|",
}  # fmt: skip
_MATH |= {f"B_{method}": rf"B_{{\mathrm{{{method}}}}}" for method in ("CCD", "RCD", "RPCD")}
_TEXT = {symbol: f"${command}$" for symbol, command in _MATH.items()} | {
    **{character: "\\" + character for character in "#$%&_{}"},
    "\\": r"\textbackslash{}", "^": r"\textasciicircum{}", "~": r"\textasciitilde{}",
    "–": "--", "“": "``", "”": "''", "’": "'", "ô": r"\^o", "ü": r"\"u", "…": r"\dots{}",
}  # fmt: skip
_SPECIAL = re.compile("|".join(map(re.escape, sorted(_TEXT, key=len, reverse=True))))


def prose(text: str) -> str:
    """Text that stays text."""
    return _SPECIAL.sub(lambda match: _TEXT[match[0]], text)


def display(statements: list[Statement], fitted: bool) -> str:
    """``fitted`` needs the preamble of ``document``."""
    body = aligned(statements)
    return f"\\[\\fit{{{body}}}\\]" if fitted else f"\\[\n{body}\n\\]"


def document(title: str, body: str) -> str:
    heading = f"\\begin{{center}}\\Large {prose(title)}\\end{{center}}"
    return f"{_PREAMBLE}\\begin{{document}}\n{heading}\n\n{body}\n\\end{{document}}\n"
