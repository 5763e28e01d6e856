"""Describe a table of counts: its top rows, its labels in full, and the cells that are no numbers."""

import re
from collections.abc import Sequence

import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc

from burdenflow.errors import listing
from burdenflow.notation.bands import is_band
from burdenflow.notation.codes import fold
from burdenflow.readers import numerals
from burdenflow.readers.table import PADDING, Table

_COUNT_NAME = re.compile(r"deaths|defunciones|muertes|obitos|population|poblacion|dalys|obs.value|val")
_YEAR = re.compile(r"[a-z]?(19|20)[0-9]{2}")
_PERSONAL = re.compile(r"(^|[\W_])(surname|(first|last|full).?name|nome|apellidos?|address|birth|dob)([\W_]|$)|^name$")
_FEWEST_LEVELS = 3
_SHOWN_LABELS, _SHOWN_CELLS, _CELL_WIDTH, _FEW_NUMBERS = 250, 26, 45, 25


def holds_counts(table: Table, names: Sequence[str]) -> bool:
    """Whether the rows are plainly no people: the columns are years, bands or counts, or each row is one age band."""
    labels = (table.codes(name) for name in table.columns if _PERSONAL.search(fold(name)))
    if any(len(codes.categories) * _FEWEST_LEVELS > len(table) for codes in labels):
        return False
    if sum(bool(_YEAR.fullmatch(fold(name))) or _is_wide_band(name) for name in names) >= _FEWEST_LEVELS:
        return True
    if any(_COUNT_NAME.fullmatch(fold(name)) for name in names) and len(names) <= _SHOWN_CELLS:
        return any(fold(name) in ("year", "time_period", "ano", "cause", "outcome", "causa") for name in names)
    first = table.codes(table.columns[0]).categories if table.columns else []
    return len(first) == len(table) <= _SHOWN_LABELS and sum(map(_is_wide_band, first)) > max(len(first) / 2, 2)


def _is_wide_band(label: str) -> bool:
    return is_band(label) and not re.fullmatch(r"y?[0-9._]+", fold(label))


def count_lines(table: Table, split: Table) -> list[str]:
    """`split` is the same table with its joined keys taken apart."""
    lines = ["This looks like a table of counts. Its top rows, for header_row, rows and across:"] if table.top else []
    for number, row in table.top.items():
        cells = [_plain(" ".join(cell.split()))[:_CELL_WIDTH] for cell in row]
        more = " | ..." if any(cells[_SHOWN_CELLS:]) else ""
        lines.append(f"{number:>5}  {' | '.join(cells[:_SHOWN_CELLS]).rstrip(' |')}{more}")
    lines += [f"The data are in rows {table.rows[0]}-{table.rows[-1]}.", ""] if len(table) else []
    for column in split.columns:
        lines += [column, *(f"    {line}" for line in _column_lines(split, column))]
    return lines


def _column_lines(table: Table, column: str) -> list[str]:
    text = pc.utf8_trim(table.column(column).cells.cast(pa.string()).fill_null(""), PADDING)
    cells = text.to_pandas()
    is_number = pc.or_(numerals.is_number(text, "point"), numerals.is_number(text, "comma")).to_pandas()
    is_other = (cells != "") & ~is_number
    empty = f"; {(cells == '').sum():,} empty" if (cells == "").any() else ""
    if cells[is_number].nunique() <= _FEW_NUMBERS or is_number.sum() < is_other.sum():
        labels, numbers = cells[cells != ""].unique(), set(cells[is_number].unique())
        shown = listing((_plain(label) if label in numbers else repr(label) for label in labels), _SHOWN_LABELS)
        return [f"different values: {len(labels):,}{empty}", *([shown] if shown else [])]
    lines = [f"numbers such as {'; '.join(map(_plain, cells[is_number].unique()[:3]))}{empty}"]
    if len(others := pd.unique(cells[is_other].str.replace(r"^[0-9][0-9.,]*", "N", regex=True))):
        lines.append(f"other cells, with N for a number (see markers): {listing(map(repr, others), _FEW_NUMBERS)}")
    return lines


def _plain(number: str) -> str:
    """A sheet's numbers arrive as 1234e-3."""
    return f"{float(number):.10g}" if re.fullmatch(r"-?[0-9]+e-[0-9]+", number) else number
