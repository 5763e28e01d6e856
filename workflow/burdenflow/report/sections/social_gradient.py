"""The chapter on inequality: each risk's slope and relative index, and the levels behind them."""

import math
from collections.abc import Iterator

from burdenflow.report.blocks import Block, Cell, Chapter, Figure, Heading, Paragraph, Table, file_name
from burdenflow.report.charts.common import Scale
from burdenflow.report.charts.slope import Slope, Slopes
from burdenflow.report.naming import capital
from burdenflow.report.quantities import RATIO, Quantity, figure, flags_of
from burdenflow.report.results import Results, Row, known, like
from burdenflow.report.sections.compared import Compared, bases, compared_in, for_each_risk, level_name
from burdenflow.report.sections.phrases import cut_note, interval_note

SLOPE = Quantity("estimate", signed=True)
MOST_PANELS, MOST_OUTCOMES = 4, 10


def chapters(results: Results) -> Iterator[Chapter]:
    say, groups = results.say, gradient_series(results)
    if not groups:
        return
    lead = " ".join(gradient_sentence(series[0]).text for series in groups.values())
    blocks: list[Block] = [Paragraph(lead, "lead"), Paragraph(say("inequality.how"))]
    for group, series in groups.items():
        blocks += [Heading(results.name.title("groups", group))] if len(groups) > 1 else []
        blocks += [_figure(results, group, series), _table(results, group, series)]
    yield Chapter("inequality", say("inequality.title"), blocks)


def gradient_series(results: Results) -> dict[str, list[Compared]]:
    found = {group: for_each_risk(results, "gradients", group, group=group) for group in results.config.inequality}
    return {group: series for group, series in found.items() if series}


def _index(each: Compared, index: str) -> Row:
    row = each.results.row("inequality", group=each.group, index=index, **each.keys)
    return each.in_units(row, "estimate") if index == "sii" else row


def _direction(each: Compared) -> str:
    """A gradient is claimed only if the slope's interval leaves out zero."""
    slope, words = _index(each, "sii"), each.words | {"group": each.results.name("groups", each.group)}
    if not SLOPE.has_interval(slope):
        return ""
    key = "deprived" if slope["upper"] < 0 else "advantaged" if slope["lower"] > 0 else "unclear"
    return capital(each.results.say(f"inequality.{key}", **words))


def gradient_finding(each: Compared) -> Cell:
    """For the key findings: the two ends, which more readers can picture than the indices."""
    first, *_, last = _levels(each)
    if not (direction := _direction(each)) or not known(first, "estimate") or not known(last, "estimate"):
        return gradient_sentence(each)
    high, low = (each.quantity.cell(each.results, row).text for row in (first, last))
    ends = each.results.say("inequality.ends", first=each.with_unit(high), last=low, **each.words)
    return Cell(f"{direction}. {ends}", flags=flags_of([_index(each, "sii"), first, last]))


def gradient_sentence(each: Compared) -> Cell:
    results, say, slope, ratio = each.results, each.results.say, _index(each, "sii"), _index(each, "rii")
    if not known(slope, "estimate"):
        return Cell(say("inequality.missing", **each.words), flags=flags_of([slope]))
    texts = [f"{direction}."] if (direction := _direction(each)) else []
    indices = {"slope": SLOPE.alike([slope]).words(results, slope), "ratio": RATIO.words(results, ratio)}
    texts.append(
        say("inequality.both" if known(ratio, "estimate") else "inequality.slope_only", **indices, **each.words)
    )
    return Cell(" ".join(texts), flags=flags_of([slope, ratio]))


def _levels(each: Compared) -> list[Row]:
    rows = {row[each.group]: row for row in each.rows}
    return [rows.get(level, {each.group: level}) for level in each.results.config.groups[each.group].labels]


def _ends(rows: list[Row]) -> tuple[float, float]:
    """The published points of the fitted line, extended to the ranks 0 and 1."""
    points = sorted((row["rank"], row["fitted"]) for row in rows if known(row, "rank") and known(row, "fitted"))
    if len(points) < 2 or points[0][0] == points[-1][0]:
        return math.nan, math.nan
    (first, start), (last, end) = points[0], points[-1]
    slope = (end - start) / (last - first)
    return start - slope * first, start + slope * (1 - first)


def _figure(results: Results, group: str, series: list[Compared]) -> Figure:
    say, shown, panels, alt = results.say, series[:MOST_PANELS], [], []
    for each in shown:
        rows, title = _levels(each), each.title_beside(shown[0])
        ranks, shares = ([row.get(column, math.nan) for row in rows] for column in ("rank", "share"))
        scale = Scale(capital(each.words["axis"]), percent=not each.is_rate)
        panels.append(Slope(each.with_limits.series(title, ranks, rows), shares, _ends(rows), scale))
        alt += [f"{title}, {level_name(results, row, group)}: {each.with_limits.words(results, row)}." for row in rows]
    levels = [level_name(results, row, group) for row in _levels(shown[0])]
    if len(set(levels)) < len(levels):  # the legend needs a key for each
        levels = [f"{place}. {level}" for place, level in enumerate(levels, 1)]
    chart = Slopes(panels, levels, say("inequality.line"), say("inequality.axis"))
    caption = say("inequality.figure", group=results.name("groups", group), year=shown[0].words["year"])
    note = f"{say('inequality.figure_note')} {bases(shown)} {interval_note(results)}"
    note += cut_note(results, len(shown), len(series), "gradients")
    rows = [row for each in shown for row in each.rows]
    return figure(file_name(group, "gradient"), caption, " ".join(alt), chart, rows, note, _direction(shown[0]))


def _table(results: Results, group: str, series: list[Compared]) -> Table:
    """Every risk, and then the leading one by outcome and by year."""
    say, lead = results.say, series[0]

    def others(key: str, values: list[str]) -> list[Compared]:
        keys = like(lead.keys, "year risk outcome measure") | {"group": group}
        found = (compared_in(results, "gradients", group, **keys | {key: value}) for value in values)
        return [each for each in found if each and each.keys != lead.keys]

    outcomes = others("outcome", results.outcomes(lead.risk, lead.keys["year"]))
    outcomes = outcomes if len(outcomes) > 1 or not lead.is_counted else []  # one outcome would repeat the total
    years = others("year", results.years("gradients", risk=lead.risk)[::-1])
    risk = results.name.title("risks", lead.risk)
    parts = {
        "": [(each.title_beside(lead), each) for each in series],
        say("inequality.by_outcome", risk=risk): [
            (capital(each.words["outcome"]), each) for each in outcomes[:MOST_OUTCOMES]
        ],
        say("inequality.by_year", risk=lead.title): [(each.words["year"], each) for each in years],
    }
    shown = [each for own in parts.values() for _, each in own]
    alike = SLOPE.alike(_index(each, "sii") for each in shown)
    body: list[list[Cell | str]] = []
    for heading, own in parts.items():
        body += [[heading]] if heading and own else []
        body += [
            [
                label,
                capital(each.words["unit"]),
                alike.cell(results, _index(each, "sii")),
                RATIO.cell(results, _index(each, "rii")),
            ]
            for label, each in own
        ]
    header = [say("common.risk"), *(say(f"inequality.{key}") for key in ("unit", "sii", "rii"))]
    note = f"{say('inequality.table_note')} {interval_note(results)}"
    note += cut_note(results, MOST_OUTCOMES, len(outcomes), "inequality")
    caption = say("inequality.table", group=results.name("groups", group), year=lead.words["year"])
    return Table(caption, header, body, note, labels=2)
