"""Evidence as it is published: exceptions, given fractions, calibration, methods, splits, files and constants."""

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import integrate, stats

from burdenflow import InputError, analyse
from examples import (
    BETA,
    RATIO,
    SMOKING,
    adults,
    deaths,
    deaths_by_cell,
    flags_of,
    linearised_se,
    mean,
    row,
    saved,
    ssb,
    survey,
    tables,
)

PEOPLE = survey()
PEOPLE["ssb"] *= PEOPLE["smoking"] != "former"
ADULTS = adults(PEOPLE)
FORMER = {"for": {"smoking": "former"}, "rr": 1.5, "ci": [1.2, 1.875]}
SPLIT = {"former": 'smoking == "former"', "light": "x < 1", "heavy": "x >= 2"}
INTERVALS = ["mover_skew", "mover", "wald", "loglinear", {"method": "bootstrap", "draws": 200}]
quick = settings(max_examples=8)


def ratios(people, x=None):
    return np.where(people["smoking"] == "former", 1.5, np.exp(BETA * (people["ssb"] if x is None else x)))


def drinks(**changes):
    return {"ssb": ssb(outcomes={"ihd": RATIO | {"except": FORMER}}) | changes}


@pytest.fixture(scope="module")
def burden(tmp_path_factory):
    return [saved(deaths([2020, 2022], ["ihd", "stroke"]), tmp_path_factory.mktemp("burden") / "deaths.csv")]


def test_an_exception_is_removed_by_the_paf_and_left_by_a_scenario():
    found, before = tables(PEOPLE, risks=drinks())["fractions"], mean(ADULTS, ratios(ADULTS))
    assert row(found)["estimate"] == pytest.approx(1 - 1 / before)
    assert row(found, scenario="halve")["estimate"] == pytest.approx(
        1 - mean(ADULTS, ratios(ADULTS, ADULTS["ssb"] / 2)) / before
    )
    slopes = [mean(ADULTS, ratios(ADULTS) * each) for each in (ADULTS["ssb"], ADULTS["smoking"] == "former")]
    errors = np.log([1.38 / 1.16, 1.875 / 1.2]) / (2 * 1.959964)
    assert row(found)["se_risk"] == pytest.approx(np.hypot(*slopes * errors) / before**2)


def test_people_under_an_exception_need_no_exposure():
    people = PEOPLE.assign(ssb=PEOPLE["ssb"].mask(PEOPLE["smoking"] == "former"))
    methods = ["empirical", "approximate", "mixture"]
    without, known = (tables(each, risks=drinks(cap=10), methods=methods) for each in (people, PEOPLE))
    for method in ("empirical", "approximate", "mixture_gamma"):
        assert row(without["fractions"], method=method)["estimate"] == pytest.approx(
            row(known["fractions"], method=method)["estimate"]
        )
    assert without["sample"].iloc[0]["missing_exposure"] == 0
    with pytest.raises(InputError, match="Give them their exposure"):
        tables(people, risks=drinks(calibrate={"mean": 2}))


def test_a_misspelt_exception_is_refused():
    with pytest.raises(InputError, match=r"no level 'formr'\. Did you mean 'former'"):
        tables(risks={"ssb": ssb(outcomes={"ihd": RATIO | {"except": FORMER | {"for": {"smoking": "formr"}}}})})


