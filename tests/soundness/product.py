"""All that the campaign knows of the product. Text goes in, and plain data comes out."""

import gc
import json
import tempfile
from contextlib import ExitStack, contextmanager
from fractions import Fraction
from functools import cache
from time import process_time
from unittest.mock import patch

import proofs_check as rpcd
from proofs_check.audit import families, judge, own_claims
from proofs_check.checker.obligations import obligations
from proofs_check.claims.model import Claim, Method, Setting
from proofs_check.concrete.trials import Trial
from proofs_check.hunt import running
from proofs_check.interface.api import certificates, proving
from proofs_check.interface.api.arguments import proposition_of
from proofs_check.search import prover, strategy
from tests.soundness.terms import rational
from theory import deadline
from theory.deadline import OutOfTimeError, time_limit

__all__ = ["InputError", "OutOfTimeError", "time_limit"]
InputError = rpcd.InputError

_VARIABLES = {*"ntAMPijklxyz", "delta", "eta"}


@cache
def warm_up():
    """Do the imports and derivations, which must not be cut off half way."""
    names = "h gamma beta q s g s_tilde rho_rpcd rho_rcd norm_S norm_G norm_Q ms_rpcd ms_rcd"
    for name in names.split():
        prove(f"{name} = {name}", "")
    limit("t^n + g", "n->oo", {"t": "1/2"})
    judge_claim("trace(A) = n")
    gc.freeze()  # a collection that visits all of SymPy outlasts a case's time limit


@contextmanager
def without_counterexamples():
    """Switch off the searches that refute a statement before any rule has been tried on it."""
    try_points = prover._try_points

    def only_for_a_witness(obligation, points):
        if str(obligation.goal.statement) == "1 < 0":  # how the prover finds a point of the domain
            try_points(obligation, points)

    replacements = (
        (prover, "_try_points", only_for_a_witness),
        (strategy.Search, "_look_for_counterexample", lambda *_: None),
        (judge, "try_link", lambda *_, **__: Trial()),
    )
    with ExitStack() as stack:
        for replacement in replacements:
            stack.enter_context(patch.object(*replacement))
        yield


def _exact(value):
    if isinstance(value, list | tuple):
        return tuple(map(_exact, value))
    return rational(value) if isinstance(value, str) else Fraction(value)


def _point(counterexample):
    return {k: _exact(v) for k, v in (counterexample or {}).items() if k in _VARIABLES}


def in_this_process():
    """A process for each case would double its time. Limits count processor time, not the load."""
    stack = ExitStack()
    stack.enter_context(patch.object(deadline, "monotonic", process_time))
    for module in (proving, certificates, own_claims, running):
        stack.enter_context(
            patch.object(module, "within", lambda _, work, *__: work(lambda _: None))
        )
    return stack


def prove(statement, where, setting="family", trials=0):
    """The verdict, and the values of the counterexample."""
    outcome = rpcd.prove(statement, where, setting=setting, seed=len(statement), trials=trials)
    case = outcome.counterexample or {}
    named = case if isinstance(case, dict) else dict(zip("nt", case, strict=True))
    return str(outcome.verdict), _point(named)


def judge_claim(statement, where="", setting="FAMILY", method="PROOF", sizes=(), facts=()):
    """The verdict on the first link, and the values of the counterexample."""
    claim = Claim(
        id="generated", title="Generated", lines=(), statement=statement, where=where,
        setting=Setting[setting], method=Method[method], sizes=sizes, facts=facts,
    )  # fmt: skip
    finding = judge.judge_link(claim.links[0], claim)
    return str(finding.verdict), _point(finding.counterexample)


def refute_in_family(statement, where, setting, family):
    """The verdict that one of the two families gives a statement about a general A."""
    link = Claim("generated", "Generated", (), statement, Setting[setting], where).links[0]
    found = families.refutation_in(Setting[family], link, 60, print)
    return ("refuted", _point(found.counterexample)) if found else ("undecided", {})


def limit(expression, approach, given):
    """The text of the limit, if the product stands by it."""
    found = rpcd.limit(expression, approach, order=0, **given)
    return found.limit if found.confirmed else None


def parse(text):
    rpcd.parse(text)


def proof_of(statement, where, seconds=0.015):
    """The product's own proof of the relation, without those of its side conditions. Or None."""
    certificate = rpcd.prove(statement, where, timeout=seconds).certificate
    return certificate and certificate["obligations"][-1]["proof"]


def certificate(statement, where, n, t):
    """A certificate that lacks only the proof of the relation, as a function of that proof.

    Each side condition gets a real proof if there is one, and otherwise the same as the relation.
    """
    needed = obligations(proposition_of(statement, where))
    sides = []
    for obligation in needed[:-1]:
        try:
            sides.append(proof_of(str(obligation.goal.statement), str(obligation.domain), 0.005))
        except InputError:
            sides.append(None)
    return lambda proof: {
        "kind": "rpcd-verify certificate",
        "format": 1,
        "statement": statement,
        "where": where,
        "witness": {"n": str(n), "t": str(t)},
        "obligations": [
            {"goal": str(obligation), "proof": side or proof}
            for obligation, side in zip(needed, [*sides, None], strict=True)
        ],
    }


def recheck(data):
    """Whether the JSON data is a valid certificate. What is not an object goes through a file."""
    if isinstance(data, dict):
        return rpcd.recheck(data).valid
    with tempfile.NamedTemporaryFile("w", suffix=".json") as file:
        json.dump(data, file)
        file.flush()
        return rpcd.recheck(file.name).valid
