"""The derived closed forms as Coq definitions, which the theorems are about."""

from theory.derivation.matrix_entries import entry_formulas
from theory.derivation.results import Formulas, derived
from theory.errors import OutOfReachError
from theory.language.names import MATRICES, SCALARS
from theory.language.tree import Expr

#: Each comes after those that it mentions.
NAMES = (
    "alpha", "mu", "h", "gamma", "beta", "rho_rpcd", "rho_rcd", "s", "g", "norm_Q", "norm_S",
    "norm_G", "Gamma_inv", "B_rpcd",
)  # fmt: skip
_INFIX = {"add": ("+", 1), "sub": ("-", 1), "mul": ("*", 2), "div": ("/", 2), "pow": ("^", 3)}
_PLACES = ("j < i", "i = j", "i < j")
_HEAD = """\
(** The closed forms that SymPy derives, as [rpcd latex] prints and [rpcd eval] computes them.
    [rpcd formal] writes this file. [INR n] is n as a real number. *)
From Coq Require Import Reals Lia.
Open Scope R_scope.
"""


def formulas_file(formulas: Formulas = derived) -> str:
    writer, lines = _Writer(), [_HEAD]
    for name in NAMES:
        if name in MATRICES:
            entries = map(writer.real, entry_formulas(name, formulas), _PLACES)
            body = "fun i j : nat =>\n  if j <? i then {}\n  else if i =? j then {}\n  else {}"
            lines.append(f"Definition {name} (n : nat) (t : R) := {body.format(*entries)}.")
        else:
            binders = "(n : nat)" + " (t : R)" * ("t" in SCALARS[name].arguments)
            lines.append(f"Definition {name} {binders} :=\n  {writer.real(formulas(name))}.")
    lines.append("\n(** No subtraction of natural numbers above is cut off at zero. *)")
    lines += [
        f"Goal forall n i j, (2 <= n -> 1 <= i <= n -> 1 <= j <= n -> {need})%nat. lia. Qed."
        for need in dict.fromkeys(writer.needs)
    ]
    return "\n".join(lines) + "\n"


class _Writer:
    def __init__(self) -> None:
        self.needs: list[str] = []

    def real(self, node: Expr, place: str = "True", level: int = 0, natural: bool = False) -> str:
        """``place`` is what is known of i and j. An exponent is a ``natural`` number."""
        if node.op in ("add", "sub", "mul") or (node.op in _INFIX and not natural):
            sign, own = _INFIX[node.op]
            left = self.real(node.args[0], place, own + (sign == "^"), natural)
            right = self.real(node.args[1], place, own + 1, natural or sign == "^")
            if natural and sign == "-":
                self.needs.append(f"{place} -> {right} <= {left}")
            return f"({left} {sign} {right})" if own < level else f"{left} {sign} {right}"
        if node.is_integer and node.value >= 0:
            return str(node.value)
        if node.op in ("n", "i", "j"):
            return node.op if natural else f"INR {node.op}"
        if not natural:
            if node.is_number:
                return f"({node.value})"
            if node.op == "t":
                return "t"
            if node.op in NAMES and not node.args:
                return f"{node.op} n" + " t" * ("t" in SCALARS[node.op].arguments)
            if node.op in ("neg", "log"):
                inner = self.real(node.args[0], place)
                return f"(- ({inner}))" if node.op == "neg" else f"ln ({inner})"
        raise OutOfReachError(f"{node} has no translation into Coq")
