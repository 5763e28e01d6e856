"""Synthetic map files in each format."""

import gzip
import io
import json
import zipfile

import pytest
import shapefile

from burdenflow.config.files import FileSpec
from burdenflow.errors import InputError
from burdenflow.readers.map_files import read_outlines

LEFT = [[1, 0], [1, 1], [0, 1], [0, 0], [1, 0]]
RIGHT = [[1, 1], [1, 0], [2, 0], [2, 1], [1, 1]]
POINT = {"type": "Point", "coordinates": [0, 0]}


def polygon(*rings):
    return {"type": "Polygon", "coordinates": list(rings)}


def geojson(*features, **more):
    listed = [{"type": "Feature", "properties": {"name": name}, "geometry": shape} for name, shape in features]
    return json.dumps({"type": "FeatureCollection", "features": listed, **more}, ensure_ascii=False)


def topojson(*layers):
    """Two squares that share the first arc, in steps of 0.5 and 0.25 from (10, 20)."""
    areas = [
        {"type": "Polygon", "id": 1, "arcs": [[0, 1]], "properties": {"name": "A"}},
        {"type": "MultiPolygon", "id": 2, "arcs": [[[-1, 2]]], "properties": {"name": "B"}},
        {"type": None, "properties": {"name": "C"}},
    ]
    objects = {name: {"type": "GeometryCollection", "geometries": areas} for name in layers}
    return json.dumps(
        {
            "type": "Topology",
            "transform": {"scale": [0.5, 0.25], "translate": [10, 20]},
            "arcs": [[[2, 0], [0, 4]], [[2, 4], [-2, 0], [0, -4], [2, 0]], [[2, 0], [2, 0], [0, 4], [-2, 0]]],
            "objects": objects | {"towns": POINT},
        }
    )


def shapefile_parts(names=("A", "B"), encoding="utf-8", stem="areas", draw="poly"):
    parts = {ending: io.BytesIO() for ending in ("shp", "shx", "dbf")}
    with shapefile.Writer(**parts, encoding=encoding) as writer:
        writer.field("NAME", "C", 20)
        for name, ring in zip(names, [LEFT, RIGHT, None], strict=False):
            getattr(writer, draw)([ring]) if ring else writer.null()
            writer.record(name)
    return {f"{stem}.{ending}": part.getvalue() for ending, part in parts.items()}


def zipped(files):
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w") as archive:
        for name, part in files.items():
            archive.writestr(name, part)
    return content.getvalue()


TWO = geojson(("A", polygon(LEFT)), ("B", polygon(RIGHT)))
PARTS = shapefile_parts()


@pytest.fixture
def outlines(tmp_path):
    def save_and_read(content, levels=("A", "B"), property="name", labels=None, **keys):
        (tmp_path / "areas").write_bytes(content if isinstance(content, bytes) else content.encode())
        return read_outlines(FileSpec(path=str(tmp_path / "areas"), **keys), property, levels, labels or {})

    return save_and_read


def rings(found, level):
    return [ring.tolist() for each in found.by_level[level] for ring in each]


@pytest.mark.parametrize(
    "content",
    [
        TWO,
        TWO.encode("utf-8-sig"),
        TWO.encode("utf-16"),
        gzip.compress(TWO.encode()),
        zipped({"areas.geojson": TWO, "readme.txt": ""}),
        zipped(PARTS),
        zipped({f"In/{name.upper()}": part for name, part in PARTS.items()} | {"__MACOSX/._areas.shp": ""}),
        geojson(("a ", polygon(LEFT[:-1])), ("B", polygon([[*RIGHT[0], 7], *RIGHT[1:]]))),
    ],
    ids=["plain", "marked", "utf-16", "gzip", "zip", "shapefile", "in a folder", "unclosed, with a height"],
)
def test_every_format_gives_the_same_outlines(outlines, content):
    found = outlines(content)
    assert (rings(found, "A"), rings(found, "B"), found.in_degrees) == ([LEFT], [RIGHT], True)


def test_quantised_arcs_are_scaled_reversed_and_joined(outlines):
    found = outlines(topojson("areas"), ["A", "B", "C"])
    assert [rings(found, "A"), rings(found, "B")] == [[[[x + 10, y + 20] for x, y in ring]] for ring in (LEFT, RIGHT)]
    assert (found.levels_without_outline, found.without_polygon) == (["C"], 1)


def test_member_chooses_a_layer_or_a_shapefile(outlines):
    layers = topojson("states", "counties")
    for content in (layers, zipped({"all.topojson": layers})):
        assert outlines(content, member="counties").detected["layer"] == "counties"
    both = zipped(PARTS | shapefile_parts(("B", "A"), stem="more/swapped"))
    for member in ("swapped", "swapped.shp", "more/swapped.shp"):
        assert rings(outlines(both, member=member), "A") == [RIGHT]


def test_names_match_as_levels_do_and_the_rest_is_listed(outlines):
    left, collection = polygon(LEFT), {"type": "GeometryCollection", "geometries": [POINT, polygon(RIGHT)]}
    features = [("MERIDA", left), ("Mérida", collection), (7.0, left), ("09", left), ("NA", left), ("Sea", left)]
    content = geojson(*features, (None, left), ("Void", None), ("Town", POINT))
    found = outlines(content, ["Mérida", "07", "North", "NA", "Void"], labels={"9": "north"})
    assert list(found.by_level) == ["Mérida", "07", "North", "NA"]
    assert (rings(found, "Mérida"), found.joined) == ([LEFT, RIGHT], {"Mérida": 2})
    assert (found.levels_without_outline, found.outlines_without_level) == (["Void"], ["Sea"])
    assert (len(found.others), found.unnamed, found.without_polygon) == (2, 1, 2)


