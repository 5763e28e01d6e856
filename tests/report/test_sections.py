import re

import numpy as np
import pandas as pd
import pytest

from burdenflow.errors import InputError
from burdenflow.report.blocks import Paragraph, Prose, Table
from burdenflow.report.drawing import draw_figure
from burdenflow.report.page import render_page
from burdenflow.report.results import within_budget
from burdenflow.report.sections import compose
from burdenflow.schema.layouts import ALL, LAYOUTS
from made_up_tables import PROVENANCE, made_up_config, made_up_results
from report_reading import assert_whole, change, text_of

BURDEN = ["attributable", "shapley", "rates", "changes", "burden_accounting"]
RESULTS = ["fractions", "attributable", "shapley", "rates", "changes", "contingency", "contingency_counts", "exposures"]


@pytest.mark.parametrize("language", ["en", "es"])
def test_a_full_report_has_its_chapters_in_order(language):
    document = compose(made_up_results(made_up_config({"language": language})))
    assert " ".join(chapter.id for chapter in document.chapters) == (
        "summary explorer burden risk-1 risk-2 risk-3 comparison sensitivity contingency limitations methods "
        "references inputs gather provenance"
    )
    assert_whole(document)


@pytest.mark.parametrize("without", [[name] for name in LAYOUTS] + [BURDEN, list(LAYOUTS)], ids="+".join)
def test_any_table_may_be_absent(without):
    assert_whole(compose(made_up_results(made_up_config(), without)))


def test_one_year_one_risk_and_no_groups():
    document = compose(made_up_results(made_up_config(years=1, risks=["ssb"], outcomes=["ihd"], groups={}), BURDEN))
    assert_whole(document)
    assert "Over time" not in text_of(document)
    assert "pool people" in text_of(document, "summary")


def test_a_report_of_withheld_values_says_so_and_shows_no_zero():
    results = made_up_results(made_up_config(risks=["bmi", "ssb"], outcomes=["ihd"]))
    for name in RESULTS:
        table = results.tables[name]
        table[table.select_dtypes("number").columns.difference(["burden_year"])] = np.nan
        table["flags"] = "withheld"
    document = compose(results)
    assert_whole(document)
    assert "No overall figure can be given for 2012" in text_of(document, "summary")
    assert not re.search(r"(?<![\d.,])0(%| deaths)", text_of(document, "summary", "burden", "risk-1"))
    emptied = {figure.name: figure for figure in document.figures if figure.flags}
    drawings = dict.fromkeys((figure.stem for figure in document.figures), "")
    drawings |= {figure.stem: draw_figure(figure, results.edition)[0] for figure in emptied.values()}
    assert "Withheld" in drawings["ranking"]
    assert "Withheld: too few respondents" in render_page(document, drawings, "print")


def test_summaries_without_margins_give_the_range_over_groups():
    results = made_up_results(made_up_config(risks=["ssb"], groups={"sex": ["female", "male"]}), BURDEN)
    for name, table in results.tables.items():
        results.tables[name] = table[table["sex"] != ALL] if "sex" in table else table
    change(results, "fractions", {"estimate": 0.1, "lower": 0.05, "upper": 0.15}, sex="female")
    change(results, "fractions", {"estimate": 0.3, "lower": 0.25, "upper": 0.35}, sex="male")
    document = compose(results)
    assert_whole(document)
    expected = "from 10.0% (5.0 to 15.0) among females to 30.0% (25.0 to 35.0) among males"
    assert expected in text_of(document, "summary")


def test_risks_are_ranked_by_their_latest_counts():
    results = made_up_results(made_up_config())
    keys = {"year": "2012", "outcome": ALL, "scenario": "paf", "measure": "deaths", "sex": ALL, "age": ALL}
    change(results, "attributable", {"attributable": 120_345, "lower": 105_123, "upper": 135_456}, risk="ssb", **keys)
    document = compose(results)
    assert [chapter.title for chapter in document.chapters[3:5]] == [
        "Risk factors combined",
        "Sugar-sweetened beverages",
    ]
    assert re.search(
        r"beverages accounted for the most deaths, at 120,\d00 \(105,\d00 to 135,\d00\)", text_of(document, "summary")
    )


