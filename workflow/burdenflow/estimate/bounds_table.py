"""Sharp bounds beside the approximate method: how far off a mean and a variance can leave it."""

import numpy as np

from burdenflow.core.columns import numbers_of, take
from burdenflow.core.estimators.bounds import sharp_bounds
from burdenflow.core.sample import Sample
from burdenflow.core.scenarios import OBSERVED
from burdenflow.core.weighted import round_down, round_up
from burdenflow.errors import InputError
from burdenflow.estimate.result_rows import Rows
from burdenflow.estimate.tasks import Task
from burdenflow.schema.flags import Flag


def add_bounds(rows: Rows, task: Task, keys: dict[str, str]) -> None:
    (exposure,), domains, parts = task.risk.exposures, task.fitted_domains, task.parts()
    limits = task.study.models[task.question.name].spec.range
    if isinstance(task.source, Sample):
        x = numbers_of(task.sample.people, exposure)
        limits = limits or (round_down(x.min()), round_up(x.max()))
    elif not limits:
        raise InputError("bounds from summaries need the exposure's lowest and highest value. Add range: [low, high].")
    members = task.members(domains)
    means, variances = (moment[domains] for moment in parts.pooled_moments(exposure))
    for name, scenario in task.scenarios.items():
        typical = members.first_of_each(len(domains), task.risk.covariates(scenario))
        trials = [{exposure: np.full(len(domains), x)} for x in np.linspace(*limits, 5)]
        varies = np.any(
            [members.differ(task.risk, each, trials, len(domains)) for each in (OBSERVED, scenario)], axis=0
        )
        lower, upper = np.transpose(
            [
                sharp_bounds(means[row], variances[row], limits, task.risk, scenario, take(typical, np.array([row])))
                if parts.n[domain] != 0 and not varies[row]
                else (np.nan, np.nan)
                for row, domain in enumerate(domains)
            ]
        )
        n = parts.n[domains]
        flags = {Flag.NO_PEOPLE: n == 0, Flag.RISK_VARIES: varies, Flag.NO_FIT: np.isnan(lower) & ~varies & (n != 0)}
        values = {"n": n, "range_min": limits[0], "range_max": limits[1], "lower": lower, "upper": upper}
        rows.add("bounds", keys | {"scenario": name} | values, domains, flags)
