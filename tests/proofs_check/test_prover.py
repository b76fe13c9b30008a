from fractions import Fraction
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from proofs_check import InputError, prove, recheck
from tests.plain_mpmath import approximate, private_context
from tests.strategies import expressions, sizes, weights
from theory.language.parser import parse_statement
from theory.language.tree import SIGNS, N, T, bit_size
from theory.reading.formulas import expand

ROWS = [
    line.split("\t")
    for line in (Path(__file__).parents[1] / "data/statements.tsv").read_text().splitlines()
]
SLOWEST = "rho_rcd^2 < ms_rcd"


def holds_at(text, n, t):
    """By mpmath alone. What agrees to nearly all digits counts as equal."""
    digits = 300 + 3 * (bit_size(Fraction(t)) + n.bit_length())
    context = private_context(digits)
    for left, relation, right in parse_statement(text).links():
        a, b = (approximate(expand(side), {N: n, T: t}, context) for side in (left, right))
        tied = abs(a - b) <= max(abs(a), abs(b), context.mpf(10) ** -digits) * context.mpf(10) ** (
            -digits // 2
        )
        if (0 if tied else 1 if a > b else -1) not in SIGNS[relation]:
            return False
    return True


@pytest.mark.parametrize(
    "row",
    [pytest.param(row, marks=[pytest.mark.slow] * (row[1] == SLOWEST)) for row in ROWS],
    ids=lambda row: " where ".join(row[1:]),
)
def test_known_statements(row):
    verdict, statement, *where = row
    outcome = prove(statement, where, timeout=200)
    assert outcome.verdict == verdict
    if verdict == "proved":
        assert recheck(outcome.certificate).valid
    else:
        assert not holds_at(statement, *outcome.counterexample)


LEAVES = ("t", "mu", "1/n", "alpha", "rho_rpcd", "rho_rcd", "g", "2", "h/n")


@given(
    expressions(*LEAVES),
    expressions(*LEAVES),
    st.sampled_from(["<", "<=", ">"]),
    st.sampled_from(["0", "1e-9", "1/2", "3", "t", "1/n"]),
    st.lists(st.tuples(sizes, weights(30)), min_size=6, max_size=6),
)
def test_generated_statements_agree_with_mpmath(left, right, relation, margin, points):
    sign = "-" if relation == ">" else "+"
    statement = f"{left} {relation} {right} {sign} {margin}"
    outcome = prove(statement, timeout=3)
    if outcome.verdict == "proved":
        assert all(holds_at(statement, n, t) for n, t in points)
    elif outcome.verdict == "refuted":
        assert not holds_at(statement, *outcome.counterexample)


@settings(max_examples=settings().max_examples // 3)
@given(st.integers(2, 10**6), st.integers(1, 10**6 - 1), st.integers(10, 30))
def test_a_narrow_dip_is_never_missed(n, millionths, depth):
    statement = f"(t - {millionths}/10^6)^2 + ((n - {n})/n)^2 > 10^-{depth}"
    assert prove(statement, timeout=1).verdict != "proved"


@pytest.mark.parametrize(
    ("statement", "where", "message"),
    [
        ("s > 1", "n < 2", "empty"),
        ("s > 1", "n > 2, n < 3", "empty"),
        ("s > 1", "t > 1/2, t <= 1/2", "empty"),
        ("s > 1", "n = 2.5", "empty"),
        ("s > 1", "t^2 < 0", "empty"),
        ("s > 1", "rho_rpcd > 2", "empty"),
        ("(t - 1/2)/(t - 1/2) > 0", None, "undefined at n = 2, t = 1/2"),
        ("1/(n - 1000)^2 > 0", None, "undefined at n = 1000"),
        ("1/(t^2 - 1/2)^2 + 1/(t^2 - 1/2) > -1", None, "undefined somewhere between"),
        ("0*log(t - 1e-30) = 0", None, "undefined"),
        ("sqrt(t - 1/2)^2 < 1", None, "undefined"),
        ("diff(sqrt((t - 1/2)^2), t) < 2", None, "undefined"),
        ("g(n - 1) > 1", None, "undefined at n = 2"),
        ("s(2*t, n) > 1", None, "undefined"),
        ("g(n/2) > 1", None, "integer"),
        ("s > 1", "log(t - 1/2) < 0", "undefined"),
        ("s", None, "not a statement"),
    ],
)
def test_empty_domains_and_undefined_statements_are_reported(statement, where, message):
    with pytest.raises(InputError, match=message):
        prove(statement, where)


KINKS = "sqrt((n - 776)^2) + sqrt((n - 778)^2) - 2*sqrt((n - 777)^2)"


@pytest.mark.parametrize(
    ("statement", "where", "wrong"),
    [
        (f"{KINKS} < t", None, "proved"),
        (f"1/({KINKS} - 4*t) < 0", None, "proved"),
        ("((-1)^n - 1)*log(1 + exp(-1000)) < 0", "n = 3", "refuted"),
        ("n != 3", "(-1)^n*n > 0", "refuted"),
    ],
)
def test_a_sign_that_holds_in_one_place_is_not_used_in_another(statement, where, wrong):
    try:
        verdict = prove(statement, where, timeout=3).verdict
    except InputError as error:
        verdict = str(error)
    assert verdict != wrong
    assert "empty" not in verdict


def test_narrowing_makes_a_statement_defined():
    assert prove("log(t - 1/2) < 0", "t > 1/2")
    assert prove("1/(n - 3)^2 <= 1", "n != 3")


@pytest.mark.usefixtures("counted_time")
def test_undecided_says_what_is_open():
    # It is tight at a root of a cubic, and is no function of t^5 + t alone.
    outcome = prove("exp(t^5 + t - 1) >= t^5 + t + t*(t^5 + t - 1)^4/100", timeout=1)
    assert outcome.verdict == "undecided"
    assert not outcome
    assert "region n >= 2, " in outcome.evidence


def test_progress_is_reported():
    lines = []
    prove("s > 1", progress=lines.append)
    assert any("0 < t <= 1/2" in line for line in lines)
