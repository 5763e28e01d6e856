"""Check a project's data against its config without estimating, and list every problem at once."""

import numpy as np
import pandas as pd

from burdenflow.burden.all_causes import check_linked
from burdenflow.burden.counts import donors
from burdenflow.burden.ledger import Ledger
from burdenflow.burden.life_expectancy import LifeTables
from burdenflow.burden.rates import Rates
from burdenflow.config import Config
from burdenflow.core.sample import Sample
from burdenflow.errors import Problems
from burdenflow.estimate.accounting import note_block
from burdenflow.estimate.contingency import check_contingency
from burdenflow.estimate.diagnostics import diagnose
from burdenflow.estimate.joint_blocks import blocks_of
from burdenflow.estimate.methods import main_method, methods_for
from burdenflow.estimate.models import build_models
from burdenflow.estimate.questions import Question
from burdenflow.estimate.survey_year import SurveyYear
from burdenflow.ingest.burden import ingest_burden
from burdenflow.ingest.survey import ingest_survey
from burdenflow.schema.layouts import ALL
from burdenflow.schema.notes import Notes


def check_project(config: Config) -> pd.DataFrame:
    """Returns the warnings."""
    problems, notes, models, burden = Problems(), [Notes(ALL).table()], None, None
    with problems.gathering():
        models = build_models(config)
    if config.burden:
        with problems.gathering():
            burden = ingest_burden(config)
    for label in config.surveys:
        with problems.gathering():
            survey = ingest_survey(config, label)
            notes += [survey["notes"]] if "notes" in survey else []
            if models:
                year, ledger = SurveyYear(config, label, survey, models), None
                with problems.gathering():
                    if ledger := Ledger(year, burden) if burden else None:
                        check_linked(ledger)
                        Rates(ledger)
                        LifeTables(ledger)
                for name in config.names_in(label):
                    for question in year.questions.about(name):
                        _check_question(year, ledger, question, problems)
                notes.append(year.notes.table())
            if config.contingency:
                check_contingency(config, label, survey)
    problems.raise_any()
    return pd.concat(notes, ignore_index=True)


def _check_question(year: SurveyYear, ledger: Ledger | None, question: Question, problems: Problems) -> None:
    name, burdens = question.name, []
    for measure in ledger.measures if ledger else []:
        with problems.gathering():
            if ledger and ledger.has(question.outcome, measure):
                burdens.append(ledger.cells(question.outcome, measure, question.where))
    with problems.gathering(), year.about(name, question.outcome):
        if question.is_given:
            year.estimates(question)
        elif question.is_joint:
            for block in blocks_of(year, question):
                if block.study and block.by_person:
                    note_block(year, block.study, block.question())
        else:
            study = year.study_of(name)
            methods_for(study, name)
            main_method(study, name)
            for task in year.tasks(question):
                diagnose(task)
                n = task.source.n if isinstance(task.source, Sample) else 1.0 * task.source.available
                pooled = [*study.lacking_groups, *([year.grid.group] if year.grid else [])]
                for cells in burdens:
                    donors(year, cells, np.asarray(n == 0)[year.domains.across(pooled)])
