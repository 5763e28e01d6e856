"""The chapter on places: maps, the areas that differ from the whole population, and the smoothing."""

import math
import statistics
from collections.abc import Iterator
from dataclasses import replace

from burdenflow.report.area_outlines import mismatches, some_of
from burdenflow.report.blocks import Block, Cell, Chapter, Figure, Heading, Paragraph, Table, file_name
from burdenflow.report.charts.choropleth import Choropleth
from burdenflow.report.charts.common import Scale
from burdenflow.report.charts.forest import Forest
from burdenflow.report.charts.lines import Lines, Panel
from burdenflow.report.naming import capital
from burdenflow.report.quantities import Quantity, figure, flags_of, forest
from burdenflow.report.results import Results, Row, known, largest_first, unique
from burdenflow.report.sections.compared import Compared, bases, for_each_risk, level_name
from burdenflow.report.sections.phrases import interval_note, period
from burdenflow.schema.flags import Flag
from burdenflow.schema.layouts import ALL

DIFFERENCE = Quantity("difference", signed=True)
VERDICTS = ["higher", "unclear", "lower", "untested", "empty"]
MOST_DRAWN = 4  # risks with figures of their own
MOST_ROWS, MOST_LABELS = 16, 56  # areas in a plot with a row for each, and in one that names each
MOST_LISTED, MOST_NAMED = 12, 4
WITHHELD = {Flag.WITHHELD, Flag.WITHHELD_TO_PROTECT}


def chapters(results: Results) -> Iterator[Chapter]:
    if not (series := area_series(results)):
        return
    say = results.say
    lead = f"{range_sentence(series[0]).text} {capital(verdicts(series[0]))}."
    blocks: list[Block] = [Paragraph(lead, "lead"), Paragraph(say("places.how"))]
    blocks += [_overview(results, series)] if len(series) > 1 else []
    for each in series[:MOST_DRAWN]:
        blocks += _side_by_side([*_map(each, each is series[0]), *_ranking(each)])
    if smoothing := list(_smoothing(results)):
        blocks += [Heading(say("places.smoothing_heading")), *smoothing]
    yield Chapter("areas", say("places.title"), blocks)


def area_group(results: Results) -> str:
    return results.config.areas.group if results.config.areas else ""


def area_series(results: Results) -> list[Compared]:
    return for_each_risk(results, "areas", area_group(results)) if results.config.areas else []


def verdict(row: Row) -> str:
    """An area differs only if the interval of its difference leaves out zero."""
    if not DIFFERENCE.has_interval(row):
        return "untested" if known(row, "estimate") else "empty"
    return "higher" if row["lower"] > 0 else "lower" if row["upper"] < 0 else "unclear"


def _by_verdict(each: Compared) -> dict[str, list[Row]]:
    ranked = largest_first(each.rows, "estimate")
    return {key: [row for row in ranked if verdict(row) == key] for key in VERDICTS}


def overall(each: Compared) -> Cell:
    """The whole population's figure, rounded as the areas' are."""
    national = next((row["national"] for row in each.rows if known(row, "national")), math.nan)
    return each.quantity.cell(each.results, {"estimate": national})


def differences(each: Compared) -> Quantity:
    """For rows that have been through `in_units`."""
    return DIFFERENCE.alike(each.in_units(row, "difference") for row in each.rows)


def _ends(each: Compared) -> tuple[Row, Row]:
    ranked = [row for row in largest_first(each.rows, "estimate") if known(row, "estimate")]
    return ranked[-1], ranked[0]


def _range(each: Compared, key: str) -> str:
    """The text with this key, unless the lowest and the highest area read the same."""
    results, words = each.results, each.words | {"overall": overall(each).text}
    for end, row in zip(("low", "high"), _ends(each), strict=True):
        words |= {end: each.quantity.cell(results, row).text, f"{end}_area": level_name(results, row, each.group)}
    is_flat = words["low"] == words["high"]
    return results.say("places.flat" if is_flat else key, **words | {"low": each.with_unit(words["low"])})


def range_sentence(each: Compared) -> Cell:
    results, text = each.results, _range(each, "places.range")
    if empty := sum(not known(row, "estimate") for row in each.rows):
        text += " " + results.say("places.some_empty", count=empty)
    return Cell(text, flags=flags_of(_ends(each)))


