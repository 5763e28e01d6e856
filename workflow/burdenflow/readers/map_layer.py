"""What the reader of a map format returns: features, each with its properties and polygons."""

from dataclasses import dataclass, field
from typing import Any

import numpy as np

from burdenflow.errors import InputError, listing
from burdenflow.notation.codes import matches

Ring = np.ndarray
"""A closed line, as rows of x and y. The last row repeats the first."""
Polygon = list[Ring]
"""Rings in any order and direction. A ring inside another is a hole, and a ring inside a hole is an island."""


@dataclass
class Feature:
    name: object
    """Its value of the property that names the areas."""
    polygons: list[Polygon] = field(default_factory=list)
    other_shapes: set[str] = field(default_factory=set)
    """What it has that is no polygon: 'points' or 'lines'."""


@dataclass
class Layer:
    features: list[Feature]
    says_projected: bool


def polygon_of(lines: list[Any]) -> Polygon:
    """Close each ring, and leave out heights. A ring of fewer than three points encloses nothing."""
    rings = []
    for line in lines:
        if len(line) < 3:
            continue
        try:
            ring = np.array(line, float)[:, :2]
        except ValueError:  # only some of the points have a height
            ring = np.array([point[:2] for point in line], float)
        if ring.ndim != 2 or ring.shape[1] != 2 or not np.isfinite(ring).all():
            raise ValueError("not pairs of numbers")
        rings.append(ring if (ring[0] == ring[-1]).all() else np.vstack([ring, ring[:1]]))
    return rings


def find_property(name: str, names: list[str]) -> str:
    """The property as the file spells it."""
    found = matches(name, names)
    if len(found) == 1:
        return found[0]
    if not names:
        raise InputError(
            "its shapes have no properties, so nothing says which area each one is. Get a file with names."
        )
    raise InputError(
        f"it has no property '{name}'. Under `property`, give the one that names the areas: {listing(names, 60)}."
    )
