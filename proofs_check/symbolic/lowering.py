"""From the paper's notation to words, whose coefficients are scalars."""

from collections.abc import Hashable

from proofs_check.checker.domain import Domain
from proofs_check.claims.model import Setting
from proofs_check.symbolic import scalars
from proofs_check.symbolic.averages import mean_over_coordinates, mean_over_permutations
from proofs_check.symbolic.goals import Goals
from proofs_check.symbolic.matrix_polynomials import (
    A_II,
    COLUMN,
    MATRIX,
    SCALAR,
    MatrixPolynomial,
    Shape,
)
from proofs_check.symbolic.matrix_scalars import MatrixScalars
from theory.derivation.formulas import IMPLICIT
from theory.errors import OutOfReachError
from theory.language.intervals import Interval
from theory.language.names import FOR_ANY_DELTA, QUANTITIES
from theory.language.notation import free_variables, paper_expression, written_out
from theory.language.tree import ALPHA, HALF, ONE, Expr, rebuild, substitute
from theory.reading.definedness import conditions, is_integer_valued
from theory.reading.expansion import differentiate, expand

_LETTERS: dict[str, tuple[Shape, tuple[str, ...]]] = {
    "I": (MATRIX, ()),
    "A": (MATRIX, ("H", "H")),
    **{name: (MATRIX, (name,)) for name in ("D", "Gamma", "M", "P")},
    **{name: (COLUMN, (name,)) for name in ("ones", "x")},
    "e_i": (COLUMN, ("e",)),
    "e_1": (COLUMN, ("e1",)),
}
#: The maps that the coordinate update gives. For a whole epoch this is the Gauss–Seidel splitting.
_MAPS = {"T_i": "I - e_i*e_i'*A/A_ii", "B_ccd": "(D - N)^(-1)*N'", "T_pi": "P*B_pi*P'"}

_RESOLVED = frozenset(
    {"max", "abs", "norm", "rho", "lambda_min", "lambda_max", "moment_rate", "sum", "entry"}
)


