"""From a user's expression to an elementary one: names replaced, derivatives taken.

What comes out has only n, t, E, pi, arithmetic, exp, log, pow and the implicit rates.
"""

from functools import cache, lru_cache

from theory.derivation.formulas import IMPLICIT, Formulas, derived
from theory.errors import InputError, OutOfReachError
from theory.language.names import QUANTITIES
from theory.language.tree import HALF, ONE, ZERO, E, Expr, N, T, exp, fold, log, rebuild, substitute


@lru_cache(maxsize=4096)
def expand(expression: Expr, formulas: Formulas = derived) -> Expr:
    """The same function of n and t, wherever the expression is defined."""

    def visit(node: Expr, args: list[Expr]) -> Expr:
        if node.op in QUANTITIES:
            given = dict(zip(map(Expr, QUANTITIES[node.op].arguments), args, strict=False))
            if "t" in given.get(N, N).ops:
                raise InputError(f"In {node}, the size must be an integer, so it cannot involve t.")
            return substitute(_body(node.op, formulas), given)
        match node.op:
            case "sqrt":
                return args[0] ** HALF
            case "pow" if args[0] is E:
                return exp(args[1])
            case "diff":
                return differentiate(*args)
        return rebuild(node, args)

    return fold(expression, visit)


@cache
def _body(name: str, formulas: Formulas) -> Expr:
    if name in IMPLICIT:
        return Expr(name, *map(Expr, QUANTITIES[name].arguments))
    return expand(formulas(name), formulas)


def differentiate(expression: Expr, variable: Expr = T) -> Expr:
    """The derivative of an elementary expression."""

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
            case "pow" if db is ZERO:
                return b * a ** (b - 1) * da
            case "pow":
                return node * (db * log(a) + b * da / a)
            case "rho_ccd" if db is ZERO:
                # Differentiate (1 - 1/n) log ρ = log((α + ρ)/(1 + α)) in t = α(n - 1).
                return b * node * (1 - node) / ((b - 1 + a) * (a - node)) * da
            case "rho_ccd_inf":
                return node * (1 - node) / (a * (a - node)) * da
        raise OutOfReachError(f"{node.op} has no derivative")

    return fold(expression, visit)


def cyclic_defect(rate: Expr, t: Expr = T, n: Expr = N) -> Expr:
    """For 0 < rate < 1, this has the sign of ``rate - rho_ccd(t, n)``.

    With r^n = rate it has the sign of (1+α) r^(n-1) - α - r^n = (1 - r) p(r), where
    p(r) = r^(n-1) - α(1 + r + ... + r^(n-2)) changes sign once on r > 0, by Descartes' rule.
    """
    alpha = t / (n - 1)
    return (n - 1) * log(rate) - n * log((alpha + rate) / (1 + alpha))
