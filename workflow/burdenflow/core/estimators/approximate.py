"""E[RR] ≈ RR(mean) + ½ Σ Cov(Xᵢ, Xⱼ) ∂²RR/∂Xᵢ∂Xⱼ, in each part (Chan et al. 2022, eq. 9-11).

With no continuous exposure there is nothing to expand, and the result is exact: Levin's formula for prevalences.
"""

from collections.abc import Callable, Mapping, Sequence

import numpy as np

from burdenflow.core.columns import Floats, Mask, take
from burdenflow.core.error_sources import Shift
from burdenflow.core.fractions import Fractions, impact
from burdenflow.core.parts import Parts
from burdenflow.core.risk import RelativeRisk
from burdenflow.core.scenarios import OBSERVED, Scenario
from burdenflow.core.uncertain import Uncertain, propagate
from burdenflow.schema.flags import Flag

STENCIL = np.array([0, -1, 1, -2, 2])
STEPS = (2e-2, 2e-3, 2e-4)  # in SDs. The widest that meets no corner has the least rounding error.


def approximate(
    parts: Parts, risk: RelativeRisk, scenarios: Mapping[str, Scenario], as_published: bool = False
) -> dict[str, Fractions]:
    """Each scenario's fractions (domains,), from the means and covariances of the exposure alone.

    `as_published` puts the SD where the variance belongs, as eq. 12-13 are printed.
    """
    before, before_flags = _total_risk(parts, risk, OBSERVED, as_published)
    results = {}
    for name, scenario in scenarios.items():
        after, after_flags = _total_risk(parts, risk, scenario, as_published)
        fractions = impact(before, after, parts.n, parts.df)
        raised = {flag: parts.any_by_domain(before_flags[flag] | after_flags[flag]) for flag in before_flags}
        for flag in (Flag.RISK_VARIES, Flag.MEAN_CLIPPED, Flag.UNDEFINED):
            fractions = fractions.emptied(flag, raised[flag])
        fractions = fractions.flagged(Flag.CORNER, raised[Flag.CORNER] & ~np.isnan(fractions.estimate.value))
        for flag, where in parts.flags.items():
            fractions = fractions.flagged(flag, where)
        results[name] = fractions.flagged(Flag.AS_PUBLISHED, as_published)
    return results


def _total_risk(
    parts: Parts, risk: RelativeRisk, scenario: Scenario, as_published: bool
) -> tuple[Uncertain, dict[Flag, Mask]]:
    """Σ over parts of size · E[RR], (domains,), and the flags of the parts where the expansion is doubtful."""
    count, names, pairs = len(parts.size.value), list(parts.means), list(parts.covariances)
    others = [name for name in (*risk.exposures, *risk.covariates(scenario)) if name not in names]
    typical = parts.members.first_of_each(count, others)
    around = take(typical, np.tile(np.arange(count), len(STENCIL)))
    means = {name: mean.value for name, mean in parts.means.items()}
    sds = {name: np.sqrt(np.maximum(parts.covariances[name, name].value, 0)) for name in names}
    has_spread = np.any([np.zeros(count, bool), *(sds[name] > 1e-9 * np.abs(means[name]) for name in names)], axis=0)

    def along(centre: Mapping[str, Floats], shift: Shift) -> Callable[[Mapping[str, Floats]], Floats]:
        def ratios(step: Mapping[str, Floats]) -> Floats:
            moved = {name: (centre[name] + STENCIL[:, None] * step.get(name, 0)).ravel() for name in names}
            return risk.under(scenario, {**around, **moved})(shift).reshape(len(STENCIL), count)

        return ratios

    with np.errstate(all="ignore"):
        steps, on_corner = _smooth_steps(along(means, {}), sds, count)

    def expansion(values: Sequence[Floats], shift: Shift) -> Floats:
        ratios = along(dict(zip(names, values, strict=False)), shift)
        stencils = {name: ratios({name: steps[name]}) for name in names}
        bends = {name: _bend(stencil) for name, stencil in stencils.items()}
        total = (stencils[names[0]] if names else ratios({}))[0].copy()
        for (a, b), covariance in zip(pairs, values[len(names) :], strict=True):
            bend = bends[a] if a == b else _bend(ratios({a: steps[a], b: steps[b]})) - bends[a] - bends[b]
            spread = np.sqrt(np.maximum(covariance, 0)) if as_published else covariance
            area = steps[a] * steps[b]
            total += np.where(has_spread & (area > 0), spread * bend / area / 2, 0)
        return total

    moments = [*parts.means.values(), *parts.covariances.values()]
    mean_risk = propagate(expansion, moments, risk.directions, parts.redraws)
    trials = [{name: means[name] + k * sds[name] for name in names} for k in (0, 1, 2)] if names else [{}]
    flags = {
        Flag.RISK_VARIES: parts.members.differ(risk, scenario, trials, count),
        Flag.MEAN_CLIPPED: has_spread & on_corner,
        Flag.UNDEFINED: ~(np.isfinite(mean_risk.value) & (mean_risk.value > 0)),
        Flag.CORNER: has_spread & _has_corner_inside(parts, risk, scenario),
    }
    if names and not parts.follow_the_curve:
        flags[Flag.MEAN_CLIPPED] |= has_spread & risk.is_flat(scenario, {**typical, **means})
    return (parts.size * mean_risk).summed(parts.pool), flags


def _bend(ratios: Floats) -> Floats:
    """The second derivative times the step squared, from five points."""
    return (16 * (ratios[1] + ratios[2]) - ratios[3] - ratios[4] - 30 * ratios[0]) / 12


def _smooth_steps(
    ratios: Callable[[Mapping[str, Floats]], Floats], sds: Mapping[str, Floats], count: int
) -> tuple[dict[str, Floats], Mask]:
    """Steps over which the curve is smooth, and the parts that have none because their mean sits on a corner."""
    chosen, on_corner = np.full(count, STEPS[-1]), np.ones(count, bool)
    for size in reversed(STEPS):
        smooth = np.ones(count, bool)
        for name, sd in sds.items():
            at = ratios({name: size * sd})
            from_three_points = at[1] + at[2] - 2 * at[0]
            smooth &= np.abs(_bend(at) - from_three_points) <= 1e-4 * np.abs(from_three_points) + 1e-14 * at[0]
        chosen[smooth], on_corner[smooth] = size, False
    return {name: chosen * sd for name, sd in sds.items()}, on_corner


def _has_corner_inside(parts: Parts, risk: RelativeRisk, scenario: Scenario) -> Mask:
    hidden = scenario.hides_corners(risk.corners(OBSERVED)) or any(p.curve.has_hidden_corners for p in risk.pieces)
    inside = [(parts.lowest < corner) & (corner < parts.highest) for corner in risk.corners(scenario)]
    return np.any([np.full(len(parts.lowest), hidden), *inside], axis=0)
