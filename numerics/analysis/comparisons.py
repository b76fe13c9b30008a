"""Published bounds for a matrix with unit diagonal, and which rates are told apart."""

from collections.abc import Mapping

from numerics.analysis.contraction import Contraction, is_below


def rpcd_bound(mu: float, top: float) -> Contraction:
    """(14), by Oswald and Zhou: RPCD's mean objective per epoch."""
    return Contraction.from_gap(mu / (1 + top) ** 2)


def rcd_bound(n: int, mu: float) -> Contraction:
    """(15), by Nesterov: RCD's mean of ‖x‖²/2 + f, over the n iterations of an epoch."""
    return Contraction.repeated(2 * mu / (n * (1 + mu)), n)


def conjectured_bound(n: int, mu: float) -> Contraction:
    """Kim, Lee and Yun's bound on ms_rpcd: max{(1 - 1/n)^n, (1 - μ/n)^(2n)}."""
    candidates = Contraction.repeated(1 / n, n), Contraction.repeated(mu / n, 2 * n)
    return min(candidates, key=lambda bound: bound.gap)


def contenders(rates: Mapping[str, Contraction | str], rounding: float) -> tuple[str, ...]:
    """Those that no other is known to beat. One that was left out is always among them."""
    known = [rate for rate in rates.values() if not isinstance(rate, str)]
    return tuple(
        name
        for name, rate in rates.items()
        if isinstance(rate, str) or not any(is_below(other, rate, rounding) for other in known)
    )


def is_increasing(rates: list[Contraction | str], rounding: float) -> bool | None:
    """Whether each rate is below all later ones, or None if that is not decided."""
    answers = [
        None if isinstance(a, str) or isinstance(b, str) else is_below(a, b, rounding)
        for k, a in enumerate(rates)
        for b in rates[k + 1 :]
    ]
    return False if False in answers else None if None in answers else True
