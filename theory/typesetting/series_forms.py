"""Series written for people: tidy terms, and names for the parts that they repeat."""

from collections import Counter
from fractions import Fraction

from theory.algebra.limits import DEPTH, Approach
from theory.algebra.rational_functions import by_powers
from theory.language.parser import MAX_DEPTH, MAX_LENGTH
from theory.language.tree import (
    INFINITY,
    ONE,
    ZERO,
    Expr,
    N,
    fold,
    log,
    number,
    replaced,
    substitute,
    walk,
)
from theory.typesetting.tidy_forms import Tidier, tidied, with_values

_NAMES = "abcduvw"
_SHORTEST_NAMED, _LONGEST_UNNAMED = 9, 80  # characters of a part, and of a whole series


def written_at(
    series: dict[Fraction, Expr], approach: Approach, values: dict[Expr, Expr]
) -> list[Expr] | None:
    """The terms with the values put in. Powers such as 0.999^1000 stay, if that is shorter."""
    forms = [_written({a: substitute(c, values) for a, c in series.items()}, approach)]
    if N in values and any({"n", "exp"} <= c.ops for c in series.values()):
        kept = {a: with_values(tidied(c), values) for a, c in series.items()}
        parts = (x for c in kept.values() for x in walk(c) if x.op in ("pow", "g"))
        constants = dict.fromkeys(x for x in parts if x.args[0].is_number and x.args[-1].is_integer)
        symbols = {x: Expr(f"part_{place}") for place, x in enumerate(constants)}
        terms = _written({a: replaced(c, symbols) for a, c in kept.items()}, approach) or []
        forms.append([replaced(term, {v: k for k, v in symbols.items()}) for term in terms])
    return min(filter(None, forms), key=lambda form: len(str(form)) / len(form), default=None)


def _written(series: dict[Fraction, Expr], approach: Approach) -> list[Expr] | None:
    """The terms in the approach's own variable, the largest first. None if they cannot be written.

    It stops before the power at which their sum would be too long for the parser.
    """
    if any("lambert" in coefficient.ops for coefficient in series.values()):
        return None
    tidy, is_large = Tidier(list(series.values())), approach.point is INFINITY
    base = approach.variable if is_large else approach.swap(approach.variable)
    depth = log(base) if is_large else -log(base)

    def written(power: Fraction, logs: int, coefficient: Expr) -> Expr:
        coefficient, sign = (
            tidy(substitute(coefficient, {DEPTH: depth})),
            1 if is_large else (-1) ** logs,
        )
        if coefficient.op == "neg" or coefficient.value < 0:
            coefficient, sign = -coefficient, -sign
        if coefficient.is_number:
            above, below = map(number, coefficient.value.as_integer_ratio())
        else:
            above, below = coefficient.args if coefficient.op == "div" else (coefficient, ONE)
        power = -power if is_large else power
        above *= base ** max(power, Fraction(0))
        return sign * (above * log(base) ** logs / (below * base ** max(-power, Fraction(0))))

    terms: list[Expr] = []
    for power in sorted(series):
        parts = (written(power, *part) for part in _by_logs(series[power], tidy))
        more = [term for term in parts if term is not ZERO]
        whole = sum(terms + more, ZERO)
        if terms and (len(str(whole)) > MAX_LENGTH or whole.depth > MAX_DEPTH - 5):
            break
        terms += more
    return terms or [ZERO]


def _by_logs(coefficient: Expr, tidy: Tidier) -> list[tuple[int, Expr]]:
    """The coefficient of each power of the depth, the highest first, if it is a polynomial."""
    if DEPTH.op not in coefficient.ops:
        return [(0, coefficient)]
    field = tidy.field
    places, element = field.places(field(DEPTH).num), field(coefficient)
    parts = [
        (k, field.tree(field.quotient(c, element.den)))
        for (k,), c in by_powers(element.num, places).items()
    ]
    is_polynomial = not any(DEPTH.op in part.ops for _, part in parts)
    return sorted(parts, key=lambda part: -part[0]) if is_polynomial else [(0, coefficient)]


def abbreviated(terms: list[Expr]) -> tuple[list[Expr], dict[Expr, Expr]]:
    """The terms with names for their repeated parts, and what each name stands for."""
    meanings: dict[Expr, Expr] = {}
    # x^(2*n) counts as the square of x^n, and is put back if that gets no name.
    multiples = {
        x: Expr("pow", Expr("pow", x.args[0], x.args[1].args[1]), x.args[1].args[0])
        for term in terms
        for x in walk(term)
        if x.op == "pow" and x.args[1].op == "mul" and x.args[1].args[0].is_integer
    }
    terms = [replaced(term, multiples) for term in terms]
    for name in map(Expr, _NAMES if len(str(sum(terms, ZERO))) > _LONGEST_UNNAMED else ""):
        counts = sum(map(_occurrences, (*terms, *meanings.values())), Counter[Expr]())
        savings = {
            part: (count - 1) * length
            for part, count in counts.items()
            if count > 1
            and part.op not in ("mul", "div", "neg")
            and part.args
            and not (part.op == "pow" and part.args[1].is_integer)
            and (length := len(str(part).replace("delta", "δ"))) >= _SHORTEST_NAMED
        }
        if not savings:
            break
        part = max(savings, key=savings.__getitem__)
        terms = [replaced(term, {part: name}) for term in terms]
        meanings = {key: replaced(value, {part: name}) for key, value in meanings.items()} | {
            name: part
        }
    back = {square: power for power, square in multiples.items()}
    return [replaced(x, back) for x in terms], {k: replaced(x, back) for k, x in meanings.items()}


def _occurrences(term: Expr) -> Counter[Expr]:
    """The start of a longer sum is not a part that a reader sees."""

    def visit(node: Expr, inner: list[Counter[Expr]]) -> Counter[Expr]:
        is_continued = node.op in ("add", "sub") and node.args[0].op in ("add", "sub")
        return sum(inner, Counter([node])) - Counter(node.args[:1] if is_continued else ())

    return fold(term, visit)
