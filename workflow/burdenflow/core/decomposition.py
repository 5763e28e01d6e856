"""Das Gupta's split of the change in a product into one part per factor."""

import math
from collections.abc import Mapping

import numpy as np

from burdenflow.core.columns import Floats
from burdenflow.core.joint import shapley_weights


def das_gupta(before: Mapping[str, Floats], after: Mapping[str, Floats]) -> dict[str, Floats]:
    """Each factor's contribution to Π after − Π before. All arrays have one shape.

    A factor's effect is averaged over every order in which the factors could change, so the effects add up exactly.
    """
    start = math.prod(before.values())
    effects = {name: np.zeros_like(start) for name in before}
    for changed, weights in shapley_weights(list(before)):
        gain = math.prod((after if name in changed else before)[name] for name in before) - start
        for name, weight in weights.items():
            effects[name] = effects[name] + weight * gain
    return effects
