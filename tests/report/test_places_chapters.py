"""The chapters on areas and inequality, and the areas' profiles."""

import itertools

import numpy as np
import pandas as pd
import pytest

from burdenflow.errors import InputError
from burdenflow.report.blocks import Heading, Table
from burdenflow.report.checks import check_report
from burdenflow.report.drawing import laid_out
from burdenflow.report.results import HEADLINE
from burdenflow.report.sections import compose
from burdenflow.schema.layouts import ALL
from made_up_tables import made_up_config, made_up_results, write_grid_map
from report_reading import assert_whole, change, text_of, visible_texts

BURDEN = ["attributable", "shapley", "rates", "changes", "burden_accounting", "split", "life_expectancy"]
LEVELS = ["poor", "middle", "rich"]


def names(count):
    return [f"Place {number}" for number in range(count)]


def study(count=8, language="en", without=(), **areas):
    """The group is called `area`, as is a column of smoothing.csv."""
    groups = {"area": names(count), "income": LEVELS}
    areas = {"group": "area", "smooth": True} | areas
    config = made_up_config({"language": language}, 1, ["ssb"], ["ihd"], groups, areas=areas, inequality="income")
    return made_up_results(config, without)


def set_differences(results, **limits):
    change(results, "areas", {"estimate": 100, "national": 100, "difference": 0, "lower": -9, "upper": 9}, risk="ssb")
    for area, (difference, lower, upper) in limits.items():
        values = {"estimate": 100 + difference, "difference": difference, "lower": lower, "upper": upper}
        change(results, "areas", values, area=f"Place {area[1:]}")


def figure_of(results, name):
    return next(figure for figure in compose(results).figures if figure.name == name)


def test_an_area_differs_only_if_the_interval_of_its_difference_leaves_out_zero():
    results = study()
    set_differences(results, p1=(40, -1, 80), p2=(10, 1, 19), p3=(-20, -30, -10), p4=(-30, np.nan, np.nan))
    text = text_of(compose(results), "areas")
    assert "ranged from 70 per 100,000 in Place 4 to 140 in Place 1, and was 100 overall" in text
    assert "clearly above the overall one in Place 2, and clearly below it in Place 3." in text
    sections = {point.label[:7]: point.section for point in figure_of(results, "ssb-areas").chart.points}
    assert [sections[f"Place {at}"] for at in (1, 2, 4)] == ["No clear difference", "Clearly higher", "No interval"]


def test_the_key_findings_give_the_two_ends_of_a_gradient_and_say_that_rates_are_standardised():
    results = study()
    change(results, "inequality", {"estimate": -160, "lower": -170, "upper": -150}, index="sii")
    for level, rate in zip(LEVELS, (188, 125, 101), strict=True):
        change(results, "gradients", {"estimate": rate}, income=level)
    text = text_of(compose(results), "summary")
    assert "the age-standardised rate of deaths attributable to sugar-sweetened beverages was clearly higher" in text
    assert "it was 188 per 100,000 in the most deprived group, and 101 in the least deprived." in text


def test_differences_between_shares_are_in_percentage_points():
    results = study()
    results.tables["areas"] = results.tables["areas"].query("quantity == 'fraction'").copy()
    change(results, "areas", {"estimate": 0.45, "difference": 0.1, "lower": 0.06, "upper": 0.14}, area="Place 1")
    assert "Place 1: 45.0%: +10.0 (+6.0 to +14.0)" in figure_of(results, "ssb-areas").alt


def test_without_intervals_nothing_is_said_to_differ_or_to_have_them():
    results = study()
    change(results, "areas", {"lower": np.nan, "upper": np.nan}, risk="ssb")
    drawn = figure_of(results, "ssb-areas")
    assert "no area can be said to differ" in drawn.finding
    assert "95%" not in drawn.note
    assert "With 95% intervals" in figure_of(study(), "ssb-areas").note


def test_smoothed_fractions_lead_without_burden_and_are_no_method_to_compare():
    results = study(without=BURDEN)
    direct = results.tables["fractions"].query("method == 'approximate'")
    results.tables["fractions"] = pd.concat([results.tables["fractions"], direct.assign(method="smoothed")])
    assert set(results.table(HEADLINE)["method"]) == {"smoothed"}
    text = text_of(compose(results), "comparison")
    assert "use the method “approximate”" in text
    assert "smoothed" not in text.lower()


