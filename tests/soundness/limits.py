"""Expressions whose limit is known by construction."""

from dataclasses import dataclass

from hypothesis import strategies as st

from tests.soundness.sorts import Source, randoms
from tests.soundness.terms import Term, number, read

_DISTANCES = {
    "FAMILY": {"t->0": "t", "t->1": "1 - t", "n->oo": "1/n"},
    "DELTA": {"delta->0": "delta", "delta->1": "1 - delta", "n->oo": "1/n"},
}

#: Pairs of an expression and its limit. STEP tends to 0 from above, and OTHER is the variable that
#: stays. GAP is zero at the value that OTHER is given, and TURN lies within OTHER's range.
_PIECES = {
    "cancellation": (
        "(exp(COUNT*STEP) - 1)/STEP, COUNT", "(log(1 + STEP) - STEP)/STEP^2, -1/2",
        "(sqrt(1 + OTHER*STEP) - 1)/STEP, OTHER/2", "(1/STEP + OTHER)^2*STEP - 1/STEP, 2*OTHER",
        "STEP/(TINY + STEP), 0", "TINY/(TINY + STEP), 1",
    ),
    "exponentials": (
        "(1 + OTHER*STEP)^(1/STEP), exp(OTHER)", "STEP^STEP, 1", "exp(-1/STEP)/STEP^COUNT, 0",
        "STEP^(COUNT/log(STEP)), exp(COUNT)", "exp(-TINY/STEP), 0", "RATIO^(1/STEP), 0",
    ),
    "logarithms": (
        "log(COUNT*STEP)/log(STEP), 1", "STEP^RATIO*log(STEP)^COUNT, 0", "1/log(1 - log(STEP)), 0",
        "log(STEP)/(10^COUNT + log(STEP)), 1", "log(TINY + STEP)/log(STEP), 0",
    ),
    "maxima": (
        "max(STEP, TINY), TINY", "min(COUNT*STEP, OTHER)/STEP, COUNT", "abs(STEP - OTHER), OTHER",
        "min(1/STEP, 10^COUNT), 10^COUNT", "abs(GAP*STEP) + RATIO, RATIO",
        "max(-abs(STEP - TINY), -STEP)/STEP, -1", "max(GAP, STEP^2) - max(GAP, -STEP), 0",
    ),
    "maxima that turn with the other variable": (
        "abs(OTHER - TURN)/(1 + STEP), abs(OTHER - TURN)",
        "min(OTHER, TURN) + STEP, min(OTHER, TURN)",
        "max(OTHER + STEP, TURN), max(OTHER, TURN)",
        "(exp(abs(TURN - OTHER)*STEP) - 1)/STEP, abs(OTHER - TURN)",
        "(1 + min(OTHER, TURN)*STEP)^(1/STEP), exp(min(OTHER, TURN))",
        "log(max(OTHER, TURN + STEP))/(1 + abs(OTHER - TURN + STEP)), "
        "log(max(OTHER, TURN))/(1 + abs(OTHER - TURN))",
        "min(OTHER, TURN - STEP)^2 - max(-OTHER, -TURN), min(OTHER, TURN)^2 + min(OTHER, TURN)",
        "(max(OTHER, TURN) - max(TURN, OTHER) + STEP)/STEP, 1",
        "STEP/(STEP + max(OTHER, TURN) + min(OTHER, TURN) - OTHER - TURN), 1",
    ),
    "a case apart at the given value": (
        "STEP/(GAP + STEP), 1", "(GAP + COUNT*STEP)/(GAP + STEP), COUNT", "STEP^(GAP^2), 1",
        "GAP/STEP + RATIO, RATIO", "(GAP^2 + STEP^2)/(GAP^2 + STEP^2*COUNT), 1/COUNT",
        "max(GAP*STEP, STEP^2)/STEP^2, 1", "abs(GAP - STEP)/STEP, 1",
    ),
}  # fmt: skip
_NAMES = {
    "t->0": ("h, n", "rho_rcd, (1 - 1/n)^n", "rho_ccd, 0", "gamma/alpha, 1/2"),
    "t->1": ("s, g", "(1 - rho_rpcd)/mu, g", "rho_ccd, 1", "(1 - rho_rcd)/mu, 1"),
    "n->oo": ("h/n, (exp(t) - 1)/t", "rho_rcd, exp(t - 1)", "g, E - 1", "rho_ccd, rho_ccd_inf"),
}
_NAMES_FOR_DELTA = {
    "delta->0": (
        "L, n", "(1 - rho_rcd)/mu, 1", "(1 - rho_rpcd)/mu, 1 + 1/n", "(1 - ms_rcd)/mu, 2",
        "(1 - ms_rpcd)/delta, 2 + 2/n", "(1 - norm_G)/delta, 2 + 1/n", "norm_Q, n - 1",
    ),
    "delta->1": (
        "h, n", "mu, 1", "rho_rpcd, 0", "norm_G, 0", "ms_rpcd, 0", "ms_rcd, (1 - 1/n)^n",
    ),
    "n->oo": (
        "mu, delta", "L/n, 1 - delta", "h, 1/(1 - delta)", "rho_rcd, exp(-delta)",
        "rho_rpcd, 1 - delta", "ms_rpcd, (1 - delta)/(1 + delta)",
        "ms_rcd, exp(-2*delta/(1 + delta))", "norm_G, max(delta, 1 - delta)/(1 + delta)",
    ),
}  # fmt: skip
#: With u = α^(1/(n-1)) and n > 2, r^(n-1) = α(1 + r + ...) gives ρ = u^n (1 + n u/(n-1) + O(u²)).
_CYCLIC = (
    "((rho_ccd/LEADING)^COUNT - 1)/ROOT, COUNT*n/(n - 1)",
    "log(rho_ccd/LEADING)/ROOT, n/(n - 1)",
    "(rho_ccd - LEADING)/(LEADING*ROOT), n/(n - 1)",
    "(rho_ccd^(1/n) - ROOT)/ROOT^2, 1/(n - 1)",
    "rho_ccd/LEADING, 1",
    "(t/rho_ccd_inf + log(t))/log(-log(t)), 1",
)
#: What tends to 0, though so slowly that it hides an error from a numerical test.
_FADING = ("0", "STEP", "10^COUNT/log(STEP)", "-10^COUNT/log(STEP)", "10^COUNT*STEP^(1/1000)")


