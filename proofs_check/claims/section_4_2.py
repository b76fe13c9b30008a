"""Section 4.2: bounds on the mean squared distance and the mean objective."""

from proofs_check.claims.model import Claim, Erratum, Fault

PRINTED_NORM_S = (
    "1 - 2*mu/n*(((1 + alpha)^n - 1)/alpha) + mu^2/n*(((1 + alpha)^(2*n) - 1)/(alpha*(alpha + 2)))"
)
PRINTED_NORM_G = "1 - mu/n*(((1 + alpha)^(2*n) - 1)/(alpha*(alpha + 2)))"

CLAIMS = [
    Claim(
        "lyapunov-bounds-printed",
        "The left side of (15) bounds twice the squared distance",
        (457,),
        "norm(x)^2/2 + f(x) >= 2*norm(x)^2",
        erratum=Erratum(Fault.SLIP, "lyapunov-bounds", "It bounds half of it, not twice it."),
    ),
    Claim(
        "lyapunov-bounds",
        "The left side of (15) bounds half the squared distance, and the objective",
        (457,),
        ("norm(x)^2/2 + f(x) >= norm(x)^2/2", "norm(x)^2/2 + f(x) >= f(x)"),
    ),
    Claim(
        "prop-4.3-distance",
        "RCD's bound on the mean-square error",
        (461, 470),
        "mean(norm(x_rcd(k))^2) <= (1 - 2*mu/n + mu^2/n)^k*norm(x)^2",
        uses=("rcd-second-moment", "norm-q"),
    ),
    Claim(
        "prop-4.3-value",
        "RCD's bound on the mean objective",
        (465,),
        "mean(f(x_rcd(k))) <= (1 - mu/n)^k*f(x)",
        uses=("rcd-objective",),
    ),
    Claim(
        "remark-4.6-printed",
        "The chain that compares (31) with (15)",
        (484,),
        "1 - 2*mu/n + mu^2/n < 1 - 2*mu/n + 2*mu^2/n = 1 - 2*mu*(1 - mu)/n "
        "= 1 - 2*mu*(1 - mu^2)/(n*(1 + mu)) < 1 - 2*mu/(n*(1 + mu))",
        erratum=Erratum(
            Fault.GAP,
            "remark-4.6",
            "The last link points the wrong way for every μ, because the first gives away too "
            "much. The conclusion holds, since (2 − μ)(1 + μ) > 2.",
        ),
    ),
    Claim(
        "remark-4.6",
        "The rate in (31) is below that in (15)",
        (483, 457),
        "1 - 2*mu/n + mu^2/n = 1 - mu*(2 - mu)/n < 1 - 2*mu/(n*(1 + mu))",
    ),
    Claim(
        "rcd-value-rate",
        "The rate in (32) is above that in (15)",
        (457,),
        "1 - mu/n > 1 - 2*mu/(n*(1 + mu))",
        reading="So 'a tighter guarantee' is read as meaning (31), as Remark 4.6 does.",
    ),
    Claim(
        "prop-4.4-distance",
        "RPCD's bound on the mean-square error",
        (492, 501),
        f"mean(norm(x_rpcd(l))^2) <= ({PRINTED_NORM_S})^l*norm(x)^2",
        uses=("rpcd-second-moment", "norm-s"),
    ),
    Claim(
        "prop-4.4-value",
        "RPCD's bound on the mean objective",
        (496,),
        f"mean(f(x_rpcd(l))) <= ({PRINTED_NORM_G})^l*f(x)",
        uses=("rpcd-objective", "norm-g"),
    ),
    Claim(
        "rpcd-bounds-tighter",
        "RPCD's two bounds are below RCD's",
        (488, 513),
        ("norm_S < norm_Q^n", "norm_G < (1 - mu/n)^n", "norm_S < norm_G"),
    ),
    Claim(
        "s-tilde",
        "The derived s̃ is the printed one",
        (514,),
        f"s_tilde = -log({PRINTED_NORM_S})/(-n*log(1 - 2*mu/n + mu^2/n))",
    ),
    Claim(
        "s-tilde-limit",
        "s̃ has the same limit as s when t → 1",
        (517,),
        "limit(s_tilde, t, 1) = g(n)",
    ),
]
