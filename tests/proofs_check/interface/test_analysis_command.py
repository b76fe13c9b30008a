"""``analyze`` and ``rpcd analyze`` as users meet them: findings, output and refusals."""

import json
import subprocess
import sys

import numpy as np
import pytest

pytest.importorskip("numba")
sparse = pytest.importorskip("scipy.sparse")

from numerics.dense import family  # noqa: E402
from proofs_check import InputError, analyze  # noqa: E402
from tests.numerics.test_analysis_cases import band, ill_conditioned  # noqa: E402

#: Scaled, its off-diagonal entries are 0.3 and 0.4, so its eigenvalues are 1/2, 1 and 3/2.
PATH = np.array([[100, 3, 0], [3, 1, 0.8], [0, 0.8, 4]])


def run(*arguments):
    command = [sys.executable, "-m", "proofs_check", "analyze", *map(str, arguments)]
    return subprocess.run(command, capture_output=True, text=True, check=False)


def test_spectrum_bounds_and_epochs():
    result = analyze(PATH, tolerance=1e-3)
    assert (result.n, result.mu, result.L, result.dominance) == pytest.approx((3, 0.5, 1.5, 0.7))
    bounds = {name: bound.value for name, bound in result.bounds.items()}
    assert bounds == pytest.approx({"rpcd": 0.92, "rcd": (7 / 9) ** 3, "conjecture": (5 / 6) ** 6})
    assert result.conjecture_margin == pytest.approx((5 / 6) ** 6 - result.rates["ms_rpcd"].value)
    assert result.conjecture_holds
    for name, rate in result.rates.items():
        target = 1e-3 if name.startswith("rho") else 1e-6
        assert rate.value**rate.epochs <= target < rate.value ** (rate.epochs - 1)
    assert result.epochs["ccd"] == 5  # 4^5 = 1024


def test_the_other_branch_of_the_conjecture():
    assert analyze(family(4, 0.01)).bounds["conjecture"].value == pytest.approx(0.75**4)


def test_where_the_papers_ordering_fails():
    result = analyze(family(50, -0.9))
    assert result.ordering_holds is False
    assert result.fastest == {"mean": ("rpcd",), "mean_square": ("rpcd",)}
    assert "does not hold here" in repr(result)
    assert "RPCD is fastest" in result._repr_markdown_()


def test_ties_are_not_decided():
    result = analyze(np.diag([1, 2, 3]))
    assert result.ordering_holds is None
    assert result.fastest["mean"] == ("ccd", "rpcd")
    assert analyze([[5]]).epochs == {"ccd": 1, "rpcd": 1, "rcd": 1}


def test_a_large_sparse_matrix_gets_the_rates_of_the_mean():
    n = 2500
    result = analyze(sparse.diags_array([-1.0, 2, -1], offsets=[-1, 0, 1], shape=(n, n)))
    assert result.rates["rho_ccd"].gap == pytest.approx(np.sin(np.pi / (n + 1)) ** 2, rel=1e-8)
    assert result.rates["rho_rpcd"].method == "estimate"
    assert result.ordering_holds
    assert set(result.omitted) == {"ms_rpcd", "ms_rcd", "norm_S", "norm_G"}
    assert "weakly diagonally dominant" in repr(result)


def test_text_fits_80_columns():
    result = analyze(ill_conditioned(5, np.random.default_rng(0)), method="estimate")
    assert max(map(len, repr(result).splitlines())) < 80


@pytest.mark.parametrize(
    ("matrix", "options", "message"),
    [
        (PATH, {"tolerance": 1}, "tolerance"),
        (PATH, {"tolerance": float("nan")}, "tolerance"),
        (PATH, {"seed": -1}, "seed"),
        (PATH, {"method": "exakt"}, "Did you mean 'exact'"),
        (band(21, np.random.default_rng(0)), {"method": "exact"}, "reaches n = 20"),
        ([[1, 1 - 1e-14, 0], [1 - 1e-14, 1, 0], [0, 0, 1]], {}, "working precision"),
    ],
)
def test_refusals(matrix, options, message):
    with pytest.raises(InputError, match=message):
        analyze(matrix, **options)


def test_json_from_the_command(tmp_path):
    np.savetxt(tmp_path / "a.txt", PATH)
    done = run(tmp_path / "a.txt", "--json", "--method", "estimate", "--seed", 3)
    assert (done.returncode, done.stderr) == (0, "")
    data = json.loads(done.stdout)
    assert data == {"format": 1, **analyze(PATH, method="estimate", seed=3).as_json()}
    exact, estimate = data["rates"]["rho_ccd"], data["rates"]["rho_rpcd"]
    assert (exact["method"], exact["interval"], estimate["method"]) == ("exact", None, "estimate")
    assert estimate["interval"][0] <= estimate["value"] <= estimate["interval"][1]


def test_a_bad_file_gets_one_line_and_status_2(tmp_path):
    (tmp_path / "a.csv").write_text("1,2,3\n4,5,6\n")
    done = run(tmp_path / "a.csv", "--json")
    assert (done.returncode, done.stdout, done.stderr.count("\n")) == (2, "", 1)
    assert "not square" in done.stderr
