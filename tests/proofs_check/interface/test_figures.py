"""The figures: their files, and what their data say."""

import csv
import io
import json
import math
import subprocess
import sys
from collections import defaultdict

import matplotlib
import numpy as np
import pytest
from matplotlib.image import imread
from typer.testing import CliRunner

import proofs_check as rpcd
from proofs_check.interface import plots
from proofs_check.interface.cli import experiment_commands
from proofs_check.interface.plots import drawing, speed_ups

pytestmark = pytest.mark.xdist_group("descent")


@pytest.fixture(scope="module")
def drawn():
    """Drawn under settings that would spoil the figures if they were followed."""
    with matplotlib.rc_context({"text.usetex": True, "savefig.bbox": "tight"}):
        before = dict(matplotlib.rcParams.copy())
        found = {plot.name: plot for plot in plots.all_figures()}
        assert dict(matplotlib.rcParams.copy()) == before
    return found


def series(plot):
    """For each panel and series, the rows x, y, low and high."""
    header, *lines = csv.reader(io.StringIO(plot.csv))
    assert header == ["panel", "series", "x", "y", "low", "high"]
    points = defaultdict(list)
    for panel, name, *cells in lines:
        points[panel, name].append([float(cell or "nan") for cell in cells])
    return {key: np.array(rows).T for key, rows in points.items()}


def test_every_figure_is_fit_for_a_paper(drawn):
    assert list(drawn) == [f"figure-{k}" for k in "12345g"]
    assert sum(len(plot.png) for plot in drawn.values()) < 2_000_000
    for plot in drawn.values():
        pixels = imread(io.BytesIO(plot.png))[..., :3]
        assert pixels.shape[1] == 1430
        assert 0.02 < (pixels < 0.9).any(axis=2).mean() < 0.3
        assert plot.pdf.startswith(b"%PDF")
        assert b"/Type3" not in plot.pdf
        assert plot.caption.isascii()
        assert all(np.isfinite(values[:2]).all() for values in series(plot).values())


def test_figure_1_has_the_speed_ups_and_measurements_that_agree(drawn):
    data = series(drawn["figure-1"])
    t, s, *_ = data["s", "n=2"]
    np.testing.assert_allclose(s, np.log(t * (1 + t) / 2) / (2 * np.log((1 + t) / 2)), rtol=1e-10)
    assert (np.diff(data["s_tilde", "n=10000"][1]) < 0).all()
    t, _, low, high = data["s", "simulated n=1000"]
    exact = rpcd.evaluate("s", 1000, t)
    assert ((low < exact) & (exact < high) & (high < 1.1 * low)).all()


@pytest.mark.parametrize("panel", ["distance_squared", "objective"])
@pytest.mark.parametrize(("name", "method"), [("figure-2", "rcd"), ("figure-3", "rpcd")])
def test_runs_keep_to_the_bound_and_follow_the_exact_rate(drawn, name, method, panel):
    data = series(drawn[name])
    _, mean, low, high = data[panel, f"{method} simulated"]
    bound, exact = data[panel, f"{method} bound"][1], data[panel, f"{method} exact rate"][1]
    assert ((low < mean) & (mean < high) & (mean < bound))[5:].all()
    assert mean[1] == pytest.approx(bound[1], rel=0.07)
    assert mean[-1] / mean[10] == pytest.approx(exact[-1] / exact[10], rel=0.01)
    ratio = data[f"{panel}/bound", f"{method} simulated"][1]
    np.testing.assert_allclose(ratio, mean / bound, rtol=1e-10)


@pytest.mark.parametrize(("name", "sizes"), [("figure-4", (1000, 10_000)), ("figure-5", (1000,))])
def test_the_methods_finish_in_the_papers_order(drawn, name, sizes):
    data = series(drawn[name])
    panels = {f"n={n} t={t}" for n in sizes for t in (0.01, 0.5, 0.99)}
    assert {panel for panel, _ in data} == panels
    for panel in panels:
        ccd, permuted, sampled = (data[panel, f"{m} simulated"][1] for m in ("ccd", "rpcd", "rcd"))
        assert ccd[-1] < permuted[-1] < sampled[-1] < 1
        exact = data[panel, "rpcd exact rate"][1]
        assert permuted[-1] / permuted[-2] == pytest.approx(exact[-1] / exact[-2], rel=0.02)


def test_g_rises_from_three_halves_towards_its_limit(drawn):
    data = series(drawn["figure-g"])
    n, g, *_ = data["g", "g"]
    assert (n[0], g[0], n[-1]) == (2, 1.5, 10_000)
    assert (np.diff([*g, math.e - 1]) > 0).all()
    assert data["gap", "e-1-g"][1, -1] == pytest.approx(data["gap", "(e/2-1)/n"][1, -1], rel=1e-4)


def test_drawing_again_gives_the_same_bytes(drawn):
    plot = drawn["figure-g"]
    assert drawing.render(speed_ups.limit_against_n()) == (plot.png, plot.pdf)


def test_the_command_writes_every_file(drawn, monkeypatch, tmp_path):
    monkeypatch.setattr(plots, "all_figures", lambda progress: list(drawn.values()))
    out = tmp_path / "new" / "folder"
    done = CliRunner().invoke(experiment_commands.app, ["figures", "--out", str(out), "--json"])
    assert done.exit_code == 0
    assert sorted(json.loads(done.stdout)["files"]) == sorted(map(str, out.iterdir()))
    for name, plot in drawn.items():
        written = [(out / f"{name}.{suffix}").read_bytes() for suffix in ("png", "pdf", "csv")]
        assert written == [plot.png, plot.pdf, plot.csv.encode()]
        assert plot.caption in (out / "captions.txt").read_text()


@pytest.mark.parametrize(("out", "cause"), [("file", "not a folder"), ("file/in", "Cannot create")])
def test_a_hopeless_folder_is_refused_before_drawing(out, cause, monkeypatch, tmp_path):
    monkeypatch.delattr(plots, "all_figures")
    (tmp_path / "file").write_text("kept")
    with pytest.raises(rpcd.InputError, match=cause):
        rpcd.figures(tmp_path / out)
    assert (tmp_path / "file").read_text() == "kept"


def test_the_style_needs_only_matplotlib():
    code = """
import sys
from matplotlib.figure import Figure
from proofs_check.interface.plots import style
style.style_axes(axes := Figure().subplots())
print(axes.plot([1, 2])[0].get_color() == style.PALETTE[0])
print(sorted({"numba", "scipy", "matplotlib.pyplot"} & set(sys.modules)))
"""
    assert subprocess.check_output([sys.executable, "-c", code], text=True).split() == [
        "True",
        "[]",
    ]
