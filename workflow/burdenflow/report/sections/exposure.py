"""A risk's exposure in words. Part of the risk's chapter."""

import math
import re
from collections.abc import Iterator

from burdenflow.report.blocks import Block, Cell, Statements
from burdenflow.report.naming import capital
from burdenflow.report.number_format import precision
from burdenflow.report.quantities import flags_of
from burdenflow.report.results import Results, Row, known
from burdenflow.report.sections.phrases import period
from burdenflow.schema.layouts import ALL


def description(results: Results, risk: str, years: list[str]) -> Iterator[Block]:
    """The exposure in the first and the last survey."""
    say, name, spec = results.say, results.name, results.config.risks[risk]
    items = []
    for year in dict.fromkeys([years[0], years[-1]]):
        rows = [row for row in results.rows("exposures", year=year, risk=risk) if known(row, "mean")]
        if rows:
            text = "; ".join(_exposure_in_words(results, row, len(spec.exposure) > 1) for row in rows)
            if known(rows[0], "n"):
                text = say("risks.among", exposure=text, n=results.numbers.fixed(rows[0]["n"]))
            items.append((say("risks.exposure_in", year=period(year)), Cell(f"{capital(text)}.", "", flags_of(rows))))
    limits = []
    if spec.reference:
        limits.append(
            say("risks.reference", value=say.series(_reference(results, risk, key) for key in spec.reference))
        )
    if spec.direction == "protective":
        limits.append(say("risks.protective"))
    if spec.cap:
        limits.append(say("risks.cap", value=say.series(name.amount(risk, value) for value in spec.cap)))
    if limits:
        items.append((say("risks.compared_with"), Cell(" ".join(limits))))
    if items:
        yield Statements(items)


def _reference(results: Results, risk: str, value: str) -> str:
    spec = results.config.risks[risk]
    by_level = {row["form"] for row in results.rows("relative_risks", risk=risk)} == {"levels"}
    if by_level or not re.fullmatch(r"[-+]?[0-9.]+(e[-+]?[0-9]+)?", value):
        return results.say("page.quoted", text=results.name.level(spec.exposure[0], value))
    return results.name.amount(risk, value)


def _exposure_in_words(results: Results, row: Row, several: bool) -> str:
    numbers, name = results.numbers, results.name
    if row["level"] != ALL:
        return f"{name.level(row['variable'], row['level'])} {numbers.fixed(row['mean'], 1, percent=True)}"
    decimals = max(precision(row["mean"], math.nan, math.nan), 0)
    mean = name.amount(row["risk"], row["mean"], numbers.fixed(row["mean"], decimals))
    text = results.say("risks.mean", mean=mean, sd=numbers.fixed(row["sd"], decimals))
    return f"{name.variable(row['variable'])}: {text}" if several else text
