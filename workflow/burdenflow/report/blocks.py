"""What a document is made of. Each kind of block is shown by the template that it names."""

from __future__ import annotations

import hashlib
import re
import unicodedata
from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from itertools import pairwise
from string import ascii_lowercase, ascii_uppercase
from typing import TYPE_CHECKING, ClassVar, Literal, Protocol

if TYPE_CHECKING:
    import pandas as pd
    from matplotlib.figure import Figure as Canvas

    from burdenflow.report.edition import Edition


class Chart(Protocol):
    def draw(self, canvas: Canvas, edition: Edition) -> None:
        """Draw on a matplotlib figure as wide as the page, and set its height.

        A chart that can draw intervals also has the property `has_intervals`.
        """


@dataclass(frozen=True)
class Cell:
    text: str
    interval: str = ""
    flags: tuple[str, ...] = ()
    link: str = ""  # the id of a chapter

    def __str__(self) -> str:
        return f"{self.text} ({self.interval})" if self.interval else self.text


class Block:
    """Plain strings in a block are always escaped."""

    template: ClassVar[str]


class Flagged(Block):
    """A block whose values carry a letter for each flag, explained under it."""

    def cells(self) -> Iterable[Cell | str]:
        raise NotImplementedError

    @property
    def marks(self) -> dict[str, str]:
        flags = dict.fromkeys(flag for cell in self.cells() if isinstance(cell, Cell) for flag in cell.flags)
        return dict(zip(flags, ascii_lowercase + ascii_uppercase, strict=False))


@dataclass
class Heading(Block):
    template = "heading.html"
    text: str
    id: str = ""
    new_page: bool = False


@dataclass
class Paragraph(Block):
    template = "paragraph.html"
    text: str
    style: Literal["", "lead", "aside", "formula"] = ""
    term: str = ""  # in bold, before the text


@dataclass
class Prose(Block):
    template = "prose.html"
    markdown: str


@dataclass
class Statements(Flagged):
    template = "statements.html"
    items: Sequence[tuple[str, Cell]]  # a term in bold, which may be empty, and its sentence
    cards: Sequence[tuple[Cell, str]] = ()  # large numbers above the list, each with what it counts

    def cells(self) -> Iterable[Cell]:
        return [cell for cell, _ in self.cards] + [cell for _, cell in self.items]


@dataclass
class Table(Flagged):
    template = "table.html"
    caption: str
    header: Sequence[str]
    rows: Sequence[Sequence[Cell | str]]  # a row of one cell is a subheading
    note: str = ""
    labels: int = 1  # how many leading columns hold text; the rest are aligned as numbers
    number: int = 0

    def cells(self) -> Iterable[Cell | str]:
        return (cell for row in self.rows for cell in row)

    @property
    def has_intervals(self) -> bool:
        return any(isinstance(cell, Cell) and cell.interval for cell in self.cells())

    @property
    def sections(self) -> list[list[Sequence[Cell | str]]]:
        """The rows, split before each subheading."""
        starts = [place for place, row in enumerate(self.rows) if len(row) == 1 or place == 0]
        return [list(self.rows[start:end]) for start, end in pairwise([*starts, len(self.rows)])]

    @property
    def is_roomy(self) -> bool:
        """Whether each value fits on one line with its interval."""
        numbers = ([len(str(cell)) + 3 for cell in row[self.labels :]] for row in self.rows)
        return max(map(sum, numbers), default=0) < 90


@dataclass
class Figure(Block):
    template = "figure.html"
    name: str  # its file's name, which holds a user's key only through `file_name`
    caption: str
    alt: str
    chart: Chart
    data: pd.DataFrame
    note: str = ""
    flags: Sequence[str] = ()
    number: int = 0
    marks: dict[str, str] = field(default_factory=dict)  # the letter by which the chart shows a flag
    finding: str = ""  # what it shows, as its heading
    under_heading: bool = False

    @property
    def has_intervals(self) -> bool:
        return getattr(self.chart, "has_intervals", False)

    @property
    def stem(self) -> str:
        return self.name


def file_name(key: str, topic: str) -> str:
    """A figure's name, such as smoking-by-age. It depends on nothing else, so it lasts from edition to edition."""
    plain = re.sub("[^a-z0-9_]+", "_", unicodedata.normalize("NFKD", key).encode("ascii", "ignore").decode().lower())
    if plain != key or len(key) > 60:  # two such keys could become one
        plain = f"{plain.strip('_')[:60]}_{hashlib.sha256(key.encode()).hexdigest()[:8]}".lstrip("_")
    return f"{plain}-{topic}"


@dataclass
class Chapter:
    id: str  # an anchor, so never a user's text
    title: str
    blocks: list[Block] = field(default_factory=list)
    part: Literal["summary", "front", "body", "appendix", "screen"] = "body"  # the PDF leaves out `screen`
    new_page: bool = True
    topic: str = ""  # its key under report.commentary, where that is not its id
    number: str = ""

    @property
    def headings(self) -> list[Heading]:
        return [block for block in self.blocks if isinstance(block, Heading)]


class Document:
    """Chapters in order. It numbers them, and their tables and figures."""

    def __init__(self, edition: Edition, chapters: Iterable[Chapter], fingerprint: str = "") -> None:
        self.edition = edition
        self.chapters = list(chapters)
        self.fingerprint = fingerprint
        seen: Counter[str] = Counter()
        for chapter in self.chapters:
            seen[chapter.part] += 1
            if chapter.part == "body":
                chapter.number = str(seen["body"])
            elif chapter.part == "appendix":
                chapter.number = ascii_uppercase[seen["appendix"] - 1]
            for position, heading in enumerate(chapter.headings, 1):
                heading.id = f"{chapter.id}-part-{position}"
            under_heading = False
            for block in chapter.blocks:
                under_heading |= isinstance(block, Heading)
                if isinstance(block, Figure):
                    block.under_heading = under_heading
                if isinstance(block, Table | Figure):
                    seen[block.template] += 1
                    block.number = seen[block.template]
        if repeated := [name for name, count in Counter(figure.name for figure in self.figures).items() if count > 1]:
            raise ValueError(f"Two figures would be saved as {repeated[0]}.")

    @property
    def figures(self) -> list[Figure]:
        return [block for chapter in self.chapters for block in chapter.blocks if isinstance(block, Figure)]
