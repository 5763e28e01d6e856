"""Read every table of counts into rows of year, outcome, measure, groups and value."""

import itertools

import numpy as np
import pandas as pd

from burdenflow.config.count_tables import CountTable
from burdenflow.config.model import Config
from burdenflow.errors import InputError, Problems, located
from burdenflow.ingest.burden.causes import Cause, check_totals
from burdenflow.ingest.burden.conflicts import check_no_hidden_total
from burdenflow.ingest.burden.gbd import gbd_layout, is_gbd
from burdenflow.ingest.burden.layout import Layout, apply_config, usual_roles
from burdenflow.ingest.burden.placing import place_rows
from burdenflow.ingest.burden.rows import USED, cell_keys, is_unknown, refuse, series_keys, take_rows
from burdenflow.ingest.burden.wonder import is_wonder, wonder_layout
from burdenflow.ingest.burden.words import HEADERS
from burdenflow.readers import column_names, read_table
from burdenflow.system.table_store import Tables

_SERIES = ["year", "outcome", "measure"]


def ingest_burden(config: Config) -> Tables:
    """`burden_rows`, `population_rows` and `readings`. Bands stay as fine as the file has them."""
    problems = Problems()
    entries = {"burden_rows": config.burden, "population_rows": filter(None, [config.rates.population])}
    parts: dict[str, list[pd.DataFrame]] = {name: [] for name in entries}
    readings = [pd.DataFrame(columns=["file", "setting", "value"], dtype=object)]
    causes: set[Cause] = set()
    for name, tables in entries.items():
        for entry in tables:
            with problems.gathering():
                rows, detected, named = _read_counts(entry, config)
                causes |= named
                parts[name].append(rows)
                readings.append(detected)
    with problems.gathering("burden"):
        check_totals(causes, config)
    for first, second in itertools.combinations(parts["burden_rows"], 2):
        with problems.gathering():
            _check_apart(first, second, config)
    problems.raise_any()
    return {
        "burden_rows": _stacked(parts["burden_rows"], _SERIES, config),
        "population_rows": _stacked(parts["population_rows"], ["year"], config),
        "readings": pd.concat(readings, ignore_index=True).drop_duplicates().astype(str),
    }


def _read_counts(entry: CountTable, config: Config) -> tuple[pd.DataFrame, pd.DataFrame, set[Cause]]:
    likely = [*itertools.chain(*HEADERS.values()), *entry.columns.values(), *config.groups, "notes", "deaths"]
    table = read_table(entry.file, column_names(entry.file, likely))
    with located(table.name):
        if is_wonder(table):
            layout = wonder_layout(table, entry)
        else:
            layout = gbd_layout(table) if is_gbd(table) else Layout(table, usual_roles(table))
        apply_config(layout, entry, config)
        rows = place_rows(take_rows(layout, entry, config), layout, config)
        summed = layout.breakdowns if layout.kind == "plain" else map(layout.column, entry.sum_over)
        for column in sorted((set(summed) & set(layout.breakdowns)) - set(map(layout.column, entry.select))):
            check_no_hidden_total(rows, column)
        rows = _with_absent_rows(_checked_values(rows, layout), layout)
    notes = [(table.name, *note) for note in {"layout": layout.kind, **layout.notes}.items()]
    readings = pd.concat([table.readings, pd.DataFrame(notes, columns=table.readings.columns)])
    # The outcomes of a plain table are the user's own words, whose meaning is not known here.
    is_export = layout.kind != "plain" and "cause" in rows
    causes = set(zip(rows["outcome"], rows["cause"], strict=True)) if is_export else set()
    return _summed(rows, layout, config).assign(file=table.name), readings, causes


def _checked_values(rows: pd.DataFrame, layout: Layout) -> pd.DataFrame:
    refuse(rows[rows["value"] < 0], "the count is negative. Correct it.")
    refuse(rows[rows["se"] < 0], "the lower limit is above the upper one, or the standard error is negative.")
    refuse(rows[rows["lower"].isna() != rows["upper"].isna()], "one limit is empty. Give both, or neither.")
    if layout.kind == "plain":  # GBD's mean of draws can lie outside their percentiles
        refuse(
            rows[(rows["value"] < rows["lower"]) | (rows["value"] > rows["upper"])],
            "the count lies outside its limits. Check that all three are counts, and in their own columns.",
        )
    needed, fix = rows["status"] == USED, "Write 0 where there were none, or get the missing counts."
    if layout.kind == "CDC WONDER" and "measure" not in rows:  # a census has no origin "Not Stated"
        for column in layout.breakdowns:
            needed &= ~is_unknown(rows[f"by:{column}"])
        fix = "WONDER has no population for bands within 85+. Export it again by Ten-Year Age Groups."
    refuse(
        rows[needed & rows["value"].isna()],
        f"the column {layout.roles['value']} has no number. {fix}",
    )
    if empty := int(rows["value"].isna().sum()):
        layout.notes["unused rows without a count"] = str(empty)
    return rows.dropna(subset="value")