@pytest.mark.parametrize("interval", INTERVALS)
def test_given_fractions_in_totals_joint_sets_and_changes(burden, interval):
    by_sex = [
        {"for": {"sex": "female"}, "fraction": 0.1, "ci": [0.05, 0.2]},
        {"for": {"sex": "male"}, "fraction": 0.3, "ci": [0.2, 0.4]},
    ]
    risks = {
        "ssb": ssb(outcomes={"ihd": RATIO, "stroke": {"fraction": 1}}),
        "work": {"outcomes": {"ihd": {"rows": by_sex}}},
    }
    joint = {"both": {"risks": ["ssb", "work"], "scenarios": {"less": {"ssb": "halve"}}}}
    found = tables({2020: PEOPLE, 2022: survey(1)}, risks=risks, joint=joint, burden=burden, interval=interval)
    counts = found["attributable"].query("year == '2020'")
    whole = row(counts, risk="ssb", outcome="stroke")
    assert whole["attributable"] == whole["lower"] == whole["upper"] == sum(deaths_by_cell(index=1).values())
    assert row(counts, risk="work", outcome="ihd")["attributable"] == pytest.approx(0.1 * 4430 + 0.3 * 8860)
    women = {risk: row(counts, risk=risk, outcome="ihd", sex="female", age="65+") for risk in ("ssb", "work", "both")}
    assert 1 - women["both"]["fraction"] == pytest.approx(0.9 * (1 - women["ssb"]["fraction"]))
    if interval in ("mover", "mover_skew"):
        assert (women["work"]["fraction_lower"], women["work"]["fraction_upper"]) == pytest.approx((0.05, 0.2))
    halved = row(counts, risk="ssb", outcome="all", scenario="halve")
    assert halved["attributable"] == row(counts, risk="ssb", outcome="ihd", scenario="halve")["attributable"]
    assert "scenario_not_applied" in flags_of(halved) & flags_of(
        row(counts, risk="both", outcome="all", scenario="less")
    )
    for table, column in (("attributable", "attributable"), ("shapley", "attributable"), ("changes", "change")):
        assert (found[table]["lower"] <= found[table][column] + 1e-6).all()
        assert (found[table]["upper"] >= found[table][column] - 1e-6).all()
    change = row(found["changes"], risk="ssb", outcome="stroke")
    assert (
        change[["population_growth", "ageing", "exposure", "underlying_rates"]].sum()
        == pytest.approx(220)
        == change["change"]
    )


def test_a_given_fraction_that_changes_inside_a_cell_is_refused():
    rows = [{"for": {"age": "<50"}, "fraction": 0.1}, {"for": {"age": "50+"}, "fraction": 0.2}]
    with pytest.raises(InputError, match="age 45-64 more than one fraction"):
        tables(risks={"work": {"outcomes": {"ihd": {"rows": rows}}}})


@pytest.mark.parametrize("cell", [{}, {"sex": "male", "age": "65+"}])
def test_calibration_carries_the_factors_error(cell):
    def fraction(people):
        people = adults(people)
        x = people["ssb"] * 2 / mean(people, people["ssb"])
        own = people.assign(rr=ratios(people, x)).query("sex == 'male' and age >= 65" if cell else "age > 0")
        return 1 - 1 / mean(own, own["rr"])

    found = tables(PEOPLE, risks=drinks(calibrate={"mean": {2020: 2}}))
    assert row(found["fractions"], **cell)["estimate"] == pytest.approx(fraction(PEOPLE))
    assert row(found["fractions"], **cell)["se_survey"] == pytest.approx(linearised_se(PEOPLE, fraction), rel=1e-3)
    assert found["calibration"].iloc[0]["coverage"] == pytest.approx(mean(ADULTS, ADULTS["ssb"]) / 2)


def test_a_bootstrap_carries_the_factors_error_too():
    risks = {"ssb": ssb(outcomes={"ihd": RATIO | {"ci": "none"}}, calibrate={"mean": 2})}
    drawn = row(tables(PEOPLE, risks=risks, interval={"method": "bootstrap", "draws": 1000})["fractions"])
    assert drawn["se"] == pytest.approx(drawn["se_survey"], rel=0.15)
    assert "no_risk_error" in flags_of(drawn)


@quick
@given(st.integers(0, 99))
def test_calibrating_to_the_surveys_own_mean_changes_no_estimate(seed):
    people = survey(seed)
    own = {"mean": mean(adults(people), adults(people)["ssb"])}
    plain, calibrated = (tables(people, risks=drinks(cap=4, **each))["fractions"] for each in ({}, {"calibrate": own}))
    assert list(calibrated["estimate"]) == pytest.approx(list(plain["estimate"]))


@quick
@given(st.integers(0, 99), st.sampled_from(["empirical", "mixture_gamma_truncated", "standard_normal"]))
def test_the_parts_of_a_split_add_up(burden, seed, method):
    smoking = {"exposure": "smoking", "reference": "never", "outcomes": {"ihd": {"levels": SMOKING}}}
    risks = drinks(split=SPLIT, method=method, cap=8) | {"smoking": smoking}
    risks["ssb"]["outcomes"]["stroke"] = {"fraction": 0.2}
    found, keys = tables(survey(seed), risks=risks, burden=burden), ["risk", "outcome", "sex", "age"]
    parts = found["split"].groupby(keys)[["attributable", "fraction"]].sum(skipna=False)
    whole = found["attributable"].query("scenario == 'paf'").set_index(keys).loc[parts.index, parts.columns]
    np.testing.assert_allclose(parts, whole, rtol=1e-9, equal_nan=False)
    assert set(found["split"]["part"]) == {*SPLIT, "other", "not_split", "current"}


