"""The burden over time, and the split of its change. Parts of the chapter on burden."""

from collections.abc import Iterator
from dataclasses import replace

from burdenflow.report.blocks import Block, Figure, Paragraph, Table, file_name
from burdenflow.report.charts.common import Scale
from burdenflow.report.charts.lines import Lines
from burdenflow.report.naming import capital
from burdenflow.report.quantities import CHANGE, COUNT, RATE, figure, forest
from burdenflow.report.results import Results, Row, in_order, known, like, unique
from burdenflow.report.sections.claims import direction
from burdenflow.report.sections.patterns import Pattern, read_out
from burdenflow.report.sections.phrases import case_note, count_year, cut_note, words_of
from burdenflow.report.sections.sentences import PARTS, drivers, whole_change

MOST_PANELS, MOST_NAMED = 24, 3


def leading_standard(rates: list[Row]) -> str:
    standards = unique((row for row in rates if known(row, "rate")), "standard")
    return next((standard for standard in standards if standard != "crude"), "crude")


def over_time(results: Results) -> Iterator[Figure]:
    """The leading subject's count and rate, and then a small panel for each risk."""
    lead, say, name = results.subjects[0], results.say, results.name
    keys, words = like(lead, "risk outcome scenario measure"), words_of(results, lead)
    panels, counts = Pattern(results, "attributable", COUNT, keys).over_time(capital(words["measure"]))
    if panels:
        standard = leading_standard(results.rows("rates", **keys))
        title = f"{say('common.per_100000')}: {name('standards', standard)}"
        rate_panels, rates = Pattern(results, "rates", RATE, keys | {"standard": standard}).over_time(title)
        words |= _period(results, counts[0]["year"], counts[-1]["year"])
        way = direction(whole_change(results, lead))
        finding = capital(say(f"claims.{way}", what=say("claims.count", **words), **words)) if way else ""
        alt = f"{read_out(results, COUNT, counts)} {read_out(results, RATE, rates)}"
        chart, note = Lines(panels + rate_panels, 1.6), f"{case_note(results)} {say('trends.overlap')}"
        stem = file_name(lead["risk"], "trend")
        yield figure(stem, say("trends.lead_figure", **words), alt, chart, counts + rates, note, finding)
    if len(results.ranking) > 1:
        yield from _each_risk(results)


def _period(results: Results, first: str, last: str) -> dict[str, str]:
    return {"first": count_year(results, first), "last": count_year(results, last)}


def _each_risk(results: Results) -> Iterator[Figure]:
    say, name, keys = results.say, results.name, like(results.ranking[0], "outcome scenario measure")
    years, panels, rows, alt = results.years("attributable", **keys), [], [], []
    risks = in_order(results.config.risks, unique(results.ranking, "risk"))
    for risk in risks[:MOST_PANELS]:
        pattern = Pattern(results, "attributable", COUNT, keys | {"risk": risk})
        own_panels, own_rows = pattern.over_time(name.title("risks", risk), years=years)
        panels += own_panels
        rows += own_rows
        alt += [f"{panel.title}. {read_out(results, COUNT, own_rows)}" for panel in own_panels]
    if not panels:
        return
    words = _period(results, years[0], years[-1]) | {"measure": name("measures", keys["measure"])}
    changes = [change for row in results.ranking if (change := whole_change(results, row))]
    moved = {
        way: _some_risks(results, own)
        for way in ("rose", "fell")
        if (own := [row["risk"] for row in changes if direction(row) == way])
    }
    finding = say(f"trends.{'_and_'.join(moved) or 'none_moved'}", **moved, **words)
    is_judged = moved or (changes and all(map(direction, changes)))
    note = f"{say('trends.one_scale')} {case_note(results)}" + cut_note(
        results, MOST_PANELS, len(risks), "attributable"
    )
    chart = Lines(panels, 1.6 if len(panels) <= 4 else 1.3, 3 if len(panels) in (5, 6, 9) else 4, shared=True)
    yield figure(
        "trends", say("trends.figure", **words), " ".join(alt), chart, rows, note, finding if is_judged else ""
    )


def _some_risks(results: Results, risks: list[str]) -> str:
    if len(risks) > MOST_NAMED:
        return results.say("common.many_risks", count=results.name.number(len(risks)))
    return results.say.series(results.name("risks", risk) for risk in risks)


def split_of_change(results: Results) -> Iterator[Block]:
    say, name = results.say, results.name
    if not (rows := [row for subject in results.subjects if (row := whole_change(results, subject))]):
        return
    first = min(row["from_year"] for row in rows)
    words = _period(results, first, rows[0]["to_year"]) | {"measure": name("measures", rows[0]["measure"])}
    parts, alike = [part for part in PARTS if any(known(row, part) for row in rows)], CHANGE.alike(rows)
    titles = [capital(say(f"parts.{part}")) for part in parts]

    def label(row: Row) -> str:
        """With its first year, where the risk was measured later than the others."""
        title = name.title("risks", row["risk"])
        return (
            title
            if row["from_year"] == first
            else say("trends.since", risk=title, year=count_year(results, row["from_year"]))
        )

    def sizes(row: Row) -> list[str]:
        return [results.numbers.fixed(row[part], alike.decimals or 0, signed=True) for part in parts]

    if parts:
        yield Paragraph(say("trends.split_text"))
    yield Table(
        say("trends.change_table", **words),
        [say("common.risk"), say("trends.change"), *titles],
        [[label(row), alike.cell(results, row), *sizes(row)] for row in rows],
        f"{case_note(results)} {say('trends.parts_note') if parts else ''}",
    )
    if split := [row for row in rows if parts and all(known(row, part) for part in parts)][:MOST_PANELS]:
        points = [replace(alike.point(results, row, label(row)), parts=[row[part] for part in parts]) for row in split]
        scale, note = Scale(say("trends.axis", **words)), say("trends.split_note")
        forces = drivers(results, split[0])
        finding = forces and say(
            "trends.for_risk", risk=name("risks", split[0]["risk"]), text=forces[0].lower() + forces[1:]
        )
        if not finding and direction(split[0]) == "unclear":
            finding = capital(say("claims.unclear", what=say("claims.count", **words), **words))
        yield forest("change", say("trends.split_figure", **words), points, split, scale, note, finding, parts=titles)
