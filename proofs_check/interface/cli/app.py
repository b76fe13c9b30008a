"""The application object, and the options that commands share."""

import os
from typing import Annotated

import typer
from typer import Argument, Option

app = typer.Typer(
    help="Machine checks of 'Randomness and Permutations in Coordinate Descent Methods'.",
    epilog="""\b
Examples:
  rpcd check
  rpcd show prop-4.1-i
  rpcd eval s --n 3 --t 1/2 --digits 40
  rpcd limit g "n->oo"
  rpcd prove "s > 1.58" --where "n >= 3"
  rpcd COMMAND --help""",
    add_completion=False,
    no_args_is_help=True,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
    context_settings={"help_option_names": ["-h", "--help"]},
)

#: So that an expression may start with a minus sign.
MAY_BE_NEGATIVE = {"ignore_unknown_options": True, "help_option_names": ["--help"]}

AsJson = Annotated[bool, Option("--json", help="Print one JSON object.")]
AsLatex = Annotated[bool, Option("--latex", help="Print LaTeX.")]
WithCoq = Annotated[bool, Option("--formal", help="Run Coq too, which proves more.")]
Size = Annotated[str | None, Option("--n", metavar="N", help="The size, such as 100 or 1e6.")]
Weight = Annotated[str | None, Option("--t", metavar="T", help="Between 0 and 1, such as 1/2.")]
Alpha = Annotated[str | None, Option("--alpha", metavar="A", help="Instead of t: t/(n-1).")]
Delta = Annotated[str | None, Option("--delta", metavar="D", help="Instead of t: 1 + alpha.")]
Processes = Annotated[int, Option(min=1, max=64, metavar="P", help="How many processes to use.")]
DEFAULT_PROCESSES = min(2, os.cpu_count() or 1)
Expression = Annotated[str, Argument(help="See 'rpcd names' for what it may contain.")]


def examples(*lines: str) -> str:
    return "\b\nExamples:\n" + "\n".join(f"  rpcd {line}" for line in lines)


def _version(wanted: bool) -> None:
    if wanted:
        from importlib.metadata import version

        print(f"rpcd-verify {version('rpcd-verify')}")
        raise typer.Exit


@app.callback()
def _options(
    version: Annotated[
        bool, Option("--version", callback=_version, help="Show the version.")
    ] = False,
) -> None:
    pass
