"""Values for δ < 1, and of terms with matrices, held against dense matrices and all roots."""

from fractions import Fraction

import numpy as np
import pytest
from flint import arb, fmpq, fmpq_poly

from numerics import dense
from numerics.enclosures.cyclic_rate import cyclic_modulus
from numerics.enclosures.precision import working_precision
from proofs_check import DisagreementError, InputError, evaluate, limit
from proofs_check.audit.judge import judge_link
from proofs_check.claims.model import Claim, Setting
from proofs_check.concrete import digits as dense_digits
from proofs_check.concrete.arithmetic import Rigorous
from proofs_check.interface.api.point_values import EIGENVALUES
from proofs_check.search.for_claims import Prover
from proofs_check.symbolic.goals import WIDEST, Evidence, Goals
from proofs_check.symbolic.lowering import Lowering
from theory.algebra.normal_form import is_zero
from theory.language.notation import paper_expression
from theory.reading.formulas import expand, in_delta


def radius(matrix):
    return max(abs(np.linalg.eigvals(matrix)))


def by_the_update(n, delta):
    A = dense.family(n, delta - 1)
    epochs, steps = list(dense.permutation_maps(A)), list(dense.coordinate_maps(A))
    values, vectors = np.linalg.eigh(A)
    root = vectors / np.sqrt(values) @ vectors.T
    B, S, Q = dense.cyclic_map(A), *(dense.second_moment(x, np.eye(n)) for x in (epochs, steps))
    G = root @ dense.second_moment(epochs, A) @ root
    rpcd, rcd = dense.mean(epochs), dense.mean(steps)
    return {
        "mu": values[0],
        "L": values[-1],
        "rho_ccd": radius(B),
        "rho_rpcd": radius(rpcd),
        "rho_rcd": radius(rcd) ** n,
        "norm_S": radius(S),
        "norm_G": radius(G),
        "norm_Q": radius(Q),
        "s": np.log(radius(rpcd)) / np.log(radius(rcd) ** n),
        "s_tilde": np.log(radius(S)) / np.log(radius(Q) ** n),
        "ms_rpcd": radius(dense.moment_operator(epochs)),
        "Gamma_inv": np.linalg.inv(np.tril(A)),
        "B_ccd": B,
        "B_rpcd": rpcd,
        "B_rcd": rcd,
        "S": S,
        "G": G,
        "Q": Q,
        "A*B_ccd": A @ B,
        "B_ccd*ones": B.sum(axis=1, keepdims=True),
        "ones'*B_ccd": B.sum(axis=0, keepdims=True),
        "(A + B_ccd)^(-1)": np.linalg.inv(A + B),
        "trace(B_ccd) - delta": B.trace() - delta,
        "lambda_min(B_rpcd)": np.linalg.eigvalsh(rpcd)[0],
        "norm(B_ccd) + mu": np.linalg.norm(B, 2) + values[0],
        "min(abs(beta), 1/10)": min(abs(rpcd[0, 1]), 0.1),
    }


@pytest.mark.parametrize(("n", "delta"), [(2, 0.3), (3, 0.05), (5, 0.4), (5, 0.9), (4, 1.2)])
def test_values_are_those_of_dense_matrices(n, delta):
    for text, expected in by_the_update(n, delta).items():
        value = evaluate(text, n, delta=delta, digits=14)
        found = value.to_numpy() if np.ndim(expected) else float(value)
        assert np.shape(found) == np.shape(expected), text
        np.testing.assert_allclose(found, expected, rtol=1e-9, atol=1e-13, err_msg=text)


@pytest.mark.parametrize("radius", EIGENVALUES)
def test_the_listed_eigenvalues_hold_for_every_n_and_small_delta(radius):
    lower = Lowering(Goals(Setting.DELTA, WIDEST, Prover(), Evidence()))
    found = lower.matrices.eigenvalues(lower.text(str(paper_expression(radius).args[0])))
    for text, value in zip(EIGENVALUES[radius], found, strict=True):
        assert is_zero(in_delta(expand(paper_expression(text) - value)), WIDEST), text