def test_a_part_by_hand():
    excess = (ratios(ADULTS) - 1) * ((ADULTS["ssb"] < 1) & (ADULTS["smoking"] != "former"))
    found = row(tables(PEOPLE, risks=drinks(split=SPLIT))["split"], part="light")
    assert found["fraction"] == pytest.approx(mean(ADULTS, excess) / mean(ADULTS, ratios(ADULTS)))


def alcohol(**changes):
    rows = [("never", 0.2, 0, 0), ("former", 0.1, 0, 0), ("current", 0.7, 50, 1.171)]
    table = pd.DataFrame(rows, columns=["part", "prevalence", "mean", "cv"]).assign(variable="grams", population=1e6)
    curve = {
        "formula": "ifelse(x < 12, 1, exp(0.02 * x))",
        "except": {"for": {"part": "former"}, "rr": 3, "ci": "none"},
    }
    risk = {"exposure": "grams", "calibrate": {"mean": 14}, "outcomes": {"cirrhosis": curve}} | changes
    return analyse({"surveys": {2020: {"summaries": "in memory"}}, "risks": {"alcohol": risk}}, {2020: table})


def test_kehoes_gamma_from_prevalences():
    found = alcohol(method="mixture_gamma_truncated", truncate_at=[0.03, 150], split={"heavy": "x >= 40"})
    gamma = stats.gamma(1 / 1.171**2, scale=20 * 1.171**2)

    def excess(start):
        return (
            0.7
            * integrate.quad(lambda x: np.expm1(0.02 * x) * gamma.pdf(x), start, 150)[0]
            / (gamma.cdf(150) - gamma.cdf(0.03))
        )

    mean_ratio = 1 + 0.1 * 2 + excess(12)
    assert row(found["fractions"], method="mixture_gamma_truncated")["estimate"] == pytest.approx(
        1 - 1 / mean_ratio, rel=1e-8
    )
    assert row(found["split"], part="heavy")["fraction"] == pytest.approx(excess(40) / mean_ratio, rel=1e-8)


@pytest.mark.parametrize(
    ("changes", "words"),
    [({"split": {"heavy": "x >= 40"}}, "Assume a distribution"), ({"method": "kernel"}, "needs microdata")],
)
def test_what_summaries_cannot_do_is_refused(changes, words):
    with pytest.raises(InputError, match=words):
        alcohol(**changes)


def test_an_empty_total_points_to_the_key_method(burden):
    risks = {"ssb": ssb(reference=3, method="approximate")}
    found = tables(risks=risks, burden=burden)
    assert np.isnan(row(found["attributable"], outcome="ihd")["attributable"])
    assert "counts_need_method" in set(found["notes"]["flag"])


def test_curves_from_one_file_under_its_own_names(tmp_path):
    slopes = {("Heart", "Female"): 0.1, ("Heart", "Male"): 0.2, ("Stroke", "Both"): 0.3}
    lines = [
        (*key, x, *np.exp(x * (slope + np.array([0, -0.05, 0.05])))) for key, slope in slopes.items() for x in range(15)
    ]
    file = saved(
        pd.DataFrame(lines[::-1], columns=["cause", "Gender", "dose", "mid", "lo", "hi"]), tmp_path / "curves.csv"
    )
    columns = {"at": "dose", "rr": "mid", "lower": "lo", "upper": "hi", "sex": "Gender"}
    outcomes = {"ihd": {"select": {"cause": "Heart"}}, "stroke": {"select": {"cause": "Stroke"}}}
    found = tables(PEOPLE, risks={"ssb": ssb(file=file, columns=columns, outcomes=outcomes)})
    by_sex = np.exp(np.where(ADULTS["sex"] == "male", 0.2, 0.1) * ADULTS["ssb"])
    heart = row(found["fractions"], outcome="ihd")
    assert heart["estimate"] == pytest.approx(1 - 1 / mean(ADULTS, by_sex))
    assert heart["se_risk"] == pytest.approx(
        0.05 / 1.959964 * mean(ADULTS, by_sex * ADULTS["ssb"]) / mean(ADULTS, by_sex) ** 2
    )
    assert row(found["fractions"], outcome="stroke")["estimate"] == pytest.approx(
        1 - 1 / mean(ADULTS, np.exp(0.3 * ADULTS["ssb"]))
    )
    with pytest.raises(InputError, match="the column 'cause' is no survey variable"):
        tables(risks={"ssb": ssb(file=file, columns=columns, outcomes={"ihd": None})})


