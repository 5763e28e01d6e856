"""Fay-Herriot smoothing of the areas' mean relative risks, as ratios to the nation's.

Let m be the national mean relative risk in a cell of the other groups, such as an age and a sex.

1. An area's ratio is θ = Σ w·RR / Σ w·m, over its people.
2. Its noise is D = σ² / its effective sample size, where σ² pools the design variances of all areas.
3. The variance between areas, A, solves Σ (θ − 1)² / (A + D) = areas − 1. The nation's weight is B = D / (A + D).
4. Its smoothed mean relative risk is m · (1 + (1 − B)(θ − 1)), rescaled so that the areas give back m.
5. The model adds an error to θ, whose variance is B²A and twice Prasad and Rao's g₃.

A scenario lowers the mean relative risk. In each cell, a line is fitted across the areas from their mean relative risk
to that fall, and read at the smoothed mean. What the line leaves over is pooled in each area, and shrunk by the same B.
So a scenario that spares a cell averts nothing there, and one in which half quit averts half of the smoothed PAF.
"""

import functools
from collections.abc import Mapping
from dataclasses import dataclass, replace

import numpy as np
from scipy import sparse

from burdenflow.core.columns import Floats, Indices, Mask
from burdenflow.core.domains import Domains
from burdenflow.core.error_sources import Kind, Linear, Source
from burdenflow.core.uncertain import Uncertain, scale_rows, selection

FEWEST_FOR_A_LINE = 4  # areas with respondents in a cell
ROUNDING = 1e-9


@dataclass(frozen=True, eq=False)
class AreaGrid:
    """The finest cells of the domains, as areas × cells of the other groups, flattened in that order."""

    domains: Domains
    group: str
    unknown: tuple[int, ...] = ()
    """More national cells: those of people whose level of some other group is unknown."""

    @functools.cached_property
    def national_cells(self) -> Indices:
        known = self.domains.finest([name for name in self.domains.groups if name != self.group])
        return np.append(np.flatnonzero(known), np.array(self.unknown, np.intp))

    @functools.cached_property
    def unpool(self) -> sparse.csr_array:
        """Turns totals by domain into totals by cell: the unknown level is what the known ones leave of the margin."""
        unpool = sparse.csr_array(np.ones((1, 1)))
        for name, size in zip(self.domains.groups, self.domains.shape, strict=True):
            one_group = np.eye(size)
            one_group[-1, :-1] = 0 if name == self.group else -1
            unpool = sparse.kron(unpool, sparse.csr_array(one_group), format="csr")
        return sparse.csr_array(unpool)

    def holding(self, weights: Floats) -> "AreaGrid":
        """This grid, with a cell for every unknown level that has people, from the weights by domain."""
        inhabited = self.unpool @ np.nan_to_num(weights) > ROUNDING * np.nanmax(weights)
        unknown = np.setdiff1d(np.flatnonzero(inhabited & self.domains.is_margin(self.group)), self.national_cells)
        return replace(self, unknown=tuple(unknown)) if len(unknown) else self

    @functools.cached_property
    def whole_areas(self) -> Indices:
        return np.flatnonzero(self.domains.finest([self.group]))

    @functools.cached_property
    def area(self) -> Indices:
        return np.repeat(np.arange(len(self.whole_areas)), len(self.national_cells))

    @functools.cached_property
    def cell(self) -> Indices:
        return np.tile(np.arange(len(self.national_cells)), len(self.whole_areas))

    @functools.cached_property
    def index(self) -> Indices:
        """The domain of each finest cell."""
        places = {name: place[self.national_cells][self.cell] for name, place in self.domains.places.items()}
        return self.domains.index(places | {self.group: self.area}, len(self.area))

    @functools.cached_property
    def into_areas(self) -> sparse.csr_array:
        return sparse.csr_array(selection(self.area, len(self.whole_areas)).T)

    @functools.cached_property
    def into_cells(self) -> sparse.csr_array:
        return sparse.csr_array(selection(self.cell, len(self.national_cells)).T)


@dataclass(frozen=True)
class Sizes:
    """By domain."""

    weights: Uncertain
    respondents: Floats
    effective: Floats
    """Kish's effective sample size, (Σw)² / Σw²."""


