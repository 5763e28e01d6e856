"""Fitted exposure distributions: a share of zeros, and a family renormalised on [0, bound]. One row per domain."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from burdenflow.core.columns import Floats, Mask
from burdenflow.core.families import FAMILIES

FEWEST_TO_FIT = 10
# Panels end at these quantiles. They reach so far because an exponential risk lives in the tail.
LOWER_TAIL = np.array([1e-14, 1e-10, 1e-7, 1e-5, 1e-3, 0.01, 0.05, 0.15, 0.3, 0.5])
UPPER_TAIL = np.append(
    [0.3, 0.15, 0.05], 10.0 ** -np.array([2, 3, 4, 6, 8, 11, 15, 20, 27, 36, 48, 64, 85, 115, 155, 210, 290])
)
NODES, NODE_WEIGHTS = np.polynomial.legendre.leggauss(12)


@dataclass(frozen=True)
class Fits:
    family: str
    parameters: Floats
    """Two per row; NaN where no fit could be made."""
    zero_share: Floats
    bound: Floats
    floor: float = 0
    """The lower bound of the fitted part."""
    point: Floats | float = 0
    """Where the share of "zeros" lies. A part of the population with no spread has all its weight there."""

    @classmethod
    def of(cls, family: str, parameters: ArrayLike, zero_share: ArrayLike = 0, bound: ArrayLike = np.inf) -> "Fits":
        pairs = np.atleast_2d(np.asarray(parameters, float))
        _, zeros, bounds = np.broadcast_arrays(pairs[:, 0], np.asarray(zero_share, float), np.asarray(bound, float))
        return cls(family, np.broadcast_to(pairs, (len(zeros), 2)), zeros, bounds)

    def __getitem__(self, row: int) -> "Fits":
        return replace(
            Fits.of(self.family, self.parameters[row], self.zero_share[row], self.bound[row]), floor=self.floor
        )

    def within(self, floor: float, bound: float) -> "Fits":
        return replace(self, floor=floor, bound=np.full(len(self.bound), bound))

    def with_points(self, where: Mask, at: Floats) -> "Fits":
        """These rows have all their weight at one exposure, and need no fit."""
        stand_in = FAMILIES[self.family].from_moments(1, 1)
        return replace(
            self,
            parameters=np.where(where[:, None], stand_in, self.parameters),
            zero_share=np.where(where, 1, self.zero_share),
            point=np.where(where, at, 0),
        )

    @property
    def made(self) -> Mask:
        return np.isfinite(self.parameters.sum(axis=1))

    def _family(self, method: str, at: Any) -> Floats:
        family = FAMILIES[self.family]
        with np.errstate(all="ignore"):
            return getattr(family.distribution, method)(at, *family.arguments(*self.parameters.T[:, :, None]))

    def _kept(self) -> tuple[Floats, Floats]:
        """The family's probability below the floor, and between the floor and the bound."""
        below = self._family("cdf", self.floor)
        return below, self._family("cdf", self.bound[:, None]) - below

    def log_density(self, x: Floats) -> Floats:
        """The log density at positive exposures, (rows, points). The density integrates to 1 − the share of zeros."""
        with np.errstate(all="ignore"):
            inside = self._family("logpdf", x) + np.log((1 - self.zero_share[:, None]) / self._kept()[1])
        return np.where((x < self.floor) | (x > self.bound[:, None]), -np.inf, inside)

    def cdf(self, x: Floats) -> Floats:
        below, kept = self._kept()
        zeros = self.zero_share[:, None]
        with np.errstate(all="ignore"):
            return zeros + (1 - zeros) * np.clip((self._family("cdf", x) - below) / kept, 0, 1)

    def quadrature(self, corners: Sequence[float] = ()) -> tuple[Floats, Floats]:
        """Exposures x and probabilities p, both (rows, nodes), such that E[f(X)] ≈ Σ p · f(x).

        The rule is Gauss-Legendre in log x, on panels that end at every corner of the curve.
        """
        below, kept = self._kept()
        bound = self.bound[:, None]
        quantiles = np.hstack([self._family("ppf", below + kept * LOWER_TAIL), self._family("isf", UPPER_TAIL)])
        start = np.maximum(quantiles[:, :1], np.maximum(1e-300, quantiles[:, 9:10] * 1e-16 * (below > 0)))
        start = np.fmax(np.where(np.isfinite(start), start, self.floor), self.floor)
        end = np.minimum(bound, np.minimum(quantiles[:, -1:], 1e150))
        evenly = np.where(np.isfinite(bound), bound, 0) * np.linspace(0.125, 1, 8)
        edges = np.hstack([quantiles, evenly, np.broadcast_to(corners, (len(bound), len(corners)))])
        with np.errstate(all="ignore"):
            edges = np.log(np.sort(np.clip(edges, start, end), axis=1))[:, :, None]
            half = np.diff(edges, axis=1) / 2
            x = np.exp(edges[:, :-1] + half * (1 + NODES)).reshape(len(bound), -1)
            weights = (half * NODE_WEIGHTS).reshape(x.shape) * np.exp(self._family("logpdf", x) + np.log(x))
            weights *= (1 - self.zero_share[:, None]) / weights.sum(axis=1, keepdims=True)
        point = np.broadcast_to(self.point, len(bound))[:, None]
        is_point = self.zero_share[:, None] == 1
        x, weights = np.where(is_point, point, x), np.where(is_point, 0, weights)
        return np.hstack([point, x]), np.hstack([self.zero_share[:, None], weights])


