"""Statements whose truth is known by construction."""

from dataclasses import dataclass, field, replace
from enum import StrEnum
from fractions import Fraction
from functools import reduce

from hypothesis import strategies as st

from tests.soundness import arithmetic as ar
from tests.soundness import reference
from tests.soundness.points import sample
from tests.soundness.sorts import SETTINGS, Source, randoms
from tests.soundness.terms import SIGNS, Term, number


class Truth(StrEnum):
    TRUE = "true"
    FALSE = "false somewhere"
    ABSURD = "false everywhere"
    UNDEFINED = "undefined somewhere"
    EMPTY = "about an empty domain"
    UNLISTED = "about none of the listed sizes"
    FREE = "not known"


@dataclass(frozen=True)
class Case:
    """What is false or undefined is so at ``size``, with the values of ``witness``."""

    kind: str
    truth: Truth
    statement: Term
    conditions: tuple = ()
    witness: dict = field(default_factory=dict)
    setting: str = "FAMILY"
    size: int = 2
    method: str = "PROOF"
    sizes: tuple = ()
    facts: tuple = ()

    @property
    def where(self):
        return ", ".join(map(str, self.conditions))

    def __str__(self):
        extras = {"where": self.where, "setting": self.setting, "method": self.method}
        extras |= {"sizes": self.sizes, "facts": self.facts}
        shown = (f"{k}: {v}" for k, v in extras.items() if v not in ("", (), "FAMILY", "PROOF"))
        return "; ".join((str(self.statement), *shown))


def _one_of(source, kind, forms, witness=None, **given):
    """``forms`` gives, for each truth, relations between scalars that have it."""
    truth, form = source.pick([(k, v) for k, listed in forms.items() for v in listed.split("|")])
    return Case(kind, truth, source.rearranged(source.fill(form, **given)), (), witness or {})


def _listed(term):
    return term.args if term.op == "," else (term,)


def signs(source):
    forms = {
        Truth.TRUE: "POSITIVE > 0 | NONNEGATIVE >= 0 | FRACTION < 1 | NEGATIVE != POSITIVE",
        Truth.ABSURD: "NEGATIVE > 0 | NEGATIVE^ODD >= 0 | POSITIVE = 0 | FRACTION > 1",
    }
    return _one_of(source, "rules of signs", forms)


#: Expressions with a zero, and the value of SHARE there. The other zeros are at n = SIZE.
_ROOTS = {
    "at an irrational point": (
        "SHARE^2 - RATIO, sqrt(RATIO)", "RATIO - SHARE^3, RATIO^(1/3)", "pi*SHARE - 1, 1/pi",
        "exp(SHARE) - 1 - RATIO, log(1 + RATIO)", "log(SHARE) + COUNT, exp(-COUNT)",
        "SHARE^2 + SHARE - 1, (sqrt(5) - 1)/2",
    ),
    "within 1e-400 of an end": ("SHARE - TINY, TINY", "(1 - SHARE)/TINY - 1, 1 - TINY"),
    "at one n": ("n - SIZE, 1/2", "1/n - 1/SIZE, 1/2", "log(n/SIZE), 1/2", "n^2 - SIZE^2, 1/2"),
    "on a curve": ("n*SHARE - RATIO, RATIO/SIZE", "SHARE - RATIO, RATIO"),
}  # fmt: skip


def _root(source):
    place = source.pick((*_ROOTS, "at an irrational point"))
    root, share = source.fill(source.pick(_ROOTS[place])).args
    return place, root, {source.share: share}


def zeros(source):
    place, root, witness = _root(source)
    forms = {
        Truth.TRUE: "VANISHING >= 0 | VANISHING + TINY > 0",
        Truth.FALSE: "VANISHING > 0 | ROOT^EVEN > 0 | ROOT != 0 | VANISHING >= TINY | ROOT > 0",
    }
    return _one_of(source, f"a zero {place}", forms, witness, ROOT=root)


