"""Refuse a value that looks like a misspelling of a listed level, since it would be left out without a word."""

import re
from collections.abc import Collection, Mapping

from burdenflow.errors import InputError
from burdenflow.notation.codes import fold, level_key

SEXES = (
    {"female", "females", "woman", "women", "mujer", "mujeres", "femenino", "femme", "femmes"},
    {"male", "males", "man", "men", "hombre", "hombres", "masculino", "homme", "hommes"},
)
_STRAY_MARKS = re.compile(r"^[.,;:*†'\"]+(?![0-9])|[.,;:*†'\"]+$|(?<![0-9])[ _-]+(?=[^\W\d])")
_ROMAN = re.compile(r"[ivx]+")
_RARE = 0.25
_SHORTEST_WORD = 4  # "Zone A" and "Zone B" are no slips for each other


def synonyms(label: str) -> set[str]:
    return next((words for words in SEXES if fold(label) in words), {fold(label)})


def check_slips(
    listed: Mapping[str, int], unlisted: Mapping[str, int], fix: str, leave_out: Collection[str] = ()
) -> None:
    """`listed` and `unlisted` give how often each value occurs. Those under `leave_out` are known to be no slips."""
    unlisted = suspects(unlisted, leave_out)
    for level, count in listed.items():
        same = {_bare(word) for word in synonyms(level)}
        initial = {fold(level)[0]} if len(same) > 1 else set()
        for value, times in unlisted.items():
            is_rare = times <= max(_RARE * count, 1) and times < count
            if _bare(value) in same | initial or (is_rare and _is_typo(fold(value), fold(level))):
                raise InputError(f"some have '{value}' for '{level}', and would be left out. {fix}")


def suspects(unlisted: Mapping[str, int], leave_out: Collection[str]) -> dict[str, int]:
    """The unlisted values, without those that the config says are different things."""
    different = set(map(level_key, leave_out))
    return {value: times for value, times in unlisted.items() if level_key(value) not in different}


def _bare(text: str) -> str:
    return _STRAY_MARKS.sub("", fold(text)).strip()


def _is_typo(value: str, level: str) -> bool:
    """One letter of one word is added, lost, changed, or swapped with the next."""
    if len(value.split()) != len(level.split()):
        return False
    pairs = [pair for pair in zip(value.split(), level.split(), strict=True) if pair[0] != pair[1]]
    if len(pairs) != 1 or len(pairs[0][1]) < _SHORTEST_WORD or re.search("[0-9]", "".join(pairs[0])):
        return False
    if all(map(_ROMAN.fullmatch, pairs[0])):
        return False
    typed, meant = pairs[0]
    while typed[:1] == meant[:1]:
        typed, meant = typed[1:], meant[1:]
    return typed[1:] in (meant, meant[1:]) or typed in (meant[1:], meant[:2][::-1] + meant[2:])
