import pytest
import sympy

from numerics.enclosures.convergence import depth_of_agreement
from proofs_check import InputError, evaluate, limit, mpmath_function, parse, prove
from theory.algebra.limits import X
from theory.language.parser import parse_expression
from theory.language.tree import T, substitute
from theory.reading.formulas import expand


def test_g_tends_to_e_minus_one():
    result = limit("g", "n->oo")
    assert (result.limit, result.value, result.confirmed) == (
        "E - 1",
        "1.718281828459045235360287",
        True,
    )
    assert result.series == "E - 1 + (1 - E/2)/n - E/(24*n^2) - E/(48*n^3)"
    assert result.to_sympy() == sympy.E - 1
    assert result.table[0] == {"n": "1e1", "value": "1.681174791713197", "gap": "-0.03711"}


@pytest.mark.parametrize(
    ("expression", "approach", "fixed", "value"),
    [
        ("s", "t->0", {}, "oo"),
        ("-s", "t → 0+", {"n": 5}, "-oo"),
        ("s", "t->1", {}, "g(n)"),
        ("s_tilde", "t->1", {}, "g(n)"),
        ("s", "t->1", {"n": 3}, "19/12"),
        ("s", "t->1", {"n": "1e18"}, "g(1e18)"),
        ("n*(E-1-g)", "n->inf", {}, "E/2 - 1"),
        ("1/s", "t->0", {}, "0"),
        ("(1 - rho_ccd)/mu", "t->1", {}, "2"),
        ("rho_ccd", "t->0", {}, "0"),
        ("rho_ccd", "n->oo", {}, "rho_ccd_inf(t)"),
        ("ms_rpcd", "t->1", {}, "1"),
        ("ms_rcd", "n->oo", {"t": 0.9}, "exp(-0.2)"),
        ("t^n", "n->oo", {}, "0"),
        ("n^(1/n)", "n->oo", {}, "1"),
        ("rho_rcd", "t->0", {"n": 1000}, "0.999^1000"),
        ("ms_rcd", "delta->1", {"n": 500}, "0.998^500"),
        ("delta", "n->oo", {}, "1"),
        ("mu", "n->oo", {}, "1 - t"),
        ("mu", "n->oo", {"setting": "delta"}, "delta"),
        ("norm_G", "n->oo", {"delta": 0.7}, "7/17"),
        ("norm_G", "n->oo", {"delta": 0.3}, "7/13"),
        ("norm_G", "delta->1", {}, "0"),
        ("min(delta, 1/2)", "delta->1", {}, "1/2"),
        ("abs(delta - 1/n)", "delta->0", {}, "1/n"),
    ],
)
def test_limits(expression, approach, fixed, value):
    result = limit(expression, approach, order=1, **fixed)
    assert (result.limit, result.confirmed) == (value, True)


def test_s_for_large_n():
    result = limit("s", "n->oo", order=1)
    assert prove(f"{result.limit} = -log(1 - (1 - t)*(exp(t) - 1)/t)/(1 - t)")
    assert abs(float(evaluate(f"s - ({result.series})", 10**6, 0.3))) < 1e-11


@pytest.mark.parametrize(
    ("expression", "approach"),
    [
        ("(t*exp(-t*n) + exp(-n/2)/2)*exp(n/2)", "n->oo"),  # SymPy says oo for every t
        ("(-1)^n", "n->oo"),
        ("t/(t + n - 2)", "t->0"),  # it is 1 at n = 2
        ("(t - 1/2)*n", "n->oo"),
        ("log(exp(2000) - n)/n", "n->oo"),
        ("1 + 0*log(t - 1e-500)", "t->0"),
        ("abs(t - 1/2)*n", "n->oo"),
        ("1/(1 + n*abs(t - 0.995))", "n->oo"),  # it is 1 at a point that no sample meets
        ("1/(1 + n*max(t - 0.995, 0))", "n->oo"),
        ("(1/n)/(max(t - 0.005, 0) + 1/n)", "n->oo"),
        ("(1/n)/max(t - 0.005, 1/n)", "n->oo"),
        ("max(t - 0.005, 1/n^n)^(1/n)", "n->oo"),
        ("min(200*(1 - t), 1)^n", "n->oo"),
        ("max((n - 5)*delta, delta)/delta", "delta->0"),
    ],
)
def test_what_has_no_single_limit_is_not_confirmed(expression, approach):
    assert not limit(expression, approach).confirmed


@pytest.mark.parametrize(
    ("expression", "approach", "truth"),
    [
        ("rho_ccd(1 - mu*(1/(2*mu)), 3)/100 - 1/log(mu)", "t->1", 0.002626213135),
        ("rho_ccd(1 - sqrt(mu), 3)/1000 + 1/log(mu)", "t->1", 0.001),
        ("rho_ccd(1/2 + t, 3)/100 - 1/log(t)", "t->0", 0.002626213135),
    ],
)
def test_the_cyclic_rate_is_expanded_only_where_its_argument_goes(expression, approach, truth):
    result = limit(expression, approach, order=0)
    assert result.limit is None or float(result.value) == pytest.approx(truth)


