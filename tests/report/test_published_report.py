"""A whole run, as a user makes it, with labels that would do harm if they were taken for anything but text."""

import csv
import html
import json
import re
from xml.etree import ElementTree

import pytest
from pypdf import PdfReader
from python_calamine import CalamineWorkbook

import study

LABEL = "=1+1 <script> {{ x }} $a_b$ ../x"


def assert_printed(text, pattern, row, columns, scale=1):
    """The numbers that match the pattern are the row's, to the last digit that is not a rounded zero."""
    printed = re.search(pattern.replace("#", r"([\d,.]+)"), " ".join(text.split())).groups()
    digits = [number.replace(",", "") for number in printed]
    unit = min(10 ** -len(d.partition(".")[2]) if "." in d else 10 ** (len(d) - len(d.rstrip("0"))) for d in digits)
    assert list(map(float, digits)) == pytest.approx([float(row[name]) * scale for name in columns], abs=unit / 2)


def test_html_pdf_workbook_and_figures_agree_with_the_csv_files(project):
    study.write_study(project)
    settings = study.settings()
    settings["report"] = {"title": LABEL, "foreword": {"file": "foreword.md"}, "catalogue": "own.yaml"}
    settings["risks"] = {LABEL: settings["risks"]["bmi"]}
    settings["surveys"][2020] = {"files": "data/derived/synthetic/survey_2020.csv", "variables": {"bmi": "bmi"}}
    settings["surveys"][2020]["variables"]["sex"] = {"column": "sex", "labels": {1: "male", 2: "female"}}
    project.configure(settings)
    project.write("foreword.md", "A *foreword* from a file.")
    project.write("own.yaml", "findings: {upward: Up.}")
    said = project.run("--cores", "2")

    keys = {"year": "2021", "outcome": "all", "sex": "all"}
    (row,) = [row for row in project.table("attributable") if keys.items() <= row.items()]
    assert "ignores them: findings.upward" in said
    assert_printed(said, r"attributable deaths # \(# to #\)", row, ["attributable", "lower", "upper"])
    page = (project / "reports/report.html").read_text(encoding="utf-8")
    pages = [" ".join(sheet.extract_text().split()) for sheet in PdfReader(project / "reports/report.pdf").pages]
    for text in (html.unescape(re.sub("<[^>]*>", "", page)), " ".join(pages)):
        assert_printed(text, r"An estimated # deaths \(# to #\) in 2021", row, ["attributable", "lower", "upper"])
        assert_printed(text, r"They made up #% \(# to #\)", row, ["fraction", "fraction_lower", "fraction_upper"], 100)
        assert f"attributable to {LABEL}" in text
        assert "A foreword from a file." in text
        assert json.loads((project / "reports/manifest.json").read_text())["fingerprint"] in text
        assert str(project.folder) not in text
    assert all("Synthetic data: these figures describe no real population." in text for text in pages)
    assert "Key findings" in pages[1]
    assert "How to read this report" in pages[1]

    book = CalamineWorkbook.from_path(project / "reports/report.xlsx")
    header, *rows = book.get_sheet_by_name("attributable").to_python()
    (cells,) = [cells for values in rows if keys.items() <= (cells := dict(zip(header, values, strict=True))).items()]
    assert cells["risk"] == LABEL
    assert all(cells[name] == float(row[name]) for name in ("attributable", "lower", "upper", "fraction"))
    assert header[-1].startswith("Synthetic data")

    figures = project / "reports/figures"
    stems = {path.stem for path in figures.iterdir()}
    assert len(stems) == page.count('id="figure-') > 3
    assert {path.name for path in figures.iterdir()} == {f"{s}.{kind}" for s in stems for kind in ("svg", "png", "csv")}
    drawn = [[text.text for text in ElementTree.parse(path).iterfind(".//{*}text")] for path in figures.glob("*.svg")]
    assert all("Synthetic data" in texts for texts in drawn)
    assert any(LABEL in ElementTree.parse(path).findtext("{*}title") for path in figures.glob("*.svg"))
    with next(figures.glob("*-trend.csv")).open(encoding="utf-8") as file:
        (saved,) = [line for line in csv.DictReader(file) if line["year"] == "2021" and line["attributable"]]
    assert (saved["risk"], saved["attributable"]) == (f"'{LABEL}", row["attributable"])

    package = json.loads((project / "reports/datapackage.json").read_text(encoding="utf-8"))
    described = {item["path"]: [field["name"] for field in item["schema"]["fields"]] for item in package["resources"]}
    tables = (project / "reports/tables").iterdir()
    assert described == {f"tables/{path.name}": list(project.table(path.stem)[0]) for path in tables}
