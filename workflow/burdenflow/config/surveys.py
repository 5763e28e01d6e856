"""Surveys: their files, design and variables, and the groups that split their results."""

import itertools
import re
from typing import Annotated, Literal, Self

from pydantic import AfterValidator, Field, model_validator

from burdenflow.config.base import Formula, Name, OneOrMore, Positive, Section, shorthand
from burdenflow.config.files import File
from burdenflow.notation.codes import level_key
from burdenflow.schema.layouts import ALL


class Replicates(Section):
    columns: OneOrMore[Name]
    """The columns of replicate weights, by name or by a pattern such as "brr_*"."""
    type: Literal["brr", "fay", "jackknife", "bootstrap", "sdr"]
    """How the replicates were made."""
    scale: OneOrMore[Positive] | None = None
    """What multiplies the squared deviations: one number, or one per replicate. The default follows the type."""
    rho: Annotated[float, Field(ge=0, lt=1)] | None = None
    """Fay's coefficient."""
    multiply: bool = False
    """The columns hold factors for the full-sample weight, not whole weights."""
    df: Annotated[int, Field(ge=1)] | None = None
    """Degrees of freedom. The default is the number of replicates minus 1."""

    @model_validator(mode="after")
    def _fay_is_scaled(self) -> Self:
        if self.type == "fay":
            self.one_of("rho", "scale")
        elif self.rho is not None:
            raise ValueError("rho belongs to type: fay. Change the type, or remove rho.")
        return self


class Design(Section):
    weight: Name | None = None
    """The column of sampling weights."""
    strata: OneOrMore[Name] = []
    """The column, or columns, of strata."""
    psu: OneOrMore[Name] = []
    """The column, or columns, of primary sampling units, nested in strata."""
    fpc: Name | None = None
    """The column with each stratum's number of PSUs in the population, or its sampling fraction."""
    lonely_psu: Literal["fail", "adjust", "average", "certainty"] = "fail"
    """What to do with a stratum that has one PSU."""
    missing_weight: Literal["fail", "zero"] = "fail"
    """`zero` takes a missing weight as not sampled, as in a subsample."""
    replicates: Replicates | None = None
    """Replicate weights, in place of strata and PSUs."""

    @model_validator(mode="after")
    def _one_kind_of_variance(self) -> Self:
        if self.replicates and (others := self.given("strata", "psu", "fpc")):
            raise ValueError(f"replicate weights already hold the design. Remove {' and '.join(others)}.")
        if self.replicates and not self.weight:
            raise ValueError("replicate weights need the full-sample weight too. Add weight.")
        return self


class VariableSpec(Section):
    column: Name | None = None
    """The column to read."""
    in_file: Name | None = None
    """The path of the file to read it from, where several have that column."""
    labels: dict[str, Name] = {}
    """A label for each code. A code with no label is an error."""
    missing: OneOrMore[str] = []
    """Codes that mean "not known"."""
    formula: Formula | None = None
    """Arithmetic on columns and other variables."""
    cases: dict[Name, Formula] = {}
    """A condition for each level. The first match wins, and no match is missing."""

    @model_validator(mode="after")
    def _one_definition(self) -> Self:
        if self.one_of("column", "formula", "cases") != "column" and self.given("labels", "missing", "in_file"):
            raise ValueError(
                "labels, missing and in_file go with column. Declare them on a variable that reads the column."
            )
        if both := [code for code in self.missing if code in self.labels]:
            raise ValueError(f"the code {both[0]} is both labelled and missing. Keep one of the two.")
        return self


Variable = Annotated[VariableSpec, shorthand("column")]


class Cycle(Section):
    files: OneOrMore[File] = []
    """Person-level files. Later ones are joined onto the first by `key`."""
    key: OneOrMore[Name] = []
    """The column, or columns, that identify a person. A household file that has only some of them joins on those."""
    many_per_key: bool = False
    """The key names households, so it may repeat in the first file."""
    design: Design = Design()
    """How the sample was drawn. Absent: a simple random sample."""
    variables: dict[Name, Variable] = {}
    """The variables that groups, risks and conditions use."""
    share: Positive = 1
    """In a pooled period, this cycle's part beside the others, such as its length in years."""


def _sample_name(name: str) -> str:
    if not re.fullmatch(r"\w[\w-]{0,39}", name) or name == ALL:
        raise ValueError(f"name a sample with up to 40 letters, digits, _ and -, such as nutrition; but not '{ALL}'.")
    return name


