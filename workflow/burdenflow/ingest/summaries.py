"""A table of summaries in place of microdata: means and SDs, or prevalences of levels."""

from collections.abc import Callable, Mapping
from typing import Any

import numpy as np
import pandas as pd

from burdenflow.config import Config
from burdenflow.config.surveys import GroupSpec
from burdenflow.core.columns import Mask
from burdenflow.errors import InputError, Problems, listing, located, suggestion
from burdenflow.ingest import probes
from burdenflow.notation.bands import parse_band
from burdenflow.notation.codes import fold, level_key
from burdenflow.readers import Table
from burdenflow.schema.layouts import ALL
from burdenflow.system.table_store import Tables

CORRELATION = "correlation_with_"
TEXTS = ("variable", "level", "part")
REMARKS = ("source", "unit", "note", "notes", "comment", "comments", "remarks", "notas", "observaciones")
RANGES: dict[str, tuple[Callable[[pd.Series], pd.Series], str]] = {
    "mean": (np.isfinite, "a number"),
    "sd": (lambda values: values >= 0, "0 or more"),
    "variance": (lambda values: values >= 0, "0 or more"),
    "cv": (lambda values: values >= 0, "0 or more"),
    "prevalence": (lambda values: values.between(0, 1), "a fraction from 0 to 1, not a percentage"),
    "se": (lambda values: values >= 0, "0 or more"),
    "n": (lambda values: values >= 2, "2 or more"),
    "deff": (lambda values: values > 0, "above 0"),
    "kurtosis": (lambda values: values >= 1, "1 or more (3 for a normal distribution, not the excess)"),
    "population": (lambda values: values > 0, "above 0"),
}


def ingest_summaries(config: Config, table: Table) -> Tables:
    known = [*TEXTS, *RANGES, *REMARKS, *config.groups]
    problems = Problems()
    for column in table.columns:
        if fold(column) not in map(fold, known) and not fold(column).startswith(CORRELATION):
            problems.add(
                f"{table.name}: the column '{column}' has no meaning here. List it under groups, or remove it. "
                + suggestion(column, known)
            )
    rows = pd.DataFrame({"file": table.name, "row": table.rows})
    for column in TEXTS:
        with problems.gathering():
            given = column == "variable" or column in table
            rows[column] = pd.Series(table.codes(column, keep=["none"]) if given else None, rows.index, dtype="str")
    for column in [*RANGES, *(name for name in table.columns if fold(name).startswith(CORRELATION))]:
        with problems.gathering():
            rows[fold(column)] = table.numbers(column) if column in table else np.nan
    for name, group in config.groups.items():
        with problems.gathering():
            rows = rows.join(_grouped(table, name, group))
    problems.raise_any()
    rows["inside"] = ~rows[[f"outside:{name}" for name in config.groups]].any(axis=1)
    rows["variance"] = rows["variance"].fillna(rows["sd"] ** 2).fillna((rows["cv"] * rows["mean"]) ** 2)
    _check_rows(rows, [f"from:{name}" if group.breaks else f"group:{name}" for name, group in config.groups.items()])
    # A published margin over a group also counts the levels that the config leaves out.
    too_wide = rows[[f"group:{name}" for name in config.groups if rows[f"outside:{name}"].any()]].isna().any(axis=1)
    rows["inside"] &= ~(too_wide & is_margin(rows))
    with located(table.name):
        rows.loc[rows["inside"], "inside"] = allowed(rows[rows["inside"]], config.groups, config.population)[0]
    return {"summaries": rows, "readings": table.readings}


def is_margin(rows: pd.DataFrame) -> pd.Series:
    """The rows for whose variable the table also has a finer split."""
    splits = rows.filter(regex="^group:").notna().sum(axis=1)
    return splits < splits.groupby(rows["variable"].map(fold)).transform("max")


