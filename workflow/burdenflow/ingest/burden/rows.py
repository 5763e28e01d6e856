"""The rows of a table of counts that the config asks for, with their year, measure and groups."""

import re
from collections.abc import Callable, Iterable
from typing import Any

import pandas as pd

from burdenflow.config.count_tables import CountTable, MeasureTable
from burdenflow.config.model import Config
from burdenflow.errors import InputError, listing, located, suggestion
from burdenflow.ingest.burden.layout import GROUP_ROLES, INCOMPLETE_YEAR, Doubt, Layout
from burdenflow.ingest.burden.words import COUNT, means_total, means_unknown, measure_of
from burdenflow.notation.codes import fold, garbled_from, level_key

USED, OUTSIDE, UNKNOWN_GROUP = "used", "outside_population", "unknown_group"
OTHER_CAUSES = ""
"""The outcome of a cause that counts towards none."""
_FULL_YEAR = 100  # rows, enough to tell that another year has far fewer
_DATE = re.compile(r"([0-9]{4})([-/.][0-9]{1,2}){2}([ T].*)?|(?:[0-9]{1,2}[-/.]){2}([0-9]{4})( .*)?")


def take_rows(layout: Layout, entry: CountTable, config: Config) -> pd.DataFrame:
    """The index is the position in the table. Each group and breakdown comes as a column `by:<the file's name>`."""
    rows = pd.DataFrame({"row": layout.table.rows})
    rows = rows[~rows["row"].isin(layout.skipped)]
    if rows.empty:
        raise InputError("it has no rows of counts.")
    named = {name: name for name in entry.across} | {r: layout.roles[r] for r in GROUP_ROLES if r in layout.roles}
    labels = {column: entry.labels[name] for name, column in (named | layout.groups).items() if name in entry.labels}
    rows = selected(rows, layout, entry.select, labels)
    if "metric" in layout.roles:
        rows = _only_counts(rows, layout)
    levels = {column: config.groups[group].levels for group, column in layout.groups.items()}
    for column in [*levels, *layout.breakdowns]:
        if column in levels or column != layout.roles.get("outcome") or not isinstance(entry, MeasureTable):
            rows[f"by:{column}"] = labelled(layout, column, labels.get(column, {}), levels.get(column, ()))
    if isinstance(entry, MeasureTable):
        return _with_measure(_with_year(rows, layout, entry), layout, entry)
    if "measure" in layout.roles and "value" not in entry.columns:
        measures = each(layout.text(layout.roles["measure"])[rows.index], measure_of)
        refuse(rows[measures.notna()], "the value is a burden, and no population size. Name a table of populations.")
    return _with_year(rows, layout, entry)


def selected(
    rows: pd.DataFrame, layout: Layout, select: dict[str, list[str]], labels: dict[str, dict[str, str]]
) -> pd.DataFrame:
    """A value may be named as the file has it, or by its label."""
    for name, wanted in select.items():
        with located(f"select.{name}"):
            column, keys = layout.column(name), {level_key(label) for label in wanted}
            given = {code: label for code, label in labels.get(column, {}).items() if level_key(code) not in keys}
            rows = matching(rows, labelled(layout, column, given, wanted), wanted)
    return rows


def each(labels: pd.Series, function: Callable[[str], Any]) -> pd.Series:
    """Apply the function once to each distinct label."""
    positions, distinct = pd.factorize(labels, use_na_sentinel=False)
    return pd.Series(pd.Series([function(label) for label in distinct]).array.take(positions), labels.index)


def is_total(labels: pd.Series) -> pd.Series:
    return each(labels, means_total).astype(bool)


def is_unknown(labels: pd.Series) -> pd.Series:
    return each(labels, means_unknown).astype(bool)


def series_keys(rows: pd.DataFrame) -> list[str]:
    return [key for key in ("year", "outcome", "cause", "measure") if key in rows]


def cell_keys(rows: pd.DataFrame, but: str = "") -> list[str]:
    return series_keys(rows) + [key for key in rows if key.startswith("by:") and key != f"by:{but}"]


def refuse(rows: pd.DataFrame, cause: str) -> None:
    if len(rows):
        numbers = rows["row"].unique()
        raise InputError(f"{'row' if len(numbers) == 1 else 'rows'} {listing(numbers)}: {cause}")


