"""The verdict on one claim's own statement, link by link."""

import re
from collections.abc import Iterable
from contextlib import suppress
from dataclasses import dataclass, field, replace
from fractions import Fraction
from functools import partial
from typing import Any

from proofs_check.claims.model import Claim, Method, Setting
from proofs_check.concrete.interpreter import Instance
from proofs_check.concrete.trials import Trial, lies_in, try_link
from proofs_check.search.cases import cases, instances, larger_cases, slow_cyclic_instances
from proofs_check.search.for_claims import Prover, SuspectError
from proofs_check.search.prover import count_boxes
from proofs_check.symbolic.goals import Evidence
from proofs_check.symbolic.links import prove
from proofs_check.verdicts import Verdict
from theory.deadline import OutOfTimeError, check_time, time_limit
from theory.errors import InputError, OutOfReachError
from theory.language.intervals import Interval
from theory.language.numerals import rational_text
from theory.language.tree import INFINITY, ONE, OPPOSITE, ZERO, Expr, Statement, number, walk
from theory.reading.meanings import SCALAR, link_of, shape_of
from theory.reading.propositions import Domain, Proposition, read, read_domain

_SAMPLES = 12
_PROVER = Prover()
_STEP = Fraction(1, 1000)
_NEAR = {
    ZERO: Interval(Fraction(0), _STEP),
    ONE: Interval(1 - _STEP, Fraction(1)),
    INFINITY: Interval(1 / _STEP, None, has_low=True),
}


@dataclass(frozen=True)
class Finding:
    """The verdict on one link. It ``is_doubtful`` if a sample in its domain was unclear."""

    link: Statement
    verdict: Verdict
    note: str
    counterexample: dict[str, Any] | None = None
    evidence: Evidence = field(default_factory=Evidence)
    is_doubtful: bool = False
    search: dict[str, Any] | None = None


def judge_link(link: Proposition, claim: Claim) -> Finding:
    """``link`` is one of ``claim.links``. The claim says by which method to judge it."""
    try:
        match claim.method:
            case Method.PROOF | Method.ENTRIES:
                return _by_proof(link, claim)
            case Method.INSTANCES:
                return _by_instances(link, claim.sizes)
            case Method.SAMPLES:
                return _by_samples(link)
        from proofs_check.audit.observations import judge_observation

        return Finding(link.statement, *judge_observation(link))
    except (OutOfReachError, InputError) as error:
        cause = str(error).rstrip(".")
        if _variables(link) & {"t", "delta", "y", "z"} == {"delta"}:  # the prover calls it t
            cause = re.sub(r"\bt\b", "delta", cause)
        return Finding(link.statement, Verdict.UNDECIDED, f"Not shown: {cause}.")


def judge_freely(link: Proposition, seconds: float) -> Finding:
    """A user's link, which names no method. For a general A, what stays open is at least tested."""
    claim = Claim("", "", (), ())
    out_of_time = f"Not shown: the time limit of {seconds:g} s was reached."
    finding = Finding(link.statement, Verdict.UNDECIDED, out_of_time)
    with suppress(OutOfTimeError), time_limit(seconds * 0.8):
        attempt = judge_link(link, claim)
        if attempt.verdict is not Verdict.UNDECIDED:
            return attempt
        check_time()
        finding = attempt
    with suppress(OutOfTimeError), time_limit(seconds * 0.2):
        sampled = judge_link(link, replace(claim, method=Method.SAMPLES))
        if sampled.verdict is Verdict.TESTED and not link.domain.setting.is_invariant:
            return replace(sampled, note=f"{sampled.note} {finding.note}")
        if sampled.verdict is Verdict.REFUTED:
            return sampled
        if sampled.is_doubtful:
            return replace(finding, note=f"{finding.note} {sampled.note}", is_doubtful=True)
    return finding


def _tried(link: Proposition, matrices: Iterable[Instance], many: bool = True) -> Trial:
    return try_link(link, cases(matrices, _variables(link), link.domain, many))


def _first_trial(link: Proposition) -> Trial:
    """The small matrices, and the first larger case that lies in the domain and has a value."""
    trial = _tried(link, instances(link.domain), many=False)
    for case in larger_cases(_variables(link), link.domain):
        if trial.counterexample or max(trial.passed, default=0) >= case[0].n:
            break
        larger = try_link(link, [case])
        trial.passed += larger.passed
        trial.counterexample = larger.counterexample
    return trial


