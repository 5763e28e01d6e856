"""Huber's robust location in place of the mean relative risk. Biased downward for skewed risks."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np
from scipy import optimize

from burdenflow.core.columns import Columns, Floats
from burdenflow.core.estimators.empirical import empirical
from burdenflow.core.fractions import Fractions
from burdenflow.core.risk import RelativeRisk
from burdenflow.core.sample import PerPerson, Sample
from burdenflow.core.scenarios import OBSERVED, Scenario
from burdenflow.core.weighted import quantile
from burdenflow.schema.flags import Flag

MAD_TO_SD = 1.4826


@dataclass(frozen=True)
class _Robust:
    """Pseudo-values: their mean in a domain is its Huber location, and their spread gives its error."""

    risk: RelativeRisk
    sample: Sample
    k: float

    @property
    def directions(self) -> tuple[str, ...]:
        return self.risk.directions

    def under(self, scenario: Scenario, people: Columns) -> PerPerson:
        ratios = self.risk.under(scenario, people)
        return lambda shift: np.concatenate(
            [_pseudo_values(values, weight, self.k) for values, weight in _by_domain(self.sample, ratios(shift))]
        )


def huber(
    sample: Sample, risk: RelativeRisk, scenarios: Mapping[str, Scenario], k: float = 1.345
) -> dict[str, Fractions]:
    """Each scenario's fractions (domains,), with the mean RR replaced by the m that solves Σ w · ψ(RR − m) = 0.

    ψ clips at ± k · scale. The scale is the median absolute deviation, taken as known. The sample must be `spread`.
    """
    observed = risk.under(OBSERVED, sample.people)({})
    no_spread = np.array([_median_and_scale(*domain)[1] == 0 for domain in _by_domain(sample, observed)])
    return {
        name: fractions.emptied(Flag.NO_FIT, no_spread).flagged(Flag.SENSITIVITY_ONLY)
        for name, fractions in empirical(sample, _Robust(risk, sample, k), scenarios).items()
    }


def _by_domain(sample: Sample, values: Floats) -> list[tuple[Floats, Floats]]:
    return [(values[rows], sample.weight[rows]) for rows in sample.slices()]


def _median_and_scale(values: Floats, weight: Floats) -> tuple[float, float]:
    if not len(values):
        return np.nan, 0
    median = float(quantile(values, weight, 0.5))
    return median, MAD_TO_SD * float(quantile(np.abs(values - median), weight, 0.5))


def _pseudo_values(values: Floats, weight: Floats, k: float) -> Floats:
    median, scale = _median_and_scale(values, weight)
    if not scale > 0:
        return np.full(len(values), median)
    reach = k * scale
    location = optimize.brentq(
        lambda centre: weight @ np.clip(values - centre, -reach, reach),
        median - 2 * reach,
        median + 2 * reach,
        xtol=1e-14,
    )
    inside = weight @ (np.abs(values - location) <= reach) / weight.sum()
    return location + np.clip(values - location, -reach, reach) / inside
