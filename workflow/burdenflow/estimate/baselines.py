"""The parametric baselines in each domain, and the tables that show their fit."""

import functools
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np
from scipy import sparse

from burdenflow.core.columns import Indices, numbers_of
from burdenflow.core.error_sources import Redraws
from burdenflow.core.estimators.parametric import parametric
from burdenflow.core.families import FAMILIES
from burdenflow.core.fits import Fits, Observed, fit_by_moments, fit_mixture, goodness
from burdenflow.core.fractions import Fractions
from burdenflow.core.parts import Members
from burdenflow.core.sample import Sample, identity
from burdenflow.core.scenarios import REMOVED, Scenario
from burdenflow.core.weighted import round_up
from burdenflow.estimate.result_rows import Rows
from burdenflow.estimate.summary_parts import Summarised
from burdenflow.estimate.tasks import Answer, Task
from burdenflow.schema.flags import Flag
from burdenflow.schema.layouts import PAF

CURVE_POINTS = 120
TRUNCATIONS = np.linspace(0.25, 5, 39)  # as multiples of the bound in use


@dataclass(frozen=True)
class _Fitted:
    fits: dict[str, Fits]
    """By method."""
    observed: list[Observed]


@dataclass(frozen=True)
class _Components:
    """A distribution for each component of the population, and the components' sizes (columns) in each domain (row)."""

    fits: dict[str, Fits]
    members: Members
    pool: sparse.csr_array


def answers(task: Task, method: str) -> Iterator[Answer]:
    """`method` is standard or mixture, for all their families; or one of those, such as mixture_gamma_truncated.

    Where the curve or a scenario differs between groups, each of those is fitted apart and they are pooled.
    """
    domains, alike = task.fitted_domains, defaultdict[tuple[str, ...], dict[str, Scenario]](dict)
    for name, scenario in task.scenarios.items():
        alike[tuple(g for g in task.study.domains.groups if g in task.risk.covariates(scenario))][name] = scenario
    kind, results = method.partition("_")[0], defaultdict[str, dict[str, Fractions]](dict)
    # Counts add these estimates to others, so under a bootstrap they must carry the draws of their ratios too.
    redraws = task.study.rule.redraws if task.every_cell else Redraws(task.study.rule.redraws.z)
    for groups, scenarios in alike.items():
        reads_part = any("part" in task.risk.covariates(scenario) for scenario in task.scenarios.values())
        if isinstance(task.source, Summarised) and (kind == "mixture" or reads_part):
            found, is_pooled = _of_rows(task, task.source, kind), np.zeros(len(domains), bool)
        else:
            parts, pool = _parts(task, groups)
            found, is_pooled = _of_domains(task, kind, parts, pool), np.diff(pool.indptr) > 1
        for name, fits in found.fits.items():
            if method in (kind, name):
                each = parametric(fits, task.risk, scenarios, found.members, task.n[domains], redraws, found.pool)
                results[name] |= {key: one.flagged(Flag.FITTED_BY_PARTS, is_pooled) for key, one in each.items()}
    for name, by_scenario in results.items():
        yield Answer(name, domains, {key: by_scenario[key] for key in task.scenarios})


def _of_rows(task: Task, source: Summarised, kind: str) -> _Components:
    """Each row of summaries is a component: a point if it has no spread, and otherwise the family by its moments."""
    parts, (exposure,) = source.parts, task.risk.exposures
    mean, variance = parts.means[exposure].value, parts.covariances[exposure, exposure].value
    fits = {}
    for family in FAMILIES:
        whole = fits[f"{kind}_{family}"] = fit_by_moments(family, mean, variance).with_points(variance == 0, mean)
        if kind == "mixture":
            fits[f"mixture_{family}_truncated"] = whole.within(*_bounds(task))
    pool = sparse.csr_array(parts.pool[task.fitted_domains] * parts.size.value[None, :])
    pool.eliminate_zeros()
    return _Components(fits, parts.members, pool)


