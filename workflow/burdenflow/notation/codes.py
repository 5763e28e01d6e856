"""Compare codes, levels and column names that may be spelled in different ways.

There are two strengths. `code_of` is strict, and suits identifiers: 01 differs from 1, and a from A. `level_key` is
lenient, and suits the levels that a user types: it also ignores leading zeros, letter case and accents.
"""

import functools
import itertools
import re
import unicodedata
from collections.abc import Iterable
from decimal import Decimal

NUMBER = re.compile(r"[-+]?([0-9]{1,15}(\.[0-9]*)?|\.[0-9]+)")
TRUTH = {"true": 1.0, "false": 0.0}
MISSING_MARKERS = frozenset(
    {"", ".", "..", "...", "…", "-", "--", "–", "—", "?", "na", "n/a", "n.a.", "<na>", "nan", "null", "none"}
    | {"#n/a", "#n/d", "#null!", "#¡nulo!", "n/d", "\\n", "._"}
    | {f".{letter}" for letter in "abcdefghijklmnopqrstuvwxyz"}  # Stata's and SAS's special missing values
)

# A leading zero marks a code, and so does an exponent without a sign, as in the identifier 12E3.
_CANONICAL_NUMBER = re.compile(r"[-+]?((0|[1-9][0-9]*)(\.[0-9]*)?|\.[0-9]+)([eE][-+][0-9]{1,2})?")


def fold(text: str) -> str:
    """The text without letter case, accents or padding, for matching."""
    if not text.isascii():
        letters = unicodedata.normalize("NFKD", re.sub("[‐-―−]", "-", text).replace("’", "'"))
        text = "".join(letter for letter in letters if unicodedata.category(letter) not in ("Mn", "Cf"))
    return " ".join(text.casefold().split())


@functools.lru_cache(maxsize=4096)
def level_key(text: str) -> str | float:
    """Equal for 1, 01 and 1.0, and for Mérida and MERIDA."""
    folded = fold(text)
    return float(folded) if NUMBER.fullmatch(folded) else TRUTH.get(folded, folded)


def code_of(text: str) -> str:
    """One spelling for each code: 1, 1.0 and TRUE are "1", while 01 stays "01"."""
    text = unicodedata.normalize("NFC", str(text).strip())
    if not _CANONICAL_NUMBER.fullmatch(text):
        return f"{TRUTH[text.lower()]:g}" if text.lower() in TRUTH else text
    digits = f"{Decimal(text):f}"
    digits = digits.rstrip("0").rstrip(".") if "." in digits else digits
    return "0" if digits == "-0" else digits


def garbled_from(text: str, names: Iterable[str]) -> str | None:
    """The name that a wrong encoding has turned into this text, as Männer into MÃ¤nner or M?nner."""
    parts = re.split(r"[^\0->@-\x7f]+", text.lower())
    if len(parts) == 1 or not "".join(parts).strip():
        return None
    pattern = re.compile("..?".join(map(re.escape, parts)))
    for name in (name for name in names if pattern.fullmatch(fold(name))):
        codings = itertools.permutations(("utf-8", "cp1252", "latin-1", "cp850", "mac-roman"), 2)
        repairs = (fold(text.encode(read, "replace").decode(written, "replace")) for read, written in codings)
        if re.search("[?\ufffd]|ï¿½", text) or fold(name) in repairs:
            return name
    return None


def matches(name: str, names: Iterable[str]) -> list[str]:
    """The names spelled exactly so, or else those that differ only in case, accents or padding."""
    names = list(names)
    folded = fold(name)
    return [other for other in names if other == name] or [other for other in names if fold(other) == folded]
