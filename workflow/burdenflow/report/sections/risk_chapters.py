"""A chapter for each risk and each joint set."""

from collections.abc import Iterator

from burdenflow.report.blocks import Block, Cell, Chapter, Figure, Heading, Paragraph, Table, file_name
from burdenflow.report.charts.common import Scale
from burdenflow.report.charts.lines import Lines
from burdenflow.report.naming import capital
from burdenflow.report.quantities import CASE_FRACTION, COUNT, FRACTION, SHARE_OF_ALL, figure, forest
from burdenflow.report.results import HEADLINE, Results, Row, in_order, known, largest_first, like, unique
from burdenflow.report.sections import evidence, exposure, joint_sets, sentences
from burdenflow.report.sections.claims import contrast
from burdenflow.report.sections.patterns import Pattern, read_out
from burdenflow.report.sections.phrases import (
    case_note,
    counted_outcomes,
    cut_note,
    interval_note,
    level_points,
    period,
    pooled_note,
    words_of,
)
from burdenflow.schema.layouts import ALL, PAF, UNSPLIT

MOST_OUTCOMES, MOST_CELLS, MOST_LEVELS = 30, 16, 10
FEW_RISKS = 4  # with more, a group of many levels is left to the chapter on burden and to the explorer
Body = list[list[Cell | str]]


def chapters(results: Results) -> Iterator[Chapter]:
    order = in_order([*results.config.risks, *results.config.joint], unique(results.subjects, "risk"))
    for number, risk in enumerate(order, 1):
        if year := results.latest(risk):
            blocks = list(_blocks(results, risk, year))
            yield Chapter(f"risk-{number}", results.name.title("risks", risk), blocks, topic=risk)


def _blocks(results: Results, risk: str, year: str) -> Iterator[Block]:
    count, is_joint = results.count(risk, year), risk in results.config.joint
    finding = sentences.burden_sentence(results, count) if count else sentences.fraction_sentence(results, risk, year)
    # The table below explains these sentences' flags.
    yield Paragraph(sentences.join(finding, sentences.scenario_sentence(results, risk, year)).text, "lead")
    yield from joint_sets.description(results, risk) if is_joint else []
    yield from _counts(results, count) if count else []
    yield from _fractions(results, risk, year, count)
    if is_joint:
        parts = {"joint.heading": joint_sets.overlap(results, risk, year, count)}
    else:
        parts = {
            "exposure.heading": exposure.blocks(results, risk, year),
            "evidence.heading": evidence.blocks(results, risk, year),
            "risks.split_heading": _split(results, count) if count else _split_shares(results, risk, year),
        }
    for key, part in (parts | {"risks.by_group": _by_group(results, risk, year, count)}).items():
        if content := list(part):
            yield from [Heading(results.say(key)), *content]


def _counts(results: Results, count: Row) -> Iterator[Table]:
    """The attributable count by outcome, and what each scenario averts in all."""
    say, name = results.say, results.name
    every = results.rows("attributable", **like(count, "year risk measure"))
    outcomes = largest_first((row for row in every if row["scenario"] == PAF and row["outcome"] != ALL), "attributable")
    totals = [row for row in every if row["outcome"] == ALL]
    averted = [row for row in totals if row["scenario"] != PAF]
    rows = outcomes[:MOST_OUTCOMES] + ([count] if len(outcomes) != 1 else []) + averted
    words = words_of(results, count)
    columns = {capital(words["measure"]): COUNT, say("risks.share_of_outcome", **words): CASE_FRACTION}
    if known(count, "share_of_all"):
        columns[say("common.share_of_all", **words)] = SHARE_OF_ALL
    alike = [quantity.alike(rows) for quantity in columns.values()]
    body: Body = []
    for row in rows:
        if averted and row is averted[0]:
            body.append([say("risks.averted_rows")])
        label = name.title("outcomes", row["outcome"]) if row["scenario"] == PAF else _scenario(results, row)
        body.append([label, *(quantity.cell(results, row) for quantity in alike)])
    note = case_note(results) + cut_note(results, MOST_OUTCOMES, len(outcomes), "attributable")
    note += " " + say("risks.added") if any(row["attributable"] < 0 for row in averted) else ""
    caption = say("risks.count_table", scenarios=say("risks.and_scenarios") if averted else "", **words)
    yield Table(caption, [say("common.outcome"), *columns], body, note)


