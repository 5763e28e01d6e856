"""The simulation of smoothing: attributable deaths in 50 areas, from a clustered survey with small cells."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
import pandas as pd
from scipy.special import expit, logit

from burdenflow.core.columns import Floats, Indices
from burdenflow.core.design import cluster_design
from burdenflow.core.domains import Domains
from burdenflow.core.estimators.empirical import empirical
from burdenflow.core.intervals import IntervalRule, Summary
from burdenflow.core.sample import Sample
from burdenflow.core.scenarios import REMOVED, Affine, Clip, Scenario, Step
from burdenflow.core.smoothing import AreaGrid, Sizes, smooth
from burdenflow.core.uncertain import Uncertain
from burdenflow.schema.layouts import PAF
from burdenflow.validation.batches import PSU_SIZE, clustered_ranks, covers, exact_risk

AREAS, STRATA, CORRELATION = 50, 10, 0.05
AREA_SIZES = np.geomspace(1, 5, AREAS)
PREVALENCES = np.array([0.28, 0.26, 0.23, 0.2, 0.15, 0.1])  # by age band, in a typical area
DEATHS = np.outer(AREA_SIZES, [10, 20, 40, 80, 160, 320]).ravel()
DOMAINS = Domains({"area": [str(i) for i in range(AREAS)], "age": [str(i) for i in range(len(PREVALENCES))]})
GRID = AreaGrid(DOMAINS, "area")
LIGHT, HEAVY = 0.5, 1  # exposures; the study's ratio is that of HEAVY
SCENARIOS = {
    PAF: REMOVED,
    "half_quit": Scenario([Step("x", Affine(scale=0), share=0.5)]),
    "cut_down": Scenario([Step("x", Clip(ceiling=LIGHT))]),
}
RUNS_PER_SURVEY = 20  # one survey gives 50 intervals, and is slow to analyse
EXTREME = 5  # areas at each end


@dataclass(frozen=True)
class AreaSurvey:
    """A value for each respondent."""

    area: Indices
    age: Indices
    psu: Indices
    weight: Floats
    x: Floats

    @property
    def stratum(self) -> Indices:
        return self.area % STRATA


def smoothing(random: np.random.Generator, runs: int, n: int, ratio: float, area_sd: float) -> pd.DataFrame:
    """Each run draws a new country, and then a survey of it.

    `area_sd` is the SD between areas of the log odds of exposure, and of the log odds that an exposure is heavy.
    """
    scores = []
    for _ in range(max(runs // RUNS_PER_SURVEY, 2)):
        effects = random.normal(size=(2, AREAS, 1))
        exposed = expit(logit(PREVALENCES) + area_sd * effects[0])
        heavy = exposed * expit(area_sd * effects[1])
        truths = true_deaths(exposed, heavy, ratio)
        ranks = np.argsort(truths[PAF][:-1] / AREA_SIZES)
        extreme = np.append(ranks[:EXTREME], ranks[-EXTREME:])
        for method, scenario, found in attributable(drawn_survey(random, n, exposed, heavy), ratio):
            scores.append({"method": method, "scenario": scenario} | _score(found, truths[scenario], extreme))
    grouped = pd.DataFrame(scores).groupby(["method", "scenario"], sort=False)
    means = grouped.mean().join(grouped.sem().add_suffix("_mcse"))
    return means[sorted(means)].assign(runs=grouped.size()).reset_index()


def true_deaths(exposed: Floats, heavy: Floats, ratio: float) -> dict[str, Floats]:
    """For each scenario, in each area and then in the nation. The shares are of all people, by area and age."""
    all_light = 1 + exposed * (ratio**LIGHT - 1)
    observed = all_light + heavy * (ratio - ratio**LIGHT)
    after = {PAF: 1, "half_quit": (1 + observed) / 2, "cut_down": all_light}
    by_area = {name: GRID.into_areas @ (DEATHS * (1 - each / observed).ravel()) for name, each in after.items()}
    return {name: np.append(each, each.sum()) for name, each in by_area.items()}


def drawn_survey(random: np.random.Generator, n: int, exposed: Floats, heavy: Floats) -> AreaSurvey:
    """An area's number of PSUs follows its size. The weights vary, with a coefficient of variation of 0.42."""
    psus = n // PSU_SIZE
    area_of_psu = np.searchsorted(np.cumsum(AREA_SIZES) / AREA_SIZES.sum(), (np.arange(psus) + 0.5) / psus)
    area, age = np.repeat(area_of_psu, PSU_SIZE), random.integers(len(PREVALENCES), size=n)
    weight = (AREA_SIZES / np.bincount(area))[area] * random.lognormal(0, 0.4, n)
    rank = clustered_ranks(random, 1, psus, CORRELATION)[0]
    x = np.select([rank < heavy[area, age], rank < exposed[area, age]], [HEAVY, LIGHT], 0.0)
    return AreaSurvey(area, age, np.arange(n) // PSU_SIZE, weight, x)


def attributable(survey: AreaSurvey, ratio: float) -> Iterator[tuple[str, str, Summary]]:
    """For each method and scenario: the deaths of each area and then of the nation, as a report computes them."""
    count = len(survey.area)
    cell = DOMAINS.index({"area": survey.area, "age": survey.age}, count)
    design = cluster_design(survey.weight, survey.stratum, survey.psu)
    sample = Sample(design, np.arange(count), {"x": survey.x}, cell, DOMAINS.pool)
    direct = {name: each.estimate for name, each in empirical(sample, exact_risk(ratio), SCENARIOS).items()}
    nation = len(DOMAINS) - 1
    # A cell with nobody takes the nation's direct fraction, as under `borrow_across: [area]`.
    donors = np.where(sample.n == 0, DOMAINS.across(["area"]), np.arange(len(DOMAINS)))[GRID.index]
    reported = np.append(GRID.whole_areas, nation)
    into = DOMAINS.pool[reported][:, GRID.index]
    methods = {
        "direct": (direct, donors, sample.df[reported]),
        "smoothed": (_smoothed(sample, direct), GRID.index, np.full(len(reported), sample.df[nation])),
    }
    for method, (fractions, cells, df) in methods.items():
        for scenario, fraction in fractions.items():
            yield method, scenario, IntervalRule().count((fraction[cells] * DEATHS).summed(into), into @ DEATHS, df)


def _smoothed(sample: Sample, direct: dict[str, Uncertain]) -> dict[str, Uncertain]:
    observed = 1 / (1 - direct[PAF])
    after = {name: observed * (1 - fraction) for name, fraction in direct.items() if name != PAF}
    with np.errstate(all="ignore"):
        sizes = Sizes(sample.size, sample.n, sample.size.value**2 / sample.sums(sample.weight))
    found = smooth(GRID, observed, after, sizes, "simulation", "simulation")
    return {PAF: 1 - 1 / found.observed} | {name: 1 - each / found.observed for name, each in found.scenarios.items()}


def _score(found: Summary, true: Floats, extreme: Indices) -> dict[str, float]:
    covered, error = covers(found, true), found.estimate / true - 1
    return {
        "total_relative_bias": error[-1],
        "total_coverage": covered[-1],
        "area_coverage": covered[:-1].mean(),
        "extreme_area_coverage": covered[extreme].mean(),
        "area_relative_error": np.abs(error[:-1]).mean(),
    }
