"""What the notation means in a setting: the shape of each term, and the variables it depends on.

Every symbol and operation is listed here. What is not listed, or does not fit, is an error.
"""

from functools import lru_cache
from typing import TypeAlias

from theory.errors import InputError
from theory.language.functions import by_definitions
from theory.language.names import AUXILIARIES, FOR_ANY_DELTA, FOR_ANY_MATRIX, QUANTITIES
from theory.language.notation import ABBREVIATIONS, MEASURED, PAPER, paper_expression
from theory.language.parser import Vocabulary
from theory.language.tree import DELTA, INFINITY, ONE, ZERO, Expr, N, Statement, T, fold
from theory.reading.formulas import ELEMENTARY
from theory.reading.propositions import Link, Setting

Shape: TypeAlias = tuple[bool, bool]  # whether it has n rows, and n columns
SCALAR, COLUMN, ROW, MATRIX = (False, False), (True, False), (False, True), (True, True)
_SIGNS = {"add": "+", "sub": "-", "mul": "*", "div": "/", "pow": "^"}
_WORDS = {SCALAR: "a scalar", COLUMN: "a column", ROW: "a row", MATRIX: "a matrix"}

#: Each symbol's shape and variables. "A" stands for the setting's parameter.
_SYMBOLS: dict[str, tuple[Shape, str]] = {
    **dict.fromkeys(("num", "E", "pi"), (SCALAR, "")),
    **{name: (SCALAR, name) for name in ("n", "i", "j", "k", "l", "y", "z", "eta")},
    **dict.fromkeys(("t", "delta", "mu", "rho_ccd_inf"), (SCALAR, "A")),
    **dict.fromkeys((*QUANTITIES.keys() - {"mu", "rho_ccd_inf"}, *MEASURED), (SCALAR, "n A")),
    "g": (SCALAR, "n"),
    "A_ii": (SCALAR, "n A i"),
    "ones": (COLUMN, "n"),
    "e_1": (COLUMN, "n"),
    "e_i": (COLUMN, "n i"),
    "x": (COLUMN, "n x"),
    "I": (MATRIX, "n"),
    "M": (MATRIX, "n M"),
    "P": (MATRIX, "n P"),
    **dict.fromkeys(("A", "D", "Gamma", "B_ccd"), (MATRIX, "n A")),
    **dict.fromkeys(("B_pi", "T_pi"), (MATRIX, "n A P")),
    "T_i": (MATRIX, "n A i"),
}
#: For each operation, the variables that it adds and those that it binds.
_SCOPES = {
    "f": ("n A", ""),
    "x_rcd": ("n A x run", ""),
    "x_rpcd": ("n A x run", ""),
    "mean": ("", "run"),
    "mean_i": ("n", "i"),
    "mean_P": ("n", "P"),
    "moment_rate": ("", "P i"),
    "vector": ("n", "i"),
    "matrix": ("n", "i j"),
}
#: Symbols that have a meaning in some settings only.
_OF_THE_FAMILY = frozenset({"t", "delta", *QUANTITIES, *MEASURED})
_AVAILABLE = {Setting.FAMILY: _OF_THE_FAMILY, Setting.DELTA: {"delta", *FOR_ANY_DELTA}}
_INFINITIES = (INFINITY, -INFINITY)
_ENDS = ((N, INFINITY), (T, ZERO), (T, ONE), (DELTA, ZERO), (DELTA, ONE))


@lru_cache(maxsize=4096)
def meaning_of(written: Expr, setting: Setting) -> Expr:
    """The term with its abbreviations written out, and otherwise exactly as it is."""

    def visit(node: Expr, args: list[Expr]) -> Expr:
        if node.op in ABBREVIATIONS:
            return meaning_of(paper_expression(ABBREVIATIONS[node.op][1]), setting)
        if node.op == "min":
            return Expr("neg", Expr("max", *(Expr("neg", arg) for arg in args)))
        if setting is Setting.FAMILY and node.op == "delta":
            return paper_expression("1 + alpha")
        if setting is Setting.DELTA and node.op == "mu" and not args:
            return DELTA
        if node.op in _OF_THE_FAMILY and node.op not in _AVAILABLE.get(setting, ()):
            if args or node.op not in FOR_ANY_MATRIX:
                raise InputError(f"{node} has no meaning for {setting.value}.")
            return meaning_of(paper_expression(FOR_ANY_MATRIX[node.op]), setting)
        return Expr(node.op, *args) if args else node

    return fold(by_definitions(written), visit)


def is_infinite(term: Expr) -> bool:
    return term in _INFINITIES


@lru_cache(maxsize=4096)
def shape_of(meaning: Expr) -> Shape:
    """Raises InputError if some operation does not fit its arguments."""
    return SCALAR if is_infinite(meaning) else fold(meaning, _shape, {INFINITY: SCALAR})


