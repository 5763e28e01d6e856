"""A survey's files, left-joined onto the first by their key."""

from collections.abc import Callable, Collection, Sequence
from typing import Any

import numpy as np
import pandas as pd

from burdenflow.core.columns import Floats, Indices, Mask
from burdenflow.errors import InputError, Problems, listing, suggestion
from burdenflow.notation.codes import level_key
from burdenflow.readers import Table


class Joined:
    """Each column is converted in its own file, so that a message can name that file and its rows."""

    def __init__(self, tables: Sequence[Table], names: Collection[str], key: Sequence[str], many_per_key: bool) -> None:
        self.tables, self.names, self.key = tables, names, key
        first = tables[0]
        if not len(first):
            raise InputError(f"{first.name}: it has no rows. Check the file.")
        self.matches: list[Indices | None] = [None]
        problems = Problems()
        if key and not many_per_key:
            with problems.gathering():
                advice = "If the key names households, add the person's column to it, or set many_per_key: yes."
                _refuse_duplicates(first, key, _numbered([_identifiers(first, column) for column in key]), advice)
        for table in tables[1:]:
            with problems.gathering():
                self.matches.append(_match(first, table, [column for column in key if column in table] or key))
        problems.raise_any()

    def __len__(self) -> int:
        return len(self.tables[0])

    def __contains__(self, column: str) -> bool:
        return any(column in table for table in self.tables)

    @property
    def unmatched(self) -> dict[str, int]:
        """How many rows of each later file belong to nobody in the first."""
        pairs = zip(self.tables, self.matches, strict=True)
        return {table.name: len(table) - len(np.unique(rows[rows >= 0])) for table, rows in pairs if rows is not None}

    def rows(self, where: Mask) -> str:
        return f"rows {listing(self.tables[0].rows[where])} of {self.tables[0].name}"

    def holder(self, column: str, file: str | None = None) -> Table:
        if file and file not in (paths := [table.name for table in self.tables]):
            raise InputError(f"'{file}' is not among the survey's files. {suggestion(file, paths)}")
        holders = [table for table in self.tables if column in table and file in (None, table.name)]
        if not holders:
            files = file or listing(table.name for table in self.tables)
            raise InputError(f"there is no column '{column}' in {files}. {suggestion(column, self.names)}")
        if len(holders) > 1 and column not in self.key and not self._agree(column, holders):
            raise InputError(
                f"the column {column} is in both {holders[0].name} and {holders[1].name}, with different values. "
                f"Choose one in a variable: {{column: {column}, in_file: {holders[0].name}}}."
            )
        return holders[0]

    def read(self, table: Table, convert: Callable[[Table], Any]) -> Any:
        """A converted column for the people of the first file: missing where they have no row in this one."""
        values, rows = convert(table), self.matches[self.tables.index(table)]
        return values if rows is None else pd.api.extensions.take(values, rows, allow_fill=True)

    def numbers(self, column: str) -> Floats:
        return self.read(self.holder(column), lambda table: table.numbers(column))

    def _agree(self, column: str, holders: Sequence[Table]) -> bool:
        first, *others = (pd.Series(self.read(t, lambda t: t.codes(column)), dtype=object) for t in holders)
        return all(((first == other) | other.isna()).all() for other in others)


def _identifiers(table: Table, column: str) -> pd.Categorical:
    codes = table.codes(column, identifier=True)
    if np.any(missing := codes.isna()):
        raise InputError(
            f"{table.name}: the key {column} is missing in {missing.sum():,} rows "
            f"(rows {listing(table.rows[missing])}). Fill it in, or remove those rows."
        )
    return codes


def _numbered(columns: Sequence[pd.Categorical]) -> Indices:
    """One number for each combination of values."""
    number = np.zeros(len(columns[0]), np.intp)
    for column in columns:
        number = pd.factorize(number * len(column.categories) + column.codes)[0]
    return number


def _refuse_duplicates(table: Table, key: Sequence[str], numbers: Indices, advice: str) -> None:
    if np.any(repeats := pd.Series(numbers).duplicated().to_numpy()):
        raise InputError(
            f"{table.name}: the key {', '.join(key)} is a duplicate in {repeats.sum():,} rows "
            f"(rows {listing(table.rows[repeats])}). Remove the repeated rows. {advice}"
        )


def _match(first: Table, table: Table, key: Sequence[str]) -> Indices:
    """Each person's row in a later file, or -1."""
    numbers = _numbered(
        [stacked_identifiers([_identifiers(each, column) for each in (first, table)]) for column in key]
    )
    people, rows = numbers[: len(first)], numbers[len(first) :]
    _refuse_duplicates(table, key, rows, "If it takes more columns to tell its rows apart, list them all under key.")
    matches = pd.Index(rows).get_indexer(people)
    if not np.any(matches >= 0):
        raise InputError(
            f"{table.name}: no value of the key {', '.join(key)} is in {first.name}. "
            "Check that both files belong to the same survey and year."
        )
    return matches


def stacked_identifiers(files: Sequence[pd.Categorical]) -> pd.Categorical:
    """The identifiers of several files as one column.

    One file may store 007 as the number 7, so leading zeros are ignored unless they tell identifiers apart.
    """
    names = [codes.categories.astype("str") for codes in files]
    if not all(each.isin(names[0]).all() for each in names[1:]):
        bare = [each.str.replace(r"^0+(?=[0-9]+$)", "", regex=True) for each in names]
        names = bare if all(each.is_unique for each in bare) else names
    return pd.api.types.union_categoricals([c.rename_categories(each) for c, each in zip(files, names, strict=True)])


def relabelled(codes: pd.Categorical, labels: Sequence[str | None], order: Sequence[str] = ()) -> pd.Categorical:
    """Give each category a label, or None for missing. Labels that differ only in spelling become one level."""
    levels: dict[str | float, str] = {}
    for label in (*order, *labels):
        if label is not None:
            levels.setdefault(level_key(label), label)
    places = {key: place for place, key in enumerate(levels)}
    new = np.array([*(-1 if label is None else places[level_key(label)] for label in labels), -1])
    return pd.Categorical.from_codes(new[codes.codes], pd.Index(list(levels.values()), dtype="str"))
