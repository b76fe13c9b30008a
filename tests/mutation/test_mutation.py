"""A seeded sample of the mutation audit. ``python -m tests.mutation`` runs all of it."""

import random
from dataclasses import replace

import pytest

from proofs_check.claims.catalogue import CLAIMS
from tests.mutation import derivations, statements
from tests.mutation.referee import referee

pytestmark = pytest.mark.xdist_group("audit")


def test_no_false_statement_is_accepted():
    sample = random.Random(0).sample(statements.all_mutants(CLAIMS.values()), 120)
    fates = [statements.fate_of(*mutant) for mutant in sample]
    assert [fate for fate in fates if fate.objection] == []
    assert {fate.kind for fate in fates} == {
        "sign",
        "coefficient",
        "exponent",
        "index",
        "direction",
    }
    assert sum(fate.verdict == "refuted" for fate in fates) > 80
    assert any(fate.verdict in statements.ACCEPTED for fate in fates)


@pytest.mark.parametrize(
    "text", ["s > 1.6", "B_rpcd = B_ccd", "limit(s, t, 1) = g + 1e-9", "g > 3/2"]
)
def test_the_referee_can_object(text):
    assert "fails" in referee(replace(CLAIMS["family"], statement=text).links[0], CLAIMS["family"])


@pytest.mark.slow
def test_no_false_derivation_is_accepted():
    sites = [site for site in derivations.all_sites() if site[0] != "exponential_sums"]
    fates = [derivations.fate_of(*site, seconds=300) for site in random.Random(0).sample(sites, 3)]
    assert [fate["objections"] for fate in fates] == [[]] * 3
    assert any(fate["outcome"] == "rejected" for fate in fates)
