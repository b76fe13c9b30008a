"""Section 2: the methods and the criteria, for a general A with any diagonal."""

from functools import partial

from proofs_check.claims.model import Claim, Erratum, Fault, Method, Setting

general = partial(Claim, setting=Setting.GENERAL)
definition = partial(general, by_definition=True)

_RCD_VALUE = "mean_i(A^(-1/2)*T_i'*A*T_i*A^(-1/2))"
_RPCD_ASYMMETRY = (
    "Lemma 4.1 averages one fixed matrix, but the permuted epoch matrix changes with the order "
    "unless A is permutation invariant. It is so in Section 4, where the symmetry is used."
)

CLAIMS = [
    general(
        "strong-convexity",
        "f lies between multiples of the squared distance, so 0 is its only minimiser",
        (148, 206, 208),
        "mu/2*norm(x)^2 <= f(x) <= L/2*norm(x)^2",
    ),
    general(
        "lipschitz",
        "L is a Lipschitz constant of the gradient",
        (148,),
        "norm(A*x)^2 <= L^2*norm(x)^2",
    ),
    general(
        "exact-line-search",
        "The update zeroes the gradient in its coordinate",
        (154,),
        ("T_i*x = x - 1/A_ii*e_i*e_i'*A*x", "e_i'*A*T_i*x = 0"),
    ),
    definition("splitting", "A splits into its diagonal and triangles", (160,), "A = D - N - N'"),
    definition(
        "ccd-matrix",
        "A cyclic epoch is a Gauss–Seidel step",
        (164, 167),
        "B_ccd = (D - N)^(-1)*N'",
        reading="This is the textbook fact itself. What is added is the check against the update.",
    ),
    definition(
        "ccd-pi-matrix",
        "An epoch in a fixed order, in the permuted coordinates",
        (174,),
        "P'*T_pi*x = B_pi*P'*x",
        reading="The iterate in (7) is taken in the permuted coordinates, as (10) confirms.",
    ),
    general("ccd-first-column", "The first column of B_CCD is zero", (177,), "B_ccd*e_1 = 0"),
    general(
        "ccd-pi-first-column",
        "The first column is zero in every order",
        (177,),
        "B_pi*e_1 = 0",
        method=Method.SAMPLES,
    ),
    Claim(
        "ccd-not-symmetric",
        "B_CCD is not symmetric",
        (177,),
        "entry(B_ccd, 1, 2) > entry(B_ccd, 2, 1) = 0",
        reading="Read as 'in general', and shown on the family. A diagonal A gives B_CCD = 0.",
    ),
    definition("rcd-matrix", "The matrix of one RCD step", (180,), "T_i = I - 1/A_ii*e_i*e_i'*A"),
    general(
        "rcd-symmetric-printed",
        "B_RCD is symmetric for general A",
        (187, 229),
        "B_rcd = B_rcd'",
        erratum=Erratum(
            Fault.HYPOTHESIS,
            "rcd-symmetric",
            "B_RCD is I − D⁻¹A/n. It is symmetric once the diagonal is 1, which the paper assumes "
            "from (13) on.",
            gist="B_RCD is not symmetric for general A.",
        ),
    ),
    Claim(
        "rcd-symmetric",
        "With a unit diagonal, B_RCD is symmetric and its norm is its spectral radius",
        (187, 229),
        ("B_rcd = B_rcd'", "rho(B_rcd) = norm(B_rcd)"),
        Setting.UNIT,
    ),
    definition("rpcd-matrix", "The matrix of one RPCD epoch", (190,), "T_pi = P*B_pi*P'"),
    Claim(
        "rpcd-symmetric-printed",
        "B_RPCD is symmetric for general A",
        (197,),
        "B_rpcd = B_rpcd'",
        Setting.UNIT,
        reading="A unit diagonal is granted, though it is assumed only later.",
        erratum=Erratum(
            Fault.HYPOTHESIS,
            "rpcd-symmetric",
            _RPCD_ASYMMETRY,
            gist="B_RPCD is not symmetric for general A.",
        ),
    ),
    Claim(
        "rpcd-symmetric",
        "On the paper's family, B_RPCD is symmetric",
        (197, 388),
        "B_rpcd = B_rpcd'",
    ),
    general(
        "rpcd-self-adjoint",
        "For general A, B_RPCD is symmetric in the inner product of A",
        (),
        "A*B_rpcd = B_rpcd'*A",
        method=Method.SAMPLES,
    ),
    general(
        "jensen",
        "The mean iterate is no farther than the root-mean-square distance",
        (206, 208),
        (
            "norm(mean(x_rpcd(l)))^2 <= mean(norm(x_rpcd(l))^2)",
            "norm(mean(x_rcd(k)))^2 <= mean(norm(x_rcd(k))^2)",
        ),
        method=Method.SAMPLES,
    ),
    general("mean-epoch", "The mean of one RPCD epoch", (211, 336), "mean_P(T_pi*x) = B_rpcd*x"),
    general(
        "mean-iterate-printed",
        "The mean after ℓ + 1 epochs is the ℓ-th power",
        (215,),
        "mean(x_rpcd(l + 1)) = B_rpcd^l*x",
        erratum=Erratum(
            Fault.SLIP, "mean-iterate", "The index is off by one. Equation (12) has it right."
        ),
    ),
    general(
        "mean-iterate",
        "The mean after ℓ epochs is the ℓ-th power",
        (215, 220),
        "mean(x_rpcd(l)) = B_rpcd^l*x",
        reading="Given this, (12) is the definition of the operator norm.",
    ),
    Claim(
        "rpcd-worst-case-printed",
        "RPCD's worst case per epoch is ρ(B_RPCD) for general A",
        (223,),
        "norm(B_rpcd^l) = rho(B_rpcd)^l",
        Setting.UNIT,
        erratum=Erratum(
            Fault.HYPOTHESIS,
            "rpcd-worst-case",
            "The paper rightly asks for a symmetric matrix, but counts B_RPCD as one. For general "
            "A the radius is only the asymptotic rate.",
            follows_from="rpcd-symmetric-printed",
        ),
    ),
    Claim(
        "rpcd-worst-case",
        "On the paper's family, RPCD's worst case per epoch is ρ(B_RPCD)",
        (223, 257),
        "norm(B_rpcd^l) = rho(B_rpcd)^l",
    ),
    general(
        "radius-is-tight",
        "No rate below the spectral radius bounds every start",
        (223, 257),
        ("rho(B_ccd)^l <= norm(B_ccd^l)", "rho(B_rpcd)^l <= norm(B_rpcd^l)"),
        method=Method.SAMPLES,
        reading="That the radius is attained in the limit is Gelfand's formula, not checked here.",
    ),
    general(
        "mean-rcd-step",
        "The mean of RCD's iterates",
        (226,),
        ("mean_i(T_i*x) = B_rcd*x", "mean(x_rcd(k)) = B_rcd^k*x"),
        misprint="The subscript CCD on the right of the display is read as RCD.",
    ),
    Claim(
        "rcd-worst-case",
        "With a unit diagonal, RCD's worst case per iteration is ρ(B_RCD)",
        (229,),
        "norm(B_rcd^k) = rho(B_rcd)^k",
        Setting.UNIT,
        method=Method.SAMPLES,
    ),
    general(
        "rcd-distance-step",
        "One RCD step in squared distance",
        (232,),
        "mean_i(norm(T_i*x)^2) = x'*mean_i(T_i'*T_i)*x <= norm(mean_i(T_i'*T_i))*norm(x)^2",
        reading="Here and below, the expectation on the left is conditional on the iterate.",
    ),
    general(
        "rpcd-distance-step",
        "One RPCD epoch in squared distance",
        (237,),
        "mean_P(norm(T_pi*x)^2) = x'*mean_P(T_pi'*T_pi)*x <= norm(mean_P(T_pi'*T_pi))*norm(x)^2",
    ),
    general(
        "moments-symmetric",
        "The second-moment matrices are symmetric, so their norms are their radii",
        (241, 253),
        (
            "Q = Q'",
            "S = S'",
            "G = G'",
            f"{_RCD_VALUE} = {_RCD_VALUE}'",
            "rho(Q) = norm(Q)",
            "rho(S) = norm(S)",
            "rho(G) = norm(G)",
            f"rho({_RCD_VALUE}) = norm({_RCD_VALUE})",
        ),
    ),
    general(
        "rcd-value-step-printed",
        "One RCD step in objective value, without the factor ½",
        (244,),
        "mean_i(f(T_i*x)) = x'*mean_i(T_i'*A*T_i)*x "
        "= (A^(1/2)*x)'*mean_i(A^(-1/2)*T_i'*A*T_i*A^(-1/2))*A^(1/2)*x "
        "<= norm(mean_i(A^(-1/2)*T_i'*A*T_i*A^(-1/2)))*norm(A^(1/2)*x)^2",
        erratum=Erratum(
            Fault.SLIP,
            "rcd-value-step",
            "The first equality lacks the ½ of f. The bound is true, but twice what is needed.",
        ),
    ),
    general(
        "rcd-value-step",
        "One RCD step in objective value",
        (244,),
        "mean_i(f(T_i*x)) = x'*mean_i(T_i'*A*T_i)*x/2 "
        "= (A^(1/2)*x)'*mean_i(A^(-1/2)*T_i'*A*T_i*A^(-1/2))*A^(1/2)*x/2 "
        "<= norm(mean_i(A^(-1/2)*T_i'*A*T_i*A^(-1/2)))*f(x)",
    ),
    general(
        "rpcd-value-step",
        "One RPCD epoch in objective value",
        (250,),
        "mean_P(f(T_pi*x)) <= norm(G)*f(x) <= norm(G)*norm(A^(1/2)*x)^2",
        reading="The printed bound is the outer one. It is true, and twice what is needed.",
    ),
]
