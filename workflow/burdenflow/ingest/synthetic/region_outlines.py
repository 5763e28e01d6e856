"""The made-up map of the national example: an island of eight regions, in metres from no real place."""

import json
from itertools import pairwise

import numpy as np

# Corners in kilometres. Capitals lie on the coast, and small letters inland.
CORNERS = {
    **{"A": (150, 560), "B": (290, 610), "C": (400, 660), "D": (520, 590), "E": (490, 460), "F": (590, 370)},
    **{"G": (620, 250), "H": (520, 170), "I": (470, 60), "J": (330, 80), "K": (190, 20), "L": (60, 50)},
    **{"M": (150, 160), "N": (50, 250), "O": (130, 380), "P": (80, 480)},
    **{"a": (320, 480), "b": (230, 420), "c": (400, 390), "d": (250, 300), "e": (270, 190), "f": (400, 240)},
    **{"g": (370, 170)},
}
BORDERS = {
    "North Coast": "BaEDC",
    "Highlands": "APObaB",
    "Lakes": "abdcE",
    "West Coast": "ONMedb",
    "Midlands": "degfc",
    "Eastern Plains": "EcfHGF",
    "Capital": "fgJIH",
    "South Coast": "MLKJge",
}
POINTS_PER_SIDE = 40


def geojson(seed: int) -> str:
    """The regions' outlines, each with the property `name`."""
    features = []
    for name, corners in BORDERS.items():
        sides = pairwise(CORNERS[corner] for corner in corners + corners[0])
        # Whole numbers, so that two neighbours get exactly the same points along their border
        steps = np.arange(POINTS_PER_SIDE)[:, None]
        points = np.concatenate([(POINTS_PER_SIDE - steps) * start + steps * end for start, end in sides])
        ring = (1000 * _wrinkled(points / POINTS_PER_SIDE, seed)).round().astype(int).tolist()
        geometry = {"type": "Polygon", "coordinates": [[*ring, ring[0]]]}
        features.append({"type": "Feature", "properties": {"name": name}, "geometry": geometry})
    return json.dumps({"type": "FeatureCollection", "name": "Synthetic regions", "features": features}) + "\n"


def _wrinkled(points: np.ndarray, seed: int) -> np.ndarray:
    """Shear the plane by ever shorter waves. A shear never folds it, so the regions still fit together."""
    random, (x, y) = np.random.default_rng([seed, 2]), points.T
    for length in (23, 14, 8.3, 4.9, 2.9):
        x = x + 0.3 * length * np.sin(y / length + random.uniform(0, 2 * np.pi))
        y = y + 0.3 * length * np.sin(x / length + random.uniform(0, 2 * np.pi))
    return np.column_stack([x, y])
