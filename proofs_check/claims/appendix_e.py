"""Appendix E: the bounds for RPCD."""

from functools import partial

from proofs_check.claims.model import Claim, Erratum, Fault, Method
from proofs_check.claims.section_4_2 import PRINTED_NORM_G, PRINTED_NORM_S

distance = partial(Claim, step_of=("prop-4.4-distance",))
value = partial(Claim, step_of=("prop-4.4-value",))

_SIMILAR = "A^(1/2)*B_ccd*A^(-1/2)"
_TERM = "(gamma_E*c_i - sigma*c_1)"
_START = "1 - 2*mu/n*c_1 + mu/n"
_SQUARES = "(gamma_E^2*c_2^2 - 2*gamma_E*sigma*c_1^2 + n*sigma^2*c_1^2)"


def _objective_chain(factor: str) -> str:
    scaled = "norm(mean_P(A^(-1/2)*P*B_ccd'*A*B_ccd*P'*A^(-1/2)))"
    return (
        f"mean_P(f(T_pi*x)) = x'*mean_P(P*B_ccd'*P'*A*P*B_ccd*P')*x{factor} "
        f"= x'*mean_P(P*B_ccd'*A*B_ccd*P')*x{factor} <= {scaled}*norm(A^(1/2)*x)^2{factor} "
        f"= {scaled}*f(x) = norm(mean_P(P*A^(-1/2)*B_ccd'*A*B_ccd*A^(-1/2)*P'))*f(x) = norm(G)*f(x)"
    )


