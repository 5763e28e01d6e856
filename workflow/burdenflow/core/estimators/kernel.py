"""The relative risk integrated over a kernel density: the empirical mean of each person's smoothed ratio."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass

import numpy as np

from burdenflow.core.bandwidths import bandwidth as bandwidth_by_rule
from burdenflow.core.columns import Columns, Floats, numbers_of, replaced
from burdenflow.core.estimators.empirical import empirical
from burdenflow.core.fractions import Fractions
from burdenflow.core.risk import RelativeRisk
from burdenflow.core.sample import PerPerson, Sample
from burdenflow.core.scenarios import Scenario
from burdenflow.schema.flags import Flag

# Each shape on [−1, 1]. It is rescaled so that the bandwidth is its standard deviation, as in R.
SHAPES: dict[str, Callable[[Floats], Floats]] = {
    "gaussian": lambda u: np.exp(-((7 * u) ** 2) / 2),
    "epanechnikov": lambda u: 1 - u**2,
    "rectangular": np.ones_like,
    "triangular": lambda u: 1 - np.abs(u),
    "biweight": lambda u: (1 - u**2) ** 2,
    "cosine": lambda u: 1 + np.cos(np.pi * u),
    "optcosine": lambda u: np.cos(np.pi * u / 2),
}


@dataclass(frozen=True)
class _Smoothed:
    risk: RelativeRisk
    nearby: list[Floats]
    """Each person's exposure, moved to each node of the kernel."""
    weights: Floats

    @property
    def directions(self) -> tuple[str, ...]:
        return self.risk.directions

    def under(self, scenario: Scenario, people: Columns) -> PerPerson:
        at_nodes = [self.risk.under(scenario, replaced(people, self.risk.exposures[0], x)) for x in self.nearby]
        return lambda shift: self.weights @ np.array([ratios(shift) for ratios in at_nodes])


def kernel(
    sample: Sample,
    risk: RelativeRisk,
    scenarios: Mapping[str, Scenario],
    shape: str = "gaussian",
    bandwidth: str | float = "SJ",
    adjust: float = 1,
    limits: tuple[float, float] = (0, np.inf),
) -> dict[str, Fractions]:
    """Each scenario's fractions (domains,), with each RR(x) replaced by ∫ RR(x + h · u) K(u) du, for the bandwidth h.

    The density is reflected at the limits. The sample must be `spread`.
    """
    x = numbers_of(sample.people, risk.exposures[0])
    widths = adjust * np.array(
        [
            bandwidth_by_rule(x[rows], sample.weight[rows], bandwidth) if isinstance(bandwidth, str) else bandwidth
            for rows in sample.slices()
        ]
    )
    nodes, weights = np.polynomial.legendre.leggauss(16)
    nodes = np.concatenate([nodes - 1, nodes + 1]) / 2
    weights = np.tile(weights, 2) * SHAPES[shape](nodes)
    weights /= weights.sum()
    nodes /= np.sqrt(weights @ nodes**2)
    width = np.nan_to_num(widths)[sample.cell]
    smoothed = _Smoothed(risk, [_reflected(x + node * width, *limits) for node in nodes], weights)
    return {
        name: fractions.emptied(Flag.NO_FIT, np.isnan(widths)).emptied(
            Flag.UNDEFINED, ~np.isfinite(fractions.estimate.value)
        )
        for name, fractions in empirical(sample, smoothed, scenarios).items()
    }


def _reflected(x: Floats, low: float, high: float) -> Floats:
    x = np.where(x < low, 2 * low - x, x)
    return np.maximum(np.where(x > high, 2 * high - x, x), low)
