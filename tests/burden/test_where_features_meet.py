"""Combinations of features, each against a separate calculation or an identity."""

import numpy as np
import pandas as pd
import pytest

from burdenflow import InputError, analyse
from examples import RATIO, SMOKING, adults, deaths, flags_of, row, saved, ssb, survey, tables

REGIONS = list("abcdefgh")
GROUPS = {"sex": ["female", "male"], "age": {"breaks": [20, 45, 65]}}
SMOKE = {"exposure": "smoking", "reference": "never", "outcomes": {"ihd": {"levels": SMOKING}}}
SMOOTH = {"group": "region", "smooth": True}


@pytest.fixture
def people():
    people, random = survey(0, 2400), np.random.RandomState(1)
    return people.assign(
        region=random.choice(REGIONS, len(people)),
        income=random.choice(["low", "high"], len(people)),
        status=random.choice(["former", "other"], len(people), p=[0.15, 0.85]),
        luck=random.rand(len(people)),
    )


@pytest.fixture
def burden(tmp_path):
    return saved(deaths(), tmp_path / "deaths.csv")


@pytest.fixture
def by_region(tmp_path):
    return saved(pd.concat(deaths().assign(region=each) for each in REGIONS), tmp_path / "regions.csv")


def test_smoothed_areas_give_back_the_nation_when_another_group_is_often_unknown(people):
    people["income"] = people["income"].mask(people["luck"] < np.where(people["smoking"] == "current", 0.6, 0.1))
    groups = {"region": REGIONS, "income": ["low", "high"]}
    found = tables(people, groups=groups, areas=SMOOTH, risks={"smoking": SMOKE})["fractions"]
    means = [1 / (1 - row(found, region=each, income="all", method="smoothed")["estimate"]) for each in REGIONS]
    ratios = people["smoking"].map({"never": 1, "former": 1.4, "current": 2.1})
    sizes = people.groupby("region")["weight"].sum()
    assert np.average(means, weights=sizes) == pytest.approx(np.average(ratios, weights=people["weight"]), rel=1e-9)


def test_a_sample_without_a_group_is_smoothed_as_if_the_config_had_none(people, by_region, tmp_path):
    def total(groups, **more):
        samples = {
            name: {"files": saved(people, tmp_path / f"{name}.csv"), "variables": {each: each for each in variables}}
            | {"design": {"weight": "weight", "strata": "stratum", "psu": "psu"}}
            for name, variables in {"a": ["age", "region", "ssb"], "b": ["sex", "age", "region", "smoking"]}.items()
        }
        config = {"surveys": {2020: {"samples": samples}}, "groups": groups | {"region": REGIONS}, "areas": SMOOTH}
        config |= {"risks": {"ssb": ssb(), "smoking": SMOKE}, "burden": burden, "methods": ["empirical"]}
        return row(analyse(config | more)["attributable"], risk="ssb", outcome="ihd", region="h")["attributable"]

    burden = by_region
    borrowed = total(GROUPS, attribution={"borrow_across": ["sex"]})
    summed = pd.read_csv(by_region).groupby(["year", "outcome", "measure", "age", "region"], as_index=False)["value"]
    burden = saved(summed.sum(), tmp_path / "both_sexes.csv")
    assert borrowed == pytest.approx(total({"age": GROUPS["age"]}), rel=1e-9)


@pytest.mark.parametrize("ascending", [True, False])
def test_a_fitted_method_never_takes_the_first_row_for_everybody(people, burden, ascending):
    risk = ssb(method="mixture_gamma_truncated", split={"heavy_smoker": "smoking == 'current' and x >= 5"})
    split = tables(people.sort_values("smoking", ascending=ascending), risks={"ssb": risk}, burden=burden)["split"]
    for part in ("heavy_smoker", "other"):
        found = row(split, outcome="ihd", part=part)
        assert np.isnan(found["attributable"])
        assert "risk_varies" in flags_of(found)


def test_the_levels_and_the_rest_add_up_under_an_exception(people, burden):
    outcome = {"levels": SMOKING, "except": {"for": {"status": "former"}, "rr": 1.5, "ci": [1.2, 1.9]}}
    found = tables(people, risks={"smoking": SMOKE | {"outcomes": {"ihd": outcome}}}, burden=burden)
    parts = [row(found["split"], outcome="ihd", part=part)["attributable"] for part in ("former", "current", "other")]
    assert sum(parts) == pytest.approx(row(found["attributable"], outcome="ihd")["attributable"])


def test_people_whose_part_is_unknown_are_counted(people, burden):
    people["binge"] = np.where(people["luck"] < 0.3, np.nan, 1.0 * (people["luck"] > 0.7))
    notes = tables(people, risks={"ssb": ssb(split={"binge": "binge == 1"})}, burden=burden)["notes"]
    expected = len(adults(people).query("binge != binge and ssb > 0"))
    assert set(notes.query("flag == 'split_unknown'")["value"]) == {expected}


