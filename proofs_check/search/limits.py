"""Finding a limit: proved by expansion if possible, and else SymPy's proposal, tried on numbers."""

from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cache, lru_cache, partial
from itertools import islice

from numerics.enclosures.balls import input_bits, sign_at, value_at
from numerics.enclosures.convergence import depth_of_agreement
from proofs_check.search.isolation import Progress, within
from proofs_check.search.prover import decide
from proofs_check.verdicts import Verdict
from theory.algebra.limits import Approach, Expansion
from theory.algebra.normal_form import is_zero
from theory.algebra.series import Series
from theory.deadline import OutOfTimeError, time_limit
from theory.errors import InputError, OutOfReachError
from theory.language.intervals import DEFAULT_RANGES
from theory.language.tree import (
    INFINITY,
    SIGNS,
    ZERO,
    Expr,
    N,
    Statement,
    T,
    number,
    rebuild,
    replaced,
    substitute,
    walk,
)
from theory.reading.binders import limit_of
from theory.reading.formulas import Formula, expand, formula_of
from theory.reading.meanings import is_infinite
from theory.reading.propositions import read, read_domain
from theory.typesetting.series_forms import written_at
from theory.typesetting.short_forms import by_roots, finished, shortened
from theory.typesetting.tidy_forms import tidied, with_values

Values = dict[Expr, Expr]
_SECONDS, _MOST_SIDES, _BITS = 15, 8, 1 << 13
_PROVED = "Proved, by exact expansion."
_FAILURES = (OutOfReachError, OutOfTimeError, ZeroDivisionError)
_CONTINUOUS = {"add", "sub", "mul", "div", "neg", "exp", "log", "sqrt", "pow", "rpow", "max"}
#: Where a variable that is left free is tried. The table uses the first that serves.
_SAMPLES = {
    N: (10, 2, 3, 1000),
    T: tuple(map(Fraction, ("1/2", "1/100", "3/10", "7/10", "99/100"))),
}


@dataclass(frozen=True)
class Found:
    """A ``value`` is proved, or exact under ``assumptions``, or borne out by numbers."""

    note: str
    value: Expr | None = None
    terms: list[Expr] | None = None
    is_proved: bool = False
    assumptions: tuple[Statement, ...] = ()
    is_complete: bool = False  # the terms add up to the whole expression

    def renamed(self, old: Expr, new: Expr) -> "Found":
        """In its trees, but not in its note."""
        rename = partial(replaced, replacements={old: new})
        return replace(
            self,
            value=self.value and rename(self.value),
            terms=self.terms and list(map(rename, self.terms)),
            assumptions=tuple(
                replace(x, terms=tuple(map(rename, x.terms))) for x in self.assumptions
            ),
        )


class _Signs:
    """Signs in the other variable, whose ``samples`` are its fixed value or a few free ones.

    Of a free variable, what is not proved is ``assumed``, if some sample allows it.
    """

    def __init__(self, samples: list[Values], is_free: bool, may_assume: bool = True) -> None:
        self.samples, self.is_free, self.may_assume = samples, is_free, is_free and may_assume
        self.assumed: list[Statement] = []
        self.excluded: list[Values] = []  # the samples at which an assumption fails
        self.blurred = ""  # says so, if no ball could tell some value from zero

    def _at_samples(self, value: Expr) -> list[int | None]:
        signs = [sign_at(by_roots(value), sample, _BITS) for sample in self.samples]
        if set(signs) == {None}:
            self.blurred = f"{tidied(value)} cannot be told from zero"
            raise OutOfReachError(self.blurred)
        return signs

    def likely_sign(self, value: Expr) -> int:
        signs = set(self._at_samples(value))
        return 1 if signs == {1} else -1 if signs == {-1} else 0

    def require(self, value: Expr, relation: str) -> None:
        signs = self._at_samples(value)
        failing = [x for x, s in zip(self.samples, signs, strict=True) if s not in SIGNS[relation]]
        if not failing and not (self.is_free and {"n", "t"} & value.ops):
            return
        need = Statement((tidied(value), ZERO), (relation,))
        if need in self.assumed or (not failing and _is_proved(need)):
            return
        if not self.may_assume or failing == self.samples:
            is_plain = need.terms[0].is_number
            raise OutOfReachError("it has no expansion" if is_plain else f"that would need {need}")
        self.assumed.append(need)
        self.excluded += failing