def test_without_burden_the_findings_tell_of_groups_and_years():
    results = made_up_results(made_up_config(risks=["ssb"], outcomes=["ihd"]), BURDEN)
    change(results, "fractions", {"estimate": 0.2, "lower": 0.15, "upper": 0.25}, year="2011")
    change(results, "fractions", {"estimate": 0.3, "lower": 0.25, "upper": 0.35}, year="2012")
    change(results, "fractions", {"estimate": 0.4, "lower": 0.36, "upper": 0.45}, year="2012", age="65+")
    text = text_of(compose(results), "summary")
    assert "was 20.0% (15.0 to 25.0) in 2011, and 30.0% (25.0 to 35.0) in 2012" in text
    assert "among people aged 25 to 64 to 40.0% (36.0 to 45.0) among people aged 65 and over" in text


def test_a_change_names_its_largest_part_in_each_direction():
    results = made_up_results(made_up_config())
    parts = {"population_growth": 700, "ageing": 300, "exposure": -100, "underlying_rates": -800}
    change(results, "changes", {"change": 100, "lower": -50, "upper": 250, **parts}, risk="combined")
    assert (
        "changed by +100 (−50 to +250). That is too uncertain to be called a rise or a fall. Population growth did "
        "most to raise the number, and changes in the underlying rates of disease did most to lower it."
    ) in text_of(compose(results), "summary")


def test_a_clear_change_has_a_direction_and_the_years_of_its_counts():
    results = made_up_results(made_up_config())
    change(results, "changes", {"change": -500, "lower": -700, "upper": -350}, risk="combined")
    change(results, "attributable", {"burden_year": 2015}, year="2012")
    change(results, "attributable", {"burden_year": 2011}, year="2011")
    text = text_of(compose(results), "summary", "burden")
    assert "combined fell by 500 (350 to 700)." in text
    assert "Change in attributable deaths from 2011 to 2015 (survey of 2012)" in text


def test_a_negative_count_is_explained_and_a_withheld_one_may_be_the_largest():
    results = made_up_results(made_up_config(risks=["ssb"]))
    change(results, "attributable", {"attributable": -500, "lower": -700, "upper": -300}, outcome=ALL)
    change(results, "attributable", {"attributable": np.nan, "flags": "withheld_to_protect"}, outcome="ihd")
    text = text_of(compose(results), "summary", "burden")
    assert "goes with less disease" in text
    assert "The largest part of the burden" not in text


def test_a_figure_ties_each_flag_to_its_rows():
    results = made_up_results(made_up_config())
    change(results, "attributable", {"flags": "odds_ratio", "attributable": 9e6}, risk="bmi")
    change(results, "attributable", {"flags": "odds_ratio;imprecise"}, risk="ssb")
    ranking = compose(results).figures[0]
    assert ranking.marks == {"odds_ratio": "ᵃ", "imprecise": "ᵇ"}
    assert [point.text.split()[0] for point in ranking.chart.points] == ["ᵃ", "ᵃᵇ"]


def test_spanish_names_the_keys_in_warnings_and_conditions():
    results = made_up_results(made_up_config({"language": "es"}))
    notes = [[year, "ihd: deaths", "outcome_without_burden", np.nan] for year in ("2011", "2012")]
    results.tables["notes"] = pd.DataFrame(notes, columns=["year", "subject", "flag", "value"])
    assert "Cardiopatía isquémica: muertes, 2011 y 2012" in text_of(compose(results), "limitations")
    condition = """bmi >= 1e3 and sex != "female" or x in ('a and b')"""
    assert results.name.condition(condition) == "índice de masa corporal ≥ 1e3 y sexo ≠ mujeres o x en (a and b)"
    assert results.name.title("risks", "ssb") == "Bebidas azucaradas"


