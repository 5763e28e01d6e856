"""The small synthetic study of the starter config: one survey a year, with deaths and populations by sex and age.

Users' configs name these files, so their contents must never change.
"""

import numpy as np
import pandas as pd

STRATA, PSUS_PER_STRATUM, PEOPLE_PER_PSU = 20, 6, 50
YEARS = range(2000, 2051)
AGES = np.arange(20, 90, 5)
# Deaths per 100,000 women aged 60, the yearly growth of that rate with age, and men's rate against women's
DEATH_RATES = {"diabetes": (95, 0.070, 1.15), "ihd": (120, 0.088, 1.9), "stroke": (60, 0.085, 1.2)}
YEARS_WITH_DISABILITY_PER_DEATH = {"diabetes": 16, "ihd": 1.5, "stroke": 5}


def population() -> pd.DataFrame:
    """Adults by year, sex and age band, in a population that grows and ages. `start` is the band's first age."""
    cells = pd.MultiIndex.from_product([YEARS, ["female", "male"], AGES], names=["year", "sex", "start"]).to_frame(
        False
    )
    since, age = cells["year"] - 2020, cells["start"]
    decline = (age - 20) / 60 * (0.9 - 0.018 * since) + ((age - 20) / 60) ** 4 * np.where(
        cells["sex"] == "male", 1.1, 0.8
    )
    bands = [f"{start}+" if start == AGES[-1] else f"{start}-{start + 4}" for start in age]
    return cells.assign(age=bands, value=(1.3e6 * 1.004**since * np.exp(-decline)).round().astype(int))


def burden(seed: int) -> pd.DataFrame:
    """Registered deaths, and modelled DALYs with limits."""
    random, cells, tables = np.random.default_rng([seed, 0]), population(), []
    age, keys = cells["start"] + 2.5, cells[["year", "sex", "age"]]
    for outcome, (at_sixty, growth, in_men) in DEATH_RATES.items():
        rate = at_sixty * np.exp(growth * (age - 60)) * np.where(cells["sex"] == "male", in_men, 1)
        deaths = random.poisson(rate * 0.99 ** (cells["year"] - 2020) * cells["value"] / 1e5)
        dalys = deaths * (np.maximum(88 - age, 6) + YEARS_WITH_DISABILITY_PER_DEATH[outcome])
        limits = {"lower": (0.9 * dalys).round(), "upper": (1.1 * dalys).round()}
        tables.append(keys.assign(outcome=outcome, measure="deaths", value=deaths))
        tables.append(keys.assign(outcome=outcome, measure="dalys", value=dalys.round(), **limits))
    return pd.concat(tables)


def survey(year: int, seed: int) -> pd.DataFrame:
    """A stratified cluster sample of adults, whose sugary drinks are distributed like those of Chan et al."""
    random, since = np.random.default_rng([seed, year]), year - 2020
    psu = np.repeat(np.arange(STRATA * PSUS_PER_STRATUM), PEOPLE_PER_PSU)
    count, stratum = len(psu), psu // PSUS_PER_STRATUM
    cells = population().query("year == @year")
    drawn = cells.iloc[random.choice(len(cells), count, p=cells["value"] / cells["value"].sum())]
    age, male = drawn["start"].to_numpy() + random.integers(5, size=count), drawn["sex"].to_numpy() == "male"
    weight = np.linspace(0.4, 1.6, STRATA)[stratum] * random.lognormal(0, 0.25, count)
    place = random.normal(size=psu.max() + 1)[psu] + (stratum / STRATA - 0.5)  # what neighbours have in common
    habit = random.normal(size=count)  # what makes one person's risks cluster

    usual = np.exp(0.1 * place + 0.15 * habit + 0.25 * (male - 0.5) - 0.011 * (age - 47) - 0.012 * since)
    ssb = np.where(random.random(count) < 0.05, 0, 1.57 * usual * random.weibull(1.29, count))
    middle_age = -(((age - 55) / 35) ** 2)
    bmi = np.exp(3.32 + 0.09 * middle_age - 0.02 * male + 0.02 * place + 0.05 * habit + 0.004 * since)
    bmi *= random.lognormal(0, 0.15, count)
    ever = random.random(count) < _chance(-0.9 + 0.8 * male + 0.15 * place + 0.4 * habit - 0.02 * since)
    has_quit = random.random(count) < _chance(-0.2 + 0.04 * (age - 47) + 0.03 * since)
    hypertension = random.random(count) < _chance(-1.2 + 0.05 * (age - 47) + 0.11 * (bmi - 27) + 0.2 * ever)
    return pd.DataFrame(
        {
            "stratum": stratum + 1,
            "psu": psu % PSUS_PER_STRATUM + 1,
            "weight": (weight * cells["value"].sum() / weight.sum()).round(1),
            "sex": np.where(male, 1, 2),
            "age": age,
            "ssb_ml": np.where(random.random(count) < 0.02, 9999, (336 * ssb).round()).astype(int),
            "bmi": np.where(random.random(count) < 0.03, np.nan, bmi.round(1)),
            "ever_smoked": ever.astype(int),
            "smokes_now": (ever & ~has_quit).astype(int),
            "hypertension": hypertension.astype(int),
        }
    )


def _chance(log_odds: np.ndarray) -> np.ndarray:
    return 1 / (1 + np.exp(-log_odds))
