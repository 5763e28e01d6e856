"""Read the areas' outlines from GeoJSON, TopoJSON or a zipped shapefile, and match them to a group's levels."""

import re
import tempfile
import zipfile
from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from pathlib import Path, PurePosixPath

import numpy as np

from burdenflow.config.files import FileSpec
from burdenflow.errors import InputError, listing, located
from burdenflow.notation.codes import code_of, level_key, matches
from burdenflow.readers import archives
from burdenflow.readers.failures import explained
from burdenflow.readers.integrity import check_checksum, is_web_page
from burdenflow.readers.map_json import read_json
from burdenflow.readers.map_layer import Layer, Polygon
from burdenflow.readers.map_shapefile import ENDINGS, read_shapefile
from burdenflow.readers.source import Source, pick

_MAP_ENDINGS = (".shp", ".geojson", ".topojson", ".json")
_TABLE_KEYS = ("sheet", "delimiter", "decimal", "header_row", "rows", "fill_down", "layout")
_FORMATS = "Give GeoJSON, TopoJSON or a zipped shapefile. QGIS and mapshaper convert other formats."


@dataclass(frozen=True)
class Outlines:
    by_level: dict[str, list[Polygon]]
    others: list[Polygon]
    """The outlines that belong to no level."""
    in_degrees: bool
    """Whether x and y are longitude and latitude."""
    levels_without_outline: list[str]
    outlines_without_level: list[str]
    """Their names in the file."""
    joined: dict[str, int]
    """The levels that are made of several features, with the number of those."""
    unnamed: int
    """How many outlines have no name."""
    without_polygon: int
    """How many features are empty, or only points or lines."""
    detected: dict[str, str]
    """The format, the encoding and so on."""


def read_outlines(file: FileSpec, property: str, levels: Sequence[str], labels: Mapping[str, str]) -> Outlines:
    """`property` names each feature's area, and `labels` turns those names into levels where the two differ."""
    source = Source(file, Path(file.path), None)
    with located(file.path):
        with explained(source), tempfile.TemporaryDirectory(prefix="burdenflow-") as folder:
            layer = _read_layer(source, property, Path(folder))
        return _match(layer, property, levels, labels, source.detected)


def _read_layer(source: Source, property: str, folder: Path) -> Layer:
    if not source.path.is_file():
        raise InputError("there is no such file. Paths are relative to the project folder.")
    check_checksum(source.file, source.path)
    for key in source.file.given(*_TABLE_KEYS):
        raise InputError(f"`{key}` does not apply to a map. Remove it.")
    layer, start = source.file.member, _start(source.path)
    if start.startswith(b"\x1f\x8b"):
        source.detected["format"] = "gzip"
        archives.unpack(source, "gzip", folder / "map")
        source = replace(source, path=folder / "map")
    elif start.startswith(b"PK"):
        source.detected["format"] = "zip"
        parts, layer = _unzip(source, folder)
        if ".shp" in parts:
            return read_shapefile(source, parts, property)
        source = replace(source, path=parts[".json"])
    _check_is_json(_start(source.path))
    return read_json(source, property, layer)


def _start(path: Path) -> bytes:
    with path.open("rb") as stream:
        return stream.read(1024)


def _unzip(source: Source, folder: Path) -> tuple[dict[str, Path], str | None]:
    """The chosen map's files by their endings, and `member` if it is left to choose a layer inside them."""
    with zipfile.ZipFile(source.path) as archive:
        every = [name.replace("\\", "/") for name in archive.namelist()]
    names = [PurePosixPath(name) for name in every if not re.search(r"(^|/)(__MACOSX/|\.[^./])", name)]
    maps = [name for name in names if name.suffix.lower() in _MAP_ENDINGS]
    if not maps:
        raise InputError(f"it holds no map, only {listing(names) or 'an empty list of files'}. {_FORMATS}")
    given, layer = source.file.member, None
    # The folder and the ending may be left out.
    meant = [name for name in maps if given and matches(given, [str(name), name.name, name.stem])]
    if given and not meant and len(maps) == 1 and maps[0].suffix.lower() != ".shp":
        given, layer = None, given
    chosen = PurePosixPath(pick("member", None if meant else given, [str(name) for name in meant or maps], "map"))
    members = {".json": chosen}
    if chosen.suffix.lower() == ".shp":
        stem = str(chosen.with_suffix("")).casefold()
        members = {ending: name for name in names for ending in ENDINGS if str(name).casefold() == stem + ending}
    for ending, name in members.items():
        file = source.file.model_copy(update={"member": str(name)})
        archives.unpack(replace(source, file=file), "zip", folder / f"map{ending}")
    source.detected["member"] = str(chosen)
    return {ending: folder / f"map{ending}" for ending in members}, layer


