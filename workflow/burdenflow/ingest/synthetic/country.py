"""The made-up country of the national example: its regions, and its residents by sex, age and deprivation."""

import numpy as np
import pandas as pd

YEARS = (2019, 2024)  # of the death register and the table of residents
KEYS = ["year", "region", "deprivation", "sex", "age"]
AGE_STARTS = np.array([0, 1, *range(5, 95, 5)])
OLDEST = 96
DEPRIVED = {"high": 1.6, "middle": 0.0, "low": -1.6}  # a score for each level of deprivation
# `poverty` tilts a region towards high deprivation, and `ageing` towards the old. `smoking`, `drinking` and `girth`
# are its habits, beyond what age and deprivation explain.
REGIONS = pd.DataFrame.from_dict(
    {
        "North Coast": (3.9, 0.16, 0.1, 0.25, 0.25, 0.5),
        "Highlands": (3.2, 0.06, 0.3, 0.05, 0.35, 0.2),
        "Lakes": (3.6, -0.08, 0.2, -0.15, 0.05, -0.3),
        "West Coast": (5.4, -0.06, 0.0, -0.20, -0.10, -0.5),
        "Midlands": (6.1, 0.08, 0.0, 0.15, 0.00, 0.6),
        "Eastern Plains": (4.3, 0.14, 0.1, 0.35, 0.10, 0.9),
        "Capital": (8.2, -0.10, -0.4, -0.10, -0.20, -0.8),
        "South Coast": (5.3, -0.08, 0.2, -0.25, -0.10, -0.1),
    },
    orient="index",
    columns=["millions", "poverty", "ageing", "smoking", "drinking", "girth"],
)


def residents(year: int) -> pd.DataFrame:
    """One row for each region, level of deprivation, sex and age band, with its `population`.

    The rows also have their region's traits, the band's `start` and `width`, and the score `deprived`.
    """
    levels = {"region": REGIONS.index, "deprivation": list(DEPRIVED), "sex": [1, 2], "start": AGE_STARTS}
    cells = pd.MultiIndex.from_product(levels.values(), names=list(levels)).to_frame(index=False)
    cells = cells.join(REGIONS, on="region").assign(year=year, deprived=cells["deprivation"].map(DEPRIVED))
    cells["width"] = np.resize(np.diff(AGE_STARTS, append=OLDEST), len(cells))
    cells["age"] = np.resize(["0", "1-4", *(f"{age}-{age + 4}" for age in AGE_STARTS[2:-1]), "90+"], len(cells))

    age, since = cells["start"] + cells["width"] / 2, year - 2024
    surviving = np.exp(-((age / (np.where(cells["sex"] == 1, 79, 83) + 0.15 * since)) ** 6.5))
    births = 1 - 0.22 * np.exp(-((age / 22) ** 2))  # the youngest cohorts are smaller
    tilt = cells["poverty"] * cells["deprived"] + (cells["ageing"] - 0.05 * cells["deprived"]) * (age - 42) / 50
    size = cells["width"] * surviving * births * np.exp(tilt)
    share = size / size.groupby(cells["region"]).transform("sum")
    return cells.assign(population=(share * cells["millions"] * 1e6 * 1.003**since).round().astype(int))


def residents_table() -> pd.DataFrame:
    """The population, as a statistics office would publish it."""
    return pd.concat(map(residents, YEARS))[[*KEYS, "population"]]