class Sample(Cycle):
    summaries: File | None = None
    """In place of files: a table of means and SDs, or of prevalences."""
    cycles: list[Cycle] = []
    """In place of files: several cycles, pooled into one period."""
    rescale_weights: bool = False
    """Bring the cycles' weights to the same total, so that each cycle counts by its `share`."""
    shared_psus: bool = False
    """The cycles were drawn in the same strata and PSUs, which have the same identifiers in each."""

    @model_validator(mode="after")
    def _one_source(self) -> Self:
        source = self.one_of(*(key for key in ("files", "summaries", "cycles", "samples") if hasattr(self, key)))
        stray = self.given("key", "variables") + (["design"] if self.design != Design() else [])
        if source != "files" and stray:
            where = "Remove them" if self.summaries else f"Move them into each {source.removesuffix('s')}"
            raise ValueError(f"{' and '.join(stray)} cannot stand beside {source}. {where}.")
        if any(not cycle.files for cycle in self.cycles):
            raise ValueError("each cycle needs its files.")
        if len({bool(cycle.design.replicates) for cycle in self.cycles}) > 1:
            raise ValueError("pooled cycles must all have replicate weights, or none.")
        if len({cycle.design.lonely_psu for cycle in self.cycles}) > 1:
            raise ValueError("pooled cycles must have the same lonely_psu.")
        if len({bool(cycle.design.weight) for cycle in self.cycles}) > 1:
            raise ValueError("pooled cycles must all have a weight, or none.")
        return self

    @model_validator(mode="after")
    def _can_be_pooled_as_asked(self) -> Self:
        for key in ("rescale_weights", "shared_psus"):
            if getattr(self, key) and len(self.cycles) < 2:
                raise ValueError(f"{key} is for pooling two or more cycles. Remove it.")
        designs = [cycle.design for cycle in self.cycles if self.shared_psus and not cycle.design.replicates]
        if not all(design.psu for design in designs):
            raise ValueError("with shared_psus, each cycle's design needs its psu.")
        if len({(len(design.strata), len(design.psu), bool(design.fpc)) for design in designs}) > 1:
            raise ValueError("with shared_psus, the cycles need equally many columns under strata, psu and fpc.")
        return self

    @property
    def microdata(self) -> list[Cycle]:
        return [] if self.summaries else self.cycles or [self]


class Survey(Sample):
    samples: dict[Annotated[str, AfterValidator(_sample_name)], Sample] = {}
    """In place of files: several independent surveys of this year, each under a name of your choice."""
    burden_year: int | None = None
    """The year of the burden to pair with this survey. The default is the survey's own."""

    @property
    def by_name(self) -> dict[str, Sample]:
        """A year without `samples` is one sample, whose name is empty."""
        return self.samples or {"": self}

    @property
    def microdata(self) -> list[Cycle]:
        return (
            [cycle for sample in self.samples.values() for cycle in sample.microdata]
            if self.samples
            else super().microdata
        )


def sample_path(year: str, sample: str) -> str:
    return f"surveys.{year}.samples.{sample}" if sample else f"surveys.{year}"


class GroupSpec(Section):
    levels: list[Name] = []
    """The levels to report. Any other known value is outside the population."""
    breaks: list[float] = []
    """Where each band starts: 25, 45, 65 gives 25-44, 45-64 and 65+. Lower values are outside the population."""
    leave_out: OneOrMore[Name] = []
    """Values that resemble a listed level but mean something else, such as Iraq beside Iran."""

    @model_validator(mode="after")
    def _distinct(self) -> Self:
        self.one_of("levels", "breaks")
        if any(low >= high for low, high in itertools.pairwise(self.breaks)):
            raise ValueError("breaks must rise. Sort them, and remove any repeat.")
        folded = [level.casefold() for level in self.levels]
        if len(set(folded)) < len(folded):
            raise ValueError("a level is listed twice. Remove one.")
        if ALL in folded:
            raise ValueError(f"'{ALL}' names the margin, which is always reported. Remove it from the list.")
        if self.leave_out and self.breaks:
            raise ValueError("leave_out goes with levels. To leave out some numbers, write a condition in population.")
        if both := [value for value in self.leave_out if level_key(value) in map(level_key, self.levels)]:
            raise ValueError(f"'{both[0]}' is both under levels and under leave_out. Keep one of the two.")
        return self

    @property
    def labels(self) -> list[str]:
        if self.levels:
            return self.levels
        whole = all(float(edge).is_integer() for edge in self.breaks)
        return [_band(low, high, whole) for low, high in itertools.pairwise(self.breaks)] + [f"{self.breaks[-1]:.12g}+"]


def _band(low: float, high: float, whole: bool) -> str:
    if not whole:
        return f"{low:.12g}-<{high:.12g}"
    return f"{low:.12g}" if high - low == 1 else f"{low:.12g}-{high - 1:.12g}"


Group = Annotated[GroupSpec, shorthand("levels", list)]
