"""The two synthetic surveys of the national example: an examination and a larger interview, of different adults."""

import numpy as np
import pandas as pd

from burdenflow.ingest.synthetic.country import residents

COLUMNS = ["region", "deprivation", "psu", "weight", "sex", "age"]
PSUS_PER_STRATUM = 10
REFUSED = 999


def examination(year: int, seed: int) -> pd.DataFrame:
    """Measured height and weight. A few people were not measured."""
    random = np.random.default_rng([seed, year, 1])
    people = _adults(year, random, people_per_psu=32)
    count, age, male, since = len(people), people["age"], people["sex"] == 1, year - 2024

    usual = 27.6 - 2.4 * ((age - 60) / 35) ** 2 + 0.4 * male + 0.4 * people["deprived"] + people["girth"]
    bmi = (usual + 0.4 * people["neighbourhood"] + 0.09 * since) * random.lognormal(0, 0.16, count)
    height = random.normal(165 + 13 * male - 0.1 * (age - 45), 6.5)
    kilograms = (bmi * (height / 100) ** 2).mask(random.random(count) < 0.02)
    return people[COLUMNS].assign(height_cm=height.round(1), weight_kg=kilograms.round(1))


def interview(year: int, seed: int) -> pd.DataFrame:
    """Smoking and drinking, each coded 1 for never, 2 for former and 3 for current. Drinks are under-reported."""
    random = np.random.default_rng([seed, year, 2])
    people = _adults(year, random, people_per_psu=44)
    count, age, male, since = len(people), people["age"], people["sex"] == 1, year - 2024
    deprived = people["deprived"]
    habit = random.normal(size=count) + 0.3 * people["neighbourhood"]  # makes smokers drink more

    def happens(log_odds: pd.Series) -> pd.Series:
        return log_odds > random.logistic(size=count)

    smoked = happens(-0.65 + 0.55 * male + 0.16 * deprived + people["smoking"] + 0.5 * habit - 0.02 * since)
    quit_smoking = happens(0.35 + 0.035 * (age - 50) - 0.2 * deprived + 0.04 * since)
    drank = happens(1.8 + 0.7 * male - 0.1 * deprived + 0.5 * habit)
    quit_drinking = happens(-2.1 + 0.025 * (age - 50) + 0.15 * deprived)
    usual = 4.6 * np.exp(0.8 * male - ((age - 52) / 45) ** 2 + people["drinking"] + 0.25 * habit - 0.01 * since)
    drinks = (usual * random.gamma(0.9, 1 / 0.9, count)).clip(0.1, 90).round(1)
    return people[COLUMNS].assign(
        smoking=1 + smoked * (2 - quit_smoking),
        drinking=1 + drank * (2 - quit_drinking),
        drinks_per_week=drinks.mask(random.random(count) < 0.02, REFUSED).where(drank & ~quit_drinking),
    )


def _adults(year: int, random: np.random.Generator, people_per_psu: int) -> pd.DataFrame:
    """A cluster sample of the same size in each stratum, which is one level of deprivation in one region.

    Older people are oversampled, as most deaths are theirs.
    """
    strata: list[pd.DataFrame] = []
    for _, cells in residents(year).query("start >= 20").groupby(["region", "deprivation"], sort=False):
        psu, total = np.repeat(np.arange(PSUS_PER_STRATUM), people_per_psu), cells["population"].sum()
        oversampling = np.select([cells["start"] >= 75, cells["start"] >= 60], [3, 1.7], 1)
        chance = cells["population"] * oversampling
        rows = random.choice(len(cells), len(psu), p=chance / chance.sum())
        drawn, weight = cells.iloc[rows], random.lognormal(0, 0.2, len(psu)) / oversampling[rows]
        strata.append(
            drawn.assign(
                psu=psu + 1 + len(strata) * PSUS_PER_STRATUM,
                weight=(weight * total / weight.sum()).round(1),
                age=drawn["start"] + random.integers(drawn["width"]),
                neighbourhood=random.normal(size=PSUS_PER_STRATUM)[psu],  # what the people of one PSU have in common
            )
        )
    return pd.concat(strata, ignore_index=True)
