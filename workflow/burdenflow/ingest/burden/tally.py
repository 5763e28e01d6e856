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
from burdenflow.errors import InputError, listing
from burdenflow.ingest.burden.layout import Layout
from burdenflow.ingest.burden.rows import cell_keys, each, is_total
from burdenflow.ingest.count_errors import summed_errors
from burdenflow.readers import Table

FEWEST_TO_SHOW = 10
_SHOWN_LENGTH = 40  # messages cut a long value there
_ENOUGH_TO_TELL = 100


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


def _check_other_columns(rows: pd.DataFrame, layout: Layout, entry: CountTable) -> None:
    """A column that is summed over unread must not hold a total beside its parts."""
    used = {*layout.roles.values(), *layout.groups.values(), *layout.breakdowns}
    used |= {layout.table.find(spec.column) or "" for spec in entry.variables.values() if spec.column}
    summed = []
    for column in (column for column in layout.table.columns if column not in used):
        sums = rows["value"].groupby(layout.text(column)[rows.index]).sum()
        if len(sums) < 2:
            continue
        summed.append(column)
        totals = list(sums.index[is_total(sums.index.to_series())])
        if len(sums) > 2 and sums.max() >= _ENOUGH_TO_TELL and math.isclose(2 * sums.max(), sums.sum(), rel_tol=1e-4):
            totals.append(sums.idxmax())
        if totals:
            raise InputError(
                f"in the column {column}, '{totals[0]}' looks like the total of the other rows, which `tally` would "
                f"add to them. List the rows to take: `select: {{{column}: [...]}}`."
            )
    if summed:
        layout.notes["columns summed over"] = listing(summed, 30)


@contextmanager
def keeping_private(table: Table, entry: CountTable, config: Config) -> Iterator[None]:
    """The rows of a tally may be people, so a message must not quote a value that only a few of them have.

    Codes of up to three digits stay, as those of sex and age must be seen to be labelled.
    """
    try:
        yield
    except InputError as error:
        if not entry.tally or entry.across:
            raise
        message, typed = "\0".join(error.problems), f"{entry!r} {config.groups!r} {table.columns}"
        quoted = set()
        for column in table.columns:
            counts = pc.value_counts(pc.utf8_trim_whitespace(table.column(column).cells.cast(pa.string())))
            rare = counts.field("values").filter(pc.less(counts.field("counts"), FEWEST_TO_SHOW)).drop_null()
            quoted |= {value for value in rare.to_pylist() if value[:_SHOWN_LENGTH] in message}
        for value in sorted(quoted, key=len, reverse=True):
            if not re.fullmatch(r"[0-9]{0,3}|\W*", value) and f"'{value}'" not in typed:
                spellings = "|".join(re.escape(value[:length]) for length in (None, 2 * _SHOWN_LENGTH, _SHOWN_LENGTH))
                message = re.sub(rf"(?<!\w)(?:{spellings})(?!\w)", "(a rare value)", message)
        raise InputError(*message.split("\0")) from None
