"""A small synthetic survey and its config, for tests to vary."""

import numpy as np
import pandas as pd

from burdenflow import analyse

RATIO = {"rr": 1.27, "ci": [1.16, 1.38], "per": 1}
BETA, SE_BETA = np.log(1.27), np.log(1.38 / 1.16) / (2 * 1.959964)
SMOKING = {"former": {"rr": 1.4, "ci": [1.2, 1.6]}, "current": {"rr": 2.1, "ci": [1.8, 2.4]}}


def survey(seed=0, n=600):
    """6 strata of 4 PSUs. RandomState's streams are frozen, so the values recorded from R stay valid."""
    random = np.random.RandomState(seed)
    cluster = np.arange(n) % 24
    place = random.normal(size=24)[cluster]
    return pd.DataFrame(
        {
            "stratum": cluster // 4,
            "psu": cluster % 4,
            "weight": random.uniform(200, 2000, n).round(),
            "sex": random.choice(["female", "male"], n),
            "age": random.randint(18, 90, n),
            "ssb": (random.gamma(1.3, 1.1, n) * np.exp(0.2 * place) * (random.rand(n) > 0.05)).round(3),
            "bmi": (27 + place + random.normal(0, 4, n)).round(1),
            "smoking": random.choice(["never", "former", "current"], n, p=[0.5, 0.3, 0.2]),
        }
    )


def settings(people, years=(2020,), **changes):
    design = {"weight": "weight", "strata": "stratum", "psu": "psu"}
    return {
        "surveys": {year: {"design": design, "variables": {name: name for name in people}} for year in years},
        "groups": {"sex": ["female", "male"], "age": {"breaks": [20, 45, 65]}},
        "risks": {"ssb": ssb()},
        "methods": ["empirical"],
    } | changes


def ssb(**changes):
    return {
        "exposure": "ssb",
        "reference": 0,
        "outcomes": {"ihd": RATIO},
        "scenarios": {"halve": {"scale": 0.5}},
    } | changes


def tables(people=None, **changes):
    """One frame, or one for each year."""
    years = people if isinstance(people, dict) else {2020: survey() if people is None else people}
    return analyse(settings(next(iter(years.values())), years, **changes), years)


def row(table, **keys):
    """The one row with these keys. A group that is not named is `all`, and the scenario is `paf`."""
    defaults = {"sex": "all", "age": "all", "scenario": "paf"}
    for column, value in ({k: v for k, v in defaults.items() if k in table} | keys).items():
        table = table[table[column] == value]
    assert len(table) == 1, table
    return table.iloc[0]


def mean(people, values):
    return np.average(values, weights=people["weight"])


def deaths(years=(2020,), outcomes=("ihd",)):
    bands = {"0-19": 3, "20-34": 40, "35-44": 90, "45-64": 700, "65-79": 1500, "80+": 2100}
    rows = [
        (year, outcome, "deaths", sex, band, count * (1 + (sex == "male")) + 11 * (year - 2020) + 7 * index)
        for year in years
        for index, outcome in enumerate(outcomes)
        for sex in ("female", "male")
        for band, count in bands.items()
    ]
    return pd.DataFrame(rows, columns=["year", "outcome", "measure", "sex", "age", "value"])


def saved(frame, path):
    frame.to_csv(path, index=False)
    return str(path)


CELLS = [(sex, age) for sex in ("female", "male") for age in ("20-44", "45-64", "65+")]


def adults(people):
    """Those in the population of `settings`, with their age band."""
    people = people[people["age"] >= 20]
    return people.assign(band=pd.cut(people["age"], [20, 45, 65, 999], right=False, labels=["20-44", "45-64", "65+"]))


def deaths_by_cell(year=2020, index=0):
    """What `deaths` gives each cell, for its outcome at this place."""
    bands = {"20-44": (130, 2), "45-64": (700, 1), "65+": (3600, 2)}
    extra = 11 * (year - 2020) + 7 * index
    return {(sex, age): bands[age][0] * (1 + (sex == "male")) + bands[age][1] * extra for sex, age in CELLS}


def by_cell(people, values):
    """Weighted means in each cell."""
    people = adults(people.assign(value=values))
    return {cell: mean(own, own["value"]) for cell, own in people.groupby(["sex", "band"], observed=True)}


def linearised_se(people, statistic):
    """The design's standard error of any function of the weighted people, from its numerical influence in each PSU."""
    psus = people.groupby(["stratum", "psu"]).ngroup()
    influence = pd.Series(
        [
            (statistic(people.assign(weight=people["weight"] * (1 + 1e-6 * (psus == psu)))) - statistic(people)) / 1e-6
            for psu in range(psus.max() + 1)
        ]
    )
    return np.sqrt((influence.groupby(people["stratum"].groupby(psus).first()).var() * 4).sum())


def flags_of(found):
    return set(found["flags"].split(";"))
