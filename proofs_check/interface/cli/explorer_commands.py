"""The command that opens the explorer."""

import signal
from pathlib import Path
from typing import Annotated

from typer import Option

import proofs_check as api
from proofs_check.interface.cli.app import app, examples


@app.command(epilog=examples("explore", "explore --save mine.py"))
def explore(
    port: Annotated[int, Option(help="The port on this machine. 0 takes a free one.")] = 0,
    browser: Annotated[bool, Option(help="Open it in the default browser.")] = True,
    save: Annotated[Path | None, Option(help="Only write an editable copy here.")] = None,
) -> None:
    """Open the interactive explorer in a browser."""
    if save:
        api.save_explorer(save)
        print(f"Wrote {save}. To edit it, run: marimo edit {save}")
        return

    def announce(address: str) -> None:
        print(f"The explorer is at {address} (Ctrl-C stops it).", flush=True)

    signal.signal(signal.SIGTERM, signal.default_int_handler)  # so that the server stops too
    api.explore(port=port, browser=browser, ready=announce)
