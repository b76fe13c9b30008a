"""The concrete cases at which a claim is tried, the simplest first.

They are drawn from the domain's ranges. Whether one meets the other conditions, the trial decides.
"""

import random
from collections.abc import Callable, Iterable, Iterator
from fractions import Fraction
from functools import cache
from itertools import islice, permutations, product
from typing import Any

from flint import fmpq_mat

from proofs_check.concrete.arithmetic import Rows
from proofs_check.concrete.interpreter import LARGEST_MATRIX, Instance
from proofs_check.concrete.trials import Case
from proofs_check.search.sampling import inside
from theory.algebra.rationals import to_fmpq
from theory.language.intervals import Interval
from theory.reading.propositions import Domain, Setting

_UNIT = ["1 1/2; 1/2 1", "1 1/2 0; 1/2 1 1/2; 0 1/2 1", "1 0; 0 1", "1 -99/100; -99/100 1"]
_MORE_UNIT = ["1 1/100; 1/100 1", "1 99/100 99/100; 99/100 1 99/100; 99/100 99/100 1"]
_GENERAL = ["1 1; 1 2", "2 1 0; 1 1 1/2; 0 1/2 3"]
#: Nearly singular, and for a general A very large, very small and badly scaled.
_EXTREME_UNIT = [
    "1 0.999999; 0.999999 1",
    "1 -0.4999 -0.4999; -0.4999 1 -0.4999; -0.4999 -0.4999 1",
]
_EXTREME_GENERAL = ["2e6 1e6; 1e6 1e6", "2e-6 -1e-6; -1e-6 1e-6", "1e-3 9/10; 9/10 1e3"]
#: How far n lies above the least size, and where in its range the parameter lies.
_POINTS = [(0, "1/2"), (1, "1/2"), (0, "1/50"), (1, "9/10")]
_MORE_POINTS = list(product((0, 1, 2), ("1/1000", "1/10", "1/3", "3/4", "999/1000", "0", "1")))


def _rows(text: str) -> Rows:
    return tuple(tuple(map(Fraction, row.split())) for row in text.split(";"))


@cache
def _random_matrices(unit: bool, count: int, seed: int) -> list[Rows]:
    generator, found = random.Random(seed), list[Rows]()
    while len(found) < count:
        n = 2 + len(found) % 3
        upper = {
            (a, b): Fraction(generator.randint(-19, 19), 20) for b in range(n) for a in range(b)
        }
        scale = [
            Fraction(1 if unit else generator.randint(1, 9), 1 if unit else 3) for _ in range(n)
        ]
        rows = tuple(
            tuple(scale[a] * scale[b] * upper.get((min(a, b), max(a, b)), 1) for b in range(n))
            for a in range(n)
        )
        minors = ([list(map(to_fmpq, row[:m])) for row in rows[:m]] for m in range(1, n + 1))
        if all(fmpq_mat(minor).det() > 0 for minor in minors):
            found.append(rows)
    return found


def _banded(setting: Setting, n: int) -> Instance:
    """A matrix of any size. One that is too large to form still shows that the size occurs."""
    entries = {0: Fraction(1), 1: Fraction(1, 3), 2: Fraction(-1, 8)}
    if n > LARGEST_MATRIX:
        return Instance(setting, n)
    rows = tuple(tuple(entries.get(abs(a - b), Fraction(0)) for b in range(n)) for a in range(n))
    return Instance(setting, n, rows=rows)


def _nearly_of_rank_one(setting: Setting, n: int) -> Instance:
    """Its largest eigenvalue is close to the trace, and the others are close to 0."""
    rows = tuple(tuple(1 - Fraction(a != b, 100) for b in range(n)) for a in range(n))
    return Instance(setting, n, rows=rows)


def instances(domain: Domain, samples: int = 0, seed: int = 0) -> list[Instance]:
    """A few fixed matrices, and with ``samples`` many more."""
    setting, first = domain.setting, int(domain.ranges["n"].low)
    if setting.is_invariant:
        span, points = domain.ranges[setting.parameter], _POINTS + (_MORE_POINTS if samples else [])
        found = [Instance(setting, first + more, _at_share(span, share)) for more, share in points]
    else:
        texts = (
            (_GENERAL if setting is Setting.GENERAL else [])
            + _UNIT
            + (_MORE_UNIT if samples else [])
        )
        matrices = [*map(_rows, texts), *_random_matrices(setting is Setting.UNIT, samples, seed)]
        if samples:
            extreme = _EXTREME_UNIT + (_EXTREME_GENERAL if setting is Setting.GENERAL else [])
            matrices += map(_rows, extreme)
        found = [Instance(setting, len(rows), rows=rows) for rows in matrices]
        found += [_banded(setting, first)] if first > 3 else []
    return [instance for instance in dict.fromkeys(found) if instance.n in domain.ranges["n"]]


