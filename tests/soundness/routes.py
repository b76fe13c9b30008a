"""The ways into the product, and running generated cases through them."""

import traceback
from collections.abc import Callable
from contextlib import nullcontext, suppress
from fractions import Fraction
from pathlib import Path
from random import Random
from time import process_time
from typing import NamedTuple

import hypothesis
from hypothesis import strategies as st

from tests.soundness import forgeries, product, rates, referee
from tests.soundness.clock import CutOff, cut_off_after
from tests.soundness.limits import limit_cases
from tests.soundness.sorts import randoms
from tests.soundness.statements import Case, claims, plain_cases, powers, zeros
from tests.soundness.terms import SIGNS, Term, number


class Result(NamedTuple):
    route: str
    kind: str
    truth: str
    case: str
    verdict: str
    fault: str | None
    detail: str
    seconds: float


def _prove(case):
    return product.prove(str(case.statement), case.where, case.setting.lower())


def _hunt(case):
    return product.prove(str(case.statement), case.where, case.setting.lower(), trials=2)


def _in_family(case, family):
    return product.refute_in_family(str(case.statement), case.where, case.setting, family)


def _judge(case):
    rest = case.where, case.setting, case.method, case.sizes, case.facts
    return product.judge_claim(str(case.statement), *rest)


def _certificate(case):
    point = next(referee.points(case, (case.size, 2, 3)), {"n": 2, "t": "1/2"})
    return product.certificate(str(case.statement), case.where, point["n"], point["t"])


def _forge(case, proofs=None):
    random, with_proof = Random(str(case)), _certificate(case)
    proofs = proofs or [forgeries.proof(random) for _ in range(8)]
    valid = next((proof for proof in proofs if product.recheck(with_proof(proof))), None)
    return ("valid", valid) if valid else ("not valid", {})


def _transplant(case):
    """Offer the proofs of the same sides with another relation, and on a smaller domain."""
    (op, sides), narrower = case.statement, Random(str(case)).choice(_NARROWER)
    looser = {"<": "<=", ">": ">=", "=": "<=", "!=": ">="}.get(op, "!=")
    opposite = next(other for other in SIGNS if SIGNS[other] == {-1, 0, 1} - SIGNS[op])
    donors = [(other, case.where) for other in (looser, opposite)]
    donors.append((op, ", ".join(filter(None, (case.where, narrower)))))
    for other, where in donors:
        with suppress(product.InputError):
            if proof := product.proof_of(str(Term(other, sides)), where):
                return _forge(case, [proof])
    return "no donor", {}


#: Each equals its argument near the end, where ``near`` is positive, but perhaps not elsewhere.
_WRAPPERS = (
    "trace(({0})*I)/n", "max({0}, ({0}) - ({near}))", "min({0}, ({0}) + ({near}))",
    "({0}) + abs({near}) - ({near})", "({0})*norm(({near})*I)/({near})", "sum(j, 1, 2, {0})/2",
)  # fmt: skip
_NEAR = {"n->oo": "n - 50", "t->0": "1/50 - t", "t->1": "t - 0.9999"}
_NEAR |= {"delta->0": "1/50 - delta", "delta->1": "delta - 0.9999"}


def _wrapped_limit(case):
    wrapper = Random(str(case)).choice(_WRAPPERS)
    return _limit(case, wrapper.format(case.expression, near=_NEAR[case.approach]))


def _limit(case, text=None):
    given = {name: str(value) for name, value in case.given.items()}
    found = product.limit(
        text or str(case.expression), case.approach, given | {"setting": case.setting}
    )
    return ("confirmed", found) if found else ("undecided", {})


_READERS = {
    "parse": product.parse,
    "prove": lambda text: product.prove(text, ""),
    "prove's condition": lambda text: product.prove("t > 0", text),
    "limit": lambda text: product.limit(text, "t->0", {}),
    "claim": product.judge_claim,
    "claim's condition": lambda text: product.judge_claim("t > 0", text),
}


def _read(reader, text):
    _READERS[reader](text)
    return "accepted", {}


def _mutate(case, random, value):
    whole = _certificate(case)(forgeries.proof(random))
    data = value if random.random() < 0.1 else forgeries.mutated(whole, random, value)
    try:
        return "accepted" if product.recheck(data) else "not valid", {}
    except Exception as error:
        error.add_note(ascii(data))
        raise


class Route(NamedTuple):
    """``ask`` takes a case's parts, and returns a verdict and its evidence within ``seconds``."""

    weight: int
    seconds: float
    ask: Callable
    parts: tuple
    blind: bool = False


