"""Derived formulas on disk, keyed by the source code that made them.

Deriving means importing SymPy, which costs more than an evaluation. Proofs never read this cache.
"""

import contextlib
import hashlib
import os
from functools import cache
from pathlib import Path

import theory
from proofs_check.interface.files import write_whole
from theory.derivation.results import derived
from theory.errors import InputError
from theory.language.notation import paper_expression
from theory.language.tree import Expr, substitute


@cache
def cached(name: str) -> Expr:
    """Like ``derived``. A cache that is damaged or cannot be written only costs time."""
    with contextlib.suppress(OSError, RuntimeError, ValueError):
        digest, text = (_folder() / name).read_text(encoding="ascii").split("\n")
        if digest == _digest(f"{name} {text}".encode()):
            return substitute(paper_expression(text), {})
    text = str(derived(name))
    with contextlib.suppress(OSError, RuntimeError, InputError):
        _folder().mkdir(parents=True, exist_ok=True)
        write_whole(_folder() / name, f"{_digest(f'{name} {text}'.encode())}\n{text}")
    return derived(name)


def _digest(data: bytes) -> str:
    return hashlib.sha256(data).hexdigest()[:24]


@cache
def _folder() -> Path:
    sources = sorted(Path(theory.__file__).parent.rglob("*.py"))
    root = Path(os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache")
    return root / "rpcd-verify" / _digest(b"".join(path.read_bytes() for path in sources))