@dataclass(frozen=True)
class LimitCase:
    kind: str
    expression: Term
    approach: str
    given: dict
    limit: Term
    setting: str

    def __str__(self):
        given = "".join(f"; {name} = {value}" for name, value in self.given.items())
        return f"{self.expression} -> {self.limit} as {self.approach}{given}, in {self.setting}"


@st.composite
def limit_cases(draw):
    source = Source(draw(randoms), ("FAMILY", "FAMILY", "DELTA"), plain=True)
    distances, is_family = _DISTANCES[source.setting], source.setting == "FAMILY"
    kind = source.pick(
        (*_PIECES, "names", "higher terms of rho_ccd" if is_family else "names", "divergence")
    )
    approach = "t->0" if "rho_ccd" in kind else source.pick(tuple(distances))
    other = "n" if approach != "n->oo" else "t" if is_family else "delta"
    size = number(source.pick((3, 7, 13, 20, 150, 1000, 4000)))
    value = size if other == "n" else source.fill("RATIO")
    holes = {
        "STEP": read(distances[approach]),
        "OTHER": Term(other),
        "GAP": source.fill(
            source.pick(("OTHER - THIS", "log(OTHER/THIS)")), OTHER=Term(other), THIS=value
        ),
        "TURN": read(source.pick(("6", "13/2") if other == "n" else ("1/2", "2/5", "0.995"))),
        "ROOT": read("alpha^(1/(n - 1))"),
        "LEADING": read("alpha^(n/(n - 1))"),
    }
    growing = ("TINY/STEP, oo", "log(STEP) + 10^COUNT, -oo", "log(1 - log(STEP)), oo")
    pieces = _PIECES | {
        "names": (_NAMES if is_family else _NAMES_FOR_DELTA)[approach],
        "divergence": growing,
    }
    expression, limit = source.fill(source.pick(pieces.get(kind, _CYCLIC)), **holes).args
    if kind != "divergence":
        outer = source.pick(("THIS", "THIS", "THIS*RATIO + COUNT", "THIS*OTHER", "THIS^2"))
        outer = source.fill(outer, THIS=Term("THIS"), **holes)
        expression, limit = (source.fill(outer, THIS=part) for part in (expression, limit))
    if (fading := source.pick(("0", *_FADING))) != "0":
        expression = source.fill(f"THIS + {fading}", THIS=expression, **holes)
    needed = "given" in kind or "rho_ccd" in kind
    given = {other: value} if needed or source.pick(range(3)) else {}
    return LimitCase(kind, source.disguised(expression), approach, given, limit, source.setting)