CLAIMS = [
    distance("rpcd-epoch", "An RPCD epoch on the family", (740,), "T_pi*x = P*B_ccd*P'*x"),
    distance(
        "rpcd-second-moment",
        "The mean squared distance after one RPCD epoch",
        (744, 747),
        (
            "mean_P(norm(T_pi*x)^2) = x'*mean_P(P*B_ccd'*B_ccd*P')*x <= norm(S)*norm(x)^2",
            "S = mean_P(P*B_ccd'*B_ccd*P')",
        ),
    ),
    distance(
        "rpcd-decay",
        "The recursion, unrolled",
        (748,),
        "mean(norm(x_rpcd(l))^2) <= norm(S)^l*norm(x)^2",
    ),
    distance(
        "s-by-lemma",
        "S by Lemma 4.1",
        (752, 756),
        "S = tau_1*I + tau_2*ones*ones'",
        uses=("lemma-4.1",),
    ),
    distance(
        "s-positive-printed",
        "S has positive entries",
        (759,),
        "S > 0",
        reading="The first row of BᵀB is zero, so its 'positive entries' are read as some entries.",
        erratum=Erratum(
            Fault.HYPOTHESIS,
            "s-positive",
            "At n = 2, S is a multiple of I. Non-negative entries are enough for (46).",
            gist="S has zero entries at n = 2.",
        ),
    ),
    Claim("s-positive", "For n ≥ 3, S has positive entries", (759,), "S > 0", where="n >= 3"),
    distance(
        "s-radius",
        "S is non-negative, and its norm is its row sum",
        (760, 759),
        (
            "entry(B_ccd'*B_ccd, 2, 2) > 0",
            "S >= 0",
            "norm(S) = rho(S) = tau_1 + n*tau_2 = 1/n*ones'*S*ones",
        ),
        uses=("s-by-lemma",),
    ),
    distance(
        "ccd-entries",
        "The entries of B_CCD",
        (764,),
        "B_ccd = I - Gamma_inv*A = matrix(alpha*((1 + alpha)^(i - 1) - (1 + alpha)^(i - j)), "
        "alpha*((1 + alpha)^(i - 1) - (1 + alpha)^(i - j)), alpha*(1 + alpha)^(i - 1))",
        step_of=("prop-4.4-distance", "b-rpcd-positive"),
    ),
    distance(
        "ccd-row-sums",
        "The row sums of B_CCD",
        (775,),
        "B_ccd*ones = vector(1 - mu*(1 + alpha)^(i - 1))",
        uses=("ccd-entries",),
    ),
    distance(
        "norm-s",
        "The norm of S",
        (779, 771),
        "norm(S) = 1/n*ones'*B_ccd'*B_ccd*ones = 1/n*norm(B_ccd*ones)^2 "
        "= 1/n*sum(i, 1, n, (1 - mu*(1 + alpha)^(i - 1))^2) "
        "= 1/n*sum(i, 1, n, 1 - 2*mu*(1 + alpha)^(i - 1) + mu^2*(1 + alpha)^(2*(i - 1))) "
        f"= {PRINTED_NORM_S}",
        uses=("s-radius", "ccd-row-sums"),
    ),
    value(
        "rpcd-objective-printed",
        "The objective after one RPCD epoch, without the factor ½",
        (786,),
        _objective_chain(""),
        erratum=Erratum(
            Fault.SLIP,
            "rpcd-objective",
            "A ½ is dropped in the first line and regained in the fourth, so the two cancel.",
        ),
    ),
    Claim(
        "rpcd-objective",
        "The objective after one RPCD epoch",
        (786, 794),
        _objective_chain("/2"),
        reading="The equalities hold because A and its root commute with P, not by symmetry alone.",
    ),
    value(
        "similar-non-negative",
        "The matrix similar to B_CCD is non-negative",
        (794,),
        f"{_SIMILAR} >= 0",
        method=Method.ENTRIES,
        sizes=(2, 3, 4),
        reading="Our proof of (49) does not need this: it compares the two eigenvalues of G.",
    ),
    value(
        "g-radius",
        "The norm of G is its row sum",
        (795,),
        f"norm(G) = rho(G) = 1/n*norm({_SIMILAR}*ones)^2 "
        "= 1/n*norm(ones - A^(1/2)*Gamma_inv*A^(1/2)*ones)^2",
        uses=("lemma-4.1",),
    ),
    value(
        "root-of-a",
        "The square root of A",
        (798, 799),
        (
            "A^(1/2) = gamma_E*I - sigma*ones*ones'",
            "A^(1/2)*ones = (gamma_E - n*sigma)*ones = sqrt(mu)*ones",
        ),
    ),
    value(
        "vector-c",
        "The row sums of the inverse of Γ",
        (800, 804),
        (
            "Gamma_inv*A^(1/2)*ones = sqrt(mu)*c",
            "c = vector(1 + sum(j, 0, i - 2, alpha*(1 + alpha)^j)) = vector(c_i)",
        ),
    ),
    value(
        "root-times-c",
        "The root of A applied to them",
        (815,),
        (
            "A^(1/2)*Gamma_inv*A^(1/2)*ones = sqrt(mu)*(gamma_E*c - sigma*c_1*ones)",
            "c_1 = ((1 + alpha)^n - 1)/alpha",
        ),
    ),
    value(
        "g-expanded",
        "The norm of G, expanded",
        (819,),
        f"norm(G) = 1/n*sum(i, 1, n, (1 - sqrt(mu)*{_TERM})^2) "
        f"= 1 - 2*sqrt(mu)/n*sum(i, 1, n, {_TERM}) + mu/n*sum(i, 1, n, {_TERM}^2) "
        "= 1 - 2*sqrt(mu)/n*(gamma_E - n*sigma)*c_1 "
        "+ mu/n*sum(i, 1, n, gamma_E^2*c_i^2 - 2*gamma_E*sigma*c_1*c_i + sigma^2*c_1^2) "
        f"= {_START}*{_SQUARES}",
        uses=("g-radius", "root-times-c"),
    ),
    value(
        "norms-of-c",
        "The two norms of c",
        (825,),
        (
            "c_2^2 = ((1 + alpha)^(2*n) - 1)/(alpha*(alpha + 2))",
            "c_1^2 = ((1 + alpha)^(2*n) - 2*(1 + alpha)^n + 1)/alpha^2",
        ),
    ),
    value(
        "norm-g",
        "The norm of G",
        (829,),
        f"norm(G) = {_START}*(gamma_E^2*c_2^2 - gamma_E*sigma*c_1^2 "
        "+ sigma*(n*sigma - gamma_E)*c_1^2) "
        f"= {_START}*((1 + alpha)*c_2^2 - (1 + alpha - (1 - alpha*(n - 1)))/n*c_1^2) "
        f"= {_START}*((1 + alpha)*c_2^2 - alpha*c_1^2) "
        f"= {_START}*((1 + alpha)*(((1 + alpha)^(2*n) - 1)/(alpha*(alpha + 2))) "
        "- ((1 + alpha)^(2*n) - 2*(1 + alpha)^n + 1)/alpha) "
        f"= {PRINTED_NORM_G}",
        uses=("g-expanded", "norms-of-c"),
    ),
]
