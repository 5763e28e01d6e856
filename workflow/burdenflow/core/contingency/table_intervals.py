"""Intervals for tables from a simple random sample, each for a whole batch of tables."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from scipy.special import expit, logit, ndtri

from burdenflow.core.columns import Floats, Indices
from burdenflow.core.contingency.measures import CELL_AXES, measures, multinomial_se

BLOCK = 2**19  # drawn counts held at once


@dataclass(frozen=True)
class Settings:
    level: float = 0.95
    prior: tuple[float, ...] = (1, 1, 1, 1)
    """For the exposed ill, exposed well, unexposed ill and unexposed well."""
    draws: int = 10_000
    seed: int | tuple[int, ...] = 1

    @property
    def z(self) -> float:
        return float(ndtri((1 + self.level) / 2))


@dataclass(frozen=True)
class Limits:
    se: Floats
    lower: Floats
    upper: Floats
    undefined_draws: Floats | None = None


Sampler = Callable[[Floats, int, np.random.Generator], Floats]
"""From tables and a number of draws to drawn tables, with the draws on a new last axis."""


def delta(counts: Floats, settings: Settings) -> Limits:
    """Estimate ± z · SE, with the delta method's standard error."""
    return _symmetric(measures(counts), multinomial_se(counts), settings)


def logit_transformed(counts: Floats, settings: Settings) -> Limits:
    """The delta method on the logit scale (Leung and Kupper 1981), which needs an estimate between 0 and 1."""
    estimate, se = measures(counts), multinomial_se(counts)
    inside = np.where((estimate > 0) & (estimate < 1), estimate, np.nan)
    distance = settings.z * se / (inside * (1 - inside))
    return Limits(se, expit(logit(inside) - distance), expit(logit(inside) + distance))


def jackknife(counts: Floats, settings: Settings) -> Limits:
    """Leave out each person in turn. Everyone in a cell gives the same table, so each cell is visited once."""
    estimate, n = measures(counts), counts.sum(axis=CELL_AXES)
    total, squares = np.zeros_like(estimate), np.zeros_like(estimate)
    for cell in np.ndindex(counts.shape[:3]):
        reduced = counts.copy()
        reduced[cell] = np.maximum(counts[cell] - 1, 0)  # a weighted cell may hold less than one person
        change = measures(reduced) - estimate
        people = np.maximum(counts[cell], 1)
        total += people * change
        squares += people * change**2
    with np.errstate(divide="ignore", invalid="ignore"):
        return _symmetric(estimate, np.sqrt(np.maximum((n - 1) / n * (squares - total**2 / n), 0)), settings)


def bayes(counts: Floats, settings: Settings) -> Limits:
    """Equal tails of the posterior under a Dirichlet prior."""
    return _percentiles(_with_prior(counts, settings.prior), _dirichlet, settings)


def bootstrap(counts: Floats, settings: Settings) -> Limits:
    """Percentiles of the multinomial resamples in which the measure is defined."""
    return _percentiles(counts, _multinomial, settings)


def posterior_draws(counts: Floats, settings: Settings) -> Floats:
    """Draws of each result, on a new last axis."""
    generator = np.random.default_rng(settings.seed)
    return _drawn(_with_prior(counts, settings.prior), _dirichlet, settings.draws, generator)


INTERVALS: dict[str, Callable[[Floats, Settings], Limits]] = {
    "bayes": bayes,
    "bootstrap": bootstrap,
    "delta": delta,
    "jackknife": jackknife,
    "logit": logit_transformed,
}


def _symmetric(estimate: Floats, se: Floats, settings: Settings) -> Limits:
    return Limits(se, estimate - settings.z * se, estimate + settings.z * se)


