"""What a term means at a point, from the definitions and the coordinate update.

A point is a dictionary with the ``setting`` and the values of the variables.
"""

from fractions import Fraction
from functools import lru_cache, reduce
from itertools import permutations

import numpy as np

from tests.soundness import arithmetic as ar
from tests.soundness.arithmetic import ONE, ZERO, UndefinedError, UnknownError, mp
from tests.soundness.terms import SIGNS, rational, read

UNDEFINED = "undefined"

_MATRICES = {
    "N": "D - Gamma", "L": "lambda_max(A)", "Gamma_inv": "Gamma^(-1)", "c": "Gamma_inv*ones",
    "B_rpcd": "mean_P(T_pi)", "B_rcd": "mean_i(T_i)", "Q": "mean_i(T_i'*T_i)",
    "S": "mean_P(T_pi'*T_pi)", "G": "A^(-1/2)*mean_P(T_pi'*A*T_pi)*A^(-1/2)",
    "ms_rpcd": "moment_rate(T_pi)", "ms_rcd": "moment_rate(T_i)^n", "mu": "lambda_min(A)",
    "rho_ccd": "rho(B_ccd)", "rho_rpcd": "rho(B_rpcd)", "rho_rcd": "rho(B_rcd)^n",
    "norm_S": "norm(S)", "norm_G": "norm(G)", "norm_Q": "norm(Q)",
    "s": "log(rho_rpcd)/log(rho_rcd)", "s_tilde": "log(norm_S)/(n*log(norm_Q))",
}  # fmt: skip
_INVARIANT = {
    "h": "((1 + alpha)^n - 1)/alpha", "gamma": "(h - n)/(n*(n - 1))",
    "beta": "alpha - gamma + alpha*gamma*(n - 2)",
}  # fmt: skip
_FAMILY = {
    "alpha": "t/(n - 1)", "mu": "1 - t", "delta": "1 + alpha", "r": "rho_ccd^(1/n)",
    "rho_rpcd": "1 - mu*h/n", "rho_rcd": "(1 - mu/n)^n", "q": "diff(rho_rpcd, t)",
    "g": "at(h, t, 1)/n", "h_1": "n*g", "rho_ccd_inf": "limit(rho_ccd, n, oo)",
}  # fmt: skip
_DEFINITIONS = {
    "FAMILY": _MATRICES | _INVARIANT | _FAMILY,
    "DELTA": _MATRICES | _INVARIANT | {"alpha": "delta - 1", "mu": "delta"},
    "UNIT": _MATRICES,
    "GENERAL": _MATRICES,
}
#: By mpmath's own functions, each with the test of its domain.
_SPECIAL = {
    **{name: lambda _: True for name in ("sinh", "cosh", "tanh", "sech", "asinh", "expm1")},
    **dict.fromkeys(("coth", "csch"), ar.sign),
    **dict.fromkeys(("log2", "log10"), lambda x: ar.sign(x) > 0),
    "log1p": lambda x: ar.sign(ar.add(x, ONE)) > 0,
    "acosh": lambda x: ar.sign(ar.subtract(x, ONE)) >= 0,
    "atanh": lambda x: ar.sign(ar.subtract(ONE, abs(x))) > 0,
}


def _special(name, x):
    if not _SPECIAL[name](x):
        raise UndefinedError
    if mp.mag(ar.rounded(x)) > 5000:
        raise UnknownError
    return mp.log(ar.rounded(x), 2) if name == "log2" else getattr(mp, name)(ar.rounded(x))


_OPERATIONS = {
    "+": ar.add, "-": ar.subtract, "*": ar.multiply, "^": ar.power, "exp": ar.exp, "log": ar.log,
    "neg": np.negative, "abs": abs, "binomial": ar.binomial,
    "max": lambda *all_: reduce(ar.mixed(max), all_),
    "min": lambda *all_: reduce(ar.mixed(min), all_),
    "norm": ar.norm, "trace": np.trace,
    "'": lambda a: a.T if np.ndim(a) else a,
    "/": lambda a, b: ar.multiply(a, ar.power(b, -ONE)),
    "sqrt": lambda a: ar.power(a, ONE / 2),
    "rho": lambda a: max(map(abs, ar.eigenvalues(a))),
    "lambda_min": lambda a: min(z.real for z in ar.eigenvalues(a)),
    "lambda_max": lambda a: max(z.real for z in ar.eigenvalues(a)),
}  # fmt: skip


