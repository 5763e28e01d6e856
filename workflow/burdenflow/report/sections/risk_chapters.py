"""A chapter for each risk and each joint set."""

from collections.abc import Iterator
from dataclasses import dataclass

from burdenflow.config.outcomes import MEASURE_FAMILIES
from burdenflow.report.blocks import Block, Cell, Chapter, Heading, Paragraph, Table
from burdenflow.report.charts.common import Scale
from burdenflow.report.charts.lines import Lines, Panel
from burdenflow.report.naming import capital
from burdenflow.report.quantities import CASE_FRACTION, COUNT, FRACTION, Quantity, figure, forest
from burdenflow.report.results import HEADLINE, Results, Row, in_order, known, unique
from burdenflow.report.sections import exposure, joint_sets, sentences
from burdenflow.report.sections.phrases import (
    case_note,
    cut_note,
    interval_note,
    level_points,
    period,
    pooled_note,
    when,
    year_axis,
    year_ticks,
)
from burdenflow.schema.layouts import ALL, PAF

MOST_OUTCOMES, MOST_CELLS, MOST_LEVELS, MOST_LINES = 8, 16, 10, 4


@dataclass(frozen=True)
class Total:
    """One of the two totals: weighted by cases, or pooled over people."""

    table: str
    quantity: Quantity
    measure: str
    outcome: str

    def words(self, results: Results) -> dict[str, str]:
        measure = results.say("common.cases") if self.table == HEADLINE else results.name("measures", self.measure)
        return {"measure": measure, "outcome": results.name("outcomes", self.outcome)}

    def note(self, results: Results, rows: list[Row]) -> str:
        return pooled_note(results, rows) if self.table == HEADLINE else case_note(results)

    def scale(self, results: Results) -> Scale:
        return Scale(results.say("risks.axis", **self.words(results)), percent=True)


def chapters(results: Results) -> Iterator[Chapter]:
    ranked = in_order(results.config.risks, unique(results.ranking, "risk"))
    for number, risk in enumerate([*ranked, *results.config.joint], 1):
        if years := results.years(HEADLINE, risk=risk):
            blocks = list(_blocks(results, risk, years))
            yield Chapter(f"risk-{number}", results.name.title("risks", risk), blocks, topic=risk)


def _blocks(results: Results, risk: str, years: list[str]) -> Iterator[Block]:
    year, say = years[-1], results.say
    outcomes = results.outcomes(risk, year)
    count = results.count(risk, year)
    finding = sentences.burden_sentence(results, count) if count else sentences.fraction_sentence(results, risk, year)
    # The table below explains these sentences' flags.
    yield Paragraph(sentences.join(finding, sentences.scenario_sentence(results, risk, year)).text, "lead")
    is_joint = risk in results.config.joint
    yield from joint_sets.description(results, risk) if is_joint else exposure.description(results, risk, years)
    yield _fractions(results, risk, year, outcomes, count)
    totals = [Total(HEADLINE, FRACTION, ALL, outcomes[0])]
    if count:
        counted = unique(results.rows("attributable", year=year, risk=risk, measure=count["measure"]), "outcome")
        outcome = ALL if len(counted) > 2 else next(key for key in counted if key != ALL)
        totals.insert(0, Total("attributable", CASE_FRACTION, count["measure"], outcome))
    if is_joint:
        yield from joint_sets.overlap(results, risk, year, count)
    if by_group := list(_by_group(results, risk, year, totals)):
        yield from [Heading(say("risks.by_group")), *by_group]
    if not is_joint and (by_year := list(_by_year(results, risk, outcomes, totals[0]))):
        yield from [Heading(say("risks.by_year")), *by_year]


