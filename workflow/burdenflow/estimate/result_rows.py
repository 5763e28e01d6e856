"""Gather blocks of results into tidy tables."""

from collections import defaultdict
from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd

from burdenflow.core.columns import Indices
from burdenflow.core.domains import Domains
from burdenflow.core.fractions import Flags
from burdenflow.schema.flags import SEPARATOR, Flag
from burdenflow.schema.layouts import LAYOUTS
from burdenflow.system.table_store import Tables


class Rows:
    def __init__(self, domains: Domains, **constants: str) -> None:
        self._domains, self._constants = domains, constants
        self._bits: dict[Flag, int] = {}  # only for the flags that are raised, as there are more than 64 in all
        self._blocks: dict[str, list[tuple[int, dict[str, Any]]]] = defaultdict(list)

    def add(
        self, table: str, columns: Mapping[str, Any], domains: Indices | None = None, flags: Flags | None = None
    ) -> None:
        """A column is one value for the whole block, or an array. Columns that the table lacks are ignored."""
        arrays = [domains] if domains is not None else [value for value in columns.values() if np.ndim(value)]
        count = np.size(arrays[0]) if arrays else 1
        bits = np.zeros(count, np.int64)
        for flag, where in (flags or {}).items():
            if np.any(where):
                bits |= np.where(where, self._bits.setdefault(flag, 1 << len(self._bits)), 0)
        self._blocks[table].append((count, {**self._constants, **columns, "flags": bits, "#domain": domains}))

    def tables(self, age: str | None = None) -> Tables:
        """`age` is the group that a table which spans all ages leaves out."""
        return {name: self._table(name, blocks, age) for name, blocks in self._blocks.items()}

    def _table(self, name: str, blocks: list[tuple[int, dict[str, Any]]], age: str | None) -> pd.DataFrame:
        counts, table = [count for count, _ in blocks], {}

        def stacked(column: str) -> Any:
            values = [block.get(column, np.nan) for _, block in blocks]
            if any(isinstance(value, np.ndarray) and value.dtype.kind == "O" for value in values):
                return pd.Categorical(np.concatenate(values))
            if any(isinstance(value, str) for value in values):
                return pd.Categorical(values).repeat(counts)
            return np.concatenate([np.full(count, value) for value, count in zip(values, counts, strict=True)])

        for column in LAYOUTS[name].columns(LAYOUTS[name].groups_in(self._domains.groups, age)):
            if column in self._domains.groups and "*" in LAYOUTS[name].keys:
                table[column] = self._domains.labels[column].array[stacked("#domain")]
            else:
                table[column] = self._flag_lists(stacked(column)) if column == "flags" else stacked(column)
        return pd.DataFrame(table)

    def _flag_lists(self, bits: np.ndarray) -> pd.Categorical:
        codes, combinations = pd.factorize(bits)
        lists = [SEPARATOR.join(flag for flag in Flag if each & self._bits.get(flag, 0)) for each in combinations]
        return pd.Categorical.from_codes(codes, lists)
