"""Series against years, levels or a number, in one panel or a grid of them."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import ArrayLike

from burdenflow.report.charts.common import GRID, LINE, MUTED, WIDTH, Scale, lines_in, wrap
from burdenflow.report.charts.sheet import DASHED, Box, Ruler, Sheet, extent, round_ticks, widest
from burdenflow.report.edition import Edition

if TYPE_CHECKING:
    from matplotlib.figure import Figure as Canvas

MARKERS = "osD^vP"
DASHES = ["solid", (0, (4, 1.5)), (0, (1, 1.2)), (0, (5, 1.2, 1, 1.2)), (0, (2, 2)), (0, (8, 2))]
LETTERS_AN_INCH = 15.5
GUTTER = 0.22
GREY = "#89939c"
CROWDED = 80  # with more points than this along a panel, each is drawn finer


@dataclass(frozen=True)
class Series:
    name: str
    x: ArrayLike
    y: ArrayLike
    lower: ArrayLike | None = None
    upper: ArrayLike | None = None

    @property
    def has_intervals(self) -> bool:
        return self.lower is not None and self.upper is not None and bool(np.less(self.lower, self.upper).any())


@dataclass(frozen=True)
class Bins:
    name: str
    edges: ArrayLike
    heights: ArrayLike
    backdrop: bool = False  # drawn to a scale of its own, behind series of another kind


@dataclass(frozen=True)
class Panel:
    """With `ticks`, the series are points with whiskers; without, curves with bands."""

    series: Sequence[Series]
    x: Scale
    y: Scale
    title: str = ""
    ticks: dict[float, str] | None = None
    joined: bool = True
    bins: Bins | None = None
    top: float | None = None
    right: float | None = None
    from_zero: bool = True
    rules: Sequence[float] = ()  # upright dashed lines
    level: float | None = None  # a level dashed line
    holds: Sequence[float] = ()  # values that the y axis must reach, so that it does not magnify noise
    muted: str | None = None  # the name of a series that is grey, so that the others stand out

    def heights(self) -> list[Any]:
        """All that the y axis must hold."""
        values = [self.level, self.holds, self.bins.heights if self.bins and not self.bins.backdrop else None]
        for series in self.series:
            shown = np.asarray(series.x, float) <= (math.inf if self.right is None else self.right)
            values += [np.asarray(y, float)[shown] for y in (series.y, series.lower, series.upper) if y is not None]
        return [*values, 0 if self.from_zero else None]


@dataclass(frozen=True)
class Lines:
    panels: Sequence[Panel]
    height: float = 2.15  # of a row of panels, with a line of title and two of labels
    columns: int = 0  # by default the panels stand in one row
    shared: bool = False  # one y scale for all

    @property
    def has_intervals(self) -> bool:
        return any(series.has_intervals for panel in self.panels for series in panel.series)

    def draw(self, canvas: Canvas, edition: Edition) -> None:
        sheet, columns = Sheet(canvas, edition), min(self.columns or len(self.panels), len(self.panels))
        names = list(dict.fromkeys(series.name for panel in self.panels for series in panel.series))
        names.sort(key=bool)  # a series without a name has the first colour
        keys = {panel.bins.name: {"fill": GRID} for panel in self.panels if panel.bins}
        for panel in self.panels:
            keys |= {series.name: _looks(panel, series.name, names, edition) for series in panel.series}
        y = sheet.legend({name: looks for name, looks in keys.items() if name})
        width = (WIDTH - GUTTER * (columns - 1)) / columns
        for start in range(0, len(self.panels), columns):
            row = self.panels[start : start + columns]
            titles = [wrap(panel.title or panel.y.title, int(width * LETTERS_AN_INCH)) for panel in row]
            top = y + LINE * max(map(lines_in, titles)) + 0.1
            bottom = top + self.height - 0.6
            for place, (panel, title) in enumerate(zip(row, titles, strict=True)):
                left = place * (width + GUTTER) + 0.01
                looks = {} if panel.title else {"color": MUTED}
                sheet.text(left, top - 0.1 - LINE * lines_in(title) / 2, title, strong=bool(panel.title), **looks)
                heights = [each for one in (self.panels if self.shared else [panel]) for each in one.heights()]
                y = max(y, _draw_panel(sheet, panel, names, heights, (left, top, left + width - 0.03, bottom)) + 0.1)
        sheet.finish(y - 0.08)


def _looks(panel: Panel, name: str, names: list[str], edition: Edition) -> dict[str, Any]:
    index = names.index(name)
    looks = {
        "colour": GREY if name == panel.muted else edition.colour(index),
        "linestyle": DASHES[index % len(DASHES)] if panel.joined else "none",
    }
    size = 2.5 if len(panel.ticks or []) > CROWDED else 4.5
    return looks | ({"marker": MARKERS[index % len(MARKERS)], "ms": size} if panel.ticks else {})


def _draw_panel(sheet: Sheet, panel: Panel, names: list[str], heights: list[Any], box: Box) -> float:
    """Returns where its labels end."""
    left, top, right, bottom = box
    low, high = extent(heights)
    low = 0 if -1e-9 < low < 0 else low  # not below zero for a rounding error
    ticks = round_ticks(low, panel.top or high, max(round((bottom - top) / 0.22), 4), around=not panel.top)
    up = Ruler(min(ticks[0], low), panel.top or ticks[-1], bottom, top)
    labels = [panel.y.label(tick, sheet.edition) for tick in ticks]
    left += widest(labels) + 0.1
    for tick, label in zip(ticks, labels, strict=True):
        sheet.text(left - 0.09, up(tick), label, "right", color=MUTED)
    across, box = Ruler(*_span(panel), left, right), (left, top, right, bottom)
    sheet.strokes([(left, y, right, y) for y in up(ticks)], GRID)
    if panel.bins:
        _draw_bins(sheet, panel.bins, across, up, box)
    sheet.strokes([(left, y, right, y) for y in {bottom, up(0) if up.low < 0 < up.high else bottom}], MUTED)
    rules = [(x, top, x, bottom) for x in across(panel.rules) if left <= x <= right]
    rules += [] if panel.level is None else [(left, up(panel.level), right, up(panel.level))]
    sheet.strokes(rules, MUTED, 0.7, linestyle=DASHED)
    for place, series in enumerate(panel.series):
        _draw_series(sheet, panel, place, _looks(panel, series.name, names, sheet.edition), across, up)
    end = _label_x(sheet, panel, across, bottom + 0.06)
    title = wrap(panel.x.title, int((right - left) * LETTERS_AN_INCH))
    sheet.caption((left + right) / 2, end + 0.01, title)
    return end + (LINE * lines_in(title) + 0.01 if title else 0)


def _span(panel: Panel) -> tuple[float, float]:
    if panel.ticks:
        return min(panel.ticks) - _step(panel) / 2, max(panel.ticks) + _step(panel) / 2
    edges = panel.bins.edges if panel.bins and not panel.bins.backdrop else None
    low, high = extent([*(series.x for series in panel.series), edges])
    return low, panel.right if panel.right is not None and low < panel.right < high else high


def _step(panel: Panel) -> float:
    return min(np.diff(sorted(panel.ticks or [])), default=1)


def _draw_bins(sheet: Sheet, bins: Bins, across: Ruler, up: Ruler, box: Box) -> None:
    heights = np.nan_to_num(np.asarray(bins.heights, float))
    if bins.backdrop:
        up = Ruler(0, heights.max() / 0.7 or 1, up.start, up.end)
    outline = np.column_stack([across(np.repeat(bins.edges, 2)), up([0, *np.repeat(heights, 2), 0])])
    sheet.shapes([outline], GRID, box, edgecolor="#9aa3ab", linewidth=0.5)


def _draw_series(sheet: Sheet, panel: Panel, place: int, looks: dict[str, Any], across: Ruler, up: Ruler) -> None:
    series, count = panel.series[place], len(panel.series)
    apart = _step(panel) * min(0.5 / count, 0.07 if panel.joined else 0.16) if panel.ticks else 0
    x = across(np.asarray(series.x, float) + (place - (count - 1) / 2) * apart)
    within = None if panel.ticks else (across.start, up.end, across.end, up.start)  # a marker near zero stays whole
    if series.lower is not None and series.upper is not None:
        limits = np.column_stack([x, up(series.lower), x, up(series.upper)])
        known = np.isfinite(limits).all(axis=1)
        if panel.ticks:
            sheet.strokes(limits[known], looks["colour"], 0.5 if len(panel.ticks) > CROWDED else 1.1)
        else:  # a band breaks where there are no limits
            runs = np.split(limits[known], np.flatnonzero(np.diff(np.flatnonzero(known)) > 1) + 1)
            sheet.shapes([np.vstack([run[:, :2], run[::-1, 2:]]) for run in runs], looks["colour"], within, alpha=0.2)
    sheet.line(x, up(series.y), within=within, **looks)


def _label_x(sheet: Sheet, panel: Panel, across: Ruler, top: float) -> float:
    """Where labels would crowd, years are thinned out and levels stand upright. Returns where they end."""
    room = across.end - across.start
    if not panel.ticks:
        rough = [panel.x.label(tick, sheet.edition) for tick in round_ticks(across.low, across.high, 8)]
        for tick in round_ticks(across.low, across.high, min(max(int(room / (widest(rough) + 0.2)), 1), 8)):
            label = panel.x.label(tick, sheet.edition)
            sheet.strokes([(across(tick), top - 0.06, across(tick), top - 0.025)], MUTED)
            sheet.caption(min(across(tick), WIDTH - 0.01 - widest([label]) / 2), top, label)
        return top + LINE
    gap = _step(panel) * room / (across.high - across.low)
    labels = {place: wrap(label, max(int(gap * LETTERS_AN_INCH), 9)) for place, label in panel.ticks.items()}
    needed = widest(list(labels.values())) + 0.06
    if needed > gap and not panel.joined:
        labels = {place: wrap(label, 16 if gap > 3 * LINE else 40) for place, label in panel.ticks.items()}
        shrink = 1 if gap >= 0.13 else 0.8
        for place in sorted(labels)[:: math.ceil(0.13 * shrink / gap)]:
            sheet.text(across(place), top, labels[place], "center", color=MUTED, rotation=90, va="top", size=9 * shrink)
        return top + shrink * widest(list(labels.values())) + 0.03
    last = math.inf
    for place in sorted(labels, reverse=True):
        if last - across(place) >= needed - 1e-9:
            last = across(place)
            sheet.caption(min(last, WIDTH - needed / 2), top, labels[place])
    return top + LINE * max(map(lines_in, labels.values()))
