"""Commands about a user's own matrix."""

from pathlib import Path
from typing import Annotated

from typer import Argument, Option

import proofs_check as api
from proofs_check.interface.cli.app import AsJson, app, examples
from proofs_check.interface.cli.terminal import print_json, progress
from proofs_check.interface.files import check_writable


@app.command(
    epilog=examples(
        "analyze stiffness.mtx",
        "analyze A.csv --tolerance 1e-10 --json",
        "analyze A.csv --certify --digits 30 --certificate rates.json",
    )
)
def analyze(
    file: Annotated[
        Path, Argument(help="CSV, pasted text, xlsx, Matrix Market, .npy, .mat and more.")
    ],
    tolerance: Annotated[
        float, Option(help="Count the epochs until the error shrinks by this factor.")
    ] = 1e-6,
    method: Annotated[
        str, Option(help="For RPCD: exact (n <= 20), estimate, or auto (exact if n <= 16).")
    ] = "auto",
    seed: Annotated[int, Option(help="For the orders that an estimate samples.")] = 0,
    certify: Annotated[
        bool, Option("--certify", help="Enclose each rate rigorously (n <= 14, or few groups).")
    ] = False,
    digits: Annotated[int | None, Option(help="Of each enclosure. Default: 15.")] = None,
    certificate: Annotated[Path | None, Option(help="Certify, and save the proof here.")] = None,
    layout: Annotated[
        str | None, Option(help="How the numbers are arranged, if the file can be read two ways.")
    ] = None,
    variable: Annotated[
        str | None, Option(help="Which variable, sheet or archived file holds the matrix.")
    ] = None,
    as_json: AsJson = False,
) -> None:
    """Compare CCD, RPCD and RCD on your own matrix.

    It must be symmetric positive definite, and is scaled to unit diagonal.
    """
    if certificate:
        check_writable(certificate)
    with progress("Analysing") as report:
        result = api.analyze(
            file,
            tolerance=tolerance,
            method=method,
            seed=seed,
            certify=certify or certificate is not None,
            digits=digits,
            layout=layout,
            variable=variable,
            progress=report,
        )
    if certificate:
        result.save(certificate)
    if as_json:
        print_json(result.as_json())
    else:
        print(repr(result))
