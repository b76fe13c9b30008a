"""The import rules that keep the witnesses independent."""

import ast
from pathlib import Path

import pytest

from tests.conftest import ROOT

OURS = ("theory", "numerics", "proofs_check")


def imports(path: Path):
    for file in [path] if path.is_file() else path.rglob("*.py"):
        for node in ast.walk(ast.parse(file.read_text(encoding="utf-8"))):
            if isinstance(node, ast.Import):
                yield from (alias.name for alias in node.names)
            elif isinstance(node, ast.ImportFrom):
                assert not node.level, f"{file} has a relative import"
                yield from (f"{node.module}.{alias.name}" for alias in node.names)


@pytest.mark.parametrize(
    ("place", "allowed"),
    [
        ("theory", ("theory",)),
        ("numerics", ("theory", "numerics")),
        ("numerics/dense.py", ()),
        ("proofs_check/checker", ("theory", "numerics", "proofs_check.checker")),
    ],
)
def test_what_may_be_imported(place, allowed):
    found = list(imports(ROOT / place))
    assert found
    assert [name for name in found if name.startswith(OURS) and not name.startswith(allowed)] == []


def test_the_concrete_witness_does_not_use_the_symbolic_calculus():
    assert not any(
        name.startswith("proofs_check.symbolic") for name in imports(ROOT / "proofs_check/concrete")
    )


def test_text_is_never_run():
    forbidden = {"eval", "exec", "sympify", "parse_expr", "lambdify"}
    for file in (file for package in OURS for file in (ROOT / package).rglob("*.py")):
        calls = (
            n.func
            for n in ast.walk(ast.parse(file.read_text(encoding="utf-8")))
            if isinstance(n, ast.Call)
        )
        assert not forbidden & {
            getattr(f, "id", None) or getattr(f, "attr", None) for f in calls
        }, file
