"""What the charts share: sizes in inches, greys, axes and labels."""

from __future__ import annotations

import textwrap
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from matplotlib.figure import Figure as Canvas

    from burdenflow.report.edition import Edition

WIDTH = 6.7
LINE = 0.15  # one line of text
FOOTER = 0.14  # left free at the foot of a synthetic figure, for the words that say so
TEXT, MUTED, GRID = "#1c2329", "#525c66", "#dfe3e7"


@dataclass(frozen=True)
class Scale:
    title: str = ""
    percent: bool = False

    def label(self, value: float, edition: Edition) -> str:
        return edition.numbers.plain(round(value, 10), percent=self.percent)

    def apply(self, axis: Any, edition: Edition, width: int = 70, ticks: int = 5) -> None:
        axis.set_label_text(wrap(self.title, width))
        axis.get_major_locator().set_params(nbins=ticks, steps=[1, 2, 5, 10])
        axis.set_major_formatter(lambda value, _: self.label(value, edition))


def wrap(text: str, width: int) -> str:
    """Lines of about this many letters. Control characters, which SVG cannot hold, become spaces."""
    printable = "".join(" " if letter < " " else letter for letter in text)
    capitals = sum(letter.isupper() for letter in printable) / max(len(printable), 1)
    return "\n".join(textwrap.wrap(printable, max(round(width / (1 + 0.3 * capitals)), 4)))


def lines_in(text: str) -> int:
    return text.count("\n") + 1


def footer(edition: Edition) -> float:
    return FOOTER if edition.synthetic else 0


def lay_out(canvas: Canvas, edition: Edition, height: float) -> None:
    """Let matplotlib make room for every label, in a figure of about this height."""
    canvas.set_figheight(height + footer(edition))
    free = footer(edition) / canvas.get_figheight()
    canvas.set_layout_engine("constrained", rect=(0, free, 1, 1 - free), w_pad=0.03, h_pad=0.04, wspace=0.06)


def add_legend(canvas: Canvas, handles: dict[str, Any]) -> float:
    """A legend across the top. Returns its height."""
    labels = [wrap(label, 48) for label in handles]
    longest = max(len(line) for label in labels for line in label.split("\n"))
    columns = len(labels) if sum(len(label) + 9 for label in labels) < 112 else max(112 // (longest + 9), 1)
    legend = canvas.legend(
        list(handles.values()), labels, loc="outside upper left", ncols=columns, borderaxespad=0, columnspacing=1.4
    )
    return legend.get_window_extent().height / canvas.dpi
