"""Commands that run the algorithms."""

import textwrap
from pathlib import Path
from typing import Annotated

from typer import Option

import proofs_check as api
from proofs_check.interface.cli.app import Alpha, AsJson, Delta, Size, Weight, app, examples
from proofs_check.interface.cli.terminal import print_json, progress


@app.command(
    epilog=examples(
        "simulate --n 1000 --t 0.9 --method rpcd --epochs 50 --runs 100",
        "simulate --matrix stiffness.mtx --method ccd --epochs 1000 --json",
    )
)
def simulate(
    n: Size = None,
    t: Weight = None,
    alpha: Alpha = None,
    delta: Delta = None,
    matrix: Annotated[
        Path | None, Option(metavar="FILE", help="Instead of n and t: your own matrix.")
    ] = None,
    layout: Annotated[str | None, Option(metavar="L", help="As for analyze.")] = None,
    variable: Annotated[str | None, Option(metavar="V", help="As for analyze.")] = None,
    method: Annotated[str, Option(metavar="M", help="ccd, ccd-pi, rcd or rpcd.")] = "rpcd",
    epochs: Annotated[int, Option(metavar="K", help="Epochs of n updates each.")] = 20,
    runs: Annotated[int, Option(metavar="R", help="Runs to average.")] = 1,
    seed: Annotated[int, Option(metavar="S", help="Fixes all that is random.")] = 0,
    start: Annotated[str, Option(metavar="X", help="ones or random.")] = "ones",
    as_json: AsJson = False,
) -> None:
    """Run coordinate descent on the paper's matrix or your own.

    The table shows some of the epochs, and --json gives them all.
    """
    with progress("Simulating") as report:
        result = api.simulate(
            n,
            t,
            alpha=alpha,
            delta=delta,
            matrix=matrix,
            layout=layout,
            variable=variable,
            method=method,
            epochs=epochs,
            runs=runs,
            seed=seed,
            start=start,
            progress=report,
        )
    if as_json:
        print_json(result.as_json())
    else:
        for line in repr(result).splitlines():
            print(textwrap.fill(line, 80))


@app.command(epilog=examples("figures --out figures"))
def figures(
    out: Annotated[Path, Option(metavar="DIR", help="A folder, created if need be.")],
    as_json: AsJson = False,
) -> None:
    """Redraw the paper's figures as PDF and PNG, with CSV data."""
    with progress("Drawing") as report:
        paths = api.figures(out, progress=report)
    if as_json:
        print_json({"files": list(map(str, paths))})
    else:
        print(*paths, sep="\n")
