"""One sample of one year, and which of its respondents can be used for each question."""

import functools
from collections.abc import Collection, Iterator, Mapping
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from burdenflow.config import Config
from burdenflow.core.columns import Floats, Mask, is_missing, numbers_of, replaced
from burdenflow.core.expressions import any_of
from burdenflow.core.intervals import IntervalRule
from burdenflow.core.sample import Sample
from burdenflow.core.scenarios import OBSERVED, REMOVED
from burdenflow.errors import InputError, listing, located
from burdenflow.estimate.calibration import Calibration
from burdenflow.estimate.models import RiskModel
from burdenflow.estimate.questions import Question
from burdenflow.ingest.groups import domains_of
from burdenflow.ingest.microdata import Microdata
from burdenflow.schema.notes import Notes
from burdenflow.system.table_store import Tables

OFTEN = 1 / 3
FEWEST_TO_JUDGE = 10


@dataclass(frozen=True)
class Respondents:
    """The people who can answer some of a question's scenarios."""

    sample: Sample
    scenarios: Mapping[str, Any]
    lacks_covariate: Mask
    """By domain, like `not_applicable`."""
    not_applicable: Mask
    missing_share: Floats
    """By domain: the share of respondents who lack the exposure, where it is large enough to warn of; else NaN."""


@dataclass(frozen=True)
class Eligibility:
    """Each mask is over everybody in the population."""

    measured: Mask
    """The exposures that bear on them are known."""
    exempt: Mask
    """They cannot have the outcome."""
    answers: Mapping[str, Mask]
    """By scenario: their ratio can be computed."""


