"""Plausible slips that would give a plausible number. Each is refused, flagged or followed."""

import numpy as np
import pandas as pd
import pytest

from burdenflow import InputError, analyse, paf, pif
from examples import RATIO, SMOKING, deaths, row, saved, ssb, survey, tables

PEOPLE = survey()
GROUPS = {"sex": ["female", "male"], "age": {"breaks": [20, 45]}}
CUT = {"levels": {"obese": {"from": 30, "rr": 2, "ci": (1.5, 2.5)}}}
SUMMARIES = pd.DataFrame(
    [("female", "20-44", 1, 300), ("female", "45+", 2, 200), ("male", "20-44", 3, 300), ("male", "45+", 4, 200)],
    columns=["sex", "age", "mean", "population"],
).assign(variable="ssb", sd=0)
WITH_MARGIN = pd.concat([SUMMARIES, SUMMARIES[:1].assign(sex="all", age="all", mean=2.5)])


def from_summaries(table, **changes):
    config = {"surveys": {2020: {"summaries": "in memory"}}, "groups": GROUPS, "risks": {"ssb": ssb()}} | changes
    return analyse({"methods": "approximate"} | config, {2020: table})["fractions"]


@pytest.mark.parametrize(
    ("changes", "rows"),
    [
        ({"population": "age >= 45"}, [1, 3]),
        ({"groups": GROUPS | {"sex": ["female"]}}, [0, 1]),
        ({"risks": {"ssb": ssb(outcomes={"ihd": RATIO | {"where": "sex == 'male'"}})}}, [2, 3]),
    ],
)
def test_summaries_follow_the_population_and_drop_a_margin_that_does_not(changes, rows):
    kept = SUMMARIES.loc[rows]
    wanted = 1 - 1 / np.average(1.27 ** kept["mean"], weights=kept["population"])
    assert row(from_summaries(WITH_MARGIN, **changes))["estimate"] == pytest.approx(wanted)


def test_summaries_with_gaps_are_refused():
    with pytest.raises(InputError, match="cuts through"):
        from_summaries(SUMMARIES, population="age >= 50")
    with pytest.raises(InputError, match="at age 70"):
        from_summaries(SUMMARIES.replace("45+", "45-69"))
    assert len(from_summaries(SUMMARIES.replace("45+", "45-69"), population="age < 70"))
    levels = pd.DataFrame({"variable": ["smoking"], "level": "current", "prevalence": 0.2})
    smoking = {"exposure": "smoking", "reference": "never", "outcomes": {"ihd": {"levels": SMOKING}}}
    with pytest.raises(InputError, match="lack the level former"):
        from_summaries(levels, groups={}, risks={"smoking": smoking})


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: pif(PEOPLE["bmi"], {"ceiling": 30}, **CUT), "just below"),
        (lambda: paf(PEOPLE["bmi"], reference=32, **CUT), "lies in the level obese"),
        (lambda: pif(PEOPLE["ssb"], {"scale": 20}, reference=0, **RATIO), "write 0.8"),
        (lambda: paf(PEOPLE["ssb"], reference=0, range=(0, 2), **RATIO), "outside its range"),
        (lambda: paf([], reference=0, **RATIO), "no rows"),
        (lambda: tables(groups={"age": [25, 45, 65]}), "breaks"),
    ],
)
def test_refusals(call, message):
    with pytest.raises(InputError, match=message):
        call()


def test_the_codes_of_words_are_no_amounts():
    variables = {"ssb": {"column": "code", "labels": {0: "never", 1: "often"}}}
    with pytest.raises(InputError, match="has levels"):
        tables(PEOPLE.assign(code=PEOPLE["psu"] % 2), groups={}, surveys={2020: {"variables": variables}})


@pytest.mark.parametrize("scenario", [{"formula": "min(x, 30)"}, {"shift": -2, "where": "x > 30"}])
def test_the_expansion_says_nothing_of_a_scenario_that_misses_the_mean(scenario):
    assert pif(PEOPLE["bmi"], scenario, reference=20, method="approximate", **RATIO).flags == ("mean_clipped",)


