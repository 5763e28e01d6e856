"""Find the table in rows of cells as people save them: under titles, between blank rows and above notes."""

import itertools
import re
import statistics
from collections.abc import Collection, Iterator, Sequence

import numpy as np
import pyarrow as pa

from burdenflow.errors import InputError
from burdenflow.notation.codes import MISSING_MARKERS, fold
from burdenflow.readers.limits import check_cells
from burdenflow.readers.source import Column, Contents, Source

Row = Sequence[str]

HEAD_ROWS = 200
JOINED_NAMES = re.compile(r"\w+(,\w+)+(\\\w+)?")
_TITLE_ROWS = 60
_TITLE_LINES = 8
_FOOTER_ROWS = 1000
_BATCH_CELLS = 50_000
_NUMERAL = re.compile(r"\s*[-+−]?[0-9.,]*[0-9]([eE][-+]?[0-9]+)?\s*")
_UNIT = re.compile(r"\s*(\([^0-9].*\)|\[[^0-9].*\]|-)\s*")
_NOTE = re.compile(r"[#*©†(]|---|===|___|```|(sources?|not[ae]s?|fuentes?|fonte|quelle)\b|[^\W\d][^:]*:( |$)")
_TOTAL = re.compile(r"(grand )?(total|totals|totales|sum|suma)( general)?:?")


def extent(row: Row) -> int:
    """The number of cells up to the last filled one."""
    position = len(row)
    while position and not row[position - 1].strip():
        position -= 1
    return position


def names_found(row: Row, wanted: Collection[str] | None) -> int:
    joined = [part for cell in row if JOINED_NAMES.fullmatch(cell) for part in re.split(r"[,\\]", cell)]
    return len({fold(cell) for cell in (*row, *joined)} & {fold(name) for name in wanted or ()})


def find_header(head: Sequence[Row], source: Source) -> int | None:
    """The position of the row of column names: the one with most wanted names, or the first as wide as the data."""
    if given := source.file.header_rows:
        return given[-1] - 1 if all(row <= len(head) and extent(head[row - 1]) for row in given) else None
    worded = []
    for position, row in enumerate(head[:_TITLE_ROWS]):
        filled = [cell for cell in row if cell.strip()]
        numerals = _count_numerals(row)
        if numerals < len(filled):
            worded.append(position)
        if numerals > 1 and worded and extent(head[worded[0]]) >= extent(row) and worded[0] < position:
            break  # the data have begun
    extents = [extent(row) for row in itertools.takewhile(lambda row: not ends_data(row), head)]

    def merit(position: int) -> tuple[int, bool, bool]:
        row = head[position]
        below = [width for width in extents[position + 1 :] if width] or [0]
        is_wide = extent(row) >= statistics.median_high(below) and sum(map(bool, row)) * 2 > extent(row)
        return names_found(row, source.wanted), is_wide, not _count_numerals(row)

    return max(worded, key=merit, default=None)


def _count_numerals(row: Row) -> int:
    """Evenly spaced years are the names of columns, and no data."""
    numerals = [cell.strip() for cell in row if _NUMERAL.fullmatch(cell)]
    if len(numerals) > 2 and all(re.fullmatch("(19|20)[0-9]{2}", cell) for cell in numerals):
        steps = {int(after) - int(before) for before, after in itertools.pairwise(numerals)}
        return len(numerals) * (len(steps) > 1 or steps == {0})
    return len(numerals)


def head_length(source: Source) -> int:
    return HEAD_ROWS + max(source.file.header_rows, default=0)


def names_in(head: Sequence[Row], start: int, header: Row | None = None) -> list[str]:
    """A column of labels that has no name is called by its letter, as in a spreadsheet: "column A"."""
    header = head[start] if header is None else header
    check_cells(0, len(header))
    names = [_tidy(cell) for cell in header]
    for position in range(extent(names)):
        if not names[position] and any(position < len(row) and row[position].strip() for row in head[start + 1 :]):
            names[position] = f"column {_letters(position)}"
    return names


def _tidy(cell: str) -> str:
    return " ".join(cell.replace("\ufeff", "").split())


