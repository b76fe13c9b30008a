"""``derive``, ``latex``, ``names`` and ``parse``: the derived formulas in their several forms."""

from __future__ import annotations

import re
from dataclasses import dataclass
from typing import Any

from proofs_check.interface.api.arguments import (
    Input,
    as_expression,
    as_point,
    conditions_text,
    is_formula,
)
from proofs_check.interface.api.pasted_latex import plain_form
from proofs_check.interface.api.point_values import (
    MAX_SECONDS,
    on_either_half,
    read_on_either_half,
    shape,
)
from proofs_check.interface.formula_cache import cached
from theory.deadline import OutOfTimeError, time_limit
from theory.errors import InputError, OutOfReachError
from theory.language.functions import by_definitions
from theory.language.names import AUXILIARIES, MATRICES, SCALARS, VARIABLES, suggestion
from theory.language.notation import PAPER, paper_statement
from theory.language.parser import MAX_LENGTH, parse_statements
from theory.language.tree import ALPHA, DELTA, MU, Expr, N, Statement, T, replaced, substitute, walk
from theory.reading.formulas import ELEMENTARY, expand
from theory.reading.meanings import SCALAR, is_infinite, meaning_of, shape_of, variables_of
from theory.reading.propositions import Setting
from theory.typesetting.document import display, document, prose
from theory.typesetting.latex import aligned, to_latex

MAX_EXPANDED_SIZE = 12
_NAMES = SCALARS | MATRICES
_IN_ORDER = dict.fromkeys(["Gamma_inv", "B_ccd", "gamma", "beta", "B_rpcd", "B_rcd", *_NAMES])


def names() -> dict[str, str]:
    """Each name that expressions, ``derive`` and ``latex`` know, with its meaning."""
    return {name: entry.meaning for name, entry in (VARIABLES | _NAMES).items()}


def parse(expression: Input) -> Any:
    """A scalar as an ordinary SymPy expression in n and t, with our names written out.

    If it depends on the matrix through ``delta`` alone, as a series in δ does, that stays a symbol.
    Beside t or a name, it is 1 + t/(n-1).

    >>> parse("max(delta, 1 - delta)/n")
    Max(delta, 1 - delta)/n
    """
    from theory.derivation.sympy_bridge import to_sympy

    tree = as_expression(expression, Setting.FAMILY)
    meaning = meaning_of(tree, Setting.FAMILY)
    if shape_of(meaning) != SCALAR or variables_of(meaning, Setting.FAMILY) - {"n", "t"}:
        raise InputError(f"This needs a scalar in n and t or delta, which {tree} is not.")
    try:
        value = expand(_scalar_formula(by_definitions(tree)), cached)
    except (OutOfReachError, OutOfTimeError) as error:
        cause = str(error) or "it took too long"
        raise InputError(f"No formula was found for {tree}: {cause}.") from None
    try:
        return to_sympy(replaced(value, {DELTA: 1 + T / (N - 1)}) if "t" in value.ops else value)
    except ValueError:  # from SymPy's Max and Min
        raise InputError(f"Undefined: {tree} compares what is not a real number.") from None


def _scalar_formula(scalar: Expr) -> Expr:
    """In elementary operations, max, min and abs. The rules for matrices write out the rest."""
    if scalar is DELTA or is_infinite(scalar) or is_formula(scalar):
        return scalar
    is_operation = scalar.op in ELEMENTARY - {"diff"} | {"min", "abs"}
    if is_operation and all(shape(arg) == SCALAR for arg in scalar.args):
        return Expr(scalar.op, *map(_scalar_formula, scalar.args))
    from proofs_check.interface.api.lowered import scalar_formula  # slow to import

    with time_limit(MAX_SECONDS):
        return scalar_formula(meaning_of(scalar, Setting.FAMILY), Setting.FAMILY, {})


def _definitions(name: str) -> list[Statement]:
    """The name's formula, followed by those of the auxiliary quantities in it."""
    if name == "rho_ccd":
        return [Statement((Expr(name), cached(name)), ("=",)), _first_step(name)]
    if name == "rho_ccd_inf":
        return [Statement((substitute(cached(name), {Expr("y"): Expr(name)}), T), ("=",))]
    found = [Statement((Expr(name), cached(name)), ("=",))]
    for node in walk(cached(name)):
        if node.op in AUXILIARIES:
            found += _definitions(node.op)
    return list(dict.fromkeys(found))


def _steps(name: str) -> list[tuple[str, Statement]]:
    from theory.derivation.index import steps_of

    return [(step.reason, paper_statement(step.chain)) for step in steps_of(name)]


def _first_step(name: str) -> Statement:
    return _steps(name)[0][1]


