"""Where a table's bands overlap, such as 75+ beside 75-79 and 80+, choose the finest set that fits the breaks."""

import itertools
import math
from collections import defaultdict
from functools import lru_cache

import numpy as np
import pandas as pd

from burdenflow.ingest.burden.rows import cell_keys, refuse
from burdenflow.ingest.burden.values import SUPPRESSED_REACH

Band = tuple[float, float]

ALL_AGES = (0.0, math.inf)
_OLDEST = 200
_ROUNDING = 0.01


def have_overlap(bands: list[Band]) -> bool:
    return any(one[1] > other[0] for one, other in itertools.pairwise(sorted(set(bands))))


def finest_bands(
    rows: pd.DataFrame, column: str, breaks: tuple[float, ...], *, is_trusted: bool, is_tally: bool
) -> pd.DataFrame:
    """In each cell, keep the finest bands that do not overlap, and add the bands that a wider one proves empty.

    Unless the table is trusted to be consistent, a band is left out only if the kept ones hold its count.
    """
    low, high = f"from:{column}", f"below:{column}"
    known = rows[rows[low].notna()]
    all_bands = list(zip(known[low], known[high], strict=True))
    if not is_trusted and not have_overlap(all_bands):
        return rows
    values, suppressed, in_file = known["value"].to_numpy(), known["suppressed"].to_numpy(), frozenset(all_bands)
    kept: list[int] = []
    empty: list[tuple[int, Band]] = []
    for positions in known.groupby(cell_keys(rows, column), dropna=False).indices.values():
        where = {all_bands[position]: position for position in positions}
        if len(where) < len(positions):  # a repeated band is reported later
            kept.extend(positions)
            continue
        chosen = _tiling(in_file if is_tally else frozenset(where), breaks)
        counts = defaultdict(float, {band: values[position] for band, position in where.items()})
        stay = [band for band in where if band in chosen]
        for gap in _gaps(chosen, breaks):
            over = [band for band in where if band[0] < gap[1] and gap[0] < band[1]]
            if any(_proves_empty(band, gap, chosen, counts) for band in over):
                empty.append((positions[0], gap))
            elif gap[0] >= breaks[0]:
                # The narrowest band over the gap stays, to be reported as the one that straddles a break.
                across = [band for band in over if straddled(band, breaks) and band != ALL_AGES]
                stay += sorted(across, key=_width)[:1]
        slack = SUPPRESSED_REACH * suppressed[positions].sum()
        for band in [] if is_trusted else [band for band in where if band not in stay]:
            if band[1] <= breaks[0] and not _is_held(band, chosen, counts, slack):
                stay.append(band)  # outside the population, it does no harm
            elif not _is_held(band, chosen, counts, slack) and not any(straddled(one, breaks) for one in stay):
                rivals = [one for one in where if one != band and one[0] < band[1] and band[0] < one[1]]
                pair = known.iloc[sorted(where[one] for one in [band, *rivals[:1]])]
                refuse(
                    pair,
                    f"the bands {' and '.join(pair[f'by:{column}'])} overlap, and their counts do not add up. "
                    "Correct them, or list the bands to take under `select`.",
                )
        kept.extend(where[band] for band in stay)
    zeros = known.iloc[[position for position, _ in empty]]
    zeros = zeros.assign(value=0.0, se=0 * zeros["se"], suppressed=0.0, lower=np.nan, upper=np.nan)
    zeros[[low, high]] = np.array([gap for _, gap in empty]).reshape(-1, 2)
    zeros[f"by:{column}"] = [f"{start:g}-<{end:g}" for _, (start, end) in empty]
    return pd.concat([known.iloc[sorted(set(kept))], zeros, rows[rows[low].isna()]], ignore_index=True)


def _is_held(band: Band, tiling: tuple[Band, ...], counts: dict[Band, float], slack: float) -> bool:
    """Whether the bands of the tiling hold this one's count: all of theirs if they lie inside it, or else a part."""
    touched = [other for other in tiling if other[0] < band[1] and band[0] < other[1]]
    excess = counts[band] - sum(counts[other] for other in touched)
    tolerance = slack + _ROUNDING * counts[band]
    if math.isnan(excess):  # an empty count is reported later if its band is kept
        return True
    if all(band[0] <= start and end <= band[1] for start, end in touched):
        return abs(excess) <= tolerance
    covered = sum(_width((max(start, band[0]), min(end, band[1]))) for start, end in touched)
    return math.isclose(covered, _width(band)) and excess <= tolerance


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
