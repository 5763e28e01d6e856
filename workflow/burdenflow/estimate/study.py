"""One year's survey with the config's risks: who answers which question."""

import functools
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Any

import numpy as np

from burdenflow.config import Config
from burdenflow.core.columns import Floats, Mask, is_missing
from burdenflow.core.expressions import any_of
from burdenflow.core.intervals import IntervalRule
from burdenflow.core.joint import JointRisk
from burdenflow.core.risk import RelativeRisk
from burdenflow.core.sample import Sample
from burdenflow.core.scenarios import OBSERVED, REMOVED
from burdenflow.errors import InputError, located
from burdenflow.estimate.models import RiskModel, build_models
from burdenflow.ingest.groups import domains_of
from burdenflow.ingest.microdata import Microdata
from burdenflow.ingest.variables import explaining
from burdenflow.schema.flags import Flag
from burdenflow.schema.layouts import ALL, PAF
from burdenflow.schema.notes import Notes
from burdenflow.system.table_store import Tables

OFTEN = 1 / 3
FEWEST_TO_JUDGE = 10


@dataclass(frozen=True)
class Question:
    """What one risk, or one joint set, does to one outcome."""

    name: str
    outcome: str
    variant: tuple[str, ...]
    """Which of the outcome's ratios each risk takes."""
    risk: Any
    """A `RelativeRisk` or a `JointRisk`."""
    scenarios: Mapping[str, Any]
    flags: Sequence[Flag]
    where: str | None
    weight: str | None

    @property
    def key(self) -> tuple[str, ...]:
        return self.name, self.outcome, *self.variant

    @property
    def is_joint(self) -> bool:
        return isinstance(self.risk, JointRisk)

    @property
    def members(self) -> Mapping[str, RelativeRisk]:
        return self.risk.risks if self.is_joint else {self.name: self.risk}

    @property
    def observed(self) -> Any:
        return {} if self.is_joint else OBSERVED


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