def _scenario(results: Results, row: Row) -> str:
    change = results.name.scenario_in_words(row["risk"], row["scenario"])
    return f"{results.name.title('scenarios', row['scenario'])} ({change})"


def _fractions(results: Results, risk: str, year: str, count: Row) -> Iterator[Table]:
    """The pooled fractions, for just those outcomes that have no count."""
    say, name = results.say, results.name
    counted = unique(results.rows("attributable", year=year, risk=risk), "outcome")
    outcomes = [outcome for outcome in results.outcomes(risk, year) if outcome not in counted]
    shown = outcomes[:MOST_OUTCOMES]
    every = [row for row in results.broadest(HEADLINE, year=year, risk=risk) if row["outcome"] in shown]
    if not every:
        return
    every.sort(key=lambda row: shown.index(row["outcome"]))
    scenarios, alike = in_order(unique(every, "scenario"), [PAF]), FRACTION.alike(every)
    most = max(MOST_CELLS, len(shown))
    body: Body = []
    for scenario in scenarios:
        own = [row for row in every if row["scenario"] == scenario][:most]
        words = (
            {}
            if scenario == PAF
            else {"name": name("scenarios", scenario), "change": name.scenario_in_words(risk, scenario)}
        )
        body.append([say("risks.scenario_rows" if words else "risks.paf_rows", **words)])
        body += [[capital(name.outcome(row)), alike.cell(results, row)] for row in own]
    first = say("common.outcome")
    if len(every) == len(scenarios):  # one outcome needs no subheadings
        first = capital(name.outcome(every[0]))
        body = [[*title, *row[1:]] for title, row in zip(body[::2], body[1::2], strict=True)]
    note = f"{say('risks.uncounted')} " if count else ""
    note += pooled_note(results, every) + cut_note(results, len(shown), len(outcomes), "fractions")
    if len(every) > most * len(scenarios):
        note += " " + say("common.first", shown=most * len(scenarios), total=len(every), file="fractions.csv")
    note += " " + say("risks.added") if any(row["estimate"] < 0 for row in every if row["scenario"] != PAF) else ""
    also = say("risks.and_scenarios") if len(scenarios) > 1 else ""
    caption = say("risks.fraction_table", year=period(year), risk=name("risks", risk), scenarios=also)
    yield Table(caption, [first, say("risks.pooled")], body, note)


def _split(results: Results, count: Row) -> Iterator[Figure]:
    rows = results.rows("split", **like(count, "year risk outcome measure")) if count else []
    rows = [
        row
        for row in rows
        if row["attributable"] != 0 or row["part"] not in results.config.risks[row["risk"]].reference
    ]
    if len(rows) < 2:
        return
    say, name, risk, words = results.say, results.name, count["risk"], words_of(results, count)
    alike, top = COUNT.alike(rows), largest_first((row for row in rows if row["part"] != UNSPLIT), "attributable")[0]
    points = [alike.point(results, row, capital(name.category(risk, row["part"]))) for row in rows]
    finding = ""
    if top["attributable"] > 0:
        finding = say(
            "risks.split_finding", part=name.category(risk, top["part"]), count=alike.cell(results, top).text, **words
        )
    caption, scale = say("risks.split_figure", **words), Scale(capital(words["measure"]))
    yield forest(file_name(risk, "split"), caption, points, rows, scale, case_note(results), finding, bars=True)


def _split_shares(results: Results, risk: str, year: str) -> Iterator[Figure]:
    """Without counts, it is the leading outcome's pooled fraction that is split."""
    say, name, outcome = results.say, results.name, results.outcomes(risk, year)[0]
    rows = results.rows("split", year=year, risk=risk, outcome=outcome, measure=ALL)
    rows = [row for row in rows if row["fraction"] != 0 or row["part"] not in results.config.risks[risk].reference]
    if len(rows) > 1:
        points = [
            CASE_FRACTION.alike(rows).point(results, row, capital(name.category(risk, row["part"]))) for row in rows
        ]
        caption = say(
            "risks.split_shares", outcome=name("outcomes", outcome), risk=name("risks", risk), year=period(year)
        )
        scale, note = Scale(say("common.share_of_cases"), percent=True), interval_note(results)
        yield forest(file_name(risk, "split"), caption, points, rows, scale, note, bars=True)


