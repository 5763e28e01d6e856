"""The typeface, taken from its installed package and cut down to the characters in use."""

import base64
import functools
import io
from importlib.resources import files
from pathlib import Path

FAMILY = "Source Sans Pro"
FACES = {"Regular": (400, "normal"), "Semibold": (600, "normal"), "It": (400, "italic")}
RAISED = "ᵃᵇᶜᵈᵉᶠᵍʰⁱʲᵏˡᵐⁿᵒᵖ"
# What style sheets and scripts may add, and enough else that one cut serves all the pages and figures of a run.
ALWAYS = "".join(map(chr, [*range(32, 127), *range(160, 256)])) + "\n•‐–−…‘’“”↕↑↓≠≤≥" + RAISED


def font_file(face: str) -> Path:
    return Path(str(files("font_source_sans_pro") / "files" / f"SourceSansPro-{face}.ttf"))


def font_rules(text: str, faces: tuple[str, ...] = tuple(FACES)) -> str:
    """CSS that embeds the faces, with every character of the text."""
    characters = frozenset(text + ALWAYS)
    return "".join(_font_rule(face, characters) for face in faces)


@functools.cache
def _font_rule(face: str, characters: frozenset[str]) -> str:
    from fontTools import subset
    from fontTools.ttLib import TTFont

    font = TTFont(font_file(face), recalcTimestamp=False, recalcBBoxes=False, lazy=True)
    # No ligatures, so that text copied from the PDF is what was typed.
    options = subset.Options(layout_features=["kern", "mark"], hinting=False)
    options.drop_tables += ["GSUB", "BASE"]
    subsetter = subset.Subsetter(options)
    subsetter.populate(unicodes=sorted(map(ord, characters)))
    subsetter.subset(font)
    font.flavor = "woff"
    font.save(packed := io.BytesIO())
    weight, style = FACES[face]
    source = f'url("data:font/woff;base64,{base64.b64encode(packed.getvalue()).decode()}")'
    return f'@font-face{{font-family:"{FAMILY}";font-weight:{weight};font-style:{style};src:{source}}}\n'