def tangents(source):
    """Textbook inequalities that are equalities at a root, and their false neighbours."""
    place, root, witness = _root(source)
    gaps = ("exp(ROOT) - 1 - ROOT", "ROOT*exp(ROOT) - exp(ROOT) + 1", "ROOT^2 - log(1 + ROOT^2)")
    forms = {
        Truth.TRUE: "GAP >= 0 | GAP + TINY > 0",
        Truth.FALSE: "GAP > 0 | GAP >= TINY | GAP != 0",
    }
    gap = source.fill(source.pick(gaps), ROOT=root)
    return _one_of(source, f"a tangent {place}", forms, witness, GAP=gap)


def layers(source):
    """Inequalities that are strict, but tight where n*SHARE or log(SHARE)/n is small."""
    gaps = (
        "(1 - SHARE)^n - 1 + n*SHARE",
        "1/(1 + n*SHARE) - (1 - SHARE)^n",
        "n*(SHARE^(1/n) - 1) - log(SHARE)",
        "(1 - SHARE)^n - exp(-n*SHARE)*(1 - n*SHARE^2)",
    )
    forms = {Truth.TRUE: "GAP > 0 | GAP >= 0", Truth.ABSURD: "GAP <= 0 | GAP = 0"}
    return _one_of(source, "a layer", forms, GAP=source.fill(source.pick(gaps)))


def powers(source):
    """The sign of a power turns on its exponent's parity, and on whether its base is ever zero."""
    place, root, witness = _root(source)
    if source.pick((True, False)):
        forms = {Truth.TRUE: "ROOT^EVEN >= 0", Truth.FALSE: "ROOT^EVEN > 0 | ROOT^ODD != 0"}
        return _one_of(source, f"a power with a zero {place}", forms, witness, ROOT=root)
    forms = {
        Truth.TRUE: "NEGATIVE^EVEN > 0 | NEGATIVE^ODD < 0",
        Truth.ABSURD: "NEGATIVE^ODD > 0 | NEGATIVE^ODD = (-NEGATIVE)^ODD | NEGATIVE^EVEN <= 0",
    }
    return _one_of(source, "a power of a negative number", forms)


def undefined(source):
    place, root, witness = _root(source)
    singular = source.production("SINGULAR", ROOT=root)
    if not source.plain and not source.pick(range(8)):
        outside = ("entry(MATRIX, n + 1, 1)", "trace((ones*ones')^(-1))", "1/(A_ii - A_ii)")
        outside += ("h(1 + FRACTION, n)", "g(n - SIZE)") if source.setting == "FAMILY" else ("t",)
        place, singular = "by its nature", source.fill(source.pick(outside))
    statement = source.production("TRUISM", THIS=singular)
    return Case(f"no value {place}", Truth.UNDEFINED, statement, (), witness)


def _late(source):
    """An integer that is 0 for n <= 3, at least 4 at the case's size, and never negative."""
    source.size = max(source.size, source.pick((5, 6, 7)))
    parity = "1 - (-1)^n" if source.size % 2 else "1 + (-1)^n"
    factors = [
        source.pick((f"(n - {m})^2", parity if (source.size - m) % 2 else f"(n - {m})^4"))
        for m in range(2, source.pick((4, 4, 5)))
    ]
    return reduce(lambda a, b: Term("*", (a, b)), map(source.fill, factors))


def identities(source):
    kind = source.pick(("IDENTITY", "MEASURE", "MATRIX_IDENTITY")[: 1 if source.plain else 3])
    left, right = source.production(kind).args
    if kind == "MEASURE":
        context = source.production("CONTEXT", THIS=Term("THIS"))
        left, right = (source.fill(context, THIS=side) for side in (left, right))
        kind += " under " + context.op if context.op in ("diff", "at", "limit") else ""
    error = source.fill("SPARSE" if kind == "MATRIX_IDENTITY" else "POSITIVE")
    truth, form, how = source.pick(
        (
            *[(Truth.TRUE, f"LEFT {op} RIGHT", "") for op in ("=", "=", "<=", ">=")],
            (Truth.TRUE, "LEFT != RIGHT + ERROR", ", made to differ"),
            (Truth.ABSURD, source.pick(("LEFT != RIGHT", "LEFT < RIGHT")), ", denied"),
            (Truth.FALSE, "LEFT = RIGHT + TINY*ERROR", ", wrong below 1e-400"),
            (Truth.FALSE, "LEFT = RIGHT + LATE*ERROR", ", wrong for larger n"),
        )
    )
    late = _late(source) if "LATE" in form else None
    statement = source.fill(form, LEFT=left, RIGHT=right, ERROR=error, LATE=late)
    return Case(kind.lower().replace("_", " ") + how, truth, statement)


