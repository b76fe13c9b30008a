"""The full mutation audit: ``python -m tests.mutation [statements | derivations]``."""

import sys
from collections import Counter

from proofs_check.claims.catalogue import CLAIMS
from tests.mutation import derivations, statements


def audit_statements():
    counts, faults = Counter(), 0
    for claim, kind, mutant in statements.all_mutants(CLAIMS.values()):
        fate = statements.fate_of(claim, kind, mutant)
        counts["still true" if fate.verdict in statements.ACCEPTED else fate.verdict] += 1
        if fate.objection:
            faults += 1
            print("WRONGLY ACCEPTED", fate, flush=True)
    return counts, faults


def audit_derivations():
    counts, faults = Counter(), 0
    for module, site in derivations.all_sites():
        fate = derivations.fate_of(module, site)
        counts[fate["outcome"]] += 1
        if fate["objections"]:
            faults += 1
            print("WRONGLY ACCEPTED", module, site, fate["objections"], flush=True)
    return counts, faults


def main():
    total = 0
    for name, audit in {"statements": audit_statements, "derivations": audit_derivations}.items():
        if name in sys.argv[1:] or not sys.argv[1:]:
            counts, faults = audit()
            summary = ", ".join(f"{count} {outcome}" for outcome, count in counts.most_common())
            print(f"{counts.total()} mutants of {name}: {summary}; {faults} wrongly accepted")
            total += faults
    return bool(total)


sys.exit(main())
