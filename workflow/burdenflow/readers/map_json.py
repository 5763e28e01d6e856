"""GeoJSON and TopoJSON files."""

import json
import re
from collections.abc import Iterator
from typing import Any

import numpy as np

from burdenflow.errors import InputError
from burdenflow.readers.map_layer import Feature, Layer, find_property, polygon_of
from burdenflow.readers.source import Source, pick

_OTHER_SHAPES = {"Point": "points", "MultiPoint": "points", "LineString": "lines", "MultiLineString": "lines"}
# Blocks of EPSG's and Esri's codes that hold only projections. For any other code, the coordinates decide.
_PROJECTIONS = (range(2000, 3800), range(3857, 3858), range(20000, 33000), range(102000, 104000))


def read_json(source: Source, property: str, layer: str | None) -> Layer:
    """`layer` chooses among the objects of a TopoJSON file."""
    try:
        content = json.loads(_text(source), object_hook=_with_polygons, strict=False)
        if content.get("type") == "Topology":
            source.detected["format"] = "TopoJSON"
            shapes, arcs = _topojson_shapes(content, layer, source), _arcs(content)
        else:
            source.detected["format"] = "GeoJSON"
            shapes, arcs = _geojson_shapes(content, layer), []
        properties = [_properties(shape) for shape in shapes]
        key = find_property(property, list(dict.fromkeys(name for own in properties for name in own)))
        features = [_feature(own.get(key), shape, arcs) for own, shape in zip(properties, shapes, strict=True)]
    except InputError:
        raise
    except json.JSONDecodeError as error:
        raise InputError(
            f"it stops being JSON at line {error.lineno:,}, column {error.colno:,}. "
            "It is damaged or cut short: get the file again."
        ) from None
    except (AttributeError, LookupError, RecursionError, TypeError, ValueError):
        raise InputError(
            "its shapes are not laid out as GeoJSON or TopoJSON requires, or a coordinate is not a number. "
            "Export it again from a mapping program, such as QGIS or mapshaper."
        ) from None
    code = re.search(r"(?:EPSG|ESRI)\b.*?([0-9]{4,6})\b", str(content.get("crs")), re.I)
    return Layer(features, code is not None and any(int(code[1]) in block for block in _PROJECTIONS))


def _text(source: Source) -> str:
    content = source.path.read_bytes()
    marked = json.detect_encoding(content)
    stated = source.file.encoding if marked == "utf-8" else marked
    # A wrong guess is safe here: it garbles a name, which is then listed as matching no level.
    for encoding in [stated] if stated else ["utf-8", "cp1252"]:
        try:
            text = content.decode(encoding)
        except UnicodeError:
            continue
        source.detected["encoding"] = encoding
        return text
    raise InputError(
        f"its text is not {stated or 'UTF-8 or Windows-1252'}. "
        "Name the encoding beside the path, as in {path: ..., encoding: cp1250}."
    )


def _with_polygons(item: dict[str, Any]) -> dict[str, Any]:
    """Turn coordinates into arrays while the file is parsed, since lists of them take ten times the memory."""
    if item.get("type") in ("Polygon", "MultiPolygon") and "coordinates" in item:
        item["coordinates"] = [polygon_of(rings) for rings in _parts(item, "coordinates")]
    return item


def _parts(geometry: dict[str, Any], key: str) -> list[Any]:
    given = geometry.get(key) or []
    return [given] if geometry["type"] == "Polygon" else given


def _geojson_shapes(content: dict[str, Any], layer: str | None) -> list[dict[str, Any]]:
    if content.get("type") not in ("FeatureCollection", "Feature"):
        raise InputError(
            "it is JSON, but neither a GeoJSON FeatureCollection nor TopoJSON. Export the areas, with their names, as "
            "GeoJSON. From an ArcGIS server, ask for f=geojson in place of f=json."
        )
    if layer:
        raise InputError("`member` does not apply to this file, since GeoJSON has only one layer. Remove it.")
    shapes = [content] if content["type"] == "Feature" else content["features"]
    if not shapes:
        raise InputError("it holds no shapes. Get the file again.")
    return shapes


def _topojson_shapes(content: dict[str, Any], layer: str | None, source: Source) -> list[dict[str, Any]]:
    objects = content["objects"]
    with_polygons = [
        name for name, item in objects.items() if any("Polygon" in each["type"] for each in _geometries(item))
    ]
    source.detected["layer"] = pick(
        "member", layer, with_polygons if with_polygons and not layer else [*objects], "layer"
    )
    chosen = objects[source.detected["layer"]]
    return chosen["geometries"] if chosen["type"] == "GeometryCollection" else [chosen]


def _arcs(topology: dict[str, Any]) -> list[np.ndarray]:
    """The stretches of border. A quantised file gives whole steps from each point to the next, to be scaled."""
    arcs = [np.array([point[:2] for point in arc], float).reshape(-1, 2) for arc in topology["arcs"]]
    if transform := topology.get("transform"):
        return [arc.cumsum(axis=0) * transform["scale"] + transform["translate"] for arc in arcs]
    return arcs


def _properties(shape: dict[str, Any]) -> dict[str, Any]:
    """Many files keep an area's code as its `id`, beside its properties."""
    return ({"id": shape["id"]} if "id" in shape else {}) | (shape.get("properties") or {})


def _geometries(item: dict[str, Any] | None) -> Iterator[dict[str, Any]]:
    if item and item.get("type") == "GeometryCollection":
        for inner in item["geometries"]:
            yield from _geometries(inner)
    elif item and item.get("type"):
        yield item


def _feature(name: object, shape: dict[str, Any], arcs: list[np.ndarray]) -> Feature:
    feature = Feature(name)
    for geometry in _geometries(shape.get("geometry") if "geometry" in shape or not arcs else shape):
        if geometry["type"] not in ("Polygon", "MultiPolygon"):
            feature.other_shapes.add(_OTHER_SHAPES[geometry["type"]])
        elif "coordinates" in geometry:
            feature.polygons += geometry["coordinates"]
        else:
            feature.polygons += [
                polygon_of([_joined(ring, arcs) for ring in part]) for part in _parts(geometry, "arcs")
            ]
    return feature


def _joined(ring: list[int], arcs: list[np.ndarray]) -> np.ndarray:
    """-1 stands for the first arc backwards, -2 for the second, and so on. Each starts where the one before ends."""
    stretches = [arcs[number] if number >= 0 else arcs[~number][::-1] for number in ring]
    return np.vstack([np.zeros((0, 2)), *stretches[:1], *(stretch[1:] for stretch in stretches[1:])])
