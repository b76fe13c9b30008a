"""Certificates as versioned JSON, and ``recheck``.

A result shows the statement as it is printed from what was checked, so a misreading would show.
"""

import json
import os
from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path
from typing import Any

from numerics.certified import records
from proofs_check.checker.obligations import obligations, verify
from proofs_check.checker.proof import InvalidProofError, Proof, format_needed, read_rational
from proofs_check.checker.regions import Point
from proofs_check.interface.api.arguments import derive_names_in, proposition_of, require_seconds
from proofs_check.search.isolation import Progress, within
from proofs_check.search.prover import decide
from proofs_check.verdicts import Verdict
from theory.deadline import OutOfTimeError
from theory.errors import InputError, OutOfReachError
from theory.language.tree import Expr, substitute, walk
from theory.reading.formulas import expand
from theory.reading.propositions import Proposition

MAX_BYTES = 20_000_000
FORMATS = (1, 2)
KIND = "rpcd-verify certificate"
#: The default time limit for a certificate of rates. Their sizes do not tell the work.
RATE_SECONDS = 600

_SCALAR_PART = "only the scalar part of a proof, whose one real variable is called t"
_FIELDS = {"statement": str, "where": str, "witness": dict, "obligations": list}


@dataclass(frozen=True, repr=False)
class Recheck:
    """Whether a certificate proves ``statement`` on ``domain``, and if not, the ``reason``."""

    valid: bool
    statement: str
    domain: str
    reason: str = ""
    finished: bool = True  # if not, it may yet be valid

    def __bool__(self) -> bool:
        return self.valid

    def __repr__(self) -> str:
        if self.valid:
            statement = self.statement.replace("; ", ";\n  ")
            return f"valid: {statement} for {self.domain}" + (self.reason and f" ({self.reason})")
        return f"{'not valid' if self.finished else 'not decided'}: {self.reason}"

    def as_json(self) -> dict[str, Any]:
        return vars(self).copy()


def certificate_of(
    proposition: Proposition, where: str, witness: Point, proofs: list[Proof]
) -> dict[str, Any]:
    goals = obligations(proposition)
    return {
        "kind": KIND,
        "format": format_needed(proofs),
        "statement": str(proposition),
        "where": where,
        "witness": witness.as_json(),
        "obligations": [
            {"goal": str(goal), "proof": proof} for goal, proof in zip(goals, proofs, strict=True)
        ],
    }


def bundle_of(parts: list[Any], origin: str) -> dict[str, Any]:
    """Certificates for the scalar steps of a proof. Its ``origin`` is a remark, never checked."""
    return {"kind": KIND, "format": 2, "origin": origin, "parts": parts}


def certificate_of_rates(record: dict[str, Any]) -> dict[str, Any]:
    return {"kind": KIND, "format": 2, **record}


def _require_fields(data: Any) -> None:
    if not isinstance(data, dict) or data.get("kind") != KIND:
        raise InputError("This is not a certificate. 'rpcd prove --certificate FILE' writes one.")
    if data.get("format") not in FORMATS:
        found = data.get("format")
        raise InputError(f"The certificate has format {found!r}. This version reads 1 and 2.")
    for key, kind in _FIELDS.items():
        if not isinstance(data.get(key), kind):
            raise InputError(f"The certificate's '{key}' is missing or of the wrong type.")


def _checked(data: dict[str, Any]) -> Recheck:
    """Rebuild the obligations from the statement alone, and check the proof of each."""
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


def recheck(
    certificate: str | os.PathLike[str] | Mapping[str, Any], *, timeout: float | None = None
) -> Recheck:
    """Validate a certificate, given as a path or as JSON data, without any search.

    The default ``timeout`` is 10 s, and 1 s more for each kilobyte of the certificate. For the
    rates of a matrix it is 600 s.
    """
    data = dict(certificate) if isinstance(certificate, Mapping) else _read(certificate)
    is_second = isinstance(data, dict) and (data.get("kind"), data.get("format")) == (KIND, 2)
    if is_second and "rates" in data:
        seconds = RATE_SECONDS if timeout is None else timeout
        return _in_time(seconds, partial(_rates_rechecked, data), "", "")
    is_bundle = is_second and "parts" in data
    parts = data["parts"] if is_bundle else [data]
    if not (isinstance(parts, list) and parts):
        raise InputError("The certificate's 'parts' is empty or of the wrong type.")
    for part in parts:
        _require_fields(part)
        derive_names_in(f"{part['statement']} {part['where']}")
    seconds = 10 + _length(data) // 1000 if timeout is None else timeout
    work = partial(_all_rechecked, parts) if is_bundle else partial(_rechecked, data)
    return _in_time(seconds, work, parts[0]["statement"], parts[0]["where"])


