"""From the paper's notation to polynomials in matrices, whose coefficients are scalars.

A term is lowered only once it is shown to have a value under the hypotheses, and the result equals
it under them, and perhaps nowhere else. So the body of a sum, a mean, a limit or a derivative is
lowered under hypotheses of its own. An operation that is not listed here is refused.
"""

from __future__ import annotations

from collections.abc import Callable, Hashable
from contextlib import suppress
from dataclasses import replace

from proofs_check.symbolic import scalars
from proofs_check.symbolic.averages import mean_over_coordinates, mean_over_permutations
from proofs_check.symbolic.general import Unknowns
from proofs_check.symbolic.goals import A_II, WIDEST, Goals
from proofs_check.symbolic.matrix_polynomials import MatrixPolynomial
from proofs_check.symbolic.matrix_scalars import MatrixScalars
from theory.algebra.limits import Approach, Expansion
from theory.errors import OutOfReachError
from theory.language.intervals import FROM_ONE, Interval
from theory.language.names import QUANTITIES
from theory.language.notation import paper_expression
from theory.language.tree import HALF, ONE, ZERO, Expr, N
from theory.reading.binders import SCALAR_LEAVES, as_formula, continued, limit_of
from theory.reading.formulas import applied, formula_of, in_delta, is_integer_valued
from theory.reading.meanings import (
    COLUMN,
    MATRIX,
    SCALAR,
    Shape,
    is_infinite,
    meaning_of,
    shape_of,
    variables_of,
)
from theory.reading.propositions import Setting

_LETTERS: dict[str, tuple[str, ...]] = {
    "I": (),
    "A": ("H", "H"),
    "e_i": ("e",),
    "e_1": ("e1",),
    **{name: (name,) for name in ("D", "Gamma", "M", "P", "ones", "x")},
}
#: The maps that the coordinate update gives. For a whole epoch this is the Gauss–Seidel splitting.
_MAPS = {"T_i": "I - e_i*e_i'*A/A_ii", "B_ccd": "(D - N)^(-1)*N'", "T_pi": "P*B_pi*P'"}
_STRICT = {">=": ">", ">": ">", "!=": "!="}
_OF_COORDINATE = frozenset({"e_i", "A_ii", "T_i"})


def _on_coordinate(term: Expr, index: Expr, setting: Setting) -> Expr | None:
    """The term with the coordinate i for the index, where entry(W, i, i) is e_i'W e_i."""
    free, unit = variables_of(term, setting), Expr("e_i")
    if index.op != "i" and "i" in free:
        return None
    if term.op == "entry" and term.args[1:] == (index, index):
        matrix = _on_coordinate(term.args[0], index, setting)
        row = None if matrix is None else Expr("mul", Expr("transpose", unit), matrix)
        return None if row is None else Expr("mul", row, unit)
    if term.op in ("add", "sub", "mul", "div", "neg", "pow"):
        parts = [x for a in term.args if (x := _on_coordinate(a, index, setting)) is not None]
        return Expr(term.op, *parts) if len(parts) == len(term.args) else None
    return term if index.op == "i" or index.op not in free else None


