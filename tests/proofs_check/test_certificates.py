import copy
import gzip
import json
from pathlib import Path

import pytest

from proofs_check import InputError, prove, recheck
from tests.soundness.product import in_this_process

DATA = Path(__file__).parents[1] / "data"
STORED = sorted(DATA.glob("certificate-*.json"))


@pytest.fixture(scope="module")
def certificate():
    return prove("s > 1.58", "n >= 3").certificate


def steps(proof):
    yield proof
    for part in proof.get("parts", ()):
        yield from steps(part)


@pytest.mark.parametrize("path", STORED, ids=lambda path: path.stem)
def test_stored_certificates_stay_valid(path):
    assert recheck(path).valid


@pytest.mark.slow
def test_what_version_1_0_wrote_stays_valid():
    """Known and random statements, with disguised constants and every kind of condition."""
    lines = gzip.decompress((DATA / "certificates-1.jsonl.gz").read_bytes()).splitlines()
    assert len(lines) > 400
    with in_this_process():
        assert [result for line in lines if not (result := recheck(json.loads(line)))] == []


def test_only_a_proof_for_the_older_reading_is_migrated():
    data = prove("(t + 1)^(n + -n + 2) > 0").certificate
    (goal,) = (entry["goal"] for entry in data["obligations"])
    old = recheck({**data, "obligations": [{"goal": goal, "proof": {"rule": "terms"}}]})
    assert "proved anew" in repr(old)
    assert not recheck({**data, "obligations": [{"goal": goal, "proof": {"rule": "nothing"}}]})
    assert not recheck({**data, "obligations": [], "witness": {}})


def test_a_false_statement_that_version_1_0_accepted_is_not_valid():
    assert "does not show" in recheck(DATA / "false-certificate.json").reason


def test_the_stored_certificates_use_every_rule():
    proofs = [o["proof"] for path in STORED for o in json.loads(path.read_text())["obligations"]]
    assert {step["rule"] for proof in proofs for step in steps(proof)} == {
        "algebra", "blow-up", "cut", "enclose", "exclude", "factor", "halve", "isolate", "nothing",
        "terms", "value", "compare", "taylor", "assume", "substitute",
    }  # fmt: skip


@pytest.mark.parametrize(
    ("old", "new"), [("1.58", "1.59"), ("n >= 3", "n >= 2"), ("s >", "s <"), ("s >", "g*t >")]
)
def test_a_false_statement_fails_even_if_it_is_changed_throughout(certificate, old, new):
    changed = json.loads(json.dumps(certificate).replace(old, new))
    result = recheck(changed)
    assert not result.valid
    assert "another statement" not in result.reason


@pytest.mark.parametrize(
    ("key", "value"), [("statement", "s > 1"), ("where", "n >= 4"), ("where", "")]
)
def test_proofs_are_tied_to_their_statement(certificate, key, value):
    assert "another statement" in recheck({**certificate, key: value}).reason


def test_dropping_any_part_fails(certificate):
    count = sum("parts" in step for step in steps(certificate["obligations"][-1]["proof"]))
    assert count > 2
    for index in range(count):
        damaged = copy.deepcopy(certificate)
        [step for step in steps(damaged["obligations"][-1]["proof"]) if "parts" in step][index][
            "parts"
        ].pop()
        assert "not covered" in recheck(damaged).reason


def test_a_proof_of_definedness_cannot_be_left_out():
    data = prove("log(1 + t) > 0").certificate
    assert not recheck({**data, "obligations": data["obligations"][1:]}).valid


@pytest.mark.parametrize(
    "junk",
    [
        None,
        7,
        [],
        "x",
        {"rule": "trust me"},
        {"rule": "nothing"},
        {"rule": "cut", "along": "t", "at": "1/0"},
    ],
)
def test_junk_is_not_a_proof(certificate, junk):
    damaged = copy.deepcopy(certificate)
    damaged["obligations"][-1]["proof"] = junk
    assert not recheck(damaged).valid


def test_the_witness_must_lie_in_the_domain(certificate):
    assert "empty" in recheck({**certificate, "witness": {"n": "2", "t": "1/2"}}).reason


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_files_as_editors_save_them(certificate, tmp_path, encoding):
    path = tmp_path / "proof.json"
    path.write_bytes(json.dumps(certificate, indent=2).replace("\n", "\r\n").encode(encoding))
    assert recheck(path).valid


@pytest.mark.parametrize(
    ("damage", "message"),
    [
        (lambda text: text[: len(text) // 2], "cut short"),
        (lambda text: "", "cut short"),
        (lambda text: "[" * 100_000, "nested too deep"),
        (lambda text: "{}", "not a certificate"),
        (lambda text: text.replace('"format": 1', '"format": 3'), "format 3"),
    ],
)
def test_unreadable_files_get_a_clear_error(certificate, tmp_path, damage, message):
    path = tmp_path / "proof.json"
    path.write_text(damage(json.dumps(certificate)))
    with pytest.raises(InputError, match=message):
        recheck(path)


def test_a_part_that_vanishes_only_near_the_centre_of_a_box_is_not_dropped():
    statement = "sqrt((10*t - 1)^2) - (10*t - 1) < 1/n"
    forged = prove(statement, "0.2 <= t <= 1/2").certificate
    for entry in forged["obligations"]:
        entry["goal"] = entry["goal"].replace("0.2 <= t", "0 < t")
    box = {
        "rule": "enclose",
        "singular": "xy",
        "rough": False,
        "order": 6,
        "bits": 128,
        "anchor": "0",
    }
    forged["obligations"][-1]["proof"] = box
    assert "does not show" in recheck({**forged, "where": "t <= 1/2"}).reason
