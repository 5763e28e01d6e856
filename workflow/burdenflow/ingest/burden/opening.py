"""Read the file of a table of counts, and give it one row for each count and one column for each variable."""

import contextlib
import itertools
import re

import numpy as np
import pandas as pd
import pyarrow as pa

from burdenflow.config.count_tables import CountTable
from burdenflow.config.model import Config, looks_like_age
from burdenflow.config.variable_checks import definition_names
from burdenflow.errors import InputError, Problems, located
from burdenflow.ingest.burden.across import unpivoted
from burdenflow.ingest.burden.layout import Layout, value_columns
from burdenflow.ingest.burden.records import refuse_counts_by_name, refuse_counts_by_shape
from burdenflow.ingest.burden.rows import selected
from burdenflow.ingest.burden.values import refuse_thousands_points
from burdenflow.ingest.burden.words import HEADERS, header
from burdenflow.ingest.joining import Joined
from burdenflow.ingest.variables import Variables
from burdenflow.notation.codes import matches
from burdenflow.readers import Table, column_names, read_table
from burdenflow.readers.reshaping import with_keys_split
from burdenflow.readers.source import Column

_FEW_CELLS = 10_000_000
_DATED = re.compile(r"year|date|fecha|period|\b(yr|ann?o|anio|annee|jahr|jaar|a?ar|vuosi|data|dod)\b")
_BIRTH = re.compile(r"birth|born|nasc|\bnac|naiss|geb")


def read_file(entry: CountTable, config: Config) -> Table:
    file = entry.file
    if len(entry.across) > 1 and not isinstance(file.header_row, list):
        first = file.header_row or (max(file.row_range[0] - len(entry.across), 1))
        file = file.model_copy(update={"header_row": list(range(first, first + len(entry.across)))})
    likely = [*itertools.chain(*HEADERS.values()), *_named_columns(entry), *config.groups, "notes", "deaths"]
    names = column_names(file, likely)
    if not entry.tally or _has_values(names, entry):
        return with_keys_split(read_table(file, names))
    with located(file.path):
        refuse_counts_by_name([] if entry.counts_rows else names)
    # A register has dozens of columns, and most say things about people that are not needed here.
    wanted = {header(name) for name in likely} | {f"{header(group)} name" for group in config.groups}
    needed = [name for name in names if header(name) in wanted]
    if not any(header(name) in HEADERS["year"] for name in [*names, *entry.columns, *entry.variables]):
        needed += [name for name in names if name not in needed and _may_date_a_death(name)]
    needed = needed if all(matches(name, [*names, *entry.variables]) for name in entry.columns.values()) else names
    table = read_table(file, needed)
    if needed != names and not entry.counts_rows and len(table) * len(names) <= _FEW_CELLS:
        whole = table
        with contextlib.suppress(InputError):  # a column that is not needed may be unreadable
            whole = read_table(file, names)
        with located(file.path):
            refuse_counts_by_shape(whole, table.columns)
    if not config.age_group and any(map(looks_like_age, [*names, *entry.columns, *entry.variables])):
        table.note("summed over age", "records are counted whatever their age")
    return with_keys_split(table)


def _may_date_a_death(name: str) -> bool:
    return bool(_DATED.search(header(name))) and not _BIRTH.search(header(name))


def reshaped(table: Table, entry: CountTable, config: Config) -> Table:
    """Apply `across`, `fixed` and `variables`."""
    if entry.across:
        with located("across"):
            table = unpivoted(table, entry, config, _named_columns(entry))
    columns = {name: table.column(name) for name in table.columns}
    for name, level in entry.fixed.items():
        if name in table:
            raise InputError(f"fixed.{name}: the file has this column. Take its rows with `select` instead.")
        columns[name] = Column(pa.repeat(level, len(table)))
    table = table.with_columns(columns)
    return _with_variables(table, entry) if entry.variables and len(table) else table


def _named_columns(entry: CountTable) -> list[str]:
    return [*entry.columns.values(), *entry.select, *entry.sum_over, *entry.file.fill_down, *_variable_inputs(entry)]


def _variable_inputs(entry: CountTable) -> list[str]:
    return [n for spec in entry.variables.values() for n in ([spec.column] if spec.column else definition_names(spec))]


def _has_values(names: list[str], entry: CountTable) -> bool:
    if entry.counts_rows:
        return False
    is_named = "value" in entry.columns or "value" in entry.variables or bool(entry.across)
    return is_named or any(header(name) in HEADERS["value"] for name in names) or bool(value_columns(names, entry))


def _with_variables(table: Table, entry: CountTable) -> Table:
    # Rows that `select` leaves out may hold codes that the variables do not provide for.
    early = {name: values for name, values in entry.select.items() if name in table and name not in entry.variables}
    if early := {name: values for name, values in early.items() if name not in entry.labels}:
        table = table.take(selected(pd.DataFrame({"row": table.rows}), Layout(table, {}), early, {}).index.to_numpy())
    inputs = _variable_inputs(entry)
    columns = {name: table.column(name) for name in table.columns}
    # A variable that only renames a column leaves its cells as they are, for `markers` and the decimal mark.
    renamed = {
        name: table.column(spec.column)
        for name, spec in entry.variables.items()
        if spec.column and spec.column in table and not spec.given("labels", "missing", "in_file")
    }
    specs = {name: spec for name, spec in entry.variables.items() if name not in renamed or name in inputs}
    read = table.with_columns({name: column for name, column in columns.items() if matches(name, inputs)})
    if "value" in specs and not entry.file.decimal:
        for name in (name for name in read.columns if matches(name, definition_names(specs["value"]))):
            refuse_thousands_points(read.column(name), name)
    problems = Problems()
    people = Variables(Joined([read], table.columns, [], False), specs, "variables", problems).people
    problems.raise_any()
    computed = {name: _as_column(people[name], len(table)) for name in specs}
    return table.with_columns(columns | computed | renamed)


def _as_column(values: np.ndarray | pd.Categorical, length: int) -> Column:
    if isinstance(values, pd.Categorical):
        return Column(pa.array(list(values.categories), pa.string()).take(pa.array(values.codes, mask=values.isna())))
    return Column(pa.array(np.broadcast_to(values, length).astype(float), from_pandas=True))
