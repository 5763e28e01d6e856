"""A file's columns, as numbers or as codes."""

import re
from collections.abc import Collection
from dataclasses import replace
from functools import cached_property

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc

from burdenflow.errors import InputError, listing, suggestion
from burdenflow.notation.codes import MISSING_MARKERS, code_of, fold, matches
from burdenflow.readers import numerals
from burdenflow.readers.numerals import Text
from burdenflow.readers.source import Column, Contents, Source

PADDING = " \t\r\n\u00a0\u202f\u2009\u3000\u200b\ufeff"
_HEAD_ROWS = 200
_WHOLE = r"^(0|-?[1-9][0-9]*)$"
# Spreadsheets write a long number as 1.23457E+11. R writes a round one as 1e+05, and loses nothing.
_SHORTENED = r"^[0-9](\.[0-9]+)?(E\+[0-9]+|e\+(1[5-9]|[2-9][0-9]))$"


class Table:
    def __init__(self, source: Source, contents: Contents) -> None:
        self.name = source.file.path
        self.columns = list(contents.columns)
        self.rows = contents.rows
        self.footer = contents.footer
        self.title, self.top = contents.title, contents.top
        self._source, self._contents = source, contents
        self._decimal = source.file.decimal
        self._detected = source.detected
        if source.file.rows and self._detected.get("format") not in ("text", "Excel"):
            raise InputError(f"{self.name}: `rows` applies only to a sheet or to delimited text. Remove it.")
        for name in source.file.fill_down:
            if not matches(name, contents.names):
                raise InputError(f"{self.name}: fill_down: no column is '{name}'. {suggestion(name, contents.names)}")
            if name in self:
                self.column(name).cells = _filled_down(self.column(name).cells)

    def __len__(self) -> int:
        return len(self.rows)

    def __contains__(self, name: str) -> bool:
        return self.find(name) is not None

    def find(self, name: str) -> str | None:
        """The column's name as the file spells it."""
        found = matches(name, self.columns)
        return found[0] if len(found) == 1 else None

    @property
    def readings(self) -> pd.DataFrame:
        """What was detected. Ask after converting the columns, which settles the decimal mark."""
        return pd.DataFrame(
            [(self.name, *pair) for pair in self._detected.items()], columns=["file", "setting", "value"]
        )

    def note(self, setting: str, value: str) -> None:
        """Add a line to the readings."""
        self._detected[setting] = value

    def with_columns(
        self, columns: dict[str, Column], rows: np.ndarray | None = None, decimal: str | None = None
    ) -> "Table":
        """A table of the same file with other columns. `rows` are their row numbers, where those differ."""
        file = self._source.file.model_copy(update={"fill_down": [], "decimal": self._decimal or decimal})
        contents = Contents(list(columns), columns, self.rows if rows is None else rows, self.title, self.footer)
        return Table(replace(self._source, file=file), contents)

    def take(self, positions: np.ndarray) -> "Table":
        rows, columns = self.rows[positions], {}
        for name, column in self._contents.columns.items():
            merged = np.intersect1d(column.merged_rows, rows).tolist() if column.merged_rows else []
            columns[name] = replace(column, cells=column.cells.take(positions), merged_rows=merged)
        return self.with_columns(columns, rows)

    def value_labels(self, column: str) -> dict[str, str]:
        return dict(self.column(column).labels)

    def description(self, column: str) -> str:
        return self.column(column).description

    def is_numeric(self, column: str, missing: Collection[str] = ()) -> bool:
        return not self.parse(column, missing)[1].any()

    def numbers(self, column: str, missing: Collection[str] = ()) -> np.ndarray:
        """Floats, with NaN for the file's missing values, the usual markers and the codes in `missing`."""
        values, wrong = self.parse(column, missing)
        if wrong.any():
            shown = pc.unique(self.column(column).cells.filter(pa.array(wrong))).to_pylist()
            raise InputError(
                f"{self.name}: in the column {column}, {wrong.sum():,} of the values are not numbers: "
                f"{listing(repr(str(value).strip()[:40]) for value in shown)} (rows {listing(self.rows[wrong])}). "
                "Correct them. In a survey's variable, words for 'not known' can be listed under `missing`."
            )
        self.refuse_merged(column)
        return values

    def refuse_merged(self, column: str) -> None:
        if merged := self.column(column).merged_rows:
            raise InputError(
                f"{self.name}: in the column {column}, rows {listing(merged)} are merged with the row above, so the "
                "number could hold for each row or for all together. Unmerge them, and give each row its number."
            )

    def codes(
        self, column: str, missing: Collection[str] = (), *, keep: Collection[str] = (), identifier: bool = False
    ) -> pd.Categorical:
        """Text in the spelling of `code_of`. Labels in `keep` stay, even if they look like a missing marker."""
        found = self.column(column)
        encoded = pc.dictionary_encode(single(found.cells))
        positions = encoded.indices.fill_null(-1).to_numpy()
        distinct = encoded.dictionary
        if identifier and (rounded := np.append(_rounded(distinct, found), False)[positions]).any():
            raise InputError(
                f"{self.name}: the column {column} has {rounded.sum():,} identifiers that were rounded by being "
                f"stored as numbers (rows {listing(self.rows[rounded])}), so different ones may have merged. "
                "Get the file from its source again, with this column as text."
            )
        if not _is_text(distinct):
            text = _canonical(pc.if_else(pc.is_nan(distinct), None, distinct).cast(pa.string()), keep_decimals=False)
        elif pc.all(pc.ascii_is_decimal(distinct)).as_py():
            text = distinct
        else:
            text = self._without_missing(distinct, missing, keep)
            decimal = self._decimal_mark(column, text)
            text = _canonical(numerals.respell(text, decimal) if decimal else text, keep_decimals=identifier)
        if identifier and found.is_factor:
            text = pa.array([found.labels.get(code) for code in text.to_pylist()], pa.string())
        listed = pc.is_in(text, pa.array([code_of(code) for code in missing], pa.string()))
        merged, categories = pd.factorize(pc.if_else(listed, None, text).to_pandas(), sort=True)
        return pd.Categorical.from_codes(np.append(merged, -1)[positions], categories, validate=False)

    def column(self, name: str) -> Column:
        found = self.find(name)
        if found is None:
            raise InputError(f"{self.name}: there is no column '{name}'. {suggestion(name, self._contents.names)}")
        return self._contents.columns[found]

    def parse(self, column: str, missing: Collection[str]) -> tuple[np.ndarray, np.ndarray]:
        """The values, and where a cell is neither a finite number nor missing."""
        cells = self.column(column).cells
        if _is_text(cells):
            values, wrong = self._parse_text(column, cells, missing)
        else:
            values, wrong = _floats(cells), np.zeros(len(cells), bool)
        codes = [float(code) for code in map(code_of, missing) if re.match(numerals.PLAIN, code)]
        values[np.isin(values, codes)] = np.nan
        return values, wrong | np.isinf(values)

    def _parse_text(self, column: str, cells: Text, missing: Collection[str]) -> tuple[np.ndarray, np.ndarray]:
        expected = self._expected_mark
        plain = numerals.plain_numbers(cells, expected) if expected else None
        if plain is not None:
            return _floats(plain), np.zeros(len(cells), bool)
        encoded = pc.dictionary_encode(single(cells))
        text = self._without_missing(encoded.dictionary, missing)
        for word, digit in (("true", "1"), ("false", "0")):
            text = pc.if_else(pc.equal(pc.ascii_lower(text), word), digit, text)
        decimal = self._decimal_mark(column, text)
        if decimal is None:
            raise self._open_question(column, text)
        readable = numerals.is_number(text, decimal)
        values = _floats(pc.if_else(readable, numerals.respell(text, decimal), None).take(encoded.indices))
        return values, ~readable.take(encoded.indices).fill_null(True).to_numpy(zero_copy_only=False)

    def _without_missing(self, distinct: Text, missing: Collection[str], keep: Collection[str] = ()) -> Text:
        text = pc.utf8_trim(distinct, PADDING)
        # ="007" is how a file keeps a spreadsheet from dropping leading zeros.
        text = pc.replace_substring_regex(text, r'^="(.*)"$', r"\1")
        markers, lower = MISSING_MARKERS - {fold(label) for label in keep}, pc.utf8_lower(text)
        if met := set(text.filter(pc.is_in(lower, pa.array(sorted(markers - {"", "na"})))).to_pylist()):
            known = self._detected.get("missing_markers", "").split()
            self._detected["missing_markers"] = " ".join(sorted({*met, *known}))
        listed = markers | {code.strip().lower() for code in missing}
        return pc.if_else(pc.is_in(lower, pa.array(sorted(listed))), None, text)

    def _decimal_mark(self, column: str, text: Text) -> str | None:
        """The column's own cells decide, and then the other columns that were read. None if it stays open."""
        if self._decimal:
            return self._decimal
        proven = numerals.proven_marks(text)
        if len(proven) > 1:
            return None
        written = {mark for mark in ("point", "comma") if len(numerals.open_to_both(text, mark))}
        if not proven and not written:
            return "point"
        candidates = proven or self._marks_in_file or ({"point"} & written & {self._usual_mark})
        if len(candidates) != 1:
            return "point" if written == {"point"} and self._usual_mark == "point" else None
        (mark,) = candidates
        # Another column is too weak a reason to multiply by a thousand against the delimiter's convention.
        if not proven and written != {mark} and self._usual_mark not in (mark, None):
            return None
        if mark == "comma":
            self._detected["decimal"] = mark
        return mark

    @cached_property
    def _marks_in_file(self) -> set[str]:
        """A column that nobody asked for may hold section numbers or codes, so it proves nothing."""
        heads = [column.cells[:_HEAD_ROWS] for column in self._contents.columns.values() if _is_text(column.cells)]
        cells = {cell.strip() for head in heads for cell in head.drop_null().to_pylist()}
        return numerals.proven_marks(pa.array(list(cells), pa.string()))

    @cached_property
    def _expected_mark(self) -> str | None:
        """The mark on which the file's first rows and its delimiter agree."""
        marks = self._marks_in_file | ({self._usual_mark} - {None, "comma"})
        if self._decimal or len(marks) != 1:
            return self._decimal
        if marks == {"comma"}:
            self._detected["decimal"] = "comma"
        return marks.pop()

    @property
    def _usual_mark(self) -> str | None:
        if self._detected.get("format") == "Excel":  # a number that a sheet holds as text was pasted from anywhere
            return None
        return {";": "comma", "tab": None, "|": None}.get(self._detected.get("delimiter", ""), "point")

    def _open_question(self, column: str, text: Text) -> InputError:
        place = f"{self.name}: the column {column}"
        if len(numerals.proven_marks(text)) > 1:
            return InputError(
                f"{place} mixes decimal points and decimal commas. Set `decimal: point` or `decimal: comma` "
                "beside the file's path to see the rows that differ, and correct them."
            )
        example = [*numerals.open_to_both(text, "comma")[:1], *numerals.open_to_both(text, "point")[:1]][0]
        return InputError(
            f"{place} has numbers such as {example}, and the file does not show whether that is above a thousand. "
            f"Name the decimal mark beside the path: {{path: {self.name}, decimal: point}}, or decimal: comma."
        )


