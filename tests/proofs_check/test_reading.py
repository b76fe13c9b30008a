"""Statements that a second reading, or a rule that trusts another, would get wrong."""

import pytest

from proofs_check import InputError, prove
from proofs_check.audit.judge import judge_link
from proofs_check.claims.model import Claim, Method, Setting

FAMILY, DELTA, UNIT, GENERAL = Setting


def judged(statement, setting=FAMILY, where="", **fields):
    claim = Claim("trial", "Trial", (), statement, setting, where, **fields)
    return judge_link(claim.links[0], claim)


@pytest.mark.parametrize("exponent", ["n + -n + 2", "t + -t + 2", "-(-2)", "n - n + 2"])
def test_a_disguised_square_may_vanish(exponent):
    assert prove(f"(t^2 - 1/2)^({exponent}) > 0", timeout=1).verdict == "undecided"
    assert prove(f"(t^2 - 1/2)^({exponent}) >= 0")


@pytest.mark.parametrize(
    ("statement", "setting", "where", "verdict"),
    [
        ("((eta+1)^2)^(1/2) = eta + 1", FAMILY, "", "refuted"),
        ("(eta + 7)/(eta + 7) = 1", FAMILY, "", "undecided"),
        ("(eta + 7)/(eta + 7) = 1", FAMILY, "eta != -7", "proved"),
        ("mu > 1/2", DELTA, "mu < 1/2", "refuted"),
        ("mu < 0.6", DELTA, "mu < 1/2", "proved"),
        ("delta < 1/2", DELTA, "alpha < -1/2", "proved"),
        ("s < 2", FAMILY, "delta > 0.9", "refuted"),
        ("at(trace(sqrt((t+1)^2)*I), t, -3) < 0", FAMILY, "", "undecided"),
        ("at(sqrt((t+1)^2), t, -3) = 2", FAMILY, "", "proved"),
        ("at(h, t, 0) = n", FAMILY, "", "undecided"),
        ("at(s_hat, t, 0.1) = at(s_hat, t, 0.2)", FAMILY, "", "undecided"),
        ("limit(limit(sqrt((t-1/2)^2+1/n),n,oo),t,0) < 0", FAMILY, "t > 9/10", "undecided"),
        ("diff(abs(t - 1/2), t) = 1", FAMILY, "t >= 1/2", "undecided"),
        ("diff(abs(t - 1/2), t) = 1", FAMILY, "t > 1/2", "proved"),
        ("sum(j, 0, 3, j/j) = 4", FAMILY, "j != 0", "undecided"),
        ("mean(f(x_rcd(k))) <= (1-mu/n)^(k*(1-(-1)^n)*(n-3)^2)*f(x)", FAMILY, "", "refuted"),
        (
            "mean(f(x_rcd(k))) <= (1-mu/n)^(k*(1-(-1)^n)*(n-3)^2*(n-7)^2)*f(x)",
            FAMILY,
            "",
            "undecided",
        ),
        ("1 < 0", FAMILY, "t^2 > 2", "undecided"),
        ("1 > 0", UNIT, "mu > 2", "undecided"),
        ("s > 1.8", FAMILY, "t^2 < 1e-20, n >= 50", "proved"),
        ("diff(rho(B_rpcd), t) = q", FAMILY, "", "proved"),
        ("limit(limit(s, t, 1), n, oo) = E - 1", FAMILY, "", "proved"),
        ("B_ccd != B_ccd'", FAMILY, "", "proved"),
        ("A != A'", FAMILY, "", "refuted"),
        ("n > 2", FAMILY, "n != 2", "proved"),
        ("f(x) >= norm(x)^2/4", UNIT, "mu >= 1/2", "proved"),
        ("f(x) >= norm(x)^2/4", UNIT, "mu >= 1/200", "refuted"),
        ("k >= 1", FAMILY, "k > 0", "proved"),
        ("k >= 2", FAMILY, "k > 0", "refuted"),
    ],
)
def test_claims_mean_what_they_say(statement, setting, where, verdict):
    finding = judged(statement, setting, where)
    assert finding.verdict == verdict, finding.note


