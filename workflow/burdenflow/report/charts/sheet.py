"""A figure as a sheet of paper: text, lines and shapes, placed in inches from its top left corner.

The charts lay themselves out on a sheet. That is several times quicker than matplotlib's axes and layout engine.
"""

from __future__ import annotations

import functools
import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import ArrayLike

from burdenflow.report.charts.common import LINE, MUTED, TEXT, WIDTH, footer, lines_in, wrap
from burdenflow.report.edition import Edition

if TYPE_CHECKING:
    from matplotlib.figure import Figure as Canvas

DASHED = (0, (3, 2))
Box = tuple[float, float, float, float]  # left, top, right, bottom


class Sheet:
    def __init__(self, canvas: Canvas, edition: Edition) -> None:
        from matplotlib.transforms import Affine2D

        self.canvas, self.edition = canvas, edition
        self._from_top = Affine2D().scale(1, -1)
        self._inches = self._from_top + canvas.dpi_scale_trans

    def finish(self, height: float) -> None:
        """Cut the sheet to this height."""
        height += footer(self.edition)
        self.canvas.set_figheight(height)
        self._from_top.translate(0, height)

    def text(self, x: float, y: float, text: str, side: str = "left", strong: bool = False, **looks: Any) -> None:
        """Centred on `y`."""
        looks = {"va": "center_baseline" if lines_in(text) == 1 else "center", "color": TEXT} | looks
        if text:
            self.canvas.text(x, y, text, transform=self._inches, ha=side, weight=600 if strong else 400, **looks)

    def line(self, x: ArrayLike, y: ArrayLike, colour: str, within: Box | None = None, **looks: Any) -> None:
        from matplotlib.lines import Line2D

        self._add(Line2D(np.asarray(x), np.asarray(y), color=colour, **looks), within)

    def strokes(self, ends: Iterable[Box], colour: str, width: float = 0.6, **looks: Any) -> None:
        """Separate straight lines, each from (x, y) to (x, y)."""
        points = np.array([(x0, y0, x1, y1, np.nan, np.nan) for x0, y0, x1, y1 in ends]).reshape(-1, 2)
        if len(points):
            self.line(points[:, 0], points[:, 1], colour, linewidth=width, solid_capstyle="butt", **looks)

    def shapes(self, outlines: Iterable[ArrayLike], colour: str, within: Box | None = None, **looks: Any) -> None:
        from matplotlib.patches import PathPatch
        from matplotlib.path import Path

        closed = [np.vstack([corners, corners[:1]]) for each in outlines if len(corners := np.asarray(each))]
        if closed:
            path = Path.make_compound_path(*(Path(corners, closed=True) for corners in closed))
            self._add(PathPatch(path, facecolor=colour, **{"linewidth": 0} | looks), within)

    def boxes(self, boxes: Iterable[Box], colour: str, **looks: Any) -> None:
        self.shapes(([(x0, y0), (x1, y0), (x1, y1), (x0, y1)] for x0, y0, x1, y1 in boxes), colour, **looks)

    def legend(self, keys: dict[str, dict[str, Any]]) -> float:
        """A legend across the top, of lines or, for a key with a `fill`, of boxes. Returns its height."""
        x = top = depth = 0.0
        for name, looks in keys.items():
            label, key = wrap(name, 100), 0.13 if "fill" in looks else 0.26
            if x and x + key + 0.1 + width_of(label) > WIDTH:
                x, top, depth = 0, top + depth, 0
            depth, y = max(depth, LINE * lines_in(label) + 0.02), top + LINE * lines_in(label) / 2 + 0.01
            if "fill" in looks:
                self.boxes([(x + 0.01, y - 0.055, x + key, y + 0.055)], looks["fill"])
            else:
                self.line([x + 0.01, x + key / 2, x + key], [y] * 3, markevery=[1], **looks)
            self.text(x + key + 0.06, y, label)
            x += key + 0.24 + width_of(label)
        return top + depth + 0.06 if keys else 0.02

    def caption(self, x: float, top: float, text: str) -> None:
        """An axis's labels or title, centred on `x` and hanging from `top`."""
        self.text(x, top + LINE * lines_in(text) / 2, text, "center", color=MUTED)

    def _add(self, artist: Any, within: Box | None) -> None:
        from matplotlib.transforms import Bbox, TransformedBbox

        artist.set(transform=self._inches, zorder=1)  # so that what comes later lies on top
        self.canvas.add_artist(artist)
        if within:
            left, top, right, bottom = within
            artist.set_clip_box(TransformedBbox(Bbox([[left, top], [right, bottom]]), self._inches))


@dataclass(frozen=True)
class Ruler:
    """Values from `low` to `high`, laid along the sheet from `start` to `end`."""

    low: float
    high: float
    start: float
    end: float

    def __call__(self, values: Any) -> Any:
        return self.start + (np.asarray(values, float) - self.low) / (self.high - self.low) * (self.end - self.start)


def extent(values: Iterable[Any]) -> tuple[float, float]:
    """The least and the greatest finite value, which are never equal."""
    every = np.concatenate([np.ravel(np.asarray(each, float)) for each in values if each is not None] or [np.zeros(0)])
    finite = every[np.isfinite(every)]
    low, high = (float(finite.min()), float(finite.max())) if len(finite) else (0.0, 1.0)
    return (low, high) if high - low > 1e-9 * abs(high) else (low, high + (abs(high) or 1) / 10)


def round_ticks(low: float, high: float, most: int, around: bool = False) -> list[float]:
    """Round values between two limits, or around them, with about so many gaps at most."""
    unit = 10.0 ** math.floor(math.log10((high - low) / most))
    step = next(unit * times for times in (1, 2, 5, 10, 20) if (high - low) / (unit * times) < most + 0.5)
    first, last = round(low / step, 9), round(high / step, 9)
    ends = (math.floor(first), math.ceil(last)) if around else (math.ceil(first), math.floor(last))
    return [step * count for count in range(ends[0], ends[1] + 1)]


def widest(texts: Sequence[str], strong: bool = False) -> float:
    return max((width_of(text, strong) for text in texts), default=0)


def width_of(text: str, strong: bool = False) -> float:
    """In inches, at the figures' size of type."""
    return max(sum(_advance(letter, strong) for letter in line) for line in text.split("\n"))


@functools.cache
def _advance(letter: str, strong: bool) -> float:
    from matplotlib.font_manager import FontProperties
    from matplotlib.textpath import text_to_path

    font = FontProperties(weight=600 if strong else 400)
    between, alone = (
        text_to_path.get_text_width_height_descent(text, font, False)[0] for text in (f"|{letter}|", "||")
    )
    return (between - alone) / 72