def _with_prior(counts: Floats, prior: tuple[float, ...]) -> Floats:
    """Share the prior out over the exposed levels and the strata that hold people, so that its weight stays the same.

    A whole prior in every stratum would add invented cases with each adjustment, and pull a rare disease's PAF to 0.
    """
    people = counts.sum(axis=1, keepdims=True)
    exposed = people[1:].sum(axis=2, keepdims=True) > 0
    exposed |= ~exposed.any(axis=0)
    strata = people.sum(axis=0) > 0
    exposed_prior, unexposed_prior = np.reshape(prior, (2, 1, 2, 1, 1))
    by_level = np.concatenate([unexposed_prior * np.ones(counts.shape[-1]), exposed_prior * exposed / exposed.sum(0)])
    return counts + by_level * strata / np.maximum(strata.sum(axis=1), 1)


def _dirichlet(shapes: Floats, draws: int, generator: np.random.Generator) -> Floats:
    """Gamma draws, which need no normalising here. Tables with the same count in a cell share that cell's draws."""
    drawn = np.empty((*shapes.shape, draws))
    for cell in np.ndindex(shapes.shape[:3]):
        distinct, position = np.unique(shapes[cell], return_inverse=True)
        drawn[cell] = generator.standard_gamma(distinct[:, None], (len(distinct), draws))[position]
    return drawn


def _multinomial(counts: Floats, draws: int, generator: np.random.Generator) -> Floats:
    """Multinomial resamples, as repeated binomial splits of the cells. Tables that agree so far share their draws."""
    cells = counts.reshape(-1, counts.shape[-1])
    drawn = np.empty((*cells.shape, draws))
    sizes, row = np.unique(np.rint(cells.sum(axis=0)).astype(np.int64), return_inverse=True)
    _split(cells, np.repeat(sizes[:, None], draws, axis=1), row, generator, drawn)
    return drawn.reshape(*counts.shape, draws)


def _split(cells: Floats, people: Indices, row: Indices, generator: np.random.Generator, drawn: Floats) -> None:
    """Fill `drawn`. `people[row]` is how many people each table has in these cells, in each draw."""
    if len(cells) == 1 or not people.any():
        drawn[:] = people[row]
        return
    half = len(cells) // 2
    left, right = cells[:half].sum(axis=0), cells[half:].sum(axis=0)
    share = left / np.where(left > 0, left + right, 1)
    _, first, pair = np.unique(row + 1j * share, return_index=True, return_inverse=True)
    people = people[row[first]]
    to_left = generator.binomial(people, share[first, None])
    _split(cells[:half], to_left, pair, generator, drawn[:half])
    _split(cells[half:], people - to_left, pair, generator, drawn[half:])


def _drawn(counts: Floats, sampler: Sampler, draws: int, generator: np.random.Generator) -> Floats:
    step = max(4 * BLOCK // counts.size, 1)
    blocks = [measures(sampler(counts, min(step, draws - done), generator)) for done in range(0, draws, step)]
    return np.concatenate(blocks, axis=-1)


def _percentiles(counts: Floats, sampler: Sampler, settings: Settings) -> Limits:
    generator = np.random.default_rng(settings.seed)
    step = max(BLOCK // (counts[..., 0].size * settings.draws), 1)
    summaries = [
        _summary(_drawn(counts[..., start : start + step], sampler, settings.draws, generator), settings.level)
        for start in range(0, counts.shape[-1], step)
    ]
    return Limits(*np.concatenate(summaries, axis=-1))


def _summary(values: Floats, level: float) -> Floats:
    """The SD, the two limits and the number of undefined draws. `np.nanquantile` would loop over tables in Python."""
    values.sort(axis=-1)  # NaN goes last
    undefined = np.isnan(values)
    defined = values.shape[-1] - np.count_nonzero(undefined, axis=-1, keepdims=True)
    position = np.maximum(defined - 1, 0) * np.array([1 - level, 1 + level]) / 2
    below, above = (np.take_along_axis(values, side(position).astype(int), -1) for side in (np.floor, np.ceil))
    limits = below + (above - below) * (position % 1)
    deviations = values - limits[..., :1]
    deviations[undefined] = 0
    n = np.where(defined > 1, defined, np.nan)[..., 0]
    variance = (np.vecdot(deviations, deviations) - deviations.sum(axis=-1) ** 2 / n) / (n - 1)
    return np.stack([np.sqrt(np.maximum(variance, 0)), limits[..., 0], limits[..., 1], undefined.sum(axis=-1)])
