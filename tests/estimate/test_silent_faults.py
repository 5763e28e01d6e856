"""Inputs that once gave a plausible wrong number without a word."""

import numpy as np
import pandas as pd
import pytest

from burdenflow import InputError, Summaries, analyse, paf, pif
from burdenflow.estimate.diagnostics import suspect_codes
from examples import BETA, RATIO, SMOKING, by_cell, deaths, deaths_by_cell, flags_of, row, saved, ssb, survey, tables

PEOPLE = survey()
SMOKERS = {"exposure": "smoking", "reference": "never", "outcomes": {"ihd": {"levels": SMOKING}}}
POINTS = [{"at": 0, "rr": 1}, {"at": 1, "rr": 1.5, "ci": [1.2, 1.875]}, {"at": 2, "rr": 2, "ci": [1.5, 8 / 3]}]


@pytest.fixture
def burden(tmp_path):
    return [saved(deaths(outcomes=["ihd", "stroke"]), tmp_path / "deaths.csv")]


@pytest.mark.parametrize(("direction", "mean_ratio"), [("harmful", (1 + 1 + 2) / 3), ("protective", (0.5 + 1 + 1) / 3)])
@pytest.mark.parametrize(
    "form",
    [
        {"formula": "2 ** x"},
        {"points": [{"at": 0, "rr": 1}, {"at": 2, "rr": 4, "ci": [3, 5]}]},
        {"levels": {"low": {"below": 0.5, "rr": 0.5, "ci": "none"}, "high": {"from": 1.5, "rr": 2, "ci": "none"}}},
    ],
)
def test_a_stated_direction_holds_in_every_form(form, direction, mean_ratio):
    assert paf([0, 1, 2], reference=1, direction=direction, **form).estimate == pytest.approx(1 - 1 / mean_ratio)
    assert paf([0, 1, 2], reference=1, **form).estimate == pytest.approx(1 - 3 / 3.5)


def test_a_direction_with_nothing_to_hold_at_is_refused():
    with pytest.raises(InputError, match="Add reference"):
        paf([0, 1, 2], direction="protective", formula="exp(-0.1 * x)")


@pytest.mark.parametrize(
    ("formula", "reference"),
    [
        ('ifelse(smoking == "former", 3, exp(0.1 * x))', 0),
        ('ifelse(smoking == "former", 3, exp(0.1 * x))', 1),
        ('ifelse(smoking == "former", 3, 1) * exp(0.1 * x)', 1),
        ('ifelse(smoking == "former", 3 * exp(0.2 * (x - 1)), exp(0.1 * (x - 1)))', 1),
    ],
)
def test_a_division_that_erases_a_risk_is_refused(formula, reference):
    with pytest.raises(InputError, match="divided by its value at the reference"):
        paf("ssb", data=PEOPLE, formula=formula, reference=reference)


def test_a_slope_that_differs_between_people_is_divided():
    found = paf("bmi", data=PEOPLE, formula="exp((0.1 - age / 1000) * x)", reference=22)
    assert found.estimate == pytest.approx(1 - 1 / np.exp((0.1 - PEOPLE["age"] / 1000) * (PEOPLE["bmi"] - 22)).mean())


@pytest.mark.parametrize("function", ["mean", "min", "max"])
def test_a_summary_of_one_value_is_refused(function):
    with pytest.raises(InputError, match="not across people"):
        pif("ssb", {"formula": f"x / {function}(x)"}, data=PEOPLE, reference=0, **RATIO)


@pytest.mark.parametrize(("errors", "correlation"), [(None, 0.5), (0.2, 0.2), ("together", 1), ("independent", 0)])
def test_the_correlation_of_points(errors, correlation):
    """Everybody moves from the last point to the one before, so PIF = 1 − exp(θ₁ − θ₂)."""
    a, b = np.log([1.875 / 1.2, 8 / 3 / 1.5]) / (2 * 1.959964)
    found = pif([2.0] * 20, {"ceiling": 1}, points=POINTS, errors=errors).to_frame().iloc[0]
    assert found["se_risk"] == pytest.approx(0.75 * np.sqrt(a**2 + b**2 - 2 * correlation * a * b), rel=1e-5)


