"""An input file, and how to read it."""

import codecs
import re
from typing import Annotated, Literal, Self

from pydantic import AfterValidator, Field, field_validator, model_validator

from burdenflow.config.base import Name, OneOrMore, Section, shorthand

SYNTHETIC_FOLDER = "data/derived/synthetic/"


def _with_slashes(path: str) -> str:
    if re.search(r"[\x00-\x1f]", path):
        raise ValueError("inside double quotes, a backslash stands for a control character. Write the path with /.")
    return path.replace("\\", "/")


def _positions(text: str) -> str:
    match = re.fullmatch(r"([0-9]{1,6})(?: *[-–] *([0-9]{1,6}))?", text)
    if not match or not 1 <= int(match[1]) <= int(match[2] or match[1]):
        raise ValueError("give the first and last position, counted from 1, such as 12-15.")
    return f"{match[1]}-{match[2] or match[1]}"


def _row_range(text: str) -> str:
    match = re.fullmatch(r"([0-9]{1,9}) *[-–] *([0-9]{0,9})", text)
    if not match or not 2 <= int(match[1]) <= int(match[2] or match[1]):
        raise ValueError("give the first and last row of data under the column names, such as 12-40, or 12- for all.")
    return f"{match[1]}-{match[2]}"


FilePath = Annotated[Name, AfterValidator(_with_slashes)]


class FileSpec(Section):
    path: FilePath
    """Relative to the project folder."""
    url: str | None = None
    """Where to download the file if it is absent."""
    sha256: Annotated[str, Field(pattern="^[0-9a-fA-F]{64}$")] | None = None
    """The checksum that the file must have."""
    source: str | None = None
    """Who published the file."""
    licence: str | None = None
    """Its terms of use."""
    member: FilePath | None = None
    """The file to read from a zip archive that holds several."""
    sheet: Name | None = None
    """The sheet of a workbook, or the data frame of an R workspace, where there are several."""
    encoding: Name | None = None
    """The character encoding, such as cp1250, where it cannot be detected."""
    delimiter: Literal[",", ";", "|", "tab", "space"] | None = None
    """What separates the columns of a text file, where it cannot be detected."""
    decimal: Literal["point", "comma"] | None = None
    """The decimal mark, where the file leaves it open. With `point`, 1,234 is above a thousand."""
    header_row: int | list[int] | None = None
    """The row with the column names, where it cannot be detected. A list, such as [6, 7], for several rows."""
    rows: Annotated[str, AfterValidator(_row_range)] | None = None
    """The first and last row of data, such as 12-40, where a sheet or text file holds several tables."""
    fill_down: OneOrMore[Name] = []
    """Columns whose label is written once for a block of rows. An empty cell takes the label above it."""
    layout: dict[Name, Annotated[str, AfterValidator(_positions)]] = {}
    """For a fixed-width file: each column's first and last position, such as `age: 12-14`."""

    @field_validator("url")
    @classmethod
    def _on_the_web(cls, url: str | None) -> str | None:
        if url is not None and not url.lower().startswith(("http://", "https://")):
            raise ValueError("a url starts with http:// or https://. For a file on this computer, give path alone.")
        return url

    @field_validator("encoding")
    @classmethod
    def _known_encoding(cls, encoding: str | None) -> str | None:
        try:
            "a".encode(encoding or "utf-8")
        except (LookupError, ValueError):
            raise ValueError(f"'{encoding}' is no known encoding. Try utf-8, cp1252, cp1250 or mac-roman.") from None
        return encoding and codecs.lookup(encoding).name

    @field_validator("header_row", mode="before")
    @classmethod
    def _row_numbers(cls, given: object) -> object:
        if given is None:
            return None
        parts = [str(part).strip() for part in (given if isinstance(given, list) else str(given).split(","))]
        numbers = [int(part) for part in parts if re.fullmatch("0*[1-9][0-9]{0,8}", part)]
        if not parts or len(numbers) < len(parts) or numbers != sorted(set(numbers)):
            raise ValueError("give a row's number, counted from 1, or several from the top down, such as [6, 7].")
        return numbers if isinstance(given, list) or len(numbers) > 1 else numbers[0]

    @model_validator(mode="after")
    def _data_under_the_header(self) -> Self:
        if self.rows and self.header_rows[-1] >= self.row_range[0]:
            raise ValueError("rows must start below header_row. Both count from the top of the file.")
        return self

    @field_validator("decimal", mode="before")
    @classmethod
    def _mark_by_name(cls, mark: object) -> object:
        return {".": "point", ",": "comma"}.get(mark, mark) if isinstance(mark, str) else mark

    @field_validator("delimiter", mode="before")
    @classmethod
    def _delimiter_in_other_words(cls, mark: object) -> object:
        others = {"comma": ",", "semicolon": ";", "\t": "tab", "\\t": "tab", " ": "space"}
        return others.get(mark, mark) if isinstance(mark, str) else mark

    @property
    def header_rows(self) -> list[int]:
        """Empty where the header is to be detected. A range of rows has its header just above it, by default."""
        if self.header_row is None:
            return [self.row_range[0] - 1] if self.rows else []
        return self.header_row if isinstance(self.header_row, list) else [self.header_row]

    @property
    def row_range(self) -> tuple[int, int | None]:
        first, _, last = (self.rows or "1-").partition("-")
        return int(first), int(last) if last else None

    @property
    def is_synthetic(self) -> bool:
        return self.path.startswith(SYNTHETIC_FOLDER)


File = Annotated[FileSpec, shorthand("path")]