@pytest.mark.parametrize("n", [2, 3, 4, 5, 8, 13, 50])
def test_the_cyclic_rate_is_that_of_the_largest_root(n):
    for delta in (fmpq(1, 10**6), fmpq(1, 2), fmpq(n - 1, n), 1 - fmpq(1, 10**20)):
        with working_precision(260):
            roots = fmpq_poly([1 - delta] * (n - 1) + [1]).complex_roots()
            largest = max((abs(root) ** n for root, _ in roots), key=arb.mid)
            found = cyclic_modulus(arb(delta), arb(n))
            assert found.overlaps(largest)
            assert found.rel_accuracy_bits() > 120


def test_the_cyclic_rate_of_a_large_dense_matrix():
    expected = radius(dense.cyclic_map(dense.family(200, -0.3)))
    assert float(evaluate("rho_ccd", 200, delta="0.7", digits=300)) == pytest.approx(expected, 1e-9)


@pytest.mark.parametrize(
    ("text", "arguments", "exact"),
    [
        ("mu", {"n": 10**18, "delta": "0.7"}, "7/10"),
        ("mu", {"delta": "0.7"}, "7/10"),
        ("trace(B_ccd)", {"n": 3, "t": "1/3"}, "19/216"),
        ("rho(B_rpcd) - rho_rpcd", {"n": 10**9, "t": "1/3"}, "0"),
        ("max(t, 1 - t)", {"t": "1/3"}, "2/3"),
        ("sum(k, 1, n, k)", {"n": 10**9}, "500000000500000000"),
        ("sum(k, 1, n, 1/k)", {"n": 3}, "11/6"),
        ("sum(k, 1, n, (3*t)^k)", {"n": 4, "t": "1/3"}, "4"),
        ("limit(h, t, 0)", {"n": 3, "t": "1/3"}, "3"),
        ("limit(abs(t - 1/2), t, 0)", {"t": "3/4"}, "1/2"),
        ("diff(trace(B_ccd), t)", {"n": 3, "t": "1/3"}, "13/24"),
    ],
)
def test_exact_values(text, arguments, exact):
    assert evaluate(text, **arguments).exact == Fraction(exact)


def test_tables_and_arrays_cross_from_one_half_to_the_other():
    table = evaluate("mu", 3, delta="0.4..1.2..0.4", digits=2)
    assert [value.text for value in table.values] == ["0.40", "0.80", "0.60"]
    assert evaluate("lambda_min(A)", 3, delta=[0.4, 1.2]).tolist() == [0.4, 0.6]
    assert evaluate("max(t, 1/2)", t=[0.2, 0.7]).tolist() == [0.5, 0.7]


@pytest.mark.parametrize(
    ("text", "arguments", "message"),
    [
        ("f(x)", {"n": 3, "t": 0.5}, "x is free"),
        ("x_rcd(1)", {"n": 3, "t": 0.5}, "outside mean"),
        ("mu", {"delta": 1.2}, "Give n too"),
        ("rho_ccd", {"delta": 0.7}, "Give n too"),
        ("trace(A)", {"n": 3}, "depends on t"),
        ("rho_ccd_inf", {"n": [3], "delta": 0.5}, "delta > 1 only"),
        ("rho_ccd(t, n)", {"n": 3, "delta": 0.5}, "between 0 and 1"),
        ("diff(mu, t)", {"n": 3, "delta": 0.5}, "t has no meaning"),
        ("norm(B_ccd)", {"n": 13, "t": 0.5}, "up to n = 12"),
        ("norm(B_ccd)", {"n": 3, "t": "1/E"}, "rational t"),
        ("1/(trace(A) - n)", {"n": 3, "t": 0.5}, "division by zero"),
        ("(A - A)^(-1)", {"n": 3, "t": 0.5}, "no inverse"),
        ("diff(abs(t - 1/2), t)", {"t": 0.5}, "Cannot evaluate"),
        ("limit(1/t, t, 0)", {}, "infinite"),
        ("limit(h, delta, 0)", {"n": 3}, "delta->0"),
    ],
)
def test_refusals(text, arguments, message):
    with pytest.raises(InputError, match=message):
        evaluate(text, **arguments)