def test_bounds_need_one_curve_but_no_spread():
    rows = [{"for": {"sex": sex}, **RATIO, "rr": rr} for sex, rr in (("female", 1.2), ("male", 1.3))]
    assert paf("ssb", data=PEOPLE, rows=rows, reference=0, method="bounds").flags == ("risk_varies",)
    assert paf([2.0] * 20, reference=0, method="bounds", **RATIO).upper == pytest.approx(1 - 1.27**-2)


def test_a_risk_that_touches_nobody_is_noted():
    assert "no_effect" in set(paf(PEOPLE["ssb"], reference=336, **RATIO).tables["notes"]["flag"])


def test_a_cell_inside_one_replicate_cluster_is_flagged():
    factors = np.column_stack([(PEOPLE["psu"] != psu % 4) * 4 / 3 for psu in range(12)])
    options = {"weight": "weight", "replicates": {"columns": factors, "type": "jackknife", "multiply": True}}
    found = paf("ssb", data=PEOPLE, by="psu", reference=0, **RATIO, **options).to_frame()
    assert list(found["flags"]) == ["few_psus;no_survey_variance"] * 4 + [""]


def test_a_measure_is_matched_in_any_case_and_must_exist(tmp_path):
    def attributable(key):
        risks = {"ssb": ssb(outcomes={"ihd": RATIO | {"measures": {key: RATIO | {"rr": 1.2}}}})}
        return row(tables(risks=risks, burden=[saved(deaths(), tmp_path / "d.csv")])["attributable"], outcome="ihd")

    assert attributable("Mortality")["attributable"] == attributable("deaths")["attributable"]
    with pytest.raises(InputError, match="Did you mean 'deaths'"):
        attributable("death")


def test_burden_follows_a_condition_on_codes(tmp_path):
    people = PEOPLE.assign(code=np.where(PEOPLE["sex"] == "male", 1, 2))
    variables = {"sex": {"column": "code", "labels": {1: "male", 2: "female"}}, "age": "age", "ssb": "ssb"}
    changes = {"surveys": {2020: {"variables": variables}}, "burden": [saved(deaths(), tmp_path / "d.csv")]}
    total = row(tables(people, population="sex == 2", **changes)["attributable"], outcome="ihd")
    assert (total["total"], total["flags"]) == (4430, "")


def test_a_survey_without_the_old_is_flagged(tmp_path):
    young, burden = PEOPLE.query("age < 70"), [saved(deaths(), tmp_path / "d.csv")]
    found = tables(young, burden=burden)["attributable"]
    assert "burden_wider" in row(found, outcome="ihd")["flags"]
    assert "burden_wider" not in row(found, outcome="ihd", age="45-64")["flags"]


def test_rates_divide_by_the_people_whom_the_counts_cover(tmp_path):
    burden = [saved(deaths(), tmp_path / "deaths.csv")]
    sizes = deaths().drop(columns=["outcome", "measure"]).assign(value=50_000)

    def rate(standard, people=PEOPLE, population_table=None, **changes):
        rates = {} if population_table is None else {"population": saved(population_table, tmp_path / "sizes.csv")}
        return row(tables(people, burden=burden, rates=rates, **changes)["rates"], outcome="ihd", standard=standard)

    by_condition = [
        rate("who", population_table=sizes, population="age < 80", groups=GROUPS | {"age": {"breaks": breaks}})["rate"]
        for breaks in ([20, 45], [20, 45, 80])
    ]
    assert by_condition[0] == pytest.approx(by_condition[1])
    with pytest.raises(InputError, match="also counts people"):
        rate(
            "crude",
            population_table=sizes.query("sex == 'male'").drop(columns="sex"),
            groups=GROUPS | {"sex": ["male"]},
        )
    assert np.isnan(rate("crude", PEOPLE.query("age < 65"), attribution={"borrow_across": "age"})["rate"])
    found = tables(PEOPLE.assign(age=PEOPLE["age"].clip(20).mask(PEOPLE.index % 4 == 0)), burden=burden)["rates"]
    sizes = [row(found, outcome="ihd", standard="crude", age=age)["population"] for age in ("20-44", "45-64", "65+")]
    assert sum(sizes) == pytest.approx(PEOPLE["weight"].sum())
