"""What is to be estimated: one risk, or several together, for one outcome."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from burdenflow.config import Config
from burdenflow.core.fractions import part_key
from burdenflow.core.joint import JointRisk
from burdenflow.core.risk import RelativeRisk
from burdenflow.core.scenarios import OBSERVED, REMOVED, Scenario
from burdenflow.estimate.models import RiskModel
from burdenflow.schema.flags import Flag
from burdenflow.schema.layouts import ALL, PAF


@dataclass(frozen=True)
class Question:
    name: str
    """Of the risk or the joint set."""
    outcome: str
    measure: str
    variant: tuple[str, ...]
    """Which of the outcome's ratios each risk takes, and anything else that sets the question apart."""
    risk: Any
    """A `RelativeRisk` or a `JointRisk`."""
    scenarios: Mapping[str, Any]
    flags: Sequence[Flag]
    where: str | None
    """Who can have the outcome."""
    weight: str | None
    parts: Mapping[str, Scenario] = field(default_factory=dict)
    """The split, under `part_key`."""

    @property
    def key(self) -> tuple[str, ...]:
        return self.name, self.outcome, *self.variant

    @property
    def is_joint(self) -> bool:
        return isinstance(self.risk, JointRisk)

    @property
    def is_given(self) -> bool:
        return not self.is_joint and not self.risk.exposures

    @property
    def members(self) -> Mapping[str, RelativeRisk]:
        return self.risk.risks if self.is_joint else {self.name: self.risk}

    @property
    def observed(self) -> Any:
        return {} if self.is_joint else OBSERVED


@dataclass(frozen=True)
class Questions:
    config: Config
    models: Mapping[str, RiskModel]

    def outcomes(self, name: str) -> list[str]:
        return list(dict.fromkeys(o for risk in self.config.risks_of(name) for o in self.models[risk].spec.outcomes))

    def about(self, name: str) -> Iterator[Question]:
        """Each outcome, under each measure that has a ratio of its own."""
        for outcome in self.outcomes(name):
            keys = [key for risk in self.config.risks_of(name) for key in self.models[risk].ratios if key[0] == outcome]
            yield from (self.one(name, outcome, measure) for _, measure in dict.fromkeys(keys))

    def one(self, name: str, outcome: str, measure: str = ALL, among: Sequence[str] = ()) -> Question:
        """With `among`, just those risks of a joint set."""
        risks = [risk for risk in among or self.config.risks_of(name) if outcome in self.models[risk].spec.outcomes]
        keys = {risk: self.models[risk].key(outcome, measure) for risk in risks}
        ratios = {risk: self.models[risk].ratios[key] for risk, key in keys.items()}
        common: dict[str, Any] = {
            "variant": tuple(f"{risk} {key[1]}" for risk, key in keys.items()),
            "flags": [flag for risk, key in keys.items() for flag in self.models[risk].flags[key]],
            "where": any_of_conditions(self.models[risk].spec.outcomes[outcome].where for risk in risks),
        }
        if name in self.config.joint:
            joint = self.config.joint[name]
            links = {(link.risk, link.through): link.share for link in joint.mediation if link.outcome == outcome}
            packages = {
                package: {r: self.models[r].scenarios[scenario] for r, scenario in choices.items() if r in risks}
                for package, choices in joint.scenarios.items()
            }
            scenarios = {PAF: REMOVED, **packages}
            return Question(
                name,
                outcome,
                measure,
                risk=JointRisk(ratios, links),
                scenarios=scenarios,
                weight=joint.weight,
                **common,
            )
        model = self.models[name]
        # A group named `part` would clash with the column of a split that nobody asked for.
        parts = {part_key(key): part for key, part in model.parts.items() if "part" not in self.config.groups}
        return Question(
            name,
            outcome,
            measure,
            risk=ratios[name],
            scenarios=model.scenarios,
            weight=model.spec.weight,
            parts=parts,
            **common,
        )


def any_of_conditions(conditions: Iterable[str | None]) -> str | None:
    """None stands for everybody."""
    distinct = list(dict.fromkeys(conditions))
    if not all(distinct):
        return None
    return distinct[0] if len(distinct) == 1 else " or ".join(f"({condition})" for condition in distinct)
