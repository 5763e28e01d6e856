"""The geometry and the chart of maps, on synthetic shapes."""

import io
import itertools
import math
import re
from collections import Counter
from xml.etree import ElementTree

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from PIL import Image

from burdenflow.config.report import Report
from burdenflow.readers.map_files import Outlines
from burdenflow.report.base_map import BaseMap, signed_area
from burdenflow.report.blocks import Figure
from burdenflow.report.charts.choropleth import MOST_CLASSES, Choropleth, class_breaks, class_colours, class_of
from burdenflow.report.charts.common import Scale
from burdenflow.report.drawing import draw_figure
from burdenflow.report.edition import Edition
from burdenflow.report.map_projection import flatten
from burdenflow.report.map_simplification import MOST_POINTS, simplify


def box(left, bottom, right, top):
    return np.array([(left, bottom), (right, bottom), (right, top), (left, top), (left, bottom)], float)


def base_map(areas, in_degrees=False, others=()):
    return BaseMap.of(Outlines(areas, list(others), in_degrees, [], [], {}, 0, 0, {}))


def sizes(base):
    return {shape.level: sum(map(signed_area, shape.rings)) for shape in base.shapes}


def ragged_grid(side, points, seed):
    """Cells whose inner borders wander, each starting anywhere and running either way. The rim is straight."""
    random, along, borders, cells = np.random.default_rng(seed), np.linspace(0, 1, points)[:, None], {}, {}

    def border(start, end):
        if (end, start) in borders:
            return borders[end, start][::-1]
        is_outer = any(a == b and a in (0, side) for a, b in zip(start, end, strict=True))
        wander = random.normal(0, 0.04 / points**0.5, (points, 2)).cumsum(axis=0) * 4 * along * (1 - along)
        return borders.setdefault((start, end), start + along * np.subtract(end, start) + wander * (not is_outer))

    for x, y in itertools.product(range(side), repeat=2):
        corners = itertools.pairwise(map(tuple, box(x, y, x + 1, y + 1)))
        ring = np.vstack([border(*ends)[:-1] for ends in corners])
        ring = np.roll(ring, random.integers(len(ring)), axis=0)[:: random.choice([1, -1])]
        cells[f"{x} {y}"] = [[np.vstack([ring, ring[:1]])]]
    return cells


@pytest.mark.parametrize("latitude", [0, 47, -60, 78])
def test_a_degree_of_longitude_shrinks_with_the_cosine_of_the_latitude(latitude):
    base = base_map({"A": [[box(10, latitude - 0.05, 10.1, latitude + 0.05)]]}, in_degrees=True)
    width, height = np.ptp(base.shapes[0].rings[0], axis=0)
    assert width / height == pytest.approx(math.cos(math.radians(latitude)), rel=0.01)


@pytest.mark.parametrize(
    "boxes",
    [
        [(30, 45, 100, 70), (100, 50, 190, 75)],
        [(-180, -90, 180, -70)],
        [(-170, 10, -60, 70), (-10, -35, 50, 60), (110, -45, 180, -10)],
    ],
)
def test_areas_keep_their_size_on_the_sphere(boxes):
    flat = flatten([[[box(*each)]] for each in boxes])
    for (west, south, east, north), [[ring]] in zip(np.radians(boxes), flat, strict=True):
        assert signed_area(ring) == pytest.approx((east - west) * (np.sin(north) - np.sin(south)), rel=0.001)


@pytest.mark.parametrize(
    "crossing",
    [
        [[box(179, -17, -179, -16)]],
        [[box(179, -17, 181, -16)]],
        [[box(179, -17, 180, -16)], [box(-180, -17, -179, -16)]],
    ],
)
def test_the_180th_meridian_is_like_any_other(crossing):
    there = base_map({"A": crossing, "B": [[box(-178, -19, -177, -18)]]}, in_degrees=True)
    here = base_map({"A": [[box(-1, -17, 1, -16)]], "B": [[box(2, -19, 3, -18)]]}, in_degrees=True)
    assert (there.width, there.height) == pytest.approx((here.width, here.height), abs=2)
    assert sizes(there) == pytest.approx(sizes(here), rel=0.002)
    [one_piece], [south_east] = (shape.rings for shape in there.shapes)
    assert (south_east.min(axis=0) > one_piece.max(axis=0)).all()


def test_a_ring_around_a_pole_encloses_the_cap():
    ring = np.array([(longitude, 80.0) for longitude in [*range(-175, 180, 10), -175]])
    [[[flat]]] = flatten([[[ring]]])
    assert signed_area(flat) == pytest.approx(2 * np.pi * (1 - np.sin(np.radians(80))), rel=0.001)


def test_holes_and_islands_in_any_order_and_direction():
    touching = np.array([(0, 5), (1, 4), (1, 6), (0, 5)], float)
    rings = [box(0, 0, 10, 10), box(2, 2, 8, 8), box(4, 4, 6, 6), box(11, 0, 12, 1), touching]
    for order, directions in enumerate(itertools.product([1, -1], repeat=5)):
        turned = [ring[::step] for ring, step in zip(rings, directions, strict=True)]
        base = base_map({"A": [turned[order % 5 :] + turned[: order % 5]]})
        assert sizes(base)["A"] == (100 - 36 + 4 + 1 - 1) * 330**2


