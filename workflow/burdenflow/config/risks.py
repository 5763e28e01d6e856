"""Risk factors, alone and in joint sets."""

from collections.abc import Iterator
from contextlib import suppress
from typing import Annotated, Any, Literal

from pydantic import Field, ValidationError, WrapValidator, model_validator

from burdenflow.config.base import Formula, Name, OneOrMore, Positive, Section, Share
from burdenflow.config.constants import OrConstant
from burdenflow.config.estimation import CountMethod
from burdenflow.config.outcomes import FORMS, Evidence, Outcome, RatioFile
from burdenflow.config.policies import Scenario
from burdenflow.schema.layouts import ALL

EMPTY: tuple[Any, ...] = (None, [], {})
OWN_RATIO = (*FORMS, "parameters", "rows", "file")


def _targets(value: object, validate: Any) -> object:
    try:
        return validate(value)
    except ValidationError:
        raise ValueError("write a number above 0, or one for each year, as in {2020: 16, 2022: 15.5}.") from None


def _bounds(value: object, validate: Any) -> object:
    with suppress(ValidationError):
        bounds = validate(value)
        if not isinstance(bounds, tuple) or bounds[0] < bounds[1]:
            return bounds
    raise ValueError("write the upper bound, such as 150; or the lower and the upper one, such as [0.03, 150].")


class Calibration(Section):
    mean: Annotated[OrConstant[Positive] | dict[Name, OrConstant[Positive]], WrapValidator(_targets)]
    """The true mean exposure over everybody in the population, such as from sales; or one for each survey year."""

    def target(self, year: str) -> float:
        return self.mean[year] if isinstance(self.mean, dict) else self.mean


class Risk(RatioFile):
    exposure: OneOrMore[Name] = []
    """The variable that measures the exposure; several for a formula of several. Given fractions need none."""
    unit: str | None = None
    """The exposure's unit, for the report."""
    reference: OneOrMore[OrConstant[Name]] = []
    """The exposure, or level, at which the relative risk is 1; one for each exposure."""
    cap: OneOrMore[OrConstant[float]] = []
    """The relative risk stops growing here; one for each exposure."""
    direction: Literal["harmful", "protective"] | None = None
    """`protective` counts the shortfall below the reference, as for fruit."""
    outcomes: Annotated[dict[Name, Outcome], Field(min_length=1)]
    """The relative risk of each disease."""
    scenarios: dict[Name, Scenario] = {}
    """Policies, each one step or a list of steps in order. The scenario `paf` always exists."""
    weight: Name | None = None
    """A variable that replaces the design's weight, for an exposure measured on a subsample."""
    sample: Name | None = None
    """The sample that measures the exposure, where several could."""
    years: OneOrMore[Name] = []
    """The surveys that measure it, if not all do."""
    calibrate: Calibration | None = None
    """Scales the exposure so that its mean is a known one."""
    method: CountMethod | None = None
    """The estimator behind this risk's counts. The default is empirical, or approximate for means and SDs."""
    split: dict[Name, Formula] = {}
    """Parts to divide the burden among, each with a condition on `x` or other variables. The first match wins."""
    truncate_at: Annotated[Positive | tuple[Annotated[float, Field(ge=0)], Positive] | None, WrapValidator(_bounds)] = (
        None
    )
    """The upper bound of this risk's truncated mixtures, or the lower and the upper bound."""
    range: tuple[float, float] | None = None
    """The lowest and highest possible exposure, for `bounds` and for the kernel's reflection."""

    @model_validator(mode="before")
    @classmethod
    def _share_the_file(cls, risk: Any) -> Any:
        """A file that the risk names serves each outcome that has no ratio of its own."""
        if not isinstance(risk, dict) or not risk.get("file") or not isinstance(risk.get("outcomes"), dict):
            return risk

        def filled(outcome: Any) -> Any:
            outcome = {} if outcome is None else outcome
            if not isinstance(outcome, dict) or any(outcome.get(key) not in EMPTY for key in OWN_RATIO):
                return outcome
            both = [key for key in ("select", "columns") if all(isinstance(s.get(key), dict) for s in (risk, outcome))]
            shared = {key: risk[key] for key in RatioFile.model_fields if key in risk}
            return shared | outcome | {"file": risk["file"]} | {key: risk[key] | outcome[key] for key in both}

        return risk | {"outcomes": {name: filled(outcome) for name, outcome in risk["outcomes"].items()}}

    @property
    def truncation(self) -> tuple[float, float | None]:
        return self.truncate_at if isinstance(self.truncate_at, tuple) else (0, self.truncate_at)

    @property
    def formulas(self) -> list[str]:
        """The texts in which a constant may stand."""
        steps = [text for steps in self.scenarios.values() for step in steps for text in (step.formula, step.where)]
        curves = [curve.formula for *_, evidence in self.evidence for curve in evidence.curves]
        return [text for text in (*curves, *steps, *self.split.values()) if text]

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
    risks: Annotated[list[Name], Field(min_length=2)]
    """The risks whose ratios are multiplied: person by person, for those that one sample measures."""
    assume: Literal["independent"] | None = None
    """Take the risks as independent within each cell, so that each uses all the people who have it."""
    mediation: list[Mediation] = []
    """Effects that would otherwise be counted twice."""
    scenarios: dict[Name, Annotated[dict[Name, Name], Field(min_length=1)]] = {}
    """Packages: a scenario (or `paf`) for some of the risks, such as {bmi: one_lower, smoking: half_quit}."""
    weight: Name | None = None
    """The weight variable of the set. Required if one of its risks has a weight of its own."""
