"""The expected iteration matrices, their spectral radii, and the speed-up s."""

from functools import cache

import sympy

from theory.derivation.exponential_sums import FIELD, Term, n, split, u, u_n
from theory.derivation.grouping import by_powers, grouped
from theory.derivation.iteration_matrices import (
    PULL,
    Entries,
    cyclic_epoch,
    gamma_inverse,
    single_update,
)
from theory.derivation.permutation_average import A, Invariant, average
from theory.derivation.steps import Step
from theory.derivation.sympy_bridge import from_sympy
from theory.language.tree import Expr, N, substitute


def larger_eigenvalue(on_ones: Term, perpendicular: Term) -> Term:
    """The eigenvalue of larger modulus at one point. A step then claims it for all points."""
    point = {n.as_expr(): 5, u.as_expr(): sympy.Rational(9, 8)}
    point[u_n.as_expr()] = point[u.as_expr()] ** point[n.as_expr()]
    return max(on_ones, perpendicular, key=lambda value: abs(value.as_expr().subs(point)))


def _written(entries: Entries) -> str:
    return (
        f"matrix({grouped(entries.lower)}, {grouped(entries.diagonal)}, {grouped(entries.upper)})"
    )


@cache
def _mean_epoch() -> Invariant:
    sums = cyclic_epoch().sums
    return average(sums.trace, sums.total)


@cache
def _mean_update() -> Invariant:
    return average(single_update().trace, single_update().total)


def _mean_inverse() -> Invariant:
    return average(gamma_inverse().sums.trace, gamma_inverse().sums.total)


def derive_alpha() -> list[Step]:
    weight = (-(n - 1) * A.off_diagonal / (u - 1)).as_expr()
    return [
        Step(
            "The off-diagonal entries of a row have total weight t.",
            f"-entry(A, 2, 1) = t/({from_sympy(weight)})",
        )
    ]


def derive_mu() -> list[Step]:
    in_t = A.on_ones.as_expr().subs(u.as_expr(), 1 + sympy.Symbol("t") / (n - 1).as_expr())
    return [
        Step("The vector of ones is an eigenvector.", "A*ones = (1 - alpha*(n - 1))*ones"),
        Step(
            "Every other eigenvalue is 1 + α, which is larger.",
            f"lambda_min(A) = {from_sympy(sympy.cancel(in_t))}",
        ),
    ]


def derive_Gamma_inv() -> list[Step]:
    written = _written(gamma_inverse())
    return [
        Step("Γ is the lower triangle of A.", f"Gamma = matrix({grouped(A.off_diagonal)}, 1, 0)"),
        Step(
            "In forward substitution each new entry of a column is α times the sum of those "
            "above it, so the partial sums form a geometric sequence.",
            f"Gamma*{written} = I",
        ),
        Step("That is the inverse.", f"Gamma_inv = {written}"),
    ]


def derive_B_ccd() -> list[Step]:
    summand = substitute(grouped(gamma_inverse().lower), {Expr("j"): Expr("k")})
    return [
        Step(
            "An epoch solves Γx⁺ = Nᵀx, so each entry is a partial row sum of the inverse of Γ.",
            f"B_ccd = Gamma_inv*N' = matrix(alpha*sum(k, 1, j - 1, {summand}), "
            f"alpha*sum(k, 1, i - 1, {summand}), alpha*(1 + sum(k, 1, i - 1, {summand})))",
        ),
        Step("The sums are geometric.", f"B_ccd = {_written(cyclic_epoch())}"),
    ]


def derive_h() -> list[Step]:
    inverse = gamma_inverse()
    return [
        Step(
            "Add up the rows of the inverse of Γ.",
            f"ones'*Gamma_inv*ones = sum(i, 1, n, {grouped(inverse.row_sum)}) "
            f"= {by_powers(inverse.sums.total)}",
        )
    ]


def derive_gamma() -> list[Step]:
    mean = _mean_inverse().off_diagonal
    return [
        Step(
            "A random permutation brings every off-diagonal entry to place (1, 2) equally often.",
            "entry(mean_P(P*Gamma_inv*P'), 1, 2) "
            f"= (ones'*Gamma_inv*ones - trace(Gamma_inv))/(n*(n - 1)) = {by_powers(mean)}",
        )
    ]


def _in_gamma(term: Term) -> Expr:
    """A term that is linear in (1+α)^n, written as a + bγ."""
    gamma = _mean_inverse().off_diagonal
    slope = split(term, u_n)[(1,)] / split(gamma, u_n)[(1,)]
    return by_powers(term - slope * gamma) + by_powers(slope) * Expr("gamma")


def derive_beta() -> list[Step]:
    return [
        Step(
            "Average the off-diagonal entries of the cyclic epoch.",
            "entry(B_rpcd, 1, 2) = (ones'*B_ccd*ones - trace(B_ccd))/(n*(n - 1)) "
            f"= {_in_gamma(_mean_epoch().off_diagonal)}",
        )
    ]


