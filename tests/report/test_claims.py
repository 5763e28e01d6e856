"""What the report says in words, and when it keeps quiet."""

import math
import re

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

from burdenflow.report.blocks import file_name
from burdenflow.report.charts.common import Scale
from burdenflow.report.charts.forest import Forest, Point
from burdenflow.report.drawing import draw_figure
from burdenflow.report.quantities import COUNT, FRACTION
from burdenflow.report.sections import compose
from burdenflow.report.sections.claims import contrast, leaders
from burdenflow.report.sections.sentences import burden_sentence, drivers
from burdenflow.schema.layouts import ALL, LAYOUTS
from made_up_tables import made_up_config, made_up_results
from report_reading import assert_whole, change, text_of

NAN = math.nan


def small(language="en", **settings):
    return made_up_results(made_up_config({"language": language}, risks=["smoking"], outcomes=["ihd"], **settings))


def count(value, lower, upper, **keys):
    return {"attributable": value, "lower": lower, "upper": upper, **keys}


@pytest.mark.parametrize(
    ("language", "share", "words"),
    [
        ("en", 0.0417, "An estimated 6,800 deaths (5,600 to 8,000) in 2012, one in 24, were attributable to smoking."),
        ("en", 0.112, "in 2012, one in nine, were"),
        ("en", 0.0021, "in 2012, one in 480, were"),
        ("en", 0.41, "in 2012, 41.0% of all deaths, were"),  # neither one in two nor one in three
        ("en", NAN, "in 2012 were attributable"),
        ("es", 0.112, "6.800 muertes (5.600 a 8.000), una de cada nueve, fueron atribuibles al tabaquismo."),
    ],
)
def test_a_count_is_told_with_its_share_of_all_deaths(language, share, words):
    results = small(language)
    change(results, "attributable", count(6812, 5630, 8020), risk="smoking")
    assert words in burden_sentence(results, results.ranking[0] | {"share_of_all": share}).text


@pytest.mark.parametrize(
    ("levels", "english", "spanish"),
    [
        ({"sex": "male", "age": "65+"}, "men aged 65 and over", "los hombres de 65 años o más"),
        ({"age": "25-64"}, "people aged 25 to 64", "las personas de 25 a 64 años"),
        ({"sex": "female", "region": "Jalisco"}, "women in Jalisco", "las mujeres de Jalisco"),
        ({"income": "low"}, "people with income “low”", "las personas con ingreso «low»"),
    ],
)
def test_groups_are_named_as_people(levels, english, spanish):
    groups = {"sex": ["female", "male"], "age": {"breaks": [25, 65]}, "region": ["Jalisco"], "income": ["low"]}
    assert [small(language, groups=groups).name.people(levels) for language in ("en", "es")] == [english, spanish]


def test_people_go_by_the_users_names():
    name = made_up_results(made_up_config({"names": {"levels": {"male": "tāne", "65+": "retired"}}})).name
    assert name.people({"sex": "male", "age": "65+"}) == "tāne in the age group “retired”"


def test_a_leader_must_stand_clear_of_all_the_others():
    top, second, third = count(100, 90, 110), count(80, 75, 85), count(50, 10, 89)
    assert leaders(COUNT, [second, top, third]) == [top]
    assert leaders(COUNT, [second, top, third | {"upper": 95}]) == []  # the smallest estimate may be the largest
    assert leaders(COUNT, [second, top, count(NAN, NAN, NAN, flags="withheld")]) == []
    assert leaders(COUNT, [second, top, count(NAN, NAN, NAN, flags="not_applicable")]) == [top]
    assert leaders(COUNT, [second, count(100, NAN, NAN)]) == []


@pytest.mark.parametrize(
    ("men", "words"),
    [
        ((300, 250, 350), "It was higher among men than among women"),
        ((300, 110, 490), "It ranged from 100 to 300 across groups, with overlapping intervals"),
        ((300, NAN, NAN), "It ranged from 100 to 300 across groups"),
        ((NAN, NAN, NAN), ""),
    ],
)
def test_a_difference_is_claimed_only_where_the_intervals_part(men, words):
    assert contrast(small(), COUNT, "it", [count(100, 80, 120, sex="female"), count(*men, sex="male")]) == words


@pytest.mark.parametrize(
    ("group", "middle", "words"),
    [
        ("region", 200, "By region, it was highest in C"),
        ("income", 200, "By income, it was highest in the “C” group"),
        ("income", 290, "By income, it was higher in the “C” group than in the “A” group"),
    ],
)
def test_a_claim_names_the_group_within_which_it_holds(group, middle, words):
    rows = [count(n, n - 20, n + 20, **{group: level}) for level, n in zip("ABC", (100, middle, 300), strict=True)]
    assert contrast(small(groups={group: list("ABC")}), COUNT, "it", rows) == words


