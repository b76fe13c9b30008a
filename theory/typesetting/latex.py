"""Trees to LaTeX, grouped exactly as they are written."""

import re
from dataclasses import dataclass
from fractions import Fraction

from theory.language.functions import DEFINED
from theory.language.names import QUANTITIES
from theory.language.notation import FUNCTIONS, SYMBOLS
from theory.language.numerals import digits_of, rational_text
from theory.language.tree import ATOM, POWER, PRODUCT, SUM, Expr, Statement, fold

RELATIONS = {"<": "<", "<=": r"\le", "=": "=", "!=": r"\ne", ">=": r"\ge", ">": ">"}

_LEAVES = {**SYMBOLS, "n": "n", "t": "t", "E": "e", "pi": r"\pi"} | {
    name: entry.latex for name, entry in QUANTITIES.items()
}
#: Operators that act on all that follows them in a product.
_GREEDY = ("sum", "limit", "diff")
_TALL = (r"\sum", r"\mathbb")
_LINE_WIDTH = 62


@dataclass(frozen=True)
class _Tex:
    text: str
    binding: int
    width: float  # roughly, in characters
    greedy: bool = False

    def at_least(self, binding: int) -> "_Tex":
        return self if self.binding >= binding else self.bracketed()

    def bracketed(self) -> "_Tex":
        tall = any(mark in self.text for mark in (r"\frac", r"\sum", r"\left", r"\binom"))
        left, right = (r"\left(", r"\right)") if tall else ("(", ")")
        return _Tex(left + self.text + right, ATOM, self.width + 2)


def to_latex(item: Expr | Statement) -> str:
    if isinstance(item, Statement):
        rest = "".join(f" {RELATIONS[r]} {to_latex(b)}" for _, r, b in item.links())
        return to_latex(item.terms[0]) + rest
    return _typeset(item).text


def aligned_rows(statement: Statement) -> list[tuple[str, str]]:
    """A chain as (left, right) cells, one link to a row if it is long, and long sums broken."""
    first, *others = map(_typeset, statement.terms)
    if first.width + sum(term.width + 3 for term in others) <= _LINE_WIDTH:
        return [(first.text, to_latex(statement)[len(first.text) :].strip())]
    narrow = first.width < _LINE_WIDTH / 3
    rows = [] if narrow else [("", line) for line in _lines(statement.terms[0], _LINE_WIDTH)]
    for _, relation, term in statement.links():
        head, *tail = _lines(term, _LINE_WIDTH - (first.width if narrow else 0))
        rows.append(("" if rows else first.text, f"{RELATIONS[relation]} {head}"))
        rows += [("", rf"\quad {line}") for line in tail]
    return rows


def aligned(statements: list[Statement]) -> str:
    rows = [f"{left} &{right}" for s in statements for left, right in aligned_rows(s)]
    return "\\begin{aligned}\n" + " \\\\\n".join(rows) + "\n\\end{aligned}"


def _lines(expression: Expr, room: float) -> list[str]:
    whole = _typeset(expression)
    if whole.width <= room or expression.op not in ("add", "sub"):
        return [whole.text]
    pieces = []
    while expression.op in ("add", "sub"):
        pieces.append((_SIGNS[expression.op], _addend(_typeset(expression.args[1]))))
        expression = expression.args[0]
    lines, used = [_typeset(expression).text], _typeset(expression).width
    for sign, piece in reversed(pieces):
        used += piece.width + 3
        if used > room:
            lines.append("{}")
            used = piece.width + 5
        lines[-1] += f" {sign} {piece.text}"
    return lines


_SIGNS = {"add": "+", "sub": "-"}


def _typeset(expression: Expr) -> _Tex:
    return fold(expression, _visit)


def _addend(term: _Tex) -> _Tex:
    return term.bracketed() if term.text.startswith("-") else term.at_least(PRODUCT)


