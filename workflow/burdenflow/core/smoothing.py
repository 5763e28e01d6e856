"""Fay-Herriot smoothing of the areas' mean relative risks, as ratios to the nation's.

Let m be the national mean relative risk in a cell of the other groups, such as an age and a sex.

1. An area's ratio is θ = Σ w·RR / Σ w·m, over its people.
2. Its noise is D = σ² / its effective sample size, where σ² pools the design variances of all areas.
3. The variance between areas, A, solves Σ (θ − 1)² / (A + D) = areas − 1. The nation's weight is B = D / (A + D).
4. Its smoothed mean relative risk is m · (1 + (1 − B)(θ − 1)), rescaled so that the areas give back m.
5. The model adds an error to θ, whose variance is B²A and twice Prasad and Rao's g₃.
"""

import functools
from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np
from scipy import sparse

from burdenflow.core.columns import Floats, Indices, Mask
from burdenflow.core.domains import Domains
from burdenflow.core.error_sources import Kind, Linear, Source
from burdenflow.core.uncertain import Uncertain, scale_rows, selection


@dataclass(frozen=True, eq=False)
class AreaGrid:
    """The finest cells of the domains, as areas × cells of the other groups, flattened in that order."""

    domains: Domains
    group: str

    @functools.cached_property
    def national_cells(self) -> Indices:
        return np.flatnonzero(self.domains.finest([name for name in self.domains.groups if name != self.group]))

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
    empty = np.isnan(observed.value[grid.index])
    weights = sizes.weights[grid.index].replaced(empty, 0)
    national, theta = _ratios(grid, observed, weights, empty, name)
    surveyed = grid.into_areas @ weights.value > 0
    respondents, effective = (each[grid.whole_areas] for each in (sizes.respondents, sizes.effective))
    lean, model_variance = shrinkage(theta.value, theta.variance(Kind.SURVEY), respondents, effective, surveyed)
    error = Linear(sparse.diags_array(np.sqrt(model_variance), format="csr"))
    model = Uncertain(np.zeros(len(lean)), {Source(Kind.MODEL, model_error): error})

    def smoothed(direct: Uncertain, m: Uncertain, own: Uncertain, label: str) -> Uncertain:
        # A scenario's θ errs with the observed one, as far as the two go together across areas.
        spread = np.sum((1 - lean) * (theta.value - 1) ** 2)
        slope = np.sum((1 - lean) * (own.value - 1) * (theta.value - 1)) / spread if spread else _slope(m, national)
        ratio = (1 + (own - 1) * (1 - lean) + model * slope)[grid.area]
        given_back = ratio.summed(_shares(grid.into_cells, weights.value, np.ones(len(grid.area))))
        cells = ratio * (m / given_back).shared(f"{name} {label} rescaled")[grid.cell]
        return _by_domain(grid, cells, weights.value, sizes.weights.value).replaced(
            grid.domains.is_margin(grid.group), direct
        )

    after = {
        key: smoothed(direct, *_ratios(grid, direct, weights, empty, f"{name} {key}"), key)
        for key, direct in scenarios.items()
    }
    return Smoothed(smoothed(observed, national, theta, ""), after, lean)


def _ratios(
    grid: AreaGrid, means: Uncertain, weights: Uncertain, empty: Mask, name: str
) -> tuple[Uncertain, Uncertain]:
    """m by cell, and θ by area. θ is 1 for an area with nobody."""
    national = means[grid.national_cells].shared(f"{name} national")
    empty = empty | np.isnan(means.value[grid.index])
    own, expected = (
        (each * weights).replaced(empty, 0).summed(grid.into_areas) for each in (means[grid.index], national[grid.cell])
    )
    return national, (own / expected).replaced(expected.value == 0, 1)


def _slope(after: Uncertain, before: Uncertain) -> float:
    """Where the areas do not differ: the share of the excess risk that is left."""
    excess = np.nansum(before.value - 1)
    return float(np.nansum(after.value - 1) / excess) if excess else 0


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
