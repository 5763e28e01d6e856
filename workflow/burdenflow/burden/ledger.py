"""The burden that goes with one survey: which outcomes and measures it has, and their cells."""

import difflib
import functools
import itertools
from dataclasses import replace

import numpy as np
import pandas as pd

from burdenflow.burden import population
from burdenflow.burden.cells import Cells, sum_cells
from burdenflow.config.model import looks_like_age
from burdenflow.config.outcomes import MEASURE_FAMILIES
from burdenflow.core.columns import Floats, Mask
from burdenflow.core.fractions import Estimates
from burdenflow.errors import InputError, listing, located, suggestion
from burdenflow.estimate.handover import Handover
from burdenflow.estimate.methods import main_estimates, tasks
from burdenflow.estimate.result_rows import Rows
from burdenflow.estimate.study import Question, Study
from burdenflow.notation.codes import fold
from burdenflow.schema.flags import Flag
from burdenflow.schema.layouts import ALL
from burdenflow.system.table_store import Tables

OLD = 80  # a survey with nobody of this age cannot speak for an open top band
NEAR = 6  # years past its oldest respondent, for which it still can


class Ledger:
    def __init__(self, study: Study, burden: Tables, handover: Handover = Handover()) -> None:  # noqa: B008
        self._handover = handover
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
        study.notes.add(Flag.AGE_NOT_GROUPED, when=_age_is_not_grouped(study, burden["readings"]))
        self.cells = functools.cache(self._cells)
        known = [*self.measures, *MEASURE_FAMILIES, *itertools.chain(*MEASURE_FAMILIES.values()), "dalys"]
        for name, model in study.models.items():
            for outcome, key in model.ratios:
                if key != ALL and fold(key) not in map(fold, known):
                    place = f"risks.{name}.outcomes.{outcome}.measures"
                    raise InputError(f"{place}: the burden has no measure '{key}'. {suggestion(key, known)}")

    def estimates(self, question: Question) -> Estimates:
        """As the job before handed them on; computed again where they were too large for that."""
        designs = [] if self.study.summaries is not None else [self.study.microdata.design]
        stored = self._handover.get(question.key, {design.name: design for design in designs})
        return stored or main_estimates(list(tasks(self.study, question)))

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
        for name in self.study.config.groups:
            self.study.notes.add(Flag.GROUP_WITHOUT_BURDEN, name, when=name not in cells.groups)
        return cells

    def beyond_survey(self, outcome: str, measure: str, where: str | None, oldest: float) -> Mask:
        """The cells whose burden includes people for whom the survey does not speak."""
        cells, age = self.cells(outcome, measure, where), self.study.config.age_group
        if oldest >= OLD or age is None:
            return cells.is_wider
        young = self._summed(self._rows[outcome, measure], where, f"`{age}` < {min(OLD, int(oldest) + NEAR)}")
        return young.is_wider | (young.value < cells.value)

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
    def _codes(self) -> dict[str, Floats]:
        return {} if self.study.summaries is not None else self.study.microdata.level_codes(self.study.domains)

    @functools.cached_property
    def population(self) -> tuple[Floats, bool]:
        """The size of each domain, and whether the sizes come from the survey."""
        if not len(self._population_rows):
            return population.from_survey(self.study), True
        with located("rates.population"):
            sizes = population.from_table(self.study, self._summed(self._population_rows))
            for outcome in (outcome for outcome in self.outcomes if self.has(outcome, "deaths")):
                population.check_deaths(self.study, sizes, self.cells(outcome, "deaths", self._widest(outcome)))
        population.compare_with_survey(self.study, sizes)
        return sizes, False

    def _widest(self, outcome: str) -> str | None:
        """Who can have the outcome, under any risk."""
        wheres = [m.spec.outcomes[outcome].where for m in self.study.models.values() if outcome in m.spec.outcomes]
        return " or ".join(f"({where})" for where in dict.fromkeys(wheres)) if all(wheres) else None

    def add_accounting(self, rows: Rows) -> None:
        for outcome in self.outcomes:
            where = self._widest(outcome)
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


def _age_is_not_grouped(study: Study, readings: pd.DataFrame) -> bool:
    """The survey has a variable of age, and a burden table was added up over its ages."""
    if study.summaries is not None or study.config.age_group or any(map(looks_like_age, study.config.groups)):
        return False
    summed = [each.removeprefix("summed over ") for each in readings["setting"] if each.startswith("summed over ")]
    return any(map(looks_like_age, study.microdata.people)) and any(map(looks_like_age, summed))
