"""The burden over time, and the split of its change. Parts of the chapter on burden."""

from collections.abc import Iterator
from dataclasses import replace

from burdenflow.report.blocks import Block, Paragraph, Table
from burdenflow.report.charts.common import Scale
from burdenflow.report.charts.lines import Lines, Panel
from burdenflow.report.naming import capital
from burdenflow.report.number_format import precision
from burdenflow.report.quantities import CHANGE, COUNT, RATE, figure, forest
from burdenflow.report.results import Results, Row, known, like, unique
from burdenflow.report.sections.phrases import MOST_SERIES, case_note, count_year, cut_note, year_axis, year_ticks
from burdenflow.report.sections.sentences import PARTS, whole_change


def leading_standard(rates: list[Row]) -> str:
    standards = unique((row for row in rates if known(row, "rate")), "standard")
    return next((standard for standard in standards if standard != "crude"), "crude")


def over_time(results: Results) -> Iterator[Block]:
    subjects, say, name = results.subjects[:MOST_SERIES], results.say, results.name
    keys, risks = like(subjects[0], "outcome scenario measure"), unique(subjects, "risk")
    counts = [row for row in results.rows("attributable", **keys) if row["risk"] in risks]
    years = sorted(unique(counts, "year"))
    if len(years) < 2:
        return
    rates = [row for row in results.rows("rates", **keys) if row["risk"] in risks]
    standard = leading_standard(rates)
    rates = [row for row in rates if row["standard"] == standard]
    measure, places = name("measures", keys["measure"]), year_axis(years)
    rate_title = f"{say('common.per_100000')}: {name('standards', standard)}"
    panels = []
    for rows, quantity, title in [(counts, COUNT, capital(measure)), (rates, RATE, rate_title)]:
        by_risk = {risk: [row for row in rows if row["risk"] == risk] for risk in risks}
        series = [
            quantity.series(name.title("risks", risk), [places[row["year"]] for row in own], own)
            for risk, own in by_risk.items()
            if own
        ]
        if quantity is COUNT or any(known(row, "rate") for row in rows):
            panels.append(Panel(series, Scale(say("common.survey_year")), Scale(), title, year_ticks(places)))
    ends = [row for row in counts if row["year"] in (years[0], years[-1])]
    alt = " ".join(f"{name.title('risks', row['risk'])}, {row['year']}: {COUNT.words(results, row)}." for row in ends)
    caption = say(
        "trends.figure", measure=measure, first=count_year(results, years[0]), last=count_year(results, years[-1])
    )
    note = case_note(results) + cut_note(results, len(subjects), len(results.subjects), "attributable")
    yield figure("trends", caption, alt, Lines(panels), counts + rates, f"{note} {say('trends.overlap')}")


def split_of_change(results: Results) -> Iterator[Block]:
    say, name = results.say, results.name
    rows = [row for subject in results.subjects if (row := whole_change(results, subject))]
    if not rows:
        return
    words = {
        "measure": name("measures", rows[0]["measure"]),
        "first": count_year(results, rows[0]["from_year"]),
        "last": count_year(results, rows[0]["to_year"]),
    }
    parts = [part for part in PARTS if any(known(row, part) for row in rows)]
    titles = [capital(say(f"parts.{part}")) for part in parts]
    if parts:
        yield Paragraph(say("trends.split_text"))
    yield Table(
        say("trends.change_table", **words),
        [say("common.risk"), say("trends.change"), *titles],
        [[name.title("risks", row["risk"]), CHANGE.cell(results, row), *_parts(results, row, parts)] for row in rows],
        f"{case_note(results)} {say('trends.parts_note') if parts else ''}",
    )
    if split := [row for row in rows if parts and all(known(row, part) for part in parts)][: 2 * MOST_SERIES]:
        points = [
            replace(CHANGE.point(results, row, name.title("risks", row["risk"])), parts=[row[part] for part in parts])
            for row in split
        ]
        scale, note = Scale(say("trends.axis", **words)), say("trends.split_note")
        yield forest("change", say("trends.split_figure", **words), points, split, scale, note, parts=titles)


def _parts(results: Results, row: Row, parts: list[str]) -> list[str]:
    decimals = precision(*CHANGE.numbers(row)) if known(row, "change") else 0
    return [results.numbers.fixed(row[part], decimals, signed=True) for part in parts]
