"""Find estimates whose survey error is 0 only because the sample cannot show it.

That happens when nobody in a cell is exposed, or when all of its people come from one PSU. An error of 0 is right for a
census, for summaries that are declared exact, and where a scenario or a ratio cannot touch the cell at all.
"""

from typing import Any

import numpy as np
import pandas as pd

from burdenflow.core.columns import Columns, Indices, Mask, count_of, numbers_of, replaced
from burdenflow.core.error_sources import Kind
from burdenflow.core.fractions import Fractions
from burdenflow.core.risk import RelativeRisk
from burdenflow.core.sample import Sample
from burdenflow.core.scenarios import OBSERVED, REMOVED, Scenario
from burdenflow.estimate.tasks import Task
from burdenflow.schema.flags import Flag


def flag_vanished_error(task: Task, scenario: str, domains: Indices, fractions: Fractions) -> Fractions:
    estimate = fractions.estimate
    vanished = estimate.variance(Kind.SURVEY) <= (1e-7 * estimate.value) ** 2 + 1e-24
    # A part of a split that holds nobody of a cell says nothing about the cell's own error.
    vanished &= ~fractions.where(Flag.RISK_ERROR_ONLY) & (scenario not in task.question.parts)
    if vanished.any():
        vanished &= _should_vary(task, task.scenarios[scenario])[domains]
    if np.any(constant := vanished & (np.abs(estimate.value) > 1e-12)):
        # A shift along an exponential curve averts the same share whatever the exposures are.
        vanished &= ~(constant & _exposure_varies(task)[domains])
    return fractions.flagged(Flag.NO_SURVEY_VARIANCE, vanished)


def _exposure_varies(task: Task) -> Mask:
    if isinstance(task.source, Sample):
        ratios = task.risk.under(task.question.observed, task.source.people)({})
        mean = task.source.total_of(ratios) / task.source.size
        return mean.variance(Kind.SURVEY) > (1e-7 * mean.value) ** 2
    parts = task.source.parts
    return parts.any_by_domain(
        sum((mean.variance(Kind.SURVEY) for mean in parts.means.values()), 0 * parts.size.value) > 0
    )


def _should_vary(task: Task, scenario: Any) -> Mask:
    """The domains with somebody who was sampled, and for whom another exposure would give another fraction."""
    if isinstance(task.source, Sample):
        people, part, pool = task.source.people, task.source.cell, task.source.pool
        sampled = ~task.source.design.is_certain(task.source.rows)
    else:
        parts = task.source.parts
        part, pool = parts.members.part, parts.pool
        people = {**parts.members.people, **{name: mean.value[part] for name, mean in parts.means.items()}}
        sampled = ~task.source.is_exact[part]
    members = task.question.members
    package = scenario if task.question.is_joint and scenario is not REMOVED else dict.fromkeys(members, scenario)
    matters = np.zeros(len(part), bool)
    for name, own in package.items():
        risk = members[name] if task.question.is_joint else task.risk
        matters |= _exposure_matters(risk, own, people, task.study.models[name].levels)
    return pool @ np.bincount(part, sampled & matters, pool.shape[1]) > 0


def _exposure_matters(risk: RelativeRisk, scenario: Scenario, people: Columns, levels: list[str]) -> Mask:
    matters, count = np.zeros(count_of(people), bool), count_of(people)
    for name in risk.exposures:
        if levels:
            trials: list[Any] = [pd.Categorical.from_codes(np.full(count, i), levels) for i in range(len(levels))]
        else:
            known = np.append(numbers_of(people, name), [0, *risk.corners(OBSERVED), *risk.corners(scenario)])
            low, high = np.nanmin(known), np.nanmax(known)
            trials = [np.full(count, x) for x in (low, (low + high) / 2, high, 2 * high - low + 1)]
        for trial in trials:
            with np.errstate(all="ignore"):
                before, after = (risk.under(s, replaced(people, name, trial))({}) for s in (OBSERVED, scenario))
                matters |= np.abs(after / before - 1) > 1e-12
    return matters