@pytest.mark.parametrize(
    ("statement", "verdict"),
    [
        ("mu = lambda_min(A)", "proved"),
        ("rho_rcd = (1 - delta/n)^n", "proved"),
        ("norm_Q < 1", "refuted"),
        ("rho_rpcd = 1 - L*h/n", "refuted"),
        ("rho_ccd > 1/2", "refuted"),
    ],
)
def test_claims_give_the_names_the_same_meanings(statement, verdict):
    claim = Claim("trial", "A trial", (), statement, Setting.DELTA)
    assert judge_link(claim.links[0], claim).verdict == verdict


@pytest.mark.parametrize("text", ["limit(mu, t, 0) + mu", "at(trace(A^2), t, 1/2)"])
def test_one_term_does_not_mix_the_two_halves(text):
    with pytest.raises(InputError, match="needs delta > 1"):
        evaluate(text, n=3, delta="1/2")


@pytest.mark.parametrize("given", [{"t": "1/3"}, {"delta": "0.3"}], ids=["family", "delta"])
@pytest.mark.parametrize(
    ("text", "operation"),
    [
        ("norm(B_ccd)", "eigenvalues"),
        ("rho(A*B_ccd + N)", "eigenvalues"),
        ("(A + N*B_ccd)^(-1)", "inverse"),
        ("trace(sqrt(A + N'*N))", "root"),
        ("log(norm(N))*(-norm(N))^n + exp(norm(N))^(1/3)", "function"),
        ("sum(k, 1, n, 1/k)", "elementary"),
    ],
)
def test_a_fault_on_the_dense_route_is_loud(text, operation, given, monkeypatch):
    assert "opinion" not in repr(evaluate(text, 3, **given))

    def faulty(self, *args):
        value = getattr(Rigorous, operation)(self, *args)
        return np.array(value, dtype=object) * (1 + fmpq(1, 10**20))

    monkeypatch.setattr(dense_digits, "Rigorous", type("Faulty", (Rigorous,), {operation: faulty}))
    with pytest.raises(DisagreementError, match="mpmath gives"):
        evaluate(text, 3, **given)


@pytest.mark.parametrize(
    ("text", "n", "value"),
    [
        ("rho(A^(-1)*Gamma*A)", 4, "1.000000000000000000000000"),  # one Jordan block
        ("1e3000*(rho(A^(-1)*N*A) + 1e-3000)", 3, "1.000000000000000000000000"),
        ("rho(N)*moment_rate(T_i)", 5, "0"),
    ],
)
def test_a_missing_second_opinion_is_said_and_is_no_alarm(text, n, value):
    found = evaluate(text, n, "1/3")
    assert found.text == value
    assert "no second opinion" in found.note
    assert "no second opinion" in repr(evaluate(text, f"{n}..{n}", "1/3"))


def test_an_unknown_entry_is_explained_below_the_matrix():
    lines = repr(evaluate("sqrt(A + N'*N)*(A + N'*N)^(-1/2)", 2, "1/3", digits=2)).splitlines()
    assert lines[1].split() == ["1.0", "?"]
    assert "may be zero" in lines[-1]


_NAMES = ("mu", "L", "rho_rpcd", "rho_rcd", "ms_rpcd", "norm_G", "norm_S")


@pytest.mark.parametrize("n", [2, 4])
@pytest.mark.parametrize(("approach", "delta"), [("delta->0", 1e-3), ("δ → 1-", 1 - 1e-3)])
def test_series_in_delta_are_those_of_dense_matrices(approach, delta, n):
    expected = by_the_update(n, delta)
    for name in _NAMES:
        found = limit(name, approach, n=n)
        assert found.proved
        assert float(evaluate(found.series, n, delta=delta)) == pytest.approx(
            expected[name], abs=1e-9
        )
        assert float(found.table[2]["value"]) == pytest.approx(expected[name], abs=1e-11)
