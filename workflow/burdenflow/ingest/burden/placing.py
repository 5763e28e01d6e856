"""Put each row of counts into the config's groups, so that nothing is counted twice."""

import itertools
import math

import numpy as np
import pandas as pd

from burdenflow.config.count_tables import CountTable
from burdenflow.config.model import Config
from burdenflow.config.surveys import GroupSpec
from burdenflow.errors import InputError, listing, located
from burdenflow.ingest.burden.conflicts import check_gaps, check_repeats, check_single_valued, check_straddling
from burdenflow.ingest.burden.layout import Layout
from burdenflow.ingest.burden.lost_rows import UNSTATED, check_ages_are_years, other_sexes, short_of_total
from burdenflow.ingest.burden.overlaps import ALL_AGES, Band, finest_bands
from burdenflow.ingest.burden.rows import (
    OUTSIDE,
    UNKNOWN_GROUP,
    USED,
    cell_keys,
    each,
    is_total,
    is_unknown,
    refuse,
    series_keys,
)
from burdenflow.ingest.burden.words import WHOLE_COUNTRY, means_total, means_unknown
from burdenflow.ingest.slips import check_slips, synonyms
from burdenflow.notation.bands import parse_band
from burdenflow.notation.codes import level_key

# A spreadsheet stores the dates of recent decades as numbers in this range.
_DAY_NUMBERS = (30_000, 60_000)
_OLDEST = 125


def place_rows(rows: pd.DataFrame, layout: Layout, entry: CountTable, config: Config) -> pd.DataFrame:
    """Add `status`, `below_ages` and `group:G`, and for a column of bands `from:<column>` and `below:<column>`."""
    check_single_valued(rows, layout)
    bands = {column: bands_of(config.groups[group]) for group, column in layout.groups.items()}
    bands = {column: found for column, found in bands.items() if found}
    if (age := layout.roles.get("age")) in layout.breakdowns:
        bands[age] = {"": ALL_AGES}
    rows = _spelled_alike(rows, layout, config)
    all_ages = rows[:0]
    for column in [] if layout.is_records else sorted(layout.breakdowns, key=lambda column: column == age):
        # A total is complete even where the parts are not.
        preferred = is_total(rows[f"by:{column}"])
        if column == age and config.years_lost and "measure" in rows:  # but years of life lost need the ages
            all_ages, preferred = rows[preferred], ~preferred
        rows = rows[preferred | ~preferred.groupby([rows[key] for key in cell_keys(rows, column)]).transform("any")]
    for column in bands:
        rows = _with_edges(rows, column, is_age=column == age)
    if age in bands and (entry.tally or config.years_lost) and not {"age", config.age_group} & set(entry.variables):
        check_ages_are_years(rows[f"by:{age}"], age, bool(config.years_lost) and not layout.is_records)
    for group, column in sorted(layout.groups.items(), key=lambda pair: pair[1] not in bands):
        if layout.kind == "IHME GBD" and column == age and not is_total(rows[f"by:{column}"]).all():
            continue  # the choice of the finest bands needs the total
        total = is_total(rows[f"by:{column}"]) & ~rows[f"by:{column}"].isin(config.groups[group].levels)
        is_kept = ~total | total.groupby([rows[key] for key in series_keys(rows)]).transform("all")
        if entry.tally and column in (age, layout.roles.get("sex")):
            layout.doubts += short_of_total(rows, is_kept, group)
        rows = rows[is_kept]
    for column in [] if layout.is_records else bands:
        rows = _finest(rows, column, bands[column], layout.kind == "IHME GBD", entry.tally)
    if age and len(all_ages):
        rows = _with_unstated_ages(rows, all_ages, age)

    rows = rows.assign(status=USED, below_ages=False)
    for group, column in sorted(layout.groups.items(), key=lambda pair: pair[0] == config.age_group):
        was_used = rows["status"] == USED
        with located(f"the column {column}"):
            rows = _with_group(rows, group, column, config.groups[group], bands.get(column))
            layout.doubts += other_sexes(rows, group, column, config.groups[group], entry.tally)
        if group == config.age_group:
            rows["below_ages"] = was_used & (rows["status"] == OUTSIDE)
    used = rows[rows["status"] == USED]
    banded = {group: column for group, column in layout.groups.items() if column in bands}
    for group, column in banded.items():
        check_straddling(used, group, column, edges_of(bands[column]))
    check_repeats(rows, layout, list(bands), entry.tally)
    for group, column in banded.items():
        if not config.groups[group].breaks and not entry.tally:
            check_gaps(used, group, column, bands[column])
    return rows


def _with_unstated_ages(rows: pd.DataFrame, all_ages: pd.DataFrame, column: str) -> pd.DataFrame:
    """What a total holds beyond its age bands is of unknown age, so that asking for years lost changes no count."""
    keys = cell_keys(rows, column)
    cells = rows.drop_duplicates(keys).drop(columns="value")
    cells = cells.merge(rows.groupby(keys, as_index=False)["value"].sum()).merge(
        all_ages.drop_duplicates(keys).set_index(keys)["value"].rename("total").reset_index()
    )
    rest = cells.assign(value=cells["total"] - cells["value"]).query("value >= 1")
    if rest["value"].sum() > UNSTATED * cells["total"].sum():
        refuse(
            rest,
            f"the bands of {column} hold far less than their total, so the years of life lost would be too few. "
            "Get the missing ages, or list the bands to take under `select`.",
        )
    blank = dict.fromkeys([f"from:{column}", f"below:{column}", "se", "above", "lower", "upper"], math.nan)
    rest = rest.drop(columns="total").assign(**blank, **{f"by:{column}": "unspecified age", "suppressed": 0.0})
    return pd.concat([rows, rest], ignore_index=True)


