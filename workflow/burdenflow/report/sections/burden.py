"""The burden across risks: their ranking, who bears it, its rates, and what each scenario averts."""

from collections.abc import Iterator

from burdenflow.report.blocks import Block, Cell, Chapter, Figure, Heading, Paragraph, Table, file_name
from burdenflow.report.charts.common import Scale
from burdenflow.report.charts.lines import Lines
from burdenflow.report.naming import capital
from burdenflow.report.quantities import COUNT, GAIN, RATE, SHARE_OF_ALL, Quantity, figure, forest
from burdenflow.report.results import Results, Row, in_order, known, largest_first, like, unique
from burdenflow.report.sections import overview, sentences, trends
from burdenflow.report.sections.claims import contrast
from burdenflow.report.sections.findings import MOST_BARS
from burdenflow.report.sections.patterns import Pattern, read_out
from burdenflow.report.sections.phrases import case_note, cut_note, interval_note, level_points, when, words_of
from burdenflow.schema.layouts import PAF

MOST_ROWS, MOST_LEVELS, MOST_COLUMNS = 30, 36, 3
Column = tuple[Quantity, list[Row]]


def chapters(results: Results) -> Iterator[Chapter]:
    if not results.ranking:
        return
    say = results.say
    blocks: list[Block] = [Paragraph(say("burden.lead"), "lead"), *_ranking(results)]
    parts = {
        "by_outcome": overview.matrix,
        "life_expectancy": _life_expectancy,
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


def by_risk(results: Results, caption: str, columns: dict[str, Column], note: str) -> Table:
    """A row for each risk, in the report's order. Each column has a title, a quantity and the rows that hold it."""
    cells: dict[str, list[Cell | str]] = {}
    for place, (quantity, rows) in enumerate(columns.values()):
        alike = quantity.alike(rows)
        for row in rows:
            cells.setdefault(row["risk"], [quantity.cell(results, {})] * len(columns))[place] = alike.cell(results, row)
    risks = in_order(cells, [*unique(results.subjects, "risk"), *results.config.risks])
    body = [[results.name.title("risks", risk), *cells[risk]] for risk in risks]
    return Table(caption, [results.say("common.risk"), *columns], body, note)


def _ranking(results: Results) -> Iterator[Block]:
    say, name, first = results.say, results.name, results.ranking[0]
    every = results.rows("attributable", **like(first, "year outcome scenario"))
    columns: list[tuple[str, str, Column]] = []
    for measure in results.measures:
        rows = [row for row in every if row["measure"] == measure]
        # A lone count stands under the key findings, and must read as it does there.
        quantity = sentences.as_in_chapter(results, rows[0]) if len(rows) == 1 else COUNT
        columns += [(measure, name.title("measures", measure), (quantity, rows))] if rows else []
        if measure == first["measure"] and any(known(row, "share_of_all") for row in rows):
            columns.append(
                (measure, say("common.share_of_all", measure=name("measures", measure)), (SHARE_OF_ALL, rows))
            )
    note = case_note(results) + (f" {say('common.no_adding')}" if len(unique(every, "risk")) > 1 else "")
    if earlier := [risk for risk in results.config.risks if "" < results.latest(risk) < first["year"]]:
        note += " " + say("burden.earlier_only", risks=say.series(name("risks", risk) for risk in earlier))
    width = MOST_COLUMNS if len(columns) != MOST_COLUMNS + 1 else 2  # no table of one column
    for start in range(0, len(columns), width):
        own = columns[start : start + width]
        names = say.series(dict.fromkeys(name("measures", measure) for measure, _, _ in own))
        caption = say("burden.ranking", measure=names, year=when(results, first))
        yield by_risk(results, caption, {title: column for _, title, column in own}, note)
    if len(results.ranking) > MOST_BARS:
        yield overview.ranking(results, "ranking_in_full", 2 * MOST_ROWS)


def _life_expectancy(results: Results) -> Iterator[Block]:
    say, first = results.say, results.ranking[0]
    keys = like(first, "year scenario")
    pattern = Pattern(results, "life_expectancy", GAIN, keys)
    columns: dict[str, Column] = {say("common.everyone"): (GAIN, pattern.rows([]))}
    sexes = [group for group in results.groups if group != results.config.age_group]
    for group in [group for group in in_order(sexes, ["sex"]) if len(results.config.groups[group].labels) == 2][:1]:
        rows = pattern.rows([group])
        for level in unique(rows, group):
            columns[capital(results.name.level(group, level))] = GAIN, [row for row in rows if row[group] == level]
    if columns := {title: column for title, column in columns.items() if column[1]}:
        yield Paragraph(say("burden.life_text"))
        note = f"{interval_note(results)} {say('burden.life_note')}"
        yield by_risk(results, say("burden.life_table", year=when(results, first)), columns, note)


def _scenarios(results: Results) -> Iterator[Block]:
    every = results.rows("attributable", **like(results.ranking[0], "year outcome measure"))
    every = largest_first((row for row in every if row["scenario"] != PAF), "attributable")
    if not (rows := every[:MOST_ROWS]):
        return
    say, name, alike, words = results.say, results.name, COUNT.alike(rows), words_of(results, rows[0])
    points = [
        alike.point(results, row, f"{name.title('risks', row['risk'])}: {name('scenarios', row['scenario'])}")
        for row in rows
    ]
    finding = (
        sentences.averted(results, rows[0], among_risks=True).text.removesuffix(".")
        if known(rows[0], "attributable")
        else ""
    )
    note = case_note(results) + cut_note(results, len(rows), len(every), "attributable")
    caption, scale = say("burden.scenarios_figure", **words), Scale(capital(words["measure"]))
    yield Paragraph(say("burden.scenarios_text"))
    yield forest("scenarios", caption, points, rows, scale, note, finding, bars=True)


def _by_group(results: Results) -> Iterator[Figure]:
    subject, say, name = results.subjects[0], results.say, results.name
    keys, words, year = like(subject, "risk outcome scenario measure"), words_of(results, subject), subject["year"]
    counts = Pattern(results, "attributable", COUNT, keys)
    panels, rows = counts.by_age(year, capital(words["measure"]))
    drawn = [results.config.age_group or "", *counts.sex(year)] if panels else []
    if panels:
        rates = Pattern(results, "rates", RATE, keys | {"standard": "crude"})
        rate_panels, rate_rows = rates.by_age(year, say("common.per_100000"))
        finding = contrast(results, COUNT, say("claims.count", **words), rows)
        alt = f"{read_out(results, COUNT, rows)} {read_out(results, RATE, rate_rows)}"
        caption = say("burden.by_age_figure", groups=say.series(name("groups", group) for group in drawn), **words)
        chart, stem = Lines(panels + rate_panels, 1.7), file_name(subject["risk"], "burden-by-age")
        yield figure(stem, caption, alt, chart, rows + rate_rows, case_note(results), finding)
    levels = {
        group: found
        for group in results.groups
        if group not in drawn and (found := results.rows("attributable", [group], year=year, **keys))
    }
    if levels:
        yield _levels_figure(results, "by_group", levels, COUNT, capital(words["measure"]), 12)


def _levels_figure(
    results: Results, key: str, levels: dict[str, list[Row]], quantity: Quantity, axis: str, most: int
) -> Figure:
    say, subject, points, shown = results.say, results.subjects[0], [], []
    alike = quantity.alike(row for rows in levels.values() for row in rows)
    for group, rows in levels.items():
        own_points, own_rows = level_points(results, group, rows, alike, most)
        points += own_points
        shown += own_rows
    words, is_count = words_of(results, subject), quantity is COUNT
    caption = say(f"burden.{key}_figure", groups=say.series(results.name("groups", group) for group in levels), **words)
    finding = contrast(results, quantity, say("claims.count" if is_count else "claims.rate", **words), *levels.values())
    name = file_name(subject["risk"], "burden-by-group" if is_count else "rates")
    return forest(name, caption, points, shown, Scale(axis), case_note(results), finding, bars=is_count)


def _rates(results: Results) -> Iterator[Block]:
    subject, say, name = results.subjects[0], results.say, results.name
    keys = like(subject, "year outcome scenario measure")
    rows = results.rows("rates", **keys)
    if not any(known(row, "rate") for row in rows):
        return
    columns = {
        name.title("standards", standard): (RATE, [row for row in rows if row["standard"] == standard])
        for standard in in_order(unique(rows, "standard"), ["crude"])
    }
    yield Paragraph(say("burden.rates_text" if len(columns) > 1 else "burden.crude_text"))
    yield by_risk(results, say("burden.rates_table", **words_of(results, subject)), columns, case_note(results))
    standard = trends.leading_standard(rows)
    keys |= {"risk": subject["risk"], "standard": standard}
    others = [group for group in results.groups_but_areas if group != results.config.age_group]
    if levels := {group: found for group in others if (found := results.rows("rates", [group], **keys))}:
        axis = f"{say('common.per_100000')}: {name('standards', standard)}"
        yield _levels_figure(results, "rates", levels, RATE, axis, MOST_LEVELS // max(len(levels) - 1, 1))