def _visit(node: Expr, args: list[_Tex]) -> _Tex:
    match node.op, args:
        case "num", _:
            return _number(node.value)
        case _, []:
            text = _LEAVES.get(node.op, node.op)
            width = len(re.sub(r"\\[a-zA-Z]+", "x", text.replace(r"\mathrm", "")).strip()) ** 0.75
            return _Tex(text, POWER if "^" in text else ATOM, width)
        case (("add" | "sub"), [a, b]):
            b = _addend(b)
            return _Tex(f"{a.text} {_SIGNS[node.op]} {b.text}", SUM, a.width + b.width + 2.5)
        case "neg", [a]:
            return _Tex("-" + _addend(a).text, PRODUCT, a.width + 1.5)
        case "mul", [a, b]:
            a, b = a.bracketed() if a.greedy else a.at_least(PRODUCT), _addend(b)
            dotted = b.text[0].isdigit() or (a.text[-1].isdigit() and b.text.startswith(r"\frac"))
            gap = r" \cdot " if dotted else r"\, " if b.text.startswith(r"\frac") else " "
            return _Tex(a.text + gap + b.text, PRODUCT, a.width + b.width, b.greedy)
        case "div", [a, b] if b.width <= 1 and any(tall in a.text for tall in _TALL):
            return _Tex(
                rf"\frac{{1}}{{{b.text}}} {_addend(a).text}", PRODUCT, a.width + 3, a.greedy
            )
        case "div", [a, b]:
            return _Tex(rf"\frac{{{a.text}}}{{{b.text}}}", POWER, max(a.width, b.width) + 1)
        case (("pow" | "rpow"), [a, b]):
            base = a.at_least(ATOM)
            exponent = re.sub(r"\\frac\{(-?\w)\}\{(\w)\}", r"\1/\2", b.text)
            return _Tex(f"{base.text}^{{{exponent}}}", POWER, base.width + 0.7 * b.width)
        case "transpose", [a]:
            return _Tex(a.at_least(ATOM).text + r"^{\mathsf{T}}", POWER, a.width + 1)
        case "sqrt", [a]:
            return _Tex(rf"\sqrt{{{a.text}}}", POWER, a.width + 2)
        case (("exp" | "log"), [a]):
            return _Tex(f"\\{node.op}{a.bracketed().text}", POWER, a.width + 5)
        case "logb", [a, b]:
            return _Tex(rf"\log_{{{b.text}}}{a.bracketed().text}", POWER, a.width + b.width + 5)
        case op, [a] if op in DEFINED:
            name = rf"\log_{{{op[3:]}}}" if op in ("log2", "log10") else rf"\operatorname{{{op}}}"
            return _Tex(name + a.bracketed().text, POWER, a.width + 7)
        case "diff", [a, v]:
            return _Tex(
                rf"\partial_{{{v.text}}} {_addend(a).at_least(POWER).text}",
                PRODUCT,
                a.width + 3,
                True,
            )
    return _call(node, args)


def _call(node: Expr, args: list[_Tex]) -> _Tex:
    width = 4 + sum(arg.width for arg in args)
    if node.op in QUANTITIES:
        inner = _Tex(", ".join(arg.text for arg in args), SUM, width).bracketed()
        return _Tex(
            _LEAVES[node.op] + inner.text, POWER if "^" in _LEAVES[node.op] else ATOM, width + 4
        )
    parameters, template = FUNCTIONS[node.op]
    values = dict(zip(parameters, args, strict=True))
    if node.op in _GREEDY:
        values["x"] = _addend(values["x"])
    if node.op == "at":
        values["x"] = values["x"].at_least(PRODUCT)
    if node.op == "matrix":
        width = 12 + max(arg.width for arg in args)

    def filled(match: re.Match[str]) -> str:
        after_command = template[match.start() - 1].isalpha()
        return " " * after_command + values[match[1]].text

    text = re.sub(r"#([A-Za-z]+)", filled, template)
    if node.op in _GREEDY:
        return _Tex(text, PRODUCT, width, True)
    return _Tex(text, POWER if node.op in ("vector", "at", "x_rcd", "x_rpcd") else ATOM, width)


def _number(value: Fraction) -> _Tex:
    text, sign = rational_text(abs(value)), "-" if value < 0 else ""
    binding = PRODUCT if sign else ATOM
    if "/" in text:
        top, bottom = digits_of(abs(value.numerator)), digits_of(value.denominator)
        return _Tex(rf"{sign}\frac{{{top}}}{{{bottom}}}", min(binding, POWER), len(bottom) + 1)
    return _Tex(sign + decimal_latex(text), PRODUCT if "e" in text else binding, len(text))


def decimal_latex(text: str) -> str:
    mantissa, _, exponent = text.partition("e")
    if not exponent:
        return text
    return ("" if mantissa == "1" else mantissa + r" \cdot ") + f"10^{{{exponent.lstrip('+')}}}"
