"""The figures' one style, and their SVG and PNG bytes. These do not depend on the user's matplotlibrc."""

import functools
import io
import logging
import re
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import matplotlib
from matplotlib import font_manager, rcsetup
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure as Canvas

from burdenflow.report.blocks import Figure
from burdenflow.report.charts.common import GRID, MUTED, TEXT, WIDTH
from burdenflow.report.edition import Edition
from burdenflow.report.fonts import FAMILY, font_file

PNG_DPI = 200
STYLE: dict[Any, Any] = {
    "font.family": [FAMILY, "DejaVu Sans"],
    "font.size": 9,
    "text.color": TEXT,
    "text.parse_math": False,
    "text.hinting": "none",
    "svg.fonttype": "none",
    "axes.axisbelow": True,
    "axes.edgecolor": MUTED,
    "axes.labelcolor": MUTED,
    "axes.linewidth": 0.6,
    "axes.spines.left": False,
    "axes.spines.right": False,
    "axes.spines.top": False,
    "axes.titlelocation": "left",
    "axes.titlesize": 9,
    "axes.titleweight": 600,
    "grid.color": GRID,
    "grid.linewidth": 0.6,
    "legend.frameon": False,
    "lines.linewidth": 1.2,
    "lines.markersize": 5,
    "xtick.color": MUTED,
    "xtick.major.size": 3,
    "xtick.major.width": 0.6,
    "ytick.color": MUTED,
    "ytick.left": False,
}


def draw_figure(figure: Figure, edition: Edition) -> tuple[str, bytes]:
    """The figure as SVG and as PNG."""
    png, svg = io.BytesIO(), io.StringIO()
    with laid_out(figure, edition) as canvas:
        canvas.savefig(png, format="png", metadata={"Software": None}, pil_kwargs={"compress_level": 3})
        canvas.savefig(svg, format="svg", metadata=dict.fromkeys(["Date", "Creator", "Format", "Type"]))
    return _lean(svg.getvalue()[svg.getvalue().index("<svg") :]), png.getvalue()


def _lean(svg: str) -> str:
    """The same picture with half the elements and no style sheets to parse, which the PDF draws much sooner."""

    def as_attributes(style: re.Match[str]) -> str:
        return "".join(' {}="{}"'.format(*rule.split(": ", 1)) for rule in style[1].split("; "))

    def shortened(tag: re.Match[str]) -> str:
        text = re.sub(r' transform="rotate\(-0 [^"]*"', "", " ".join(tag[0].split()))
        return re.sub(r' style="([^"]*)"', as_attributes, re.sub(r"(\.\d\d)\d+", r"\1", text))

    svg = re.sub(r'<g id="[^"]*">\s*((?:<path [^>]*/>\s*|<text [^>]*>[^<]*</text>\s*)+)</g>', r"\1", svg)
    return re.sub(r"<(?:path|use|text) [^>]*>", shortened, svg)


@contextmanager
def laid_out(figure: Figure, edition: Edition) -> Iterator[Canvas]:
    _register_fonts()
    with matplotlib.rc_context(), warnings.catch_warnings():
        # A browser finds such a character in another font; only the PNG lacks it.
        warnings.filterwarnings("ignore", "Glyph .* missing from font")
        matplotlib.rcdefaults()
        matplotlib.rcParams.update(STYLE | {"svg.hashsalt": figure.stem})
        matplotlib.rcParams["axes.prop_cycle"] = rcsetup.cycler(color=edition.palette)
        canvas = Canvas(figsize=(WIDTH, 2.6), dpi=PNG_DPI)
        FigureCanvasAgg(canvas)
        figure.chart.draw(canvas, edition)
        if engine := canvas.get_layout_engine():
            engine.execute(canvas)  # once, for both formats
        canvas.set_layout_engine(None)
        if edition.synthetic:
            _add_footer(canvas, edition.say("page.synthetic"))
        yield canvas


def _add_footer(canvas: Canvas, text: str) -> None:
    canvas.text(0.998, 0.03 / canvas.get_figheight(), text, ha="right", va="bottom", size=7.5, color=MUTED)


@functools.cache
def _register_fonts() -> None:
    logging.getLogger("matplotlib.font_manager").setLevel(logging.ERROR)  # the fallback font has no semibold
    for face in ("Regular", "Semibold"):
        font_manager.fontManager.addfont(font_file(face))
