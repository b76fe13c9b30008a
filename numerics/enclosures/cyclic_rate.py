"""The spectral radius of cyclic descent, enclosed for any n.

For 0 < t < 1 it is ρ = r^n, where r^(n-1) = α(1 + r + ... + r^(n-2)). With ρ = exp(-v) this
reads t = T(v),

    T(v) = (n - 1) (1 - exp(-v/n)) / (exp(v (n-1)/n) - 1),

and T(v) - t changes sign just once, from plus to minus. The slope of log T stays between -1 and
-1/4, so the secant method converges from anywhere, whatever n is.
"""

from flint import acb, arb, ctx

from theory.deadline import check_time


def _log_weight(v: arb, rising: arb, falling: arb) -> arb:
    """log T(v), given 1/n twice: for the factor that rises with it, and for the one that falls."""
    spread = v if falling.is_zero() else -(-v * falling).expm1() / falling
    return ((1 - rising) / (v * (1 - rising)).expm1() * spread).log()


def cyclic_rate(t: arb, rising: arb, falling: arb) -> arb:
    """A ball around ρ for 1/n = rising = falling, or nan. The limit n → ∞ is at 0.

    For 1/n between them, it bounds ρ from below if rising > falling, and else from above.
    """
    target = t.log()
    if not target < 0:
        return arb.nan()

    def miss_at(v: arb) -> arb:
        return _log_weight(v, rising, falling) - target

    v, slope = (-2 * target).mid(), arb(-0.5)
    miss = miss_at(v)
    for _ in range(200):
        check_time()
        if not (miss > 0 or miss < 0):
            break
        following = (v - miss / slope).mid()
        new_miss = miss_at(following)
        secant = (new_miss - miss) / (following - v)
        slope = secant.mid() if secant < -0.1 else slope
        v, miss = following, new_miss
    margin = 16 * miss.abs_upper() + v * arb((1, 8 - ctx.prec))
    low, high = (v - margin).lower(), (v + margin).upper()
    return (-low.union(high)).exp() if low > 0 and miss_at(low) > 0 > miss_at(high) else arb.nan()


def cyclic_modulus(delta: arb, n: arb) -> arb:
    """A ball around ρ for A = δI + (1-δ)11' with 0 < δ < 1 and an integer n >= 2, or nan.

    The eigenvalues are 0, and r^n for the roots r ≠ 1 of p(r) = r^(n-1) (r - δ) - (1 - δ).
    For n > 2, the largest is that of the r above the real axis with g(r) = log(1 - δ) + 2πi, where
    g(r) = (n - 1) log r + log(r - δ).

    Proof. On the upper half-plane Im g' < 0, so g is one-to-one. Its image is the strip
    0 < Im g < nπ, slit at height π. The roots lie at the heights 2π, 4π, ... of one vertical line,
    a negative root at nπ. Up that line log |r| has the slope Im w/|w|² < 0, for w = n + δ/(r - δ).

    Newton's method proposes a point. Some root of a polynomial of degree n lies within n |p/p'| of
    any point, and its height shows which root that is.
    """
    if not (0 < delta < 1 and n >= 2):
        return arb.nan()
    if n == 2:
        return (1 - delta) ** 2
    target = acb((1 - delta).log(), 2 * arb.pi())

    def miss_at(r: acb) -> acb:
        return (n - 1) * r.log() + (r - delta).log() - target

    r = acb(0, target.imag / n).exp()
    r = (r * (-miss_at(r).real / (n - 1)).exp()).mid()  # so that no step leaves the half-plane
    for _ in range(100):
        check_time()
        step = miss_at(r) / (n + delta / (r - delta))
        if not abs(step) > arb((1, 8 - ctx.prec)):
            break
        r = (r * (-step).exp()).mid()
    reach = arb(0, abs(n * r * (-miss_at(r)).expm1() / (n + delta / (r - delta))).upper())
    root = r + acb(reach, reach)
    is_first = root.imag > 0 and abs(miss_at(root).imag) < 1
    return (n * abs(root).log()).exp() if is_first else arb.nan()
