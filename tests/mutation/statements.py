"""Mechanical changes to a relation, and what becomes of them."""

import random
from dataclasses import dataclass, replace

from proofs_check.audit.judge import judge_link
from proofs_check.claims.model import Claim, Method
from proofs_check.verdicts import Verdict
from tests.mutation.referee import referee
from theory.deadline import OutOfTimeError, time_limit
from theory.errors import InputError
from theory.language.tree import Expr, Statement, number

ACCEPTED = (Verdict.PROVED, Verdict.CHECKED, Verdict.TESTED)
_SECONDS = 4
_TURNED = {"<": ">", "<=": ">=", "=": "<", ">=": "<=", ">": "<"}
_SHARPENED = {"<=": "<", ">=": ">", "<": "=", ">": "="}
#: Which arguments of an operation are indices, and which are not values at all.
_INDEX_PLACES = {
    "sum": (1, 2),
    "entry": (1, 2),
    "x_rcd": (0,),
    "x_rpcd": (0,),
    "binomial": (1,),
    "g": (0,),
}
_FIXED_PLACES = {"sum": (0,), "diff": (1,), "at": (1,), "limit": (1, 2), "moment_rate": (0,)}


def _plus_one(node):
    return number(node.value + 1) if node.is_number else Expr("add", node, number(1))


def _changes(node):
    """(kind, mutant) for every place in the tree."""
    if node.op in ("add", "sub"):
        yield "sign", Expr("sub" if node.op == "add" else "add", *node.args)
    if node.op == "neg":
        yield "sign", node.args[0]
    if node.is_number:
        yield "coefficient", _plus_one(node)
    if node.op in ("i", "j", "k", "l"):
        yield "index", _plus_one(node)
    for place, arg in enumerate(node.args):
        if place in _FIXED_PLACES.get(node.op, ()):
            continue
        inner = list(_changes(arg))
        if (node.op, place) == ("pow", 1):
            inner = [("exponent", _plus_one(arg)), *(c for c in inner if not arg.is_number)]
        elif place in _INDEX_PLACES.get(node.op, ()):
            inner = [("index", _plus_one(arg))]
        for kind, changed in inner:
            yield kind, Expr(node.op, *node.args[:place], changed, *node.args[place + 1 :])


def mutants(link: Statement, generator: random.Random) -> list[tuple[str, Statement]]:
    """One of each kind that applies, at a random place, and two of the relation itself."""
    (left, right), (relation,) = link.terms, link.relations
    by_kind = {}
    for kind, changed in _changes(left):
        by_kind.setdefault(kind, []).append((changed, right))
    for kind, changed in _changes(right):
        by_kind.setdefault(kind, []).append((left, changed))
    by_kind.setdefault("sign", [(Expr("neg", left), right)])
    by_kind.setdefault("coefficient", [(Expr("mul", number(2), left), right)])
    found = [
        (kind, Statement(generator.choice(sides), link.relations))
        for kind, sides in by_kind.items()
    ]
    others = [table[relation] for table in (_TURNED, _SHARPENED) if relation in table]
    return found + [("direction", Statement(link.terms, (other,))) for other in others]


@dataclass(frozen=True)
class Fate:
    claim: str
    kind: str
    mutant: str
    verdict: Verdict
    objection: str | None  # why an accepted mutant is not shown to be true


def fate_of(claim: Claim, kind: str, mutant: Statement) -> Fate:
    try:
        with time_limit(_SECONDS):
            link = replace(claim, statement=str(mutant)).links[0]
            verdict = judge_link(link, claim).verdict
    except (OutOfTimeError, InputError):
        verdict = Verdict.UNDECIDED
    objection = None
    if verdict in ACCEPTED and claim.method is Method.SIMULATION:
        from proofs_check.audit.observations import judge_observation

        again, note = judge_observation(link, seed=1)
        objection = None if again is Verdict.TESTED else f"fresh runs do not bear it out: {note}"
    elif verdict in ACCEPTED:
        objection = referee(link, claim)
    return Fate(claim.id, kind, str(mutant), verdict, objection)


def all_mutants(claims) -> list[tuple[Claim, str, Statement]]:
    return [
        (claim, kind, mutant)
        for claim in claims
        for place, link in enumerate(claim.links)
        for kind, mutant in mutants(link.statement, random.Random(f"{claim.id} {place}"))
    ]
