"""Coq accepts the project, and rejects it as soon as a formula, a statement or a proof is wrong."""

import json
import re
import subprocess
from dataclasses import replace
from fractions import Fraction

import pytest

import proofs_check as rpcd
from proofs_check.audit.formal import with_coq
from proofs_check.audit.judge import Finding
from proofs_check.claims.catalogue import CLAIMS
from proofs_check.claims.model import Method, Setting
from proofs_check.coq import results
from proofs_check.coq.formulas import NAMES, formulas_file
from proofs_check.coq.project import home_of, sources
from proofs_check.coq.theorems import (
    LEMMAS,
    READ_AGAINST,
    SETTLED,
    THEOREMS,
    coq_name,
    digest,
    kind_of,
    settles,
)
from proofs_check.interface.api import formalising
from proofs_check.verdicts import Verdict
from tests.conftest import ROOT, program
from theory.derivation.results import derived
from theory.errors import OutOfReachError
from theory.language.names import SCALARS
from theory.language.parser import parse_expression

whole = pytest.mark.whole_coq


def test_every_theorem_is_stated_proved_and_in_the_manual():
    modules, manual = sources(), (ROOT / "docs" / "formal.md").read_text(encoding="utf-8")
    for identifier in (*THEOREMS, *LEMMAS):
        assert f"Definition {coq_name(identifier)} :=" in modules["Statements"]
        assert home_of(identifier, modules)
        assert f"`{identifier}`" in manual
    assert not re.search(r"\b(Axiom|Parameter|Admitted|Module|Unset)\b", "".join(modules.values()))
    assert set(THEOREMS) <= CLAIMS.keys()


def test_only_the_claim_that_was_read_is_settled():
    statements = sources()["Statements"]
    assert digest(statements) == READ_AGAINST
    assert not settles(CLAIMS["jensen"], statements.replace("2 <= n", "3 <= n"))
    sampled = [claim for claim in CLAIMS.values() if claim.method is Method.SAMPLES]
    assert {claim.id for claim in sampled if settles(claim, statements)} == SETTLED.keys()
    claim = CLAIMS["oswald-zhou"]
    for change in ({"setting": Setting.GENERAL}, {"statement": "mean(f(x_rpcd(l))) <= f(x)/2"}):
        assert not settles(replace(claim, **change), statements)


@pytest.mark.parametrize("failing", ["", "jensen", "enumeration"])
@pytest.mark.parametrize("verdict", Verdict)
def test_only_a_tested_link_with_a_checked_theorem_becomes_proved(verdict, failing):
    claim = CLAIMS["jensen"]
    parts = ([rpcd.Theorem(x, "", x != failing, [], "")] for x in ("jensen", "enumeration"))
    formal = rpcd.Formal(*parts, "8")
    _, (finding,), expected = with_coq(claim, [Finding(claim.statements[0], verdict, "")], formal)
    assert finding.verdict == ("proved" if not failing and verdict == "tested" else verdict)
    assert expected == "proved"


@pytest.mark.parametrize("name", [name for name in NAMES if name in SCALARS])
def test_a_written_formula_reads_back_as_the_derived_one(name):
    body = re.search(rf"Definition {name} .*:=\n(.*)\.\n", formulas_file())[1]
    plain = re.sub(r"INR | n t\b", "", body).replace("ln ", "log")
    assert rpcd.evaluate(plain, 7, "1/3").text == rpcd.evaluate(name, 7, "1/3").text


@pytest.mark.parametrize("text", ["2^t", "2^(n/2)", "exp(t)", "t^(-1)", "h(1/2, 3)", "q"])
def test_what_has_no_translation_is_refused(text):
    with pytest.raises(OutOfReachError):
        formulas_file(lambda name: parse_expression(text) if name == "s" else derived(name))


def test_without_coq_the_folder_is_written(run, tmp_path):
    done = run("formal", "--out", "a folder", "--json", PATH="")
    answer = json.loads(done.stdout)
    assert (done.returncode, "apt install" in answer["note"]) == (3, True)
    assert not any(theorem["checked"] for theorem in answer["theorems"])
    assert run("check", "jensen", "--formal", PATH="").returncode == 3
    (edited := tmp_path / "a folder" / "Statements.v").write_text("mine")
    assert run("formal", "--out", "a folder", PATH="").returncode == 2
    assert edited.read_text() == "mine"


def edited(module, old, new):
    modules = sources()
    assert old in modules[module]
    return modules | {module: modules[module].replace(old, new, 1)}


def wrong_norm_of_q(name):
    return derived(name) - Fraction(1, 1000) if name == "norm_Q" else derived(name)


FAULTS = {
    "nothing": lambda: sources(),
    "a formula": lambda: sources(wrong_norm_of_q),
    "a constant": lambda: edited(
        "Statements", "(1 - Formula.mu n t / INR n) ^ k", "(1 - 2 * Formula.mu n t / INR n) ^ k"
    ),
    "an admitted lemma": lambda: edited(
        "Epochs", "(pow_le c k Hc). nra.\nQed.", "(pow_le c k Hc).\nAdmitted."
    ),
}


@whole
@pytest.mark.parametrize("fault", FAULTS)
def test_a_fault_makes_it_fail(fault, monkeypatch):
    program("coqc")
    monkeypatch.setattr(results, "sources", FAULTS[fault])
    monkeypatch.setattr(formalising, "THEOREMS", ("prop-4.3-distance", "prop-4.3-value"))
    found = rpcd.formal()
    assert bool(found) == (fault == "nothing")
    assert found.lemmas[0].checked  # it rests on none of them
    assert ("assumes Epochs.expected_bound" in found.theorems[0].note) == ("admitted" in fault)


@whole
def test_coq_checks_every_theorem_and_settles_the_general_claims(tmp_path):
    program("coqc")
    audit = rpcd.write_report(tmp_path / "r.html", figures=False, formal=True, processes=2)
    assert [x for x in (*audit.formal.theorems, *audit.formal.lemmas) if not x.checked] == []
    assert len(audit.formal.theorems) == len(THEOREMS)
    assert all(kind_of(axiom) for theorem in audit.formal.theorems for axiom in theorem.axioms)
    assert audit.as_expected
    assert {audit[identifier].verdict for identifier in SETTLED} == {"proved"}
    assert "as it stands in oswald_zhou" in (tmp_path / "r.html").read_text(encoding="utf-8")


@whole
def test_the_folder_builds_alone(run, tmp_path):
    program("coq_makefile")
    run("formal", "--out", "kept", PATH="")
    command = "coq_makefile -f _CoqProject -o Makefile && make -j 2"
    done = subprocess.run(
        command, shell=True, cwd=tmp_path / "kept", capture_output=True, text=True
    )
    assert done.returncode == 0, done.stderr
    assert done.stdout.count("Theorem ") == len(THEOREMS) + len(LEMMAS)
    assert "Warning" not in done.stderr