def test_the_correlation_of_rows():
    rows = [{"for": {"sex": sex}, "rr": 2, "ci": [1.5, 8 / 3]} for sex in ("female", "male")]
    people = pd.DataFrame({"sex": ["female", "male"] * 10, "dose": 1.0})
    found = paf("dose", data=people, rows=rows, per=1, reference=0, errors=0.3).to_frame().iloc[0]
    assert found["se_risk"] == pytest.approx(np.log(8 / 3 / 1.5) / (2 * 1.959964) / 2 * np.sqrt(1.3 / 2), rel=1e-5)


def test_a_mediator_mediates_only_where_it_applies():
    bmi = {"exposure": "bmi", "reference": 23, "outcomes": {"ihd": RATIO | {"per": 5, "where": "age >= 65"}}}
    link = {"risk": "ssb", "through": "bmi", "outcome": "ihd", "share": 0.6}
    found = tables(risks={"ssb": ssb(), "bmi": bmi}, joint={"both": {"risks": ["ssb", "bmi"], "mediation": [link]}})
    both, alone = (row(found["fractions"], risk=risk, age="45-64")["estimate"] for risk in ("both", "ssb"))
    assert both == pytest.approx(alone)


def test_missing_exposure_is_judged_cell_by_cell(burden):
    people = PEOPLE.assign(ssb=PEOPLE["ssb"].mask((PEOPLE["age"] >= 65) & (PEOPLE.index % 5 < 3)))
    found = tables(people, burden=burden)
    assert people["ssb"].isna().mean() < 1 / 3
    assert "age 65+" in row(found["notes"], flag="often_missing")["subject"]
    assert "often_missing" in flags_of(row(found["attributable"], outcome="ihd"))
    assert "often_missing" not in flags_of(row(found["attributable"], outcome="ihd", age="20-44"))


@pytest.mark.parametrize(("oldest", "is_flagged"), [(69, True), (79, True), (80, False)])
def test_an_open_band_needs_somebody_of_80_with_a_known_exposure(burden, oldest, is_flagged):
    found = tables(PEOPLE.assign(ssb=PEOPLE["ssb"].mask(PEOPLE["age"] > oldest)), burden=burden)["attributable"]
    assert ("burden_wider" in flags_of(row(found, outcome="ihd", age="65+"))) == is_flagged
    assert "burden_wider" not in flags_of(row(found, outcome="ihd", age="45-64"))


def test_age_that_is_no_group_is_warned_of(burden):
    assert "age_not_grouped" in set(tables(groups={"sex": ["female", "male"]}, burden=burden)["notes"]["flag"])
    assert "age_not_grouped" not in set(tables(burden=burden).get("notes", {"flag": []})["flag"])


@pytest.mark.parametrize(
    "codes", [[999.96, 999.99], [9994, 9998, 9999], [777, 888, 999], [666] * 3 + [555] * 3, [-8, -9]]
)
def test_missing_codes_that_stand_together_are_found(codes):
    assert suspect_codes(np.append(PEOPLE["bmi"], codes)) == sorted(set(codes))


def test_usual_values_are_no_missing_codes():
    assert suspect_codes(np.arange(60.0, 200)) == suspect_codes(np.random.RandomState(0).lognormal(0, 1, 5000)) == []


def test_nobody_exposed_gives_no_interval():
    people = PEOPLE.assign(smoking=PEOPLE["smoking"].mask(PEOPLE["sex"] == "female", "never"))
    found = tables(people, risks={"smoking": SMOKERS})["fractions"]
    women = row(found, sex="female")
    assert (women["estimate"], np.isnan(women["lower"]), np.isnan(women["upper"])) == (0, True, True)
    assert "no_survey_variance" in flags_of(women) - flags_of(row(found, sex="male")) - flags_of(row(found))


def test_a_total_over_single_psus_is_flagged(burden):
    people = PEOPLE.assign(stratum=0, psu=2 * np.digitize(PEOPLE["age"], [45, 65]) + (PEOPLE["sex"] == "male"))
    assert "no_survey_variance" in flags_of(row(tables(people, burden=burden)["attributable"], outcome="ihd"))


def test_an_error_of_zero_that_is_right_is_not_flagged():
    census = paf("ssb", data=PEOPLE, fpc=np.ones(len(PEOPLE)), reference=0, **RATIO)
    declared = paf(Summaries(mean=2, sd=0, se=0), reference=0, **RATIO)
    old_only = tables(risks={"ssb": ssb(scenarios={"old": {"scale": 0.5, "where": "age >= 65"}})})["fractions"]
    assert "no_survey_variance" not in {
        *census.flags,
        *declared.flags,
        *flags_of(row(old_only, scenario="old", age="20-44")),
    }


