"""Confidence intervals that combine the survey's, the relative risk's and the burden's errors.

To add a method, write one function and list it in `METHODS`.
"""

import functools
from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np
from scipy.special import ndtri, stdtrit

from burdenflow.core.columns import Floats, Mask
from burdenflow.core.error_sources import Kind, Redraws, Source
from burdenflow.core.uncertain import Uncertain

BOOTSTRAPS = ("bootstrap", "bayesian_bootstrap")
Limits = tuple[Floats, Floats]


class Scale(NamedTuple):
    """A rising transformation, under which an estimate is closer to normal."""

    to: Callable[[Floats], Floats]
    back: Callable[[Floats], Floats]
    slope: Callable[[Floats], Floats]


PLAIN = Scale(lambda p: p, lambda y: y, np.ones_like)
LOG = Scale(lambda p: -np.log1p(-p), lambda y: -np.expm1(-y), lambda p: 1 / (1 - p))
RATIO = Scale(np.log, np.exp, np.reciprocal)
MEAN_RISK = Scale(lambda p: 1 / (1 - p), lambda y: 1 - 1 / np.where(y > 0, y, np.nan), lambda p: (1 - p) ** -2)


@dataclass(frozen=True)
class Summary:
    """Estimates with their standard errors, in all and by source, and their limits. Each array is (estimates,)."""

    estimate: Floats
    se: Floats
    se_survey: Floats
    se_risk: Floats
    se_burden: Floats
    lower: Floats
    upper: Floats
    lower_given_total: Floats
    """Before the burden's error widens it, like `upper_given_total`."""
    upper_given_total: Floats

    def survey_error(self, partly_left_out: Mask | bool) -> Floats:
        """The survey's standard error. It is empty, and not 0, where the method cannot estimate any of it."""
        return np.where(partly_left_out & (self.se_survey == 0), np.nan, self.se_survey)

    def without_vanished_limits(self, error_unknown: Mask | bool) -> "Summary":
        """Limits that coincide because the error is unknown would claim certainty, so they are left empty."""
        limits: dict[str, Floats] = {}
        for pair in (("lower", "upper"), ("lower_given_total", "upper_given_total")):
            lower, upper = (getattr(self, name) for name in pair)
            vanished = error_unknown & (upper - lower <= 1e-6 * np.abs(self.estimate) + 1e-9)
            limits |= {name: np.where(vanished, np.nan, getattr(self, name)) for name in pair}
        return replace(self, **limits)


@dataclass(frozen=True)
class _Errors:
    """Estimates with their variance from each source, (estimates,), which is what an interval method needs."""

    estimate: Uncertain
    df: Floats
    level: float
    survey: Floats
    risk: Floats
    model: Floats
    skewness: Callable[[], Floats]

    @property
    def z(self) -> float:
        return float(ndtri((1 + self.level) / 2))

    @property
    def t(self) -> Floats:
        distinct, place = np.unique(self.df, return_inverse=True)
        return stdtrit(np.minimum(distinct, 1e12), (1 + self.level) / 2)[place]

    def risk_distances(self, scale: Scale) -> tuple[list[Floats], list[Floats]]:
        """How far down and how far up the estimate goes, as each direction moves by ± z."""
        centre = scale.to(self.estimate.value)
        parts = [part for source, part in self.estimate.recomputed.items() if source.kind is Kind.RISK]
        highest = np.inf if scale in (PLAIN, RATIO) else 1  # rounding may put a fraction of 1 just above it
        moves = [scale.to(np.minimum(part.values[:2], highest)) - centre for part in parts]
        return [np.maximum(-move.min(axis=0), 0) for move in moves], [np.maximum(move.max(axis=0), 0) for move in moves]


def _around(value: Floats, scale: Scale, down: Floats, up: Floats) -> Limits:
    return scale.back(scale.to(value) - down), scale.back(scale.to(value) + up)


def _delta(errors: _Errors, scale: Scale) -> Limits:
    """Estimate ± z · SE on the given scale, with the variances of all sources added up."""
    value = errors.estimate.value
    reach = errors.z * np.sqrt(errors.survey + errors.model + errors.risk) * scale.slope(value)
    return _around(value, scale, reach, reach)


def _mover(errors: _Errors, scale: Scale, stretched: bool = False) -> Limits:
    """Each source's own distance to its limit, added in quadrature on each side.

    `stretched` multiplies the survey's distance on its long side by 1 + |g| · (2z² + 1)/(3z), for the skewness g. That
    is twice the Cornish-Fisher term, a factor chosen by simulation.
    """
    value, z = errors.estimate.value, errors.z
    survey = errors.survey * (errors.t * scale.slope(value)) ** 2
    model = errors.model * (z * scale.slope(value)) ** 2
    stretch = errors.skewness() * (2 * z**2 + 1) / (3 * z) if stretched else 0
    down, up = (
        np.sqrt(survey * (1 + np.maximum(sign * stretch, 0)) ** 2 + model + sum(d**2 for d in side))
        for sign, side in zip((-1, 1), errors.risk_distances(scale), strict=True)
    )
    return _around(value, scale, down, up)


def _one_to_one(errors: _Errors, scale: Scale) -> Limits:
    """Half of the error rate goes to the parameter and half to the survey, and their distances add up."""
    value = errors.estimate.value
    survey = ndtri((3 + errors.level) / 4) * np.sqrt(errors.survey + errors.model) * scale.slope(value)
    down, up = (survey + sum(side) for side in errors.risk_distances(scale))
    return _around(value, scale, down, up)


