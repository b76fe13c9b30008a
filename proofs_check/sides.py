"""How a relation fails at a point, in words."""

from numerics.enclosures.evaluation import elementary_digits
from proofs_check.checker.domain import Point
from theory.errors import OutOfReachError
from theory.language.tree import Statement
from theory.reading.expansion import expand


def sides_at(link: Statement, point: Point) -> str:
    left, right = map(expand, link.terms)
    try:
        a, b, gap = (elementary_digits(x, point.values, 12) for x in (left, right, left - right))
    except OutOfReachError:
        return f"{link} is false"
    if gap.exact == 0:
        return f"both sides of {link} equal {a.text}"
    sides = f"the sides of {link} are {a.text} and {b.text}"
    return sides if a.text != b.text else f"{sides}, with left - right = {gap.text}"