@pytest.mark.parametrize(
    ("statement", "where", "method", "sizes", "verdict"),
    [
        ("B_ccd < 0", "t = 1/3", Method.INSTANCES, (), "undecided"),
        ("B_ccd >= 0", "", Method.ENTRIES, (), "undecided"),
        ("B_ccd >= 0", "", Method.ENTRIES, (2, 3), "checked"),
        ("S > 0", "n >= 3", Method.ENTRIES, (2,), "undecided"),
        ("t < 1/2", "", Method.INSTANCES, (2,), "undecided"),
        ("t < 1/2", "t = 1/3", Method.INSTANCES, (2,), "checked"),
        ("t < 1/2", "t = 1/3, n >= 3", Method.INSTANCES, (2, 3), "undecided"),
        ("k < 5", "t = 1/3", Method.INSTANCES, (2,), "undecided"),
    ],
)
def test_checked_needs_listed_sizes_that_decide_it(statement, where, method, sizes, verdict):
    assert judged(statement, where=where, method=method, sizes=sizes).verdict == verdict


@pytest.mark.parametrize(
    ("statement", "setting", "where", "message"),
    [
        ("t > 0", DELTA, "", "no meaning"),
        ("1 > 0", UNIT, "g > 1", "no meaning"),
        ("A + ones = 0", FAMILY, "", "does not apply to a matrix and a column"),
        ("A = 1", FAMILY, "", "different shapes"),
        ("norm(x_rcd(k)) >= 0", FAMILY, "", "outside mean"),
        ("diff(h, alpha) = 0", FAMILY, "", "must be in t"),
        ("limit(h, t, 1/2) > 0", FAMILY, "", "a limit is at"),
        ("oo - oo = 0", FAMILY, "", "infinity"),
        ("k > 0", FAMILY, "0 < k < 1", "empty"),
    ],
)
def test_what_has_no_meaning_is_an_error(statement, setting, where, message):
    with pytest.raises(InputError, match=message):
        judged(statement, setting, where)


@pytest.mark.parametrize(
    ("statement", "names"),
    [
        ("g > 3/2", {"n"}),
        ("mu > 1/2", {"t"}),
        ("limit(h, t, 0) > n", {"n"}),
        ("k > 0", {"k"}),
        ("f(x) < 0", {"n", "t", "x"}),
    ],
)
def test_a_counterexample_names_only_the_variables_of_the_statement(statement, names):
    assert judged(statement).counterexample.keys() == {*names, "left", "right"}


@pytest.mark.parametrize("method", [Method.PROOF, Method.INSTANCES])
@pytest.mark.parametrize(
    "statement",
    [
        "sum(i, 1, 3, e_i'*ones) = 3",
        "sum(i, 0, n, A_ii) = n + 1",
        "sum(i, 0, 0, e_i'*e_i) = 7",
        "sum(i, 1, n + 1, trace(T_i)) > 0",
        "f(x)/(x'*x) > 0",
        "sqrt(-I/10^30) < ones*ones'",
        "mean(mean_P(x_rcd(entry(P, 1, 1)))) + 0*P*x = x - A*x/n^2",
        "mean_i(limit(n, n, oo)) = oo",
        "entry(matrix(limit(n, n, oo), 1, 1), 1, 1) = 1",
        "(I/(sqrt(2)^2 - 2))^0 = I",
        "binomial(n - 3, 0) = 1",
    ],
)
def test_what_may_have_no_value_gets_no_verdict(statement, method):
    assert judged(statement, where="t = 1/2", method=method, sizes=(2, 3)).verdict == "undecided"


def test_a_sum_over_the_coordinates_has_a_value():
    assert judged("sum(i, 1, n, e_i'*ones) = n").verdict == "proved"
