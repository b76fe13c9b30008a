"""Counterexamples among the two families with equal entries, which the prover reads for every n."""

from dataclasses import replace
from functools import partial

from numerics.certified.check import LARGEST_SIZE
from proofs_check.audit.judge import Finding, judge_link
from proofs_check.checker.proof import read_rational
from proofs_check.claims.model import Claim
from proofs_check.search.isolation import Progress
from proofs_check.verdicts import Verdict
from theory.deadline import time_limit
from theory.language.numerals import rational_text
from theory.reading.meanings import link_of
from theory.reading.propositions import Proposition, Setting, read_domain


def refutation_in(
    family: Setting, link: Proposition, seconds: float, _: Progress
) -> Finding | None:
    """A family's matrices are positive definite with unit diagonal, so they can refute ``link``."""
    sides = (x for part in (*link.links, *link.domain.clauses) for x in (part.left, part.right))
    if any(side.ops & {"at", "limit"} for side in sides):
        return None  # these would change n, and only in a family does A follow
    with time_limit(seconds):
        conditions = [clause.statement for clause in link.domain.clauses]
        domain = read_domain(conditions, family, partial(link_of, family))
        claim = Claim("", "", (), lambda: (link.statement,), family, domain)
        finding = judge_link(claim.links[0], claim)
    case = dict(finding.counterexample or {})
    if finding.verdict is not Verdict.REFUTED or not {"n", family.parameter} <= case.keys():
        return None
    if (n := int(read_rational(case["n"]))) <= LARGEST_SIZE:
        weight = read_rational(case.pop(family.parameter))
        beside = rational_text(1 - weight if family is Setting.DELTA else weight / (1 - n))
        case["A"] = [["1" if i == j else beside for j in range(n)] for i in range(n)]
    where = " with α = t/(n−1)" if family is Setting.FAMILY else ""
    note = f"It fails for {family.value}{where}. {finding.note}"
    return replace(finding, note=note, counterexample=case)