@dataclass(frozen=True)
class Smoothed:
    observed: Uncertain
    """The mean relative risk by domain; in the margins over areas, the direct estimate."""
    scenarios: Mapping[str, Uncertain]
    national_weights: Floats
    """B, by area."""


def smooth(
    grid: AreaGrid,
    observed: Uncertain,
    scenarios: Mapping[str, Uncertain],
    sizes: Sizes,
    name: str,
    model_error: str,
) -> Smoothed:
    """From direct mean relative risks by domain, which are empty where nobody was surveyed.

    `name` must be unique to these estimates. Estimates with the same `model_error` share the model's error.
    """
    grid = grid.holding(sizes.weights.value)
    all_weights, before = _by_cell(grid, sizes.weights, observed)
    weights = all_weights[grid.index].replaced(np.isnan(before.value[grid.index]), 0)
    national = before[grid.national_cells].shared(f"{name} national")
    theta = 1 + _area_ratio(grid, before[grid.index] - national[grid.cell], national[grid.cell], weights)
    surveyed = grid.into_areas @ weights.value > 0
    respondents, effective = (each[grid.whole_areas] for each in (sizes.respondents, sizes.effective))
    lean, model_variance = shrinkage(theta.value, theta.variance(Kind.SURVEY), respondents, effective, surveyed)
    over_areas = _shares(grid.into_cells, weights.value, np.ones(len(grid.area)))

    def shrunk(gap: Uncertain, label: str, variance: Floats) -> Uncertain:
        error = Linear(sparse.diags_array(np.sqrt(variance), format="csr"))
        model = Uncertain(np.zeros(len(lean)), {Source(Kind.MODEL, f"{model_error} {label}"): error})
        return (gap * (1 - lean) + model)[grid.area]

    def by_domain(cells: Uncertain, direct: Uncertain) -> Uncertain:
        in_areas = _by_domain(grid, cells, weights.value, all_weights.value)
        return in_areas.replaced(grid.domains.is_margin(grid.group), direct)

    ratio = 1 + shrunk(theta - 1, "", model_variance)
    smoothed = ratio * (national / ratio.summed(over_areas)).shared(f"{name} rescaled")[grid.cell]

    def under_scenario(key: str, direct: Uncertain) -> Uncertain:
        averted = before - _by_cell(grid, sizes.weights, direct)[1]
        own = averted[grid.national_cells].shared(f"{name} {key} national")
        slope = _slopes(grid, before, averted, weights.value)[grid.cell]

        def on_line(means: Uncertain) -> Uncertain:
            return own[grid.cell] + slope * (means - national[grid.cell])

        # An area's remainder goes to the cells that stray from their line, as far as they do.
        remainder = averted[grid.index] - on_line(before[grid.index])
        scatter = np.sqrt(over_areas @ np.nan_to_num(remainder.value**2))
        scatter = np.where(scatter > ROUNDING * national.value, scatter, 0)[grid.cell]
        gap = _area_ratio(grid, remainder, Uncertain(scatter), weights)
        spread = np.sum(gap.value**2) / (np.sum((theta.value - 1) ** 2) or np.inf)
        kept = shrunk(gap, key, model_variance * spread)
        centred = kept - kept.summed(over_areas).shared(f"{name} {key} centred")[grid.cell]
        return by_domain(smoothed - (on_line(smoothed) + centred * scatter), direct)

    after = {key: under_scenario(key, direct) for key, direct in scenarios.items()}
    return Smoothed(by_domain(smoothed, observed), after, lean)


def _by_cell(grid: AreaGrid, weights: Uncertain, means: Uncertain) -> tuple[Uncertain, Uncertain]:
    """Weights and means by domain, with those of the unknown level in the place of each margin of another group."""
    if not grid.unknown:
        return weights, means
    is_known, nobody = np.diff(grid.unpool.indptr) == 1, ~(weights.value > 0)
    sizes, totals = (each.replaced(nobody, 0).summed(grid.unpool) for each in (weights, means * weights))
    empty = sizes.value <= ROUNDING * np.nan_to_num(weights.value)
    return sizes.replaced(empty, 0), (totals / sizes).emptied(empty).replaced(is_known, means)


