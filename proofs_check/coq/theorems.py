"""Which claims have a theorem in ``proofs/Statements.v``, and what a proof may assume."""

import re
from hashlib import sha256

from proofs_check.claims.model import Claim

#: These claims rest on Coq alone. Each was read against its theorem, as the claim is repeated here
#: and with the Statements.v that has this digest. After a change to either, read them again.
READ_AGAINST = "629c5219b5e1828a"
SETTLED = {
    "oswald-zhou": "UNIT: mean(f(x_rpcd(l))) <= (1 - mu/(1 + L)^2)^l*f(x)",
    "largest-eigenvalue": "UNIT: L <= trace(A) = n; 1 - mu/(1 + L)^2 <= 1 - mu/(1 + n)^2",
    "ccd-pi-first-column": "GENERAL: B_pi*e_1 = 0",
    "rpcd-self-adjoint": "GENERAL: A*B_rpcd = B_rpcd'*A",
    "jensen": "GENERAL: norm(mean(x_rpcd(l)))^2 <= mean(norm(x_rpcd(l))^2); "
    "norm(mean(x_rcd(k)))^2 <= mean(norm(x_rcd(k))^2)",
    "radius-is-tight": "GENERAL: rho(B_ccd)^l <= norm(B_ccd^l); rho(B_rpcd)^l <= norm(B_rpcd^l)",
    "rcd-worst-case": "UNIT: norm(B_rcd^k) = rho(B_rcd)^k",
    "unit-scaling": "GENERAL: e_i'*D^(-1/2)*A*D^(-1/2)*e_i = 1; "
    "D^(1/2)*T_i*D^(-1/2) = I - e_i*e_i'*D^(-1/2)*A*D^(-1/2)",
}
THEOREMS = (
    "gamma-inverse", "lemma-4.2", "b-rpcd", "rho-rpcd", "rho-rcd", "norm-s", "norm-g",
    "speed-up", "prop-4.1-i", "prop-4.1-ii", "prop-4.1-iii", "prop-4.2", "prop-4.3-distance",
    "prop-4.3-value", "prop-4.4-distance", "prop-4.4-value", "inequality-41-printed", *SETTLED,
)  # fmt: skip
#: No claims, but the reasons why the theorems mean what they seem to.
LEMMAS = {
    "enumeration": "The means take each order and each coordinate exactly once",
    "epoch-maps": "The matrices of the epochs are the paper's",
    "printed-forms": "The derived closed forms are the printed ones",
    "hypotheses": "The family meets the hypotheses on a general A",
}

_AXIOMS = {
    "reals": r"ClassicalDedekindReals\.(sig_forall_dec|sig_not_dec)",
    "classical logic": r"Classical_Prop\.classic",
    "extensionality": r"FunctionalExtensionality\.functional_extensionality_dep",
    "primitive numbers": r"(PrimInt63|Uint63|Sint63|PrimFloat|FloatAxioms)\.\w+",
}


def coq_name(identifier: str) -> str:
    """An erratum's theorem is its negation, and is named so."""
    return re.sub(r"[-.]", "_", re.sub("-printed$", "-fails", identifier))


def digest(statements: str) -> str:
    """Comments and layout do not count."""
    words = re.sub(r"\(\*.*?\*\)", " ", statements, flags=re.S).split()
    return sha256(" ".join(words).encode()).hexdigest()[:16]


def settles(claim: Claim, statements: str) -> bool:
    """Whether Coq's theorem is the whole of this claim, as it now stands."""
    text = f"{claim.setting.name}: {'; '.join(map(str, claim.statements))}{claim.where}"
    return SETTLED.get(claim.id) == text and digest(statements) == READ_AGAINST


def kind_of(axiom: str) -> str | None:
    """None if it is not allowed."""
    return next((kind for kind, form in _AXIOMS.items() if re.fullmatch(form, axiom)), None)
