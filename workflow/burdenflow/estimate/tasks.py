"""A question with the data that answer it: the input of every estimator."""

import functools
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from burdenflow.core.columns import Floats, Indices, Mask, numbers_of, only, replaced, take
from burdenflow.core.curves import Points
from burdenflow.core.design import ReplicateDesign
from burdenflow.core.error_sources import Kind
from burdenflow.core.estimators.empirical import has_heavy_tail
from burdenflow.core.fractions import Fractions
from burdenflow.core.joint import JointRisk
from burdenflow.core.parts import Members, Parts, parts_of
from burdenflow.core.sample import Sample
from burdenflow.core.uncertain import selection
from burdenflow.errors import InputError, suggestion
from burdenflow.estimate.calibration import Calibration
from burdenflow.estimate.questions import Question
from burdenflow.estimate.study import Study
from burdenflow.estimate.summary_parts import Summarised, summarised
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
    every_cell: bool = False
    """Whether even the slow methods run in every domain, as the one behind counts must."""

    @functools.cached_property
    def risk(self) -> Any:
        # The source holds only people who can have the outcome, so a single curve need not ask again.
        return self.question.risk if self.question.is_joint else self.question.risk.for_everybody()

    @functools.cached_property
    def sample(self) -> Sample:
        """For the methods that describe the exposure. Somebody under `except` who has none is given 0."""
        assert isinstance(self.source, Sample)
        people = self.source.people
        for name in self.risk.exposures if not self.question.is_joint and self.risk.exceptions else []:
            if not self.study.models[self.question.name].levels:
                people = replaced(people, name, np.nan_to_num(numbers_of(people, name)))
        return self.source if people is self.source.people else replace(self.source, people=people)

    @functools.cached_property
    def prepared_set(self) -> JointRisk:
        """For Shapley shares, which ask about every subset of a joint set."""
        assert isinstance(self.risk, JointRisk)
        return self.risk.prepared_for(self.sample.people)

    @property
    def calibrations(self) -> list[Calibration]:
        if isinstance(self.source, Summarised):
            return [self.source.calibration] if self.source.calibration else []
        return [found for name in self.question.members if (found := self.study.calibration(name))]

    @property
    def effective_n(self) -> Floats:
        """Kish's effective sample size."""
        if isinstance(self.source, Summarised):
            return self.n
        with np.errstate(all="ignore"):
            return self.sizes**2 / self.source.sums(self.source.weight)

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
        wanted = self._available & (self.study.domains.coarse | self.study.config.fit_every_cell | self.every_cell)
        return np.flatnonzero(wanted if wanted.any() else self._available)

    @property
    def _available(self) -> Mask:
        return self.source.available if isinstance(self.source, Summarised) else np.ones(len(self.study.domains), bool)

    def parts(self, by_cell: bool = False) -> Parts:
        if isinstance(self.source, Summarised):
            return self.source.parts
        sample = self.sample
        if by_cell and self.risk.exceptions:
            sample = sample.refined(
                self.risk.exception_of(sample.people).astype(np.intp), len(self.risk.exceptions) + 1
            )
        return _parts(sample, self.risk.exposures, by_cell)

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
        risk = question.risk.for_everybody()
        for scenario in (*question.scenarios.values(), *question.parts.values()):
            for name in set(risk.covariates(scenario)) - set(people):
                choices = suggestion(name, [*study.config.groups, "part"])
                raise InputError(f"it depends on '{name}', but summaries have only their groups and part. {choices}")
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
