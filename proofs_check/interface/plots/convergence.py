"""Runs of CCD, RPCD and RCD, under their bounds and their exact rates."""

from dataclasses import replace

import numpy as np

from numerics.descent.family import Family
from numerics.descent.methods import Array, Method
from numerics.descent.runs import random_start, run
from numerics.descent.scaling import Scaled
from proofs_check.interface.api.evaluating import evaluate
from proofs_check.interface.plots.charts import Chart, Curve, Kind, Panel
from proofs_check.interface.plots.style import BLACK, DASHES, GREY, METHOD_COLOURS, METHOD_MARKERS

#: For each n. The spread of the runs narrows as n grows.
RUNS = {1000: 200, 10_000: 50}
SEED = 0
_BAND = (0.05, 0.95)
_BAND_TEXT = f"the middle {_BAND[1] - _BAND[0]:.0%} of the runs"

#: Per epoch, for the mean of ‖x‖² and of f(x) alike.
_EXACT = {Method.CCD: "rho_ccd^2", Method.RPCD: "ms_rpcd", Method.RCD: "ms_rcd"}
#: Per epoch, from the paper's propositions: for ‖x‖², and for f(x).
_BOUNDS = {Method.RPCD: ("norm_S", "norm_G"), Method.RCD: ("norm_Q^n", "(1 - mu/n)^n")}
#: The epochs for each t. With few enough, the sample still holds the rare runs of RCD that have
#: missed a coordinate, and these make up its mean when t is small.
_EPOCHS = {0.01: 8, 0.5: 12, 0.99: 120}

_DISTANCE = r"$\Vert x \Vert^2 / \,\Vert x^0 \Vert^2$"
_OBJECTIVE = r"$f(x)\,/\,f(x^0)$"


def _simulated(method: Method, values: Scaled, label: str = "") -> Curve:
    """The mean and the spread, relative to the start."""
    relative = values.floats() / values.floats()[:, :1]
    low, high = np.quantile(relative, _BAND, axis=0) if len(relative) > 1 else (None, None)
    return Curve(
        f"{method} simulated",
        label,
        np.arange(relative.shape[1]),
        relative.mean(axis=0),
        METHOD_COLOURS[method],
        Kind.RUNS,
        marker=METHOD_MARKERS[method],
        low=low,
        high=high,
    )


def _powers(rate: str, n: int, t: float, epochs: Array) -> Array:
    return np.power(float(evaluate(rate, n, t)), epochs)


def _relative_to(curve: Curve, unit: Array) -> Curve:
    low, high = (None if ends is None else ends / unit for ends in (curve.low, curve.high))
    return replace(curve, y=curve.y / unit, low=low, high=high)


def _tightness(number: int, method: Method, proposition: str) -> Chart:
    n, t, epochs, name = 1000, 0.9, 50, method.upper()
    found = run(Family.of(n, t), method, np.ones(n), epochs, RUNS[n], SEED)
    k, upper, lower = np.arange(epochs + 1), [], []
    measures = (
        ("distance_squared", _DISTANCE, found.distance_squared),
        ("objective", _OBJECTIVE, found.objective),
    )
    for (measure, label, values), rate in zip(measures, _BOUNDS[method], strict=True):
        bound, exact = _powers(rate, n, t, k), _powers(_EXACT[method], n, t, k)
        curves = [
            _simulated(method, values, f"{name}, mean of {RUNS[n]} runs"),
            Curve(f"{method} exact rate", "exact rate", k, exact, METHOD_COLOURS[method]),
            Curve(f"{method} bound", "the paper's bound", k, bound, BLACK, dashes=DASHES[1]),
        ]
        upper.append(Panel(measure, curves, {"ylabel": label, "yscale": "log"}))
        ratios = [_relative_to(curve, bound) for curve in curves]
        lower.append(
            Panel(f"{measure}/bound", ratios, {"xlabel": "epoch", "ylabel": "ratio to the bound"})
        )
    return Chart(
        f"figure-{number}",
        f"Figure {number}. Tightness of the bounds for {name} (Proposition {proposition}) with "
        f"n = {n} and t = {t}, from the vector of ones: squared distance (left) and objective "
        f"(right). Markers are means of {RUNS[n]} runs, and the band holds {_BAND_TEXT}. "
        "The solid line is the exact mean-square rate to the power of the epoch, which the mean "
        "follows up to a constant factor. The lower panels divide everything by the bound.",
        [upper, lower],
        (2.5, 1.7),
        key=upper[0].curves,
    )