def _is_text(cells: Text) -> bool:
    return bool(pa.types.is_string(cells.type))


def _filled_down(cells: Text) -> Text:
    if _is_text(cells):
        cells = pc.if_else(pc.equal(pc.utf8_trim(cells, PADDING), ""), None, cells)
    elif pa.types.is_floating(cells.type):
        cells = pc.if_else(pc.is_nan(cells), None, cells)
    return pc.fill_null_forward(single(cells))


def single(cells: Text) -> pa.Array:
    return cells.combine_chunks() if isinstance(cells, pa.ChunkedArray) else cells


def _floats(cells: Text) -> np.ndarray:
    return np.array(cells.cast(pa.float64(), safe=False).to_numpy(zero_copy_only=False))


def _canonical(text: pa.Array, keep_decimals: bool) -> pa.Array:
    """Apply `code_of`. As identifiers, 1.1 and 1.10 stay apart."""
    settled = _WHOLE + (r"|^[0-9]+\.[0-9]*[1-9][0-9]*$" if keep_decimals else "")
    others = pc.invert(pc.match_substring_regex(text, settled)).fill_null(False)
    codes = pa.array([code_of(cell) for cell in text.filter(others).to_pylist()], pa.string())
    return pc.replace_with_mask(text, others, codes)


def _rounded(distinct: pa.Array, column: Column) -> np.ndarray:
    if pa.types.is_floating(distinct.type):
        return np.abs(_floats(distinct)) >= column.exact_below
    if not _is_text(distinct) or not pc.any(pc.match_substring(distinct, "+")).as_py():
        return np.zeros(len(distinct), bool)
    text = pc.replace_substring(pc.utf8_trim(distinct, PADDING), ",", ".")
    rounded = np.array(pc.match_substring_regex(text, _SHORTENED))
    for position in np.flatnonzero(rounded):
        digits, exponent = text[position].as_py().upper().replace(".", "").split("E+")
        rounded[position] = len(digits) <= int(exponent[:4]) or int(exponent[:4]) >= 15
    return rounded
