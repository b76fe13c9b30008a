"""Optional dependencies, and how to get them."""

from importlib.util import find_spec

from theory.errors import InputError

_MODULES = {
    "experiments": ("numba", "matplotlib"),
    "cluster": ("distributed",),
    "explorer": ("marimo",),
}


def has_extra(extra: str) -> bool:
    return all(find_spec(module) for module in _MODULES[extra])


def require_extra(extra: str, purpose: str) -> None:
    if not has_extra(extra):
        raise InputError(
            f"{purpose} needs the extra '{extra}' ({', '.join(_MODULES[extra])}). "
            f'In a clone of rpcd-verify, run: pip install ".[{extra}]"'
        )
