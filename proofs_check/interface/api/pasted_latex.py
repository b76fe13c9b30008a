"""Text that was pasted from LaTeX, in the plain form that the parser reads."""

import re

from theory.language.names import SCALARS
from theory.language.notation import SYMBOLS

_NAMES = {
    **{latex: name for name, latex in SYMBOLS.items()},
    **{entry.latex: name for name, entry in SCALARS.items()},
    r"\operatorname{tr}": "trace",
    r"\lambda_{\min}": "lambda_min",
    r"\lambda_{\max}": "lambda_max",
    r"^{\mathsf{T}}": "'",
}
_GROUP = r"\s*\{([^{}]*)\}"
#: Applied over and over, so that inner groups go first.
_GROUPED = (
    (rf"\\[dt]?frac{_GROUP}{_GROUP}", r" ((\1)/(\2)) "),
    (rf"\\sqrt\[([^]]*)\]{_GROUP}", r" (\2)^(1/(\1)) "),
    (rf"\\sqrt{_GROUP}", r" sqrt(\1) "),
    (rf"\\(?:mathrm|operatorname|text|mathit){_GROUP}", r" \1 "),
    (rf"\^{_GROUP}", r"^(\1) "),
    (rf"_{_GROUP}", r"_\1 "),
)
_WORDS = {
    "cdot": "*", "times": "*", "le": "<=", "leq": "<=", "ge": ">=", "geq": ">=", "ne": "!=",
    "neq": "!=", "lt": "<", "gt": ">",
}  # fmt: skip
_NOISE = r"\$|\\[()\[\],;! ]|\\(?:left|right|[bB]igg?[lr]?|displaystyle|q?quad|rm)\b"
#: What a function takes with no brackets.
_ARGUMENT = r"[\w.]+(?:\^(?:[\w.]+|\([^()]*\)))?"


def looks_like_latex(text: str) -> bool:
    return bool(re.search(r"\\[a-zA-Z(\[]|^\s*\$.*\$\s*$", text))


def plain_form(text: str) -> str:
    """A guess, which the caller parses and shows, but never acts on."""
    for latex in sorted(_NAMES, key=len, reverse=True):
        if "{" in latex or "Vert" in latex:
            text = text.replace(latex, f" {_NAMES[latex]} ")
    text = re.sub(r"\\[dt]?frac\s*(\d)\s*(\d)", r"\\frac{\1}{\2}", re.sub(_NOISE, " ", text))
    before = None
    while text != before:
        before = text
        for pattern, plain in _GROUPED:
            text = re.sub(pattern, plain, text)
    text = re.sub(r"\\([a-zA-Z]+)", lambda match: f" {_WORDS.get(match[1], match[1])} ", text)
    text = re.sub(r"_(?:CCD|RP?CD)", lambda match: match[0].lower(), re.sub(r" *_ *", "_", text))
    text = re.sub(r"\blog_(2|10)(?!\d)", r"log\1 ", text)
    text = re.sub(rf"\blog_(\d++|[a-z]) *({_ARGUMENT}|\([^()]*\))", r"log(\2, \1)", text)
    return re.sub(rf"\b(log\d*|ln|exp)\s+({_ARGUMENT})", r"\1(\2)", text)