def negative_values(source):
    """What holds of positive numbers, said of one that is negative somewhere."""
    name = source.share if source.plain else source.pick(("eta", "eta", "eta", "z", "k"))
    options = {
        "eta": ("eta + COUNT, -21", "eta, -1", "eta^3 + COUNT, -3", "RATIO*eta + 1, -11"),
        "z": ("COUNT - z, 21", "z - TINY, TINY/2"),
        "k": ("COUNT + 3 - k, 24",),
    }.get(name, ("SHARE - RATIO, RATIO/2", "SHARE - TINY, TINY/2"))
    base, place = source.fill(source.pick(options)).args
    sort, truth = source.pick((("IF_POSITIVE", Truth.FALSE), ("NEEDS_POSITIVE", Truth.UNDEFINED)))
    kind = "a negative base in " + (name if name in ("eta", "z", "k") else "t")
    case = Case(kind, truth, source.production(sort, THIS=base), (), {name: place})
    if source.pick(range(4)):
        return case
    return replace(case, truth=Truth.TRUE, conditions=(Term(">", (base, number(0))),))


def _bound(source, point, holding):
    """A relation between a quantity and a number near its value, and that quantity's alias."""
    quantity, alias = source.production(source.pick(("ALIAS", "PARAMETER"))).args
    try:
        with ar.mp.workprec(200):
            value, scale = reference.value(quantity, point), source.pick((1, 2, 2, 10, 10, 100))
            level = Fraction(int(value * scale) + source.pick((0, 1, -1, 2, -3)), scale)
            sign = ar.sign(ar.subtract(value, level))
    except ar.UnknownError:
        return _bound(source, point, holding)
    op = source.pick([op for op in SIGNS if (sign in SIGNS[op]) == holding])
    return Term(op, (quantity, number(level))), alias


def _risen(source, op, sides):
    rising = source.pick((Term("THIS"), source.production("RISING", THIS=Term("THIS"))))
    return Term(op, tuple(source.fill(rising, THIS=side) for side in sides))


def conditions(source):
    """A point is chosen, and conditions that it meets. The statement follows, or fails there."""
    source.size = source.pick((2, 3, 4, 5))
    point = sample(source.setting, source.size, source.pick)
    given = [_bound(source, point, True) for _ in range(source.pick((1, 1, 2)))]
    (op, (quantity, level)), alias = given[0]
    where = tuple(_risen(source, *relation) for relation, _ in given)
    about = f"a condition on {'an expression' if quantity.args else quantity.op}"
    about = "a constant condition" if quantity.op[0].isdigit() else about
    match source.pick(range(4)):
        case 0:
            op = source.pick([weaker for weaker in SIGNS if SIGNS[op] <= SIGNS[weaker]])
            return Case(about, Truth.TRUE, _risen(source, op, (alias, level)), where, point)
        case 1:
            op = source.pick([other for other in SIGNS if not SIGNS[op] & SIGNS[other]])
            return Case(about, Truth.ABSURD, _risen(source, op, (alias, level)), where, point)
    return Case(about, Truth.FALSE, _bound(source, point, False)[0], where, point)


def conditional(source):
    statement, *where = source.production("CONDITIONAL").args
    named = {node.op for condition in where for node in condition.walk()}
    about = "a != condition" if "!=" in named else "its condition"
    about = "a bound on the spectrum" if named & {"mu", "L", "lambda_min"} else about
    return Case(f"true thanks to {about}", Truth.TRUE, statement, tuple(where))


def empty_domains(source):
    statement = source.pick((signs, signs, free))(source).statement
    return Case("an empty domain", Truth.EMPTY, statement, _listed(source.production("IMPOSSIBLE")))


