"""Checking a proof: a tree of rules, each of which yields the signs an expression can have.

    nothing   any sign                       factor, terms, isolate, algebra   see ``reductions``
    value     the sign of a constant         enclose    the sign of a Taylor model on a patch
    cut       the signs on its parts         halve, blow-up    the signs on a patch's parts
    exclude   no sign, if a condition of the domain fails throughout
    compare, taylor, assume, substitute   see ``hinted``; these need format 2

A rule speaks only of the points where its expression has a value, and assumes nothing that another
proof shows. Parts are computed here, not read, so they cover their region by construction.
"""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from decimal import Decimal
from fractions import Fraction
from functools import partial
from typing import Any, TypeAlias

from numerics.enclosures.balls import sign_at
from proofs_check.checker.enclosure import Method, bounds_on
from proofs_check.checker.hinted import by_assuming, by_comparing, by_substituting, by_taylor
from proofs_check.checker.patches import Patch, patch_of
from proofs_check.checker.reductions import Signs, by_algebra, by_factors, by_isolating, by_terms
from proofs_check.checker.regions import Region
from theory.algebra.polynomial_sign import ANY_SIGN
from theory.language.intervals import UNIT, Interval
from theory.language.tree import SIGNS, Expr, number, rebuild
from theory.reading.propositions import Domain

Proof: TypeAlias = dict[str, Any]

_HINTED = ("compare", "taylor", "assume", "substitute")
_ARITIES = {
    **dict.fromkeys(("n", "t", "E", "pi"), 0),
    **dict.fromkeys(("neg", "exp", "log"), 1),
    **dict.fromkeys(("add", "sub", "mul", "div", "pow", "rpow"), 2),
}


class InvalidProofError(Exception):
    """A proof does not show what it is meant to."""


def read_rational(text: str) -> Fraction:
    top, _, bottom = text.partition("/")
    parts = [Decimal(top), Decimal(bottom or 1)]
    if not all(part.is_finite() and abs(part.adjusted()) <= 100_000 for part in parts):
        raise InvalidProofError("a number is out of range")
    return Fraction(parts[0]) / Fraction(parts[1])


def read_span(low: str, high: str) -> Interval:
    """The t of (0, 1) from one rational to another, with both."""
    return UNIT.narrowed(SIGNS[">="], read_rational(low)).narrowed(SIGNS["<="], read_rational(high))


def read_hint(data: Any) -> Expr:
    """A rational number as text, or a list of an operation and its arguments."""
    if isinstance(data, str):
        return number(read_rational(data))
    op, *rest = data
    args = list(map(read_hint, rest))
    if _ARITIES.get(op) != len(args) or (op == "pow" and not args[1].is_number):
        raise InvalidProofError("a hint is not an elementary expression in n and t")
    return rebuild(Expr(op, *args), args)


def format_needed(proofs: Iterable[Proof]) -> int:
    """The lowest format of a certificate that has all the rules of these proofs."""
    formats = (
        2 if proof["rule"] in _HINTED else format_needed(proof.get("parts", ())) for proof in proofs
    )
    return max(formats, default=1)


def signs_shown(expression: Expr, region: Region, domain: Domain, proof: Proof) -> Signs:
    """Every sign that the expression takes, where it has a value in both region and domain."""
    remaining = iter(proof.get("parts", ()))

    def ask(part: Expr) -> Signs:
        return signs_shown(part, region, domain, _next(remaining))

    def ask_everywhere(part: Expr, on: Region = region) -> Signs:
        return signs_shown(part, on, replace(domain, constraints=()), _next(remaining))

    match proof["rule"]:
        case "nothing":
            signs = ANY_SIGN
        case "algebra":
            signs = by_algebra(expression, region)
        case "value":
            sign = sign_at(region.specialised(expression), {})
            signs = ANY_SIGN if sign is None else frozenset({sign})
        case "cut":
            parts = region.parts(proof["along"], read_rational(proof["at"]))
            signs = frozenset().union(
                *[signs_shown(expression, part, domain, _next(remaining)) for part in parts]
            )
        case "factor":
            signs = by_factors(expression, region, ask)
        case "terms":
            signs = by_terms(expression, region, ask)
        case "isolate":
            signs = by_isolating(expression, region, proof["function"], ask)
        case "compare":
            signs = by_comparing(expression, read_hint(proof["with"]), ask)
        case "taylor":
            centre = read_hint(proof["centre"])
            signs = by_taylor(expression, region, centre, proof["order"], ask_everywhere)
        case "assume":
            constraint = domain.constraints[proof["constraint"]]
            signs = by_assuming(expression, constraint, read_hint(proof["times"]), ask)
        case "substitute":
            outer, inner = read_hint(proof["outer"]), read_hint(proof["inner"])
            span = read_span(proof["from"], proof["to"])
            ask_on_span = partial(ask_everywhere, on=replace(region, t=span))
            signs = by_substituting(expression, outer, inner, span, ask, ask_on_span)
        case "exclude":
            constraint = domain.constraints[proof["constraint"]]
            outside = not ask(constraint.gap) & constraint.signs
            signs = frozenset() if outside else ANY_SIGN
        case "enclose" | "halve" | "blow-up":
            return _on_patch(patch_of(expression, region, read_rational(proof["anchor"])), proof)
        case other:
            raise InvalidProofError(f"there is no rule '{other}'")
    if next(remaining, None) is not None:
        raise InvalidProofError("a step has more parts than it needs")
    return signs


def _on_patch(patch: Patch, proof: Proof) -> Signs:
    match proof["rule"]:
        case "enclose":
            method = Method(proof["singular"], proof["rough"], proof["order"], proof["bits"])
            sign = bounds_on(patch, method).sign
            return frozenset({sign}) if sign else ANY_SIGN
        case "halve":
            parts = patch.halves(Expr(proof["along"]), read_rational(proof["at"]))
        case "blow-up":
            parts = patch.sectors()
        case other:
            raise InvalidProofError(f"there is no rule '{other}' for a patch")
    if len(proof["parts"]) != len(parts):
        raise InvalidProofError("a part of the domain is not covered")
    return frozenset().union(*map(_on_patch, parts, proof["parts"]))


def _next(proofs: Iterator[Proof]) -> Proof:
    proof = next(proofs, None)
    if proof is None:
        raise InvalidProofError("a part of the domain, or of a reduction, is not covered")
    return proof
