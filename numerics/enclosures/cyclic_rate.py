"""The spectral radius of cyclic descent, enclosed for any n.

It is ρ = r^n, where r^(n-1) = α(1 + r + ... + r^(n-2)). With ρ = exp(-v) this reads t = T(v),

    T(v) = (n - 1) (1 - exp(-v/n)) / (exp(v (n-1)/n) - 1),

and T(v) - t changes sign just once, from plus to minus. The slope of log T stays between -1 and
-1/4, so the secant method converges from anywhere, whatever n is.
"""

from flint import arb, ctx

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
