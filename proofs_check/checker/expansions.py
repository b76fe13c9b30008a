"""The germ of a patch's expression, shared between the patches for which it is the same."""

from dataclasses import dataclass
from functools import lru_cache

from numerics.enclosures.balls import enclose, sign_of
from numerics.enclosures.precision import working_precision
from proofs_check.checker.patches import Patch, Side
from theory.algebra.germs import Expander, Germ, Parameter, Terms
from theory.errors import OutOfReachError
from theory.language.intervals import UNIT
from theory.language.tree import Expr, walk
from theory.lazy import lazy


@dataclass(frozen=True, eq=False)
class Expansion:
    germ: Germ
    parameters: dict[Expr, Parameter]

    @lazy
    def terms(self) -> Terms:
        """Every term, those in the parameters' arguments included."""
        germs = [self.germ, *(g for p in self.parameters.values() for g in p.arguments)]
        return tuple(term for germ in germs for term in germ.num + (germ.den or ()))

    @lazy
    def divided(self) -> frozenset[Expr]:
        """The axes by which some part is divided."""
        nodes = (node for _, part in self.terms for node in walk(part))
        return frozenset(node.args[1] for node in nodes if node.op == "over")


@lru_cache(maxsize=512)
def _known(*_: object) -> list[tuple[dict[Expr, int], Expansion | None]]:
    """The expansions made so far, each with the signs that it relied on."""
    return []


@lru_cache(maxsize=4096)
def _sign_at_centre(expression: Expr, sides: tuple[Side, ...]) -> int:
    centre = {side.axis: (side.low + side.high) / 2 for side in sides}
    with working_precision(512):
        try:
            return sign_of(enclose(expression, centre)) or 0
        except OutOfReachError:
            return 0


def expansion_of(patch: Patch, singular: str, rough: bool = False) -> Expansion | None:
    """The germ about the edges of the axes named in ``singular``, or None if there is none."""
    axes = tuple(side.axis for side in patch.sides if side.axis.op in singular)

    known = _known(patch.expression, axes, rough)
    for signs, expansion in known:
        if all(
            _sign_at_centre(expression, patch.sides) == sign for expression, sign in signs.items()
        ):
            return expansion
    signs = {}
    expander = Expander(
        axes,
        {"x": UNIT, "y": UNIT},
        rough,
        lambda e: signs.setdefault(e, _sign_at_centre(e, patch.sides)),
    )
    try:
        expansion = Expansion(
            expander(patch.expression), {p.symbol: p for p in expander.parameters}
        )
    except OutOfReachError:
        expansion = None
    known.append((signs, expansion))
    return expansion
