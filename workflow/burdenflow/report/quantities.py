"""A row's value with its interval, as a table's cell, a sentence's words or a chart's mark."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from typing import Self

import pandas as pd

from burdenflow.report.blocks import Cell, Chart, Figure
from burdenflow.report.charts.common import Scale
from burdenflow.report.charts.forest import Forest, Point
from burdenflow.report.charts.lines import Series
from burdenflow.report.fonts import RAISED
from burdenflow.report.number_format import shared_precision
from burdenflow.report.results import Results, Row, known
from burdenflow.schema.flags import SEPARATOR, Flag


@dataclass(frozen=True)
class Quantity:
    """The columns that hold a value and its limits."""

    value: str
    lower: str = "lower"
    upper: str = "upper"
    percent: bool = False
    signed: bool = False
    finest: int = 1  # the most decimals that one small value may bring on a whole column
    decimals: int | None = None  # by default, as many as each value's interval supports

    def alike(self, rows: Iterable[Row]) -> Self:
        """The same, with one rounding for all these rows: for a table's column, or a figure."""
        if self.decimals is not None:
            return self
        return replace(self, decimals=shared_precision(map(self.numbers, rows), self.percent, self.finest))

    def numbers(self, row: Row) -> tuple[float, float, float]:
        return row.get(self.value, math.nan), row.get(self.lower, math.nan), row.get(self.upper, math.nan)

    def has_interval(self, row: Row) -> bool:
        """Limits that are missing, or equal, say nothing of the error."""
        _, lower, upper = self.numbers(row)
        return lower < upper

    def cell(self, results: Results, row: Row) -> Cell:
        return Cell(
            *results.numbers.estimate(*self.numbers(row), self.percent, self.signed, self.decimals), flags_of([row])
        )

    def words(self, results: Results, row: Row) -> str:
        """The value and its interval, or why there is none."""
        if known(row, self.value):
            return str(self.cell(results, row))
        reasons = [flag for flag in flags_of([row]) if flag in REASONS]
        return results.say(f"flags.{reasons[0]}.label" if reasons else "common.not_estimated")

    def point(self, results: Results, row: Row, label: str, section: str = "", strong: bool = False) -> Point:
        return Point(label, *self.numbers(row), self.words(results, row), section, strong, flags=flags_of([row]))

    def series(self, name: str, x: Sequence[float], rows: Sequence[Row]) -> Series:
        return Series(name, x, *zip(*map(self.numbers, rows), strict=True))


FRACTION = Quantity("estimate", percent=True)
COUNT = Quantity("attributable", finest=0)
CASE_FRACTION = Quantity("fraction", "fraction_lower", "fraction_upper", percent=True)
SHARE_OF_ALL = Quantity("share_of_all", "share_of_all_lower", "share_of_all_upper", percent=True)
GAIN = Quantity("gain", decimals=2)
RATIO = Quantity("estimate", decimals=2)
RATE = Quantity("rate")
CHANGE = Quantity("change", signed=True, finest=0)
# The flags that say why a value is empty.
REASONS = {Flag.WITHHELD, Flag.WITHHELD_TO_PROTECT, Flag.NO_PEOPLE, Flag.NOT_APPLICABLE, Flag.NO_POPULATION}
REASONS |= {Flag.UNDEFINED, Flag.MEAN_CLIPPED, Flag.RISK_VARIES, Flag.NO_FIT, Flag.NO_BURDEN}
REASONS |= {Flag.NO_UNEXPOSED, Flag.NO_CASES}


def flags_of(rows: Iterable[Row]) -> tuple[str, ...]:
    return tuple(dict.fromkeys(flag for row in rows for flag in row.get("flags", "").split(SEPARATOR) if flag))


def figure(
    name: str, caption: str, alt: str, chart: Chart, rows: Sequence[Row], note: str = "", finding: str = ""
) -> Figure:
    """A figure that is saved with the rows that it shows, and explains their flags."""
    return Figure(name, caption, f"{caption}. {alt}", chart, pd.DataFrame(rows), note, flags_of(rows), finding=finding)


def forest(
    name: str,
    caption: str,
    points: Sequence[Point],
    rows: Sequence[Row],
    scale: Scale,
    note: str,
    finding: str = "",
    **looks: object,
) -> Figure:
    """Its alternative text reads out every row, and a raised letter ties each flag to its rows."""
    alt = " ".join(f"{point.section}{', ' if point.section else ''}{point.label}: {point.text}." for point in points)
    marks = dict(zip(flags_of(rows), RAISED, strict=False))
    letters = ("".join(mark for flag, mark in marks.items() if flag in point.flags) for point in points)
    points = [replace(point, text=f"{own} {point.text}".strip()) for own, point in zip(letters, points, strict=True)]
    chart = Forest(points, scale, **looks)  # type: ignore[arg-type]
    return replace(figure(name, caption, alt, chart, rows, note, finding), marks=marks)
