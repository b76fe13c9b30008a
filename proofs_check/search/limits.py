"""Finding a limit: proved by expansion if possible, and else SymPy's proposal, tried on numbers."""

from contextlib import suppress
from dataclasses import dataclass
from fractions import Fraction
from functools import lru_cache, partial

from numerics.enclosures.balls import sign_at, value_at
from numerics.enclosures.convergence import tends_to_zero
from proofs_check.search.isolation import Progress, within
from proofs_check.search.prover import decide
from proofs_check.verdicts import Verdict
from theory.algebra.limits import Approach, Expansion
from theory.deadline import OutOfTimeError, time_limit
from theory.errors import InputError, OutOfReachError
from theory.language.tree import INFINITY, SIGNS, ZERO, Expr, Statement, substitute
from theory.reading.binders import limit_of
from theory.reading.formulas import Formula, expand
from theory.reading.meanings import is_infinite
from theory.reading.propositions import read, read_domain
from theory.typesetting.series_forms import written_terms
from theory.typesetting.tidy_forms import tidied

Values = dict[Expr, Expr]
_SECONDS = 15


@dataclass(frozen=True)
class Found:
    """A ``value`` is proved, or exact under ``assumptions``, or borne out by numbers."""

    note: str
    value: Expr | None = None
    terms: list[Expr] | None = None
    is_proved: bool = False
    assumptions: tuple[Statement, ...] = ()


class _Signs:
    """Signs in the other variable, whose ``samples`` are its fixed value or a few free ones.

    Of a free variable, what is not proved is ``assumed``, if some sample allows it.
    """

    def __init__(self, samples: list[Values], is_free: bool) -> None:
        self.samples, self.is_free, self.may_assume = samples, is_free, is_free
        self.assumed: list[Statement] = []
        self.excluded: list[Values] = []  # the samples at which an assumption fails

    def likely_sign(self, value: Expr) -> int:
        signs = {sign_at(value, sample, 1 << 13) for sample in self.samples}
        return 1 if signs == {1} else -1 if signs == {-1} else 0

    def require(self, value: Expr, relation: str) -> None:
        failing = [x for x in self.samples if sign_at(value, x, 1 << 13) not in SIGNS[relation]]
        if not failing and not (self.is_free and {"n", "t"} & value.ops):
            return
        need = Statement((tidied(value), ZERO), (relation,))
        if need in self.assumed or (not failing and _is_proved(need)):
            return
        if not self.may_assume or failing == self.samples:
            raise OutOfReachError(f"that would need {need}")
        self.assumed.append(need)
        self.excluded += failing


@lru_cache(maxsize=256)
def _is_proved(need: Statement) -> bool:
    try:
        return decide(read(need, read_domain()), 2).verdict is Verdict.PROVED
    except InputError:
        return False


def find_limit(
    formula: Formula, path: Approach, fixed: Values, samples: list[Values], order: int
) -> Found:
    """``samples`` are values of the other variable: the ``fixed`` one, or several if it is free."""
    # A large n first stays a symbol, since its powers would be huge fractions.
    is_large = any(value.value > 12 for value in fixed.values())
    for reading in (formula, formula.at(fixed)) if is_large else (formula.at(fixed),):
        try:
            found = _by_expansion(reading, path, _Signs(samples, not fixed), order, fixed)
        except (OutOfReachError, OutOfTimeError, ZeroDivisionError) as error:
            cause = str(error) or "it took too long"
        else:
            return found
    return _by_proposal(formula.at(fixed), path, samples, not fixed, cause)


def _by_expansion(
    formula: Formula, path: Approach, signs: _Signs, order: int, fixed: Values
) -> Found:
    expansion, series = Expansion(signs), None
    with time_limit(_SECONDS):
        value = limit_of(formula, path, expansion)
    assumed, signs.may_assume = " and ".join(map(str, signs.assumed)), False
    if not all(_agrees(formula, value, path, sample) for sample in signs.excluded):
        raise OutOfReachError(f"that would need {assumed}")
    with suppress(OutOfReachError, OutOfTimeError, RecursionError), time_limit(_SECONDS):
        terms = expansion.terms(path.localised(formula.value), Fraction(order))
        coefficients = {a: substitute(expansion.field.tree(c), fixed) for a, c in terms.items()}
        series = written_terms(coefficients, path)
    note = f"Exact, but it assumes that {assumed}." if assumed else "Proved, by exact expansion."
    return Found(note, substitute(tidied(value), fixed), series, not assumed, tuple(signs.assumed))


def _agrees(formula: Formula, value: Expr, path: Approach, sample: Values) -> bool:
    sign = (1 if value is INFINITY else -1) if is_infinite(value) else None
    gap = 1 / formula.value if sign else formula.value - expand(value)
    return tends_to_zero(substitute(path.localised(gap), sample), sign)


def _by_proposal(
    formula: Formula, path: Approach, samples: list[Values], is_free: bool, cause: str
) -> Found:
    names = [str(symbol) for symbol in samples[0]] if is_free and len(samples) > 1 else []
    try:
        with time_limit(_SECONDS):
            for sample in samples:
                _require_values(formula.at(sample), path)
        value = within(_SECONDS, partial(_proposal, formula.value, path))
    except (OutOfReachError, OutOfTimeError):
        return Found(
            f"No limit was found: {cause}." + "".join(f" Try a value for {x}." for x in names)
        )
    for sample in samples:
        if not _agrees(formula, value, path, sample):
            where = "".join(f" at {name} = {sample[Expr(name)]}" for name in names)
            return Found(
                f"SymPy proposes {value}, which could not be confirmed numerically{where}."
            )
    tried = "".join(f" at {x} = {', '.join(str(s[Expr(x)]) for s in samples)} only" for x in names)
    return Found(
        f"Not proved: {cause}. SymPy proposes it, and it agrees numerically{tried}.", value
    )


def _proposal(expression: Expr, path: Approach, _: Progress) -> Expr:
    from theory.derivation.proposals import proposed_limit  # it imports SymPy, which is slow

    return proposed_limit(expression, path)


def _require_values(formula: Formula, path: Approach) -> None:
    """No condition may fail in the limit, as one does for log(1e500 - n), or for (-1)^n."""
    for need in formula.needs:
        try:
            sign: int | None = Expansion(_Signs([{}], False)).sign(path.localised(need.gap))
        except OutOfReachError:
            sign = sign_at(need.gap, {path.variable: position(path, 40)})
        if sign not in need.signs:
            raise OutOfReachError(need.fault)


def position(approach: Approach, depth: int) -> Expr:
    """The variable's value at distance 10^-depth."""
    return approach.swap(ZERO + Fraction(1, 10**depth))


def where_defined(tree: Expr, path: Approach, samples: list[Values]) -> list[Values]:
    """The samples at which there are values near the limit. If there is none, that is an error."""
    usable, errors = [], []
    for sample in samples:
        try:
            with suppress(OutOfReachError):
                value_at(tree, {**sample, path.variable: position(path, 40)})
            usable.append(sample)
        except InputError as error:
            errors.append(error)
    if not usable:
        raise errors[0]
    return usable
