"""The areas' outlines, ready to draw: flat, simplified, and on a grid of whole numbers with y running down."""

from collections import Counter
from dataclasses import dataclass
from itertools import pairwise
from typing import Self

import numpy as np

from burdenflow.readers.map_files import Outlines
from burdenflow.readers.map_layer import Polygon, Ring
from burdenflow.report.map_projection import flatten
from burdenflow.report.map_simplification import simplify

SIZE = 4000  # the longer side. On the page, one unit is about a tenth of a point.
TOLERANCE = 2
SMALLEST_ISLAND = 4  # from end to end
SMALLEST_AREA = 24**2  # a smaller area is drawn as a dot
DOT = 20  # a dot's radius, and the margin that leaves room for one
LEAST_SPREAD = 1 / 3


@dataclass(frozen=True)
class Shape:
    level: str | None
    """None for the outlines that belong to no level."""
    rings: list[Ring]
    """Holes run against the rings around them, so SVG's default rule fills them correctly."""
    is_dot: bool = False

    @property
    def svg_path(self) -> str:
        steps = ((ring[0], " ".join(map(str, np.diff(ring[:-1], axis=0).ravel()))) for ring in self.rings)
        return "".join(f"M{x} {y}l{rest}z" for (x, y), rest in steps).replace(" -", "-")


@dataclass(frozen=True)
class BaseMap:
    width: int
    height: int
    shapes: list[Shape]
    """In the order of drawing, from large to small, so that no area hides a smaller one."""

    @classmethod
    def of(cls, outlines: Outlines) -> Self:
        levels: list[str | None] = [*outlines.by_level, None]
        areas, (width, height) = _on_the_grid(_flat_areas(outlines))
        visible = [_visible_rings(area) for area in areas]
        simple = iter(simplify([ring for rings in visible for ring in rings], TOLERANCE))
        shapes = [_shape(level, [next(simple) for _ in rings]) for level, rings in zip(levels, visible, strict=False)]
        shapes.sort(key=lambda shape: (shape.level is not None, shape.is_dot, -sum(map(signed_area, shape.rings))))
        return cls(width, height, [shape for shape in shapes if shape.rings])

    @property
    def dots(self) -> list[str]:
        """The levels that are too small to see, and are drawn as dots."""
        return [shape.level for shape in self.shapes if shape.is_dot and shape.level is not None]

    def for_script(self) -> dict[str, object]:
        """As JSON: an SVG viewBox, and pairs of a level and its path, in the order of drawing."""
        return {
            "viewBox": f"0 0 {self.width} {self.height}",
            "paths": [[shape.level, shape.svg_path] for shape in self.shapes],
        }


def signed_area(ring: Ring) -> float:
    x, y = (ring - ring[0]).T
    return float((x[:-1] * y[1:] - x[1:] * y[:-1]).sum()) / 2


def _flat_areas(outlines: Outlines) -> list[list[Polygon]]:
    """The levels' areas, and then the other outlines, unless those would shrink the levels to a corner of the map."""
    matched = list(outlines.by_level.values())
    if outlines.others:
        every = [*matched, outlines.others]
        flat = flatten(every) if outlines.in_degrees else every
        own, whole = (np.ptp(_corners(areas), axis=0).max() for areas in (flat[:-1], flat))
        if own >= LEAST_SPREAD * whole:
            return flat
    return flatten(matched) if outlines.in_degrees else matched


def _corners(areas: list[list[Polygon]]) -> np.ndarray:
    x, y = np.concatenate([ring for area in areas for polygon in area for ring in polygon]).T
    return np.array([(x.min(), y.min()), (x.max(), y.max())])


def _on_the_grid(areas: list[list[Polygon]]) -> tuple[list[list[Polygon]], list[int]]:
    (left, bottom), (right, top) = _corners(areas)
    scale = (SIZE - 2 * DOT) / (max(right - left, top - bottom) or 1)
    moved = [[[(ring - (left, top)) * (scale, -scale) + DOT for ring in rings] for rings in area] for area in areas]
    return moved, [round(side * scale) + 2 * DOT for side in (right - left, top - bottom)]


def _visible_rings(area: list[Polygon]) -> list[Ring]:
    """Without the islands and holes that are too small to see. The largest ring always stays."""
    spans = [[max(np.ptp(ring[:, 0]), np.ptp(ring[:, 1])) for ring in polygon] for polygon in area]
    least = min(SMALLEST_ISLAND, max(map(max, spans)))
    kept = (
        [ring for ring, span in zip(rings, own, strict=True) if span >= least]
        for rings, own in zip(area, spans, strict=True)
    )
    return [ring for polygon in kept for ring in _oriented(polygon)]


def _oriented(polygon: Polygon) -> Polygon:
    """Land with a positive signed area, and holes with a negative one. A hole lies inside an odd number of rings."""
    from matplotlib.path import Path

    areas = np.array([signed_area(ring) for ring in polygon])
    depths = np.zeros(len(polygon), int)
    if len(polygon) > 1:
        lows, highs = (np.array([limit(ring, axis=0) for ring in polygon]) for limit in (np.min, np.max))
        # Several points of each ring vote, since a hole may touch the ring around it.
        edges = [(ring, np.arange(7) * (len(ring) - 1) // 7) for ring in polygon]
        probes = np.array([(ring[places] + ring[places + 1]) / 2 for ring, places in edges])
        for ring, area, low, high in zip(polygon, areas, lows, highs, strict=True):
            boxed = (lows >= low - 1).all(axis=1) & (highs <= high + 1).all(axis=1) & (np.abs(areas) < abs(area))
            if boxed.any():
                inside = Path(ring).contains_points(probes[boxed].reshape(-1, 2))
                depths[boxed] += inside.reshape(-1, 7).mean(axis=1) > 0.5
    is_right = (areas > 0) == (depths % 2 == 0)
    return [ring if right else ring[::-1] for ring, right in zip(polygon, is_right, strict=True)]


def _shape(level: str | None, rings: list[Ring]) -> Shape:
    joined = _without_inner_borders([np.rint(ring).astype(int) for ring in rings])
    if level is None or sum(map(signed_area, joined)) >= SMALLEST_AREA:
        return Shape(level, joined)
    largest, angles = max(rings, key=signed_area), np.radians(np.arange(17) % 16 * 22.5)
    dot = (largest.min(axis=0) + largest.max(axis=0)) / 2 + DOT * np.column_stack([np.cos(angles), np.sin(angles)])
    # An archipelago keeps its other islands.
    beyond = [ring for ring in joined if np.hypot(*(ring - dot[:-1].mean(axis=0)).T).min() > DOT]
    return Shape(level, [*beyond, np.rint(dot).astype(int)], is_dot=True)


def _without_inner_borders(rings: list[Ring]) -> list[Ring]:
    """Join the parts of one area that touch. A border between two is an edge that is walked in both directions."""
    edges = Counter(edge for ring in rings for edge in pairwise(map(tuple, ring.tolist())))
    onward: dict[tuple[int, ...], list[tuple[int, ...]]] = {}
    for (start, end), times in edges.items():
        onward.setdefault(start, []).extend([end] * (times - edges[end, start]))
    joined = []
    for start, ends in onward.items():
        while ends:
            walk = [start, ends.pop()]
            while walk[-1] != start:
                walk.append(onward[walk[-1]].pop())
            joined.append(np.array(walk))
    return joined