def labelled(layout: Layout, column: str, labels: dict[str, str], keep: Iterable[str] = ()) -> pd.Series:
    """The config's labels come first, and then the file's own."""
    own = {} if column in layout.derived else layout.table.value_labels(column)
    given, kept = {level_key(code): label for code, label in labels.items()}, {level_key(label) for label in keep}

    names = [name for name in (*labels, *keep) if len(name) > 1]

    def label_of(code: str) -> str:
        if names and level_key(code) not in kept | given.keys() and (name := garbled_from(code, names)):
            raise InputError(
                f"in the column {column}, '{code}' seems to be '{name}' in a wrong encoding. Set `encoding` beside "
                "the file. If the file mixes encodings, give this spelling too, under `labels` or `select`."
            )
        shown = code if level_key(code) in kept else own.get(code, code)
        return given.get(level_key(code)) or given.get(level_key(shown), shown)

    return each(layout.text(column, [*labels, *keep]), label_of)


def matching(rows: pd.DataFrame, labels: pd.Series, wanted: Iterable[str]) -> pd.DataFrame:
    labels = labels[rows.index]
    keys = each(labels, level_key)
    for label in wanted:
        if not (keys == level_key(label)).any():
            raise InputError(f"no row has '{label}'. {suggestion(label, labels.unique())}")
    return rows[keys.isin([level_key(label) for label in wanted])]


def _only_counts(rows: pd.DataFrame, layout: Layout) -> pd.DataFrame:
    metrics = layout.text(layout.roles["metric"])[rows.index]
    counts = each(metrics, fold).isin(COUNT)
    if not counts.any():
        raise InputError(
            f"its column {layout.roles['metric']} has only {listing(metrics.unique())}, and no counts. "
            "Get it with the metric Number."
        )
    return rows[counts]


def year_of(label: str) -> str:
    """The year of a date. Any other label is returned as it is."""
    return date[1] or date[4] if (date := _DATE.fullmatch(label)) else label


def _with_year(rows: pd.DataFrame, layout: Layout, entry: CountTable) -> pd.DataFrame:
    if "year" not in layout.roles:
        if entry.year is None:
            raise InputError("there is no column 'year'. Give `year: 2018` beside the file, or `columns: {year: ...}`.")
        return rows.assign(year=entry.year)
    years = labelled(layout, layout.roles["year"], entry.labels.get("year", {}))[rows.index]
    if entry.tally:
        years = each(years, year_of)
    is_sum = is_total(years)
    for role in {"outcome", "measure"} & set(layout.roles) if (years == "").any() else ():
        is_sum |= (years == "") & is_total(layout.text(layout.roles[role])[rows.index])
    rows, years = rows[~is_sum], years[~is_sum]
    numbers = each(years, lambda label: int(label) if re.fullmatch("[0-9]{4}", label) else -1).astype(int)
    refuse(
        rows[numbers < 0],
        f"the year is {listing(map(repr, years[numbers < 0].unique()))}. Write one year, as 2018, or say which it is "
        "under `labels: {year: ...}`.",
    )
    if entry.tally and (sizes := numbers.value_counts()).max() >= _FULL_YEAR:
        # A year's file also has a few deaths of earlier years, which were registered late.
        layout.doubts += [Doubt(INCOMPLETE_YEAR, str(year), year) for year in sizes.index[4 * sizes < sizes.max()]]
    if entry.year is not None:
        with located("year"):
            rows = matching(rows, years, [str(entry.year)])
    return rows.assign(year=numbers[rows.index])


def _with_measure(rows: pd.DataFrame, layout: Layout, entry: MeasureTable) -> pd.DataFrame:
    asked = entry.measure and (measure_of(entry.measure) or entry.measure)
    if "measure" not in layout.roles:
        measure = asked or measure_of(layout.roles.get("value", "deaths"))
        if measure is None:
            raise InputError(
                "there is no column 'measure'. Give `measure: deaths` beside the file, or another measure."
            )
        return rows.assign(measure=measure)
    spelled: dict[str, str] = {}
    labels = labelled(layout, layout.roles["measure"], entry.labels.get("measure", {}))
    measures = each(labels, lambda label: measure_of(label) or spelled.setdefault(fold(label), label))
    refuse(rows[measures[rows.index] == ""], "the measure is empty. Fill it in on every row.")
    with located("measure"):
        rows = matching(rows, measures, [asked]) if asked else rows
    return rows.assign(measure=measures[rows.index])
