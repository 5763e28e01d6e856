"""The baselines: the relative risk integrated over a fitted distribution (Chan et al. 2022, eq. 2 and 6)."""

import functools
from collections.abc import Mapping
from dataclasses import replace

import numpy as np
from scipy import sparse

from burdenflow.core.columns import Columns, Floats, Mask, take
from burdenflow.core.error_sources import Redraws, Shift
from burdenflow.core.families import FAMILIES
from burdenflow.core.fits import Fits
from burdenflow.core.fractions import Fractions, impact
from burdenflow.core.parts import Members
from burdenflow.core.risk import RelativeRisk
from burdenflow.core.sample import identity
from burdenflow.core.scenarios import OBSERVED, Scenario
from burdenflow.core.uncertain import Uncertain, propagate
from burdenflow.schema.flags import Flag

FAR = 2.0 ** np.arange(-20, 100)  # exposures at which a curve shows how it grows
TRIAL_QUANTILES = (1e-6, 0.1, 0.5, 0.9, 0.99, 1 - 1e-6)


def parametric(
    fits: Fits,
    risk: RelativeRisk,
    scenarios: Mapping[str, Scenario],
    members: Members | None = None,
    n: Floats | None = None,
    redraws: Redraws = Redraws(),  # noqa: B008
    pool: sparse.csr_array | None = None,
) -> dict[str, Fractions]:
    """PIF = 1 − ∫ RR(g(x)) f(x) dx / ∫ RR(x) f(x) dx for each scenario g and fitted density f, (domains,).

    `members` are needed only where the curve or a scenario reads other variables. With a `pool`, the fits are of
    parts, and it holds their sizes (columns) within each domain (row).
    """
    count, (exposure,) = len(fits.bound), risk.exposures
    members = members or Members({}, np.zeros(0, np.intp))
    pool = identity(count) if pool is None else pool
    n = np.full(pool.shape[0], np.nan) if n is None else n
    corners = np.unique([corner for each in (OBSERVED, *scenarios.values()) for corner in risk.corners(each)])

    @functools.cache
    def quadrature(factor: float) -> tuple[Floats, Floats]:
        """A shifted calibration multiplies the exposure by a factor, and leaves the bounds and corners in place."""
        return replace(fits, floor=fits.floor / factor, bound=fits.bound / factor).quadrature(list(corners / factor))

    fitted = fits.made & np.isfinite(quadrature(1)[1]).all(axis=1)

    def mean_risk(scenario: Scenario) -> tuple[Uncertain, Mask]:
        if scenario.removes:
            return Uncertain(np.ones(count)), np.zeros(count, bool)
        typical = members.first_of_each(count, risk.covariates(scenario))
        ratios = functools.cache(lambda factor: risk.under(scenario, _grid(typical, exposure, quadrature(factor)[0])))
        far_out = risk.under(scenario, _grid(typical, exposure, np.broadcast_to(FAR, (count, len(FAR)))))

        def integral(_: object, shift: Shift) -> Floats:
            x, probability = quadrature(factor := risk.at(shift).exposure_factor)
            total = np.sum(ratios(factor)(shift).reshape(x.shape) * probability, axis=1, where=probability > 0)
            if np.isfinite(fits.bound).all():
                return total
            return np.where(_outgrows_tail(fits, far_out(shift).reshape(count, -1)), np.inf, total)

        trials = [{exposure: x} for x in _trials(*quadrature(1), scenario)] if risk.covariates(scenario) else []
        varies = members.differ(risk, scenario, trials, count)
        return propagate(integral, [], risk.directions, redraws), varies

    before, varies = mean_risk(OBSERVED)
    results = {}
    for name, scenario in scenarios.items():
        after, varies_after = mean_risk(scenario)
        defined = np.all([np.isfinite(mean.value) & (mean.value > 0) for mean in (before, after)], axis=0)
        results[name] = (
            impact(before.summed(pool), after.summed(pool), n, np.full(len(n), np.inf))
            .emptied(Flag.NO_FIT, pool @ ~fitted > 0)
            .emptied(Flag.RISK_VARIES, pool @ (varies | varies_after) > 0)
            .emptied(Flag.UNDEFINED, pool @ ~defined > 0)
            .flagged(Flag.RISK_ERROR_ONLY)
        )
    return results


def _trials(x: Floats, probability: Floats, scenario: Scenario) -> list[Floats]:
    """Exposures at which to compare a part's members: across its distribution, and beside each of the thresholds."""
    cumulative = np.cumsum(probability, axis=1)
    spread = [x[np.arange(len(x)), (cumulative >= share).argmax(axis=1)] for share in TRIAL_QUANTILES]
    beside = [corner * side for corner in scenario.corners_before([]) for side in (0.999, 1.001)]
    return [*spread, *(np.clip(each, spread[0], spread[-1]) for each in beside)]


def _grid(typical: Columns, exposure: str, x: Floats) -> Columns:
    return {**take(typical, np.repeat(np.arange(len(x)), x.shape[1])), exposure: x.ravel()}


def _outgrows_tail(fits: Fits, far_out: Floats) -> Mask:
    """Whether E[RR] is infinite: RR grows like exp(b · x^p), and the density falls like exp(−c · x^k).

    p and b are read off the last three doublings of x before RR overflows. A curve that never does is polynomial.
    """
    overflows = np.isposinf(far_out[:, -1])
    if not overflows.any():
        return overflows
    last = np.maximum(len(FAR) - 1 - np.isfinite(far_out)[:, ::-1].argmax(axis=1), 2)
    first, second, third = (np.log(far_out[np.arange(len(last)), last - back]) for back in (2, 1, 0))
    p = np.log2((third - second) / (second - first))
    p = np.where(np.abs(p - np.round(p)) < 0.03, np.round(p), p)
    # A curve that is still flat two doublings before it overflows is taken as plainly exponential.
    p = np.where(np.isfinite(p) & (first > 0), p, 1)
    b = (third - second) / (FAR[last] ** p - FAR[last - 1] ** p)
    k, c = FAMILIES[fits.family].tail(*fits.parameters.T)
    return (
        overflows
        & (fits.zero_share < 1)
        & ~np.isfinite(fits.bound)
        & (p > 0)
        & ((p > k) | ((p == k) & (b >= c * (1 - 1e-12))))
    )
