"""Finding the groups of exchangeable coordinates, in any arrangement and with any signs."""

import numpy as np

from numerics.analysis.contraction import Array

#: Beyond the sizes that the subsets reach, no more groups than this are looked for.
MOST_GROUPS = 3


def group_labels(
    matrix: Array, most: int, error: float = 0, kinds: Array | None = None
) -> list[int] | None:
    """For each coordinate its group, counted from 1, and negated if its sign must change.

    Two coordinates of one kind are exchangeable if their rows agree elsewhere, up to a sign and
    to within ``error``. The result is None if there are more than ``most`` groups.
    """
    labels = np.zeros(len(matrix), dtype=int)
    for group in range(1, most + 1):
        first = int(np.argmin(labels != 0))
        for sign in (1, -1):
            differs = abs(sign * matrix - matrix[first]) > error
            differs[:, first] = False
            np.fill_diagonal(differs, kinds is not None and kinds != kinds[first])
            labels[(labels == 0) & ~differs.any(axis=1)] = sign * group
        if labels.all():
            return labels.tolist()
    return None