def bands_of(group: GroupSpec) -> dict[str, Band]:
    """The band of each level. Empty for a group whose levels are no bands."""
    if group.breaks:
        return dict(zip(group.labels, zip(group.breaks, [*group.breaks[1:], math.inf], strict=True), strict=True))
    try:
        bands = {level: parse_band(level) for level in group.levels}
    except InputError:
        return {}
    are_apart = all(one[1] <= other[0] for one, other in itertools.pairwise(sorted(bands.values())))
    return bands if are_apart and not any(level.isdigit() for level in group.levels[-1:]) else {}


def edges_of(bands: dict[str, Band]) -> tuple[float, ...]:
    return tuple(sorted({*itertools.chain(*bands.values())} - {math.inf}))


def _spelled_alike(rows: pd.DataFrame, layout: Layout, config: Config) -> pd.DataFrame:
    """Give each label one spelling: the config's if it has one, or else the first in the file."""
    levels = {column: config.groups[group].levels for group, column in layout.groups.items()}
    for column in [*levels, *layout.breakdowns]:
        listed = levels.get(column, [])
        spelled: dict[str | float, str] = dict.fromkeys(WHOLE_COUNTRY if listed else (), "total")
        sexes = [level for level in listed if len(synonyms(level)) > 1]
        # Canada's census writes Men+ and Women+.
        spelled |= {word + mark: level for level in sexes for word in synonyms(level) for mark in ("", "+")}
        spelled |= {level_key(level): level for level in listed}
        labels = rows[f"by:{column}"]
        alike = {label: spelled.setdefault(level_key(label), label) for label in labels.unique()}
        rows = rows.assign(**{f"by:{column}": each(labels, alike.get)})
    return rows


def _with_edges(rows: pd.DataFrame, column: str, is_age: bool) -> pd.DataFrame:
    labels = rows[f"by:{column}"]
    first_rows = dict(rows.drop_duplicates(f"by:{column}")[[f"by:{column}", "row"]].to_numpy())
    edges: dict[str, Band] = dict.fromkeys(filter(means_total, first_rows), ALL_AGES)
    for label in [label for label in first_rows if label not in edges and not means_unknown(label)]:
        with located(f"row {first_rows[label]}, column {column}"):
            try:
                edges[label] = parse_band(label)
            except InputError as error:
                raise InputError(f"{error} Under `labels`, it can stand for a band, `total` or `unknown`.") from None
            if is_age and _DAY_NUMBERS[0] < edges[label][0] < _DAY_NUMBERS[1]:
                raise InputError(f"{label} is a spreadsheet's number for a date. Retype the band, as in '1 to 4'.")
            if is_age and edges[label][0] > _OLDEST:
                raise InputError(
                    f"an age is above {_OLDEST}, so it is a code. Turn such codes into years, or declare them "
                    "missing, under `variables` or `labels`."
                )
    if is_age and (1, 5) in edges.values():  # beside 1-4, the band 0-1 means the first year
        edges = {label: (0, 1) if band == (0, 2) else band for label, band in edges.items()}
    low, high = ({label: band[side] for label, band in edges.items()} for side in (0, 1))
    return rows.assign(
        **{
            f"from:{column}": each(labels, low.get).astype(float),
            f"below:{column}": each(labels, high.get).astype(float),
        }
    )


def _finest(rows: pd.DataFrame, column: str, bands: dict[str, Band], is_gbd: bool, is_tally: bool) -> pd.DataFrame:
    only_total = is_total(rows[f"by:{column}"]).groupby([rows[key] for key in series_keys(rows)]).transform("all")
    finest = finest_bands(rows[~only_total], column, edges_of(bands), is_trusted=is_gbd, is_tally=is_tally)
    return pd.concat([rows[only_total], finest], ignore_index=True)


def _with_group(
    rows: pd.DataFrame, group: str, column: str, spec: GroupSpec, bands: dict[str, Band] | None
) -> pd.DataFrame:
    labels = rows[f"by:{column}"]
    level = labels.where(labels.isin(spec.levels), None).astype(object)
    for name, (start, end) in (bands or {}).items():
        level[(rows[f"from:{column}"] < end) & (rows[f"below:{column}"] > start)] = name
    total = is_total(labels) & ~labels.isin(spec.levels)
    unknown = is_unknown(labels) & level.isna()
    outside = level.isna() & ~unknown & ~total
    left_out = {level_key(value) for value in spec.leave_out}
    unlisted = outside & ~each(labels, lambda label: level_key(label) in left_out).astype(bool)
    if not bands and unlisted.any() and (lacking := [name for name in spec.levels if not (level == name).any()]):
        strange = labels[unlisted].unique()
        raise InputError(
            f"no row has {listing(lacking)}, but there are rows of {listing(strange, 10)}. If one stands for the "
            f"other, say so beside the file, as in `labels: {{{group}: {{{strange[0]}: ...}}}}`."
        )
    if not bands:
        fix = f"Correct it, or say what it stands for beside the file, under `labels: {{{group}: ...}}`."
        fix += f" If it is something else, list it under `groups.{group}.leave_out`."
        check_slips(level.value_counts().to_dict(), labels[unlisted].value_counts().to_dict(), fix)
    status = np.select([outside | (rows["status"] == OUTSIDE), unknown], [OUTSIDE, UNKNOWN_GROUP], rows["status"])
    return rows.assign(status=status, **{f"group:{group}": level.mask(total, None)})
