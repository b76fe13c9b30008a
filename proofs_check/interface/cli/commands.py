"""Commands about formulas and statements. Each imports what it needs only when it runs."""

import shutil
import sys
from pathlib import Path
from typing import Annotated

import typer
from typer import Argument, Option

import proofs_check as api
from proofs_check.interface.cli.app import (
    MAY_BE_NEGATIVE,
    Alpha,
    AsJson,
    AsLatex,
    Delta,
    Expression,
    Processes,
    Size,
    Weight,
    app,
    examples,
)
from proofs_check.interface.cli.terminal import print_formatted, print_json, progress
from proofs_check.interface.files import check_writable


@app.command()
def names(as_json: AsJson = False) -> None:
    """List the names, with their meanings."""
    if as_json:
        print_json({"names": api.names()})
    else:
        from proofs_check.interface.cli.views import show_names

        show_names(api.names())
        print("\nExpressions combine the scalars with + - * / ^, exp, log, sqrt, diff(EXPR, t),")
        print("log(x, b), log2, log10, log1p, expm1, the hyperbolic functions and their inverses,")
        print("E and pi. A name may be called: s(1/2, 10), g(n+1). There are also max, min, abs,")
        print("sum, limit, and matrices with trace, norm, rho and mean: see docs/language.md.")


@app.command(
    "eval",
    context_settings=MAY_BE_NEGATIVE,
    epilog=examples(
        "eval s --n 3 --t 1/2",
        "eval Gamma_inv --n 5 --t 1/2",
        "eval g --n 2..10",
        'eval "1 - norm_S" --n 1000 --alpha 0.9/999 --digits 60',
    ),
)
def evaluate(
    expression: Expression,
    n: Size = None,
    t: Weight = None,
    alpha: Alpha = None,
    delta: Delta = None,
    digits: Annotated[int, Option(help="Significant digits, up to 10000.")] = 25,
    as_json: AsJson = False,
    as_latex: AsLatex = False,
) -> None:
    """Evaluate an expression or a matrix, with every digit confirmed.

    A range such as 2..10 or 0.1..0.9..0.2, with the step last, gives a table.
    The exit status is 3 if the value cannot be told from zero.
    """
    value = api.evaluate(expression, n, t, alpha=alpha, delta=delta, digits=digits)
    width = shutil.get_terminal_size().columns if sys.stdout.isatty() else None
    if not print_formatted(value, as_json, as_latex):
        print(value.text(width) if isinstance(value, api.MatrixValue) else repr(value))
    raise typer.Exit(0 if value.is_known else 3)


@app.command(
    context_settings=MAY_BE_NEGATIVE,
    epilog=examples(
        'limit g "n->oo"',
        'limit s "t->1" --n 10 --order 2',
        'limit ms_rpcd "delta->0"',
        'limit rho_rpcd "n->oo" --delta 0.7',
    ),
)
def limit(
    expression: Expression,
    approach: Annotated[
        str, Argument(help='"n->oo", "t->0", "t->1", "delta->0" or "delta->1", in quotes.')
    ],
    n: Size = None,
    t: Weight = None,
    delta: Annotated[
        str | None, Option("--delta", metavar="D", help="Instead of t: between 0 and 1.")
    ] = None,
    setting: Annotated[
        str | None, Option(help="family, or delta to leave delta a symbol as n->oo.")
    ] = None,
    order: Annotated[int, Option(help="The last power of the series.")] = 3,
    as_json: AsJson = False,
    as_latex: AsLatex = False,
) -> None:
    """Find a limit, a series and a table of the approach.

    The exit status is 3 if no limit was confirmed.
    """
    with progress("Expanding"):
        result = api.limit(
            expression, approach, n=n, t=t, delta=delta, setting=setting, order=order
        )
    if not print_formatted(result, as_json, as_latex):
        from proofs_check.interface.cli.views import show_limit

        show_limit(result)
    raise typer.Exit(0 if result.confirmed else 3)


