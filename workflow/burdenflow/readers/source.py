"""What the reader of a format is asked for, and what it returns."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass, field
from pathlib import Path

import numpy as np
import pyarrow as pa

from burdenflow.config.files import FileSpec
from burdenflow.errors import InputError, listing, suggestion
from burdenflow.notation.codes import fold, matches


@dataclass
class Column:
    cells: pa.ChunkedArray | pa.Array
    """Text as written, or numbers. Null where the file declares the value missing."""
    labels: dict[str, str] = field(default_factory=dict)
    description: str = ""
    exact_below: float = 2.0**53
    """Past this size, the file's way of storing numbers has rounded them."""
    is_factor: bool = False
    headings: tuple[str, ...] = ()
    """Under several header rows, the column's heading in each."""
    merged_rows: list[int] = field(default_factory=list)
    """Rows of a sheet that repeat the cell above, with which they are merged."""


@dataclass
class Contents:
    names: list[str]
    """Every column of the file, read or not."""
    columns: dict[str, Column] = field(default_factory=dict)
    rows: np.ndarray = field(default_factory=lambda: np.arange(0))
    title: list[str] = field(default_factory=list)
    """The lines of text just above the column names."""
    footer: list[str] = field(default_factory=list)
    top: dict[int, Sequence[str]] = field(default_factory=dict)
    """The rows around the column names, by their numbers, as they stand in the file."""


@dataclass
class Source:
    file: FileSpec
    path: Path
    """The file itself, or its unpacked copy."""
    wanted: Collection[str] | None
    """The columns to read. None stands for all."""
    names_only: bool = False
    detected: dict[str, str] = field(default_factory=dict)

    def choose(self, names: Sequence[str]) -> dict[str, int]:
        """The position of each column to read."""
        spellings: dict[str, list[str]] = {}
        for name in names:
            spellings.setdefault(fold(name), []).append(name)
        chosen = set()
        for name in filter(None, names if self.wanted is None else self.wanted):
            found = matches(name, spellings.get(fold(name), []))
            if len(found) > 1:
                raise InputError(f"{len(found)} columns are named '{name}'. Rename all but one of them in the file.")
            chosen.update(found)
        return {name: position for position, name in enumerate(names) if name in chosen}


def pick(key: str, given: str | None, choices: Sequence[str], kind: str) -> str:
    """The one sheet, member or data frame that is meant."""
    found = matches(given, choices) if given else choices
    if len(found) == 1:
        return found[0]
    if given:
        raise InputError(f"it holds no {kind} named '{given}'. {suggestion(given, choices)}")
    if not choices:
        raise InputError(f"it holds no {kind} with data.")
    raise InputError(
        f"it holds more than one {kind}: {listing(choices, 20)}. "
        f"Name one beside the path, as in {{path: ..., {key}: {choices[0]}}}."
    )