@settings(max_examples=10, deadline=None, derandomize=True)
@given(st.integers(0, 1000), st.integers(2, 4))
def test_simplified_neighbours_leave_no_gap(seed, side):
    base = base_map(ragged_grid(side, 600, seed))
    edges = Counter(
        edge for shape in base.shapes for ring in shape.rings for edge in itertools.pairwise(map(tuple, ring.tolist()))
    )
    unshared = [(start, end) for start, end in edges if (end, start) not in edges]
    assert all(any(a == b and a in (20, 3980) for a, b in zip(*edge, strict=True)) for edge in unshared)
    assert sum(sizes(base).values()) == 3960**2
    assert len(edges) < side**2 * 600


def test_no_point_is_further_than_the_tolerance_from_the_simplified_ring():
    [ring] = ragged_grid(3, 300, 1)["1 1"][0]
    [simple] = simplify([ring], 0.01)
    start, step = simple[:-1, None], np.diff(simple, axis=0)[:, None]
    along = np.clip(((ring - start) * step).sum(axis=2) / (step**2).sum(axis=2), 0, 1)
    assert 0.005 < np.linalg.norm(ring - start - along[..., None] * step, axis=2).min(axis=0).max() <= 0.01
    assert len(simple) < len(ring) / 5


def test_a_detailed_map_gets_small():
    base = base_map(ragged_grid(10, 500, 1))
    assert len(base.shapes) == 100
    assert sum(len(ring) for shape in base.shapes for ring in shape.rings) <= MOST_POINTS


def test_a_tiny_area_is_a_dot_on_top():
    speck = box(5, 5, 5.000001, 5.000001)
    base = base_map({"tiny": [[speck]], "around": [[box(0, 0, 10, 10), speck]]})
    assert (base.dots, base.shapes[-1].level) == (["tiny"], "tiny")
    assert base.shapes[-1].rings[0][:-1].mean(axis=0) == pytest.approx((2000, 2000), abs=1)


def test_other_outlines_are_drawn_unless_they_dwarf_the_levels():
    areas = {"A": [[box(0, 0, 1, 1)]]}
    assert list(sizes(base_map(areas, others=[[box(1, 0, 2, 1)]]))) == [None, "A"]
    assert sizes(base_map(areas, others=[[box(1, 0, 20, 1)]])) == {"A": 3960**2}


def test_a_projected_file_as_svg_paths():
    assert base_map({"A": [[box(500_000, 0, 700_000, 100_000)[::-1]]]}).for_script() == {
        "viewBox": "0 0 4000 2020",
        "paths": [["A", "M20 2000l0-1980 3960 0 0 1980z"]],
    }


@settings(max_examples=100, deadline=None, derandomize=True)
@given(st.lists(st.integers(-(10**6), 10**6), min_size=1, max_size=5), st.integers(-9, 3))
def test_every_value_lies_within_its_class(digits, power):
    values = [round(each * 10.0**power, 12) for each in digits]
    breaks = class_breaks(values)
    assert 1 <= len(breaks) - 1 <= MOST_CLASSES
    for value in values:
        place = class_of(value, breaks)
        assert breaks[place] <= value < breaks[place + 1] or value == breaks[-1]


@pytest.mark.parametrize("count", range(2, MOST_CLASSES + 1))
def test_each_class_is_darker_in_grey_than_the_last(count):
    greys = [Image.new("RGB", (1, 1), colour).convert("L").getpixel((0, 0)) for colour in class_colours(count)]
    assert np.diff(greys).max() < -15


def drawn(values, language="en", **keys):
    base = base_map({name: [[box(place, 0, place + 1, 1)]] for place, name in enumerate("ABCD")})
    chart = Choropleth(base, values, Scale("<b>&$a_b$\x07", percent=True), "No estimate", "Withheld", **keys)
    svg, png = draw_figure(Figure("map", "", "", chart, pd.DataFrame()), Edition(Report(language=language)))
    return svg, png, [text.text for text in ElementTree.fromstring(svg).iterfind(".//{*}text")]


def test_each_area_has_the_colour_of_its_class():
    _, png, texts = drawn({"A": 0.31, "B": 0.05, "C": 0.2, "D": 0.19}, breaks=[0, 0.1, 0.2, 0.3, 0.4])
    image = Image.open(io.BytesIO(png)).convert("RGB")
    found = [image.getpixel((image.width * (2 * place + 1) // 8, image.height - 100)) for place in range(4)]
    assert [f"#{bytes(colour).hex()}" for colour in found] == [class_colours(4)[place] for place in (3, 0, 2, 1)]
    assert texts == ["<b>&$a_b$", "0%", "10%", "20%", "30%", "40%"]


def test_a_withheld_value_leaves_no_trace_and_the_bytes_repeat():
    values = {"A": 0.101, "B": 0.124, "D": math.nan}
    first, second = (drawn(values | {"C": secret}, "es", withheld=frozenset("C")) for secret in (0.11, 0.9))
    assert first == second
    svg, _, texts = first
    assert texts[-2:] == ["Withheld", "No estimate"]
    assert "10,5\xa0%" in texts
    assert sorted(Counter(re.findall(r"fill\W+url\((.*?)\)", svg)).values()) == [2, 2]


def test_given_breaks_that_leave_a_value_out_are_replaced():
    assert drawn({"A": 0.1, "B": 0.6}, breaks=[0, 0.1, 0.2])[2][-2] == "60%"


def test_a_map_without_values_has_no_scale():
    assert drawn({}, reference=(0.1, "Nation"))[2] == ["No estimate"]
