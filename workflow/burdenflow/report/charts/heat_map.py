"""A grid of values, each shaded and printed."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np

from burdenflow.report.charts.common import lay_out, wrap
from burdenflow.report.charts.matrix import shade
from burdenflow.report.edition import Edition

if TYPE_CHECKING:
    from matplotlib.figure import Figure as Canvas


@dataclass(frozen=True)
class HeatMap:
    fractions: np.ndarray  # rows × columns
    rows: Sequence[str]
    columns: Sequence[str]
    row_title: str
    column_title: str

    def draw(self, canvas: Canvas, edition: Edition) -> None:
        axes = canvas.subplots()
        largest = np.nanmax(np.abs(self.fractions), initial=1e-12)
        colours = []
        for (row, column), value in np.ndenumerate(self.fractions):
            fill, ink = shade(value / largest, edition)
            colours.append(fill)
            text = edition.numbers.fixed(value, 1, percent=True)
            axes.text(column, row, text, ha="center", va="center", color=ink)
        rows, columns = np.indices(self.fractions.shape)
        axes.bar(columns.ravel(), 0.94, 0.98, rows.ravel() - 0.47, color=colours)
        axes.set_xticks(range(len(self.columns)), self.columns)
        axes.set_yticks(range(len(self.rows)), self.rows)
        axes.set(xlabel=wrap(self.column_title, 90), ylabel=wrap(self.row_title, 22))
        axes.set(xlim=(-0.5, len(self.columns) - 0.5), ylim=(-0.5, len(self.rows) - 0.5))
        axes.spines["bottom"].set_visible(False)
        axes.tick_params(length=0)
        lay_out(canvas, edition, max(0.55 + 0.24 * len(self.rows), 1.5))