def test_the_authors_can_answer_an_item_of_the_checklist():
    text = text_of(compose(made_up_results(made_up_config({"gather": {14: "On request."}}))), "gather")
    assert "Where to get the code Provenance. On request. Reported" in text
    with pytest.raises(InputError, match="numbered 1 to 18"):
        made_up_config({"gather": {19: "None."}})


def test_a_count_stands_beside_the_pooled_fraction_of_its_own_ratio():
    results = made_up_results(made_up_config(risks=["ssb"], outcomes=["ihd"]))
    fractions = results.tables["fractions"]
    results.tables["fractions"] = pd.concat([fractions, fractions.assign(measure="mortality")], ignore_index=True)
    change(results, "fractions", {"estimate": 0.777, "lower": 0.7, "upper": 0.8}, measure="mortality")
    change(results, "fractions", {"estimate": 0.888, "lower": 0.8, "upper": 0.9}, measure=ALL)
    document = compose(results)
    assert re.search(r"Ischaemic heart disease \(mortality\) [^A-Z]* 77.7%", text_of(document, "comparison"))
    assert not re.search("77.7%|88.8%|ooled", text_of(document, "summary", "burden", "risk-1"))


def test_burden_is_attributed_to_the_lack_of_a_protective_exposure():
    config = made_up_config(risks=["fruit"])
    risks = {"fruit": config.risks["fruit"].model_copy(update={"direction": "protective"})}
    text = text_of(compose(made_up_results(config.model_copy(update={"risks": risks}))))
    assert "deaths attributable to too little fruit" in text
    assert "attributable to fruit" not in text
    assert not re.search(r"(?i)exposure (x )?to too little", text)  # its axis runs the other way
    assert "(x: exposure lower by 50%)" in text


def test_a_risk_without_counts_says_that_its_shares_are_pooled():
    results = made_up_results(made_up_config(outcomes=["ihd"]), ["shapley"])
    results.tables["attributable"] = results.tables["attributable"].query("risk == 'bmi'")
    document = compose(results)
    assert_whole(document)
    assert "pooled over people" not in document.chapters[3].blocks[0].text
    assert "pooled over people" in document.chapters[4].blocks[0].text


def test_a_harmful_scenario_adds_deaths():
    results = made_up_results(made_up_config(risks=["ssb"]))
    change(results, "attributable", {"attributable": -500, "lower": -700, "upper": -300}, scenario="halve")
    change(results, "attributable", {"attributable": -900, "lower": -999, "upper": -800}, scenario="less")
    assert "exposure lower by 50%) would add 500 deaths (300 to 700)" in text_of(compose(results), "summary")
    assert "a negative figure is added burden" in text_of(compose(results), "risk-1")


def test_the_limitations_list_just_the_flags_that_were_raised():
    results = made_up_results(made_up_config(), ["notes"])
    assert "raised no flag" in text_of(compose(results), "limitations")
    change(results, "fractions", {"flags": "heavy_tail;odds_ratio"}, risk="bmi", method="empirical", year="2011")
    text = text_of(compose(results), "limitations")
    assert "Heavy tail" in text
    assert "Odds ratio" in text
    assert "fractions.csv\u00a0(54)" in text  # 2 outcomes × 3 scenarios × 9 cells
    assert "Few clusters" not in text


def test_commentary_follows_the_lead_of_its_chapter():
    document = compose(made_up_results(made_up_config({"commentary": {"ssb": "Our *view*"}})))
    lead, commentary = next(chapter for chapter in document.chapters if chapter.topic == "ssb").blocks[:2]
    assert isinstance(lead, Paragraph)
    assert commentary == Prose("Our *view*")
    with pytest.raises(InputError, match=r"report\.commentary\.burden: this report has no such chapter"):
        compose(made_up_results(made_up_config({"commentary": {"burden": "Lost"}}), BURDEN))


