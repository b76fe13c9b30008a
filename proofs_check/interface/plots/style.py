"""Colours and axes that all plots share. This needs Matplotlib only."""

from contextlib import AbstractContextManager
from typing import Any

import matplotlib.style
from matplotlib.axes import Axes

#: Okabe and Ito's colours, which stay distinct under the common kinds of colour blindness.
BLUE, VERMILION, GREEN, ORANGE, PURPLE, SKY, BLACK = PALETTE = (
    "#0072B2", "#D55E00", "#009E73", "#E69F00", "#CC79A7", "#56B4E9", "#000000",
)  # fmt: skip
GREY = "#666666"

#: A marker or a dash goes with each colour, so that a print in grey can be read too.
METHOD_COLOURS = {"ccd": GREEN, "rpcd": BLUE, "rcd": VERMILION}
METHOD_MARKERS = {"ccd": "^", "rpcd": "o", "rcd": "s"}
DASHES: tuple[Any, ...] = ("-", (0, (5, 2)), (0, (5, 1.5, 1, 1.5)), (0, (1, 1.5)), (0, (3, 4)))

#: In inches: the text width of a one-column paper.
WIDTH = 6.5

_SETTINGS = {
    "font.family": "STIXGeneral",  # ships with Matplotlib, and matches Times
    "mathtext.fontset": "stix",
    "font.size": 10,
    "axes.titlesize": 10,
    "xtick.labelsize": 9,
    "ytick.labelsize": 9,
    "legend.fontsize": 9,
    "legend.edgecolor": "none",
    "legend.framealpha": 1,
    "legend.handletextpad": 0.5,
    "pdf.fonttype": 42,  # publishers refuse Type 3 fonts
}


def paper_style() -> AbstractContextManager[None]:
    """Fonts and sizes for the length of a ``with`` block, whatever the user's own settings."""
    return matplotlib.style.context(["default", _SETTINGS])


def style_axes(axes: Axes) -> None:
    """A light grid, two spines and the palette. Call it before plotting."""
    axes.set_prop_cycle(color=PALETTE)
    axes.set_axisbelow(True)
    axes.grid(True, color="#E4E4E4", linewidth=0.5)
    axes.spines[["top", "right"]].set_visible(False)
    axes.spines[["left", "bottom"]].set_linewidth(0.6)
    axes.tick_params(width=0.6, length=3)
    axes.tick_params(which="minor", width=0.4, length=1.5)