def _letters(position: int) -> str:
    return (_letters(position // 26 - 1) if position >= 26 else "") + chr(ord("A") + position % 26)


def _headings(rows: Sequence[Row]) -> list[tuple[str, ...]]:
    """Each column's heading in several header rows. A heading spans the empty cells to its right."""
    columns = [[_tidy(cell) for cell in column] for column in itertools.zip_longest(*rows, fillvalue="")]
    for left, column in itertools.pairwise(columns):
        for level in range(len(rows) - 1):
            if column[level] or not any(column[level + 1 :]) or not any(left[level + 1 :]):
                break
            column[level] = left[level]
    return [tuple(column) for column in columns]


def title_above(head: Sequence[Row], start: int) -> list[str]:
    lines = [[cell.strip() for cell in row if cell.strip()] for row in head[max(start - _TITLE_LINES, 0) : start]]
    return [" ".join(cells) for cells in lines if 0 < len(cells) <= 2]


def rows_around(head: Sequence[Row], start: int) -> dict[int, Row]:
    return {number: row for number, row in enumerate(head[: start + 5], 1) if number > start - 12 and extent(row)}


def ends_data(row: Row) -> bool:
    """CDC WONDER puts this rule above its notes."""
    return bool(row) and row[0] == "---" and extent(row) == 1


def holds_units(row: Row) -> bool:
    return extent(row) > 0 and all(_UNIT.fullmatch(cell) for cell in row if cell.strip())


def may_be_footer(first_cell: str) -> bool:
    text = fold(first_cell)
    return text not in MISSING_MARKERS and bool(_NOTE.match(text) or _TOTAL.fullmatch(text))


def read_grid(rows: Iterator[Row], source: Source) -> Contents:
    head = list(itertools.islice(rows, head_length(source)))
    start = require_header(head, source)
    header, headings = head[start], []
    if len(source.file.header_rows) > 1:
        headings = _headings([head[number - 1] for number in source.file.header_rows])
        header = [" | ".join(filter(None, parts)) for parts in headings]
    names = names_in(head, start, header)
    contents = Contents(names, title=title_above(head, min(source.file.header_rows, default=start + 1) - 1))
    contents.top = rows_around(head, start)
    if source.names_only:
        return contents
    chosen = source.choose(names)
    first, last = source.file.row_range
    numbered = itertools.islice(enumerate(itertools.chain(head, rows), 1), max(start + 1, first - 1), last)
    units: list[str] = []
    body = _data_rows(numbered, header, units, contents, source)
    chunks: dict[str, list[pa.Array]] = {name: [] for name in chosen}
    numbers: list[int] = []
    while batch := list(itertools.islice(body, max(_BATCH_CELLS // len(names), 200))):
        numbers.extend(number for number, _ in batch)
        check_cells(len(numbers), len(chosen))
        for name, position in chosen.items():
            chunks[name].append(pa.array([row[position] for _, row in batch], pa.string()))
    for name, position in chosen.items():
        contents.columns[name] = Column(
            pa.chunked_array(chunks[name], pa.string()),
            description="".join(units[position : position + 1]).strip(" -"),
            headings=headings[position] if headings else (),
        )
    contents.rows = np.array(numbers, int)
    return contents


def require_header(head: Sequence[Row], source: Source) -> int:
    start = find_header(head, source)
    if start is None:
        raise InputError(
            "no row of column names was found. Set `header_row` beside the path, or `layout` for a fixed-width file."
        )
    if start:
        source.detected["header_row"] = str(start + 1)
    return start


def _data_rows(
    rows: Iterator[tuple[int, Row]], header: Row, units: list[str], contents: Contents, source: Source
) -> Iterator[tuple[int, Row]]:
    """Leave out blank rows and the footer. A doubtful row is held back until a row of data follows it."""
    named = extent(header)
    margin = next(position for position, name in enumerate(header) if name.strip())
    held: list[tuple[int, Row]] = []
    blank, after_gap, above = 0, False, None
    for number, row in rows:
        if not held and above and len(row) == named and row[-1].strip() and row[0].isdigit():
            after_gap, above = False, row[0]
            yield number, row  # the usual row, by a short way
            continue
        filled = extent(row)
        if named > 1 and ends_data(row):
            held += (notes := list(rows))
            if any(extent(note) >= named for _, note in notes):
                raise InputError(f"row {number} closes the table with ---, but more data follow. Remove that row.")
            break
        if not filled:
            blank, after_gap = blank + 1, True
            continue
        if row == header:
            raise InputError(f"row {number} repeats the column names. Name the rows of one table: `rows: FIRST-LAST`.")
        if above is None and holds_units(row):
            source.detected["units_row"] = str(number)
            units.extend(row)
            continue
        first = row[0] or row[min(margin, filled - 1)]
        stands_alone = len(row) < named or filled > len(header) or filled <= margin + 1 < named
        held.append((number, row))
        if above is not None and len(held) < _FOOTER_ROWS and _is_note(first, row, above, stands_alone, after_gap):
            after_gap |= row[0].startswith("___")  # below a rule, any text is a note
            continue
        for number, row in held:
            if len(row) < named or extent(row) > len(header):
                raise _ragged(number, row, named)
            yield number, row
        held, after_gap, above = [], False, first
    contents.footer = [" ".join(row).strip() for _, row in held if extent(row)]
    for setting, count in (("blank_rows", blank), ("footer_rows", len(contents.footer))):
        if count:
            source.detected[setting] = str(count)


def _is_note(first: str, row: Row, above: str, stands_alone: bool, after_gap: bool) -> bool:
    """`first` is the row's first cell, and `above` that of the last row of data."""
    if _NUMERAL.fullmatch(first):
        return False
    under_number = bool(_NUMERAL.fullmatch(above))
    if stands_alone:
        return after_gap or may_be_footer(first) or (under_number and " " in first.strip())
    if under_number:
        return may_be_footer(first)
    if first == above or not _TOTAL.fullmatch(fold(first)):
        return False
    return all(cell == first or not cell.strip() or _NUMERAL.fullmatch(cell) for cell in row)


def _ragged(number: int, row: Row, width: int) -> InputError:
    cause = (
        "The file may have been cut short: get it again, or correct that row."
        if len(row) < width
        else "A cell may hold the delimiter without quotes around it: correct that row, or set `delimiter`."
    )
    return InputError(f"row {number} has {len(row)} cells, but there are {width} column names. {cause}")
