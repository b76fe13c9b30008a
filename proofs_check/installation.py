"""Our packages have common names, which a user's own files can hide."""

from functools import cache
from importlib.util import find_spec
from pathlib import Path


@cache
def require_own_packages() -> None:
    for package in ("theory", "numerics"):
        spec = find_spec(package)
        found = Path(spec.origin).resolve() if spec and spec.origin else None
        if found and found != Path(__file__).resolve().parents[1] / package / "__init__.py":
            raise ImportError(
                f"Your '{found}' hides rpcd-verify's own package '{package}'. "
                "Rename it, or work in another folder."
            )
