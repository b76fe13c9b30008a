"""Statements about matrices whose truth is known, and near misses of each rule's lemma."""

import csv
from contextlib import suppress
from pathlib import Path

import pytest

from proofs_check.audit.judge import judge_link
from proofs_check.claims.model import Claim, Setting
from proofs_check.search.for_claims import Prover
from proofs_check.symbolic.links import prove
from theory.errors import OutOfReachError

FAMILY, DELTA, UNIT, GENERAL = Setting
STATEMENTS = Path(__file__).parents[1] / "data" / "matrix_statements.tsv"


@pytest.mark.slow
def test_no_verdict_is_wrong_and_nine_in_ten_are_decided():
    with STATEMENTS.open(encoding="utf-8") as file:
        rows = list(csv.DictReader(file, delimiter="\t"))
    undecided = []
    for row in rows:
        setting = Setting[row["setting"].upper()]
        claim = Claim("trial", "Trial", (), row["statement"], setting, row["where"] or "")
        verdict = judge_link(claim.links[0], claim).verdict
        assert verdict in ("undecided", "proved" if row["truth"] == "true" else "refuted"), row
        undecided += [row["statement"]] if verdict == "undecided" else []
    assert len(undecided) <= len(rows) / 10, undecided


def is_proved(statement, setting, where):
    """By the rules alone, so that no counterexample hides a fault of theirs."""
    claim = Claim("trial", "Trial", (), statement, setting, where)
    with suppress(OutOfReachError):
        return bool(prove(claim.links[0], Prover(2)))
    return False


