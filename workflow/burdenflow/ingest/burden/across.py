"""Tables with a column for each sex, age or year: find those columns, and say what each stands for."""

import re
from collections.abc import Collection

import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc

from burdenflow.config.count_tables import BurdenTable, CountTable
from burdenflow.config.model import Config
from burdenflow.errors import InputError, listing
from burdenflow.ingest.burden.layout import role_of
from burdenflow.ingest.burden.placing import bands_of
from burdenflow.ingest.burden.words import HEADERS, header, means_total, means_unknown, measure_of
from burdenflow.ingest.slips import synonyms
from burdenflow.notation.bands import is_band
from burdenflow.notation.codes import MISSING_MARKERS, fold, level_key, matches
from burdenflow.readers import Table
from burdenflow.readers.reshaping import stacked

# As programs and offices write it: X2019, 2019*, 2019 (p), 2019 [YR2019].
_YEAR = re.compile(r"(?:[a-z]{1,2}_?)?((?:1[89]|2[01])[0-9]{2})(?:\.0| ?[a-z*†]| ?\([a-z0-9]\)| \[yr[0-9]{4}\])?")
_NUMBER = r"^\s*[0-9][0-9.,\s]*(e-?[0-9]+)?$"


def unpivoted(table: Table, entry: CountTable, config: Config, named: Collection[str]) -> Table:
    """`named` are the columns that the entry uses for something else."""
    usual = {*(name for names in HEADERS.values() for name in names), *map(header, config.groups)}
    own_names = {name: _own_name(table, name, named) for name in table.columns}
    keys = [name for name, own in own_names.items() if matches(own, named) or header(own) in usual]
    last_key = max(map(table.columns.index, keys), default=-1)
    levels: dict[str, list[str]] = {}
    strange: dict[str, list[str]] = {name: [] for name in entry.across}
    for position, column in enumerate(table.columns):
        if column in keys:
            continue
        headings = dict(zip(entry.across, _headings(table, column, len(entry.across)), strict=True))
        may_count = position > last_key and _has_numbers(table, column)
        found = {name: _level(name, heading, entry, config, may_count) for name, heading in headings.items()}
        if all(found.values()):
            if entry.tally and (same := [other for other in levels if levels[other] == list(found.values())]):
                raise InputError(f"`tally` would add up the columns {same[0]} and {column}. Remove or rename one.")
            levels[column] = list(found.values())
        elif may_count and all(headings.values()):
            for name in (name for name in found if not found[name]):
                strange[name].append(headings[name])
    for name, headings_left in strange.items():
        # A level that the config reports cannot go missing unnoticed, but a part of a sum can.
        is_safe = name in ("year", "measure", "outcome") or name in entry.select or name in config.groups
        is_safe &= not (entry.tally and name in config.groups.keys() - entry.select)
        has_parts = not all(means_total(found[entry.across.index(name)]) for found in levels.values())
        if headings_left and not (is_safe and (has_parts or (levels and name in entry.select))):
            raise InputError(
                f"it is not clear which {name} these columns hold: {listing(dict.fromkeys(headings_left), 10)}. Say so "
                f"under `labels: {{{name}: {{{headings_left[0]}: ...}}}}`, or list those to take under `select`."
            )
    if not levels:
        raise InputError(
            f"no column is named after a level of {' and '.join(entry.across)}. Check `header_row`, or translate the "
            f"names under `labels`. The file has: {listing(table.columns, 20)}."
        )
    unread = [name for name in table.columns[last_key + 1 :] if name not in levels and _has_numbers(table, name)]
    if unread:
        table.note("columns not read", listing(unread, 30))
    made = [*entry.across, "value"]
    kept = {name: own for name, own in own_names.items() if name not in (*levels, *unread)}
    for name in (name for name, own in kept.items() if matches(own, made) and len(table.column(name).headings) < 2):
        raise InputError(f"the file already has a column '{name}'. Remove `across`, or name what the columns are.")
    if entry.tally:
        _check_no_headings(table, list(kept), list(levels))
    return stacked(table, {name: own for name, own in kept.items() if not matches(own, made)}, levels, made)


def _check_no_headings(table: Table, keys: list[str], values: list[str]) -> None:
    """A row without counts may head a block, such as a year's or a sex's, whose labels repeat those of the last."""
    cells = pd.DataFrame({name: table.codes(name, keep=MISSING_MARKERS - {""}).codes for name in (*keys, *values)})
    is_heading = (cells[values] < 0).all(axis=1)
    if keys and is_heading.any() and cells[~is_heading].duplicated(keys).any():
        raise InputError(
            f"the rows {listing(table.rows[is_heading])} seem to head several tables, which `tally` would add up. "
            "Give each table an entry, with its `rows`."
        )


def _own_name(table: Table, column: str, named: Collection[str]) -> str:
    """Under several header rows, a column of labels also goes by its lowest heading."""
    lowest = [part for part in table.column(column).headings if part][-1:]
    is_unique = sum(table.column(other).headings[-1:] == tuple(lowest) for other in table.columns) <= 1
    return lowest[0] if lowest and is_unique and not matches(column, named) else column


def _headings(table: Table, column: str, count: int) -> tuple[str, ...]:
    """With one name under `across`, the headings count as one. With one header row, each name sees all of it."""
    headings = table.column(column).headings
    if count == 1 or not headings:
        return (column,) * count
    if len(headings) != count:
        raise InputError(f"it names {count} things, but header_row has {len(headings)} rows. Give one for each.")
    return headings


def _level(name: str, heading: str, entry: CountTable, config: Config, may_count: bool) -> str:
    """The heading as a level of `name`, or an empty text if it is none. Labels are applied later."""
    labels = {level_key(code): label for code, label in entry.labels.get(name, {}).items()}
    if level_key(heading) in (*labels, *map(level_key, entry.select.get(name, []))):
        return heading
    if name == "year":
        return year[1] if (year := _YEAR.fullmatch(fold(heading))) else ""
    group = config.groups.get(name)
    if name == "measure":
        is_level = bool(measure_of(heading))
    elif not heading or means_total(heading) or means_unknown(heading):
        is_level = True
    elif bands_of(group) if group else role_of(name, config) == "age":
        is_level = is_band(heading)
    elif group:
        is_level = any(synonyms(heading) & synonyms(level) for level in [*group.levels, *group.leave_out])
        is_level |= len(synonyms(heading)) > 1
    elif name == "outcome" and isinstance(entry, BurdenTable) and matches(heading, entry.outcomes):
        is_level = True
    else:
        is_level = len(synonyms(heading)) > 1 if role_of(name, config) == "sex" else may_count
    return heading if is_level else ""


def _has_numbers(table: Table, column: str) -> bool:
    cells = table.column(column).cells
    return not pa.types.is_string(cells.type) or bool(pc.any(pc.match_substring_regex(cells, _NUMBER)).as_py())
