"""The sensitivity analyses that were asked for, for each risk's leading outcome."""

from collections.abc import Iterator
from dataclasses import replace

import pandas as pd

from burdenflow.report.blocks import Block, Cell, Chapter, Figure, Heading, Paragraph, Table, file_name
from burdenflow.report.charts.common import Scale
from burdenflow.report.charts.heat_map import HeatMap
from burdenflow.report.charts.lines import Lines, Panel, Series
from burdenflow.report.naming import capital
from burdenflow.report.quantities import FRACTION, Quantity, figure
from burdenflow.report.results import HEADLINE, Results, Row, known, like, unique
from burdenflow.report.sections.phrases import MOST_SERIES, exposure_scale, level_of_confidence, period

MEAN = Quantity("mean", percent=True)
MOST_STEPS = 12  # of a heat map, each way


def chapters(results: Results) -> Iterator[Chapter]:
    blocks: list[Block] = []
    for risk in results.config.risks:
        for year in results.years(HEADLINE, risk=risk)[-1:]:
            keys = {"year": year, "risk": risk, "outcome": results.outcomes(risk, year)[0]}
            parts = (_exposure, _parameter, _leave_out, _scenarios)
            if content := [block for part in parts for block in part(results, keys)]:
                blocks += [Heading(results.name.title("risks", risk)), *content]
    if blocks:
        lead = Paragraph(results.say("sensitivity.lead"), "lead")
        yield Chapter("sensitivity", results.say("sensitivity.title"), [lead, *blocks])


def _caption(results: Results, key: str, keys: Row) -> str:
    risk, outcome = results.name.exposure(keys["risk"]), results.name("outcomes", keys["outcome"])
    return results.say(f"sensitivity.{key}", risk=risk, outcome=outcome, year=period(keys["year"]))


def _by_scenario(results: Results, rows: list[Row]) -> dict[str, list[Row]]:
    return {
        results.name.title("scenarios", scenario): [row for row in rows if row["scenario"] == scenario]
        for scenario in unique(rows, "scenario")[:MOST_SERIES]
    }


def _exposure(results: Results, keys: Row) -> Iterator[Figure]:
    rows, say = results.rows("sensitivity_exposure", **like(keys, "year risk")), results.say
    if not rows:
        return
    y = Scale(say("sensitivity.share_of_people"), percent=True)
    if not known(rows[0], "bin_from"):
        levels = unique(rows, "level")
        series = [
            Series(name, [levels.index(row["level"]) for row in own], [row["share"] for row in own])
            for name, own in _by_scenario(results, rows).items()
        ]
        ticks = {
            float(place): capital(results.name.category(keys["risk"], level)) for place, level in enumerate(levels)
        }
        panel = Panel(series, Scale(), y, ticks=ticks, joined=False)
    else:
        series = []
        for name, own in _by_scenario(results, rows).items():
            own.sort(key=lambda row: row["bin_from"])
            # Cumulative shares can be compared, however the bins were merged.
            below = pd.Series([0, *(row["share"] for row in own)]).cumsum(skipna=False)
            series.append(Series(name, [own[0]["bin_from"], *(row["bin_to"] for row in own)], below))
        x = exposure_scale(results, keys["risk"], say("common.exposure"))
        panel = Panel(series, x, Scale(say("sensitivity.share_below"), percent=True))
    yield figure(
        file_name(keys["risk"], "exposure-by-scenario"),
        _caption(results, "exposure", keys),
        say("sensitivity.exposure_alt"),
        Lines([panel], 1.75),
        rows,
    )


def _curves(results: Results, name: str, keys: Row, x: str, quantity: Quantity, note: str) -> Iterator[Block]:
    """A curve with its band for each scenario, and a table of its two ends and its middle."""
    say, rows = results.say, results.rows(f"sensitivity_{name}", **keys)
    if not any(known(row, quantity.value) for row in rows):
        return
    rows.sort(key=lambda row: row[x])
    x = "ratio" if x == "standard_errors" and all(known(row, "ratio") for row in rows) else x
    curves = _by_scenario(results, rows)
    series = [quantity.series(label, [row[x] for row in own], own) for label, own in curves.items()]
    across, up = Scale(say(f"sensitivity.{x}")), Scale(say("common.share_of_cases"), percent=True)
    panels = [Panel(series, across, up)]
    if name == "leave_out":  # its bands are too narrow to show on a common scale
        panels = [Panel([replace(one, name="")], across, up, one.name, from_zero=False) for one in series[:2]]
    first = next(iter(curves.values()))
    alt = say("common.runs_from", low=quantity.words(results, first[0]), high=quantity.words(results, first[-1]))
    yield figure(
        file_name(keys["risk"], name.replace("_", "-")),
        _caption(results, name, keys),
        alt,
        Lines(panels, 1.75),
        rows,
        note,
    )
    places = sorted({0, len(first) // 2, len(first) - 1})
    header = [f"{say(f'sensitivity.{x}')}: {results.numbers.plain(first[place][x], 3)}" for place in places]
    body: list[list[Cell | str]] = [
        [label, *(quantity.alike(rows).cell(results, own[place]) for place in places)]
        for label, own in curves.items()
        if len(own) == len(first)
    ]
    yield Table(_caption(results, name, keys), [say("common.scenario"), *header], body, note)


def _parameter(results: Results, keys: Row) -> Iterator[Block]:
    note = results.say("sensitivity.parameter_note", level=level_of_confidence(results))
    return _curves(results, "parameter", keys, "standard_errors", FRACTION, note)


def _leave_out(results: Results, keys: Row) -> Iterator[Block]:
    return _curves(results, "leave_out", keys, "removed", MEAN, results.say("sensitivity.leave_out_note"))


def _scenarios(results: Results, keys: Row) -> Iterator[Figure]:
    rows, say, numbers = results.rows("sensitivity_scenarios", **keys), results.say, results.numbers
    estimates = [row["estimate"] for row in rows if known(row, "estimate")]
    if not estimates:
        return
    table = pd.DataFrame(rows).drop_duplicates(["scale", "shift"])
    grid = table.pivot(index="scale", columns="shift", values="estimate")
    grid = grid.iloc[:: -(-len(grid.index) // MOST_STEPS), :: -(-len(grid.columns) // MOST_STEPS)]
    chart = HeatMap(
        grid.to_numpy(float),
        [numbers.plain(scale, 3) for scale in grid.index],
        [numbers.plain(shift, 3) for shift in grid.columns],
        say("sensitivity.scale"),
        exposure_scale(results, keys["risk"], say("sensitivity.shift")).title,
    )
    low, high = (numbers.fixed(end(estimates), 1, percent=True) for end in (min, max))
    alt, note = say("common.runs_from", low=low, high=high), say("sensitivity.scenarios_note")
    yield figure(file_name(keys["risk"], "heat-map"), _caption(results, "scenarios", keys), alt, chart, rows, note)
