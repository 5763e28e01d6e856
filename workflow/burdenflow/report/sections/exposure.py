"""Who is exposed to a risk, and how much. Part of the risk's chapter."""

import math
import re
from collections.abc import Iterator
from dataclasses import replace

from burdenflow.report.blocks import Block, Cell, Figure, Statements, file_name
from burdenflow.report.charts.lines import Lines, Panel
from burdenflow.report.naming import capital
from burdenflow.report.number_format import precision
from burdenflow.report.quantities import Quantity, figure, flags_of
from burdenflow.report.results import Results, Row, known, largest_first, like
from burdenflow.report.sections.patterns import Pattern, read_out
from burdenflow.report.sections.phrases import period
from burdenflow.report.sections.study_methods import calibration_words
from burdenflow.schema.layouts import ALL

MOST_SHOWN = 4  # levels or variables, each with its own panels
FAR_FROM_ZERO = 3  # in standard deviations


def blocks(results: Results, risk: str, year: str) -> Iterator[Block]:
    rows = [row for row in results.rows("exposures", year=year, risk=risk) if known(row, "mean")]
    yield from _description(results, risk, rows)
    yield from _figure(results, risk, year, rows)


def _description(results: Results, risk: str, rows: list[Row]) -> Iterator[Block]:
    say, name, spec = results.say, results.name, results.config.risks[risk]
    items = []
    if rows:
        text = "; ".join(_exposure_in_words(results, row, len(spec.exposure) > 1) for row in rows)
        if known(rows[0], "n"):
            text = say("risks.among", exposure=text, n=results.numbers.fixed(rows[0]["n"]))
        term = say("risks.exposure_in", year=period(rows[0]["year"]))
        items.append((term, Cell(f"{capital(text)}.", "", flags_of(rows))))
        keys = like(rows[0], "year risk")
        if (sample := results.row("sample", outcome=ALL, **keys).get("sample", ALL)) not in (ALL, ""):
            items.append((say("risks.sample"), Cell(f"{capital(name('samples', sample))}.")))
        if known(scaling := results.row("calibration", **keys), "factor"):
            text = say("study.calibration.sentence", **calibration_words(results, scaling))
            items.append((say("study.calibration.label"), Cell(text)))
    limits = []
    if spec.reference:
        limits.append(say("risks.reference", value=say.series(_setting(results, risk, key) for key in spec.reference)))
    if spec.direction == "protective":
        limits.append(say("risks.protective"))
    if spec.cap:
        limits.append(say("risks.cap", value=say.series(name.amount(risk, value) for value in spec.cap)))
    if limits:
        items.append((say("risks.compared_with"), Cell(" ".join(limits))))
    if items:
        yield Statements(items)


def _setting(results: Results, risk: str, value: str) -> str:
    by_level = bool(results.row("relative_risks", risk=risk, form="levels"))
    if by_level or not re.fullmatch(r"[-+]?[0-9.]+(e[-+]?[0-9]+)?", value):
        return results.say("page.quoted", text=results.name.category(risk, value))
    return results.name.amount(risk, value)


def _decimals(row: Row) -> int:
    return max(precision(row["mean"], math.nan, math.nan), 0)


def _mean(results: Results, row: Row) -> str:
    return results.name.amount(row["risk"], row["mean"], results.numbers.fixed(row["mean"], _decimals(row)))


def _exposure_in_words(results: Results, row: Row, several: bool) -> str:
    numbers, name = results.numbers, results.name
    if row["level"] != ALL:
        return f"{name.level(row['variable'], row['level'])}, {numbers.fixed(row['mean'], 1, percent=True)}"
    text = results.say("risks.mean", mean=_mean(results, row), sd=numbers.fixed(row["sd"], _decimals(row)))
    return f"{name.variable(row['variable'])}: {text}" if several else text


def _figure(results: Results, risk: str, year: str, overall: list[Row]) -> Iterator[Figure]:
    """Two panels for the mean, or for each level but the reference."""
    say, name, spec = results.say, results.name, results.config.risks[risk]
    exposed = [row for row in overall if row["level"] not in spec.reference]
    largest = largest_first(exposed, "mean")[:MOST_SHOWN]
    panels: list[Panel] = []
    rows, alt = [], []
    for main in (row for row in exposed if row in largest):
        is_share = main["level"] != ALL
        what = name.category(risk, main["level"]) if is_share else say("exposure.mean")
        if not is_share and len(spec.exposure) > 1:
            what = f"{name.variable(main['variable'])}: {what}"
        elif not is_share and spec.unit:
            what = f"{what} ({spec.unit})"
        quantity = Quantity("mean", percent=is_share)
        pattern = Pattern(results, "exposures", quantity, {key: main[key] for key in ("risk", "variable", "level")})
        for own_panels, own_rows in (
            pattern.by_age(year, capital(say("common.by_age", what=what, year=period(year)))),
            pattern.over_time(capital(say("common.over_time", what=what)), pattern.sex(year)),
        ):
            panels += own_panels
            rows += own_rows
            alt += [f"{panel.title}. {read_out(results, quantity, own_rows)}" for panel in own_panels]
    if not panels:
        return
    # Levels usually run from the mildest to the worst.
    main, words = (
        [row for row in exposed if row in largest][-1],
        {"risk": name.title("risks", risk), "year": period(year)},
    )
    if main["level"] != ALL:
        share, level = results.numbers.fixed(main["mean"], 1, percent=True), name.category(risk, main["level"])
        finding = say("exposure.share_finding", share=share, level=level, **words)
    else:
        finding = say("exposure.mean_finding", mean=_mean(results, main), **words) if len(exposed) == 1 else ""
    note = say("exposure.note")
    if len(largest) < len(exposed):
        note += " " + say("common.cut", shown=len(largest), total=len(exposed), file="exposures.csv")
    if main["level"] == ALL and main["mean"] > FAR_FROM_ZERO * main["sd"]:  # such as a blood pressure
        around = [main["mean"] + side * main["sd"] / 2 for side in (-1, 1)]
        panels = [replace(panel, from_zero=False, holds=around) for panel in panels]
    chart = Lines(panels, 1.65 if len(panels) <= 2 else 1.45, columns=2, shared=len(spec.exposure) == 1)
    yield figure(
        file_name(risk, "exposure"), say("exposure.figure", **words), " ".join(alt), chart, rows, note, finding
    )
