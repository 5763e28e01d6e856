"""The methods that a config can list. A new one is one function here, and one line of `METHODS`."""

import functools
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from importlib import import_module

import numpy as np

from burdenflow.config.estimation import DEFAULT_METHODS
from burdenflow.core.columns import numbers_of
from burdenflow.core.estimators.approximate import approximate
from burdenflow.core.estimators.empirical import empirical
from burdenflow.core.fractions import Estimates, Fractions
from burdenflow.core.scenarios import Scenario
from burdenflow.errors import InputError
from burdenflow.estimate.study import Study
from burdenflow.estimate.summary_parts import Summarised, rows_of
from burdenflow.estimate.tasks import Answer, Task
from burdenflow.estimate.vanished_errors import flag_vanished_error
from burdenflow.schema.flags import Flag
from burdenflow.schema.layouts import PAF


def _empirical(task: Task) -> Iterator[Answer]:
    if isinstance(task.source, Summarised):  # prevalences: the parts are the whole distribution
        yield replace(next(_approximate(task)), method="empirical")
    else:
        yield Answer(
            "empirical", task.domains, empirical(task.sample, task.risk, task.scenarios, task.question.observed)
        )


def _approximate(task: Task, method: str = "approximate") -> Iterator[Answer]:
    results: dict[str, Fractions] = {}
    for by_cell in (False, True):
        scenarios = {name: s for name, s in task.scenarios.items() if bool(task.risk.covariates(s)) == by_cell}
        if scenarios:
            results |= approximate(task.parts(by_cell), task.risk, scenarios, as_published=method != "approximate")
    yield Answer(method, task.domains, {name: results[name][task.domains] for name in task.scenarios})


def _kernel(task: Task) -> Iterator[Answer]:
    settings, domains = task.study.config.kernel, task.fitted_domains
    limits = task.study.models[task.question.name].spec.range
    x = numbers_of(task.sample.people, task.risk.exposures[0])
    limits = limits or (0 if np.all(x >= 0) else -np.inf, np.inf)
    arguments = (settings.type, settings.bandwidth, settings.adjust, limits)
    kernel = import_module("burdenflow.core.estimators.kernel").kernel
    yield Answer("kernel", domains, kernel(task.sample.spread(domains), task.risk, task.scenarios, *arguments))


def _huber(task: Task) -> Iterator[Answer]:
    domains, huber = task.fitted_domains, import_module("burdenflow.core.estimators.huber").huber
    yield Answer(
        "huber", domains, huber(task.sample.spread(domains), task.risk, task.scenarios, task.study.config.huber.k)
    )


def _baseline(task: Task, method: str) -> Iterator[Answer]:
    return import_module("burdenflow.estimate.baselines").answers(task, method)


@dataclass(frozen=True)
class Method:
    answer: Callable[[Task], Iterator[Answer]]
    from_summaries: bool = False
    several_exposures: bool = False


# scipy's optimisers and distributions take half a second to load, so the methods that need them are loaded on use.
METHODS = {
    "empirical": Method(_empirical, several_exposures=True),
    "approximate": Method(_approximate, from_summaries=True, several_exposures=True),
    "approximate_published": Method(
        functools.partial(_approximate, method="approximate_published"), from_summaries=True
    ),
    "kernel": Method(_kernel),
    "huber": Method(_huber, several_exposures=True),
    "standard": Method(functools.partial(_baseline, method="standard"), from_summaries=True),
    "mixture": Method(functools.partial(_baseline, method="mixture")),
    "bounds": Method(lambda task: iter(()), from_summaries=True),  # no estimate, but a table of its own
}


def main_method(study: Study, name: str) -> str:
    """The method behind counts, before any smoothing."""
    if name in study.config.joint:
        return "empirical"
    model = study.models[name]
    needs_people = ("empirical", "kernel", "huber") if study.summaries is not None and not model.levels else ()
    if model.spec.method in needs_people:
        raise InputError(
            f"method: {model.spec.method} needs microdata, and these are summaries. Use approximate or a distribution."
        )
    return model.spec.method or ("approximate" if needs_people else "empirical")


def methods_for(study: Study, name: str) -> list[str]:
    """The listed methods that apply. Levels and joint sets have only one, which they always get."""
    if name in study.config.joint or study.models[name].levels:
        return ["empirical"]
    spec, listed = study.models[name].spec, study.config.methods or DEFAULT_METHODS
    has_parts = study.summaries is not None and rows_of(study, spec.exposure[0])["part"].notna().any()
    possible = [
        key
        for key, method in METHODS.items()
        if (method.from_summaries or study.summaries is None or (key == "mixture" and has_parts))
        and (method.several_exposures or len(spec.exposure) == 1)
    ]
    for method in set(study.config.methods or []) - set(possible):
        study.notes.add(Flag.METHOD_SKIPPED, f"{name}: {method}")
    chosen: list[str] = [method for method in possible if method in listed]
    # Among several samples, one kind of data may have no listed method, and then gets its usual one.
    if not (chosen or spec.method or study.name):
        raise InputError(f"none of the listed methods works with these data. Add one of {', '.join(possible)}.")
    return chosen or ([] if spec.method else [main_method(study, name)])