def test_levels_and_conditions_are_named_so_that_they_stand_alone():
    name, spanish = small().name, small("es").name
    assert [name.category("smoking", level) for level in ("yes", "2", "heavy")] == ["x: yes", "x: 2", "heavy"]
    assert spanish.category("smoking", "yes") == "x: sí"
    assert name.applies_to('sex == "female"') == name.applies_to("sex female") == ["female"]
    assert spanish.applies_to("drinking former") == ["exbebedores"]


def test_cases_are_of_a_disease_and_deaths_are_from_it():
    results = small()
    for measure, words in [("deaths", "of deaths from ischaemic"), ("incidence", "of new cases of ischaemic")]:
        table = results.tables["attributable"].query("measure == 'deaths'").assign(measure=measure)
        own = type(results)(results.config, results.tables | {"attributable": table}, results.provenance)
        assert words in burden_sentence(own, own.ranking[0]).text


@pytest.mark.parametrize("limit", [NAN, "the value"])
def test_estimates_without_an_interval_claim_nothing_and_print_none(limit):
    results = made_up_results(made_up_config(), [name for name in LAYOUTS if "sensitivity" in name])
    for name, table in results.tables.items():
        for column in table.filter(regex="(lower|upper)$").columns if name != "bounds" else []:
            own = column[:-6] or next(
                key for key in ("attributable", "rate", "change", "gain", "rr", "estimate") if key in table
            )
            table[column] = table[own] if limit == "the value" else NAN
    document = compose(results)
    assert_whole(document)
    text = text_of(document, "summary", "burden", "risk-1", "risk-2")
    assert not re.search(r"\d \([−+]?\d[\d,.]* to ", text)
    assert not re.search("highest (among|in)|higher (among|in)|the most deaths|clearly|rose|fell|overlapping", text)
    assert "The largest estimate was for" in text
    for chapter in ("summary", "methods"):
        assert "The figures have no intervals" in text_of(document, chapter)
        assert "95% intervals" not in text_of(document, chapter)
    for figure in document.figures[:8]:
        assert "nan" not in draw_figure(figure, results.edition)[0].replace("dominant", "")


def test_a_column_is_rounded_alike_unless_that_would_hide_a_value():
    results, rows = small(), [count(17_312, 15_210, 19_240), count(1_934, 1_310, 2_570), count(3.4, 2.1, 4.9)]

    def column(quantity, rows):
        return [str(quantity.alike(rows).cell(results, row)) for row in rows]

    assert column(COUNT, rows[:2]) == ["17,300 (15,200 to 19,200)", "1,900 (1,300 to 2,600)"]
    assert column(COUNT, rows) == ["17,312 (15,210 to 19,240)", "1,934 (1,310 to 2,570)", "3 (2 to 5)"]
    shares = [{"estimate": value, "lower": value / 2, "upper": value * 1.5} for value in (0.32, 0.038, 0.0002)]
    assert column(FRACTION, shares) == ["32.0% (16.0 to 48.0)", "3.8% (1.9 to 5.7)", "0.02% (0.01 to 0.03)"]


def test_twelve_risks_are_all_shown_and_the_widest_joint_set_leads():
    risks = [f"risk_{letter}" for letter in "abcdefghijkl"]
    config = made_up_config(risks=risks[:2], groups={})
    joint = config.joint["combined"]
    sets = {"pair": joint, "trio": joint.model_copy(update={"risks": risks[:3]})}
    config = config.model_copy(update={"risks": dict.fromkeys(risks, config.risks["risk_a"]), "joint": sets})
    results = made_up_results(config)
    document = compose(results)
    figures = {figure.name: figure.chart for figure in document.figures}
    assert len(figures["ranking"].points) == len(figures["trends"].panels) == len(figures["matrix"].columns) - 2 == 12
    assert "attributable to risk a, risk b and risk c together" in document.chapters[0].blocks[0].items[0][1].text
    counts = results.tables["attributable"].query("year == '2012' & scenario == 'paf' & measure == 'deaths'")
    for point in figures["ranking"].points:
        own = counts[counts["risk"] == point.label.lower().replace(" ", "_")].set_index("outcome")["attributable"]
        stacked = dict(zip(figures["ranking"].parts, point.parts, strict=True))
        assert stacked == {"Ischaemic heart disease": own["ihd"], "Stroke": own["stroke"]}


def test_a_risk_that_lacks_the_latest_year_keeps_its_chapter():
    results = made_up_results(made_up_config(years=3))
    for name, table in results.tables.items():
        if "risk" in table and (year := next((key for key in ("year", "to_year") if key in table), None)):
            results.tables[name] = table[(table["risk"] == "bmi") | (table[year] != "2013")]
    document = compose(results)
    assert_whole(document)
    assert "For sugar-sweetened beverages, there are estimates for earlier years only." in text_of(document, "burden")
    assert re.search(
        r"in 2012[^.]*[^A-Z]* were attributable to sugar-sweetened beverages\.", text_of(document, "risk-2")
    )


