"""Attributable risk from a survey that measures both exposure and disease."""

import re
from typing import Annotated, Any, Literal, Self

from pydantic import BeforeValidator, Field, model_validator

from burdenflow.config.base import Formula, Name, OneOrMore, Section
from burdenflow.notation.formulas import parse

ContingencyMethod = Literal["bayes", "bootstrap", "delta", "jackknife", "logit", "design"]


def _without_separator(count: Any) -> Any:
    if isinstance(count, str) and re.fullmatch(r"[0-9]+(\.[0-9]{3})+", count):
        raise ValueError(f"write {count} as a whole number, with no thousands separator.")
    return count


Count = Annotated[int, Field(ge=0, le=10**12), BeforeValidator(_without_separator)]


class Counts(Section):
    exposed_ill: Count
    """People who are exposed and have the disease (a)."""
    exposed_well: Count
    """People who are exposed and do not have it (b)."""
    unexposed_ill: Count
    """People who are not exposed and have the disease (c)."""
    unexposed_well: Count
    """People who are not exposed and do not have it (d)."""


def _named(value: Any) -> Any:
    if not isinstance(value, list | tuple):
        return value
    if len(value) != len(Counts.model_fields):
        raise ValueError(f"give four counts, with no thousands separators: {', '.join(Counts.model_fields)}.")
    return dict(zip(Counts.model_fields, value, strict=True))


class Contingency(Section):
    exposed: Formula | None = None
    """The condition that makes a person exposed."""
    exposure: Name | None = None
    """In place of `exposed`: a variable with several levels, each of which gets its own part of the result."""
    reference: Name | None = None
    """The unexposed level of `exposure`."""
    case: Formula | None = None
    """The condition that makes a person ill."""
    adjust_for: OneOrMore[Name] = []
    """Groups, or variables with few values, to standardise over. The crude figures are given too."""
    sample: Name | None = None
    """The sample to analyse, where several of a year have these variables."""
    counts: Annotated[Counts, BeforeValidator(_named)] | None = None
    """In place of a survey: the four counts of a table, by name or as [a, b, c, d]."""
    year: Annotated[str, Field(pattern=r"^[0-9]{4}(-[0-9]{2}|-[0-9]{4})?$")] | None = None
    """The year or period of `counts`."""
    methods: Annotated[OneOrMore[ContingencyMethod], Field(min_length=1)] | None = None
    """The intervals. The default is bayes and bootstrap; under a complex design, design and bayes."""
    prior: OneOrMore[Annotated[float, Field(gt=0, le=10**12)]] = [1]
    """The Dirichlet prior of `bayes`: one number for all four counts, or [a, b, c, d]."""
    draws: Annotated[int, Field(ge=100, le=1_000_000)] = 10_000
    """The number of draws of `bayes` and `bootstrap`."""

    @model_validator(mode="after")
    def _one_source(self) -> Self:
        if self.one_of("exposed", "exposure", "counts") == "counts":
            if stray := self.given("case", "reference", "adjust_for", "sample"):
                raise ValueError(f"{' and '.join(stray)} cannot stand beside counts. Remove one or the other.")
            if "design" in (self.methods or []):
                raise ValueError("the method design needs a survey, and counts have none. Use delta instead.")
        elif not self.case:
            raise ValueError("add case: the condition that makes a person ill, such as diabetes == 1.")
        elif self.year:
            raise ValueError("year goes with counts; an analysis of microdata runs in every survey. Remove year.")
        elif bool(self.exposure) != bool(self.reference):
            raise ValueError("exposure and reference, its unexposed level, go together. Give both, or use exposed.")
        for names in (self.variables.get(key, []) for key in ("exposure", "case")):
            if len(names) == 1 and names[0] in self.adjust_for:
                raise ValueError(f"adjusting for {names[0]} would leave nothing to compare. Remove it from adjust_for.")
        if len(self.prior) not in (1, 4):
            raise ValueError(f"prior has {len(self.prior)} numbers. Give one, or four in the order of the counts.")
        for key in self.given("adjust_for", "methods"):
            if len(set(getattr(self, key))) < len(getattr(self, key)):
                raise ValueError(f"{key} lists a name twice. Remove one.")
        return self

    @property
    def four_priors(self) -> tuple[float, ...]:
        return tuple(self.prior * (4 // len(self.prior)))

    @property
    def variables(self) -> dict[str, list[str]]:
        """The survey variables that each key uses. They are checked against every survey with microdata."""
        used = {key: list(parse(getattr(self, key)).names) for key in self.given("exposed", "case")}
        used |= {"exposure": [self.exposure] if self.exposure else [], "adjust_for": self.adjust_for}
        return {key: names for key, names in used.items() if names}
