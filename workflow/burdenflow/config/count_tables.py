"""Tables of deaths, DALYs and cases, and of population sizes."""

from typing import Annotated, Any, Self

from pydantic import Field, model_validator

from burdenflow.config.base import Name, OneOrMore, Section, shorthand
from burdenflow.config.files import File, FileSpec


class CountTable(Section):
    file: File
    """The table, or an export as downloaded."""
    year: int | None = None
    """The year, for a file that has no such column. Otherwise the one year to take."""
    columns: dict[Name, Name] = {}
    """The file's own name for year, outcome, measure, value, lower, upper, se or a group, such as `value: count`."""
    labels: dict[Name, dict[str, Name]] = {}
    """For a group, or for `measure`: what the file's codes stand for, such as `sex: {1: male, 2: female}`."""
    select: dict[Name, Annotated[OneOrMore[Name], Field(min_length=1)]] = {}
    """The rows to take, such as `location: Canada`. Several values of one column are added up."""
    sum_over: OneOrMore[Name] = []
    """Columns that split the counts further than the groups do, and whose rows are to be added up."""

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


class BurdenTable(CountTable):
    outcome: Name | None = None
    """The outcome, for a file that holds one."""
    outcomes: dict[Name, Name] = {}
    """The causes to take from the file, each with the outcome that it counts towards."""
    measure: Name | None = None
    """The measure, for a file that has no such column. Otherwise the one measure to take."""

    @model_validator(mode="after")
    def _one_way_to_name_outcomes(self) -> Self:
        if self.outcome and self.outcomes:
            raise ValueError("give outcome for a file with one cause, or outcomes for a file with several. Not both.")
        return self


class YearsLost(Section):
    table: Name
    """The table of remaining years of life."""


AllCauses = Annotated[BurdenTable, shorthand("file")]
Burden = Annotated[BurdenTable, shorthand("file")]
Population = Annotated[CountTable, shorthand("file")]
