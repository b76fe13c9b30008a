"""The rules that take hints, each side condition apart, and the search for hints."""

import re
from fractions import Fraction

import pytest

from proofs_check.checker.hinted import by_assuming, by_comparing, by_substituting, by_taylor
from proofs_check.checker.obligations import obligations, verify
from proofs_check.checker.proof import (
    InvalidProofError,
    format_needed,
    read_hint,
    read_span,
    signs_shown,
)
from proofs_check.checker.regions import Point, Region
from proofs_check.interface.api.arguments import proposition_of
from proofs_check.search.analysis import by_analysis, by_regrouping
from proofs_check.search.hints import written
from proofs_check.search.prover import decide
from proofs_check.search.sampling import probe
from theory.errors import OutOfReachError

GRID = [Point(n, Fraction(k, 12)) for n in (2, 3, 9) for k in range(1, 12)]


def value(text):
    return proposition_of(f"{text} > 0", "").links[0].gap


def oracle(region):
    """An honest ``ask``: the signs on a grid, wherever there is a value."""
    return lambda part: frozenset(probe(part, p) for p in GRID if p in region) - {None}


def taylor(text, centre, order, where=""):
    region = Region.of(proposition_of("t > 0", where).domain)
    return by_taylor(value(text), region, value(centre), order, oracle(region))


@pytest.mark.parametrize(
    ("text", "centre", "order", "signs"),
    [
        ("exp(n*t) - 1", "0", 1, {1}),
        ("log(t)", "1", 1, {-1}),
        ("exp(t - 1/2) - t - 1/2", "1/2", 2, {0, 1}),
    ],
)
def test_taylor_gives_the_signs(text, centre, order, signs):
    assert taylor(text, centre, order) == signs


@pytest.mark.parametrize(
    ("text", "centre", "order", "where"),
    [
        pytest.param("1/(1 - 2*t) - 1", "0", 1, "", id="a pole inside"),
        pytest.param("(1 - 2*t)^(-1) - 1", "0", 1, "", id="a negative power"),
        pytest.param("t^2 - t", "0", 1, "t > 1/2", id="a centre below the region"),
        pytest.param("t^2 - t", "1", 1, "t < 1/2", id="a centre above the region"),
        pytest.param("t - 1/2 + t^2/t - t", "0", 1, "", id="no value at the centre"),
        pytest.param("-1/t", "0", 1, "", id="a pole at the centre"),
        pytest.param("t - 1/2", "t^2", 1, "", id="a centre that moves"),
        pytest.param("t - 3/4", "1/2", 0, "", id="order zero"),
        pytest.param("t", "0", True, "", id="a boolean for the order"),
        pytest.param("t - 1/2", "0", 1, "", id="the value at the centre"),
        pytest.param("t^2 - t/2", "0", 2, "", id="the slope at the centre"),
    ],
)
def test_taylor_keeps_a_negative_value(text, centre, order, where):
    assert {-1, 1} <= taylor(text, centre, order, where)


def test_taylor_refuses_a_function_that_it_does_not_know():
    with pytest.raises(OutOfReachError, match="smooth"):
        taylor("rho_ccd", "0", 1)


@pytest.mark.parametrize("hint", ["sqrt(t - 1/2)", "log(t - 1/2)^2", "(t - 1/2)^n"])
def test_a_hint_must_have_a_value(hint):
    other = value(f"0.001 + {hint}/1000")
    assert -1 in by_comparing(value("t - 1/2"), other, oracle(Region()))


def test_taylor_may_not_skip_what_the_conditions_exclude():
    """t² - t rises for t² > 1/3, and is zero at t = 0, but it is negative all the same."""
    proposition = proposition_of("t^2 - t > 0", "t^2 > 1/3")
    (slope,) = decide(proposition_of("t*(2*t - 1) > 0", "t^2 > 1/3"), 60).proofs
    forged = {"rule": "taylor", "centre": "0", "order": 1, "parts": [slope]}
    with pytest.raises(InvalidProofError):
        verify(proposition, [forged])


def substituted(text, outer, inner, ends=("0", "1")):
    span = read_span(*ends)
    asks = oracle(Region()), oracle(Region(t=span))
    return by_substituting(value(text), value(outer), value(inner), span, *asks)


def test_substitute_gives_the_signs_on_the_span():
    assert substituted("t/n - 3/4", "t - 3/4", "t/n", ("0", "1/2")) == {-1}


@pytest.mark.parametrize(
    ("text", "outer", "inner", "ends"),
    [
        pytest.param("t - 1/2", "t", "t", ("0", "1"), id="another function"),
        pytest.param("1 - n*t", "1 - t", "n*t", ("0", "1"), id="above the span"),
        pytest.param("t - 1/2", "t", "t - 1/2", ("0", "1"), id="below the span"),
        pytest.param("1 - n*t", "1 - t", "n*t", ("0", "99"), id="a span beyond 1"),
        pytest.param("(t - 1/2)^2", "t", "(t - 1/2)^2", ("0", "1"), id="at the open low end"),
        pytest.param("(t - 1/2)^2", "1 - t", "1 - (t - 1/2)^2", ("0", "1"), id="at the high one"),
        pytest.param("t - 1/2", "t", "exp(log(t - 1/2))", ("0", "1"), id="no inner value"),
        pytest.param("t - 1/2", "exp(log(t - 1/2))", "t", ("0", "1"), id="no outer value"),
    ],
)
def test_substitute_keeps_every_sign(text, outer, inner, ends):
    assert substituted(text, outer, inner, ends) == {-1, 0, 1}


