from decimal import Decimal
from fractions import Fraction

import flint
import mpmath
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from proofs_check import InputError, evaluate
from proofs_check.interface import formula_cache as formulas
from tests.plain_mpmath import approximate, private_context
from tests.strategies import sizes, weights
from theory.language.names import SCALARS
from theory.language.tree import Expr, N, T
from theory.reading.formulas import expand


@pytest.mark.parametrize(
    ("name", "n", "t", "value"),
    [
        ("s", 3, "1/2", "1.844726331728131922526531"),
        ("norm_S", 1000, "1e-6", "3.335004167501164665415168e-13"),
        ("rho_ccd", 3, "1/2", "0.2626213135006898652273988"),
        ("ms_rpcd", 100, "0.9", "0.7024027013288702596120529"),
        ("ms_rcd", 100, "0.9", "0.8187508835486748517686955"),
        ("log(1/(1 + t))", 2, "1e-22", "-9.999999999999999999999500e-23"),
        ("(1 - 1/n)^n", "10^17", "1/2", "0.3678794411714423197561266"),
        ("t^n", "1e18", "1e-300", "1.000000000000000000000000e-300000000000000000000"),
        ("(-1)^n", "10^18 + 1", "1/2", "-1.000000000000000000000000"),
    ],
)
def test_reference_values(name, n, t, value):
    assert evaluate(name, n, t).text == value


@pytest.mark.parametrize(
    ("name", "value"), [("gamma", "13/96"), ("rho_rpcd", "35/96"), ("norm_G", "85/512")]
)
def test_exact_values(name, value):
    assert evaluate(name, 3, "1/2").exact == Fraction(value)


@pytest.mark.parametrize(("delta", "value"), [("0.5", "0.328889"), ("0.1", "0.816382")])
def test_small_delta(delta, value):
    assert evaluate("ms_rpcd", 100, delta=delta, digits=6).text == value


@given(st.sampled_from(list(SCALARS)), sizes, weights(), st.integers(1, 60))
def test_digits_are_those_of_mpmath(name, n, t, digits):
    context = private_context(2500)  # at most three factors of 10^-300 and 10^-18 cancel
    reference = approximate(expand(Expr(name)), {N: n, T: t}, context)
    text = evaluate(name, n, t, digits=digits).text
    assert len(Decimal(text).as_tuple().digits) == digits
    half_unit = context.mpf(10) ** (Decimal(text).adjusted() - digits + 1) / 2
    assert abs(context.mpf(text) - reference) <= half_unit * (1 + context.mpf(10) ** -1000)


def test_ten_thousand_digits():
    value = evaluate("s", 10**18, "1e-300", digits=10_000).to_mpmath()
    context = private_context(11_500)
    reference = approximate(expand(Expr("s")), {N: 10**18, T: Fraction(1, 10**300)}, context)
    assert abs(context.mpf(value) / reference - 1) < context.mpf(10) ** -9999


@pytest.mark.parametrize(
    ("text", "digits", "rounded"),
    [
        ("1/8", 2, "0.12"),
        ("3/8", 2, "0.38"),
        ("sqrt(1/64)", 2, "0.12"),
        ("exp(-1e-9)", 3, "1.00"),
        ("999.6", 3, "1.00e+3"),
    ],
)
def test_rounding_at_ties_and_powers_of_ten(text, digits, rounded):
    assert evaluate(text, digits=digits).text == rounded


@pytest.mark.parametrize(
    "text",
    ["mu + t - 1", "s*log(rho_rcd) - log(rho_rpcd)", "sqrt(mu + t - 1)", "log(4) - 2*log(2)"],
)
def test_exact_zeros_are_recognised(text):
    value = evaluate(text, 10**18, "1/3")
    assert (value.text, value.exact) == ("0", 0)


@pytest.mark.parametrize(
    ("text", "arguments", "value"),
    [
        ("(-1)^n*sqrt(2)^2 + 2", {"n": 3}, "0"),
        ("(t - 1)^n*sqrt(4)", {"n": 3, "t": "1/2"}, "-0.2"),
        ("sqrt(alpha^2) + alpha", {"n": 3, "delta": "1/2"}, "0"),
        ("2.5*1^pi", {}, "2"),
    ],
)
def test_exact_algebra_assumes_no_sign_that_the_point_lacks(text, arguments, value):
    assert evaluate(text, digits=1, **arguments).text == value


