"""Small descriptive statistics with weights."""

import math

import numpy as np
from numpy.typing import ArrayLike

from burdenflow.core.columns import Floats


def quantile(x: Floats, weight: Floats, probability: ArrayLike) -> Floats:
    """Weighted quantiles of `x` (people,), in the shape of `probability`.

    They are interpolated between the middles of each distinct value's weight, so ties and row order do not matter.
    """
    values, place = np.unique(x, return_inverse=True)
    mass, count = np.bincount(place, weight), np.bincount(place)
    end, half_a_person = np.cumsum(mass), mass / count / 2
    knots = np.column_stack([end - mass + half_a_person, end - half_a_person]).ravel()
    return np.interp(np.asarray(probability) * end[-1], np.maximum.accumulate(knots), np.repeat(values, 2))


def round_up(value: float) -> float:
    """Round up to two significant digits, so that a maximum does not reveal one person's value."""
    if value == 0:
        return 0.0
    unit = 10.0 ** (math.floor(math.log10(abs(value))) - 1)
    return float(f"{math.ceil(value / unit - 1e-9) * unit:.3g}")


def round_down(value: float) -> float:
    return -round_up(-value) + 0.0
