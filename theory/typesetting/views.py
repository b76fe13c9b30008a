"""One account of a result, from which its LaTeX and its notebook views are all made."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from theory.language.tree import Statement
from theory.typesetting.document import prose
from theory.typesetting.latex import aligned

#: What Markdown, HTML or MathJax would act on.
_MARKUP = re.compile(r"[*`\[\]$\\|~&#]|<(?=[\w/!?])|(?<!\w)_|_(?!\w)")


@dataclass(frozen=True)
class Display:
    latex: str


class Typeset:
    """A result that says all it has to in ``_parts``: displays, and paragraphs of plain text."""

    def _parts(self) -> list[Display | str]:
        raise NotImplementedError

    def to_latex(self) -> str:
        """For a document that loads amsmath and amssymb."""
        return self._joined("\\[\n", "\n\\]", is_markdown=False)

    def _repr_latex_(self) -> str:
        return self._joined(r"$\displaystyle ", "$", is_markdown=False)

    def _repr_markdown_(self) -> str:
        return self._joined("$$", "$$", is_markdown=True)

    def _joined(self, opening: str, closing: str, is_markdown: bool) -> str:
        text = markdown_text if is_markdown else prose
        return "\n\n".join(
            opening + part.latex + closing if isinstance(part, Display) else text(part)
            for part in self._parts()
            if part
        )


def where(definitions: list[Statement]) -> list[Display | str]:
    return ["where", Display(aligned(definitions))] if definitions else []


def markdown_text(text: str) -> str:
    """Text that stays text."""
    return _MARKUP.sub(lambda match: f"&#{ord(match[0])};", text)


def array(rows: Iterable[Sequence[str]], has_heading: bool = False) -> str:
    first, *others = rows
    lines = [" & ".join(row) for row in (first, *others)]
    body = lines[0] + "".join(
        (" \\\\ \\hline\n" if has_heading and not place else " \\\\\n") + line
        for place, line in enumerate(lines[1:])
    )
    return f"\\begin{{array}}{{{'l' * len(first)}}}\n{body}\n\\end{{array}}"
