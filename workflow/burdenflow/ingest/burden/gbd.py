"""Exports of IHME's GBD Results tool, whose age groups overlap."""

import itertools
import math
from functools import lru_cache

import numpy as np
import pandas as pd

from burdenflow.errors import InputError
from burdenflow.ingest.burden.layout import Layout, usual_roles
from burdenflow.ingest.burden.words import header
from burdenflow.notation.codes import fold
from burdenflow.readers import Table

Band = tuple[float, float]

_INFANTS = {
    "early neonatal": "0-6 days",
    "late neonatal": "7-27 days",
    "neonatal": "0-27 days",
    "post neonatal": "28-364 days",
}
_NO_AGE_BAND = ("age-standardized", "age standardized", "birth", "at birth")
_OLDEST = 200
ALL_AGES = (0.0, math.inf)


def is_gbd(table: Table) -> bool:
    names = {header(column).removesuffix(" id").removesuffix(" name") for column in table.columns}
    return {"location", "sex", "metric", "upper", "lower"} <= names and bool({"val", "value"} & names)


def gbd_layout(table: Table) -> Layout:
    layout = Layout(table, usual_roles(table), "IHME GBD")
    if not {"metric", "age", "sex", "location"} <= set(layout.roles):
        raise InputError("this GBD export has ids without names. Download it again with names, or with both.")
    for column in table.columns:
        name = header(column).removesuffix(" name")
        if name in ("rei", "risk", "risk factor"):
            raise InputError(
                f"its column {column} shows that it holds only the part of the burden that is due to a risk. "
                "Download the estimate 'Cause of death or injury' in its place."
            )
        if name in ("population group", "race"):
            layout.breakdowns[column] = False
    ages = layout.text(layout.roles["age"])
    layout.derived[layout.roles["age"]] = ages.map({age: _INFANTS.get(fold(age), age) for age in set(ages)})
    layout.skipped = set(table.rows[ages.str.lower().isin(_NO_AGE_BAND)])
    return layout


def finest_bands(rows: pd.DataFrame, column: str, cell: list[str], breaks: tuple[float, ...]) -> pd.DataFrame:
    """In each cell, keep the finest bands that do not overlap, and add the bands that a wider one proves empty."""
    low, high = f"from:{column}", f"below:{column}"
    known = rows[rows[low].notna()]
    all_bands = list(zip(known[low], known[high], strict=True))
    values = known["value"].to_numpy()
    kept: list[int] = []
    empty: list[tuple[int, Band]] = []
    for positions in known.groupby(cell, dropna=False).indices.values():
        where = {all_bands[position]: position for position in positions}
        chosen = _tiling(frozenset(where), breaks)
        counts = {band: values[position] for band, position in where.items()}
        for gap in _gaps(chosen, breaks):
            over = [band for band in where if band[0] < gap[1] and gap[0] < band[1]]
            if any(_proves_empty(band, gap, chosen, counts) for band in over):
                empty.append((positions[0], gap))
            elif gap[0] >= breaks[0]:
                # The narrowest band over the gap stays, to be reported as the one that straddles a break.
                across = [band for band in over if straddled(band, breaks) and band != ALL_AGES]
                kept.extend(where[band] for band in sorted(across, key=_width)[:1])
        kept.extend(position for position in positions if all_bands[position] in chosen)
    zeros = known.iloc[[position for position, _ in empty]].assign(value=0.0, se=0.0)
    zeros[[low, high]] = np.array([gap for _, gap in empty]).reshape(-1, 2)
    zeros[f"by:{column}"] = [f"{start:g}-<{end:g}" for _, (start, end) in empty]
    return pd.concat([known.iloc[sorted(set(kept))], zeros, rows[rows[low].isna()]], ignore_index=True)


def straddled(band: Band, breaks: tuple[float, ...]) -> bool:
    return any(band[0] < edge < band[1] for edge in breaks)


def _width(band: Band) -> float:
    return min(band[1], _OLDEST) - band[0]


@lru_cache
def _tiling(bands: frozenset[Band], breaks: tuple[float, ...]) -> tuple[Band, ...]:
    """The bands that cover most ages without overlap or straddling, and among those the most bands."""
    best: list[tuple[Band, ...]] = [()]

    def merit(tiling: tuple[Band, ...]) -> tuple[float, int]:
        return round(sum(map(_width, tiling)), 6), len(tiling)

    for band in sorted((band for band in bands if not straddled(band, breaks)), key=lambda band: band[::-1]):
        before = max((tiling for tiling in best if not tiling or tiling[-1][1] <= band[0]), key=merit)
        best.append((*before, band))
    return max(best, key=merit)


@lru_cache
def _gaps(tiling: tuple[Band, ...], breaks: tuple[float, ...]) -> list[Band]:
    edges = sorted({0.0, math.inf, *breaks, *itertools.chain(*tiling)})
    return [band for band in itertools.pairwise(edges) if band not in tiling]


def _proves_empty(wide: Band, gap: Band, tiling: tuple[Band, ...], counts: dict[Band, float]) -> bool:
    """GBD has no rows for ages at which a cause does not occur. Then the other bands add up to a wider one."""
    inside = [band for band in tiling if wide[0] <= band[0] and band[1] <= wide[1]]
    covers = wide[0] <= gap[0] and gap[1] <= wide[1]
    return covers and math.isclose(sum(counts[band] for band in inside), counts[wide], rel_tol=1e-9)
