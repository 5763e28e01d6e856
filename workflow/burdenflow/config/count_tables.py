"""Tables of deaths, DALYs and cases, of population sizes, and of remaining years of life."""

import math
from typing import Annotated, Any, Self

from pydantic import AfterValidator, Field, WithJsonSchema, model_validator

from burdenflow.config.base import Name, OneOrMore, Positive, Section, shorthand
from burdenflow.config.files import File, FileSpec
from burdenflow.config.surveys import Variable
from burdenflow.notation import icd

SUPPRESSED, MISSING = "suppressed", "missing"
GBD_2019, OWN = "gbd_2019", "own"


def _meaning(text: str) -> str:
    if text.lower() in (SUPPRESSED, MISSING):
        return text.lower()
    if not (text.replace(".", "", 1).isdecimal() and math.isfinite(float(text))):
        raise ValueError(f"a marker stands for a count such as 0, for `{SUPPRESSED}` or for `{MISSING}`.")
    return text


def _in_order(cause: str) -> str:
    if icd.is_codes(cause) and any(first > last for first, last in icd.spans_in(cause)):
        raise ValueError(f"the range {cause} runs backwards. Put the lower code first.")
    return cause


def _icd_codes(text: str) -> str:
    if not icd.is_codes(text):
        raise ValueError(f"'{text}' is no ICD-10 code or range. Write it like C80 or R00-R99.")
    return _in_order(text)


Codes = Annotated[OneOrMore[Annotated[str, AfterValidator(_icd_codes)]], Field(min_length=1)]


class CountTable(Section):
    file: File
    """The table, or an export as downloaded."""
    year: int | None = None
    """The year, for a file that has no such column. Otherwise the one year to take."""
    columns: dict[Name, Name] = {}
    """The file's own name for year, outcome, measure, value, lower, upper, se or a group, such as `value: count`."""
    labels: dict[Name, dict[str, Name]] = {}
    """For a group, `measure`, `outcome` or `year`: what its codes stand for, such as `sex: {1: male, 2: female}`."""
    select: dict[Name, Annotated[OneOrMore[str], Field(min_length=1)]] = {}
    """The rows to take, such as `location: Canada`. Several values are added up, and `""` is an empty cell."""
    sum_over: OneOrMore[Name] = []
    """Columns that split the counts further than the groups do, and whose rows are to be added up."""
    fixed: dict[Name, Name] = {}
    """The level of a group for which the file has no column, such as `sex: female` for a table of women."""
    across: OneOrMore[Name] = []
    """The group, or `year`, whose levels are the columns. A list for several header rows, from the top down."""
    variables: dict[Name, Variable] = {}
    """As in a survey. One that is named after a group, or `outcome`, `year` or `value`, serves as that column."""
    tally: bool = False
    """The file lists what happened: equal rows add up, and an absent cell is 0. With no values, a row counts 1."""
    markers: dict[str, Annotated[str, AfterValidator(_meaning)]] = {}
    """What a cell that is no number stands for: a count, `suppressed` or `missing`, as in `{"-": 0, x: suppressed}`."""
    scale: Positive | None = None
    """Multiplies the values: 1000 for a table in thousands."""

    @model_validator(mode="before")
    @classmethod
    def _keys_of_the_file(cls, entry: Any) -> Any:
        """The readers ask for `sheet` or `decimal` beside the path, wherever that stands."""
        if not isinstance(entry, dict) or ("file" in entry) == ("path" in entry):
            return entry
        file = {key: value for key, value in entry.items() if key in FileSpec.model_fields}
        if isinstance(entry.get("file"), str):
            file["path"] = entry["file"]
        if "path" not in file:
            return entry
        return {key: value for key, value in entry.items() if key not in file} | {"file": file}

    @model_validator(mode="after")
    def _one_source_for_each(self) -> Self:
        names = [*self.columns, *self.fixed, *self.across, *self.variables]
        if twice := [name for name in names if names.count(name) > 1]:
            raise ValueError(f"'{twice[0]}' is given twice under columns, fixed, across and variables. Keep one.")
        if self.across and "value" in names:
            raise ValueError("with across, the values are in the columns of its levels. Remove `value`.")
        if self.markers and "value" in self.variables and self.variables["value"].formula:
            raise ValueError(
                "markers do not reach the columns in the formula of `value`. Remove markers, and add up columns with "
                "`across` in place of a formula."
            )
        return self

    @property
    def counts_rows(self) -> bool:
        """Whether the user says outright that each row is one death, whatever columns the file has."""
        return self.tally and "value" in self.variables and self.variables["value"].formula == "1"


class MeasureTable(CountTable):
    measure: Name | None = None
    """The measure, for a file that has no such column. Otherwise the one measure to take."""


class Redistribution(Section):
    sources: Codes = Field(alias="from")
    """The ill-defined causes, as ICD-10 codes or ranges."""
    to: Codes
    """The causes that share their deaths, in proportion to their own."""

    model_config = Section.model_config | {"serialize_by_alias": True}


class BurdenTable(MeasureTable):
    outcome: Name | None = None
    """The outcome, for a file that holds one."""
    outcomes: dict[Annotated[Name, AfterValidator(_in_order)], Name] = {}
    """The causes to take, by name or as ICD-10 codes and ranges, each with the outcome that it counts towards."""
    redistribute: OneOrMore[Redistribution] = []
    """Rules that share out ill-defined deaths, in this order, such as `{from: R00-R99, to: A00-Q99}`."""

    @model_validator(mode="after")
    def _one_way_to_name_outcomes(self) -> Self:
        if self.outcome and self.outcomes:
            raise ValueError("give outcome for a file with one cause, or outcomes for a file with several. Not both.")
        if self.redistribute and not self.outcomes:
            raise ValueError("redistribute needs outcomes, with the ICD-10 codes of each. Add them.")
        return self


class YearsLost(Section):
    table: Annotated[Name, WithJsonSchema({"type": ["string", "object"]})]
    """The remaining years of life at each age: `gbd_2019`, `own` for the population's own life table, or a file."""
    file: CountTable | None = None
    """How to read that file. It is filled from `table`, which may hold these keys in place of a bare path."""
    open_age: Annotated[float, Field(gt=0, le=125)] | None = None
    """The mean age at death in the open top band. It is needed where that band starts before 80."""

    @model_validator(mode="before")
    @classmethod
    def _file_from_table(cls, given: Any) -> Any:
        given = {"table": given} if isinstance(given, str) else given
        if not isinstance(given, dict) or given.get("file") or given.get("table") in (None, GBD_2019, OWN):
            return given
        path = table = given["table"]
        while isinstance(path, dict):
            path = path.get("file") or path.get("path")
        if not isinstance(path, str) or not {".", "/"} & set(path):
            raise ValueError(f"table is {GBD_2019}, {OWN}, or the path of a file.")
        return given | {"table": path, "file": table if isinstance(table, dict) else {"file": table}}

    @model_validator(mode="after")
    def _one_table(self) -> Self:
        if self.file and self.file.file.path != self.table.replace("\\", "/"):
            raise ValueError("table and file name different tables. Remove file.")
        if self.file and (keys := self.file.given("sum_over") + ["tally"] * self.file.tally):
            raise ValueError(f"years of life cannot be added up. Remove {keys[0]} from the table.")
        return self


AllCauses = Annotated[MeasureTable, shorthand("file")]
Burden = Annotated[BurdenTable, shorthand("file")]
Population = OneOrMore[Annotated[CountTable, shorthand("file")]]
