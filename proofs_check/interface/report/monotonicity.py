"""The proof that s decreases in t, told as a mathematician would. Its displays are the claims'."""

from collections.abc import Iterator

from numerics.enclosures.precision import working_precision
from proofs_check.audit.results import Audit
from proofs_check.checker.enclosure import Method, bounds_on
from proofs_check.checker.expansions import expansion_of
from proofs_check.checker.patches import patch_of
from proofs_check.checker.proof import Proof, read_rational
from proofs_check.checker.regions import Region
from proofs_check.claims.catalogue import CLAIMS, abbreviations_in
from proofs_check.interface.report.blocks import (
    Block,
    Line,
    Mathematics,
    Paragraph,
    Reference,
    Table,
)
from proofs_check.verdicts import Verdict
from theory.derivation.results import derived
from theory.language.tree import Expr, Statement, substitute

_Y = {Expr("rho_rpcd"): Expr("y")}


def _in_y(statement: Statement) -> Statement:
    return Statement(tuple(substitute(term, _Y) for term in statement.terms), statement.relations)


def proof_of_monotonicity(audit: Audit) -> list[Block]:
    if audit["monotone-ratio"].verdict is not Verdict.PROVED:
        return [Paragraph(["This run did not prove ", Reference("monotone-ratio"), "."])]
    ratio, vanishing, falling, quotient, slope = map(_in_y, CLAIMS["monotone-ratio"].statements)
    definitions = [
        Statement((Expr(a), derived(b)), ("=",)) for a, b in (("y", "rho_rpcd"), ("h", "h"))
    ]
    return [
        Paragraph(
            [
                "The paper reduces Proposition 4.1(i), printed as 4.3(i), to its inequality "
                "(41). It omits the verification, which fails at n = 2. This proof avoids "
                "it. Fix n ≥ 2, and write y for the spectral radius of RPCD's expected epoch, "
                "with α = t/(n−1) and μ = 1−t:"
            ]
        ),
        Mathematics(definitions),
        Paragraph(["The speed-up is a ratio of two functions that vanish at t = 1."], "Step 1"),
        Mathematics([*abbreviations_in(CLAIMS["monotone-ratio"]), ratio, vanishing]),
        Paragraph(
            [
                "The denominator's derivative has no zero. So by the monotone form of l'Hôpital's "
                "rule, s decreases strictly on (0, 1) if the ratio of the derivatives does."
            ],
            "Step 2",
        ),
        Mathematics([falling, quotient]),
        Paragraph(["Differentiate that ratio once more. No logarithm is left."], "Step 3"),
        Mathematics([slope]),
        Paragraph(
            ["It remains to see that the last bracket is positive. In fact, for all n and t,"],
            "Step 4",
        ),
        Mathematics(list(map(_in_y, CLAIMS["curvature"].statements))),
        Paragraph(
            [
                "This is the one step left to the computer. As a function of t and 1/n, the left "
                "side extends analytically to the closed box 0 ≤ t ≤ 1, 0 ≤ 1/n ≤ 1/2: the "
                "quotients in h have removable singularities at t = 0 and n = ∞, whose orders "
                "are found by exact algebra and divided out. On each box below, it is enclosed "
                "by a Taylor polynomial with a rigorous remainder, in ball arithmetic, and the "
                "polynomial is bounded below by its Bernstein coefficients. The boxes cover the "
                "domain, and every bound is positive, which completes the proof."
            ]
        ),
        Table(["n", "t", "Taylor order", "left minus right is at least"], list(_boxes(audit))),
        Paragraph(
            [
                "Steps 1 to 3 are the claim ",
                Reference("monotone-ratio"),
                ", and step 4 is ",
                Reference("curvature"),
                ". The claim ",
                Reference("prop-4.1-i"),
                " also has a direct certificate, which does not use l'Hôpital's rule.",
            ]
        ),
    ]


def _boxes(audit: Audit) -> Iterator[list[Line]]:
    (finding,) = audit["curvature"]._findings
    certified = finding.evidence.certificates[-1]
    expression = certified.proposition.links[0].gap
    for region, leaf in _leaves(Region.of(certified.proposition.domain), certified.proofs[-1]):
        method = Method(leaf["singular"], leaf["rough"], leaf["order"], leaf["bits"])
        patch = patch_of(expression, region, read_rational(leaf["anchor"]))
        expansion = expansion_of(patch, method.singular, method.rough)
        assert expansion is not None
        assert not any(any(scale) for monomial, _ in expansion.terms for scale in monomial)
        with working_precision(64):
            low = bounds_on(patch, method).low
            assert low is not None
            millionths = int((low * 10**6).lower().floor().fmpz())
        cells = (*str(region).split(", "), str(method.order), f"{millionths / 10**6:.6f}")
        yield [[cell] for cell in cells]


def _leaves(region: Region, proof: Proof) -> Iterator[tuple[Region, Proof]]:
    if proof["rule"] == "enclose":
        yield region, proof
        return
    parts = region.parts(proof["along"], read_rational(proof["at"]))
    for part, step in zip(parts, proof["parts"], strict=True):
        yield from _leaves(part, step)
