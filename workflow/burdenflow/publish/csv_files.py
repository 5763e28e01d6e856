"""Write the published CSV files, and read them back."""

import re
from collections.abc import Collection
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc
from pyarrow import csv

from burdenflow.config import Config
from burdenflow.publish.masking import masked
from burdenflow.schema.layouts import LAYOUTS, NUMERIC_KEYS, TEXT_VALUES
from burdenflow.system.table_store import Tables

DIGITS = 12
THREADS = 2  # as in the rule publish_tables
TEXT = pa.dictionary(pa.int32(), pa.string())
# A spreadsheet would run text that starts like this, so it gets an apostrophe in front, which reading takes off.
FORMULA_START = re.compile(r"'*(?![-+]?[0-9.]+(\+|-<?-?[0-9.]+)?$)[=+\-@\t\r]")


def publish_tables(config: Config, results: Tables, folder: Path, expected: Collection[str] = ()) -> None:
    """Mask small cells and write each table that has rows. An `expected` table without rows gets its header."""
    folder.mkdir(parents=True, exist_ok=True)
    columns = {
        name: layout.columns(layout.groups_in(config.groups, config.age_group)) for name, layout in LAYOUTS.items()
    }
    for name in expected:
        write_csv(pd.DataFrame(columns=columns[name]), folder / f"{name}.csv")
    tables = {name: table for name, table in results.items() if name in LAYOUTS}
    tables = masked(tables, list(config.groups), config.disclosure, bool(config.years_lost))
    if "notes" in tables:
        notes = tables["notes"].drop_duplicates().astype({"year": "str", "subject": "str"})
        tables["notes"] = notes.sort_values(["year", "flag", "subject"])
    largest_first = sorted((name for name in tables if len(tables[name])), key=lambda name: -tables[name].size)
    with ThreadPoolExecutor(THREADS) as threads:
        list(threads.map(lambda name: write_csv(tables[name][columns[name]], folder / f"{name}.csv"), largest_first))


def write_csv(table: pd.DataFrame, path: Path) -> None:
    """Quotes only where they are needed, and twelve significant digits."""
    with path.open("wb") as file:
        file.write((",".join(map(_cell, table.columns)) + "\n").encode())
        for start in range(0, len(table), 50_000):
            columns = [_as_text(column) for _, column in table.iloc[start : start + 50_000].items()]
            lines = pc.binary_join_element_wise(*columns, ",", null_handling="replace")
            file.write(pc.binary_join(pa.ListArray.from_arrays([0, len(lines)], lines), "\n")[0].as_buffer())
            file.write(b"\n")


def _as_text(column: pd.Series) -> pa.Array:
    if pd.api.types.is_numeric_dtype(column):
        return pa.array(_rounded(column.to_numpy(float)), from_pandas=True).cast(pa.string())
    codes, texts = pd.factorize(column)
    return pa.array([_cell(str(text)) for text in texts], pa.string()).take(pa.array(codes, mask=codes < 0))


def _rounded(values: np.ndarray) -> np.ndarray:
    with np.errstate(all="ignore"):
        decimals = DIGITS - 1 - np.floor(np.log10(np.abs(values)))
        scale = 10.0 ** np.clip(np.nan_to_num(decimals), 0, 22)  # larger powers of ten are not exact
        return np.where(
            np.isfinite(values), np.where(decimals > 22, values, np.round(values * scale) / scale) + 0.0, np.nan
        )


def _cell(text: str) -> str:
    text = f"'{text}" if FORMULA_START.match(text) else text
    return '"' + text.replace('"', '""') + '"' if re.search('[",;\t\r\n]', text) else text


def _as_typed(text: str) -> str:
    return text[1:] if text.startswith("'") and FORMULA_START.match(text) else text


def has_rows(path: Path) -> bool:
    if not path.exists():
        return False
    with path.open("rb") as file:
        return not file.readline().endswith(b"\n") or bool(file.read(1))  # a header that is cut short is damage


def read_published(folder: Path, names: Collection[str] = LAYOUTS) -> Tables:
    """Text columns as categories, with "" where empty, and the others as floats. A table without rows is left out."""
    tables = {}
    for name in names:
        if has_rows(path := folder / f"{name}.csv"):
            layout = LAYOUTS[name]
            numbers = {*layout.values.split(), *NUMERIC_KEYS.intersection(layout.keys.split())} - TEXT_VALUES
            with csv.open_csv(path, parse_options=csv.ParseOptions(newlines_in_values=True)) as reader:
                types = {column: pa.float64() if column in numbers else TEXT for column in reader.schema.names}
            options = csv.ConvertOptions(column_types=types, null_values=[""])
            table = csv.read_csv(path, parse_options=csv.ParseOptions(newlines_in_values=True), convert_options=options)
            frame = table.to_pandas(self_destruct=True)
            for column in (column for column in frame if column not in numbers):
                frame[column] = frame[column].cat.rename_categories(_as_typed)
            tables[name] = frame.rename(columns=_as_typed)
    return tables
