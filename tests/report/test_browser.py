"""The HTML report in headless Chromium."""

import os
import re
import shutil

import numpy as np
import pandas as pd
import pytest
from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import sync_playwright

from burdenflow.report.drawing import draw_figure
from burdenflow.report.page import render_page
from burdenflow.report.sections import compose
from burdenflow.schema.layouts import LAYOUTS
from made_up_tables import made_up_config, made_up_results, write_grid_map

HOSTILE = "</script><script>console.error(1)</script><img src=x> {{ x }}"
GROUPS = {"sex": ["female", "male"], "age": {"breaks": [25, 65]}, "region": ["=North", "South"]}


@pytest.fixture(scope="module")
def browser():
    chromium = next(filter(None, map(shutil.which, ["chromium", "chromium-browser", "google-chrome"])), None)
    if not chromium and not os.environ.get("CI"):
        pytest.skip("no Chromium on PATH")
    assert chromium, "CI must install Chromium"
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=chromium)


@pytest.fixture(scope="module")
def results(tmp_path_factory):
    settings = {"title": HOSTILE, "institute": "W" * 60, "foreword": HOSTILE, "names": {"levels": {"male": HOSTILE}}}
    outlines = write_grid_map(tmp_path_factory.mktemp("map") / "map.json", [*GROUPS["region"], HOSTILE])
    results = made_up_results(
        made_up_config(settings, groups=GROUPS, areas={"group": "region", "map": outlines}),
        [name for name in LAYOUTS if "sensitivity" in name],
    )
    results.edition.synthetic = True
    counts, numbers = results.tables["attributable"], ["attributable", "lower", "upper"]
    counts["flags"] = "imprecise"
    counts.loc[counts.eval("scenario == 'less' & risk == 'bmi'"), [*numbers, "flags"]] = [np.nan] * 3 + ["withheld"]
    counts.loc[counts.eval("scenario == 'less' & risk == 'ssb'"), numbers] = 0
    return results


@pytest.fixture(scope="module")
def address(results, tmp_path_factory):
    document, path = compose(results), tmp_path_factory.mktemp("page") / "report.html"
    drawings = {figure.stem: draw_figure(figure, results.edition)[0] for figure in document.figures}
    path.write_text(render_page(document, drawings, "screen"), encoding="utf-8")
    return path.as_uri()


@pytest.fixture
def page(browser, address):
    """Whatever a test does, the page must log no error and ask for nothing but itself."""
    page, errors, requests = browser.new_page(), [], []
    page.on("console", lambda message: errors.append(message.text))
    page.on("pageerror", lambda error: errors.append(error))
    page.on("request", lambda request: requests.append(request.url))
    page.goto(address)
    page.wait_for_selector(".mark")
    yield page
    page.close()
    assert errors == []
    assert {url for url in requests if not url.startswith("data:")} == {address}


def published(results, table="attributable", **keys):
    keys = {"year": "2012", "outcome": "all", "scenario": "paf", "measure": "deaths", "sex": "all", "age": "all"} | keys
    keys = {"region": "all"} | keys
    rows = results.tables[table]
    return rows[(rows[[key for key in keys if keys[key]]] == [level for level in keys.values() if level]).all(axis=1)]


def assert_chart_shows(page, panel, rows, key, columns=("attributable", "lower", "upper"), scale=1, within=50):
    """Each mark says its row's value and limits."""
    marks = page.locator(f"[data-panel={panel}] .mark").all()
    said = {mark.get_attribute("data-level"): mark.get_attribute("aria-label").rpartition(": ")[2] for mark in marks}
    rows = rows[rows[key] != "all"].set_index(key)
    assert sorted(said) == sorted(rows.index)
    for level, words in said.items():
        numbers = [float(text.replace(",", "")) for text in re.findall(r"\d[\d,.]*", words)]
        assert numbers == pytest.approx(list(rows.loc[level, list(columns)] * scale), abs=within)


def choose(page, **labels):
    for title, label in labels.items():
        page.locator(".choices").get_by_label(title.replace("_", " "), exact=True).select_option(label=label)


def test_the_map_shades_rates_in_place_of_counts_and_selects_an_area(page, results):
    rates = published(results, "rates", risk="combined", standard="who", region=None).query("region != 'all'")
    assert_chart_shows(page, "map", rates, "region", ("rate", "lower", "upper"), within=0.005)
    legend = page.locator("[data-panel=map] .legend span").all()
    classes = {key.locator("rect").get_attribute("fill"): key.inner_text() for key in legend}
    assert classes.pop("url(#no-value)") == "Withheld or not estimated"  # the outline that is no region
    for region, rate in rates[["region", "rate"]].to_numpy():
        fill = page.locator(f'[data-panel=map] [data-level="{region}"]').get_attribute("fill")
        low, high = map(float, classes[fill].split(" to "))
        assert low <= rate <= high
    page.locator("[data-panel=map] [data-level=South]").click()
    assert "region=South" in page.url