def _check_is_json(start: bytes) -> None:
    if not start:
        raise InputError("it is empty. Get the file again.")
    if is_web_page(start):
        raise InputError("it is a web page, and no map. The download probably failed: get the file again.")
    if start.startswith(b"\0\0\x27\x0a"):
        raise InputError(
            "it is only one part of a shapefile. Put the .shp, .dbf, .prj and .cpg files of that name into one zip "
            "archive, and give its path."
        )
    if not start.lstrip(b"\xef\xbb\xbf\xff\xfe\0 \t\r\n").startswith(b"{"):
        raise InputError(f"it is not a map in a format that burdenflow reads. {_FORMATS}")


def _match(
    layer: Layer, property: str, levels: Sequence[str], labels: Mapping[str, str], detected: dict[str, str]
) -> Outlines:
    drawn = [
        (_name(feature.name), kept) for feature in layer.features if (kept := list(filter(None, feature.polygons)))
    ]
    if not drawn:
        kinds = " and ".join(sorted({kind for feature in layer.features for kind in feature.other_shapes}))
        raise InputError(
            f"it holds {kinds or 'empty shapes'}, and no polygons. A map needs each area's outline: "
            "get the file of the areas themselves."
        )
    names = list(dict.fromkeys(name for name, _ in drawn if name))
    renamed = {level_key(name): level for name, level in labels.items()}
    if renamed and not renamed.keys() & set(map(level_key, names)):
        raise InputError(
            f"`labels` renames {listing(labels)}, but the property {property} holds {listing(names) or 'nothing'}. "
            "Write the file's name or code on the left, and the level on the right."
        )
    spelled = {level_key(level): level for level in levels}
    level_of = {name: spelled.get(level_key(renamed.get(level_key(name), name))) for name in names}
    found: dict[str | None, list[Polygon]] = {}
    for name, polygons in drawn:
        found.setdefault(level_of.get(name), []).extend(polygons)
    by_level = {level: found[level] for level in levels if level in found}
    if not by_level:
        raise InputError(
            f"none of its areas matches a level. The property {property} holds {listing(names) or 'nothing'}, and the "
            f"levels are {listing(levels)}. Choose another `property`, or translate the names under `labels`."
        )
    features = Counter(level_of.get(name) for name, _ in drawn)
    return Outlines(
        by_level,
        others=found.get(None, []),
        in_degrees=not layer.says_projected and _in_degrees([each for _, polygons in drawn for each in polygons]),
        levels_without_outline=[level for level in levels if level not in by_level],
        outlines_without_level=[name for name in names if level_of[name] is None],
        joined={level: features[level] for level in by_level if features[level] > 1},
        unnamed=sum(not name for name, _ in drawn),
        without_polygon=len(layer.features) - len(drawn),
        detected=detected,
    )


def _name(value: object) -> str:
    return "" if value is None else value.strip() if isinstance(value, str) else code_of(str(value))


def _in_degrees(polygons: list[Polygon]) -> bool:
    """Whether coordinates are longitudes and latitudes, in a file whose .prj or `crs` names no projection.

    They are if every x lies within ±360 and every y within ±90. Projected metres or feet are far larger.
    """
    sizes = np.abs(np.concatenate([ring for polygon in polygons for ring in polygon]))
    x, y = sizes[:, 0].max(), sizes[:, 1].max()
    if x <= 90 and 90.001 < y <= 180 and sizes[:, 1].min() > 20:
        raise InputError(
            "its coordinates seem to give the latitude first, which would mirror the map. Export it again with the "
            "longitude first, or, if it is projected, with the name of its projection."
        )
    return bool(x <= 360.001 and y <= 90.001)
