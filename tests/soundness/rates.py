"""Certified rates of small matrices, against exact sums over all their orders."""

import copy
from fractions import Fraction
from itertools import permutations, product
from random import Random
from typing import NamedTuple

from flint import arb, ctx, fmpq, fmpq_mat
from hypothesis import strategies as st

from tests.soundness.product import recheck, rpcd


def _gram(random, n, rank, shift):
    vectors = [[random.randint(-5, 5) for _ in range(rank)] for _ in range(n)]
    return [
        [sum(map(int.__mul__, u, v)) + shift * (u is v) + Fraction(0) for v in vectors]
        for u in vectors
    ]


def _dense(random, n):
    return _gram(random, n, n, random.choice((1, 30)))


def _nearly_singular(random, n):
    return _gram(random, n, random.randint(1, n), Fraction(1, 10 ** random.randint(3, 11)))


def _nearly_diagonal(random, n):
    rows, weight = _dense(random, n), random.choice((0, Fraction(1, 100), Fraction(1, 10**12)))
    return [[rows[i][j] * (1 if i == j else weight) for j in range(n)] for i in range(n)]


def _direct_sum(random, n):
    """Its blocks are equal but perhaps for the last, so that dominant forms tie."""
    size = random.choice((2, 2, 3))
    block = random.choice((_dense, _nearly_singular))(random, size)
    return [
        [block[i % size][j % size] * (i // size == j // size) for j in range(n)] for i in range(n)
    ]


def _groups(random, n):
    k = random.randint(1, 3)
    coupling, members = _gram(random, k, k, 0), [random.randrange(k) for _ in range(n)]
    extra = [Fraction(random.randint(1, 9), 10 ** random.choice((0, 0, 7))) for _ in range(k)]
    return [
        [coupling[g][h] + extra[g] * (i == j) for j, h in enumerate(members)]
        for i, g in enumerate(members)
    ]


KINDS = {
    kind.__name__[1:]: kind
    for kind in (_dense, _nearly_singular, _nearly_diagonal, _direct_sum, _groups)
}


class Matrix(NamedTuple):
    kind: str
    n: int
    seed: int

    def rows(self):
        """Shuffled, scaled, and with signs changed."""
        random = Random(str(self))
        rows, order = KINDS[self.kind](random, self.n), random.sample(range(self.n), self.n)
        scale = [random.choice((1, 1, -1, 3, Fraction(-2, 7))) for _ in order]
        return [[rows[i][j] * scale[i] * scale[j] for j in order] for i in order]


matrices = st.builds(
    Matrix, st.sampled_from(list(KINDS)), st.sampled_from((3, 4, 4, 2, 5, 1)), st.integers(0, 10**6)
)


def _radius(matrix):
    radius = arb(0)
    for root, _ in matrix.charpoly().numer().complex_roots():
        radius = radius.max(abs(root))
    return radius


def _mean(matrices):
    return sum(matrices[1:], matrices[0]) / len(matrices)


def _kronecker_square(matrix):
    rows = matrix.tolist()
    return fmpq_mat([[x * y for x, y in product(a, b)] for a, b in product(rows, rows)])


def _exact(number):
    return fmpq(*Fraction(number).as_integer_ratio())


def true_rates(rows):
    """Balls of 400 bits, from the characteristic polynomials of the matrices that define them."""
    n, a = len(rows), fmpq_mat([list(map(_exact, row)) for row in rows])

    def matrix(entry):
        return fmpq_mat([[entry(i, j) for j in range(n)] for i in range(n)])

    def epoch(order):
        return updates[order[-1]] * epoch(order[:-1]) if order else matrix(lambda i, j: int(i == j))

    def growth(weight):
        return _radius(weight.inv() * _mean([t.transpose() * weight * t for t in epochs]))

    updates = [
        matrix(lambda i, j, k=k: int(i == j) - a[i, j] / a[i, i] * int(i == k)) for k in range(n)
    ]
    epochs = list(map(epoch, permutations(range(n))))
    with ctx.workprec(400):
        return {
            "rho_ccd": _radius(epochs[0]),
            "rho_rpcd": _radius(_mean(epochs)),
            "rho_rcd": _radius(_mean(updates)) ** n,
            "ms_rpcd": _radius(_mean(list(map(_kronecker_square, epochs)))),
            "ms_rcd": _radius(_mean(list(map(_kronecker_square, updates)))) ** n,
            "norm_S": growth(matrix(lambda i, j: a[i, j] * int(i == j))),
            "norm_G": growth(a),
        }


def missed(certificate):
    """The rates that lie outside the enclosures that it claims."""
    truth = true_rates(certificate["matrix"])
    with ctx.workprec(500):
        ends = {k: list(map(_exact, v["enclosure"])) for k, v in certificate["rates"].items()}
        return [k for k, (low, high) in ends.items() if truth[k] < low or truth[k] > high]


def _certificate(case, digits):
    try:
        return rpcd.analyze(case.rows(), certify=True, digits=digits).certificate
    except rpcd.InputError as error:
        raise AssertionError("every one of these matrices is within reach") from error


def certified(case):
    certificate = _certificate(case, Random(case.seed).choice((1, 2, 6, 15, 40)))
    if wrong := missed(certificate):
        return "wrong", f"{', '.join(wrong)} is outside its enclosure"
    return ("certified", {}) if recheck(certificate) else ("wrong", "it fails its recheck")


def _forgery(honest, random):
    """One rate, with its enclosure just off the truth, and perhaps with other parts changed."""
    forged, name = copy.deepcopy(honest), random.choice([*honest["rates"], "ms_rpcd", "ms_rcd"])
    claim = forged["rates"][name]
    forged["rates"] = {name: claim}
    low, high = map(Fraction, claim["enclosure"])
    step = (high - low or Fraction(1, 1000)) * random.choice((1, 1, 10**3, 10**6))
    above, below = (high + step, high + random.choice((2 * step, 9))), (0, max(low - step, 0))
    claim["enclosure"] = list(map(str, random.choice((above, below, (low, high)))))
    witness, n = claim["witness"], len(forged["matrix"])
    match random.randrange(7):
        case 0:
            claim["witness"] = [str(-int(entry)) for entry in witness]
        case 1:
            claim["witness"] = [random.choice(("0", "0", "1", "-1", entry)) for entry in witness]
        case 2:
            forged["groups"] = [random.choice((1, 1, -1, 2)) for _ in range(n)]
        case 3:
            forged["bits"] = random.choice((2, 8, 30, 60))
        case 4:
            i, j = random.randrange(n), random.randrange(n)
            entry = Fraction(forged["matrix"][i][j]) * random.choice((0, -1, Fraction(101, 100)))
            forged["matrix"][i][j] = forged["matrix"][j][i] = str(entry)
    return forged


def forged(case):
    honest, random = _certificate(case, 8), Random(str(case))
    valid = [c for c in (_forgery(honest, random) for _ in range(12)) if recheck(c)]
    if wrong := [certificate for certificate in valid if missed(certificate)]:
        return "wrong", f"a false certificate is valid: {wrong[0]}"
    return "valid only if true", {}
