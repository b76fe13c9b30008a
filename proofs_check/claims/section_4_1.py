"""Sections 4 and 4.1, with Appendix A: the family, its expected iteration matrices, and s."""

from functools import partial

from proofs_check.claims.model import Claim, Erratum, Fault, Setting

_RADIUS = ("rho-rpcd",)
_BOUNDS = ("prop-4.4-distance", "prop-4.4-value")
_SPEED_UP = ("prop-4.1-i", "prop-4.1-ii", "prop-4.1-iii", "prop-4.2")
towards_radius = partial(Claim, step_of=_RADIUS)

CLAIMS = [
    Claim(
        "family",
        "The family and its two eigenvalues",
        (324, 323, 327, 454),
        (
            "A = (1 + alpha)*I - alpha*ones*ones' = delta*I + (1 - delta)*ones*ones'",
            "A*ones = (1 - (n - 1)*alpha)*ones",
            "A*(I - ones*ones'/n) = (1 + alpha)*(I - ones*ones'/n)",
            "lambda_min(A) = mu = 1 - t = 1 - alpha*(n - 1) > 0",
        ),
    ),
    Claim(
        "conditioning",
        "The condition number grows with α, from 1 to infinity",
        (327,),
        (
            "L/mu = (1 + alpha)/mu",
            "diff((1 + alpha)/mu, t) > 0",
            "limit((1 + alpha)/mu, t, 0) = 1",
            "limit((1 + alpha)/mu, t, 1) = oo",
        ),
    ),
    Claim(
        "dominance-printed",
        "t is the sum of a row's off-diagonal entries",
        (328,),
        "(A - D)*ones = alpha*(n - 1)*ones",
        erratum=Erratum(
            Fault.SLIP, "dominance", "The off-diagonal entries are negative, so (22) needs moduli."
        ),
    ),
    Claim(
        "dominance",
        "t is the sum of the moduli of a row's off-diagonal entries",
        (328,),
        ("D - A >= 0", "(D - A)*ones = alpha*(n - 1)*ones", "0 < t = alpha*(n - 1) < 1"),
    ),
    towards_radius(
        "order-invariance",
        "Every order has the same epoch matrix",
        (339, 442),
        ("B_pi = B_ccd", "B_rpcd = mean_P(P*B_ccd*P')", "A*P' = P'*A"),
        step_of=(*_RADIUS, *_BOUNDS),
    ),
    towards_radius(
        "ccd-by-gamma",
        "B_CCD in terms of Γ",
        (340, 343),
        (
            "B_ccd = (I - N)^(-1)*N' = I - (I - N)^(-1)*(I - N - N') = I - Gamma_inv*A",
            "Gamma = I - N",
        ),
        Setting.UNIT,
    ),
    towards_radius(
        "rpcd-by-gamma",
        "B_RPCD in terms of Γ",
        (344,),
        "B_rpcd = mean_P(P*B_ccd*P') = mean_P(P*(I - Gamma_inv*A)*P') "
        "= I - mean_P(P*Gamma_inv*P')*A",
    ),
    towards_radius(
        "gamma-inverse",
        "The inverse of Γ is a Toeplitz matrix",
        (348, 352),
        "Gamma_inv = matrix(alpha*(1 + alpha)^(i - j - 1), 1, 0)",
        step_of=(*_RADIUS, "vector-c"),
    ),
    towards_radius(
        "lemma-4.1",
        "Averaging over permutations averages the diagonal and the rest separately",
        (360, 364),
        "mean_P(P*M*P') = (trace(M)/n - (ones'*M*ones - trace(M))/(n*(n - 1)))*I "
        "+ (ones'*M*ones - trace(M))/(n*(n - 1))*ones*ones'",
        Setting.GENERAL,
        step_of=(*_RADIUS, *_BOUNDS),
    ),
    towards_radius(
        "mean-gamma-inverse",
        "The mean of the permuted inverse of Γ",
        (370,),
        "mean_P(P*Gamma_inv*P') = (1 - gamma)*I + gamma*ones*ones'",
        uses=("lemma-4.1",),
    ),
    towards_radius(
        "lemma-4.2",
        "Mean off-diagonal entry of the inverse of Γ",
        (376,),
        "gamma = ((1 + alpha)^n - alpha*n - 1)/(alpha*n*(n - 1))",
        uses=("mean-gamma-inverse",),
    ),
    Claim(
        "lemma-4.2-proof",
        "The sums in the proof of Lemma 4.2",
        (578,),
        "gamma = sum(j, 0, n - 2, (n - 1 - j)*alpha*(1 + alpha)^j)/(n*(n - 1)) "
        "= alpha/n*sum(j, 0, n - 2, (1 + alpha)^j) "
        "- alpha/(n*(n - 1))*sum(j, 0, n - 2, j*(1 + alpha)^j) "
        "= ((1 + alpha)^(n - 1) - 1)/n - (1 + alpha)^(n - 1)/n "
        "+ ((1 + alpha)^n - 1 - alpha)/(alpha*n*(n - 1)) "
        "= ((1 + alpha)^n - alpha*n - 1)/(alpha*n*(n - 1))",
        step_of=("lemma-4.2",),
    ),
    Claim(
        "lemma-A.1",
        "The geometric sum, and the sum with weights j",
        (585, 588),
        (
            "sum(j, 0, k, j*eta^j) "
            "= (k + 1)*eta^(k + 1)/(eta - 1) - (eta^(k + 1) - 1)*eta/(eta - 1)^2",
            "sum(j, 0, k, eta^j) = (eta^(k + 1) - 1)/(eta - 1)",
            "sum(j, 0, k, j*eta^j) = eta*diff((eta^(k + 1) - 1)/(eta - 1), eta)",
        ),
        where="eta != 1",
        step_of=("lemma-4.2-proof",),
        reading="The algebra is done for η > 0. For each k both sides are rational functions of η.",
    ),
    towards_radius(
        "b-rpcd-printed",
        "B_RPCD, with the diagonal as printed",
        (381,),
        "B_rpcd = I - mean_P(P*Gamma_inv*P')*A = ((n - 1)*gamma - beta)*I + beta*ones*ones'",
        erratum=Erratum(
            Fault.SLIP,
            "b-rpcd",
            "The diagonal lacks a factor α. The next display uses the right value.",
        ),
    ),
    Claim(
        "b-rpcd",
        "B_RPCD",
        (381,),
        "B_rpcd = I - mean_P(P*Gamma_inv*P')*A = ((n - 1)*alpha*gamma - beta)*I + beta*ones*ones'",
        uses=("rpcd-by-gamma", "lemma-4.2", "beta"),
    ),
    towards_radius(
        "beta",
        "The off-diagonal entry of B_RPCD",
        (385,),
        "beta = alpha - gamma + alpha*gamma*(n - 2)",
    ),
    towards_radius(
        "b-rpcd-positive",
        "B_CCD is non-negative, and B_RPCD is positive",
        (388,),
        ("B_ccd >= 0", "entry(B_ccd, 2, 2) > 0", "entry(B_ccd, 1, 2) > 0", "B_rpcd > 0"),
    ),
    towards_radius(
        "row-sum",
        "The radius of B_RPCD is its row sum",
        (389,),
        (
            "B_rpcd*ones = rho(B_rpcd)*ones",
            "rho(B_rpcd) = (n - 1)*(gamma*alpha + beta) "
            "= (n - 1)*(alpha - gamma + alpha*gamma*(n - 1)) "
            "= 1 - (1 - alpha*(n - 1))*(1 + gamma*(n - 1))",
        ),
        uses=("b-rpcd",),
    ),
    Claim(
        "rho-rpcd",
        "The spectral radius of B_RPCD",
        (396,),
        "rho(B_rpcd) = 1 - (1 - alpha*(n - 1))*((1 + alpha)^n - 1)/(alpha*n) "
        "= 1 - (1 - t)/n*(((1 + t/(n - 1))^n - 1)/(t/(n - 1)))",
        uses=("row-sum",),
        step_of=_SPEED_UP,
    ),
    Claim("b-rcd", "B_RCD", (402,), "B_rcd = I - 1/n*A", Setting.UNIT, step_of=("rho-rcd",)),
    Claim(
        "rho-rcd",
        "RCD's radius per epoch",
        (406,),
        "rho(B_rcd)^n = (1 - 1/n*lambda_min(A))^n = (1 - (1 - t)/n)^n",
        uses=("b-rcd",),
        step_of=_SPEED_UP,
    ),
    Claim(
        "speed-up",
        "The derived s is the printed one",
        (410,),
        "s = -log(rho(B_rpcd))/(-log(rho(B_rcd)^n))",
        uses=("rho-rpcd", "rho-rcd"),
        reading="It is the ratio of the numbers of epochs as ε → 0, from the worst start.",
    ),
    Claim(
        "prop-4.1-i",
        "s decreases strictly in t",
        (418, 427),
        "diff(s, t) < 0",
        uses=("speed-up", "monotone-ratio"),
        step_of=("speed-up-exceeds-one",),
    ),
    Claim(
        "prop-4.1-ii",
        "s tends to infinity as t → 0",
        (419,),
        "limit(s, t, 0) = oo",
        uses=("speed-up",),
    ),
    Claim(
        "prop-4.1-iii",
        "g(n) rises from 3/2 towards e − 1",
        (420, 421),
        (
            "limit(s, t, 1) = g(n)",
            "3/2 <= g(n) < E - 1",
            "g(n + 1) > g(n)",
            "g(2) = 3/2",
            "limit(g(n), n, oo) = E - 1",
        ),
        uses=("speed-up",),
        step_of=("speed-up-exceeds-one",),
    ),
    Claim(
        "speed-up-exceeds-one",
        "RPCD's radius is always the smaller",
        (440, 413, 685),
        "s > 1",
        uses=("speed-up",),
        step_of=("prop-4.2",),
    ),
    Claim(
        "prop-4.2",
        "CCD beats RPCD, which beats RCD",
        (446,),
        "rho(B_ccd) < rho(B_rpcd) < rho(B_rcd)^n",
        uses=("ccd-bound", "ccd-bound-below-rpcd", "speed-up-exceeds-one"),
    ),
]
