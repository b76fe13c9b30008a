"""The verdict on a statement about simulated quantities.

Each such quantity stands for its confidence interval, and the statement is evaluated in ball
arithmetic. It is ``tested`` if it holds throughout the intervals. A float refutes nothing.
"""

import operator
from collections.abc import Callable
from fractions import Fraction
from functools import lru_cache

from flint import arb

from numerics.descent import measured_rates
from numerics.descent.measured_rates import LEVEL, MEAN_EPOCHS, RUNS, SLOPE_EPOCHS, Estimate
from numerics.descent.methods import Method
from numerics.enclosures.balls import enclose, power, sign_of, value_at
from numerics.enclosures.precision import working_precision
from proofs_check.checker.regions import Point
from proofs_check.verdicts import Verdict
from theory.errors import InputError, OutOfReachError
from theory.language.notation import MEASURED
from theory.language.tree import SIGNS, Expr, Statement, T, substitute
from theory.reading.propositions import Proposition

#: The paper's experiments. Those from a random start have the first size only.
SIZES = (1000, 10_000)
WEIGHTS = (Fraction(1, 100), Fraction(1, 2), Fraction(99, 100))

_OPERATIONS: dict[str, Callable[..., arb]] = {
    "add": operator.add,
    "sub": operator.sub,
    "mul": operator.mul,
    "div": operator.truediv,
    "neg": operator.neg,
    "pow": power,
    "abs": abs,
    "max": arb.max,
    "exp": arb.exp,
    "log": arb.log,
    "sqrt": arb.sqrt,
}


def judge_observation(link: Proposition, seed: int = 0) -> tuple[Verdict, str]:
    """The verdict on one relation, at those of the paper's sizes that lie in the claim's domain."""
    try:
        with working_precision(128):
            return _judge(link, seed)
    except (InputError, ArithmeticError, NotImplementedError) as error:
        return Verdict.UNDECIDED, f"Not tested: {str(error).rstrip('.')}."


def _judge(link: Proposition, seed: int) -> tuple[Verdict, str]:
    grid = (Point(n, t) for n in SIZES for t in WEIGHTS)
    points = [point for point in grid if point.lies_in(link.domain)]
    if not points:
        raise OutOfReachError("none of the simulated matrices lies in the domain")
    left, relation, right = link.links[0].left, link.links[0].relation, link.links[0].right
    if all(term.op == "at" or term.is_number for term in (left, right)):  # each side sets its own t
        places = {f"n = {point.n}": point for point in points}
    else:
        places = {str(point): point for point in points}
    found, how = [], _protocol(link.statement, seed)
    for place, point in places.items():
        a, b = _value(left, point, seed), _value(right, point, seed)
        if sign_of(a - b) not in SIGNS[relation]:
            sides = f"At {place}, the two sides are {_shown(a)} and {_shown(b)}"
            return Verdict.UNDECIDED, f"{sides}, which does not bear it out. {how}"
        found.append(f"at {place}, {_shown(a)} {relation} {_shown(b)}")
    return Verdict.TESTED, f"It held {'; '.join(found)}. {how}"


def _value(node: Expr, point: Point, seed: int) -> arb:
    if node.op == "s_hat":
        faster, slower = (_measured(f"rho_hat_{m}", point, seed) for m in (Method.RPCD, Method.RCD))
        return faster.log() / slower.log()
    if node.op in MEASURED:
        return _measured(node.op, point, seed)
    if node.op == "at":
        inner, variable, where = node.args
        weight = substitute(where, point.values)
        if variable is not T or not weight.is_number:
            raise OutOfReachError(f"{variable} = {where} was not simulated")
        return _value(inner, Point(point.n, weight.value), seed)
    if node.op in _OPERATIONS:
        return _OPERATIONS[node.op](*(_value(arg, point, seed) for arg in node.args))
    if node.ops & MEASURED.keys():
        raise OutOfReachError(f"'{node.op}' cannot be applied to a measured quantity")
    return enclose(value_at(node, point.values), point.values)


def _measured(symbol: str, point: Point, seed: int) -> arb:
    kind, _, method = symbol.rpartition("_")
    if point.t not in WEIGHTS or (kind != "rho_hat" and point.n != SIZES[0]):
        raise OutOfReachError(f"{symbol} was not simulated at {point}")
    if kind == "rho_hat":
        estimates = _mean_rates(Method(method), point.n, seed)
    else:
        estimates = _slope_rates(Method(method), point.n, seed)[kind == "r_random"]
    low, high = estimates[WEIGHTS.index(point.t)]
    return arb(low).union(arb(high))


@lru_cache(maxsize=32)
def _mean_rates(method: Method, n: int, seed: int) -> list[Estimate]:
    return measured_rates.mean_rates(method, n, list(map(float, WEIGHTS)), seed)


@lru_cache(maxsize=32)
def _slope_rates(method: Method, n: int, seed: int) -> tuple[list[Estimate], list[Estimate]]:
    return measured_rates.slope_rates(method, n, list(map(float, WEIGHTS)), seed)


def _shown(value: arb) -> str:
    if not value.is_finite():
        return "undefined"
    low, high = (f"{float(end):.5g}" for end in (value.lower(), value.upper()))
    return low if low == high else f"[{low}, {high}]"


def _protocol(link: Statement, seed: int) -> str:
    used = {op for term in link.terms for op in term.ops if op in MEASURED}
    spans = {SLOPE_EPOCHS if op.startswith("r_") else (0, MEAN_EPOCHS) for op in used}
    if not spans:
        return "It mentions nothing that is simulated."
    epochs = " and ".join(f"{first} to {last}" for first, last in sorted(spans))
    return (
        f"Each measured rate has a {LEVEL:.1%} Student interval from {RUNS} runs "
        f"(one if nothing is random), over epochs {epochs}, with seed {seed}."
    )
