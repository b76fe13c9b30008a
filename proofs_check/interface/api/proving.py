"""``prove``."""

from __future__ import annotations

from collections.abc import Callable
from concurrent.futures import Executor
from dataclasses import replace
from functools import partial
from numbers import Integral
from time import monotonic
from typing import Any

from numerics.enclosures.balls import value_at
from numerics.enclosures.evaluation import elementary_digits
from proofs_check.audit.judge import Finding
from proofs_check.audit.own_claims import Search, judge_in_time
from proofs_check.checker.regions import Point
from proofs_check.claims.model import Claim
from proofs_check.interface.api.arguments import (
    Input,
    as_setting,
    conditions_text,
    derive_names_in,
    float_remark,
    is_formula,
    proposition_of,
    require_seconds,
    statement_text,
)
from proofs_check.interface.api.certificates import bundle_of, certificate_of
from proofs_check.interface.api.outcomes import Outcome
from proofs_check.search.isolation import GRACE, Progress, within
from proofs_check.search.prover import count_boxes, decide
from proofs_check.verdicts import Verdict, weakest
from theory.deadline import OutOfTimeError, time_limit
from theory.errors import InputError, OutOfReachError
from theory.language.names import AUXILIARIES
from theory.language.notation import PAPER
from theory.language.parser import parse_statements
from theory.language.tree import Expr, Statement, fold
from theory.reading.formulas import expand
from theory.reading.propositions import Domain, Link, Proposition, Setting, read_domain

_SCALAR_PART = "A certificate covers only the scalar part of the proof, not the reduction to it."


def prove(
    statement: Input,
    where: Input = None,
    *,
    setting: str = "family",
    timeout: float | None = None,
    seed: int = 0,
    trials: int | None = None,
    executor: Executor | None = None,
    progress: Callable[[str], None] | None = None,
) -> Outcome:
    """Decide a statement for every n >= 2, and all of the ``setting`` that satisfies ``where``.

    The setting is "family" (0 < t < 1), "delta", "unit" or "general". ``progress`` is called with
    a line of text from time to time. For formulas in n and t, an empty domain or a statement that
    is undefined somewhere on it is an ``InputError``. Others are then undecided.

    For "unit" and "general", the time that a proof leaves goes to a search for a counterexample,
    on the ``executor`` if there is one. Ctrl-C ends it, and keeps what it found. The ``timeout``
    is 30 s by default, but then a number of ``trials`` runs to its end. With the same ``seed``,
    the same trials give the same result.

    >>> prove("s > 1.58", where="n >= 3").verdict
    'proved'
    >>> prove("B_rcd = B_rcd'", setting="general").counterexample["A"]
    [['1', '1'], ['1', '2']]
    """
    search = _search(seed, trials, executor, is_timed=timeout is not None or trials is None)
    require_seconds(timeout := 30 if timeout is None else timeout)
    matrices = as_setting(setting)
    text, conditions = statement_text(statement, matrices), conditions_text(where, matrices)
    claim = Claim("", "", (), text, matrices, conditions)
    chains = [*claim.statements, *(parse_statements(conditions, PAPER) if conditions else ())]
    derive_names_in(f"{text} {conditions}")
    if matrices is Setting.FAMILY and all(is_formula(*chain.terms) for chain in chains):
        outcome = _of_formulas(text, conditions, chains[0], timeout, progress)
    else:
        outcome = _judged(claim, timeout, progress or (lambda _: None), search)
    return replace(outcome, evidence=f"{outcome.evidence} {float_remark(statement)}".strip())


def _search(seed: int, trials: int | None, executor: Executor | None, is_timed: bool) -> Search:
    for name, value in (("seed", seed), ("number of trials", 0 if trials is None else trials)):
        if not (isinstance(value, Integral) and value >= 0):
            raise InputError(f"The {name} must be an integer from 0 up, not {value!r}.")
    if not (executor is None or isinstance(executor, Executor)):
        raise InputError(f"Expected a concurrent.futures.Executor, but got {executor!r:.60}.")
    return Search(int(seed), None if trials is None else int(trials), executor, is_timed)


def _of_formulas(
    text: str, conditions: str, chain: Statement, timeout: float, progress: Progress | None
) -> Outcome:
    try:
        return within(timeout + GRACE, partial(_outcome, text, conditions, timeout), progress)
    except (OutOfTimeError, OutOfReachError) as error:
        cause = str(error) or f"the time limit of {timeout:g} s was reached"
        domain = ", ".join(filter(None, (str(read_domain()), conditions)))
        evidence = f"Nothing was shown: {cause}."
        return Outcome(text, domain, Verdict.UNDECIDED, evidence, None, (), None, chain)