def slow_cyclic_instances(domain: Domain) -> list[Instance]:
    """For δ < 1, CCD falls behind only as n grows, and no rule gives its rate for a symbolic n."""
    sizes, span = domain.ranges["n"], domain.ranges["delta"]
    wanted = (n for n in (int(sizes.low) + 18, 100, int(sizes.high or 10**6)) if n in sizes)
    points = product(dict.fromkeys(wanted), ("1/2", "1/10", "9/10"))
    return [Instance(domain.setting, n, _at_share(span, share)) for n, share in points]


def larger_cases(variables: frozenset[str], domain: Domain) -> Iterator[Case]:
    """Cases at sizes where no coefficient vanishes by chance, the least special first.

    The later sizes are for statements that are too costly at the first, or do not allow it.
    """
    setting, sizes = domain.setting, domain.ranges["n"]
    first = int(sizes.low)
    wanted = (7, 4, first + 2) if setting.is_invariant else (7, LARGEST_MATRIX, 4, first + 2)
    for n in dict.fromkeys(n for n in wanted if n in sizes):
        if setting.is_invariant:
            span = domain.ranges[setting.parameter]
            matrices = [Instance(setting, n, _at_share(span, x)) for x in ("3/7", "1/50", "49/50")]
        else:
            matrices = [(_nearly_of_rank_one if n == LARGEST_MATRIX else _banded)(setting, n)]
        for instance in dict.fromkeys(matrices):
            yield from reversed(list(cases([instance], variables, domain)))


def _at_share(span: Interval, share: str) -> Fraction:
    assert span.high is not None
    return inside(span) if share == "1/2" else span.low + (span.high - span.low) * Fraction(share)


def cases(
    matrices: Iterable[Instance], variables: frozenset[str], domain: Domain, many: bool = False
) -> Iterator[Case]:
    """Each matrix, with values for the other variables."""
    names = sorted(variables - {"n", domain.setting.parameter})
    for instance in matrices:
        options = (_options(name, instance.n, domain, many) for name in names)
        for values in product(*options):
            yield instance, dict(zip(names, values, strict=True))


def _options(name: str, n: int, domain: Domain, many: bool) -> list[Any]:
    if name in "xMPi" and n > LARGEST_MATRIX:
        return []
    match name:
        case "x":
            vectors = [(1,) * n, (1,) + (0,) * (n - 1), tuple((-2) ** a for a in range(n))]
            more = [
                tuple((-1) ** a for a in range(n)),
                (0,) * (n - 1) + (1,),
                (1, -1) + (0,) * (n - 2),
                (Fraction(1, 1000),) * n,
                (1000,) * n,
                (0,) * n,
            ]
            return vectors + (more if many else [])
        case "M":
            formulas: list[Callable[[int, int], int]] = [
                lambda a, b: (a + 1) ** 2 * (b + 2) - 3 * b * b,
                lambda a, b: a - b,  # skew
                lambda a, b: -(a == b),
                lambda a, b: 100 * (a < b),  # nilpotent
            ]
            return [
                tuple(tuple(entry(a, b) for b in range(n)) for a in range(n))
                for entry in formulas[: None if many else 1]
            ]
        case "P" if n <= 4:
            return list(permutations(range(1, n + 1)))
        case "P":
            return list(islice(permutations((*range(2, n + 1, 2), *range(1, n + 1, 2))), 2))
        case "i":
            return list(range(1, n + 1))
        case "eta":
            return [2, -1, 0, Fraction(1, 2), *([-2, Fraction(-1, 3), 100] if many else [])]
    span = domain.ranges[name]
    if name in "jkl":
        count = {"j": min(n, 5) + 1, "k": 4 if many and n < 4 else 3, "l": 3 if n < 4 else 2}[name]
        values: list[Any] = [int(span.low) + more for more in range(count)]
    elif span.high is None:
        values = [span.low + more for more in (0, 1, 2, Fraction(1, 10), Fraction(7, 2), 100)]
    else:
        values = [span.low + (span.high - span.low) * Fraction(tenths, 10) for tenths in (5, 1, 9)]
    return [value for value in dict.fromkeys(values) if value in span]
