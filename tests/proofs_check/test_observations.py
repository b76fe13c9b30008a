"""Section 5's claims, and the intervals that they rest on."""

import json
import subprocess
import sys
from dataclasses import replace

import numpy as np
import pytest
from scipy import stats

import proofs_check as rpcd
from numerics import dense
from numerics.descent import measured_rates
from numerics.descent.methods import Method
from proofs_check.audit.observations import SIZES, WEIGHTS, judge_observation
from proofs_check.checker.regions import Point
from proofs_check.claims import model, section_5

pytestmark = pytest.mark.xdist_group("observations")

OBSERVED = {c.id: c for c in section_5.CLAIMS if c.method is model.Method.SIMULATION}
ORDERING = OBSERVED["observed-ordering"]


def judged(text, claim=ORDERING):
    return judge_observation(replace(claim, statement=text).links[0])


@pytest.mark.parametrize("claim", OBSERVED.values(), ids=OBSERVED)
def test_each_observation_is_tested_and_its_converse_is_not(claim):
    for link in claim.links:
        verdict, note = judge_observation(link)
        assert verdict == "tested"
        assert all(part in note for part in ("99.9%", "48 runs", "n = 1000"))
        assert (
            judged(str(replace(link.statement, terms=link.statement.terms[::-1])), claim)[0]
            == "undecided"
        )


@pytest.mark.parametrize("claim", OBSERVED.values(), ids=OBSERVED)
def test_the_domain_shown_is_the_one_simulated(claim):
    sizes, weights = (2, 999, *SIZES, 5000), (*WEIGHTS, *(t / 2 for t in WEIGHTS))
    inside = [(n, t) for n in sizes for t in weights if Point(n, t).lies_in(claim.domain)]
    assert inside
    assert all(n in SIZES and t in WEIGHTS for n, t in inside)


@pytest.mark.parametrize(
    ("text", "reason"),
    [
        ("rho_hat_rcd < rho_rcd", "does not bear it out"),  # the interval holds the right side
        ("rho_hat_rcd > rho_rcd", "does not bear it out"),
        ("rho_hat_rcd = rho_hat_rcd", "does not bear it out"),
        ("s_hat > 2", "does not bear it out"),
        ("log(-s_hat) < 1", "undefined"),
        ("s_hat/0 > 1", "undefined"),
        ("s_hat > trace(A)", "not an operation of scalar formulas"),
        ("diff(s_hat, t) < 1", "measured quantity"),
        ("g(s_hat) > 1", "measured quantity"),
        ("at(s_hat, t, 0.3) > 1", "not simulated"),
        ("at(s_hat, n, 3) > 1", "not simulated"),
        ("r_random_ccd < 1", "not simulated at n = 10000"),
    ],
)
def test_what_is_not_borne_out_is_undecided(text, reason):
    verdict, note = judged(text)
    assert verdict == "undecided"
    assert reason in note


def test_a_variant_is_judged_by_what_it_says():
    assert judged("abs(s_hat/s - 1) < 0.05")[0] == "tested"
    assert judged("s_hat > 2", replace(ORDERING, where="t <= 1/2"))[0] == "tested"
    assert judged("s_hat > 1", replace(ORDERING, where="n = 7"))[0] == "undecided"
    assert (
        judged("n > 1", replace(ORDERING, setting=model.Setting.GENERAL, where=""))[0]
        == "undecided"
    )


def test_another_seed_gives_other_intervals():
    claim = replace(ORDERING, where="n = 1000")
    first, second = (judge_observation(claim.links[1], seed) for seed in (0, 1))
    assert first[0] == second[0] == "tested"
    assert first[1].split("Each")[0] != second[1].split("Each")[0]


@pytest.mark.parametrize(("level", "freedom"), [(0.999, 47), (0.9, 4), (0.5, 1)])
def test_student_quantiles(level, freedom):
    expected = stats.t.ppf((1 + level) / 2, freedom)
    assert measured_rates.student_quantile(level, freedom) == pytest.approx(expected, rel=1e-10)


@pytest.mark.parametrize("method", [Method.RPCD, Method.RCD])
def test_intervals_cover_the_exact_rate_as_often_as_they_say(method, monkeypatch):
    monkeypatch.setattr(measured_rates, "LEVEL", 0.9)
    n, weights, trials = 100, [0.01, 0.5, 0.99], 300
    exact = rpcd.evaluate(f"rho_{method}", n, weights)
    ends = np.array([measured_rates.mean_rates(method, n, weights, s) for s in range(trials)])
    covered = ((ends[..., 0] <= exact) & (exact <= ends[..., 1])).sum(axis=0)
    least, most = stats.binom.interval(0.999, trials, 0.9)
    assert ((least <= covered) & (covered <= most)).all()


def test_the_cyclic_rates_are_those_of_the_dense_matrix():
    n, t, epochs = 30, 0.5, measured_rates.MEAN_EPOCHS
    step = dense.cyclic_map(dense.family(n, t / (n - 1)))
    ((low, high),) = measured_rates.mean_rates(Method.CCD, n, [t], 0)
    assert (
        low < (np.linalg.matrix_power(step, epochs).sum() / n) ** (1 / epochs) < high < low + 1e-8
    )
    slopes = measured_rates.slope_rates(Method.CCD, n, [t], 0)
    np.testing.assert_allclose(slopes, float(rpcd.evaluate("rho_ccd", n, t)), rtol=1e-5)


def test_the_base_install_gives_the_same_findings():
    code = """
import json, sys
sys.modules.update(numba=None, scipy=None, matplotlib=None)
from proofs_check.audit.judge import judge_link
from proofs_check.claims.section_5 import CLAIMS
found = (judge_link(link, c) for c in CLAIMS if c.id.startswith("observed") for link in c.links)
print(json.dumps([[finding.verdict, finding.note] for finding in found]))
"""
    expected = [list(judge_observation(link)) for c in OBSERVED.values() for link in c.links]
    assert json.loads(subprocess.check_output([sys.executable, "-c", code])) == expected