def rcd_bounds() -> Chart:
    return _tightness(2, Method.RCD, "4.3, printed as 4.5")


def rpcd_bounds() -> Chart:
    return _tightness(3, Method.RPCD, "4.4, printed as 4.7")


def _race(start: Array, t: float, slopes_only: bool) -> Panel:
    """With ``slopes_only``, the line of each exact rate goes through the last simulated mean."""
    n, k, curves = len(start), np.arange(_EPOCHS[t] + 1), []
    for method, rate in _EXACT.items():
        found = run(Family.of(n, t), method, start, _EPOCHS[t], RUNS[n], SEED)
        simulated = _simulated(method, found.distance_squared, method.upper())
        exact, colour = _powers(rate, n, t, k), METHOD_COLOURS[method]
        shown = k >= (_EPOCHS[t] // 4 if slopes_only else 0)
        if slopes_only:
            exact *= simulated.y[-1] / exact[-1]
        curves += [simulated, Curve(f"{method} exact rate", "", k[shown], exact[shown], colour)]
        if method in _BOUNDS:
            bound = _powers(_BOUNDS[method][0], n, t, k)
            curves.append(Curve(f"{method} bound", "", k, bound, colour, dashes=DASHES[1]))
    axes = {
        "title": rf"$n = {n}$,  $\alpha = {t:.2f}/(n - 1)$",
        "xlabel": "epoch",
        "ylabel": _DISTANCE if t == min(_EPOCHS) else "",
        "xticks": k[:: _EPOCHS[t] // 4],
        "yscale": "log",
    }
    return Panel(f"n={n} t={t}", curves, axes)


def _key(panel: Panel) -> list[Curve]:
    line = replace(panel.curves[0], kind=Kind.LINE, colour=GREY)
    return [
        *panel.curves,
        replace(line, label="exact rate"),
        replace(line, label="the paper's bound", dashes=DASHES[1]),
    ]


def worst_start() -> Chart:
    rows = [[_race(np.ones(n), t, slopes_only=False) for t in _EPOCHS] for n in RUNS]
    return Chart(
        "figure-4",
        "Figure 4. CCD, RPCD and RCD from the vector of ones, for n = 1000 (top) and n = 10000 "
        f"(bottom). Markers are means of {RUNS[1000]} and {RUNS[10_000]} runs. Bands, often "
        f"thinner than the lines, hold {_BAND_TEXT}. Solid lines are the exact asymptotic rates "
        "of the mean squared distance to the power of the epoch, with nothing fitted. Dashed "
        "lines are the paper's bounds. CCD in the left column, and RCD in the middle one, "
        "approach their rates only slowly.",
        rows,
        (2.4, 2.4),
        key=_key(rows[0][0]),
    )


def from_random_start() -> Chart:
    row = [_race(random_start(1000, SEED), t, slopes_only=True) for t in _EPOCHS]
    return Chart(
        "figure-5",
        "Figure 5. CCD, RPCD and RCD from one standard normal start, for n = 1000. Markers are "
        f"means of {RUNS[1000]} runs, and bands hold {_BAND_TEXT}. Solid lines have the exact "
        "rates, and are drawn through the last mean. Dashed lines are the paper's bounds. Most "
        "of the start is orthogonal to the vector of ones, and dies out in the first epochs. "
        "Where the mean of RCD lies above its band, it comes from the few runs that have not yet "
        "visited every coordinate.",
        [row],
        (2.6,),
        key=_key(row[0]),
    )
