"""The import rules that keep the witnesses independent, and the trusted core small."""

import ast
import math
import re
from graphlib import TopologicalSorter
from pathlib import Path

import pytest

from tests.conftest import ROOT

OURS = ("theory", "numerics", "proofs_check")


def imports(path: Path, at_once=False):
    """``at_once`` leaves out the imports that stand inside a function or a condition."""
    for file in [path] if path.is_file() else path.rglob("*.py"):
        tree = ast.parse(file.read_text(encoding="utf-8"))
        for node in tree.body if at_once else ast.walk(tree):
            if isinstance(node, ast.Import):
                yield from (alias.name for alias in node.names)
            elif isinstance(node, ast.ImportFrom):
                assert not node.level, f"{file} has a relative import"
                yield from (f"{node.module}.{alias.name}" for alias in node.names)


MODULES = {
    ".".join(file.relative_to(ROOT).with_suffix("").parts): file
    for package in OURS
    for file in (ROOT / package).rglob("*.py")
    if file.stem != "__init__"
}


def used_by(module, at_once=False):
    names = set(imports(MODULES[module], at_once))
    return (names | {name.rpartition(".")[0] for name in names}) & MODULES.keys()


def closure(module):
    found = [module]
    for member in found:
        found += used_by(member, at_once=True) - set(found)
    return set(found)


def test_no_two_modules_import_each_other():
    graph = {module: used_by(module) for module in MODULES}
    assert len(list(TopologicalSorter(graph).static_order())) == len(MODULES)


def test_the_manual_lists_what_is_trusted():
    """Each row adds the closure of its entry point to the rows above, and says how long it is."""
    manual = (ROOT / "docs" / "mathematics.md").read_text(encoding="utf-8")
    rows = re.findall(r"^\| [^|]* \| `([\w.]+)` \| ([\d,]+) \| (.*) \|$", manual, re.M)
    assert [entry.split(".")[1] for entry, _, _ in rows] == [
        "checker",
        "symbolic",
        "concrete",
        "certified",
    ]
    listed = set()
    for entry, length, cell in rows:
        core = closure(entry)
        for package, names in re.findall(r"\*\*([\w.]+)\*\*: ([\w, ]+)", cell):
            listed |= {f"{package}.{name}" for name in names.split(", ")}
        assert core <= listed
        assert not any(".search." in module or ".interface." in module for module in core)
        lines = sum(len(MODULES[m].read_text(encoding="utf-8").splitlines()) for m in core)
        assert math.ceil(lines / 50) * 50 == int(length.replace(",", ""))
    assert listed == set().union(*(closure(entry) for entry, _, _ in rows))


@pytest.mark.parametrize(
    ("place", "allowed"),
    [
        ("theory", ("theory",)),
        ("numerics", ("theory", "numerics")),
        ("numerics/dense.py", ()),
        ("proofs_check/symbolic", ("theory", "proofs_check.checker", "proofs_check.symbolic")),
        ("proofs_check/concrete", ("theory", "numerics", "proofs_check.concrete")),
        ("proofs_check/checker", ("theory", "numerics", "proofs_check.checker")),
    ],
)
def test_what_may_be_imported(place, allowed):
    found = list(imports(ROOT / place))
    assert found
    assert [name for name in found if name.startswith(OURS) and not name.startswith(allowed)] == []


def test_rates_are_checked_without_floats_or_search():
    core = closure("numerics.certified.records")
    assert "numerics.certified.proposals" not in core
    libraries = {name.partition(".")[0] for module in core for name in imports(MODULES[module])}
    assert not libraries & {"numpy", "scipy", "numba", "mpmath"}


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
