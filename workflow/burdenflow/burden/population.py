"""The denominators of rates: the size of each domain, NaN where it is unknown."""

import numpy as np

from burdenflow.burden.cells import Cells
from burdenflow.core.columns import Floats
from burdenflow.errors import InputError
from burdenflow.estimate.study import Study
from burdenflow.estimate.survey_sizes import sizes_by
from burdenflow.estimate.survey_year import SurveyYear
from burdenflow.notation.formulas import parse
from burdenflow.schema.flags import Flag
from burdenflow.schema.layouts import ALL

LARGEST_POPULATION = 2e9
FAR = 1.5  # times larger or smaller than the survey's weights


def from_table(year: SurveyYear, cells: Cells) -> Floats:
    check_same_people(year, cells)
    return np.where(cells.available, cells.totals, np.nan)


def check_same_people(year: SurveyYear, cells: Cells) -> None:
    """For a denominator. A condition that reads no group cannot narrow the burden either, so the two still match."""
    condition = year.config.population
    if cells.is_wider.any() and set(parse(condition).names if condition else ()) <= set(year.config.groups):
        cell = year.domains.describe(cells.index[cells.is_wider.argmax()])
        raise InputError(
            f"for {cell}, it also counts people whom groups or population leave out. "
            "Give it a column for each group, and bands that end where the population does."
        )


def check_deaths(year: SurveyYear, sizes: Floats, deaths: Cells) -> None:
    if np.any(too_many := deaths.available & (sizes > 0) & (deaths.totals > sizes)):
        cell = year.domains.briefly(np.flatnonzero(too_many)[-1]) or "the whole population"
        raise InputError(
            f"in {cell} there are more deaths than people. If the table is in thousands, add scale: 1000 to it. "
            "Otherwise check that both tables cover the same place."
        )


def compare_with_survey(year: SurveyYear, sizes: Floats) -> None:
    for study in year.studies.values():
        surveyed = sizes_by(year, study)
        ratio = sizes[-1] / surveyed[-1] if _is_population(study, surveyed) else np.nan
        is_far = ratio > FAR or ratio < 1 / FAR
        year.notes.add(Flag.POPULATION_MISMATCH, study.name or ALL, float(f"{ratio:.2g}"), when=is_far)


def from_survey(year: SurveyYear) -> Floats:
    """From the first sample that records every group and whose weights add up to a population."""
    largest = 0.0
    for study in sorted(year.studies.values(), key=lambda study: len(study.lacking_groups)):
        sizes = sizes_by(year, study)
        if _is_population(study, sizes):
            year.notes.add(Flag.POPULATION_FROM_SAMPLE, study.name, when=study.name)
            return np.where(sizes > 0, sizes, np.nan)
        largest = max(largest, np.nanmax(sizes, initial=0))
    year.notes.add(Flag.WEIGHTS_NO_POPULATION, value=largest)
    return np.full(len(year.domains), np.nan)


def _is_population(study: Study, sizes: Floats) -> bool:
    """Weights scaled to the sample's size, or stored with implied decimals, say nothing of the population's."""
    people = 100 if study.summaries is not None else len(study.everybody().rows)
    return bool(2 * people < np.nanmax(sizes, initial=0) < LARGEST_POPULATION)
