"""CSV and its relatives. Arrow reads a regular file, and Python's csv module one with notes or blank rows."""

import csv
import itertools
import re
from collections import Counter
from collections.abc import Iterable, Iterator

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
import pyarrow.csv

from burdenflow.errors import InputError
from burdenflow.readers import grid, numerals
from burdenflow.readers.encoding import blocks, detect_encoding
from burdenflow.readers.limits import LINE_BYTES, check_cells
from burdenflow.readers.source import Column, Contents, Source

# In order of preference: a file with semicolons is often full of commas too, but hardly the other way round.
_DELIMITERS = {"tab": "\t", ";": ";", "|": "|", ",": ",", "none": "\x1f", "space": " "}
_END = "\0"
_MANY_CELLS = 20_000_000


def read_delimited(source: Source) -> Contents:
    encoding = detect_encoding(source)
    csv.field_size_limit(LINE_BYTES)
    with source.path.open(encoding=encoding, newline="") as stream:
        lines = list(itertools.islice(stream, grid.head_length(source)))
        lines = _with_row_names(lines)
        source.detected["delimiter"] = source.file.delimiter or _detect_delimiter(lines, source)
        delimiter = _DELIMITERS[source.detected["delimiter"]]
        regular = None if source.names_only else _read_regular(source, lines, delimiter, encoding)
        return regular or grid.read_grid(_rows(itertools.chain(lines, stream), delimiter), source)


def _with_row_names(lines: list[str]) -> list[str]:
    """R's write.table starts each row with its number in quotes, and gives that column no name."""
    first = re.match(r'"[0-9]+"([\t;,| ])', lines[1]) if len(lines) > 1 and lines[0].startswith('"') else None
    if first and all(re.match('"[0-9]+"', line) for line in lines[1:]):
        header, *rows = _split(lines, first[1])
        if {len(row) for row in rows} == {len(header) + 1} and all(row[-1] for row in rows):
            return [f'""{first[1]}{lines[0]}', *lines[1:]]
    return lines


def _split(lines: Iterable[str], delimiter: str) -> Iterator[list[str]]:
    # The end-of-file character of DOS still closes some exports.
    bare = (line.strip() + "\n" if delimiter == " " else line.rstrip("\x1a") for line in lines)
    return csv.reader(bare, delimiter=delimiter, skipinitialspace=True)


def _detect_delimiter(lines: list[str], source: Source) -> str:
    def merit(name: str) -> tuple[int, int]:
        head = list(_split(lines, _DELIMITERS[name]))
        start = grid.find_header(head, source)
        if start is None:
            return -1, 0
        width = grid.extent(head[start])
        alike = Counter(map(len, head[start:]))[len(head[start])] if width > 1 else 0
        return grid.names_found(head[start], source.wanted), alike

    merits = {name: merit(name) for name in ("tab", ";", "|", ",", "none")}
    best = max(merits, key=merits.__getitem__)
    return best if merits[best][1] else "none"


def _rows(lines: Iterable[str], delimiter: str) -> Iterator[list[str]]:
    """A quote that is never closed swallows the rows after it, and the end mark with them."""
    number = 0
    try:
        for number, row in enumerate(_split(itertools.chain(lines, [_END]), delimiter), 1):
            if row == [_END]:
                return
            joined = "".join(row)
            if _END in joined or (("\n" in joined or "\r" in joined) and _holds_rows(row, delimiter)):
                number -= 1
                break
            yield row
    except csv.Error:
        pass
    raise InputError(
        f'a quote (") opens in row {number + 1} and is not closed there. Correct it, or get the file again.'
    )


def _holds_rows(row: list[str], delimiter: str) -> bool:
    """Whether a cell with line breaks has as many delimiters as a row, as between two stray quotes."""
    return len(row) > 1 and any(
        cell.count(delimiter) >= len(row) - 1 and not re.search(f"{re.escape(delimiter)} ", cell)
        for cell in row
        if "\n" in cell or "\r" in cell
    )


