"""Finding a limit exactly, or from SymPy's proposal, and trying it against numbers."""

from contextlib import suppress
from functools import partial
from itertools import product

from numerics.enclosures.balls import sign_at
from numerics.enclosures.convergence import position, tends_to_zero
from numerics.enclosures.evaluation import require_defined
from proofs_check.checker.domain import domain_of
from proofs_check.search.prover import decide
from proofs_check.verdicts import Verdict
from theory.algebra.asymptotics import INFINITY, Approach, Asymptotics, asymptotics
from theory.deadline import OutOfTimeError, interrupted_after, time_limit
from theory.errors import InputError, OutOfReachError
from theory.language.tree import SIGNS, ZERO, Expr, Statement, substitute
from theory.reading.definedness import conditions
from theory.reading.expansion import expand
from theory.typesetting.limit_forms import proposed_limit, series_tree, tidied

Values = dict[Expr, Expr]
_SECONDS = 15


def find_limit(
    tree: Expr, path: Approach, fixed: Values, samples: list[Values], order: int
) -> tuple[Expr | None, Expr | None, bool, str]:
    """The limit, the series, whether the limit is confirmed, and a note."""
    elementary = expand(tree)
    if obstacle := _obstacle(tree, path, samples):
        return None, None, False, f"No limit was found: {obstacle}."
    # A large n stays a symbol while expanding: its powers would be huge fractions.
    early = {symbol: value for symbol, value in fixed.items() if value.value <= 12}
    try:
        with time_limit(_SECONDS):
            guess = partial(_common_sign, samples=samples)
            found = asymptotics(substitute(elementary, early), path, order, guess)
    except (OutOfReachError, OutOfTimeError) as error:
        return _by_proposal(elementary, path, fixed, samples, str(error) or "it took too long")
    value, needs = _exact_limit(found, samples)
    if value is None:
        coefficient = tidied(found.leading.coefficient)
        return None, None, False, f"The limit depends on the sign of {coefficient}."
    value = substitute(value, fixed)
    if (where := _first_failure(elementary, value, path, samples)) is not None:
        return value, None, False, f"This limit could not be confirmed numerically{where}."
    note, series = "Exact, and confirmed numerically.", None
    if found.series is not None:
        series = substitute(series_tree(found.series, path), fixed)
        remainder = (elementary - expand(series)) / path.distance**order
        if (where := _first_failure(remainder, ZERO, path, samples)) is not None:
            note, series = f"{note} A series could not be confirmed{where}.", None
    if unproved := [need for need in needs if not _holds(need, fixed)]:
        shown = (f"{tidied(need.terms[0])} {need.relations[0]} 0" for need in unproved)
        note += f" It assumes that {' and '.join(dict.fromkeys(shown))}."
    return value, series, True, note


def where_defined(tree: Expr, path: Approach, samples: list[Values]) -> list[Values]:
    """The samples at which there are values near the limit. If there is none, that is an error."""
    usable, errors = [], []
    for sample in samples:
        try:
            with suppress(OutOfReachError):
                require_defined(tree, {**sample, path.variable: position(path, 40)})
            usable.append(sample)
        except InputError as error:
            errors.append(error)
    if not usable:
        raise errors[0]
    return usable


def _obstacle(tree: Expr, path: Approach, samples: list[Values]) -> str | None:
    """A condition that fails in the limit, as for log(1e500 - n), or for a power like (-1)^n."""
    for sample, condition in product(samples, conditions(tree)):
        gap = substitute(expand(condition.expression), sample)
        with suppress(OutOfReachError):
            sign = sign_at(gap, {path.variable: position(path, 40)})
            with suppress(OutOfReachError):
                leading = asymptotics(gap, path, 0, partial(_common_sign, samples=[{}])).leading
                sign = sign_at(leading.coefficient, {})
            if sign not in SIGNS[condition.relation]:
                return f"that would need {condition.statement} near the limit"
    return None


def _common_sign(expression: Expr, samples: list[Values]) -> int:
    """The sign that the expression has at every sample, or 0."""
    try:
        signs = {sign_at(expression, sample, 1024) for sample in samples}
    except OutOfReachError:
        return 0
    return 1 if signs == {1} else -1 if signs == {-1} else 0


def _exact_limit(found: Asymptotics, samples: list[Values]) -> tuple[Expr | None, list[Statement]]:
    needs = list(found.assumptions)
    if found.limit is not None:
        return tidied(found.limit), needs
    sign = _common_sign(found.leading.coefficient, samples)
    needs.append(Statement((found.leading.coefficient * sign, ZERO), (">",)))
    return {1: INFINITY, -1: -INFINITY}.get(sign), needs


def _holds(need: Statement, fixed: Values) -> bool:
    statement = Statement(
        tuple(substitute(tidied(term), fixed) for term in need.terms), need.relations
    )
    try:
        return decide(statement, domain_of(()), 2).verdict is Verdict.PROVED
    except InputError:
        return False


def _by_proposal(
    elementary: Expr, path: Approach, fixed: Values, samples: list[Values], cause: str
) -> tuple[Expr | None, None, bool, str]:
    try:
        with interrupted_after(_SECONDS):
            value = proposed_limit(substitute(elementary, fixed), path)
    except (OutOfReachError, OutOfTimeError):
        hint = f" Try a value for {next(iter(samples[0]))}." if len(samples) > 1 else ""
        return None, None, False, f"No limit was found: {cause}.{hint}"
    failure = _first_failure(elementary, value, path, samples)
    if failure is not None:
        return (
            None,
            None,
            False,
            f"SymPy proposes {value}, which could not be confirmed numerically{failure}.",
        )
    tried = ", ".join(str(value) for sample in samples for value in sample.values())
    scope = f" at {next(iter(samples[0]))} = {tried} only" if len(samples) > 1 else ""
    note = f"Proposed by SymPy, and confirmed numerically{scope}. There is no series: {cause}."
    return value, None, True, note


def _first_failure(
    elementary: Expr, value: Expr, path: Approach, samples: list[Values]
) -> str | None:
    """None if the numbers approach ``value`` at every sample. Else, where they do not."""
    sign = {INFINITY: 1, -INFINITY: -1}.get(value)
    gap = 1 / elementary if sign else elementary - expand(value)
    for sample in samples:
        if not tends_to_zero(gap, path, sample, sign):
            return "".join(f" at {k} = {v}" for k, v in sample.items() if len(samples) > 1)
    return None
