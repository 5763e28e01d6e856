import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from burdenflow.config import Config
from burdenflow.publish.csv_files import publish_tables, read_published, write_csv
from examples import RATIO, deaths, row, saved, ssb, survey, tables

GROUPS = {"sex": ["female", "male"], "age": {"breaks": [20, 45, 65]}}
RISKS = {
    "ssb": ssb(outcomes={"ihd": RATIO, "stroke": RATIO}),
    "bmi": {"exposure": "bmi", "reference": 23, "outcomes": {"ihd": RATIO}},
}


def published(folder, results, **disclosure):
    publish_tables(Config(groups=GROUPS, disclosure=disclosure), results, folder)
    return read_published(folder)


def test_few_respondents_are_blank_and_totals_include_them(tmp_path):
    people = survey()
    people = people.drop(people.query("sex == 'male' and age >= 65").index[9:])
    results = tables(people, burden=[saved(deaths(), tmp_path / "deaths.csv")])
    found, cell = published(tmp_path, results), {"sex": "male", "age": "65+"}
    for name, keys in {
        "fractions": {},
        "exposures": {},
        "attributable": {"outcome": "ihd"},
        "rates": {"outcome": "ihd"},
    }.items():
        hidden = row(found[name], **cell, **keys)
        assert hidden["flags"] == "withheld"
        assert hidden[found[name].select_dtypes("number").columns.drop("burden_year", errors="ignore")].isna().all()
    total = row(found["attributable"], outcome="ihd")["attributable"]
    assert total == pytest.approx(row(results["attributable"], outcome="ihd")["attributable"], rel=1e-11)
    assert row(found["attributable"], outcome="ihd", sex="male", age="20-44")["flags"] == "withheld_to_protect"
    assert row(published(tmp_path, results, min_respondents=9)["fractions"], **cell)["n"] == 9


@settings(max_examples=6)
@given(st.sets(st.integers(0, 11), min_size=1, max_size=3))
def test_no_small_count_shows_or_follows_by_subtraction(tmp_path_factory, small):
    folder, years = tmp_path_factory.mktemp("masked"), {2020: survey(), 2022: survey(1)}
    burden = deaths(years, ["ihd", "stroke"]).query("age in ('20-34', '45-64', '80+')").reset_index(drop=True)
    burden = burden.replace({"20-34": "20-44", "80+": "65+"})
    burden.loc[sorted(small), "value"] = 4
    joint = {"both": {"risks": list(RISKS)}}
    found = published(folder, tables(years, risks=RISKS, joint=joint, burden=[saved(burden, folder / "deaths.csv")]))
    counts = found["attributable"]
    for name in ("attributable", "rates", "shapley"):
        assert not found[name]["total"].between(1, 9).any()
    for margin in ("sex", "age", "outcome"):
        others = [key for key in ("year", "risk", "scenario", "sex", "age", "outcome") if key != margin]
        assert not (counts.assign(blank=counts["total"].isna()).groupby(others)["blank"].sum() == 1).any()
    assert (
        counts.query("outcome != 'all'").groupby(["year", "outcome", "sex", "age"])["total"].nunique(dropna=False) == 1
    ).all()
    blank = counts.query("year == '2020'")["total"].isna().sum()
    assert found["changes"]["change"].isna().sum() == blank > 0


def test_imprecise_figures_are_flagged(tmp_path):
    results = tables()
    assert "imprecise" not in row(published(tmp_path, results)["fractions"])["flags"]
    assert "imprecise" in row(published(tmp_path, results, imprecise_above=0.1)["fractions"])["flags"]


def test_text_cannot_run_in_a_spreadsheet_and_reads_back_as_typed(tmp_path):
    subjects = ["=1+1", "+cmd", "@x", "-2+3", "'=quoted", "'plain", 'a,"b"\nc', "65+", "-5", "NA", "ñ"]
    values = [1 / 3, -0.0, 1e-30 / 3, 123456789.123456, 1e20, 2018, np.nan, np.inf, 0.1, 0.1, 0.1]
    write_csv(pd.DataFrame({"year": "2020", "subject": subjects, "flag": "", "value": values}), tmp_path / "notes.csv")
    raw = pd.read_csv(tmp_path / "notes.csv", keep_default_na=False, dtype=str)
    assert list(raw["subject"][:5]) == [f"'{text}" for text in subjects[:5]]
    assert list(raw["subject"][5:]) == subjects[5:]
    assert list(raw["value"][[0, 1, 5, 6, 7]]) == ["0.333333333333", "0", "2018", "", ""]
    found = read_published(tmp_path)["notes"]
    assert list(found["subject"]) == subjects
    assert list(found["value"][:6]) == pytest.approx(values[:6], rel=1e-11, abs=0)


def test_neither_fractions_nor_another_risks_total_give_a_small_count_away(tmp_path):
    burden = deaths(outcomes=["ihd", "stroke", "cancer"])
    burden.loc[burden.eval("outcome == 'cancer' and sex == 'male' and age == '45-64'"), "value"] = 4
    risks = {"two": ssb(outcomes=dict.fromkeys(["ihd", "stroke"], RATIO))}
    risks["three"] = ssb(outcomes=dict.fromkeys(["ihd", "stroke", "cancer"], RATIO))
    found = published(tmp_path, tables(risks=risks, burden=[saved(burden, tmp_path / "deaths.csv")]))
    cell = {"sex": "male", "age": "45-64"}
    assert np.isnan([row(found["attributable"], risk=risk, outcome="all", **cell)["total"] for risk in risks]).any()
    assert np.isnan(row(found["fractions"], risk="three", outcome="cancer", **cell)["estimate"])
