"""What one job hands to the next: a folder with one Parquet file per table."""

from collections import defaultdict
from collections.abc import Container, Iterable, Mapping
from pathlib import Path

import pandas as pd
import pyarrow as pa

Tables = dict[str, pd.DataFrame]


def write_tables(folder: Path, tables: Mapping[str, pd.DataFrame]) -> None:
    folder.mkdir(parents=True, exist_ok=True)
    for name, table in tables.items():
        table.to_parquet(folder / f"{name}.parquet", index=False)


def read_tables(folder: Path, only: Container[str] | None = None) -> Tables:
    paths = sorted(folder.glob("*.parquet"))
    tables = {path.stem: pd.read_parquet(path) for path in paths if only is None or path.stem in only}
    pa.default_memory_pool().release_unused()  # Arrow would hold on to a second copy's worth of memory
    return tables


def stack_tables(pieces: Iterable[Mapping[str, pd.DataFrame]]) -> Tables:
    """Put tables of the same name under each other."""
    by_name = defaultdict(list)
    for piece in pieces:
        for name, table in piece.items():
            if len(table):
                by_name[name].append(table)
    return {name: pd.concat(tables, ignore_index=True) for name, tables in by_name.items()}
