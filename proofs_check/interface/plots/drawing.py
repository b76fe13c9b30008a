"""From a chart to PNG and PDF, without pyplot and without TeX."""

import io
from typing import Any

from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D

from proofs_check.interface.plots.charts import Chart, Curve, Kind, Panel
from proofs_check.interface.plots.style import DASHES, WIDTH, paper_style, style_axes

_DOTS_PER_INCH = 220
_MARKERS = 10  # about so many on a curve


def render(chart: Chart) -> tuple[bytes, bytes]:
    """The PNG and the PDF. Neither holds a date, so equal charts give equal files."""
    with paper_style():
        figure = Figure(figsize=(WIDTH, sum(chart.heights)), layout="constrained")
        grid = figure.subplots(
            len(chart.rows), len(chart.rows[0]), squeeze=False, height_ratios=chart.heights
        )
        for row, panels in zip(grid, chart.rows, strict=True):
            for axes, panel in zip(row, panels, strict=True):
                _draw_panel(axes, panel)
        figure.align_ylabels()
        if chart.key:
            handles = _handles(chart.key)
            figure.legend(
                handles=handles, loc="outside upper center", ncols=len(handles), handlelength=2.8
            )
        png, pdf = io.BytesIO(), io.BytesIO()
        figure.savefig(png, format="png", dpi=_DOTS_PER_INCH)
        figure.set_layout_engine("none")  # the PDF keeps the layout of the PNG
        figure.savefig(pdf, format="pdf", metadata={"CreationDate": None, "Title": chart.name})
    return png.getvalue(), pdf.getvalue()


def _look(curve: Curve) -> dict[str, Any]:
    if curve.kind is Kind.LINE:
        return {"color": curve.colour, "linestyle": curve.dashes, "linewidth": 1.2, "zorder": 3}
    return {
        "color": curve.colour,
        "linestyle": DASHES[3] if curve.kind is Kind.RUNS else "none",
        "linewidth": 0.7,
        "marker": curve.marker,
        "markersize": 4.5,
        "markerfacecolor": "white",
        "markeredgewidth": 0.9,
        "zorder": 2.5,
    }


def _handles(curves: list[Curve]) -> list[Line2D]:
    return [Line2D([], [], label=curve.label, **_look(curve)) for curve in curves if curve.label]


def _draw_panel(axes: Axes, panel: Panel) -> None:
    style_axes(axes)
    for curve in panel.curves:
        spread = None if curve.low is None or curve.high is None else (curve.low, curve.high)
        if curve.kind is Kind.ESTIMATE and spread:
            bars = curve.y - spread[0], spread[1] - curve.y
            axes.errorbar(curve.x, curve.y, bars, elinewidth=0.9, capsize=2, **_look(curve))
            continue
        if spread:
            axes.fill_between(curve.x, *spread, color=curve.colour, alpha=0.2, linewidth=0)
        axes.plot(curve.x, curve.y, markevery=max(1, len(curve.x) // _MARKERS), **_look(curve))
    axes.set(**panel.axes)
    if panel.has_legend:
        axes.legend(handles=_handles(panel.curves), handlelength=2.4, labelspacing=0.3)