def answers(task: Task, method: str) -> Iterator[Answer]:
    """`method` is one of `METHODS`, or a single fitted distribution, such as standard_gamma."""
    for answer in METHODS[method].answer(task) if method in METHODS else _baseline(task, method):
        checked = {}
        for name, fractions in answer.fractions.items():
            fractions = flag_vanished_error(task, name, answer.domains, _flagged(task, answer, fractions))
            for calibration in task.calibrations:
                fractions = calibration.carried_into(fractions, task.study.rule.redraws.z)
            checked[name] = fractions
        yield replace(answer, fractions=checked)


def _flagged(task: Task, answer: Answer, fractions: Fractions) -> Fractions:
    flags = {flag: where[answer.domains] for flag, where in task.flags.items()}
    if not any(where.any() for where in flags.values()) and not task.question.flags:
        return fractions
    exempt = flags.pop(Flag.NOT_APPLICABLE)
    fractions = replace(fractions, flags={flag: where & ~exempt for flag, where in fractions.flags.items()})
    for flag, where in (flags | dict.fromkeys(task.question.flags, ~exempt)).items():
        fractions = fractions.flagged(flag, where & ~exempt)
    return fractions.flagged(Flag.NOT_APPLICABLE, exempt)


def main_estimates(tasks: Sequence[Task]) -> Estimates:
    """One question's fractions by the method behind counts, in every domain: empty where summaries have nothing."""
    study, question, results = tasks[0].study, tasks[0].question, dict[str, Fractions]()
    method = main_method(study, question.name)
    for task in tasks:
        parts = question.parts if PAF in task.scenarios else {}
        if method.startswith("approximate"):
            _check_split(task, parts)
        if parts and not isinstance(task.source, Summarised):
            _note_unplaced(task)
        whole = replace(task, scenarios={**task.scenarios, **parts}, every_cell=True)
        if isinstance(task.source, Summarised):
            whole = replace(whole, source=replace(task.source, available=np.ones(len(study.domains), bool)))
        (answer,) = answers(whole, method)
        _check_lacking_groups(task, answer)
        lacking = np.ones(len(study.domains), bool)
        lacking[task.domains] = False
        results |= {name: each.emptied(Flag.NO_PEOPLE, lacking) for name, each in answer.fractions.items()}
    if study.lacking_groups:
        results = {name: each.borrowing(study.domains.across(study.lacking_groups)) for name, each in results.items()}
    ordered = {name: results[name] for name in (*question.scenarios, *question.parts) if name in results}
    return Estimates(method, ordered, tasks[0].oldest)


def _check_lacking_groups(task: Task, answer: Answer) -> None:
    """A level can borrow the sample's fraction only if the sample has one."""
    for name, scenario in task.scenarios.items() if isinstance(task.source, Summarised) else ():
        lacking = [group for group in task.study.lacking_groups if group in task.risk.covariates(scenario)]
        if lacking and answer.fractions[name].where(Flag.RISK_VARIES).any():
            raise InputError(
                f"a ratio or a scenario depends on {lacking[0]}, but the summaries are not split by it. Give them a "
                f"column {lacking[0]}, with a row for each level, even if the rows are all alike."
            )


def _note_unplaced(task: Task) -> None:
    """Count the people with a risk who fall to a later part of the split because a condition is unknown for them."""
    people, name = task.sample.people, task.question.name
    if conditions := task.study.models[name].conditions:
        truth = np.array([rule(people) for rule in conditions])
        unplaced = np.any(np.isnan(truth) & (np.cumsum(truth == 1, axis=0) == 0), axis=0)
        count = np.sum(unplaced & (task.risk.under(task.question.observed, people)({}) != 1))
        task.study.notes.add(Flag.SPLIT_UNKNOWN, f"{name}: {task.question.outcome}", count, when=count)


def _check_split(task: Task, parts: Mapping[str, Scenario]) -> None:
    by_exposure = any(set(part.variables) & set(task.risk.exposures) for part in parts.values())
    if by_exposure and any(np.any(each.value > 0) for each in task.parts().covariances.values()):
        raise InputError(
            "split divides people by their exposure, and a mean and an SD do not say how many fall in each part. "
            "Assume a distribution under method, such as mixture_gamma_truncated or standard_normal."
        )