def holds(relation, point):
    """True, False, UNDEFINED, or None unless two precisions agree on the answer."""
    sizes = [ar.bits(v) for v in point.values() if isinstance(v, Fraction)]
    sizes += [ar.bits(rational(x.op)) for x in relation.walk() if x.op[0].isdigit()]
    precision, answers = min(128 + 4 * max(sizes, default=0), 8000), []
    for bits in (precision, 2 * precision):
        with mp.workprec(bits):
            try:
                answers.append(_compare(relation, point))
            except UndefinedError:
                return UNDEFINED
            except UnknownError:
                return None
    return answers[0] if answers[0] == answers[1] else None


def _compare(relation, point):
    left, right = (np.ravel(value(side, point)) for side in relation.args)
    allowed, signs = SIGNS[relation.op], set()
    for a, b in np.broadcast(left, right):
        scale = ar.add(ONE, ar.add(abs(a), abs(b)))
        try:
            signs.add(ar.sign(ar.subtract(a, b) / scale))
        except UnknownError:
            signs.add(None)
    if relation.op == "!=":
        return True if signs & allowed else None if None in signs else False
    return False if signs - allowed - {None} else None if None in signs else True


def value(term, point):
    op, args = term
    if op in _SPECIAL:
        return _special(op, value(args[0], point))
    if op == "log" and len(args) == 2:
        top, bottom = (ar.log(value(arg, point)) for arg in args)
        return ar.multiply(top, ar.power(bottom, -ONE))
    if op in _OPERATIONS:
        return _OPERATIONS[op](*(value(arg, point) for arg in args))
    if op in _DEFINITIONS[point["setting"]]:
        given = dict(zip("n" if op == "g" else "tn", (value(a, point) for a in args), strict=False))
        if not 0 < given.get("t", ONE / 2) < 1 or ar.integer(given.get("n", 2 * ONE)) < 2:
            raise UndefinedError
        matrix = {k: v for k, v in point.items() if k in ("setting", "n", "t", "delta", "A")}
        return _named(op, tuple((matrix | given).items()), mp.prec)
    if op in ("diff", "limit", "at"):
        try:
            return _calculus(op, *args, point)
        except UndefinedError:  # the formula may yet continue there
            raise UnknownError from None
    return _compound(op, args, point) if args else _leaf(op, point)


@lru_cache(maxsize=4096)
def _named(name, items, _precision):
    point = dict(items)
    if (name, point["setting"]) != ("rho_ccd", "FAMILY"):
        return value(read(_DEFINITIONS[point["setting"]][name]), point)
    # ρ^(1-1/n) = (α + ρ)/(1 + α) is concave in log ρ, so Newton's method rises to the lower root.
    n, tolerance = ar.integer(_leaf("n", point)), mp.ldexp(1, -mp.prec)
    with mp.extraprec(mp.prec + n.bit_length()):
        alpha = ar.rounded(value(read("alpha"), point))
        u = n * mp.log(alpha / (1 + alpha)) / (n - 1)
        for _ in range(400 if 0 < alpha * (n - 1) < 1 else 0):
            rho = mp.exp(u)
            excess = (n - 1) * u - n * mp.log((alpha + rho) / (1 + alpha))
            u -= (step := excess / (n - 1 - n * rho / (alpha + rho)))
            if abs(step) < tolerance:
                return mp.exp(u)
    raise UnknownError


