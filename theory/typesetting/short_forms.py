"""Short spellings of the maxima and the long numbers in a limit, each by an identity."""

from flint import fmpz

from theory.algebra.normal_form import is_zero
from theory.language.tree import HALF, ONE, Expr, bit_size, fold, number, rebuild
from theory.typesetting.tidy_forms import tidied

CORNERS = frozenset({"max", "min", "abs"})
#: A number with more bits than any decimal exponent gives is not printed to learn its length.
_LONG_BITS, _LONG_TEXT, _UNPRINTED_BITS = 1000, 300, 70_000
_TRIAL_PRIMES = 3000


def shortened(value: Expr) -> Expr:
    """With max(a, -a) as abs(a), max(-a, -b) as -min(a, b), and a long number by its prime powers.

    The powers are calls of ``power``, which no algebra multiplies out, until it is ``finished``.
    """

    def visit(node: Expr, args: list[Expr]) -> Expr:
        if node.op == "max":
            return _maximum(*args)
        bits = bit_size(node.value)
        if bits > _UNPRINTED_BITS or (bits > _LONG_BITS and len(str(node)) > _LONG_TEXT):
            above, below = node.value.as_integer_ratio()
            size = _by_primes(abs(above)) / _by_primes(below)
            return size if above > 0 else -size
        return node if tuple(args) == node.args else rebuild(node, args)

    return fold(value, visit)


def _maximum(a: Expr, b: Expr) -> Expr:
    if is_zero(a + b):
        return Expr("abs", tidied(a))
    larger, smaller = Expr("max", tidied(a), tidied(b)), Expr("min", tidied(-a), tidied(-b))
    return -smaller if len(str(smaller)) < len(str(larger)) else larger


def _by_primes(whole: int) -> Expr:
    rest, powers = 1, ONE
    for prime, times in fmpz(whole).factor(trial_limit=_TRIAL_PRIMES):
        if times > 64:
            powers *= Expr("power", number(int(prime)), number(int(times)))
        else:
            rest *= int(prime) ** int(times)
    return rest * powers


def finished(value: Expr) -> Expr:
    """Ordinary powers again, and tidy arguments, which the normal form has put in its own order."""

    def visit(node: Expr, args: list[Expr]) -> Expr:
        if node.op in CORNERS:
            return Expr(node.op, *map(tidied, args))
        return Expr("pow" if node.op == "power" else node.op, *args) if args else node

    return fold(value, visit)


def by_roots(value: Expr) -> Expr:
    """With no max, min or abs, for balls and the prover: |a| is the square root of a^2."""

    def visit(node: Expr, args: list[Expr]) -> Expr:
        match node.op, args:
            case "abs", [a]:
                return (a**2) ** HALF
            case (("max" | "min"), [a, b]):
                return (a + b + (1 if node.op == "max" else -1) * ((a - b) ** 2) ** HALF) / 2
        return Expr(node.op, *args) if args else node

    return fold(value, visit)
