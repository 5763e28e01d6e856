"""The rows of a table of counts that the config asks for, with their year, outcome, measure and value."""

from collections.abc import Callable, Iterable
from typing import Any

import numpy as np
import pandas as pd

from burdenflow.config.count_tables import BurdenTable, CountTable
from burdenflow.config.model import Config
from burdenflow.errors import InputError, listing, located, suggestion
from burdenflow.ingest.burden.causes import check_disjoint
from burdenflow.ingest.burden.layout import Layout
from burdenflow.ingest.burden.words import COUNT, TOTAL, UNKNOWN, measure_of
from burdenflow.ingest.slips import check_slips
from burdenflow.notation.codes import fold, level_key

USED, OUTSIDE, UNKNOWN_GROUP = "used", "outside_population", "unknown_group"
SUPPRESSED_AS = 5.0  # the middle of 1 to 9
_NO_COUNT = ("Not Applicable", "Not Available", "Missing")
_LIMITS_IN_ERRORS = 3.92


def take_rows(layout: Layout, entry: CountTable, config: Config) -> pd.DataFrame:
    """Each group and breakdown comes as a column `by:<the file's name>`."""
    rows = pd.DataFrame({"row": layout.table.rows, **_values(layout)})
    for group, column in layout.groups.items():
        rows[f"by:{column}"] = _labelled(layout, column, entry.labels.get(group, {}), config.groups[group].levels)
    for column in layout.breakdowns:
        rows[f"by:{column}"] = _labelled(layout, column, {})
    rows = rows[~rows["row"].isin(layout.skipped)]
    if rows.empty:
        raise InputError("it has no rows of counts.")
    for name, wanted in entry.select.items():
        with located(f"select.{name}"):
            rows = _matching(rows, _labelled(layout, layout.column(name), {}, wanted), wanted)
    if "metric" in layout.roles:
        rows = _only_counts(rows, layout)
    rows = _with_year(rows, layout, entry)
    if isinstance(entry, BurdenTable):
        return _with_measure(_with_outcome(rows, layout, entry, config), layout, entry)
    if "measure" in layout.roles and "value" not in entry.columns:
        measures = each(layout.text(layout.roles["measure"])[rows.index], measure_of)
        refuse(rows[measures.notna()], "the value is a burden, and no population size. Name a table of populations.")
    return rows


def each(labels: pd.Series, function: Callable[[str], Any]) -> pd.Series:
    """Apply the function once to each distinct label."""
    return labels.map({label: function(label) for label in labels.unique()})


def is_total(labels: pd.Series) -> pd.Series:
    return each(labels, lambda label: bool(TOTAL.fullmatch(fold(label)))).astype(bool)


def is_unknown(labels: pd.Series) -> pd.Series:
    return each(labels, lambda label: bool(UNKNOWN.fullmatch(fold(label)))).astype(bool)


def series_keys(rows: pd.DataFrame) -> list[str]:
    return [key for key in ("year", "outcome", "cause", "measure") if key in rows]


def cell_keys(rows: pd.DataFrame, but: str = "") -> list[str]:
    return series_keys(rows) + [key for key in rows if key.startswith("by:") and key != f"by:{but}"]


def refuse(rows: pd.DataFrame, cause: str) -> None:
    if len(rows):
        raise InputError(f"{'row' if len(rows) == 1 else 'rows'} {listing(rows['row'])}: {cause}")


def _labelled(layout: Layout, column: str, labels: dict[str, str], keep: Iterable[str] = ()) -> pd.Series:
    """The config's labels come first, and then the file's own."""
    own = {} if column in layout.derived else layout.table.value_labels(column)
    given, kept = {level_key(code): label for code, label in labels.items()}, {level_key(label) for label in keep}

    def label_of(code: str) -> str:
        shown = code if level_key(code) in kept else own.get(code, code)
        return given.get(level_key(code)) or given.get(level_key(shown), shown)

    return each(layout.text(column, [*labels, *keep]), label_of)


def _matching(rows: pd.DataFrame, labels: pd.Series, wanted: Iterable[str]) -> pd.DataFrame:
    labels = labels[rows.index]
    keys = each(labels, level_key)
    for label in wanted:
        if not (keys == level_key(label)).any():
            raise InputError(f"no row has '{label}'. {suggestion(label, labels.unique())}")
    return rows[keys.isin([level_key(label) for label in wanted])]


def _values(layout: Layout) -> dict[str, np.ndarray]:
    def numbers(role: str) -> np.ndarray:
        if role not in layout.roles:
            return np.full(len(layout.table), np.nan)
        try:
            return layout.table.numbers(layout.roles[role], ("Suppressed", *_NO_COUNT))
        except InputError as error:  # the caller names the file
            raise InputError(str(error).removeprefix(f"{layout.table.name}: ")) from None

    values = {role: numbers(role) for role in ("value", "lower", "upper", "se")}
    suppressed = np.isnan(values["value"])
    if suppressed.any():
        suppressed &= (each(layout.text(layout.roles["value"]), fold) == "suppressed").to_numpy()
    values["value"][suppressed] = SUPPRESSED_AS
    values["se"] = np.where(
        np.isnan(values["se"]), (values["upper"] - values["lower"]) / _LIMITS_IN_ERRORS, values["se"]
    )
    return values | {"suppressed": suppressed.astype(int)}