def test_the_id_can_name_the_areas(outlines):
    assert list(outlines(topojson("areas"), ["01", "02"], "id").by_level) == ["01", "02"]


@pytest.mark.parametrize(
    ("name", "encoding", "page", "keys"),
    [
        ("Łódź", "utf-8", "UTF-8", {}),
        ("Łódź", "utf-8", "1252", {}),
        ("Łódź", "cp1250", "ANSI 1250\r\n", {}),
        ("Łódź", "iso8859-2", "88592", {}),
        ("Łódź", "cp852", "1252", {"encoding": "cp852"}),
        ("Mérida", "cp1252", "", {}),
    ],
)
def test_a_shapefile_s_encoding(outlines, name, encoding, page, keys):
    found = outlines(zipped(shapefile_parts((name, "B", "C"), encoding) | {"areas.cpg": page}), [name, "C"], **keys)
    assert (rings(found, name), found.levels_without_outline) == ([LEFT], ["C"])


def test_json_in_an_old_encoding(outlines):
    assert outlines(geojson(("Mérida", polygon(LEFT))).encode("cp1252"), ["Mérida"]).by_level
    assert outlines(geojson(("Łódź", polygon(LEFT))).encode("cp1250"), ["Łódź"], encoding="cp1250").by_level


def test_a_deleted_record_does_not_shift_the_names(outlines):
    found = outlines(zipped(PARTS | {"areas.dbf": PARTS["areas.dbf"].replace(b" A  ", b"*A  ")}))
    assert (rings(found, "B"), found.levels_without_outline) == ([RIGHT], ["A"])


@pytest.mark.parametrize(
    ("content", "in_degrees"),
    [
        (geojson(("A", polygon(LEFT)), crs={"properties": {"name": "urn:ogc:def:crs:EPSG::27700"}}), False),
        (geojson(("A", polygon(LEFT)), crs={"properties": {"name": "EPSG:4269"}}), True),
        (geojson(("A", polygon([[x * 1e5, y * 1e5] for x, y in LEFT]))), False),
        (geojson(("A", polygon([[x + 190, y] for x, y in LEFT]))), True),
        (zipped(PARTS | {"areas.prj": 'PROJCS["Grid",GEOGCS["Globe"]]'}), False),
        (zipped(PARTS | {"areas.prj": 'GEOGCS["Globe"]'}), True),
    ],
    ids=range(6),
)
def test_degrees_are_told_from_projected_coordinates(outlines, content, in_degrees):
    assert outlines(content).in_degrees is in_degrees


REFUSALS = [
    (TWO, {"property": "code"}, "no property 'code'.*: name"),
    (zipped(PARTS), {"property": "code"}, "no property 'code'.*: NAME"),
    (TWO, {"levels": ["X", "Y"]}, "holds A, B, and the levels are X, Y"),
    (TWO, {"labels": {"X": "A"}}, "`labels` renames X"),
    (TWO, {"member": "areas"}, "`member` does not apply"),
    (TWO, {"sheet": "areas"}, "`sheet` does not apply"),
    (TWO, {"sha256": "0" * 64}, "its sha256 is"),
    (TWO[:-9], {}, "stops being JSON"),
    (geojson(), {}, "no shapes"),
    (geojson(("A", POINT)), {}, "points, and no polygons"),
    (geojson(("A", polygon([[0, 0], [1, None], [1, 1]]))), {}, "not a number"),
    (geojson(("A", polygon([[y + 47, x - 122] for x, y in LEFT]))), {}, "latitude first"),
    (topojson("states", "counties"), {}, "more than one layer: states, counties"),
    (topojson("areas").replace("-1, 2", "-9, 2"), {}, "not laid out"),
    (zipped(shapefile_parts(draw="line")), {}, "lines, and no polygons"),
    (zipped(PARTS | shapefile_parts(stem="other")), {}, "more than one map: areas.shp, other.shp"),
    (zipped({"areas.shp": PARTS["areas.shp"]}), {}, "no .dbf file"),
    (zipped(PARTS | {"areas.shp": PARTS["areas.shp"][:-30]}), {}, "damaged or cut short"),
    (zipped(PARTS | {"areas.dbf": shapefile_parts("ABC")["areas.dbf"]}), {}, "2 shapes, but .* 3 rows"),
    (zipped(PARTS | {"areas.dbf": b""}), {}, "[Gg]et the file again"),
    (zipped(PARTS)[:-40], {}, "cut short"),
    (zipped({"areas.kml": ""}), {}, "no map, only areas.kml"),
    (PARTS["areas.shp"], {}, "one part of a shapefile"),
    ('{"rings": []}', {}, "neither a GeoJSON"),
    ("<html>", {}, "web page"),
    ("name,x,y", {}, "not a map"),
    ("", {}, "empty"),
]


@pytest.mark.parametrize(("content", "keys", "message"), REFUSALS, ids=[message for *_, message in REFUSALS])
def test_a_bad_file_is_refused_by_name(outlines, content, keys, message):
    with pytest.raises(InputError, match=f"areas: .*{message}"):
        outlines(content, **keys)
