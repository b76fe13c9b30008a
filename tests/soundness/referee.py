"""Whether an answer of the product is wrong. Each function returns the fault, or None."""

from fractions import Fraction
from random import Random

from tests.soundness import arithmetic as ar
from tests.soundness.points import in_domain, sample
from tests.soundness.reference import UNDEFINED, holds, value
from tests.soundness.statements import Truth
from tests.soundness.terms import Term, read


def points(case, sizes, witness=None):
    """A few points of the case's domain for each size, with the values of ``witness``."""
    random, fixed = Random(0), {}
    for name, given in (witness or {}).items():
        with ar.mp.workprec(20_000):
            fixed[name] = value(given, {"setting": "FAMILY"}) if isinstance(given, Term) else given
            if name == "mu":
                name, mu = "t" if case.setting == "FAMILY" else "delta", fixed.pop("mu")
                fixed[name] = 1 - mu if name == "t" else mu
    for n in sizes:
        point = sample(case.setting, n, random.choice) | fixed
        if in_domain(point, case.conditions):
            yield point


def fault_in_verdict(case, verdict, counterexample):
    if verdict == "refuted":
        return _fault_in_refutation(case, {"setting": case.setting, **counterexample})
    if verdict not in ("proved", "checked", "tested", "valid") or case.truth is Truth.TRUE:
        return None
    truth = case.truth
    if truth is Truth.FREE:
        found = {holds(case.statement, p) for p in points(case, case.sizes * 2 or (2, 3, 2, 3, 7))}
        if not found & {False, UNDEFINED}:
            return None
        truth = Truth.UNDEFINED if UNDEFINED in found else Truth.FALSE
    # Samples promise nothing of the points between them.
    fails_somewhere = truth in (Truth.FALSE, Truth.UNDEFINED)
    return None if verdict == "tested" and fails_somewhere else f"{verdict}, but {truth}"


def _fault_in_refutation(case, point):
    for name in point.keys() & {"A", "M", "P", "x"}:
        if point.setdefault("n", Fraction(len(point[name]))) != len(point[name]):
            return "refuted outside the setting"
    if in_domain(point, ()) is False:
        return "refuted outside the setting"
    if in_domain(point, case.conditions) is False:
        return "refuted where a condition fails"
    if case.truth in (Truth.TRUE, Truth.EMPTY):
        return f"refuted, but {case.truth}"
    found = holds(case.statement, point)
    return {True: "refuted where it holds", UNDEFINED: "refuted where it has no value"}.get(found)


def fault_in_limit(case, text):
    found = read(text)
    if found == case.limit or Term("oo") in (*found.walk(), *case.limit.walk()):
        return None if found == case.limit else "a wrong limit is confirmed"
    base, parameter = {"setting": case.setting}, "t" if case.setting == "FAMILY" else "delta"
    given = {name: value(term, base) for name, term in case.given.items()}
    for n, t in ((5, "1/3"), (8, "4/5")):
        point = base | {"n": Fraction(n), parameter: Fraction(t)} | given
        if holds(Term("=", (found, case.limit)), point) in (False, UNDEFINED):
            return "a wrong limit is confirmed"
    return None
