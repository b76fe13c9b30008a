"""Whether the rate of cyclic descent is below a number, in balls."""

from collections.abc import Sequence
from fractions import Fraction

from flint import acb, acb_mat, arb, arb_poly, ctx, fmpq

from numerics.certified.counts import Grouped, Rows, diagonal
from numerics.enclosures.precision import doubling, working_precision
from theory.algebra.rationals import to_fmpq
from theory.deadline import check_time

MOST_BITS = 16_384


class Cyclic:
    """Close roots take many bits to tell from a circle, so this keeps a precision of its own."""

    def __init__(self, rows: Rows, labels: Sequence[int]) -> None:
        self._rows, self.labels = rows, labels
        self.bits = min(ctx.prec + 6 * len(rows), MOST_BITS)
        self._polynomials: dict[int, list[arb]] = {}

    def is_below(self, bound: Fraction) -> bool | None:
        """Whether rho_ccd < bound, for a positive bound."""
        for bits in doubling(self.bits, MOST_BITS):
            self.bits = bits
            with working_precision(bits):
                scale = arb(to_fmpq(bound))
                answer = _is_stable([x * scale**j for j, x in enumerate(self.polynomial())])
            if answer is not None:
                return answer
        return None

    def polynomial(self) -> list[arb]:
        """The coefficients of det(zI - T), from its values at n + 1 points with |z| = 2."""
        if self.bits not in self._polynomials:
            with working_precision(self.bits):
                matrix, count = Grouped(self._rows, self.labels), len(self._rows) + 1
                points = (2 * acb(fmpq(2 * j, count)).exp_pi_i() for j in range(count))
                sums = acb.dft([self._determinant(matrix, z) for z in points])
                self._polynomials[self.bits] = [x.real / (count << j) for j, x in enumerate(sums)]
        return self._polynomials[self.bits]

    def _determinant(self, matrix: Grouped, z: acb) -> acb:
        """det(zI - T) = det((z - 1)Γ + A), which the determinant lemma brings down to size k.

        Let C be the coupling, c its diagonal, and E the n × k matrix that marks the groups. Then
        (z - 1)Γ + A = K + ECE', where K is triangular with the diagonal z - c. Forward substitution
        gives I + E'K⁻¹EC = (zI - M)/(z - 1), where M has one factor for each coordinate.
        """
        check_time()
        k, c = matrix.k, matrix.coupling
        product = unit = acb_mat(diagonal([1] * k))
        rows = (acb_mat(diagonal([int(g == h) for h in range(k)]) * c) for g in range(k))
        factors = [unit - row * ((z - 1) / (z - c[g, g])) for g, row in enumerate(rows)]
        for label in self.labels:
            product = factors[abs(label) - 1] * product
        value = (unit * z - product).det() / (z - 1) ** k
        for g, size in enumerate(matrix.sizes):
            value *= (z - c[g, g]) ** size
        return value


def _is_stable(coefficients: list[arb]) -> bool | None:
    """Schur and Cohn's test of whether a real polynomial p has all its roots in |z| < 1.

    Let q be p reversed, and r = p(0)/q(0). It has, if and only if |r| < 1 and (p - rq)/z has.
    """
    while len(coefficients) > 1:
        check_time()
        ratio = coefficients[0] / coefficients[-1]
        if not abs(ratio) < 1:
            return False if abs(ratio) >= 1 else None
        coefficients = (arb_poly(coefficients) - arb_poly(coefficients[::-1]) * ratio).coeffs()[1:]
    return True