def test_a_value_that_cannot_be_told_from_zero_is_not_called_zero():
    value = evaluate("log(1 + exp(-n))", 10**18)
    assert value.text is None
    assert "may be zero, but that is not proved" in value.note


@pytest.mark.parametrize(
    ("text", "arguments", "message"),
    [
        ("s", {"n": 1, "t": 0.5}, "n must be an integer"),
        ("s", {"n": 2.5, "t": 0.5}, "n must be an integer"),
        ("s", {"n": 3, "t": 1}, "strictly between"),
        ("s", {"n": 3, "t": float("nan")}, "finite"),
        ("s", {"n": 3, "alpha": 0.5}, "alpha must lie"),
        ("s", {"n": 3, "t": 0.5, "alpha": 0.1}, "only one"),
        ("s", {"n": 3}, "depends on t"),
        ("q", {"n": 3, "delta": 0.5}, "delta > 1 only"),
        ("s", {"n": 3, "t": 0.5, "digits": 10_001}, "digits"),
        ("1/(mu + t - 1)", {"n": 3, "t": 0.5}, "division by zero"),
        ("0*log(t - 1)", {"t": 0.5}, "positive argument"),
        ("diff(log(-t), t)", {"t": 0.5}, "positive argument"),
        ("sqrt(t - 1)^2", {"t": 0.5}, "root of a negative"),
        ("s(2, 3)", {}, "between 0 and 1"),
        ("g(n/2)", {"n": 5}, "integer"),
        ("diff(rho_ccd(t, 4*t), t)", {"t": 0.5}, "not plainly an integer"),
        ("sqrt(((-1)^n - 1)*log(1 + exp(-1000)))", {"n": 3}, "root of a negative"),
        ("g", {"n": 10**5000}, "n must be an integer"),
        ("9^9^9^9", {}, "a power lies beyond"),
    ],
)
def test_refusals(text, arguments, message):
    with pytest.raises(InputError, match=message):
        evaluate(text, **arguments)


def test_global_precision_is_neither_read_nor_changed():
    expected = evaluate("ms_rpcd", 10**6, "1e-40").text
    with mpmath.workdps(3), flint.ctx.workprec(7):
        value = evaluate("ms_rpcd", 10**6, "1e-40")
        assert (value.text, mpmath.mp.dps, flint.ctx.prec) == (expected, 3, 7)
        assert mpmath.nstr(value.to_mpmath(), 20)[:18] == expected[:18]


def test_arrays_are_accurate_at_both_ends():
    t, n = np.array([1e-150, 1e-6, 0.5, 1 - 1e-15]), np.array([[2], [1000], [10**18]])
    for name in ("norm_S", "s", "1 - rho_ccd"):
        expected = [[float(evaluate(name, int(size), x)) for x in t] for size in n[:, 0]]
        np.testing.assert_allclose(evaluate(name, n, t), expected, rtol=3e-16)


def test_arrays_have_nan_where_there_is_no_value():
    values = evaluate("log(t - 1/2)", t=[0.25, 0.5, 0.75])
    np.testing.assert_array_equal(values, [np.nan, np.nan, np.log(0.25)])


def test_arrays_do_not_pass_off_an_unknown_value_as_zero():
    assert np.isnan(evaluate("(exp(t^n) - 1)/t^n", [10**6], 0.5)).all()
    assert evaluate("log(1 + exp(-n))", [10**18]).tolist() == [0]


def test_a_damaged_or_unwritable_cache_only_costs_time(tmp_path, monkeypatch):
    monkeypatch.setattr(formulas, "_folder", lambda: tmp_path)
    right = formulas.cached.__wrapped__("g")
    digest, _ = (tmp_path / "g").read_text().split("\n")
    (tmp_path / "g").write_text(f"{digest}\nn + 1")
    assert formulas.cached.__wrapped__("g") is right
    monkeypatch.setattr(formulas, "_folder", lambda: tmp_path / "g" / "not a folder")
    assert formulas.cached.__wrapped__("g") is right
