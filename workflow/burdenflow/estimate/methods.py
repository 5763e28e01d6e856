"""The methods that a config can list. A new one is one function here, and one line of `METHODS`."""

import functools
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from importlib import import_module
from typing import Any

import numpy as np

from burdenflow.config.estimation import DEFAULT_METHODS
from burdenflow.core.columns import Floats, Indices, Mask, numbers_of, only, take
from burdenflow.core.curves import Points
from burdenflow.core.design import ReplicateDesign
from burdenflow.core.error_sources import Kind
from burdenflow.core.estimators.approximate import approximate
from burdenflow.core.estimators.empirical import empirical, has_heavy_tail
from burdenflow.core.fractions import Estimates, Fractions
from burdenflow.core.parts import Members, Parts, parts_of
from burdenflow.core.sample import Sample
from burdenflow.core.uncertain import selection
from burdenflow.errors import InputError, suggestion
from burdenflow.estimate.study import Question, Study
from burdenflow.estimate.summary_parts import Summarised, summarised
from burdenflow.estimate.vanished_errors import flag_vanished_error
from burdenflow.schema.flags import Flag


@dataclass(frozen=True)
class Task:
    """A question's scenarios, with the people or the summaries that answer them."""

    study: Study
    question: Question
    scenarios: Mapping[str, Any]
    source: Sample | Summarised
    flags: Mapping[Flag, Mask]
    """By domain."""
    missing_share: Floats | None = None

    @functools.cached_property
    def risk(self) -> Any:
        # The source holds only people who can have the outcome, so a single curve need not ask again.
        return self.question.risk if self.question.is_joint else replace(self.question.risk, where=None)

    @property
    def sample(self) -> Sample:
        assert isinstance(self.source, Sample)
        return self.source

    @property
    def n(self) -> Floats:
        return self.source.parts.n if isinstance(self.source, Summarised) else self.source.n

    @property
    def sizes(self) -> Floats:
        if isinstance(self.source, Summarised):
            return self.source.parts.pool @ self.source.parts.size.value
        return self.source.size.value

    @property
    def oldest(self) -> float:
        age = self.study.config.age_group
        if isinstance(self.source, Summarised) or age is None:
            return np.inf
        return float(np.nanmax(numbers_of(self.source.people, age), initial=0))

    @property
    def domains(self) -> Indices:
        return np.flatnonzero(self._available)

    @property
    def fitted_domains(self) -> Indices:
        """For the methods that are run domain by domain."""
        wanted = self._available & (self.study.domains.coarse | self.study.config.fit_every_cell)
        return np.flatnonzero(wanted if wanted.any() else self._available)

    @property
    def _available(self) -> Mask:
        return self.source.available if isinstance(self.source, Summarised) else np.ones(len(self.study.domains), bool)

    def parts(self, by_cell: bool = False) -> Parts:
        if isinstance(self.source, Summarised):
            return self.source.parts
        return _parts(self.source, self.risk.exposures, by_cell)

    def members(self, domains: Indices) -> Members:
        """Who is in each of these domains, with the variables that the curve and the scenarios read."""
        if isinstance(self.source, Summarised):
            members, pool = self.source.parts.members, self.source.parts.pool
        else:
            members, pool = Members(self.source.people, self.source.cell), self.source.pool
        names = [name for scenario in self.scenarios.values() for name in self.risk.covariates(scenario)]
        if not names:
            return Members({}, np.zeros(0, np.intp))
        domain, member = (pool[domains] @ selection(members.part, pool.shape[1]).T).nonzero()
        return Members(take(only(members.people, names), member), domain)


_parts = functools.lru_cache(maxsize=2)(parts_of)  # a risk's outcomes share their moments


@dataclass(frozen=True)
class Answer:
    method: str
    domains: Indices
    fractions: Mapping[str, Fractions]
    """By scenario."""


def tasks(study: Study, question: Question) -> Iterator[Task]:
    if study.summaries is not None:
        source = summarised(study, question.name, question.where)
        people = source.parts.members.people
        risk = replace(question.risk, where=None)
        for scenario in question.scenarios.values():
            for name in set(risk.covariates(scenario)) - set(people):
                choices = suggestion(name, study.config.groups)
                raise InputError(f"it depends on '{name}', which summaries have only if it is a group. {choices}")
        yield Task(study, question, question.scenarios, source, {Flag.NOT_APPLICABLE: source.not_applicable})
        return
    for each in study.respondents(question):
        flags = {
            Flag.NOT_APPLICABLE: each.not_applicable,
            Flag.MISSING_COVARIATE: each.lacks_covariate,
            Flag.OFTEN_MISSING: np.nan_to_num(each.missing_share) > 0,
        }
        if isinstance(each.sample.design, ReplicateDesign):
            flags[Flag.FEW_PSUS] = _is_one_cluster(each.sample)
        flags |= _curve_flags(study, question, each.sample)
        yield Task(study, question, each.scenarios, each.sample, flags, each.missing_share)


@functools.lru_cache(maxsize=1)
def _is_one_cluster(sample: Sample) -> Mask:
    """Replicates that never move a domain's people against each other cannot show its error."""
    mean = sample.total_of(np.linspace(0, 1, len(sample.rows))) / sample.size
    return mean.variance(Kind.SURVEY) < 1e-16


def _curve_flags(study: Study, question: Question, sample: Sample) -> dict[Flag, Mask]:
    if all(study.models[name].levels for name in question.members):
        return {}
    beyond = np.zeros(len(sample.rows), bool)
    for curve in [piece.curve for risk in question.members.values() for piece in risk.pieces]:
        if isinstance(curve, Points):
            beyond |= curve.exposure.clipped(sample.people) > curve.at[-1]
    ratios = question.risk.under(question.observed, sample.people)({})
    return {Flag.HEAVY_TAIL: has_heavy_tail(sample, ratios), Flag.BEYOND_CURVE: sample.sums(1.0 * beyond) > 0}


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
    """The method behind counts."""
    return "approximate" if study.summaries is not None and not study.models[name].levels else "empirical"


def methods_for(study: Study, name: str) -> list[str]:
    """Levels and joint sets have only one method, which they always get."""
    if name in study.config.joint or study.models[name].levels:
        return ["empirical"]
    listed, is_several = study.config.methods or DEFAULT_METHODS, len(study.models[name].spec.exposure) > 1
    possible = [
        key
        for key, method in METHODS.items()
        if (method.from_summaries or study.summaries is None) and (method.several_exposures or not is_several)
    ]
    for method in set(study.config.methods or []) - set(possible):
        study.notes.add(Flag.METHOD_SKIPPED, f"{name}: {method}")
    if not (chosen := [method for method in possible if method in listed]):
        raise InputError(f"none of the listed methods works with these data. Add one of {', '.join(possible)}.")
    return list(chosen)


def answers(task: Task, method: str) -> Iterator[Answer]:
    for answer in METHODS[method].answer(task):
        checked = {
            name: flag_vanished_error(task, name, answer.domains, _flagged(task, answer, fractions))
            for name, fractions in answer.fractions.items()
        }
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
        whole = task
        if isinstance(task.source, Summarised):
            whole = replace(task, source=replace(task.source, available=np.ones(len(study.domains), bool)))
        (answer,) = answers(whole, method)
        lacking = ~np.isin(answer.domains, task.domains)
        results |= {name: each.emptied(Flag.NO_PEOPLE, lacking) for name, each in answer.fractions.items()}
    return Estimates(method, {name: results[name] for name in question.scenarios}, tasks[0].oldest)
