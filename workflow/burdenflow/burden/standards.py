"""Standard populations, and their weights for the config's age bands."""

import math
from collections.abc import Sequence

import numpy as np

from burdenflow.config.attribution import Rates
from burdenflow.core.columns import Floats
from burdenflow.errors import InputError
from burdenflow.notation.bands import parse_band

# In five-year bands from age 0; the last is open. WHO 2000-2025, European 2013 and US 2000.
# fmt: off
FIVE_YEAR_STANDARDS: dict[str, Sequence[float]] = {
    "who": (8860, 8690, 8600, 8470, 8220, 7930, 7610, 7150, 6590, 6040, 5370, 4550, 3720, 2960, 2210, 1520, 910, 440,
            150, 40, 5),
    "european": (5000, 5500, 5500, 5500, 6000, 6000, 6500, 7000, 7000, 7000, 7000, 6500, 6000, 5500, 5000, 4000, 2500,
                 1500, 800, 200),
    "us": (69135, 72533, 73032, 72169, 66478, 64529, 71044, 80762, 81851, 72118, 62716, 48454, 38793, 34264, 31773,
           26999, 17842, 15508),
}
# fmt: on


def standard_sizes(rates: Rates, ages: Floats, last_break: float) -> dict[str, Floats]:
    """Each standard's size from each of these ages to the next. Within one of its bands, all ages are alike."""
    standards: dict[str, list[tuple[float, ...]]] = {}
    for name in rates.standards:
        sizes = FIVE_YEAR_STANDARDS[name]
        standards[name] = [(5 * i, 5 * i + 5 if i + 1 < len(sizes) else math.inf, s) for i, s in enumerate(sizes)]
    if rates.own_standard:
        standards["own"] = sorted((*parse_band(band), size) for band, size in rates.own_standard.items())
    return {name: _between(name, np.array(bands), ages, last_break) for name, bands in standards.items()}


def _between(name: str, bands: Floats, ages: Floats, last_break: float) -> Floats:
    start, below, size = bands.T
    if start[0] > ages[0] or np.any(start[1:] != below[:-1]) or below[-1] <= last_break:
        raise InputError("rates.own_standard: its bands must cover the groups' ages, with no gap or overlap.")
    if math.isinf(below[-1]) and last_break > start[-1]:
        raise InputError(
            f"rates: the standard '{name}' ends with {start[-1]:g}+, so it cannot be split at {last_break:g}. "
            "Remove that break, or choose another standard."
        )
    end = below[-1] if math.isfinite(below[-1]) else start[-1] + 1  # an open band stands at its start
    knots = np.append(start, end)
    return np.diff(np.interp(np.append(ages, math.inf), knots, np.append(0, np.cumsum(size))))