def _read_regular(source: Source, lines: list[str], delimiter: str, encoding: str) -> Contents | None:
    """None unless every line under the header is one full row of data."""
    head = list(_split(lines, delimiter))
    if delimiter == " " or len(head) != len(lines) or re.search(f'(^|{re.escape(delimiter)}) +"', "".join(lines), re.M):
        return None
    if source.file.rows or len(source.file.header_rows) > 1:
        return None
    start = grid.require_header(head, source)
    names = grid.names_in(head, start)
    chosen = source.choose(names)
    count = _count_lines(source, encoding) - start - 1
    if count < 1 or any(grid.holds_units(row) for row in head[start + 1 : start + 2]):
        return None
    check_cells(count, len(chosen))
    # The outer columns help to tell a blank row or a note from a person with missing values.
    edges = {0, min(1, len(names) - 1), len(names) // 2, len(names) - 1}
    try:
        batches = _open(source, delimiter, encoding, start + 1, len(names), {*edges, *chosen.values()})
        may_pack = count * len(chosen) > _MANY_CELLS and source.file.decimal != "comma"
        cells = _gather(batches, set(chosen.values()) - edges if may_pack else set())
    except pa.ArrowInvalid:
        return None
    outer = [cells[position] for position in sorted(edges)]
    if len(cells[0]) != count or _needs_a_closer_look(outer, names[0]):
        return None
    # Numbers no longer show how they were written, so they cannot serve as identifiers.
    columns = {name: Column(cells[position], exact_below=0) for name, position in chosen.items()}
    rows = np.arange(count) + start + 2
    return Contents(names, columns, rows, grid.title_above(head, start), top=grid.rows_around(head, start))


def _count_lines(source: Source, encoding: str) -> int:
    """Up to the last filled line. Zero if that line leaves a quote open, or the encoding has wide characters."""
    if encoding.startswith(("utf-16", "utf-32")):
        return 0
    count, tail = 0, b""
    for block in blocks(source.path):
        count += int(np.count_nonzero(np.frombuffer(block, np.uint8) == ord("\n")))
        tail = tail[-65536:] + block[-65536:] if len(block) < 65536 else block[-65536:]
    filled = tail.rstrip(b"\r\n")
    return 0 if filled.rpartition(b"\n")[2].count(b'"') % 2 else count - tail[len(filled) :].count(b"\n") + 1


def _open(
    source: Source, delimiter: str, encoding: str, skip: int, width: int, positions: set[int]
) -> pa.RecordBatchReader:
    keys = [str(position) for position in positions]
    return pyarrow.csv.open_csv(
        source.path,
        pyarrow.csv.ReadOptions(
            skip_rows=skip,
            column_names=[str(position) for position in range(width)],
            encoding="utf8" if encoding.startswith("utf-8") else encoding,
            block_size=LINE_BYTES,
        ),
        pyarrow.csv.ParseOptions(delimiter=delimiter),
        pyarrow.csv.ConvertOptions(include_columns=keys, column_types=dict.fromkeys(keys, pa.string())),
    )


def _gather(batches: pa.RecordBatchReader, packable: set[int]) -> dict[int, pa.ChunkedArray]:
    """Text takes up to three times the memory of numbers, so packable columns of decimals become numbers."""
    chunks: dict[int, list[pa.Array]] = {int(key): [] for key in batches.schema.names}
    for batch in batches:
        for (position, parts), text in zip(chunks.items(), batch.columns, strict=True):
            if position in packable:
                numbers = numerals.plain_numbers(text) if parts or _has_decimals(text) else None
                if numbers is not None:
                    parts.append(numbers)
                    continue
                packable.remove(position)
                parts[:] = [part.cast(pa.string()).fill_null("") for part in parts]
            parts.append(text)
    return {position: pa.chunked_array(parts or [[]]) for position, parts in chunks.items()}


def _has_decimals(text: pa.Array) -> bool:
    return numerals.proven_marks(text.filter(pc.match_substring_regex(text, r"\.0*[1-9]"))) == {"point"}


def _needs_a_closer_look(columns: list[pa.ChunkedArray], first_name: str) -> bool:
    """Whether some row could be blank, a repeated header or a note."""
    first, others = columns[0], columns[1:]
    if grid.may_be_footer(first[-1].as_py()) or (first_name and pc.any(pc.equal(first, first_name)).as_py()):
        return True
    if not others:
        return bool(pc.any(pc.equal(pc.utf8_trim_whitespace(first), "")).as_py())
    sparse = pc.equal(pc.utf8_trim_whitespace(others[0]), "")
    if not pc.any(sparse).as_py():
        return grid.may_be_footer(others[0][-1].as_py())
    for column in others[1:]:
        sparse = pc.and_(sparse, pc.equal(pc.utf8_trim_whitespace(column), ""))
    return not pc.all(pc.utf8_is_digit(first.filter(sparse)), min_count=0).as_py()
