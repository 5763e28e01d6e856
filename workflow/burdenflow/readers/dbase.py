"""dBase and FoxPro tables (dbf).

The package dbfread reads the header, the code page and the binary types. Every record has the same length, so a wanted
column is cut out of all records at once, and the other columns are never decoded.
"""

import io
import re
from collections.abc import Iterator
from typing import IO, Any

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from dbfread import DBF, FieldParser
from dbfread.codepages import codepages

from burdenflow.errors import InputError
from burdenflow.readers import numerals
from burdenflow.readers.limits import check_cells
from burdenflow.readers.source import Column, Contents, Source

_BLOCK_BYTES = 16 * 1024**2
_HEAD_BYTES = 32
_END_OF_FILE = b"\x1a"
_LIVE, _DELETED = list(b" \0"), ord("*")
# Types of column, by their letters in the header.
_TEXT, _DIGITS, _DATE, _LOGICAL, _BINARY, _NULL_FLAGS = "C", "NF", "D", "L", "IY", "0"
_TRUTH = {**dict.fromkeys("TtYy", "1"), **dict.fromkeys("FfNn", "0"), "?": ""}
_NULLABLE = 0x02
_VISUAL_FOXPRO = (0x30, 0x31, 0x32)
# What Western text holds besides letters. Text in a DOS code page, read as Windows-1252, has other symbols.
_NOT_WESTERN = re.compile(r"[^\x00-\x7fÀ-ÿœºª°´·–—‘’“”€]|[À-ÿ]{4}")


