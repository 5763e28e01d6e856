"""How much the answer depends on the estimator."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace

from burdenflow.config.outcomes import MEASURE_FAMILIES
from burdenflow.report.blocks import Block, Cell, Chapter, Figure, Heading, Paragraph, Statements, Table, file_name
from burdenflow.report.charts.common import Scale
from burdenflow.report.charts.lines import Lines, Panel, Series
from burdenflow.report.naming import capital
from burdenflow.report.number_format import EMPTY
from burdenflow.report.quantities import CASE_FRACTION, FRACTION, Quantity, figure, forest
from burdenflow.report.results import HEADLINE, SMOOTHED, Results, Row, known, like, unique
from burdenflow.report.sections.evidence import histogram
from burdenflow.report.sections.phrases import exposure_scale, interval_note, period, when
from burdenflow.report.sections.sentences import bounds_sentence
from burdenflow.schema.layouts import ALL, PAF

FARTHEST = 10  # standard deviations above the mean exposure, past which an axis shows nothing of use


def chapters(results: Results) -> Iterator[Chapter]:
    blocks: list[Block] = list(_two_fractions(results))
    for risk in results.config.risks:
        if (years := results.years(HEADLINE, risk=risk)) and (content := list(_risk(results, risk, years[-1]))):
            blocks += [Heading(results.name.title("risks", risk)), *content]
    if blocks:
        yield Chapter(
            "comparison", results.say("comparison.title"), [Paragraph(results.say("comparison.lead"), "lead"), *blocks]
        )


def _two_fractions(results: Results) -> Iterator[Block]:
    """The only place where a fraction weighted by cases stands beside the pooled one."""
    say, name, pairs = results.say, results.name, []
    for subject in results.subjects:
        outcome = results.outcomes(subject["risk"], subject["year"])[0]
        keys = like(subject, "year risk scenario") | {"outcome": outcome}
        count = results.row("attributable", measure=subject["measure"], **keys)
        # The pooled fraction must rest on the same ratio as the count.
        families = [family for family, members in MEASURE_FAMILIES.items() if subject["measure"] in members]
        variants = (results.row(HEADLINE, measure=key, **keys) for key in [subject["measure"], *families, ALL])
        if (pooled := next(filter(None, variants), {})) and count:
            pairs.append((count, pooled))
    if not pairs:
        return
    weighted = CASE_FRACTION.alike(count for count, _ in pairs)
    alike = replace(FRACTION, decimals=weighted.decimals)
    body: list[list[Cell | str]] = [
        [
            name.title("risks", count["risk"]),
            capital(name.outcome(pooled)),
            weighted.cell(results, count),
            alike.cell(results, pooled),
        ]
        for count, pooled in pairs
    ]
    methods = say.series(map(name.method, unique((pooled for _, pooled in pairs), "method")))
    yield Heading(say("comparison.two_heading"))
    yield Paragraph(say("comparison.two_text"))
    yield Table(
        say("comparison.two_table", measure=name("measures", pairs[0][0]["measure"]), year=when(results, pairs[0][0])),
        [say("common.risk"), say("common.outcome"), say("risks.case_weighted"), say("risks.pooled")],
        body,
        f"{say('risks.two_totals', method=methods)} {interval_note(results)}",
        labels=2,
    )


def _risk(results: Results, risk: str, year: str) -> Iterator[Block]:
    keys = {"year": year, "risk": risk, "outcome": results.outcomes(risk, year)[0], "scenario": PAF, "measure": ALL}
    if not (main := next(iter(results.broadest(HEADLINE, **keys)), None)):
        return

    def same_cell(table: str, **keys: str) -> list[Row]:
        return [row for row in results.broadest(table, **keys) if all(row[key] == main[key] for key in results.groups)]

    rows = sorted(same_cell("fractions", **keys), key=lambda row: row["method"] != main["method"])
    if main["method"] == SMOOTHED and len(rows) > 1:  # for the whole population, it repeats a direct estimate
        rows = sorted(rows[1:], key=lambda row: not math.isclose(row["estimate"], main["estimate"], rel_tol=1e-8))
    bounds = [row for row in same_cell("bounds", **keys) if known(row, "lower") and known(row, "upper")]
    words = {"risk": results.name("risks", risk), "outcome": results.name.outcome(main), "year": period(year)}
    if len(rows) > 1:
        fits = {row["method"]: row for row in same_cell("fits", year=year, risk=risk)}
        yield from _spread(results, rows, words)
        yield _table(results, rows, fits, words)
    if bounds:
        yield Statements([(results.say("comparison.bounds"), bounds_sentence(results, row)) for row in bounds])
    if len(rows) > 2:
        yield _forest(results, rows, words)
    yield from _distribution(results, main, words)
    yield from _truncation(results, main, words)


def _finely(rows: list[Row]) -> Quantity:
    """With a decimal at least, since the methods differ by less than their intervals."""
    return replace(FRACTION, decimals=max(FRACTION.alike(rows).decimals or 0, 1))


def _spread(results: Results, rows: list[Row], words: dict[str, str]) -> Iterator[Paragraph]:
    estimates = [row["estimate"] for row in rows if known(row, "estimate")]
    if len(estimates) > 2:
        low, high = (results.numbers.fixed(end(estimates), 1, percent=True) for end in (min, max))
        method = results.name.method(rows[0]["method"])
        yield Paragraph(results.say("comparison.spread", low=low, high=high, method=method, **words))


def _table(results: Results, rows: list[Row], fits: dict[str, Row], words: dict[str, str]) -> Table:
    say, numbers, main = results.say, results.numbers, rows[0]
    columns: dict[str, Sequence[Cell | str]] = {
        say("comparison.method"): [capital(results.name.method(row["method"])) for row in rows],
        say("comparison.parameters"): [_parameters(results, fits.get(row["method"], {})) for row in rows],
        say("comparison.paf"): [_finely(rows).cell(results, row) for row in rows],
        say("comparison.difference"): ["", *(_difference(results, row, main) for row in rows[1:])],
    }
    for column, decimals in [("aic", 0), ("kolmogorov", 3)]:
        found = [fits.get(row["method"], {}) for row in rows]
        columns[say(f"comparison.{column}")] = [
            numbers.fixed(fit[column], decimals) if known(fit, column) else "" for fit in found
        ]
    columns = {title: cells for title, cells in columns.items() if any(cells)}
    note = f"{say('comparison.note', method=results.name.method(main['method']))} {interval_note(results)}"
    if say("comparison.kolmogorov") in columns:
        note += " " + say("comparison.fit_note")
    body = list(zip(*columns.values(), strict=True))
    return Table(
        say("comparison.table", **words), list(columns), body, note, 1 + (say("comparison.parameters") in columns)
    )


def _difference(results: Results, row: Row, main: Row) -> str:
    if not known(row, "estimate") or not known(main, "estimate") or not main["estimate"]:
        return EMPTY
    return results.numbers.fixed((row["estimate"] - main["estimate"]) / abs(main["estimate"]), 1, True, signed=True)


def _parameters(results: Results, fit: Row) -> str:
    if not known(fit, "value_1"):
        return ""
    name, plain = results.name, results.numbers.plain
    if known(fit, "truncate_at"):
        return results.say("comparison.cut_at", bound=plain(fit["truncate_at"]))
    parts = [
        f"{name('parameters', fit[f'parameter_{place}'])}\u00a0{plain(fit[f'value_{place}'], 3)}" for place in "12"
    ]
    if known(fit, "zero_share") and fit["zero_share"]:
        parts.append(f"{name('parameters', 'zeros')}\u00a0{plain(fit['zero_share'], 2, percent=True)}")
    return "; ".join(parts)


def _forest(results: Results, rows: list[Row], words: dict[str, str]) -> Figure:
    points = [
        _finely(rows).point(results, row, capital(results.name.method(row["method"])), strong=row is rows[0])
        for row in rows
    ]
    scale, note = Scale(results.say("comparison.axis"), percent=True), results.say("comparison.forest_note")
    caption = results.say("comparison.forest", **words)
    return forest(
        file_name(rows[0]["risk"], "methods"), caption, points, rows, scale, note, reference=rows[0]["estimate"]
    )


def _panels(results: Results, rows: list[Row], x: str, y: str) -> dict[str, list[Series]]:
    """A curve for each family, under the title of each kind of fit."""
    panels: dict[str, list[Series]] = {}
    methods = unique(rows, "method")
    for method in methods:
        if method.removesuffix("_truncated") in methods and method.endswith("_truncated"):
            continue  # it lies on top of the untruncated curve
        kind, _, family = method.removesuffix("_truncated").partition("_")
        own = sorted((row[x], row[y]) for row in rows if row["method"] == method)
        name = results.name.title("families", family or kind)
        panels.setdefault(results.name.title("fits", kind), []).append(Series(name, *zip(*own, strict=True)))
    return panels


def _distribution(results: Results, main: Row, words: dict[str, str]) -> Iterator[Figure]:
    say, keys = results.say, like(main, "year risk")
    curves = results.rows("densities", **keys)
    if not curves:
        return
    bars, bins, right = histogram(results, main["risk"], main["year"])
    heights = [row["density"] for row in bars]
    x, top = exposure_scale(results, main["risk"], say("common.exposure")), 1.45 * max(heights, default=0)
    panels = [
        Panel(series, x, Scale(say("common.density")), title, bins=bins, top=top or None, right=right)
        for title, series in _panels(results, curves, "x", "density").items()
    ]
    words = words | {"risk": results.name.exposure(main["risk"])}
    caption = say("comparison.histogram" if bars else "comparison.densities", **words)
    note = say("comparison.histogram_note") if bars else ""
    yield figure(
        file_name(main["risk"], "distribution"),
        caption,
        say("comparison.histogram_alt"),
        Lines(panels, 1.9),
        bars + curves,
        note,
    )


def _truncation(results: Results, main: Row, words: dict[str, str]) -> Iterator[Figure]:
    say = results.say
    rows = results.rows("truncation", **like(main, "year risk outcome"))
    exposure = results.row("exposures", level=ALL, **like(main, "year risk"))
    if known(exposure, "sd"):
        near = [row for row in rows if row["truncate_at"] <= exposure["mean"] + FARTHEST * exposure["sd"]]
        rows = near if len(unique(near, "truncate_at")) > 1 else rows
    if not any(known(row, "estimate") for row in rows):
        return
    x = exposure_scale(results, main["risk"], say("comparison.bound"))
    panels = [
        Panel(series, x, Scale(say("comparison.paf"), percent=True))
        for series in _panels(results, rows, "truncate_at", "estimate").values()
    ]
    estimates = [row["estimate"] for row in rows if known(row, "estimate")]
    low, high = (results.numbers.fixed(end(estimates), percent=True) for end in (min, max))
    caption, alt = say("comparison.truncation", **words), say("common.runs_from", low=low, high=high)
    yield figure(
        file_name(main["risk"], "truncation"), caption, alt, Lines(panels, 1.7), rows, say("comparison.truncation_note")
    )
