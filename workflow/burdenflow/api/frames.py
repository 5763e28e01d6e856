"""Data held in memory, as the tables that ingest reads."""

from typing import Any

import numpy as np
import pandas as pd
import pyarrow as pa
from numpy.typing import ArrayLike

from burdenflow.config.files import FileSpec
from burdenflow.errors import InputError
from burdenflow.readers import Table
from burdenflow.readers.source import Column, Contents, Source

NAME = "the data"


class Summaries:
    """Published means and SDs, or prevalences, in place of a sample.

    Parameters
    ----------
    table : DataFrame, optional
        A table of summaries, as in docs/summaries.md.
    **columns : array_like
        Its columns, each with one value, or one for each row. A continuous exposure needs `mean` and one of `sd`,
        `variance` and `cv`; a categorical one needs `level` and `prevalence`. `part` and `prevalence` divide the
        population, as into abstainers and drinkers. The sampling error comes from `n`, with `deff`, or from `se`. Any
        other column is a group, to be named in `by`.

    Examples
    --------
    >>> from burdenflow import Summaries, paf
    >>> smokers = Summaries(level=["current"], prevalence=[0.2], se=[0.01])
    >>> result = paf(smokers, levels={"current": {"rr": 2.25, "ci": (2, 2.5)}}, reference="never")
    >>> round(result.estimate, 3)
    0.2
    """

    def __init__(self, table: pd.DataFrame | None = None, /, **columns: ArrayLike) -> None:
        given = {**({} if table is None else dict(table.reset_index(drop=True))), **columns}
        self.table = pd.DataFrame(given, index=range(max(map(np.size, given.values()), default=0)))

    def __repr__(self) -> str:
        return f"Summaries\n{self.table.to_string(index=False)}"


def as_table(frame: pd.DataFrame) -> Table:
    """A frame as if it had been read from a file. Messages count its rows from 1, by position."""
    columns = {str(name): Column(_cells(column)) for name, column in frame.items()}
    file = FileSpec(path=NAME, decimal="point")
    return Table(Source(file, None, None), Contents(list(columns), columns, np.arange(len(frame)) + 1))  # type: ignore[arg-type]


def _cells(column: pd.Series) -> pa.Array:
    if pd.api.types.is_integer_dtype(column):
        return pa.array(column, from_pandas=True)
    if pd.api.types.is_numeric_dtype(column):
        return pa.array(column.to_numpy(float, na_value=np.nan), from_pandas=True)
    return pa.array(column.astype("string"), pa.string(), from_pandas=True)


class People:
    """One frame of respondents, gathered from `data` and from the arguments that are arrays."""

    def __init__(self, data: pd.DataFrame | None) -> None:
        self.frame = pd.DataFrame() if data is None else data.rename(columns=str).reset_index(drop=True)
        self._index = None if data is None else data.index

    def column(self, given: Any, name: str, label: str = "") -> str:
        """The column for the argument `name`: the one that it names, or a new one for an array."""
        if isinstance(given, str):
            return given
        if np.ndim(given) != 1:
            raise InputError(f"{name}: give one value for each person, or the name of a column of data.")
        if len(self.frame.columns) and len(given) != len(self.frame):
            raise InputError(f"{name}: it has {len(given):,} values, but there are {len(self.frame):,} people.")
        if isinstance(given, pd.Series):
            if self._index is not None and not given.index.equals(self._index):
                raise InputError(f"{name}: its index differs from that of the other columns. Align them first.")
            self._index = given.index
        self.frame[label or name] = pd.Series(given).reset_index(drop=True)
        return label or name