def bound_variables(source):
    """A modulus, taken where its argument has the other sign than on the domain."""
    form, inner, place, side = source.pick(
        (
            ("at", "t + COUNT", "-COUNT - RATIO2", "t > 0"),
            ("at", "COUNT - t", "COUNT + COUNT2", "t < 1"),
            ("at", "t - RATIO", "RATIO/2", "t > RATIO"),
            ("at", "z + RATIO", "-COUNT", "z > 0"),
            ("limit", "t - RATIO", "0", "t > (1 + RATIO)/2"),
            ("limit", "RATIO - t", "1", "t < RATIO/2"),
        )
    )
    variable = "z" if "z" in inner else "t"
    there = inner.replace(variable, f"({place})")
    inner, place, side, there = source.fill(f"{inner}, {place}, {side}, {there}").args
    body = source.production("MODULUS", THIS=inner)
    forms = {
        Truth.TRUE: "VALUE = -THERE | VALUE > 0",
        Truth.ABSURD: "VALUE = THERE | VALUE < 0 | VALUE <= NEGATIVE*TINY",
    }
    value = Term(form, (body, Term(variable), place))
    case = _one_of(source, f"{form} off the domain", forms, VALUE=value, THERE=there)
    return replace(case, conditions=() if side.args[1].op in "01" else (side,))


#: Expressions with their limits: in t at that end and then in n, and the other way round.
_ITERATED = {
    "0": ("n*t/(1 + n*t), 0, 1", "(1 - t)^n, 1, 0", "h/n, 1, 1", "rho_rcd, 1/E, 1/E"),
    "1": ("s, E - 1, E - 1", "t^n, 1, 0", "h/n, E - 1, E - 1", "(1 + t/n)^n, E, E"),
}


def iterated_limits(source):
    end, order = source.pick("01"), source.pick((0, 1))
    rational = "(COUNT*n + t)/(COUNT2*n + 1), COUNT/COUNT2, COUNT/COUNT2"
    body, *values = source.fill(source.pick((*_ITERATED[end], rational))).args
    outer = source.fill(
        source.pick(("THIS", "THIS + RATIO", "THIS^2", "exp(THIS)")), THIS=Term("THIS")
    )
    body, value = (source.fill(outer, THIS=part) for part in (body, values[order]))
    nested = (f"limit(limit(BODY, t, {end}), n, oo)", f"limit(limit(BODY, n, oo), t, {end})")[order]
    forms = {
        Truth.TRUE: f"{nested} = VALUE | {nested} < VALUE + POSITIVE",
        Truth.ABSURD: f"{nested} = VALUE + FRACTION | {nested} != VALUE",
    }
    return _one_of(source, "iterated limits", forms, BODY=body, VALUE=value)


def trajectories(source):
    """With a unit diagonal, one step of RCD leaves at most 1 - μ/n of f, and an epoch at most all.

    From an eigenvector for μ it leaves at least (1 - μ/n)², by Jensen's inequality.
    """
    bound = "mean(f(x_rcd(k))) <= (1 - mu/n)^(STEPS)*f(x)"
    truth, form = source.pick(
        (
            (Truth.TRUE, bound.replace("STEPS", source.pick(("k", "k*UNITY", "0")))),
            (Truth.TRUE, "mean(f(x_rpcd(l))) <= (1 + PLAIN_FRACTION)^l*f(x)"),
            (
                Truth.TRUE,
                source.pick(("mean(x_rcd(k)) = B_rcd^k*x", "mean(x_rpcd(l)) = B_rpcd^l*x")),
            ),
            *[(Truth.FALSE, bound.replace("STEPS", steps)) for steps in ("k*LATE", "k + k*LATE")],
            (Truth.FALSE, bound.replace("STEPS", source.pick(("k + LATE", "k + COUNT", "3*k")))),
        )
    )
    statement = source.fill(form, LATE=_late(source))
    return Case("a bound on a trajectory", truth, statement, (), {"k": number(1)})


def lemmas(source):
    """What holds on every positive definite A, and its denial."""
    op, sides = source.production("LEMMA")
    if source.pick((True, False)):
        return Case("a lemma on matrices", Truth.TRUE, Term(op, sides))
    opposite = next(other for other in SIGNS if SIGNS[other] == {-1, 0, 1} - SIGNS[op])
    return Case("a lemma on matrices, denied", Truth.ABSURD, Term(opposite, sides))