@dataclass(frozen=True)
class Observed:
    """One domain's exposure: its distinct values in order, their weighted shares, and the number of people."""

    values: Floats
    shares: Floats
    n: int
    positives: int

    @classmethod
    def of(cls, x: Floats, weight: Floats) -> "Observed":
        values, place = np.unique(x, return_inverse=True)
        return cls(values, np.bincount(place, weight) / (weight.sum() or 1), len(x), int(np.sum(x > 0)))

    @property
    def can_be_fitted(self) -> bool:
        return self.n >= FEWEST_TO_FIT and len(self.values) > 1 and self.values[0] >= 0

    @property
    def moments(self) -> tuple[float, float]:
        mean = float(self.shares @ self.values)
        return (mean, float(self.shares @ (self.values - mean) ** 2)) if self.can_be_fitted else (np.nan, np.nan)


def fit_by_moments(family: str, means: ArrayLike, variances: ArrayLike) -> Fits:
    """The standard method: the family with this mean and variance."""
    moments = zip(np.atleast_1d(means), np.atleast_1d(variances), strict=True)
    return Fits.of(
        family, [FAMILIES[family].from_moments(m, v) if m > 0 and v > 0 else (np.nan,) * 2 for m, v in moments]
    )


def fit_mixture(family: str, domains: Sequence[Observed]) -> Fits:
    """Kehoe's mixture: the share of zeros, and the family fitted to the rest by maximum likelihood."""
    parameters, zero_share = np.full((len(domains), 2), np.nan), np.full(len(domains), np.nan)
    for row, observed in enumerate(domains):
        positive = observed.values > 0
        if observed.can_be_fitted and observed.positives >= FEWEST_TO_FIT and positive.sum() > 1:
            shares = observed.shares[positive]
            parameters[row] = FAMILIES[family].from_likelihood(observed.values[positive], shares / shares.sum())
            zero_share[row] = observed.shares[~positive].sum()
    return Fits.of(family, parameters, zero_share)


def goodness(fit: Fits, observed: Observed) -> tuple[float, float]:
    """AIC, with the weights scaled to the number of people, and the Kolmogorov distance.

    The AIC is NaN where an observed value has no chance: a zero without a share of zeros, or one past the bound.
    """
    if not fit.made[0]:
        return np.nan, np.nan
    x, zero_share = observed.values, fit.zero_share[0]
    with np.errstate(all="ignore"):
        likelihood = observed.n * observed.shares @ np.where(x > 0, fit.log_density(x)[0], np.log(zero_share))
    aic = 2 * (3 if zero_share > 0 else 2) - 2 * likelihood
    fitted, reached = fit.cdf(x)[0], np.cumsum(observed.shares)
    just_below = np.where(x > 0, fitted, 0) - (reached - observed.shares)
    return aic if np.isfinite(aic) else np.nan, max(np.abs(fitted - reached).max(), np.abs(just_below).max())
