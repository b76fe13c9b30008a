"""Checks that a rate lies between two rationals. Nothing here searches, and nothing is a float.

Scaling the coordinates changes no rate but norm_S, so A has a unit diagonal. Φ(W) is E[T'WT].
"""

from collections.abc import Callable, Mapping, Sequence
from fractions import Fraction
from typing import NamedTuple

from flint import arb, arb_mat, ctx

from numerics.certified.counts import MOST_STEPS, Grouped, Rows, diagonal, steps_needed
from numerics.certified.cyclic import Cyclic
from theory.algebra.rationals import to_fmpq
from theory.errors import InputError, OutOfReachError

NAMES = ("rho_ccd", "rho_rpcd", "rho_rcd", "ms_rpcd", "ms_rcd", "norm_S", "norm_G")
LARGEST_SIZE = 200


class Enclosure(NamedTuple):
    """The claim that ``low`` <= rate <= ``high``. A mean-square rate has a ``witness``."""

    low: Fraction
    high: Fraction
    witness: tuple[int, ...] = ()


def is_definite(form: arb_mat) -> bool | None:
    """A symmetric matrix is positive definite if and only if its pivots are all positive."""
    rows = form.tolist()
    while rows:
        (pivot, *top), *others = rows
        if not pivot > 0:
            return False if pivot <= 0 else None
        rows = [[x - a * y / pivot for x, y in zip(row, top, strict=True)] for a, *row in others]
    return True


class Checker:
    """For one matrix, within one ``working_precision``. Needs: A ≻ 0, which is checked here.

    Unless ``scaled``, norm_S is that of the matrix as given.
    """

    def __init__(self, rows: Rows, labels: Sequence[int], scaled: bool = True) -> None:
        if len(rows) > LARGEST_SIZE:
            raise OutOfReachError(f"rates are certified up to n = {LARGEST_SIZE}")
        self.matrix, self.cyclic = Grouped(rows, labels), Cyclic(rows, labels)
        if steps_needed(self.matrix.sizes) * ctx.prec > MOST_STEPS * 2048:
            raise OutOfReachError(f"{ctx.prec:,} bits take too much memory at this size")
        if not is_definite(self.matrix.gram):
            raise InputError("the matrix is not shown to be positive definite")
        self._distance = self.matrix.identity
        if not scaled:
            entries = sorted({(abs(label), rows[i][i]) for i, label in enumerate(labels)})
            if len(entries) != self.matrix.k:
                raise InputError("the diagonal is not constant in a group")
            weights = [1 / arb(to_fmpq(entry)) for _, entry in entries]
            self._distance = self.matrix.reduced(0 * diagonal(weights), weights)
        self._pencils: dict[str, tuple[list[arb_mat], arb_mat]] = {}

    def confirms(self, name: str, claim: Enclosure) -> bool:
        """No rate is negative. If A is diagonal, an epoch that visits every coordinate gives 0."""
        if name not in NAMES or not 0 <= claim.low <= claim.high:
            return False
        if self.matrix.is_diagonal and self.power(name) == 1:
            return claim.low == 0
        if name == "rho_ccd":
            reaches = claim.low == 0 or self.cyclic.is_below(claim.low) is False
            return reaches and claim.high > 0 and self.cyclic.is_below(claim.high) is True
        low, high = (arb(to_fmpq(end)).root(self.power(name)) for end in claim[:2])
        if name in self.maps:
            reaches, stays_below = self._mean_square(self.maps[name], claim.witness, low, high)
        else:
            forms, weight = self.pencils(name)
            reaches = any(is_definite(low * weight - form) is False for form in forms)
            stays_below = all(is_definite(high * weight - form) for form in forms)
        return (claim.low == 0 or reaches) and stays_below

    def power(self, name: str) -> int:
        """An epoch of RCD is n independent updates."""
        return self.matrix.n if name in ("rho_rcd", "ms_rcd") else 1

    @property
    def maps(self) -> dict[str, Callable[[arb_mat], arb_mat]]:
        """The rates that are the spectral radius of a map Φ."""
        return {"ms_rpcd": self.matrix.after_epoch, "ms_rcd": self.matrix.after_update}

    def pencils(self, name: str) -> tuple[list[arb_mat], arb_mat]:
        """Symmetric forms X and B ≻ 0, such that the rate is below c just if each cB - X ≻ 0."""
        if name not in self._pencils:
            a, unit = self.matrix.gram, self.matrix.identity
            if name == "rho_rcd":  # E[T] = I - A/n is semidefinite, since A has the trace n
                self._pencils[name] = [unit - a / self.matrix.n], unit
            elif name == "rho_rpcd":  # A E[T] is symmetric, since reversing an order transposes Γ
                form = a - a * self.matrix.mean_inverse() * a
                self._pencils[name] = [form, -form], a
            else:
                weight = {"norm_G": a, "norm_S": self._distance}[name]
                self._pencils[name] = [self.matrix.after_epoch(weight)], weight
        return self._pencils[name]

    def _mean_square(
        self, after: Callable[[arb_mat], arb_mat], witness: Sequence[int], low: arb, high: arb
    ) -> tuple[bool, bool]:
        """Whether W shows that ρ(Φ) >= low, and that ρ(Φ) <= high.

        Φ is a positive map, so if W ≻ 0 and Φ(W) ⪯ cW, then ρ <= c. And Φ is self-adjoint for
        <U, V> = tr(A⁻¹UA⁻¹V), since the reversed order has the map A⁻¹T'A. So ρ is at least
        <W, Φ(W)> / <W, W>. Neither asks that the dominant form be definite, or the only one.
        """
        if len(witness) != len(self.matrix.places):
            return False, False
        form, inverse = self.matrix.symmetric(witness), self.matrix.gram.inv()
        if not is_definite(form):
            return False, False
        image, dual = after(form), diagonal(self.matrix.multiplicities) * inverse * form * inverse
        quotient = (dual * image).trace() / (dual * form).trace()
        return quotient >= low, bool(is_definite(high * form - image))


def conjectured_bound(n: int, rho_rcd: Enclosure) -> Enclosure:
    """max{(1 - 1/n)^n, (1 - μ/n)^(2n)}, whose second term is the square of rho_rcd."""
    first = Fraction(n - 1, n) ** n
    return Enclosure(max(first, rho_rcd.low**2), max(first, rho_rcd.high**2))


def is_below(first: Enclosure | None, second: Enclosure | None) -> bool | None:
    """Whether the first is strictly smaller, or None if the enclosures do not decide that."""
    if first is None or second is None:
        return None
    return True if first.high < second.low else False if first.low >= second.high else None


def ordering_holds(rates: Mapping[str, Enclosure]) -> bool | None:
    """rho_ccd < rho_rpcd < rho_rcd."""
    ccd, rpcd, rcd = map(rates.get, NAMES[:3])
    answers = is_below(ccd, rpcd), is_below(rpcd, rcd), is_below(ccd, rcd)
    return False if False in answers else None if None in answers else True


def conjecture_holds(n: int, rates: Mapping[str, Enclosure]) -> bool | None:
    """ms_rpcd <= the conjectured bound."""
    bound = conjectured_bound(n, rates["rho_rcd"]) if "rho_rcd" in rates else None
    fails = is_below(bound, rates.get("ms_rpcd"))
    return None if fails is None else not fails
