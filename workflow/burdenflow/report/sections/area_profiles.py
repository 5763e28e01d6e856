"""A page for each area, with its figures beside the whole population's."""

from collections.abc import Iterator, Sequence

from burdenflow.report.blocks import Block, Cell, Chapter, Heading, Paragraph, Table
from burdenflow.report.naming import capital
from burdenflow.report.quantities import COUNT, Quantity
from burdenflow.report.results import Results, Row, known, like
from burdenflow.report.sections.area_results import (
    area_group,
    area_series,
    differences,
    national_weights,
    overall,
    smoothed_note,
    verdict,
)
from burdenflow.report.sections.compared import Compared, bases, compared_in
from burdenflow.report.sections.phrases import interval_note, period
from burdenflow.schema.layouts import ALL, PAF

MOST_ROWS = 24  # on one page
ALL_ROWS = 2400  # on all the pages together, since the PDF's time grows with them
Line = dict[str, Sequence[Cell | str]]  # one row of a table, for each area


def chapters(results: Results) -> Iterator[Chapter]:
    if not results.config.areas or not results.config.areas.profiles or not (series := area_series(results)):
        return
    say, group, lead = results.say, area_group(results), series[0]
    areas = results.config.groups[group].labels
    room = min(MOST_ROWS, max(ALL_ROWS // len(areas), 1))
    risks = series[:room]
    exposures = list(_exposures(results, group))
    exposures = exposures if len(risks) + len(exposures) <= room else []
    outcomes = list(_outcomes(lead, group))[: room - len(risks) - len(exposures)]
    shown = risks + (outcomes if len(outcomes) > 1 else [])
    header = [say(f"profiles.{key}") for key in ("area", "overall", "difference", "verdict")]
    lines = list(_lines(shown, group))
    sentences, weights = _sentences(lead, group), _weights(results)
    notes = dict.fromkeys([*map(smoothed_note, shown), bases(shown), say("profiles.points")])
    cut = say("profiles.cut", shown=len(risks), total=len(series)) if len(risks) < len(series) else ""
    blocks: list[Block] = [Paragraph(f"{say('profiles.lead')} {' '.join(notes)} {cut}".strip())]
    for place, area in enumerate(areas):
        name = capital(results.name.level(group, area))
        blocks += [Heading(name, new_page=place > 0), Paragraph(sentences.get(area) or say("profiles.missing"))]
        if rows := [line[area] for line in lines if area in line]:
            note = f"{interval_note(results)} {weights.get(area, '')}".strip()
            caption = say("profiles.table", area=name, year=lead.words["year"])
            blocks.append(Table(caption, [say("common.risk"), *header], rows, note))
        if rows := [line[area] for line in exposures if area in line]:
            caption, note = say("profiles.exposures", area=name), say("profiles.exposures_note")
            blocks.append(Table(caption, [say("common.exposure"), *header[:2]], rows, note))
    yield Chapter("profiles", say("profiles.title"), blocks, "appendix")


def _outcomes(lead: Compared, group: str) -> Iterator[Compared]:
    """The leading risk's other outcomes, largest first."""
    results, keys = lead.results, like(lead.keys, "year risk measure")
    for outcome in results.outcomes(lead.risk, keys["year"]):
        if outcome != lead.keys["outcome"] and (found := compared_in(results, "areas", group, outcome=outcome, **keys)):
            yield found


def _lines(series: list[Compared], group: str) -> Iterator[Line]:
    """With a subheading wherever the unit changes."""
    unit = ""
    for each in series:
        results, alike, whole, title = each.results, differences(each), overall(each), each.title_beside(series[0])
        if unit != (unit := each.words["axis"]):
            yield {row[group]: [capital(unit)] for row in each.rows}
        yield {
            row[group]: [
                title,
                each.quantity.cell(results, row).text,
                whole,
                alike.cell(results, each.in_units(row, "difference")),
                results.say(f"places.verdicts.{verdict(row)}"),
            ]
            for row in each.rows
        }


def _sentences(lead: Compared, group: str) -> dict[str, str]:
    """Each area's leading figure, and the count behind it where the burden is split by area."""
    results, say, sentences = lead.results, lead.results.say, {}
    rows = results.rows("attributable", [group], scenario=PAF, **like(lead.keys, "year risk outcome measure"))
    counts = {row[group]: row for row in rows if known(row, COUNT.value) and row["outcome"] == ALL}
    words = lead.words | {"overall": overall(lead).text}
    for row in (row for row in lead.rows if known(row, "estimate")):
        texts = [say("profiles.finding", value=lead.with_unit(lead.quantity.cell(results, row).text), **words)]
        texts += [say(f"profiles.{verdict(row)}")] if verdict(row) != "untested" else []
        if count := counts.get(row[group]):
            cell = COUNT.alike([count]).cell(results, count)
            texts.append(say("profiles.count", amount=Cell(f"{cell.text} {words['measure']}", cell.interval)))
        sentences[row[group]] = " ".join(texts)
    return sentences


def _weights(results: Results) -> dict[str, str]:
    """How far each area leans on the whole population, over the smoothed risks."""
    weights: dict[str, list[float]] = {}
    for row in (row for rows in national_weights(results) for row in rows if known(row, "national_weight")):
        weights.setdefault(row["area"], []).append(row["national_weight"])
    sentences = {}
    for area, own in weights.items():
        low, high = (results.numbers.fixed(end(own), percent=True) for end in (min, max))
        sentences[area] = results.say("profiles.weight" if low == high else "profiles.weights", low=low, high=high)
    return sentences


def _exposures(results: Results, group: str) -> Iterator[Line]:
    """Each risk's mean exposure, or the prevalence of each level but the reference."""
    for risk, spec in results.config.risks.items():
        for whole in results.rows("exposures", year=results.latest(risk), risk=risk):
            rows = results.rows("exposures", [group], **like(whole, "year risk variable level"))
            if rows and whole["level"] not in spec.reference:
                alike = Quantity("mean", percent=whole["level"] != ALL).alike([whole])
                title, beside = _exposure_title(results, whole), alike.cell(results, whole)
                yield {row[group]: [title, alike.cell(results, row), beside] for row in rows}


def _exposure_title(results: Results, row: Row) -> str:
    name, spec = results.name, results.config.risks[row["risk"]]
    what = results.say("exposure.mean") if row["level"] == ALL else name.level(row["variable"], row["level"])
    unit = f" ({spec.unit})" if row["level"] == ALL and spec.unit and len(spec.exposure) == 1 else ""
    return f"{capital(name.without_article(name.variable(row['variable'])))}, {period(row['year'])}: {what}{unit}"
