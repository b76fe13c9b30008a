"""Text to trees, by a grammar. Nothing here, or anywhere, evaluates text as Python."""

import re
import unicodedata
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from functools import cache, reduce
from typing import cast

from lark import Lark, Token, Tree, UnexpectedCharacters, UnexpectedInput, UnexpectedToken

from theory.errors import InputError
from theory.language.functions import DEFINED
from theory.language.names import MATRICES, SCALARS, VARIABLES, suggestion
from theory.language.tree import Expr, Statement, number

MAX_LENGTH = 4000
MAX_DEPTH = 100
MAX_DECIMAL_EXPONENT = 20_000

_GRAMMAR = r"""
start: chain ((","|_AND) chain)*
chain: sum (RELATION sum)*
?sum: product | sum "+" product -> add | sum _MINUS product -> sub
?product: signed | product _TIMES signed -> mul | product _OVER signed -> div
        | product wordy_power -> beside
?signed: power | _MINUS signed -> neg | "+" signed
?power: wordy_power | numeral | numeral _POWER signed -> pow
?wordy_power: word | word _POWER signed -> pow
?numeral: NUMBER -> number | numeral SUPERSCRIPT -> superscript
?word: NAME -> name | "(" sum ("," sum)* ")" -> group | "{" sum "}" -> group
     | FUNCTION "(" sum ("," sum)* ")" -> call
     | word SUPERSCRIPT -> superscript | word PRIME -> prime

_AND.3: /and\b|&&?/
NAME: /s\u0303|[A-Za-z_][A-Za-z0-9_]*|[α-ωµ√]/
NUMBER: /([0-9]+\.?[0-9]*|\.[0-9]+)([eE][-+−]?[0-9]+)?/
RELATION: /<=|>=|==|!=|[<>=≤≥≠⩽⩾]/
SUPERSCRIPT: /[⁰¹²³⁴⁵⁶⁷⁸⁹ⁿ⁺⁻⁽⁾]+/
PRIME: "'"
_MINUS: /[-−–]/
_POWER.2: /\^|\*\*/
_TIMES: /[*·×⋅]/
_OVER: /[\/÷]/
%declare FUNCTION
%ignore /\s+/
"""

_SPELLINGS = {
    "α": "alpha", "β": "beta", "γ": "gamma", "μ": "mu", "µ": "mu", "π": "pi", "s\u0303": "s_tilde",
    "e": "E", "ln": "log", "√": "sqrt",
    **{f"{arc}{name}": f"a{name}" for arc in ("ar", "arc") for name in ("sinh", "cosh", "tanh")},
    "==": "=", "≤": "<=", "⩽": "<=", "≥": ">=", "⩾": ">=", "≠": "!=",
}  # fmt: skip

#: What people write, where the nearest known name would mislead.
_HINTS = {
    "lg": " Write log10(x) or log2(x).",
    **{
        arc + name: " The language has no trigonometric functions."
        for arc in ("", "a", "arc")
        for name in ("sin", "cos", "tan", "cot", "sec", "csc")
    },
}
_MATRIX_HINTS = {
    **dict.fromkeys(("T", "ᵀ", "top"), " A prime transposes: x'."),
    **dict.fromkeys(("tr", "Tr"), " Write trace(M)."),
    **dict.fromkeys(("inv", "inverse"), " Write M^-1."),
    **dict.fromkeys(("eig", "lambda"), " Write lambda_min(M), lambda_max(M) or rho(M)."),
    **dict.fromkeys("|‖", " Write abs(a) or norm(x)."),
    "[": " Brackets are round. Write entry(M, 1, 2) for an entry, and mean(...) for E[...].",
    "det": " The language has no determinant.",
}


@dataclass(frozen=True)
class Vocabulary:
    """What may be written: bare ``symbols``, and ``functions`` with their parameter names.

    ``check`` raises InputError for a term that has no meaning, and its column is then shown.
    """

    symbols: frozenset[str]
    functions: Mapping[str, tuple[str, ...]]
    check: Callable[[Expr | Statement], object] = lambda _: None


USER = Vocabulary(
    frozenset({*VARIABLES, *SCALARS, "E", "pi"}),
    {name: entry.arguments for name, entry in SCALARS.items()}
    | {"exp": ("x",), "log": ("x",), "sqrt": ("x",), "diff": ("x", "t")}
    | {name: ("x", "b") if name == "logb" else ("x",) for name in DEFINED},
)