def refuted_at(link: Proposition, case: dict[str, Any], matrix: str = "") -> Finding:
    """``matrix`` describes A, in place of its rows."""
    place, sides = _place(case, matrix), _comparable(case["left"], case["right"])
    opening = f"At {place}, the" if place else "The"
    entry = f" in entry {case['entry']}" if "entry" in case else ""
    note = f"{opening} two sides are {' and '.join(sides)}{entry}."
    return Finding(link.statement, Verdict.REFUTED, note, case)


def _place(case: dict[str, Any], matrix: str = "") -> str:
    def shown(value: Any) -> str:
        return f"[{', '.join(map(shown, value))}]" if isinstance(value, list) else str(value)

    if not matrix and len(rows := case.get("A", ())) > 3:
        entries = {(i == j, x) for i, row in enumerate(rows) for j, x in enumerate(row)}
        if entries == {(True, "1"), (False, rows[0][1])}:
            matrix = f"A has {rows[0][1]} off the diagonal"
    left_out = ("entry", "left", "right", "A" if matrix else "")
    given = [f"{k} = {shown(v)}" for k, v in case.items() if k not in left_out]
    return ", ".join([*given, f"where {matrix}"] if matrix and "A" in case else given)


def _comparable(*sides: str) -> list[str]:
    """Long fractions as decimals, if those still differ."""
    short = [f"{float(Fraction(x)):.10g}" if "/" in x and len(x) > 11 else x for x in sides]
    return short if len(set(short)) == len(set(sides)) else list(sides)


def _by_samples(link: Proposition) -> Finding:
    trial = _tried(link, instances(link.domain, _SAMPLES))
    if trial.counterexample:
        return refuted_at(link, trial.counterexample)
    if trial.unclear:
        case, cause = trial.unclear[0]
        note = f"Evaluation failed{f' at {_place(case)}' if case else ''}: {cause}."
        return Finding(link.statement, Verdict.UNDECIDED, note, is_doubtful=True)
    if not trial.passed:
        raise OutOfReachError("no case lay in the domain")
    sizes = trial.passed
    span = f"n from {min(sizes)} to {max(sizes)}" if len(set(sizes)) > 1 else f"n = {sizes[0]}"
    note = f"It held in {len(sizes)} cases, on fixed and random matrices with {span}."
    return Finding(link.statement, Verdict.TESTED, note)


def _by_instances(link: Proposition, sizes: tuple[int, ...]) -> Finding:
    """One case decides a size only if the size leaves nothing else to vary."""
    domain, parameter = link.domain, link.domain.setting.parameter
    span = domain.ranges.get(parameter)
    fixed = {"n", parameter} if span and span.is_point else {"n"}
    if free := (link.links[0].variables | domain.variables) - fixed:
        raise OutOfReachError(f"a size is not one case, since {min(free)} is free")
    value = instances(domain)[0].parameter
    trial = _tried(link, [Instance(domain.setting, n, value) for n in sizes])
    if trial.counterexample:
        return refuted_at(link, trial.counterexample)
    if trial.ties or not sizes or trial.passed != list(sizes):
        raise OutOfReachError(
            "no size is listed, or one is outside the domain or too close to call"
        )
    return Finding(
        link.statement, Verdict.CHECKED, f"Decided in ball arithmetic for {_listed(sizes)}."
    )


def _listed(sizes: tuple[int, ...]) -> str:
    is_run = len(sizes) > 3 and sizes == tuple(range(sizes[0], sizes[-1] + 1))
    return f"n = {sizes[0]} to {sizes[-1]}" if is_run else f"n = {', '.join(map(str, sizes))}"


