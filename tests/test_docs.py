"""Every example of the manual runs: ``pycon`` blocks as doctests, ``console`` blocks in a shell.

A ``toml`` block with a title is first saved under that name.
"""

import doctest
import os
import re
import subprocess
import sys
from pathlib import Path

import pytest

import proofs_check as rpcd
from tests.conftest import ROOT
from theory.language.notation import FUNCTIONS

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
#: These run the whole check once more, a search or the experiments.
SLOW = ("README", "tutorial", "search", "experiments")
FLAGS = doctest.ELLIPSIS | doctest.NORMALIZE_WHITESPACE


def text_of(page):
    return page.read_text(encoding="utf-8")


def blocks(page):
    pattern = r'^```(pycon|console|toml title="[\w.]+")\n(.*?)^```'
    return re.findall(pattern, text_of(page), re.M | re.S)


@pytest.mark.parametrize(
    "page",
    [
        pytest.param(page, id=page.name, marks=[pytest.mark.slow] * (page.stem in SLOW))
        for page in PAGES
        if blocks(page)
    ],
)
def test_examples(page, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("PATH", f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}")
    monkeypatch.setenv("COLUMNS", "80")
    monkeypatch.setenv("PYTHONUTF8", "1")
    names = {}
    for kind, block in blocks(page):
        if kind.startswith("toml"):
            Path(kind.split('"')[1]).write_text(block, encoding="utf-8")
            continue
        if kind == "pycon":
            test = doctest.DocTestParser().get_doctest(block, names, page.name, str(page), 0)
            assert not doctest.DocTestRunner(optionflags=FLAGS).run(test, clear_globs=False).failed
            names = test.globs
            continue
        for command, expected in re.findall(r"^\$ (.*)\n((?:(?!\$ ).*\n)*)", block, re.M):
            done = subprocess.run(
                command,
                shell=True,
                stdout=subprocess.PIPE,
                stderr=subprocess.STDOUT,
                encoding="utf-8",
                check=False,
            )
            assert doctest.OutputChecker().check_output(expected, done.stdout, FLAGS), (
                command,
                done.stdout,
            )


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    for target, anchor in re.findall(r"\]\((?!https:)([^)#\s]*)#?([^)\s]*)\)", text_of(page)):
        path = page.parent / target if target else page
        assert path.exists(), target
        if anchor:
            headings = re.findall(r"^#+ (.*)", text_of(path), re.M)
            assert anchor in {re.sub(r"[^\w -]", "", h.lower()).replace(" ", "-") for h in headings}


@pytest.mark.parametrize(
    ("page", "words"),
    [
        ("commands.md", rpcd.names()),
        ("api.md", rpcd.__all__),
        ("language.md", FUNCTIONS.keys() - {"transpose"}),
    ],
    ids=["names", "interface", "notation"],
)
def test_the_reference_pages_are_complete(page, words):
    assert [
        word for word in words if not re.search(rf"`{word}[`(]", text_of(ROOT / "docs" / page))
    ] == []