def _fractions(results: Results, risk: str, year: str, outcomes: list[str], count: Row) -> Table:
    say, name, shown = results.say, results.name, outcomes[:MOST_OUTCOMES]
    every = [row for row in results.broadest(HEADLINE, year=year, risk=risk) if row["outcome"] in shown]
    every.sort(key=lambda row: shown.index(row["outcome"]))
    scenarios = in_order(unique(every, "scenario"), [PAF])
    counts = results.rows("attributable", year=year, risk=risk, measure=count["measure"]) if count else []
    by_key = {(row["scenario"], row["outcome"], _variant(every, row)): row for row in counts}

    def values(key: tuple[str, str, str], pooled: Row) -> list[Cell | str]:
        counted = [quantity.cell(results, by_key.get(key, {})) for quantity in (COUNT, CASE_FRACTION) if count]
        return [*counted, FRACTION.cell(results, pooled) if pooled else ""]

    rows: list[list[Cell | str]] = []
    for scenario in scenarios:
        rows.append([_scenario_title(results, risk, scenario)])
        for row in [row for row in every if row["scenario"] == scenario][:MOST_CELLS]:
            rows.append([capital(name.outcome(row)), *values((scenario, row["outcome"], row["measure"]), row)])
        if len(outcomes) > 1 and (scenario, ALL, ALL) in by_key:
            rows.append([name.title("outcomes", ALL), *values((scenario, ALL, ALL), {})])
    first = say("common.outcome")
    if len(every) == len(scenarios) and len(rows) == 2 * len(scenarios):  # one outcome needs no subheadings
        first = capital(name.outcome(every[0]))
        rows = [[*title, *row[1:]] for title, row in zip(rows[::2], rows[1::2], strict=True)]

    cut = cut_note(results, len(shown), len(outcomes), "attributable" if count else "fractions")
    if len(every) > MOST_CELLS * len(scenarios):
        cut += " " + say("common.first", shown=MOST_CELLS * len(scenarios), total=len(every), file="fractions.csv")
    effects = [(row, FRACTION) for row in every] + [(row, COUNT) for row in counts]
    if any(row[quantity.value] < 0 for row, quantity in effects if row["scenario"] != PAF):
        cut += " " + say("risks.added")
    words = {"risk": name("risks", risk), "scenarios": say("risks.and_scenarios") if len(scenarios) > 1 else ""}
    if not count:
        caption = say("risks.fraction_table", year=period(year), **words)
        return Table(caption, [first, say("risks.pooled")], rows, pooled_note(results, every) + cut)
    measure, methods = name("measures", count["measure"]), say.series(map(name.method, unique(every, "method")))
    header = [first, capital(measure), say("risks.case_weighted"), say("risks.pooled")]
    caption = say("risks.count_table", measure=measure, year=when(results, count), **words)
    return Table(caption, header, rows, f"{say('risks.two_totals', method=methods)} {interval_note(results)}{cut}")


def _variant(fractions: list[Row], count: Row) -> str:
    """The `measure` of the pooled fraction that rests on the same ratio as this count."""
    families = [family for family, members in MEASURE_FAMILIES.items() if count["measure"] in members]
    variants = [row["measure"] for row in fractions if row["outcome"] == count["outcome"]]
    return next((key for key in [count["measure"], *families] if key in variants), ALL)


def _scenario_title(results: Results, risk: str, scenario: str) -> str:
    if scenario == PAF:
        return results.say("risks.paf_rows")
    name = results.name
    return results.say(
        "risks.scenario_rows", name=name("scenarios", scenario), change=name.scenario_in_words(risk, scenario)
    )


def _by_group(results: Results, risk: str, year: str, totals: list[Total]) -> Iterator[Block]:
    """Weighted by cases for the groups that the burden has, and pooled for the others."""
    remaining = list(results.groups)
    for total in totals:
        keys = {"year": year, "risk": risk, "scenario": PAF, "outcome": total.outcome, "measure": total.measure}
        overall = results.row(total.table, **keys)
        levels = {group: rows for group in remaining if (rows := results.rows(total.table, [group], **keys))}
        if not levels:
            continue
        remaining = [group for group in remaining if group not in levels]
        shown = [overall] if overall else []
        points = [total.quantity.point(results, row, results.say("common.everyone"), strong=True) for row in shown]
        for group, rows in levels.items():
            own_points, own_rows = level_points(results, group, rows, total.quantity, MOST_LEVELS)
            points += own_points
            shown += own_rows
        words = total.words(results) | {"risk": results.name("risks", risk), "year": when(results, shown[0])}
        caption, note = results.say("risks.group_figure", **words), total.note(results, shown)
        reference = overall.get(total.quantity.value)
        note += " " + results.say("common.everyone_line") if known(overall, total.quantity.value) else ""
        yield forest("by-group", caption, points, shown, total.scale(results), note, reference=reference)


def _by_year(results: Results, risk: str, outcomes: list[str], total: Total) -> Iterator[Block]:
    every = results.rows(total.table, risk=risk, scenario=PAF, measure=total.measure)
    outcomes = [outcome for outcome in outcomes if outcome in unique(every, "outcome")]
    by_outcome = {key: [row for row in every if row["outcome"] == key] for key in outcomes[:MOST_LINES]}
    rows = [row for own in by_outcome.values() for row in own]
    years = sorted(unique(rows, "year"))
    if len(years) < 2:
        return
    places, name, quantity = year_axis(years), results.name, total.quantity
    series = [
        quantity.series(name.title("outcomes", outcome), [places[row["year"]] for row in own], own)
        for outcome, own in by_outcome.items()
    ]
    panel = Panel(series, Scale(results.say("common.survey_year")), total.scale(results), ticks=year_ticks(places))
    ends = [row for row in rows if row["year"] in (years[0], years[-1])]
    alt = " ".join(f"{capital(name.outcome(row))}, {row['year']}: {quantity.words(results, row)}." for row in ends)
    caption = results.say("risks.year_figure", risk=name("risks", risk), **total.words(results))
    table = "fractions" if total.table == HEADLINE else total.table
    note = total.note(results, rows) + cut_note(results, len(by_outcome), len(outcomes), table)
    yield figure("by-year", caption, alt, Lines([panel], 1.7), rows, note)
