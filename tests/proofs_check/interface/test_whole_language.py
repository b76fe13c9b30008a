"""``prove``, ``limit`` and ``latex`` on matrices, expectations and maxima, in each setting."""

import json

import pytest
import sympy

import proofs_check as rpcd


@pytest.mark.parametrize(
    ("statement", "setting", "where", "verdict"),
    [
        ("rho(B_ccd) < rho(B_rpcd) < 1", "family", "", "proved"),
        ("rho(B_ccd) < 1 < rho(B_rpcd)", "family", "", "refuted"),
        ("min(t, 1 - t, 1/n) <= 1/2", "family", "", "proved"),
        ("abs(t - 1/2) > 0", "family", "", "refuted"),
        ("t < 1/2", "family", "lambda_min(A) > 1/2", "proved"),
        ("ms_rpcd < 1 - 2*delta + 4*delta^2", "delta", "delta < 0.4, n >= 10", "proved"),
        ("f(x) >= mu*norm(x)^2/2", "unit", "", "proved"),
        ("mean(f(x_rpcd(l))) <= (1 - mu/(1 + L)^2)^l*f(x)", "unit", "", "tested"),
        ("B_rcd = B_rcd'", "unit", "", "proved"),
        ("B_rcd = B_rcd'", "general", "", "refuted"),
        ("lambda_max(A) <= 30", "delta", "", "refuted"),
        ("lambda_max(A) <= 30", "delta", "trace(A) <= 30", "proved"),
        ("rho_ccd < 0.9", "delta", "delta >= 1/2", "refuted"),
        ("limit(min(delta, 1/2), delta, 1) = 1/2", "delta", "", "proved"),
        ("trace(A) < 0", "family", "t^2 > 2", "undecided"),
        ("max(log(t - 2), 1) > 0", "family", "", "undecided"),
    ],
)
def test_verdicts(statement, setting, where, verdict):
    outcome = rpcd.prove(statement, where, setting=setting, trials=0)
    assert outcome.verdict == verdict
    assert verdict in outcome.to_latex()
    assert (outcome.counterexample is not None) == (verdict == "refuted")


@pytest.mark.parametrize(
    ("statement", "setting", "column"),
    [("trace(A) + A = A", "family", 10), ("A*x < 1", "unit", 5), ("mu < t", "general", 6)],
)
def test_an_error_points_at_its_column(statement, setting, column):
    with pytest.raises(rpcd.InputError, match=f"at column {column}\\."):
        rpcd.prove(statement, setting=setting)


@pytest.mark.parametrize(
    ("statement", "hint"),
    [("x^T*x >= 0", "x'"), ("tr(A) > 0", "trace"), ("||x|| >= 0", "norm"), ("x*x > 0", "'[*]'")],
)
def test_other_notation_for_matrices_gets_a_hint(statement, hint):
    with pytest.raises(rpcd.InputError, match=hint):
        rpcd.prove(statement, setting="unit")


@pytest.mark.parametrize(
    ("statement", "setting", "words"),
    [
        ("s > 1", "unit", "failed at n = 2, A = [[1, 0], [0, 1]]"),
        ("trace(I)/(n - 2) > 0", "family", "failed at n = 2: a divisor is zero"),
        ("rho_ccd <= rho_rpcd", "unit", "n = 12, where A has 0.99 off the diagonal"),
    ],
)
def test_the_evidence_names_the_case(statement, setting, words):
    assert words in rpcd.prove(statement, setting=setting, trials=0).evidence


@pytest.mark.parametrize("name", ["rho_rpcd", "norm_S", "norm_G"])
def test_a_large_counterexample_for_a_small_delta_has_the_values_of_the_closed_forms(name):
    outcome = rpcd.prove(f"rho_ccd < {name}", "n >= 20", setting="delta")
    sides = (rpcd.evaluate(x, **outcome.counterexample).to_mpmath() for x in outcome.sides)
    assert " and ".join(f"{float(side):.10g}" for side in sides) in outcome.evidence


def test_a_scalar_step_with_an_auxiliary_name_is_recorded():
    outcome = rpcd.prove("x'*G*x <= norm_G*x'*x")
    assert rpcd.recheck(outcome.certificate)
    assert "no scalar part" in rpcd.prove("A = A'").evidence


def test_the_command_gives_the_matrix_and_the_status(run):
    done = run("prove", "B_rcd = B_rcd'", "--setting", "general", "--json")
    assert done.returncode == 1
    assert json.loads(done.stdout)["counterexample"]["A"] == [["1", "1"], ["1", "2"]]
    assert run("prove", "1 < 2", "--setting", "other").returncode == 2


def test_a_certificate_of_the_scalar_part_claims_no_more():
    assert "covers the whole proof" in rpcd.prove("rho_rpcd < t").evidence
    outcome = rpcd.prove("rho(B_rpcd) < t")
    assert "only the scalar part" in outcome.evidence
    result = rpcd.recheck(outcome.certificate | {"origin": "1 < 0"})
    assert result.valid
    assert "only the scalar part" in repr(result)
    assert "1 < 0" not in repr(result)
    *sound, last = outcome.certificate["parts"]
    assert not rpcd.recheck(
        outcome.certificate | {"parts": [*sound, last | {"statement": "t < 0"}]}
    )
    for parts in ([], 3, [3], [outcome.certificate]):
        with pytest.raises(rpcd.InputError):
            rpcd.recheck(outcome.certificate | {"parts": parts})


@pytest.mark.parametrize(
    ("expression", "approach", "expected"),
    [
        ("max(t, 1e-4)", "t->0", "0.0001"),
        ("min(n*t, 500)/t + norm(S)", "t->0", "n"),
        ("trace(B_ccd)", "n->oo", "exp(t) - t - 1"),
        ("abs(n - 40)/n", "n->oo", "1"),
        ("A", "t->1", None),
        ("f(x)", "t->1", None),
    ],
)
def test_limits(expression, approach, expected):
    if expected is None:
        with pytest.raises(rpcd.InputError):
            rpcd.limit(expression, approach)
    else:
        assert rpcd.parse(rpcd.limit(expression, approach).limit) == rpcd.parse(expected)


@pytest.mark.slow
def test_a_derived_formula_that_is_nested_too_deep_is_out_of_reach():
    term = "trace((t^800 + 10^t/log(t))*I)"
    assert "too deep" in rpcd.limit(term, "t->0", order=0).note
    assert "too deep" in rpcd.prove(f"limit({term}, t, 0) = 0").evidence


def test_maxima_from_sympy():
    t = sympy.Symbol("t")
    assert rpcd.prove(sympy.Abs(2 * t - 1) < sympy.Max(t, 1 - t, sympy.Min(t, 0)))


def test_latex():
    assert rpcd.latex("min(trace(A), 1)").startswith(r"\min\left\{\operatorname{tr}")
    assert rpcd.latex("limit(h, delta, 1)") == r"\lim_{\delta\to 1}h"


def test_a_certificate_has_the_lowest_format_that_serves():
    for statement, version in (("rho_rpcd < t", 1), ("-log(t) <= 1/(3*e*t^3)", 2)):
        certificate = rpcd.prove(statement).certificate
        assert certificate["format"] == version
        assert rpcd.recheck(certificate)