@pytest.mark.parametrize(
    ("expression", "approach", "fixed", "value"),
    [
        ("(rho_ccd/alpha^(n/(n-1)) - 1)/alpha^(1/(n-1))", "t->0", {"n": 1000}, "1000/999"),
        ("(rho_ccd/alpha^(n/(n-1)) - 1)/alpha^(1/(n-1))", "t->0", {"n": 3}, "3/2"),
        ("rho_ccd/alpha^(n/(n-1))", "t->0", {}, "1"),
        ("rho_ccd_inf*log(t)/t", "t->0", {}, "-1"),
        ("t/(n-20+t) - 10000/log(t)", "t->0", {"n": 20}, "1"),
        ("t/(n-20+t) - 10000/log(t)", "t->0", {"n": 21}, "0"),
        ("(2^n + 3^n)^(1/n)", "n->oo", {}, "3"),
        ("log(log(n + 1))", "n->oo", {}, "oo"),
        ("1/log(1e500 + n)", "n->oo", {}, "0"),
    ],
)
def test_slow_and_implicit_limits_are_proved(expression, approach, fixed, value):
    result = limit(expression, approach, order=0, **fixed)
    assert (result.limit, result.proved) == (value, True)


def test_a_proposal_is_not_called_proved_and_says_where_it_was_tried():
    result = limit("(exp(t^n) - 1)/t^n", "n->oo")
    assert (result.limit, result.confirmed, result.proved) == ("1", True, False)
    assert "agrees numerically at t = 1/2, 0.01, 0.3, 0.7, 0.99 only" in result.note


HIDDEN_ZERO = "(sqrt(3 + 2*sqrt(2)) - 1 - sqrt(2))"


@pytest.mark.parametrize("zero", [HIDDEN_ZERO, "(acosh(3) - 2*asinh(1))"])
@pytest.mark.parametrize(
    "expression",
    [
        "1/n + 1/(1 + 10^3000/n + n*{})",
        "exp(-exp(n)) + 1/n^10 + 1/(1 + 10^20/n + n*{})",
        "1/n + exp(-{}^2*n)/(1 + 10^3000/n)",
        "exp(-exp(n)) + 1/n + exp(-{}^2*n)/(1 + 10^300/n)",
        "{}*n^2 + n/(10^300 + n)",
        "exp(-{}^2*n)*(10^300/n + 1)",
    ],
)
def test_a_zero_that_sympy_misses_gives_no_wrong_limit(expression, zero):
    assert limit(expression.format(zero), "n->oo").limit in (None, "1")


def test_a_limit_needs_values_only_near_its_end():
    assert limit("log(1e50 + n)/log(n - 10^50)", "n->oo").limit == "1"
    assert limit("sqrt(n - 13)^n", "t->0", n=13).table[0]["value"] == "0"
    with pytest.raises(InputError, match="needs a positive argument"):
        limit("log(1e500 - n)/n", "n->oo")


@pytest.mark.parametrize(
    ("expression", "approach", "words"),
    [
        ("exp(-exp(1/t)) + sqrt(n - 11)*t^20/(t^20 + (n - 12)^2)", "t->0", "at n = 1000 only"),
        ("sqrt(2 - log(log(log(log(log(n + 10^10))))))/n", "n->oo", "It assumes that"),
        ("exp(-exp(n))", "n->oo", "down to a distance of exp(-500)"),
        ("0/(t - 1/2) + 1/n", "n->oo", "it assumes that"),
    ],
)
def test_a_limit_that_is_not_proved_says_how_far_it_was_shown(expression, approach, words):
    result = limit(expression, approach)
    assert (result.limit, result.proved) == ("0", False)
    assert words in result.note


@pytest.mark.parametrize("expression", ["asinh(t + 1/n) + asinh(-t)", "asinh(1 + 1/n) + asinh(-1)"])
def test_logarithms_whose_sum_is_zero(expression):
    assert abs(mpmath_function(f"1 + {limit(expression, 'n->oo').limit}")(t=0.25) - 1) < 1e-14


@pytest.mark.parametrize(
    ("gap", "tends"),
    [
        ("1/log(distance)", True),
        ("distance^(1/1000)", True),
        ("1 + 10000/log(distance)", False),
        ("1e-30 + distance^(1/1000)", False),
        ("1e-20 + 1/log(distance)", False),
    ],
)
def test_a_gap_that_only_shrinks_confirms_nothing(gap, tends):
    tree = substitute(expand(parse_expression(gap.replace("distance", "t"))), {T: X})
    assert bool(depth_of_agreement(tree)) is tends


