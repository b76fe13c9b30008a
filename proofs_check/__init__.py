"""rpcd-verify: machine checks of *Randomness and Permutations in Coordinate Descent Methods*.

    >>> import proofs_check as rpcd
    >>> rpcd.prove("s > 3/2").verdict
    'proved'

``__all__`` is the whole public interface. Each name is imported when it is first used, so that
a command pays only for the libraries it needs.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from proofs_check.installation import require_own_packages

if TYPE_CHECKING:
    from proofs_check.audit.results import Audit, ClaimResult
    from proofs_check.coq.results import Formal, Theorem
    from proofs_check.interface.api.analyzing import Analysis, Rate, analyze
    from proofs_check.interface.api.certificates import Recheck, recheck
    from proofs_check.interface.api.checking import check, list_claims, show
    from proofs_check.interface.api.deriving import Derivation, derive, latex, names, parse
    from proofs_check.interface.api.evaluating import evaluate, mpmath_function
    from proofs_check.interface.api.experiments import Simulation, simulate
    from proofs_check.interface.api.exploring import explore, save_explorer
    from proofs_check.interface.api.formalising import formal
    from proofs_check.interface.api.limits import Limit, limit
    from proofs_check.interface.api.outcomes import Outcome
    from proofs_check.interface.api.proving import prove
    from proofs_check.interface.api.values import MatrixValue, Table, Value
    from proofs_check.interface.plots.saving import figures
    from proofs_check.interface.report.writing import write_report
    from proofs_check.verdicts import Verdict
    from theory.errors import DisagreementError, InputError

__all__ = [
    "Analysis",
    "Audit",
    "ClaimResult",
    "Derivation",
    "DisagreementError",
    "Formal",
    "InputError",
    "Limit",
    "MatrixValue",
    "Outcome",
    "Rate",
    "Recheck",
    "Simulation",
    "Table",
    "Theorem",
    "Value",
    "Verdict",
    "analyze",
    "check",
    "derive",
    "evaluate",
    "explore",
    "figures",
    "formal",
    "latex",
    "limit",
    "list_claims",
    "mpmath_function",
    "names",
    "parse",
    "prove",
    "recheck",
    "save_explorer",
    "show",
    "simulate",
    "write_report",
]

_HOMES = {
    "proofs_check.interface.api.analyzing": ("Analysis", "Rate", "analyze"),
    "proofs_check.interface.api.experiments": ("Simulation", "simulate"),
    "proofs_check.interface.plots.saving": ("figures",),
    "proofs_check.interface.api.deriving": ("Derivation", "derive", "latex", "names", "parse"),
    "proofs_check.interface.api.evaluating": ("evaluate", "mpmath_function"),
    "proofs_check.interface.api.values": ("MatrixValue", "Table", "Value"),
    "proofs_check.interface.api.exploring": ("explore", "save_explorer"),
    "proofs_check.interface.api.limits": ("Limit", "limit"),
    "proofs_check.interface.api.outcomes": ("Outcome",),
    "proofs_check.interface.api.proving": ("prove",),
    "proofs_check.interface.api.certificates": ("Recheck", "recheck"),
    "proofs_check.interface.report.writing": ("write_report",),
    "proofs_check.audit.results": ("Audit", "ClaimResult"),
    "proofs_check.interface.api.checking": ("check", "list_claims", "show"),
    "proofs_check.interface.api.formalising": ("formal",),
    "proofs_check.coq.results": ("Formal", "Theorem"),
    "proofs_check.verdicts": ("Verdict",),
    "theory.errors": ("DisagreementError", "InputError"),
}


def __getattr__(name: str) -> Any:
    for module, exported in _HOMES.items():
        if name in exported:
            require_own_packages()
            return getattr(import_module(module), name)
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")


def __dir__() -> list[str]:
    return list(__all__)
