"""Random valid configs, on synthetic data: whatever keys meet, parts add up and limits hold their estimates."""

import random

import numpy as np
import pandas as pd
import pytest

from burdenflow import analyse
from burdenflow.config.disclosure import Disclosure
from burdenflow.publish.masking import masked
from examples import SMOKING, saved, survey

SEEDS = range(9)
REGIONS = [f"area {letter}" for letter in "abcdefgh"]
INCOMES = ["low", "middle", "high"]
GROUPS = {"sex": ["female", "male"], "age": {"breaks": [20, 45, 65]}}
AGES = {"0": 0, "1-4": 1, **{f"{start}-{start + 4}": start for start in range(5, 85, 5)}, "85+": 85}
OUTCOMES = ("ihd", "stroke")
CONSTANTS = {
    "lowest": {"uniform": [21, 24]},
    "cut": {"value": 0.8, "ci": [0.7, 0.95]},
    "sales": {"value": 2, "ci": [1.8, 2.3]},
}
ESTIMATES = {
    **dict.fromkeys(["fractions", "inequality", "gradients"], "estimate"),
    **dict.fromkeys(["attributable", "split", "shapley"], "attributable"),
    **{"rates": "rate", "changes": "change", "life_expectancy": "gain", "areas": "difference"},
}


def people(seed):
    frame, chance = survey(seed, 960), np.random.RandomState(seed)
    status = chance.choice(["never", "former", "current"], len(frame), p=[0.15, 0.15, 0.7])
    frame = frame.assign(
        status=status,
        ssb=frame["ssb"] * (status == "current"),
        bmi=frame["bmi"].mask(chance.rand(len(frame)) < 0.05),
        region=chance.choice(REGIONS, len(frame)),
        income=chance.choice(INCOMES, len(frame)),
        subsample=frame["weight"] * 1.25 * (chance.rand(len(frame)) < 0.8),
    )
    return frame.assign(**{f"rep{i}": frame["weight"] * chance.choice([0.5, 1.5], len(frame)) for i in range(12)})


def microdata(draw, path, exposures):
    """One sample. Its design is clustered, or given by replicate weights."""
    design = {"weight": "weight", "strata": "stratum", "psu": "psu"}
    if draw.random() < 0.2:
        design = {"weight": "weight", "replicates": {"columns": "rep*", "type": "bootstrap"}}
    names = ["sex", "age", "region", "income", "status", *exposures]
    if "replicates" not in design:
        names.append("subsample")
    return {"files": saved(people(draw.randrange(99)), path), "design": design, "variables": {n: n for n in names}}


def summaries(path):
    rows = [
        ("no2", sex, age, 20 + 3 * place, 4, 200, 50_000)
        for sex in GROUPS["sex"]
        for place, age in enumerate(["20-44", "45-64", "65+"])
    ]
    columns = ["variable", "sex", "age", "mean", "sd", "n", "population"]
    return {"summaries": saved(pd.DataFrame(rows, columns=columns), path)}


