import re
from dataclasses import replace

import pytest

from proofs_check import check
from proofs_check.audit.judge import judge_link
from proofs_check.claims import catalogue
from proofs_check.claims.catalogue import CLAIMS, HEADLINES
from proofs_check.claims.facts import FACTS
from proofs_check.claims.inventory import DISPLAYS, ENVIRONMENTS, EQUATIONS, SECTIONS
from proofs_check.claims.model import Claim, Method, Setting
from proofs_check.search.for_claims import Prover
from proofs_check.symbolic.links import prove
from tests.conftest import ROOT
from theory.errors import OutOfReachError

pytestmark = pytest.mark.xdist_group("audit")
PAPER = ROOT.parent / "shared" / "paper"
needs_paper = pytest.mark.skipif(
    not PAPER.exists(), reason="the paper's source is not beside the checkout"
)


@pytest.mark.parametrize("identifier", CLAIMS)
def test_claim(audit, identifier):
    result = audit[identifier]
    assert result.verdict is result.expected, result.links


def test_the_four_propositions_are_proved_for_every_n(audit):
    assert len(HEADLINES) == 8
    for identifier in HEADLINES:
        assert audit[identifier].verdict == "proved"
        assert "n >= 2, 0 < t < 1" in audit[identifier].domain


def test_ids_are_unique_and_references_resolve():
    parts = (*catalogue._OF_THE_PAPER, catalogue.beyond, catalogue.derivations)
    assert sum(len(part.CLAIMS) for part in parts) == len(CLAIMS)
    for claim in CLAIMS.values():
        assert {*claim.uses, *claim.step_of} <= CLAIMS.keys()
        assert claim.id not in catalogue.ancestors(claim.id)


def test_every_erratum_has_a_counterexample_a_correction_and_a_consequence(audit):
    assert len(audit.errata) >= 11
    for result in audit.errata:
        assert result.counterexample["left"]
        assert audit[result.correction].verdict == "proved"
        assert len(result.consequences) >= 2


def test_consequences_name_the_route(audit):
    assert "prop-4.1-i (printed as 4.3) stands, by another route" in " ".join(
        audit["inequality-41-printed"].consequences
    )
    assert "the paper also needs inequality-41-printed" in audit["b-rpcd-printed"].consequences[1]
    assert "the paper's own argument" in audit["rcd-objective-printed"].consequences[1]
    assert "do not use this" in audit["remark-4.6-printed"].consequences[-1]


def test_a_chain_is_judged_link_by_link(audit):
    verdicts = [link["verdict"] for link in audit["remark-4.6-printed"].links]
    assert verdicts == ["proved", "proved", "proved", "refuted"]


def test_every_textbook_fact_is_used(audit):
    assert {fact for result in audit for fact in result.facts} == FACTS.keys()


@pytest.mark.parametrize(
    ("used", "verdict"), [("b-rpcd-printed", "undecided"), ("jensen", "tested")]
)
def test_a_claim_is_only_as_good_as_what_it_uses(monkeypatch, used, verdict):
    identifier = f"trial-{verdict}"
    monkeypatch.setitem(CLAIMS, identifier, Claim(identifier, "Trial", (), "1 = 1", uses=(used,)))
    monkeypatch.setitem(catalogue.GROUPS, identifier, "beyond")
    audit = check(identifier)
    assert audit[identifier].verdict == verdict
    assert not audit.as_expected


def test_the_symbolic_proofs_alone_reject_every_erratum(audit):
    """Without the trials on concrete matrices, which would otherwise catch these first."""
    for result in audit.errata:
        claim = CLAIMS[result.id]
        place = [link["verdict"] for link in result.links].index("refuted")
        with pytest.raises(OutOfReachError):
            prove(claim.links[place], Prover())


@pytest.mark.parametrize(
    ("statement", "setting"),
    [
        ("rho(B_rpcd) < rho(B_rcd)^n - 1e-9*(n - 100)", Setting.FAMILY),
        ("trace(A) = n + (n - 2)*(n - 3)*(n - 4)", Setting.FAMILY),
        ("trace(A) = n + (n - 2)*(n - 3)*(n - 4)", Setting.UNIT),
        ("mean(norm(x_rpcd(l))^2) <= norm_S^(l + l*(l - 1)*(l - 2))*norm(x)^2", Setting.FAMILY),
        ("sum(k, 5, 2, k) = -7", Setting.FAMILY),
    ],
)
def test_what_fails_only_beyond_the_trials_is_not_proved(statement, setting):
    claim = replace(CLAIMS["family"], statement=statement, setting=setting)
    assert judge_link(claim.links[0], claim).verdict in ("refuted", "undecided")


