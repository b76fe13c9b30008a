"""Hypothesis strategies that reach n = 2 and both ends of t."""

from fractions import Fraction

from hypothesis import strategies as st


def weights(deepest=300):
    near_zero = st.integers(1, deepest).map(lambda k: Fraction(1, 10**k))
    middle = st.integers(1, 999).map(lambda k: Fraction(k, 1000))
    return st.one_of(middle, near_zero, near_zero.map(lambda t: 1 - t))


sizes = st.one_of(
    st.integers(2, 12), st.integers(1, 18).map(lambda k: 10**k), st.integers(2, 10**18)
)


def expressions(*leaves):
    """Text that is defined on the whole domain, given positive leaves. Every value is positive."""

    def extend(inner):
        pairs = st.tuples(inner, st.sampled_from("+*/"), inner).map(
            lambda p: f"({p[0]} {p[1]} {p[2]})"
        )
        forms = st.sampled_from(["sqrt({})", "log(1 + {})", "({})^2", "exp(-t*{})"])
        return pairs | st.tuples(forms, inner).map(lambda p: p[0].format(p[1]))

    return st.recursive(st.sampled_from(leaves), extend, max_leaves=3)