def _by_group(results: Results, risk: str, year: str, count: Row) -> Iterator[Figure]:
    """Weighted by cases where there are counts. Groups that the counts lack are pooled, and have no total."""
    remaining = results.groups_but_areas
    patterns = (
        [Pattern(results, "attributable", CASE_FRACTION, like(count, "risk outcome scenario measure"))] if count else []
    )
    for outcome in results.outcomes(risk, year)[:1]:
        patterns.append(
            Pattern(results, HEADLINE, FRACTION, {"risk": risk, "outcome": outcome, "scenario": PAF, "measure": ALL})
        )
    for pattern in patterns:
        leads = pattern is patterns[0]
        levels = {
            group: rows
            for group in remaining
            if (rows := results.rows(pattern.table, [group], year=year, **pattern.keys))
        }
        remaining = [group for group in remaining if group not in levels]
        if leads:
            for drawn, groups in _by_age(results, pattern, year, count):
                yield drawn
                levels = {group: rows for group, rows in levels.items() if group not in groups}
        if len(results.config.risks) > FEW_RISKS:
            levels = {group: rows for group, rows in levels.items() if len(rows) <= MOST_LEVELS}
        if levels:
            yield _levels_figure(results, pattern, year, count if leads else {}, levels, leads)


def _share_words(results: Results, pattern: Pattern, year: str, count: Row) -> dict[str, str]:
    name = results.name
    if count:
        return words_of(results, count) | {"outcome": counted_outcomes(results, count)}
    words = {"risk": name("risks", pattern.keys["risk"]), "outcome": name("outcomes", pattern.keys["outcome"])}
    return words | name.measure_words("cases") | {"year": period(year)}


def _by_age(results: Results, pattern: Pattern, year: str, count: Row) -> Iterator[tuple[Figure, list[str]]]:
    """The share by age and sex, and over time; with the groups that it covers."""
    say, words, sex = results.say, _share_words(results, pattern, year, count), pattern.sex(year)
    what = say("risks.axis", **words)
    ages, age_rows = pattern.by_age(year, say("common.by_age", what=what, year=words["year"]))
    years, year_rows = pattern.over_time(say("common.over_time", what=what), sex if ages else [])
    if not (rows := age_rows + year_rows):
        return
    margins = [pattern.rows([group], year=year) for group in [*sex, results.config.age_group or ""] if ages and sex]
    finding = contrast(results, pattern.quantity, say("claims.share"), *margins, age_rows)
    note, alt = case_note(results) if count else pooled_note(results, rows), read_out(results, pattern.quantity, rows)
    name, chart = (
        file_name(pattern.keys["risk"], "by-age" if ages else "by-year"),
        Lines(ages + years, 1.65, shared=True),
    )
    covered = [results.config.age_group or "", *sex] if ages else []
    yield figure(name, say("risks.share_figure", **words), alt, chart, rows, note, finding), covered


def _levels_figure(
    results: Results, pattern: Pattern, year: str, count: Row, levels: dict[str, list[Row]], with_total: bool
) -> Figure:
    say, words = results.say, _share_words(results, pattern, year, count)
    overall = results.row(pattern.table, year=year, **pattern.keys) if with_total else {}
    alike = pattern.quantity.alike([overall, *(row for rows in levels.values() for row in rows)])
    shown = [overall] if overall else []
    points = [alike.point(results, row, say("common.everyone"), strong=True) for row in shown]
    for group, rows in levels.items():
        own_points, own_rows = level_points(results, group, rows, alike, MOST_LEVELS)
        points += own_points
        shown += own_rows
    note = case_note(results) if count else pooled_note(results, shown)
    note += " " + say("common.everyone_line") if known(overall, alike.value) else ""
    finding = contrast(results, pattern.quantity, say("claims.share"), *levels.values())
    name = file_name(pattern.keys["risk"], "by-group" if with_total else "by-survey-group")
    caption, scale = say("risks.group_figure", **words), Scale(say("risks.axis", **words), percent=True)
    return forest(name, caption, points, shown, scale, note, finding, reference=overall.get(alike.value))