def _by_proof(link: Proposition, claim: Claim) -> Finding:
    domain = link.domain
    trial = _first_trial(link)
    if trial.counterexample:
        return refuted_at(link, trial.counterexample)
    try:
        evidence = (
            _entry_by_entry(link, claim.sizes) if claim.method is Method.ENTRIES else _proved(link)
        )
    except (OutOfReachError, InputError) as error:
        ops = link.links[0].left.ops | link.links[0].right.ops
        is_cyclic = domain.setting is Setting.DELTA and "B_ccd" in ops
        more = instances(domain, _SAMPLES) + (slow_cyclic_instances(domain) if is_cyclic else [])
        again = _tried(link, [*_suspects(error, domain), *more])
        if again.counterexample:
            return refuted_at(link, again.counterexample)
        beyond_dense = instances(domain) if "limit" in ops and domain.setting.is_invariant else []
        for suspect in (*_suspects(error, domain), *beyond_dense):
            if _fails_at(suspect, link):
                case = {name: rational_text(Fraction(x)) for name, x in suspect.values.items()}
                case = {name: x for name, x in case.items() if name in _variables(link)}
                place = ", ".join(f"{name} = {x}" for name, x in case.items()) or "every point"
                note = f"At {place}, the opposite relation is proved."
                return Finding(link.statement, Verdict.REFUTED, note, case)
        raise
    _require_a_point(domain)
    evidence.facts.update(claim.facts)
    boxes = sum(count_boxes(proof) for found in evidence.certificates for proof in found.proofs)
    how = (
        f"certificates with {boxes} {'box' if boxes == 1 else 'boxes'}"
        if boxes
        else "exact algebra"
    )
    agreed = ""
    if count := len(trial.passed):
        tried = f"{count} {'case' if count == 1 else 'cases'}, up to n = {max(trial.passed)}"
        agreed = f" Direct evaluation agrees in {tried}."
    if claim.method is Method.ENTRIES:
        note = f"For {_listed(claim.sizes)} and all {domain.setting.parameter}, by {how}.{agreed}"
        return Finding(link.statement, Verdict.CHECKED, note, None, evidence)
    return Finding(link.statement, Verdict.PROVED, f"By {how}.{agreed}", None, evidence)


def _variables(link: Proposition) -> frozenset[str]:
    return link.links[0].variables | link.domain.variables


def _proved(link: Proposition) -> Evidence:
    """If a variable is free nowhere, its range does not matter, so it may be one near its limit.

    There a maximum in the body of the limit has one larger side.
    """
    try:
        return prove(link, _PROVER)
    except OutOfReachError:
        limits = (x.args for side in link.statement.terms for x in walk(side) if x.op == "limit")
        near = {x.op: _NEAR[end] for _, x, end in limits if x.op not in _variables(link)}
        if not near:
            raise
    bounds = tuple((link.domain.ranges | near).items())
    return prove(replace(link, domain=replace(link.domain, bounds=bounds)), _PROVER)


def _fails_at(instance: Instance, link: Proposition) -> bool:
    """Where no dense matrix can tell: the opposite relation is proved at that point alone."""
    (relation,), point = link.links, instance.values
    is_scalar = all(shape_of(x.left) == SCALAR for x in (relation, *link.domain.clauses))
    if not is_scalar or not _variables(link) <= point.keys():
        return False
    conditions = [Statement((Expr(name), number(x)), ("=",)) for name, x in point.items()]
    try:
        there = read_domain(conditions, instance.setting, partial(link_of, instance.setting))
        links = (*link.domain.clauses, replace(relation, relation=OPPOSITE[relation.relation]))
        prove(replace(link, links=links, domain=there), _PROVER)
    except (OutOfReachError, InputError):
        return False
    return all(there.ranges[name].is_point for name in point)


def _entry_by_entry(link: Proposition, sizes: tuple[int, ...]) -> Evidence:
    if not sizes:
        raise OutOfReachError("no size is listed")
    evidence, domain = Evidence(), link.domain
    for size in sizes:
        found = prove(link, _PROVER, size)
        of_size = [Instance(domain.setting, size, x.parameter) for x in instances(domain, _SAMPLES)]
        if not _has_a_point(domain, of_size):
            raise OutOfReachError(f"no point of the domain has n = {size}")
        evidence.facts |= found.facts
        evidence.certificates += found.certificates
    return evidence


def _suspects(error: Exception, domain: Domain) -> list[Instance]:
    if isinstance(error, SuspectError) and domain.setting.is_invariant:
        return [Instance(domain.setting, *error.point)]
    return []


def _has_a_point(domain: Domain, matrices: list[Instance]) -> bool:
    return any(lies_in(case, domain) for case in cases(matrices, domain.variables, domain, True))


def _require_a_point(domain: Domain) -> None:
    """Anything holds on an empty domain. A point of it is a counterexample to 1 < 0."""
    if _has_a_point(domain, instances(domain)) or _has_a_point(domain, instances(domain, _SAMPLES)):
        return
    try:
        prove(read(Statement((ONE, ZERO), ("<",)), domain), _PROVER)
    except OutOfReachError as error:
        if not _has_a_point(domain, _suspects(error, domain)):
            raise OutOfReachError("no point of the domain was found, so it may be empty") from None
    else:
        raise OutOfReachError("the domain is empty")
