"""The LaTeX that we write, as MathML, which browsers typeset with no script or font.

It covers just that subset. A command outside it is an error, not a silent omission.
"""

import re
from html import escape

from theory.language.tree import Statement
from theory.typesetting.latex import aligned_rows

_TOKEN = re.compile(r"\\[a-zA-Z]+|\\.|[0-9]+(?:\.[0-9]+)?|\S")
_NAMED = "alpha α beta β gamma γ delta δ eta η lambda λ mu μ pi π rho ρ sigma σ tau τ ell ℓ infty ∞"
_IDENTIFIERS = dict(
    zip((f"\\{name}" for name in _NAMED.split()[::2]), _NAMED.split()[1::2], strict=True)
)
_OPERATORS = {
    "-": "−", r"\le": "≤", r"\ge": "≥", r"\ne": "≠", r"\cdot": "⋅", r"\to": "→", r"\otimes": "⊗",
    r"\sum": "∑", r"\approx": "≈", **{sign: sign for sign in "+=<>,"},
}  # fmt: skip
_FENCES = {
    r"\lVert": "‖",
    r"\rVert": "‖",
    r"\{": "{",
    r"\}": "}",
    ".": "",
    **{f: f for f in "()[]|"},
}
_UPRIGHT = {r"\Gamma": "Γ", r"\partial": "∂", r"\perp": "⊥", "/": "/", "*": "∗"}
_WORDS = (r"\log", r"\exp", r"\lim", r"\max", r"\min")
_SPACES = {r"\,": 0.17, "\\ ": 0.3, r"\quad": 1.0}
_ACCENTS = {r"\tilde": "~", r"\hat": "^", r"\bar": "–"}
_ALPHABETS = {r"\mathbb": {"E": "𝔼"}, r"\mathbf": {"1": "𝟏"}}


def to_mathml(statements: list[Statement]) -> str:
    rows = "".join(
        f'<mtr><mtd class="left">{_Converter(left).row()}</mtd>'
        f"<mtd>{_Converter('{}' + right).row()}</mtd></mtr>"
        for statement in statements
        for left, right in aligned_rows(statement)
    )
    return f'<math display="block"><mtable displaystyle="true" class="chain">{rows}</mtable></math>'


class _Converter:
    def __init__(self, latex: str) -> None:
        self.tokens = _TOKEN.findall(latex)[::-1]

    def _next_is(self, *tokens: str) -> bool:
        return bool(self.tokens) and self.tokens[-1] in tokens

    def row(self) -> str:
        items = []
        while self.tokens and not self._next_is("}", r"\right", "&", "\\\\", r"\end"):
            items.append(self._scripted())
        return f"<mrow>{''.join(items)}</mrow>"

    def _scripted(self) -> str:
        with_limits = self._next_is(r"\sum", r"\lim")
        base, scripts = self._atom(), {}
        while self._next_is("_", "^"):
            mark = self.tokens.pop()
            scripts[mark] = self._atom()
        if not scripts:
            return base
        below, above = ("under", "over") if with_limits else ("sub", "sup")
        tag = "m" + below * ("_" in scripts) + above * ("^" in scripts)
        return f"<{tag}>{base}{scripts.get('_', '')}{scripts.get('^', '')}</{tag}>"

    def _plain_group(self) -> str:
        """The text of a braced group, which may itself hold commands."""
        self.tokens.pop()
        text = ""
        while (token := self.tokens.pop()) != "}":
            text += token
        return text

    def _atom(self) -> str:
        token = self.tokens.pop()
        if token == "{":
            inner = self.row()
            self.tokens.pop()
            return inner
        if token == r"\left":
            opening, inner = self.tokens.pop(), self.row()
            self.tokens.pop()
            pair = (_FENCES[opening], _FENCES[self.tokens.pop()])
            fences = [f'<mo lspace="0" rspace="0">{fence}</mo>' * bool(fence) for fence in pair]
            return f"<mrow>{inner.join(fences)}</mrow>"
        if token == r"\frac":
            return f"<mfrac>{self._atom()}{self._atom()}</mfrac>"
        if token == r"\binom":
            stack = f'<mfrac linethickness="0">{self._atom()}{self._atom()}</mfrac>'
            return f"<mrow><mo>(</mo>{stack}<mo>)</mo></mrow>"
        if token == r"\sqrt":
            return f"<msqrt>{self._atom()}</msqrt>"
        if token in _ACCENTS:
            return f"<mover>{self._atom()}<mtext>{_ACCENTS[token]}</mtext></mover>"
        if token in _ALPHABETS:
            return f"<mi>{_ALPHABETS[token][self._plain_group()]}</mi>"
        if token in (r"\mathrm", r"\mathsf", r"\text", r"\operatorname"):
            return f'<mi mathvariant="normal">{escape(self._plain_group())}</mi>'
        return self._array() if token == r"\begin" else _symbol(token)

    def _array(self) -> str:
        self._plain_group(), self._plain_group()
        cells = f"<mtr><mtd>{self.row()}"
        while (separator := self.tokens.pop()) != r"\end":
            cells += ("</mtd><mtd>" if separator == "&" else "</mtd></mtr><mtr><mtd>") + self.row()
        self._plain_group()
        return f'<mtable class="cases">{cells}</mtd></mtr></mtable>'


def _symbol(token: str) -> str:
    if token[0].isdigit():
        return f"<mn>{token}</mn>"
    if token.isalpha() or token in _IDENTIFIERS:
        return f"<mi>{_IDENTIFIERS.get(token, token)}</mi>"
    if token in _OPERATORS:
        return f"<mo>{escape(_OPERATORS[token])}</mo>"
    if token in _SPACES:
        return f'<mspace width="{_SPACES[token]}em"></mspace>'
    if token in _WORDS:
        return f'<mi class="word">{token[1:]}</mi>'
    if token in _UPRIGHT:
        return f'<mi mathvariant="normal">{_UPRIGHT[token]}</mi>'
    return f'<mo stretchy="false" lspace="0" rspace="0">{_FENCES[token]}</mo>'
