"""Attributable risk from tables of exposure by disease."""

from collections.abc import Iterator, Sequence

from burdenflow.report.blocks import Block, Cell, Chapter, Figure, Heading, Paragraph, Table, file_name
from burdenflow.report.charts.common import Scale
from burdenflow.report.charts.lines import Lines, Panel, Series
from burdenflow.report.naming import capital
from burdenflow.report.quantities import FRACTION, figure, flags_of, forest
from burdenflow.report.results import Results, Row, known, like, unique
from burdenflow.report.sections.phrases import interval_note, level_of_confidence, level_points, period
from burdenflow.report.sections.sentences import contingency_headline, contingency_sentence, contingency_title
from burdenflow.schema.layouts import ALL

MEASURES = ("par", "paf")
MOST_LEVELS = 10


def chapters(results: Results) -> Iterator[Chapter]:
    blocks: list[Block] = []
    for analysis in results.config.contingency:
        if main := contingency_headline(results, analysis):
            label = contingency_title(results, main)
            blocks += [
                Heading(results.name.title("analyses", analysis)),
                Paragraph(f"{_definition(results, analysis)} {contingency_sentence(results, main).text}".strip()),
                *_counts(results, main, label),
                _estimates(results, main, label),
                *_posterior(results, main, label),
                *_by_group(results, main, label),
            ]
    if blocks:
        lead = Paragraph(results.say("contingency.lead"), "lead")
        yield Chapter("contingency", results.say("contingency.title"), [lead, *blocks])


def _definition(results: Results, analysis: str) -> str:
    spec, name = results.config.contingency[analysis], results.name
    exposed, case = name.condition(spec.exposed or ""), name.condition(spec.case or "")
    if spec.exposure and spec.reference:
        reference = name.level(spec.exposure, spec.reference)
        return results.say("contingency.levels", variable=name.variable(spec.exposure), level=reference, case=case)
    return results.say("contingency.condition", exposed=exposed, case=case) if exposed else ""


def _level(results: Results, row: Row) -> str:
    return results.name.level(results.config.contingency[row["analysis"]].exposure or "", row["level"])


def _adjustment(results: Results, key: str) -> str:
    if key == "none":
        return results.say("contingency.crude")
    return results.say("contingency.adjusted", variables=results.say.series(map(results.name.variable, key.split("+"))))


def _counts(results: Results, main: Row, label: str) -> Iterator[Table]:
    say, fixed = results.say, results.numbers.fixed
    body: list[list[Cell | str]] = [
        [Cell(capital(_level(results, row)), flags=flags_of([row])), *(fixed(row[key]) for key in ("ill", "well", "n"))]
        for row in results.rows("contingency_counts", **like(main, "year analysis"))
    ]
    if body:
        header = [say("common.exposure"), say("contingency.ill"), say("contingency.well"), say("contingency.total")]
        yield Table(say("contingency.counts", name=label), header, body, say("contingency.counts_note"))


def _estimates(results: Results, main: Row, label: str) -> Table:
    """Every method for the whole exposure, and the first for each of its levels."""
    say, every = results.say, results.rows("contingency", **like(main, "year analysis"))
    body: list[Sequence[Cell | str]] = []
    alike = FRACTION.alike(every)
    for adjustment in unique(every, "adjusted_for"):
        body.append([_adjustment(results, adjustment)])
        own = [row for row in every if row["adjusted_for"] == adjustment]
        by_key = {(row["level"], row["method"], row["measure"]): row for row in own}
        keys = [(ALL, method) for method in unique(own, "method")]
        keys += [(level, main["method"]) for level in unique(own, "level") if level != ALL]
        for level, method in keys:
            title = capital(results.name("intervals", method))
            if level != ALL:
                title = say("contingency.part", level=_level(results, main | {"level": level}))
            body.append([title, *(alike.cell(results, by_key.get((level, method, key), {})) for key in MEASURES)])
    header = [say("contingency.interval"), *(say(f"contingency.{measure}") for measure in MEASURES)]
    note = f"{interval_note(results)} {say('contingency.estimates_note')}"
    return Table(say("contingency.estimates", name=label), header, body, note)


def _posterior(results: Results, main: Row, label: str) -> Iterator[Figure]:
    say, keys = results.say, like(main, "year analysis")
    rows, panels, alt = results.rows("contingency_posterior", **keys), [], []
    for measure in MEASURES:
        own = [row for row in rows if row["measure"] == measure and known(row, "density")]
        curves = {key: [row for row in own if row["adjusted_for"] == key] for key in unique(own, "adjusted_for")}
        series = [
            Series(
                _adjustment(results, key) if len(curves) > 1 else "",
                [row["x"] for row in curve],
                [row["density"] for row in curve],
            )
            for key, curve in curves.items()
        ]
        crude = results.row("contingency", measure=measure, method="bayes", level=ALL, adjusted_for="none", **keys)
        limits = [crude[limit] for limit in ("lower", "upper") if known(crude, limit)]
        if series:
            title = say(f"contingency.{measure}")
            panels.append(Panel(series, Scale(title, percent=True), Scale(say("common.density")), rules=limits))
            alt.append(f"{title}: {FRACTION.words(results, crude)}.")
    if panels:
        note = say("contingency.posterior_note", level=level_of_confidence(results))
        yield figure(
            file_name(main["analysis"], "posterior"),
            say("contingency.posterior", name=label),
            " ".join(alt),
            Lines(panels, 1.5),
            rows,
            note,
        )


def _by_group(results: Results, main: Row, label: str) -> Iterator[Figure]:
    say, keys = results.say, like(main, "analysis level adjusted_for measure method")
    alike = FRACTION.alike(results.rows("contingency", **keys))
    points, shown = [alike.point(results, main, say("common.everyone"), strong=True)], [main]
    for group in results.groups:
        rows = results.rows("contingency", [group], year=main["year"], **keys)
        own_points, own_rows = level_points(results, group, rows, alike, MOST_LEVELS)
        points += own_points
        shown += own_rows
    earlier = [row for row in results.rows("contingency", **keys) if row["year"] != main["year"]]
    points += [alike.point(results, row, period(row["year"]), say("contingency.earlier")) for row in earlier]
    if len(points) > 1:
        note = f"{interval_note(results)} {say('contingency.interval')}: {results.name('intervals', main['method'])}."
        note += " " + say("common.everyone_line") if known(main, "estimate") else ""
        caption, scale = say("contingency.by_group", name=label), Scale(say("contingency.paf"), percent=True)
        yield forest(
            file_name(main["analysis"], "contingency"),
            caption,
            points,
            shown + earlier,
            scale,
            note,
            reference=main["estimate"],
        )