def test_revisions_show_what_changed_and_what_moved():
    moved = {"table": "fractions", "keys": {"year": "2012", "risk": "bmi", "sex": ALL}, "outside_interval": True}
    moved |= {"old": 0.2, "old_lower": 0.15, "old_upper": 0.25, "new": None, "lower": None, "upper": None}
    revisions = {"previous_fingerprint": "feed", "inputs": [], "versions": [], "moved": 1, "compared": 9}
    revisions["limits_moved"] = 7
    revisions |= {"settings": [{"name": "risks.bmi.cap", "old": None, "new": [45]}], "figures": [moved]}
    document = compose(made_up_results(made_up_config(), provenance=PROVENANCE | {"revisions": revisions}))
    assert "risks.bmi.cap – 45" in text_of(document, "revisions")
    assert "another interval: 7." in text_of(document, "revisions")
    assert "2012, body mass index (fractions.csv) 20.0% (15.0 to 25.0) – Yes" in text_of(document, "revisions")


def test_a_large_study_keeps_its_exhibits_short():
    regions = {"region": [f"region {number}" for number in range(32)]}
    config = made_up_config(years=10, outcomes=[f"disease {number}" for number in range(20)], groups=regions)
    results = made_up_results(config, ["rates", "changes"])
    document = compose(results)
    tables = [block for chapter in document.chapters for block in chapter.blocks if isinstance(block, Table)]
    assert max(len(table.rows) for table in tables) <= 45
    assert max(len(getattr(figure.chart, "points", [])) for figure in document.figures) <= 20
    assert all(f"Disease {number}" in text_of(document, "risk-1").title() for number in range(20))
    assert "Region: the 5 lowest of 32" in text_of(document, "risk-1")

    every = results.tables["attributable"]
    kept = within_budget(results, "attributable", 15_000)
    assert len(kept) <= 15_000
    assert (kept["region"] == ALL).sum() == (every["region"] == ALL).sum()
    assert set(kept.loc[kept["region"] != ALL, "year"]) == {"2020"}


def test_a_joint_finding_names_its_risks():
    def summary(language, without=(), **settings):
        return text_of(compose(made_up_results(made_up_config({"language": language}, **settings), without)), "summary")

    assert "attributable to body mass index and sugar-sweetened beverages together" in summary("en")
    assert "body mass index and sugar-sweetened beverages together accounted for" in summary("en", BURDEN)
    assert "en conjunto al índice de masa corporal y las bebidas azucaradas" in summary("es")
    assert "attributable to five risk factors together" in summary("en", risks=list("abcde"))


def test_the_findings_say_when_they_cover_one_level_of_a_group():
    results = made_up_results(made_up_config(groups={"sex": ["female"], "age": {"breaks": [25]}}))
    assert re.search(r"aged 25 and over\. [^.]*“sex = female”", text_of(compose(results), "summary"))


def test_a_level_takes_the_users_name_before_the_catalogues():
    name = made_up_results(made_up_config({"language": "es", "names": {"levels": {"never": "jamás"}}})).name
    assert [name.level("smoking", key) for key in ("never", "former")] == ["jamás", "exfumadores"]
    assert name.level("alcohol", "former") == "en el pasado"


@pytest.mark.parametrize(("empty", "heading", "shown"), [(2, "Region: no value", 2), (4, "Region: one of 4 with", 1)])
def test_a_ranking_shows_its_few_empty_levels(empty, heading, shown):
    regions = [f"region {number}" for number in range(16)]
    results = made_up_results(made_up_config(risks=["ssb"], outcomes=["ihd"], groups={"region": regions}), BURDEN)
    for region in regions[:empty]:
        change(results, "fractions", {"estimate": np.nan, "flags": "withheld"}, region=region)
    assert text_of(compose(results), "risk-1").count(heading) == shown


def test_a_single_risk_is_neither_ranked_nor_said_to_overlap():
    text = text_of(compose(made_up_results(made_up_config(risks=["ssb"]))), "burden")
    assert "each risk factor, in deaths and DALYs, 2012" in text
    assert "Risk factors overlap" not in text
    assert "Risk factors overlap" in text_of(compose(made_up_results(made_up_config())), "burden")