def test_a_ratio_per_tenfold():
    found = tables(risks={"bmi": {"exposure": "bmi", "reference": 2, "outcomes": {"ihd": RATIO | {"per": "tenfold"}}}})
    assert row(found["fractions"])["estimate"] == pytest.approx(
        1 - 1 / mean(ADULTS, 1.27 ** np.log10(ADULTS["bmi"] / 2))
    )


PLACES = {
    "reference": lambda c: {"reference": c},
    "cap": lambda c: {"cap": c},
    "calibrate": lambda c: {"calibrate": {"mean": c}},
    "scale": lambda c: {"scenarios": {"policy": {"scale": c}}},
    "share": lambda c: {"scenarios": {"policy": {"scale": 0, "share": c}}},
    "shift": lambda c: {"scenarios": {"policy": {"shift": f"-{c}"}}},
    "scenario formula": lambda c: {"scenarios": {"policy": {"formula": f"x * {c}"}}},
    "curve formula": lambda c: {"outcomes": {"ihd": {"formula": f"1 + x * {c}"}}},
    "per": lambda c: {"outcomes": {"ihd": RATIO | {"ci": "none", "per": c}}},
}


@pytest.mark.parametrize("place", PLACES)
def test_a_constant_reaches_its_own_limits_and_without_spread_is_its_number(place):
    """In a census with an exact ratio, the constant's error is the only one."""

    def last(value, **changes):
        exact = {"outcomes": {"ihd": RATIO | {"ci": "none"}}, "scenarios": {}}
        config = {
            "surveys": {2020: {"design": {"fpc": "all"}, "variables": {"ssb": "ssb", "bmi": "bmi"}}},
            "risks": {"ssb": ssb(**exact | PLACES[place](value)), "bmi": ssb(exposure="bmi", reference=99, **exact)},
            "methods": "empirical",
        }
        config["joint"] = {
            "both": {"risks": ["ssb", "bmi"], "scenarios": {s: {"ssb": s} for s in config["risks"]["ssb"]["scenarios"]}}
        }
        found = analyse(config | changes, {2020: PEOPLE.assign(all=1)})["fractions"]
        return found.groupby("risk").last().loc[["ssb", "both"], ["lower", "estimate", "upper"]].to_numpy()

    low, middle, high = (last(value)[0, 1] for value in (0.4, 0.5, 0.7))
    np.testing.assert_allclose(
        last("c", constants={"c": {"value": 0.5, "ci": [0.4, 0.7]}}), [sorted([low, middle, high])] * 2, rtol=1e-6
    )
    np.testing.assert_allclose(last("c", constants={"c": {"uniform": [0.5, 0.5]}}), last(0.5))


@pytest.mark.parametrize(
    ("risk", "words"),
    [
        ({"reference": 0}, "no risk or scenario uses it"),
        ({"cap": "lowst"}, "Did you mean 'lowest'"),
        ({"outcomes": {"ihd": RATIO | {"where": "age > lowest"}}}, "cannot stand here"),
    ],
)
def test_a_misplaced_constant_is_refused(risk, words):
    with pytest.raises(InputError, match=words):
        tables(risks={"ssb": ssb(**risk)}, constants={"lowest": {"uniform": [1, 2]}})


def test_every_published_number_is_listed():
    risks = drinks(reference="lowest")
    risks["ssb"]["outcomes"]["stroke"] = {"fraction": 0.2, "ci": [0.1, 0.3]}
    found = tables(risks=risks, constants={"lowest": {"uniform": [0, 1], "source": "A review"}})["relative_risks"]
    assert found[["form", "estimate", "lower", "upper"]].to_numpy().tolist() == [
        ["exponential", 1.27, 1.16, 1.38],
        ["except", 1.5, 1.2, 1.875],
        ["fraction", 0.2, 0.1, 0.3],
        ["uniform", 0.5, 0, 1],
    ]
