"""Section 5: what the paper observes in its experiments."""

from proofs_check.claims.model import Claim, Method

_SIZES = "(n - 1000)*(n - 10000) = 0"
_WEIGHTS = "(t - 0.01)*(t - 0.5)*(t - 0.99) = 0"
_S_HAT = "s_hat is log(rho_hat_rpcd)/log(rho_hat_rcd), the measured counterpart of s."

CLAIMS = [
    Claim(
        "leading-eigenvector",
        "The vector of ones is the leading eigenvector of both expected iteration matrices",
        (520,),
        (
            "B_rpcd*ones = rho(B_rpcd)*ones",
            "B_rcd*ones = rho(B_rcd)*ones",
            "abs(entry(B_rpcd, 1, 1) - entry(B_rpcd, 1, 2)) < ones'*B_rpcd*ones/n",
            "abs(entry(B_rcd, 1, 1) - entry(B_rcd, 1, 2)) < ones'*B_rcd*ones/n",
        ),
        reading=(
            "This is about the expected iterates of the two random methods. A single run need "
            "not become collinear with the ones, and CCD has another leading eigenvector."
        ),
    ),
    Claim(
        "observed-ordering",
        "From the vector of ones, CCD runs faster than RPCD, and RPCD faster than RCD",
        (520, 522),
        "rho_hat_ccd < rho_hat_rpcd < rho_hat_rcd",
        where=f"{_SIZES}, {_WEIGHTS}",
        method=Method.SIMULATION,
        reading="rho_hat is the factor per epoch by which the sum of the mean iterate falls.",
    ),
    Claim(
        "observed-speed-up-grows",
        "The measured speed-up of RPCD over RCD grows as α falls",
        (520, 522),
        "at(s_hat, t, 0.01) > at(s_hat, t, 0.5) > at(s_hat, t, 0.99)",
        where=f"{_SIZES}, {_WEIGHTS}",
        method=Method.SIMULATION,
        reading=_S_HAT,
    ),
    Claim(
        "observed-speed-up-limit",
        "Near t = 1 the measured speed-up is close to its limit g(n)",
        (520, 522),
        "0.98*g < s_hat < 1.02*g",
        where=f"{_SIZES}, t = 0.99",
        method=Method.SIMULATION,
        reading=f"We take 'close' to mean within 2%. {_S_HAT}",
    ),
    Claim(
        "observed-random-start",
        "A random start gives rates similar to those from the vector of ones",
        (520, 551),
        tuple(
            f"0.8 < log(r_random_{method})/log(r_ones_{method}) < 1.25"
            for method in ("ccd", "rpcd", "rcd")
        ),
        where=f"n = 1000, {_WEIGHTS}",
        method=Method.SIMULATION,
        reading=(
            "r_ones and r_random are the factors per epoch by which a run's norm falls, once the "
            "first epochs are past. The paper names no distribution: ours is standard normal. We "
            "take 'similar' to mean that the slopes differ by a factor below 1.25."
        ),
    ),
]
