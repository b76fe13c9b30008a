"""Well-formed proofs of nothing in particular, and text and JSON that are not well formed."""

import copy

from hypothesis import strategies as st

from tests.soundness.statements import claims, plain_cases

_PLACES = ("1/2", "0", "1", "2", "3", "1/3", "9/10", "5/2", "-1", "1e-500", "1000001")
_ANCHORS = ("0", "1", "1/2", "2")
_T, _N = ["t"], ["n"]
_HINTS = (
    "0", "1", "1/2", "-1", _T, ["div", "1", _N], ["pow", "1/2", "1/2"], ["exp", "-1"],
    ["log", "-1"], ["div", "1", "0"], ["pow", ["sub", _T, "1/2"], "1/2"], ["rpow", "-1", _N],
    ["div", _T, ["sub", _N, "2"]],
)  # fmt: skip
_VARIABLES = (_T, ["sub", "1", _T], ["mul", _N, _T], ["div", _T, "2"], ["sub", _T, "1/2"])
#: Each rule, with the numbers of parts that it may have and the values of its fields.
_RULES = {
    "terms": ((0, 0, 1, 2), {}),
    "algebra": ((0,), {}),
    "value": ((0,), {}),
    "nothing": ((0,), {}),
    "enclose": ((0,), {
        "singular": ("", "x", "y", "xy"), "rough": (False, True), "order": (4, 0, 1, 8),
        "bits": (64, 2, 200), "anchor": _ANCHORS,
    }),
    "factor": ((0, 1, 2), {}),
    "isolate": ((1, 2, 3), {"function": (0, 1, -1)}),
    "exclude": ((1,), {"constraint": (0, 1, -1)}),
    "cut": ((2, 1, 3), {"along": ("n", "t", "point"), "at": _PLACES}),
    "halve": ((2,), {"along": ("x", "y"), "at": _PLACES, "anchor": _ANCHORS}),
    "blow-up": ((2,), {"anchor": _ANCHORS}),
    "compare": ((2, 1, 3), {"with": _HINTS}),
    "taylor": ((1, 2, 3, 4), {"centre": _HINTS, "order": (1, 1, 2, 0, -1, True)}),
    "assume": ((0, 1, 2), {"constraint": (0, 1, -1), "times": _HINTS}),
    "substitute": ((3, 4, 2, 5), {
        "outer": (*_HINTS, *_VARIABLES), "inner": (*_VARIABLES, *_VARIABLES, *_HINTS),
        "from": ("0", "0", "1/2", "-1", "2"), "to": ("1", "1", "1/2", "0", "3"),
    }),
}  # fmt: skip


def proof(random, depth=2):
    rule = random.choice(list(_RULES)[: None if depth else 5])
    counts, fields = _RULES[rule]
    parts = [proof(random, depth - 1) for _ in range(random.choice(counts) if depth else 0)]
    return {"rule": rule, **{k: random.choice(v) for k, v in fields.items()}, "parts": parts}


_TOKENS = (
    *"()()+-*/^,'<>={}.!&|_ 019ntexAIijk²⁻ⁿαμ√≤−\0\n", "**", "<=", "!=", " and ", "oo", "1e999",
    "1e-20001", "9^9^9", "exp(", "log(", "diff(", "limit(", "at(", "sum(", "mean(", "x_rcd(",
    "entry(", "matrix(", "s(", "g(", "rho_ccd", "ones", "0/0", "(" * 150, "-" * 150, "9" * 3000,
)  # fmt: skip
_tokens = st.sampled_from(_TOKENS)


@st.composite
def _edited(draw, cases):
    text = str(draw(cases).statement)
    for _ in range(draw(st.integers(1, 2))):
        start = draw(st.integers(0, len(text)))
        text = text[:start] + draw(_tokens) + text[start + draw(st.integers(0, 3)) :]
    return text


texts = st.one_of(
    st.text(st.characters(exclude_categories=()), max_size=20),
    st.lists(_tokens, max_size=12).map("".join),
    _edited(plain_cases()),
    _edited(claims()),
)

_WORDS = (*_RULES, *_PLACES, "rule", "parts", "n", "t", "1/0", "nan", "inf", "1e99999999", "t > 0")
json_values = st.recursive(
    st.one_of(
        st.none(),
        st.booleans(),
        st.integers(),
        st.floats(),
        st.sampled_from(_WORDS),
        st.text(max_size=5),
    ),
    lambda inner: (
        st.lists(inner, max_size=3) | st.dictionaries(st.sampled_from(_WORDS), inner, max_size=3)
    ),
    max_leaves=4,
)


def mutated(data, random, value):
    """A copy of the JSON data, with one value replaced, removed or repeated."""

    def places(node):
        for key in node if isinstance(node, dict) else range(len(node)):
            yield node, key
            if isinstance(node[key], dict | list):
                yield from places(node[key])

    data = copy.deepcopy(data)
    (node, key), (other, its_key) = random.choices(list(places(data)), k=2)
    if random.random() < 0.2:
        del node[key]
    else:
        node[key] = value if random.random() < 0.8 else copy.deepcopy(other[its_key])
    return data