def test_a_risk_with_counts_but_no_exposure_has_a_chapter():
    config = made_up_config(risks=["alcohol"])
    bare = config.risks["alcohol"].model_copy(update={"exposure": [], "reference": []})
    without = [name for name in LAYOUTS if name not in ("attributable", "rates", "changes")]
    results = made_up_results(config.model_copy(update={"risks": {"alcohol": bare}}), without)
    assert_whole(document := compose(results))
    assert "were attributable to alcohol." in text_of(document, "risk-1")


def test_figures_keep_their_names_when_the_ranking_changes():
    def names(largest):
        results = made_up_results(made_up_config())
        change(results, "attributable", count(9e6, 8e6, 1e7), risk=largest, outcome=ALL)
        return [figure.stem for figure in compose(results).figures]

    first, second = names("bmi"), names("ssb")
    assert first != second
    assert set(first) == set(second) >= {"ranking", "matrix", "bmi-by-age", "bmi-exposure", "ssb-curve"}


@given(st.lists(st.text(min_size=1) | st.sampled_from(["BMI", "bmi", "a b", "a_b", "a-b"]), unique=True))
def test_any_keys_give_safe_and_distinct_file_names(keys):
    names = [file_name(key, "curve") for key in keys]
    assert all(re.fullmatch("[a-z0-9_]{1,70}-curve", name) for name in names)
    assert len(set(names)) == len(keys)


def test_one_far_estimate_does_not_crowd_the_others_against_an_edge():
    values = [*np.linspace(0.30, 0.34, 8), 0.99]
    low, high = Forest([Point("", value, value - 0.02, value + 0.02, "") for value in values], Scale()).limits()
    assert 0.25 < low < 0.28 < 0.36 < high < 0.55


def test_the_findings_lead_with_the_share_of_all_deaths_years_lost_and_life_expectancy():
    results = small(groups={"sex": ["female", "male"]})
    counts = results.tables["attributable"].replace({"measure": {"dalys": "ylls"}})
    results.tables["attributable"] = counts.assign(share_of_all=0.111, share_of_all_lower=0.09, share_of_all_upper=0.13)
    change(results, "attributable", count(91_000, 80_000, 102_000), measure="ylls")
    keys = {"year": "2012", "risk": "smoking", "scenario": "paf", "sex": [ALL, "female", "male"], "flags": ""}
    gains = {"gain": [1.4, 0.9, 1.9], "lower": [1.2, 0.7, 1.6], "upper": [1.6, 1.1, 2.2]}
    results.tables["life_expectancy"] = pd.DataFrame(keys | gains)
    document = compose(results)
    cards = [f"{cell.text} {label}" for cell, label in document.chapters[0].blocks[0].cards]
    assert cards == [
        "11.1% of all deaths in 2012 were attributable to smoking",
        "91,000 years of life lost attributable to smoking in 2012",
        "1.40 years of life expectancy at birth lost to smoking",
    ]
    assert "one in nine" in text_of(document, "summary")
    assert "life expectancy at birth would be 1.40 years (1.20 to 1.60) longer" in text_of(document, "summary")
    assert "Smoking 1.40 (1.20 to 1.60) 0.90 (0.70 to 1.10) 1.90 (1.60 to 2.20)" in text_of(document, "burden")


def test_the_split_shows_each_levels_count():
    results = small(groups={})
    keys = {"year": "2012", "risk": "smoking", "outcome": ALL, "measure": "deaths", "flags": ""}
    results.tables["split"] = pd.DataFrame(
        count([900, 5900], [600, 5000], [1200, 6800], part=["mild", "heavy"], **keys)
    )
    split = next(figure for figure in compose(results).figures if figure.name == "smoking-split")
    assert split.finding == "The category “heavy” accounted for 5,900 deaths"
    assert "Mild: 900 (600 to 1,200). Heavy: 5,900 (5,000 to 6,800)." in split.alt


def test_a_part_that_is_mere_rounding_error_drives_no_change():
    parts = {"population_growth": 0.0, "ageing": -1e-12, "exposure": 90.0, "underlying_rates": 450.0}
    assert drivers(small(), parts) == "Changes in the underlying rates of disease did most to raise the number"


def test_a_part_within_the_margin_of_its_change_drives_nothing():
    parts = {"population_growth": 0.0, "ageing": 0.0, "exposure": 270.0, "underlying_rates": -90.0, "change": 180.0}
    assert drivers(small(), parts | {"lower": -710, "upper": 1060}) == ""
    assert drivers(small(), parts | {"lower": 60, "upper": 300}) == "Changes in exposure did most to raise the number"
