"""A synthetic study of the size that institutes publish: many risks and causes, on a survey of moderate size."""

import numpy as np
import pandas as pd
import yaml

YEARS, PEOPLE, PSUS = (2022, 2023, 2024), 30_000, 1024
REGIONS, SEXES, BREAKS = [f"region{index}" for index in range(16)], ["female", "male"], list(range(20, 90, 10))
RISKS, CAUSES = [f"risk{index}" for index in range(12)], [f"cause{index}" for index in range(25)]


def survey(year):
    """A fifth of the people are unexposed to each risk, and 6% did not answer."""
    random, shape = np.random.default_rng(year), (PEOPLE, len(RISKS))
    psu = random.integers(PSUS, size=PEOPLE)
    usual = random.lognormal(0, 0.2, (PSUS, len(RISKS)))[psu]
    exposures = (usual * random.gamma(1.4, 1, shape) * (random.random(shape) > 0.2)).round(3)
    return (
        pd.DataFrame(exposures, columns=RISKS)
        .mask(random.random(shape) < 0.06)
        .assign(psu=psu, stratum=psu // 16, region=np.take(REGIONS, psu * len(REGIONS) // PSUS))
        .assign(sex=random.choice(SEXES, PEOPLE), age=random.integers(20, 90, PEOPLE))
        .assign(weight=random.lognormal(6, 0.6, PEOPLE).round(2))
    )


def crossed(**more):
    keys = {"year": YEARS, "region": REGIONS, "sex": SEXES, "start": BREAKS, **more}
    table = pd.MultiIndex.from_product(keys.values(), names=list(keys)).to_frame(index=False)
    return table.assign(age=[f"{start}-{start + 9}" if start < BREAKS[-1] else "80+" for start in table["start"]])


def risk(index):
    """Every risk has the first two causes, as it would have heart disease and stroke, and three of the others."""
    causes = CAUSES[:2] + list(np.roll(CAUSES[2:], -3 * index)[:3])
    ratios = {str(cause): 1.05 + 0.01 * ((index + 3 * place) % 16) for place, cause in enumerate(causes)}
    outcomes = {
        cause: {"rr": rr, "ci": [rr / 1.04, rr * 1.04], "per": 1, "source": "Synthetic"} for cause, rr in ratios.items()
    }
    return {
        "exposure": RISKS[index],
        "reference": 0,
        "cap": 8,
        "outcomes": outcomes,
        "scenarios": {"halve": {"scale": 0.5}},
    }


def make_study(folder, joint):
    (folder / "config").mkdir(parents=True)
    (folder / "data").mkdir()
    for year in YEARS:
        survey(year).to_csv(folder / f"data/{year}.csv", index=False)
    burden = crossed(outcome=CAUSES, measure=["deaths", "dalys"])
    deaths = np.random.default_rng(0).poisson(15 * 1.6 ** (burden.pop("start") / 10 - 2))
    burden.assign(value=deaths * np.where(burden["measure"] == "dalys", 18, 1)).to_csv(
        folder / "data/burden.csv", index=False
    )
    crossed().drop(columns="start").assign(value=60_000).to_csv(folder / "data/population.csv", index=False)
    columns = {
        "design": {"weight": "weight", "strata": "stratum", "psu": "psu"},
        "variables": {name: name for name in ("region", "sex", "age", *RISKS)},
    }
    config = {
        "report": {"title": "A synthetic full study"},
        "surveys": {year: {"files": f"data/{year}.csv", **columns} for year in YEARS},
        "groups": {"region": REGIONS, "sex": SEXES, "age": {"breaks": BREAKS}},
        "risks": {name: risk(index) for index, name in enumerate(RISKS)},
        "joint": {"combined": joint},
        "methods": ["empirical"],
        "burden": "data/burden.csv",
        "rates": {"population": "data/population.csv"},
    }
    (folder / "config/config.yaml").write_text(yaml.safe_dump(config, sort_keys=False))
    return folder