@app.command(
    context_settings=MAY_BE_NEGATIVE,
    epilog=examples(
        'prove "diff(s, t) < 0" --certificate proof.json',
        'prove "s > 1.58" --where "n >= 3"',
        'prove "f(T_i*x) <= f(x)" --setting general',
        'prove "ms_rpcd < ms_rcd" --setting unit --timeout 120 --processes 2',
    ),
)
def prove(
    statement: Annotated[str, Argument(help="An equality, inequality or chain, in quotes.")],
    where: Annotated[list[str] | None, Option(help='Narrow the domain: "n>=3, t<=1/2".')] = None,
    setting: Annotated[str, Option(help="Which A: family, delta, unit or general.")] = "family",
    timeout: Annotated[float | None, Option(help="Seconds; 30, unless --trials is given.")] = None,
    seed: Annotated[int, Option(help="For the search among unit or general matrices.")] = 0,
    trials: Annotated[int | None, Option(help="End that search after this many.")] = None,
    processes: Processes = 1,
    scheduler: Annotated[
        str | None, Option(metavar="ADDRESS", help="Run that search on this Dask cluster.")
    ] = None,
    certificate: Annotated[Path | None, Option(help="Save a proof here.")] = None,
    as_json: AsJson = False,
) -> None:
    """Prove or refute a statement for every n, and every matrix of the setting.

    The exit status is 0 if proved, 1 if refuted and 3 if tested or undecided.
    """
    if certificate:
        check_writable(certificate)
    from proofs_check.interface.executors import executor_for

    with executor_for(scheduler, processes) as executor, progress("Searching") as report:
        outcome = api.prove(
            statement, where, setting=setting, timeout=timeout, seed=seed, trials=trials,
            executor=executor, progress=report,
        )  # fmt: skip
    if certificate and outcome.certificate:
        outcome.save(certificate)
    elif certificate:
        print(f"No certificate was written: {outcome._why_no_certificate()}.", file=sys.stderr)
    if as_json:
        print_json(outcome.as_json())
    else:
        from proofs_check.interface.cli.views import show_outcome

        show_outcome(outcome)
    was_interrupted = outcome.search and outcome.search["interrupted"]
    raise typer.Exit(
        130 if was_interrupted else {"proved": 0, "refuted": 1}.get(outcome.verdict, 3)
    )


@app.command(epilog=examples("recheck proof.json"))
def recheck(
    file: Annotated[Path, Argument(help="A certificate.")],
    timeout: Annotated[
        float | None, Option(help="Seconds. Default: 10, and 1 for each kB; 600 for rates.")
    ] = None,
    as_json: AsJson = False,
) -> None:
    """Validate a certificate, without any search.

    The exit status is 0 if it is valid, 1 if not, and 3 if time ran out.
    """
    result = api.recheck(file, timeout=timeout)
    if as_json:
        print_json(result.as_json())
    else:
        print(repr(result))
    raise typer.Exit(0 if result.valid else 1 if result.finished else 3)


@app.command(
    context_settings=MAY_BE_NEGATIVE,
    epilog=examples(
        "latex norm_S g", "latex B_ccd --n 3", "latex --steps --standalone > formulas.tex"
    ),
)
def latex(
    items: Annotated[
        list[str] | None, Argument(help="Names, expressions or statements. Default: all names.")
    ] = None,
    steps: Annotated[bool, Option("--steps", help="Give the derivations.")] = False,
    standalone: Annotated[bool, Option("--standalone", help="Make a whole document.")] = False,
    n: Annotated[
        str | None, Option("--n", metavar="N", help="Write matrices out at this size.")
    ] = None,
    as_json: AsJson = False,
) -> None:
    """Print the derived formulas as LaTeX."""
    text = api.latex(*items or (), steps=steps, standalone=standalone, n=n)
    if as_json:
        print_json({"latex": text})
    else:
        print(text)
