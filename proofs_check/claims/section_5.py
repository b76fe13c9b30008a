"""Section 5: what the paper observes in its experiments."""

from proofs_check.claims.model import Claim

CLAIMS = [
    Claim(
        "leading-eigenvector",
        "The vector of ones is the leading eigenvector of both expected iteration matrices",
        (520,),
        (
            "abs(entry(B_rpcd, 1, 1) - entry(B_rpcd, 1, 2)) < ones'*B_rpcd*ones/n",
            "abs(entry(B_rcd, 1, 1) - entry(B_rcd, 1, 2)) < ones'*B_rcd*ones/n",
        ),
        reading="It is the expected iterate that becomes collinear with it. A single run's does not.",
    ),
]