def _shape(node: Expr, shapes: list[Shape]) -> Shape:
    if INFINITY in (node.args[:2] if node.op == "limit" else node.args):
        raise InputError(f"In {node}: there is no arithmetic with infinity.")
    scalars = set(shapes) == {SCALAR}
    names = [arg.op for arg in node.args if not arg.args]
    match node.op, shapes:
        case op, [] if op in _SYMBOLS:
            return _SYMBOLS[op][0]
        case (("add" | "sub"), [a, b]) if a == b:
            return a
        case (("neg" | "mean" | "mean_i" | "mean_P"), [a]):
            return a
        case "mul", [a, b] if SCALAR in (a, b):
            return b if a == SCALAR else a
        case "mul", [a, b] if a[1] == b[0]:
            return a[0], b[1]
        case "div", [a, b] if b == SCALAR:
            return a
        case (("pow" | "sqrt"), [a, *rest]) if a == MATRIX and rest in ([], [SCALAR]):
            return MATRIX
        case "transpose", [a]:
            return a[1], a[0]
        case (("trace" | "rho" | "lambda_min" | "lambda_max" | "norm"), [a]) if a == MATRIX:
            return SCALAR
        case (("norm" | "f"), [a]) if a == COLUMN:
            return SCALAR
        case "entry", _ if shapes == [MATRIX, SCALAR, SCALAR]:
            return SCALAR
        case "moment_rate", _ if names in (["T_pi"], ["T_i"]):
            return SCALAR
        case (("vector" | "x_rcd" | "x_rpcd"), _) if scalars:
            return COLUMN
        case "matrix", _ if scalars:
            return MATRIX
        case "sum", _ if scalars:
            return _binding(node, node.args[0].op in ("i", "j", "k"), "a sum runs over i, j or k")
        case "limit", _ if scalars:
            rule = "a limit is at n = oo, or where the setting's t or delta is 0 or 1"
            return _binding(node, node.args[1:] in _ENDS, rule)
        case "at", _ if scalars:
            return _binding(node, node.args[1].op in ("n", "t", "z"), "it must set n, t or z")
        case "diff", _ if scalars:
            return _binding(node, node.args[1].op in ("t", "z", "eta"), "it must be in t, z or eta")
        case op, _ if scalars and (op in ELEMENTARY or op in ("abs", "binomial")):
            return SCALAR
    given = " and ".join(_WORDS[shape] for shape in shapes) or "nothing"
    raise InputError(f"In {node}: '{_SIGNS.get(node.op, node.op)}' does not apply to {given}.")


def _binding(node: Expr, is_known: bool, rule: str) -> Shape:
    if not is_known:
        raise InputError(f"In {node}: {rule}.")
    return SCALAR


@lru_cache(maxsize=16384)
def variables_of(meaning: Expr, setting: Setting) -> frozenset[str]:
    """The free variables. A trajectory outside any mean shows as the variable "run"."""

    def named(words: str) -> frozenset[str]:
        return frozenset(setting.parameter if word == "A" else word for word in words.split())

    def visit(node: Expr, inner: list[frozenset[str]]) -> frozenset[str]:
        if not inner:
            return frozenset() if node is INFINITY else named(_SYMBOLS[node.op][1])
        if node.op == "sum":
            return inner[1] | inner[2] | (inner[3] - inner[0])
        if node.op in ("at", "limit"):
            return (inner[0] - inner[1]) | inner[2]
        added, bound = map(named, _SCOPES.get(node.op, ("", "")))
        return added.union(*inner) - bound

    return fold(meaning, visit)


def link_of(setting: Setting, first: Expr, relation: str, second: Expr) -> Link:
    """Raises InputError if the relation has no meaning in the setting."""
    statement = Statement((first, second), (relation,))
    left, right = meaning_of(first, setting), meaning_of(second, setting)
    if shape_of(left) != shape_of(right) and right is not ZERO:
        raise InputError(f"The two sides of {statement} have different shapes.")
    variables = variables_of(left, setting) | variables_of(right, setting)
    if "run" in variables:
        raise InputError(f"In {statement}, a random iterate stands outside mean(...).")
    return Link(statement, left, relation, right, variables)


def vocabulary_of(setting: Setting) -> Vocabulary:
    """All that a user may write in the setting. Each term is checked as it is parsed."""

    def check(part: Expr | Statement) -> object:
        if isinstance(part, Statement):
            return link_of(setting, *part.links()[0])
        return shape_of(meaning_of(part, setting))

    return Vocabulary(PAPER.symbols - {*MEASURED, *AUXILIARIES}, PAPER.functions, check)
