"""The counts and their limits, from cells that may hold markers and footnote flags."""

import re

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc

from burdenflow.config.count_tables import MISSING, SUPPRESSED, CountTable
from burdenflow.errors import InputError, listing
from burdenflow.ingest.burden.layout import VALUE_ROLES, Layout
from burdenflow.ingest.burden.rows import USED, is_unknown, refuse
from burdenflow.notation.codes import level_key
from burdenflow.readers import numerals
from burdenflow.readers.source import Column
from burdenflow.readers.table import PADDING, single

SUPPRESSED_AS, SUPPRESSED_REACH = 5.0, 4.0  # the middle of 1 to 9, and how far that is from either end
_LIMITS_IN_ERRORS = 3.92
_USUAL_MARKERS = {"suppressed": SUPPRESSED} | dict.fromkeys(
    ("not applicable", "not available", "missing", ":"), MISSING
)
# The letters k and m could mean thousands and millions, so they are no flags.
_FLAG = re.compile(
    r"(?<=[0-9:])\s*(?:[*†‡§¹²³⁰⁴-⁹ᵃ-ᶻ]+|[(\[](?:[a-jln-z]{1,3}|note [0-9]+)[)\]]|[a-jln-z]|(?<=\s)[bcdefprsuz]{2,4})$",
    re.I,
)


def with_values(rows: pd.DataFrame, layout: Layout, entry: CountTable) -> pd.DataFrame:
    """Add `value`, `lower`, `upper`, `se`, `above` and `suppressed`. Only the cells of these rows need be numbers.

    `above` is the share of the interval that lies above the value.
    """
    values = {role: np.full(len(rows), np.nan) for role in VALUE_ROLES}
    suppressed = np.zeros(len(rows), bool)
    if layout.is_records:
        values["value"][:] = 1
    columns = {role: layout.roles[role] for role in VALUE_ROLES if role in layout.roles}
    cleaned = {name: _cleaned(layout, name, entry) for name in columns.values()}
    whole = layout.table.with_columns({name: column for name, (column, _) in cleaned.items()})
    taken = whole.take(rows.index.to_numpy())
    texts = [_texts([table.column(name) for name in cleaned]) for table in (taken, whole)]
    taken = taken.with_columns({name: taken.column(name) for name in cleaned}, decimal=_decimal_mark(*texts))
    for role, name in columns.items():
        meanings = cleaned[name][1][rows.index]
        try:
            if not entry.file.decimal:
                _refuse_thousands_points(texts, name)
            values[role], wrong = taken.parse(name, ())
            taken.refuse_merged(name)
        except InputError as error:  # the caller names the file
            raise InputError(str(error).removeprefix(f"{taken.name}: ")) from None
        if wrong.any():
            shown = pc.unique(taken.column(name).cells.filter(pa.array(wrong))).to_pylist()
            shown = [repr(str(cell)[:40]) for cell in shown]
            refuse(
                rows[wrong],
                f"in the column {name}, some values are not numbers: {listing(shown)}. "
                f"Say what each stands for, as in `markers: {{{shown[0]}: {SUPPRESSED}}}`, or correct it.",
            )
        is_count = ~np.isin(meanings, ["", MISSING, SUPPRESSED])
        if role == "value":
            suppressed = meanings == SUPPRESSED
        values[role][is_count] = meanings[is_count].astype(float)
    values = {role: numbers * (entry.scale or 1) for role, numbers in values.items()}
    values["value"][suppressed] = SUPPRESSED_AS
    from_limits = (values["upper"] - values["lower"]) / _LIMITS_IN_ERRORS
    values["se"] = np.where(np.isnan(values["se"]), from_limits, values["se"])
    with np.errstate(all="ignore"):
        values["above"] = np.clip((values["upper"] - values["value"]) / (values["upper"] - values["lower"]), 0, 1)
    return rows.assign(**values, suppressed=suppressed.astype(float))


def _cleaned(layout: Layout, name: str, entry: CountTable) -> tuple[Column, np.ndarray]:
    """The column without markers and flags, and for each cell what its marker means."""
    column = layout.table.column(name)
    markers = _USUAL_MARKERS | {level_key(marker): meaning for marker, meaning in entry.markers.items()}
    encoded = pc.dictionary_encode(single(column.cells), null_encoding="encode")
    is_text = pa.types.is_string(column.cells.type)
    cells, meanings, flags = [], [], set()
    for cell in encoded.dictionary.to_pylist():
        text = "" if cell is None or cell != cell else str(cell).strip(PADDING)
        flag = _FLAG.search(text) if is_text and level_key(text) not in markers else None
        if flag:
            text = text[: flag.start()]
            flags.add(flag[0].strip())
        meanings.append(markers.get(level_key(text), ""))
        cells.append(None if meanings[-1] else text if is_text else cell)
    if flags:
        layout.notes["footnote flags ignored"] = " ".join(sorted(flags))
    bare = Column(pa.array(cells, column.cells.type).take(encoded.indices), merged_rows=column.merged_rows)
    return bare, np.array(meanings, object)[encoded.indices.to_numpy()]


