"""Life expectancy at birth, by Chiang's abridged life table.

In a band of n years with the death rate M, the chance of dying is q = nM / (1 + n(1 − a)M), where a is the share of the
band that those who die in it live through: 0.1 in the first year, and a half after it. The open band's l survivors live
l / M years in all.
"""

from collections.abc import Sequence
from typing import TypeVar

import numpy as np

from burdenflow.core.columns import Floats
from burdenflow.core.uncertain import Uncertain

Rate = TypeVar("Rate", Floats, Uncertain)


def life_expectancy(starts: Sequence[float], rates: Sequence[Rate]) -> Rate:
    """`starts` are where the bands begin, and `rates` has each band's death rates, one for each population."""
    with np.errstate(all="ignore"):
        remaining = 1 / rates[-1]
        for start, width, rate in reversed(list(zip(starts, np.diff(starts), rates, strict=False))):
            lived = 0.1 if start == 0 and width == 1 else 0.5
            dying = width * rate / (1 + width * (1 - lived) * rate)
            remaining = dying * (lived * width) + (1 - dying) * (width + remaining)
    return remaining
