"""Levels of deprivation as bars as wide as their shares of the population, with the line fitted through them."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np

from burdenflow.report.charts.common import GRID, LINE, MUTED, TEXT, WIDTH, Scale, lines_in, wrap
from burdenflow.report.charts.lines import GUTTER, LETTERS_AN_INCH, Series
from burdenflow.report.charts.sheet import Box, Ruler, Sheet, extent, round_ticks, widest
from burdenflow.report.edition import Edition, mix

if TYPE_CHECKING:
    from matplotlib.figure import Figure as Canvas


@dataclass(frozen=True)
class Slope:
    levels: Series  # its name is the panel's title, and its x the levels' ranks
    shares: Sequence[float]
    ends: tuple[float, float]  # of the fitted line, at the ranks 0 and 1
    scale: Scale


@dataclass(frozen=True)
class Slopes:
    panels: Sequence[Slope]
    levels: Sequence[str]  # from the most deprived to the least
    line: str
    axis: str

    @property
    def has_intervals(self) -> bool:
        return any(panel.levels.has_intervals for panel in self.panels)

    def draw(self, canvas: Canvas, edition: Edition) -> None:
        sheet, columns = Sheet(canvas, edition), min(len(self.panels), 2)
        fills = [mix(edition.colour(0), "#ffffff", share) for share in np.linspace(0.3, 0.85, len(self.levels))]
        keys: dict[str, dict[str, object]] = {
            name: {"fill": fill} for name, fill in zip(self.levels, fills, strict=True)
        }
        y = sheet.legend(keys | {self.line: {"colour": edition.colour(1), "linewidth": 1.8}})
        width = (WIDTH - GUTTER * (columns - 1)) / columns
        letters, height = int(width * LETTERS_AN_INCH), 1.25 if len(self.panels) <= columns else 0.95
        for start in range(0, len(self.panels), columns):
            row = self.panels[start : start + columns]
            titles = [(wrap(panel.levels.name, letters), wrap(panel.scale.title, letters)) for panel in row]
            top = y + LINE * max(lines_in(title) + lines_in(unit) for title, unit in titles) + 0.1
            for place, (panel, (title, unit)) in enumerate(zip(row, titles, strict=True)):
                left = place * (width + GUTTER) + 0.01
                sheet.text(left, y + LINE * lines_in(title) / 2, title, strong=True)
                sheet.text(left, y + LINE * (lines_in(title) + lines_in(unit) / 2), unit, color=MUTED)
                _draw_panel(sheet, panel, fills, (left, top, left + width - 0.03, top + height))
            y = top + height + LINE + 0.12
        axis = wrap(self.axis, 100)
        sheet.caption(WIDTH / 2, y - 0.08, axis)
        sheet.finish(y - 0.05 + LINE * lines_in(axis))


def _draw_panel(sheet: Sheet, panel: Slope, fills: Sequence[str], box: Box) -> None:
    left, top, right, bottom = box
    levels = panel.levels
    ticks = round_ticks(*extent([levels.y, levels.lower, levels.upper, panel.ends, 0]), 5, around=True)
    up, labels = Ruler(ticks[0], ticks[-1], bottom, top), [panel.scale.label(tick, sheet.edition) for tick in ticks]
    left += widest(labels) + 0.1
    across = Ruler(0, 1, left, right)
    for tick, label in zip(ticks, labels, strict=True):
        sheet.text(left - 0.09, up(tick), label, "right", color=MUTED)
    sheet.strokes([(left, y, right, y) for y in up(ticks)], GRID)
    x, halves = across(levels.x), np.asarray(panel.shares) * (right - left) / 2
    for middle, half, y, fill in zip(x, halves, up(levels.y), fills, strict=True):
        if np.isfinite(middle + half + y):
            sheet.boxes([(middle - half, y, middle + half, up(0))], fill, edgecolor="white", linewidth=0.8)
    sheet.strokes([(left, up(0), right, up(0))], MUTED)
    sheet.line([left, right], up(panel.ends), sheet.edition.colour(1), linewidth=1.8, solid_capstyle="butt")
    limits = np.column_stack([x, up(levels.lower), x, up(levels.upper)])
    sheet.strokes(limits[np.isfinite(limits).all(axis=1)], TEXT, 1.1)
    for rank, side in ((0, "left"), (0.5, "center"), (1, "right")):
        sheet.text(across(rank), bottom + 0.11, Scale(percent=True).label(rank, sheet.edition), side, color=MUTED)
