"""Repeated clustered samples from a known population, each with its own redrawn relative risks.

The runs are the levels of a group, so that one pass of the production code analyses them all.
"""

import numpy as np
import pandas as pd
import pytest

from burdenflow import analyse
from examples import saved

RUNS, PSUS, PEOPLE = 1500, 8, 10  # PSUs per stratum, and people per PSU
STRATA = pd.DataFrame({"weight": [100, 300, 600], "mean": [2.4, 2.0, 1.6]})
BETAS, SES = {"a": 0.25, "b": 0.15}, {"a": 0.02, "b": 0.015}
DEATHS = {2020: {"female": 4000, "male": 7000}, 2022: {"female": 4400, "male": 7300}}
TREND, MEN = {2020: 0, 2022: 0.3}, 0.4
# Each exposure is its mean, plus what a PSU shares, plus what a person's exposures share, plus noise.
SHARED_VARIANCE, OWN_VARIANCE = 0.3**2 + 0.5**2, 0.6**2


def sample(year, drawn, random):
    run, stratum, psu, _ = np.indices((RUNS, len(STRATA), PSUS, PEOPLE)).reshape(4, -1)
    male = random.random(len(run)) < 0.5
    shared = np.repeat(random.normal(0, 0.3, len(run) // PEOPLE), PEOPLE) + random.normal(0, 0.5, len(run))
    centre = STRATA["mean"].to_numpy()[stratum] + MEN * male + TREND[year] + shared
    columns = {"run": run, "stratum": stratum, "psu": psu, "weight": STRATA["weight"].to_numpy()[stratum], "male": male}
    for risk in BETAS:
        columns |= {risk: centre + random.normal(0, 0.6, len(run)), f"beta_{risk}": drawn[risk][run]}
    return pd.DataFrame(columns)


def mean_risk(year, risks, sex):
    betas = np.array([BETAS[risk] for risk in risks])
    spread = (betas.sum() ** 2 * SHARED_VARIANCE + betas @ betas * OWN_VARIANCE) / 2
    means = STRATA["mean"] + MEN * (sex == "male") + TREND[year]
    return np.average(np.exp(betas.sum() * means + spread), weights=STRATA["weight"])


def truth(year, *blocks, sexes=("female", "male")):
    """The risks of a block go together in people, and blocks are independent."""
    return sum(DEATHS[year][sex] * (1 - 1 / np.prod([mean_risk(year, b, sex) for b in blocks])) for sex in sexes)


def analysed(folder, samples):
    """`samples` has the risks that each sample of a year measures."""
    random = np.random.default_rng(2)
    drawn = {risk: random.normal(BETAS[risk], SES[risk], RUNS) for risk in BETAS}

    def survey(name, year):
        people = sample(year, drawn, random)
        variables = {column: column for risk in samples[name] for column in (risk, f"beta_{risk}")}
        people.to_parquet(path := folder / f"{name}_{year}.parquet")
        return {
            "files": str(path),
            "design": {"weight": "weight", "strata": ["run", "stratum"], "psu": "psu"},
            "variables": variables | {"run": "run", "sex": {"column": "male", "labels": {0: "female", 1: "male"}}},
        }

    rows = [(y, "ihd", "deaths", run, sex, n) for y in DEATHS for sex, n in DEATHS[y].items() for run in range(RUNS)]
    burden = pd.DataFrame(rows, columns=["year", "outcome", "measure", "run", "sex", "value"])
    ratios = {
        r: {"formula": f"exp((beta_{r} + e) * x)", "parameters": {"e": 0}, "covariance": [[SES[r] ** 2]]} for r in BETAS
    }
    return analyse(
        {
            "surveys": {year: {"samples": {name: survey(name, year) for name in samples}} for year in DEATHS},
            "groups": {"run": list(range(RUNS)), "sex": ["female", "male"]},
            "risks": {risk: {"exposure": risk, "outcomes": {"ihd": ratios[risk]}} for risk in BETAS},
            "joint": {"both": {"risks": list(BETAS)}},
            "methods": "empirical",
            "burden": [saved(burden, folder / "deaths.csv")],
        }
    )


@pytest.mark.parametrize("samples", [{"exam": "ab"}, {"exam": "a", "interview": "b"}], ids=["one", "two"])
def test_the_default_interval_covers_93_to_97_percent(samples, tmp_path):
    found, blocks = analysed(tmp_path, samples), samples.values()
    targets = {
        "cell": ("attributable", "year == '2020' and risk == 'a' and sex == 'male'", truth(2020, "a", sexes=["male"])),
        "total": ("attributable", "year == '2020' and risk == 'a' and sex == 'all'", truth(2020, "a")),
        "change": ("changes", "risk == 'a' and sex == 'all'", truth(2022, "a") - truth(2020, "a")),
        "joint total": ("attributable", "year == '2020' and risk == 'both' and sex == 'all'", truth(2020, *blocks)),
        "joint change": ("changes", "risk == 'both' and sex == 'all'", truth(2022, *blocks) - truth(2020, *blocks)),
    }
    coverage = {}
    for name, (table, rows, true) in targets.items():
        runs = found[table].query(f"{rows} and outcome == 'all' and run != 'all'")
        assert len(runs) == RUNS
        coverage[name] = float(np.mean((runs["lower"] <= true) & (true <= runs["upper"])))
    print(coverage)
    assert all(0.93 <= share <= 0.97 for share in coverage.values()), coverage
