"""Shapefiles: the outlines in a .shp file, their names in a .dbf file, and optionally a .prj and a .cpg file."""

import codecs
import contextlib
import re
import struct
import warnings
from dataclasses import replace
from pathlib import Path

import numpy as np
import shapefile

from burdenflow.errors import InputError
from burdenflow.readers.dbase import read_dbase
from burdenflow.readers.map_layer import Feature, Layer, find_property, polygon_of
from burdenflow.readers.source import Source

ENDINGS = (".shp", ".dbf", ".prj", ".cpg")


def read_shapefile(source: Source, parts: dict[str, Path], property: str) -> Layer:
    """`parts` holds the unpacked files, by their endings."""
    source.detected["format"] = "shapefile"
    if ".dbf" not in parts:
        raise InputError("its shapefile has no .dbf file, which holds the areas' names. Add that to the zip archive.")
    table = replace(source, path=parts[".dbf"])
    names, shapes = _names(table, property, _code_page(_text(parts.get(".cpg")))), _shapes(parts[".shp"])
    records = struct.unpack_from("<I", parts[".dbf"].read_bytes(), 4)[0]
    if records != len(shapes):
        raise InputError(
            f"its .shp file has {len(shapes):,} shapes, but its .dbf file has {records:,} rows, so names could land on "
            "the wrong areas. Get the file again."
        )
    features = [replace(shapes[row - 1], name=name) for row, name in names.items()]
    return Layer(features, bool(re.search(r"\bPROJ(CS|CRS|ECTEDCRS)\b", _text(parts.get(".prj")), re.I)))


def _text(path: Path | None) -> str:
    return path.read_bytes().decode("ascii", "ignore").strip() if path else ""


def _code_page(text: str) -> str | None:
    """The encoding that a .cpg file names, as in UTF-8, 1252, ANSI 1251 or 88591."""
    name = re.sub(r"^(ANSI|OEM)\s*", "", text, flags=re.I)
    name = re.sub(r"^(?:ISO)?[ _-]?8859[ _-]?", "iso8859-", name, flags=re.I)
    try:
        return codecs.lookup(f"cp{name}" if name.isdecimal() else name).name
    except (LookupError, ValueError):
        return None


def _names(table: Source, property: str, code_page: str | None) -> dict[int, object]:
    """By row, counted from 1. UTF-8 is tried before the .cpg file's encoding, since other text is hardly ever valid
    UTF-8, and a .cpg file is often left as it was found."""

    def read(encoding: str | None) -> dict[int, object]:
        source = replace(table, file=table.file.model_copy(update={"encoding": encoding}))
        column = find_property(property, read_dbase(replace(source, names_only=True)).names)
        contents = read_dbase(replace(source, wanted=[column]))
        return dict(zip(contents.rows.tolist(), contents.columns[column].cells.to_pylist(), strict=True))

    if code_page and not table.file.encoding:
        with contextlib.suppress(InputError):
            return read("utf-8")
    return read(table.file.encoding or code_page)


def _shapes(path: Path) -> list[Feature]:
    try:
        with path.open("rb") as stream, warnings.catch_warnings(action="ignore"):
            return [_feature(shape) for shape in shapefile.Reader(shp=stream).iterShapes()]
    except (shapefile.ShapefileException, struct.error, LookupError, ValueError):
        raise InputError("its .shp file is damaged or cut short. Get the file again.") from None


def _feature(shape: shapefile.Shape | None) -> Feature:
    if shape is None or shape.shapeType == shapefile.NULL:
        return Feature(None)
    if shape.shapeTypeName.startswith("POLYGON"):
        return Feature(None, [polygon_of(np.split(np.array(shape.points, float), list(shape.parts)[1:]))])
    if shape.shapeType == shapefile.MULTIPATCH:
        return Feature(None, other_shapes={"3D surfaces"})
    return Feature(None, other_shapes={"points" if "POINT" in shape.shapeTypeName else "lines"})
