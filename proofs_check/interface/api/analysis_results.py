"""What ``analyze`` returns, and how it reads as text."""

from __future__ import annotations

import json
import math
import os
import textwrap
from collections.abc import Mapping, Sequence
from dataclasses import asdict, dataclass, field
from fractions import Fraction
from typing import Any, Literal

from proofs_check.interface.files import write_whole
from theory.errors import InputError

_HEADINGS = ("per epoch", "rate", "1 - rate", "epochs", "method")
_BOUNDS = {"rpcd": "bound (14)", "rcd": "bound (15)", "conjecture": "conjecture"}
_WIDTH = 79


@dataclass(frozen=True, repr=False)
class Rate:
    """A factor per epoch. ``gap`` is 1 - ``value``, with its own digits when the rate is near 1.

    ``exact`` means that nothing was sampled: the only error is that of floating point. An
    ``estimate`` has a 99% confidence ``interval`` for the value. ``epochs`` is how many epochs at
    this rate shrink the error's norm by the tolerance, or None if the rate is not below 1.
    A certified rate lies between the two exact decimals of its ``enclosure``.
    """

    value: float
    gap: float
    method: Literal["exact", "estimate"]
    interval: tuple[float, float] | None
    epochs: int | None
    enclosure: tuple[str, str] | None = None

    def __float__(self) -> float:
        return self.value

    def __repr__(self) -> str:
        return f"{_decimal(self)} ({_method(self)})"

    def _repr_markdown_(self) -> str:
        return repr(self)

    def as_json(self) -> dict[str, Any]:
        return {k: list(v) if isinstance(v, tuple) else v for k, v in asdict(self).items()}


@dataclass(frozen=True, repr=False)
class Analysis:
    """Coordinate descent on one matrix, scaled to unit diagonal.

    ``dominance`` is the largest sum of absolute off-diagonal entries in a row: the paper's t.
    ``alpha`` is set if the matrix is (1 + alpha) I - alpha 11'. Each of the seven rates is either
    in ``rates`` or, with the reason, in ``omitted``. ``bounds`` has ``rpcd`` for (14), ``rcd`` for
    (15), and ``conjecture`` for the bound on ``ms_rpcd`` of Kim, Lee and Yun.

    ``fastest`` lists, for ``mean`` and for ``mean_square``, the orders that no other is known to
    beat. ``ordering_holds`` is about rho_ccd < rho_rpcd < rho_rcd. It and ``conjecture_holds`` are
    None if the numbers do not decide. They are proved if there is a ``certificate``, and else are
    numerical findings.
    """

    n: int
    mu: float
    L: float
    dominance: float
    alpha: float | None
    tolerance: float
    rates: Mapping[str, Rate]
    omitted: Mapping[str, str]
    bounds: Mapping[str, Rate]
    fastest: Mapping[str, tuple[str, ...]]
    ordering_holds: bool | None
    conjecture_holds: bool | None
    notes: tuple[str, ...]
    _rounding: float = field(compare=False)
    certificate: dict[str, Any] | None = None
    #: Where the enclosures put the conjecture's margin, which floats may not resolve.
    _margins: tuple[float, float] = field(default=(-math.inf, math.inf), compare=False)

    def save(self, path: str | os.PathLike[str]) -> None:
        """Write the certificate, for ``recheck``."""
        if self.certificate is None:
            raise InputError("There is no certificate: the rates were not certified.")
        write_whole(path, json.dumps(self.certificate, indent=1) + "\n")

    @property
    def epochs(self) -> dict[str, int | None]:
        """By order, the epochs for the root mean square error to shrink by the tolerance."""
        names = {"ccd": "rho_ccd", "rpcd": "ms_rpcd", "rcd": "ms_rcd"}
        return {k: self.rates[v].epochs if v in self.rates else None for k, v in names.items()}

    @property
    def conjecture_margin(self) -> float | None:
        """The conjectured bound minus ``ms_rpcd``."""
        rate = self.rates.get("ms_rpcd")
        if rate is None:
            return None
        least, most = self._margins
        return min(max(rate.gap - self.bounds["conjecture"].gap, least), most)

    def __repr__(self) -> str:
        rows = [_HEADINGS, *_rows(self)]
        widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
        table = ["  ".join(map(str.ljust, row, widths)).rstrip() for row in rows]
        parts = [_wrapped(_description(self)), table, _enclosures(self)]
        parts += _wrapped(_findings(self)), _wrapped(_remarks(self))
        return "\n\n".join("\n".join(part) for part in parts if part)

    def _repr_markdown_(self) -> str:
        rows = [_HEADINGS, ("---",) * len(_HEADINGS), *_rows(self)]
        table = "\n".join(f"| {' | '.join(row)} |" for row in rows)
        parts = _description(self), [table], _enclosures(self), _findings(self), _remarks(self)
        return "\n\n".join(line for part in parts for line in part)

    def as_json(self) -> dict[str, Any]:
        return {
            "n": self.n,
            "mu": self.mu,
            "L": self.L,
            "dominance": self.dominance,
            "alpha": self.alpha,
            "rates": {name: rate.as_json() for name, rate in self.rates.items()},
            "omitted": dict(self.omitted),
            "bounds": {name: bound.as_json() for name, bound in self.bounds.items()},
            "tolerance": self.tolerance,
            "epochs": self.epochs,
            "fastest": {criterion: list(orders) for criterion, orders in self.fastest.items()},
            "ordering_holds": self.ordering_holds,
            "conjecture_holds": self.conjecture_holds,
            "conjecture_margin": self.conjecture_margin,
            "certified": self.certificate is not None,
            "findings": _findings(self),
            "notes": list(self.notes),
        }


