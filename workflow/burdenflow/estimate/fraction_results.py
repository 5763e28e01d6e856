"""One year's fractions, and the tables that stand behind them."""

from collections.abc import Collection, Mapping
from importlib import import_module
from pathlib import Path

import numpy as np

from burdenflow.config import Config
from burdenflow.core.columns import Indices
from burdenflow.core.fractions import PART, Estimates, Fractions
from burdenflow.errors import Problems
from burdenflow.estimate.accounting import add_accounting, add_blocks
from burdenflow.estimate.contrasts import Quantity, add_area_differences, add_inequality
from burdenflow.estimate.curve_table import add_curves
from burdenflow.estimate.diagnostics import diagnose
from burdenflow.estimate.exposures import add_exposures
from burdenflow.estimate.handover import open_handover
from burdenflow.estimate.joint_blocks import estimates_of
from burdenflow.estimate.methods import answers, methods_for
from burdenflow.estimate.models import RiskModel
from burdenflow.estimate.questions import Question
from burdenflow.estimate.result_rows import Rows
from burdenflow.estimate.sensitivity import add_sensitivity
from burdenflow.estimate.smoothed import SMOOTHED
from burdenflow.estimate.summary_parts import Summarised
from burdenflow.estimate.survey_sizes import sizes_behind
from burdenflow.estimate.survey_year import SurveyYear
from burdenflow.estimate.tasks import Task
from burdenflow.schema.flags import Flag
from burdenflow.schema.layouts import ALL, OTHER_PART, PAF
from burdenflow.system.table_store import Tables


def estimate_fractions(
    config: Config,
    year: str,
    survey: Tables,
    models: Mapping[str, RiskModel] | None = None,
    handover: Path | None = None,
    names: Collection[str] | None = None,
    has_burden: bool = False,
) -> Tables:
    """The published tables of these risks and joint sets, or of all that the year has.

    The estimates that counts rest on go to the file `handover`, with their errors. With burden, the counts are what
    is split and compared between places, which is left to the next stage.
    """
    with open_handover(handover, "w") as store:
        is_read_again = has_burden or config.joint or config.smoothed_group
        samples, problems = SurveyYear(config, year, survey, models, store if is_read_again else None), Problems()
        rows = Rows(samples.domains, year=year)
        for name in config.names_in(year) if names is None else names:
            with problems.gathering():
                _add_risk(rows, samples, name, has_burden)
    problems.raise_any()
    return {**rows.tables(), "notes": samples.notes.table()}


def _add_risk(rows: Rows, year: SurveyYear, name: str, has_burden: bool) -> None:
    questions = list(year.questions.about(name))
    measured = [question for question in questions if not question.is_joint and not question.is_given]
    # The fits describe the exposure, so they come from an outcome that everybody can have, if there is one.
    widest = next((question for question in measured if not question.where), next(iter(measured), None))
    for question in questions:
        keys = {"risk": name, "outcome": question.outcome, "measure": question.measure}
        with year.about(name, question.outcome):
            if question.is_joint:
                add_blocks(rows, year, question)
            if question.is_joint or question.is_given:
                direct = estimates_of(year, question, smooth=False)
                _add_fractions(rows, year, keys, direct.method, direct.fractions, np.arange(len(year.domains)))
            else:
                direct = _add_by_each_method(rows, year, question, keys, with_fits=question is widest)
            final = estimates_of(year, question) if year.grid else direct
            if final.method == SMOOTHED:
                _add_fractions(rows, year, keys, SMOOTHED, final.fractions, np.arange(len(year.domains)))
                _add_smoothing(rows, year, keys, final)
            if not has_burden:
                _add_pooled_comparisons(rows, year, question, keys, final)
    if measured:
        with year.about(name):
            add_accounting(rows, year, measured)
            add_exposures(rows, year.study_of(name), name)