@pytest.mark.parametrize(("areas", "is_flagged"), [(2, False), (100, True)])
def test_a_total_over_small_cells_is_flagged(tmp_path, areas, is_flagged):
    people = PEOPLE.assign(area=[f"a{index % 101 % areas}" for index in PEOPLE.index])
    levels = sorted(set(people["area"]))
    counts = pd.DataFrame({"year": 2020, "outcome": "ihd", "measure": "deaths", "area": levels, "value": 100})
    risks = {"smoking": SMOKERS | {"outcomes": {"ihd": {"levels": SMOKING | {"current": {"rr": 20, "ci": [18, 22]}}}}}}
    found = tables(people, groups={"area": levels}, risks=risks, burden=[saved(counts, tmp_path / "d.csv")])
    assert ("small_cells" in flags_of(row(found["attributable"], outcome="ihd", area="all"))) == is_flagged


def test_a_change_of_method_is_flagged(tmp_path):
    cells = [(sex, age, value) for (sex, age), value in by_cell(PEOPLE, PEOPLE["ssb"]).items()]
    means = pd.DataFrame(cells, columns=["sex", "age", "mean"]).assign(variable="ssb", sd=1, n=100)
    variables = {"variables": {name: name for name in PEOPLE}}
    config = {
        "surveys": {2020: {"summaries": "in memory"}, 2021: variables, 2022: variables},
        "groups": {"sex": ["female", "male"], "age": {"breaks": [20, 45, 65]}},
        "risks": {"ssb": ssb()},
        "methods": ["empirical", "approximate"],
        "burden": saved(deaths([2020, 2021, 2022]), tmp_path / "d.csv"),
    }
    changes = analyse(config, {2020: means, 2021: PEOPLE, 2022: survey(1)})["changes"]
    assert "method_changed" in flags_of(row(changes, outcome="ihd", from_year="2020", to_year="2021"))
    assert "method_changed" not in flags_of(row(changes, outcome="ihd", from_year="2021", to_year="2022"))


@pytest.mark.parametrize("with_margin", [False, True])
def test_a_table_of_summaries_is_one_source_of_error(tmp_path, with_margin):
    """One outcome's deaths are split by sex and the other's are not, so the second may take the published margin."""
    rows = [("female", 0.2, 400, 1e6), ("male", 0.2, 400, 1e6), *[("all", 0.2, 800, 2e6)] * with_margin]
    table = pd.DataFrame(rows, columns=["sex", "prevalence", "n", "population"]).assign(variable="x", level="yes")
    counts = pd.DataFrame({"year": 2020, "measure": "deaths", "value": 500, "outcome": "a", "sex": ["female", "male"]})
    ratio = {"levels": {"yes": {"rr": 2, "ci": [2, 2]}}}
    config = {
        "surveys": {2020: {"summaries": "in memory"}},
        "groups": {"sex": ["female", "male"]},
        "risks": {"r": {"exposure": "x", "reference": "no", "outcomes": {"a": ratio, "b": ratio}}},
        "burden": [
            saved(counts, tmp_path / "a.csv"),
            saved(counts[:1].drop(columns="sex").assign(outcome="b", value=1000), tmp_path / "b.csv"),
        ],
    }
    found = row(analyse(config, {2020: table})["attributable"], outcome="all")
    assert found["se_survey"] == pytest.approx(2000 * np.sqrt(0.2 * 0.8 / 800) / 1.2**2)


def test_a_population_table_is_checked_against_deaths_and_weights(tmp_path, burden):
    def run(size):
        sizes = deaths().drop(columns=["outcome", "measure"]).assign(value=size)
        return tables(burden=burden, rates={"population": saved(sizes, tmp_path / "population.csv")})

    with pytest.raises(InputError, match=r"more deaths than people.*scale: 1000"):
        run(60)
    assert "population_mismatch" in set(run(6_000_000)["notes"]["flag"])
    assert "population_mismatch" not in set(run(60_000).get("notes", {"flag": []})["flag"])


def test_the_case_weighted_total_by_hand(burden):
    means = by_cell(PEOPLE, np.exp(BETA * PEOPLE["ssb"]))
    wanted = sum(count * (1 - 1 / means[cell]) for cell, count in deaths_by_cell().items())
    assert row(tables(burden=burden)["attributable"], outcome="ihd")["attributable"] == pytest.approx(wanted)