def _in_time(
    seconds: float, work: Callable[[Progress], Recheck], statement: str, domain: str
) -> Recheck:
    require_seconds(seconds)
    try:
        return within(seconds, work)
    except (OutOfTimeError, OutOfReachError) as error:
        reason = str(error) or f"the time limit of {seconds:g} s was reached; --timeout raises it"
        return Recheck(False, statement, domain, reason, finished=False)


def _rates_rechecked(data: dict[str, Any], _: Progress) -> Recheck:
    try:
        shown = records.validated(data)
    except (InputError, OutOfReachError) as error:
        return Recheck(False, "", "", str(error))
    except ZeroDivisionError:
        return Recheck(False, "", "", "its precision is too low to invert the matrix")
    rows = data["matrix"]
    matrix = "A = [" + ", ".join(f"[{', '.join(row)}]" for row in rows) + "]"
    if len(matrix) > 400:
        matrix = f"the {len(rows)} × {len(rows)} matrix in the certificate"
    return Recheck(True, "; ".join(shown), f"{matrix}, scaled to unit diagonal")


def _length(data: dict[str, Any]) -> int:
    try:
        return len(json.dumps(data, default=str))
    except (RecursionError, TypeError, ValueError):
        return 0


def _all_rechecked(parts: list[dict[str, Any]], progress: Progress) -> Recheck:
    """It shows the scalar steps, and says nothing of the statement that they came from."""
    results = [_rechecked(part, progress) for part in parts]
    if failed := [result for result in results if not result]:
        return failed[0]
    domains = [result.domain for result in results]
    domain = domains[0] if len(set(domains)) == 1 else f"{'; '.join(domains)}, respectively"
    statements = "; ".join(result.statement for result in results)
    return Recheck(True, statements, domain, _SCALAR_PART)


def _rechecked(data: dict[str, Any], _: Progress) -> Recheck:
    result = _checked(data)
    migrated = None if result else _migrated(data)
    if migrated is None or not (again := _checked(migrated)):
        return result
    return replace(again, reason="its steps are for an older reading, so it was proved anew")


def _migrated(data: dict[str, Any]) -> dict[str, Any] | None:
    """A new certificate, in the one case where version 1.0's steps do not fit today's reading.

    Its rules took an exponent such as n + -n + 2 for a variable, and so the base for positive.
    """
    try:
        proposition = proposition_of(data["statement"], data["where"])
        links = (*proposition.links, *proposition.domain.clauses)
        nodes = (node for link in links for side in link.sides for node in walk(side.written))
        goals, _, proofs = _contents(data)
        fits = goals == list(map(str, obligations(proposition))) and any(map(_reads_shapes, proofs))
        if not (fits and any(map(_has_disguised_exponent, nodes))):
            return None
        decision = decide(proposition, 30)
    except (InputError, InvalidProofError, RecursionError):
        return None
    if decision.verdict is not Verdict.PROVED or decision.point is None:
        return None
    return certificate_of(proposition, data["where"], decision.point, decision.proofs)


def _reads_shapes(proof: Any) -> bool:
    """Whether it has a rule that depends on how an exponent is written."""
    if not isinstance(proof, dict) or not isinstance(parts := proof.get("parts", []), list):
        return False
    return proof.get("rule") in ("terms", "factor", "isolate") or any(map(_reads_shapes, parts))


def _has_disguised_exponent(node: Expr) -> bool:
    exponent = expand(node.args[1]) if node.op == "pow" else None
    return exponent is not None and not exponent.is_number and substitute(exponent, {}).is_number


def _read(path: str | os.PathLike[str]) -> Any:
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
