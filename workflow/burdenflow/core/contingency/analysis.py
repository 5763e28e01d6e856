"""Estimates with their intervals and flags, and the posterior's density."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from burdenflow.core.columns import Floats, Mask
from burdenflow.core.contingency.measures import ILL, MEASURES, measures
from burdenflow.core.contingency.table_intervals import Limits, Settings, posterior_draws
from burdenflow.schema.flags import Flag

DENSITY_POINTS = 101
ROUNDING = 1e-12


@dataclass(frozen=True)
class Result:
    estimate: Floats
    se: Floats
    lower: Floats
    upper: Floats
    undefined_draws: Floats
    """NaN for a method that draws nothing."""
    flags: dict[Flag, Mask]

    def flagged(self, flag: Flag, tables: Mask | bool = True) -> "Result":
        return replace(self, flags=self.flags | {flag: tables & ~np.isnan(self.estimate)})


def judged(counts: Floats, limits: Limits) -> Result:
    """The PAR and PAF of each table with its limits. Undefined values are left empty, and flagged with the reason."""
    estimate = measures(counts)
    defined = ~np.isnan(estimate)
    # A zero count can leave no variation to see, and an interval of no width would claim certainty.
    has_interval = defined & (limits.upper - limits.lower > ROUNDING)
    undefined_draws = np.where(defined, np.nan if limits.undefined_draws is None else limits.undefined_draws, np.nan)
    people = counts.sum(axis=1)
    strata = people.sum(axis=0) > 0
    anyone = strata.any(axis=0)
    is_paf = (np.array(MEASURES) == "paf")[:, None, None]
    flags = {
        Flag.NO_PEOPLE: ~anyone,
        Flag.NO_UNEXPOSED: (strata & (people[0] == 0)).any(axis=0),
        Flag.NO_CASES: is_paf & anyone & (counts[:, ILL].sum(axis=(0, 1)) == 0),
        Flag.ZERO_CELL: _has_zero_cell(counts, strata),
        Flag.NO_INTERVAL: defined & ~has_interval,
        Flag.UNDEFINED_DRAWS: undefined_draws > 0,
    }
    se, lower, upper = (np.where(has_interval, values, np.nan) for values in (limits.se, limits.lower, limits.upper))
    raised = {flag: np.broadcast_to(where, estimate.shape) for flag, where in flags.items()}
    return Result(estimate, se, lower, upper, undefined_draws, raised)


def posterior_densities(table: Floats, settings: Settings) -> Iterator[tuple[str, Floats, Floats]]:
    """The posterior density of one table's PAR and PAF: the measure's name, points (101,) and densities (101,)."""
    estimates, drawn = measures(table)[:, 0, 0], posterior_draws(table, settings)[:, 0, 0]
    for measure, estimate, draws in zip(MEASURES, estimates, drawn, strict=True):
        draws = draws[np.isfinite(draws)]
        if np.isnan(estimate) or not len(draws):
            continue
        low, first_quartile, third_quartile, high = np.quantile(draws, [0.001, 0.25, 0.75, 0.999])
        bandwidth = 0.9 * (third_quartile - first_quartile) / 1.34 * len(draws) ** -0.2  # Silverman's rule
        if bandwidth > ROUNDING:
            points = np.linspace(low, high, DENSITY_POINTS)
            heights = np.array([np.exp(-0.5 * ((draws - point) / bandwidth) ** 2).mean() for point in points])
            yield measure, points, heights / (bandwidth * np.sqrt(2 * np.pi))


def _has_zero_cell(counts: Floats, strata: Mask) -> Mask:
    """For each part: whether its own table has a zero count in some stratum that holds people."""
    whole = counts[1:].sum(axis=0, keepdims=True)
    exposed = whole if len(counts) == 2 else np.concatenate([whole, counts[1:]])
    return (((exposed == 0) | (counts[0] == 0)) & strata).any(axis=(1, 2))
