"""A layered drawing of how a proposition rests on its steps."""

from dataclasses import dataclass
from functools import cache
from statistics import fmean

from proofs_check.audit.results import Audit
from proofs_check.verdicts import Verdict

#: In pixels, for a 12-pixel monospaced font.
NODE_HEIGHT, _ROW_HEIGHT, _LETTER, _PADDING, _GAP = 24, 54, 7.3, 16, 14


@dataclass(frozen=True)
class Node:
    id: str
    verdict: Verdict
    x: float  # of the centre
    y: float  # of the top
    width: float


@dataclass(frozen=True)
class Graph:
    title: str
    width: float
    height: float
    nodes: list[Node]
    edges: list[tuple[Node, Node]]  # from a claim down to one that it uses


def graph_of(title: str, ids: list[str], audit: Audit) -> Graph:
    """Derivations of names are left out: nearly every claim uses some."""
    members = [member for member in dict.fromkeys(ids) if audit[member].group != "derivation"]
    above = {m: [other for other in members if m in audit[other].uses] for m in members}

    @cache
    def depth(member: str) -> int:
        return max((depth(other) + 1 for other in above[member]), default=0)

    def width_of(member: str) -> float:
        return _LETTER * len(member) + _PADDING

    rows = [[m for m in members if depth(m) == d] for d in range(max(map(depth, members)) + 1)]
    spans = [sum(width_of(member) + _GAP for member in row) for row in rows]
    nodes: dict[str, Node] = {}
    for level, (row, span) in enumerate(zip(rows, spans, strict=True)):
        left = (max(spans) - span + _GAP) / 2
        for member in sorted(row, key=lambda m: fmean([nodes[o].x for o in above[m]] or [0])):
            width = width_of(member)
            nodes[member] = Node(
                member, audit[member].verdict, left + width / 2, 2 + level * _ROW_HEIGHT, width
            )
            left += width + _GAP
    # An edge that a longer path implies would only run behind other boxes.
    edges = [
        (nodes[upper], nodes[member])
        for member in members
        for upper in above[member]
        if not set(above[member]).intersection(audit._catalogue.ancestors(upper))
    ]
    return Graph(
        title,
        max(spans),
        (len(rows) - 1) * _ROW_HEIGHT + NODE_HEIGHT + 4,
        list(nodes.values()),
        edges,
    )
