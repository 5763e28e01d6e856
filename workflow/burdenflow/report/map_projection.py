"""Lay longitudes and latitudes flat, so that areas keep their true sizes and nearly their true shapes.

A country gets Lambert's azimuthal equal-area projection, centred on its areas. That has no seam at the 180th meridian
or at the poles. Areas that spread over more than half the globe get Hammer's equal-area projection of the world.
"""

import numpy as np

from burdenflow.readers.map_layer import Polygon, Ring

LONGEST_EDGE = 1.0  # in degrees


def flatten(areas: list[list[Polygon]]) -> list[list[Polygon]]:
    """The same areas on a plane, with north at the top. The unit is the Earth's radius."""
    areas = [[[np.radians(_continuous(ring)) for ring in polygon] for polygon in area] for area in areas]
    # A sample of each area's points is enough to find the centre.
    samples = [np.concatenate([ring[:: 1 + len(ring) // 200] for rings in area for ring in rings]) for area in areas]
    directions = [_directions(sample) for sample in samples]
    x, y, z = middle = np.mean([(each.min(axis=0) + each.max(axis=0)) / 2 for each in directions], axis=0)
    if all((each @ middle > 0).all() for each in directions):
        centre = np.arctan2(y, x), np.arctan2(z, np.hypot(x, y))
        return [[[_azimuthal(ring, *centre) for ring in polygon] for polygon in area] for area in areas]
    meridian = _central_meridian([ring for area in areas for polygon in area for ring in polygon])
    return [[[_hammer(ring, meridian) for ring in polygon] for polygon in area] for area in areas]


def _continuous(ring: Ring) -> Ring:
    """Without jumps from 180 to −180, and with points along each long edge, so that a parallel can curve."""
    if np.abs(np.diff(ring[:, 0])).max() > 180:
        ring = _unwrapped(ring)
    steps = np.abs(np.diff(ring, axis=0))
    if steps.max() <= LONGEST_EDGE:
        return ring
    reached = np.append(0, np.maximum(np.ceil(steps.max(axis=1) / LONGEST_EDGE), 1).cumsum())
    return np.column_stack([np.interp(np.arange(reached[-1] + 1), reached, axis) for axis in ring.T])


def _unwrapped(ring: Ring) -> Ring:
    """Each edge goes the short way round, except along a pole or a band that spans the globe."""
    unwrapped = np.column_stack([np.unwrap(ring[:, 0], period=360), ring[:, 1]])
    first, last = unwrapped[0, 0], unwrapped[-1, 0]
    if abs(last - first) < 180:
        return unwrapped if np.ptp(unwrapped[:, 0]) > 1e-9 else ring
    if np.abs(ring[:, 1]).max() > 89.9:
        return ring
    pole = np.copysign(90, ring[:, 1].mean())  # the ring circles it
    return np.vstack([unwrapped, (last, pole), (first, pole), unwrapped[0]])


def _directions(points: np.ndarray) -> np.ndarray:
    longitude, latitude = points.T
    return np.column_stack(
        [np.cos(latitude) * np.cos(longitude), np.cos(latitude) * np.sin(longitude), np.sin(latitude)]
    )


def _azimuthal(ring: Ring, longitude: float, latitude: float) -> Ring:
    x, east, z = _directions(ring - (longitude, 0)).T
    north, up = z * np.cos(latitude) - x * np.sin(latitude), z * np.sin(latitude) + x * np.cos(latitude)
    return np.column_stack([east, north]) * np.sqrt(2 / (1 + up))[:, None]


def _hammer(ring: Ring, meridian: float) -> Ring:
    turns = np.round(((ring[:, 0].min() + ring[:, 0].max()) / 2 - meridian) / (2 * np.pi))
    return _azimuthal((ring - (meridian + 2 * np.pi * turns, 0)) * (0.5, 1), 0, 0) * (2, 1)


def _central_meridian(rings: list[Ring]) -> float:
    """Opposite the widest stretch of longitudes that has no land. Greenwich, if there is none."""
    taken = np.unique(np.floor(np.degrees(np.concatenate([ring[:, 0] for ring in rings]))) % 360)
    gaps = np.diff(taken, append=taken[0] + 360)
    return float(np.radians(taken[gaps.argmax()] + gaps.max() / 2 + 180)) if gaps.max() > 2 else 0.0