def _texts(columns: list[Column]) -> pa.Array:
    distinct = [pc.unique(column.cells).drop_null() for column in columns if pa.types.is_string(column.cells.type)]
    return pa.concat_arrays([pa.array([], pa.string()), *distinct])


def _decimal_mark(taken: pa.Array, whole: pa.Array) -> str | None:
    """Only the columns of counts can show how counts are written: first the rows that are taken, then the others."""
    proven = numerals.proven_marks(taken)
    if not proven and len(marks := numerals.proven_marks(whole)) == 1:
        # Counts such as 1.038 beside rates such as 10.4 may still be above a thousand, but 1,038 there surely are.
        proven = {mark for mark in marks if not len(numerals.open_to_both(taken, mark))}
    return proven.pop() if len(proven) == 1 else None


def refuse_thousands_points(column: Column, name: str) -> None:
    """For a column from which a formula computes the counts."""
    _refuse_thousands_points([_texts([column])] * 2, name)


def _refuse_thousands_points(texts: list[pa.Array], name: str) -> None:
    """Between commas a point is usually the decimal mark, but not in counts such as 544, 1.038 and 12.853."""
    taken, whole = texts
    doubtful = numerals.open_to_both(taken, "point")
    has_whole_numbers = pc.any(pc.match_substring_regex(taken, "^[1-9][0-9]{0,2}$")).as_py()
    if len(doubtful) and has_whole_numbers and not numerals.proven_marks(whole):
        raise InputError(
            f"the column {name} has whole numbers beside numbers such as {doubtful[0]}, which may be above a thousand. "
            "If they are, set `decimal: comma` beside the file, and otherwise `decimal: point`."
        )


def without_empty_years(rows: pd.DataFrame, layout: Layout) -> pd.DataFrame:
    """A year for which a table gives no number at all is a year that it does not have."""
    is_empty = rows["value"].isna().groupby(rows["year"]).transform("all")
    if is_empty.all() or not is_empty.any():
        return rows
    layout.notes["years without counts"] = listing(sorted(rows["year"][is_empty].unique()), 30)
    return rows[~is_empty]


def check_signs(rows: pd.DataFrame, layout: Layout) -> None:
    refuse(rows[rows["value"] < 0], "the count is negative. Correct it, or say what it stands for under `markers`.")
    refuse(rows[rows["se"] < 0], "the lower limit is above the upper one, or the standard error is negative.")
    refuse(rows[rows["lower"].isna() != rows["upper"].isna()], "one limit is empty. Give both, or neither.")
    if layout.kind == "plain":  # GBD's mean of draws can lie outside their percentiles
        refuse(
            rows[(rows["value"] < rows["lower"]) | (rows["value"] > rows["upper"])],
            "the count lies outside its limits. Check that all three are counts, and in their own columns.",
        )


def without_empty_counts(rows: pd.DataFrame, layout: Layout) -> pd.DataFrame:
    """A count may be empty only in a row that is not used."""
    needed = rows["status"] == USED
    fix = 'If an empty cell or a dash means none, say so: `markers: {"": 0, "-": 0}`. Otherwise get the missing counts'
    fix += ", or take one `year`." if rows["year"].nunique() > 1 else "."
    if layout.kind == "CDC WONDER" and "measure" not in rows:  # a census has no origin "Not Stated"
        for column in layout.breakdowns:
            needed &= ~is_unknown(rows[f"by:{column}"])
        fix = "WONDER has no population for bands within 85+. Export it again by Ten-Year Age Groups."
    if len(empty := rows[needed & rows["value"].isna()]):
        cell = ", ".join(str(empty[key].iloc[0]) for key in empty if key == "year" or key.startswith("by:"))
        refuse(empty, f"the column {layout.roles['value']} has no number, first for {cell}. {fix}")
    if count := int(rows["value"].isna().sum()):
        layout.notes["unused rows without a count"] = str(count)
    return rows.dropna(subset="value")