def _calculus(op, body, variable, *rest):
    *end, point = rest

    def at(place):
        return value(body, point | {variable.op: place})

    if op == "at":
        return at(value(end[0], point))
    near, nearer = Fraction(1, 2**mp.prec), Fraction(1, 2 ** (mp.prec + 32))
    with mp.extraprec(3 * mp.prec):
        if op == "diff":
            here = _leaf(variable.op, point)
            rises = ((ar.subtract(at(ar.add(here, d)), at(here)), 1 / d) for d in (near, -near))
            a, b = (ar.multiply(*rise) for rise in rises)
        else:
            a, b = (at({"0": d, "1": 1 - d, "oo": 1 / d}[end[0].op]) for d in (near, nearer))
        a, b = ar.rounded(a), ar.rounded(b)
    if any(mp.mag(gap) > -3 * mp.prec // 4 for gap in np.ravel(a - b)):
        raise UnknownError
    return b


def _size(point, largest=9):
    n = ar.integer(_leaf("n", point))
    if not 2 <= n <= largest:
        raise UnknownError
    return n


def _choices(kind, point):
    """The equally likely values of the coordinate i, or of the order P."""
    if kind == "i":
        return [point | {"i": Fraction(i + 1)} for i in range(_size(point))]
    return [point | {"P": order} for order in permutations(range(1, _size(point, 4) + 1))]


def _compound(op, args, point):
    first = args[0]
    match op:
        case "mean_i" | "mean_P":
            return ar.mean([value(first, each) for each in _choices(op[-1], point)])
        case "moment_rate":
            _size(point, 3)
            maps = [value(first, each) for each in _choices("iP"[first.op == "T_pi"], point)]
            return _OPERATIONS["rho"](ar.mean([np.kron(T, T) for T in maps]))
        case "mean":
            (run,) = {node for node in first.walk() if node.op in ("x_rcd", "x_rpcd")}
            step, kind = ("T_i", "i") if run.op == "x_rcd" else ("T_pi", "P")
            maps = [_leaf(step, each) for each in _choices(kind, point)]
            count, states = ar.integer(value(run.args[0], point)), [_leaf("x", point)]
            if not 0 <= count < 9 or len(maps) ** count > 300:
                raise UnknownError
            for _ in range(count):
                states = [ar.multiply(T, state) for T in maps for state in states]
            return ar.mean([value(first, point | {"iterate": state}) for state in states])
        case "x_rcd" | "x_rpcd":
            return point["iterate"]
        case "f":
            x = value(first, point)
            return ar.multiply(x.T, ar.multiply(_matrix(point), x)) / 2
        case "sum":
            low, high = (ar.integer(value(end, point)) for end in args[1:3])
            if high - low > 100:
                raise UnknownError
            terms = (value(args[3], point | {first.op: ONE * m}) for m in range(low, high + 1))
            return reduce(ar.add, terms, ZERO)
        case "entry":
            matrix, place = value(first, point), [ar.integer(value(a, point)) for a in args[1:]]
            if not all(1 <= index <= size for index, size in zip(place, matrix.shape, strict=True)):
                raise UndefinedError
            return matrix[place[0] - 1, place[1] - 1]
        case "vector":
            return np.array([[value(first, each)] for each in _choices("i", point)], dtype=object)
        case "matrix":
            indices = [ONE + i for i in range(_size(point))]
            rows = [
                [value(args[(i <= j) + (i < j)], point | {"i": i, "j": j}) for j in indices]
                for i in indices
            ]
            return np.array(rows, dtype=object)
    raise UnknownError


def _matrix(point):
    if point["setting"] in ("UNIT", "GENERAL"):
        return ar.array(_given("A", point))
    eye = ar.identity(_size(point))
    return ar.add(eye, ar.multiply(value(read("alpha"), point), eye - 1))


def _sweep(A, order):
    """The map of the updates x_i <- x_i - (Ax)_i/A_ii, in the given order."""
    T = ar.identity(len(A)) if ar.is_exact(A) else ar.rounded(ar.identity(len(A)))
    for i in order:
        T[i] = T[i] - A[i] @ T / A[i, i]
    return T


def _given(name, point):
    if name not in point:
        raise UndefinedError if name == "t" and point["setting"] != "FAMILY" else UnknownError
    return point[name]


def _leaf(name, point):
    if name[0].isdigit():
        return rational(name)
    if name in ("E", "pi"):
        return +mp.e if name == "E" else +mp.pi
    if name in ("x", "M"):
        return ar.array([_given(name, point)]).T if name == "x" else ar.array(_given(name, point))
    if name in ("n", "t", "delta", "i", "j", "k", "l", "y", "z", "eta", "oo"):
        return _given(name, point)
    eye = ar.identity(_size(point))
    i = [int(_given("i", point)) - 1] if name in ("e_i", "T_i", "A_ii") else [0]
    order = [int(p) - 1 for p in _given("P", point)] if name in ("P", "T_pi", "B_pi") else []
    if max(i) >= len(eye) or len(order) not in (0, len(eye)):  # n was bound anew
        raise UnknownError
    plain = {"I": eye, "ones": eye[:, :1] * 0 + 1, "e_1": eye[:, i], "e_i": eye[:, i]}
    if name in plain or name == "P":
        return plain.get(name, eye[:, order])
    A, cyclic = _matrix(point), range(len(eye))
    return {
        "A": lambda: A,
        "D": lambda: ar.mixed(np.multiply)(A, eye),
        "Gamma": lambda: ar.mixed(np.multiply)(A, eye.cumsum(axis=0)),
        "A_ii": lambda: A[i[0], i[0]],
        "T_i": lambda: _sweep(A, i),
        "T_pi": lambda: _sweep(A, order),
        "B_ccd": lambda: _sweep(A, cyclic),
        "B_pi": lambda: _sweep(A[np.ix_(order, order)], cyclic),
    }[name]()
