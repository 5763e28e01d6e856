"""R's own files, rds and rda, through the parser of the package rdata."""

from typing import Any

import numpy as np
import pyarrow as pa
from rdata.parser import DEFAULT_ALTREP_MAP, RObject, RObjectType, parse_data

from burdenflow.errors import InputError
from burdenflow.notation.codes import code_of
from burdenflow.readers.limits import check_cells
from burdenflow.readers.source import Column, Contents, Source, pick

_NUMBERS = (RObjectType.REAL, RObjectType.INT, RObjectType.LGL)
_SEQUENCES = (b"compact_intseq", b"compact_realseq")
_MISSING_INTEGER64 = np.iinfo(np.int64).min


def read_r_data(source: Source) -> Contents:
    data = source.path.read_bytes()
    expanders = {**DEFAULT_ALTREP_MAP, **{kind: _checked(DEFAULT_ALTREP_MAP[kind]) for kind in _SEQUENCES}}
    parsed = parse_data(data, altrep_constructor_dict=expanders, extension=".rda" if data[:2] == b"RD" else ".rds")
    encoding = source.file.encoding or parsed.extra.encoding or "utf-8"
    frames = _entries(parsed.object) if parsed.object.info.type is RObjectType.LIST else {"": parsed.object}
    frames = {name: frame for name, frame in frames.items() if "data.frame" in _attribute(frame, "class", encoding)}
    name = pick("sheet", source.file.sheet, list(frames), "data frame")
    if name:
        source.detected["sheet"] = name
    contents = Contents(_attribute(frames[name], "names", encoding))
    if not source.names_only and contents.names:
        vectors = frames[name].value
        count = len(vectors[0].value)
        chosen = source.choose(contents.names)
        check_cells(count, len(chosen))
        contents.columns = {name: _column(vectors[position], encoding) for name, position in chosen.items()}
        contents.rows = np.arange(count) + 1
        for name, column in contents.columns.items():
            if len(column.cells) != count:
                raise InputError(f"the column {name} is a matrix or a table. Save it as plain columns.")
    return contents


def _checked(expand: Any) -> Any:
    """R stores 1:1e9 in a few bytes, so its length is checked before it is written out."""

    def check_and_expand(state: RObject) -> Any:
        check_cells(int(state.value[0]), 1)
        return expand(state)

    return check_and_expand


def _entries(pairs: RObject | None) -> dict[str, RObject]:
    """R keeps a workspace, and an object's attributes, as a linked list with tags."""
    entries = {}
    while pairs is not None and pairs.info.type is RObjectType.LIST:
        symbol: Any = pairs.tag and (pairs.tag.referenced_object or pairs.tag)
        entry, pairs = pairs.value
        entries[symbol.value.value.decode(errors="replace") if symbol else ""] = entry
    return entries


def _attribute(vector: RObject, name: str, encoding: str) -> list[Any]:
    found = _entries(vector.attributes).get(name)
    return [] if found is None else _cells(found, encoding).to_pylist()


def _cells(vector: RObject, encoding: str) -> pa.Array:
    if vector.info.type in _NUMBERS:
        values = np.ma.asarray(vector.value)
        return pa.array(values.data.astype(float), mask=np.ma.getmaskarray(values), from_pandas=True)
    if vector.info.type is RObjectType.STR:
        return pa.array([_text(cell, encoding) for cell in vector.value], pa.string())
    return pa.array(["(a list)"] * len(vector.value), pa.string())


def _text(cell: RObject, encoding: str) -> str | None:
    if cell.value is None:
        return None
    is_latin1, is_utf8 = cell.info.gp & 4, cell.info.gp & 8
    encoding = "cp1252" if is_latin1 else "utf-8" if is_utf8 else encoding
    try:
        return cell.value.decode(encoding)
    except (UnicodeDecodeError, LookupError):
        raise InputError(f"its text cannot be read as {encoding}. Set `encoding` beside the path.") from None


def _column(vector: RObject, encoding: str) -> Column:
    def attribute(name: str) -> list[Any]:
        return _attribute(vector, name, encoding)

    column = Column(_cells(vector, encoding), description=" ".join(map(str, attribute("label"))))
    if "integer64" in attribute("class"):
        whole = np.asarray(vector.value, float).view(np.int64)
        column.cells = pa.array(whole, mask=whole == _MISSING_INTEGER64)
    elif "factor" in attribute("class"):
        levels = attribute("levels")
        if any(level and code_of(level).lstrip("-").replace(".", "", 1).isdigit() for level in levels):
            # The positions of levels such as "0" and "1" would pass for the numbers themselves.
            column.cells = pa.array([None, *levels], pa.string()).take(column.cells.cast(pa.int64()))
        else:
            column.labels = {str(position): level for position, level in enumerate(levels, 1) if level}
            column.is_factor = True
    elif labelled := _entries(vector.attributes).get("labels"):  # as the package haven keeps them
        codes, labels = attribute("labels"), _attribute(labelled, "names", encoding)
        column.labels = {code_of(code): label for code, label in zip(codes, labels, strict=False) if code is not None}
    declared, span = attribute("na_values"), attribute("na_range")
    if declared or span:
        cells = column.cells.to_pylist()
        known = [
            cell is not None and cell not in declared and not (span and span[0] <= cell <= span[1]) for cell in cells
        ]
        column.cells = pa.array(cells, column.cells.type, mask=~np.array(known, bool))
    return column