@pytest.mark.parametrize(("age", "is_cut"), [(80, True), (65, False)])
def test_a_joint_total_says_when_a_member_takes_part_of_a_cell(people, burden, age, is_cut):
    old = SMOKE | {"outcomes": {"ihd": {"levels": SMOKING, "where": f"age >= {age}"}}}
    joint = {"both": {"risks": ["smoking", "ssb"]}}
    found = tables(people, risks={"smoking": old, "ssb": ssb()}, joint=joint, burden=burden)["attributable"]
    assert ("where_cuts_cell" in flags_of(row(found, risk="both", outcome="ihd"))) == is_cut


def test_an_uncertain_calibration_leaves_the_truncation_in_place(people, burden):
    def found(mean, **more):
        risk = ssb(method="mixture_gamma_truncated", truncate_at=4, calibrate={"mean": mean})
        return row(tables(people, risks={"ssb": risk}, burden=burden, **more)["attributable"], outcome="ihd")

    slope = (found(2.01)["attributable"] - found(1.99)["attributable"]) / 0.02
    uncertain = found("sales", constants={"sales": {"value": 2, "ci": [2 - 0.196, 2 + 0.196]}})
    assert np.sqrt(uncertain["se_risk"] ** 2 - found(2)["se_risk"] ** 2) == pytest.approx(0.1 * slope, rel=0.02)


def test_levels_whose_errors_move_together_have_a_correlation_of_one(people):
    def error(**errors):
        risk = SMOKE | {"outcomes": {"ihd": {"levels": SMOKING} | errors}}
        return row(tables(people, risks={"smoking": risk})["fractions"])["se_risk"]

    assert error(errors="together") == pytest.approx(error(errors=1))
    assert error(errors="together") > 1.2 * error()


@pytest.mark.parametrize(
    ("risk", "message"),
    [
        (ssb(method="huber", split={"light": "x < 2"}), "do not add up"),
        (ssb(method="mixture_gamma", truncate_at=3), "is not truncated"),
        (
            {
                "outcomes": {
                    "ihd": {"rows": [{"for": {"sex": s}, "fraction": f} for s, f in [("male", 0.3), ("female", 0.1)]]}
                }
            },
            "burden is not split by sex",
        ),
    ],
)
def test_what_has_no_answer_is_refused(people, tmp_path, risk, message):
    both_sexes = deaths().groupby(["year", "outcome", "measure", "age"], as_index=False)["value"].sum()
    with pytest.raises(InputError, match=message):
        tables(people, risks={"risk": risk}, burden=saved(both_sexes, tmp_path / "deaths.csv"))


