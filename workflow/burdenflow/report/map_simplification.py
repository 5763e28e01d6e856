"""Thin out the points of outlines, so that neighbours still meet exactly.

This is Douglas and Peucker's method, run on all rings at once. The points where borders meet always stay, and a point
that stays in one ring stays in every ring that has it. So both sides of a border keep the same points.
"""

import numpy as np
import pandas as pd

from burdenflow.readers.map_layer import Ring

SHARE_OF_RING = 0.05  # a small ring's tolerance, as a share of its length or breadth
MOST_POINTS = 15_000
MOST_LOOSENING = 4  # how many times the tolerance may grow, to get down to MOST_POINTS


def simplify(rings: list[Ring], tolerance: float) -> list[Ring]:
    """Leave out the points that lie within about `tolerance` of the line that remains."""
    lengths = np.array([len(ring) for ring in rings])
    ends = lengths.cumsum()
    starts = ends - lengths
    x, y = np.ascontiguousarray(np.concatenate(rings).T)
    ids = _point_ids(x, y, tolerance / 4096)

    breadths = np.minimum(*(np.maximum.reduceat(axis, starts) - np.minimum.reduceat(axis, starts) for axis in (x, y)))
    allowed = np.full(ids.max() + 1, float(tolerance))
    np.minimum.at(allowed, ids, np.repeat(np.maximum(SHARE_OF_RING * breadths, tolerance / 16), lengths))

    fixed = _junctions(ids, ends)
    fixed[ids[starts]] = fixed[ids[ends - 1]] = True
    importance = np.zeros(len(fixed))
    np.maximum.at(importance, ids, _importance(x, y, fixed[ids], allowed[ids]))
    importance = importance[ids]
    least = np.partition(importance, -MOST_POINTS)[-MOST_POINTS] if len(ids) > MOST_POINTS else 1
    kept = importance > np.clip(least, 1, MOST_LOOSENING)
    return [ring[keep] for ring, keep in zip(rings, np.split(kept, ends[:-1]), strict=True)]


def _point_ids(x: np.ndarray, y: np.ndarray, step: float) -> np.ndarray:
    """The same number for points at the same place, give or take a rounding error."""
    column, row = (np.rint((axis - axis.min()) / step).astype(np.int64) for axis in (x, y))
    return pd.factorize(column * (row.max() + 1) + row)[0]


def _junctions(ids: np.ndarray, ends: np.ndarray) -> np.ndarray:
    """For each point, whether more than two different edges meet there."""
    is_edge = ids[:-1] != ids[1:]
    is_edge[ends[:-1] - 1] = False
    one, other, count = ids[:-1][is_edge], ids[1:][is_edge], ids.max() + 1
    edges = pd.unique(np.minimum(one, other) * count + np.maximum(one, other))
    return np.bincount(np.concatenate(np.divmod(edges, count)), minlength=count) > 2


def _importance(x: np.ndarray, y: np.ndarray, fixed: np.ndarray, allowed: np.ndarray) -> np.ndarray:
    """The multiple of its tolerance at which each point would be left out, or 0 if that is below 1.

    Each round splits every stretch between two kept points at the point farthest from the straight line between them.
    """
    importance = np.where(fixed, np.inf, 0)
    anchors = np.flatnonzero(fixed)
    first, last = anchors[:-1], anchors[1:]
    while (has_inner := last - first > 1).any():
        first, last = first[has_inner], last[has_inner]
        counts = last - first - 1
        offsets = counts.cumsum() - counts
        inner = np.arange(counts.sum()) + np.repeat(first + 1 - offsets, counts)
        px, py = x[inner] - np.repeat(x[first], counts), y[inner] - np.repeat(y[first], counts)
        dx, dy = np.repeat(x[last] - x[first], counts), np.repeat(y[last] - y[first], counts)
        along = np.clip((px * dx + py * dy) / np.maximum(dx * dx + dy * dy, 1e-300), 0, 1)
        squares = ((px - along * dx) ** 2 + (py - along * dy) ** 2) / allowed[inner] ** 2
        largest = np.maximum.reduceat(squares, offsets)
        peaks = np.flatnonzero(squares == np.repeat(largest, counts))
        is_far = largest > 1
        farthest, first, last = inner[peaks[np.searchsorted(peaks, offsets)]][is_far], first[is_far], last[is_far]
        importance[farthest] = np.minimum(np.sqrt(largest[is_far]), np.minimum(importance[first], importance[last]))
        first, last = np.append(first, farthest), np.append(farthest, last)
    return importance
