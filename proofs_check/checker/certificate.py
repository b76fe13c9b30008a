"""Proofs as versioned JSON."""

import json
import os
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from proofs_check.checker.domain import Domain, Point, domain_of
from proofs_check.checker.obligations import obligations, verify
from proofs_check.checker.proof import InvalidProofError, Proof, read_rational
from theory.errors import InputError, OutOfReachError
from theory.language.parser import parse_statement, parse_statements
from theory.language.tree import Statement

FORMAT = 1
KIND = "rpcd-verify certificate"
MAX_BYTES = 20_000_000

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


def certificate_of(
    statement: Statement, domain: Domain, witness: Point, proofs: list[Proof]
) -> dict[str, Any]:
    goals = obligations(statement, domain)
    return {
        "kind": KIND,
        "format": FORMAT,
        "statement": str(statement),
        "where": ", ".join(map(str, domain.clauses)),
        "witness": witness.as_json(),
        "obligations": [
            {"goal": str(goal), "proof": proof} for goal, proof in zip(goals, proofs, strict=True)
        ],
    }


def read_certificate(path: str | os.PathLike[str]) -> Any:
    try:
        with Path(path).open("rb") as file:
            data = file.read(MAX_BYTES + 1)
    except OSError as error:
        raise InputError(f"Cannot read '{path}': {error.strerror}.") from None
    except (TypeError, ValueError):
        raise InputError(f"Expected the path of a certificate, but got {path!r}.") from None
    if len(data) > MAX_BYTES:
        raise InputError(f"'{path}' is past the limit of {MAX_BYTES:,} bytes for a certificate.")
    try:
        return json.loads(data)  # it detects UTF-8, 16 and 32, with or without a byte-order mark
    except json.JSONDecodeError as error:
        where = f"line {error.lineno}, column {error.colno}"
        raise InputError(f"'{path}' is cut short or is not JSON: {error.msg}, {where}.") from None
    except (ValueError, RecursionError):
        raise InputError(f"'{path}' is not JSON text in Unicode, or is nested too deep.") from None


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
        statement = parse_statement(data["statement"])
        domain = domain_of(parse_statements(data["where"]) if data["where"].strip() else ())
        shown, described = str(statement), str(domain)
        goals, witness, proofs = _contents(data)
        if goals != [str(obligation) for obligation in obligations(statement, domain)]:
            raise InvalidProofError("its proofs are for another statement or another domain")
        verify(statement, domain, witness, proofs)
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
