"""A table of shares, each shaded by its size, with a blank where a row and a column have nothing to do."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING

from burdenflow.report.charts.common import GRID, LINE, TEXT, WIDTH, lines_in, wrap
from burdenflow.report.charts.sheet import Sheet, widest
from burdenflow.report.edition import Edition, mix

if TYPE_CHECKING:
    from matplotlib.figure import Figure as Canvas


@dataclass(frozen=True)
class Matrix:
    rows: Sequence[str]
    columns: Sequence[str]
    cells: Mapping[tuple[int, int], tuple[float, str]]  # by row and column: the value, and how it is printed

    def draw(self, canvas: Canvas, edition: Edition) -> None:
        sheet, labels = Sheet(canvas, edition), [wrap(label, 34) for label in self.rows]
        left = widest(labels) + 0.12
        width = (WIDTH - left) / len(self.columns)
        y = self._write_columns(sheet, left, width)
        largest = max((abs(value) for value, _ in self.cells.values() if math.isfinite(value)), default=0) or 1
        size = min(9, 9 * (width - 0.05) / widest([text for _, text in self.cells.values()]))
        rules = [y]
        for row, label in enumerate(labels):
            height = LINE * lines_in(label) + (0.1 if len(labels) < 12 else 0.02)
            sheet.text(0.01, y + height / 2, label)
            for column in range(len(self.columns)):
                if cell := self.cells.get((row, column)):
                    x, (fill, ink) = left + column * width, shade(cell[0] / largest, edition)
                    sheet.boxes([(x + 0.01, y + 0.01, x + width - 0.01, y + height - 0.01)], fill)
                    sheet.text(x + width / 2, y + height / 2, cell[1], "center", color=ink, size=size)
            rules.append(y := y + height)
        sheet.strokes([(0, rule, WIDTH, rule) for rule in rules], GRID)
        sheet.finish(y + 0.04)

    def _write_columns(self, sheet: Sheet, left: float, width: float) -> float:
        """Level where every word fits its column, and upright otherwise. Returns their height."""
        upright = widest([word for title in self.columns for word in title.split()], True) > width - 0.06
        lines = max(int(width / LINE), 1)
        titles = [
            wrap(title, max(16, round(1.5 * len(title) / lines)) if upright else int(width * 15))
            for title in self.columns
        ]
        height = (widest(titles, True) if upright else LINE * max(map(lines_in, titles))) + 0.08
        for column, title in enumerate(titles):
            x = left + (column + 0.5) * width
            sheet.text(
                x,
                height - 0.05,
                title,
                "center",
                True,
                va="bottom",
                rotation=90 * upright,
                ma="left" if upright else "center",
            )
        return height


def shade(depth: float, edition: Edition) -> tuple[str, str]:
    """The fill and the text's colour for a value from -1 to 1. No middle shades, on which neither text can be read."""
    depth = depth if math.isfinite(depth) else 0
    dark = depth > 0.55
    fill = mix("#ffffff", edition.colour(1) if depth < 0 else edition.ink, 0.04 + 0.76 * abs(depth) + 0.2 * dark)
    return fill, "white" if dark else TEXT