class Study:
    def __init__(
        self, config: Config, year: str, survey: Tables, models: Mapping[str, RiskModel] | None = None
    ) -> None:
        self.config, self.year, self.notes = config, year, Notes(year)
        self.models = models or build_models(config)
        self.domains = domains_of(config)
        self.rule = IntervalRule(**config.interval.model_dump(), seed=config.seed)
        self.summaries = survey.get("summaries")
        self._survey = survey
        self._samples: dict[tuple[str | None, bytes], Sample] = {}

    @functools.cached_property
    def microdata(self) -> Microdata:
        return Microdata.from_tables(self._survey)

    @contextmanager
    def about(self, name: str, outcome: str | None = None) -> Iterator[None]:
        """Put the year and the key in front of any problem."""
        path = f"{'joint' if name in self.config.joint else 'risks'}.{name}" + (
            f".outcomes.{outcome}" if outcome else ""
        )
        not_numeric = {} if self.summaries is not None else self.microdata.not_numeric
        with located(f"{path}, in surveys.{self.year}"), explaining(not_numeric):
            yield

    def risks_of(self, name: str) -> list[str]:
        return self.config.joint[name].risks if name in self.config.joint else [name]

    def outcomes_of(self, name: str) -> list[str]:
        return list(
            dict.fromkeys(outcome for risk in self.risks_of(name) for outcome in self.models[risk].spec.outcomes)
        )

    def questions(self, name: str) -> Iterator[tuple[str, Question]]:
        """Each outcome, under each measure that has a ratio of its own."""
        for outcome in self.outcomes_of(name):
            keys = [key for risk in self.risks_of(name) for key in self.models[risk].ratios if key[0] == outcome]
            yield from ((measure, self.question(name, outcome, measure)) for _, measure in dict.fromkeys(keys))

    def question(self, name: str, outcome: str, measure: str = ALL) -> Question:
        models = {risk: self.models[risk] for risk in self.risks_of(name) if outcome in self.models[risk].spec.outcomes}
        keys = {risk: model.key(outcome, measure) for risk, model in models.items()}
        ratios = {risk: models[risk].ratios[key] for risk, key in keys.items()}
        wheres = [model.spec.outcomes[outcome].where for model in models.values()]
        common: dict[str, Any] = {
            "variant": tuple(key[1] for key in keys.values()),
            "flags": [flag for risk, key in keys.items() for flag in models[risk].flags[key]],
            "where": " or ".join(f"({where})" for where in dict.fromkeys(wheres)) if all(wheres) else None,
        }
        if name not in self.config.joint:
            model = models[name]
            return Question(
                name, outcome, risk=ratios[name], scenarios=model.scenarios, weight=model.spec.weight, **common
            )
        joint = self.config.joint[name]
        mediation = {(link.risk, link.through): link.share for link in joint.mediation if link.outcome == outcome}
        packages = {
            package: {risk: models[risk].scenarios[scenario] for risk, scenario in choices.items() if risk in models}
            for package, choices in joint.scenarios.items()
        }
        scenarios = {PAF: REMOVED, **packages}
        return Question(
            name, outcome, risk=JointRisk(ratios, mediation), scenarios=scenarios, weight=joint.weight, **common
        )

    def everybody(self, weight: str | None = None) -> Sample:
        if (weight, b"") not in self._samples:
            self._samples[weight, b""] = self.microdata.sample(self.domains, self.rule.redraws, weight)
        return self._samples[weight, b""]

    def among(self, weight: str | None, keep: Mask) -> Sample:
        """Questions with the same people share one sample, and the sorting that it has done."""
        key = weight, np.packbits(keep).tobytes()
        if key not in self._samples:
            for stale in [each for each in self._samples if each[1]][:-1]:
                del self._samples[stale]
            self._samples[key] = self.everybody(weight).where(keep)
        return self._samples[key]

    def measured(self, name: str) -> Sample:
        """Those whose exposure to a single risk is known."""
        spec = self.models[name].spec
        return self.among(spec.weight, ~is_missing(self.everybody(spec.weight).people, spec.exposure))

    def eligibility(self, question: Question) -> tuple[Mask, Mask, dict[str, Mask]]:
        """Among everybody: whose exposures are known, who cannot have the outcome, and who answers each scenario."""
        people = self.everybody(question.weight).people
        everyone = np.ones(len(self.everybody(question.weight).rows))
        at_risk = {name: risk.where(people) if risk.where else everyone for name, risk in question.members.items()}
        lacking = [is_missing(people, risk.exposures) & (at_risk[name] != 0) for name, risk in question.members.items()]
        measured, applies = ~np.any(lacking, axis=0), any_of(*at_risk.values())
        candidates = measured & (applies == 1)
        if not candidates.any():
            raise InputError("nobody in the population has a known exposure. Check the variable, and any where.")
        chosen = self.among(question.weight, candidates).people
        observed = np.all([risk.known(OBSERVED, chosen) for risk in question.members.values()], axis=0)
        answers = {}
        for name, scenario in question.scenarios.items():
            package = {} if scenario is REMOVED else scenario if question.is_joint else {question.name: scenario}
            with located(f"under the scenario {name}"):
                known = [question.members[risk].known(each, chosen) for risk, each in package.items()]
            answers[name] = candidates.copy()
            answers[name][candidates] = np.all([observed, *known], axis=0)
        return measured, applies == 0, answers

    def respondents(self, question: Question) -> Iterator[Respondents]:
        everybody = self.everybody(question.weight)
        measured, exempt, answers = self.eligibility(question)
        alike: dict[bytes, list[str]] = {}
        for name, keep in answers.items():
            alike.setdefault(np.packbits(keep).tobytes(), []).append(name)
        for names in alike.values():
            keep = answers[names[0]]
            yield Respondents(
                self.among(question.weight, keep),
                {name: question.scenarios[name] for name in names},
                lacks_covariate=everybody.sums(1.0 * (measured & ~exempt & ~keep)) > 0,
                not_applicable=(everybody.sums(1.0 * ~exempt) == 0) & (everybody.n > 0),
                missing_share=_often_missing(everybody.count(~exempt), everybody.count(~exempt & ~measured)),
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
