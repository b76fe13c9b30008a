"""Recognising a matrix of floats with a few groups of exchangeable coordinates, and its rates."""

from fractions import Fraction

import numpy as np

from numerics.analysis.contraction import ACCURACY, Array, Contraction, Rates
from numerics.analysis.exchanges import MOST_GROUPS, group_labels
from numerics.analysis.groups import Groups
from numerics.certified.counts import MOST_STEPS, steps_needed
from numerics.certified.enclosing import certify


def groups_of(matrix: Array, mu: float, rounding: float) -> Groups | None:
    """Entries may differ by a scaling's rounding, or by that of 13 digits if no rate feels it.

    A rate near 1 is as sensitive as μ, and a rate near 0 as 1 - μ.
    """
    labels = group_labels(matrix, MOST_GROUPS, error=1e-12 * abs(np.triu(matrix, 1)).max())
    if labels is None:
        return None
    order, sizes = np.argsort(np.abs(labels)), np.bincount(np.abs(labels))[1:]
    arranged = (matrix * np.outer(np.sign(labels), np.sign(labels)))[np.ix_(order, order)]
    firsts, lasts = np.cumsum(sizes) - sizes, np.cumsum(sizes) - 1
    coupling = np.triu(arranged[np.ix_(firsts, lasts)])
    groups = Groups(tuple(sizes.tolist()), coupling + np.triu(coupling, 1).T)
    deviation = np.linalg.norm(arranged - groups.spread(np.ones(len(sizes)), groups.coupling), 2)
    fits = deviation <= max(rounding, 1e-10 * min(mu, 1 - mu))
    return groups if fits and steps_needed(groups.sizes) <= MOST_STEPS else None


def grouped_rates(groups: Groups, mu: float, rounding: float) -> Rates:
    """RPCD's rates. Floats lose a factor of 1/μ, so balls take over where that would show."""
    ones, coupling = np.ones(len(groups.sizes)), groups.coupling
    values = {
        "rho_rpcd": groups.mean_radius(),
        "ms_rpcd": groups.radius(groups.after_epoch),
        "norm_S": groups.growth(0 * coupling, ones),
        "norm_G": groups.growth(coupling, 1 - coupling.diagonal()),
    }
    if rounding / mu <= ACCURACY * (1 - values["norm_G"]):
        return {name: Contraction.from_value(abs(value)) for name, value in values.items()}
    rows = [list(map(Fraction, row)) for row in groups.spread(ones, coupling).tolist()]
    return certify(rows, 1, list(values)).approximations
