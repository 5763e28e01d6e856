"""ICD-10 codes and ranges, with or without the dot, as spans of a number line: E11 runs from E11.00 to E11.99."""

import functools
import re

Span = tuple[int, int]
"""The first and the last subcode."""

# Some registers fill a category up to four characters with X. A dagger or an asterisk marks dual coding.
_CODE = r"([A-Z])([0-9]{2})(?:\.?([0-9]{1,2})|\.?X|\.-?)?[†*+]?"
_TO = r"(?: ?[-‐-―−] ?| (?:TO|A|À|AL|BIS) (?=[A-Z]))"
_RANGE = re.compile(rf"\*?(?<!\w)(?<!VITAMIN ){_CODE}(?:{_TO}\*?{_CODE.replace('([A-Z])', '([A-Z]?)')})?(?!\w)")
_LOOSE_CODE = re.compile(r"([A-Z][0-9]{2})(?:[-,_ ]([0-9])|[-._]+)")
_JOINED = re.compile(r"(?<=[0-9])_(?=[A-Z][0-9]{2})")


def _spelled(label: str) -> str:
    """E11,2 becomes E11.2, I10- becomes I10, and Eurostat's list C33_C34 becomes C33,C34."""
    label = label.upper()
    if loose := _LOOSE_CODE.fullmatch(label):
        return loose[1] + (loose[2] or "")
    return _JOINED.sub(",", label)


@functools.lru_cache(maxsize=65536)
def spans_in(label: str) -> tuple[Span, ...]:
    """The codes in a label such as "Cerebrovascular diseases (I60-I69)". Empty if it has none."""
    spans = []
    for letter, category, sub, last_letter, last_category, last_sub in _RANGE.findall(_spelled(label)):
        last = (last_letter or letter, last_category, last_sub) if last_category else (letter, category, sub)
        spans.append((_number(letter, category, sub, "0"), _number(*last, "9")))
    return tuple(spans)


def _number(letter: str, category: str, sub: str, padding: str) -> int:
    return int(f"{ord(letter) - ord('A')}{category}{sub.ljust(2, padding)}")


def is_codes(label: str) -> bool:
    """Whether the label is nothing but codes and ranges, such as "X60-X84, Y87.0"."""
    return bool(spans_in(label)) and not _RANGE.sub("", _spelled(label)).strip(" ,;")


def is_code(label: str) -> bool:
    """Whether the label is one category or subcode, and no range."""
    return bool(re.fullmatch(_CODE, _spelled(label)))


def has_subcode(spans: tuple[Span, ...]) -> bool:
    return any(first % 100 or (last + 1) % 100 for first, last in spans)


def overlap(one: tuple[Span, ...], other: tuple[Span, ...]) -> bool:
    return any(a <= d and c <= b for a, b in one for c, d in other)


def within(part: tuple[Span, ...], whole: tuple[Span, ...]) -> bool:
    return bool(part) and all(any(c <= a and b <= d for c, d in whole) for a, b in part)


def width(spans: tuple[Span, ...]) -> int:
    return sum(last - first + 1 for first, last in spans)
