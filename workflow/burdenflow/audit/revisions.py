"""What changed from one edition to another."""

import functools
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import asdict
from pathlib import Path
from typing import Any

from burdenflow.audit.editions import Edition, open_edition
from burdenflow.audit.number_comparison import compare_figures
from burdenflow.config.base import Section
from burdenflow.errors import InputError, listing, located
from burdenflow.locations import TABLES

MOST_IN_REPORT = 200


def compare_editions(
    old: Mapping[str, Any], old_tables: Path, new: Mapping[str, Any], new_tables: Path, most: int | None
) -> dict[str, Any]:
    """`old` and `new` hold the fields of a manifest."""

    def inputs(edition: Mapping[str, Any]) -> dict[str, str]:
        return {item["path"]: item["sha256"] for item in edition["inputs"] if item["role"] != "previous_edition"}

    return {
        "previous_fingerprint": old["fingerprint"],
        "inputs": changes(inputs(old), inputs(new)),
        "settings": changes(old["config"], new["config"]),
        "versions": changes(software_of(old), software_of(new)),
        **asdict(compare_figures(old_tables, new_tables, most)),
    }


def software_of(edition: Mapping[str, Any]) -> dict[str, str]:
    return {"burdenflow code": edition["code"][:16], **edition["versions"]}


@contextmanager
def open_previous(previous: Path) -> Iterator[Edition]:
    with located("audit.previous_edition"), open_edition(previous) as old:
        if faults := old.faults(only=TABLES):
            raise InputError(f"{previous} does not match its own manifest ({listing(faults)}). Name an intact copy.")
        yield old


def revisions_since(previous: Path, edition: Mapping[str, Any]) -> dict[str, Any]:
    with open_previous(previous) as old:
        found = compare_editions(old.manifest.model_dump(), old.tables, edition, TABLES, MOST_IN_REPORT)
    return {**found, "settings": [item for item in found["settings"] if item["name"] != "audit.previous_edition"]}


def changes(old: Any, new: Any, name: str = "") -> list[dict[str, str | None]]:
    """Each setting that differs, by its path. One that is absent on a side is None there."""
    if isinstance(old, list) and isinstance(new, list) and any(isinstance(item, dict) for item in [*old, *new]):
        old, new = dict(enumerate(old)), dict(enumerate(new))
    if isinstance(old, dict) and isinstance(new, dict):
        # Another version may list a section's keys in another order, and lack some. Neither is a change of setting.
        if (defaults := _sections().get(tuple(new))) is not None:
            old = {key: old.get(key, defaults[key]) for key in new} | old
        prefix = f"{name}." if name else ""
        found = [item for key in {**old, **new} for item in changes(old.get(key), new.get(key), f"{prefix}{key}")]
        # Order decides, among others, which of a variable's cases wins.
        before, after = [key for key in old if key in new], [key for key in new if key in old]
        return found + (changes(before, after, f"{name} (order)") if name else [])
    before_text, after_text = _text(old), _text(new)
    return [] if before_text == after_text else [{"name": name, "old": before_text, "new": after_text}]


@functools.cache
def _sections() -> dict[tuple[str, ...], dict[str, Any]]:
    """The plain defaults of each kind of section in the config, by its list of keys."""
    kinds, found = Section.__subclasses__(), {}
    for kind in kinds:
        kinds += kind.__subclasses__()
        defaults = {field.alias or key: field.default for key, field in kind.model_fields.items()}
        found[tuple(defaults)] = {key: d if isinstance(d, str | int | float) else None for key, d in defaults.items()}
    return found


def _text(value: Any) -> str | None:
    if value in (None, [], {}):
        return None
    if isinstance(value, dict):
        return "{" + ", ".join(f"{key}: {text}" for key, item in value.items() if (text := _text(item))) + "}"
    if isinstance(value, list):
        return "[" + ", ".join(_text(item) or "" for item in value) + "]"
    if isinstance(value, bool):
        return "yes" if value else "no"
    return repr(value).removesuffix(".0") if isinstance(value, float) else str(value)