def allowed(rows: pd.DataFrame, groups: Mapping[str, GroupSpec], condition: str | None) -> tuple[Mask, Mask]:
    """The rows that a condition takes whole, and the published margins that it cuts through, which cannot be used."""
    whole, cut = probes.allows(groups, rows, condition)
    if np.any(wrong := cut & ~is_margin(rows).to_numpy()):
        raise InputError(
            f"the condition {condition} cuts through rows {listing(rows['row'][wrong].unique())}. Summaries can follow "
            "only their groups: split those rows by it, or remove the condition."
        )
    return whole, cut


def _grouped(table: Table, name: str, group: GroupSpec) -> pd.DataFrame:
    codes = table.codes(name, keep=group.levels) if name in table else pd.Categorical([ALL] * len(table))
    if np.any(missing := codes.isna()):
        raise InputError(
            f"{table.name}: {name} is empty in rows {listing(table.rows[missing])}. For a margin, write all."
        )
    places = []
    for code in codes.categories:
        try:
            places.append(_place(code, group))
        except InputError as error:
            raise InputError(f"{table.name}: {name} in row {table.rows[codes == code][0]}: {error}") from None
    columns = [f"outside:{name}", f"group:{name}", f"from:{name}", f"below:{name}"]
    frame = pd.DataFrame(places, columns=columns).astype(dict(zip(columns, [bool, "str", float, float], strict=True)))
    return frame.iloc[codes.codes].reset_index(drop=True)


def _place(code: str, group: GroupSpec) -> tuple[bool, Any, float, float]:
    levels = {level_key(level): level for level in group.levels}
    if level_key(code) in levels:
        return False, levels[level_key(code)], np.nan, np.nan
    if fold(code) in (ALL, "total", "both", "all ages"):
        return False, None, np.nan, np.nan
    if group.levels:
        return True, None, np.nan, np.nan
    start, below = parse_band(code)
    if straddled := [edge for edge in group.breaks if start < edge < below]:
        raise InputError(f"the band {code} straddles the break {straddled[0]:g}. Move the break, or split the band.")
    band = np.searchsorted(group.breaks, start, side="right") - 1
    return bool(band < 0), group.labels[band] if band >= 0 else None, start, below


def _check_rows(rows: pd.DataFrame, groups: list[str]) -> None:
    problems = Problems()

    def refuse(wrong: pd.Series, cause: str) -> None:
        if wrong.any():
            problems.add(f"{rows['file'].iloc[0]}: in rows {listing(rows['row'][wrong])}, {cause}.")

    for column, (is_valid, valid) in RANGES.items():
        refuse(rows[column].notna() & ~is_valid(rows[column]), f"{column} must be {valid}")
    for column in rows.columns[rows.columns.str.startswith(CORRELATION)]:
        refuse(rows[column].abs() > 1, f"{column} must lie between -1 and 1")
    has_level, has_part = rows["level"].notna(), rows["part"].notna()
    refuse(rows["variable"].isna(), "variable is empty. Name the exposure that the row describes")
    refuse(~has_level & rows[["mean", "variance"]].isna().any(axis=1), "a mean is needed, and an sd or a cv. Add them")
    refuse((has_level | has_part) & rows["prevalence"].isna(), "a level or part needs its prevalence. Add it")
    refuse(~has_level & ~has_part & rows["prevalence"].notna(), "a prevalence needs its level or part. Add it")
    beyond_rounding = (np.sqrt(rows["variance"].abs()) - rows["sd"]).abs() > 0.05 * rows["sd"].abs()
    refuse(beyond_rounding, "sd is not the square root of variance. Keep the one that is right")
    by_cv = (rows["cv"] * rows["mean"]).abs()
    refuse(
        (np.sqrt(rows["variance"].abs()) - by_cv).abs() > 0.05 * by_cv,
        "cv is not sd / mean. Keep the one that is right",
    )
    refuse(rows["deff"].notna() & rows["n"].isna(), "deff needs n. Add it")
    inside = rows[rows["inside"]]
    names = inside[list(TEXTS)].map(level_key, na_action="ignore")
    repeated = pd.concat([names, inside[groups]], axis=1).duplicated()
    refuse(repeated.reindex(rows.index, fill_value=False), "an earlier row is repeated. Remove the duplicate")
    problems.raise_any()