class Lowering:
    def __init__(self, goals: Goals, unknowns: Unknowns | None = None) -> None:
        self.goals, self.setting = goals, goals.setting
        self.matrices = MatrixScalars(goals, self.text, {} if unknowns is None else unknowns)
        self._known: dict[Expr, MatrixPolynomial] = {}

    def __call__(self, node: Expr) -> MatrixPolynomial:
        if node not in self._known:
            value = self._value(node)
            value = self._word(SCALAR).scaled(value) if isinstance(value, Expr) else value
            self._known[node] = self.matrices.closed(value)
        return self._known[node]

    def scalar(self, node: Expr) -> Expr:
        return self(node).plain

    def text(self, text: str) -> MatrixPolynomial:
        return self(meaning_of(paper_expression(text), self.setting))

    def under(self, goals: Goals) -> Lowering:
        return self if goals == self.goals else Lowering(goals, self.matrices.unknowns)

    def over_coordinates(self) -> Lowering:
        return self.under(self.goals.rebinding(i=WIDEST["i"], A_ii=WIDEST["A_ii"]))

    def _word(self, shape: Shape, *letters: Hashable) -> MatrixPolynomial:
        return MatrixPolynomial.of(self.setting, shape, [(letters, ONE)])

    def _value(self, node: Expr) -> MatrixPolynomial | Expr:
        if node.op == "rho_ccd":
            self.goals.evidence.facts.add("descartes")
        match node.op, node.args:
            case _, ():
                return self._leaf(node)
            case "pow", (base, exponent) if base.op == "norm" and exponent.value == 2:
                return self._squared_norm(base.args[0])
            case (("add" | "sub" | "mul" | "neg" | "div" | "pow" | "sqrt"), args):
                is_scalar = all(self(arg).is_plain for arg in args)
                return self._elementary(node) if is_scalar else self._arithmetic(node)
            case op, _ if op in ("exp", "log") or op in QUANTITIES:
                return self._elementary(node)
            case "max", (a, b):
                return scalars.larger(self.scalar(a), self.scalar(b), self.goals)
            case "abs", (a,):
                return scalars.modulus(self.scalar(a), self.goals)
            case "binomial", (a, b) if is_integer_valued(self.scalar(b)) and self.scalar(a) is N:
                return Expr("binomial", N, self.scalar(b))
            case "transpose", (a,):
                return self(a).transposed()
            case "f", (x,):
                return self(x).transposed() * self.text("A/2") * self(x)
            case "mean_i", (a,):
                inside = self.over_coordinates()
                return mean_over_coordinates(inside(a), inside.matrices)
            case "mean_P", (a,):
                return mean_over_permutations(self(a), self.matrices)
            case (("matrix" | "vector"), _):
                return self._explicit(node)
            case "norm", (a,) if a.op == "pow" and {"k", "l"} & a.args[1].ops:
                return self._norm_of_power(*a.args)
            case (("trace" | "norm" | "rho" | "lambda_min" | "lambda_max"), (a,)):
                return self.matrices.of(node.op, self(a))
            case "entry", (a, row, column):
                return self.matrices.entry(self(a), self.scalar(row), self.scalar(column))
            case "moment_rate", (step,):
                return self.matrices.moment_rate(step)
            case "sum", (index, first, last, term):
                return self._sum(index, first, last, term)
            case "limit", _ if not is_infinite(value := self.limit(node)):
                return value
            case "diff", (body, variable) if self.setting is Setting.FAMILY:
                return self._derivative(body, variable)
            case "at", (body, variable, point) if self.setting is Setting.FAMILY:
                return self._at(body, variable, point)
        raise OutOfReachError(f"no rule gives {node} here")

    def _leaf(self, node: Expr) -> MatrixPolynomial | Expr:
        name = node.op
        if name in _LETTERS:
            return self._word(shape_of(node), *_LETTERS[name])
        if name in _MAPS:
            if name != "T_i":
                self.goals.evidence.facts.add("gauss-seidel")
            return self.text(_MAPS[name])
        if name == "B_pi":  # it is B_ccd for P'AP, which is A itself if A is invariant
            return self.text("B_ccd") if self.setting.is_invariant else self._word(MATRIX, "B")
        if node is A_II:
            return A_II if self.setting is Setting.GENERAL else ONE
        if name in SCALAR_LEAVES or name in QUANTITIES:
            return node
        raise OutOfReachError(f"no rule gives {name}")

    def _elementary(self, node: Expr, part: Callable[[Expr], Expr] | None = None) -> Expr:
        """A root's argument must be positive, so that a name's claim shows it to be smooth."""
        value, needs = applied(node, part or self.scalar, set(), {})
        for need in needs:
            relation = need.relation if node.op in QUANTITIES else _STRICT[need.relation]
            try:
                self.goals.require(need.gap, relation)
            except OutOfReachError as error:
                error.args = (f"{need.fault}, and {error}",)
                raise
        return value

    def _derivative(self, body: Expr, variable: Expr) -> Expr:
        """Functions that agree on an open set have the same derivative, if one is smooth there."""
        around = self.under(self.goals.around(variable.op))
        formula = formula_of(Expr("diff", around.scalar(body), variable))
        for need in formula.needs:
            self.goals.require(need.written, need.relation)
        return formula.value

    def _at(self, body: Expr, variable: Expr, point: Expr) -> Expr:
        """The point may lie anywhere, so no hypothesis on the variable may simplify the body."""
        formula = formula_of(as_formula(body, {variable.op}, self.setting, self.scalar))
        there = continued(formula, variable, self.scalar(point))
        for need in there.needs:
            self.goals.require(need.gap, need.relation)
        return there.value

    def _squared_norm(self, inner: Expr) -> MatrixPolynomial | Expr:
        if shape_of(inner) == COLUMN:
            return self(inner).transposed() * self(inner)
        return self.scalar(Expr("norm", inner)) ** 2

    def _arithmetic(self, node: Expr) -> MatrixPolynomial:
        a, b = self(node.args[0]), self(node.args[-1])
        match node.op:
            case "add":
                return a + b
            case "sub":
                return a - b
            case "mul":
                return a * b
            case "neg":
                return a.scaled(-1)
            case "div" if not b.is_plain:
                raise OutOfReachError("a divisor is not a fixed scalar")
            case "div":
                return a.scaled(self.scalar(Expr("div", ONE, node.args[1])))
        exponent = HALF if node.op == "sqrt" else b.plain
        if a == self.text("A") and (2 * exponent).is_integer and abs(exponent.value) <= 12:
            return self._word(MATRIX, "H").power(int(2 * exponent.value))
        try:
            if exponent.is_integer:
                return a.power(int(exponent.value))
        except OutOfReachError:
            if not self.matrices.is_explicit(a):
                raise
        return self._spectral_power(a, exponent)

    def _spectral_power(self, base: MatrixPolynomial, exponent: Expr) -> MatrixPolynomial:
        """With J = 11'/n, (a J + b (I - J))^p = a^p J + b^p (I - J), if a^p and b^p have values."""
        if base.shape != MATRIX or not self.matrices.is_explicit(base):
            raise OutOfReachError("this power of a matrix is not formed")
        on_ones, across = (
            self._elementary(Expr("pow", value, exponent), lambda lowered: lowered)
            for value in self.matrices.eigenvalues(base)
        )
        self.goals.evidence.facts.add("spectral-theorem")
        return base.like([((), across), (("ones", "ones'"), (on_ones - across) / N)])

    def _norm_of_power(self, base: Expr, exponent: Expr) -> Expr:
        """If M is symmetric and k >= 0 is an integer, then |M^k| = |M|^k."""
        count = self.scalar(exponent)
        if not (self.matrices.is_symmetric(self(base)) and is_integer_valued(count)):
            raise OutOfReachError("the norm of this power is not known")
        self.goals.require(count, ">=")
        return self.scalar(Expr("pow", Expr("norm", base), exponent))

    def _explicit(self, node: Expr) -> MatrixPolynomial:
        is_summed_over = "k" in variables_of(node, self.setting)  # as it is in products
        if is_summed_over or not self.setting.is_invariant:
            raise OutOfReachError("entries are formed for the paper's family, in i and j only")
        indices = dict.fromkeys("ij" if node.op == "matrix" else "i", FROM_ONE)
        inside = self.under(self.goals.rebinding(**indices))
        return self._word(shape_of(node), (node.op, *map(inside.scalar, node.args)))

    def inside_sum(self, index: Expr, first: Expr, last: Expr, term: Expr) -> Lowering:
        """Needs: integer ends, and ends within 1 to n if the index is used as a coordinate."""
        start = self.scalar(first)
        if not (start.is_integer and is_integer_valued(self.scalar(last))):
            raise OutOfReachError("a sum must run between integers, from a fixed one")
        if index.op == "i" and term.ops & _OF_COORDINATE:
            self.goals.require(start - 1, ">=")
            self.goals.require(N - self.scalar(last), ">=")
        span = Interval(start.value, None, has_low=True)
        diagonal = {A_II.op: WIDEST[A_II.op]} if index.op == "i" else {}
        return self.under(self.goals.rebinding(**{index.op: span}, **diagonal))

    def _sum(self, index: Expr, first: Expr, last: Expr, term: Expr) -> MatrixPolynomial | Expr:
        """A sum over all the coordinates is n times their mean."""
        each = _on_coordinate(term, index, self.setting)
        if each is not None and each.ops & _OF_COORDINATE and (first, last) == (ONE, N):
            with suppress(OutOfReachError):
                return self(Expr("mean_i", each)).scaled(N)
        summand = self.inside_sum(index, first, last, term).scalar(term)
        if index.op == "i" and A_II.op in summand.ops:
            raise OutOfReachError("a sum over the diagonal is not formed")
        ends = self.scalar(first), self.scalar(last)
        return scalars.sum_of(summand, index, *ends, self.matrices.family, self.goals)

    def limit(self, node: Expr) -> Expr:
        """It may be infinite. The body is lowered on a range that reaches the limit point."""
        body, variable, point = node.args
        if not self.setting.is_invariant:
            raise OutOfReachError("a general A does not depend on n in a known way")
        span, widest = self.goals.ranges[variable.op], WIDEST[variable.op]
        if point is ZERO:
            span = replace(span, low=widest.low, has_low=False)
        else:
            span = replace(span, high=widest.high, has_high=False)
        inside = self.under(self.goals.rebinding(**{variable.op: span}))
        return self._limit_of(inside.scalar(body), Approach(variable, point), inside.goals)

    def _limit_of(self, value: Expr, approach: Approach, near: Goals) -> Expr:
        """A maximum is continuous, so finite limits pass through it."""
        if value.op == "max":
            a, b = (self._limit_of(part, approach, near) for part in value.args)
            if is_infinite(a) or is_infinite(b):
                raise OutOfReachError("a side of a maximum has no finite limit")
            return scalars.larger(a, b, self.goals)
        formula = formula_of(value)
        if self.setting is Setting.DELTA:  # it is δ that stays fixed, and not t
            needs = tuple(replace(need, gap=in_delta(need.gap)) for need in formula.needs)
            formula = replace(formula, value=in_delta(formula.value), needs=needs)
        return limit_of(formula, approach, Expansion(near))
