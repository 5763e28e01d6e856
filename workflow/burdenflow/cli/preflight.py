"""Check a project's data against its config without estimating, and list every problem at once."""

import numpy as np
import pandas as pd

from burdenflow.burden.counts import donors
from burdenflow.burden.ledger import Ledger
from burdenflow.burden.rates import RateWriter
from burdenflow.config import Config
from burdenflow.core.sample import Sample
from burdenflow.errors import Problems
from burdenflow.estimate.contingency import check_contingency
from burdenflow.estimate.diagnostics import diagnose
from burdenflow.estimate.methods import methods_for, tasks
from burdenflow.estimate.models import build_models
from burdenflow.estimate.study import Study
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
    for year in config.surveys:
        with problems.gathering():
            survey = ingest_survey(config, year)
            notes += [survey["notes"]] if "notes" in survey else []
            if models:
                study, ledger = Study(config, year, survey, models), None
                with problems.gathering():
                    ledger = Ledger(study, burden) if burden else None
                    if ledger:
                        RateWriter(ledger)
                for name in [*config.risks, *config.joint]:
                    _check_risk(study, ledger, name, problems)
                notes.append(study.notes.table())
            if config.contingency:
                check_contingency(config, year, survey)
    problems.raise_any()
    return pd.concat(notes, ignore_index=True)


def _check_risk(study: Study, ledger: Ledger | None, name: str, problems: Problems) -> None:
    with problems.gathering(), study.about(name):
        methods_for(study, name)
    for _, question in study.questions(name):
        burdens = []
        for measure in ledger.measures if ledger else []:
            with problems.gathering():
                if ledger and ledger.has(question.outcome, measure):
                    burdens.append(ledger.cells(question.outcome, measure, question.where))
        with problems.gathering(), study.about(name, question.outcome):
            for task in tasks(study, question):
                diagnose(task)
                n = task.source.n if isinstance(task.source, Sample) else 1.0 * task.source.available
                for cells in burdens:
                    donors(study, cells, np.asarray(n == 0))
