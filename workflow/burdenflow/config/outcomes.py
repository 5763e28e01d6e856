"""Outcomes: the published relative risks, in each of their forms."""

import itertools
from typing import Annotated, Any, Literal, Self

from pydantic import BeforeValidator, Field, ValidationError, WrapValidator, model_validator

from burdenflow.config.base import Formula, Name, OneOrMore, Positive, Section, Share
from burdenflow.config.constants import Named, OrConstant
from burdenflow.config.files import File
from burdenflow.notation.codes import fold

LOGARITHMIC = ("doubling", "tenfold")
FORMS = ("rr", "levels", "points", "formula", "fraction")
MEASURE_FAMILIES = {"mortality": ("deaths", "ylls"), "morbidity": ("incidence", "prevalence", "ylds")}


def _two_limits(value: object, validate: Any) -> object:
    if isinstance(value, str) and fold(value) == "none":
        return "none"
    try:
        if isinstance(value, list | tuple) and len(value) == 2:
            return validate(value)
    except ValidationError:
        pass
    raise ValueError("write the two limits with decimal points, as [1.16, 1.38]; or none, if none were published.")


def _per(value: object) -> object:
    if value in LOGARITHMIC:
        return value
    try:
        if amount := float(str(value)):
            return amount
    except ValueError:
        pass
    raise ValueError("write the amount of exposure that the ratio is for (not 0), or doubling, or tenfold.")


def _errors(value: object, validate: Any) -> object:
    try:
        return validate(value)
    except ValidationError:
        raise ValueError("write together, independent, or a correlation from 0 to 1.") from None


Limits = Annotated[tuple[float, float] | Literal["none"], WrapValidator(_two_limits)]
Who = Annotated[dict[Name, OneOrMore[Name]], Field(min_length=1)]


class Ratio(Section):
    rr: OrConstant[Positive] | None = None
    """The published ratio."""
    ci: Limits | None = None
    """Its 95% interval; or `none`, if none was published."""

    @property
    def limits(self) -> tuple[float, float] | None:
        return self.ci if isinstance(self.ci, tuple) else None

    @model_validator(mode="after")
    def _interval_holds_ratio(self) -> Self:
        if self.rr is None:
            if self.limits and getattr(self, "fraction", None) is None and not getattr(self, "rows", None):
                raise ValueError("ci needs its rr.")
        elif isinstance(self.rr, Named):
            if self.limits:
                raise ValueError("the constant has an interval of its own. Remove ci.")
        elif self.rr != 1 and not self.ci:
            raise ValueError("add ci, the 95% interval. If none was published, write ci: none.")
        elif self.limits and not 0 < self.limits[0] <= self.rr <= self.limits[1]:
            limits = f"[{self.limits[0]:g}, {self.limits[1]:g}]"
            raise ValueError(f"ci {limits} does not contain rr {self.rr:g}, or starts at 0. Check all three.")
        return self


class Level(Ratio):
    rr: OrConstant[Positive]
    """The ratio against the reference level."""
    start: OrConstant[float] | None = Field(None, alias="from")
    """For a level cut from a continuous exposure: where it starts."""
    below: OrConstant[float] | None = None
    """Where it ends. The default is the start of the next level."""


class Point(Ratio):
    at: OrConstant[float]
    """The exposure."""
    rr: OrConstant[Positive]
    """The ratio there."""


class Curve(Ratio):
    per: OrConstant[Annotated[float | Literal["doubling", "tenfold"], BeforeValidator(_per)]] | None = None
    """The amount of exposure that `rr` is for; negative for a decrease; or `doubling` or `tenfold`."""
    form: Literal["exponential", "linear", "quadratic"] | None = None
    """How the ratio grows with the exposure. The default is `exponential`."""
    levels: dict[Name, Level] = {}
    """A ratio for each level but the reference."""
    points: list[Point] = []
    """A dose-response curve, interpolated on the log scale and flat beyond its ends."""
    formula: Formula | None = None
    """The ratio, from `x`, the parameters and any other variable."""
    parameters: dict[Name, OrConstant[float]] = {}
    """The parameters of a formula; for `quadratic`, the coefficients of the excess and of its square."""
    covariance: list[list[float]] | None = None
    """The covariance of the parameters, or of the log ratios of levels or points, in their order."""
    fraction: OrConstant[Annotated[float, Field(le=1)]] | None = None
    """In place of a ratio: the attributable fraction itself. 1 is a cause that is wholly attributable."""

    @property
    def kind(self) -> str:
        """The name under which the form is registered in `estimate.models`."""
        if given := self.given("levels", "points", "formula", "fraction"):
            cut = any(level.given("start", "below") for level in self.levels.values())
            return "cut_levels" if cut else given[0]
        return str(self.per) if self.per in LOGARITHMIC else self.form or "exponential"

    def check_form(self) -> None:
        if self.form == "quadratic":
            if len(self.parameters) != 2:
                raise ValueError("a quadratic needs two parameters: the coefficients of the excess and of its square.")
        else:
            self.one_of(*FORMS)
        allowed = {
            "levels": ["levels", "covariance"],
            "cut_levels": ["levels", "covariance"],
            "points": ["points", "covariance"],
            "formula": ["formula", "parameters", "covariance"],
            "quadratic": ["form", "parameters", "covariance"],
            "doubling": ["rr", "ci", "per"],
            "tenfold": ["rr", "ci", "per"],
            "fraction": ["fraction", "ci"],
        }.get(self.kind, ["rr", "ci", "per", "form"])
        if self.ci == "none" and not self.covariance and self.kind in ("formula", "quadratic"):
            allowed.append("ci")
        if stray := [key for key in self.given(*Curve.model_fields) if key not in allowed]:
            raise ValueError(f"{' and '.join(stray)} has no meaning beside {allowed[0]}. Remove it.")
        if self.rr and self.per is None:
            raise ValueError("add per: the amount of exposure that the ratio is for, such as per: 1.")
        if self.fraction is not None and self.limits and not self.limits[0] <= self.fraction <= self.limits[1] <= 1:
            raise ValueError("ci must contain the fraction and end at 1 or below. Write 0.05 for 5%.")
        if self.points and (len(self.points) < 2 or any(a.at >= b.at for a, b in itertools.pairwise(self.points))):
            raise ValueError("give at least two points, in rising order of at.")
        size = len(self.parameters or self.levels or self.points)
        if self.covariance is not None and [len(row) for row in self.covariance] != [size] * size:
            raise ValueError(f"covariance must have {size} rows of {size} numbers, one for each parameter.")


