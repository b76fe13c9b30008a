"""Certified rates, their certificates, and exact rates for groups of exchangeable coordinates."""

import copy
import json
from fractions import Fraction
from pathlib import Path

import numpy as np
import pytest
from flint import arb, ctx

pytest.importorskip("numba")

from numerics.analysis import subsets
from numerics.certified.check import Enclosure
from numerics.certified.enclosing import enclose_rate
from numerics.certified.records import decimals
from numerics.matrix_files import load_matrix
from proofs_check import InputError, analyze, evaluate, recheck
from tests.numerics.averages import epoch_moment
from tests.soundness import rates, routes
from theory.deadline import OutOfTimeError, time_limit
from theory.errors import OutOfReachError

STORED = Path(__file__).parents[1] / "data" / "rates-certificate-2.json"
PATH = [[4, 1, 0], [1, 3, 1], [0, 1, 2]]


def grouped(sizes, coupling):
    members = np.repeat(range(len(sizes)), sizes)
    rows = np.array([list(map(Fraction, row)) for row in coupling])[np.ix_(members, members)]
    np.fill_diagonal(rows, Fraction(1))
    return rows


def disguised(matrix):
    """Shuffled, scaled, and with signs changed."""
    rng = np.random.default_rng(0)
    order, scale = rng.permutation(len(matrix)), rng.choice([-7, -1, 2, 3], len(matrix))
    return matrix[np.ix_(order, order)] * scale.astype(object) * scale.astype(object)[:, None]


def ends(rate):
    return tuple(map(Fraction, rate.enclosure))


def test_reference_value_from_decimals_and_fractions(run, tmp_path):
    (tmp_path / "a.csv").write_text("1,3/5,0.6\n0.6,1,0.6\n0.6,6e-1,1\n")
    done = run("analyze", "a.csv", "--certify", "--digits", "50", "--certificate", "c", "--json")
    result = json.loads(done.stdout)
    low, high = map(Fraction, result["rates"]["ms_rpcd"]["enclosure"])
    assert (31250 * low - 4521) ** 2 < 9 * 2321049 < (31250 * high - 4521) ** 2
    assert high - low < Fraction(1, 10**50)
    assert (result["ordering_holds"], result["conjecture_holds"]) == (True, True)
    checked = recheck(tmp_path / "c")
    assert "{} <= ms_rpcd <= {}".format(*result["rates"]["ms_rpcd"]["enclosure"]) in repr(checked)


@pytest.mark.parametrize(
    ("route", "verdict"), [("rates", "certified"), ("rates-forged", "valid only if true")]
)
def test_a_slice_of_the_campaign(route, verdict):
    cases = [rates.Matrix(kind, n, 0) for kind in rates.KINDS for n in (1, 2, 3, 4)]
    with routes.product.in_this_process():
        results = [routes.attempt(route, (case,), patience=20) for case in cases]
    assert [(r.case, r.detail) for r in results if r.fault] == []
    assert {r.verdict for r in results} == {verdict}


def test_the_campaign_notices_a_false_enclosure():
    certificate = analyze(PATH, certify=True).certificate
    certificate["rates"]["rho_ccd"]["enclosure"][0] = "0.25000000000000001"
    assert rates.missed(certificate) == ["rho_ccd"]


def test_a_direct_sum_has_the_rates_of_its_slowest_block():
    """Its size is past that at which the map is formed, and its dominant forms are singular."""
    block = np.array([[5, 2, -1], [2, 4, 1], [-1, 1, 3]])
    whole = enclose_rate("ms_rpcd", disguised(np.kron(np.eye(3, dtype=int), block)).tolist(), 100)
    assert whole.rad() < 2**-100
    assert whole.contains(rates.true_rates(block.tolist())["ms_rpcd"])


def test_the_published_counterexample_for_norm_g():
    matrix = grouped((2, 6), [[1, "4/5"], ["4/5", "71/125"]]) * Fraction(999, 1000)
    np.fill_diagonal(matrix, Fraction(1))
    result = analyze(matrix, certify=True)
    gap = ends(result.rates["norm_G"])[0] - ends(result.rates["rho_rcd"])[1] ** 2
    assert float(gap) == pytest.approx(2.69358146e-5, rel=1e-8)
    assert result.conjecture_holds


def test_an_unscaled_norm_tells_coordinates_apart_by_their_diagonal():
    matrix = disguised(grouped((5,), [["1/3"]]))
    moment = epoch_moment(matrix, np.eye(5, dtype=int).astype(object)).astype(float)
    found = enclose_rate("norm_S", matrix.tolist(), 60)
    assert float(found) == pytest.approx(np.linalg.eigvalsh(moment)[-1], rel=1e-13)


