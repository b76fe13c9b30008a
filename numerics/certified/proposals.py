"""Approximate rates and witnesses, to any number of digits. Only the midpoints of balls count."""

from collections.abc import Callable
from fractions import Fraction
from importlib.util import find_spec

import numpy as np
from flint import acb, acb_poly, arb, arb_mat

from numerics.analysis.contraction import Array
from numerics.certified.check import Checker
from numerics.certified.counts import Grouped, diagonal, steps_needed
from numerics.enclosures.precision import working_precision
from theory.deadline import check_time
from theory.errors import OutOfReachError

#: Up to this many steps in all, a map is applied to a whole basis.
_CHEAP = 40_000


def estimate(checker: Checker, name: str, error: arb) -> tuple[arb, tuple[int, ...]]:
    """The rate, to within ``error``, and a witness that shows this if the rate needs one."""
    if name == "rho_ccd":
        return _cyclic_rate(checker, error), ()
    matrix, witness = checker.matrix, tuple[int, ...]()
    error /= 8 * matrix.n**2  # for the n-th power, and for the Rayleigh quotient
    if name in checker.maps:
        steps = steps_needed(matrix.sizes) if name == "ms_rpcd" else 0
        value, witness = _dominant(_Energy(matrix), checker.maps[name], steps, error)
    else:
        forms, weight = checker.pencils(name)
        inverse = _inverse(_cholesky(weight))
        value = max(greatest(inverse.transpose() * form * inverse, error) for form in forms)
    return (value ** checker.power(name)).mid(), witness


def _cyclic_rate(checker: Checker, error: arb) -> arb:
    """Bisection. It ends at once if Newton's method, started from floats, finds the right root."""
    cyclic, groups = checker.cyclic, np.abs(checker.cyclic.labels) - 1
    matrix = np.array(checker.matrix.coupling.tolist(), float)[np.ix_(groups, groups)]
    np.fill_diagonal(matrix, 1)
    values = np.linalg.eigvals(np.linalg.solve(np.tril(matrix), -np.triu(matrix, 1)))
    root = acb(complex(values[abs(values).argmax()]))
    with working_precision(cyclic.bits):
        polynomial = acb_poly(cyclic.polynomial())
        for _ in range(12):
            root = (root - polynomial(root).mid() / polynomial.derivative()(root).mid()).mid()
    low, high, guesses = arb(0), arb(1), [abs(root) - error / 3, abs(root) + error / 3]
    while high - low > error:
        # The split is irrational, since the test never decides at the rate itself.
        middle = (guesses.pop() if guesses else low + (high - low) * arb(0.6).sin()).mid()
        if low < middle < high:
            mantissa, exponent = map(int, middle.man_exp())
            is_below = cyclic.is_below(mantissa * Fraction(2) ** exponent)
            if is_below is None:
                raise OutOfReachError("its eigenvalues are too close together to be enclosed")
            low, high = (low, middle) if is_below else (middle, high)
    return high


def greatest(form: arb_mat, error: arb) -> arb:
    """The greatest eigenvalue, from above. Each round finds 12 digits of the distance to it."""
    unit = diagonal([1] * form.nrows())
    above = (2 * sum(map(abs, form.mid().entries())) + error).mid()
    while True:
        check_time()
        size, inverse = _floats(_inverse(above * unit - form))
        distance = 1 / (size * float(np.linalg.eigvalsh(inverse)[-1]))
        above = (above - distance * (1 - 1e-12)).mid()
        if not distance * 1e-11 > error:
            return above


def _floats(matrix: arb_mat) -> tuple[arb, Array]:
    """A scale, and the matrix divided by it."""
    size = max(abs(x).mid() for x in matrix.mid().entries())
    return size, np.array((matrix / size).tolist(), dtype=float)


def _inverse(matrix: arb_mat) -> arb_mat:
    return matrix.mid().solve(diagonal([1] * matrix.nrows()), algorithm="approx")