def test_life_expectancy_gains_nothing_at_ages_outside_the_population(people, tmp_path):
    starts = np.array([0, 1, *range(5, 95, 5)])
    bands = ["0", "1-4", *(f"{start}-{start + 4}" for start in starts[2:-1]), "90+"]
    dead = (10 * np.exp(0.075 * starts)).round()
    table = pd.DataFrame({"year": 2020, "age": bands})
    found = tables(
        people,
        groups={"age": {"breaks": [20]}},
        population="age < 75",
        risks={"ssb": ssb(outcomes={"ihd": RATIO})},
        burden=saved(table.assign(outcome="ihd", deaths=dead // 4), tmp_path / "ihd.csv"),
        all_causes=saved(table.assign(deaths=dead), tmp_path / "all.csv"),
        rates={"population": saved(table.assign(population=60_000), tmp_path / "people.csv")},
    )

    def expectancy(rates):
        widths, lived = np.diff(starts), np.where(starts[:-1] == 0, 0.1, 0.5)
        dying = widths * rates[:-1] / (1 + widths * (1 - lived) * rates[:-1])
        alive = np.cumprod([1, *(1 - dying)])
        return np.sum(widths * alive[:-1] * (1 - dying + lived * dying)) + alive[-1] / rates[-1]

    inside = (starts >= 20) & (starts < 75)
    share = row(found["attributable"], outcome="all")["attributable"] / dead[inside].sum()
    gain = expectancy(dead * (1 - share * inside) / 60_000) - expectancy(dead / 60_000)
    assert row(found["life_expectancy"])["gain"] == pytest.approx(gain, rel=1e-9)


@pytest.mark.parametrize("links", [["ab", "ac"], ["ab", "bc", "ac"], ["ac", "bc"]])
def test_a_package_passes_on_as_much_across_blocks_as_within_one(links):
    """Where everybody has the same exposures, independence is exact."""
    people = pd.DataFrame({"a": [2] * 30, "b": 3, "c": 2})
    risks = {name: ssb(exposure=name) for name in people}
    joint = {
        "risks": list(risks),
        "mediation": [{"risk": risk, "through": through, "outcome": "ihd", "share": 0.4} for risk, through in links],
        "scenarios": {"one": {"a": "halve"}, "two": {"a": "halve", "b": "paf"}},
    }
    config = {"surveys": {2020: {"variables": {name: name for name in people}}}, "risks": risks, "methods": "empirical"}
    config["joint"] = {"within": joint, "across": joint | {"assume": "independent"}}
    found = analyse(config, {2020: people})["fractions"]
    assert row(found, risk="across", scenario="one")["estimate"] == pytest.approx(1 - 1 / RATIO["rr"])
    for name in joint["scenarios"]:
        within, across = (row(found, risk=risk, scenario=name)[["estimate", "se_risk"]] for risk in config["joint"])
        assert list(across) == pytest.approx(list(within), rel=1e-4)


def test_a_package_cannot_read_what_another_risk_calibrates(people):
    quitting = {"move": {"from": "current", "to": "never"}, "where": "ssb > 2"}
    risks = {"ssb": ssb(calibrate={"mean": 4}), "smoking": SMOKE | {"scenarios": {"quit": quitting}}}
    joint = {"both": {"risks": list(risks), "scenarios": {"package": {"smoking": "quit"}}}}
    with pytest.raises(InputError, match="ssb calibrates 'ssb', which smoking reads too"):
        tables(people, risks=risks, joint=joint)


def test_smoothed_summaries_that_serve_two_years_show_no_change(tmp_path):
    shares = {"prevalence": [0.1, 0.3, 0.2, 0.25, 0.15, 0.22, 0.35, 0.12], "n": 100, "population": 1e5}
    summaries = pd.DataFrame({"variable": "smoking", "region": REGIONS, "level": "current"} | shares)
    dead = pd.concat(
        pd.DataFrame({"year": y, "outcome": "ihd", "region": REGIONS, "deaths": 900}) for y in (2020, 2022)
    )
    config = {
        "surveys": {year: {"summaries": saved(summaries, tmp_path / "smoking.csv")} for year in (2020, 2022)},
        "risks": {"smoking": SMOKE | {"outcomes": {"ihd": {"levels": {"current": SMOKING["current"]}}}}},
        "burden": saved(dead, tmp_path / "deaths.csv"),
    }
    changes = analyse(config | {"groups": {"region": REGIONS}, "areas": SMOOTH})["changes"]
    assert changes["se"].to_numpy() == pytest.approx(0, abs=1e-6)


def test_ratios_by_a_group_that_the_summaries_lack_are_refused(burden, tmp_path):
    air = saved(pd.DataFrame({"variable": ["ssb"], "mean": 2, "sd": 1, "n": 100}), tmp_path / "air.csv")
    rows = [{"for": {"age": "<65"}, **RATIO}, {"for": {"age": "65+"}, **RATIO, "per": 2}]
    config = {"surveys": {2020: {"samples": {"air": {"summaries": air}}}}, "groups": GROUPS, "burden": burden}
    config |= {"risks": {"air": ssb(outcomes={"ihd": {"rows": rows}})}, "attribution": {"borrow_across": list(GROUPS)}}
    with pytest.raises(InputError, match="depends on age, but the summaries are not split by it"):
        analyse(config)


def test_levels_that_were_given_one_fraction_are_not_shown_to_be_equal(people, burden, tmp_path):
    groups = {"region": REGIONS, "income": ["low", "high"]}
    sizes = pd.DataFrame({"year": 2020, "income": groups["income"], "population": 1e6})
    found = tables(
        people,
        groups=groups,
        areas={"group": "region"},
        inequality="income",
        risks={"work": {"outcomes": {"ihd": {"fraction": 0.2, "ci": [0.1, 0.3]}}}},
        burden=burden,
        rates={"population": saved(sizes, tmp_path / "people.csv")},
    )
    for table in (found["areas"], found["inequality"].dropna(subset="estimate")):
        assert len(table)
        assert table[["se", "lower", "upper"]].isna().all(axis=None)
        assert table["flags"].str.contains("no_interval").all()


@pytest.mark.parametrize("has_table", [True, False])
def test_areas_are_compared_by_rate_only_with_a_population_table(people, by_region, tmp_path, has_table):
    sizes = pd.read_csv(by_region).drop(columns=["outcome", "measure"]).assign(value=30_000)
    more = {"rates": {"population": saved(sizes, tmp_path / "people.csv")}} if has_table else {}
    found = tables(people, groups=GROUPS | {"region": REGIONS}, areas=SMOOTH, burden=by_region, **more)["areas"]
    assert set(found["quantity"]) == ({"fraction", "rate"} if has_table else {"fraction"})
    assert not ((found["lower"] > 0) | (found["upper"] < 0)).any()
