"""``simulate``, as a function and as a command."""

import dataclasses
import json
import math
import subprocess
import sys

import numpy as np
import pytest
from scipy import sparse

import proofs_check as rpcd
from numerics import dense

pytestmark = pytest.mark.xdist_group("descent")

MATRIX = np.array([[4.0, 1.0, -0.5], [1.0, 2.0, 0.3], [-0.5, 0.3, 9.0]])


def test_ten_million_coordinates_lose_nothing_to_rounding():
    # From the ones, every order gives the same norms, and these attain the paper's bounds.
    n, t = 10**7, "0.999999"
    found = rpcd.simulate(n, t, epochs=1)
    for values, bound in ((found.distance_squared, "norm_S"), (found.objective, "norm_G")):
        fall = float(rpcd.evaluate(f"1 - {bound}", n, t))
        assert 1 - values[1] / values[0] == pytest.approx(fall, rel=1e-7, abs=0)


def test_the_objective_keeps_its_digits_as_t_nears_one():
    assert rpcd.simulate(100, "1 - 1e-12", epochs=0).objective.tolist() == [
        pytest.approx(50e-12, rel=1e-15, abs=0)
    ]


@pytest.mark.parametrize("method", ["ccd", "ccd-pi", "rcd", "rpcd"])
@pytest.mark.parametrize(
    ("given", "alpha"), [({"t": "1/2"}, 0.1), ({"alpha": 0.1}, 0.1), ({"delta": 0.25}, -0.75)]
)
def test_the_family_runs_as_its_matrix_does(given, alpha, method):
    options = {"method": method, "epochs": 8, "runs": 3, "seed": 7, "start": "random"}
    implicit = rpcd.simulate(6, **given, **options)
    explicit = rpcd.simulate(matrix=dense.family(6, alpha), **options)
    np.testing.assert_allclose(implicit.distance_squared, explicit.distance_squared, rtol=1e-11)
    np.testing.assert_allclose(implicit.objective, explicit.objective, rtol=1e-11)


def test_a_given_start_and_order_are_used_and_left_alone():
    start, order = np.array([1.0, -2.0, 5.0]), np.array([2, 0, 1])
    options = {"method": "CCD-π", "epochs": 1, "start": start, "order": order}
    found = rpcd.simulate(matrix=sparse.coo_array(MATRIX), **options)
    x = dense.sweep(MATRIX, [2, 0, 1]) @ [1, -2, 5]
    np.testing.assert_allclose(found.distance_squared, [30, x @ x])
    np.testing.assert_allclose(found.objective[1], x @ MATRIX @ x / 2)
    assert (start.tolist(), order.tolist()) == ([1, -2, 5], [2, 0, 1])


def test_the_seed_decides_everything():
    first, again, other = (rpcd.simulate(20, 0.5, runs=2, seed=s).as_json() for s in (1, 1, 2))
    assert first == again
    assert first["objective"][-1] != other["objective"][-1]


def test_values_below_the_range_of_floats_are_reported_as_logarithms():
    found = rpcd.simulate(2, "1/2", method="ccd", epochs=1000)  # ‖x‖² = 5/16^k
    assert found.distance_squared[-1] == 0
    assert found.log10_distance_squared[-1] == pytest.approx(math.log10(5) - 4000 * math.log10(2))
    assert "3.79304e-1204" in repr(found)
    assert "range of floats at epoch 256" in found.notes[0]


@pytest.mark.parametrize("exponent", [-250, 250])
def test_the_scale_of_the_matrix_and_of_the_start_does_not_matter(exponent):
    plain, scale = rpcd.simulate(matrix=MATRIX), 10.0**exponent
    scaled = rpcd.simulate(matrix=MATRIX * scale, start=np.full(3, scale))
    np.testing.assert_allclose(scaled.log10_objective - 3 * exponent, plain.log10_objective, 1e-11)
    assert json.loads(json.dumps(scaled.as_json(), allow_nan=False))["objective"][0] in (0, None)


def test_reaching_the_solution_is_told_from_underflow():
    found = rpcd.simulate(matrix=np.diag([1.0, 3.0]), epochs=1, runs=2)
    assert found.as_json()["log10_objective"] == [pytest.approx(math.log10(2)), None]
    assert found.notes == ()
    assert "| 1 | 0 | 0 |" in found._repr_markdown_()


def test_a_mean_that_rests_on_rare_runs_is_flagged():
    assert rpcd.simulate(100, 0.01, method="rcd", epochs=2, runs=50).notes == ()
    assert "a few runs" in rpcd.simulate(100, 0.01, method="rcd", epochs=30, runs=50).notes[0]