def _cholesky(form: arb_mat) -> arb_mat:
    """The upper triangular R with R'R = form."""
    rest, rows = form.mid(), []
    for i in range(form.nrows()):
        row = arb_mat([[x * (j >= i) for j, x in enumerate(rest.tolist()[i])]]) / rest[i, i].sqrt()
        rest = (rest - row.transpose() * row).mid()
        rows.append(row.mid().entries())
    return arb_mat(rows)


class _Energy:
    """Forms as columns of orthonormal coordinates, in which Φ is a symmetric matrix."""

    def __init__(self, matrix: Grouped) -> None:
        self.matrix, self.root = matrix, _cholesky(matrix.gram)
        self.inverse = _inverse(self.root)
        counts = (matrix.multiplicities[i] if i == j else 2 for i, j in matrix.places)
        self._lengths = [arb(count).sqrt() for count in counts]

    def column(self, form: arb_mat) -> arb_mat:
        x, places = self.inverse.transpose() * form * self.inverse, self.matrix.places
        return arb_mat([[x[p] * s] for p, s in zip(places, self._lengths, strict=True)]).mid()

    def form(self, column: arb_mat) -> arb_mat:
        entries = [x / s for x, s in zip(column.entries(), self._lengths, strict=True)]
        return (self.root.transpose() * self.matrix.symmetric(entries) * self.root).mid()

    def preconditioner(self) -> Callable[[Array], Array]:
        """(c - Φ)⁻¹ for RPCD and a c just above ρ, in floats, if they are much the faster.

        It is applied in factors. Rounded to one matrix, it would keep little but its dominant part.
        """
        unit = np.eye(len(self._lengths))
        if self.matrix.shared or not find_spec("numba"):
            return np.asarray
        from numerics.analysis.subsets import mean_square_map

        root, lengths = np.array(self.root.tolist(), float), np.array(self._lengths, float)
        forms = (self.matrix.symmetric(list(row / lengths)).tolist() for row in unit)
        images = np.array([mean_square_map(root, np.array(form, float)) for form in forms])
        values, vectors = np.linalg.eigh(images[:, *np.triu_indices(len(root))] * lengths)
        return lambda x: vectors / (values[-1] - values + 1e-14) @ (vectors.T @ x)


def _dominant(
    space: _Energy, after: Callable[[arb_mat], arb_mat], steps: int, error: arb
) -> tuple[arb, tuple[int, ...]]:
    """ρ(Φ), and W close to (c - Φ)⁻¹A for c = ρ + error, by Davidson's method.

    That W is the sum of Φᵏ(A)/cᵏ⁺¹, so it is positive definite even if no dominant form is.
    """
    target = space.column(space.matrix.gram)
    size = target.nrows()
    if steps * size <= _CHEAP or size <= 5:
        new = diagonal([1] * size).tolist()  # the first round is then the last
    else:
        preconditioner = space.preconditioner()
        first = arb_mat(preconditioner(_floats(target)[1]).tolist())
        new = [(first / _norm(first)).entries()]
    vectors, images = [], []
    while True:
        vectors += new
        images += [space.column(after(space.form(arb_mat(size, 1, v)))).entries() for v in new]
        basis, mapped = arb_mat(vectors).mid(), arb_mat(images).transpose()
        small = basis * mapped
        value = greatest(small, error / 4)
        shifted = (value + error) * diagonal([1] * len(vectors)) - small
        weights = _inverse(shifted) * basis * target
        solution = (basis.transpose() * weights).mid()
        residual = (target - (value + error) * solution + mapped * weights).mid()
        if len(vectors) == size or _norm(residual) < 0.1:
            break
        direction = arb_mat(preconditioner(_floats(residual)[1]).tolist())
        for _ in range(2):
            direction = (direction - basis.transpose() * (basis * direction)).mid()
            direction /= _norm(direction)
        new = [direction.mid().entries()]
    # Rounding to integers must be small beside A, in every direction.
    form = space.form(solution) * (100 * space.matrix.n**2 * _norm(space.inverse) ** 2).mid()
    return value, tuple(int(form[p].mid().floor().unique_fmpz() or 0) for p in space.matrix.places)


def _norm(matrix: arb_mat) -> arb:
    return (matrix.transpose() * matrix).trace().mid().sqrt().mid()
