"""``formal``."""

import os
from collections.abc import Callable
from pathlib import Path

from proofs_check.coq.project import project_files, sources
from proofs_check.coq.results import Formal, by_coq, without_coq
from proofs_check.coq.theorems import THEOREMS
from proofs_check.interface.files import write_whole
from theory.errors import InputError, NoCoqError


def formal(
    out: str | os.PathLike[str] | None = None,
    *,
    processes: int = 2,
    progress: Callable[[str], None] | None = None,
) -> Formal:
    """Have Coq check the paper's main results from the update rule. It takes about a minute.

    With ``out``, the project is first written to that folder, where it builds alone.
    """
    if out is not None:
        _write(Path(out), project_files(sources()))
    try:
        return by_coq(THEOREMS, processes, progress)
    except NoCoqError as error:
        return without_coq(str(error))


def _write(folder: Path, files: dict[str, str]) -> None:
    try:
        folder.mkdir(parents=True, exist_ok=True)
        for name, text in files.items():
            if (path := folder / name).exists() and path.read_bytes() != text.encode():
                raise InputError(f"'{path}' has other contents, and is kept. Name another folder.")
    except OSError as error:
        raise InputError(f"Cannot write to the folder '{folder}': {error.strerror}.") from None
    for name, text in files.items():
        write_whole(folder / name, text)