def test_the_result_is_frozen():
    found = rpcd.simulate(3, 0.5, method="ccd", runs=5)
    assert (found.runs, found.objective_rse) == (1, None)
    with pytest.raises(dataclasses.FrozenInstanceError):
        found.runs = 2
    with pytest.raises(ValueError, match="read-only"):
        found.objective[0] = 0


@pytest.mark.parametrize(
    ("changes", "cause"),
    [
        ({"t": None}, "Give n and one of"),
        ({"matrix": MATRIX}, "not both"),
        ({"t": 1}, "strictly between"),
        ({"t": "1e-101"}, "at least 1e-100"),
        ({"t": "1 - 1e-13"}, "1 - t must be at least"),
        ({"t": None, "delta": "1e-13"}, "delta must be at least"),
        ({"n": "1e2000"}, "at most 50,000,000"),
        ({"method": "rpdc"}, "Did you mean 'rpcd'"),
        ({"epochs": -1}, "number of epochs"),
        ({"epochs": 2.5}, "number of epochs"),
        ({"epochs": 10**7}, "number of epochs"),
        ({"runs": 0}, "number of runs"),
        ({"runs": True}, "number of runs"),
        ({"seed": -1}, "seed"),
        ({"epochs": 10**6, "runs": 11}, "Runs times epochs"),
        ({"n": 10**7, "epochs": 10**5}, "fewer epochs or runs"),
        ({"layout": "table"}, "only with a matrix"),
        ({"start": "zeros"}, "Unknown start"),
        ({"start": [1, 2]}, "n = 3 real numbers"),
        ({"start": [1, [2], 3]}, "n = 3 real numbers"),
        ({"start": [1, math.nan, 3]}, r"start\[1\] is nan"),
        ({"order": [0, 1, 2]}, "ccd-pi only"),
        ({"method": "ccd-pi", "order": [1, 2, 3]}, "lacks 0"),
        ({"n": None, "t": None, "matrix": [[1, 2], [2, 1]]}, "positive definite"),
        ({"n": None, "t": None, "matrix": np.diag([1e-60, 1e60])}, "rescale"),
    ],
)
def test_bad_input_is_refused_with_its_cause(changes, cause):
    with pytest.raises(rpcd.InputError, match=cause):
        rpcd.simulate(**{"n": 3, "t": 0.5, **changes})


def test_the_command_gives_the_functions_result(run, tmp_path):
    np.savetxt(tmp_path / "a.csv", MATRIX, delimiter=",")
    command = "simulate --matrix a.csv --method rcd --epochs 4 --runs 3 --seed 9 --json"
    done = run(*command.split())
    assert (done.returncode, done.stderr) == (0, "")
    expected = rpcd.simulate(matrix=tmp_path / "a.csv", method="rcd", epochs=4, runs=3, seed=9)
    assert json.loads(done.stdout) == {"format": 1, **expected.as_json()}
    assert len(expected.distance_squared) == len(expected.objective) == 5


def test_the_command_takes_the_choices_that_a_refusal_names(run, tmp_path):
    np.savez(tmp_path / "two.npz", A=np.eye(2), B=np.tril(MATRIX))
    command = "simulate --matrix two.npz --variable B --layout triangle --epochs 2 --json"
    expected = rpcd.simulate(matrix=MATRIX, epochs=2).as_json()["objective"]
    assert json.loads(run(*command.split()).stdout)["objective"] == expected


def test_a_lack_of_memory_gets_one_message():
    code = (
        "import proofs_check; from proofs_check.interface.cli import main;"
        "proofs_check.simulate = lambda *_, **__: bytearray(2**62); main()"
    )
    arguments = [sys.executable, "-c", code, "simulate"]
    done = subprocess.run(arguments, capture_output=True, text=True, check=False)
    assert (done.returncode, done.stderr) == (2, "Error: There is not enough memory to finish.\n")


def test_the_table_suits_a_terminal(run):
    command = "simulate --n 10 --t 1/100 --method rcd --epochs 1234 --runs 2"
    lines = run(*command.split()).stdout.splitlines()
    assert max(map(len, lines)) <= 80
    epochs = [int(line[:5]) for line in lines if line[:5].strip().isdigit()]
    assert epochs == [*range(0, 1201, 200), 1234]


@pytest.mark.parametrize("command", ["simulate --n 3 --t 0.5", "figures --out never"])
def test_without_the_extra_the_commands_say_how_to_install_it(command, tmp_path):
    code = (
        "import sys; sys.modules.update(numba=None, scipy=None, matplotlib=None);"
        "from proofs_check.interface.cli import main; main()"
    )
    arguments = [sys.executable, "-c", code, *command.split()]
    done = subprocess.run(arguments, capture_output=True, text=True, cwd=tmp_path, check=False)
    assert done.returncode == 2
    assert 'pip install ".[experiments]"' in done.stderr
    assert list(tmp_path.iterdir()) == []