@pytest.mark.parametrize(
    ("statement", "setting", "where"),
    [
        ("at(abs(t - 1), t, 5) = -4", Setting.FAMILY, ""),
        ("limit(abs(t - 1/2), t, 0) = -1/2", Setting.FAMILY, "t >= 1/2"),
        ("limit(max(n, 3), n, oo) = 3", Setting.FAMILY, "n <= 3"),
        ("at((t - 2)/(t - 2)*0, t, 2) = 0", Setting.FAMILY, ""),
        ("binomial(n, n + 3/2) >= 0", Setting.FAMILY, ""),
        ("alpha*eta > 0", Setting.FAMILY, ""),
        ("trace(matrix(k, 0, k)*matrix(1, 0, 1)) = n*(n - 1)*(n + 1)/2", Setting.FAMILY, ""),
        (
            "mean(mean_i(x_rcd(k)'*A*e_i*e_i'*A*x_rcd(k))) <= 0.001^k*mean_i(x'*A*e_i*e_i'*A*x)",
            Setting.FAMILY,
            "",
        ),
        ("mean_i(norm(A/A_ii)) = norm(A/A_ii)", Setting.GENERAL, ""),
        ("mean_i(mean_P(P*B_pi*e_i*e_i'*P')) = mean_P(P*B_pi*e_i*e_i'*P')", Setting.GENERAL, ""),
    ],
)
def test_the_symbolic_rules_respect_scopes(statement, setting, where):
    claim = replace(CLAIMS["family"], statement=statement, setting=setting, where=where)
    with pytest.raises(OutOfReachError):
        prove(claim.links[0], Prover())


def test_nothing_is_left_uncovered(audit):
    assert [
        audit.coverage[kind]["missing"] for kind in ("environments", "equations", "displays")
    ] == [[]] * 3


def test_coverage_counts_each_equation_once_and_definitions_apart(audit):
    assert [item.name for item in EQUATIONS] == [f"({k})" for k in range(1, 53)]
    equations = audit.coverage["equations"]
    assert sum(equations["verdicts"].values()) == equations["claimed"] == 52 - 12
    assert equations["verdicts"]["refuted"] == 2  # (22) and (41)


def test_what_follows_from_another_erratum_is_no_fault_of_its_own(audit):
    assert {result.id for result in audit.errata} - {result.id for result in audit.faults} == {
        f"{name}-printed"
        for name in ("positive-at-zero", "lines-coincide", "rpcd-worst-case", "q-convex")
    }
    assert all(audit[r.follows_from] in audit.faults for r in audit.errata if r.follows_from)


@needs_paper
def test_every_label_of_the_paper_is_claimed_or_defined(audit):
    numbers = dict(
        line.split("\t") for line in (PAPER / "numbers.tsv").read_text().splitlines()[1:]
    )
    for outside in ("alg:cd", "sec:conclusion"):
        del numbers[outside]
    data = audit.as_json()
    assert {
        label for item in data["claims"] + data["definitions"] for label in item["labels"]
    } == numbers.keys()
    for item in (*ENVIRONMENTS, *EQUATIONS):
        assert not item.label or item.name.split()[-1].strip("()") == numbers[item.label]


@needs_paper
def test_the_inventory_lists_every_display_of_the_source():
    opening = re.compile(
        r"\\begin\{(equation|align|eqnarray|theorem|lemma|proposition|remark|figure)|\\beq\b|\$\$"
    )
    lines = (PAPER / "paper.tex").read_text().splitlines()
    found = [
        k
        for k, line in enumerate(lines, 1)
        if opening.search(line) and any(k in s for s in SECTIONS)
    ]
    assert len(found) > 100
    for k in found:
        kinds = (
            ENVIRONMENTS
            if re.search("theorem|lemma}|proposition|remark|figure", lines[k - 1][:20])
            else (*EQUATIONS, *DISPLAYS)
        )
        assert any(k in item for item in kinds), k


def test_every_proved_link_is_also_tried_at_a_larger_size(audit):
    for result in audit.claims:
        for link in result.links if CLAIMS[result.id].method is Method.PROOF else ():
            if link["verdict"] == "proved":
                largest = int(
                    re.search(r"agrees in \d+ cases?, up to n = (\d+)", link["evidence"])[1]
                )
                assert largest > 3 or CLAIMS[result.id].where == "n = 2", result.id