def _add_by_each_method(
    rows: Rows, year: SurveyYear, question: Question, keys: dict[str, str], with_fits: bool
) -> Estimates:
    tasks, study = year.tasks(question), year.study_of(question.name)
    methods = methods_for(study, question.name)
    for task in tasks:
        diagnose(task)
    main = year.estimates(question, smooth=False)
    add_curves(rows, tasks[0], keys)
    for task in tasks:
        own = {name: main.fractions[name] for name in task.scenarios}
        shown = np.flatnonzero(np.isin(year.domains.across(study.lacking_groups), task.domains))
        if main.method not in methods and (year.models[question.name].spec.method or year.grid):
            _add_fractions(rows, year, keys, main.method, {name: each[shown] for name, each in own.items()}, shown)
        for method in methods:
            if method == main.method:
                _add_fractions(rows, year, keys, method, {name: each[shown] for name, each in own.items()}, shown)
                continue
            for answer in answers(task, method):
                if answer.method != main.method:
                    _add_fractions(rows, year, keys, answer.method, answer.fractions, answer.domains)
        if "bounds" in methods:
            import_module("burdenflow.estimate.bounds_table").add_bounds(rows, task, keys)
        if question.measure == ALL:
            add_sensitivity(rows, task)
            _add_baseline_tables(rows, task, [*methods, main.method.partition("_")[0]], with_fits)
    return main


def _add_fractions(
    rows: Rows,
    year: SurveyYear,
    keys: dict[str, str],
    method: str,
    by_scenario: Mapping[str, Fractions],
    domains: Indices,
) -> None:
    for scenario, fractions in by_scenario.items():
        if scenario.startswith(PART):
            continue
        summary = year.rule.fraction(fractions.estimate, fractions.df)
        summary = summary.without_vanished_limits(fractions.where(Flag.NO_SURVEY_VARIANCE))
        exists = ~np.isnan(summary.estimate)
        columns = vars(summary) | {
            "scenario": scenario,
            "method": method,
            "n": fractions.n,
            "df": np.where(np.isfinite(fractions.df) & exists, fractions.df, np.nan),
            "interval": year.rule.method_for(fractions.estimate),
            "se_survey": summary.survey_error(fractions.where(Flag.RISK_ERROR_ONLY)),
        }
        flags = {**fractions.flags, Flag.NO_INTERVAL: exists & np.isnan(summary.lower + summary.upper)}
        rows.add("fractions", keys | columns, domains, flags)
        # A joint package may rightly leave an outcome alone.
        is_idle = method == "empirical" and keys["risk"] in year.models and not summary.estimate[exists].any()
        year.notes.add(Flag.NO_EFFECT, f"{keys['risk']}: {scenario}", when=is_idle)


def _add_baseline_tables(rows: Rows, task: Task, methods: list[str], with_fits: bool) -> None:
    # A mixture of summaries has a fit for each part, and none for a whole group.
    kinds = ("standard",) if isinstance(task.source, Summarised) else ("standard", "mixture")
    if (chosen := [kind for kind in kinds if kind in methods]) and PAF in task.scenarios:
        baselines = import_module("burdenflow.estimate.baselines")
        baselines.add_truncation(rows, task, chosen[-1])
        for kind in chosen if with_fits else []:
            baselines.add_fits(rows, task, kind)


def _add_smoothing(rows: Rows, year: SurveyYear, keys: dict[str, str], estimates: Estimates) -> None:
    if year.grid and estimates.national_weights is not None:
        n = estimates.fractions[PAF].n[year.grid.whole_areas]
        values = {"area": np.array(year.domains.groups[year.grid.group], object), "n": n}
        rows.add(
            "smoothing",
            keys | values | {"national_weight": estimates.national_weights},
            flags={Flag.AREA_NOT_SURVEYED: n == 0},
        )


def _add_pooled_comparisons(
    rows: Rows, year: SurveyYear, question: Question, keys: dict[str, str], estimates: Estimates
) -> None:
    """With no burden, it is the fractions that are split, and compared between areas and levels of deprivation."""
    paf = estimates.fractions[PAF]
    available = ~paf.where(Flag.NO_PEOPLE) | (paf.n == 0)
    domains = np.flatnonzero(available)
    for key, part in estimates.fractions.items():
        if key.startswith(PART) and (key != PART + OTHER_PART or np.nan_to_num(part.estimate.value).any()):
            part = part[domains]
            found = year.rule.fraction(part.estimate, part.df).without_vanished_limits(
                paf.where(Flag.NO_SURVEY_VARIANCE)[domains]
            )
            values = {"fraction": found.estimate, "fraction_lower": found.lower, "fraction_upper": found.upper}
            rows.add("split", keys | {"part": key.removeprefix(PART), "n": part.n} | values, domains, part.flags)
    if question.is_given:
        return
    quantity = Quantity("fraction", paf.estimate, paf.n, paf.df, paf.flags, available, np.ones(len(available)))
    if year.config.areas:
        add_area_differences(rows, year, keys, quantity)
    for group in year.config.inequality:
        add_inequality(rows, year, keys, group, quantity, sizes_behind(year, question.name, group))