def test_a_limit_in_delta_says_delta_everywhere(run):
    result = limit("delta/(delta + n - 5)", "delta->0", order=1)
    assert (result.series, list(result.table[0])) == (
        "delta/(n - 5)",
        ["n", "delta", "value", "gap"],
    )
    result = limit("1/(1 + n*(delta - 1/5)^2)", "n->oo", setting="delta")
    assert "delta" in result.assumptions[0]
    assert result.assumptions[0] in result.note
    assert r"\delta" in run("limit", "delta/n", "n->oo", "--delta", "0.7", "--latex").stdout


def test_a_table_follows_a_maximum_across_its_corner():
    rows = limit("max(t, 1/300)", "t->0").table
    assert [float(row["value"]) for row in rows[1:3]] == pytest.approx([1 / 100, 1 / 300])


def test_a_series_goes_as_far_as_it_can():
    result = limit("h", "delta->0")
    assert result.series == "1 + delta"
    assert "to order 1 only" in result.note


def test_a_huge_power_is_not_multiplied_out():
    assert "too large" in limit("9^9^9 + t", "t->0").note


def test_a_long_number_is_written_by_its_powers():
    result = limit("(1 + t)^(10^6)", "t->1", order=1)
    assert (result.limit, result.series) == ("2^1000000", "2^1000000 - 15625*2^1000005*(1 - t)")
    assert limit("-(1/2 + t)^(10^5)", "t->1").limit == "-3^100000/2^100000"


@pytest.mark.parametrize(
    ("expression", "approach", "value"),
    [
        ("abs(t - 1/2)*n/(n + 1)", "n->oo", "abs(t - 1/2)"),
        ("min(t, 1/2) + 1/n", "n->oo", "min(t, 1/2)"),
        ("max(t + 1/n, 1/2)", "n->oo", "max(t, 1/2)"),
        ("(1 + abs(t - 0.995)/n)^n", "n->oo", "exp(abs(t - 0.995))"),
        ("max(t, 1 - t)^n", "n->oo", "0"),
        ("log(max(t + 1/n, 1/2))", "n->oo", "log(max(t, 1/2))"),
        ("min(n, 500)/n + t", "t->0", "min(n, 500)/n"),
    ],
)
def test_a_limit_passes_through_a_maximum(expression, approach, value):
    result = limit(expression, approach)
    assert (result.limit, result.proved) == (value, True)
    assert result.to_sympy() == parse(value)
    assert abs(float(result.table[-1]["gap"])) < 1e-11


def test_the_note_names_min_and_abs_too():
    assert "max, min or abs" in limit("abs(n*(t - 1/2))", "n->oo").note


@pytest.mark.parametrize(
    ("expression", "order", "is_complete"),
    [
        ("t^3 + t", 6, True),
        ("t^3 + t", 2, False),
        ("t + exp(-1/t)", 6, False),
        ("t + t^9*(14*t - 1)", 6, False),
        ("max(t, 1/300)", 3, False),
        ("abs(n - 5)*t", 3, True),
    ],
)
def test_a_series_ends_without_dots_only_if_nothing_is_left(expression, order, is_complete):
    result = limit(expression, "t->0", order=order)
    assert ("..." not in repr(result), r"\cdots" not in result.to_latex()) == (is_complete,) * 2


@pytest.mark.parametrize(
    ("expression", "order"), [("ms_rpcd", 3), ("exp(1/(n - delta - exp(delta)))", 12)]
)
def test_a_series_in_delta_is_read_back(expression, order):
    result = limit(expression, "n->oo", setting="delta", order=order)
    difference = parse(result.series) - result.to_sympy(series=True)
    assert abs(difference.subs({parse("n"): 7, parse("delta"): 0.25})) < 1e-12


def test_an_assumption_that_is_not_proved_is_stated():
    result = limit("t/(t + n - 7)", "t->0")
    assert (result.assumptions, result.proved) == (["n - 7 != 0"], False)
    assert "assumes that n - 7 != 0" in result.note


@pytest.mark.parametrize(
    ("arguments", "options", "message"),
    [
        (("g", "n-"), {}, "quotes"),
        (("g", "n->oo"), {"n": 3}, "takes no value"),
        (("g", "n->oo"), {"order": 99}, "order"),
        (("log(-t)", "t->0"), {}, "positive argument"),
        (("log(-delta)", "delta->0"), {}, r"log\(-delta\) needs"),
        (("t", "delta->0"), {}, "t has no meaning"),
        (("mu", "delta->1+"), {}, "from below"),
        (("mu", "t->0"), {"delta": 0.5}, "not t"),
        (("mu", "n->oo"), {"delta": 1.2}, "delta must lie strictly between 0 and 1"),
        (("mu", "n->oo"), {"setting": "unit"}, "family or delta"),
        (("rho_ccd", "delta->0"), {}, "No formula"),
    ],
)
def test_refusals(arguments, options, message):
    with pytest.raises(InputError, match=message):
        limit(*arguments, **options)
