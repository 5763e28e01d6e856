"""What changed since the previous edition."""

import json
import math
import re
from collections.abc import Iterator
from typing import Any

from burdenflow.report.blocks import Block, Cell, Chapter, Paragraph, Table
from burdenflow.report.naming import capital
from burdenflow.report.number_format import EMPTY
from burdenflow.report.results import Results, Row
from burdenflow.report.sections.phrases import period
from burdenflow.schema.layouts import ALL

MOST_CHANGES, MOST_FIGURES, MOST_LETTERS = 20, 12, 80
PERCENT_TABLES = ("fractions", "contingency")
KINDS = {"risk": "risks", "joint": "risks", "analysis": "analyses", "outcome": "outcomes", "scenario": "scenarios"}
KINDS |= {"measure": "measures", "standard": "standards"}


def chapters(results: Results) -> Iterator[Chapter]:
    if not (revisions := results.provenance.get("revisions")):
        return
    say, fixed = results.say, results.numbers.fixed
    counts = {key: fixed(revisions[key]) for key in ("moved", "compared")}
    lead = say("revisions.lead", fingerprint=revisions["previous_fingerprint"][:16], **counts)
    if revisions["limits_moved"]:
        lead += " " + say("revisions.limits", count=fixed(revisions["limits_moved"]))
    blocks: list[Block] = [Paragraph(lead, "lead")]
    causes: list[list[str]] = []
    for kind in ("inputs", "settings", "versions"):
        # The report's own wording and looks move no figure.
        shown = [change for change in revisions[kind] if not change["name"].startswith("report.")][:MOST_CHANGES]
        if revisions[kind]:
            causes.append([say(f"revisions.{kind}")])
        causes += [[change["name"], _short(change["old"]), _short(change["new"])] for change in shown]
        if others := len(revisions[kind]) - len(shown):
            causes.append([say("revisions.more", count=others), "", ""])
    ends = [say("revisions.old"), say("revisions.new")]
    if causes:
        blocks.append(Table(say("revisions.causes"), [say("revisions.what"), *ends], causes, labels=3))
    else:
        blocks.append(Paragraph(say("revisions.no_causes")))
    if figures := revisions["figures"][:MOST_FIGURES]:
        header = [say("revisions.figure"), *ends, say("revisions.outside")]
        rows = [_moved(results, figure) for figure in figures]
        blocks.append(Table(say("revisions.figures"), header, rows, say("revisions.note")))
    yield Chapter("revisions", say("revisions.title"), blocks)


def _short(value: Any) -> str:
    if isinstance(value, list) and len(value) == 1:  # as it was probably typed
        value = value[0]
    text = EMPTY if value is None else value if isinstance(value, str) else json.dumps(value, ensure_ascii=False)
    if re.fullmatch("[0-9a-f]{64}", text):
        return text[:16]
    return text if len(text) <= MOST_LETTERS else text[:MOST_LETTERS] + "…"


def _moved(results: Results, figure: Row) -> list[Cell | str]:
    def cell(*columns: str) -> Cell:
        value, lower, upper = (math.nan if figure[column] is None else figure[column] for column in columns)
        return Cell(*results.numbers.estimate(value, lower, upper, percent=figure["table"] in PERCENT_TABLES))

    keys = ", ".join(_key(results, column, key) for column, key in figure["keys"].items() if key not in (ALL, "none"))
    outside = results.say("revisions.yes" if figure["outside_interval"] else "revisions.no")
    label = f"{capital(keys)} ({figure['table']}.csv)"
    return [label, cell("old", "old_lower", "old_upper"), cell("new", "lower", "upper"), outside]


def _key(results: Results, column: str, key: str) -> str:
    if column == "method":
        return results.name.method(key)
    if column.endswith("year"):
        return period(key)
    return results.name(KINDS[column], key) if column in KINDS else results.name.level(column, key)
