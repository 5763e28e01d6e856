"""Turn a table that was laid out for the eye into one with a column for each variable."""

from collections.abc import Mapping, Sequence

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from burdenflow.readers.grid import JOINED_NAMES
from burdenflow.readers.limits import check_cells
from burdenflow.readers.source import Column
from burdenflow.readers.table import Table, single


def with_keys_split(table: Table) -> Table:
    """A column named "sex,age,geo", whose cells are all like "F,Y25-29,BE", also gives those three columns."""
    columns = {name: table.column(name) for name in table.columns}
    for name in table.columns:
        parts, cells = name.partition("\\")[0].split(","), columns[name].cells
        if JOINED_NAMES.fullmatch(name) and pa.types.is_string(cells.type) and len(cells):
            pieces = pc.split_pattern(cells, ",")
            if pc.all(pc.equal(pc.list_value_length(pieces), len(parts))).as_py():
                columns = {part: Column(pc.list_element(pieces, place)) for place, part in enumerate(parts)} | columns
    return table.with_columns(columns)


def stacked(table: Table, keys: Mapping[str, str], levels: Mapping[str, Sequence[str]], names: Sequence[str]) -> Table:
    """One row for each cell of the columns in `levels`, which says what each stands for.

    `names` are those of the new columns, the one of the values last. `keys` renames the columns that are repeated.
    """
    check_cells(len(table) * len(levels), len(keys) + len(names))
    repeated = table.with_columns({new: table.column(old) for old, new in keys.items()})
    repeated = repeated.take(np.tile(np.arange(len(table)), len(levels)))
    columns = {name: repeated.column(name) for name in repeated.columns}
    origin = np.repeat(np.arange(len(levels)), len(table))
    for place, name in enumerate(names[:-1]):
        columns[name] = Column(pa.array([labels[place] for labels in levels.values()], pa.string()).take(origin))
    sources = [table.column(name) for name in levels]
    kind = pa.string() if any(pa.types.is_string(column.cells.type) for column in sources) else pa.float64()
    columns[names[-1]] = Column(
        pa.concat_arrays([single(column.cells.cast(kind)) for column in sources]),
        description=" ".join(dict.fromkeys(column.description for column in sources)).strip(),
        merged_rows=sorted({row for column in sources for row in column.merged_rows}),
    )
    return repeated.with_columns(columns)