def counts(folder, years, groups):
    """Deaths from the outcomes and from all causes, and populations."""
    levels = {"year": years, "age": list(AGES), **groups}
    cells = pd.MultiIndex.from_product(levels.values(), names=list(levels)).to_frame(index=False)
    deaths = (20 * np.exp(0.07 * cells["age"].map(AGES)) * (1 + np.arange(len(cells)) % 7 / 10)).round()
    linked = pd.concat(cells.assign(outcome=name, deaths=deaths // (5 + i)) for i, name in enumerate(OUTCOMES))
    return {
        "burden": saved(linked, folder / "deaths.csv"),
        "all_causes": saved(cells.assign(deaths=deaths), folder / "all.csv"),
        "rates": {"population": saved(cells.assign(population=80_000), folder / "population.csv")},
    }


def sometimes(draw, chance=0.35, **keys):
    return {key: value for key, value in keys.items() if draw.random() < chance}


def outcome(draw, curves, may_be_given=True):
    """One of these curves or a given fraction, perhaps for some people only."""
    where = sometimes(draw, 0.25, where='sex == "female"')
    if may_be_given and draw.random() < 0.2:
        by_sex = [{"for": {"sex": "female"}, "fraction": 0.1}, {"for": {"sex": "male"}, "fraction": 0.3}]
        return draw.choice([{"fraction": 1}, {"fraction": 0.2, "ci": [0.1, 0.35]}, {"rows": by_sex}]) | where
    former = {"except": {"for": {"status": "former"}, "rr": 1.3, "ci": draw.choice([[1.1, 1.55], "none"])}}
    return draw.choice(curves) | where | sometimes(draw, **former, measures={"ylls": draw.choice(curves)})


def risks(draw, folder):
    slope = {"rr": 1.2, "ci": [1.1, 1.31]}
    points = pd.DataFrame({"at": [0, 1, 4, 12], "rr": [1, 0.95, 1.5, 2.5], "lower": [1, 0.9, 1.2, 1.8]})
    of_drinks = [
        slope | {"per": 1},
        {"file": saved(points.assign(upper=points["rr"] ** 2 / points["lower"]), folder / "curve.csv")},
        {"rows": [{"for": {"sex": sex}, **slope, "per": per} for sex, per in (("female", 1), ("male", 2))]},
        {"formula": "1 + cut * x / 4"},
    ]
    ssb = {"exposure": "ssb", "reference": 0, "cap": 12, "scenarios": {"policy": {"scale": draw.choice([0.5, "cut"])}}}
    ssb |= sometimes(
        draw,
        0.5,
        calibrate={"mean": draw.choice([1.5, "sales"])},
        split={"former": 'status == "former"', "light": "x < 2", "heavy": "x >= 4"},
    )
    ssb |= sometimes(draw, 0.25, method=draw.choice(["mixture_gamma_truncated", "standard_gamma"]))
    bmi = {"exposure": "bmi", "reference": draw.choice([22, "lowest"]), "scenarios": {"policy": {"shift": -1}}}
    bmi |= sometimes(draw, split={"obese": "x >= 30"})
    quitting = {"move": {"from": "current", "to": "former", "share": draw.choice([0.5, "cut"])}}
    smoking = {"exposure": "smoking", "reference": "never", "scenarios": {"policy": quitting}}
    no2 = {"exposure": "no2", "reference": 5, "scenarios": {"policy": {"scale": 0.9}}}
    return {
        "ssb": ssb | {"outcomes": {"ihd": outcome(draw, of_drinks, False), "stroke": outcome(draw, of_drinks)}},
        "bmi": bmi | {"outcomes": {"ihd": outcome(draw, [slope | {"per": 5}], False)}},
        "smoking": smoking | {"outcomes": {"ihd": {"levels": SMOKING}, "stroke": outcome(draw, [{"levels": SMOKING}])}},
        "no2": no2 | sometimes(draw, method="standard_normal") | {"outcomes": {"stroke": slope | {"per": 10}}},
    }


def random_config(seed, folder):
    draw = random.Random(seed)
    years = draw.choice([[2020], [2020], [2020, 2022]])
    chosen, layout = risks(draw, folder), draw.choice(["one survey", "two samples", "with summaries"])
    if layout != "with summaries":
        del chosen["no2"]
    surveys = {}
    for year in years:
        if surveys and draw.random() < 0.3:
            surveys[year] = surveys[years[0]]
        elif layout == "one survey":
            surveys[year] = microdata(draw, folder / f"{year}.csv", ["ssb", "bmi", "smoking"])
        else:
            samples = {
                "exam": microdata(draw, folder / f"exam{year}.csv", ["ssb", "bmi"]),
                "interview": microdata(draw, folder / f"interview{year}.csv", ["smoking"]),
            }
            surveys[year] = {"samples": samples | ({"air": summaries(folder / "air.csv")} if "no2" in chosen else {})}
    if len(years) > 1:
        chosen["smoking"] |= sometimes(draw, years=[years[-1]])

    joint = {
        "risks": list(chosen),
        "scenarios": {"package": {"ssb": "policy", "smoking": draw.choice(["policy", "paf"])}},
    }
    link = {"risk": "ssb", "through": "bmi", "outcome": "ihd", "share": 0.4}
    joint |= sometimes(draw, 0.5, assume="independent", mediation=[link])
    samples = [sample for each in surveys.values() for sample in each.get("samples", {"": each}).values()]
    if all("subsample" in sample.get("variables", ["subsample"]) for sample in samples) and draw.random() < 0.25:
        chosen["bmi"]["weight"] = "subsample"
        joint |= {} if "assume" in joint else {"weight": "subsample"}

    extra, places = draw.choice(
        [
            ({}, {}),
            ({"income": INCOMES}, {"inequality": "income"}),
            ({"region": REGIONS}, {"areas": {"group": "region", "smooth": draw.random() < 0.8}}),
        ]
    )
    method = draw.choice(["mover_skew", "mover_skew", "mover", "wald", "loglinear", "bootstrap"])
    if method == "bootstrap" and not all("psu" in sample.get("design", {}) for sample in samples):
        method = "mover_skew"  # a bootstrap needs PSUs to resample
    return {
        "constants": {name: constant for name, constant in CONSTANTS.items() if name in repr(chosen)},
        "surveys": surveys,
        "groups": GROUPS | extra,
        "risks": chosen,
        "joint": {"together": joint},
        "methods": ["empirical"],
        "interval": {"method": method} | ({"draws": 100} if method == "bootstrap" else {}),
        "attribution": {"borrow_across": list(extra)},
        **counts(folder, years, {"sex": GROUPS["sex"]} | (extra if draw.random() < 0.7 else {})),
        **sometimes(draw, years_lost={"table": "gbd_2019"}),
        **places,
    }


def assert_sums(parts, wholes, keys, column="attributable"):
    """A part in which no distribution could be fitted leaves its whole empty."""
    is_empty = parts["flags"].str.contains("no_fit").groupby([parts[key] for key in keys]).any()
    sums = parts.groupby(keys)[column].sum(min_count=1).mask(is_empty)
    expected = wholes.set_index(keys)[column].reindex(sums.index)
    wrong = ~np.isclose(sums, expected, rtol=1e-6, atol=1e-6, equal_nan=True)
    assert not wrong.any(), pd.DataFrame({"parts": sums, "whole": expected})[wrong].head().to_string()


def check_parts(tables, groups):
    every = tables["attributable"]
    pafs, keys = every[every["scenario"] == "paf"], ["year", "risk", "outcome", "measure", *groups]
    # A fitted distribution cannot be split by a variable that it knows nothing of, and the row must say so.
    split = tables["split"]
    is_explained = split["flags"].str.contains("risk_varies") & split["attributable"].isna()
    assert_sums(split[~is_explained.groupby([split[key] for key in keys]).transform("any")], pafs, keys)
    assert_sums(tables["shapley"].assign(risk=tables["shapley"]["joint"]), pafs, keys)
    for name in ["outcome", *groups]:
        is_margin = every[name] == "all"
        assert_sums(every[~is_margin], every[is_margin], [key for key in [*keys, "scenario"] if key != name])
    if "changes" in tables:
        changes = tables["changes"].dropna(subset="exposure")
        causes = changes[["population_growth", "ageing", "exposure", "underlying_rates"]].sum(axis=1)
        np.testing.assert_allclose(causes, changes["change"], rtol=1e-6, atol=1e-6)


def check_limits(tables, method):
    whole = tables["attributable"].query("scenario == 'paf' and outcome == 'all' and sex == 'all'")
    assert whole[["attributable", "lower", "upper", "share_of_all"]].notna().all(axis=None)
    for name in ESTIMATES.keys() & tables.keys():
        table, estimate = tables[name], tables[name][ESTIMATES[name]]
        slack = 1e-9 * (1 + estimate.abs())
        if method == "bootstrap":  # percentiles need not hold the estimate, but must lie near it
            slack += (table["upper"] - table["lower"]) / 4
        outside = table[(table["lower"] > estimate + slack) | (table["upper"] < estimate - slack)]
        assert outside.empty, f"{name}:\n{outside.head().to_string()}"


@pytest.mark.parametrize("seed", SEEDS)
def test_random_config(seed, tmp_path):
    """Every draw is a reasonable study, so even a plain refusal fails."""
    config = random_config(seed, tmp_path)
    tables = analyse(config)
    check_parts(tables, list(config["groups"]))
    check_limits(tables, config["interval"]["method"])
    published = masked(tables, list(config["groups"]), Disclosure(), "years_lost" in config)
    assert len(published["attributable"]) == len(tables["attributable"])
