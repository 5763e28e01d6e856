"""The burden that goes with one survey: which outcomes and measures it has, and their cells."""

import difflib
import functools
import itertools
from dataclasses import replace

import numpy as np
import pandas as pd

from burdenflow.burden import population
from burdenflow.burden.cells import Cells, sum_cells
from burdenflow.config.outcomes import MEASURE_FAMILIES
from burdenflow.core.columns import Floats, numbers_of
from burdenflow.errors import InputError, listing, located, suggestion
from burdenflow.estimate.result_rows import Rows
from burdenflow.estimate.study import Study
from burdenflow.notation.codes import fold
from burdenflow.schema.flags import Flag
from burdenflow.schema.layouts import ALL
from burdenflow.system.table_store import Tables

OLD = 75  # a survey that stops short of this age cannot speak for an open top band


class Ledger:
    def __init__(self, study: Study, burden: Tables) -> None:
        self.study, self.year = study, study.config.burden_year(study.year)
        self._population_rows = burden.get("population_rows", pd.DataFrame())
        self.outcomes = list(dict.fromkeys(name for model in study.models.values() for name in model.spec.outcomes))
        rows = burden["burden_rows"]
        named = {
            found: name for found in rows["outcome"].unique() for name in self.outcomes if fold(name) == fold(found)
        }
        unused = sorted(set(rows["outcome"].unique()) - set(named))
        for name in set(self.outcomes) - set(named.values()):
            if not named or difflib.get_close_matches(fold(name), map(fold, unused), cutoff=0.85):
                raise InputError(
                    f"burden: there are no counts for the outcome '{name}', but there are for {listing(unused, 10)}. "
                    f"Use the same name, or map it: outcomes: {{name in the file: {name}}}."
                )
        rows = rows.assign(outcome=rows["outcome"].map(named)).dropna(subset="outcome")
        self._rows = dict(list(rows.groupby(["outcome", "measure"], observed=True)))
        self.measures = sorted(
            {measure for _, measure in self._rows}, key=lambda measure: (measure != "deaths", measure)
        )
        self.cells = functools.cache(self._cells)
        known = [*self.measures, *MEASURE_FAMILIES, *itertools.chain(*MEASURE_FAMILIES.values()), "dalys"]
        for name, model in study.models.items():
            for outcome, key in model.ratios:
                if key != ALL and fold(key) not in map(fold, known):
                    place = f"risks.{name}.outcomes.{outcome}.measures"
                    raise InputError(f"{place}: the burden has no measure '{key}'. {suggestion(key, known)}")

    def has(self, outcome: str, measure: str) -> bool:
        return (outcome, measure) in self._rows

    def _of_year(self, rows: pd.DataFrame) -> pd.DataFrame:
        if not np.any(chosen := rows["year"] == self.year):
            files, years = listing(rows["file"].unique()), listing(sorted(rows["year"].unique()), 12)
            raise InputError(
                f"{files} has no year {self.year}, only {years}. "
                f"Add that year, or pair the survey with another: surveys.{self.study.year}.burden_year."
            )
        return rows[chosen]

    def _cells(self, outcome: str, measure: str, where: str | None = None) -> Cells:
        with located(f"burden: {measure} from {outcome} in {self.year}"):
            cells = self._summed(self._rows[outcome, measure], where)
            if self._lacks_the_old:  # the top band's fraction then comes from its younger part alone
                young = self._summed(self._rows[outcome, measure], where, f"`{self.study.config.age_group}` < {OLD}")
                cells = replace(cells, is_wider=young.is_wider | (young.value < cells.value))
        for name in self.study.config.groups:
            self.study.notes.add(Flag.GROUP_WITHOUT_BURDEN, name, when=name not in cells.groups)
        return cells

    def _summed(self, rows: pd.DataFrame, *conditions: str | None) -> Cells:
        study, groups = self.study, self.study.config.groups
        cells = sum_cells(
            self._of_year(rows), groups, study.domains, [study.config.population, *conditions], self._codes
        )
        return replace(
            cells, is_wider=cells.is_wider | any(self._narrows(name) for name in groups if name not in cells.groups)
        )

    def _narrows(self, group: str) -> bool:
        """Whether a table without this group counts people who are outside the population."""
        if group == self.study.config.age_group and self.study.config.groups[group].breaks[0] > 0:
            return True
        if self.study.summaries is not None:
            return bool(self.study.summaries[f"outside:{group}"].any())
        return self.study.microdata.narrows(group)

    @functools.cached_property
    def _lacks_the_old(self) -> bool:
        age = self.study.config.age_group
        if age is None or self.study.summaries is not None:
            return False
        return bool(np.nanmax(numbers_of(self.study.microdata.people, age)) < OLD - 1)

    @functools.cached_property
    def _codes(self) -> dict[str, Floats]:
        return {} if self.study.summaries is not None else self.study.microdata.level_codes(self.study.domains)

    @functools.cached_property
    def population(self) -> tuple[Floats, bool]:
        """The size of each domain, and whether the sizes come from the survey."""
        if not len(self._population_rows):
            return population.from_survey(self.study), True
        with located("rates.population"):
            return population.from_table(self.study, self._summed(self._population_rows)), False

    def add_accounting(self, rows: Rows) -> None:
        for outcome in self.outcomes:
            wheres = [m.spec.outcomes[outcome].where for m in self.study.models.values() if outcome in m.spec.outcomes]
            where = " or ".join(f"({where})" for where in dict.fromkeys(wheres)) if all(wheres) else None
            for measure in self.measures:
                if not self.has(outcome, measure):
                    self.study.notes.add(Flag.OUTCOME_WITHOUT_BURDEN, f"{outcome}: {measure}")
                    continue
                cells, table = self.cells(outcome, measure, where), self._of_year(self._rows[outcome, measure])
                by_status = table.groupby("status", observed=True)["value"].sum()
                counts = {
                    "read": table["value"].sum(),
                    "outside_population": by_status.get("outside_population", 0) + cells.left_out,
                    "unknown_group": by_status.get("unknown_group", 0),
                    "used": cells.value.sum(),
                }
                rows.add(
                    "burden_accounting", {"outcome": outcome, "measure": measure, "burden_year": self.year} | counts
                )
