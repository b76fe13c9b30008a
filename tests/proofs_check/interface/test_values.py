"""Matrices, ranges, mpmath's functions and numbers, and the second opinion on each value."""

import json
from dataclasses import replace
from fractions import Fraction

import flint
import mpmath
import numpy as np
import pytest
import sympy

import proofs_check as rpcd
from numerics import dense
from proofs_check.interface.api import arrays, point_values
from theory.language.functions import DEFINED
from theory.language.names import MATRICES, SCALARS


@pytest.mark.parametrize("name", MATRICES)
def test_a_matrix_comes_in_every_form(name):
    found = rpcd.evaluate(name, 4, "1/3", digits=50)
    exact = found.to_sympy()
    assert exact == rpcd.derive(name).to_sympy(4).subs(rpcd.parse("t"), "1/3")
    assert np.array_equal(found.to_numpy(), np.array(exact, dtype=float))
    assert found.to_latex().count(r"\\") == 3
    with mpmath.workdps(60):
        assert mpmath.norm(found.to_mpmath() - mpmath.matrix(exact.evalf(60).tolist())) < 1e-49


def test_the_largest_matrix():
    A = dense.family(200, 0.5 / 199)
    assert np.allclose(rpcd.evaluate("Gamma_inv", 200, 0.5), np.linalg.inv(np.tril(A)), 1e-12, 0)
    with pytest.raises(rpcd.InputError, match="up to n = 200"):
        rpcd.evaluate("S", 201, 0.5)


def test_matrices_and_tables_on_the_command_line(run):
    matrix = json.loads(
        run("eval", "Gamma_inv", "--n", "2", "--t", "1/2", "--digits", "3", "--json").stdout
    )
    assert matrix["value"] == [["1.00", "0"], ["0.500", "1.00"]]
    assert "columns 1 to 2" in repr(rpcd.evaluate("S", 5, "1/2", digits=30))
    table = run("eval", "g", "--n", "2..4", "--digits", "3").stdout
    assert table.split() == ["n", "g", "2", "1.50", "3", "1.58", "4", "1.62"]


def test_a_row_without_a_value_leaves_the_others():
    table = rpcd.evaluate("1/(t - 1/2)", t="0.4..0.6")
    assert [value.exact for value in table.values] == [-10, None, 10]
    assert "zero" in table.values[1].note


@pytest.mark.parametrize("text", ["5..2", "2..3..0", "2..1e9", "2..pi", "2..3..4..5", "..", "1..3"])
def test_bad_ranges(text):
    with pytest.raises(rpcd.InputError):
        rpcd.evaluate("g", n=text)


@pytest.mark.parametrize("name", SCALARS)
@pytest.mark.parametrize("t", ["1e-60", "0.3", "1 - 1e-60"])
def test_an_mpmath_function_is_right_to_the_working_precision(name, t):
    with mpmath.workdps(40):
        found = rpcd.mpmath_function(name)(n=1000, t=t)
        assert mpmath.mp.dps == 40
        assert abs(found / rpcd.evaluate(name, 1000, t, digits=50).to_mpmath() - 1) < 1e-39


@mpmath.workdps(30)
def test_it_works_inside_mpmaths_own_routines():
    rho, s, g = map(rpcd.mpmath_function, ("rho_rpcd", "s", "g"))
    root = mpmath.findroot(lambda t: s(n=10, t=t) - 2, 0.5)
    assert abs(rpcd.evaluate("s", 10, root, digits=40).to_mpmath() - 2) < 1e-28
    assert mpmath.almosteq(mpmath.limit(g, mpmath.inf), mpmath.e - 1, 1e-25)
    assert mpmath.almosteq(mpmath.diff(lambda t: rho(2, t), 0.5), 1)  # it is t/2 + t^2/2
    assert mpmath.almosteq(mpmath.quad(lambda t: rho(2, t), [0, 1]), mpmath.mpf(5) / 12)
    assert mpmath.almosteq(mpmath.findroot(rpcd.mpmath_function("t^2 - 1/4"), 0.4), 0.5)
    assert mpmath.mp.dps == 30


@pytest.mark.parametrize(
    ("text", "leading"),
    [
        ("cosh(t) - 1 - t^2/2", "t^4/24"),
        ("exp(t) - 1 - t + t^3", "t^2/2"),
        ("log1p(t) - t + t^3", "-t^2/2"),
    ],
)
@pytest.mark.parametrize("bits", [70, 90, 150, 400, 1000])
def test_no_term_of_a_series_is_lost_in_rounding(text, leading, bits):
    t = mpmath.ldexp(1, -bits)
    expected = rpcd.evaluate(leading, t=t).to_mpmath()
    assert abs(rpcd.mpmath_function(text)(t) / expected - 1) < 1e-14
    assert abs(rpcd.evaluate(text, t=t).to_mpmath() / expected - 1) < 1e-14


