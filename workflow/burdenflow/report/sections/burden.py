"""The burden across risks: their ranking, who bears it, its rates, and what each scenario averts."""

from collections.abc import Callable, Iterator

from burdenflow.report.blocks import Block, Chapter, Figure, Heading, Paragraph, Table
from burdenflow.report.charts.common import Scale
from burdenflow.report.charts.lines import Lines, Panel
from burdenflow.report.naming import capital
from burdenflow.report.quantities import COUNT, RATE, Quantity, figure, forest
from burdenflow.report.results import Results, Row, in_order, known, largest_first, like, unique
from burdenflow.report.sections import trends
from burdenflow.report.sections.phrases import case_note, cut_note, level_points, when
from burdenflow.schema.layouts import ALL, PAF

MOST_ROWS, MOST_LEVELS, MOST_MEASURES = 15, 36, 3


def chapters(results: Results) -> Iterator[Chapter]:
    if not results.ranking:
        return
    say = results.say
    blocks: list[Block] = [Paragraph(say("burden.lead"), "lead"), *_ranking(results)]
    parts = {
        "by_outcome": _by_outcome,
        "by_group": _by_group,
        "rates": _rates,
        "trends": trends.over_time,
        "change": trends.split_of_change,
        "scenarios": _scenarios,
    }
    for key, part in parts.items():
        if content := list(part(results)):
            blocks += [Heading(say(f"burden.{key}")), *content]
    yield Chapter("burden", say("burden.title"), blocks)


def _words(results: Results, row: Row) -> dict[str, str]:
    name = results.name
    return {"measure": name("measures", row["measure"]), "risk": name("risks", row["risk"]), "year": when(results, row)}


def _by_subject(results: Results, rows: list[Row], cells: Callable[[str], list]) -> list[list]:
    """A table's rows: the ranking, then risks that have counts of other measures only, then the joint sets."""
    order = [*unique(results.ranking, "risk"), *results.config.risks]
    return [[results.name.title("risks", risk), *cells(risk)] for risk in in_order(unique(rows, "risk"), order)]


def _ranking(results: Results) -> Iterator[Table]:
    say, first = results.say, results.ranking[0]
    rows = results.rows("attributable", **like(first, "year outcome scenario"))
    for start in range(0, len(results.measures), MOST_MEASURES):
        measures = results.measures[start : start + MOST_MEASURES]

        def cells(risk: str, measures: list[str] = measures) -> list:
            keys = like(first, "year outcome scenario") | {"risk": risk}
            return [COUNT.cell(results, results.row("attributable", measure=measure, **keys)) for measure in measures]

        body = _by_subject(results, [row for row in rows if row["measure"] in measures], cells)
        names = say.series(results.name("measures", measure) for measure in measures)
        yield Table(
            say("burden.ranking", measure=names, year=when(results, first)),
            [say("common.risk"), *(results.name.title("measures", measure) for measure in measures)],
            body,
            case_note(results) + (f" {say('common.no_adding')}" if len(body) > 1 else ""),
        )


def _largest(results: Results, name: str, every: list[Row], column: str, kind: str) -> Iterator[Figure]:
    """The largest counts as bars, under their risks."""
    order = unique(results.subjects, "risk")
    rows = sorted(largest_first(every, "attributable")[:MOST_ROWS], key=lambda row: order.index(row["risk"]))
    title = results.name.title
    points = [COUNT.point(results, row, title(kind, row[column]), title("risks", row["risk"])) for row in rows]
    words = _words(results, results.ranking[0])
    note = case_note(results) + cut_note(results, len(rows), len(every), "attributable")
    caption = results.say(f"burden.{name.replace('-', '_')}_figure", **words)
    yield forest(name, caption, points, rows, Scale(capital(words["measure"])), note, bars=True)


def _by_outcome(results: Results) -> Iterator[Block]:
    rows = results.rows("attributable", **like(results.ranking[0], "year scenario measure"))
    rows = [row for row in rows if row["outcome"] != ALL and row["risk"] in results.config.risks]
    if len(unique(rows, "outcome")) > 1:
        if all(known(row, "attributable") for row in rows):  # a withheld one might be larger
            top = largest_first(rows, "attributable")[0]
            words = {"outcome": results.name("outcomes", top["outcome"]), "count": COUNT.words(results, top)}
            yield Paragraph(results.say("burden.by_outcome_text", **words, **_words(results, top)))
        yield from _largest(results, "by-outcome", rows, "outcome", "outcomes")


