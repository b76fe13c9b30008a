"""Choices about one box: how to enclose it, and where to cut it if that fails."""

from dataclasses import asdict
from fractions import Fraction
from functools import lru_cache
from math import log2

from numerics.enclosures.balls import input_bits
from proofs_check.checker.enclosure import MAX_BITS, Method, bounds_on
from proofs_check.checker.expansions import Expansion, expansion_of
from proofs_check.checker.patches import Patch, Side, X, Y
from proofs_check.checker.proof import Proof
from theory.language.tree import Expr, fold

_HIGHEST_ORDER = 24
_TINY = Fraction(1, 2**40)


def _depth_of(length: Fraction) -> float:
    """-log2, for numbers too small for a float."""
    return log2(length.denominator) - log2(length.numerator)


def _touched(patch: Patch) -> str:
    return "".join(side.axis.op for side in patch.sides if side.low == 0)


def is_awkward(patch: Patch) -> bool:
    """Whether some part is not analytic at an edge, so that cutting alone may never succeed."""
    expansion = expansion_of(patch, _touched(patch))
    return expansion is None or bool(expansion.parameters)


@lru_cache(maxsize=256)
def _divisions(expansion: Expansion) -> int:
    """How many orders of a model are used up by dividing out zeros."""

    def visit(node: Expr, inner: list[int]) -> int:
        return max(inner, default=0) + (node.op == "over")

    known: dict[Expr, int] = {}
    return max((fold(part, visit, known) for _, part in expansion.terms), default=0)


@lru_cache(maxsize=20_000)
def enclosed(patch: Patch, most_orders: int = 18) -> tuple[int, Proof] | None:
    """The sign on the patch and its proof, if one of the likely methods shows it."""
    everywhere = "".join(side.axis.op for side in patch.sides)
    level = int(_depth_of(max(side.width for side in patch.sides)))
    whole = expansion_of(patch, everywhere)
    choices = [(everywhere, False)]
    if whole is None or whole.parameters:
        choices.insert(0, (_touched(patch), False))
        if everywhere == "xy":  # t^n is negligible long before n is infinite
            choices.insert(0, (_touched(patch).removesuffix("y") + "y", False))
    elif len(whole.terms) > 1:  # terms with and without logarithms may cancel away from an edge
        choices.append((_touched(patch), False))
    if has_root(patch.expression) and not (whole and whole.parameters and level < 6):
        choices.append((everywhere, True))  # two rough bounds together seldom close a large box
    is_large = len(patch.sides) == 2 and level < 2 and min(s.width for s in patch.sides) > 0.3
    has_model = False
    for singular, rough in dict.fromkeys(choices):
        expansion = None if rough and has_model else expansion_of(patch, singular, rough)
        if expansion is None:
            continue
        if is_large and (expansion.parameters or _divisions(expansion) > 2):
            continue  # so large a box hardly ever closes, and trying is costly
        orders = min(most_orders, 4 if expansion.parameters else 4 + level)
        order = min(_HIGHEST_ORDER, (orders + _divisions(expansion) + 1) // 2 * 2)
        bits = min(MAX_BITS, 64 * (1 + (order * level + 2 * input_bits(patch.expression)) // 48))
        method = Method(singular, rough, order, bits)
        bounds = bounds_on(patch, method)
        if bounds.sign:
            return bounds.sign, {"rule": "enclose", **asdict(method)}
        has_model = has_model or (bounds.low is not None and not expansion.parameters)
    return None


@lru_cache(maxsize=1024)
def has_root(expression: Expr) -> bool:
    return fold(
        expression,
        lambda node, inner: any(inner) or (node.op == "pow" and node.args[1].value.denominator > 1),
    )


def _is_slow(patch: Patch, place: int) -> bool:
    """Whether logarithms or roots make the expression approach this edge slowly."""
    expansion = expansion_of(patch, "xy")
    scales = [monomial[place] for monomial, _ in expansion.terms] if expansion else []
    return any(logs or power.denominator > 1 for power, logs in scales)


def best_cut(patch: Patch) -> tuple[Side, Fraction]:
    """The longer side, measured in 1/log where the approach is slow, and a point on it."""

    def length(place: int) -> float:
        side = patch.sides[place]
        if not side.width:
            return -float("inf")
        if not _is_slow(patch, place):
            return -_depth_of(side.width)
        if side.high > 2 * side.low:
            slow = 1 / (1 + _depth_of(side.high)) - (
                1 / (1 + _depth_of(side.low)) if side.low else 0
            )
            return max(-_depth_of(side.width), log2(slow))
        return -_depth_of(side.width / side.high) - 2 * log2(1 + _depth_of(side.high))

    place = max(range(len(patch.sides)), key=length)
    side = patch.sides[place]
    if side.low == 0 and side.high <= Fraction(1, 16) and _is_slow(patch, place):
        return side, Fraction(1, 2 ** int(2 * _depth_of(side.high)))
    if 0 < 8 * side.low < side.high:
        return side, Fraction(1, 2 ** round((_depth_of(side.low) + _depth_of(side.high)) / 2))
    return side, (side.low + side.high) / 2


def _fails_on_tiny_box(patch: Patch, edges: tuple[Expr, ...]) -> bool:
    """At the given edges, and at the far end of the other side."""
    sides = (
        side._replace(high=_TINY)
        if side.axis in edges
        else side._replace(low=max(side.low, side.high * (1 - _TINY)))
        for side in patch.sides
    )
    return enclosed(Patch(patch.expression, tuple(sides)), 2) is None


def fails_at_edge(patch: Patch) -> bool:
    """Whether the trouble runs along an edge, so that neither cuts nor a blow-up will help."""
    return any(_fails_on_tiny_box(patch, (side.axis,)) for side in patch.sides if side.low == 0)


def needs_blow_up(patch: Patch) -> bool:
    """Whether the trouble is at the corner itself, so that no smaller box would close."""
    small = patch.is_corner and max(side.high for side in patch.sides) <= Fraction(1, 4)
    return small and expansion_of(patch, "xy") is not None and _fails_on_tiny_box(patch, (X, Y))
