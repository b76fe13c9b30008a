"""``write_report``: the whole audit, for someone who will install nothing."""

import os
import re
from collections.abc import Callable
from pathlib import Path

from proofs_check.audit.results import Audit, check
from proofs_check.claims.catalogue import CLAIMS
from proofs_check.interface.extras import has_extra
from proofs_check.interface.files import check_writable, write_whole
from proofs_check.interface.report.as_html import as_html
from proofs_check.interface.report.as_latex import as_latex
from proofs_check.interface.report.as_markdown import errata_page
from proofs_check.interface.report.blocks import Picture
from proofs_check.interface.report.outline import TITLE, outline
from theory.errors import InputError


def write_report(
    out: str | os.PathLike[str],
    *,
    audit: Audit | None = None,
    figures: bool = True,
    processes: int = 1,
    formal: bool = False,
    progress: Callable[[str], None] | None = None,
) -> Audit:
    """Write the report to a ``.html`` or ``.tex`` file, or its errata to a ``.md`` file.

    ``audit`` is the result of a full ``check()``, which is run if none is given, and then with Coq
    if ``formal``. The figures are included if the extra 'experiments' is installed. For LaTeX they
    go in a folder beside it.
    """
    path = Path(out)
    suffix = path.suffix.lower()
    if suffix not in (".html", ".htm", ".tex", ".md"):
        raise InputError(f"The report's name must end in .html, .tex or .md, unlike '{path.name}'.")
    check_writable(path)
    audit = audit or check(processes=processes, formal=formal, progress=progress)
    if len(audit.claims) != len(CLAIMS):
        raise InputError("A report needs the audit of all claims: call check() with no prefix.")
    if suffix == ".md":
        write_whole(path, errata_page(audit))
        return audit
    pictures = _pictures(progress) if figures and has_extra("experiments") else []
    blocks = outline(audit, pictures)
    if suffix == ".tex":
        folder = re.sub(r"[^A-Za-z0-9]+", "-", path.stem) + "-figures"
        _save(pictures, path.parent / folder)
        write_whole(path, as_latex(TITLE, blocks, folder))
    else:
        write_whole(path, as_html(TITLE, blocks))
    return audit


def _pictures(progress: Callable[[str], None] | None) -> list[Picture]:
    from proofs_check.interface.plots import all_figures

    return [Picture(plot.name, plot.caption, plot.png, plot.pdf) for plot in all_figures(progress)]


def _save(pictures: list[Picture], folder: Path) -> None:
    for picture in pictures:
        try:
            folder.mkdir(exist_ok=True)
        except OSError as error:
            raise InputError(f"Cannot make the folder '{folder}': {error.strerror}.") from None
        write_whole(folder / f"{picture.name}.pdf", picture.pdf)