def _scenarios(results: Results) -> Iterator[Block]:
    rows = results.rows("attributable", **like(results.ranking[0], "year outcome measure"))
    if rows := [row for row in rows if row["scenario"] != PAF]:
        yield Paragraph(results.say("burden.scenarios_text"))
        yield from _largest(results, "scenarios", rows, "scenario", "scenarios")


def _by_group(results: Results) -> Iterator[Block]:
    subject, age = results.subjects[0], results.config.age_group
    keys = like(subject, "year risk outcome scenario measure")
    levels = {group: rows for group in results.groups if (rows := results.rows("attributable", [group], **keys))}
    partners = [group for group in in_order(levels, ["sex"]) if group != age and len(levels[group]) <= 4]
    if age in levels and partners:
        yield from _by_age(results, partners[0])
        levels = {group: rows for group, rows in levels.items() if group not in (age, partners[0])}
    if levels:
        yield _levels_figure(results, "by-group", levels, COUNT, results.name.title("measures", subject["measure"]), 12)


def _by_age(results: Results, other: str) -> Iterator[Block]:
    subject, age, name, say = results.subjects[0], results.config.age_group or "", results.name, results.say
    keys, words = like(subject, "year risk outcome scenario measure"), _words(results, subject)
    bands = results.config.groups[age].labels
    ticks = {float(place): name.level(age, band) for place, band in enumerate(bands)}
    counts = results.rows("attributable", [age, other], **keys)
    rates = results.rows("rates", [age, other], standard="crude", **keys)
    panels = []
    for rows, quantity, title in [(counts, COUNT, capital(words["measure"])), (rates, RATE, say("common.per_100000"))]:
        if any(known(row, quantity.value) for row in rows):
            by_level = {level: [row for row in rows if row[other] == level] for level in unique(rows, other)}
            series = [
                quantity.series(capital(name.level(other, level)), [bands.index(row[age]) for row in own], own)
                for level, own in by_level.items()
            ]
            panels.append(Panel(series, Scale(name.title("groups", age)), Scale(), title, ticks, joined=False))
    if not panels:
        return
    highest = " ".join(
        say(f"burden.highest_{quantity.value}", cell=name.cell(top), value=quantity.words(results, top), **words)
        for rows, quantity in [(counts, COUNT), (rates, RATE)]
        for top in largest_first(rows, quantity.value)[:1]
        if all(known(row, quantity.value) for row in rows)  # a withheld one might be higher
    )
    if highest:
        yield Paragraph(highest)
    caption = say("burden.by_age_figure", groups=say.series([name("groups", age), name("groups", other)]), **words)
    yield figure("by-age", caption, highest, Lines(panels, 1.7), counts + rates, case_note(results))


def _levels_figure(
    results: Results, name: str, levels: dict[str, list[Row]], quantity: Quantity, axis: str, most: int
) -> Figure:
    points, shown = [], []
    for group, rows in levels.items():
        own_points, own_rows = level_points(results, group, rows, quantity, most)
        points += own_points
        shown += own_rows
    groups = results.say.series(results.name("groups", group) for group in levels)
    words = _words(results, results.subjects[0])
    caption = results.say(f"burden.{name.replace('-', '_')}_figure", groups=groups, **words)
    return forest(name, caption, points, shown, Scale(axis), case_note(results), bars=quantity is COUNT)


def _rates(results: Results) -> Iterator[Block]:
    subject, say, name = results.subjects[0], results.say, results.name
    keys = like(subject, "year outcome scenario measure")
    rows = results.rows("rates", **keys)
    if not any(known(row, "rate") for row in rows):
        return
    standards = in_order(unique(rows, "standard"), ["crude"])
    by_key = {(row["risk"], row["standard"]): row for row in rows}
    yield Paragraph(say("burden.rates_text" if len(standards) > 1 else "burden.crude_text"))
    yield Table(
        say("burden.rates_table", **_words(results, subject)),
        [say("common.risk"), *(name.title("standards", standard) for standard in standards)],
        _by_subject(results, rows, lambda risk: [RATE.cell(results, by_key.get((risk, key), {})) for key in standards]),
        case_note(results),
    )
    standard = trends.leading_standard(rows)
    keys |= {"risk": subject["risk"], "standard": standard}
    others = [group for group in results.groups if group != results.config.age_group]
    if levels := {group: found for group in others if (found := results.rows("rates", [group], **keys))}:
        axis = f"{say('common.per_100000')}: {name('standards', standard)}"
        yield _levels_figure(results, "rates", levels, RATE, axis, MOST_LEVELS // max(len(levels) - 1, 1))