def _percentile(errors: _Errors, scale: Scale) -> Limits:
    """Percentiles of the bootstrap's draws."""
    draws = errors.estimate.recomputed[Source(Kind.BOOTSTRAP)].values
    lower, upper = np.quantile(draws, [(1 - errors.level) / 2, (1 + errors.level) / 2], axis=0)
    if not errors.model.any():
        return lower, upper
    value, model = errors.estimate.value, errors.z * np.sqrt(errors.model)  # no draw holds the model's error
    return value - np.hypot(value - lower, model), value + np.hypot(upper - value, model)


METHODS: dict[str, tuple[Callable[[_Errors, Scale], Limits], Scale]] = {
    "mover_skew": (functools.partial(_mover, stretched=True), LOG),
    "mover": (_mover, LOG),
    "wald": (_delta, PLAIN),
    "linear": (_delta, PLAIN),
    "loglinear": (_delta, LOG),
    "inverse": (_delta, MEAN_RISK),
    "one2one": (_one_to_one, MEAN_RISK),
    "bootstrap": (_percentile, PLAIN),
    "bayesian_bootstrap": (_percentile, PLAIN),
}


@dataclass(frozen=True)
class IntervalRule:
    method: str = "mover_skew"
    level: float = 0.95
    draws: int = 1000
    force_min: bool = False
    seed: int = 1

    @property
    def redraws(self) -> Redraws:
        """The shifts and draws at which estimates must be recomputed for this method."""
        z = float(ndtri((3 + self.level) / 4 if self.method == "one2one" else (1 + self.level) / 2))
        return Redraws(z, self.draws if self.method in BOOTSTRAPS else 0, self.seed, self.method == BOOTSTRAPS[1])

    def method_for(self, estimate: Uncertain) -> str:
        """An estimate that cannot be resampled, such as a baseline's, gets `mover` in place of a bootstrap."""
        resampled = Source(Kind.BOOTSTRAP) in estimate.recomputed
        return "mover" if self.method in BOOTSTRAPS and not resampled else self.method

    def fraction(self, estimate: Uncertain, df: Floats) -> Summary:
        """Standard errors and limits of a PAF or PIF, with the survey's degrees of freedom `df`, (estimates,)."""
        return self.count(estimate, np.ones_like(estimate.value), df)

    def count(self, estimate: Uncertain, total: Floats, df: Floats) -> Summary:
        """The interval of the case-weighted fraction, times the total; then widened by the burden's error."""
        return self._summary(estimate, np.where(total > 0, total, 1), df, is_count=True)

    def difference(self, estimate: Uncertain, df: Floats) -> Summary:
        """Standard errors and limits of a quantity with no upper bound, such as a change, on its own scale."""
        return self._summary(estimate, np.ones_like(estimate.value), df, is_count=False)

    def ratio(self, estimate: Uncertain, df: Floats) -> Summary:
        """Standard errors and limits of a ratio of two positive quantities, on the log scale."""
        return self._summary(estimate, np.ones_like(estimate.value), df, is_count=False, own_scale=RATIO)

    def _summary(
        self, estimate: Uncertain, total: Floats, df: Floats, is_count: bool, own_scale: Scale = PLAIN
    ) -> Summary:
        method, value = self.method_for(estimate), estimate.value
        limits, scale = METHODS[method][0], METHODS[method][1] if is_count else own_scale
        survey, risk, model, burden = map(estimate.variance, (Kind.SURVEY, Kind.RISK, Kind.MODEL, Kind.BURDEN))
        with np.errstate(all="ignore"):
            share = Uncertain(value, recomputed=estimate.recomputed) / total
            variances = (variance / total**2 for variance in (survey, risk, model))
            errors = _Errors(share, np.asarray(df, float), self.level, *variances, estimate.skewness)  # type: ignore[call-arg, arg-type]
            lower, upper = (total * limit for limit in limits(errors, scale))
            if is_count and np.any(whole := share.value > 1 - 1e-12):  # a fraction of 1 is infinite on the log scale
                lower, upper = np.where(whole, total * np.minimum(limits(errors, PLAIN), 1), (lower, upper))
            if self.force_min and scale is MEAN_RISK:
                lower = np.fmax(lower, np.minimum(value, 0))
            given_total = lower, upper
            if np.any(burden > 0):
                down, up = (errors.z * np.sqrt(side) for side in estimate.burden_sides())
                lower = value - _widened(value - lower, down, is_count * value)
                upper = value + _widened(upper - value, up, is_count * -value)
        sampling = estimate.variance(Kind.BOOTSTRAP) if method in BOOTSTRAPS else survey + risk
        errors_by_kind = np.sqrt([sampling + model + burden, survey + model, risk, burden])
        results = (value, *errors_by_kind, lower, upper, *given_total)
        return Summary(*(np.where(np.isfinite(result), result, np.nan) for result in results))


def _widened(a: Floats, b: Floats, to_zero: Floats) -> Floats:
    """Two distances in quadrature. If both stop short of zero, so does their sum: √(a² + b² − a²b²/to_zero²)."""
    short = (a < to_zero) & (b < to_zero)
    return np.sqrt(a**2 + b**2 - np.where(short, (a * b / to_zero) ** 2, 0))