def verdicts(each: Compared) -> str:
    """The areas that clearly differ: by name if they are few."""
    results, found = each.results, _by_verdict(each)
    if not (sides := [side for side in ("higher", "lower") if found[side]]):
        return results.say("places.none_differs" if found["unclear"] else "places.none_tested")
    words = {
        side: results.say.series(level_name(results, row, each.group) for row in found[side])
        if len(found[side]) <= MOST_NAMED
        else results.say("places.so_many", count=len(found[side]), total=len(each.rows))
        for side in sides
    }
    return results.say(f"places.{'_and_'.join(sides)}", **words)


def _overview(results: Results, series: list[Compared]) -> Table:
    say = results.say
    body: list[list[Cell | str]] = []
    unit = ""
    for each in series:
        if unit != (unit := each.words["axis"]):
            body.append([capital(unit)])
        found, ends = _by_verdict(each), [(each.quantity.cell(results, row), row) for row in _ends(each)]
        is_tested = found["higher"] or found["lower"] or found["unclear"]
        body.append(
            [
                each.title_beside(series[0]),
                overall(each),
                *(replace(cell, text=f"{level_name(results, row, each.group)}: {cell.text}") for cell, row in ends),
                *(results.numbers.fixed(len(found[side]) if is_tested else math.nan) for side in ("higher", "lower")),
            ]
        )
    columns = ("overall", "lowest", "highest", "areas_higher", "areas_lower")
    note = bases(series) + (f" {say('places.not_drawn', count=MOST_DRAWN)}" if len(series) > MOST_DRAWN else "")
    header = [say("common.risk"), *(say(f"places.{key}") for key in columns)]
    return Table(say("places.overview", year=series[0].words["year"]), header, body, note)


def smoothed_note(each: Compared) -> str:
    results = each.results
    risks = {each.risk, *results.config.risks_of(each.risk)}
    is_smoothed = any(results.years("smoothing", risk=risk, year=each.keys["year"]) for risk in risks)
    return results.say("places.smoothed" if is_smoothed else "places.direct")


def _map(each: Compared, is_first: bool) -> Iterator[Figure]:
    results, say, words, group = each.results, each.results.say, each.words, each.group
    if not results.outlines or not (base := results.base_map):
        return
    national = next((row["national"] for row in each.rows if known(row, "national")), math.nan)
    chart = Choropleth(
        base,
        {row[group]: row["estimate"] for row in each.rows},
        Scale(capital(words["axis"]), percent=not each.is_rate),
        say("common.not_estimated"),
        say("flags.withheld.label"),
        frozenset(row[group] for row in each.rows if WITHHELD & set(flags_of([row]))),
        (national, f"{say('places.overall')}: {overall(each).text}"),
        tallest=2.3 if len(each.rows) <= MOST_ROWS else 3.3,
    )
    notes = [smoothed_note(each), each.basis]
    if is_first:
        notes += mismatches(results.outlines, say)
        dots = [results.name.level(group, level) for level in base.dots]
        notes += [say("map.dots", names=some_of(dots, say))] if dots else []
    caption, alt = capital(say("places.map", **words)), range_sentence(each).text
    finding = _range(each, "places.ends").removesuffix(".")
    yield figure(file_name(each.risk, "map"), caption, alt, chart, each.rows, " ".join(notes), finding)


def _ranking(each: Compared) -> Iterator[Block]:
    """Each area's difference from the whole population, with the interval that decides whether it is clear."""
    results, say, words, group, found = each.results, each.results.say, each.words, each.group, _by_verdict(each)
    name, caption = file_name(each.risk, "areas"), capital(say("places.ranking", **words))
    finding = say("trends.for_risk", text=verdicts(each), **words)
    scale, alike = Scale(say("places.axis", **words)), differences(each)
    notes = [say("places.zero", overall=overall(each).text), interval_note(results)]
    notes += [] if results.outlines else [smoothed_note(each), each.basis]
    if len(each.rows) <= MOST_ROWS:
        rows = [row for own in found.values() for row in own]
        points = [
            alike.point(results, each.in_units(row, "difference"), _label(each, row), _heading(results, row))
            for row in rows
        ]
        yield forest(name, caption, points, rows, scale, " ".join(notes), finding, reference=0)
        return
    ranked = [row for row in largest_first(each.rows, "estimate") if known(row, "difference")]
    places = {row[group]: float(place) for place, row in enumerate(ranked)}
    series = [
        alike.series(say(f"places.verdicts.{key}"), [places[row[group]] for row in own], own)
        for key in ("lower", "higher", "unclear", "untested")
        if (own := [each.in_units(row, "difference") for row in found[key] if row[group] in places])
    ]
    if not series:
        return
    is_named = len(ranked) <= MOST_LABELS
    ticks = {places[row[group]]: level_name(results, row, group) if is_named else "" for row in ranked}
    across = Scale("" if is_named else say("places.ranked", count=len(ranked)))
    chart = Lines(
        [Panel(series, across, scale, ticks=ticks, joined=False, level=0, muted=say("places.verdicts.unclear"))], 2.3
    )
    notes += [say("places.some_empty", count=len(found["empty"]))] if found["empty"] else []
    yield figure(name, caption, range_sentence(each).text, chart, each.rows, " ".join(notes), finding)
    yield from _clear_differences(each, found)


