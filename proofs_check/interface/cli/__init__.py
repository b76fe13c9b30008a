"""The ``rpcd`` command. It only parses and prints."""

import gc
import sys
from importlib import import_module
from typing import NoReturn

from proofs_check.installation import require_own_packages

#: Importing these adds their commands, in the order in which the help lists them.
_COMMANDS = (
    "claim_commands",
    "commands",
    "experiment_commands",
    "matrix_commands",
    "explorer_commands",
)


def main() -> None:
    try:
        require_own_packages()
    except ImportError as error:
        _fail(error, 2)
    from proofs_check.interface.cli.app import app
    from proofs_check.interface.cli.terminal import adapt_streams, quiet_if_unread
    from theory.errors import DisagreementError, InputError, NoCoqError

    for module in _COMMANDS:
        import_module(f"proofs_check.interface.cli.{module}")
    adapt_streams()
    gc.set_threshold(100_000, 50, 100)  # trees are many and long-lived, and seldom form cycles
    try:
        with quiet_if_unread():
            app(prog_name="rpcd", windows_expand_args=False)  # 2**5 is not a pattern of file names
    except NoCoqError as error:
        _fail(error, 3)
    except InputError as error:
        _fail(error, 2)
    except DisagreementError as error:
        _fail(error, 4)
    except MemoryError:
        _fail("There is not enough memory to finish.", 2)


def _fail(error: Exception | str, status: int) -> NoReturn:
    print(f"Error: {error}", file=sys.stderr)
    sys.exit(status)