@pytest.mark.parametrize(
    ("text", "point"),
    [
        ("ms_rpcd", {"n": 3, "delta": 0.4}),
        ("s", {"n": 3, "alpha": 0.4}),
        ("rho_rpcd + rho_ccd", {"n": 5, "delta": "1e-60"}),
        ("mu", {"delta": 0.3}),
        ("abs(t - 1/2)", {"t": "1/2 - exp(-200)"}),
        ("max(t, 1 - t)", {"t": 0.3}),
        ("trace(S)", {"n": 4, "t": "1e-60"}),
    ],
)
@mpmath.workdps(40)
def test_an_mpmath_function_takes_what_evaluate_takes(text, point):
    expected = rpcd.evaluate(text, digits=50, **point).to_mpmath()
    assert abs(rpcd.mpmath_function(text)(**point) / expected - 1) < 1e-39


def test_a_root_in_delta():
    rate = rpcd.mpmath_function("ms_rpcd")
    root = mpmath.findroot(lambda delta: rate(n=3, delta=delta) - 0.25, 0.4)
    assert float(rpcd.evaluate("ms_rpcd", 3, delta=root)) == pytest.approx(0.25, rel=1e-14)


@pytest.mark.parametrize(
    ("text", "point", "message"),
    [
        ("s", {"n": 3, "x": 0.5}, "takes n, and one of"),
        ("s", {"n": 3, "t": 0.5, "delta": 0.5}, "only one"),
        ("s", {"n": 1, "t": 0.5}, "exceed 1"),
        ("S", {}, "needs a scalar"),
        ("trace(S)", {"n": 2.5, "t": 0.5}, "integer"),
        ("rho_ccd", {"n": 2.5, "delta": 0.5}, "integer"),
        ("norm(B_ccd)", {"n": 3, "t": 0.5}, "closed form"),
    ],
)
def test_what_an_mpmath_function_refuses(text, point, message):
    with pytest.raises(rpcd.InputError, match=message):
        rpcd.mpmath_function(text)(**point)


def test_parse_reads_any_scalar_with_a_formula():
    n, t = rpcd.parse("n"), rpcd.parse("t")
    assert rpcd.parse("abs(t - 1) + min(t, 1/n)") == abs(t - 1) + sympy.Min(t, 1 / n)
    assert rpcd.parse("delta - alpha") == 1
    assert sympy.simplify(rpcd.parse("trace(A)")) == n
    for text in ("A", "i", "norm(B_ccd)", "max(sqrt(-1), 1)", "diff(abs(t - 1/2), t)"):
        with pytest.raises(rpcd.InputError):
            rpcd.parse(text)


def test_a_range_is_labelled_as_it_was_written():
    table = rpcd.evaluate("mu", delta="0.4..0.6")
    assert [point["delta"] for point in table.points] == ["0.4", "0.5", "0.6"]
    assert r"\frac" not in table.to_latex()
    assert [x["t"] for x in rpcd.evaluate("t", t="3/10..1/2").points] == ["3/10", "2/5", "1/2"]


def test_a_statement_is_typeset():
    assert rpcd.latex("s > 1") == "s > 1"
    assert rpcd.latex("0 < t < 1, n >= 2") == r"0 < t < 1,\quad n \ge 2"
    assert rpcd.latex(sympy.Symbol("t") <= 1) == r"t \le 1"


@pytest.mark.parametrize(
    ("pasted", "plain"),
    [
        (r"\rho_{\mathrm{RPCD}}", "rho_rpcd"),
        (r"\frac{\rho_\text{RCD}}{\rho_{\rm CCD}}", "rho_rcd/rho_ccd"),
        (r"\log_2 n", "log2(n)"),
        (r"\log_{3} n^2", "log(n^2, 3)"),
        (r"s \le \log_{10}(n)", "s <= log10(n)"),
    ],
)
def test_pasted_subscripts(pasted, plain):
    with pytest.raises(rpcd.InputError) as refusal:
        rpcd.latex(pasted)
    assert str(refusal.value).endswith(f"The plain form is: {plain}")


def test_a_disagreement_is_loud(monkeypatch):
    digits_at = point_values.digits_at
    monkeypatch.setattr(
        point_values, "digits_at", lambda *args: replace(digits_at(*args), text="1.8448")
    )
    with pytest.raises(
        rpcd.DisagreementError, match=r"Arb gives 1\.8448, but mpmath gives 1\.8447"
    ):
        rpcd.evaluate("s", 3, "1/2", digits=5)
    with pytest.raises(rpcd.DisagreementError):
        rpcd.evaluate("s", 3, ["1/2"])


