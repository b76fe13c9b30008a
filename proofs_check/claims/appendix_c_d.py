"""Appendices C and D: CCD against RPCD, and the bounds for RCD."""

from functools import partial

from proofs_check.claims.model import Claim, Erratum, Fault, Setting

ordering = partial(Claim, step_of=("prop-4.2",))
distance = partial(Claim, step_of=("prop-4.3-distance",))

_ROW = "sum(j, 1, n, binomial(n, j)*alpha^j)"
_COEFFICIENT = "binomial(n, j) - (n - 1)/2*binomial(n, j - 1)"
_FORMS = (
    "mean_i((I - A'*e_i*e_i')*A*(I - e_i*e_i'*A))",
    "mean_i(A - A'*e_i*e_i'*A - A*e_i*e_i'*A + A'*e_i*e_i'*A*e_i*e_i'*A)",
    "mean_i(A - A*e_i*e_i'*A)",
    "(A - A^2/n)",
)


def _objective_chain(factor: str) -> str:
    forms = " = ".join(f"x'*{form}*x{factor}" for form in _FORMS)
    return f"mean_i(f(T_i*x)) = {forms} <= norm(I - A/n)*f(x) = (1 - mu/n)*f(x)"


CLAIMS = [
    ordering(
        "ccd-bound",
        "The bound on ρ(B_CCD) that the paper cites",
        (685,),
        "rho(B_ccd) <= (1 - mu)/(1 + mu) = 1 - 2*mu/(1 + mu)",
    ),
    ordering(
        "alpha-range-printed",
        "α ranges from 1 to 1/(n−1)",
        (685, 689),
        "1 < alpha < 1/(n - 1)",
        erratum=Erratum(Fault.SLIP, "alpha-range", "That interval is empty. Its left end is 0."),
    ),
    Claim("alpha-range", "α ranges from 0 to 1/(n−1)", (685, 689), "0 < alpha < 1/(n - 1)"),
    ordering(
        "ccd-bound-below-rpcd",
        "The cited bound is below ρ(B_RPCD)",
        (686,),
        (
            "rho_rpcd = 1 - mu*((1 + alpha)^n - 1)/(n*alpha)",
            "2/(1 + mu) = 1/(1 - (n - 1)*alpha/2) > ((1 + alpha)^n - 1)/(n*alpha)",
        ),
    ),
    ordering(
        "ccd-requirement",
        "The same, with denominators cleared",
        (690,),
        "n*alpha > (1 - (n - 1)*alpha/2)*((1 + alpha)^n - 1)",
    ),
    ordering(
        "binomial-chain",
        "The binomial expansion of its right side",
        (694, 693),
        (
            "(1 + alpha)^n = sum(j, 0, n, binomial(n, j)*alpha^j)",
            "(1 - (n - 1)*alpha/2)*((1 + alpha)^n - 1) "
            f"= {_ROW} - (n - 1)/2*sum(j, 1, n, binomial(n, j)*alpha^(j + 1)) "
            f"< {_ROW} - (n - 1)/2*sum(j, 1, n - 1, binomial(n, j)*alpha^(j + 1)) "
            f"= n*alpha + sum(j, 2, n, ({_COEFFICIENT})*alpha^j)",
        ),
    ),
    ordering(
        "binomial-signs",
        "No coefficient of that sum is positive",
        (701,),
        f"{_COEFFICIENT} = ((n + 1 - j)/j - (n - 1)/2)*binomial(n, j - 1) "
        "= (n + 1)*(2 - j)/(2*j)*binomial(n, j - 1) <= 0",
        where="j >= 2",
    ),
    distance(
        "rcd-step",
        "An RCD step, for a unit diagonal",
        (708,),
        "T_i*x = (I - e_i*e_i'*A)*x",
        Setting.UNIT,
    ),
    distance(
        "rcd-second-moment",
        "The mean squared distance after one RCD step",
        (712, 717),
        (
            "mean_i(norm(T_i*x)^2) = x'*mean_i((I - A'*e_i*e_i')*(I - e_i*e_i'*A))*x "
            "= x'*mean_i(I - A'*e_i*e_i' - e_i*e_i'*A + A'*e_i*e_i'*A)*x "
            "= x'*(I - 2*A/n + A^2/n)*x <= norm(Q)*norm(x)^2",
            "Q = I - 2*A/n + A^2/n",
        ),
        Setting.UNIT,
    ),
    distance(
        "rcd-decay",
        "The recursion, unrolled",
        (718,),
        (
            "mean(norm(x_rcd(k + 1))^2) <= norm(Q)^k*norm(x)^2",
            "mean(norm(x_rcd(k))^2) <= norm(Q)^k*norm(x)^2",
        ),
        misprint="The index on the left is one too high. So printed it is still true, but (31) "
        "needs the sharper form.",
    ),
    distance(
        "norm-q",
        "The norm of Q is its eigenvalue on the vector of ones",
        (722, 721),
        (
            "L = 1 + alpha",
            "norm(Q) = max(1 - 2*mu/n + mu^2/n, 1 - 2*L/n + L^2/n) = 1 - 2*mu/n + mu^2/n",
        ),
    ),
    Claim(
        "rcd-objective-printed",
        "The objective after one RCD step, without the factor ½",
        (727,),
        _objective_chain(""),
        step_of=("prop-4.3-value",),
        reading="The left side is read as a conditional expectation.",
        erratum=Erratum(
            Fault.SLIP,
            "rcd-objective",
            "Each quadratic form needs a ½. It is dropped at the start and regained at the end.",
        ),
    ),
    Claim("rcd-objective", "The objective after one RCD step", (727,), _objective_chain("/2")),
]
