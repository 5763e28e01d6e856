"""The slope and relative indices of inequality, as England's OHID defines them.

The levels run from the most deprived to the least, with population shares p. A level's rank is the cumulative p less
half its own. The line a + b · rank is fitted by least squares, weighted by p. The slope index is b, and the relative
index is (a + b) / a.
"""

from dataclasses import dataclass

import numpy as np
from scipy import sparse

from burdenflow.core.columns import Floats
from burdenflow.core.uncertain import Uncertain


@dataclass(frozen=True)
class Gradient:
    intercept: Uncertain
    slope: Uncertain
    ranks: Floats
    """Lines × levels, like `shares`."""
    shares: Floats


def gradient(levels: Uncertain, sizes: Floats) -> Gradient:
    """`sizes` is lines × levels, and `levels` holds the estimates in that order. The shares are taken as fixed."""
    with np.errstate(all="ignore"):
        shares = sizes / sizes.sum(axis=1, keepdims=True)
        ranks = np.cumsum(shares, axis=1) - shares / 2
        centred = ranks - 0.5  # the mean rank is always a half
        of_slope = shares * centred / np.sum(shares * centred**2, axis=1, keepdims=True)

    def combined(weights: Floats) -> Uncertain:
        matrix = sparse.csr_array(
            (weights.ravel(), np.arange(weights.size), np.arange(len(weights) + 1) * weights.shape[1])
        )
        matrix.eliminate_zeros()  # a level that holds nobody needs no estimate
        return levels.summed(matrix)

    return Gradient(combined(shares - of_slope / 2), combined(of_slope), ranks, shares)
