"""The entries of words, where A is a combination of I and 11'."""

from collections.abc import Hashable, Iterable
from functools import cache

from proofs_check.symbolic.entries import Entries, i, j
from proofs_check.symbolic.index_sums import Indexed
from proofs_check.symbolic.matrix_polynomials import Word
from theory.algebra.normal_form import Field, is_zero
from theory.algebra.rational_functions import Element
from theory.derivation.results import derived
from theory.errors import OutOfReachError
from theory.language.intervals import POSITIVE, SIZES, UNIT
from theory.language.tree import ALPHA, DELTA, ONE, ZERO, Expr, N, T, substitute
from theory.reading.formulas import expand
from theory.reading.propositions import Setting

#: Within this algebra, the cyclic rate is r^n.
_R, _RATE = Expr("r"), Expr("rho_ccd", T, N)
_RANGES = {"n": SIZES, "z": POSITIVE, **dict.fromkeys(("alpha", "delta", "r", "y"), UNIT)}
_ENTRIES = [f"{letter}_{place}" for letter in "mk" for place in (11, 12, 21, 22)]
_NORMS = ["rho_rpcd", "norm_Q", "norm_S", "perp_S", "norm_G", "perp_G"]
_NAMED = {Setting.FAMILY: [*map(Expr, _NORMS + _ENTRIES)], Setting.DELTA: [*map(Expr, _ENTRIES)]}
_CROWDED = 30  # atoms


class Family:
    """Exact algebra in n and α, or in n and δ. Products are remembered from claim to claim."""

    def __init__(self, setting: Setting) -> None:
        self.setting, self.field = setting, Field(_RANGES)
        self.alpha = DELTA - 1 if setting is Setting.DELTA else ALPHA
        self._products: dict[Word, Entries] = {}
        self._sums: dict[tuple[tuple[Word, Expr], ...], Entries] = {}
        self.element, self.scalar = cache(self._element), cache(self._scalar)

    def local(self, scalar: Expr) -> Expr:
        """A scalar in n and t, in this algebra's variables."""
        return substitute(expand(scalar), {_RATE: _R**N, T: self.alpha * (N - 1)})

    def _element(self, scalar: Expr) -> Element:
        return self.field(self.local(scalar))

    def indexed(self, scalar: Expr) -> Indexed:
        return Indexed.of(self.field, self.local(scalar))

    def _scalar(self, element: Element) -> Expr:
        """The element as a tree, or the name it equals, whose formula is better conditioned."""
        if len(element.num) > 2:
            for name in _NAMED.get(self.setting, ()):
                if self.element(name) == element:
                    return name
        return self.outside(self.field.tree(element))

    @staticmethod
    def outside(tree: Expr) -> Expr:
        """The inverse of ``local``."""
        return substitute(tree, {_R: _RATE ** (1 / N)}) if _R.op in tree.ops else tree

    def recognised(self, scalar: Expr) -> Expr:
        """The name that a scalar put together from matrix entries equals, if there is one."""
        if "exp" not in scalar.ops or "max" in scalar.ops:
            return scalar
        named = self.scalar(self.element(scalar))
        return scalar if named.args else named

    def for_sign(self, element: Element) -> Expr:
        """A scalar with the element's sign: if possible a gap between two eigenvalues."""
        for matrix in "SG" if self.setting is Setting.FAMILY and len(element.num) > 2 else "":
            gap = Expr(f"norm_{matrix}") - Expr(f"perp_{matrix}")
            ratio = element / self.element(gap)
            if self.field.strict_sign(self.field.polynomial(ratio.num * ratio.den)) == 1:
                return gap
        return self.scalar(element)

    def vanishes(self, element: Element) -> bool:
        """Zero outright, or by the equation r^(n-1) (1 - r) = α (1 - r^(n-1)) that defines r."""
        if not element:
            return True
        tree = self.field.tree(element)
        root = _R ** (N - 1) * (1 - _R) / (1 - _R ** (N - 1))
        return _R.op in tree.ops and is_zero(substitute(tree, {ALPHA: root}), _RANGES)

    def is_zero(self, entries: Entries) -> bool:
        return all(self.vanishes(value) for part in entries.parts for value in part.terms.values())

    def combination(self, terms: Iterable[tuple[Word, Expr]]) -> Entries:
        if (key := tuple(terms)) not in self._sums:
            scaled = (self._product(word).scaled(self.indexed(c).constant) for word, c in key)
            self._sums[key] = sum(scaled, self._explicit(ZERO, ZERO, ZERO))
        return self._sums[key]

    def _explicit(self, lower: Expr, diagonal: Expr, upper: Expr) -> Entries:
        return Entries(self.indexed(lower), self.indexed(diagonal).at(j, i), self.indexed(upper))

    def _product(self, word: Word) -> Entries:
        """A column v is held as the matrix v1', and a row likewise, so one product serves all."""
        if word not in self._products:
            self._products[word] = self._multiplied(word)
        return self._products[word]

    def _multiplied(self, word: Word) -> Entries:
        if set(word) <= {"H", "h"}:
            exponent = ONE * (word.count("H") - word.count("h")) / 2
            eigenvalues = self._explicit(-self.alpha, ONE, -self.alpha).eigenvalues()
            assert eigenvalues is not None
            return Entries.with_eigenvalues(
                self.field, *(self.field.power(v, exponent.value) for v in eigenvalues)
            )
        if len(word) == 1:
            return self._letter(word[0])
        cut = len(word) - 1
        while word[cut] in ("H", "h") and word[cut - 1] in ("H", "h"):
            cut -= 1
        product = self._product(word[:cut]) @ self._product(word[cut:])
        before = word[cut - 1]
        is_column = before == "ones" or (isinstance(before, tuple) and before[0] == "vector")
        return product.scaled(self.field(1 / N)) if is_column else product

    def _letter(self, letter: Hashable) -> Entries:
        name, *formulas = letter if isinstance(letter, tuple) else (letter,)
        if name.endswith("'"):
            return self._product(((name[:-1], *formulas) if formulas else name[:-1],)).transposed()
        match name:
            case "ones":
                return self._explicit(ONE, ONE, ONE)
            case "Gamma":
                return self._explicit(-self.alpha, ONE, ZERO)
            case "matrix":
                return self._explicit(*formulas)
            case "vector" if "j" not in formulas[0].ops:
                return self._explicit(*formulas * 3)
            case "K":  # the derivation proposes the inverse, and a product confirms it
                inverse = self._explicit(*derived("Gamma_inv").args)
                if self.is_zero(self._product(("Gamma",)) @ inverse + self._product(()).scaled(-1)):
                    return inverse
        raise OutOfReachError(f"the entries of {name} are not known")


@cache
def _shared(setting: Setting) -> Family:
    return Family(setting)


def family_for(setting: Setting) -> Family:
    if len(_shared(setting).field.atoms) > _CROWDED:
        _shared.cache_clear()
    return _shared(setting)
