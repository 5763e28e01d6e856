"""Outcomes: the published relative risks, in each of their forms."""

import itertools
from typing import Annotated, Any, Literal, Self

from pydantic import BeforeValidator, Field, ValidationError, WrapValidator, model_validator

from burdenflow.config.base import Formula, Name, OneOrMore, Positive, Section, Share
from burdenflow.config.files import File
from burdenflow.notation.codes import fold

MEASURE_FAMILIES = {"mortality": ("deaths", "ylls"), "morbidity": ("incidence", "prevalence", "ylds")}


def _two_limits(value: object) -> object:
    if not isinstance(value, list | tuple) or len(value) != 2:
        raise ValueError("write the two limits with decimal points, as [1.16, 1.38].")
    return value


def _per(value: object) -> object:
    if value == "doubling":
        return value
    try:
        if amount := float(str(value)):
            return amount
    except ValueError:
        pass
    raise ValueError("write the amount of exposure that the ratio is for (not 0), or 'doubling'.")


def _errors(value: object, validate: Any) -> object:
    try:
        return validate(value)
    except ValidationError:
        raise ValueError("write together, independent, or a correlation from 0 to 1.") from None


Limits = Annotated[tuple[Positive, Positive], BeforeValidator(_two_limits)]


class Ratio(Section):
    rr: Positive | None = None
    """The published ratio."""
    ci: Limits | None = None
    """Its 95% interval."""

    @model_validator(mode="after")
    def _interval_holds_ratio(self) -> Self:
        if self.rr is None and self.ci:
            raise ValueError("ci needs its rr.")
        if self.rr not in (None, 1) and not self.ci:
            raise ValueError(f"add ci, the 95% interval. For a ratio taken as exact, write [{self.rr:g}, {self.rr:g}].")
        if self.rr and self.ci and not self.ci[0] <= self.rr <= self.ci[1]:
            limits = f"[{self.ci[0]:g}, {self.ci[1]:g}]"
            raise ValueError(f"ci {limits} does not contain rr {self.rr:g}. Check all three; the lower limit is first.")
        return self


class Level(Ratio):
    rr: Positive
    """The ratio against the reference level."""
    start: float | None = Field(None, alias="from")
    """For a level cut from a continuous exposure: where it starts."""
    below: float | None = None
    """Where it ends. The default is the start of the next level."""


class Point(Ratio):
    at: float
    """The exposure."""
    rr: Positive
    """The ratio there."""


class Curve(Ratio):
    per: Annotated[float | Literal["doubling"], BeforeValidator(_per)] | None = None
    """The amount of exposure that `rr` is for; negative for a decrease; or `doubling`."""
    form: Literal["exponential", "linear", "quadratic"] | None = None
    """How the ratio grows with the exposure. The default is `exponential`."""
    levels: dict[Name, Level] = {}
    """A ratio for each level but the reference."""
    points: list[Point] = []
    """A dose-response curve, interpolated on the log scale and flat beyond its ends."""
    formula: Formula | None = None
    """The ratio, from `x`, the parameters and any other variable."""
    parameters: dict[Name, float] = {}
    """The parameters of a formula; for `quadratic`, the coefficients of the excess and of its square."""
    covariance: list[list[float]] | None = None
    """The covariance of the parameters, or of the log ratios of levels or points, in their order."""

    @property
    def kind(self) -> str:
        """The name under which the form is registered in `estimate.models`."""
        if given := self.given("levels", "points", "formula"):
            cut = any(level.given("start", "below") for level in self.levels.values())
            return "cut_levels" if cut else given[0]
        return "doubling" if self.per == "doubling" else self.form or "exponential"

    def check_form(self) -> None:
        if self.form == "quadratic":
            if len(self.parameters) != 2:
                raise ValueError("a quadratic needs two parameters: the coefficients of the excess and of its square.")
        else:
            self.one_of("rr", "levels", "points", "formula")
        allowed = {
            "levels": ["levels", "covariance"],
            "cut_levels": ["levels", "covariance"],
            "points": ["points", "covariance"],
            "formula": ["formula", "parameters", "covariance"],
            "quadratic": ["form", "parameters", "covariance"],
            "doubling": ["rr", "ci", "per"],
        }.get(self.kind, ["rr", "ci", "per", "form"])
        if stray := [key for key in self.given(*Curve.model_fields) if key not in allowed]:
            raise ValueError(f"{' and '.join(stray)} has no meaning beside {allowed[0]}. Remove it.")
        if self.rr and self.per is None:
            raise ValueError("add per: the amount of exposure that the ratio is for, such as per: 1.")
        if self.points and (len(self.points) < 2 or any(a.at >= b.at for a, b in itertools.pairwise(self.points))):
            raise ValueError("give at least two points, in rising order of at.")
        size = len(self.parameters or self.levels or self.points)
        if self.covariance is not None and [len(row) for row in self.covariance] != [size] * size:
            raise ValueError(f"covariance must have {size} rows of {size} numbers, one for each parameter.")


