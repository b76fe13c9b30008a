"""The report as a note for pdflatex."""

import re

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
from proofs_check.verdicts import Verdict
from theory.typesetting.characters import in_ascii
from theory.typesetting.document import display, document, prose

_CHAINS_PER_DISPLAY = 3  # a display cannot break across pages
_LONGEST_DISPLAY = 1500  # characters; TeX cannot measure a much wider box, so this goes as text
_PIECE = re.compile(r".{1,8}=?")
_LONG_WORD = re.compile(r"(?<=\S{24}[/._=&?-])(?=\w)")  # where an address may be broken
_LETTER = 0.0128  # of an id, as a share of the line
_INSIDE_A_LIGATURE = re.compile(r"(?<=-)(?=-)|(?<=,)(?=,)|(?<=')(?=')|(?<=[!?`])(?=`)")


def as_latex(title: str, blocks: list[Block], picture_folder: str) -> str:
    """The note still compiles if the folder with the pictures is not sent along."""
    return in_ascii(document(title, _Writer(picture_folder).blocks(blocks)))


def _text(text: str) -> str:
    pieces = ("{}".join(map(prose, _INSIDE_A_LIGATURE.split(x))) for x in _LONG_WORD.split(text))
    return r"\allowbreak{}".join(pieces)


def _line(line: Line) -> str:
    def part(item: str | Reference) -> str:
        if isinstance(item, Reference):
            return rf"\hyperlink{{{_key(item.id)}}}{{\texttt{{{_text(item.id)}}}}}"
        return rf"\textsc{{{item}}}" if isinstance(item, Verdict) else _text(item)

    return "".join(map(part, line))


def _key(identifier: str) -> str:
    return re.sub(r"[^A-Za-z0-9.-]", lambda match: f"+{ord(match[0]):x}+", identifier)


class _Writer:
    def __init__(self, picture_folder: str) -> None:
        self.picture_folder = picture_folder

    def blocks(self, blocks: list[Block]) -> str:
        text = ""
        for block in blocks:
            text += ("\n" if isinstance(block, Mathematics) else "\n\n") + self._block(block)
        return text

    def _block(self, block: Block) -> str:
        match block:
            case Heading(text, level):
                return f"\\{'sub' * (level - 1)}section{{{prose(text)}}}"
            case Paragraph(line, label):
                start = rf"\emph{{{prose(label)}.}} " if label else ""
                ragged = sum(isinstance(item, Reference) for item in line) > 2
                return (
                    rf"{{\raggedright {start}{_line(line)}\par}}" if ragged else start + _line(line)
                )
            case Mathematics(statements) if any(len(str(x)) > _LONGEST_DISPLAY for x in statements):
                texts = (
                    "\\allowbreak\n{}".join(map(prose, _PIECE.findall(str(x)))) for x in statements
                )
                return "\n".join(rf"\par{{\raggedright\ttfamily {text}\par}}" for text in texts)
            case Mathematics(statements):
                starts = range(0, len(statements), _CHAINS_PER_DISPLAY)
                return "\n".join(
                    display(statements[k : k + _CHAINS_PER_DISPLAY], True) for k in starts
                )
            case Table(headers, rows):
                ids = [x.id for row in rows for x in row[0] if isinstance(x, Reference)]
                share = min(0.55, 0.8 - _LETTER * max(map(len, ids), default=0))
                last = rf"p{{{share:.2f}\linewidth}}" if len(headers) < 4 else "l"
                columns = "l" * (len(headers) - 1) + last
                lines = [
                    " & ".join([*map(_line, others), rf"\raggedright {_line(cell)}\tabularnewline"])
                    for *others, cell in rows
                ]
                head = (
                    " & ".join(rf"\textbf{{{prose(h)}}}" for h in headers) + r" \\ \hline \endhead"
                )
                return "\n".join(
                    [rf"\begin{{longtable}}{{{columns}}}", head, *lines, r"\end{longtable}"]
                )
            case Picture(name, caption):
                path = f"{self.picture_folder}/{name}.pdf"
                image = (
                    rf"\IfFileExists{{{path}}}{{\includegraphics[width=\linewidth]{{{path}}}}}{{}}"
                )
                body = f"{image}\n\n\\small {prose(caption)}"
                return rf"\begin{{minipage}}{{\linewidth}}{body}\end{{minipage}}\bigskip"
            case Card(identifier, verdict, title, blocks, is_target):
                target = rf"\hypertarget{{{_key(identifier)}}}{{}}" if is_target else ""
                head = _line([Reference(identifier), ", ", verdict])
                return (
                    rf"\subsubsection*{{\raggedright {target}{_text(title)} \normalfont({head})}}"
                    + self.blocks(blocks)
                )
            case Filter():
                return ""
        return _graph(block)


def _graph(graph: Graph) -> str:
    parts = []
    for upper, lower in graph.edges:
        ends = (upper.x, graph.height - upper.y - NODE_HEIGHT), (lower.x, graph.height - lower.y)
        middle = tuple((a + b) / 2 for a, b in zip(*ends, strict=True))
        parts.append(
            r"\qbezier" + "".join(f"({x:.0f},{y:.0f})" for x, y in (ends[0], middle, ends[1]))
        )
    for node in graph.nodes:
        corner = f"({node.x - node.width / 2:.0f},{graph.height - node.y - NODE_HEIGHT:.0f})"
        frame = r"\framebox" if node.verdict is Verdict.PROVED else r"\dashbox{3}"
        label = _line([Reference(node.id)])
        parts.append(
            rf"\put{corner}{{{frame}({node.width:.0f},{NODE_HEIGHT}){{\footnotesize{label}}}}}"
        )
    body = "\n".join(parts)
    return (
        rf"\begin{{center}}\begin{{minipage}}{{\linewidth}}\centering {prose(graph.title)}\\[1ex]"
        "\n\\setlength{\\unitlength}{0.66pt}"
        f"\\begin{{picture}}({graph.width:.0f},{graph.height:.0f})\n{body}\n"
        r"\end{picture}\end{minipage}\end{center}"
    )
