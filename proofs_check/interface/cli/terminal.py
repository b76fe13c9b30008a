"""Output that suits a terminal, a pipe and a locale without Unicode."""

from __future__ import annotations

import codecs
import io
import json
import signal
import sys
import unicodedata
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from rich.console import Console
    from rich.table import Table
    from rich.text import Text

#: The version of every command's JSON output.
FORMAT = 1

_COLOURS = {
    "proved": "green",
    "checked": "cyan",
    "tested": "blue",
    "refuted": "red",
    "undecided": "yellow",
}
_ASCII = {
    "−": "-", "–": "-", "≤": "<=", "≥": ">=", "→": "->", "↦": "->", "∞": "oo", "‖": "||", "ᵀ": "'",
    "′": "'", "²": "^2", "ⁿ": "^n", "⁻": "^-", "⁺": "+", "½": "1/2", "±": "+-", "…": "...",
    "\u0303": "~", "\u0302": "^", "\u0304": "_bar",
}  # fmt: skip


def _spelled_out(error: UnicodeError) -> tuple[str, int]:
    assert isinstance(error, UnicodeEncodeError)

    def spelled(character: str) -> str:
        name = unicodedata.name(character, "")
        if name.startswith("GREEK"):
            letter = name.split()[-1].replace("LAMDA", "LAMBDA")
            return letter.capitalize() if "CAPITAL" in name else letter.lower()
        plain = unicodedata.normalize("NFKD", character)
        return (
            _ASCII.get(character)
            or "".join(c if c.isascii() else _ASCII.get(c, "") for c in plain)
            or "?"
        )

    return "".join(map(spelled, error.object[error.start : error.end])), error.end


def adapt_streams() -> None:
    codecs.register_error("rpcd-spell", _spelled_out)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="rpcd-spell")


@contextmanager
def quiet_if_unread() -> Iterator[None]:
    """End by SIGPIPE when the reader has gone, as with ``| head``.

    Until then the signal stays ignored: it is also sent when a worker process or a socket is lost.
    """
    try:
        try:
            yield
        finally:
            sys.stdout.flush()
    except (BrokenPipeError, SystemExit) as end:  # Typer and Rich turn the first into the second
        if hasattr(signal, "SIGPIPE") and BrokenPipeError in (type(end), type(end.__context__)):
            signal.signal(signal.SIGPIPE, signal.SIG_DFL)
            signal.raise_signal(signal.SIGPIPE)
        raise


def print_json(data: dict[str, Any]) -> None:
    print(json.dumps({"format": FORMAT, **data}, indent=2, allow_nan=False))


def print_formatted(result: Any, as_json: bool, as_latex: bool) -> bool:
    """Print the result in the format that was asked for. False if none was."""
    if as_json:
        print_json(result.as_json() | ({"latex": result.to_latex()} if as_latex else {}))
    elif as_latex:
        print(result.to_latex())
    return as_json or as_latex


def console(stderr: bool = False) -> Console:
    """Markup is off, so that what a user wrote is never taken for a style."""
    from rich.console import Console

    return Console(stderr=stderr, markup=False, highlight=False, emoji=False)


def coloured(verdict: str) -> Text:
    from rich.text import Text

    return Text(verdict, style=f"bold {_COLOURS[verdict]}")


def table(*headers: str, show_header: bool = True) -> Table:
    """Columns without rules. Only the last one wraps."""
    from rich.table import Table

    result = Table(box=None, pad_edge=False, padding=(0, 1), show_header=show_header)
    for header in headers:
        result.add_column(header, no_wrap=header != headers[-1], overflow="fold")
    return result


@contextmanager
def progress(activity: str) -> Iterator[Callable[[str], None]]:
    """A status line on standard error, if that is a terminal."""
    if not sys.stderr.isatty():
        yield lambda _: None
        return
    from rich.text import Text

    screen = console(stderr=True)
    with screen.status(activity, spinner="line") as status:
        yield lambda detail: status.update(Text(f"{activity}: {detail}"[: screen.width - 4]))
