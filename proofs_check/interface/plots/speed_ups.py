"""The speed-ups s and s̃ of RPCD over RCD, and their limit g(n)."""

import math

import numpy as np

from numerics.descent.measured_rates import LEVEL, RUNS, mean_rates
from numerics.descent.methods import Method
from proofs_check.interface.api.evaluating import evaluate
from proofs_check.interface.plots.charts import Chart, Curve, Kind, Panel
from proofs_check.interface.plots.style import (
    BLACK,
    BLUE,
    DASHES,
    GREEN,
    GREY,
    ORANGE,
    SKY,
    VERMILION,
)

_SIZES = {2: VERMILION, 3: ORANGE, 10: GREEN, 1000: SKY, 10_000: BLACK}
_DASHES = (DASHES[2], DASHES[1], DASHES[3], DASHES[0], DASHES[4])
_SIMULATED_SIZE = 1000


def _measured_speed_up() -> Curve:
    t = np.array([0.02, 0.1, 0.2, 0.35, 0.5, 0.65, 0.8, 0.95])
    faster, slower = (
        np.log(mean_rates(method, _SIMULATED_SIZE, t.tolist(), seed=0))
        for method in (Method.RPCD, Method.RCD)
    )
    return Curve(
        f"simulated n={_SIMULATED_SIZE}",
        f"simulated, $n = {_SIMULATED_SIZE}$",
        t,
        faster.mean(axis=1) / slower.mean(axis=1),
        BLUE,
        Kind.ESTIMATE,
        marker="o",
        low=faster[:, 1] / slower[:, 0],
        high=faster[:, 0] / slower[:, 1],
    )


def against_t() -> Chart:
    t = np.round([*np.geomspace(0.0001, 0.04, 24), *np.linspace(0.05, 0.99, 95), 0.999], 6)

    def panel(name: str, symbol: str, *extra: Curve) -> Panel:
        curves = [
            Curve(f"n={n}", f"$n = {n}$", t, evaluate(name, n, t), colour, dashes=dashes)
            for (n, colour), dashes in zip(_SIZES.items(), _DASHES, strict=True)
        ]
        axes = {"xlabel": "$t$", "ylabel": f"${symbol}(t, n)$", "ylim": (1, 8)}
        return Panel(name, [*curves, *extra], axes, has_legend=True)

    return Chart(
        "figure-1",
        "Figure 1. The speed-up of RPCD over RCD against t: s from the spectral radii (left), and "
        "its counterpart from the bounds on the mean squared distance (right). The curves for "
        f"n = 1000 and n = 10000 coincide. Circles are measured from {RUNS} runs of each method, "
        f"with bars from their {LEVEL:.1%} confidence intervals.",
        [[panel("s", "s", _measured_speed_up()), panel("s_tilde", r"\tilde{s}")]],
        (2.9,),
    )


def limit_against_n() -> Chart:
    n = np.unique(np.geomspace(2, 10_000, 120).round().astype(int))
    g, gap = (evaluate(expression, n.tolist()) for expression in ("g", "E - 1 - g"))
    level = np.full(len(n), math.e - 1)
    first_term = (math.e / 2 - 1) / n  # of the gap's series in 1/n
    axes = {"xlabel": "$n$", "xscale": "log"}
    values = [
        Curve("g", "$g(n)$", n, g, BLUE),
        Curve("e-1", "$e - 1$", n, level, GREY, dashes=DASHES[1]),
    ]
    gaps = [
        Curve("e-1-g", "$e - 1 - g(n)$", n, gap, BLUE),
        Curve("(e/2-1)/n", r"$(e/2 - 1)\,/\,n$", n, first_term, VERMILION, dashes=DASHES[1]),
    ]
    return Chart(
        "figure-g",
        "The limit g(n) of the speed-up s as t tends to 1. It rises from g(2) = 3/2 towards e - 1 "
        "(left), and the gap closes like (e/2 - 1)/n (right).",
        [
            [
                Panel("g", values, {**axes, "ylabel": r"speed-up as $t \to 1$"}, has_legend=True),
                Panel("gap", gaps, {**axes, "ylabel": "gap", "yscale": "log"}, has_legend=True),
            ]
        ],
        (2.6,),
    )
