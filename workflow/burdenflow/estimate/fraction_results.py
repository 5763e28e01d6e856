"""One year's fractions, and the tables that stand behind them."""

from collections.abc import Mapping
from importlib import import_module
from pathlib import Path
from typing import Any

import numpy as np

from burdenflow.config import Config
from burdenflow.core.fractions import Estimates
from burdenflow.core.sample import Sample
from burdenflow.errors import Problems
from burdenflow.estimate.curve_table import add_curves
from burdenflow.estimate.diagnostics import diagnose
from burdenflow.estimate.exposures import add_exposures
from burdenflow.estimate.handover import Handover, open_handover
from burdenflow.estimate.methods import Answer, Task, answers, main_estimates, main_method, methods_for, tasks
from burdenflow.estimate.models import RiskModel
from burdenflow.estimate.result_rows import Rows
from burdenflow.estimate.sensitivity import add_sensitivity
from burdenflow.estimate.study import Study
from burdenflow.estimate.summary_parts import rows_of
from burdenflow.schema.flags import Flag
from burdenflow.schema.layouts import ALL, PAF
from burdenflow.system.table_store import Tables


def estimate_fractions(
    config: Config,
    year: str,
    survey: Tables,
    models: Mapping[str, RiskModel] | None = None,
    handover: Path | None = None,
) -> Tables:
    """The published tables. The estimates that counts rest on go to the file `handover`, with their errors."""
    study, problems = Study(config, year, survey, models), Problems()
    rows = Rows(study.domains, year=year)
    with open_handover(handover, "w") as store:
        for name in [*config.risks, *config.joint]:
            with problems.gathering():
                _add_risk(rows, study, name, store)
    problems.raise_any()
    return {**rows.tables(), "notes": study.notes.table()}


def _add_risk(rows: Rows, study: Study, name: str, store: Handover) -> None:
    with study.about(name):
        methods = methods_for(study, name)
    questions = list(study.questions(name))
    # The fits describe the exposure, so they come from an outcome that everybody can have, if there is one.
    widest = next((question for _, question in questions if not question.where), questions[0][1])
    for measure, question in questions:
        keys = {"risk": name, "outcome": question.outcome, "measure": measure}
        with study.about(name, question.outcome):
            own_tasks = list(tasks(study, question))
            for task in own_tasks:
                diagnose(task)
            if main := main_method(study, name) in methods and main_estimates(own_tasks):
                store.put(question.key, main)
            if not question.is_joint:
                add_curves(rows, own_tasks[0], keys)
            for task in own_tasks:
                for method in methods:
                    for answer in [_part_of(main, task)] if main and method == main.method else answers(task, method):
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


def _part_of(estimates: Estimates, task: Task) -> Answer:
    return Answer(
        estimates.method, task.domains, {key: estimates.fractions[key][task.domains] for key in task.scenarios}
    )


def _add_answer(rows: Rows, study: Study, keys: dict[str, str], answer: Answer) -> None:
    for scenario, fractions in answer.fractions.items():
        summary = study.rule.fraction(fractions.estimate, fractions.df)
        summary = summary.without_vanished_limits(fractions.flags.get(Flag.NO_SURVEY_VARIANCE, False))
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
        left_out = measured & ~exempt & ~np.all(list(answered.values()), axis=0)
        outcome = question.outcome if is_joint else ALL
        used = study.among(question.weight, measured) if is_joint else study.measured(name)
        lacking[outcome] = used, left_out | lacking.get(outcome, (used, False))[1]
    for outcome, (used, left_out) in lacking.items():
        counts = study.microdata.accounting(study.everybody(question.weight), used)
        rows.add("sample", {"risk": name, "outcome": outcome, "missing_covariate": int(left_out.sum())} | counts)