def derive_B_rpcd() -> list[Step]:
    diagonal = _in_gamma(_mean_epoch().diagonal)
    return [
        Step("Average the diagonal.", f"entry(B_rpcd, 1, 1) = trace(B_ccd)/n = {diagonal}"),
        Step(
            "A commutes with every permutation, so every epoch is a relabelled cyclic one.",
            f"B_rpcd = mean_P(P*B_ccd*P') = ({diagonal} - beta)*I + beta*ones*ones'",
        ),
    ]


def derive_B_rcd() -> list[Step]:
    mean = _mean_update()
    return [
        Step(
            "Average the update over the coordinate.",
            f"B_rcd = mean_i(I - e_i*e_i'*A) = ({grouped(mean.perpendicular)})*I "
            f"+ ({grouped(mean.off_diagonal)})*ones*ones'",
        )
    ]


def _radius(matrix: str, mean: Invariant) -> tuple[list[Step], Expr]:
    larger = larger_eigenvalue(mean.on_ones, mean.perpendicular)
    smaller = mean.on_ones + mean.perpendicular - larger
    written = grouped(larger)
    return [
        Step("The eigenvalue of the vector of ones.", f"{matrix}*ones = ({written})*ones"),
        Step(
            "The trace gives the other eigenvalue.",
            f"(trace({matrix}) - ({written}))/(n - 1) = {grouped(smaller)}",
        ),
        Step("That one is smaller in modulus.", f"abs({grouped(smaller)}) <= {written}"),
    ], written


def derive_rho_rpcd() -> list[Step]:
    steps, radius = _radius("B_rpcd", _mean_epoch())
    rows = Step(
        "Row sums of the cyclic epoch.", f"B_ccd*ones = vector({grouped(cyclic_epoch().row_sum)})"
    )
    return [rows, *steps, Step("So the first is the spectral radius.", f"rho(B_rpcd) = {radius}")]


def derive_rho_rcd() -> list[Step]:
    steps, radius = _radius("B_rcd", _mean_update())
    return [*steps, Step("An epoch has n iterations.", f"rho(B_rcd)^n = {radius**N}")]


def _slope_in_t(term: Term) -> Term:
    """The chain rule through u = 1 + t/(n-1) and u^n."""
    return (term.diff(u) + term.diff(u_n) * n * u_n / u) / (n - 1)


def derive_q() -> list[Step]:
    slope = grouped(_slope_in_t(_mean_epoch().on_ones))
    return [
        Step("Differentiate at fixed n.", f"diff(rho_rpcd, t) = (h - mu*diff(h, t))/n = {slope}")
    ]


def derive_s() -> list[Step]:
    _, per_iteration = _radius("B_rcd", _mean_update())
    return [
        Step(
            "Reaching a tolerance takes a number of epochs inversely proportional to −log ρ.",
            f"log(rho(B_rpcd))/log(rho(B_rcd)^n) = log(rho_rpcd)/(n*log({per_iteration}))",
        )
    ]


def derive_g() -> list[Step]:
    rpcd, rcd = _mean_epoch().on_ones, _mean_update().on_ones
    ratio = (_slope_in_t(rpcd) / rpcd) / (n * _slope_in_t(rcd) / rcd)
    size = n.as_expr()
    at_one = FIELD(sympy.cancel(ratio.as_expr().subs(u.as_expr(), 1 + 1 / (size - 1))))
    parts = split(at_one, u_n)
    base = 1 + 1 / (N - 1)
    leading = grouped(parts[(1,)] * n / (n - 1)) * base ** (N - 1)
    rest = parts[(0,)].as_expr().expand().as_ordered_terms(order="rev-lex")
    return [
        Step(
            "Both logarithms vanish at t = 1, so the limit is the ratio of their slopes there.",
            "limit(s, t, 1) = at(q/rho_rpcd, t, 1)/at(diff(rho_rcd, t)/rho_rcd, t, 1) "
            f"= {sum(map(from_sympy, rest), leading)}",
        )
    ]


def derive_rho_ccd() -> list[Step]:
    return [
        Step(
            "Each updated value is α times the sum of the n − 1 values updated before it. Let r "
            "be the one positive root of this recurrence's characteristic equation.",
            f"r^(n - 1) = {grouped(PULL)}*sum(k, 0, n - 2, r^k)",
        ),
        Step("An epoch advances it by n places.", "B_ccd*vector(r^i) = r^n*vector(r^i)"),
        Step(
            "A positive eigenvector of a non-negative matrix belongs to the spectral radius.",
            "rho(B_ccd) = r^n",
        ),
    ]


def derive_rho_ccd_inf() -> list[Step]:
    y, step = sympy.symbols("y step", positive=True)
    weight = (1 / step - 1) * (y ** (1 - step) - y) / (1 - y ** (1 - step))
    return [
        Step(
            "Solved for t, the equation of r says that the cyclic rate is y where t has the value "
            "below. So the limiting rate is the y in (0, 1) at which this limit equals t.",
            "limit((n - 1)*(y^(1 - 1/n) - y)/(1 - y^(1 - 1/n)), n, oo) "
            f"= {from_sympy(sympy.limit(weight, step, 0))}",
        )
    ]
