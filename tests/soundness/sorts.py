"""Drawing terms from the grammar in ``sorts.txt``, and disguising them."""

import re
from functools import cache
from pathlib import Path
from random import Random

from hypothesis import strategies as st

from tests.soundness.terms import SIGNS, Term, number, read

SETTINGS = ("FAMILY", "DELTA", "UNIT", "GENERAL")
_USERS_WORDS = re.compile(
    r"[^a-zA-Z'].*|neg|exp|log|sqrt|diff|E|pi|[nthqsg]|alpha|mu|gamma|beta|s_tilde|(rho|norm|ms)_\w+"
)
_ARRAYS = ("MATRIX", "VECTOR", "DEFINITE", "GRAM", "STEP", "NEAR_GRAM", "NEAR_STEP")
_SHARES = {"FAMILY": ("t", "t", "mu", "y"), "DELTA": ("delta", "mu", "y")}
_SIZES = (2, 3, 2, 3, 4, 5, 7, 13, 41, 1001, 10**6 + 3, 10**30 + 7, 3**500)
_SCALAR_LEAVES = re.compile(r"\d.*|[ntkyz]|eta|mu|delta")
#: For each binder, the arguments that must stay as they are.
_VERBATIM = {"diff": (1,), "at": (1,), "limit": (1, 2), "sum": (0,)}


def _is_hole(op):
    return len(op) > 2 and op.isupper()


def _sort_of(hole):
    return hole.removeprefix("PLAIN_").rstrip("23")


def _is_plain(term):
    """Whether it is in the users' language."""
    return all(
        _sort_of(op) not in _ARRAYS if _is_hole(op) else _USERS_WORDS.fullmatch(op)
        for op, _ in term.walk()
    )


@cache
def _productions(sort, setting, plain, last=False):
    """``last`` keeps to the productions that end the recursion soonest."""
    text = Path(__file__).with_suffix(".txt").read_text(encoding="utf-8").replace("\n    |", " |")
    found = [
        read(production)
        for settings, listed in re.findall(rf"^{sort}(?: in ([A-Z ]+))?: (.*)", text, re.MULTILINE)
        for production in listed.split("|")
        if setting in (settings or setting) and (not plain or _is_plain(read(production)))
    ]
    if not last:
        return found
    holes = {p: {_sort_of(x.op) for x in p.walk() if _is_hole(x.op)} for p in found}
    leaves = [p for p in found if holes[p] <= {"SHARE", "COUNT", "RATIO", "THIS"}]
    return leaves or [p for p in found if sort not in holes[p]]


#: Hypothesis draws a case's seed. Given every choice, it makes clusters of nearly equal cases.
randoms = st.binary(min_size=8, max_size=8).map(Random)


class Source:
    """The choices of one case. ``plain`` keeps it to the users' language."""

    def __init__(self, random, settings=("FAMILY",), plain=False):
        self.pick, self.plain = random.choice, plain
        self.setting = self.pick(settings)
        self.size, self.depth = self.pick(_SIZES), self.pick((0, 1, 1, 2))
        self.share = self.pick(("t", "t", "mu") if plain else _SHARES.get(self.setting, "y"))

    def production(self, sort, **given):
        """A term of the sort, for which every production is as likely as any other."""
        return self.fill(self.pick(_productions(sort, self.setting, self.plain)), **given)

    def fill(self, template, **given):
        """The template with its holes filled. Those that are ``given`` are alike at every depth."""
        given = {"SIZE": number(self.size), "SHARE": Term(self.share), **given}
        template = read(template) if isinstance(template, str) else template
        return self._filled(template, given, {}, self.depth, self.plain)

    def _filled(self, term, given, local, depth, plain):
        op, args = term
        if not _is_hole(op):
            return Term(op, tuple(self._filled(a, given, local, depth, plain) for a in args))
        if op not in given and op not in local:
            plain = plain or op.startswith("PLAIN_")
            last = depth <= 0 and op not in ("EVEN", "ODD")  # exponents are always worth disguising
            chosen = self.pick(_productions(_sort_of(op), self.setting, plain, last))
            local[op] = self._filled(chosen, given, {}, depth - 1, plain)
        return given.get(op) or local[op]

    def rearranged(self, relation):
        """An equivalent relation between scalars."""
        form = self.pick(
            ("LEFT, RIGHT",) * 5
            + ("LEFT - RIGHT, 0", "LEFT + REAL, REAL + RIGHT", "LEFT*POSITIVE, POSITIVE*RIGHT")
        )
        left, right = self.fill(form, LEFT=relation.args[0], RIGHT=relation.args[1]).args
        if self.pick((True, True, False)):
            return Term(relation.op, (left, right))
        mirrored = {-sign for sign in SIGNS[relation.op]}
        return Term(next(op for op in SIGNS if SIGNS[op] == mirrored), (right, left))

    def disguised(self, term):
        """The same value, with up to three of its numbers and variables written another way."""
        for _ in range(self.pick((0, 0, 1, 1, 2, 3))):
            if paths := list(_leaf_paths(term)):
                term = self._replaced(term, self.pick(paths))
        return term

    def _replaced(self, term, path):
        if not path:
            return self.production("SAME", THIS=term)
        args = list(term.args)
        args[path[0]] = self._replaced(args[path[0]], path[1:])
        return Term(term.op, tuple(args))


def _leaf_paths(term):
    if _SCALAR_LEAVES.fullmatch(term.op):
        yield ()
    for index, arg in enumerate(term.args):
        if index not in _VERBATIM.get(term.op, ()):
            yield from ((index, *path) for path in _leaf_paths(arg))
