"""The burden that goes with one year's surveys: which outcomes and measures it has, and their cells."""

import difflib
import functools
import itertools
from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd

from burdenflow.burden import population
from burdenflow.burden.cells import Cells, sum_cells
from burdenflow.config import Config
from burdenflow.config.model import looks_like_age
from burdenflow.config.outcomes import MEASURE_FAMILIES
from burdenflow.core.columns import Floats, Mask
from burdenflow.errors import InputError, listing, located, suggestion
from burdenflow.estimate.questions import any_of_conditions
from burdenflow.estimate.result_rows import Rows
from burdenflow.estimate.survey_year import SurveyYear
from burdenflow.ingest import probes
from burdenflow.ingest.coverage import Coverage
from burdenflow.notation.codes import fold
from burdenflow.schema.flags import Flag
from burdenflow.schema.layouts import ALL
from burdenflow.system.table_store import Tables

OLD = 80  # a survey with nobody of this age cannot speak for an open top band
NEAR = 6  # years past its oldest respondent, for which it still can


class Ledger:
    def __init__(self, year: SurveyYear, burden: Tables) -> None:
        self.year, self.config, self.burden_year = year, year.config, year.config.burden_year(year.label)
        self.tables = burden
        self._coverage: dict[Any, Coverage] = {}
        self._risks = [year.models[name].spec for name in self.config.names_in(year.label) if name in year.models]
        self.outcomes = list(dict.fromkeys(name for risk in self._risks for name in risk.outcomes))
        self._rows = _by_series(burden["burden_rows"], self.outcomes, self.config)
        self.measures = sorted(
            {measure for _, measure in self._rows}, key=lambda measure: (measure != "deaths", measure)
        )
        self.cells, self.all_causes = functools.cache(self._cells), functools.cache(self._all_causes)
        year.notes.add(Flag.AGE_NOT_GROUPED, when=self._age_is_not_grouped())
        for doubt in burden.get("doubts", pd.DataFrame()).to_dict("records"):
            applies = pd.isna(doubt["year"]) or doubt["year"] == self.burden_year
            year.notes.add(Flag(doubt["flag"]), doubt["subject"], when=applies)
        known = [*self.measures, *MEASURE_FAMILIES, *itertools.chain(*MEASURE_FAMILIES.values()), "dalys"]
        known += list(burden["burden_rows"]["measure"].unique())
        for name, model in year.models.items():
            for outcome, key in model.ratios:
                if key != ALL and fold(key) not in map(fold, known):
                    place = f"risks.{name}.outcomes.{outcome}.measures"
                    raise InputError(f"{place}: the burden has no measure '{key}'. {suggestion(key, known)}")

    def has(self, outcome: str, measure: str) -> bool:
        return (outcome, measure) in self._rows

    def of_year(self, rows: pd.DataFrame) -> pd.DataFrame:
        if not np.any(chosen := rows["year"] == self.burden_year):
            files, years = listing(rows["file"].unique()), listing(sorted(rows["year"].unique()), 12)
            raise InputError(
                f"{files} has no year {self.burden_year}, only {years}. "
                f"Add that year, or pair the survey with another: surveys.{self.year.label}.burden_year."
            )
        return rows[chosen]

    def _cells(self, outcome: str, measure: str, where: str | None = None) -> Cells:
        with located(f"burden: {measure} from {outcome} in {self.burden_year}"):
            cells = self._summed(self._rows[outcome, measure], where)
        for name in self.config.groups:
            is_expected = name in self.config.inequality
            self.year.notes.add(Flag.GROUP_WITHOUT_BURDEN, name, when=name not in cells.groups and not is_expected)
        return cells

    def _all_causes(self, measure: str) -> Cells | None:
        rows = self.tables.get("all_cause_rows")
        if rows is None or not np.any(chosen := rows["measure"] == measure):
            return None
        with located(f"all_causes: {measure} in {self.burden_year}"):
            cells = self._summed(rows[chosen])
            population.check_same_people(self.year, cells)
        return cells

    def beyond_survey(self, outcome: str, measure: str, where: str | None, oldest: float) -> Mask:
        """The cells whose burden includes people for whom the survey does not speak."""
        cells, age = self.cells(outcome, measure, where), self.config.age_group
        if oldest >= OLD or age is None:
            return cells.is_wider
        young = self._summed(self._rows[outcome, measure], where, f"`{age}` < {min(OLD, int(oldest) + NEAR)}")
        return young.is_wider | (young.value < cells.value)

    def _summed(self, rows: pd.DataFrame, *conditions: str | None) -> Cells:
        groups = self.config.groups
        cells = sum_cells(
            self.of_year(rows),
            groups,
            self.year.domains,
            [self.config.population, *conditions],
            self._codes,
            self._coverage,
        )
        return replace(
            cells, is_wider=cells.is_wider | any(self._narrows(name) for name in groups if name not in cells.groups)
        )

    def is_inside(self, rows: pd.DataFrame) -> Mask:
        """Which rows the condition `population` allows, wholly or in part."""
        groups = {name: group for name, group in self.config.groups.items() if rows[f"group:{name}"].notna().all()}
        given = probes.probe(groups, rows, probes.grids(groups, rows), self._codes)
        return probes.by_row(given, probes.meets(given, [self.config.population]) != 0, len(rows)) > 0

    def _narrows(self, group: str) -> bool:
        """Whether a table without this group counts people who are outside the population."""
        if group == self.config.age_group and self.config.groups[group].breaks[0] > 0:
            return True
        return any(
            study.microdata.narrows(group) if study.summaries is None else study.summaries[f"outside:{group}"].any()
            for study in self.year.studies.values()
        )

    @functools.cached_property
    def _codes(self) -> dict[str, Floats]:
        surveys = [study.microdata for study in self.year.studies.values() if study.summaries is None]
        return {
            name: codes for each in reversed(surveys) for name, codes in each.level_codes(self.year.domains).items()
        }

    def _age_is_not_grouped(self) -> bool:
        """A survey has a variable of age, and a burden table was added up over its ages."""
        if self.config.age_group or any(map(looks_like_age, self.config.groups)):
            return False
        settings = self.tables["readings"]["setting"]
        summed = [each.removeprefix("summed over ") for each in settings if each.startswith("summed over ")]
        variables = [name for s in self.year.studies.values() if s.summaries is None for name in s.microdata.people]
        return any(map(looks_like_age, variables)) and any(map(looks_like_age, summed))

    @functools.cached_property
    def population(self) -> tuple[Floats, bool]:
        """The size of each domain, and whether the sizes come from a survey."""
        rows = self.tables.get("population_rows", pd.DataFrame())
        if not len(rows):
            return population.from_survey(self.year), True
        with located("rates.population"):
            sizes = population.from_table(self.year, self._summed(rows))
            for outcome in (outcome for outcome in self.outcomes if self.has(outcome, "deaths")):
                population.check_deaths(self.year, sizes, self.widest(outcome, "deaths"))
            if deaths := self.all_causes("deaths"):
                population.check_deaths(self.year, sizes, deaths)
        population.compare_with_survey(self.year, sizes)
        return sizes, False

    def widest(self, outcome: str, measure: str) -> Cells:
        """Among everybody who can have the outcome by any risk."""
        where = any_of_conditions(risk.outcomes[outcome].where for risk in self._risks if outcome in risk.outcomes)
        return self.cells(outcome, measure, where)

    def add_accounting(self, rows: Rows) -> None:
        for outcome in self.outcomes:
            for measure in self.measures:
                if not self.has(outcome, measure):
                    self.year.notes.add(Flag.OUTCOME_WITHOUT_BURDEN, f"{outcome}: {measure}")
                    continue
                cells, table = self.widest(outcome, measure), self.of_year(self._rows[outcome, measure])
                by_status = table.groupby("status", observed=True)["value"].sum()
                counts = {
                    "read": table["value"].sum(),
                    "outside_population": by_status.get("outside_population", 0) + cells.left_out,
                    "unknown_group": by_status.get("unknown_group", 0),
                    "used": cells.value.sum(),
                    "redistributed": cells.redistributed,
                }
                keys = {"outcome": outcome, "measure": measure, "burden_year": self.burden_year}
                rows.add("burden_accounting", keys | counts)
        quality = self.tables.get("ill_defined_rows", pd.DataFrame(columns=["year"]))
        for row in quality[quality["year"] == self.burden_year].drop(columns="year").to_dict("records"):
            share = row["ill_defined"] / row["all_causes"] if row["all_causes"] else np.nan
            rows.add("cause_quality", {**row, "burden_year": self.burden_year, "share": share})


def _by_series(rows: pd.DataFrame, outcomes: list[str], config: Config) -> dict[tuple[str, str], pd.DataFrame]:
    """The rows of each of these outcomes and each measure. A name that nearly matches is taken for a slip."""
    known = dict.fromkeys(name for risk in config.risks.values() for name in risk.outcomes)
    named = {found: name for found in rows["outcome"].unique() for name in known if fold(name) == fold(found)}
    unused = sorted(set(rows["outcome"].unique()) - set(named))
    for name in (name for name in outcomes if name not in named.values()):
        if not named or difflib.get_close_matches(fold(name), map(fold, unused), cutoff=0.85):
            raise InputError(
                f"burden: there are no counts for the outcome '{name}', but there are for {listing(unused, 10)}. "
                f"Use the same name, or map it: outcomes: {{name in the file: {name}}}."
            )
    rows = rows.assign(outcome=rows["outcome"].map(named))
    return dict(list(rows[rows["outcome"].isin(outcomes)].groupby(["outcome", "measure"], observed=True)))