def test_counts_agree_with_the_closed_forms():
    result = analyze(disguised(grouped((40,), [["-1/78"]])), certify=True, digits=30)
    for name, rate in result.rates.items():
        low, high = ends(rate)
        value = Fraction(evaluate(name, 40, "1/2", digits=40).text)
        assert low <= value <= high <= low + Fraction(1, 10**30)


@pytest.mark.parametrize("own", ["0.3", "0.9999999"])
def test_plain_rates_of_two_groups_are_exact(own):
    """Floats give the first. In the second they would lose half of the digits of 1 - norm_G."""
    matrix = disguised(grouped((9, 21), [[own, "0.2"], ["0.2", "0.5"]]))
    plain, certified = analyze(matrix.astype(float)), analyze(matrix, certify=True)
    for name, rate in certified.rates.items():
        assert plain.rates[name].method == "exact"
        assert plain.rates[name].gap == pytest.approx(rate.gap, abs=1e-13, rel=1e-8)


def test_counts_agree_with_subsets():
    matrix = grouped((1, 3, 6), [[1, ".1", "-.2"], [".1", "-.3", ".1"], ["-.2", ".1", ".6"]])
    floats, result = matrix.astype(float), analyze(disguised(matrix), certify=True)
    for name, rate in subsets.exact_rates(floats, np.linalg.cholesky(floats).T).items():
        assert result.rates[name].value == pytest.approx(rate.value, abs=1e-12)


def test_a_matrix_near_two_groups_is_not_taken_for_one():
    matrix = grouped((10, 11), [[".3", ".2"], [".2", ".5"]]).astype(float)
    assert analyze(matrix, method="exact").rates["ms_rpcd"].method == "exact"
    matrix[[0, 2, 4], [1, 3, 5]] = matrix[[1, 3, 5], [0, 2, 4]] = 0.3 + 1e-9
    with pytest.raises(InputError, match="reaches n = 20"):
        analyze(matrix, method="exact")


def test_tiny_couplings_are_told_apart():
    matrix = grouped((8, 9), [[1e-12, 3e-13], [3e-13, 0]]).astype(float)
    plain, certified = (analyze(matrix, certify=c).rates["rho_rpcd"] for c in (False, True))
    assert plain.value == pytest.approx(certified.value, abs=1e-14)


def test_findings_rest_on_the_enclosures():
    """CCD and RPCD change places between these two couplings."""
    for coupling, holds in (("0.191202", True), ("0.191203", False)):
        rough, fine = (
            analyze(grouped((6,), [[coupling]]), certify=True, digits=d) for d in (2, 12)
        )
        assert (rough.ordering_holds, rough.fastest["mean"]) == (None, ("ccd", "rpcd"))
        assert "rho_ccd < rho_rpcd" not in recheck(rough.certificate).statement
        assert fine.ordering_holds is holds
        assert ("not (rho_ccd" in recheck(fine.certificate).statement) is not holds
    identity = analyze(np.eye(3), certify=True)
    assert identity.rates["ms_rpcd"].enclosure == ("0", "0")
    assert (identity.ordering_holds, identity.conjecture_holds) == (False, True)


def test_the_text_has_only_digits_that_the_enclosures_give():
    result = analyze(PATH, certify=True, digits=1)
    assert result.rates["ms_rpcd"].enclosure == ("0.146", "0.147")
    assert repr(result.rates["ms_rpcd"]) == "0.15 (certified)"
    assert "| ms_rpcd | 0.15 | 8.5e-01 |" in result._repr_markdown_()
    assert "its bound minus ms_rpcd is 1.9e-01." in result.as_json()["findings"][-1]


def test_close_calls_of_floats_are_not_reported_beside_certified_rates():
    matrix = grouped((3,), [["1/2"]])
    assert analyze(matrix, certify=True).alpha == -0.5
    matrix[0, 1] = matrix[1, 0] = Fraction(1, 2) + Fraction(1, 10**20)
    result = analyze(matrix, certify=True)
    assert result.alpha is None
    assert "dominant" not in repr(result)


@pytest.mark.parametrize(
    ("given", "shown"),
    [
        (("0", "3"), ("0", "3")),
        (("1/8", "1/5"), ("0.125", "0.200")),
        (("1/1024", "1/2"), ("0.0009765625", "0.5000000000")),
        (("1/4", "1/3"), ("1/4", "1/3")),
    ],
)
def test_ends_are_written_exactly(given, shown):
    assert decimals(Enclosure(*map(Fraction, given))) == shown


def test_a_lower_end_at_which_a_pivot_vanishes():
    """Rounded down, rho_rcd is (4/5)^5, which belongs to the eigenvalue 1 of the first entry."""
    rows = rates.Matrix("nearly_diagonal", 5, 325).rows()
    assert rates.missed(analyze(rows, certify=True, digits=4).certificate) == []


