"""What a run of Coq adds to the verdict on a claim."""

from proofs_check.audit.judge import Finding
from proofs_check.claims.model import Claim
from proofs_check.coq.project import statements
from proofs_check.coq.results import Formal
from proofs_check.coq.theorems import coq_name, settles
from proofs_check.symbolic.goals import Evidence
from proofs_check.verdicts import Verdict


def with_coq(
    claim: Claim, findings: list[Finding], formal: Formal | None
) -> tuple[str | None, list[Finding], Verdict]:
    """A remark, the findings and the expected verdict. Only a tested link can become proved."""
    theorems = () if formal is None else formal.theorems
    theorem = next((x for x in theorems if x.id == claim.id), None)
    if formal is None or theorem is None:
        return None, findings, claim.expected
    name = f"{coq_name(claim.id)} of Statements.v"
    is_settled = settles(claim, statements())
    expected = Verdict.PROVED if is_settled else claim.expected
    if failed := [x for x in (theorem, *formal.lemmas) if not x.checked]:
        return f"Coq did not check {coq_name(failed[0].id)}. {failed[0].note}", findings, expected
    if is_settled:
        findings = [_proved(x) if x.verdict is Verdict.TESTED else x for x in findings]
    scope = "a counterexample" if claim.erratum else "the result"
    return (
        f"Coq checked {scope} as it stands in {name}. Axioms: {theorem.assumes}.",
        findings,
        expected,
    )


def _proved(finding: Finding) -> Finding:
    """In Coq, mu and L bound the quadratic form or are eigenvalues. Ours are both."""
    evidence = Evidence()
    if any({"mu", "lambda_max", "L"} & term.ops for term in finding.link.terms):
        evidence.facts.add("spectral-theorem")
    return Finding(
        finding.link,
        Verdict.PROVED,
        "By Coq, after sampling found no counterexample.",
        None,
        evidence,
    )
