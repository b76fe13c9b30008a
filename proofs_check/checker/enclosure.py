"""The sign of an expression on a patch: its germ, enclosed by Taylor models."""

from dataclasses import dataclass
from fractions import Fraction
from functools import lru_cache

from flint import arb

from numerics.enclosures.balls import ball, enclose
from numerics.enclosures.precision import working_precision
from numerics.enclosures.taylor_model import Model, Shape
from proofs_check.checker.bounds import Bounds, monomial_bounds, parameter_ball
from proofs_check.checker.expansions import Expansion, expansion_of
from proofs_check.checker.patches import Patch, Side
from theory.algebra.germs import Germ, Monomial, Terms
from theory.deadline import check_time
from theory.errors import OutOfReachError
from theory.language.tree import Expr, fold

MAX_ORDER, MAX_BITS = 40, 1 << 15


@dataclass(frozen=True)
class Method:
    """How to enclose. Any choice is sound: a poor one only fails to show the sign."""

    singular: str  # the axes along whose edge the germ is taken
    rough: bool
    order: int
    bits: int


@lru_cache(maxsize=4096)
def bounds_on(patch: Patch, method: Method) -> Bounds:
    """Bounds on the expression divided by a positive function: 1, if the germ has no monomials."""
    singular = tuple(side for side in patch.sides if side.axis.op in method.singular)
    expansion = expansion_of(patch, method.singular, method.rough)
    if expansion is None or not (1 <= method.order <= MAX_ORDER and 32 <= method.bits <= MAX_BITS):
        return Bounds(None, None)
    shape = Shape(method.order, len(patch.sides))
    with working_precision(method.bits, shape.length):
        try:
            return _Enclosure(patch, singular, expansion, shape, method.bits).signed_bounds()
        except OutOfReachError:
            return Bounds(None, None)


@lru_cache(maxsize=160)
def _models_on(*_: object) -> dict[Expr, Model]:
    """Expressions share the models of their parts, if all that a model depends on is the same."""
    return {}


class _Enclosure:
    def __init__(
        self,
        patch: Patch,
        singular: tuple[Side, ...],
        expansion: Expansion,
        shape: Shape,
        bits: int,
    ) -> None:
        self.sides, self.singular = patch.sides, singular
        self.expansion, self.shape = expansion, shape
        self.place = {side.axis: place for place, side in enumerate(patch.sides)}
        # A model can be divided by x only on a disc about x = 0. The disc is as wide as the
        # box's longer side, so that the division does not magnify the other side's remainder.
        spread = max(side.width for side in patch.sides)
        self.discs = {
            side.axis: (Fraction(0), max(spread, side.high))
            if side.axis in expansion.divided and side.low < spread
            else _own_disc(side)
            for side in patch.sides
        }
        variables = {x: shape.variable(self.place[x], *disc) for x, disc in self.discs.items()}
        # A parameter is bounded on the box itself, by way of the singular sides.
        parameters = (
            (*expansion.parameters.values(), patch.sides, singular) if expansion.parameters else ()
        )
        self.models = _models_on(tuple(self.discs.items()), shape, bits, parameters)
        self.models.update(variables)
        self.on_box: dict[Expr, Model] = {}

    def _apply(self, node: Expr, args: list[Model]) -> Model:
        check_time()
        match node.op, args:
            case _, [] if node in self.expansion.parameters:
                parameter = self.expansion.parameters[node]
                bounds = [self._germ_bounds(argument) for argument in parameter.arguments]
                return self.shape.constant(parameter_ball(parameter.op, bounds, parameter.exponent))
            case _, []:
                return self.shape.constant(enclose(node))
            case "neg", [a]:
                return -a
            case "add", [a, b]:
                return a + b
            case "sub", [a, b]:
                return a - b
            case "mul", [a, b]:
                return a * b
            case "over", [a, _] if self.discs[axis := node.args[1]][0] == 0:
                return a.over(self.place[axis]).scaled(ball(1 / self.discs[axis][1]))
            case (("div" | "over"), [a, b]):
                return a * b.inverse
            case "exp", [a]:
                return a.exp()
            case "log", [a]:
                return a.log()
            case "pow", [a, _] if node.args[1].is_number:
                return a.power(node.args[1].value)
        raise OutOfReachError(f"'{node.op}' has no Taylor model")

    def _model_on_box(self, part: Expr) -> Model:
        if part not in self.on_box:
            windows = []
            for side in self.sides:
                (centre, radius), (middle, half) = self.discs[side.axis], _own_disc(side)
                windows.append(((middle - centre) / (radius or 1), half / (radius or 1)))
            self.on_box[part] = fold(part, self._apply, self.models).restricted(windows)
        return self.on_box[part]

    def _sum_bounds(self, terms: Terms, pivot: Monomial) -> Bounds:
        """Bounds on the sum of the terms, divided by the monomial ``pivot``."""
        smooth, total = self.shape.constant(arb(0)), Bounds(arb(0), arb(0))
        for monomial, part in terms:
            model, factors = self._model_on_box(part), []
            for side, (a, logs), (b, fewer) in zip(self.singular, monomial, pivot, strict=True):
                if (a, logs) == (b, fewer):
                    continue
                if side.high <= 2 * side.low:
                    x = self.shape.variable(self.place[side.axis], *_own_disc(side))
                    model *= x.power(a - b) * (-x.log()).power(Fraction(logs - fewer))
                else:
                    factors.append(monomial_bounds(a - b, logs - fewer, side.low, side.high))
            if factors:
                bounds = Bounds(*model.bounds())
                for factor in factors:
                    bounds = bounds.times_positive(factor)
                total = total.plus(bounds)
            else:
                smooth += model
        return total.plus(Bounds(*smooth.bounds()))

    def _signed_sum(self, terms: Terms) -> tuple[Bounds, Monomial]:
        """Bounds that show the sum's sign if any pivot does, and that pivot."""
        bounds, pivot = Bounds(None, None), self._unit()
        dominant_first = sorted(terms, key=lambda term: [(a, -logs) for a, logs in term[0]])
        for pivot, _ in dominant_first[:4]:
            bounds = self._sum_bounds(terms, pivot)
            if bounds.sign:
                break
        return bounds, pivot

    def _unit(self) -> Monomial:
        return tuple((Fraction(0), 0) for _ in self.singular)

    def _germ_bounds(self, germ: Germ) -> Bounds:
        if germ.den is not None:
            below, pivot = self._signed_sum(germ.den)
            return self._sum_bounds(germ.num, pivot).over(below)
        bounds = self._sum_bounds(germ.num, self._unit())
        if bounds.low is None and bounds.high is None:  # ∞ - ∞: see which term wins
            bounds, pivot = self._signed_sum(germ.num)
            for side, scale in zip(self.singular, pivot, strict=True):
                bounds = bounds.times_positive(monomial_bounds(*scale, side.low, side.high))
        return bounds

    def signed_bounds(self) -> Bounds:
        germ = self.expansion.germ
        sign = 1 if germ.den is None else self._signed_sum(germ.den)[0].sign
        if not sign:
            return Bounds(None, None)
        bounds, _ = self._signed_sum(germ.num)
        return bounds if sign > 0 else bounds.negated()


def _own_disc(side: Side) -> tuple[Fraction, Fraction]:
    return (side.low + side.high) / 2, side.width / 2
