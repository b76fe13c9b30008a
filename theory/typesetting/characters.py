"""Any character in a form that pdflatex can set, since it stops at one that it does not know."""

import re
import unicodedata

_ACCENTS = {
    "\u0300": "`", "\u0301": "'", "\u0302": "^", "\u0303": "~", "\u0304": "=", "\u0306": "u",
    "\u0307": ".", "\u0308": '"', "\u030a": "r", "\u030b": "H", "\u030c": "v", "\u0327": "c",
}  # fmt: skip
_LETTERS = "ß ss æ ae Æ AE œ oe Œ OE ø o Ø O ł l Ł L ı i § S"
_GREEK = (
    "ζ zeta θ theta ι iota κ kappa µ mu ν nu ξ xi υ upsilon φ phi χ chi ψ psi ω omega Δ Delta "
    "Θ Theta Λ Lambda Ξ Xi Π Pi Σ Sigma Φ Phi Ψ Psi Ω Omega"
)
_SIGNS = "√ surd ∑ sum ∀ forall ∃ exists ∇ nabla ∂ partial ⇒ Rightarrow ⪯ preceq ⪰ succeq"


def _commands(pairs: str, form: str) -> dict[str, str]:
    words = pairs.split()
    return dict(zip(words[::2], (form % name for name in words[1::2]), strict=True))


_KNOWN = {
    **_commands(_LETTERS, r"{\%s}"),
    **_commands(f"{_GREEK} {_SIGNS}", r"\ensuremath{\%s}"),
    "—": "---",
    "‘": "`",
}


def in_ascii(latex: str) -> str:
    """What has no command is given by its code point, such as [U+4E2D]."""
    return re.sub(r"[^\x00-\x7f]", _spelled, unicodedata.normalize("NFC", latex))


def _spelled(match: re.Match[str]) -> str:
    parts = unicodedata.normalize("NFD", match[0])
    if parts[0].isascii() and parts[0].isalpha() and parts[1:] in _ACCENTS:
        return f"\\{_ACCENTS[parts[1:]]}{{{parts[0]}}}"
    return _KNOWN.get(match[0]) or rf"{{[U+{ord(match[0]):04X}]}}\allowbreak{{}}"