class Row(Curve):
    applies_to: Annotated[dict[Name, OneOrMore[Name]], Field(min_length=1)] = Field(alias="for")
    """Who the row is for: a level or band of each variable, such as {sex: male, age: 25-44}."""


class Evidence(Curve):
    source: str | None = None
    """The publication that the ratio comes from."""
    rows: list[Row] = []
    """Ratios by age, sex or another variable. `per` and `form` may be stated once, beside the rows."""
    file: File | None = None
    """The same rows in a table: a column per variable, then rr, lower and upper."""
    errors: Annotated[Literal["together", "independent"] | Share | None, WrapValidator(_errors)] = None
    """How the errors of the points, or of the rows, are related: a word, or a correlation from 0 to 1. By default,
    typed points have the correlation 0.5, and rows and curves from a file move together."""
    ratio: Literal["risk", "odds", "hazard"] = "risk"
    """What kind of ratio was published."""
    baseline_risk: Annotated[float, Field(gt=0, lt=1)] | None = None
    """The risk at the reference, to convert an odds ratio."""
    shared_as: Name | None = None
    """Outcomes with the same name here rest on one published ratio, and share its error."""

    @model_validator(mode="after")
    def _one_form(self) -> Self:
        if self.baseline_risk and self.ratio != "odds":
            raise ValueError("baseline_risk converts an odds ratio. Add ratio: odds, or remove it.")
        if self.given("rows", "file"):
            self.one_of("rr", "levels", "points", "formula", "parameters", "covariance", "rows", "file")
        for curve in [] if self.file else self.curves:
            curve.check_form()
            if isinstance(self.errors, float) and curve.covariance and not self.rows:
                raise ValueError("covariance already says how the errors are related. Remove errors.")
        if isinstance(self.errors, float) and not self.given("levels", "points", "rows", "file"):
            raise ValueError("errors is the correlation between points, levels or rows, and there are none. Remove it.")
        return self

    @property
    def curves(self) -> list[Curve]:
        """The one curve, or each row with the `per` and `form` stated beside the rows."""
        common = {key: getattr(self, key) for key in self.given("per", "form")}
        inherit = [{key: value for key, value in common.items() if not row.given(key)} for row in self.rows]
        return [row.model_copy(update=update) for row, update in zip(self.rows, inherit, strict=True)] or [self]


class Outcome(Evidence):
    where: Formula | None = None
    """The part of the population that can have this outcome, such as sex == "female"."""
    measures: dict[Name, Evidence] = {}
    """Another ratio for a measure, or for `mortality` (deaths, ylls) or `morbidity` (incidence, prevalence, ylds)."""

    def variant_for(self, measure: str) -> str | None:
        """The key in `measures` whose ratio a burden measure takes, if any."""
        keys = {fold(key): key for key in self.measures}
        families = [family for family, members in MEASURE_FAMILIES.items() if fold(measure) in members]
        return next((keys[name] for name in [fold(measure), *families] if name in keys), None)