def _with_absent_rows(rows: pd.DataFrame, layout: Layout) -> pd.DataFrame:
    """WONDER can leave out its zeros, which are put back, and its suppressed rows, which cannot be."""
    used = rows[rows["status"] == USED]
    if layout.absent_rows == "unknown" or used.empty:
        return rows
    columns = [*layout.groups.values(), *(layout.breakdowns if layout.absent_rows == "hidden" else [])]
    grid = used[["year"]].drop_duplicates()
    for keys in [series_keys(used)[1:], *([f"by:{column}"] for column in columns)]:
        described = [key for key in used if _describes(key, keys, layout)]
        grid = grid.merge(used[described].drop_duplicates(keys), how="cross") if keys else grid
    keys = [key for key in cell_keys(used) if key in grid]
    absent = grid[~pd.MultiIndex.from_frame(grid[keys]).isin(pd.MultiIndex.from_frame(used[keys]))]
    if len(absent) and layout.absent_rows == "hidden":
        raise InputError(
            f"{len(absent):,} rows are hidden or cut off, such as {', '.join(map(str, absent[keys].iloc[0]))}, so sums "
            "would be too low. Export it again with 'Show Zero Values' and 'Show Suppressed Values' ticked."
        )
    if summed := [column for column in layout.open_ended if column in layout.breakdowns]:
        raise InputError(
            f"WONDER's notes are missing below the table, so it may be cut short, and the sum over {summed[0]} too "
            "low. Use the export as it was downloaded."
        )
    layout.notes["hidden zeros"] = str(len(absent))
    return pd.concat([rows, absent.assign(row=used["row"].min(), value=0.0, suppressed=0, status=USED)])


def _describes(key: str, keys: list[str], layout: Layout) -> bool:
    kind, _, name = key.partition(":")
    return key in keys or f"by:{layout.groups[name] if kind == 'group' else name}" in keys


def _group_keys(config: Config) -> list[str]:
    edges = [f"{side}:{name}" for name, group in config.groups.items() if group.breaks for side in ("from", "below")]
    return [f"group:{name}" for name in config.groups] + edges


def _summed(rows: pd.DataFrame, layout: Layout, config: Config) -> pd.DataFrame:
    """Add up over the breakdowns, and over the causes of one outcome."""
    power = 1 if config.attribution.burden_errors == "together" else 2
    summed = rows[[key for key in (*_SERIES, "status", "row", "value", "suppressed") if key in rows]].copy()
    for key in _group_keys(config):
        side, _, group = key.partition(":")
        if group in layout.groups:
            placed = (rows["status"] == USED) & rows[f"group:{group}"].notna()
            summed[key] = rows[key if side == "group" else f"{side}:{layout.groups[group]}"].where(placed).to_numpy()
        else:
            summed[key] = np.nan
    keys = [key for key in summed if key not in ("row", "value", "suppressed")]
    cells = summed.assign(se=rows["se"].to_numpy() ** power).groupby(keys, dropna=False, sort=False)
    totals = cells.agg({"row": "min", "value": "sum", "suppressed": "sum"})
    return totals.assign(se=cells["se"].sum(min_count=1).to_numpy() ** (1 / power)).reset_index()


def _check_apart(first: pd.DataFrame, second: pd.DataFrame, config: Config) -> None:
    """A file that lacks a group covers all of its levels."""
    pairs = first[first["status"] == USED].merge(second[second["status"] == USED], on=_SERIES, suffixes=("", " 2"))
    for name, group in config.groups.items():
        one, other = pairs[f"group:{name}"].astype(object), pairs[f"group:{name} 2"].astype(object)
        same = one == other
        if group.breaks:
            same = (pairs[f"from:{name}"] < pairs[f"below:{name} 2"]) & (
                pairs[f"from:{name} 2"] < pairs[f"below:{name}"]
            )
        pairs = pairs[same | one.isna() | other.isna()]
    if len(pairs):
        pair = pairs.iloc[0]
        raise InputError(
            f"{pair['file']}, row {pair['row']}, and {pair['file 2']}, row {pair['row 2']}, both hold the "
            f"{pair['measure']} of {pair['outcome']} in {pair['year']} for the same people. "
            "Keep one, or narrow each entry under `burden` with `year`, `outcomes` or `select`."
        )


def _stacked(parts: list[pd.DataFrame], series: list[str], config: Config) -> pd.DataFrame:
    types = {"file": object, "row": int, **dict.fromkeys(series, object), "year": int, "value": float, "se": float}
    types |= {"suppressed": int, "status": object}
    types |= {key: object if key.startswith("group:") else float for key in _group_keys(config)}
    return pd.concat(
        [part[list(types)].astype(types) for part in parts or [pd.DataFrame(columns=list(types))]], ignore_index=True
    )
