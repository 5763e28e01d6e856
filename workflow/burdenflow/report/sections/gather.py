"""The 18 items of the GATHER statement, each with its place in the report."""

from collections.abc import Iterator

from burdenflow.report.blocks import Cell, Chapter, Paragraph, Table
from burdenflow.report.results import SMOOTHED, Results


def chapters(results: Results) -> Iterator[Chapter]:
    say, report, tables = results.say, results.config.report, results.tables
    inputs = "inputs" if results.config.surveys else ""
    compared = len(set(results.table("fractions").get("method", [])) - {SMOOTHED, "given", "mixed"}) > 1
    sensitivity = (
        "sensitivity" if "fractions" in tables and any(name.startswith("sensitivity") for name in tables) else ""
    )
    sources = [file["source"] for file in results.provenance["inputs"] if file["role"] == "data"]
    sourced = bool(sources) and all(sources)
    # Item by item: the chapter that reports it, if any, and whether the authors must still add to it.
    places = [
        ("methods", True),
        ("methods" if report.funding else "", False),
        ("provenance", not sourced),
        (inputs, False),
        (inputs, True),
        ("limitations", True),
        (inputs, False),
        ("provenance", True),
        ("methods", False),
        ("methods", False),
        ("comparison" if compared else "methods", not compared),
        (sensitivity or ("comparison" if compared else ""), False),
        ("methods", False),
        ("provenance", True),
        ("provenance", False),
        ("summary", False),
        ("revisions" if results.provenance.get("revisions") else "", True),
        ("limitations", False),
    ]
    rows: list[list[Cell | str]] = []
    for item, (chapter, unfinished) in enumerate(places, 1):
        place = Cell(say(f"{chapter}.title") if chapter else "", link=chapter)
        status = "to_supply" if not chapter else "to_complete" if unfinished else "reported"
        if answer := report.gather.get(str(item)):
            place, status = Cell(f"{place}. {answer}" if chapter else answer), "reported"
        rows.append([str(item), say(f"gather.items.{item}"), place, say(f"gather.{status}")])
    header = [say(f"gather.{key}") for key in ("item", "asks", "place", "status")]
    blocks = [Paragraph(say("gather.lead")), Table(say("gather.table"), header, rows, labels=4)]
    yield Chapter("gather", say("gather.title"), blocks, "appendix")
