"""One year's fractions, and the tables that stand behind them."""

from collections.abc import Mapping
from importlib import import_module
from typing import Any

import numpy as np

from burdenflow.config import Config
from burdenflow.core.sample import Sample
from burdenflow.errors import Problems
from burdenflow.estimate.diagnostics import diagnose
from burdenflow.estimate.exposures import add_exposures
from burdenflow.estimate.methods import Answer, Task, answers, methods_for, tasks
from burdenflow.estimate.models import RiskModel
from burdenflow.estimate.result_rows import Rows
from burdenflow.estimate.sensitivity import add_sensitivity
from burdenflow.estimate.study import Study
from burdenflow.estimate.summary_parts import rows_of
from burdenflow.schema.flags import Flag
from burdenflow.schema.layouts import ALL, PAF
from burdenflow.system.table_store import Tables


def estimate_fractions(
    config: Config, year: str, survey: Tables, models: Mapping[str, RiskModel] | None = None
) -> Tables:
    study, problems = Study(config, year, survey, models), Problems()
    rows = Rows(study.domains, year=year)
    for name in [*config.risks, *config.joint]:
        with problems.gathering():
            _add_risk(rows, study, name)
    problems.raise_any()
    return {**rows.tables(), "notes": study.notes.table()}


def _add_risk(rows: Rows, study: Study, name: str) -> None:
    with study.about(name):
        methods = methods_for(study, name)
    questions = list(study.questions(name))
    # The fits describe the exposure, so they come from an outcome that everybody can have, if there is one.
    widest = next((question for _, question in questions if not question.where), questions[0][1])
    for measure, question in questions:
        keys = {"risk": name, "outcome": question.outcome, "measure": measure}
        with study.about(name, question.outcome):
            for task in tasks(study, question):
                diagnose(task)
                for method in methods:
                    for answer in answers(task, method):
                        _add_answer(rows, study, keys, answer)
                if "bounds" in methods:
                    import_module("burdenflow.estimate.bounds_table").add_bounds(rows, task, keys)
                if measure == ALL and not question.is_joint:
                    add_sensitivity(rows, task)
                    _add_baseline_tables(rows, task, methods, with_fits=question is widest)
    with study.about(name):
        _add_accounting(rows, study, name)
        if name in study.config.risks:
            add_exposures(rows, study, name)


def _add_answer(rows: Rows, study: Study, keys: dict[str, str], answer: Answer) -> None:
    for scenario, fractions in answer.fractions.items():
        summary = study.rule.fraction(fractions.estimate, fractions.df)
        exists = ~np.isnan(summary.estimate)
        columns = vars(summary) | {
            "scenario": scenario,
            "method": answer.method,
            "n": fractions.n,
            "df": np.where(np.isfinite(fractions.df) & exists, fractions.df, np.nan),
            "interval": study.rule.method_for(fractions.estimate),
            "se_survey": np.where(fractions.flags.get(Flag.RISK_ERROR_ONLY, False), np.nan, summary.se_survey),
        }
        flags = {**fractions.flags, Flag.NO_INTERVAL: exists & np.isnan(summary.lower + summary.upper)}
        rows.add("fractions", keys | columns, answer.domains, flags)
        # A joint package may rightly leave an outcome alone.
        is_idle = answer.method == "empirical" and keys["risk"] in study.models and not summary.estimate[exists].any()
        study.notes.add(Flag.NO_EFFECT, f"{keys['risk']}: {scenario}", when=is_idle)


def _add_baseline_tables(rows: Rows, task: Task, methods: list[str], with_fits: bool) -> None:
    if (chosen := [method for method in methods if method in ("standard", "mixture")]) and PAF in task.scenarios:
        baselines = import_module("burdenflow.estimate.baselines")
        baselines.add_truncation(rows, task, chosen[-1])
        for method in chosen if with_fits else []:
            baselines.add_fits(rows, task, method)


def _add_accounting(rows: Rows, study: Study, name: str) -> None:
    if study.summaries is not None:  # its rows are the table's, not people
        inside = rows_of(study, study.models[name].spec.exposure[0])["inside"]
        counts = {"read": len(inside), "outside_population": int((~inside).sum()), "used": int(inside.sum())}
        rows.add("sample", {"risk": name, "outcome": ALL, "zero_weight": 0, "missing_exposure": 0} | counts)
        return
    is_joint = name in study.config.joint
    lacking: dict[str, tuple[Sample, Any]] = {}
    for _, question in study.questions(name):
        measured, exempt, answered = study.eligibility(question)
        unknown = float(np.mean(~measured[~exempt]))
        study.notes.add(Flag.OFTEN_MISSING, name, round(unknown, 2), when=unknown > 1 / 3)
        left_out = measured & ~exempt & ~np.all(list(answered.values()), axis=0)
        outcome = question.outcome if is_joint else ALL
        used = study.among(question.weight, measured) if is_joint else study.measured(name)
        lacking[outcome] = used, left_out | lacking.get(outcome, (used, False))[1]
    for outcome, (used, left_out) in lacking.items():
        counts = study.microdata.accounting(study.everybody(question.weight), used)
        rows.add("sample", {"risk": name, "outcome": outcome, "missing_covariate": int(left_out.sum())} | counts)
