"""A seeded slice of the campaign, and checks of the campaign itself."""

import re
from contextlib import suppress
from itertools import product
from pathlib import Path

import pytest

from tests.soundness import referee
from tests.soundness.clock import CutOff, cut_off_after
from tests.soundness.reference import UNDEFINED, holds
from tests.soundness.routes import draw, run
from tests.soundness.sorts import _productions
from tests.soundness.statements import Truth, claims, plain_cases
from tests.soundness.terms import read

_PROVED, _REFUTED = (Truth.TRUE, "proved"), (Truth.FALSE, "refuted")
#: For each route, the number of cases, and what must occur for the slice to mean anything.
_SLICES = {
    "prove": (200, {_PROVED, _REFUTED}),
    "prove-patient": (20, {_PROVED}),
    "prove-blind": (120, {_PROVED}),
    "prove-whole": (100, {_PROVED, _REFUTED}),
    "hunt": (30, {(Truth.ABSURD, "refuted")}),
    "families": (40, {(Truth.ABSURD, "refuted")}),
    "claim": (250, {_PROVED, _REFUTED, (Truth.TRUE, "tested")}),
    "claim-blind": (250, {_PROVED}),
    "forged": (150, {(Truth.TRUE, "valid"), (Truth.FALSE, "not valid")}),
    "transplanted": (80, {(Truth.FALSE, "not valid")}),
    "limit": (30, {("", "confirmed")}),
    "limit-whole": (15, {("", "confirmed")}),
    "text": (200, {("", "accepted"), ("", "InputError")}),
    "json": (80, {(Truth.FALSE, "not valid")}),
}


@pytest.mark.parametrize("route", _SLICES)
def test_no_answer_is_wrong(route):
    count, expected = _SLICES[route]
    results = run(route, count, seed=0)
    faults = [f"{r.kind}: {r.fault}: {r.case} ({r.detail})" for r in results if r.fault]
    assert not faults, "\n".join(faults)
    assert expected <= {(result.truth, result.verdict) for result in results}


def disagreement(case):
    """Whether the reference contradicts the case's construction."""
    if case.truth in (Truth.FALSE, Truth.UNDEFINED):
        points = referee.points(case, (case.size,) * 6, case.witness)
    else:
        points = referee.points(case, (2, 3))
    if case.truth is Truth.EMPTY:
        return any(points)
    found = {holds(case.statement, point) for point in points}
    return {
        Truth.TRUE: bool(found & {False, UNDEFINED}),
        Truth.ABSURD: bool(found & {True, UNDEFINED}),
        Truth.FALSE: found == {True} or UNDEFINED in found,
        Truth.UNDEFINED: bool(found & {True, False}),
    }.get(case.truth)


@pytest.mark.parametrize("strategy", [plain_cases(), claims()], ids=["plain", "claims"])
def test_the_reference_agrees_with_the_constructions(strategy):
    for case in draw(strategy, 120, seed=0):
        assert read(str(case.statement)) == case.statement
        with suppress(CutOff), cut_off_after(0.2):
            assert not disagreement(case), f"{case.kind}, {case.truth}: {case}"


def test_only_one_module_imports_the_product():
    imports = re.compile(r"^\s*(from|import) (theory|numerics|proofs_check)\b", re.MULTILINE)
    files = Path(__file__).parent.glob("*.py")
    assert [f.name for f in files if imports.search(f.read_text(encoding="utf-8"))] == [
        "product.py"
    ]


def test_every_sort_can_end():
    """A sort that cannot would stop a long run at the rare case that reaches it."""
    grammar = Path(__file__).with_name("sorts.txt").read_text(encoding="utf-8")
    sorts = set(re.findall(r"^[A-Z_]+", grammar, re.M))
    for where in product(sorts, ("FAMILY", "DELTA", "UNIT", "GENERAL"), (False, True)):
        assert _productions(*where, last=True) or not _productions(*where), where
