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
        (461,),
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
            gist="The last step of Remark 4.6 points the wrong way.",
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
        (),
        "1 - mu/n > 1 - 2*mu/(n*(1 + mu))",
        reading="So the 'tighter guarantee' of Section 4.2 is read as meaning (31).",
    ),
    Claim(
        "prop-4.4-distance",
        "RPCD's bound on the mean-square error",
        (492,),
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
        "bounds-attained",
        "From the vector of ones, one step attains each of the four bounds",
        (470, 501),
        (
            "mean_i(norm(T_i*ones)^2) = norm_Q*n",
            "mean_i(f(T_i*ones)) = (1 - mu/n)*f(ones)",
            "mean_P(norm(T_pi*ones)^2) = norm_S*n",
            "mean_P(f(T_pi*ones)) = norm_G*f(ones)",
        ),
        reading="This is the tightness of Figures 2 and 3. Over many steps the exact rates apply.",
    ),
    Claim(
        "rpcd-bounds-tighter",
        "RPCD's bounds are below RCD's, and those on the distance are the tighter",
        (488, 513),
        ("norm_S < norm_Q^n", "norm_G < (1 - mu/n)^n", "norm_S < norm_G", "norm_Q < 1 - mu/n"),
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
