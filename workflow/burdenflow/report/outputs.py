"""What each of the report's jobs writes."""

import json
import shutil
from collections.abc import Iterable
from pathlib import Path

from markupsafe import escape

from burdenflow.config import Config
from burdenflow.locations import PROVENANCE, TABLES
from burdenflow.publish.csv_files import read_published, write_csv
from burdenflow.report.blocks import Document
from burdenflow.report.fonts import font_rules
from burdenflow.report.results import Results


def load_results(config: Config) -> Results:
    return Results(config, read_published(TABLES), json.loads(PROVENANCE.read_text(encoding="utf-8")))


def draw_figures(document: Document, folder: Path, part: int = 0, parts: int = 1) -> None:
    """One part of the figures, each as SVG and PNG, with its data."""
    from burdenflow.report.drawing import draw_figure

    folder.mkdir(parents=True, exist_ok=True)
    for figure in document.figures[part::parts]:
        svg, png = draw_figure(figure, document.edition)
        write_text(folder / f"{figure.stem}.svg", svg)
        (folder / f"{figure.stem}.png").write_bytes(png)
        write_csv(figure.data, folder / f"{figure.stem}.csv")


def gather_figures(document: Document, drawn: Iterable[Path], folder: Path) -> dict[str, str]:
    """Publish the figures, each SVG with a title and its own font. Returns the bare SVGs, for the pages."""
    for part in drawn:
        shutil.copytree(part, folder, dirs_exist_ok=True)
    drawings = {figure.stem: (folder / f"{figure.stem}.svg").read_text(encoding="utf-8") for figure in document.figures}
    fonts = font_rules("".join(drawings.values()), faces=("Regular", "Semibold"))
    for figure in document.figures:
        title = escape("".join(" " if letter < " " else letter for letter in figure.caption))
        opening, _, rest = drawings[figure.stem].partition(">")
        write_text(folder / f"{figure.stem}.svg", f"{opening}>\n <title>{title}</title>\n <style>{fonts}</style>{rest}")
    return drawings


def write_text(path: Path, text: str) -> None:
    path.write_text(text, encoding="utf-8", newline="\n")
