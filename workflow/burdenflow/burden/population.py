"""The denominators of rates: the size of each domain, NaN where it is unknown."""

import functools

import numpy as np
import pandas as pd

from burdenflow.burden.cells import Cells
from burdenflow.core.columns import Floats
from burdenflow.errors import InputError
from burdenflow.estimate.study import Study
from burdenflow.estimate.summary_parts import summarised
from burdenflow.notation.formulas import parse
from burdenflow.schema.flags import Flag

LARGEST_POPULATION = 2e9
FAR = 1.5  # times larger or smaller than the survey's weights


def from_table(study: Study, cells: Cells) -> Floats:
    """Where a condition reads no group, the burden cannot follow it either, so the two still match."""
    condition = study.config.population
    if cells.is_wider.any() and set(parse(condition).names if condition else ()) <= set(study.config.groups):
        cell = study.domains.describe(cells.index[cells.is_wider.argmax()])
        raise InputError(
            f"for {cell}, it also counts people whom groups or population leave out. "
            "Give it a column for each group, and bands that end where the population does."
        )
    return np.where(cells.available, cells.into @ cells.value, np.nan)


def check_deaths(study: Study, sizes: Floats, deaths: Cells) -> None:
    dead = deaths.into @ deaths.value
    if np.any(too_many := deaths.available & (sizes > 0) & (dead > sizes)):
        raise InputError(
            f"{study.domains.describe(np.flatnonzero(too_many)[-1])} has more deaths than people. If the table is in "
            "thousands, add scale: 1000 to it. Otherwise check that both tables cover the same place."
        )


def compare_with_survey(study: Study, sizes: Floats) -> None:
    surveyed, is_population = _surveyed(study)
    ratio = sizes[-1] / surveyed[-1] if is_population else np.nan
    study.notes.add(Flag.POPULATION_MISMATCH, value=float(f"{ratio:.2g}"), when=ratio > FAR or ratio < 1 / FAR)


def from_survey(study: Study) -> Floats:
    sizes, is_population = _surveyed(study)
    if not is_population:
        study.notes.add(Flag.WEIGHTS_NO_POPULATION, value=np.nanmax(sizes, initial=0))
        return np.full(len(sizes), np.nan)
    return np.where(sizes > 0, sizes, np.nan)


def _surveyed(study: Study) -> tuple[Floats, bool]:
    """The sizes by the survey, and whether they can be those of a population."""
    if study.summaries is not None:
        sizes, people = functools.reduce(np.fmax, [summarised(study, name).population for name in study.models]), 100
    else:
        sizes, people = _weights_by_domain(study), len(study.everybody().rows)
    # Weights scaled to the sample's size, or stored with implied decimals, say nothing of the population's.
    return sizes, bool(2 * people < np.nanmax(sizes, initial=0) < LARGEST_POPULATION)


def _weights_by_domain(study: Study) -> Floats:
    """People whose group is unknown are shared out in proportion, so that every split adds up to the whole."""
    sizes = study.everybody().sums(np.ones(len(study.everybody().rows)))
    split = sum((2**place * study.domains.is_margin(name) for place, name in enumerate(study.config.groups)), 0 * sizes)
    known = pd.Series(sizes).groupby(split).transform("sum").to_numpy()
    return sizes * (sizes[-1] / np.where(known > 0, known, np.nan))
