"""Writing a file whole or not at all."""

import os
from pathlib import Path

from theory.errors import InputError


def check_writable(path: str | os.PathLike[str]) -> None:
    """Refuse a hopeless destination before the work is done."""
    target = Path(path)
    if target.is_dir():
        raise InputError(f"Cannot write '{target}': it is a folder.")
    if not target.parent.is_dir():
        raise InputError(f"Cannot write '{target}': the folder '{target.parent}' does not exist.")


def write_whole(path: str | os.PathLike[str], content: str | bytes) -> None:
    """Write beside the target and rename, so that a failure leaves the old file as it was."""
    check_writable(path)
    data = content.encode() if isinstance(content, str) else content
    target = Path(path).resolve()
    scratch = target.with_name(f".rpcd-{os.urandom(6).hex()}.part")
    try:
        if Path(path).exists() and not Path(path).is_file():  # a pipe or a device: never replace
            Path(path).write_bytes(data)
            return
        try:
            scratch.write_bytes(data)
            scratch.replace(target)
        finally:
            scratch.unlink(missing_ok=True)
    except OSError as error:
        raise InputError(f"Cannot write '{path}': {error.strerror}.") from None
