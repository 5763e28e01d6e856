"""A map whose areas are shaded by their values, in a few classes of equal width."""

from __future__ import annotations

import math
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any

import numpy as np

from burdenflow.report.charts.common import LINE, MUTED, TEXT, WIDTH, Scale, lines_in, wrap
from burdenflow.report.charts.forest import Forest
from burdenflow.report.charts.sheet import Ruler, Sheet, extent, round_ticks, widest, width_of
from burdenflow.report.edition import Edition

if TYPE_CHECKING:
    from matplotlib.figure import Figure as Canvas

    from burdenflow.report.base_map import BaseMap

WITHHELD, MISSING = "xxxxxx", "//////"
MOST_CLASSES = 7
LEAST_WIDTH, LEAST_PLOT = 1.5, 1.4  # for a map and a ranking side by side
KEY = 0.14  # the height of the legend's boxes


@dataclass(frozen=True)
class Choropleth:
    base: BaseMap
    values: Mapping[str, float]  # by level. An area that is absent, or has no finite value, is hatched.
    scale: Scale
    missing_text: str
    withheld_text: str
    withheld: frozenset[str] = field(default_factory=frozenset)  # cross-hatched, whatever their values
    reference: tuple[float, str] | None = None  # a value to mark on the legend, such as the nation's, with its label
    breaks: Sequence[float] = ()  # the classes' limits, from `class_breaks`, where several maps share a legend
    tallest: float = 4.6  # in inches, without the legend
    ranking: Forest | None = None  # drawn beside the map, or under it where its labels are long

    @property
    def has_intervals(self) -> bool:
        return bool(self.ranking and self.ranking.has_intervals)

    def draw(self, canvas: Canvas, edition: Edition) -> None:
        sheet, levels = Sheet(canvas, edition), [shape.level for shape in self.base.shapes]
        shown: dict[str | None, float] = {
            level: self.values[level]
            for level in levels
            if level is not None and level not in self.withheld and math.isfinite(self.values.get(level, math.nan))
        }
        breaks = self._breaks(list(shown.values()))
        colours = class_colours(len(breaks) - 1)
        hatches = {level: WITHHELD if level in self.withheld else MISSING for level in levels if level not in shown}
        top = self._draw_scale(sheet, breaks, colours) if shown else 0.02
        top = self._draw_hatch_keys(sheet, top, set(hatches.values())) + 0.06

        room = min(WIDTH - self.ranking.text_width - LEAST_PLOT, WIDTH / 2.8) if self.ranking else 0
        width = room if room >= LEAST_WIDTH else WIDTH
        inches = min(width / self.base.width, self.tallest / self.base.height)
        corner = (width - inches * self.base.width) / 2, top
        for shape in self.base.shapes:
            rings = [ring[:-1] * inches + corner for ring in shape.rings]
            if shape.level in shown:
                sheet.shapes(rings, colours[class_of(shown[shape.level], breaks)], **_looks())
            else:
                sheet.shapes(rings, "white", **_looks(hatches[shape.level]))
        bottom = top + inches * self.base.height + 0.04
        if self.ranking:
            margin, start = (width + 0.15, top) if width < WIDTH else (0, bottom)
            bottom = max(bottom, self.ranking.draw_on(sheet, margin, start))
        sheet.finish(bottom)

    def _breaks(self, values: list[float]) -> Sequence[float]:
        """The given limits, unless they leave a value out."""
        if self.reference and math.isfinite(self.reference[0]):
            values = [*values, self.reference[0]]
        if len(self.breaks) > 1 and all(self.breaks[0] <= round(value, 12) <= self.breaks[-1] for value in values):
            return self.breaks
        return class_breaks(values)

    def _draw_scale(self, sheet: Sheet, breaks: Sequence[float], colours: list[str]) -> float:
        """A row of boxes with the limits between them. Returns where it ends."""
        title = wrap(self.scale.title, 110)
        top = LINE * lines_in(title) + 0.04 if title else 0.04
        sheet.text(0.01, top / 2, title, color=MUTED)
        labels = [self.scale.label(limit, sheet.edition) for limit in breaks]
        left = width_of(labels[0]) / 2 + 0.02
        step = min(max(widest(labels) + 0.12, 0.5), (WIDTH - widest(labels) - 0.04) / len(colours))
        places = left + step * np.arange(len(breaks))
        if self.reference and math.isfinite(self.reference[0]):
            x = float(Ruler(breaks[0], breaks[-1], places[0], places[-1])(self.reference[0]))
            label = wrap(self.reference[1], 90)
            half = width_of(label) / 2 + 0.02
            sheet.text(min(max(x, half), WIDTH - half), top + LINE * lines_in(label) / 2, label, "center")
            top += LINE * lines_in(label) + 0.08
            sheet.shapes([[(x - 0.04, top - 0.07), (x + 0.04, top - 0.07), (x, top)]], TEXT)
        for x, colour in zip(places, colours, strict=False):
            sheet.boxes([(x, top, x + step, top + KEY)], colour, **_looks())
        for x, label in zip(places, labels, strict=True):
            sheet.caption(x, top + KEY + 0.02, label)
        return top + KEY + LINE + 0.08

    def _draw_hatch_keys(self, sheet: Sheet, top: float, used: set[str]) -> float:
        for hatch, text in ((WITHHELD, self.withheld_text), (MISSING, self.missing_text)):
            if hatch in used:
                label = wrap(text, 100)
                sheet.boxes([(0.02, top, 0.3, top + KEY)], "white", **_looks(hatch))
                sheet.text(0.37, top + LINE * lines_in(label) / 2, label)
                top += LINE * lines_in(label) + 0.04
        return top


def class_breaks(values: Iterable[float]) -> list[float]:
    """Round limits, equally spaced, that enclose all the values."""
    low, high = extent([list(values)])
    choices = (round_ticks(low, high, most, around=True) for most in range(MOST_CLASSES, 1, -1))
    return [round(limit, 12) for limit in next(limits for limits in choices if len(limits) <= MOST_CLASSES + 1)]


def class_of(value: float, breaks: Sequence[float]) -> int:
    """A value on a limit belongs to the class above it."""
    return int(np.searchsorted(breaks[1:-1], round(value, 12), side="right"))


def class_colours(count: int) -> list[str]:
    """Yellow through green to blue. Each is darker than the last, so the order holds in grey too."""
    from matplotlib import colormaps
    from matplotlib.colors import to_hex

    return [to_hex(colour) for colour in colormaps["YlGnBu"](np.linspace(0.08, 0.8, count))]


def _looks(hatch: str | None = None) -> dict[str, Any]:
    border = {"edgecolor": TEXT, "linewidth": 0.3, "joinstyle": "round", "snap": False}
    return border | ({"hatch": hatch, "hatchcolor": MUTED, "hatch_linewidth": 0.4} if hatch else {})
