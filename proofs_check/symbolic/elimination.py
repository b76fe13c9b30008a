"""The sign of a rational function, from inequalities that are known to hold."""

from collections.abc import Iterator, Sequence
from typing import TypeAlias

from theory.algebra.normal_form import Field
from theory.algebra.rational_functions import Element, by_powers
from theory.deadline import check_time

#: A polynomial that is not negative, and whether it is even positive.
Bound: TypeAlias = tuple[Element, bool]


def bounds_of(element: Element, signs: frozenset[int], algebra: Field) -> list[Bound]:
    """What follows for the numerator, if the element has one of the signs."""
    top = algebra.polynomial(element.num) * algebra.strict_sign(algebra.polynomial(element.den))
    return [(top * side, 0 not in signs) for side in (1, -1) if top and -side not in signs]


def follows(
    goal: Element, strictly: bool, known: Sequence[Bound], algebra: Field, depth: int = 3
) -> bool:
    """If g = m b + r, and m, b and r are not negative, then nor is g.

    It is positive if r is, or if m and b are. Needs: no denominator vanishes, which is checked.
    """
    check_time()
    if not algebra.strict_sign(algebra.polynomial(goal.den)):
        return False
    if algebra.signs(goal) <= ({1} if strictly else {0, 1}):
        return True
    for place, (bound, is_strict) in enumerate(known if depth else ()):
        others = [*known[:place], *known[place + 1 :]]
        for rest in _remainders(goal, bound, algebra):
            multiple = (goal - rest) / bound
            fits = multiple * bound + rest == goal
            if fits and follows(multiple, False, others, algebra, depth - 1):
                has_room = is_strict and follows(multiple, True, (), algebra)
                if follows(rest, strictly and not has_room, others, algebra, depth - 1):
                    return True
    return False


def _remainders(goal: Element, bound: Element, algebra: Field) -> Iterator[Element]:
    """The goal's numerator where the bound is zero, solved for each symbol that is linear in it."""
    shared = set(algebra.places(goal.num)) & set(algebra.places(bound.num))
    for place in sorted(shared, reverse=True):
        line, terms = (
            {int(d): algebra.polynomial(c) for (d,), c in by_powers(x.num, [place]).items()}
            for x in (bound, goal)
        )
        if max(line) == 1 and algebra.atoms[place].tree.op != "n":
            root = -line.get(0, algebra.lift(0)) / line[1]
            top = sum((c * root**d if d else c for d, c in terms.items()), algebra.lift(0))
            yield top / algebra.polynomial(goal.den)