def _wrapped(sentences: list[str]) -> list[str]:
    return [line for s in sentences for line in textwrap.wrap(s, _WIDTH, subsequent_indent="  ")]


def _half_width(rate: Rate) -> float:
    return max(abs(end - rate.value) for end in rate.interval) if rate.interval else 0


def _shared_digits(ends: Sequence[float], most: int, style: str) -> str | None:
    """The longest rounding that both ends have, and so every number between them."""
    for places in range(most, -1, -1):
        low, high = (f"{end:.{places}{style}}" for end in ends)
        if low == high:
            return low
    return None


def _decimal(rate: Rate) -> str:
    """An estimate gets one decimal more than its interval leaves certain."""
    if rate.enclosure:
        return _shared_digits(list(map(float, rate.enclosure)), 11, "f") or "?"
    width = _half_width(rate)
    return f"{rate.value:.{min(11, max(1, 1 - math.floor(math.log10(width)))) if width else 11}f}"


def _method(rate: Rate) -> str:
    if rate.enclosure:
        return "certified"
    return f"estimate ± {_half_width(rate):.1e}" if rate.interval else "exact"


def _places(number: float, error: float, most: int) -> int:
    """How many significant digits an absolute error leaves."""
    return max(1, min(most, int(math.log10(abs(number) / error)))) if number and error else most


def _description(analysis: Analysis) -> list[str]:
    a, error = analysis, analysis._rounding
    # Weak dominance is common, and a row sum of exactly 1 rounds either way.
    kind = (
        "weakly "
        if abs(a.dominance - 1) <= max(error, 1e-15)
        else ""
        if a.dominance < 1
        else "not "
    )
    lines = [
        f"Scaled to unit diagonal: n = {a.n}, mu = {a.mu:.{_places(a.mu, error, 8)}g}, "
        f"L = {a.L:.8g}.",
        f"It is {kind}diagonally dominant: the largest off-diagonal row sum is {a.dominance:.6g}.",
    ]
    if a.certificate is not None:  # no closed form was used, and the row sums are only floats
        if kind == "weakly ":
            lines[1] = "The largest off-diagonal row sum is 1, up to rounding."
        return lines
    if a.alpha == 0:
        lines.append("It is the identity, so closed forms apply.")
    elif a.alpha is not None:
        member = f"the paper's family with alpha = {a.alpha:.8g}"
        if a.alpha < 0:
            member = f"the matrix (16) with delta = {1 + a.alpha:.8g}"
        lines.append(f"It is {member}, so closed forms apply.")
    return lines


def _rows(analysis: Analysis) -> list[tuple[str, ...]]:
    def row(name: str, rate: Rate, method: str) -> tuple[str, ...]:
        error = _half_width(rate) / 100 if rate.interval else analysis._rounding
        gap = f"{rate.gap:.{_places(rate.gap, error, 6) - 1}e}"
        if rate.enclosure:
            gaps = [float(1 - Fraction(end)) for end in rate.enclosure]
            gap = _shared_digits(gaps, 5, "e") or "about 0"
        epochs = rate.epochs
        count = "-" if epochs is None else f"{epochs:,}" if epochs < 10**8 else f"{epochs:.2e}"
        return name, _decimal(rate), gap, count, method

    return [row(name, rate, _method(rate)) for name, rate in analysis.rates.items()] + [
        row(_BOUNDS[name], bound, f"bound for {'RCD' if name == 'rcd' else 'RPCD'}")
        for name, bound in analysis.bounds.items()
    ]


def _enclosures(analysis: Analysis) -> list[str]:
    ends = {name: rate.enclosure for name, rate in analysis.rates.items() if rate.enclosure}
    return [f"{name:8} in [{low}, {high}]" for name, (low, high) in ends.items()]


def _findings(analysis: Analysis) -> list[str]:
    lines = []
    for criterion, orders in analysis.fastest.items():
        subject = "For the mean iterate" if criterion == "mean" else "In mean square"
        *others, last = (order.upper() for order in orders)
        verdict = f"{last} is fastest"
        if others:
            verdict = f"the fastest is not decided between {', '.join(others)} and {last}"
        lines.append(f"{subject}, {verdict}.")
    words = {True: "holds here", False: "does not hold here", None: "is not decided here"}
    lines.append(
        f"The paper's ordering rho_ccd < rho_rpcd < rho_rcd {words[analysis.ordering_holds]}."
    )
    margin = analysis.conjecture_margin
    detail = ""
    if analysis.certificate is not None:
        digits = _shared_digits(analysis._margins, 3, "e")
        detail = f": its bound minus ms_rpcd is {digits}" if digits else ""
    elif margin is not None:
        width = _half_width(analysis.rates["ms_rpcd"])
        detail = f": its bound minus ms_rpcd is {margin:.3e}" + (f" ± {width:.1e}" if width else "")
    lines.append(f"The conjecture of Kim, Lee and Yun {words[analysis.conjecture_holds]}{detail}.")
    return lines


def _remarks(analysis: Analysis) -> list[str]:
    lines = [f"Epochs are for the error's norm to shrink by a factor of {analysis.tolerance:g}."]
    if any(rate.interval for rate in analysis.rates.values()):
        lines.append("Estimates come from sampled orders, with 99% confidence intervals.")
    if analysis.certificate is not None:
        lines.append("The enclosures, and what is decided from them, are proved for this matrix.")
        if None in (analysis.ordering_holds, analysis.conjecture_holds):
            lines.append("More digits may decide the rest, unless two rates are equal.")
    for reason in dict.fromkeys(analysis.omitted.values()):
        names = ", ".join(name for name, why in analysis.omitted.items() if why == reason)
        lines.append(f"Left out ({names}): {reason}.")
    return lines + [f"Note: {note}" for note in analysis.notes]
