"""Dose-response curves. `curve.given(people)` returns a function from the parameters θ to relative risks (people,)."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd

from burdenflow.core.columns import (
    Columns,
    Floats,
    Mask,
    count_of,
    levels_of,
    numbers_of,
    positions,
    replaced,
)
from burdenflow.core.parameters import Z_95
from burdenflow.errors import InputError, listing

Ratios = Callable[[Floats], Floats]


@dataclass(frozen=True)
class Exposure:
    """A continuous exposure."""

    name: str
    reference: float | None = None
    cap: float = np.inf
    protective: bool = False
    one_sided: bool = False
    """A direction was stated, so every form is held at 1 on the harmless side of the reference."""

    def capped(self, people: Columns) -> Floats:
        return np.minimum(numbers_of(people, self.name), self.cap)

    @property
    def limits(self) -> tuple[float, float]:
        """The exposures between which a formula, points or cut levels apply. Beyond them the curve is flat."""
        if not self.one_sided or self.reference is None:
            return -np.inf, self.cap
        return (-np.inf, min(self.reference, self.cap)) if self.protective else (self.reference, self.cap)

    def clipped(self, people: Columns) -> Floats:
        return np.clip(numbers_of(people, self.name), *self.limits)

    def is_clipped(self, people: Columns) -> Mask:
        x, (low, high) = numbers_of(people, self.name), self.limits
        return (x < low) | (x > high)

    def excess(self, people: Columns) -> Floats:
        """max(x − reference, 0), or min(x − reference, 0) for a protective exposure, (people,)."""
        gap = self.capped(people) - (self.reference or 0)
        return np.minimum(gap, 0) if self.protective else np.maximum(gap, 0)


class Curve:
    variables: tuple[str, ...] = ()
    """What it reads beside the exposure."""
    has_hidden_corners = False

    def given(self, people: Columns) -> Ratios:
        raise NotImplementedError

    @property
    def corners(self) -> tuple[float, ...]:
        """The exposures at which it bends or jumps."""
        return ()

    def is_flat(self, people: Columns) -> Mask:
        """Whose exposure lies strictly inside a flat stretch of the curve, such as above the cap, (people,)."""
        return np.zeros(count_of(people), bool)


@dataclass(frozen=True)
class _OfExcess(Curve):
    exposure: Exposure
    per: float = 1

    @property
    def corners(self) -> tuple[float, ...]:
        return (self.exposure.reference or 0, self.exposure.cap)

    def is_flat(self, people: Columns) -> Mask:
        x, reference = numbers_of(people, self.exposure.name), self.exposure.reference or 0
        return (x > self.exposure.cap) | (x > reference if self.exposure.protective else x < reference)


class Exponential(_OfExcess):
    """exp(θ · excess / per), where θ is the log of the published ratio."""

    def given(self, people: Columns) -> Ratios:
        dose = self.exposure.excess(people) / self.per
        return lambda theta: np.exp(theta[0] * dose)


class Linear(_OfExcess):
    """1 + (ratio − 1) · |excess / per|. Below the reference of a protective exposure, the ratio is inverted."""

    def given(self, people: Columns) -> Ratios:
        dose = self.exposure.excess(people) / self.per
        size, sign = np.abs(dose), np.sign(dose)
        return lambda theta: 1 + np.expm1(theta[0] * sign) * size


class Quadratic(_OfExcess):
    """1 + θ₁ · |excess| + θ₂ · excess²."""

    def given(self, people: Columns) -> Ratios:
        dose = np.abs(self.exposure.excess(people))
        return lambda theta: 1 + theta[0] * dose + theta[1] * dose**2


@dataclass(frozen=True)
class Logarithmic(_OfExcess):
    """exp(θ · log(x / reference) / log(per)): `per` is 2 for a ratio per doubling, and 10 for one per tenfold."""

    def given(self, people: Columns) -> Ratios:
        with np.errstate(all="ignore"):
            steps = np.log1p(self.exposure.excess(people) / (self.exposure.reference or np.nan)) / np.log(self.per)
        return lambda theta: np.exp(theta[0] * steps)


class Flat(Curve):
    """exp(θ), whatever the exposure."""

    def given(self, people: Columns) -> Ratios:
        return lambda theta: np.full(count_of(people), np.exp(theta[0]))


@dataclass(frozen=True)
class GivenFraction(Curve):
    """1 − PAF for a published fraction, in place of a ratio. At θ = ± 1.96 the fraction is at its limits."""

    fraction: float
    limits: tuple[float, float]

    def given(self, people: Columns) -> Ratios:
        def remaining(theta: Floats) -> Floats:
            moved = self.fraction + abs(theta[0]) / Z_95 * (self.limits[int(theta[0] > 0)] - self.fraction)
            return np.full(count_of(people), max(1 - moved, 0))

        return remaining


@dataclass(frozen=True)
class Levels(Curve):
    """exp(θ) for each level, and 1 for the reference."""

    exposure: str
    levels: Sequence[str]
    reference: str

    def given(self, people: Columns) -> Ratios:
        column = levels_of(people, self.exposure)
        place = positions(column, [*self.levels, self.reference])
        if np.any(unlisted := place == -2):
            found = column[unlisted].unique()
            values = listing(map(repr, found)) if len(found) <= 20 else f"{len(found):,} different values"
            raise InputError(
                f"{unlisted.sum():,} people have a level of '{self.exposure}' with no relative risk: {values}. Add it "
                "under levels, or declare it missing. To cut a continuous exposure, give each level its `from`."
            )
        return lambda theta: np.append(np.exp(theta), [1, np.nan])[place]


@dataclass(frozen=True)
class CutLevels(Curve):
    """exp(θ) in each band [start, below) of a continuous exposure, and 1 elsewhere."""

    exposure: Exposure
    bands: Sequence[tuple[float, float]]

    def given(self, people: Columns) -> Ratios:
        x = self.exposure.clipped(people)
        inside = [(start <= x) & (x < below) for start, below in self.bands]
        place = np.select([np.isnan(x), *inside], range(-1, len(inside)), len(inside))
        return lambda theta: np.append(np.exp(theta), [1, np.nan])[place]

    @property
    def corners(self) -> tuple[float, ...]:
        return tuple(edge for band in self.bands for edge in band)

    def is_flat(self, people: Columns) -> Mask:
        return np.ones(count_of(people), bool)


@dataclass(frozen=True)
class Function(Curve):
    """RR = f(x, θ) / f(reference, θ) for a formula or a Python function f, or f(x, θ) where there is no reference."""

    exposures: Sequence[Exposure]
    function: Callable[[Columns, Floats], Floats]
    variables: tuple[str, ...] = ()
    has_hidden_corners: bool = False
    thresholds: tuple[float, ...] = ()
    """Exposures at which it may bend or jump."""

    def given(self, people: Columns) -> Ratios:
        count, capped, at_reference = count_of(people), people, people
        for exposure in self.exposures:
            capped = replaced(capped, exposure.name, exposure.clipped(people))
            at_reference = replaced(at_reference, exposure.name, np.full(count, exposure.reference, float))
        if self.exposures[0].reference is None:
            return lambda theta: self.function(capped, theta) * np.ones(count)
        return lambda theta: self.function(capped, theta) / self.function(at_reference, theta) * np.ones(count)

    def erased(self, people: Columns, theta: Floats) -> Mask:
        """Who has a risk from other variables that cancels in f(x) / f(reference), (people,).

        In exp(b · x + c · smoker) the smokers' term cancels, which the user cannot have meant. Where the slope differs
        between people, f(reference) differs too, and that is right. So a person counts only if no slope explains it.
        """
        count = count_of(people)
        if self.exposures[0].reference is None or not self.variables or not count:
            return np.zeros(count, bool)

        def at(step: float) -> Floats:
            moved = {e.name: np.full(count, (e.reference or 0) + step * (-1) ** e.protective) for e in self.exposures}
            with np.errstate(all="ignore"):
                return np.round(np.log(self.function({**people, **moved}, theta) * np.ones(count)), 9)

        spread = max(np.nan_to_num(np.nanstd(numbers_of(people, exposure.name))) for exposure in self.exposures) or 1
        level = at(0)
        shape = pd.DataFrame(np.round([at(step * spread) - level for step in (0.5, 1, 2)], 7).T)
        is_flat, is_one = (shape == 0).all(axis=1).to_numpy(), level == 0
        levels_of_shape = pd.Series(level).groupby([shape[column] for column in shape]).transform("nunique").to_numpy()
        no_slope_counts = not any(exposure.reference for exposure in self.exposures) or np.any(is_one & ~is_flat)
        differs = len(np.unique(level[np.isfinite(level)])) > 1
        return differs & np.isfinite(level) & ~is_one & (no_slope_counts | is_flat | (levels_of_shape > 1))

    @property
    def corners(self) -> tuple[float, ...]:
        return (*self.exposures[0].limits, *self.thresholds)

    def is_flat(self, people: Columns) -> Mask:
        return np.any([exposure.is_clipped(people) for exposure in self.exposures], axis=0)


@dataclass(frozen=True)
class Points(Curve):
    """log RR interpolated linearly between the points `at`, where it is θ, and flat beyond them.

    With a reference, the curve is divided by its value there.
    """

    exposure: Exposure
    at: Sequence[float]

    def given(self, people: Columns) -> Ratios:
        def interpolated(people: Columns, theta: Floats) -> Floats:
            return np.exp(np.interp(people[self.exposure.name], self.at, theta))

        return Function([self.exposure], interpolated).given(people)

    @property
    def corners(self) -> tuple[float, ...]:
        return (*self.at, *self.exposure.limits)

    def is_flat(self, people: Columns) -> Mask:
        x = numbers_of(people, self.exposure.name)
        return (x < self.at[0]) | (x > self.at[-1]) | self.exposure.is_clipped(people)
