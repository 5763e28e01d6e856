"""Stata, SPSS and SAS files, through ReadStat."""

import codecs
import functools
import mmap
import re
from collections.abc import Callable
from typing import Any

import numpy as np
import pyarrow as pa
import pyreadstat

from burdenflow.errors import InputError
from burdenflow.notation.codes import code_of
from burdenflow.readers.limits import check_cells
from burdenflow.readers.numerals import as_typed
from burdenflow.readers.source import Column, Contents, Source

_READERS = {
    "Stata": pyreadstat.read_dta,
    "SPSS": pyreadstat.read_sav,
    "SAS": pyreadstat.read_sas7bdat,
    "SAS transport": pyreadstat.read_xport,
}
_EACH_BYTE = "iso-8859-1"
_CARD = 80
_FORMAT_BYTES = {113: 12, 114: 49, 115: 49}
_NUMBER_BYTES = {251: 1, 252: 2, 253: 4, 254: 4, 255: 8}


def read_statistical(source: Source) -> Contents:
    decode = _decoder(source)
    keeps_bytes = decode is not None
    decoded = decode or str
    _, about = _read(source, keeps_bytes, metadataonly=True)
    names = [decoded(name) for name in about.column_names]
    if source.names_only:
        return Contents(names)
    chosen = {name: about.column_names[position] for name, position in source.choose(names).items()}
    if source.detected["format"] == "SAS transport":
        _check_transport(source, sum(about.variable_storage_width.values()))
    elif source.detected["format"] == "Stata":
        _check_stata(source)
    check_cells(about.number_rows or 0, len(chosen))
    frame, about = _read(source, keeps_bytes, usecols=list(chosen.values()) or about.column_names[:1])
    columns = {}
    for name, stored in chosen.items():
        storage = about.readstat_variable_types[stored]
        labels = about.variable_value_labels.get(stored, {})
        values = frame[stored]
        if storage == "string" and keeps_bytes:
            values = values.map(decoded, na_action="ignore")
            labels = {decoded(code): label for code, label in labels.items()}
        cells = pa.array(values, pa.string() if storage == "string" else pa.float64(), from_pandas=True)
        columns[name] = Column(
            as_typed(cells) if storage == "float" else cells,
            {code_of(code): decoded(label).strip() for code, label in labels.items()},
            decoded(about.column_names_to_labels.get(stored) or ""),
            exact_below=2.0**24 if storage == "float" else 2.0**53,
        )
    return Contents(names, columns, np.arange(len(frame)) + 1)


def _decoder(source: Source) -> Callable[[str], str] | None:
    """How to decode text that ReadStat passes on byte for byte. None if the file states its own encoding.

    ReadStat knows encodings by the names of the system's iconv, which differ from Python's and between systems.
    """
    if encoding := source.file.encoding:
        source.detected["encoding"] = encoding
        return functools.partial(_as_stated, encoding)
    if source.detected["format"] == "Stata" and _states_no_encoding(source):
        source.detected["encoding"] = "utf-8 or cp1252"
        return _utf8_or_windows
    return None


def _read(source: Source, keeps_bytes: bool, **options: Any) -> tuple[Any, Any]:
    read: Any = _READERS[source.detected["format"]]
    encoding = _EACH_BYTE if keeps_bytes else source.detected.get("encoding")
    try:
        return read(str(source.path), encoding=encoding, disable_datetime_conversion=True, **options)
    except (UnicodeDecodeError, pyreadstat.ReadstatError) as error:
        if not isinstance(error, UnicodeDecodeError) and not re.search("encoding|character set", str(error)):
            raise
        if encoding:
            raise _wrong_encoding(source.detected["encoding"]) from None
        source.detected["encoding"] = "cp1252"
        return _read(source, keeps_bytes, **options)


def _as_stated(encoding: str, text: str) -> str:
    try:
        if b"text".decode(encoding) == "text":  # these formats cannot hold UTF-16
            # Incrementally, since a column's width may cut its last character in two.
            return codecs.getincrementaldecoder(encoding)().decode(text.encode(_EACH_BYTE))
    except UnicodeError:
        pass
    raise _wrong_encoding(encoding)


def _wrong_encoding(encoding: str) -> InputError:
    return InputError(f"its text cannot be read as {encoding}. Set `encoding` beside the path.")


def _states_no_encoding(source: Source) -> bool:
    """Stata has used UTF-8 since version 14, whose format is 118."""
    with source.path.open("rb") as stream:
        return not re.search(rb"<release>1(1[89]|[2-9][0-9])", stream.read(_CARD))


def _utf8_or_windows(text: str) -> str:
    """In those older formats, Stata wrote the system's code page, and R writes UTF-8."""
    raw = text.encode(_EACH_BYTE)
    try:
        return raw.decode()
    except UnicodeDecodeError:
        return raw.decode("cp1252", "replace")


def _check_stata(source: Source) -> None:
    """Value labels come last, and ReadStat does without those that were cut off."""
    with source.path.open("rb") as stream, mmap.mmap(stream.fileno(), 0, access=mmap.ACCESS_READ) as data:
        if data[:11] == b"<stata_dta>" and b"</stata_dta>" not in data[-1024:]:
            raise InputError("it lacks its closing mark, so it was cut short. Get the file again.")
        if data[0] in _FORMAT_BYTES and _end_of_old_stata(data) > len(data):
            raise InputError("it ends in the middle of its data or labels, so it was cut short. Get the file again.")


def _end_of_old_stata(data: mmap.mmap) -> int:
    """Where the file should end. Stata 8 to 12 write no closing mark, but each part states its length."""

    def number(start: int, size: int = 4) -> int:
        return int.from_bytes(data[start : start + size], "big" if data[1] == 1 else "little")

    columns, rows = number(4, 2), number(6)
    row_bytes = sum(_NUMBER_BYTES.get(kind, kind) for kind in data[109 : 109 + columns])
    # After the header, each column has a type, name, sort order, format, name of value labels, and description.
    end = 109 + columns * (1 + 33 + 2 + _FORMAT_BYTES[data[0]] + 33 + 81) + 2
    while number(end, 1):  # notes
        end += 5 + number(end + 1)
    end += 5 + rows * row_bytes
    while data[end : end + 40].strip(b"\0\x1a"):  # sets of value labels
        end += 40 + number(end)
    return end


def _check_transport(source: Source, row_bytes: int) -> None:
    """The format states no row count, so a cut shows only as a last row that is neither whole nor padding."""
    with source.path.open("rb") as stream, mmap.mmap(stream.fileno(), 0, access=mmap.ACCESS_READ) as data:
        header = re.search(rb"HEADER RECORD\*{7}OBS(V8)? +HEADER RECORD", data)
        start = header.start() + _CARD if header else len(data) + 1
        if data.find(b"HEADER RECORD*******MEMB", start) >= 0:
            raise InputError("it holds more than one data set. Export the one that you need to a file of its own.")
        spare = (len(data) - start) % max(row_bytes, 1)
        if start > len(data) or len(data) % _CARD or data[len(data) - spare :].strip(b" \0"):
            raise InputError("it ends in the middle of a row, so it was cut short. Get the file again.")
