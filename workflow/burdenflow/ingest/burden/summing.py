"""Counts in the config's own terms, whatever table they came from: how they are added up and put together."""

import itertools

import numpy as np
import pandas as pd

from burdenflow.config.model import Config
from burdenflow.errors import InputError
from burdenflow.ingest.burden.layout import Layout
from burdenflow.ingest.burden.rows import USED, series_keys
from burdenflow.ingest.count_errors import summed_errors

AGES = ["age_from", "age_below"]
"""The file's own age band, whether or not the config groups by age."""
AMOUNTS = ["value", "suppressed", "redistributed"]
SERIES = ["year", "outcome", "measure"]


def group_keys(config: Config) -> list[str]:
    edges = [f"{side}:{name}" for name, group in config.groups.items() if group.breaks for side in ("from", "below")]
    return [f"group:{name}" for name in config.groups] + edges


def cell_of(counts: pd.DataFrame, config: Config, *others: str) -> pd.Series:
    """A number for each year, measure and cell of the groups. The rows that are left out form cells of their own."""
    keys = ["year", "measure", "status", "below_ages", *(f"group:{name}" for name in config.groups), *others]
    return counts.groupby(keys, dropna=False, sort=False).ngroup()


def as_counts(rows: pd.DataFrame, layout: Layout, config: Config) -> pd.DataFrame:
    """Name the columns after the config's groups, in place of the file's."""
    rows = rows.reset_index(drop=True)
    counts = rows[[*series_keys(rows), "status", "below_ages", "row", "value", "se", "above", "suppressed"]].copy()
    for key in group_keys(config):
        side, _, group = key.partition(":")
        if group in layout.groups:
            placed = (rows["status"] == USED) & rows[f"group:{group}"].notna()
            placed |= rows["below_ages"] & (rows[f"group:{group}"].notna() | (group == config.age_group))
            counts[key] = rows[key if side == "group" else f"{side}:{layout.groups[group]}"].where(placed)
        else:
            counts[key] = np.nan
    for key, side in zip(AGES, ("from", "below"), strict=True):
        counts[key] = rows.get(f"{side}:{layout.roles.get('age')}", np.nan)
    return counts


def summed(counts: pd.DataFrame, keys: list[str], config: Config) -> pd.DataFrame:
    cells = counts.groupby(keys, dropna=False, sort=False)
    totals = cells.agg({"row": "min"} | {amount: "sum" for amount in AMOUNTS if amount in counts})
    errors = summed_errors(
        counts, cells.ngroup().to_numpy(), len(totals), config.attribution.burden_errors == "together"
    )
    return totals.assign(**errors.set_axis(totals.index)).reset_index()


def stacked(tables: list[pd.DataFrame], series: list[str], config: Config) -> pd.DataFrame:
    """Add up each table over its causes and breakdowns, and put the tables under one another."""
    is_burden = "outcome" in series
    types = {"file": object, "row": int, **dict.fromkeys(series, object), "year": int, "value": float, "se": float}
    types |= {"above": float, "suppressed": float, "status": object} | (
        {"redistributed": float} if is_burden else {"below_ages": bool}
    )
    types |= {key: object if key.startswith("group:") else float for key in group_keys(config)}
    parts = [pd.DataFrame(columns=list(types))]
    for counts in tables:
        if is_burden:  # only a life table needs to know who the young are
            hidden = {key: counts[key].mask(counts["below_ages"]) for key in group_keys(config)}
            counts = counts.assign(redistributed=counts.get("redistributed", 0.0), **hidden)
        parts.append(summed(counts, [key for key in types if key not in ("row", "se", "above", *AMOUNTS)], config))
    return pd.concat([part[list(types)].astype(types) for part in parts], ignore_index=True)


def side_by_side(tables: list[pd.DataFrame], series: list[str], config: Config, key: str) -> list[pd.DataFrame]:
    """Refuse tables that count the same people. A tally's zeros for people whom it never mentions give way."""
    kept = list(tables)
    pairs = list(itertools.permutations(range(len(kept)), 2))
    for among_zeros, (one, other) in itertools.product((False, True), pairs):
        if "assumed" in kept[one]:
            zeros, rival = kept[one][kept[one]["assumed"]], kept[other]
            rival = rival[rival["assumed"] == among_zeros] if "assumed" in rival else rival
            same = _same_people(zeros.assign(position=zeros.index), stacked([rival], series, config), series, config)
            kept[one] = kept[one].drop(same["position"].unique())
    cells = [stacked([counts], series, config) for counts in kept] if len(kept) > 1 else []
    for first, second in itertools.combinations(cells, 2):
        _check_apart(first, second, series, config, key)
    return kept


def _check_apart(first: pd.DataFrame, second: pd.DataFrame, series: list[str], config: Config, key: str) -> None:
    if len(pairs := _same_people(first, second, series, config)):
        pair = pairs.iloc[0]
        what = " of ".join(pair[name] for name in series[:0:-1]) or "population"
        raise InputError(
            f"{pair['file']}, row {pair['row']}, and {pair['file 2']}, row {pair['row 2']}, both hold the "
            f"{what} in {pair['year']} for the same people. "
            f"Keep one, or narrow each entry under `{key}` with `year`, `select` or `fixed`"
            + (", or with `outcomes`." if "outcome" in series else ".")
        )


def _same_people(first: pd.DataFrame, second: pd.DataFrame, series: list[str], config: Config) -> pd.DataFrame:
    """The pairs of rows that overlap. A file that lacks a group covers all of its levels."""
    first, second = first[first["status"] == USED], second[second["status"] == USED]
    keys = [f"group:{name}" for name in config.groups]
    keys = [key for key in keys if first[key].notna().all() and second[key].notna().all()]
    types = dict.fromkeys(keys, object)
    pairs = first.astype(types).merge(second.astype(types), on=series + keys, suffixes=("", " 2"))
    for name, group in config.groups.items():
        one, other = (pairs.get(f"group:{name}{end}", pairs[f"group:{name}"]).astype(object) for end in ("", " 2"))
        same = one == other
        if group.breaks:
            same = (pairs[f"from:{name}"] < pairs[f"below:{name} 2"]) & (
                pairs[f"from:{name} 2"] < pairs[f"below:{name}"]
            )
        pairs = pairs[same | one.isna() | other.isna()]
    return pairs
