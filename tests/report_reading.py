"""Read a composed report as text, and change the tables behind it."""

import re

import numpy as np
from matplotlib.text import Text

from burdenflow.report.blocks import Statements, Table


def text_of(document, *ids):
    """All the words of some chapters, or of all."""
    words = []
    for chapter in document.chapters:
        for block in chapter.blocks if not ids or chapter.id in ids else []:
            words += [getattr(block, key, "") for key in ("text", "finding", "caption", "note", "alt")]
            words += map(str, block.cells()) if isinstance(block, Table | Statements) else []
    return " ".join(words)


def assert_whole(document):
    """No gap shows as nan or as a placeholder, and every link has its chapter."""
    assert not re.search(r"\bnan\b|\bNone of\b|\{[a-z_]+\}", text_of(document), re.IGNORECASE)
    tables = [block for chapter in document.chapters for block in chapter.blocks if isinstance(block, Table)]
    links = {getattr(cell, "link", "") for table in tables for cell in table.cells()}
    assert links - {""} <= {chapter.id for chapter in document.chapters}
    assert all(len(row) in (1, len(table.header)) for table in tables for row in table.rows)


def change(results, table, values, **keys):
    rows = np.logical_and.reduce([results.tables[table][key] == value for key, value in keys.items()])
    results.tables[table].loc[rows, list(values)] = list(values.values())


def visible_texts(canvas):
    """Each text that is really drawn, with its box."""
    drawn = []
    for text in canvas.findobj(Text):
        text.draw = lambda renderer, text=text: drawn.append(text)
    canvas.draw_without_rendering()
    return [(text.get_text(), text.get_window_extent()) for text in drawn if text.get_visible() and text.get_text()]
