"""The errata as the manual's page, and a user's claims in the same form."""

from collections.abc import Callable

from proofs_check.audit.results import Audit, markdown_id
from proofs_check.interface.report.blocks import (
    Block,
    Card,
    Filter,
    Heading,
    Line,
    Mathematics,
    Paragraph,
    Reference,
    Table,
)
from proofs_check.interface.report.graph import Graph
from proofs_check.interface.report.outline import errata
from theory.typesetting.views import markdown_text

_START = """# Errata

<!-- Generated from the claims by `rpcd report --out docs/errata.md`. -->

Statements are in the [paper's notation](language.md#notation), and `rpcd show ID`
gives the evidence for any id."""


def errata_page(audit: Audit) -> str:
    """Its text is all ours, and is left unescaped so that the source reads well."""
    return "\n\n".join([_START, *(_block(block, str) for block in errata(audit))]) + "\n"


def as_markdown(title: str, blocks: list[Block]) -> str:
    parts = [_block(x, markdown_text) for x in blocks if not isinstance(x, Filter | Graph)]
    return "\n\n".join([f"# {markdown_text(title)}", *parts]) + "\n"


def _block(block: Block, escaped: Callable[[str], str]) -> str:
    def text(line: Line) -> str:
        return "".join(markdown_id(x.id) if isinstance(x, Reference) else escaped(x) for x in line)

    match block:
        case Heading(heading):
            return f"## {heading}"
        case Paragraph(line, label):
            return f"**{label}.** {text(line)}" if label else text(line)
        case Mathematics(statements):
            return "\n".join(["```text", *map(str, statements), "```"])
        case Table(headers, rows):
            cells = [headers, ["---"] * len(headers), *(list(map(text, row)) for row in rows)]
            return "\n".join(f"| {' | '.join(row)} |" for row in cells)
        case Card(identifier, verdict, title, blocks, is_target):
            parts = [_block(inner, escaped) for inner in blocks]
            heading = f"### {escaped(title)} ({markdown_id(identifier)})"
            return "\n\n".join([f"{heading}: {verdict}" if is_target else heading, *parts])
    raise TypeError(f"Markdown has no {type(block).__name__}")