@lru_cache(maxsize=256)
def _is_proved(need: Statement) -> bool:
    try:
        need = replace(need, terms=tuple(map(by_roots, need.terms)))
        return decide(read(need, read_domain()), 2).verdict is Verdict.PROVED
    except InputError:
        return False


def branches(
    tree: Expr, sign: Callable[[Expr], int | None], variable: Expr | None = None
) -> Iterator[Expr]:
    """Trees without maxima, one of which equals this one. It must be known to have a value.

    A maximum becomes its larger side, by the ``sign`` of their difference, or else each in turn.
    Given a ``variable``, a maximum that is free of it stays, unless its larger side is known.
    """
    for choice in (node for node in walk(tree) if node.op == "max"):
        side = sign(expand(choice.args[0] - choice.args[1]))
        if side is not None or variable is None or variable.op in expand(choice).ops:
            for winner in choice.args if side is None else [choice.args[side < 0]]:
                yield from branches(replaced(tree, {choice: winner}), sign, variable)
            return
    yield tree


def find_limit(tree: Expr, path: Approach, fixed: Values, order: int) -> tuple[Found, Values]:
    """The other variable is ``fixed``, or free. It comes with a value at which to show a table."""
    other = T if path.variable is N else N
    samples = [fixed] if fixed else [{other: number(x)} for x in _SAMPLES[other]]
    try:
        with time_limit(_SECONDS):
            sides = list(islice(branches(tree, partial(_last_sign, path, fixed, samples)), 2))
    except OutOfTimeError:
        return Found("No limit was found: it took too long."), samples[0]
    if len(sides) == 1:
        is_used = _involves(formula_of(sides[0]), other)
        samples = _where_defined(sides[0], path, samples if is_used else samples[:1])
        return _limit(sides[0], path, fixed, samples, order), samples[0]
    hint = "" if fixed else f" Try a value for {other}."
    return _Maxima(path, fixed, samples).limit(tree, order, hint), samples[0]


def _involves(formula: Formula, variable: Expr) -> bool:
    return any(variable.op in x.ops for x in (formula.value, *(x.gap for x in formula.needs)))


def _last_sign(path: Approach, fixed: Values, samples: list[Values], gap: Expr) -> int | None:
    """The sign that it keeps near the end, for every value of a free variable."""
    for reading in (gap, substitute(gap, fixed)):
        with suppress(OutOfReachError, ZeroDivisionError, RecursionError):
            return Expansion(_Signs(samples, not fixed, False)).sign(path.localised(reading))
    return None


