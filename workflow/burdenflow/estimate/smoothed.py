"""Replace the areas' direct estimates by smoothed ones. The model is in `core/smoothing.py`."""

from dataclasses import replace
from typing import Any

import numpy as np

from burdenflow.config.places import FEWEST_TO_SMOOTH
from burdenflow.core.fractions import PART, Estimates, Fractions
from burdenflow.core.scenarios import OBSERVED, REMOVED
from burdenflow.core.smoothing import AreaGrid, Sizes, smooth
from burdenflow.errors import InputError
from burdenflow.estimate.summary_parts import Summarised
from burdenflow.estimate.tasks import Task
from burdenflow.schema.flags import Flag
from burdenflow.schema.layouts import PAF

SMOOTHED = "smoothed"


def can_be_smoothed(task: Task, direct: Estimates, grid: AreaGrid) -> bool:
    """Smoothing weighs each area's survey error, so it needs a method and a sample that show one."""
    paf = direct.fractions[PAF]
    if grid.group in task.study.lacking_groups:
        return False
    if paf.where(Flag.RISK_ERROR_ONLY).any() or not np.any(task.n[grid.whole_areas] > 0):
        task.study.notes.add(Flag.METHOD_SKIPPED, f"{task.question.name}: {SMOOTHED}")
        return False
    question = task.question
    for scenario in (*question.scenarios.values(), *question.parts.values()):
        package: Any = (
            scenario if question.is_joint and scenario is not REMOVED else dict.fromkeys(question.members, scenario)
        )
        if any(grid.group in risk.covariates(package.get(name, OBSERVED)) for name, risk in question.members.items()):
            raise InputError(
                f"a ratio, a scenario or a condition depends on '{grid.group}', and smoothing would spread it over the "
                "other areas. Remove that, or areas.smooth."
            )
    if (surveyed := np.sum(task.n[grid.whole_areas] > 0)) < FEWEST_TO_SMOOTH:
        raise InputError(
            f"smoothing needs respondents in {FEWEST_TO_SMOOTH} areas, and {surveyed} have any. Remove areas.smooth."
        )
    return True


def smoothed(task: Task, direct: Estimates, grid: AreaGrid, subset: str = "") -> Estimates:
    source, paf, domains = task.source, direct.fractions[PAF], task.study.domains
    weights = source.parts.size.summed(source.parts.pool) if isinstance(source, Summarised) else source.size
    survey = source.name if isinstance(source, Summarised) else source.design.name
    observed = 1 / (1 - paf.estimate)
    after = {name: observed * (1 - each.estimate) for name, each in direct.fractions.items() if name != PAF}
    # All outcomes of a risk err with the one exposure. That overstates the model's error a little where curves differ.
    names = f"{task.study.year} {task.question.key} {subset}", f"{survey} {task.question.name}"
    found = smooth(grid, observed, after, Sizes(weights, task.n, task.effective_n), *names)
    estimates = {PAF: 1 - 1 / found.observed} | {
        name: 1 - each / found.observed for name, each in found.scenarios.items()
    }

    nation, is_area = domains.across([grid.group]), ~domains.is_margin(grid.group)
    if parts := [name for name in estimates if name.startswith(PART)]:
        # Smoothing is not linear, so the parts miss their sum by a little. They share that as they share the nation's.
        gap = estimates[PAF] - sum(estimates[name] for name in parts)
        sizes = np.abs([direct.fractions[name].estimate.value[nation] for name in parts])
        for name, share in zip(parts, sizes / np.where(sizes.sum(axis=0) > 0, sizes.sum(axis=0), 1), strict=True):
            estimates[name] = estimates[name] + gap * share

    area = np.minimum(domains.places[grid.group], len(grid.whole_areas) - 1)
    respondents = np.where(is_area, task.n[grid.whole_areas][area], np.inf)
    unsmoothed = is_area & (found.national_weights[area] == 0)

    def of_area(name: str, each: Fractions) -> Fractions:
        """An area's figure rests on all its respondents and on the national cell, whose flags it takes."""
        flags = {flag: where[nation] for flag, where in each.flags.items()}
        result = Fractions(estimates[name], np.minimum(respondents, each.n[nation]), each.df[nation], flags)
        result = result.flagged(Flag.NO_SURVEY_VARIANCE, unsmoothed & each.where(Flag.NO_SURVEY_VARIANCE))
        return result.flagged(Flag.AREA_NOT_SURVEYED, (respondents == 0) & ~np.isnan(estimates[name].value))

    fractions = {name: of_area(name, each) for name, each in direct.fractions.items()}
    if lacking := task.study.lacking_groups:
        fractions = {name: each.borrowing(domains.across(lacking)) for name, each in fractions.items()}
    return replace(
        direct, method=SMOOTHED, fractions=fractions, basis=(direct.method,), national_weights=found.national_weights
    )
