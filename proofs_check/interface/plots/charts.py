"""A figure as data. Its drawing and its CSV file both come from this, so they agree."""

import csv
import io
from dataclasses import dataclass, field
from enum import Enum, auto
from typing import Any

from numerics.descent.methods import Array


class Kind(Enum):
    RUNS = auto()  # markers for a mean, and a band from ``low`` to ``high``
    ESTIMATE = auto()  # markers with error bars
    LINE = auto()


@dataclass(frozen=True, eq=False)
class Curve:
    """``name`` is for the CSV file. ``label`` is for the legend, and may be empty."""

    name: str
    label: str
    x: Array
    y: Array
    colour: str
    kind: Kind = Kind.LINE
    dashes: Any = "-"
    marker: str = ""
    low: Array | None = None
    high: Array | None = None


@dataclass(frozen=True)
class Panel:
    """``axes`` holds the arguments of Matplotlib's ``Axes.set``: titles, scales and limits."""

    name: str
    curves: list[Curve]
    axes: dict[str, Any] = field(default_factory=dict)
    has_legend: bool = False


@dataclass(frozen=True)
class Chart:
    """Rows of panels, with their heights in inches. ``key`` is a legend for all of them."""

    name: str
    caption: str
    rows: list[list[Panel]]
    heights: tuple[float, ...]
    key: list[Curve] = field(default_factory=list)

    def csv(self) -> str:
        """One line for each point. ``low`` and ``high`` are empty where there is no spread."""
        text = io.StringIO()
        writer = csv.writer(text, lineterminator="\n")
        writer.writerow(["panel", "series", "x", "y", "low", "high"])
        for panel in (panel for row in self.rows for panel in row):
            for curve in panel.curves:
                columns = (curve.x, curve.y, curve.low, curve.high)
                for k in range(len(curve.x)):
                    cells = ("" if column is None else f"{column[k]:.12g}" for column in columns)
                    writer.writerow([panel.name, curve.name, *cells])
        return text.getvalue()