class _Maxima:
    """Limits of trees in which some maximum has no side that is shown to win. Nothing is assumed.

    A maximum that is free of the limit's variable is a constant, which the expansion carries as a
    symbol. Its ``Signs`` decide whatever is needed of that symbol.
    """

    def __init__(self, path: Approach, fixed: Values, samples: list[Values]) -> None:
        self._path, self._fixed = path, fixed
        self._signs = _Signs(samples, not fixed, False)
        self._sign = cache(partial(_last_sign, path, fixed, samples))

    def limit(self, tree: Expr, order: int, hint: str) -> Found:
        with suppress(*_FAILURES), time_limit(2 * _SECONDS):
            side, *others = islice(branches(tree, self._sign, self._path.variable), 2)
            if not others:
                return _by_expansion(self._read(side), self._path, self._signs, order, self._fixed)
        cause = "no one case of a max, min or abs is shown to hold near the end"
        with suppress(*_FAILURES), time_limit(_SECONDS):
            value = _written(self._value(tree), self._fixed)
            return Found(f"{_PROVED} There is no series, since {cause}.{hint}", value, None, True)
        return Found(f"No limit was found: {cause}.{hint}")

    def _read(self, tree: Expr) -> Formula:
        return formula_of(tree, point=self._fixed).at(self._fixed)

    def _value(self, tree: Expr) -> Expr:
        """If a function equals one of several at each point, and all have one limit, so has it."""
        for variable in (None, self._path.variable):
            sides = list(islice(branches(tree, self._sign, variable), _MOST_SIDES + 1))
            with suppress(OutOfReachError, ZeroDivisionError):
                limits = (
                    limit_of(self._read(side), self._path, Expansion(self._signs)) for side in sides
                )
                first = next(limits)
                if len(sides) <= _MOST_SIDES and all(_is_same(first, x) for x in limits):
                    return first
        return self._by_continuity(tree)

    def _by_continuity(self, tree: Expr) -> Expr:
        """If the arguments have finite limits at which the operation is continuous, it passes.

        Needs: a divisor's limit is not 0, and that of a base or under a logarithm is positive.
        A power with a natural number for its exponent is a product, and needs nothing.
        """
        if "max" not in tree.ops or tree.op not in _CONTINUOUS:
            raise OutOfReachError("it has no expansion")
        args = list(map(self._value, tree.args))
        if any(map(is_infinite, args)):
            raise OutOfReachError("a part has no finite limit")
        is_product = tree.op == "pow" and tree.args[1].is_integer and tree.args[1].value > 0
        if tree.op == "div":
            self._signs.require(args[1], "!=")
        elif tree.op in ("log", "sqrt", "pow", "rpow") and not is_product:
            self._signs.require(args[0], ">")
        if tree.op == "max" and (side := self._sign(args[0] - args[1])) is not None:
            return args[side < 0]
        return formula_of(rebuild(tree, args)).value


def _is_same(a: Expr, b: Expr) -> bool:
    return a is b if is_infinite(a) or is_infinite(b) else is_zero(a - b, DEFAULT_RANGES)


def _limit(tree: Expr, path: Approach, fixed: Values, samples: list[Values], order: int) -> Found:
    formula = formula_of(tree, point=fixed)
    # A large n first stays a symbol, if possible in exponents too: its powers are huge fractions.
    is_large = any(value.value > 12 for value in fixed.values())
    with suppress(InputError, *_FAILURES):
        if is_large and (general := formula_of(tree)) != formula:
            found = _by_expansion(general, path, _Signs(samples, False), order, fixed)
            if found.terms and found.note == _PROVED:
                return found
    for reading in (formula, formula.at(fixed)) if is_large else (formula.at(fixed),):
        try:
            return _by_expansion(reading, path, signs := _Signs(samples, not fixed), order, fixed)
        except _FAILURES as error:
            cause = str(error) or "it took too long"
    for part in walk(reading.value):  # the expansion may have stopped before it met them all
        with suppress(OutOfReachError):
            if path.variable.op not in part.ops:
                signs.likely_sign(part)
    if signs.blurred:  # SymPy would take it not to be zero
        return Found(f"No limit was found: {signs.blurred}.")
    return _by_proposal(reading, path, samples, not fixed, cause)


def _by_expansion(
    formula: Formula, path: Approach, signs: _Signs, order: int, fixed: Values
) -> Found:
    expansion, series = Expansion(signs), None
    with time_limit(_SECONDS):
        value = limit_of(formula, path, expansion)
    assumed, signs.may_assume = " and ".join(map(str, signs.assumed)), False
    if not all(_agreement(formula, value, path, sample) for sample in signs.excluded):
        raise OutOfReachError(f"that would need {assumed}")
    note = f"Exact, but it assumes that {assumed}." if assumed else _PROVED
    with suppress(OutOfReachError, OutOfTimeError, RecursionError), time_limit(_SECONDS):
        terms, last = _most_terms(expansion, path.localised(formula.value), order)
        short = {a: shortened(expansion.field.tree(c)) for a, c in terms.items()}
        series = list(map(finished, written_at(short, path, fixed) or ())) or None
        note += f" The series was found to order {last} only." if series and last < order else ""
    return Found(note, _written(value, fixed), series, not assumed, tuple(signs.assumed))


