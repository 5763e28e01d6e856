"""The top level of the config."""

import re
from collections.abc import Iterator
from typing import Annotated, Any, Self

from pydantic import (
    AfterValidator,
    BaseModel,
    Field,
    PrivateAttr,
    TypeAdapter,
    ValidationError,
    field_validator,
    model_validator,
)

from burdenflow.config.attribution import Attribution, Rates
from burdenflow.config.audit import Audit
from burdenflow.config.base import Formula, Name, OneOrMore, Section, shorthand
from burdenflow.config.constants import DECLARED, Constant
from burdenflow.config.contingency_analyses import Contingency
from burdenflow.config.count_tables import AllCauses, Burden, YearsLost
from burdenflow.config.disclosure import Disclosure
from burdenflow.config.estimation import Huber, Interval, Kernel, Method, Mixture, Sensitivity
from burdenflow.config.files import FileSpec
from burdenflow.config.places import Areas
from burdenflow.config.report import Report
from burdenflow.config.risks import Joint, Risk
from burdenflow.config.surveys import Group, Survey
from burdenflow.config.validation import Validation
from burdenflow.notation.codes import fold


def _period(text: str) -> str:
    if not re.fullmatch(r"[0-9]{4}(-[0-9]{2}|-[0-9]{4})?", text):
        raise ValueError("name a survey by its year, such as 2018, or by its period, such as 2015-2018.")
    return text


class Config(Section):
    report: Report = Report()
    """The report's title and looks."""
    surveys: dict[Annotated[str, AfterValidator(_period)], Survey] = {}
    """One survey for each year or period."""
    groups: dict[Name, Group] = {}
    """The variables that split the results."""
    population: Formula | None = None
    """A condition that narrows the population further."""
    constants: dict[Name, Constant] = {}
    """Numbers with an error of their own. A name may stand for a number in a risk, a scenario or a formula."""
    risks: dict[Name, Risk] = {}
    """The risk factors."""
    joint: dict[Name, Joint] = {}
    """Sets of risks, estimated together."""
    methods: Annotated[OneOrMore[Method], Field(min_length=1)] | None = None
    """The estimators. The default is empirical, approximate, standard and mixture, as far as the data allow."""
    fit_every_cell: bool = False
    """Run the baselines, kernel, huber and bounds in every cell, not just overall and in each level of each group."""
    interval: Annotated[Interval, shorthand("method")] = Interval()
    """The confidence intervals."""
    mixture: Mixture = Mixture()
    """Settings of the method `mixture`."""
    kernel: Kernel = Kernel()
    """Settings of the method `kernel`."""
    huber: Huber = Huber()
    """Settings of the method `huber`."""
    sensitivity: Annotated[Sensitivity, shorthand("analyses", list)] = Sensitivity()
    """Sensitivity analyses, for the whole population."""
    burden: OneOrMore[Burden] = []
    """Tables of deaths, DALYs or cases."""
    all_causes: OneOrMore[AllCauses] = []
    """Tables of counts over every cause, for the share of all deaths and for life expectancy."""
    years_lost: YearsLost | None = None
    """Computes years of life lost, the measure `ylls`, from the deaths."""
    attribution: Attribution = Attribution()
    """How fractions become counts."""
    rates: Rates = Rates()
    """Rates per 100,000."""
    areas: Annotated[Areas, shorthand("group")] | None = None
    """Results by area: their smoothing, their maps, and how each differs from the nation."""
    inequality: OneOrMore[Name] = []
    """Groups whose levels are listed from the most deprived to the least. Each gets its slope and relative index."""
    contingency: dict[Name, Contingency] = {}
    """Analyses of a survey that measures both exposure and disease."""
    disclosure: Disclosure = Disclosure()
    """Which cells are too small to publish."""
    validation: Validation = Validation()
    """The validation report."""
    audit: Audit = Audit()
    """The comparison with an earlier edition."""
    seed: Annotated[int, Field(ge=0)] = 1
    """The seed of everything random."""

    _included: list[str] = PrivateAttr([])

    @property
    def included_files(self) -> list[str]:
        """The further YAML files that the settings were read from."""
        return self._included

    @model_validator(mode="wrap")
    @classmethod
    def _with_constants_declared(cls, settings: Any, validate: Any) -> Self:
        given, values = settings.get("constants") if isinstance(settings, dict) else None, {}
        for name, constant in given.items() if isinstance(given, dict) else []:
            try:
                values[name] = TypeAdapter(Constant).validate_python(constant).estimate
            except ValidationError:
                values[name] = 1  # its own fault is reported below, and not again wherever it is used
        token = DECLARED.set(values)
        try:
            return validate(settings)
        finally:
            DECLARED.reset(token)

    @field_validator("surveys")
    @classmethod
    def _in_order_of_time(cls, surveys: dict[str, Survey]) -> dict[str, Survey]:
        return dict(sorted(surveys.items()))

    def names_in(self, year: str) -> list[str]:
        """The risks that a year has, and then the joint sets that have all their risks in it."""
        risks = [name for name, risk in self.risks.items() if not risk.years or year in risk.years]
        return risks + [name for name, joint in self.joint.items() if set(joint.risks) <= set(risks)]

    def risks_of(self, name: str) -> list[str]:
        return self.joint[name].risks if name in self.joint else [name]

    @property
    def smoothed_group(self) -> str | None:
        return self.areas.group if self.areas and self.areas.smooth else None

    def burden_year(self, year: str) -> int:
        return self.surveys[year].burden_year or int(year)

    @property
    def age_group(self) -> str | None:
        """The group of age bands: the one that `rates.age` names, else one with a usual name for age."""
        banded = [name for name, group in self.groups.items() if group.breaks]
        usual = [name for name in banded if re.match(r"(age|edad|idade|alter)($|_)", fold(name))]
        return self.rates.age if self.rates.age in banded else next(iter(usual), None)

    @property
    def weight_variables(self) -> list[str]:
        own = [risk.weight for risk in self.risks.values()] + [joint.weight for joint in self.joint.values()]
        return sorted({name for name in own if name})

    @property
    def is_synthetic(self) -> bool:
        return any(file.is_synthetic for file in files_in(self))


def looks_like_age(name: str) -> bool:
    words = r"age|edad|idade|alter|eta|leeftijd|agegr\w*|ageband|agecat|ridageyr|grupedad|etaria"
    return bool(re.search(rf"(^|[^a-z])({words})($|[^a-z])", fold(name)))


def files_in(value: object) -> Iterator[FileSpec]:
    """Every file that a part of the config names."""
    if isinstance(value, FileSpec):
        yield value
    elif isinstance(value, BaseModel):
        yield from files_in(dict(value))
    elif isinstance(value, dict | list):
        for item in value.values() if isinstance(value, dict) else value:
            yield from files_in(item)