def _judged(claim: Claim, timeout: float, progress: Progress, search: Search) -> Outcome:
    """A statement in the whole language, link by link, as the paper's own are judged."""
    deadline, (chain,) = monotonic() + timeout, claim.statements
    findings = judge_in_time(claim, timeout, progress, search, every_link=False)
    verdict = weakest(finding.verdict for finding in findings)
    decisive = [finding for finding in findings if finding.verdict is verdict]
    notes = [f"{x.link}: {x.note}" if len(claim.links) > 1 else x.note for x in decisive]
    case, sides, certificate = None, tuple[str, ...](), None
    if (found := decisive[0].counterexample) is not None:
        case = {name: x for name, x in found.items() if name not in ("left", "right", "entry")}
        sides = tuple(map(str, decisive[0].link.terms))
    if verdict is Verdict.PROVED:
        if facts := sorted({fact for x in findings for fact in x.evidence.facts}):
            notes.append(f"Textbook facts: {', '.join(facts)}.")
        certificate, coverage = _recorded(claim, findings, max(deadline - monotonic(), 0))
        notes.append(coverage)
    domain, evidence = claim.described_domain, "\n".join(notes)
    searched = next((x.search for x in (*decisive, *findings) if x.search), None)
    return Outcome(
        str(chain), domain, verdict, evidence, case, sides, certificate, chain, False, searched
    )


def _recorded(
    claim: Claim, findings: list[Finding], seconds: float
) -> tuple[dict[str, Any] | None, str]:
    """A certificate for the scalar steps of a proof, and a sentence on what it covers."""
    steps = [step.proposition for x in findings for step in x.evidence.certificates]
    if not steps:
        return None, "The proof has no scalar part for a certificate to record."
    try:
        parts = within(seconds + GRACE, partial(_proved_from_text, steps, seconds))
    except (OutOfTimeError, OutOfReachError):
        return None, "Its scalar part was not proved again for a certificate in the time left."
    except InputError:
        return None, "Its scalar part is past the limits on a certificate's text."
    return bundle_of(parts, f"{claim.statements[0]} for {claim.described_domain}"), _SCALAR_PART


def _proved_from_text(steps: list[Proposition], seconds: float, progress: Progress) -> list[Any]:
    """Each step is proved again from its text, which is all that a certificate holds."""
    parts, deadline = [], monotonic() + seconds
    for text, where in dict.fromkeys((_public(step), _public(step.domain)) for step in steps):
        if not (outcome := _outcome(text, where, deadline - monotonic(), progress)):
            raise OutOfTimeError
        parts.append(outcome.certificate)
    return parts


def _public(relations: Proposition | Domain) -> str:
    """The text, with formulas for the auxiliary names, which a certificate cannot use."""

    def visit(node: Expr, args: list[Expr]) -> Expr:
        node = Expr(node.op, *args) if args else node
        return expand(node) if node.op in AUXILIARIES else node

    chains = parse_statements(str(relations), PAPER)
    return ", ".join(str(replace(x, terms=tuple(fold(a, visit) for a in x.terms))) for x in chains)


def _outcome(statement: str, conditions: str, timeout: float, progress: Progress) -> Outcome:
    proposition = proposition_of(statement, conditions)
    decision = decide(proposition, timeout, progress)
    evidence, counterexample, certificate = decision.reason, None, None
    sides: tuple[str, ...] = ()
    if decision.verdict is Verdict.PROVED and decision.point:
        certificate = certificate_of(proposition, conditions, decision.point, decision.proofs)
        boxes = sum(map(count_boxes, decision.proofs))
        method = f"ball arithmetic on {boxes} {'boxes' if boxes > 1 else 'box'}"
        evidence = f"By {method if boxes else 'exact algebra'}, confirmed by the checker."
        evidence += " A certificate covers the whole proof."
    elif decision.verdict is Verdict.REFUTED and decision.point and decision.link:
        counterexample, sides = decision.point, tuple(map(str, decision.link.statement.terms))
        named = decision.link.variables | proposition.domain.variables
        place = ", ".join(f"{k} = {v}" for k, v in decision.point.as_json().items() if k in named)
        failure = _failure(decision.link, decision.point)
        evidence = f"At {place}, {failure}." if place else f"{failure[0].upper()}{failure[1:]}."
    shown, domain = proposition.statement, str(proposition.domain)
    return Outcome(
        str(shown), domain, decision.verdict, evidence, counterexample, sides, certificate, shown
    )


def _failure(link: Link, point: Point) -> str:
    """How the relation fails at the point, in words."""
    try:
        with time_limit(GRACE / 2):
            left, right = (value_at(side.written, point.values) for side in link.sides)
            a, b, gap = (
                elementary_digits(x, point.values, 12) for x in (left, right, left - right)
            )
    except (OutOfReachError, OutOfTimeError):
        return f"the relation {link} is false"
    if gap.exact == 0:
        return f"both sides of {link} equal {a.text}"
    sides = f"the sides of {link} are {a.text} and {b.text}"
    return sides if a.text != b.text else f"{sides}, with left - right = {gap.text}"