def test_the_report_says_how_far_areas_lean_on_the_whole():
    results = study()
    change(results, "smoothing", {"national_weight": 0.4}, risk="ssb")
    change(results, "smoothing", {"national_weight": 0.1}, area="Place 2")
    change(results, "smoothing", {"national_weight": 1, "flags": "area_not_surveyed"}, area="Place 5")
    text = text_of(compose(results), "areas")
    assert "Place 2: 10% 40% Place 5: 100%" in text
    assert "Nobody was surveyed in: Place 5." in text
    assert "fewer than 10" in text


def test_the_report_and_the_check_list_what_the_map_does_not_match(tmp_path, capsys):
    outlines = write_grid_map(tmp_path / "map.json", [*names(8), "Place 1", "Atlantis", None], geometry=None)
    results = study(map=outlines)
    change(results, "areas", {"estimate": np.nan, "flags": "withheld"}, area="Place 3")
    check_report(results.config)
    drawn = figure_of(results, "ssb-areas")
    assert drawn.chart.withheld == {"Place 3"}
    for text in (drawn.note, capsys.readouterr().err):
        for words in ("lacks: Place 0.", "no area: Atlantis.", "Place 1 (2).", "without a name: 1.", "or lines: 1."):
            assert words in text
    with pytest.raises(InputError, match="none of its areas matches"):
        check_report(study(map=write_grid_map(tmp_path / "other.json", ["Atlantis"])).config)


@pytest.mark.parametrize(("count", "language"), [(8, "es"), (51, "en"), (90, "es")])
def test_the_figures_are_legible_for_few_areas_and_for_many(tmp_path, count, language):
    results = study(count, language, map=write_grid_map(tmp_path / "map.json", names(count)))
    document = compose(results)
    assert_whole(document)
    drawn = {each.name: each for each in document.figures if each.name.endswith(("ssb-map", "-areas", "-gradient"))}
    assert len(drawn) == 2 + (count > 8)
    for name, figure in drawn.items():
        with laid_out(figure, results.edition) as canvas:
            texts, page = visible_texts(canvas), canvas.bbox.padded(1)
        assert all(page.contains(*box.p0) and page.contains(*box.p1) for _, box in texts), name
        assert not any(a.padded(-1).overlaps(b) for (_, a), (_, b) in itertools.combinations(texts, 2)), name
        if name == "ssb-areas":
            assert sum(text.startswith("Place") for text, _ in texts) == (count if count < 90 else 0)


def test_every_area_has_a_page_with_its_own_figures():
    assert "profiles" not in [chapter.id for chapter in compose(study()).chapters]
    results = study(profiles=True)
    set_differences(results, p2=(10, 1, 19))
    change(results, "areas", {"estimate": np.nan, "difference": np.nan, "flags": "withheld"}, area="Place 3")
    document = compose(results)
    assert_whole(document)
    blocks = next(chapter for chapter in document.chapters if chapter.id == "profiles").blocks
    starts = {block.text: place for place, block in enumerate(blocks) if isinstance(block, Heading)}
    assert list(starts) == names(8)
    _, sentence, table = blocks[starts["Place 2"] :][:3]
    assert "was 110 per 100,000 in this area, and 100 overall. The area was clearly higher." in sentence.text
    assert list(map(str, table.rows[1][1:])) == ["110", "100", "+10.0 (+1.0 to +19.0)", "Clearly higher"]
    assert "cannot be given" in blocks[starts["Place 3"] + 1].text


@pytest.mark.parametrize(
    ("limits", "claim"),
    [((-9, -1), "higher among the more deprived"), ((1, 9), "among the less deprived"), ((-1, 9), "no clear gradient")],
)
def test_a_gradient_is_claimed_only_where_the_slopes_interval_supports_it(limits, claim):
    results = study()
    change(results, "inequality", {"estimate": sum(limits) / 2, "lower": limits[0], "upper": limits[1]}, index="sii")
    drawn = figure_of(results, "income-gradient")
    assert claim in drawn.finding
    assert drawn.chart.panels[0].ends == pytest.approx((0.5, 0.2))  # the made-up line is 0.5 − 0.3 · rank


def test_an_empty_relative_index_is_flagged_and_left_out_of_the_sentence():
    results = study()
    change(results, "inequality", {"estimate": np.nan, "flags": "no_relative_index"}, index="rii", income=ALL)
    document = compose(results)
    assert_whole(document)
    lead, *blocks = next(chapter for chapter in document.chapters if chapter.id == "inequality").blocks
    assert "relative index" not in lead.text
    assert "no_relative_index" in next(block for block in blocks if isinstance(block, Table)).marks
