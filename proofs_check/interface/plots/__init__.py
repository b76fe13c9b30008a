"""The paper's figures, redrawn with the theory over the simulations.

Importing this package, or ``style``, does not import Numba or SciPy.
"""

from collections.abc import Callable
from dataclasses import dataclass, field

from proofs_check.interface.extras import require_extra


@dataclass(frozen=True)
class Plot:
    """A finished figure. ``name`` suits a file, and ``caption`` is plain text."""

    name: str
    caption: str = field(repr=False)
    png: bytes = field(repr=False)
    pdf: bytes = field(repr=False)
    csv: str = field(repr=False)


def all_figures(progress: Callable[[str], None] | None = None) -> list[Plot]:
    """Figures 1 to 5 of the paper, and g(n). The runs are seeded, so the result is repeatable."""
    require_extra("experiments", "Drawing the figures")

    from proofs_check.interface.plots import convergence, speed_ups
    from proofs_check.interface.plots.drawing import render

    makers = (
        speed_ups.against_t,
        convergence.rcd_bounds,
        convergence.rpcd_bounds,
        convergence.worst_start,
        convergence.from_random_start,
        speed_ups.limit_against_n,
    )
    plots = []
    for number, make in enumerate(makers, 1):
        if progress:
            progress(f"figure {number} of {len(makers)}")
        chart = make()
        plots.append(Plot(chart.name, chart.caption, *render(chart), chart.csv()))
    return plots
