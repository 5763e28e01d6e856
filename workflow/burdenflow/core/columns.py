"""Survey variables as a mapping from name to array (people,): numbers with NaN for missing, or categories.

A variable with value labels can be read either as its labels or as its numeric codes.
"""

from collections.abc import Iterable, Mapping
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from burdenflow.errors import InputError
from burdenflow.notation.codes import level_key

Floats = NDArray[Any]
Indices = NDArray[np.intp]
Mask = NDArray[np.bool_]
Columns = Mapping[str, Any]
ROW = "#row"  # a column that only says how many people there are, where no variable does


class NotNumericError(InputError):
    def __init__(self, name: str) -> None:
        super().__init__(f"'{name}' holds levels, but is used as a number. Compare it with a level in quotes.")
        self.name = name


def codes_column(name: str) -> str:
    """The name of the column that holds the numeric codes of a labelled variable."""
    return f"{name}#codes"


def numbers_of(people: Columns, name: str) -> Floats:
    """A variable as numbers, (people,). Categories must have numeric codes, or labels that are numbers."""
    column = people[name]
    if not isinstance(column, pd.Categorical):
        return column
    if codes_column(name) in people:
        return people[codes_column(name)]
    keys = [level_key(level) for level in column.categories]
    if not all(isinstance(key, float) for key in keys):
        raise NotNumericError(name)
    return np.array([*keys, np.nan])[column.codes]


def levels_of(people: Columns, name: str) -> pd.Categorical:
    """A variable as categories, (people,). Each distinct number becomes a level."""
    column = people[name]
    if isinstance(column, pd.Categorical):
        return column
    codes, values = pd.factorize(column, sort=True)
    return pd.Categorical.from_codes(codes, [repr(float(value)).removesuffix(".0") for value in values])


def positions(column: pd.Categorical, levels: Iterable[str], unlisted: int = -2) -> Indices:
    """Each person's index in `levels`, (people,): −1 if missing, and `unlisted` for any other level."""
    places = {level_key(level): place for place, level in enumerate(levels)}
    return np.array([*(places.get(level_key(name), unlisted) for name in column.categories), -1])[column.codes]


def is_missing(people: Columns, names: Iterable[str]) -> Mask:
    """Who lacks at least one of these variables, (people,)."""
    missing = np.zeros(count_of(people), dtype=bool)
    for name in names:
        missing |= pd.isna(people[name])
    return missing


def count_of(people: Columns) -> int:
    return len(next(iter(people.values())))


def only(people: Columns, names: Iterable[str]) -> Columns:
    return {key: people[key] for name in names for key in (name, codes_column(name)) if key in people}


def take(people: Columns, rows: Indices) -> Columns:
    return {name: column[rows] for name, column in people.items()}


def replaced(people: Columns, name: str, column: Any) -> Columns:
    return {**{key: value for key, value in people.items() if key != codes_column(name)}, name: column}
