"""Derivatives, and the equation that defines the cyclic rate."""

from theory.errors import OutOfReachError
from theory.language.tree import ONE, ZERO, Expr, T, fold, log, rebuild


def differentiate(expression: Expr, variable: Expr = T) -> Expr:
    """The derivative of an elementary expression, wherever no root's argument is zero."""

    def visit(node: Expr, slopes: list[Expr]) -> Expr:
        if node is variable:
            return ONE
        if all(slope is ZERO for slope in slopes):
            return ZERO
        a, b = node.args[0], node.args[-1]
        da, db = slopes[0], slopes[-1]
        match node.op:
            case "add" | "sub" | "neg":
                return rebuild(node, slopes)
            case "mul":
                return da * b + a * db
            case "div":
                return (da - node * db) / b
            case "exp":
                return node * da
            case "log":
                return da / a
            case "pow" | "rpow" if db is ZERO:
                return b * rebuild(node, [a, b - 1]) * da
            case "pow" | "rpow":
                return node * (db * log(a) + b * da / a)
            case "rho_ccd" if db is ZERO:
                # Differentiate (1 - 1/n) log ρ = log((α + ρ)/(1 + α)) in t = α(n - 1).
                return b * node * (1 - node) / ((b - 1 + a) * (a - node)) * da
            case "rho_ccd_inf":
                return node * (1 - node) / (a * (a - node)) * da
        raise OutOfReachError(f"{node.op} has no derivative")

    return fold(expression, visit)


def cyclic_defect(rate: Expr, t: Expr, n: Expr | None = None) -> Expr:
    """For 0 < rate < 1, this has the sign of ``rate - rho_ccd(t, n)``. No n stands for n = ∞.

    With r^n = rate it has the sign of (1+α) r^(n-1) - α - r^n = (1 - r) p(r), where
    p(r) = r^(n-1) - α(1 + r + ... + r^(n-2)) changes sign once on r > 0, by Descartes' rule.
    """
    if n is None:
        return t - t / rate - log(rate)
    alpha = t / (n - 1)
    return (n - 1) * log(rate) - n * log((alpha + rate) / (1 + alpha))
