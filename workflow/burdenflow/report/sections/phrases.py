"""Wording and selections that several sections share."""

from collections.abc import Iterable, Sequence

from burdenflow.report.charts.common import Scale
from burdenflow.report.charts.forest import Point
from burdenflow.report.naming import capital
from burdenflow.report.quantities import Quantity
from burdenflow.report.results import Results, Row, known, largest_first, unique
from burdenflow.schema.layouts import ALL

MOST_SERIES, MOST_EMPTY = 6, 3


def level_of_confidence(results: Results) -> str:
    return results.numbers.plain(results.config.interval.level, percent=True)


def interval_note(results: Results) -> str:
    return results.say("common.intervals", level=level_of_confidence(results))


def has_intervals(results: Results) -> bool:
    """Summaries without errors, with exact relative risks, give none."""
    tables = [results.table(name) for name in ("fractions", "attributable", "contingency")]
    tables = [table for table in tables if len(table)]
    return not tables or any((table["lower"] < table["upper"]).any() for table in tables)


def case_note(results: Results) -> str:
    return f"{results.say('common.case_weighted')} {interval_note(results)}"


def pooled_note(results: Results, rows: Iterable[Row]) -> str:
    used = unique(rows, "method")
    used = [method for method in used if method != "given"] or used  # a given fraction is no way of pooling
    methods = results.say.series(map(results.name.method, used))
    return f"{results.say('common.pooled', method=methods)} {interval_note(results)}"


def cut_note(results: Results, shown: int, total: int, table: str) -> str:
    """With a space before it, or '' where nothing was left out."""
    return " " + results.say("common.cut", shown=shown, total=total, file=f"{table}.csv") if shown < total else ""


def period(year: str) -> str:
    return year.replace("-", "–")


def when(results: Results, row: Row) -> str:
    """A count's year, with the survey's where that is another."""
    if known(row, "burden_year") and (counted := f"{row['burden_year']:.0f}") != row["year"]:
        return results.say("common.paired_year", year=counted, survey=period(row["year"]))
    return period(row["year"])


def count_year(results: Results, year: str) -> str:
    """The same, from the survey's year alone."""
    return when(results, results.row("attributable", year=year) or {"year": year})


def year_axis(years: Sequence[str]) -> dict[str, float]:
    """Each survey's place in time: evenly spaced where periods would crowd."""
    if all(len(year) == 4 for year in years):
        return {year: float(year) for year in years}
    return {year: float(place) for place, year in enumerate(years)}


def year_ticks(places: dict[str, float]) -> dict[float, str]:
    return {place: period(year) for year, place in places.items()}


def level_points(
    results: Results, group: str, rows: list[Row], quantity: Quantity, most: int
) -> tuple[list[Point], list[Row]]:
    """A group's levels: in the config's order if few, else ranked; past `most`, only the two ends."""
    heading = results.name.title("groups", group)
    headings = [heading] * len(rows)
    if len(rows) > 8 and not results.config.groups[group].breaks:
        rows = largest_first(rows, quantity.value)
    if len(rows) > most and not results.config.groups[group].breaks:
        ranked = [row for row in rows if known(row, quantity.value)]
        half = most // 2
        parts = {"highest": ranked[:half], "lowest": ranked[-half:]} if len(ranked) > most else {"with_value": ranked}
        empty = rows[len(ranked) :]  # of many, one is enough to bring the reason with it
        parts |= {"without_value": empty} if len(empty) <= MOST_EMPTY else {"one_without_value": empty[:1]}
        words = {"group": heading, "half": half, "total": len(ranked), "empty": len(empty)}
        headings = [results.say(f"common.{key}", **words) for key, part in parts.items() for _ in part]
        rows = [row for part in parts.values() for row in part]
    labels = [capital(results.name.level(group, row[group])) for row in rows]
    return [quantity.point(results, *each) for each in zip(rows, labels, headings, strict=True)], rows


def words_of(results: Results, row: Row) -> dict[str, str]:
    """A count's measure, risk and year, as most texts take them."""
    name = results.name
    return name.measure_words(row["measure"]) | {"risk": name("risks", row["risk"]), "year": when(results, row)}


def counted_outcomes(results: Results, row: Row) -> str:
    """What the total of an `all` row covers."""
    keys = {key: row[key] for key in ("year", "risk", "scenario", "measure")}
    outcomes = [key for key in unique(results.rows("attributable", **keys), "outcome") if key != ALL]
    if len(outcomes) > 4:
        return results.say("common.many_outcomes", count=results.name.number(len(outcomes)))
    return results.say.series(results.name("outcomes", key) for key in outcomes)


def exposure_scale(results: Results, risk: str, title: str) -> Scale:
    unit = results.config.risks[risk].unit
    return Scale(f"{title} ({unit})" if unit else title)
