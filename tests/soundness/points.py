"""Points of a setting, and whether one lies in a domain."""

from fractions import Fraction

from tests.soundness import arithmetic as ar
from tests.soundness.reference import holds

_SHARES = ("1/2", "1/10", "9/10", "1/3", "3/4", "1/100", "99/100")
_POOLS = {
    "y": _SHARES, "z": ("1", "1/5", "3", "50"), "eta": ("-2", "3", "-1/2", "0", "-12", "1"),
    **dict.fromkeys("jkl", ("1", "0", "2", "3")),
}  # fmt: skip


def sample(setting, n, pick):
    """A point of size n. ``pick`` chooses from a sequence."""
    point = {"setting": setting, "n": Fraction(n)}
    point |= {name: Fraction(pick(pool)) for name, pool in _POOLS.items()}
    if setting in ("FAMILY", "DELTA"):
        point["t" if setting == "FAMILY" else "delta"] = Fraction(pick(_SHARES))
    if n > 9:
        return point
    indices, turn, base = range(n), pick(range(n)), pick((1, -2, 0, 3))
    point["i"] = Fraction(turn + 1)
    point["P"] = tuple((turn - a) % n + 1 for a in indices)
    point["x"] = tuple(base**a for a in indices)
    point["M"] = tuple(tuple(base * a - b * b + turn for b in indices) for a in indices)
    if setting in ("UNIT", "GENERAL"):  # c^|a - b| is positive definite for |c| < 1
        c = Fraction(pick(_SHARES)) * pick((1, -1))
        scale = [1 if setting == "UNIT" else Fraction(pick((1, 2, 5)), 2) for _ in indices]
        point["A"] = tuple(
            tuple(scale[a] * scale[b] * c ** abs(a - b) for b in indices) for a in indices
        )
    return point


def _in_setting(point):
    if "A" in point:
        A = ar.array(point["A"])
        if (A != A.T).any() or (point["setting"] == "UNIT" and set(A.diagonal()) != {1}):
            return False
        while len(A):  # Cholesky's pivots
            if A[0, 0] <= 0:
                return False
            A = (A - A[:, :1] @ A[:1] / A[0, 0])[1:, 1:]
    least = {"n": 2, "i": 1, "j": 0, "k": 0, "l": 0}
    return (
        all(point[v] >= low and point[v] % 1 == 0 for v, low in least.items() if v in point)
        and all(0 < point[v] < 1 for v in ("t", "y") if v in point)
        and (point["setting"] != "DELTA" or 0 < point.get("delta", 0.5) < 1)
        and point.get("z", 1) > 0
    )


def in_domain(point, conditions):
    """True, False, or None if the reference cannot tell."""
    if not _in_setting(point):
        return False
    answers = {holds(condition, point) for condition in conditions}
    return True if answers <= {True} else None if answers <= {True, None} else False
