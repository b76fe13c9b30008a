import pytest
from hypothesis import given

from proofs_check import InputError
from proofs_check.claims.catalogue import CLAIMS
from tests.strategies import expressions
from theory.language.notation import paper_statement
from theory.language.parser import parse_expression, parse_statement


@pytest.mark.parametrize(
    ("text", "plain"),
    [
        ("2t", "2*t"),
        ("n(1-t)^2", "n*((1-t)^2)"),
        ("α(n−1)²", "alpha*((n-1)^2)"),
        ("μ·γ", "mu*gamma"),
        ("(1+α)ⁿ", "(1+alpha)^n"),
        ("tⁿ⁻¹ + t²ⁿ", "t^(n-1) + t^(2*n)"),
        ("ln(e)", "log(E)"),
        ("2**3**2", "2^(3^2)"),
        ("-t^2", "-(t^2)"),
        ("2^-n*3", "(2^(-n))*3"),
        ("1-t-n", "(1-t)-n"),
        ("1/t/n", "(1/t)/n"),
        ("s̃", "s_tilde"),
        ("\u00a0t\n+ 1", "t+1"),
        ("1e-3", ".001"),
        ("(1+alpha)^{n-1}", "(1+alpha)^(n-1)"),
    ],
)
def test_what_people_paste(text, plain):
    assert parse_expression(text) is parse_expression(plain)


def test_decimals_are_exact():
    assert parse_expression("0.1").value.as_integer_ratio() == (1, 10)


def test_chains():
    assert parse_statement("3/2 ≤ g < e − 1").relations == ("<=", "<")


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("1 + rho_rpdc", "column 5. Did you mean 'rho_rpcd'"),
        ("__import__('os').system('true')", "Unknown name '__import__'"),
        ("(" * 10_000 + "t" + ")" * 10_000, "The limit is 4000"),
        ("(" * 500 + "t" + ")" * 500, "Brackets nest"),
        ("-" * 500 + "t", "nests more than"),
        ("1e99999999", "exponent is past"),
        ("(1 + t", "closing bracket"),
        ("1/2t", "Ambiguous"),
        ("e^2t", "Ambiguous"),
        ("sin(t)", "no trigonometric"),
        ("lg(100)", "log10"),
        ("s(1/2)", r"Write s\(t, n\)"),
        ("diff(s, n)", "in t only"),
        ("0,5", "Decimals take a point"),
        ("B_ccd + 1", "matrix"),
        ("t $ 2", "column 3"),
        ("", "empty"),
        ("t < 1", "relation"),
    ],
    ids=lambda value: value[:24],
)
def test_refusals_name_the_cause(text, message):
    with pytest.raises(InputError, match=message):
        parse_expression(text)


@given(expressions("t", "-n", "2/3", "s(t, n+1)", "1e-30", "t - 1"))
def test_printing_round_trips(text):
    tree = parse_expression(text)
    assert parse_expression(str(tree)) is tree


def test_every_claim_is_shown_as_it_is_checked():
    for claim in CLAIMS.values():
        for statement in claim.statements:
            assert paper_statement(str(statement)) == statement


@pytest.mark.parametrize("operand", ["2", "0.5", "1e-30", "1/3", "-2", "2^t", "A'"])
def test_a_transpose_is_printed_as_it_is_read(operand):
    statement = paper_statement(f"({operand})' = {operand}")
    assert paper_statement(str(statement)) == statement
