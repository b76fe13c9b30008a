"""The errata as the manual's page."""

from proofs_check.audit.results import Audit
from proofs_check.claims.catalogue import abbreviations_in
from proofs_check.interface.report.blocks import (
    Block,
    Card,
    Heading,
    Mathematics,
    Paragraph,
    Reference,
)
from proofs_check.interface.report.outline import errata

_START = """# Errata

<!-- Generated from the claims by `rpcd report --out docs/errata.md`. -->

Statements are in the [paper's notation](architecture.md#the-papers-notation), and `rpcd show ID`
gives the evidence for any id."""


def errata_page(audit: Audit) -> str:
    return "\n\n".join([_START, *map(_block, errata(audit))]) + "\n"


def _block(block: Block) -> str:
    match block:
        case Heading(text):
            return f"## {text}"
        case Paragraph(line, label):
            text = "".join(f"`{part.id}`" if isinstance(part, Reference) else part for part in line)
            return f"**{label}.** {text}" if label else text
        case Mathematics(statements):
            return "\n".join(["```text", *map(str, statements), "```"])
        case Card(identifier, _, title, blocks):
            parts = list(map(_block, blocks))
            if abbreviations := abbreviations_in(identifier):
                parts.insert(2, "Here " + ", ".join(f"`{item}`" for item in abbreviations) + ".")
            return "\n\n".join([f"### {title} (`{identifier}`)", *parts])
    raise TypeError(f"the errata have no {type(block).__name__}")