def test_a_disagreement_in_an_array_is_loud(monkeypatch):
    enclose = arrays.enclose
    monkeypatch.setattr(arrays, "enclose", lambda *args: enclose(*args) * (1 + 1e-12))
    with pytest.raises(rpcd.DisagreementError):
        rpcd.evaluate("s", 3, np.linspace(0.1, 0.9, 30))


def test_binary_numbers_go_in_exactly():
    with mpmath.workdps(50):
        x = 1 - mpmath.mpf(1) / 3e12
    assert rpcd.evaluate("mu", t=x).text == "3.333333333333333333333333e-13"
    assert rpcd.evaluate("t", t=mpmath.mpf(0.1)).exact == Fraction(0.1)
    assert rpcd.evaluate("alpha", flint.fmpz(3), flint.fmpq(1, 3)).exact == Fraction(1, 6)
    assert rpcd.evaluate("t", t=flint.arb(0.1)).exact == Fraction(0.1)
    with pytest.raises(rpcd.InputError, match="midpoint"):
        rpcd.evaluate("t", t=flint.arb(1) / 3)


def test_any_float_for_a_simple_fraction_is_explained():
    t, remark = sympy.Symbol("t"), "read as 0.3333333333333333, not as 1/3"
    with pytest.warns(UserWarning, match=remark):
        found = rpcd.limit(((1 + t) ** sympy.Rational(1, 3) - 1 - (1 / 3) * t) / t**2, "t->0")
    assert (found.limit, found.note.count(remark)) == ("oo", 1)
    with pytest.warns(UserWarning, match=remark):
        assert remark in rpcd.evaluate("mu", t=1 / 3).note


@pytest.mark.filterwarnings("error")
def test_other_floats_get_no_remark():
    assert not rpcd.evaluate(0.1 * sympy.Symbol("t") + 0.333 + np.pi, t=0.1 + 0.2).note
    assert rpcd.evaluate("mu", delta=[1 / 3])[0] == 1 / 3


def test_a_float_in_an_exponent_is_explained():
    t = sympy.Symbol("t")
    with pytest.warns(UserWarning, match=r"Rational\(1, 3\)"):
        found = rpcd.limit(((1 + t) ** (1 / 3) - 1 - t / 3) / t**2, "t->0")
    assert "read as 0.3333333333333333, not as 1/3" in found.note


@pytest.mark.parametrize("name", sorted(DEFINED.keys() - {"logb"}))
def test_the_further_functions(name):
    x = mpmath.mpf(1.25 if name == "acosh" else 0.25)
    expected = mpmath.log(x, 2) if name == "log2" else getattr(mpmath, name)(x)
    assert float(rpcd.evaluate(f"{name}({x})")) == pytest.approx(float(expected), rel=1e-14)


def test_a_logarithm_has_its_base():
    assert [float(rpcd.evaluate(text)) for text in ("log10(100)", "log(8, 2)")] == [2, 3]


def test_pasted_latex_is_shown_in_plain_form():
    with pytest.raises(rpcd.InputError, match=r"LaTeX.*plain form is: \(1 - 1/n\)\^n"):
        rpcd.evaluate(r"\left(1 - \frac{1}{n}\right)^{n}", n=3)
    with pytest.raises(rpcd.InputError, match=r"plain form is: trace\(A'\*B_rcd\) - lambda_min"):
        rpcd.evaluate(rpcd.latex("trace(A'*B_rcd) - lambda_min(A)"))


def test_a_number_lists_the_claims_it_could_mean():
    with pytest.raises(rpcd.InputError, match=r"(?s)prop-4\.1-i\b.*prop-4\.3-value"):
        rpcd.show("4.3")


@pytest.mark.parametrize("depth", [10**50, 10**70], ids=["1e50", "1e70"])
def test_the_cyclic_rate_at_a_tiny_t(depth):
    t = mpmath.ldexp(1, -depth)  # at n = 3, r^2 = t(1 + r)/2
    rate = t / 2 * mpmath.sqrt(t / 2)
    assert abs(rpcd.mpmath_function("rho_ccd")(n=3, t=t) / rate - 1) < 1e-14
    assert abs(rpcd.evaluate("rho_ccd", n=3, t=f"2^(-{depth})").to_mpmath() / rate - 1) < 1e-14


@pytest.mark.parametrize("excess", ["1e-22", "1e-30"])
def test_the_cyclic_rate_just_above_size_one(excess):
    rate = rpcd.mpmath_function("rho_ccd")(n=f"1 + {excess}", t="1e-10")
    with mpmath.workdps(100):
        n = 1 + mpmath.mpf(excess)
        r = rate ** (1 / n)
        assert abs((n - 1) * r ** (n - 1) * (1 - r) / (1 - r ** (n - 1)) * 10**10 - 1) < 1e-24