class Row(Curve):
    applies_to: Who = Field(alias="for")
    """Who the row is for: a level or band of each variable, such as {sex: male, age: 25-44}."""


class Except(Ratio):
    applies_to: Who = Field(alias="for")
    """Who has this ratio, such as {status: former}."""
    rr: OrConstant[Positive]
    """Their ratio, whatever their exposure."""


class RatioFile(Section):
    file: File | None = None
    """A table of ratios: a column for each variable, then rr, lower and upper. With a column `at`, it holds curves;
    with `fraction` in place of rr, attributable fractions."""
    select: dict[Name, Annotated[OneOrMore[Name], Field(min_length=1)]] = {}
    """The rows of the file to take, such as `cause_name: Stroke`."""
    columns: dict[Name, Name] = {}
    """The file's own name for at, rr, lower, upper, fraction, level, per, outcome or a variable."""


class Evidence(RatioFile, Curve):
    source: str | None = None
    """The publication that the ratio comes from."""
    rows: list[Row] = []
    """Ratios by age, sex or another variable. `per` and `form` may be stated once, beside the rows."""
    exceptions: OneOrMore[Except] = Field([], alias="except")
    """A flat ratio for some people, such as former drinkers, in place of the curve."""
    errors: Annotated[Literal["together", "independent"] | Share | None, WrapValidator(_errors)] = None
    """How the errors of the points, or of the rows, are related: a word, or a correlation from 0 to 1. By default,
    typed points have the correlation 0.5, and rows and curves from a file move together."""
    ratio: Literal["risk", "odds", "hazard"] = "risk"
    """What kind of ratio was published."""
    baseline_risk: OrConstant[Annotated[float, Field(gt=0, lt=1)]] | None = None
    """The risk at the reference, to convert an odds ratio."""
    shared_as: Name | None = None
    """Outcomes with the same name here rest on one published ratio, and share its error."""

    @model_validator(mode="after")
    def _one_form(self) -> Self:
        return self.checked()

    def checked(self) -> Self:
        """Also for the rows of a file, once they have been read."""
        if self.baseline_risk and self.ratio != "odds":
            raise ValueError("baseline_risk converts an odds ratio. Add ratio: odds, or remove it.")
        if self.given("rows", "file"):
            self.one_of(*FORMS, "parameters", "covariance", "rows", "file")
            if self.limits or (self.ci and self.rows):
                raise ValueError("ci belongs in each row. Remove it here.")
        if not self.file and (stray := self.given("select", "columns")):
            raise ValueError(f"{stray[0]} is for a file of ratios. Add file, or remove it.")
        if self.is_given and (stray := self.given("exceptions", "baseline_risk") or ["ratio"] * (self.ratio != "risk")):
            key = stray[0].replace("exceptions", "except")
            raise ValueError(f"{key} is for a relative risk, and has no meaning beside fraction. Remove it.")
        if self.is_given and any(curve.fraction is None for curve in self.curves):
            raise ValueError("some rows give a fraction and some a ratio. Keep one kind.")
        for curve in [] if self.file else self.curves:
            curve.check_form()
            if isinstance(self.errors, float) and curve.covariance and not self.rows:
                raise ValueError("covariance already says how the errors are related. Remove errors.")
        if isinstance(self.errors, float) and not self.given("levels", "points", "rows", "file"):
            raise ValueError("errors is the correlation between points, levels or rows, and there are none. Remove it.")
        return self

    @property
    def is_given(self) -> bool:
        """Whether it gives the attributable fraction itself."""
        return any(curve.fraction is not None for curve in (self, *self.rows))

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