def test_an_undecided_pivot_confirms_nothing():
    certificate = analyze(PATH, certify=True, digits=30).certificate
    above = [certificate["rates"]["norm_G"]["enclosure"][1], "1"]
    assert not recheck(
        certificate | {"bits": 64, "rates": {"norm_G": {"enclosure": above, "witness": []}}}
    )


def test_a_stored_certificate_stays_valid():
    result = recheck(STORED)
    assert result.valid
    assert result.statement.count("<=") == 15


@pytest.mark.parametrize(
    ("path", "value", "reason"),
    [
        (("rates", "ms_rpcd", "enclosure"), ["0", "1/100"], "ms_rpcd is not confirmed"),
        (("rates", "rho_ccd", "enclosure"), ["0.99", "1"], "rho_ccd is not confirmed"),
        (("rates", "norm_G", "enclosure"), ["1", "0"], "norm_G is not confirmed"),
        (("rates", "ms_rcd", "witness"), [], "ms_rcd is not confirmed"),
        (("rates", "ms_rcd", "enclosure"), ["0"], "two ends"),
        (("rates", "ms_rcd"), None, "a list is missing"),
        (("rates", "mu"), {}, "not among"),
        (("rates",), {}, "not among"),
        (("matrix", 0, 0), "1e999999999", "not the text of"),
        (("matrix", 0, 0), "1/0", "not the text of"),
        (("matrix", 0, 0), 4, "not the text of"),
        (("matrix", 0, 0), "-4", "not positive definite"),
        (("matrix", 0, 1), "17", "not square and symmetric"),
        (("matrix",), [], "not square"),
        (("matrix",), [[]] * 201, "up to n = 200"),
        (("groups",), [1] * 5, "not exchangeable"),
        (("groups",), [0, 1, 2, 3, 4], "do not fit"),
        (("groups", 0), True, "whole numbers"),
        (("bits",), 10**9, "precision"),
        (("statement",), "ms_rpcd < 0", "fields besides"),
        (("rates", "ms_rpcd", "value"), 0.1, "fields besides"),
        (("rates", "norm_G", "witness"), ["1"], "takes none"),
    ],
)
def test_a_tampered_certificate_is_not_valid(path, value, reason):
    data = place = copy.deepcopy(json.loads(STORED.read_text()))
    for key in path[:-1]:
        place = place[key]
    place[path[-1]] = value
    result = recheck(data)
    assert (result.valid, result.finished) == (False, True)
    assert reason in result.reason


@pytest.mark.parametrize(
    ("matrix", "options", "message"),
    [
        (np.eye(15) * 3 + np.eye(15, k=1) + np.eye(15, k=-1), {}, "up to n = 14"),
        (np.eye(201), {}, "up to n = 200"),
        (np.kron(np.eye(3), np.eye(40) + 1), {}, "three groups"),
        (PATH, {"digits": 201}, "from 1 to 200"),
        (PATH, {"digits": 2.5}, "an integer"),
        (PATH, {"method": "estimate"}, "cannot be certified"),
        (PATH, {"certify": False, "digits": 20}, "need --certify"),
    ],
)
def test_refusals(matrix, options, message):
    with pytest.raises(InputError, match=message):
        analyze(matrix, **{"certify": True, **options})


def near_singular(mu, n=3):
    return grouped((n,), [[(Fraction(mu) - 1) / (n - 1)]])


@pytest.mark.parametrize("n", [2, 3])
def test_a_matrix_that_floats_take_for_singular_is_certified(n):
    result = analyze(disguised(near_singular("1e-30", n)), certify=True)
    assert result.mu == pytest.approx(1e-30, rel=1e-12, abs=0)
    assert rates.missed(result.certificate) == []
    assert recheck(result.certificate)
    with pytest.raises(InputError, match=r"in floating point.*--certify"):
        load_matrix(near_singular("1e-30", n))


@pytest.mark.parametrize(
    ("matrix", "message"),
    [
        (near_singular("-1e-30"), "not positive definite.* -1.00e-30"),
        (near_singular("-1/2"), "not positive definite.* row 3 is negative"),
        (near_singular(0), "is singular"),
        (near_singular("1e-260"), "within 1e-250 of a singular"),
        ([[1, 1, 0], [1, 1, "1e-20"], [0, "1e-20", 1]], "not positive definite.* -5.00e-41"),
    ],
)
def test_definiteness_is_decided_from_the_exact_entries(matrix, message):
    with pytest.raises(InputError, match=message):
        analyze(matrix, certify=True)


def test_an_enclosure_needs_a_definite_matrix_and_time():
    with pytest.raises(OutOfReachError, match="not positive definite"):
        enclose_rate("norm_G", grouped((4,), [["-1/3"]]).tolist(), 50)
    with pytest.raises(OutOfTimeError), time_limit(-1):
        enclose_rate("norm_G", PATH, 50)
    with ctx.workprec(300):
        assert enclose_rate("rho_ccd", PATH, 200).contains(arb(1) / 4)
