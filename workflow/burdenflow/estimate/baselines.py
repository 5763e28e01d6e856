"""The parametric baselines in each domain, and the tables that show their fit."""

import functools
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np
from scipy import sparse

from burdenflow.core.columns import Indices, numbers_of
from burdenflow.core.estimators.parametric import parametric
from burdenflow.core.families import FAMILIES
from burdenflow.core.fits import Fits, Observed, fit_by_moments, fit_mixture, goodness
from burdenflow.core.fractions import Fractions
from burdenflow.core.sample import Sample, identity
from burdenflow.core.scenarios import REMOVED, Scenario
from burdenflow.core.weighted import round_up
from burdenflow.estimate.methods import Answer, Task
from burdenflow.estimate.result_rows import Rows
from burdenflow.estimate.summary_parts import Summarised
from burdenflow.schema.flags import Flag
from burdenflow.schema.layouts import PAF

CURVE_POINTS = 120
TRUNCATIONS = np.linspace(0.25, 5, 39)  # as multiples of the bound in use


@dataclass(frozen=True)
class _Fitted:
    fits: dict[str, Fits]
    """By method."""
    observed: list[Observed]


def answers(task: Task, method: str) -> Iterator[Answer]:
    """Where the curve or a scenario differs between groups, each of those is fitted apart and they are pooled."""
    domains, alike = task.fitted_domains, defaultdict[tuple[str, ...], dict[str, Scenario]](dict)
    for name, scenario in task.scenarios.items():
        alike[tuple(g for g in task.study.domains.groups if g in task.risk.covariates(scenario))][name] = scenario
    results = defaultdict[str, dict[str, Fractions]](dict)
    for groups, scenarios in alike.items():
        parts, pool = _parts(task, groups)
        members, split = task.members(parts), np.diff(pool.indptr) > 1
        for name, fits in _fitted(task, method, parts).fits.items():
            found = parametric(fits, task.risk, scenarios, members, task.n[domains], task.study.rule.redraws, pool)
            results[name] |= {key: each.flagged(Flag.FITTED_BY_PARTS, split) for key, each in found.items()}
    for name, by_scenario in results.items():
        yield Answer(name, domains, {key: by_scenario[key] for key in task.scenarios})


def _parts(task: Task, groups: tuple[str, ...]) -> tuple[Indices, sparse.csr_array]:
    domains = task.fitted_domains
    if not groups:
        return domains, identity(len(domains))
    pool = sparse.csr_array(task.study.domains.refined(domains, groups) * task.sizes[None, :])
    pool.eliminate_zeros()
    if not pool.nnz:  # summaries that are not split by those groups
        return domains, identity(len(domains))
    parts = np.unique(pool.indices)
    return parts, pool[:, parts]


def _fitted(task: Task, method: str, domains: Indices) -> _Fitted:
    (exposure,) = task.risk.exposures
    if not isinstance(task.source, Summarised):
        return _from_people(task.sample, exposure, tuple(domains), method, _bound(task))
    parts = task.source.parts
    mean, variance = (moment[domains] for moment in parts.pooled_moments(exposure))
    fits = {f"standard_{family}": fit_by_moments(family, mean, variance) for family in FAMILIES}
    return _Fitted(fits, [])


def _bound(task: Task) -> float:
    study, name = task.study, task.question.name
    if given := study.models[name].spec.truncate_at or study.config.mixture.truncate_at:
        return given
    if isinstance(task.source, Summarised):
        return round_up(np.nanmax(task.source.rows["mean"] + 8 * np.sqrt(task.source.rows["variance"])))
    return round_up(numbers_of(study.measured(name).people, task.risk.exposures[0]).max())


@functools.lru_cache(maxsize=4)  # a risk's outcomes share their fits
def _from_people(sample: Sample, exposure: str, domains: tuple[int, ...], method: str, bound: float) -> _Fitted:
    spread = sample.spread(np.array(domains))
    x = numbers_of(spread.people, exposure)
    observed = [Observed.of(x[rows], spread.weight[rows]) for rows in spread.slices()]
    fits = {}
    for family in FAMILIES:
        if method == "standard":
            fits[f"standard_{family}"] = fit_by_moments(family, *np.transpose([each.moments for each in observed]))
        else:
            whole = fits[f"mixture_{family}"] = fit_mixture(family, observed)
            fits[f"mixture_{family}_truncated"] = replace(whole, bound=np.full(len(observed), bound))
    return _Fitted(fits, observed)


def add_fits(rows: Rows, task: Task, method: str) -> None:
    fitted, keys = _fitted(task, method, task.fitted_domains), {"risk": task.question.name}
    for name, fits in fitted.fits.items():
        scores = [goodness(fits[row], observed) for row, observed in enumerate(fitted.observed)]
        aic, kolmogorov = np.transpose(scores) if scores else (np.nan, np.nan)
        first, second = FAMILIES[fits.family].parameter_names
        values = {
            **{"n": task.n[task.fitted_domains], "family": fits.family, "parameter_1": first, "parameter_2": second},
            **{
                "value_1": fits.parameters[:, 0],
                "value_2": fits.parameters[:, 1],
                "aic": aic,
                "kolmogorov": kolmogorov,
            },
            "zero_share": fits.zero_share if method == "mixture" else np.nan,
            "truncate_at": np.where(np.isfinite(fits.bound), fits.bound, np.nan),
        }
        flags = {Flag.NO_FIT: ~fits.made, Flag.NO_AIC: fits.made & np.isnan(aic)}
        rows.add("fits", keys | {"method": name} | values, task.fitted_domains, flags)
        if _is_whole(task.fitted_domains, task) and fits.made[-1] and not name.endswith("truncated"):
            x = np.linspace(0, _bound(task), CURVE_POINTS + 1)[1:]
            rows.add("densities", keys | {"method": name, "x": x, "density": np.exp(fits[-1].log_density(x)[0])})


def add_truncation(rows: Rows, task: Task, method: str) -> None:
    """The PAF of the whole population, against the bound."""
    if not _is_whole(task.fitted_domains, task) or task.risk.covariates(REMOVED):
        return
    bounds = _bound(task) * TRUNCATIONS
    for name, fits in _fitted(task, method, task.fitted_domains).fits.items():
        if fits.made[-1] and (method == "standard" or name.endswith("truncated")):
            truncated = Fits.of(fits.family, fits.parameters[-1], fits.zero_share[-1], bounds)
            estimate = parametric(truncated, task.risk, {PAF: REMOVED})[PAF].estimate.value
            keys = {"risk": task.question.name, "outcome": task.question.outcome, "method": name}
            rows.add("truncation", keys | {"truncate_at": bounds, "estimate": estimate})


def _is_whole(domains: Indices, task: Task) -> bool:
    return bool(domains[-1] == len(task.study.domains) - 1)