def _only_counts(rows: pd.DataFrame, layout: Layout) -> pd.DataFrame:
    metrics = layout.text(layout.roles["metric"])[rows.index]
    counts = each(metrics, fold).isin(COUNT)
    if not counts.any():
        raise InputError(f"it holds only {listing(metrics.unique())}, and no counts. Get it with the metric Number.")
    return rows[counts]


def _with_year(rows: pd.DataFrame, layout: Layout, entry: CountTable) -> pd.DataFrame:
    if "year" not in layout.roles:
        if entry.year is None:
            raise InputError("there is no column 'year'. Give `year: 2018` beside the file, or `columns: {year: ...}`.")
        return rows.assign(year=entry.year)
    years = layout.text(layout.roles["year"])
    named = [is_total(layout.text(column)) for role, column in layout.roles.items() if role in ("outcome", "measure")]
    is_sum = is_total(years) | ((years == "") & pd.concat([years.isna(), *named], axis=1).any(axis=1))
    rows = rows[~is_sum[rows.index]]
    wrong = ~years[rows.index].str.fullmatch("[0-9]{4}")
    refuse(
        rows[wrong], f"the year is {listing(map(repr, years[rows.index][wrong].unique()))}. Write one year, as 2018."
    )
    if entry.year is not None:
        with located("year"):
            rows = _matching(rows, years, [str(entry.year)])
    return rows.assign(year=years[rows.index].astype(int))


def _with_outcome(rows: pd.DataFrame, layout: Layout, entry: BurdenTable, config: Config) -> pd.DataFrame:
    known = {level_key(outcome): outcome for risk in config.risks.values() for outcome in risk.outcomes}
    column = layout.roles.get("outcome")
    if column is None:
        if entry.outcome is None:
            raise InputError(
                "there is no column 'outcome'. Give `outcome: ...` beside the file, or map it under `columns`."
            )
        return rows.assign(
            cause=layout.cause or entry.outcome, outcome=known.get(level_key(entry.outcome), entry.outcome)
        )
    causes = _labelled(layout, column, {}, [*entry.outcomes, *known.values()])
    refuse(rows[causes[rows.index] == ""], f"the column {column} is empty. Fill it in on every row.")
    may_sum = layout.breakdowns.pop(column, False)
    mapping = entry.outcomes
    if layout.kind == "CDC WONDER":
        mapping = {cause.removeprefix("#"): outcome for cause, outcome in mapping.items()}
    if entry.outcome:
        present = list(causes[rows.index].unique())
        present = [cause for cause in present if level_key(cause) == level_key(entry.outcome)] or present
        if len(present) > 1 and not may_sum:
            raise InputError(
                f"it holds several causes: {listing(present, 10)}. In place of `outcome`, name those to take, "
                f"as in `outcomes: {{{present[0]!r}: {entry.outcome}}}`."
            )
        mapping = dict.fromkeys(present, entry.outcome)
    with located("outcomes"):
        rows = _matching(rows, causes, mapping) if mapping else rows
    spelled: dict[str | float, str] = {}
    by_cause = {level_key(cause): outcome for cause, outcome in mapping.items()}
    causes = each(causes[rows.index], lambda cause: spelled.setdefault(level_key(cause), cause))
    outcomes = each(
        each(causes, lambda cause: by_cause.get(level_key(cause), cause)), lambda name: known.get(level_key(name), name)
    )
    coded = {cause: f"{cause} ({code})" for cause, code in layout.icd_codes.items()}
    rows = rows.assign(cause=each(causes, lambda cause: coded.get(cause, cause)), outcome=outcomes)
    if not mapping:
        counts = outcomes.value_counts()
        is_used = counts.index.isin(list(known.values()))
        fix = "Correct it, or name the causes to take under `outcomes`."
        check_slips(counts[is_used].to_dict(), counts[~is_used].to_dict(), fix)
    for outcome, parts in rows.groupby("outcome")["cause"].unique().items():
        if len(parts) > 1:
            check_disjoint(parts, f"the outcome {outcome}")
            layout.notes[f"causes of {outcome}"] = " + ".join(parts)
    return rows


def _with_measure(rows: pd.DataFrame, layout: Layout, entry: BurdenTable) -> pd.DataFrame:
    asked = entry.measure and (measure_of(entry.measure) or entry.measure)
    if "measure" not in layout.roles:
        measure = asked or measure_of(layout.roles["value"])
        if measure is None:
            raise InputError(
                "there is no column 'measure'. Give `measure: deaths` beside the file, or another measure."
            )
        return rows.assign(measure=measure)
    spelled: dict[str, str] = {}
    labels = _labelled(layout, layout.roles["measure"], entry.labels.get("measure", {}))
    measures = each(labels, lambda label: measure_of(label) or spelled.setdefault(fold(label), label))
    refuse(rows[measures[rows.index] == ""], "the measure is empty. Fill it in on every row.")
    with located("measure"):
        rows = _matching(rows, measures, [asked]) if asked else rows
    return rows.assign(measure=measures[rows.index])
