"""The report as one page with no script and no outside resource."""

import re
from base64 import b64encode
from html import escape
from importlib.resources import files
from urllib.parse import quote

from proofs_check.interface.report.blocks import (
    Block,
    Card,
    Filter,
    Heading,
    Line,
    Mathematics,
    Paragraph,
    Picture,
    Reference,
    Table,
)
from proofs_check.interface.report.graph import NODE_HEIGHT, Graph
from proofs_check.interface.report.mathml import to_mathml
from proofs_check.verdicts import Verdict

# A claim that a link leads to stays visible, whatever the filter.
_FILTER_RULES = "".join(
    f"body:has(#only-{v}:checked) article[id]:not(.{v}, :target) {{ display: none; }}\n"
    for v in Verdict
)


def as_html(title: str, blocks: list[Block]) -> str:
    style = files(__package__).joinpath("style.css").read_text(encoding="utf-8") + _FILTER_RULES
    chapters = (block.text for block in blocks if isinstance(block, Heading) and block.level == 1)
    contents = " ".join(f'<a href="#{_anchor(text)}">{escape(text)}</a>' for text in chapters)
    return (
        '<!DOCTYPE html>\n<html lang="en"><head><meta charset="utf-8">\n'
        '<meta name="viewport" content="width=device-width, initial-scale=1">\n'
        f"<title>{escape(title)}</title>\n<style>\n{style}</style></head>\n"
        f"<body><h1>{escape(title)}</h1>\n<nav>{contents}</nav>\n{_blocks(blocks)}\n</body></html>\n"
    )


def _anchor(heading: str) -> str:
    return "part-" + re.sub(r"\W+", "-", heading.lower()).strip("-")


def _blocks(blocks: list[Block]) -> str:
    return "\n".join(map(_block, blocks))


def _line(line: Line) -> str:
    def part(item: str | Reference) -> str:
        if isinstance(item, Reference):
            return f'<a class="id" href="#{quote(item.id)}">{escape(item.id)}</a>'
        if isinstance(item, Verdict):
            return f'<span class="badge {item}">{item}</span>'
        text = escape(item.replace("<=", "≤").replace(">=", "≥").replace("!=", "≠"))
        return re.sub(r"\bB_([A-Z]+)", r"B<sub>\1</sub>", text)

    return "".join(map(part, line))


def _block(block: Block) -> str:
    match block:
        case Heading(text, level):
            return f'<h{level + 1} id="{_anchor(text)}">{escape(text)}</h{level + 1}>'
        case Paragraph(line, label):
            start = f'<span class="label">{escape(label)}.</span> ' if label else ""
            return f"<p>{start}{_line(line)}</p>"
        case Mathematics(statements):
            return f'<div class="scroll">{to_mathml(statements)}</div>'
        case Table(headers, rows):
            head = "".join(f"<th>{escape(header)}</th>" for header in headers)
            body = "".join(
                f"<tr>{''.join(f'<td>{_line(c)}</td>' for c in row)}</tr>" for row in rows
            )
            return f'<div class="scroll"><table><tr>{head}</tr>{body}</table></div>'
        case Picture(_, caption, png):
            data = b64encode(png).decode()
            image = f'<img alt="{escape(caption)}" src="data:image/png;base64,{data}">'
            return f"<figure>{image}<figcaption>{escape(caption)}</figcaption></figure>"
        case Card(identifier, verdict, title, blocks, is_target):
            anchor = f' id="{escape(identifier)}"' if is_target else ""
            head = _line([verdict, f" {title} ", Reference(identifier)])
            return (
                f'<article class="{verdict}"{anchor}><h4>{head}</h4>\n{_blocks(blocks)}</article>'
            )
        case Filter(totals):
            choices = {"all": sum(totals.values()), **totals}
            inputs = "".join(
                f'<label><input type="radio" name="verdict" id="only-{name}"'
                f"{' checked' * (name == 'all')}> {name} ({count})</label>"
                for name, count in choices.items()
            )
            return f'<fieldset aria-label="Filter by verdict">{inputs}</fieldset>'
    return _graph(block)


def _graph(graph: Graph) -> str:
    parts = []
    for upper, lower in graph.edges:
        top, middle = upper.y + NODE_HEIGHT, lower.y - 15
        curve = (upper.x, middle, lower.x, middle, lower.x, lower.y)
        path = f"M{upper.x:.0f} {top:.0f}C" + " ".join(f"{value:.0f}" for value in curve)
        parts.append(f'<path d="{path}"/>')
    for node in graph.nodes:
        box = f'x="{node.x - node.width / 2:.0f}" y="{node.y:.0f}" width="{node.width:.0f}"'
        parts.append(
            f'<a href="#{quote(node.id)}" class="{node.verdict}"><title>{node.verdict}</title>'
            f'<rect {box} height="{NODE_HEIGHT}" rx="5"/>'
            f'<text x="{node.x:.0f}" y="{node.y + 16:.0f}">{escape(node.id)}</text></a>'
        )
    size = f'width="{graph.width:.0f}" viewBox="0 0 {graph.width:.0f} {graph.height:.0f}"'
    caption = f"<figcaption>{escape(graph.title)}</figcaption>"
    return f"<figure>{caption}<svg {size}>{''.join(parts)}</svg></figure>"
