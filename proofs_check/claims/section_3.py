"""Section 3: theorems that the paper quotes from others."""

from functools import partial

from proofs_check.claims.model import Claim, Method, Setting

small_delta = partial(Claim, setting=Setting.DELTA)

_OSWALD_ZHOU = "mean(f(x_rpcd(l))) <= (1 - mu/(1 + L)^2)^l*f(x)"
_ACROSS_ONES = "(n - 1)*alpha*gamma - beta"
_MEAN_EPOCH = f"({_ACROSS_ONES})*I + beta*ones*ones'"
_ON_ONES = f"{_ACROSS_ONES} + n*beta"
_RPCD_RADIUS = f"max(abs({_ACROSS_ONES}), abs({_ON_ONES}))"
_SUN_YE = (
    "As ε → 0 the number of epochs is inversely proportional to −log ρ. The theorem asks for "
    "one δ near zero, and the domain shows the one used. The radii of RCD and RPCD are written "
    "out, as the larger modulus of the two eigenvalues."
)

CLAIMS = [
    Claim(
        "unit-scaling",
        "Scaling gives a unit diagonal, and conjugates each update",
        (266,),
        (
            "e_i'*D^(-1/2)*A*D^(-1/2)*e_i = 1",
            "D^(1/2)*T_i*D^(-1/2) = I - e_i*e_i'*D^(-1/2)*A*D^(-1/2)",
        ),
        Setting.GENERAL,
        method=Method.SAMPLES,
    ),
    Claim(
        "oswald-zhou",
        "Oswald and Zhou's bound for RPCD",
        (272,),
        _OSWALD_ZHOU,
        Setting.UNIT,
        method=Method.SAMPLES,
    ),
    Claim(
        "oswald-zhou-family", "Oswald and Zhou's bound, on the paper's family", (272,), _OSWALD_ZHOU
    ),
    small_delta("oswald-zhou-delta", "Oswald and Zhou's bound, for δ < 1", (272,), _OSWALD_ZHOU),
    Claim(
        "nesterov",
        "Nesterov's bound for RCD",
        (278,),
        "mean(norm(x_rcd(k))^2/2 + f(x_rcd(k))) <= (1 - 2*mu/(n*(1 + mu)))^k*(norm(x)^2/2 + f(x))",
        Setting.UNIT,
    ),
    Claim(
        "nesterov-per-epoch",
        "Per epoch, Nesterov's rate is about 1 − 2μ/(1+μ)",
        (281,),
        "limit((1 - (1 - 2*mu/(n*(1 + mu)))^n)/(2*mu/(1 + mu)), t, 1) = 1",
        reading="The approximation is read as one for small μ.",
    ),
    Claim(
        "largest-eigenvalue",
        "L is at most the trace, which is n, and that bounds the rate in (14)",
        (281,),
        ("L <= trace(A) = n", "1 - mu/(1 + L)^2 <= 1 - mu/(1 + n)^2"),
        Setting.UNIT,
        method=Method.SAMPLES,
    ),
    small_delta(
        "delta-family",
        "The permutation-invariant family and its two eigenvalues, for δ < 1",
        (284, 283, 287),
        (
            "A = delta*I + (1 - delta)*ones*ones' = P*A*P'",
            "lambda_min(A) = delta > 0",
            "A*(I - ones*ones'/n) = delta*(I - ones*ones'/n)",
            "L = delta + n*(1 - delta) = n - (n - 1)*delta",
        ),
    ),
    small_delta(
        "delta-mean-epoch",
        "The formulas for h, γ and B_RPCD hold for δ < 1 too",
        (),
        ("ones'*Gamma_inv*ones = h = n + n*(n - 1)*gamma", f"B_rpcd = {_MEAN_EPOCH}"),
    ),
    small_delta(
        "delta-mean-square",
        "The formulas for the mean-square rates hold for δ < 1 too",
        (),
        ("moment_rate(T_pi) = ms_rpcd", "moment_rate(T_i)^n = ms_rcd"),
    ),
    small_delta(
        "delta-radii",
        "The spectral radius of B_RCD and the two eigenvalues of B_RPCD, for δ < 1",
        (),
        (
            "rho(B_rcd) = 1 - delta/n",
            f"B_rpcd*ones = ({_ON_ONES})*ones",
            f"B_rpcd*(I - ones*ones'/n) = ({_ACROSS_ONES})*(I - ones*ones'/n)",
        ),
    ),
    small_delta(
        "sun-ye-rcd",
        "Sun and Ye: cyclic descent can need n²/(2π²) times the epochs of RCD",
        (297,),
        "n*log(1 - delta/n)/log(rho(B_ccd)) >= n^2/(2*pi^2)",
        where="delta = 1e-6",
        method=Method.INSTANCES,
        sizes=tuple(range(2, 201)),
        uses=("delta-radii",),
        reading=_SUN_YE,
    ),
    small_delta(
        "sun-ye-rpcd",
        "Sun and Ye: cyclic descent can need n(n+1)/(2π²) times the epochs of RPCD",
        (298,),
        f"log({_RPCD_RADIUS})/log(rho(B_ccd)) >= n*(n + 1)/(2*pi^2)",
        where="delta = 1e-6",
        method=Method.INSTANCES,
        sizes=tuple(range(2, 201)),
        uses=("delta-radii",),
        reading=_SUN_YE,
        misprint="The approximation n(n+2)/20 presumably means n(n+1)/20.",
    ),
    small_delta(
        "lee-wright-bound",
        "Lee and Wright's bound for RPCD",
        (307,),
        "ms_rpcd < 1 - 2*delta + 4*delta^2",
        where="delta < 0.4, n >= 10",
        reading="R₀ is not specified. Such a constant exists if the exact rate is smaller.",
    ),
    small_delta(
        "lee-wright-rate",
        "Lee and Wright's asymptotic rate for RPCD",
        (311,),
        "-3*(delta^2/n + delta^3) < ms_rpcd - (1 - 2*delta - 2*delta/n + 2*delta^2) "
        "< 3*(delta^2/n + delta^3)",
        where="delta < 0.4, n >= 10",
        reading="The limit is taken from the worst start. The O terms get explicit constants.",
    ),
    small_delta(
        "lee-wright-beats-nesterov",
        "RPCD's exact rate is below Nesterov's bound for RCD",
        (316,),
        "ms_rpcd < (1 - 2*delta/(n*(1 + delta)))^n < 1 - 2*delta + 4*delta^2",
        where="delta < 0.4, n >= 10",
        reading="The comparison is read as one with (19): the rate in (18) is above Nesterov's.",
    ),
]