class _Header(DBF):
    def _read_field_headers(self, stream: IO[bytes]) -> None:
        # Some of DATASUS's files lack the mark that ends the list of columns, so stop at the header's stated length.
        listed = stream.read(self.header.headerlen - _HEAD_BYTES)
        super()._read_field_headers(io.BytesIO(listed[: len(listed) // _HEAD_BYTES * _HEAD_BYTES]))


def read_dbase(source: Source) -> Contents:
    # Latin-1 keeps each byte, until the file's encoding is known.
    table = _Header(str(source.path), "latin-1", ignorecase=False, ignore_missing_memofile=True)
    _check_whole(source, table)
    fields = [field for field in table.fields if field.type != _NULL_FLAGS]
    names = _decoded([field.name.encode("latin-1") for field in fields], source, table)
    if source.names_only:
        return Contents(names)
    chosen = {name: fields[position] for name, position in source.choose(names).items()}
    check_cells(table.header.numrecords, len(chosen))
    chunks: dict[str, list[pa.Array]] = {name: [] for name in chosen}
    marks = []
    for records in _blocks(source, table):
        marks.append(records[:, 0].copy())
        live = records[records[:, 0] != _DELETED]
        for name, field in chosen.items():
            chunks[name].append(_cut(live, field, table))
    rows = _live_rows(np.concatenate(marks), source)
    columns = {name: _column(name, field, chunks.pop(name), source, table) for name, field in chosen.items()}
    return Contents(names, columns, rows)


def _check_whole(source: Source, table: DBF) -> None:
    header, size = table.header, source.path.stat().st_size
    end = header.headerlen + header.numrecords * header.recordlen
    with source.path.open("rb") as stream:
        stream.seek(header.headerlen)
        first = stream.read(6)
        stream.seek(end)
        spare = stream.read(header.recordlen)
    # A dbc file has a dBase header, a checksum of four bytes, and then the opening bytes of PKWARE's compression.
    if re.fullmatch(rb".{4}[\x00\x01][\x04-\x06]", first, re.S) and size not in (end, end + 1):
        raise InputError(
            "it is a .dbc file, the compressed dBase format of Brazil's DATASUS. Unpack it to a .dbf file, and give "
            'that path. In R, run read.dbc::dbc2dbf("in.dbc", "out.dbf"). In Python, install the package datasus-dbc '
            'and run datasus_dbc.decompress("in.dbc", "out.dbf").'
        )
    if header.encryption_flag == 1:
        raise InputError("it is locked with a password. Save a copy without one.")
    if size < end:
        raise InputError(f"it ends before the last of its {header.numrecords:,} records. Get the file again.")
    if len(spare) == header.recordlen and not spare.startswith(_END_OF_FILE) and spare.strip(b"\0"):
        raise InputError(f"it holds more than the {header.numrecords:,} records that it declares. Get the file again.")
    if 1 + sum(field.length for field in table.fields) > header.recordlen:
        raise InputError("its columns are wider than its records, so it is damaged. Get the file again.")


def _blocks(source: Source, table: DBF) -> Iterator[np.ndarray]:
    """Some thousands of records at a time, as bytes with one row for each record."""
    count, width = table.header.numrecords, table.header.recordlen
    step = _BLOCK_BYTES // width
    with source.path.open("rb") as stream:
        stream.seek(table.header.headerlen)
        for start in range(0, max(count, 1), step):
            yield np.frombuffer(stream.read(min(step, count - start) * width), np.uint8).reshape(-1, width)


def _live_rows(marks: np.ndarray, source: Source) -> np.ndarray:
    """A deleted record stays in the file, with a star in its first byte."""
    is_live, is_deleted = np.isin(marks, _LIVE), marks == _DELETED
    if np.any(damaged := ~is_live & ~is_deleted):
        raise InputError(f"it is damaged at record {damaged.argmax() + 1:,}. Get the file again.")
    if is_deleted.any():
        source.detected["deleted_records_left_out"] = str(is_deleted.sum())
    return np.flatnonzero(is_live) + 1


def _bytes_of(records: np.ndarray, field: Any, table: DBF) -> np.ndarray:
    start = 1 + sum(other.length for other in table.fields[: table.fields.index(field)])
    return np.ascontiguousarray(records[:, start : start + field.length])


def _cut(records: np.ndarray, field: Any, table: DBF) -> pa.Array:
    cells = _bytes_of(records, field, table).view(f"S{field.length}").ravel()
    return pa.array(cells, pa.binary(field.length), mask=_is_null(records, field, table))


def _is_null(records: np.ndarray, field: Any, table: DBF) -> np.ndarray | None:
    """Visual FoxPro marks missing values in a hidden column, with a bit for each column that may have them."""
    flags = next((other for other in table.fields if other.type == _NULL_FLAGS), None)
    if flags is None or not field.reserved1 & _NULLABLE:
        return None
    earlier = table.fields[: table.fields.index(field)]
    bit = sum(bool(other.reserved1 & _NULLABLE) + (other.type in "VQ") for other in earlier)  # varying ones have a bit
    return np.unpackbits(_bytes_of(records, flags, table), axis=1, bitorder="little")[:, bit] == 1


def _column(name: str, field: Any, chunks: list[pa.Array], source: Source, table: DBF) -> Column:
    """Each distinct value is converted once."""
    encoded = pc.dictionary_encode(pa.concat_arrays(chunks))
    raw = encoded.dictionary.to_pylist()
    if field.type in _BINARY or (field.type == "B" and table.header.dbversion in _VISUAL_FOXPRO):
        parser = FieldParser(table)
        values = pa.array([float(parser.parse(field, cell)) for cell in raw], pa.float64())
    elif field.type in _TEXT + _DIGITS + _DATE + _LOGICAL:
        values = _from_text(_decoded([cell.partition(b"\0")[0].strip() for cell in raw], source, table), field, source)
    elif source.wanted is None:  # somebody is looking at the whole file
        values = pa.array(["(not read)"] * len(raw), pa.string())
    else:
        raise InputError(f"the column {name} has the dBase type {field.type}, which is not read. Save it as CSV.")
    return Column(values.take(encoded.indices))


def _from_text(cells: list[str], field: Any, source: Source) -> pa.Array:
    """A cell that does not fit its type stays as it is, so that a message can name its row."""
    if field.type == _LOGICAL:
        cells = [_TRUTH.get(cell, cell) for cell in cells]
    elif field.type == _DATE:
        cells = [cell if cell.strip("0") else "" for cell in cells]
    elif field.type in _DIGITS and any(set(cell) == {"*"} for cell in cells):  # how R and GIS programs write "missing"
        source.detected["stars_taken_as_missing"] = "yes"
        cells = ["" if set(cell) == {"*"} else cell for cell in cells]
    text = pa.array(cells, pa.string())
    # Decimals become numbers here, since `decimal` is about text. Whole numbers may be long identifiers.
    numbers = numerals.plain_numbers(text) if field.type in _DIGITS and any("." in cell for cell in cells) else None
    return text if numbers is None else numbers


def _decoded(cells: list[bytes], source: Source, table: DBF) -> list[str]:
    """UTF-8 is tried before the header's code page, because programs that write it leave that as they found it."""
    if all(map(bytes.isascii, cells)):
        return [cell.decode() for cell in cells]
    declared = codepages.get(table.header.language_driver, ["ascii"])[0]
    guess = "cp1252" if declared == "ascii" else None
    for encoding in [source.file.encoding] if source.file.encoding else ["utf-8", guess or declared]:
        try:
            texts = [cell.decode(encoding) for cell in cells]
        except UnicodeDecodeError:
            continue
        if source.file.encoding or encoding != guess or not any(map(_NOT_WESTERN.search, texts)):
            source.detected["encoding"] = encoding
            return texts
    raise InputError(
        f"its text is not {source.file.encoding or f'UTF-8 or {guess or declared}'}. Name the encoding beside the "
        "path, as in {path: ..., encoding: cp850}. Other usual ones are cp437, cp852 and cp1250."
    )
