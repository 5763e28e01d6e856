"""Risk factors, alone and in joint sets."""

from collections.abc import Iterator
from typing import Annotated, Literal

from pydantic import Field

from burdenflow.config.base import Name, OneOrMore, Positive, Section, Share
from burdenflow.config.outcomes import Evidence, Outcome
from burdenflow.config.policies import Scenario
from burdenflow.schema.layouts import ALL

MOST_JOINT_RISKS = 8  # Shapley shares visit every subset


class Risk(Section):
    exposure: Annotated[OneOrMore[Name], Field(min_length=1)]
    """The variable that measures the exposure; several for a formula of several."""
    unit: str | None = None
    """The exposure's unit, for the report."""
    reference: OneOrMore[Name] = []
    """The exposure, or level, at which the relative risk is 1; one for each exposure."""
    cap: OneOrMore[float] = []
    """The relative risk stops growing here; one for each exposure."""
    direction: Literal["harmful", "protective"] | None = None
    """`protective` counts the shortfall below the reference, as for fruit."""
    outcomes: Annotated[dict[Name, Outcome], Field(min_length=1)]
    """The relative risk of each disease."""
    scenarios: dict[Name, Scenario] = {}
    """Policies, each one step or a list of steps in order. The scenario `paf` always exists."""
    weight: Name | None = None
    """A variable that replaces the design's weight, for an exposure measured on a subsample."""
    truncate_at: Positive | None = None
    """The upper bound of this risk's truncated mixtures."""
    range: tuple[float, float] | None = None
    """The lowest and highest possible exposure, for `bounds` and for the kernel's reflection."""

    @property
    def evidence(self) -> Iterator[tuple[str, str, Evidence]]:
        """Each outcome's ratio, and those for its particular measures: outcome, measure (or `all`) and ratio."""
        for name, outcome in self.outcomes.items():
            yield name, ALL, outcome
            yield from ((name, measure, other) for measure, other in outcome.measures.items())


class Mediation(Section):
    risk: Name
    """The risk that acts partly through another."""
    through: Name
    """The mediator."""
    outcome: Name
    """The outcome for which it does."""
    share: Share
    """The share of the excess risk that passes through the mediator."""


class Joint(Section):
    risks: Annotated[list[Name], Field(min_length=2, max_length=MOST_JOINT_RISKS)]
    """The risks whose ratios are multiplied, person by person."""
    mediation: list[Mediation] = []
    """Effects that would otherwise be counted twice."""
    scenarios: dict[Name, Annotated[dict[Name, Name], Field(min_length=1)]] = {}
    """Packages: a scenario (or `paf`) for some of the risks, such as {bmi: one_lower, smoking: half_quit}."""
    weight: Name | None = None
    """The weight variable of the set. Required if one of its risks has a weight of its own."""
