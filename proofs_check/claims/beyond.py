"""Results of ours: what the paper leaves open, reads off a plot, or needs another proof for."""

from proofs_check.claims.model import Claim, Setting

_Y1, _Y2 = "diff(rho_rpcd, t)", "diff(diff(rho_rpcd, t), t)"
#: With y = ρ(B_RPCD) and ε = 1/(n-1), this is (1 + εt)(y'² - y y'') - ε y y'.
CURVATURE = f"(1 + alpha)*({_Y1}^2 - rho_rpcd*{_Y2}) - rho_rpcd*{_Y1}/(n - 1)"
_KIM_LEE_YUN = "max((1 - 1/n)^n, (1 - delta/n)^(2*n))"

CLAIMS = [
    Claim(
        "curvature",
        "The inequality to which the monotonicity of s reduces",
        (),
        f"{CURVATURE} > 1/5",
    ),
    Claim(
        "monotone-ratio",
        "The hypotheses of the monotone l'Hôpital rule for s",
        (),
        (
            "s = rho_1/rho_2",
            "limit(rho_1, t, 1) = limit(rho_2, t, 1) = 0",
            "diff(rho_2, t) < 0",
            f"diff(rho_1, t)/diff(rho_2, t) = (n - 1 + t)/n*({_Y1}/rho_rpcd)",
            f"diff(diff(rho_1, t)/diff(rho_2, t), t) = -(n - 1)/(n*rho_rpcd^2)*({CURVATURE})",
        ),
        uses=("curvature",),
        facts=("monotone-lhopital",),
    ),
    Claim(
        "beyond-rho-ccd",
        "The exact spectral radius of B_CCD",
        (),
        ("rho(B_ccd) = r^n = rho_ccd", "r^(n - 1) = alpha*sum(k, 0, n - 2, r^k)"),
    ),
    Claim(
        "beyond-mean-square",
        "The exact mean-square rates, which ‖S‖ and ‖Q‖ⁿ bound",
        (),
        (
            "moment_rate(T_pi) = ms_rpcd <= norm_S",
            "moment_rate(T_i)^n = ms_rcd <= norm_Q^n",
        ),
    ),
    Claim(
        "beyond-rpcd-faster",
        "RPCD's mean-square rate is below RCD's, and not only better bounded",
        (),
        "ms_rpcd < ms_rcd",
    ),
    Claim(
        "beyond-kim-lee-yun",
        "The bound of Kim, Lee and Yun on RPCD's mean-square rate, for δ < 1",
        (),
        f"ms_rpcd <= {_KIM_LEE_YUN}",
        Setting.DELTA,
        reading="The bound is that of arXiv 2505.23152, as others quote it.",
    ),
    Claim(
        "beyond-rpcd-faster-delta",
        "RCD's mean-square rate exceeds that bound, so ms_rpcd < ms_rcd for δ < 1 too",
        (),
        f"ms_rpcd <= {_KIM_LEE_YUN} < ms_rcd",
        Setting.DELTA,
        uses=("beyond-kim-lee-yun",),
    ),
    Claim(
        "beyond-s-tilde-exceeds-one",
        "s̃ exceeds 1, which the paper reads off a plot",
        (517,),
        "s_tilde > 1",
    ),
    Claim(
        "beyond-value-speed-up",
        "The speed-up by the bounds on the objective decreases in t too",
        (),
        "diff(log(norm_G)/(n*log(1 - mu/n)), t) < 0",
    ),
    Claim(
        "beyond-s-tilde-decreasing",
        "s̃ decreases in t, which the paper reads off a plot",
        (517,),
        "diff(s_tilde, t) < 0",
        reading="The 'difference' of the bounds is read as s̃. Their arithmetic difference is not "
        "monotone.",
    ),
]
