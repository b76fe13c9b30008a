"""``figures``: the plots as files."""

import os
from collections.abc import Callable
from pathlib import Path

from proofs_check.interface import plots
from proofs_check.interface.extras import require_extra
from proofs_check.interface.files import check_writable, write_whole
from theory.errors import InputError


def figures(
    out: str | os.PathLike[str], *, progress: Callable[[str], None] | None = None
) -> list[Path]:
    """Draw the paper's five figures, and one of g(n), into the folder ``out``.

    Each is written as PDF and PNG with its data as CSV, and ``captions.txt`` describes them. The
    folder is created if need be. Returns the paths of the files.
    """
    require_extra("experiments", "Drawing the figures")
    folder = _writable_folder(out)

    drawn = plots.all_figures(progress)
    contents: dict[str, str | bytes] = {}
    for plot in drawn:
        for suffix, content in (("pdf", plot.pdf), ("png", plot.png), ("csv", plot.csv)):
            contents[f"{plot.name}.{suffix}"] = content
    contents["captions.txt"] = "\n".join(f"{plot.name}\n{plot.caption}\n" for plot in drawn)
    for name in contents:
        check_writable(folder / name)
    for name, content in contents.items():
        write_whole(folder / name, content)
    return [folder / name for name in contents]


def _writable_folder(out: str | os.PathLike[str]) -> Path:
    if not isinstance(out, str | os.PathLike) or not os.fspath(out):
        raise InputError(f"Expected the path of a folder, but got {out!r}.")
    folder = Path(out)
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except FileExistsError:
        raise InputError(f"Cannot write into '{out}': it is not a folder.") from None
    except OSError as error:
        raise InputError(f"Cannot create the folder '{out}': {error.strerror}.") from None
    if not os.access(folder, os.W_OK | os.X_OK):
        raise InputError(f"Cannot write into '{out}': permission denied.")
    return folder