def _of_domains(task: Task, kind: str, parts: Indices, pool: sparse.csr_array) -> _Components:
    """In a survey, the people under each exception are a component of their own; in a mixture, so are the unexposed."""
    has_others = task.risk.exceptions or any(scenario.removes_for for scenario in task.scenarios.values())
    if isinstance(task.source, Summarised) or not has_others:
        return _Components(_fitted(task, kind, parts).fits, task.members(parts), pool)
    spread, count = task.sample.spread(parts), len(parts)
    x, exception = numbers_of(spread.people, task.risk.exposures[0]), task.risk.exception_of(spread.people)
    kinds = len(task.risk.exceptions) + 2
    sort = np.where(exception > 0, exception + 1, (x == 0) & (kind == "mixture")).astype(np.intp)
    component = sort * count + spread.cell
    size = np.bincount(component, spread.weight, kinds * count)
    with np.errstate(all="ignore"):
        mean = np.nan_to_num(np.bincount(component, spread.weight * x, len(size)) / size)
        shares = np.nan_to_num(size.reshape(kinds, count) / size.reshape(kinds, count).sum(axis=0))
    observed = [Observed.of(x[rows][sort[rows] == 0], spread.weight[rows][sort[rows] == 0]) for rows in spread.slices()]
    observed += [Observed.of(np.zeros(0), np.zeros(0))] * (len(size) - count)
    fits = {
        name: fit.with_points(np.arange(len(size)) >= count, mean)
        for name, fit in _fits(observed, kind, _bounds(task)).items()
    }
    pool = sparse.hstack([pool * share[None, :] for share in shares], format="csr")
    pool.eliminate_zeros()
    return _Components(fits, Members(spread.people, component), pool)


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
        return _from_people(task.sample, exposure, tuple(domains), method, _bounds(task))
    parts = task.source.parts
    mean, variance = (moment[domains] for moment in parts.pooled_moments(exposure))
    fits = {f"standard_{family}": fit_by_moments(family, mean, variance) for family in FAMILIES}
    return _Fitted(fits, [])


def _bounds(task: Task) -> tuple[float, float]:
    study, name = task.study, task.question.name
    floor, bound = study.models[name].spec.truncation
    if bound := bound or study.config.mixture.truncate_at:
        return floor, bound
    if isinstance(task.source, Summarised):
        return 0, round_up(np.nanmax(task.source.rows["mean"] + 8 * np.sqrt(task.source.rows["variance"])))
    return 0, round_up(numbers_of(study.measured(name).people, task.risk.exposures[0]).max())


@functools.lru_cache(maxsize=4)  # a risk's outcomes share their fits
def _from_people(
    sample: Sample, exposure: str, domains: tuple[int, ...], kind: str, bounds: tuple[float, float]
) -> _Fitted:
    spread = sample.spread(np.array(domains))
    x = numbers_of(spread.people, exposure)
    observed = [Observed.of(x[rows], spread.weight[rows]) for rows in spread.slices()]
    return _Fitted(_fits(observed, kind, bounds), observed)


def _fits(observed: list[Observed], kind: str, bounds: tuple[float, float]) -> dict[str, Fits]:
    fits = {}
    for family in FAMILIES:
        if kind == "standard":
            fits[f"standard_{family}"] = fit_by_moments(family, *np.transpose([each.moments for each in observed]))
        else:
            whole = fits[f"mixture_{family}"] = fit_mixture(family, observed)
            fits[f"mixture_{family}_truncated"] = whole.within(*bounds)
    return fits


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
            x = np.linspace(0, _bounds(task)[1], CURVE_POINTS + 1)[1:]
            rows.add("densities", keys | {"method": name, "x": x, "density": np.exp(fits[-1].log_density(x)[0])})


def add_truncation(rows: Rows, task: Task, method: str) -> None:
    """The PAF of the whole population, against the bound."""
    if not _is_whole(task.fitted_domains, task) or task.risk.covariates(REMOVED):
        return
    bounds = _bounds(task)[1] * TRUNCATIONS
    for name, fits in _fitted(task, method, task.fitted_domains).fits.items():
        if fits.made[-1] and (method == "standard" or name.endswith("truncated")):
            truncated = Fits.of(fits.family, fits.parameters[-1], fits.zero_share[-1], bounds)
            estimate = parametric(replace(truncated, floor=fits.floor), task.risk, {PAF: REMOVED})[PAF].estimate.value
            keys = {"risk": task.question.name, "outcome": task.question.outcome, "method": name}
            rows.add("truncation", keys | {"truncate_at": bounds, "estimate": estimate})


def _is_whole(domains: Indices, task: Task) -> bool:
    return bool(domains[-1] == len(task.study.domains) - 1)
