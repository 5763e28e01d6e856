"""The last lines of a run: the headline results, the warnings, and where to look. It reads published tables only."""

import csv
from collections.abc import Iterable, Iterator, Mapping
from contextlib import suppress
from operator import itemgetter
from pathlib import Path
from typing import Any

from burdenflow.config.report import Report
from burdenflow.errors import InputError, listing
from burdenflow.locations import MANIFEST, REPORTS, TABLES, VALIDATION
from burdenflow.report.blocks import Cell
from burdenflow.report.catalogue import Catalogue, explain_flag
from burdenflow.report.number_format import NumberFormat, shared_precision
from burdenflow.schema.flags import SEPARATOR
from burdenflow.schema.layouts import ALL, PAF
from burdenflow.system.content import read_json

MOST_LINES = 8
PREFERRED_METHODS = ("empirical", "approximate")
Row = Mapping[Any, str]


def closing_summary(targets: list[str], brief: bool) -> str:
    lines = []
    if not brief and {"all", "tables"} & set(targets) and (manifest := read_json(MANIFEST)):
        lines += _results(manifest)
    places = {
        "all": f"The report is {REPORTS}/report.html, with the PDF, the workbook and the tables beside it.",
        "tables": f"The tables are in {TABLES}/.",
        "validation": f"The validation report is {VALIDATION}/report.html.",
    }
    return "\n".join([*lines, *(places.get(target, f"{target} is up to date.") for target in dict.fromkeys(targets))])


def _results(manifest: Mapping[str, Any]) -> list[str]:
    config = manifest["config"]
    year, headlines, shown = _headlines(config)
    flags = dict.fromkeys(flag for row in shown for flag in row["flags"].split(SEPARATOR) if flag)
    synthetic = " (SYNTHETIC data)" if any(item["role"] == "synthetic" for item in manifest["inputs"]) else ""
    level = f"{config['interval']['level'] * 100:g}%"
    title = f"Results for {year}" if year else "Results"
    lines = ["", f"{title}{synthetic}, with {level} intervals:", *headlines] if headlines else []
    notes = list(_rows("notes"))
    noted = {note["flag"] for note in notes}
    warnings = note_lines(notes, MOST_LINES) + [f"  {explain_flag(flag)}" for flag in flags if flag not in noted]
    warnings += _catalogue_warning(config)
    return [*lines, *(["", "Warnings:", *warnings] if warnings else []), ""]


def _headlines(config: Mapping[str, Any]) -> tuple[str, list[str], list[Row]]:
    """The latest year's attributable counts; without any, its fractions."""

    def overall(table: str, **keys: str) -> list[Row]:
        return list(_rows(table, dict.fromkeys(config["groups"], ALL) | keys))

    counts = overall("attributable", scenario=PAF, outcome=ALL)
    fractions = [] if counts else overall("fractions", scenario=PAF, measure=ALL)
    tables = overall("contingency", measure=PAF, level=ALL, adjusted_for="none")
    year = max((row["year"] for row in counts or fractions or tables if row["year"] != ALL), default="")
    if counts:
        measure = "deaths" if any(row["measure"] == "deaths" for row in counts) else counts[0]["measure"]
        rows = [row for row in counts if (row["year"], row["measure"]) == (year, measure)]
        rows.sort(key=lambda row: -float(row["attributable"] or "-inf"))
        lines = [f"{row['risk']}: attributable {measure} {text}" for row, text in _figures(rows, "attributable", False)]
    elif fractions:
        rows = [row for row in fractions if row["year"] == year]
        pairs: dict[tuple[str, str], list[Row]] = {}
        for row in rows:
            pairs.setdefault((row["risk"], row["outcome"]), []).append(row)
        rows = [_leading(own, config.get("risks", {}).get(risk, {}).get("method")) for (risk, _), own in pairs.items()]
        lines = [
            f"{row['risk']}, {row['outcome']}: PAF {text}, {row['method']}"
            for row, text in _figures(rows, "estimate", True)
        ]
    else:
        rows = [row for row in tables if row["year"] in (year, ALL)]
        lines = [f"{row['analysis']}: PAF {text}, {row['method']}" for row, text in _figures(rows, "estimate", True)]
    return year, _capped(lines, MOST_LINES, f"{TABLES}/"), rows[:MOST_LINES]


def _leading(rows: list[Row], chosen: str | None) -> Row:
    """Of one fraction's methods, the one that the report leads with."""
    return next((row for method in (chosen, *PREFERRED_METHODS) for row in rows if row["method"] == method), rows[0])


def _figures(rows: list[Row], column: str, percent: bool) -> list[tuple[Row, str]]:
    """Each row with its value and interval, rounded alike and as in the report."""
    estimates = [
        (float(row[column] or "nan"), float(row["lower"] or "nan"), float(row["upper"] or "nan")) for row in rows
    ]
    numbers, decimals = NumberFormat("en", "{lower} to {upper}"), shared_precision(estimates, percent, int(percent))
    cells = (Cell(*numbers.estimate(*each, percent, decimals=decimals)) for each in estimates)
    # A plain hyphen, which every terminal can show.
    return [
        (row, str(cell).replace("−", "-") if row[column] else "not given")
        for row, cell in zip(rows, cells, strict=True)
    ]


def _catalogue_warning(config: Mapping[str, Any]) -> list[str]:
    file = config.get("report", {}).get("catalogue")
    if not file or not Path(file["path"]).is_file():
        return []
    with suppress(InputError):  # a faulty catalogue stops the report, not the tables
        return [f"  {warning}" for warning in [Catalogue(Report(catalogue=file)).warning] if warning]
    return []


def note_lines(notes: Iterable[Row], most: int | None) -> list[str]:
    """One line for each kind of warning about the inputs, with what it concerns."""
    subjects: dict[str, list[str]] = {}
    for note in notes:
        value = f" [{float(note['value']):,.10g}]" if note["value"] else ""
        subjects.setdefault(note["flag"], []).append(f"{note['year']} {note['subject']}".strip() + value)
    lines = [
        f"{explain_flag(flag)}\n    {listing(found, 5 if most else len(found))}" for flag, found in subjects.items()
    ]
    return _capped(lines, most or len(lines), f"{TABLES}/notes.csv")


def _capped(lines: list[str], most: int, rest_in: str) -> list[str]:
    rest = [f"and {len(lines) - most} more, in {rest_in}"] if len(lines) > most else []
    return [f"  {line}" for line in [*lines[:most], *rest]]


def _rows(table: str, wanted: Row | None = None) -> Iterator[Row]:
    if (path := TABLES / f"{table}.csv").exists():
        with path.open(encoding="utf-8-sig", newline="") as file:
            lines = csv.reader(file)
            header = next(lines)
            kept: Iterable[list[str]] = lines
            if wanted:  # before a line becomes a dict, which is slow for a national table
                keys, values = itemgetter(*map(header.index, wanted)), itemgetter(*wanted)(wanted)
                kept = (line for line in lines if keys(line) == values)
            yield from (dict(zip(header, line, strict=True)) for line in kept)
