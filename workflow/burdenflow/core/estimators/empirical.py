"""Weighted means of each person's relative risk (Chan et al. 2022, eq. 7)."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from burdenflow.core.columns import Floats, Mask
from burdenflow.core.fractions import Fractions, impact
from burdenflow.core.risk import Risk
from burdenflow.core.sample import Sample
from burdenflow.core.scenarios import OBSERVED, REMOVED


def empirical(
    sample: Sample, risk: Risk, scenarios: Mapping[str, Any], observed: Any = OBSERVED
) -> dict[str, Fractions]:
    """PIF = 1 − Σ w · RR(g(x)) / Σ w · RR(x) for each scenario g, (domains,). For the PAF, RR(g(x)) is 1."""

    def total(scenario: Any) -> Any:
        if scenario is REMOVED:
            return sample.size
        return sample.totals(risk.under(scenario, sample.people), risk.directions)

    before = total(observed)
    return {name: impact(before, total(scenario), sample.n, sample.df) for name, scenario in scenarios.items()}


def has_heavy_tail(sample: Sample, ratios: Floats) -> Mask:
    """In which domains a few people carry most of the excess risk, (domains,), from `ratios` (people,).

    Their effective number is Kish's, (Σ w · e)² / Σ (w · e)², with e = |RR − 1|.
    """
    excess = np.abs(ratios - 1)
    excess /= np.max(excess, initial=1)  # so that the square cannot overflow

    def effective_number(values: Floats) -> Floats:
        return sample.sums(values) ** 2 / sample.sums(sample.weight * values**2)

    with np.errstate(all="ignore"):
        people, carriers = effective_number(np.ones_like(excess)), effective_number(excess)
        matters = sample.sums(ratios) > 1.05 * sample.size.value
    return matters & (carriers < np.minimum(np.maximum(20, people / 50), people / 4))