def parse_statements(text: str, vocabulary: Vocabulary = USER) -> list[Statement]:
    """Chains of relations, separated by commas or ``and``."""
    chains = _Reader(text, vocabulary).chains()
    for chain in chains:
        if not chain.relations:
            raise InputError(f"'{chain}' is not a statement: it has no <, <=, =, >= or >.")
    return chains


def parse_statement(text: str, vocabulary: Vocabulary = USER) -> Statement:
    first, *others = parse_statements(text, vocabulary)
    if others:
        raise InputError("Give one statement at a time. A chain such as a < b <= c counts as one.")
    return first


def parse_expression(text: str, vocabulary: Vocabulary = USER) -> Expr:
    first, *others = _Reader(text, vocabulary).chains()
    if others:
        raise InputError("Expected one expression, but found a comma. Decimals take a point: 0.5.")
    if first.relations:
        raise InputError(f"Expected an expression, but found the relation {first.relations[0]}.")
    return first.terms[0]


@cache
def _lark() -> Lark:
    return Lark(_GRAMMAR, parser="lalr", lexer="basic", propagate_positions=True)


class _Reader:
    """Turns one text's parse tree into expression trees, checking names as it goes."""

    def __init__(self, text: str, vocabulary: Vocabulary) -> None:
        self.text = "".join(" " if character.isspace() else character for character in text)
        self.vocabulary = vocabulary
        self.built: dict[int, Expr] = {}

    def chains(self) -> list[Statement]:
        root = self._parse()
        chains = []
        for node in root.iter_subtrees():
            if node.data in ("chain", "start"):
                continue
            self.built[id(node)] = expression = self._build(node)
            if expression.depth > MAX_DEPTH:
                raise InputError(f"The expression nests more than {MAX_DEPTH} operations deep.")
            self._check(expression, self._column_of(node))
        for chain in root.children:
            relations = tuple(_SPELLINGS.get(str(r), str(r)) for r in chain.children[1::2])
            chains.append(Statement(tuple(self._arguments(chain)), relations))
            for (a, relation, b), token in zip(
                chains[-1].links(), chain.children[1::2], strict=True
            ):
                self._check(Statement((a, b), (relation,)), cast(Token, token).column)
        return chains

    def _check(self, part: Expr | Statement, column: int | None) -> None:
        try:
            self.vocabulary.check(part)
        except InputError as error:
            raise self._error(f"{str(error).rstrip('.')},", column) from None

    def _column_of(self, node: Tree) -> int:
        """That of its operator, if it has one between two terms."""
        if node.data not in ("add", "sub", "mul", "div", "pow"):
            return node.meta.column
        return len(self.text) + 1 - len(self.text[node.children[0].meta.end_column - 1 :].lstrip())

    def _parse(self) -> Tree:
        if not self.text.strip():
            raise InputError("The expression is empty.")
        if len(self.text) > MAX_LENGTH:
            raise InputError(
                f"The text has {len(self.text)} characters. The limit is {MAX_LENGTH}."
            )
        try:
            parser = _lark().parse_interactive()
            for token in self._tokens():
                parser.feed_token(token)
            return parser.feed_eof()
        except UnexpectedInput as error:
            if isinstance(error, UnexpectedToken) and error.token.type != "$END":
                raise self._error(f"Unexpected '{error.token}'", error.column) from None
            if isinstance(error, UnexpectedCharacters):
                problem = f"Unexpected character {error.char!r}"
                raise self._error(problem, error.column, self._hint(error.char)) from None
            unclosed = self.text.count("(") > self.text.count(")")
            problem = "A closing bracket is missing" if unclosed else "The text ends too early"
            raise self._error(problem, len(self.text) + 1) from None

    def _tokens(self) -> list[Token]:
        """Tell calls from products here, so that ``n(1-t)^2`` squares the bracket alone."""
        tokens: list[Token] = []
        open_brackets: list[Token | None] = []  # for each, the name that stands before it
        for token in _lark().lex(self.text):
            before = tokens[-1] if tokens and tokens[-1].type == "NAME" else None
            if token.type == "NAME":
                self._check_name(token)
            elif token == "(":
                open_brackets.append(before)
                if before and _SPELLINGS.get(before, before) in self.vocabulary.functions:
                    is_factor = _SPELLINGS.get(before, before) in ("alpha", "mu")
                    before.type = "NAME" if is_factor else "FUNCTION"
            elif token == "," and open_brackets and (name := open_brackets[-1]):
                name.type = "FUNCTION"
            elif token == ")" and open_brackets:
                open_brackets.pop()
            if len(open_brackets) > MAX_DEPTH:
                raise self._error(f"Brackets nest more than {MAX_DEPTH} deep", token.column)
            tokens.append(token)
        return tokens

    def _check_name(self, token: Token) -> None:
        known = {*self.vocabulary.symbols, *self.vocabulary.functions}
        if _SPELLINGS.get(token, token) in known:
            return
        if token in MATRICES:
            hint = f" Expressions are scalar; 'rpcd eval {token}' takes it alone."
            raise self._error(f"The matrix '{token}' is", token.column, hint)
        base = re.fullmatch(r"log_?(\d+)", token)  # the nearest name would have another value
        hint = f" Write log(x, {base[1]})." if base else self._hint(token)
        problem = f"Unknown name '{token[:40]}'"
        raise self._error(problem, token.column, hint or suggestion(token, known))

    def _hint(self, written: str) -> str:
        has_matrices = "trace" in self.vocabulary.functions
        return (_HINTS | _MATRIX_HINTS if has_matrices else _HINTS).get(written, "")

    def _error(self, problem: str, column: int | None, hint: str = "") -> InputError:
        column = column or 1
        start = max(0, column - 41)
        shown = "".join(c if c.isprintable() else "?" for c in self.text[start : start + 70])
        pointer = " " * (column - 1 - start) + "^"
        return InputError(f"{problem} at column {column}.{hint}\n  {shown}\n  {pointer}")

    def _arguments(self, node: Tree) -> list[Expr]:
        return [self.built[id(child)] for child in node.children if isinstance(child, Tree)]

    def _build(self, node: Tree) -> Expr:
        args = self._arguments(node)
        token = next((child for child in node.children if isinstance(child, Token)), Token("", ""))
        match node.data:
            case "number":
                return self._number(token)
            case "name":
                return self._symbol(token)
            case "call":
                return self._call(token, args)
            case "group" if len(args) > 1:
                raise self._error("A list of arguments has no function", node.meta.column)
            case "group":
                return args[0]
            case "superscript":
                exponent = unicodedata.normalize("NFKC", token)
                return Expr("pow", args[0], parse_expression(exponent))
            case "prime" if "transpose" not in self.vocabulary.functions:
                raise self._error("Unexpected prime", token.column, " Write diff(EXPR, t).")
            case "prime":
                return Expr("transpose", *args)
            case "div" if all(arg.is_integer and arg.value > 0 for arg in args):
                return number(args[0].value / args[1].value)  # as the printer writes a rational
            case "beside":
                return self._beside(node, args)
        return Expr(str(node.data), *args)

    def _number(self, token: Token) -> Expr:
        text = token.replace("−", "-")
        if abs(int(text.lower().partition("e")[2] or 0)) > MAX_DECIMAL_EXPONENT:
            raise self._error(f"The exponent is past {MAX_DECIMAL_EXPONENT}", token.column)
        return number(Fraction(Decimal(text)))

    def _symbol(self, token: Token) -> Expr:
        name = _SPELLINGS.get(token, str(token))
        if name not in self.vocabulary.symbols:
            raise self._error(f"'{token}' needs brackets", token.column, f" Write {name}(...).")
        return Expr(name)

    def _call(self, token: Token, args: list[Expr]) -> Expr:
        name = _SPELLINGS.get(token, str(token))
        name = "logb" if token == "log" and len(args) == 2 else name
        parameters = self.vocabulary.functions.get(name)
        if parameters is None:
            raise self._error(f"'{token}' is not a function", token.column)
        if name in ("max", "min") and len(args) > 2:
            return reduce(lambda a, b: Expr(name, a, b), args)
        if len(parameters) != len(args):
            hint = f" Write {name}({', '.join(parameters)})"
            hint += f", or {name}*(...) for a product." if name in self.vocabulary.symbols else "."
            raise self._error(f"Wrong number of arguments to '{token}'", token.column, hint)
        if name == "diff" and self.vocabulary is USER and args[1].op != "t":
            raise self._error("diff is in t only", token.column, " Write diff(EXPR, t).")
        return Expr(name, *args)

    def _beside(self, node: Tree, args: list[Expr]) -> Expr:
        """A product with no sign, refused where people read it in two ways."""
        left, right = node.children
        last = left
        while last.data in ("mul", "neg", "beside"):
            last = last.children[-1]
        touches_exponent = (
            last.data == "pow"
            and last.children[-1].data != "group"
            and right.meta.column == last.meta.end_column
            and self.text[right.meta.column - 1] != "("
        )
        if left.data == "div" or touches_exponent:
            hint = " As in 1/2t or e^2t, it has two readings: add * or brackets."
            raise self._error("Ambiguous product", right.meta.column, hint)
        return Expr("mul", *args)
