"""The parts that a report is made of. All strings are plain text, which each format escapes."""

from __future__ import annotations

from dataclasses import dataclass
from typing import TypeAlias

from proofs_check.interface.report.graph import Graph
from proofs_check.verdicts import Verdict
from theory.language.tree import Statement


@dataclass(frozen=True)
class Reference:
    """A link to a claim."""

    id: str


#: A verdict is shown as a badge.
Line: TypeAlias = list[str | Reference | Verdict]


@dataclass(frozen=True)
class Heading:
    text: str
    level: int = 1


@dataclass(frozen=True)
class Paragraph:
    line: Line
    label: str = ""


@dataclass(frozen=True)
class Mathematics:
    statements: list[Statement]


@dataclass(frozen=True)
class Table:
    headers: list[str]
    rows: list[list[Line]]


@dataclass(frozen=True)
class Picture:
    name: str
    caption: str
    png: bytes
    pdf: bytes


@dataclass(frozen=True)
class Card:
    """One claim. Only the card with ``is_target`` is what references lead to."""

    id: str
    verdict: Verdict
    title: str
    blocks: list[Block]
    is_target: bool


@dataclass(frozen=True)
class Filter:
    """Where a format can, it lets the reader choose verdicts here."""

    totals: dict[str, int]


Block: TypeAlias = Heading | Paragraph | Mathematics | Table | Picture | Card | Filter | Graph


def references(ids: list[str]) -> Line:
    return [part for identifier in ids for part in (", ", Reference(identifier))][1:]
