"""Proofs as versioned JSON."""

from dataclasses import dataclass
from typing import Any

from numerics.enclosures.balls import require_moderate
from proofs_check.checker.obligations import obligations, verify
from proofs_check.checker.proof import InvalidProofError, Proof, read_rational
from proofs_check.checker.regions import Point
from theory.errors import InputError, OutOfReachError
from theory.language.parser import parse_statement, parse_statements
from theory.reading.propositions import Proposition, read, read_domain

FORMAT = 1
KIND = "rpcd-verify certificate"

_FIELDS = {"statement": str, "where": str, "witness": dict, "obligations": list}


@dataclass(frozen=True, repr=False)
class Recheck:
    """Whether a certificate proves ``statement`` on ``domain``, and if not, the ``reason``."""

    valid: bool
    statement: str
    domain: str
    reason: str = ""

    def __bool__(self) -> bool:
        return self.valid

    def __repr__(self) -> str:
        if self.valid:
            return f"valid: {self.statement} for {self.domain}"
        return f"not valid: {self.reason}"

    def as_json(self) -> dict[str, Any]:
        return vars(self).copy()


def proposition_of(statement: str, where: str) -> Proposition:
    """What the two texts say. A certificate is made for, and checked against, this one reading."""
    chain, conditions = parse_statement(statement), parse_statements(where) if where.strip() else []
    for term in (term for written in (chain, *conditions) for term in written.terms):
        require_moderate(term)
    return read(chain, read_domain(conditions))


def certificate_of(
    proposition: Proposition, where: str, witness: Point, proofs: list[Proof]
) -> dict[str, Any]:
    goals = obligations(proposition)
    return {
        "kind": KIND,
        "format": FORMAT,
        "statement": str(proposition),
        "where": where,
        "witness": witness.as_json(),
        "obligations": [
            {"goal": str(goal), "proof": proof} for goal, proof in zip(goals, proofs, strict=True)
        ],
    }


def check_certificate(data: Any) -> Recheck:
    """Rebuild the obligations from the statement alone, and check the proof of each."""
    if not isinstance(data, dict) or data.get("kind") != KIND:
        raise InputError("This is not a certificate. 'rpcd prove --certificate FILE' writes one.")
    if data.get("format") != FORMAT:
        found = data.get("format")
        raise InputError(f"The certificate has format {found!r}. This version reads {FORMAT}.")
    for key, kind in _FIELDS.items():
        if not isinstance(data.get(key), kind):
            raise InputError(f"The certificate's '{key}' is missing or of the wrong type.")
    shown, described = data["statement"], data["where"]
    try:
        proposition = proposition_of(data["statement"], data["where"])
        shown, described = str(proposition), str(proposition.domain)
        goals, witness, proofs = _contents(data)
        if goals != list(map(str, obligations(proposition))):
            raise InvalidProofError("its proofs are for another statement or another domain")
        verify(proposition, proofs)
        if not witness.lies_in(proposition.domain):
            raise InvalidProofError(
                "the point that should show the domain not to be empty is outside it"
            )
    except (InvalidProofError, InputError, OutOfReachError) as error:
        return Recheck(False, shown, described, str(error))
    except RecursionError:
        return Recheck(False, shown, described, "a proof is nested too deep")
    return Recheck(True, shown, described)


def _contents(data: dict[str, Any]) -> tuple[list[str], Point, list[Proof]]:
    try:
        n, t = (read_rational(data["witness"][name]) for name in "nt")
        if n.denominator != 1:
            raise InvalidProofError("its witness has a size that is not an integer")
        entries = data["obligations"]
        return [e["goal"] for e in entries], Point(int(n), t), [e["proof"] for e in entries]
    except (ArithmeticError, LookupError, TypeError, AttributeError):
        raise InvalidProofError("its witness or its list of obligations is malformed") from None