class Study:
    def __init__(
        self, config: Config, year: str, sample: str, tables: Tables, models: Mapping[str, RiskModel], notes: Notes
    ) -> None:
        self.config, self.year, self.name, self.models, self.notes = config, year, sample, models, notes
        self.domains = domains_of(config)
        self.rule = IntervalRule(**config.interval.model_dump(), seed=config.seed)
        self.summaries = tables.get("summaries")
        self._tables = tables
        self._samples: dict[Any, Sample] = {}
        self._eligible: dict[tuple[str, ...], Eligibility] = {}  # for the risk at hand
        self.everybody = functools.cache(self._everybody)
        self.calibration = functools.cache(self._calibration)

    @functools.cached_property
    def microdata(self) -> Microdata:
        return Microdata.from_tables(self._tables)

    @functools.cached_property
    def lacking_groups(self) -> list[str]:
        """The groups that one of several samples does not record. Their levels all take its overall estimates."""
        if not self.name:
            return []
        if self.summaries is None:
            return [name for name in self.config.groups if name not in self.microdata.places]
        lacking = [name for name in self.config.groups if self.summaries[f"group:{name}"].isna().all()]
        if unallowed := [name for name in lacking if name not in self.config.attribution.borrow_across]:
            raise InputError(
                f"its summaries are not split by {listing(unallowed)}. Add that column, or let each level take the "
                f"overall fraction: attribution: {{borrow_across: [{listing(unallowed)}]}}."
            )
        return lacking

    def _everybody(self, weight: str | None = None) -> Sample:
        """Everybody in the population who has a weight."""
        return self.microdata.sample(self.domains, self.rule.redraws, weight)

    def _calibration(self, name: str) -> Calibration | None:
        spec = self.models[name].spec
        if not spec.calibrate:
            return None
        everybody = self.everybody(spec.weight)
        missing = is_missing(everybody.people, spec.exposure)
        for risk in self.models[name].ratios.values():
            if np.any(excepted := missing & (risk.exception_of(everybody.people) > 0)):
                raise InputError(
                    f"calibrate takes the mean over everybody, but {excepted.sum():,} people under except have no "
                    f"value of '{spec.exposure[0]}'. Give them their exposure, such as 0 for former drinkers."
                )
        known = everybody.where(~missing)
        mean = known.total_of(numbers_of(known.people, spec.exposure[0])) / known.size
        return Calibration(name, mean[np.array([len(self.domains) - 1])], known.n[-1], spec.calibrate.target(self.year))

    def among(self, weight: str | None, keep: Mask, risks: Collection[str] = ()) -> Sample:
        """Some people, with the exposures of these risks calibrated.

        Questions with the same people share one sample, and the sorting that it has done.
        """
        factors = {self.models[name].spec.exposure[0]: c.factor for name in risks if (c := self.calibration(name))}
        key = weight, np.packbits(keep).tobytes(), *factors.items()
        if key not in self._samples:
            for stale in list(self._samples)[:-1]:
                del self._samples[stale]
            sample = self.everybody(weight).where(keep)
            for exposure, factor in factors.items():
                sample = replace(
                    sample, people=replaced(sample.people, exposure, factor * numbers_of(sample.people, exposure))
                )
            self._samples[key] = sample
        return self._samples[key]

    def measured(self, name: str) -> Sample:
        """Those whose exposure to a single risk is known."""
        spec = self.models[name].spec
        return self.among(spec.weight, ~is_missing(self.everybody(spec.weight).people, spec.exposure), [name])

    def eligibility(self, question: Question) -> Eligibility:
        if question.key not in self._eligible:
            self._eligible = {key: each for key, each in self._eligible.items() if key[0] == question.name}
            self._eligible[question.key] = self._eligibility(question)
        return self._eligible[question.key]

    def _eligibility(self, question: Question) -> Eligibility:
        people = self.everybody(question.weight).people
        needed = [name for risk in question.members.values() for name in risk.covariates(OBSERVED)]
        self.require(needed)
        everyone = np.ones(len(self.everybody(question.weight).rows))
        at_risk = {name: risk.where(people) if risk.where else everyone for name, risk in question.members.items()}
        lacking = [
            is_missing(people, risk.exposures) & (at_risk[name] != 0) & ~(risk.exception_of(people) > 0)
            for name, risk in question.members.items()
        ]
        measured, applies = ~np.any(lacking, axis=0), any_of(*at_risk.values())
        candidates = measured & (applies == 1)
        if not candidates.any():
            raise InputError("nobody in the population has a known exposure. Check the variable, and any where.")
        chosen = self.among(question.weight, candidates, question.members).people
        observed = np.all([risk.known(OBSERVED, chosen) for risk in question.members.values()], axis=0)
        answers = {}
        for name, scenario in question.scenarios.items():
            package = {} if scenario is REMOVED else scenario if question.is_joint else {question.name: scenario}
            with located(f"under the scenario {name}"):
                known = [question.members[risk].known(each, chosen) for risk, each in package.items()]
            answers[name] = candidates.copy()
            answers[name][candidates] = np.all([observed, *known], axis=0)
        return Eligibility(measured, applies == 0, answers)

    def require(self, variables: Collection[str]) -> None:
        """A joint set can ask a sample who another sample's risk applies to."""
        if absent := [name for name in variables if name not in self.microdata.people]:
            raise InputError(
                f"the sample {self.name} needs the variable '{absent[0]}', to tell whom each risk applies to. "
                "Define it there."
            )

    def respondents(self, question: Question) -> Iterator[Respondents]:
        everybody, found = self.everybody(question.weight), self.eligibility(question)
        alike: dict[bytes, list[str]] = {}
        for name, keep in found.answers.items():
            alike.setdefault(np.packbits(keep).tobytes(), []).append(name)
        asked = everybody.count(~found.exempt)
        for names in alike.values():
            keep = found.answers[names[0]]
            yield Respondents(
                self.among(question.weight, keep, question.members),
                {name: question.scenarios[name] for name in names},
                lacks_covariate=everybody.count(found.measured & ~found.exempt & ~keep) > 0,
                not_applicable=(asked == 0) & (everybody.n > 0),
                missing_share=_often_missing(asked, everybody.count(~found.exempt & ~found.measured)),
            )


def _often_missing(asked: Floats, lacking: Floats) -> Floats:
    """Over a third must be missing; in a cell, also more than chance would give in a cell of its size."""
    with np.errstate(all="ignore"):
        share = lacking / asked
        overall = share[-1]
        beyond_chance = (share - overall) * np.sqrt(asked) > 3 * np.sqrt(overall * (1 - overall))
    judged = (asked >= FEWEST_TO_JUDGE) & (beyond_chance | (overall > OFTEN))
    judged[-1] = True
    return np.where(judged & (share > OFTEN), share, np.nan)
