"""The files of the Coq project."""

import re
from collections.abc import Iterable
from importlib.resources import files
from typing import TypeAlias

from proofs_check.coq.formulas import formulas_file
from proofs_check.coq.theorems import LEMMAS, THEOREMS, coq_name
from theory.derivation.results import Formulas, derived

#: The text of each module, by its name.
Sources: TypeAlias = dict[str, str]

OPTIONS = ("-Q", ".", "RPCD")
_PROOFS = files(__package__) / "proofs"
_QUIET = "-ambiguous-paths"  # a warning that Coquelicot gives on loading


def statements() -> str:
    return (_PROOFS / "Statements.v").read_text(encoding="utf-8")


def sources(formulas: Formulas = derived) -> Sources:
    shipped = (x for x in _PROOFS.iterdir() if x.name.endswith(".v"))
    found = {x.name.removesuffix(".v"): x.read_text(encoding="utf-8") for x in shipped}
    return dict(sorted(found.items())) | {"Formula": formulas_file(formulas)}


def required_by(text: str) -> list[str]:
    return " ".join(
        re.findall(r"^From RPCD Require(?: Import| Export)?([\w\s]+)\.", text, re.M)
    ).split()


def home_of(identifier: str, modules: Sources) -> str | None:
    opening = f"Theorem {coq_name(identifier)}_holds "
    return next((module for module, text in modules.items() if opening in text), None)


def check_file(identifiers: Iterable[str], modules: Sources) -> str:
    """It imports nothing, so each name can only mean what Statements.v has made it."""
    homes = {coq_name(x): home_of(x, modules) for x in identifiers}
    lines = [
        "(** Each proof is held to its statement, and its axioms are printed. *)",
        *(f"From RPCD Require {x}." for x in dict.fromkeys(["Statements", *homes.values()])),
    ]
    for name, home in homes.items():
        lines += [
            f"\nDefinition {name} : RPCD.Statements.{name} := RPCD.{home}.{name}_holds.",
            f'Goal True. idtac "Theorem {name}". Abort.',
            f"Print Assumptions {name}.",
        ]
    return "\n".join(lines) + "\n"


def project_files(modules: Sources) -> dict[str, str]:
    """A folder that builds alone, by the names of its files."""
    modules = modules | {"Check": check_file((*THEOREMS, *LEMMAS), modules)}
    written = {f"{module}.v": text for module, text in modules.items()}
    listing = [" ".join(OPTIONS), f"-arg -w -arg {_QUIET}", *written, ""]
    return written | {"_CoqProject": "\n".join(listing)}
