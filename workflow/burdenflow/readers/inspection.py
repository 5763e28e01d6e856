"""Describe a file's columns, so that a user can write the config without another program."""

import re

import numpy as np
import pandas as pd

from burdenflow.config.files import FileSpec
from burdenflow.errors import InputError, listing
from burdenflow.readers import Table, column_names, read_table
from burdenflow.readers.count_inspection import count_lines, holds_counts
from burdenflow.readers.reshaping import with_keys_split

_FEW_CODES = 12
_ROWS_PER_CODE = 10
_SERIAL = r"\S*[0-9]{3}\S*"
_LATEST_YEAR = 2100
_SHOWN_LABELS = 60
_CELLS_AT_ONCE = 50_000_000
_IDENTIFIER = re.compile(
    r"(^|[\W_])(id|seqn|seqno|caseid|hhid|pid|folio|llave|curp|ssn|nombre|email|phone)(\d|[\W_]|$)", re.I
)


def describe(file: FileSpec) -> str:
    """Of a file that may hold people, nothing is shown that could single one out: no identifier, free text or row."""
    names = all_names = column_names(file)
    repeated = {name for name in names if names.count(name) > 1} if len(set(names)) < len(names) else set()
    names = [name for name in names if name not in repeated]
    first = read_table(file, names[:1])
    step = max(_CELLS_AT_ONCE // max(len(first), 1), 1)
    lines: list[str] = []
    readings: dict[str, str] = {}
    for start in range(0, len(names), step):
        table = read_table(file, names[start : start + step])
        has_ids = any(_IDENTIFIER.search(name) and _has_many_values(table, name) for name in table.columns)
        if step >= len(names) and not has_ids and holds_counts(table, all_names):
            lines += count_lines(table, with_keys_split(table))
        else:
            lines += [line for column in table.columns for line in _column_lines(table, column)]
        readings |= dict(zip(table.readings["setting"], table.readings["value"], strict=True))
    lines += [f"{name}\n    several columns have this name, so none of them can be used" for name in sorted(repeated)]
    heading = f"{file.path}: {len(first):,} rows, {len(names) + len(repeated):,} columns"
    detected = "; ".join(f"{setting}: {value}" for setting, value in readings.items())
    # A file's text must not reach the terminal as control codes.
    return re.sub(r"[\x00-\x09\x0b-\x1f\x7f-\x9f]", " ", "\n".join([heading, detected, "", *lines]))


def _has_many_values(table: Table, column: str) -> bool:
    return len(table.codes(column).categories) > max(len(table) / _ROWS_PER_CODE, 3)


def _column_lines(table: Table, column: str) -> list[str]:
    description = table.description(column)
    lines = [f"{column}  ({description})" if description else column]
    try:
        values = pd.Series(table.numbers(column) if table.is_numeric(column) else table.codes(column))
    except InputError as error:
        return [*lines, f"    {str(error).removeprefix(f'{table.name}: ')}"]
    known = values.dropna()
    labels = table.value_labels(column)
    is_private = not labels and _may_identify(column, known)
    lines.append(f"    {_summary(known, is_private)}; {len(values) - len(known):,} missing")
    if not is_private and (labels or known.dtype != float or known.nunique() <= _FEW_CODES):
        shown = _counted(pd.Series(table.codes(column)).value_counts(sort=False), labels)
        lines += [f"    {listing(shown, _SHOWN_LABELS)}"] if shown else []
    return lines


def _counted(counts: pd.Series, labels: dict[str, str]) -> list[str]:
    """The codes to show. Among many, one that occurs once may be somebody's own words."""
    is_shown = (counts > 1) | (len(counts) <= min(_FEW_CODES, counts.sum() / 2))
    if len(counts) > _SHOWN_LABELS:
        is_shown &= pd.to_numeric(counts.index.astype(object), errors="coerce").isna()
    order = sorted(counts.index[is_shown | counts.index.isin(list(labels))], key=_by_leading_number)
    return [f"{code}{f' = {labels[code]}' if code in labels else ''} ({counts[code]:,})" for code in order]


def _by_leading_number(code: str) -> tuple[float, str]:
    number = re.match(r"-?[0-9]+(\.[0-9]+)?", code)
    return float(number[0]) if number else np.inf, code


def _may_identify(column: str, known: pd.Series) -> bool:
    distinct = known.drop_duplicates()
    if _IDENTIFIER.search(column):  # unless it is a code, such as sex_id
        return len(distinct) > min(_FEW_CODES, len(known) / _ROWS_PER_CODE)
    if known.dtype != float:
        is_serial = len(distinct) > _SHOWN_LABELS and bool(distinct.astype(str).str.fullmatch(_SERIAL).all())
        return is_serial or len(distinct) * 3 > len(known) + 2
    is_whole = bool((known == np.round(known)).all())
    return is_whole and bool(known.nunique() == len(known) > 1 or known.min() > _LATEST_YEAR)


def _summary(known: pd.Series, is_private: bool) -> str:
    if known.empty:
        return "empty"
    if known.dtype != float:
        numerals = pd.to_numeric(known.astype(object), errors="coerce").notna().mean()
        kind = "numbers mixed with text" if 0.5 < numerals < 1 else "text"
        return f"{kind}, {known.nunique():,} different values" + (", not shown" if is_private else "")
    if is_private:
        return f"{known.nunique():,} different numbers, not shown because they may be identifiers"
    return f"numbers from {known.min():.8g} to {known.max():.8g}, median {known.median():.8g}"
