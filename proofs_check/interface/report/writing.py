"""``write_report``: the whole audit, for someone who will install nothing."""

import os
import re
from collections.abc import Callable
from pathlib import Path

from proofs_check.audit.results import Audit
from proofs_check.interface.api.checking import check
from proofs_check.interface.extras import has_extra
from proofs_check.interface.files import check_writable, write_whole
from proofs_check.interface.report.as_html import as_html
from proofs_check.interface.report.as_latex import as_latex
from proofs_check.interface.report.as_markdown import as_markdown, errata_page
from proofs_check.interface.report.blocks import Picture
from proofs_check.interface.report.outline import TITLE, outline, outline_of_file
from theory.errors import InputError


def write_report(
    out: str | os.PathLike[str],
    *,
    audit: Audit | None = None,
    claims: str | os.PathLike[str] | None = None,
    timeout: float = 30,
    figures: bool = True,
    processes: int = 1,
    formal: bool = False,
    progress: Callable[[str], None] | None = None,
) -> Audit:
    """Write the report to a ``.html`` or ``.tex`` file, or its errata to a ``.md`` file.

    ``audit`` is the result of a full ``check()``, which is run if none is given, and then with Coq
    if ``formal``. The figures are included if the extra 'experiments' is installed. For LaTeX they
    go in a folder beside it. With a file of ``claims``, or its audit, the report is about those
    claims, in any of the three formats, and has no figures.
    """
    path = Path(out)
    suffix = path.suffix.lower()
    if suffix not in (".html", ".htm", ".tex", ".md"):
        raise InputError(f"The report's name must end in .html, .tex or .md, unlike '{path.name}'.")
    check_writable(path)
    if audit is None:
        audit = check(
            claims=claims, timeout=timeout, processes=processes, formal=formal, progress=progress
        )
    elif claims is not None:
        raise InputError("Give an audit or a file of claims, not both.")
    catalogue = audit._catalogue
    if len(audit.claims) != len(catalogue.listed):
        raise InputError("A report needs the audit of all claims: call check() with no prefix.")
    pictures = []
    if catalogue.own:
        title, blocks = f"A machine check of {catalogue.source}", outline_of_file(audit)
    elif suffix == ".md":
        write_whole(path, errata_page(audit))
        return audit
    else:
        pictures = _pictures(progress) if figures and has_extra("experiments") else []
        title, blocks = TITLE, outline(audit, pictures)
    if suffix == ".tex":
        folder = re.sub(r"[^A-Za-z0-9]+", "-", path.stem) + "-figures"
        _save(pictures, path.parent / folder)
        write_whole(path, as_latex(title, blocks, folder))
    else:
        write_whole(path, (as_markdown if suffix == ".md" else as_html)(title, blocks))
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