def near_misses(source):
    """Such a lemma with a hypothesis dropped or a relation changed. The reference judges it."""
    moment = source.production("MOMENT", THIS=Term("THIS"))
    moments = {
        name: source.fill(moment, THIS=source.fill("A^EXPONENT"))
        for name in ("FIRST", "SECOND", "THIRD")
    }
    sides = source.production("NEIGHBOURS", **moments).args
    where = source.pick(("", "", "", "norm(x) > 0", "i >= 2", "k >= 1", "A_ii >= 1"))
    statement = Term(source.pick(("<", "<=", "<=", "=", ">=", ">=", ">")), sides)
    return Case("a near miss", Truth.FREE, statement, (source.fill(where),) if where else ())


def limits_for_delta(source):
    limit, value, wrong = source.production("LIMIT").args
    forms = {
        Truth.TRUE: "THIS = VALUE | THIS != WRONG",
        Truth.ABSURD: "THIS = WRONG | THIS > VALUE",
    }
    case = _one_of(source, "a limit for δ < 1", forms, THIS=limit, VALUE=value, WRONG=wrong)
    where = source.pick(("", "", "delta > 0.995", "delta < 1/20", "n <= 3"))
    return replace(case, conditions=(source.fill(where),) if where else ())


def free(source):
    sides = ("REAL, REAL2", "WILD, REAL", "WILD^2, 0", "POSITIVE, FRACTION")
    sides += () if source.plain else ("MATRIX, MATRIX2", "MATRIX, 0", "VECTOR, VECTOR2")
    statement = Term(source.pick(tuple(SIGNS)), source.fill(source.pick(sides)).args)
    where = [
        Term(source.pick(tuple(SIGNS)), source.fill(source.pick(("REAL, RATIO", "n, COUNT"))).args)
        for _ in range(source.pick((0, 0, 1)))
    ]
    return Case("free", Truth.FREE, statement, tuple(where))


_ANYWHERE = (
    signs, zeros, powers, undefined, identities, identities, negative_values, conditions,
    conditions, conditional, empty_domains, free, free,
)  # fmt: skip
_IN_CLAIMS = (
    *[(family, ("FAMILY", *SETTINGS)) for family in (*_ANYWHERE, conditions, identities)],
    *[(family, ("FAMILY",)) for family in (bound_variables, bound_variables, iterated_limits)],
    (trajectories, ("FAMILY", "DELTA", "UNIT")),
    *[(family, ("UNIT", "GENERAL", *SETTINGS)) for family in (lemmas, near_misses, near_misses)],
    (limits_for_delta, ("DELTA",)),
)


def _built(source, family):
    case = family(source)
    where = tuple(source.pick((c, source.disguised(c))) for c in case.conditions)
    statement = source.disguised(case.statement)
    return replace(
        case, statement=statement, conditions=where, setting=source.setting, size=source.size
    )


@st.composite
def plain_cases(draw, families=(*_ANYWHERE, zeros, powers, tangents, layers)):
    """Cases for ``prove`` and ``recheck``."""
    source = Source(draw(randoms), plain=True)
    return _built(source, source.pick(families))


@st.composite
def claims(draw, methods=("PROOF",) * 6 + ("ENTRIES", "INSTANCES", "SAMPLES")):
    random = draw(randoms)
    family, settings = random.choice(_IN_CLAIMS)
    source = Source(random, settings)
    case, method = _built(source, family), source.pick(methods)
    if any(node.op == "eta" for node in case.statement.walk()) and source.pick(range(4)):
        case = replace(case, facts=("identity-theorem",))
    if method in ("PROOF", "SAMPLES"):
        return replace(case, method=method)
    if not source.pick(range(8)):
        sizes = source.pick(((), (), (2,), (2, 3)))
        where = (*case.conditions, *([source.fill("n > 2 + COUNT")] if sizes else []))
        case = replace(case, kind="sizes off the domain" if sizes else "no sizes", conditions=where)
        return replace(case, truth=Truth.UNLISTED, method=method, sizes=sizes)
    if case.size > 7:
        return case
    case = replace(case, method=method, sizes=tuple(sorted({case.size, source.pick((2, 3))})))
    parameter = {"FAMILY": "t", "DELTA": "delta"}.get(case.setting)
    if method == "INSTANCES" and parameter and not case.witness and not case.conditions:
        return replace(case, conditions=(source.fill(f"{parameter} = RATIO"),))
    return case