def _side_by_side(blocks: list[Block]) -> list[Block]:
    """The map and the ranking of a few areas make one figure."""
    match blocks:
        case [Figure(chart=Choropleth() as chart) as drawn, Figure(chart=Forest() as ranking) as ranked]:
            return [replace(ranked, chart=replace(chart, ranking=ranking), note=f"{drawn.note} {ranked.note}")]
    return blocks


def _label(each: Compared, row: Row) -> str:
    name = level_name(each.results, row, each.group)
    return f"{name}: {each.quantity.cell(each.results, row).text}" if known(row, "estimate") else name


def _heading(results: Results, row: Row) -> str:
    return results.say(f"places.verdicts.{verdict(row)}")


def _clear_differences(each: Compared, found: dict[str, list[Row]]) -> Iterator[Table]:
    """The numbers that a plot of many areas has no room for."""
    results, say, words, group = each.results, each.results.say, each.words, each.group
    quantity, alike, body = each.quantity, differences(each), list[list[Cell | str]]()
    sides = [rows for rows in (found["higher"][:MOST_LISTED], found["lower"][::-1][:MOST_LISTED]) if rows]
    for rows in sides:
        body.append([_heading(results, rows[0])])
        body += [
            [
                level_name(results, row, group),
                quantity.cell(results, row).text,
                alike.cell(results, each.in_units(row, "difference")),
            ]
            for row in rows
        ]
    note, shown, total = interval_note(results), sum(map(len, sides)), len(found["higher"] + found["lower"])
    note += " " + say("common.cut", shown=shown, total=total, file="areas.csv") if shown < total else ""
    if body:
        header = [results.name.title("groups", group), capital(words["axis"]), say("places.axis", **words)]
        yield Table(say("places.clear", **words), header, body, note)


def national_weights(results: Results) -> Iterator[list[Row]]:
    """For each smoothed risk, the areas' rows of smoothing.csv for its leading outcome."""
    for risk in unique([*results.ranking, *({"risk": key} for key in results.config.risks)], "risk"):
        year = results.latest(risk)
        outcomes = results.outcomes(risk, year) if year else []
        choices = (results.rows("smoothing", year=year, risk=risk, outcome=key, measure=ALL) for key in outcomes)
        if rows := next((rows for rows in choices if any(known(row, "national_weight") for row in rows)), []):
            yield rows


def _smoothing(results: Results) -> Iterator[Block]:
    say, name, group = results.say, results.name, area_group(results)
    body: list[list[Cell | str]] = []
    unsurveyed: list[Row] = []
    for rows in national_weights(results):
        unsurveyed += [row for row in rows if Flag.AREA_NOT_SURVEYED in flags_of([row])]
        ranked = [row for row in largest_first(rows, "national_weight") if known(row, "national_weight")]
        weights = [row["national_weight"] for row in ranked]
        least, middle, most = (results.numbers.fixed(of(weights), percent=True) for of in (min, statistics.median, max))
        if least != most:
            least = f"{capital(name.level(group, ranked[-1]['area']))}: {least}"
            most = f"{capital(name.level(group, ranked[0]['area']))}: {most}"
        title = f"{name.title('risks', rows[0]['risk'])}: {name('outcomes', rows[0]['outcome'])}"
        body.append([title, period(rows[0]["year"]), least, middle, most])
    if not body:
        return
    yield Paragraph(say("places.smoothing"))
    yield Paragraph(say("places.smoothing_limits"))
    if (fewest := results.config.disclosure.min_respondents) > 1:
        yield Paragraph(say("places.few_respondents", count=fewest))
    note = say("places.weights_note")
    if unsurveyed:
        names = [name.level(group, area) for area in unique(unsurveyed, "area")]
        note += " " + say("places.unsurveyed", names=some_of(names, say))
    header = [
        say("common.risk"),
        say("common.survey_year"),
        *(say(f"places.{key}") for key in ("least", "median", "most")),
    ]
    yield Table(say("places.weights"), header, body, note, labels=2)