class Lowering:
    def __init__(self, goals: Goals) -> None:
        self.goals, self.setting = goals, goals.scope.setting
        self.measures = MatrixScalars(goals, self.text)
        self._known: dict[Expr, MatrixPolynomial] = {}

    def text(self, text: str) -> MatrixPolynomial:
        return self(written_out(paper_expression(text)))

    def __call__(self, node: Expr) -> MatrixPolynomial:
        if node not in self._known:
            value = self._value(node)
            value = self._word(SCALAR).scaled(value) if isinstance(value, Expr) else value
            self._known[node] = self.measures.closed(value)
        return self._known[node]

    def _scalar(self, node: Expr) -> Expr:
        value = self(node).plain
        if "oo" in value.ops:
            raise OutOfReachError("there is no arithmetic with infinity")
        return value

    def _word(self, shape: Shape, *letters: Hashable) -> MatrixPolynomial:
        return MatrixPolynomial.of(self.setting, shape, [(letters, ONE)])

    def _value(self, node: Expr) -> MatrixPolynomial | Expr:
        if not node.args:
            return self._leaf(node)
        first, last = node.args[0], node.args[-1]
        match node.op:
            case "add" | "sub" | "mul" | "neg" | "div" | "pow" | "sqrt":
                return self._arithmetic(node)
            case "transpose":
                return self(first).transposed()
            case "f":
                return self(first).transposed() * self.text("A/2") * self(first)
            case "mean_i":
                return mean_over_coordinates(self(first))
            case "mean_P":
                return mean_over_permutations(self(first), self.measures)
            case "matrix" | "vector":
                return self._explicit(node)
            case "norm" if first.op == "pow" and {"k", "l"} & first.args[1].ops:
                return self._norm_of_power(*first.args)
            case "trace" | "norm" | "rho" | "lambda_min" | "lambda_max":
                return self.measures.of(node.op, self(first))
            case "entry":
                return self.measures.entry(self(first), *map(self._scalar, node.args[1:]))
            case "moment_rate":
                return self.measures.moment_rate(first)
            case "limit":
                return scalars.limit_of(
                    self._formula(node), node.args[1], self(last).plain, self.goals
                )
            case "at":
                return self._at(node)
            case "diff" if last.op in ("t", "z", "eta"):
                return differentiate(expand(self._formula(node)), last)
            case "sum":
                return self._sum(*node.args)
        return self._function(node.op, list(map(self._scalar, node.args)))

    def _leaf(self, node: Expr) -> MatrixPolynomial | Expr:
        name, invariant = node.op, self.setting.is_invariant
        if name in _LETTERS:
            return self._word(_LETTERS[name][0], *_LETTERS[name][1])
        if name in _MAPS:
            if name != "T_i":
                self.goals.evidence.facts.add("gauss-seidel")
            return self.text(_MAPS[name])
        if name == "B_pi":  # it is B_ccd for P'AP, which is A itself if A is invariant
            return self.text("B_ccd") if invariant else self._word(MATRIX, "B")
        if node is A_II:
            return A_II if self.setting is Setting.GENERAL else ONE
        if name == "mu" and self.setting is not Setting.FAMILY:
            return self.text("lambda_min(A)")
        if name == "eta" and "identity-theorem" not in self.goals.evidence.facts:
            raise OutOfReachError("the algebra takes η to be positive")
        if name == "delta" and self.setting is Setting.FAMILY:
            return 1 + ALPHA
        if name in ("r", "rho_ccd"):
            self.goals.evidence.facts.add("descartes")
        if name in QUANTITIES or name in ("t", "r"):
            self._require_valid(name)
        return node

    def _require_valid(self, name: str) -> None:
        if not (
            self.setting is Setting.FAMILY
            or (self.setting is Setting.DELTA and name in FOR_ANY_DELTA)
        ):
            raise OutOfReachError(f"{name} has no meaning in this setting")

    def _formula(self, node: Expr) -> Expr:
        """The body of a limit, a derivative or a value at a point, as a formula in n, t and z.

        A maximum or a norm is resolved for the claim's domain only, and these look beyond it.
        """
        body = node.args[0]
        stays_inside = node.op != "at" and self.goals.scope.domain == Domain()
        if self.setting is not Setting.FAMILY or (_RESOLVED & body.ops and not stays_inside):
            raise OutOfReachError("this scalar is not one formula on a large enough domain")
        value = self._scalar(body)
        if {"max", "r", "binomial"} & value.ops:
            raise OutOfReachError("this scalar is not a formula in t")
        return value

    def _at(self, node: Expr) -> Expr:
        """The point may lie outside the domain, so the conditions for a value are proved anew."""
        formula, variable, point = (
            expand(self._formula(node)),
            node.args[1],
            self._scalar(node.args[2]),
        )
        if variable.op not in ("n", "t", "z") or IMPLICIT & formula.ops:
            raise OutOfReachError("only formulas in n, t and z are evaluated at a point")
        needs = [(self._scalar(c.expression), c.relation) for c in conditions(node.args[0])]
        for scalar, relation in needs + [(c.expression, c.relation) for c in conditions(formula)]:
            if variable.op in expand(scalar).ops:
                self.goals.require(substitute(expand(scalar), {variable: point}), relation)
        return substitute(formula, {variable: point})

    def _arithmetic(self, node: Expr) -> MatrixPolynomial | Expr:
        first, last = node.args[0], node.args[-1]
        if (
            node.op == "pow"
            and first.op == "norm"
            and last.value == 2
            and self(first.args[0]).shape == COLUMN
        ):
            return self(first.args[0]).transposed() * self(first.args[0])
        a, b = self(first), self(last)
        if a.is_plain and b.is_plain:
            return self._function(node.op, list(map(self._scalar, node.args)))
        if any("oo" in coefficient.ops for _, coefficient in a.terms + b.terms):
            raise OutOfReachError("there is no arithmetic with infinity")
        match node.op:
            case "add":
                return a + b
            case "sub":
                return a - b
            case "mul":
                return a * b
            case "neg":
                return a.scaled(-1)
            case "div":
                return a.scaled(self._function("div", [ONE, b.plain]))
        exponent = HALF if node.op == "sqrt" else b.plain
        if exponent.is_integer:
            return a.power(int(exponent.value))
        if a == self.text("A") and (2 * exponent).is_integer:
            return self._word(MATRIX, "H").power(int(2 * exponent.value))
        raise OutOfReachError("this power of a matrix is not formed")

    def _function(self, op: str, args: list[Expr]) -> Expr:
        match op, args:
            case "max", [a, b]:
                return scalars.larger(a, b, self.goals)
            case "abs", [a]:
                return scalars.modulus(a, self.goals)
            case "div", [_, b]:
                self.goals.require(b, "!=")
            case (("log" | "sqrt"), [a]):
                self.goals.require(a, ">")
            case "pow", [a, b] if not (b.is_integer and b.value >= 0):
                self.goals.require(a, "!=" if b.is_integer else ">")
            case _ if op in QUANTITIES:
                self._require_valid(op)
                for condition in conditions(Expr(op, *args)):
                    self.goals.require(condition.expression, condition.relation)
            case "binomial", _ if not all(map(is_integer_valued, args)):
                raise OutOfReachError("a binomial coefficient needs integers")
            case _ if op in ("mean", "x_rcd", "x_rpcd", "diff"):
                raise OutOfReachError(f"this use of {op} is not handled")
        return rebuild(Expr(op, *args), args)

    def _norm_of_power(self, base: Expr, exponent: Expr) -> Expr:
        """For a symmetric matrix, the norm of a power is the power of the norm."""
        matrix, count = self(base), self._scalar(exponent)
        if not (self.measures.is_symmetric(matrix) and is_integer_valued(count)):
            raise OutOfReachError("the norm of this power is not known")
        self.goals.require(count, ">=")
        return self._function("pow", [self.measures.of("norm", matrix), count])

    def _explicit(self, node: Expr) -> MatrixPolynomial:
        if not self.setting.is_invariant or "k" in free_variables(node):  # products sum over k
            raise OutOfReachError("entries are formed for the paper's family, in i and j only")
        formulas = tuple(self._within(part, i=_FROM_ONE, j=_FROM_ONE) for part in node.args)
        return self._word(COLUMN if node.op == "vector" else MATRIX, (node.op, *formulas))

    def _within(self, node: Expr, **ranges: Interval) -> Expr:
        inner = Goals(self.goals.scope, self.goals.evidence)
        inner.ranges = self.goals.ranges | ranges
        return Lowering(inner)._scalar(node)

    def _sum(self, index: Expr, first: Expr, last: Expr, term: Expr) -> Expr:
        if self.setting is not Setting.FAMILY:
            raise OutOfReachError("sums are formed for the paper's family only")
        start, stop = self._scalar(first), self._scalar(last)
        if not (start.is_integer and is_integer_valued(stop)):
            raise OutOfReachError("a sum must run between integers")
        summand = self._within(term, **{index.op: Interval(start.value, None, has_low=True)})
        return scalars.sum_of(summand, index, start, stop, self.measures.family, self.goals)


_FROM_ONE = Interval(ONE.value, None, has_low=True)