def test_every_chart_follows_the_choices_and_shows_the_tables_numbers(page, results):
    assert_chart_shows(page, "ranking", published(results), "risk")
    choose(page, Measure="DALYs", Year="2011", Scenario="Halve", Risk_factor="Body mass index", Sex=HOSTILE)
    keys = {"measure": "dalys", "year": "2011", "scenario": "halve", "risk": "bmi", "sex": "male", "region": "all"}
    for panel, key in [("ranking", "risk"), ("trend", "year"), ("age", "age"), ("area", "region")]:
        assert_chart_shows(page, panel, published(results, **keys | {key: None}), key)
    assert page.inner_text(".chosen").startswith("DALYs that the scenario “Halve” would avert · 2011 · All linked")
    bars = page.locator("[data-panel=area] .bar").all()
    sizes = published(results, **keys | {"region": None}).query("region != 'all'")["attributable"]
    assert bars[1].bounding_box()["width"] / bars[0].bounding_box()["width"] == pytest.approx(
        sizes.min() / sizes.max(), 0.01
    )

    choose(page, Show_as="Per 100,000 people: WHO standard")
    rates = published(results, "rates", **keys | {"risk": None, "standard": "who"})
    assert_chart_shows(page, "ranking", rates, "risk", ("rate", "lower", "upper"), within=0.005)
    choose(page, Show_as="Share of the outcome")
    columns = ("fraction", "fraction_lower", "fraction_upper")
    assert_chart_shows(page, "ranking", published(results, **keys | {"risk": None}), "risk", columns, 100, 0.05)


def test_the_keyboard_reads_an_interval_and_the_address_keeps_the_choice(page, results):
    page.locator("[data-panel=age] [tabindex='0']").focus()
    page.keyboard.press("ArrowRight")
    assert re.fullmatch(r"65\+: [\d,]+ \([\d,]+ to [\d,]+\) · Imprecise", page.inner_text("[data-panel=age] .readout"))
    page.keyboard.press("Enter")
    assert page.evaluate("document.activeElement.dataset.level") == "65+"
    assert "age=65%2B" in page.url
    page.reload()
    page.wait_for_selector(".mark")
    assert_chart_shows(page, "ranking", published(results, age="65+"), "risk")


def test_the_selection_downloads_as_csv(page, results):
    choose(page, Year="2011", Region="=North")
    with page.expect_download() as download:
        page.get_by_role("button", name="Download as CSV").click()
    assert download.value.suggested_filename == "synthetic-selection.csv"
    saved = pd.read_csv(download.value.path(), dtype={"year": str})
    assert (
        len(saved) == page.locator(".view tbody tr").count() == 3 + 1 + 2 + 1 + 2
    )  # risks, a year, ages, a region, the map
    assert set(saved["region"]) == {"'=North", "South"}
    saved["region"] = saved["region"].str.lstrip("'")
    assert saved["quantity"].value_counts().to_dict() == {"count": 7, "rate_who": 2}
    saved = saved[saved["quantity"] == "count"]
    both = saved.merge(results.tables["attributable"], on=list(saved.columns[:8]), suffixes=("", "_published"))
    assert len(both) == len(saved)
    for column, source in [("estimate", "attributable"), ("lower", "lower_published"), ("upper", "upper_published")]:
        assert list(both[column]) == pytest.approx(list(both[source]), rel=1e-5)


def test_a_withheld_value_and_one_without_limits_show_as_such(page):
    choose(page, Scenario="Less")
    labels = [mark.get_attribute("aria-label") for mark in page.locator("[data-panel=ranking] .mark").all()]
    assert labels == ["Sugar-sweetened beverages: 0 · Imprecise", "Body mass index: – · Withheld"]


def test_axe_finds_no_serious_violation(page):
    violations = Axe().run(page).response["violations"]
    assert [(found["id"], found["nodes"][0]["html"]) for found in violations if found["impact"] != "minor"] == []


def test_a_phone_needs_no_sideways_scroll(page):
    page.set_viewport_size({"width": 375, "height": 800})
    page.wait_for_function("() => document.querySelector('[data-panel=trend] svg').getAttribute('width') < 375")
    assert page.evaluate("document.documentElement.scrollWidth") <= 375


def test_the_navigation_leads_to_each_chapter(page):
    assert page.locator("h1").inner_text() == HOSTILE
    assert page.evaluate("[...document.links].filter(link => !document.querySelector(link.hash)).length") == 0
    page.locator("nav").get_by_text("Limitations").click()
    assert 0 <= page.locator("#limitations").bounding_box()["y"] < 100


def test_it_reads_without_javascript(browser, address):
    page = browser.new_page(java_script_enabled=False)
    page.goto(address)
    assert page.locator("nav a").first.is_visible()
    assert page.locator("#figure-1 svg").is_visible()
    assert "The explorer needs JavaScript" in page.inner_text("main")
    assert not page.locator(".view").is_visible()
