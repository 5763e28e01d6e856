"""Account for every record of a sample, and say which sample stands behind each risk."""

from collections.abc import Sequence

import numpy as np

from burdenflow.core.columns import Mask, is_missing
from burdenflow.estimate.diagnostics import diagnose
from burdenflow.estimate.joint_blocks import blocks_of
from burdenflow.estimate.questions import Question
from burdenflow.estimate.result_rows import Rows
from burdenflow.estimate.study import Study
from burdenflow.estimate.summary_parts import rows_of, summarised
from burdenflow.estimate.survey_year import SurveyYear
from burdenflow.schema.flags import Flag
from burdenflow.schema.layouts import ALL

MOST_LOST = 1 / 5


def add_accounting(rows: Rows, year: SurveyYear, questions: Sequence[Question]) -> None:
    """For the questions of one risk."""
    name = questions[0].name
    study, spec = year.study_of(name), year.models[name].spec
    keys = {"risk": name, "outcome": ALL, "sample": study.name or ALL}
    if study.summaries is not None:  # its rows are the table's, not people
        inside = rows_of(study, spec.exposure[0])["inside"]
        counts = {"read": len(inside), "outside_population": int((~inside).sum()), "used": int(inside.sum())}
        rows.add("sample", keys | {"zero_weight": 0, "missing_exposure": 0} | counts)
        calibration = summarised(study, name).calibration if spec.calibrate else None
    else:
        # Somebody under `except` is used though their exposure is unknown.
        people = study.everybody(spec.weight).people
        excepted = np.any([question.risk.exception_of(people) > 0 for question in questions], axis=0)
        _add_people(rows, keys, study, questions, ~is_missing(people, spec.exposure) | excepted)
        calibration = study.calibration(name)
    if calibration:
        rows.add("calibration", calibration.row)


def add_blocks(rows: Rows, year: SurveyYear, question: Question) -> None:
    """For one outcome of a joint set."""
    keys = {"joint": question.name, "outcome": question.outcome, "measure": question.measure}
    for number, block in enumerate(blocks_of(year, question), start=1):
        sample = (block.study.name or ALL) if block.study else ""
        for risk in block.risks:
            rows.add("joint_blocks", keys | {"risk": risk, "block": number, "sample": sample})
        if block.study and block.by_person:
            own = block.question()
            note_block(year, block.study, own)
            if question.measure == ALL:
                about = {"risk": question.name, "outcome": question.outcome, "sample": sample}
                _add_people(rows, about, block.study, [own], block.study.eligibility(own).measured)


def note_block(year: SurveyYear, study: Study, question: Question) -> None:
    """Warn of the people whom a block of several risks loses."""
    for task in year.tasks(question):
        diagnose(task)
    found = study.eligibility(question)
    lost = float(np.mean(~found.measured[~found.exempt]))
    year.notes.add(
        Flag.JOINT_LOSES_PEOPLE, question.name, round(lost, 2), when=lost > MOST_LOST and len(question.members) > 1
    )


def _add_people(rows: Rows, keys: dict[str, str], study: Study, questions: Sequence[Question], used: Mask) -> None:
    found, weight = [study.eligibility(question) for question in questions], questions[0].weight
    left_out = [each.measured & ~each.exempt & ~np.all(list(each.answers.values()), axis=0) for each in found]
    counts = study.microdata.accounting(study.everybody(weight), study.among(weight, used))
    rows.add("sample", keys | {"missing_covariate": int(np.any(left_out, axis=0).sum())} | counts)
