"""The derived formula of each name, from a derivation or from the disk cache.

Deriving means importing SymPy, which costs more than an evaluation. So evaluation may read
formulas from a cache, keyed by the source code of this package. Proofs never do.
"""

import contextlib
import hashlib
import os
from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import TypeAlias

from theory.errors import InputError
from theory.files import write_whole
from theory.language.notation import paper_expression
from theory.language.tree import Expr, substitute

Formulas: TypeAlias = Callable[[str], Expr]

#: Names that are roots of an equation, and so have no formula.
IMPLICIT = frozenset({"rho_ccd", "rho_ccd_inf"})


@cache
def derived(name: str) -> Expr:
    from theory.derivation.index import steps_of
    from theory.derivation.steps import conclusion

    return conclusion(steps_of(name))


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
    sources = sorted(Path(__file__).parents[1].rglob("*.py"))
    root = Path(os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache")
    return root / "rpcd-verify" / _digest(b"".join(path.read_bytes() for path in sources))