def _area_ratio(grid: AreaGrid, above: Uncertain, below: Uncertain, weights: Uncertain) -> Uncertain:
    """Σ w·above / Σ w·below over each area's cells, and 0 for an area with nobody."""
    top, bottom = (
        (each * weights).replaced(np.isnan(above.value), 0).summed(grid.into_areas) for each in (above, below)
    )
    return (top / bottom).replaced(bottom.value == 0, 0)


def _slopes(grid: AreaGrid, observed: Uncertain, averted: Uncertain, weights: Floats) -> Uncertain:
    """For each cell, the weighted regression across areas of what a scenario averts on the mean relative risk.

    Where the areas cannot show it, it is the share of the nation's excess risk that the scenario averts. Like B, it is
    taken as fixed in linearised errors; but it is fitted again at the limits of the relative risk.
    """
    observed, averted = (each.without(Kind.SURVEY) for each in (observed, averted))
    known = (weights > 0) & ~np.isnan(averted.value[grid.index])
    national = grid.national_cells
    x, y = ((each[grid.index] - each[national[grid.cell]]).replaced(~known, 0) for each in (observed, averted))
    shares = _shares(grid.into_cells, weights * known, np.zeros(len(known)))
    variance, excess = (x * x).summed(shares), observed[national] - 1
    share = (averted[national] / excess).replaced(np.abs(excess.value) < ROUNDING, 0)
    unfit = (grid.into_cells @ known < FEWEST_FOR_A_LINE) | (np.sqrt(variance.value) < ROUNDING * (1 + excess.value))
    return ((x * y).summed(shares) / variance).replaced(unfit, share)


def shrinkage(
    theta: Floats, variance: Floats, respondents: Floats, effective: Floats, surveyed: Mask
) -> tuple[Floats, Floats]:
    """B, and the variance of the model's error, for each area."""
    n, size, gaps = respondents[surveyed], effective[surveyed], (theta[surveyed] - 1) ** 2
    noise = np.nansum(n * variance[surveyed] * size) / max(np.sum(n - 1), 1) / size
    lean, model_variance = np.ones(len(theta)), np.zeros(len(theta))
    if not np.any(noise > 1e-20):  # a census, or an exposure that does not vary
        return 1.0 * ~surveyed, np.where(surveyed, 0, gaps.mean())
    between = _between_areas(gaps, noise)
    error_of_between = 2 * len(gaps) / np.sum(1 / (between + noise)) ** 2
    lean[surveyed] = noise / (between + noise)
    model_variance[surveyed] = 2 * noise**2 / (between + noise) ** 3 * error_of_between
    # An area with one PSU, or with nobody exposed, shows no survey error of its own, and takes the pooled one.
    model_variance[surveyed] += np.where(variance[surveyed] > 1e-6 * noise, 0, (1 - lean[surveyed]) ** 2 * noise)
    model_variance[~surveyed] = np.sqrt(error_of_between)  # as A may be 0 by chance
    return lean, model_variance + lean**2 * between


def _between_areas(gaps: Floats, noise: Floats) -> float:
    """Newton's method from 0. The sum falls and is convex in A, so no step overshoots."""
    between = 0.0
    for _ in range(200):
        step = (np.sum(gaps / (between + noise)) - (len(gaps) - 1)) / (np.sum(gaps / (between + noise) ** 2) or 1)
        if step <= 1e-13 * between:
            break
        between += step
    return between


def _shares(into: sparse.csr_array, weights: Floats, fallback: Floats) -> sparse.csr_array:
    """Rows that take weighted means of their columns. A row with no weight uses the fallback's."""
    own, other = (sparse.csr_array(into * each[None, :]) for each in (weights, fallback))
    chosen = own + scale_rows(other, 1.0 * (own.sum(axis=1) == 0))
    chosen.eliminate_zeros()
    return scale_rows(chosen, 1 / np.where((total := chosen.sum(axis=1)) > 0, total, 1))


def _by_domain(grid: AreaGrid, cells: Uncertain, weights: Floats, all_weights: Floats) -> Uncertain:
    """An area's margins pool its cells by its own weights, or by the nation's where it has none."""
    into = scale_rows(grid.domains.pool[:, grid.index], 1.0 * ~grid.domains.is_margin(grid.group))
    national = np.nan_to_num(all_weights[grid.national_cells])[grid.cell] * ~np.isnan(cells.value)
    shares = _shares(into, weights, national)
    return cells.summed(shares).emptied(np.diff(shares.indptr) == 0)
