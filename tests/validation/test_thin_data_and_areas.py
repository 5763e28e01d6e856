import numpy as np
import pandas as pd
import pytest

from burdenflow import analyse
from burdenflow.validation import area_study, thin_data
from burdenflow.validation.area_study import AREAS, DEATHS, GRID, PREVALENCES
from examples import saved


def random():
    return np.random.default_rng(1)


def default(table):
    return table.set_index("interval").loc["mover_skew"]


@pytest.mark.parametrize(
    ("study", "scenario"),
    [(thin_data.small_domain, (120, 6)), (thin_data.rare_exposure, (2000, 0.05)), (thin_data.total, (2.5, 4))],
)
def test_with_enough_people_each_study_finds_its_truth(study, scenario):
    found = default(study(random(), 1500, *scenario))
    assert abs(found["relative_bias"]) < 0.015
    assert 0.93 < found["coverage"] < 0.98


def test_a_sample_with_nobody_exposed_is_a_miss():
    found = default(thin_data.rare_exposure(random(), 1500, 400, 0.005))
    assert 0.995**400 - 0.02 < found["nobody_exposed"] <= 1 - found["coverage"] + 1e-12


def test_small_cells_bias_a_total_and_are_flagged():
    found = default(thin_data.total(random(), 300, 20, 60))
    assert found["relative_bias"] < -0.05
    assert found["flagged"] > 0.9


def test_smoothing_mends_the_total_and_covers_the_areas():
    found = area_study.smoothing(random(), 800, 5000, 20, 0.3).set_index(["method", "scenario"])
    smoothed, direct = found.loc["smoothed"], found.loc["direct"]
    assert (direct["total_relative_bias"] < -0.1).all()
    assert (smoothed["total_relative_bias"].abs() < 3 * smoothed["total_relative_bias_mcse"]).all()
    assert smoothed["area_coverage"].between(0.92, 0.98).all()


@pytest.mark.parametrize("method", ["direct", "smoothed"])
def test_the_area_study_computes_what_a_report_would(method, tmp_path):
    exposed = np.outer(np.linspace(0.6, 1.5, AREAS), PREVALENCES)
    survey = area_study.drawn_survey(random(), 3000, exposed, exposed / 2)
    people = pd.DataFrame(vars(survey) | {"stratum": survey.stratum}).rename(columns={"age": "band"})
    assert len(people.groupby(["area", "band"])) < len(DEATHS)
    deaths = pd.DataFrame({"area": GRID.area, "band": GRID.cell, "value": DEATHS})
    scenarios = {"half_quit": {"scale": 0, "share": 0.5}, "cut_down": {"ceiling": 0.5}}
    outcomes = {"ihd": {"rr": 20, "ci": "none", "per": 1}}
    design = {name: name for name in ("weight", "psu")} | {"strata": "stratum"}
    config = {
        "surveys": {2020: {"design": design, "variables": {name: name for name in ("area", "band", "x")}}},
        "groups": {"area": list(range(AREAS)), "band": list(range(len(PREVALENCES)))},
        "areas": {"group": "area", "smooth": method == "smoothed"},
        "attribution": {"borrow_across": ["area"]},
        "risks": {"x": {"exposure": "x", "reference": 0, "outcomes": outcomes, "scenarios": scenarios}},
        "methods": "empirical",
        "burden": saved(deaths.assign(year=2020, outcome="ihd", measure="deaths"), tmp_path / "deaths.csv"),
    }
    reported = analyse(config, {2020: people})["attributable"].query("outcome == 'ihd' and band == 'all'")
    simulated = {scenario: found for name, scenario, found in area_study.attributable(survey, 20) if name == method}
    for scenario in ["paf", *scenarios]:
        found, rows = simulated[scenario], reported[reported["scenario"] == scenario]
        shown = rows["lower"].notna().to_numpy()
        assert found.lower[~shown] == pytest.approx(found.upper[~shown], rel=1e-5)  # so the study counts a miss
        expected = np.transpose([found.estimate, found.lower, found.upper])[shown]
        assert rows[["attributable", "lower", "upper"]].to_numpy()[shown] == pytest.approx(expected, rel=1e-6)
