"""Files that list what happened: one row for each death, or counts without the rows that would be 0."""

import math
import re
from collections.abc import Iterator
from contextlib import contextmanager

import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc

from burdenflow.config.count_tables import CountTable
from burdenflow.config.model import Config
from burdenflow.errors import InputError
from burdenflow.ingest.burden.hidden_totals import total_among
from burdenflow.ingest.burden.layout import SUMMED_UNREAD, Doubt, Layout
from burdenflow.ingest.burden.overlaps import have_overlap
from burdenflow.ingest.burden.rows import cell_keys, each, is_total, year_of
from burdenflow.ingest.burden.words import measure_of
from burdenflow.ingest.count_errors import summed_errors
from burdenflow.notation.bands import is_band, parse_band
from burdenflow.notation.icd import is_code
from burdenflow.readers import Table

FEWEST_TO_SHOW = 10
_SHOWN_LENGTH = 40  # messages cut a long value there
_ENOUGH_TO_TELL = 100
_LONGEST_SERIES = 40  # years; those of birth span more
_MOSTLY = 0.8


def added_up(rows: pd.DataFrame, layout: Layout, entry: CountTable, config: Config) -> pd.DataFrame:
    """One row for each combination of year, cause, measure, groups and breakdowns."""
    if (age := f"by:{layout.roles.get('age')}") in rows:  # an age of 67.4 is 67 completed years
        rows = rows.assign(**{age: each(rows[age], lambda label: re.sub(r"^([0-9]+)\.[0-9]+$", r"\1", label))})
    if not layout.is_records:
        _check_other_columns(rows, layout, entry)
    cells = rows.assign(is_empty=rows["value"].isna()).groupby(cell_keys(rows), sort=False)
    totals = cells.agg({"row": "min", "value": "sum", "suppressed": "sum", "is_empty": "any"})
    errors = summed_errors(rows, cells.ngroup().to_numpy(), len(totals), config.attribution.burden_errors == "together")
    totals = totals.assign(**errors.set_axis(totals.index))
    return totals.assign(
        value=totals["value"].mask(totals.pop("is_empty")), lower=math.nan, upper=math.nan
    ).reset_index()


def check_one_year(rows: pd.DataFrame, layout: Layout, entry: CountTable) -> None:
    """`year` stands in for a column that the file lacks, so a column of several years must not be summed over."""
    if entry.year is None or "year" in layout.roles:
        return
    for column in _unread_columns(layout, entry):
        sizes = each(layout.text(column)[rows.index], year_of).value_counts()
        sizes = sizes[sizes.index.str.fullmatch("(19|20)[0-9]{2}")]
        years = sizes.index.astype(int)
        if sizes.max() < _MOSTLY * len(rows) < sizes.sum() and abs(years - entry.year).max() <= _LONGEST_SERIES:
            raise InputError(
                f"the column {column} has several years, which `tally` would add up as {entry.year}. If it is the year "
                f"of death, set `columns: {{year: {column}}}`. If it is not, set `sum_over: {column}`."
            )


def _unread_columns(layout: Layout, entry: CountTable) -> list[str]:
    used = {*layout.roles.values(), *layout.groups.values(), *layout.breakdowns}
    used |= {layout.table.find(spec.column) or "" for spec in entry.variables.values() if spec.column}
    return [column for column in layout.table.columns if column not in used]


def _check_other_columns(rows: pd.DataFrame, layout: Layout, entry: CountTable) -> None:
    """A column that is summed over unread must not hold a total beside its parts."""
    repeats = rows.groupby(cell_keys(rows), sort=False).ngroup().to_numpy()
    for column in _unread_columns(layout, entry):
        labels = layout.text(column)[rows.index]
        sums = rows["value"].groupby(labels).sum()
        if len(sums) < 2:
            continue
        totals = list(sums.index[is_total(sums.index.to_series())])
        if len(sums) > 2 and sums.max() >= _ENOUGH_TO_TELL and math.isclose(2 * sums.max(), sums.sum(), rel_tol=1e-4):
            totals.append(sums.idxmax())
        if (total := totals[0] if totals else total_among(rows, labels, column)) is not None:
            raise InputError(
                f"in the column {column}, '{total}' looks like the total of other rows, which `tally` would "
                f"add to them. List the rows to take: `select: {{{column}: [...]}}`."
            )
        if labels.groupby(repeats).nunique().max() < 2:  # such as the name beside a cause's code
            continue
        _check_parts(column, list(sums.index))
        layout.notes[f"summed over {column}"] = f"{len(sums):,} values"
        layout.doubts.append(Doubt(SUMMED_UNREAD, column))


def _check_parts(column: str, labels: list[str]) -> None:
    if len(set(map(measure_of, labels)) - {None}) > 1:
        raise InputError(f"the column {column} has several measures. Name it: `columns: {{measure: {column}}}`.")
    bands = [parse_band(label) for label in labels if is_band(label)] if len(labels) < _ENOUGH_TO_TELL else []
    if any(end == math.inf for _, end in bands) and have_overlap(bands):
        raise InputError(
            f"the column {column} has bands that overlap, which `tally` would add up. If they are ages, set "
            f"`columns: {{age: {column}}}`. Otherwise list the rows to take: `select: {{{column}: [...]}}`."
        )


@contextmanager
def keeping_private(table: Table, entry: CountTable, config: Config) -> Iterator[None]:
    """The rows of a tally may be people, so a message must not quote a value that only a few of them have.

    Single letters and codes of up to three digits stay, as those of sex and age must be seen to be labelled.
    """
    try:
        yield
    except InputError as error:
        counts_ones = "value" in entry.variables and entry.variables["value"].formula == "1"
        if not (entry.tally or counts_ones) or entry.across:
            raise
        message, typed = "\0".join(error.problems), f"{entry!r} '{entry.year}' {config.groups!r} {table.columns}"
        quoted, names_among_cells = set(), 0
        for column in table.columns:
            counts = pc.value_counts(pc.utf8_trim_whitespace(table.column(column).cells.cast(pa.string())))
            names_among_cells += column in counts.field("values").to_pylist()[:_ENOUGH_TO_TELL]
            rare = counts.field("values").filter(pc.less(counts.field("counts"), FEWEST_TO_SHOW)).drop_null()
            quoted |= {value for value in rare.to_pylist() if value[:_SHOWN_LENGTH] in message}
        if names_among_cells and any(map(is_code, table.columns)):
            raise InputError("its first row seems to be a record. Add a row of column names.") from None
        for value in sorted(quoted, key=len, reverse=True):
            if not re.fullmatch(r"[0-9]{0,3}|[A-Za-z]|\W*", value) and f"'{value}'" not in typed:
                spellings = "|".join(re.escape(value[:length]) for length in (None, 2 * _SHOWN_LENGTH, _SHOWN_LENGTH))
                message = re.sub(rf"(?<!\w)(?:{spellings})(?!\w)", "(a rare value)", message)
        raise InputError(*message.split("\0")) from None
