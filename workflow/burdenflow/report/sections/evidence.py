"""How the risk of disease changes with exposure. Part of the risk's chapter."""

import itertools
from collections.abc import Iterator

from burdenflow.report.blocks import Figure, file_name
from burdenflow.report.charts.common import Scale
from burdenflow.report.charts.lines import Bins, Lines, Panel
from burdenflow.report.naming import capital
from burdenflow.report.quantities import RATIO, Quantity, figure, forest
from burdenflow.report.results import Results, Row, known, largest_first, unique
from burdenflow.report.sections.phrases import cut_note, exposure_scale, interval_note, period
from burdenflow.report.sections.ratio_table import ratios_note
from burdenflow.schema.layouts import ALL

CURVE = Quantity("rr", decimals=2)
MOST_PANELS, MOST_CURVES, MOST_RATIOS = 6, 3, 14
BULK = 0.995  # a long, empty tail would squeeze everybody else into a corner


def blocks(results: Results, risk: str, year: str) -> Iterator[Figure]:
    yield from _curves(results, risk, year)
    yield from _levels(results, risk, year)


def histogram(
    results: Results, risk: str, year: str, backdrop: bool = False
) -> tuple[list[Row], Bins | None, float | None]:
    """The exposure's bars as rows and for a chart, and where the axis should end."""
    bars = sorted(results.rows("histograms", year=year, risk=risk), key=lambda row: row["bin_from"])
    if not bars:
        return [], None, None
    edges = [row["bin_from"] for row in bars] + [bars[-1]["bin_to"]]
    name = results.say("evidence.people" if backdrop else "comparison.observed")
    return bars, Bins(name, edges, [row["density"] for row in bars], backdrop), _quantile(bars, BULK)


def _quantile(bars: list[Row], share: float) -> float | None:
    """The end of the first bar below which lies more than this share of people."""
    below = itertools.accumulate(row["share"] for row in bars)
    return next((row["bin_to"] for row, held in zip(bars, below, strict=True) if held > share), None)


def _variant(results: Results, row: Row) -> str:
    """Whom and what a ratio is for, where it is not for all."""
    parts = [results.name("measures", row["measure"])] if row["measure"] != ALL else []
    return "; ".join(parts + results.name.applies_to(row["applies_to"]))


def _curves(results: Results, risk: str, year: str) -> Iterator[Figure]:
    say, name = results.say, results.name
    every = sorted(
        (row for row in results.rows("risk_curves", year=year, risk=risk) if known(row, "rr")), key=lambda row: row["x"]
    )
    outcomes = [outcome for outcome in results.outcomes(risk, year) if outcome in unique(every, "outcome")]
    bars, bins, right = histogram(results, risk, year, backdrop=True)
    x, panels, shown, alt, thinned = exposure_scale(results, risk, say("common.exposure")), [], [], [], False
    for outcome in outcomes[:MOST_PANELS]:
        curves: dict[tuple[str, str], list[Row]] = {}
        for row in (row for row in every if row["outcome"] == outcome):
            curves.setdefault((row["measure"], row["applies_to"]), []).append(row)
        kept = list(curves.values())
        if len(kept) > MOST_CURVES:
            kept, thinned = [kept[0], kept[len(kept) // 2], kept[-1]], True
        series = [CURVE.series(capital(_variant(results, own[0])), [row["x"] for row in own], own) for own in kept]
        title = name.title("outcomes", outcome)
        panels.append(Panel(series, x, Scale(), title, bins=bins, right=right, level=1))
        shown += [row for own in kept for row in own]
        alt += [_at_typical(results, own, year) + "." for own in kept]
    if not panels:
        return
    note = f"{say('evidence.note', year=period(year)) if bars else ''} {interval_note(results)}".strip()
    note += cut_note(results, len(panels), len(outcomes), "risk_curves")
    note += " " + say("evidence.thinned", count=MOST_CURVES) if thinned else ""
    chart = Lines(panels, 1.7 if len(panels) <= 3 else 1.35, columns=2 if len(panels) == 4 else 3)
    caption = say("evidence.figure", risk=name.title("risks", risk))
    yield figure(file_name(risk, "curve"), caption, " ".join(alt), chart, shown + bars, note, alt[0].removesuffix("."))


def _at_typical(results: Results, curve: list[Row], year: str) -> str:
    """The curve at its published point nearest the mean exposure."""
    mean = results.row("exposures", year=year, risk=curve[0]["risk"], level=ALL)
    aim = mean["mean"] if known(mean, "mean") else curve[len(curve) // 2]["x"]
    row = min(curve, key=lambda row: abs(row["x"] - aim))
    amount = results.name.amount(row["risk"], row["x"], results.numbers.plain(row["x"], 3))
    return results.say("evidence.at", amount=amount, outcome=_outcome(results, row), ratio=CURVE.words(results, row))


def _outcome(results: Results, row: Row) -> str:
    variant = _variant(results, row)
    return results.name("outcomes", row["outcome"]) + (f" ({variant})" if variant else "")


def _levels(results: Results, risk: str, year: str) -> Iterator[Figure]:
    say, name, order = results.say, results.name, results.outcomes(risk, year)
    every = results.rows("relative_risks", risk=risk, form="levels")
    every = [row for row in every if known(row, "estimate") and row["outcome"] in order]
    every = [row for row in every if row["term"] not in results.config.risks[risk].reference]
    rows = sorted(every, key=lambda row: order.index(row["outcome"]))[:MOST_RATIOS]
    if len(rows) < 2:
        return
    points = [
        RATIO.point(results, row, capital(name.category(risk, row["term"])), capital(_outcome(results, row)))
        for row in rows
    ]
    top = largest_first((row for row in rows if row["outcome"] == rows[0]["outcome"]), "estimate")[0]
    words = {"level": name.category(risk, top["term"]), "outcome": _outcome(results, top)}
    # An odds ratio or a hazard ratio must not be told as "times the risk".
    finding = say("evidence.level", ratio=RATIO.words(results, top), **words) if top["ratio_type"] == "risk" else ""
    note = ratios_note(results, rows)
    if len(rows) < len(every):
        note += " " + say("common.first", shown=len(rows), total=len(every), file="relative_risks.csv")
    caption, scale = say("evidence.figure", risk=name.title("risks", risk)), Scale(say("sensitivity.ratio"))
    yield forest(file_name(risk, "ratios"), caption, points, rows, scale, note, finding, reference=1)
