"""``recheck``: certificates from files, and from earlier releases."""

import json
import os
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from proofs_check.checker.certificate import (
    Recheck,
    certificate_of,
    check_certificate,
    proposition_of,
)
from proofs_check.search.prover import decide
from proofs_check.verdicts import Verdict
from theory.errors import InputError
from theory.language.tree import Expr, substitute, walk
from theory.reading.formulas import expand

MAX_BYTES = 20_000_000


def recheck(certificate: str | os.PathLike[str] | Mapping[str, Any]) -> Recheck:
    """Validate a certificate, given as a path or as JSON data, without any search."""
    data = dict(certificate) if isinstance(certificate, Mapping) else _read(certificate)
    result = check_certificate(data)
    migrated = None if result else _migrated(data)
    return result if migrated is None else check_certificate(migrated)


def _migrated(data: dict[str, Any]) -> dict[str, Any] | None:
    """A new certificate, in the one case where version 1.0's steps do not fit today's reading.

    Its rules took an exponent such as n + -n + 2 for a variable, and so the base for positive.
    """
    try:
        proposition = proposition_of(data["statement"], data["where"])
        links = (*proposition.links, *proposition.domain.clauses)
        nodes = (node for link in links for side in link.sides for node in walk(side.written))
        if not any(map(_has_disguised_exponent, nodes)):
            return None
        decision = decide(proposition, 30)
    except InputError:
        return None
    if decision.verdict is not Verdict.PROVED or decision.point is None:
        return None
    return certificate_of(proposition, data["where"], decision.point, decision.proofs)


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