def _written(value: Expr, fixed: Values) -> Expr:
    return finished(with_values(tidied(shortened(value)), fixed))


def _most_terms(expansion: Expansion, local: Expr, order: int) -> tuple[Series, int]:
    """Up to the order, or as far as they go: in t + t^n, the term in t^2 depends on n."""
    with suppress(OutOfReachError):
        return expansion.terms(local, Fraction(order)), order
    found = expansion.terms(local, Fraction(0)), 0
    with suppress(OutOfReachError):
        for last in range(1, order):
            found = expansion.terms(local, Fraction(last)), last
    return found


def _agreement(formula: Formula, value: Expr, path: Approach, sample: Values) -> int:
    sign = (1 if value is INFINITY else -1) if is_infinite(value) else None
    gap = 1 / formula.value if sign else formula.value - expand(value)
    return depth_of_agreement(substitute(path.localised(gap), sample), sign)


def _by_proposal(
    formula: Formula, path: Approach, samples: list[Values], is_free: bool, cause: str
) -> Found:
    names = [str(x) for x in samples[0] if is_free and _involves(formula, x)]
    try:
        with time_limit(_SECONDS):
            needs = dict.fromkeys(x for s in samples for x in _unproved_needs(formula, s, path))
        value = within(_SECONDS, partial(_proposal, formula.value, path))
    except (OutOfReachError, OutOfTimeError):
        return Found(
            f"No limit was found: {cause}." + "".join(f" Try a value for {x}." for x in names)
        )
    depths = []
    for sample in samples:
        depths.append(_agreement(formula, value, path, sample))
        if not depths[-1]:
            where = "".join(f" at {name} = {sample[Expr(name)]}" for name in names)
            return Found(
                f"SymPy proposes {value}, which could not be confirmed numerically{where}."
            )
    tried = "".join(f" at {x} = {', '.join(str(s[Expr(x)]) for s in samples)} only" for x in names)
    note = f"Not proved: {cause}. SymPy proposes it, and it agrees numerically{tried}"
    note += f", down to a distance of exp(-{min(depths):g})."
    note += f" It assumes that {' and '.join(map(str, needs))} near the end." if needs else ""
    return Found(note, value, assumptions=tuple(needs))


def _proposal(expression: Expr, path: Approach, _: Progress) -> Expr:
    from theory.derivation.proposals import proposed_limit  # it imports SymPy, which is slow

    return proposed_limit(expression, path)


def _unproved_needs(formula: Formula, sample: Values, path: Approach) -> Iterator[Statement]:
    """No condition may fail in the limit, as one does for log(e^2000 - n), or (-1)^n."""
    for need in formula.needs:
        gap = substitute(need.gap, sample)
        try:
            sign: int | None = Expansion(_Signs([{}], False)).sign(path.localised(gap))
        except OutOfReachError:
            sign = sign_at(gap, {path.variable: position(path, 40)})
            if not _is_proved(need.statement):
                yield need.statement
        if sign not in need.signs:
            raise OutOfReachError(need.fault)


def position(approach: Approach, depth: int) -> Expr:
    """The variable's value at distance 10^-depth."""
    return approach.swap(ZERO + Fraction(1, 10**depth))


def _where_defined(tree: Expr, path: Approach, samples: list[Values]) -> list[Values]:
    """The samples at which there are values near the limit. If there is none, that is an error."""
    usable, errors = [], []
    near = position(path, 40 + input_bits(substitute(tree, {})) // 3)  # beyond its own numbers
    for sample in samples:
        try:
            with suppress(OutOfReachError):
                value_at(tree, {**sample, path.variable: near})
            usable.append(sample)
        except InputError as error:
            errors.append(error)
    if not usable:
        raise errors[0]
    return usable
