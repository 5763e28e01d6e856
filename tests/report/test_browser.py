"""The HTML report in headless Chromium."""

import os
import shutil

import pytest
from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import sync_playwright

from burdenflow.report.drawing import draw_figure
from burdenflow.report.page import render_page
from burdenflow.report.sections import compose
from burdenflow.schema.layouts import LAYOUTS
from made_up_tables import made_up_config, made_up_results

HOSTILE = "</script><script>console.error(1)</script><img src=x> {{ x }}"
EXPLORER = "#explore-attributable"


@pytest.fixture(scope="module")
def browser():
    chromium = next(filter(None, map(shutil.which, ["chromium", "chromium-browser", "google-chrome"])), None)
    if not chromium and not os.environ.get("CI"):
        pytest.skip("no Chromium on PATH")
    assert chromium, "CI must install Chromium"
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=chromium)


@pytest.fixture(scope="module")
def results():
    settings = {"title": HOSTILE, "institute": "W" * 60, "foreword": HOSTILE, "names": {"levels": {"male": HOSTILE}}}
    results = made_up_results(made_up_config(settings), [name for name in LAYOUTS if "sensitivity" in name])
    results.edition.synthetic = True
    results.tables["attributable"]["flags"] = "imprecise"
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
    yield page
    page.close()
    assert errors == []
    assert [url for url in requests if not url.startswith("data:")] == [address]


def column(page, place):
    return page.locator(f"{EXPLORER} tbody td:nth-child({place})").all_inner_texts()


def test_filtering_and_sorting_by_keyboard_show_the_tables_rows(page, results):
    for title, label in [("Year", "2011"), ("Risk factor", "Body mass index"), ("Scenario", "Halve"), ("Sex", HOSTILE)]:
        page.locator(EXPLORER).get_by_label(title, exact=True).select_option(label=label)
    wanted = results.tables["attributable"].query(
        "year == '2011' & risk == 'bmi' & scenario == 'halve' & sex == 'male'"
    )
    assert column(page, 6) == [HOSTILE] * len(wanted)
    assert page.locator(f"{EXPLORER} [role=status]").inner_text() == "Rows shown: 18 of 18."

    page.locator(EXPLORER).get_by_role("button", name="Count").focus()
    for descending in (False, True):
        page.keyboard.press("Enter")
        counts = [float(text.split()[0].replace(",", "")) for text in column(page, 8)]
        assert counts == pytest.approx(sorted(wanted["attributable"], reverse=descending), abs=500)


def test_axe_finds_no_serious_violation(page):
    violations = Axe().run(page).response["violations"]
    assert [(found["id"], found["nodes"][0]["html"]) for found in violations if found["impact"] != "minor"] == []


def test_a_phone_needs_no_sideways_scroll(page):
    page.set_viewport_size({"width": 375, "height": 800})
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
    assert len(column(page, 1)) == 100
    assert not page.locator(f"{EXPLORER} select").first.is_visible()
