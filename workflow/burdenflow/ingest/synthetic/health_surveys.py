"""The two synthetic surveys of the national example: an examination and a larger interview, of different adults."""

import numpy as np
import pandas as pd
from scipy.special import expit

from burdenflow.ingest.synthetic.country import residents

COLUMNS = ["region", "deprivation", "psu", "weight", "sex", "age"]
PEOPLE_PER_PSU = 25
REFUSED = 999


def examination(year: int, seed: int) -> pd.DataFrame:
    """Measured body mass index and systolic blood pressure. A few people were not measured."""
    random = np.random.default_rng([seed, year, 1])
    people = _adults(year, random, psus_per_stratum=14)
    count, age, male, since = len(people), people["age"], people["sex"] == 1, year - 2024

    usual = 27.6 - 2.4 * ((age - 60) / 35) ** 2 + 0.4 * male + 0.4 * people["deprived"] + people["girth"]
    bmi = (usual + 0.4 * people["neighbourhood"] + 0.09 * since) * random.lognormal(0, 0.16, count)
    usual = 122 + 0.42 * (age - 50) + 5 * male + 0.7 * (bmi - 27) + 0.6 * people["deprived"]
    sbp = (usual + people["neighbourhood"] - 0.25 * since) * random.lognormal(0, 0.11, count)
    return people[COLUMNS].assign(
        bmi=bmi.round(1).mask(random.random(count) < 0.02),
        sbp=sbp.round().astype("Int64").mask(random.random(count) < 0.02),
    )


def interview(year: int, seed: int) -> pd.DataFrame:
    """Smoking and drinking, each coded 1 for never, 2 for former and 3 for current. Drinks are under-reported."""
    random = np.random.default_rng([seed, year, 2])
    people = _adults(year, random, psus_per_stratum=20)
    count, age, male, since = len(people), people["age"], people["sex"] == 1, year - 2024
    deprived = people["deprived"]
    habit = random.normal(size=count) + 0.3 * people["neighbourhood"]  # makes smokers drink more

    def happens(log_odds: pd.Series) -> pd.Series:
        return expit(log_odds) > random.random(count)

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


def _adults(year: int, random: np.random.Generator, psus_per_stratum: int) -> pd.DataFrame:
    """A cluster sample of the same size in each stratum, which is one level of deprivation in one region."""
    strata = []
    for _, cells in residents(year).query("start >= 20").groupby(["region", "deprivation"], sort=False):
        psu, total = np.repeat(np.arange(psus_per_stratum), PEOPLE_PER_PSU), cells["population"].sum()
        drawn = cells.iloc[random.choice(len(cells), len(psu), p=cells["population"] / total)]
        weight = random.lognormal(0, 0.2, len(psu))
        strata.append(
            drawn.assign(
                psu=psu + 1 + len(strata) * psus_per_stratum,
                weight=(weight * total / weight.sum()).round(1),
                age=drawn["start"] + random.integers(drawn["width"]),
                neighbourhood=random.normal(size=psus_per_stratum)[psu],  # what the people of one PSU have in common
            )
        )
    return pd.concat(strata, ignore_index=True)