@pytest.mark.parametrize(
    ("true", "false", "setting", "where"),
    [
        ("mu <= L", "mu < L", GENERAL, ""),
        ("entry(Gamma, n, 1) = -alpha", "entry(Gamma, n, 2) = -alpha", FAMILY, ""),
        ("entry(A, n - 1, n) > 0", "entry(A, n - 2, n) > 0", DELTA, ""),
        ("entry(A, n, n) = 1", "entry(A, n + 1, n + 1) = 1", FAMILY, ""),
        ("trace(A) < 2*n", "trace(A) < n", GENERAL, "L < 2"),
        ("eta*L >= eta*mu", "eta*L > eta*mu", GENERAL, "eta >= 0, L > mu"),
        ("trace(A) >= L + (n - 1)*mu", "trace(A) >= mu + (n - 1)*L", GENERAL, ""),
        ("trace(A^(-1)) <= n/mu", "trace(A^(-1)) <= n/L", GENERAL, ""),
        ("trace(A^(1/2)) <= n", "trace(A^(1/2)) >= n", UNIT, ""),
        ("trace(P'*M*P) = trace(M)", "trace(A*M*M') = trace(A*M'*M)", GENERAL, ""),
        ("trace(T_i) = n - 1", "trace(x*ones') = n", GENERAL, ""),
        ("entry(Gamma, 1, 2) = 0", "entry(Gamma, 2, 1) = 0", GENERAL, ""),
        ("abs(entry(A, 1, 2)) <= (L - mu)/2", "abs(entry(A, 1, 2)) <= 1", GENERAL, ""),
        ("lambda_max(I - A) = 1 - mu", "lambda_min(A^2 - 2*A) = mu^2 - 2*mu", UNIT, ""),
        ("norm(I - A/L) = 1 - mu/L", "norm(I - A) = 1 - mu", GENERAL, ""),
        ("norm(A*x) <= L*norm(x)", "norm(A*x) <= -L*norm(x)", GENERAL, ""),
        ("norm(M*x) <= norm(M)*norm(x)", "norm(M*x) <= rho(M)*norm(x)", GENERAL, ""),
        ("rho(M) <= norm(M')", "norm(M) <= rho(M')", GENERAL, ""),
        ("norm(A - 2*M) <= L + 2*norm(M)", "norm(A - 2*M) <= L - 2*norm(M)", GENERAL, ""),
        ("norm(M*A^(-1)) <= norm(M)/mu", "norm(M*A^(-1)) <= norm(M)/L", GENERAL, ""),
        ("x'*M'*A*M*x >= 0", "x'*M*A*M*x >= 0", GENERAL, ""),
        ("f(x) > 0", "f(M*x) > 0", GENERAL, "x != 0"),
        ("f(x) + 1 > 0", "f(x) > 0", GENERAL, "norm(x) < 1"),
        ("f(x) > 0", "f(x) > mu*norm(x)^2/2", DELTA, "norm(x) = 1"),
        ("(x'*ones)^2 <= n*x'*x", "(x'*ones)^2 <= (n - 1)*x'*x", GENERAL, ""),
        ("(A + I)^(-1)*(A + I) = I", "(A - mu*I)^(-1)*(A - mu*I) = I", FAMILY, ""),
        ("A^k*A = A^(k + 1)", "A^k*A = A^k", DELTA, ""),
        ("trace(A^k) > 0", "trace((A - I)^k) > 0", FAMILY, ""),
        ("min(A_ii, 1) = 1", "sum(i, 1, n, min(A_ii, 1)) = n", GENERAL, "A_ii >= 1"),
        ("sum(j, 1, 2, j*norm(M)) = 3*norm(M)", "sum(j, 1, 2, norm(j*M)) = 2*norm(j*M)", UNIT, ""),
        ("f(T_pi*x) <= f(x)", "f(B_pi*x) <= f(x)", GENERAL, ""),
        ("f(B_ccd*x) < f(x)", "f(T_i*x) < f(x)", GENERAL, "x != 0"),
        ("f(B_ccd*M*x) <= f(M*x)", "f(B_ccd*M*x) < f(M*x)", GENERAL, "x != 0"),
        ("f(B_ccd^k*x) <= f(x)", "f(B_ccd^(k - 1)*x) <= f(x)", DELTA, ""),
        ("f(T_pi^(k + 1)*x) <= f(T_pi^k*x)", "f(T_pi^k*x) <= f(T_pi^l*x)", UNIT, ""),
        ("f(x) - z*f(T_pi*x) >= (1 - z)*f(x)", "eta*f(T_pi*x) <= eta*f(x)", UNIT, ""),
        ("(i - 2)*f(T_pi*x) <= (i - 2)*f(x)", "mean_i(f(T_i^(i - 2)*x)) <= f(x)", UNIT, "i >= 2"),
        ("x'*T_pi'*A*T_pi*x <= x'*A*x", "x'*T_pi*A*T_pi'*x <= x'*A*x", GENERAL, ""),
        ("rho(B_ccd) < 1", "rho(T_i) < 1", GENERAL, ""),
        ("rho(T_pi^(k + 1)) < 1", "rho(T_pi^k) < 1", GENERAL, ""),
        ("(k + 1)*rho(B_pi)^n < k + 1", "k*rho(B_pi) < k", GENERAL, ""),
        ("norm(A^(1/2)*T_pi*A^(-1/2)) < 1", "norm(A^(-1/2)*T_pi*A^(1/2)) < 1", GENERAL, ""),
        ("trace(A*M*M') >= 0", "trace(M*M) >= 0", GENERAL, ""),
        ("lambda_min(M'*A*M) >= 0", "lambda_min(A*M*M' + M*M'*A) >= 0", GENERAL, ""),
        ("trace((A*M)'*(A*M)) >= 0", "trace((A*M)'*(A*M)) > 0", GENERAL, ""),
        ("trace(A)*trace(A^(-1)) >= n^2", "trace(A)*trace(A^(-1)) > n^2", GENERAL, ""),
        ("entry(A^(-1), 1, 1) >= 1", "ones'*A^(-1)*ones >= n", UNIT, ""),
        ("x'*D^(-1)*x >= x'*x/L", "x'*D^(-1)*x >= x'*x/mu", GENERAL, ""),
        ("e_i'*A^2*e_i <= L^2", "e_i'*A^2*e_i < L^2", GENERAL, ""),
        ("trace(D^(-1)*A) = n", "trace(D^(-1)*A^2) = trace(A)", GENERAL, ""),
        ("sum(j, 1, n, entry(M, j, j)) = trace(M)", "sum(j, 2, n, entry(A, j, j)) = n", UNIT, ""),
        ("sum(i, 1, n, A_ii) = trace(A)", "sum(j, 1, n, A_ii) = trace(A)", GENERAL, ""),
        ("Gamma_inv'*Gamma' = I", "Gamma_inv'*Gamma = I", GENERAL, ""),
        ("limit(alpha, n, oo) = delta - 1", "limit(alpha, n, oo) = 0", DELTA, ""),
        (
            "limit(abs(delta - 1/2), delta, 0) > 0",
            "limit(abs(delta - 1/2), delta, 0) < 0",
            DELTA,
            "delta > 3/4",
        ),
        ("f(x) >= mean(f(x_rcd(k)))", "f(x) <= mean(f(x_rcd(k)))", UNIT, ""),
        ("mean(f(x_rcd(k))) <= L*norm(x)^2/2", "mean(f(x_rcd(k))) <= mu*norm(x)^2/2", UNIT, ""),
        (
            "mean(f(x_rcd(k))) >= (1 - L/n)^k*f(x)",
            "mean(f(x_rcd(k + 1))) >= (1 - L/n)^k*f(x)",
            UNIT,
            "",
        ),
    ],
)
def test_a_rule_proves_its_lemma_and_no_more(true, false, setting, where):
    assert is_proved(true, setting, where)
    assert not is_proved(false, setting, where)