def test_the_conditions_do_not_hold_of_a_new_variable():
    """With t² > 1/2 for the new t too, it would follow that (1 - t)² > 1/2."""
    proposition = proposition_of("(1 - t)^2 > 1/2", "t^2 > 1/2")
    given = {"rule": "assume", "constraint": 0, "times": "1"}
    hints = {"outer": written(value("t^2 - 1/2")), "inner": written(value("1 - t"))}
    parts = [{"rule": "algebra"}, {"rule": "algebra"}, given]
    forged = {"rule": "substitute", **hints, "from": "0", "to": "1", "parts": parts}
    with pytest.raises(InvalidProofError, match="malformed"):
        verify(proposition, [forged])
    verify(proposition_of("t^2 > 1/2", "t^2 > 1/2"), [given])


@pytest.mark.parametrize(
    ("text", "multiplier", "signs"),
    [
        ("1/n - t", "-1/n", {0, 1}),
        ("2 - n*t", "-1", {1}),
        ("1/2 - n*t", "-1", {-1, 0, 1}),
        ("(n*t - 1)*(t - 1/3)", "t - 1/3", {-1, 0, 1}),
        ("(n*t - 1)*(t - 1/3)", "exp(log(t - 1/3))", {-1, 0, 1}),
    ],
)
def test_assume_gives_the_signs_under_a_condition(text, multiplier, signs):
    (condition,) = proposition_of("t > 0", "n*t <= 1").domain.constraints
    assert by_assuming(value(text), condition, value(multiplier), oracle(Region())) == signs


def test_a_proof_along_an_edge_does_not_carry_over_to_a_wider_domain():
    statement = "(1 - t)^n <= 1 - n*t/2"
    proofs = decide(proposition_of(statement, "n*t <= 1"), 60).proofs
    assert format_needed(proofs) == 2
    for wider in ("n*t <= 2", "n*t >= 1", "n*t != 1", ""):
        with pytest.raises(InvalidProofError):
            verify(proposition_of(statement, wider), proofs)


@pytest.mark.parametrize(
    "hint", [["x"], ["oo"], ["rho_ccd_inf", ["t"]], ["add", "1"], ["pow", "-1", ["t"]]]
)
def test_only_elementary_hints_are_read(hint):
    with pytest.raises(InvalidProofError):
        read_hint(hint)


def test_a_hint_is_read_as_it_was_written():
    hint = value("-t^n*log(t)/pi + sqrt(E - 1/3) - exp(n)")
    assert read_hint(written(hint)) is hint


def needed(statement):
    return obligations(proposition_of(statement, ""))


def by_calculus(*goal):
    return next(filter(None, by_analysis(*goal)))


def signs_by(search, statement):
    obligation = needed(statement)[-1]
    goal, domain = obligation.goal, obligation.domain
    proof = search(goal.gap, goal.signs, domain)
    assert format_needed([proof]) == 2
    return signs_shown(goal.gap, Region.of(domain), domain, proof)


def test_a_critical_point_may_depend_on_n():
    assert signs_by(by_calculus, "n*t*exp(-n*t) <= 1/e") == {-1, 0}


def test_a_strict_bound_follows_from_a_critical_value():
    assert signs_by(by_calculus, "n*t*(1 - t)^n < 1/e") == {-1}


@pytest.mark.parametrize(
    ("true", "false"),
    [
        ("t*log(t) >= -1/e", "t*log(t) > -1/e"),
        ("t*log(t) >= -1/e", "t*log(t) >= -1/(e + 1e-60)"),
        ("log(t) <= n*(t^(1/n) - 1)", "log(t) <= n*(t^(1/n) - 1 - 1e-60)"),
    ],
)
def test_a_proof_does_not_carry_over_to_a_false_neighbour(true, false):
    proofs = [by_calculus(o.goal.gap, o.goal.signs, o.domain) for o in needed(true)[-1:]]
    sides = [decide(proposition_of(str(o.goal.statement), ""), 60) for o in needed(false)[:-1]]
    with pytest.raises(InvalidProofError, match=re.escape(str(needed(false)[-1].goal))):
        verify(proposition_of(false, ""), [side.proofs[-1] for side in sides] + proofs)


@pytest.mark.parametrize(
    ("statement", "where", "wider"),
    [
        ("n*t <= 1", "(1 - t)^n >= 1/e", "(1 - t)^n >= 1/3"),
        ("n*t >= 1/2", "n*t >= (1 - t)^n", "2*n*t >= (1 - t)^n"),
    ],
)
def test_a_proof_by_a_multiplier_needs_its_condition(statement, where, wider):
    decision = decide(proposition_of(statement, where), 60)
    assert decision.verdict == "proved"
    with pytest.raises(InvalidProofError):
        verify(proposition_of(statement, wider), decision.proofs)


def test_a_factor_is_kept_whole():
    assert signs_by(by_regrouping, "(t^n - 1/2)^2 + (log(t) + 1/t)*t >= 0") <= {0, 1}


def test_the_format_is_that_of_the_newest_rule():
    old = {"rule": "cut", "parts": [{"rule": "value"}]}
    assert format_needed([]) == format_needed([old]) == 1
    assert format_needed([old, {"rule": "cut", "parts": [old, {"rule": "taylor"}]}]) == 2
