"""One year's samples, and the estimates that its counts rest on."""

import functools
from collections.abc import Collection, Iterator, Mapping
from contextlib import contextmanager

import pandas as pd

from burdenflow.config import Config
from burdenflow.config.sample_choice import other_years, samples_for, several_samples
from burdenflow.config.surveys import sample_path
from burdenflow.core.fractions import Estimates
from burdenflow.core.intervals import IntervalRule
from burdenflow.core.smoothing import AreaGrid
from burdenflow.errors import InputError, listing, located
from burdenflow.estimate.given_fractions import given_estimates
from burdenflow.estimate.handover import Handover
from burdenflow.estimate.methods import main_estimates
from burdenflow.estimate.models import RiskModel, build_models
from burdenflow.estimate.questions import Question, Questions
from burdenflow.estimate.smoothed import can_be_smoothed, smoothed
from burdenflow.estimate.study import Study
from burdenflow.estimate.tasks import Task, tasks
from burdenflow.ingest.groups import domains_of
from burdenflow.ingest.sample_tables import tables_of
from burdenflow.ingest.variables import explaining
from burdenflow.notation.codes import fold
from burdenflow.schema.layouts import PAF
from burdenflow.schema.notes import Notes
from burdenflow.system.table_store import Tables


class SurveyYear:
    def __init__(
        self,
        config: Config,
        label: str,
        survey: Tables,
        models: Mapping[str, RiskModel] | None = None,
        store: Handover | None = None,
    ) -> None:
        self.config, self.label, self.notes = config, label, Notes(label)
        self.models = models or build_models(config)
        self.questions, self.domains = Questions(config, self.models), domains_of(config)
        self.rule = IntervalRule(**config.interval.model_dump(), seed=config.seed)
        self.grid = AreaGrid(self.domains, config.smoothed_group) if config.smoothed_group else None
        self.studies = {
            name: Study(config, label, name, tables_of(survey, name), self.models, self.notes)
            for name in config.surveys[label].by_name
        }
        self._store = store or Handover()
        self._last_tasks: tuple[tuple[str, ...], list[Task]] = (), []
        self.study_of = functools.cache(self._study_of)

    def _study_of(self, risk: str) -> Study:
        """The sample that measures a risk."""
        candidates = samples_for(self.config, self.label, risk)
        if len(candidates) == 1 and (self.config.risks[risk].sample or not candidates[0]):
            return self.studies[candidates[0]]
        exposure = self.config.risks[risk].exposure
        having = [
            name
            for name, study in self.studies.items()
            if (name in candidates if study.summaries is None else summarises(study.summaries, exposure))
        ]
        if len(having) > 1:
            raise InputError(several_samples(f"risks.{risk}", self.label, having))
        if not having:
            raise InputError(
                f"risks.{risk}: no sample of {self.label} has {listing(exposure)}. {other_years('risks.')}"
            )
        return self.studies[having[0]]

    @contextmanager
    def about(self, name: str, outcome: str | None = None) -> Iterator[None]:
        """Put the key and the survey in front of any problem."""
        studies = {self.study_of(risk) for risk in self.config.risks_of(name) if self.config.risks[risk].exposure}
        not_numeric = {
            k: v for study in studies if study.summaries is None for k, v in study.microdata.not_numeric.items()
        }
        path = f"{'joint' if name in self.config.joint else 'risks'}.{name}" + f".outcomes.{outcome}" * bool(outcome)
        sample = studies.pop().name if len(studies) == 1 else ""
        with located(f"{path}, in {sample_path(self.label, sample)}"), explaining(not_numeric):
            yield

    def tasks(self, question: Question) -> list[Task]:
        """For a single risk, or for risks that one sample measures together."""
        if self._last_tasks[0] != question.key:
            self._last_tasks = question.key, list(tasks(self.study_of(next(iter(question.members))), question))
        return self._last_tasks[1]

    def estimates(self, question: Question, smooth: bool = True) -> Estimates:
        """For a single risk, or for one block of a joint set. They are computed once, if they can be stored."""
        if question.is_given:
            return given_estimates(self.config, self.domains, question, self.rule.redraws)
        grid = self.grid if smooth else None
        key = (*question.key, "smoothed" if grid else "direct")
        designs = [study.microdata.design for study in self.studies.values() if study.summaries is None]
        if stored := self._store.get(key, {design.name: design for design in designs}):
            return stored
        found = (
            self.finished(question, self.estimates(question, smooth=False))
            if grid
            else main_estimates(self.tasks(question))
        )
        self._store.put(key, found)
        return found

    def finished(self, question: Question, direct: Estimates, subset: str = "") -> Estimates:
        """Smoothed, where the config asks for it and the data allow it. `subset` names some of the question's risks."""
        task = next(task for task in self.tasks(question) if PAF in task.scenarios or len(self.tasks(question)) == 1)
        return (
            smoothed(task, direct, self.grid, subset)
            if self.grid and can_be_smoothed(task, direct, self.grid)
            else direct
        )


def summarises(summaries: pd.DataFrame, variables: Collection[str]) -> bool:
    return set(map(fold, variables)) <= set(summaries["variable"].map(fold))