@dataclass(frozen=True, repr=False)
class Derivation:
    """A quantity derived for symbolic n."""

    name: str

    @property
    def meaning(self) -> str:
        return _NAMES[self.name].meaning

    @property
    def steps(self) -> list[tuple[str, str]]:
        """Each step's reason, and its chain of relations as text."""
        return [(reason, str(statement)) for reason, statement in _steps(self.name)]

    def to_sympy(self, n: Input = None) -> Any:
        """A SymPy expression in n and t. A matrix needs ``n``, and expands to a ``Matrix``."""
        from theory.derivation.matrix_entries import entries_at
        from theory.derivation.sympy_bridge import sympy, to_sympy

        point = as_point(n)
        if self.name in SCALARS:
            return to_sympy(substitute(expand(Expr(self.name), cached), point))
        rows = entries_at(self.name, _expandable(point), cached)
        return sympy.Matrix([[sympy.factor(to_sympy(entry)) for entry in row] for row in rows])

    def __repr__(self) -> str:
        return "\n".join(map(str, _definitions(self.name)))

    def _repr_latex_(self) -> str:
        return f"$${aligned(_definitions(self.name))}$$"


def _expandable(point: dict[Expr, Expr]) -> int:
    if N not in point or point[N].value > MAX_EXPANDED_SIZE:
        raise InputError(f"To expand a matrix, give n, from 2 to {MAX_EXPANDED_SIZE}.")
    return int(point[N].value)


def derive(name: str) -> Derivation:
    """The derivation of one of ``names()``.

    >>> derive("rho_rpcd")
    rho_rpcd = 1 - mu*h/n
    """
    name = str(name)
    if name not in _NAMES:
        raise InputError(f"There is no derivation of '{name}'.{suggestion(name, _NAMES)}")
    return Derivation(name)


def latex(
    *items: Input,
    steps: bool = False,
    standalone: bool = False,
    n: Input = None,
    formulas: bool = True,
) -> str:
    """LaTeX for names (all of them, if none is given), expressions and statements.

    ``steps`` adds the derivations, ``standalone`` makes a whole document, and ``n`` writes
    matrices out at that size. With ``formulas`` off, a bare name gives just its symbol.

    >>> latex("n*(E - 1 - g)")
    'n (e - 1 - g)'
    """
    point = as_point(n)
    blocks = []
    for item in items or _IN_ORDER:
        parts = _parts_of(item)
        if formulas and (name := str(parts[0])) in _NAMES:
            blocks.append(_block(name, steps, standalone, point))
        else:
            text = r",\quad ".join(map(to_latex, parts))
            blocks.append(rf"\[\fit{{{text}}}\]" if standalone else text)
    body = "\n\n".join(blocks)
    if not standalone:
        return body
    setting = r"Throughout, $A = (1+\alpha) I - \alpha \mathbf{1}\mathbf{1}^{\mathsf{T}}$, and"
    basics = display([s for name in (ALPHA, MU, Expr("h")) for s in _definitions(name.op)], True)
    return document("Derived formulas", f"{setting}\n{basics}\n\n{body}")


def _parts_of(item: Input) -> list[Expr] | list[Statement]:
    is_text = isinstance(item, str)
    if is_text and item in _NAMES:
        return [Expr(item)]
    has_relation = is_text and re.search("[<>=≤≥≠⩽⩾]", plain_form(item[:MAX_LENGTH]))
    if has_relation or getattr(item, "is_Relational", False):
        return parse_statements(read_on_either_half(conditions_text, item)[0], PAPER)
    return [on_either_half(item)[0]]


def _block(name: str, steps: bool, standalone: bool, point: dict[Expr, Expr]) -> str:
    title = f"{name}: {_NAMES[name].meaning}"
    lines = [rf"\subsubsection*{{{prose(title)}}}" if standalone else f"% {title}"]
    for reason, statement in _steps(name) if steps else ():
        lines += [prose(reason), display([statement], standalone)]
    if name in MATRICES and N in point:
        lines.append(_expanded(name, _expandable(point), standalone))
    elif not steps:
        lines.append(display(_definitions(name), standalone))
    elif f"{to_latex(Expr(name))} &" not in lines[-1].replace(r"\left", "").replace(r"\right", ""):
        lines += ["So", display(_definitions(name)[:1], standalone)]
    return "\n".join(lines)


def _expanded(name: str, size: int, standalone: bool) -> str:
    from theory.derivation.matrix_entries import entries_at
    from theory.derivation.sympy_bridge import from_sympy, sympy, to_sympy

    def written(entry: Expr) -> str:
        in_alpha = to_sympy(substitute(entry, {T: ALPHA * (size - 1)}))
        return to_latex(from_sympy(sympy.factor(in_alpha)))

    rows = " \\\\[1ex]\n".join(
        " & ".join(map(written, row)) for row in entries_at(name, size, cached)
    )
    array = f"\\left[\\begin{{array}}{{{'c' * size}}}\n{rows}\n\\end{{array}}\\right]"
    body = f"{MATRICES[name].latex} = {array}"
    return f"\\[\\fit{{{body}}}\\]" if standalone else f"\\[\n{body}\n\\]"
