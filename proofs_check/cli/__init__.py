"""The ``rpcd`` command. It only parses and prints."""

import os
import sys
from importlib import import_module

from theory.errors import InputError

#: Importing these adds their commands, in the order in which the help lists them.
_COMMANDS = ("commands", "experiment_commands", "matrix_commands", "explorer_commands")


def main() -> None:
    from proofs_check.cli.app import app
    from proofs_check.cli.terminal import adapt_streams

    for module in _COMMANDS:
        import_module(f"proofs_check.cli.{module}")
    adapt_streams()
    try:
        try:
            app(prog_name="rpcd")
        finally:
            sys.stdout.flush()
    except InputError as error:
        print(f"Error: {error}", file=sys.stderr)
        sys.exit(2)
    except KeyboardInterrupt:
        sys.exit(130)
    except BrokenPipeError:  # the reader has gone, as with `| head`
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        sys.exit(141)
