"""Appendix B: the paper's proof of the proposition on s and g."""

from functools import partial

from proofs_check.claims.model import Claim, Erratum, Fault

part_i = partial(Claim, step_of=("prop-4.1-i",))
part_iii = partial(Claim, step_of=("prop-4.1-iii",))

_Y = "(1 - (1 - t)/n*h)"
_WEIGHT = "-n*log(1 - (1 - t)/n)*(1 - (1 - t)/n)"
_RELAXED = f"{_WEIGHT}*max(q_0, q_1) - z_bar > 0"
_RELAXED_AT_ZERO = f"at({_WEIGHT}*q_0, t, 0) - 1/E > 0"
_COEFFICIENT = "(j + 1)/n*(binomial(n, j + 1) - binomial(n, j + 2)/(n - 1))"
_G_BAR_SLOPE = "(log(1 + 1/z) - 1/(z + 1))*(1 + 1/z)^z - 1/(z + 1)^2"

CLAIMS = [
    part_i(
        "s-as-ratio",
        "s is the ratio of two positive rates",
        (593, 592, 604),
        ("h = ((1 + t/(n - 1))^n - 1)/(t/(n - 1))", "s = rho_1/rho_2", "rho_1 > 0", "rho_2 > 0"),
        misprint="The printed n ≥ 1 is read as n ≥ 2.",
    ),
    part_i(
        "s-slope",
        "The quotient rule for s",
        (597,),
        "diff(s, t) = (diff(rho_1, t)*rho_2 - rho_1*diff(rho_2, t))/rho_2^2 < 0",
    ),
    part_i(
        "log-slopes-ordered",
        "The logarithmic slopes of the two rates are ordered",
        (601,),
        "diff(log(rho_1), t) = diff(rho_1, t)/rho_1 < diff(rho_2, t)/rho_2 = diff(log(rho_2), t)",
    ),
    part_i(
        "log-slopes",
        "The two logarithmic slopes",
        (605, 609),
        (
            f"diff(log(rho_1), t) = -1/rho_1*(1/{_Y})*((h + diff(h, t)*(t - 1))/n)",
            "diff(log(rho_2), t) = -1/rho_2*(1/(1 - (1 - t)/n))",
        ),
    ),
    part_i(
        "q-condition",
        "The sufficient condition in terms of q is the same inequality",
        (613,),
        (
            "q = (h + diff(h, t)*(t - 1))/n",
            f"1/rho_1*(1/{_Y})*q - 1/rho_2*(1/(1 - (1 - t)/n)) "
            "= diff(rho_2, t)/rho_2 - diff(rho_1, t)/rho_1",
        ),
        uses=("log-slopes-ordered",),
        misprint="The g of this display, and of the paragraph after (36), is read as q.",
    ),
    part_i("key-inequality", "The inequality that remains", (617,), f"{_WEIGHT}*q > -log{_Y}*{_Y}"),
    part_i(
        "h-binomial",
        "The binomial expansion of h",
        (621,),
        "h = sum(i, 1, n, binomial(n, i)*(t/(n - 1))^(i - 1))",
    ),
    part_i(
        "q-slope-printed",
        "The linear coefficient of q is 2/3",
        (624,),
        ("limit(q, t, 0) = 1/2", "limit(diff(q, t), t, 0) = 2/3"),
        erratum=Erratum(
            Fault.SLIP,
            "q-slope",
            "2/3 is its limit as n → ∞. So q₀ is not the tangent at 0, but it is still below q.",
        ),
    ),
    Claim(
        "q-slope",
        "The linear coefficient of q is (2n−1)/(3(n−1))",
        (624,),
        ("limit(q, t, 0) = 1/2", "limit(diff(q, t), t, 0) = (2*n - 1)/(3*(n - 1)) > 2/3"),
    ),
    part_i(
        "q-coefficients",
        "No coefficient of q is negative",
        (624,),
        (f"q = sum(j, 0, n - 1, {_COEFFICIENT}*(t/(n - 1))^j)", f"{_COEFFICIENT} >= 0"),
    ),
    part_i(
        "q-convex-printed",
        "q is strictly convex, with a positive quadratic coefficient",
        (624,),
        ("limit(diff(diff(q, t), t), t, 0) > 0", "diff(diff(q, t), t) > 0"),
        erratum=Erratum(
            Fault.HYPOTHESIS,
            "q-convex",
            "At n = 2, q is linear, as the paper notes a few lines later. Convexity is enough.",
            noted=True,
        ),
    ),
    Claim(
        "q-convex",
        "For n ≥ 3, q is strictly convex, with a positive quadratic coefficient",
        (624,),
        ("limit(diff(diff(q, t), t), t, 0) > 0", "diff(diff(q, t), t) > 0"),
        where="n >= 3",
    ),
    part_i("q-increasing", "q increases", (624,), "diff(q, t) > 0"),
    part_i(
        "q-tangent",
        "q₁ is the tangent to q at 1",
        (625,),
        "q_1 = limit(q, t, 1) + limit(diff(q, t), t, 1)*(t - 1)",
    ),
    Claim(
        "lines-coincide-printed",
        "At n = 2 the two lines coincide",
        (628,),
        "q_0 = q_1",
        where="n = 2",
        erratum=Erratum(
            Fault.SLIP,
            "lines-coincide",
            "It holds for the true tangent at 0, whose slope is 1.",
            follows_from="q-slope-printed",
        ),
    ),
    Claim(
        "lines-coincide",
        "At n = 2 the two tangents coincide with q",
        (628,),
        "q = 1/2 + (2*n - 1)/(3*(n - 1))*t = q_1",
        where="n = 2",
    ),
    part_i(
        "lines-cross",
        "The lines cross at t̂, and q₀ is the higher one before it",
        (628, 629),
        ("q_0 - q_1 = (2*(n - 1)/n - 2/3)*(t_hat - t)", "2*(n - 1)/n - 2/3 > 0"),
    ),
    part_i("q-lower-bound", "q lies above both lines", (629,), ("q >= q_0", "q >= q_1")),
    part_i(
        "y-is-radius",
        "y is the radius of B_RPCD, and lies in (0, 1)",
        (637,),
        f"0 < {_Y} = rho_rpcd < 1",
    ),
    part_i(
        "h-chord",
        "h is convex, so it lies below its chord",
        (639, 638),
        ("diff(diff(h, t), t) >= 0", "h_bar >= h", f"{_Y} >= y_bar"),
    ),
    part_i(
        "entropy",
        "−y log y is at most 1/e, and decreases beyond 1/e",
        (641, 644),
        ("-log(z/E)*(z/E) <= 1/E", "at(diff(-log(z)*z, z), z, (1 + z)/E) < 0"),
    ),
    part_i(
        "z-upper-bound",
        "The upper bound on z, where ȳ exceeds 1/e",
        (642,),
        f"-log{_Y}*{_Y} <= -log(1 - (1 - t)*(1 - t + t*g))*(1 - (1 - t)*(1 - t + t*g))",
        where="1 - (1 - t)*(1 - t + t*g) > 1/E",
        uses=("entropy", "y-bar"),
        reading="Elsewhere the bound is 1/e, the maximum of −y log y.",
    ),
    part_i(
        "y-bar",
        "ȳ increases, and equals 1/e at the printed point",
        (647, 646),
        (
            "y_bar = 1 - (1 - t)*(1 - t + t*g)",
            "diff(y_bar, t) > 0",
            "at(y_bar, t, t_star) = 1/E",
        ),
    ),
    part_i(
        "inequality-41-printed",
        "The relaxed inequality holds for every n",
        (650,),
        _RELAXED,
        erratum=Erratum(
            Fault.GAP,
            "inequality-41",
            "It fails at n = 2 for t up to about 0.04, where bounding z by 1/e loses too much. "
            "The paper omits its verification for space. It is true for n ≥ 3, and (36) for every "
            "n, so only the case n = 2 needs another argument.",
            gist="Inequality (41) is false at n = 2.",
        ),
    ),
    Claim(
        "inequality-41", "The relaxed inequality holds for n ≥ 3", (650,), _RELAXED, where="n >= 3"
    ),
    part_i(
        "positive-at-zero-printed",
        "The left side of (41) is positive at t = 0",
        (653,),
        _RELAXED_AT_ZERO,
        erratum=Erratum(
            Fault.GAP,
            "positive-at-zero",
            "At n = 2 it is (log 2)/2 − 1/e.",
            follows_from="inequality-41-printed",
        ),
    ),
    Claim(
        "positive-at-zero",
        "For n ≥ 3, the left side of (41) is positive at t = 0",
        (653,),
        _RELAXED_AT_ZERO,
        where="n >= 3",
    ),
    part_i(
        "pieces-printed",
        "The break points of (41) come in the printed order",
        (653,),
        "t_hat <= t_star",
        erratum=Erratum(
            Fault.HYPOTHESIS,
            "pieces",
            "From n = 9 on they come in the other order. There are still three pieces.",
            gist="The break points of (41) swap from n = 9 on.",
        ),
    ),
    Claim(
        "pieces",
        "For n ≥ 9, the break points of (41) come in the other order",
        (653,),
        "0 < t_star < t_hat < 1",
        where="n >= 9",
    ),
    Claim(
        "pieces-small",
        "For n ≤ 8, the break points of (41) come in the printed order",
        (653,),
        "0 <= t_hat < t_star < 1",
        where="n <= 8",
    ),
    Claim(
        "limits-at-zero",
        "The two rates as t → 0",
        (658,),
        ("limit(rho_2, t, 0) = -n*log(1 - 1/n) > 0", "h_0 = n", "limit(rho_1, t, 0) = oo"),
        step_of=("prop-4.1-ii",),
    ),
    part_iii(
        "limits-at-one",
        "The two rates vanish at t = 1, and their slopes",
        (666, 663, 665),
        (
            "limit(rho_1, t, 1) = limit(rho_2, t, 1) = 0",
            "diff(rho_1, t) = -(h + diff(h, t)*(t - 1))/(n - (1 - t)*h)",
            "diff(rho_2, t) = -n/(n - (1 - t))",
        ),
    ),
    part_iii(
        "g-formula",
        "The formula for g",
        (670,),
        "g = limit((h + diff(h, t)*(t - 1))/(n - (1 - t)*h)/(n/(n - (1 - t))), t, 1) "
        "= h_1/n = (1 + 1/(n - 1))^(n - 1) + 1/n - 1",
    ),
    part_iii(
        "g-bar",
        "ḡ extends g, and its derivative",
        (674, 673),
        ("at(g_bar, z, n - 1) = g", f"diff(g_bar, z) = {_G_BAR_SLOPE}"),
        misprint="The printed z ≥ 0 is read as z > 0.",
    ),
    part_iii("log-bound", "A lower bound on the logarithm", (677,), "log(1 + z) >= 2*z/(2 + z)"),
    part_iii(
        "g-bar-increasing",
        "ḡ increases from 1 on",
        (678, 677),
        (
            "(1 + 1/z)^z >= 2",
            f"{_G_BAR_SLOPE} >= 2*(2/(2*z + 1) - 1/(z + 1)) - 1/(z + 1)^2 "
            "= 1/((z + 1)*(z + 1/2)) - 1/(z + 1)^2 > 0",
        ),
        where="z >= 1",
    ),
    part_iii("euler-limit", "The limit that gives e", (681,), "limit((1 + 1/n)^n, n, oo) = E"),
]