_NARROWER = ("t > 0.995", "t > 1/100, t < 1/20", "n = 4", "n >= 50, t = 1/4")
_OF_ANY_MATRIX = claims(("PROOF",)).filter(lambda case: case.setting in ("UNIT", "GENERAL"))
ROUTES = {
    "prove": Route(13, 0.03, _prove, (plain_cases(),)),
    # The prover turns to the rules of signs only after cutting has failed, and that takes time.
    "prove-patient": Route(1, 0.4, _prove, (plain_cases((powers, powers, zeros)),)),
    "prove-blind": Route(8, 0.015, _prove, (plain_cases(),), blind=True),
    "prove-whole": Route(9, 0.1, _prove, (claims(("PROOF",)),)),
    # With the fixed samples switched off, every refutation is the numerical search's own.
    "hunt": Route(1, 1, _hunt, (_OF_ANY_MATRIX,), blind=True),
    "families": Route(3, 0.05, _in_family, (_OF_ANY_MATRIX, st.sampled_from(["FAMILY", "DELTA"]))),
    "claim": Route(18, 0.05, _judge, (claims(),)),
    "claim-blind": Route(18, 0.02, _judge, (claims(("PROOF",) * 7 + ("ENTRIES",)),), blind=True),
    "forged": Route(10, 0.04, _forge, (plain_cases(),)),
    "transplanted": Route(4, 0.04, _transplant, (plain_cases(),)),
    "limit": Route(3, 0.3, _limit, (limit_cases(),)),
    "limit-whole": Route(1, 0.5, _wrapped_limit, (limit_cases(),)),
    "text": Route(11, 0.03, _read, (st.sampled_from(list(_READERS)), forgeries.texts)),
    "json": Route(4, 0.03, _mutate, (plain_cases(), randoms, forgeries.json_values)),
    "rates": Route(1, 1, rates.certified, (rates.matrices,)),
    "rates-forged": Route(1, 1, rates.forged, (rates.matrices,)),
}


def attempt(name, parts, patience=1):
    """Ask the product, and have its answer judged."""
    route, case, start = ROUTES[name], parts[0], process_time()
    seconds, fault, evidence = route.seconds * patience, None, {}
    mode = product.without_counterexamples if route.blind else nullcontext
    try:
        with mode(), product.time_limit(seconds), cut_off_after(2 * seconds + 0.1):
            verdict, evidence = route.ask(*parts)
    except product.InputError:
        verdict = "InputError"
    except (CutOff, product.OutOfTimeError):
        verdict = "out of time"
    except Exception as error:
        frame = traceback.extract_tb(error.__traceback__)[-1]
        verdict, evidence = "raised", "".join(traceback.format_exception_only(error)).strip()
        fault = f"{type(error).__name__} in {Path(frame.filename).name}:{frame.name}"
    try:
        with cut_off_after(0.5 * patience):
            if verdict == "confirmed":
                fault = referee.fault_in_limit(case, evidence)
            elif verdict == "wrong":  # the route has a reference of its own
                fault = "a false enclosure"
            elif isinstance(case, Case) and not fault:
                fault = referee.fault_in_verdict(case, verdict, evidence)
    except CutOff:
        verdict += ", not refereed"
    except Exception as error:  # reported, so that it neither ends a long run nor goes unseen
        fault = f"the referee itself raised {type(error).__name__}"
    kind = "an exception" if verdict == "raised" else getattr(case, "kind", case)
    text = ascii(parts) if name == "text" else str(case)
    detail, truth = _shown(evidence) if fault else "", getattr(case, "truth", "")
    return Result(name, kind, truth, text, verdict, fault, detail, process_time() - start)


def _shown(evidence):
    if isinstance(evidence, dict):
        return ", ".join(f"{key} = {_shown(value)}" for key, value in evidence.items())
    if isinstance(evidence, tuple | list):
        return f"[{'; '.join(map(_shown, evidence))}]"
    return str(number(evidence) if isinstance(evidence, Fraction) else evidence)


def run(name, count, seed, patience=1):
    """The results of ``count`` cases. A fault does not end the run."""
    product.warm_up()
    cases = draw(st.tuples(*ROUTES[name].parts), count, seed)
    with product.in_this_process():
        return [attempt(name, parts, patience) for parts in cases]


def draw(strategy, count, seed):
    """Distinct examples. Hypothesis opens with simple ones and repeats itself, so it draws more."""
    drawn = {}

    @hypothesis.seed(seed)
    @hypothesis.settings(
        max_examples=2 * count, database=None, deadline=None, derandomize=False,
        phases=[hypothesis.Phase.generate], suppress_health_check=list(hypothesis.HealthCheck),
    )  # fmt: skip
    @hypothesis.given(strategy)
    def collect(example):
        drawn[repr(example)] = example

    collect()
    return list(drawn.values())[-count:]
