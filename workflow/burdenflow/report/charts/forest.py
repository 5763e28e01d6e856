"""One estimate a row, with its interval drawn and printed."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np

from burdenflow.report.charts.common import GRID, LINE, MUTED, TEXT, WIDTH, Scale, lines_in, wrap
from burdenflow.report.charts.sheet import DASHED, Ruler, Sheet, extent, round_ticks, widest
from burdenflow.report.edition import Edition, mix

if TYPE_CHECKING:
    from matplotlib.figure import Figure as Canvas

GAP, INDENT = 0.18, 0.11
LABEL_LETTERS = 38
PALENESS = (0.25, 0.3, 0.6, 0.3, 0.5)  # keeps stacked bars apart in grey
REST = "#c9d0d6"


@dataclass(frozen=True)
class Point:
    label: str
    estimate: float
    lower: float
    upper: float
    text: str  # printed beside the row
    section: str = ""
    strong: bool = False
    parts: Sequence[float] = ()  # stacked as bars, in the order of the forest's `parts`
    flags: Sequence[str] = ()


@dataclass(frozen=True)
class Forest:
    points: Sequence[Point]
    scale: Scale
    bars: bool = False
    reference: float | None = None
    parts: Sequence[str] = ()
    has_rest: bool = False  # the last part is what the others leave, and is grey

    @property
    def has_intervals(self) -> bool:
        return any(point.lower < point.upper for point in self.points)

    def draw(self, canvas: Canvas, edition: Edition) -> None:
        sheet = Sheet(canvas, edition)
        sheet.finish(self.draw_on(sheet))

    def draw_on(self, sheet: Sheet, margin: float = 0, top: float = 0) -> float:
        """To the right of a margin. Returns where it ends."""
        edition = sheet.edition
        colours = [mix(edition.colour(at), "#ffffff", PALENESS[at % len(PALENESS)]) for at in range(len(self.parts))]
        colours = [*colours[:-1], REST] if self.has_rest else colours
        top += sheet.legend({name: {"fill": colour} for name, colour in zip(self.parts, colours, strict=True)})
        rows, left, right, bottom = self._write_rows(sheet, top, margin)
        across = Ruler(*self.limits(), left, right)
        height = self._draw_axis(sheet, across, top, bottom)
        for index, colour in enumerate(colours):
            ends = [across(_stacked(point.parts, index)) for point in self.points]
            boxes = [(a, y - 0.075, b, y + 0.075) for y, (a, b) in zip(rows, ends, strict=True) if abs(b - a) > 0]
            sheet.boxes(boxes, colour, edgecolor="white", linewidth=0.5)
        self._draw_estimates(sheet, across, rows)
        if across.low <= 0 <= across.high:
            sheet.strokes([(across(0), top, across(0), bottom)], MUTED, 0.8)
        if self.reference is not None and across.low <= self.reference <= across.high:
            x = across(self.reference)
            sheet.strokes([(x, top, x, bottom)], MUTED, 0.7, linestyle=DASHED)
        return height

    @property
    def text_width(self) -> float:
        """The inches that the labels and values take."""
        labels = [wrap(text, LABEL_LETTERS) for point in self.points for text in (point.label, point.section)]
        return INDENT + widest(labels, True) + widest([wrap(point.text, 48) for point in self.points]) + 2 * GAP

    def limits(self) -> tuple[float, float]:
        """Bars start at zero. Dots fill the width, and one far from the rest becomes an arrow at the edge."""
        values = np.array([(point.estimate, point.lower, point.upper) for point in self.points])
        stacks = [_stacked(point.parts, index) for point in self.points for index in range(len(point.parts))]
        low, high = extent([values, stacks, self.reference, 0 if self.bars or self.parts else None])
        known = values[np.isfinite(values[:, 0])]
        if not self.bars and not self.parts and len(known) > 4:
            first, last = np.quantile(np.nanmin(known, axis=1), 0.25), np.quantile(np.nanmax(known, axis=1), 0.75)
            # Without intervals, the middle half is too narrow a yardstick.
            if reach := (2 if self.has_intervals else 6) * (last - first):
                low, high = max(low, first - reach), min(high, last + reach)
        margin = (high - low) * 0.03
        return low - margin * (low != 0), high + margin

    def _write_rows(self, sheet: Sheet, y: float, margin: float) -> tuple[list[float], float, float, float]:
        """Labels at the left edge and values at the right. Returns each row's place, and the room between them."""
        rows: list[float] = []
        section, left, right = "", 0.0, 0.25
        padding = 0.07 if self.bars or self.parts else 0.03 if len(self.points) < 25 else 0.005
        for point in self.points:
            if point.section != section:
                section, heading = point.section, wrap(point.section, LABEL_LETTERS)
                y += 0.06 if rows else 0
                if heading:
                    sheet.text(margin + 0.01, y + 0.03 + LINE * lines_in(heading) / 2, heading, strong=True)
                    y, left = y + LINE * lines_in(heading) + 0.04, max(left, widest([heading], True))
            label, value, indent = wrap(point.label, LABEL_LETTERS), wrap(point.text, 48), INDENT if section else 0.01
            height = LINE * max(lines_in(label), lines_in(value)) + padding
            rows.append(y + height / 2)
            sheet.text(margin + indent, rows[-1], label, strong=point.strong)
            sheet.text(WIDTH - 0.02, rows[-1], value, "right", point.strong)
            left, right = max(left, indent + widest([label], point.strong)), max(right, widest([value], point.strong))
            y += height
        return rows, margin + left + GAP, WIDTH - right - GAP, y + 0.04

    def _draw_axis(self, sheet: Sheet, across: Ruler, top: float, bottom: float) -> float:
        room, edition = across.end - across.start, sheet.edition
        rough = [self.scale.label(tick, edition) for tick in round_ticks(across.low, across.high, 7)]
        ticks = round_ticks(across.low, across.high, min(max(int(room / (widest(rough) + 0.25)), 1), 7))
        sheet.strokes([(x, top, x, bottom) for x in across(ticks)], GRID)
        sheet.strokes([(across.start, bottom, across.end, bottom)], MUTED)
        for tick in ticks:
            sheet.caption(across(tick), bottom + 0.03, self.scale.label(tick, edition))
        title = wrap(
            self.scale.title, round(min(across.start + across.end, 2 * WIDTH - across.start - across.end) * 15)
        )
        sheet.caption((across.start + across.end) / 2, bottom + 0.04 + LINE, title)
        return bottom + 0.07 + LINE * (1 + lines_in(title))

    def _draw_estimates(self, sheet: Sheet, across: Ruler, rows: list[float]) -> None:
        colour = TEXT if self.bars or self.parts else sheet.edition.ink
        known = [(y, point) for y, point in zip(rows, self.points, strict=True) if math.isfinite(point.estimate)]

        def place(value: float) -> float:
            return across(np.clip(value, across.low, across.high))

        for strong in (False, True) if self.bars and not self.parts else ():
            bars = [(place(0), y - 0.07, place(p.estimate), y + 0.07) for y, p in known if p.strong == strong]
            sheet.boxes(bars, mix(sheet.edition.colour(0), "#ffffff", 0.3 if strong else 0.55))
        limits = [(place(p.lower), y, place(p.upper), y) for y, p in known if math.isfinite(p.upper - p.lower)]
        sheet.strokes(limits, colour, 1.1)
        marks: dict[str, list[tuple[float, float]]] = {}
        for y, point in known:
            # With parts on both sides of zero, no bar ends at the estimate.
            if (not self.bars or min(point.parts, default=0) < -1e-6) and across.low <= point.estimate <= across.high:
                marks.setdefault("D" if point.strong or self.parts else "o", []).append((place(point.estimate), y))
            if np.fmin(point.estimate, point.lower) < across.low:
                marks.setdefault("<", []).append((across.start, y))
            if np.fmax(point.estimate, point.upper) > across.high:
                marks.setdefault(">", []).append((across.end, y))
        for marker, places in marks.items():
            xs, ys = zip(*places, strict=True)
            sheet.line(xs, ys, colour, linestyle="none", marker=marker, mec="white", mew=0.5, ms=6)


def _stacked(parts: Sequence[float], index: int) -> tuple[float, float]:
    """Where a part starts and ends: positive parts stack to the right of zero, and negative ones to the left."""
    start = sum(part for part in parts[:index] if (part < 0) == (parts[index] < 0))
    return start, start + parts[index]
