"""The bounds ‖Q‖, ‖S‖ and ‖G‖, and the exact mean-square rates that they bound.

The map W ↦ E[T'WT] sends span{I, 11'} to itself. In the coordinates (eigenvalue on the ones,
eigenvalue across them) it is a 2 by 2 matrix, an idea due to Lee and Wright.
"""

from functools import cache

from theory.derivation.exponential_sums import FIELD, Term, n
from theory.derivation.first_moments import larger_eigenvalue
from theory.derivation.grouping import grouped
from theory.derivation.iteration_matrices import Sums, cyclic_epoch, single_update
from theory.derivation.permutation_average import A, Invariant, second_moment
from theory.derivation.steps import Step
from theory.language.tree import Expr

IDENTITY = Invariant(FIELD(1), FIELD(0))
ONTO_ONES = Invariant(1 / n, 1 / n)


@cache
def _eigenvalues(matrix: str) -> tuple[Term, Term]:
    """The eigenvalue of S, G or Q on the ones, and the one across them."""
    sums = single_update() if matrix == "Q" else cyclic_epoch().sums
    weight = A if matrix == "G" else IDENTITY
    moment = second_moment(sums, weight)
    return moment.on_ones / weight.on_ones, moment.perpendicular / weight.perpendicular


def derive_norm(matrix: str) -> list[Step]:
    on_ones, perpendicular = _eigenvalues(matrix)
    rows = grouped(cyclic_epoch().row_sum)
    route = {
        "Q": "mean_i(norm(T_i*ones)^2)/n",
        "S": f"norm(B_ccd*ones)^2/n = sum(i, 1, n, ({rows})^2)/n",
        "G": f"((1 + alpha)*sum(i, 1, n, ({rows})^2) - alpha*sum(i, 1, n, {rows})^2)/(n*mu)",
    }[matrix]
    mean = f"ones'*{matrix}*ones/n"
    return [
        Step(
            "The matrix is an average over permutations, so it has just two eigenvalues. "
            "This is the one on the vector of ones.",
            f"{mean} = {route} = {grouped(on_ones)}",
        ),
        *derive_perpendicular(matrix),
        Step("The first is at least as large.", f"0 <= perp_{matrix} <= {mean}"),
        Step(
            "The norm of a symmetric matrix is its largest eigenvalue in modulus.",
            f"norm({matrix}) = {grouped(larger_eigenvalue(on_ones, perpendicular))}",
        ),
    ]


def derive_perpendicular(matrix: str) -> list[Step]:
    return [
        Step(
            "The trace gives the other eigenvalue.",
            f"(trace({matrix}) - ones'*{matrix}*ones/n)/(n - 1) "
            f"= {grouped(_eigenvalues(matrix)[1])}",
        )
    ]


def derive_moment_matrix(matrix: str) -> list[Step]:
    average = {"S": "B_ccd'*B_ccd", "G": "A^(-1/2)*B_ccd'*A*B_ccd*A^(-1/2)"}[matrix]
    return [
        *derive_norm(matrix)[:2],
        Step(
            "A symmetric matrix is given by its eigenvalues and eigenspaces.",
            f"{matrix} = mean_P(P*{average}*P') "
            f"= perp_{matrix}*I + (norm_{matrix} - perp_{matrix})/n*ones*ones'",
        ),
    ]


def derive_s_tilde() -> list[Step]:
    return [
        Step(
            "Compare the bounds per epoch, as s compares the radii.",
            "log(norm(S))/log(norm(Q)^n) = log(norm_S)/(n*log(norm_Q))",
        )
    ]


def derive_moment_entry(letter: str, place: str) -> list[Step]:
    """Column 1 is the image of 11'/n. The two columns add up to the image of I."""
    sums: Sums = cyclic_epoch().sums if letter == "m" else single_update()
    mean, step, matrix = ("mean_P", "T_pi", "S") if letter == "m" else ("mean_i", "T_i", "Q")
    weight = "ones*ones'/n" if place[1] == "1" else "(I - ones*ones'/n)"
    image = f"{mean}({step}'*{weight}*{step})"
    of_ones = second_moment(sums, ONTO_ONES)
    coordinate = {"1": f"ones'*{image}*ones/n", "2": f"entry({image}, 1, 1) - entry({image}, 1, 2)"}
    value = {
        "11": grouped(sums.total / n) ** 2,
        "21": grouped(of_ones.perpendicular),
        "12": Expr(f"norm_{matrix}") - Expr(f"{letter}_11"),
        "22": Expr(f"perp_{matrix}") - Expr(f"{letter}_21"),
    }[place]
    reason = f"Entry ({place[0]}, {place[1]}) of the map W ↦ E[TᵀWT] on the span of I and 11ᵀ."
    return [Step(reason, f"{letter}_{place} = {coordinate[place[0]]} = {value}")]


def derive_mean_square_rate(letter: str) -> list[Step]:
    places = ("11", "12", "21", "22")
    a, b, c, d = (f"{letter}_{place}" for place in places)
    root = f"({a} + {d} + sqrt(({a} - {d})^2 + 4*{b}*{c}))/2"
    conclusion = (
        f"moment_rate(T_pi) = {root}" if letter == "m" else f"moment_rate(T_i)^n = ({root})^n"
    )
    return [
        *(step for place in places for step in derive_moment_entry(letter, place)),
        Step(
            "The powers of the map grow as they do on I, which lies in the span. So the rate is "
            "the larger root of the 2 by 2 matrix's characteristic polynomial.",
            conclusion,
        ),
    ]
