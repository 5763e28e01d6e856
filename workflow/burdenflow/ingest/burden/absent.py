"""Put back the rows that a table leaves out because their count is 0."""

import itertools
import math
from collections.abc import Collection

import numpy as np
import pandas as pd

from burdenflow.config.count_tables import CountTable
from burdenflow.config.model import Config
from burdenflow.errors import InputError
from burdenflow.ingest.burden.layout import Layout
from burdenflow.ingest.burden.overlaps import Band, have_overlap
from burdenflow.ingest.burden.rows import OUTSIDE, USED, cell_keys, series_keys
from burdenflow.ingest.burden.summing import AGES, group_keys

_LIFE_TABLE_AGES = (0, 1, *range(5, 95, 5))
_SINGLE_AGES = range(101)


def with_wonder_zeros(rows: pd.DataFrame, layout: Layout) -> pd.DataFrame:
    """WONDER can leave out its zeros, which are put back, and its suppressed rows, which cannot be."""
    used = rows[rows["status"] == USED]
    if layout.absent_rows == "unknown" or used.empty:
        return rows
    if layout.absent_rows == "zero":  # a life table needs the zeros of the young too
        used = rows[(rows["status"] == USED) | rows["below_ages"]]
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
    is_young = absent[[f"group:{group}" for group in layout.groups]].isna().any(axis=1) & used["below_ages"].any()
    zeros = absent.assign(row=used["row"].min(), value=0.0, suppressed=0.0, below_ages=is_young)
    return pd.concat([rows, zeros.assign(status=np.where(is_young, OUTSIDE, USED))], ignore_index=True)


def _describes(key: str, keys: list[str], layout: Layout) -> bool:
    kind, _, name = key.partition(":")
    return key in keys or f"by:{layout.groups[name] if kind == 'group' else name}" in keys


def with_zeros_like(counts: pd.DataFrame, outcomes: Collection[str]) -> pd.DataFrame:
    """Give each of these outcomes, of which nobody died, a 0 in every cell that the table has."""
    keys = [key for key in counts if key not in ("outcome", "cause", "row", "value", "se", "above", "suppressed")]
    cells = (
        counts[counts["status"] == USED].drop_duplicates(keys).assign(cause="", value=0.0, se=np.nan, suppressed=0.0)
    )
    return pd.concat([counts, *(cells.assign(outcome=outcome) for outcome in outcomes)], ignore_index=True)


def with_tally_zeros(
    counts: pd.DataFrame, outcomes: Collection[str], layout: Layout, entry: CountTable, config: Config
) -> pd.DataFrame:
    """Add a 0 for every outcome in every cell. `assumed` marks those of a level or band that no row has."""
    placed = counts[(counts["status"] == USED) | counts["below_ages"]]
    if placed.empty:
        return counts
    grid = placed[[key for key in ("year", "measure") if key in counts]].drop_duplicates().assign(assumed=False)
    if "outcome" in counts:
        grid = grid.merge(pd.DataFrame({"outcome": sorted({*outcomes, *counts["outcome"]}), "cause": ""}), how="cross")
    narrowed = {layout.column(name) for name in (*entry.select, *entry.fixed)}
    for name, column in layout.groups.items():
        group, seen = config.groups[name], placed[f"group:{name}"].dropna().unique()
        if not len(seen) and not placed["below_ages"].any():
            continue  # the table has only this group's total
        levels = pd.DataFrame({f"group:{name}": group.labels, "is_new": ~np.isin(group.labels, list(seen))})
        if group.breaks:
            levels = _all_bands(placed, name, config)
        grid = grid.merge(levels[~levels["is_new"] | (column not in narrowed)], how="cross")
        grid["assumed"] |= grid.pop("is_new")
    is_young = np.zeros(len(grid), bool)
    if f"from:{config.age_group}" in grid:
        is_young = grid[f"group:{config.age_group}"].isna().to_numpy()
        grid[AGES] = grid[[f"from:{config.age_group}", f"below:{config.age_group}"]]
    zeros = grid.assign(status=np.where(is_young, OUTSIDE, USED), below_ages=is_young, row=counts["row"].min())
    zeros = zeros.assign(value=0.0, suppressed=0.0, **{key: np.nan for key in group_keys(config) if key not in grid})
    return pd.concat([counts.assign(assumed=False), zeros], ignore_index=True)


def _all_bands(placed: pd.DataFrame, name: str, config: Config) -> pd.DataFrame:
    """The table's bands, and others for the gaps between them and at both ends."""
    group, low, high = config.groups[name], f"from:{name}", f"below:{name}"
    seen: list[Band] = sorted(set(zip(placed[low], placed[high], strict=True)))
    if have_overlap([band for band in seen if band[0] >= group.breaks[0]]):
        raise InputError(f"the bands of {name} overlap. Give all rows bands of one set, under `labels` or `variables`.")
    cuts: Collection[float] = ()
    if name == config.age_group:
        cuts = _SINGLE_AGES if all(end - start <= 1 for start, end in seen if end < math.inf) else _LIFE_TABLE_AGES
    edges = sorted({*cuts, *group.breaks, *itertools.chain(*seen), math.inf})
    gaps = [(a, b) for a, b in itertools.pairwise(edges) if not any(start < b and a < end for start, end in seen)]
    bands = pd.DataFrame([*seen, *gaps], columns=[low, high], dtype=float)
    level = np.searchsorted(group.breaks, bands[low], side="right")
    return bands.assign(**{f"group:{name}": np.array([None, *group.labels])[level], "is_new": bands.index >= len(seen)})
